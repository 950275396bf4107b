/*  The six guarantees of docs/language.md, on cases that random programs seldom reach. */
:- module(test_promises, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/answers').

% A limit on steps turns a search that should end, or should be small, into a quick failure of the test.
explained(Statements, Query, Sets) :-
    explanations(terms(Statements), Query, [step_limit(20 000 000)], Sets).

% Ring is `[G(X0, X1), ..., G(Xn, X0)]`.
ring(Length, Relation, Ring) :-
    length([First|Rest], Length),
    append(Rest, [First], Next),
    maplist(pair(Relation), [First|Rest], Next, Ring).

pair(Relation, Left, Right, Goal) :-
    Goal =.. [Relation, Left, Right].

:- begin_tests(sound).

test(constraints_without_a_solution,
     [ forall(member(Query, [ [X #< Y, Y #< X], [4 * X + 6 * Y #= 7], [5 * X #> 1, 5 * X #< 5],
                              [X + Y + Z #= 1, X + Y #> 0, Y + Z #> 0, X + Z #> 0],
                              [X #=< Y, Y #=< X, X \== Y], [X #=< Y, Y #=< X, f(X, a) \== f(Y, a)],
                              [X mod 4 #= 1, X mod 6 #= 2], [abs(X) #< 0], [X * X #= 2],
                              [[X, Y, Z] ins 0..1, X \== Y, Y \== Z, Z \== X],
                              [[X, Y] ins -50..50, X * X #= 2 * Y * Y, X #\= 0] ])),
       Sets == []
     ]) :-
    explained([], Query, Sets).

test(a_ring_of_gaps, Sets == []) :-
    ring(2000, #<, Ring),
    term_variables(Ring, Variables),
    explained([], [Variables ins 0..1000000000|Ring], Sets).

test(equal_integers_are_the_same_assumption, Sets == []) :-
    explained([abducible(m/1)], [m(X), not(m(Y)), X #=< Y, Y #=< X], Sets).

test(labels_solve_unbounded_constraints) :-
    findall(X-Y, ( run_ciff([], [17 * X - 31 * Y #= 1, X #> 10 ^ 25, X \== Y], _:_:_:Labels), maplist(call, Labels) ),
            [X-Y]),
    17 * X - 31 * Y =:= 1,
    X > 10 ^ 25.

test(a_bound_that_comes_late,
     [ forall(member(Goal-Expected, [ (5 in 1..C)-[sup], not(5 in 1..C)-[3, bob, inf], (2 in C..4)-[inf],
                                      between(1, C, 5)-[inf, sup], (bob in inf..C)-[], (C in C..C)-[3],
                                      not((X in 1..C, X #> 100))-[3, bob, inf] ])),
       Known-Late == Expected-Expected
     ]) :-
    Caps = [cap(3), cap(bob), cap(inf), cap(sup)],
    solutions(terms([(fits(C) :- Goal)|Caps]), [cap(Cap), fits(Cap)], Cap, Known),
    findall((Fact :- pick(Value)), ( member(Fact, Caps), Fact = cap(Value) ), Rules),
    solutions(terms([abducible(pick/1), (fits(C) :- Goal)|Rules]), [cap(Cap), fits(Cap)], Cap, Late).

test(the_shortest_of_endless_plans,
     [ forall(member(Option, [minimal(cardinality), minimal(subset), best(cost(_))])), Time == s(s(0)) ]) :-
    once(run_ciff(terms([ abducible(go/2), cost(go(_, _), 1), e(a, b), e(b, a), e(b, c), at(a, 0),
                          (at(Y, s(T)) :- go(Y, T), e(X, Y), at(X, T)) ]),
                  at(c, Time), _, [Option, step_limit(2 000 000)])).

test(only_the_declared_instances_are_assumed, Sets == [[broken(hose)], [broken(pump)], [same(a, a)]]) :-
    explained([abducible([broken(pump), same(X, X)]), abducible(broken(hose)),
               (p :- broken(_) ; same(a, _) ; same(a, b) ; broken(valve))], p, Sets).

test(a_minimal_answer_contains_no_instance_of_another, Sets == [[m(0)], [m(1), m(3)], [m(2)]]) :-
    findall(Set, ( abduce(terms([abducible(m/1), (p :- m(X), X in 0..2, X #= 2 * _), (p :- m(Y), Y in 0..2, m(3))]),
                          p, Assumed, [minimal(subset)]),
                   term_variables(Assumed, Open),
                   maplist(between(0, 3), Open),
                   msort(Assumed, Set)
                 ), Found),
    msort(Found, Sets).

:- end_tests(sound).

:- begin_tests(complete).

test(one_assumption_may_serve_two_goals, Lengths == [1, 2]) :-
    explained([abducible(key/1), (front :- key(_)), (back :- key(_))], [front, back], Sets),
    maplist(length, Sets, Unsorted),
    msort(Unsorted, Lengths).

test(a_constraint_may_force_two_assumptions_to_be_one, Sets == [[boss(ann)]]) :-
    explained([abducible(boss/1), [boss(X), boss(Y)] implies [X = Y]], [boss(_), boss(ann), boss(_)], Sets).

test(an_assumption_may_be_needed_to_refute_a_goal, Sets == [[cover(1), cover(2), cover(3)]]) :-
    explained([abducible(cover/1), (leak :- X in 1..3, not(cover(X)))], not(leak), Sets).

test(a_minimal_answer_keeps_the_terms_that_are_no_integers, Answer =@= [m(_)]:[]:[]:[]) :-
    once(( run_ciff(terms([abducible(m/1), (p(X) :- m(X) ; X in 1..3)]), p(_), Answer, [minimal(subset)]),
           Answer = [_]:_
         )).

:- end_tests(complete).

:- begin_tests(no_noise).

test(nothing_is_assumed_without_a_reason, Sets == [[]]) :-
    explained([abducible([a, b]), [a] implies [b], [b] implies [a], [not(a), b] implies [false]], [], Sets).

test(a_true_disjunction_is_not_split, [forall(permutation([(a ; b), c, p], Query)), Sets == [[b, c]]]) :-
    explained([abducible([a, b, c, d]), [c] implies [b], (p :- d), (p :- c)], Query, Sets).

test(many_proofs_give_one_answer, Sets == [[a]]) :-
    findall(v(N), between(1, 30, N), Facts),
    explained([abducible(a), (p :- v(_), v(_), v(_), a)|Facts], p, Sets).

test(a_shared_goal_is_solved_once, [forall(member(Query-Expected, [level(200)-[[a]], not(level(200))-[[]]])), Sets == Expected]) :-
    explained([abducible(a), (level(0) :- a), (level(N) :- N > 0, M is N - 1, left(M), right(M)),
               (left(N) :- level(N)), (right(N) :- level(N))], Query, Sets).

test(deduction_is_tabled, Values == [354224848179261915075]) :-
    solutions(terms([fib(0, 0), fib(1, 1),
                     (fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H)]),
              fib(100, Value), Value, Values).

test(a_failure_is_not_repeated_under_other_choices, Sets == []) :-
    findall([] implies [on(N), off(N)], between(1, 60, N), Choices),
    explained([abducible([on/1, off/1, a, b, c, d]), [] implies [a, b], [] implies [c, d],
               (false :- (a ; b), (c ; d))|Choices], [], Sets).

test(entailed_constraints_are_left_out, Constraints =@= [_ in 5..6]) :-
    once(run_ciff([], [X in 5..6, X #> 0, X #\= 9, 2 * X #< 100], _:_:Constraints:_)).

test(hidden_variables_are_projected_away, Variables == [X]) :-
    once(run_ciff(terms([(late(T) :- 0 #< A, A #< B, B #< T)]), late(X), _:_:Constraints:_)),
    term_variables(Constraints, Variables).

:- end_tests(no_noise).

:- begin_tests(repeatable).

test(other_work_changes_nothing, First =@= Second) :-
    Ask = run_ciff('examples/colouring', [], Answer),
    findall(Answer, Ask, First),
    once(run_ciff('examples/queens', queens(12, _), _)),
    garbage_collect_atoms,
    findall(Answer, Ask, Second).

:- end_tests(repeatable).

:- begin_tests(loops_end).

graph(Recursion, [abducible(bridge/2), step(a, b), step(b, a), step(c, d), step(d, c), (step(b, c) :- bridge(b, c)),
                  (path(X, Y) :- step(X, Y)), (path(X, Z) :- Body)]) :-
    member(Recursion-Body, [left-(path(X, Y), step(Y, Z)), right-(step(X, Y), path(Y, Z)),
                            double-(path(X, Y), path(Y, Z))]).

test(in_a_goal, [forall(graph(_, Program)), Sets == [[], [], [bridge(b, c)], [bridge(b, c)]]]) :-
    explained(Program, path(a, _), Sets).

test(under_negation, [forall(graph(_, Program)), Sets-None == [[]]-[]]) :-
    explained(Program, not(path(a, d)), Sets),
    explained(Program, [not(path(a, d)), bridge(b, c)], None).

test(in_a_constraint, [forall(graph(_, Program)), Sets == [[seen(a), seen(b), seen(c), seen(d), bridge(b, c)]]]) :-
    explained([abducible(seen/1), [path(a, X)] implies [seen(X)]|Program], bridge(b, c), Sets).

test(self_support_is_none, Sets == [[a]]) :-
    explained([abducible([a, b]), (p :- q, b), (q :- p), (q :- a)], q, Sets).

test(a_loop_with_an_open_variable, Sets == [[m(1)]]) :-
    explained([abducible(m/1), (p(X) :- p(X)), (p(1) :- m(1))], p(_), Sets).

test(a_negative_loop_that_facts_settle, Winners == [2]) :-
    solutions(terms([move(1, 2), move(2, 1), move(2, 3), (wins(X) :- move(X, Y), not(wins(Y)))]), wins(W), W, Winners).

test(a_negative_loop_that_an_assumption_settles, Sets == [undefined, [a]]) :-
    printed(explained([abducible(a), (p :- not(q)), (q :- not(p), not(a))], p, Sets), _).

test(whatever_the_order_of_the_clauses,
     [ forall(( member(Clauses-Query-Expected,
                       [ [(up(X, Y) :- [X, Y] ins 1..5, Y #= X + 1), (up(X, Y) :- up(X, Z), up(Z, Y))]-up(3, 3)-[],
                         [(p(X) :- p(Y), X \== Y), p(a)]-p(b)-[[]],
                         [(p(X) :- p(Y), X \== Y, X \== b), p(a)]-not(p(b))-[[]],
                         [(p(X) :- p(s(X))), p(s(s(0)))]-p(0)-[[]],
                         [(p(X, Y) :- e(X, Y)), (p(X, Y) :- e(X, Z), p(Z, Y)), (false :- e(_, b))]-p(a, b)-[],
                         [(p(X, Y) :- e(X, Y)), (p(X, Y) :- p(X, Z), p(Z, Y)), [e(X, Y)] implies [r(X, Y)],
                          r(a, c)]-p(a, b)-[],
                         [(p(X, Y) :- e(X, Y)), (p(X, Y) :- p(X, Z), p(Z, Y)), [e(X, Y)] implies [[X, Y] ins 1..2]]
                         -p(1, 2)-[[e(1, 2)]],
                         [n(0), (n(N) :- n(M), N is M + 1, N < 5)]-n(-1)-[],
                         [(n(N) :- N #= M + 1, n(M), member(N, [1, 2]))]-not(n(1))-[[]],
                         [even(0), (even(N) :- N #> 0, M #= N - 2, even(M)), [N in 1..4, even(N)] implies [e(N, N)]]
                         -[]-[[e(2, 2), e(4, 4)]] ]),
                permutation(Clauses, Program) )),
       Sets == Expected
     ]) :-
    explanations(terms([abducible(e/2)|Program]), Query, [step_limit(20 000 000), memory_limit(32 000 000)], Sets).

test(the_first_of_very_many_deductions, Length == 20) :-
    numlist(1, 20, Items),
    once(run_ciff(terms([order([], []), (order(List, [First|Rest]) :- select(First, List, Others), order(Others, Rest))]),
                  order(Items, Order), _, [step_limit(100 000)])),
    length(Order, Length).

test(a_loop_after_very_many_answers, Sets == []) :-
    explained([order([], []), (order([A|List], [X|Rest]) :- select(X, [A|List], Others), order(Others, Rest)),
               (order(loop, Any) :- order(loop, Any)), (large([X|_]) :- X > 7)],
              [member(Items, [[1, 2, 3, 4, 5, 6, 7], loop]), order(Items, Order), large(Order)], Sets).

test(beside_an_endless_count, [forall(member(Statement-Expected, [p-[[]], false-[]])), Sets == Expected]) :-
    explained([(up(N) :- M is N + 1, up(M)), (p :- up(0)), Statement], p, Sets).

test(a_list_that_was_built_is_walked_once) :-
    once(run_ciff(terms([pairs(0, []), (pairs(N, [l, r|Rest]) :- N > 0, M is N - 1, pairs(M, Rest)),
                         nest(A, A), (nest([l|A], C) :- nest(A, [r|B]), nest(B, C))]),
                  [pairs(5000, List), nest(List, [])], _, [step_limit(2 000 000)])).

test(a_long_range_is_enumerated_for_a_call, Primes == [1999]) :-
    solutions(terms([(divided(N) :- M is N - 1, between(2, M, D), N mod D =:= 0)]),
              [between(998, 2000, P), not(divided(P)), P > 1997], P, Primes).

test(a_long_loop_needs_no_memory) :-
    once(run_ciff(terms([sum(0, Sum, Sum), (sum(N, Part, Sum) :- N > 0, M is N - 1, More is Part + N, sum(M, More, Sum))]),
                  sum(200000, 0, 20000100000), _, [memory_limit(2 000 000)])).

test(a_long_derivation_without_a_choice, Last == 4095) :-
    once(run_ciff(terms([abducible(move/1), moves(0, From, From),
                         (moves(N, From, To) :- N > 0, M is N - 1, moves(M, From, Half), Next is Half + 1, move(Next),
                                                moves(M, Next, To))]),
                  moves(12, 0, Last), _, [step_limit(2 000 000)])).

:- end_tests(loops_end).

:- begin_tests(undefined).

test(comes_once_and_last_with_its_place_and_variable, Answers == [[b]:[]:[]:[], undefined]) :-
    Text = "abducible([a, b, c, m/1]).\n[a, Size #> 0] implies [m(Size)].\n[c, Size #> 9] implies [m(Size)].",
    printed(findall(Answer, run_ciff(text(Text), (a ; b ; c), Answer), Answers), Warning),
    mentions(Warning, ["Size"]),
    once(( mentions(Warning, [":2"]) ; mentions(Warning, [":3"]) )).

test(its_three_causes, [forall(member(Program-Query, [[abducible(m/1), [X \== a] implies [m(X)]]-[],
                                                     [(p :- not(p))]-p,
                                                     []-[X ^ 3 + _Y ^ 3 + _Z ^ 3 #= 33]])),
                        Sets == [undefined]]) :-
    printed(explanations(terms(Program), Query, [time_limit(60)], Sets), Warning),
    Warning \== "".

test(not_for_a_branch_that_fails, Sets == []) :-
    explained([abducible(a), (p :- not(p)), (false :- a)], [p, a], Sets).

test(not_for_a_loop_that_the_query_does_not_need, Sets == [[a]]) :-
    explained([abducible(a), (p :- not(p)), (q :- a)], q, Sets).

test(universals_that_are_solved,
     [ forall(member(Body-Expected, [ [m(X), Y #= X + 1]-[n(5)], [m(X), 2 * Y #= X]-[n(2)], [m(X), 3 * Y #= X]-[],
                                      [m(X), X #< Y, Y #< 7]-[n(5), n(6)], [Y in 1..9, Y * Y #= 16]-[n(4)],
                                      [m(X), Y = f(X)]-[n(f(4))], [m(X), Y + Z #= X, Y #> 2, Z #> 0]-[n(3)] ])),
       Sets == [[m(4)|Expected]]
     ]) :-
    explained([abducible([m/1, n/1]), Body implies [n(Y)]], m(4), Sets).

test(a_universal_in_linear_constraints_alone, Values == [1, 3, 5]) :-
    solutions(terms([(odd(X) :- not(X #= 2 * _))]), [odd(N), N in 0..5], N, Values).

test(a_universal_in_a_linear_head, Values == [5, 6]) :-
    solutions(terms([abducible(floor/1), [floor(F), X #> F] implies [X #> 5]]), [floor(N), N in 0..6], N, Values).

test(a_universal_beside_many_open_terms, Count == 1) :-
    length(Slots, 9),
    once(run_ciff(terms([(filled(List, Top) :- not((X #> 0, X #< Top, not(member(X, List)))))]),
                  [Slots ins 0..9, Most #> 3, filled(Slots, Most)], Answer)),
    aggregate_all(count, Answer = _:_, Count).

test(an_external_whose_input_the_equations_fix, Next == 3) :-
    once(run_ciff([], [X + Y #= 3, X - Y #= 1, succ(X, Next)], _:_, [external([system:succ(+, -)])])).

test(the_same_on_a_handle_with_added_facts, Sets == []) :-
    ciff_compile(terms([(small(X) :- X #< 3), [X #> 0] implies [small(X)]]), Handle),
    explanations([Handle, terms([small(7)])], [], [], Sets).

:- end_tests(undefined).
