/*  The examples solve their problems: each answer is checked here in plain Prolog.
    `make check` runs this file. test_docs.pl runs the queries at the top of each example.
*/
:- module(test_examples, []).
:- use_module(library(plunit)).
:- use_module(library(aggregate)).
:- use_module(library(ciff)).
:- use_module('../../examples/demo').
:- use_module('../../examples/network').
:- use_module(support/answers).

fact(Example, Fact) :-
    format(atom(File), 'examples/~w.alp', [Example]),
    read_file_to_terms(File, Terms, [module(test_examples)]),
    member(Fact, Terms).

safe_queens(Columns) :-
    \+ ( nth1(Row1, Columns, Column1), nth1(Row2, Columns, Column2), Row1 < Row2,
         ( Column1 =:= Column2 ; abs(Column1 - Column2) =:= Row2 - Row1 )
       ).

feasible(Starts, Deadline) :-
    findall(job(Task, Worker, Day, End),
            ( fact(schedule, task(Task, Days, Worker)), member(start(Task, Day), Starts), End is Day + Days ),
            Jobs),
    aggregate_all(count, fact(schedule, task(_, _, _)), Count),
    length(Jobs, Count),
    forall(member(job(_, _, Day, End), Jobs), ( Day >= 0, End =< Deadline )),
    forall(( fact(schedule, follows(Later, Earlier)),
             member(job(Later, _, Day, _), Jobs), member(job(Earlier, _, _, End), Jobs) ),
           End =< Day),
    forall(( select(job(_, Worker, Day1, End1), Jobs, Others), member(job(_, Worker, Day2, End2), Others) ),
           ( End1 =< Day2 ; End2 =< Day1 )).

perform(happens(Action, _), Before, After) :-
    forall(fact(planning, needs(Action, Fluent)), memberchk(Fluent, Before)),
    findall(Fluent, ( member(Fluent, Before), \+ fact(planning, terminates(Action, Fluent))
                    ; fact(planning, initiates(Action, Fluent))
                    ), After).

round_trip(Legs) :-
    findall(Town, fact(hamilton, town(Town)), [Home|Towns]),
    permutation(Towns, Order),
    append(Order, [Home], Ends),
    maplist([From, To, leg(From, To)]>>fact(hamilton, road(From, To)), [Home|Order], Ends, Unsorted),
    msort(Unsorted, Legs).

:- begin_tests(examples).

test(lamp, Answers =@= [[power_failure(X)]:[X \== b]:[]:[], [power_failure(b), empty(c)]:[]:[]:[]]) :-
    findall(Answer, run_ciff('examples/lamp', faulty_lamp, Answer), Found),
    msort(Found, Answers).

test(sound_adder_needs_no_fault, [forall(( between(0, 1, A), between(0, 1, B), between(0, 1, C) )), Sets == [[]]]) :-
    Sum is (A + B + C) mod 2,
    Carry is (A + B + C) // 2,
    explanations('examples/circuit', adder(A, B, C, Sum, Carry), [minimal(subset)], Sets).

test(faulty_adder, Sets == [[broken(and1), broken(xor2)], [broken(and2), broken(xor2)],
                            [broken(or1), broken(xor2)], [broken(xor1)]]) :-
    explanations('examples/circuit', adder(0, 0, 1, 0, 1), [minimal(subset)], Sets).

test(all_queens, [forall(member(N-Known, [1-1, 3-0, 5-10, 8-92])), Count == Known]) :-
    findall(Columns, run_ciff('examples/queens', queens(N, Columns), _, [label(all)]), Placements),
    maplist(safe_queens, Placements),
    is_set(Placements),
    length(Placements, Count).

test(thirty_queens_in_one_answer) :-
    findall(Columns-Labels, run_ciff('examples/queens', queens(30, Columns), _:_:_:Labels), [Columns-Labels]),
    maplist(call, Labels),
    msort(Columns, Sorted),
    numlist(1, 30, Sorted),
    safe_queens(Columns).

test(colouring, Count == 48) :-
    explanations('examples/colouring', [], [], Maps),
    forall(( member(Map, Maps), fact(colouring, border(Country, Neighbour)) ),
           ( memberchk(painted(Country, One), Map), memberchk(painted(Neighbour, Other), Map), One \== Other )),
    length(Maps, Count).

test(schedule) :-
    explanations('examples/schedule', done_by(11), [label(all)], Schedules),
    Schedules \== [],
    forall(member(Starts, Schedules), feasible(Starts, 11)).

test(no_shorter_schedule, fail) :-
    run_ciff('examples/schedule', done_by(10), _).

test(shortest_schedule, End == 11) :-
    once(run_ciff('examples/schedule', done_by(End), Starts:_, [best(min(End)), label(all)])),
    feasible(Starts, End).

test(diagnoses_by_probability) :-
    findall(P-Faults, abduce('examples/engine', [no_start, dim_lights], Faults, [best(probability(P))]), Ranked),
    length(Ranked, 6),
    sort(1, @>=, Ranked, Ranked),
    forall(member(P-Faults, Ranked),
           ( aggregate_all(sum(log(Own)), ( member(Fault, Faults), fact(engine, probability(Fault, Own)) ), Logarithm),
             abs(log(P) - Logarithm) < 1.0e-9
           )).

test(cheapest_repair, Left == [ann-research, bob-legal, cy-legal]) :-
    once(abduce('examples/records', [], Changes, [best(cost(8))])),
    memberchk(add(department(legal)), Changes),
    findall(Who-Where, ( fact(records, stored(works_in(Who, Where), _)), \+ memberchk(drop(works_in(Who, Where)), Changes) ),
            Left).

test(one_plan_explains_the_story, Roles == [actor-jo, other-teller, place-bank]) :-
    once(abduce('examples/story', [went(jo, bank), threatened(_, teller), gave(teller, jo)], Reading, [best(cost(_))])),
    findall(Kind, member(plan(_, Kind), Reading), [robbery]),
    findall(Role-Filler, member(role(_, Role, Filler), Reading), Found),
    msort(Found, Roles).

test(plans_make_tea) :-
    explanations('examples/planning', holds(brewed, 5), [label(all)], Plans),
    memberchk([happens(boil, 1), happens(fill, 0), happens(pour, 2)], Plans),
    forall(member(Plan, Plans),
           ( sort(2, @=<, Plan, InOrder), foldl(perform, InOrder, [], State), memberchk(brewed, State) )).

test(hamilton, Trips == Expected) :-
    explanations('examples/hamilton', [], [], Trips),
    setof(Legs, round_trip(Legs), Expected).

test(network_follows_its_own_data, Diagnoses == [[down(laptop), down(printer)], [down(laptop), down(upstairs)]]) :-
    snapshot(( assertz(network:cable(laptop, downstairs)),
               findall(Sorted, ( diagnosis([offline(printer), offline(laptop), online(desktop)], Faults),
                                 msort(Faults, Sorted) ), Found) )),
    msort(Found, Diagnoses).

test(network_prints_why) :-
    printed(explain([offline(printer), offline(laptop), online(server)]), Text),
    mentions(Text, ["down(upstairs)", "network.pl:"]),
    \+ mentions(Text, ["down(router)", "assumed down(laptop)"]).

test(demo) :-
    with_output_to(string(Text), demo),
    mentions(Text, ["power_failure(b), empty(c)", "broken(xor1)", "queen(6, ", "leg(a, b)"]).

:- end_tests(examples).
