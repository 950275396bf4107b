/*  On random programs the engine's answers are sound, complete, free of noise and repeatable.
    random/ has the programs, the brute-force evaluator and the judge.
*/
:- module(test_properties, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../random/judge').
:- use_module('../random/trials').

family(Family) :-
    member(Family, [propositional, propositional_loops, crowded, terms, crowded_terms, universals, witnesses,
                    compounds, integers, nonlinear, mixed_types, late_bounds, lists, recursion, integer_recursion,
                    open_recursion, open_integer_recursion, closures, loops, strong_negation]).

% Recursive programs take the evaluator much longer.
trials(Family, Count) :-
    (   sub_atom(Family, _, _, 0, recursion)
    ->  Count = 25
    ;   Count = 60
    ).

% p(X) needs m(X), and no m(b) may be assumed.
known_case(_{ statements: [(p(X) :- m(X)), (m(b) implies false)], query: p(_), abducibles: [m(_), z],
              recursive: [], opposed: [], universe: [a, b], decidable: true, options: [minimal(subset)] }).

:- begin_tests(properties).

test(default_options, forall(family(Family))) :-
    trials(Family, Count),
    keeps_promises(Family, [], Count).

test(any_options, forall(family(Family))) :-
    trials(Family, Count),
    keeps_promises(Family, any, Count).

test(minimal, forall(( member(Family, [crowded, terms, compounds, integers, closures]),
                       member(How, [subset, cardinality]) ))) :-
    keeps_promises(Family, [minimal(How)], 40).

test(consistent_strong_negation) :-
    keeps_promises(strong_negation, [strong_negation(consistent)], 60).

test(the_judge_accepts_right_answers, fail) :-
    known_case(Case),
    fault(Case, all([[X]-([m(X)]:[X \== b]:[]:[])]), _).

test(the_judge_finds_faults,
     forall(member(Answers-Expected,
                   [ [[X]-([m(X)]:[]:[]:[])] - unsound([b], [m(b)]),
                     [] - missed([a], _),
                     [[a]-([m(a)]:[]:[]:[]), [a]-([m(a)]:[]:[]:[])] - given_twice(_),
                     [[a]-([m(a)]:[]:[]:[]), [a]-([m(a), z]:[]:[]:[])] - contains(_, _),
                     [[a]-([m(a)]:[]:[]:[]), [_]-undefined] - needless_undefined
                   ]))) :-
    known_case(Case),
    fault(Case, all(Answers), Fault),
    subsumes_term(Expected, Fault).

:- end_tests(properties).
