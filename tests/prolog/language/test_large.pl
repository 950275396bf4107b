/*  Large inputs work, and what can never fit gets a resource error. */
:- module(test_large, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/answers').

nested(0, Term, Term) :-
    !.
nested(Depth, Inner, Term) :-
    Less is Depth - 1,
    nested(Less, s(Inner), Term).

doubled(_, Term, f(Term, Term)).

% These return little, so that a failing test does not print a huge term.
succeeds(Statements, Query) :-
    once(run_ciff(terms(Statements), Query, Answer)),
    Answer \== undefined.

:- begin_tests(large).

test(a_list_of_a_million, Length-Last == 1000000-1000000) :-
    numlist(1, 1000000, List),
    succeeds([numbers(List)], [numbers(Copy), length(Copy, Length), nth1(Length, Copy, Last)]),
    Copy == List.

test(a_list_of_a_million_is_searched_and_refuted) :-
    numlist(1, 1000000, List),
    succeeds([], [member(1000000, List), not(member(0, List))]).

test(a_list_of_a_million_is_built, Length == 1000001) :-
    numlist(1, 1000000, List),
    succeeds([], append(List, [end], Longer)),
    length(Longer, Length).

test(a_list_of_a_million_variables) :-
    length(List, 1000000),
    succeeds([abducible(seen/1)], seen(List)),
    term_variables(List, Variables),
    Variables == List.

test(a_term_nested_deep_is_unified, X == a) :-
    nested(100000, X, Open),
    nested(100000, a, Closed),
    succeeds([abducible(seen/1), deep(Closed)], [seen(Open), deep(Open)]).

test(a_term_nested_deep_is_walked) :-
    nested(100000, 0, Number),
    succeeds([abducible(a), (even(0) :- a), (even(s(s(N))) :- even(N))], [even(Number), not(even(s(Number)))]).

test(an_expression_nested_deep, Sum == 5000050000) :-
    numlist(1, 100000, Numbers),
    foldl([Number, Left, Left + Number]>>true, Numbers, Start, Expression),
    succeeds([], [Sum #= Expression, Start = 0]).

test(goals_nested_deep, [forall(member(Wrap, [[_, G, not(not(G))]>>true, [_, G, (G, a)]>>true, [_, G, (false ; G)]>>true])),
                         Sets == [[a]]]) :-
    length(Levels, 50000),
    foldl(Wrap, Levels, a, Goal),
    explanations(terms([abducible(a), (p :- Goal)]), p, [], Sets).

test(a_term_that_shares_its_parts) :-
    length(Levels, 80),
    foldl(doubled, Levels, a, Tree),
    succeeds([tree(0, a), (tree(N, f(Half, Half)) :- N > 0, M is N - 1, tree(M, Half))], tree(80, Tree)).

test(a_derivation_of_a_million_steps, [forall(member(Base, [true, a])), Count == 1]) :-
    explanations(terms([abducible(a), (count(0) :- Base), (count(N) :- N > 0, M is N - 1, count(M))]),
                 count(1000000), [], Sets),
    length(Sets, Count).

test(many_assumptions, Count == 100000) :-
    once(run_ciff(terms([abducible(m/1), [m(N), N < 100000, M is N + 1] implies [m(M)]]), m(1), Assumed:_)),
    length(Assumed, Count).

test(a_huge_range_is_labeled_on_demand, true(between(1, 1000000000000000000, X))) :-
    once(run_ciff([], X in 1..10^18, _, [label(all), step_limit(100000)])).

test(the_smallest_of_very_many_answers, Sets == [[all]]) :-
    findall([] implies [left(N), right(N), all], between(1, 40, N), Choices),
    explanations(terms([abducible([left/1, right/1, all])|Choices]), [], [minimal(cardinality), step_limit(1000000)], Sets).

test(intervals_are_searched_as_steps, Moves == 15) :-
    once(run_ciff(text("abducible(happens/2).
        holds(F, T) :- initially(F), not(clipped(-1, F, T)).
        holds(F, T) :- initiates(A, F), happens(A, S), 0 #=< S, S #< T, not(clipped(S, F, T)).
        clipped(S, F, T) :- terminates(A, F), happens(A, U), S #< U, U #< T.
        [happens(move(D, X, Y), T)] implies [(holds(on(D, X), T), holds(clear(D), T), holds(clear(Y), T))].
        [happens(A, T), happens(B, T), A \\== B] implies [false].
        move(D, X, Y) :- between(1, 4, D), between(2, 7, X), between(2, 7, Y), D < X, D < Y, X \\== Y.
        initiates(move(D, X, Y), F) :- move(D, X, Y), member(F, [on(D, Y), clear(X)]).
        terminates(move(D, X, Y), F) :- move(D, X, Y), member(F, [on(D, X), clear(Y)]).
        initially(F) :- member(F, [on(1, 2), on(2, 3), on(3, 4), on(4, 5), clear(1), clear(6), clear(7)])."),
                  [holds(on(1, 2), 15), holds(on(2, 3), 15), holds(on(3, 4), 15), holds(on(4, 7), 15)], Plan:_,
                  [step_limit(50 000 000)])),
    length(Plan, Moves).

test(a_fair_search_deduces_what_ends, Count == 5040) :-
    Program = [order([], []), (order(Items, [First|Rest]) :- select(First, Items, Others), order(Others, Rest))],
    aggregate_all(count, run_ciff(terms(Program), order([a, b, c, d, e, f, g], _), _, [search(fair), step_limit(1 000 000)]),
                  Count).

test(a_fair_search_does_not_deduce_what_has_no_end, true(memberchk(other, First))) :-
    Program = [nat(0), (nat(s(N)) :- nat(N)), (item(X) :- nat(X)), item(other)],
    once(findnsols(30, Item, run_ciff(terms(Program), item(Item), _, [search(fair)]), First)).

test(a_number_that_cannot_fit, error(resource_error(_))) :-
    run_ciff([], _ #= 2 ^ (10 ^ 12), _).

test(a_number_that_grows_for_ever, error(resource_error(memory_limit))) :-
    run_ciff(terms([(square(N) :- M is N * N, square(M))]), square(2), _, [memory_limit(20 000 000)]).

test(a_goal_that_grows_for_ever) :-
    error_text(run_ciff(terms([(grow(X) :- grow([X|X]))]), grow(seed), _, [memory_limit(20 000 000)]), Text),
    mentions(Text, ["memory_limit", "grow("]).

:- end_tests(large).
