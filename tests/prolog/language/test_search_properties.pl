/*  What must still hold once the search learns, restarts and rations its depth. */
:- module(test_search_properties, []).
:- use_module(library(ciff)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).

% A random 3-SAT problem near the threshold. Each value also needs an abducible to be absent.
hard_program(Seed, [ abducible([value/2, spare/2]),
                     (set(X, A) :- value(X, A), not(spare(X, A))),
                     ([one_of(X, A, Y, B, Z, C)] implies [set(X, A), set(Y, B), set(Z, C)]),
                     ([value(X, 0), value(X, 1)] implies [false])
                   | Facts
                   ]) :-
    set_random(seed(Seed)),
    findall(one_of(V1, S1, V2, S2, V3, S3),
            ( between(1, 160, _),
              randseq(3, 40, [V1, V2, V3]),
              maplist(random_between(0, 1), [S1, S2, S3])
            ),
            Facts).

van([ abducible(happens/2),
      (at(P, T) :- start(P), not(left(P, 0, T))),
      (at(P, T) :- road(Q, P), happens(drive(Q, P), S), 0 #< S, S + 10 #=< T, not(left(P, S, T))),
      (left(P, S, T) :- happens(drive(P, _), U), S #< U, U #< T),
      ([happens(drive(Q, _), S)] implies [at(Q, S)]),
      ([happens(A, S), happens(B, T), A \== B] implies [S + 10 #=< T, T + 10 #=< S]),
      (road(P, Q) :- between(0, 5, P), member(Step, [1, 5]), Q #= (P + Step) mod 6),
      start(0)
    ]).

:- begin_tests(search_properties).

test(learning_assumes_nothing_that_is_only_denied, Needless-Learned == []-true) :-
    findall(Conflicts-Abducibles,
            ( between(1, 20, Seed),
              hard_program(Seed, Program),
              limit(20, run_ciff(terms(Program), [], Abducibles:_, [statistics(Statistics)])),
              get_dict(conflicts, Statistics, Conflicts)
            ),
            Runs),
    findall(Spare, ( member(_-Abducibles, Runs), member(Spare, Abducibles), Spare = spare(_, _) ), Needless),
    ( member(Conflicts-_, Runs), Conflicts > 10 -> Learned = true ; Learned = false ).

% The same road is needed twice, so a pool of one atom for each shape is too small.
test(a_plan_may_repeat_an_action, Drives == 9) :-
    van(Program),
    once(run_ciff(terms(Program), [at(3, 31), at(0, 61), at(3, 91)], Plan:_, [step_limit(50 000 000)])),
    length(Plan, Drives).

test(no_plan_is_found_out) :-
    van(Program),
    \+ run_ciff(terms(Program), [at(3, 31), at(0, 51)], _, [step_limit(50 000 000)]).

test(fair_labeling_leaves_an_infinite_domain, nondet) :-
    limit(200, run_ciff(text("p(X) :- X in 0..sup.  p(other)."), p(X), _, [search(fair), label(all)])),
    X == other.

test(fair_labeling_gives_each_solution_once, Values == Expected) :-
    findall(X, run_ciff([], X in 1..100, _, [search(fair), label(all)]), Found),
    msort(Found, Values),
    numlist(1, 100, Expected).

test(a_game_is_deduced_through_its_negations, Lost == [4000]) :-
    Game = text("wins(N) :- member(K, [1, 2, 3]), M is N - K, M >= 0, not(wins(M))."),
    findall(N, ( between(3999, 4001, N), \+ run_ciff(Game, wins(N), _, [step_limit(2 000 000)]) ), Lost).

test(a_join_does_not_repeat_an_independent_failure, Answers == [[]:[]:[]:[]]) :-
    findall(Fact, ( between(1, 5000, N), member(Fact, [name(N), year(N)]) ), Facts),
    Program = [abducible(error/1), ([name(X), year(Y), Y #> 9000] implies [error(X)]) | Facts],
    findall(Answer, run_ciff(terms(Program), [], Answer, [step_limit(200 000)]), Answers).

test(a_goal_that_factoring_makes_true_is_not_split, Answers == [[a(1)]:[]:[]:[]]) :-
    Program = text("abducible([a/1, c]).  q :- c.  q :- a(X), X #> 0."),
    findall(Answer, run_ciff(Program, [a(1), q], Answer), Answers).

test(a_long_computation_takes_under_a_kilobyte_a_step, Sum == 20000100000) :-
    Program = text("sum(0, 0).  sum(N, S) :- N > 0, M is N - 1, sum(M, T), S is T + N."),
    once(run_ciff(Program, sum(200000, Sum), _, [memory_limit(200 000 000)])).

test(a_negation_with_universals_goes_inside,
     [ forall(member(Text-Expected,
                     [ "p :- not((X #> 0, not(_ #> X)))." - [[]:[]:[]:[]],
                       "any(_).  p :- not((any(X), not(X \\== a)))." - [],
                       "p.  [X #> 0] implies [X #= 2 * _, X #= 2 * _ + 1]." - [[]:[]:[]:[]],
                       "p.  [X #> 0] implies [X #= 2 * _, X #= 4 * _ + 1]." - [],
                       "p.  small(1).  small(2).  [X #> 0] implies [small(X)]." - [],
                       "abducible(a/1).  p :- a(2).  p :- a(5).  [X #> 3] implies [not(a(X))]." - [[a(2)]:[]:[]:[]]
                     ])),
       Answers == Expected
     ]) :-
    findall(Answer, run_ciff(text(Text), p, Answer), Answers).

test(a_recursion_through_a_small_domain_ends, Sets == [[n(0)], [n(1)], [n(2)]]) :-
    Program = text("abducible(n/1).  r(A) :- B in 0..2, r(B), n(A).  r(A) :- n(A)."),
    findall(Set, run_ciff(Program, [X in 0..2, r(X)], Set:_, [minimal(subset), label(all), step_limit(1 000 000)]),
            Found),
    msort(Found, Sets).

:- end_tests(search_properties).
