/*  Random constraints of library(clpfd) on open variables have the solutions that clpfd gives them: labeled, as the
    constraints of an answer, and under negation.
*/
:- module(test_domain_properties, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(clpfd), [label/1]).
:- use_module(library(random)).
:- use_module('../random/trials', [seed/2]).

some(Least, Most, Draw, Items) :-
    random_between(Least, Most, Count),
    length(Items, Count),
    maplist(Draw, Items).

operand(Variables, Operand) :-
    ( maybe(0.7) -> random_member(Operand, Variables) ; random_between(0, 3, Operand) ).

row(Length, Row) :-
    some(Length, Length, random_between(0, 3), Row).

task(Variables, task(Start, Duration, _, Use, _)) :-
    operand(Variables, Start),
    ( maybe(0.2) -> operand(Variables, Duration) ; random_between(1, 3, Duration) ),
    ( maybe(0.2) -> operand(Variables, Use) ; random_between(0, 2, Use) ).

formula(Depth, Variables, Formula) :-
    (   Depth =:= 0
    ->  some(2, 2, operand(Variables), [X, Y]),
        random_member(Formula, [X #= Y, X #< Y + 1, X // Y #= 1, X in 1..2])
    ;   Less is random(Depth),
        some(2, 2, formula(Less, Variables), [P, Q]),
        random_member(Formula, [P #<==> Q, P #==> Q, P #<== Q, P #\/ Q, P #/\ Q, P #\ Q, #\ P])
    ).

constraint(element, Variables, element(Index, List, Value)) :-
    some(2, 2, operand(Variables), [Index, Value]),
    ( maybe -> some(1, 4, operand(Variables), List) ; row(4, List) ).
constraint(tuples, Variables, tuples_in(Tuples, Rows)) :-
    random_between(1, 3, Length),
    some(1, 2, some(Length, Length, operand(Variables)), Tuples),
    some(1, 12, row(Length), Rows).
constraint(cumulative, Variables, cumulative(Tasks, [limit(Limit)])) :-
    some(2, 5, task(Variables), Tasks),
    random_between(2, 4, Limit).
constraint(sum, Variables, scalar_product(Factors, Terms, Relation, Total)) :-
    row(3, Factors),
    some(4, 4, operand(Variables), [Total|Terms]),
    random_member(Relation, [#=, #\=, #<, #>=]).
constraint(formula, Variables, Formula) :-
    formula(3, Variables, Formula).

model(Kind, Variables, Goals) :-
    length(Variables, 4),
    random_member(Other, [Kind, element, tuples, cumulative, sum, formula]),
    maplist(constraint, [Kind, Other], [Variables, Variables], Goals).

% Each assignment is tried by itself, so clpfd only has to test.
expected(Variables, Goals, Solutions) :-
    findall(Variables, ( maplist(between(0, 4), Variables), once(maplist(holds, Goals)) ), Solutions).

holds(cumulative(Tasks, [limit(Limit)])) :-
    !,
    forall(member(task(_, Duration, _, _, _), Tasks), Duration > 0),
    forall(between(0, 8, Time),
           ( aggregate_all(sum(Use), ( member(task(S, D, _, Use, _), Tasks), S =< Time, Time < S + D ), Load),
             Load =< Limit
           )).
holds(Goal) :-
    clpfd:Goal.

solution(labeled, Variables, Goals) :-
    run_ciff([], [Variables ins 0..4, label(Variables)|Goals], _:_).
solution(open, Variables, Goals) :-
    abduce([], [Variables ins 0..4|Goals], _),
    label(Variables).
solution(negated, Variables, Goals) :-
    comma_list(Body, Goals),
    findall(Variables, run_ciff(terms([(no(Variables) :- not(Body))]), [Variables ins 0..4, no(Variables)], _:_, [label(all)]), Others),
    maplist(between(0, 4), Variables),
    \+ memberchk(Variables, Others).

agrees(Kind, Use, Seed) :-
    model(Kind, Variables, Goals),
    expected(Variables, Goals, Expected),
    findall(Variables, solution(Use, Variables, Goals), All),
    ( Use == labeled -> msort(All, Found) ; sort(All, Found) ),
    (   Found == Expected
    ->  true
    ;   ord_symdiff(Found, Expected, Difference),
        print_message(error, format('Seed ~d: ~q on ~q differs in ~q', [Seed, Goals, Variables, Difference])),
        fail
    ).

:- begin_tests(domain_properties).

test(as_in_clpfd, forall(( member(Kind, [element, tuples, cumulative, sum, formula]),
                           member(Use, [labeled, open, negated]) ))) :-
    forall(seed(4, Seed), agrees(Kind, Use, Seed)).

:- end_tests(domain_properties).
