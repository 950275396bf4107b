/*  The forms of the language, as docs/language.md gives them. */
:- module(test_language, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/answers').

verdict(Goal, Verdict) :-
    explanations([], Goal, [], Sets),
    verdict_of(Sets, Verdict).

verdict_of([[]], true).
verdict_of([], false).

% Each goal is also put under a negation, and into the body of a denial.
decided(Goal, Verdict) :-
    verdict(Goal, Verdict),
    verdict(not(Goal), Opposite),
    Opposite \== Verdict,
    printed(explanations(terms([[Goal] implies [false]]), [], [], Sets), _),
    verdict_of(Sets, Opposite).

:- begin_tests(statements).

test(declarations, [forall(member(Declaration, ["abducible(wet(_)). abducible(dry).", "abducible([wet/1, dry/0]).",
                                                 ":- abducible(wet/1). :- abducible([dry])."])),
                    Sets == [[dry, wet(hat)]]]) :-
    explanations(text(Declaration), [wet(hat), dry], [], Sets).

test(parts_stand_in_any_order_and_source, [forall(permutation([abducible(a), abducible(b), (p :- a), (p :- b),
                                                               [a] implies [false]], [First, Second|Rest])),
                                           Sets == [[b]]]) :-
    explanations([terms([First, Second]), terms(Rest)], p, [], Sets).

test(denials, [forall(member(Denial, [[a] implies [], [a] implies [false], [a] implies [fail], (false :- a), (ic :- a)])),
               Sets == [[b]]]) :-
    explanations(terms([abducible([a, b]), Denial]), (a ; b), [], Sets).

test(an_empty_body_is_true, Sets == [[a], [b]]) :-
    explanations(terms([abducible([a, b]), [] implies [a, b]]), [], [], Sets).

test(a_head_is_any_goal, Sets == [[a, b, c], [a, d]]) :-
    explanations(terms([abducible([a, b, c, d]), [a] implies [(b, c), (d, not(c))]]), a, [], Sets).

test(a_variable_of_the_head_alone_is_existential, Answers =@= [[guest(eve), seat(eve, _)]:[]:[]:[]]) :-
    findall(Answer, run_ciff(terms([abducible([guest/1, seat/2]), [guest(G)] implies [seat(G, _)]]), guest(eve), Answer),
            Answers).

test(an_abducible_is_derived_or_assumed, Results == [[[]], [[open(window)]], []]) :-
    Program = terms([abducible(open(_)), open(door)]),
    findall(Sets, ( member(Query, [open(door), open(window), not(open(door))]),
                    explanations(Program, Query, [], Sets) ), Results).

test(a_derived_abducible_starts_a_constraint, Sets == [[alarm]]) :-
    explanations(terms([abducible([open/1, alarm]), open(door), [open(_)] implies [alarm]]), [], [], Sets).

test(a_predicate_without_clauses_is_false, Sets == [[]]) :-
    explanations(text(":- dynamic ghost/1. calm :- not(ghost(_))."), calm, [], Sets).

test(names_with_other_arities_differ, Sets == [[p(1)]]) :-
    explanations(terms([abducible(p/1), p, p(1, 2)]), [p, p(1), p(1, 2), not(p(2, 1))], [], Sets).

:- end_tests(statements).

:- begin_tests(equality).

test(holds, forall(member(Goal, [true, a = a, f([x]) == f([x]), a \== b, f(a) \= f(a, a), dif(1, 1.0), "a" \== a,
                                 [] \== '[]', 1 + 2 \== 3, 2.5 = 2.5, "é" = "é", (false ; true)]))) :-
    decided(Goal, true).

test(fails, forall(member(Goal, [false, fail, a = b, 1 == 1.0, f(a) \== f(a), dif("a", "a"), (true, false)]))) :-
    decided(Goal, false).

test(terms_are_finite, forall(member(Query, [X = f(X), [X = f(Y), Y = g(X)], [X, Y] = [[Y], [X]]]))) :-
    verdict(Query, false).

test(double_equals_unifies, Values == [a]) :-
    solutions([], X == a, X, Values).

test(an_inequality_waits, Pairs == [a-b, b-a]) :-
    solutions(terms([v(a), v(b)]), [X \= Y, v(X), v(Y)], X-Y, Pairs).

test(an_inequality_that_always_holds_is_left_out, Inequalities == []) :-
    once(run_ciff([], [f(X) \== g(Y), X \== h(X), f(X, a) \== f(Y, b)], _:Inequalities:_)).

test(a_universal_inequality, Answers =@= [Z-[forall([Any], Z \== f(Any))]]) :-
    findall(X-Inequalities, run_ciff(terms([(plain(T) :- T \== f(_))]), plain(X), _:Inequalities:_), Answers).

:- end_tests(equality).

:- begin_tests(arithmetic).

test(operators_agree_with_prolog,
     [ forall(( member(Name, [+, -, *, //, div, mod, rem, min, max]),
                member(Left, [-7, 0, 7, -9223372036854775808, 1267650600228229401496703205376]),
                member(Right, [-2, -1, 3, 4611686018427387904]) )),
       Values == [Expected-Expected]
     ]) :-
    Ground =.. [Name, Left, Right],
    Late =.. [Name, A, B],
    Expected is Ground,
    solutions(terms([given(Left, Right)]), [X #= Ground, Y #= Late, given(A, B)], X-Y, Values).

test(holds, forall(member(Goal, [3 #= 1 + 2, 3 is 1 + 2, 1 + 2 =:= 3, 1 #\= 2, 1 =\= 2, 1 #< 2, 1 < 2, 2 #> 1, 2 > 1,
                                 2 #=< 2, 2 =< 2, 2 #>= 2, 2 >= 2, -7 / 2 #= -3, abs(-4) #= 2 ^ 2, -(2) #= 0 - 2,
                                 9 in 1..5 \/ 8..sup, -9 in inf..0, [1, 2] ins 1..2, [] ins 1..0,
                                 1.5 < 2, 2.0 =:= 2, 0.1 =< 0.2]))) :-
    decided(Goal, true).

test(fails, forall(member(Goal, [2 #< 2, 6 in 1..5 \/ 8..sup, [1, 3] ins 1..2, bob #> 3, bob #=< 3, bob #= bob,
                                 bob #\= 3, "1" #= 1, bob in 1..2, 1 // 0 #= 0, 1 mod 0 #\= 0, 2.5 > 3]))) :-
    decided(Goal, false).

test(a_variable_bound_to_an_expression_is_no_integer, Values == [3]) :-
    solutions(terms([v(1 + 2), v(3)]), [X #> 0, v(X)], X, Values).

test(a_negated_constraint_admits_what_is_no_integer,
     [forall(permutation([not(X #> 3), v(X)], Query)), Values == [2, bob, f(9)]]) :-
    solutions(terms([v(2), v(5), v(bob), v(f(9))]), Query, X, Values).

test(an_open_variable_is_an_integer, true(Value =< 3)) :-
    findall(X, ( run_ciff([], not(X #> 3), _:_:_:Labels), maplist(call, Labels) ), [Value]).

test(is_runs_backwards, Values == [4]) :-
    solutions([], 9 is 2 * X + 1, X, Values).

test(arithmetic_on_a_float, error(type_error(_, _))) :-
    run_ciff(terms([v(1.5)]), [v(X), _ #= X + 1], _).

:- end_tests(arithmetic).

:- begin_tests(negation).

staff(terms([abducible(badge(_, _)), person(ann), person(bo), door(front), door(back),
             (locked_out(P) :- \+ badge(P, _)),
             (master(P) :- not (door(D), not badge(P, D))),
             (no_master :- not((person(P), master(P))))])).

test(a_local_variable_means_none, Names == [bo]) :-
    staff(Program),
    solutions(Program, [badge(ann, front), locked_out(P), person(P)], P, Names).

test(two_negations_mean_all, Sets == [[badge(bo, back), badge(bo, front)]]) :-
    staff(Program),
    explanations(Program, master(bo), [], Sets).

test(three_negations, Doors == [front]) :-
    staff(Program),
    solutions(Program, [no_master, badge(ann, front), badge(ann, D), door(D)], D, Doors).

test(a_variable_of_the_query_is_never_local, Answers =@= [Y-([]:[Y \== a]:[]:[])]) :-
    findall(X-Answer, run_ciff(terms([v(a)]), not(v(X)), Answer), Answers).

test(a_negated_disjunction, Sets == [[c]]) :-
    explanations(terms([abducible([a, b, c])]), [not((a ; b)), (a ; b ; c)], [], Sets).

test(a_negation_in_a_constraint_is_a_reason_to_assume, Sets == [[bus], [walk]]) :-
    explanations(terms([abducible([bus, walk]), [not(bus)] implies [walk]]), [], [], Sets).

test(but_not_under_naf, Sets == [[walk]]) :-
    explanations(terms([abducible([bus, walk]), [not(bus)] implies [walk]]), [], [naf(true)], Sets).

:- end_tests(negation).
