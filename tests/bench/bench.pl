/*  Times the examples on larger inputs. Run it with `make bench`.

    Each figure is the median of three runs, in seconds on the clock, and includes loading the program.
*/
:- module(bench, [bench/0]).
:- use_module(library(ciff)).
:- use_module(library(aggregate)).
:- use_module(library(solution_sequences)).

% workload(Title, Example, Facts, Query, Options, AnswersWanted)
workload('lamp, all answers', lamp, none, faulty_lamp, [], inf).
workload('circuit, smallest faults of 32 adders', circuit, ripple, ripple(32, 1), [minimal(cardinality)], 1).
workload('queens, 100', queens, none, queens(100, _), [], 1).
workload('queens, all placements of 10', queens, none, queens(10, _), [label(all)], inf).
workload('colouring, 300 more countries', colouring, countries(300), [], [], 1).
workload('schedule, 60 more tasks', schedule, tasks(60), done_by(80), [], 1).
workload('planning, 40 steps', planning, steps(40), holds(stage(40), 1000000), [], 1).
workload('hamilton, 100 more towns', hamilton, towns(100), [], [], 1).

%!  bench is semidet.
%
%   Prints a row for each workload. Fails if one has no answer.

bench :-
    format('~w~t~w~52|~t~w~62|~n', [workload, answers, seconds]),
    forall(workload(Title, Example, Input, Query, Options, Wanted),
           ( set_random(seed(1)),
             findall(Statement, statement(Input, Statement), Statements),
             directory_file_path(examples, Example, File),
             Goal = limit(Wanted, run_ciff([File, terms(Statements)], Query, _:_, Options)),
             findall(Seconds-Count, (between(1, 3, _), timed(Goal, Seconds, Count)), Runs),
             msort(Runs, [_, Median-Answers, _]),
             format('~w~t~D~52|~t~3f~62|~n', [Title, Answers, Median])
           )).

timed(Goal, Seconds, Count) :-
    get_time(Start),
    aggregate_all(count, Goal, Count),
    get_time(End),
    Count > 0,
    Seconds is End - Start.

% Adders in a row add 0 to all ones, with a carry in. Every eighth shows a wrong bit.
statement(ripple, ripple(0, _)).
statement(ripple, (ripple(N, In) :- N #> 0, Sum #= 1 - min(1, N mod 8),
                                    gate(xor1(N), xor, 0, 1, Half), gate(xor2(N), xor, Half, In, Sum),
                                    gate(and1(N), and, 0, 1, Both), gate(and2(N), and, Half, In, Passed),
                                    gate(or1(N), or, Both, Passed, Out),
                                    M #= N - 1, ripple(M, Out))).
% Countries whose numbers agree modulo 4 share no border, so four colours are enough.
statement(countries(N), Fact) :-
    between(1, N, Country),
    (   Fact = country(Country)
    ;   between(1, 5, _),
        random_between(1, N, Neighbour),
        Country mod 4 =\= Neighbour mod 4,
        Fact = border(Country, Neighbour)
    ).
statement(tasks(N), Fact) :-
    between(1, N, Task),
    (   random_between(1, 6, Days),
        Worker is Task mod 5,
        Fact = task(Task, Days, Worker)
    ;   Task > 10,
        random_between(5, 10, Back),
        Earlier is Task - Back,
        Fact = follows(Task, Earlier)
    ).
statement(steps(N), Fact) :-
    between(1, N, Step),
    Before is Step - 1,
    (   Fact = initiates(step(Step), stage(Step))
    ;   Before > 0,
        member(Fact, [needs(step(Step), stage(Before)), terminates(step(Step), stage(Before))])
    ).
% A detour from f to a through all the new towns, and two random roads from each.
statement(towns(N), Fact) :-
    (   member(Fact, [road(f, 1), road(N, a)])
    ;   between(1, N, Town),
        (   Fact = town(Town)
        ;   Town < N,
            Next is Town + 1,
            Fact = road(Town, Next)
        ;   between(1, 2, _),
            random_between(1, N, Other),
            Fact = road(Town, Other)
        )
    ).
