/*  The predefined relations work in every mode that ends, also under negation and in constraints.
    Where Prolog's own relation ends, it gives the expected solutions.
*/
:- module(test_predefined, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(solution_sequences)).
:- use_module('../support/answers').

finite(Goal) :-
    member(Goal, [ member(_, [a, b, a]), member(b, [a, b]), member(c, [a, b]), member(_, []), member(f(_), [f(1), g(2)]),
                   member(a, [_, b]), member(a, no_list),
                   append([a], [b], _), append(_, _, [a, b, c]), append(_, [b], [a, b]), append([a], _, [a, b]),
                   append([a], _, _), append(_, [c|_], [a, b]), append([a], [b], [a, b]), append(X, X, [a, a]),
                   select(_, [a, b, c], _), select(b, [a, b, c], _), select(x, _, [a, b]), select(_, [a, b], [b]),
                   select(z, [a], _),
                   length([a, b], _), length(_, 0), length(_, 3), length([a|_], 2), length([a], 2), length([a, b|_], 1),
                   nth1(2, [a, b], _), nth1(_, [a, b, a], a), nth1(_, [a, b], _), nth1(3, [a, b], _), nth1(0, [a], _),
                   nth1(3, _, a),
                   between(1, 3, _), between(3, 1, _), between(1, 3, 2), between(1, 3, 4), between(-2, -2, _),
                   between(1, inf, 7), between(1, infinite, 0)
                 ]).

frozen_set(Terms, Set) :-
    maplist([Term, Frozen]>>( copy_term(Term, Frozen), numbervars(Frozen, 0, _) ), Terms, All),
    sort(All, Set).

by_prolog(Goal, Set) :-
    findall(Goal, Goal, Solutions),
    frozen_set(Solutions, Set).

:- begin_tests(predefined).

test(as_a_goal, [forall(finite(Goal)), Found == Expected]) :-
    by_prolog(Goal, Expected),
    solutions([], Goal, Goal, Solutions),
    frozen_set(Solutions, Found).

test(under_negation, [forall(finite(Goal)), Sets == Expected]) :-
    ( \+ Goal -> Expected = [[]] ; Expected = [] ),
    explanations(terms([(none :- not(Goal))]), none, [], Sets).

test(in_a_constraint, [forall(( finite(Goal), forall(Goal, ground(Goal)) )), Sets == [Expected]]) :-
    findall(seen(Goal), Goal, Seen),
    sort(Seen, Expected),
    explanations(terms([abducible(seen/1), [Goal] implies [seen(Goal)]]), [], [], Sets).

test(arguments_may_come_later,
     [ forall(member(Query-Expected,
                     [ [member(X, L), L = [a, b]]-[a, b], [length(L, X), list(L)]-[2], [length(L, N), N = 1, L = [X], X = a]-[a],
                       [append(L, [X], M), list(M)]-[b], [nth1(N, L, X), list(L), N #> 1]-[b],
                       [select(X, L, [a]), list(L)]-[b], [between(1, N, X), length(L, N), list(L)]-[1, 2],
                       [length(L, X), X #< 3]-[0, 1, 2], [between(X, 3, 2), X #> 0]-[1, 2],
                       [not(member(X, L)), list(L), member(X, [a, c])]-[c] ])),
       Values == Expected
     ]) :-
    solutions(terms([list([a, b])]), Query, X, Values).

test(what_prolog_would_refuse_is_false,
     [ forall(member(Goal, [length(_, -1), length(_, a), length(no_list, _), nth1(a, [a], _), nth1(-1, _, _),
                            between(a, 3, _), between(1, 3, a)])),
       Values == []
     ]) :-
    solutions([], Goal, Goal, Values).

test(endless_modes_give_answers_on_demand, [forall(member(Goal, [length(_, _), member(a, _), append(_, _, _)])), Count == 4]) :-
    findall(Goal, limit(4, run_ciff([], Goal, _:_)), Answers),
    frozen_set(Answers, Distinct),
    length(Distinct, Count).

test(a_wide_range_stays_a_constraint, Values == [999999999999]) :-
    solutions([], [between(1, 1000000000000, X), X #> 999999999998, X #\= 10 ^ 12], X, Values).

test(all_different_integers, Found == Expected) :-
    findall(Order, permutation([1, 2, 3, 4], Order), Orders),
    msort(Orders, Expected),
    solutions([], [length(List, 4), List ins 1..4, all_different(List)], List, Found).

test(all_different_terms, Pairs == [a-f(b), f(b)-a]) :-
    solutions(terms([v(a), v(f(b)), v(1)]), [all_different([X, 1, Y]), v(X), v(Y)], X-Y, Pairs).

test(all_different_negated, Values == [1, 3]) :-
    solutions([], [X in 1..4, not(all_different([1, X, 3]))], X, Values).

test(all_different_counts, Sets == []) :-
    explanations([], [length(List, 40), List ins 1..39, all_different(List)], [step_limit(20 000 000)], Sets).

test(a_program_may_define_its_own, Values-Lengths == [own]-[1]) :-
    Program = terms([member(own, _), append(_, _, none)]),
    solutions(Program, member(X, [a]), X, Values),
    solutions(Program, [length([a], N), select(a, [a], []), nth1(N, [a], a)], N, Lengths).

:- end_tests(predefined).
