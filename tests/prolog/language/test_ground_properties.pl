/*  The ground solver gives the answers that the node gives, on programs that are too large for the brute-force judge.
    With ground_ics(false) the node works alone.
*/
:- module(test_ground_properties, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(ciff)).
:- use_module('../random/trials').

% Each problem has the options under which it has few answers.
problem("abducible(in/1). [edge(X, Y)] implies [in(X), in(Y)].", [], 9, cardinality).
problem("abducible(in/1). [edge(X, Y)] implies [in(X), in(Y)].", [], 7, subset).
problem("abducible(use/2). way(X, Y) :- edge(X, Y), use(X, Y).
         seen(1). seen(Y) :- seen(X), way(X, Y).
         [use(X, Y), use(X, Z), Y \\== Z] implies [false].", [seen(_), not(seen(2))], 7, subset).
problem("abducible(use/2). link(X, Y) :- (edge(X, Y) ; edge(Y, X)), use(X, Y).
         joined(X, Y) :- link(X, Y). joined(X, Z) :- joined(X, Y), joined(Y, Z).
         [use(X, Z), use(Y, Z)] implies [X = Y].", [joined(1, 1), joined(2, 3)], 5, cardinality).
problem("abducible(at/2). placed(X) :- edge(X, Y), at(X, Y). [edge(X, _), X < 5] implies [placed(X)].
         [at(X, Y), at(U, V), X < U, X + Y =:= U + V] implies [false].
         [at(X, Y), at(U, Y), X =\\= U] implies [false].", [], 8, subset).
problem(Text, [], 7, subset) :-
    member(Test, ["X \\== U, abs(X - U) #= abs(Y - V)", "X < U, abs(U - X) =:= abs(Y - V)", "X \\== U, X - U =:= V - Y",
                  "X < U, U - X =:= abs(Y - V)", "X > U, abs(Y - V) #= X - U", "X < U, X - U =:= abs(Y - V)",
                  "X < U, U - X =:= Y - V", "X < U, X + U =:= Y + V", "Y \\== V, abs(X - Y) #= abs(U - V)", "X \\== U, abs(X - V) #= abs(Y - U)"]),
    format(string(Text), "abducible(at/2). placed(X) :- (edge(X, Y) ; X = 2, Y = aside), at(X, Y).
                          [edge(X, _), X < 5] implies [placed(X)]. [at(X, Y), at(U, V), ~w] implies [false].", [Test]).
problem("abducible(at/2). placed(X) :- edge(_, Y), at(X, Y). [edge(X, _), X < 3] implies [placed(X)].
         [at(X, Y), at(U, V), X \\== U, edge(Y, V)] implies [false].
         [at(X, _), at(_, Y), X \\== Y, edge(X, 1), edge(Y, 1)] implies [false].", [], 8, subset).
problem("abducible(at/2). placed(X) :- between(1, 4, Y), not(edge(X, Y)), at(X, Y).
         [between(1, 4, X)] implies [placed(X)]. [edge(5, 1)] implies [placed(5)].
         [at(X, Y), at(U, Y), X \\== U] implies [false].", [], 5, subset).

graph(Size, Edges) :-
    findall(edge(X, Y), ( between(1, Size, X), between(1, Size, Y), X \== Y, maybe(0.3) ), Edges).

sets(Sources, Query, Options, Sets) :-
    findall(Query-Set, ( run_ciff(Sources, Query, Assumed:_, Options), msort(Assumed, Set) ), Found),
    msort(Found, Sets).

:- begin_tests(ground_properties).

test(the_node_agrees, [forall(problem(Text, Query, Size, How)), Seeds == []]) :-
    findall(Seed,
            ( seed(15, Seed),
              graph(Size, Edges),
              Sources = [text(Text), terms([(:- dynamic(edge/2))|Edges])],
              sets(Sources, Query, [minimal(How), ground_ics(false)], Expected),
              member(More, [[], [proof(_)]]),
              \+ sets(Sources, Query, [minimal(How)|More], Expected)
            ),
            Seeds).

test(at_most_one_needs_no_instance_for_each_pair, fail) :-
    findall(slot(Slot), between(1, 3000, Slot), Slots),
    run_ciff(terms([abducible(take/1), [slot(S)] implies [take(S)], [take(X), take(Y), X \== Y] implies [false]|Slots]),
             [], _, [step_limit(200 000)]).

test(more_pigeons_than_holes, fail) :-
    run_ciff(terms([abducible(at/2), (housed(P) :- between(1, 20, H), at(P, H)), [between(0, 20, P)] implies [housed(P)],
                    [at(P, H), at(Q, H), P \== Q] implies [false]]),
             [], _, [step_limit(1 000 000)]).

% Answers in a row share the ends of their lists.
test(an_answer_that_is_bound_or_kept_leaves_the_next_alone, [forall(member(Open, [a, _])), Sets == Expected]) :-
    Program = [abducible([has/2, seen/1]), [between(1, 8, S)] implies [has(S, x), has(S, "y")]],
    findall(Set,
            ( run_ciff(terms(Program), seen(Open), Assumed:_),
              term_variables(Assumed, Variables),
              maplist(=(a), Variables),
              msort(Assumed, Set)
            ),
            Found),
    msort(Found, Sets),
    numlist(1, 8, Symptoms),
    setof([seen(a)|Causes], maplist([Symptom, has(Symptom, C)]>>member(C, [x, "y"]), Symptoms, Causes), Expected).

test(a_grounding_that_never_ends_loses_the_race, Assumed == [m(0)]) :-
    once(run_ciff(terms([abducible(m/1), (p(N) :- m(N)), (p(N) :- M is N + 1, p(M))]), p(0), Assumed:_,
                  [step_limit(2 000 000)])).

:- end_tests(ground_properties).
