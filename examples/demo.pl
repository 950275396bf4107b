% Solves some of the examples and prints their answers. Run it with `make demo`.

:- module(demo, [demo/0]).
:- use_module(library(ciff)).
:- use_module(library(solution_sequences)).

% question(Title, Example, Query, Options)
question('Why does the lamp not work?', lamp, faulty_lamp, []).
question('Which gates of the adder are broken?', circuit, adder(0, 0, 1, 0, 1), [minimal(subset)]).
question('Why does the car not start, most probably?', engine, [no_start, dim_lights], [best(probability(_))]).
question('Where do six queens stand?', queens, queens(6, _), [label(all)]).
question('Which colours do the countries get?', colouring, [], []).
question('When does each task start, to be done in 11 days?', schedule, done_by(11), [label(all)]).
question('How is tea made by time 10?', planning, holds(brewed, 10), []).
question('Which round trips visit every town?', hamilton, [], []).

%!  demo is semidet.
%
%   Prints the first answers to each question. Fails if one has none.

demo :-
    forall(question(Title, Example, Query, Options), ask(Title, Example, Query, Options)).

ask(Title, Example, Query, Options) :-
    format('~n~w (examples/~w.alp)~n', [Title, Example]),
    module_property(demo, file(Here)),
    absolute_file_name(Example, File, [relative_to(Here), extensions([alp]), access(read)]),
    findall(Answer, limit(4, run_ciff(File, Query, Answer, Options)), Answers),
    Answers \== [],
    maplist(show, Answers).

show(Abducibles:Inequalities:Constraints:_) :-
    append(Inequalities, Constraints, Conditions),
    numbervars(Abducibles-Conditions, 0, _),
    show_goals('  assume', Abducibles),
    show_goals('   where', Conditions).

show_goals(_, []) :-
    !.
show_goals(Label, Goals) :-
    comma_list(Conjunction, Goals),
    Options = [quoted(true), numbervars(true), spacing(next_argument), module(demo)],
    format('~w ~W~n', [Label, Conjunction, Options]).
