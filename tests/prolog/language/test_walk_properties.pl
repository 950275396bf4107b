/*  Recursions that add something up along a list, and near misses of them, have the same answers from the ground solver,
    which takes them as sums, as from the node, which unfolds them.
*/
:- module(test_walk_properties, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(random)).
:- use_module('../random/trials').
:- use_module('../support/answers').

% walk(List, Counter, Other): Other is handed on, takes the result, or is a second counter.
draw([abducible([a/1, b/1]), (both(X) :- a(X), b(X)), End|Statements], Query) :-
    random_member(End, [ walk([], 0, _), walk(_, 0, _), walk(_, 0, _), walk([], 1, _), walk([], A, A), walk([], 0, 0),
                         (walk(_, K, _) :- K =< 0), (walk([], K, _) :- K =< 0), (walk([], K, _) :- K >= 0) ]),
    random_between(1, 2, Count),
    findall(Step, ( between(1, Count, _), step(Step) ; maybe(0.7), skip(Step) ), Steps),
    findall(weight(Item, Weight), ( between(1, 3, Item), random_member(Weight, [-1, 0, 1, 1, 2, 2, 3]) ), Weights),
    random_member(List, [[], [1, 2], [1, 2, 3], [1, 2, 3], [2, 1, 2]]),
    random_between(-1, 3, N),
    random_member(Other, [0, 2]),
    random_member(Query-Uses,
                  [ walk(List, N, Other)-[], [walk(List, W, Other), W in 0..N]-[], [walk(List, N, R), R in -9..9]-[],
                    [total(_), total(2)]-[(total(W) :- walk(List, W, Other), W in -9..9)],
                    [a(1), b(2), a(3), not(walk(List, N, Other))]-[],
                    [walk(List, N, Other)]-[[walk([2, 3], N, Other)] implies [b(1)]],
                    [high ; b(3), not(high)]-[(high :- walk(List, W, Other), W > N)] ]),
    append([Steps, Weights, Uses], Statements).

step((walk([X|Xs], K, P) :- Guard, Goal, Link, More, walk(Xs, J, Q))) :-
    random_member(Guard, [true, true, true, K > 0, K > 0, K >= 0, J >= 0, K > 1, K =\= 0, K < 3]),
    random_member(Goal, [a(X), a(X), b(X), not(a(X)), both(X), (a(X) ; b(X)), true, a(J), (a(X), X > P)]),
    random_member(Link, [ J is K - 1, J is K - 1, K #= J + 1, K #= J + 1, J #= K + 1, K = J, K #= J + 2, K #= 2 * J + 1,
                          (weight(X, W), K #= J + W), (weight(X, W), J #= K + W), ( b(X) -> K #= J + 1 ; K = J ) ]),
    ( Goal = (_, _) -> Ways = [same] ; Ways = [same, same, same, counter] ),
    (   random_member(same, Ways)
    ->  Q-More = P-true
    ;   More = (P #= Q + X)
    ).

skip((walk([_|Xs], K, P) :- Guard, walk(Xs, K, P))) :-
    random_member(Guard, [true, true, K > 0, K >= 0]).

answers(Program, Query, Options, Answers) :-
    printed(findall(Query-Set, ( run_ciff(terms(Program), Query, Assumed:_, [minimal(subset), label(all)|Options]),
                                 msort(Assumed, Set) ), Unsorted), _),
    msort(Unsorted, Answers).

items(Items) :-
    findall(item(I, Weight, Bulk, Worth),
            ( between(1, 13, I), random_between(-5, 60, Weight), random_between(1, 60, Bulk), random_between(-9, 40, Gain),
              Worth is Weight + Gain ),
            Items).

most_worth([], Room, Space, 0) :-
    Room >= 0,
    Space >= 0.
most_worth([item(_, Weight, Bulk, Worth)|Items], Room, Space, Total) :-
    Space >= 0,
    (   most_worth(Items, Room, Space, Total)
    ;   Less is Room - Weight,
        Tighter is Space - Bulk,
        most_worth(Items, Less, Tighter, Rest),
        Total is Rest + Worth
    ).

:- begin_tests(walk_properties).

test(as_the_node_has_it, [forall(seed(400, _)), Ground == Node]) :-
    draw(Program, Query),
    answers(Program, Query, [], Ground),
    answers(Program, Query, [ground_ics(false)], Node).

% Each of these takes the unfolded recursion more steps than the limit.
test(long_lists, forall(member(Query, [ [at_least(150, Items), not(at_least(151, Items))],
                                        [sum(Items, 0, Sum), Sum #= 20001] ]))) :-
    numlist(1, 300, Items),
    once(run_ciff(terms([ abducible(a/1), at_least(0, _),
                          (at_least(K, [X|Xs]) :- K > 0, a(X), J is K - 1, at_least(J, Xs)),
                          (at_least(K, [_|Xs]) :- K > 0, at_least(K, Xs)),
                          sum([], S, S), (sum([X|Xs], S, T) :- ( a(X) -> R is S + X ; R = S ), sum(Xs, R, T)) ]),
                  Query, _, [step_limit(1 000 000)])).

test(two_capacities, [forall(seed(8, _)), Found-Beyond == Most-[]]) :-
    items(Items),
    aggregate_all(max(Total), most_worth(Items, 170, 200, Total), Most),
    Program = terms([ abducible(take/1), [aggregate_all(sum(W), (item(I, W, _, _), take(I)), S)] implies [S =< 170],
                      [aggregate_all(sum(B), (item(I, _, B, _), take(I)), S)] implies [S =< 200],
                      (worth(S) :- aggregate_all(sum(V), (item(I, _, _, V), take(I)), S))
                    | Items ]),
    once(run_ciff(Program, worth(Found), _, [best(max(Found))])),
    once(run_ciff(Program, worth(Most), _)),
    explanations(Program, [worth(More), More > Most], [], Beyond).

:- end_tests(walk_properties).
