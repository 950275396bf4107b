:- module(test_mixing, []).

/** <module> abduce/3, constraints that come with the query, and externals
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(clpfd)).
:- use_module('../support/calls').

:- public price/2, nested/1, spin/0, open_ended/1.

price(tea, 2).
price(cake, 5).
price(cake, 6).

nested(Cause) :-
    run_ciff(text("abducible([a, b]). p :- a. p :- b."), p, [Cause]:_).

spin :-
    repeat,
    fail.

open_ended(X) :-
    dif(X, a).

at(text("abducible(at/1).")).

:- begin_tests(abduce).

test(inequality_stays) :-
    once(abduce(text("abducible(a/1). [a(b)] implies []."), a(X), Abducibles)),
    Abducibles == [a(X)],
    X \= b,
    X = c.
test(integer_constraint_stays, Domain == 4..7) :-
    once(abduce(text("abducible(a/1). p(X) :- a(X), X #> 3, X #< 8."), p(X), _)),
    fd_dom(X, Domain).
test(universal_inequality_stays) :-
    once(abduce(text("abducible(a/2). [a(f(Z, _), Z)] implies []."), a(X, Y), _)),
    copy_term(X-Y, _, [Residue]),
    subsumes_term(_:never_matches(_, _, _), Residue),
    \+ ( X = f(A, _), Y = A ),
    \+ ( Y = 1, X = f(B, c), B = 1 ),
    X = f(1, _),
    Y = 2.
test(undefined_is_an_error) :-
    error_text(abduce(text("abducible(p/1).\n[Any = f(_)] implies [p(Any)]."), [], _), Text),
    mentions(Text, ["undefined", "text:2", "Any"]).
test(clpfd_is_loaded_only_when_needed, Status == exit(0)) :-
    fresh_prolog('"$@"', 'abduce([], X \\== a, _), \\+ current_module(clpfd), abduce([], Y #> 1, _), Y \\= 0',
                 Status).

test(carried_dif, Values == [b]) :-
    dif(X, a),
    findall(X, run_ciff([], member(X, [a, b]), _), Values).
test(carried_domain_is_labeled, Sets == [[at(1)], [at(3)]]) :-
    at(Source),
    X in 1..3,
    X #\= 2,
    answers(Source, at(X), [label(all)], Sets).
test(carried_constraints_are_decided_exactly, fail) :-
    X #> Y,
    abduce([], Y #> X, _).
test(carried_through_a_hidden_variable, Y == 4) :-
    Y #= X + 1,
    once(abduce([], X = 3, _)).
test(carried_constraints_steer_minimal, Sets == [[a, b]]) :-
    dif(X, 1),
    answers(text("abducible([a, b]). p(1) :- a. p(2) :- a, b."), p(X), [minimal(cardinality)], Sets).
test(carried_integer_is_no_atom, Values == [1]) :-
    X #> 0,
    findall(X, abduce([], member(X, [a, 1]), _), Values).
test(frozen_goal_filters, Values == [bb]) :-
    freeze(X, atom_length(X, 2)),
    findall(X, run_ciff([], member(X, [a, bb]), _), Values).
test(labels_obey_reified_constraints, X == 9) :-
    at(Source),
    X in 1..9,
    X #> 8 #\/ X * X #= 50,
    once(run_ciff(Source, at(X), _:_:_:Labels)),
    maplist(call, Labels).
test(reified_constraints_can_refute, fail) :-
    [X, Y] ins 1..3,
    X #= Y #\/ X #= Y + 5,
    run_ciff([], X #\= Y, _).

test(a_variable_of_clpfd_is_an_integer,
     [ forall(member(Constraint, [ all_different([X, _]), all_distinct([X, _]), X #\= _, #<==>(X #> 0, _),
                                   tuples_in([[X]], [[1], [2]]), lex_chain([[X], [_]])
                                 ])),
       Values == [1]
     ]) :-
    call(Constraint),
    findall(X, run_ciff(text("p(a). p(1). p(f(_))."), p(X), _), Values).

:- end_tests(abduce).

:- begin_tests(externals).

test(solutions_act_as_facts, Prices == [5, 6]) :-
    findall(Price, run_ciff([], [price(Item, Price), Item = cake], _, [external([price(+, -)])]), Found),
    msort(Found, Prices).
test(under_negation_and_in_constraints, Sets == [[buy(tea)]]) :-
    answers(text("abducible(buy/1). [buy(I), price(I, P), P > 4] implies []."),
            [member(Item, [tea, cake, soup]), not(not(price(Item, _))), buy(Item)],
            [external([test_mixing:price(+, -)])], Sets).
test(library_predicate, Sorted == [a, b]) :-
    once(run_ciff([], msort([b, a], Sorted), _, [external([lists:msort(+, -)])])).
test(may_run_ciff_itself, Causes == [a, b]) :-
    findall(Cause, run_ciff([], nested(Cause), _, [external([nested(-)])]), Found),
    msort(Found, Causes).
test(exception_passes_through, throws(ball)) :-
    run_ciff([], throw(ball), _, [external([throw(+)])]).
test(time_limit_reaches_inside, error(resource_error(time_limit))) :-
    run_ciff([], spin, _, [external([spin]), time_limit(0.05)]).
test(waiting_for_ever_is_undefined, Sets == [undefined]) :-
    messages(answers([], price(_, _), [external([price(+, -)])], Sets), warning, [Text]),
    mentions(Text, ["price", "ground"]).
test(the_program_wins, Prices == [1]) :-
    findall(Price, run_ciff(text("price(tea, 1)."), price(tea, Price), _, [external([price(+, -)])]), Prices).
test(unknown_predicate, error(existence_error(procedure, user:absent/1))) :-
    run_ciff([], [], _, [external([user:absent(+)])]).
test(solution_that_is_no_term, error(type_error(ciff_term, _))) :-
    run_ciff([], current_output(_), _, [external([current_output(-)])]).
test(solution_with_constraints, error(type_error(free_of_attvar, _))) :-
    run_ciff([], open_ended(_), _, [external([open_ended(-)])]).

:- end_tests(externals).
