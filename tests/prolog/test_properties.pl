/*  On random programs the engine's answers are sound, complete, free of noise and repeatable.
    random/ has the programs, the brute-force evaluator and the judge.
*/
:- module(test_properties, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(random/judge).
:- use_module(random/trials).

family(Family) :-
    member(Family, [propositional, propositional_loops, terms, witnesses, compounds, integers, nonlinear,
                    mixed_types, lists, recursion, closures, loops, strong_negation]).

% p(X) needs m(X), and no m(b) may be assumed.
known_case(_{ statements: [(p(X) :- m(X)), (m(b) implies false)], query: p(_), abducibles: [m(_), z],
              recursive: [], opposed: [], universe: [a, b], options: [minimal(subset)] }).

:- begin_tests(properties).

test(default_options, forall(family(Family))) :-
    keeps_promises(Family, [], 100).

test(any_options, forall(family(Family))) :-
    keeps_promises(Family, any, 60).

test(minimal, forall(( member(Family, [propositional, terms, integers, recursion]),
                       member(How, [subset, cardinality]) ))) :-
    keeps_promises(Family, [minimal(How)], 40).

test(consistent_strong_negation) :-
    keeps_promises(strong_negation, [strong_negation(consistent)], 100).

test(the_judge_accepts_right_answers, fail) :-
    known_case(Case),
    fault(Case, all([[X]-([m(X)]:[X \== b]:[]:[])]), _).

test(the_judge_finds_faults,
     forall(member(Answers-Expected,
                   [ [[X]-([m(X)]:[]:[]:[])] - unsound([b], [m(b)]),
                     [] - missed([a], [m(a)]),
                     [[a]-([m(a)]:[]:[]:[]), [a]-([m(a)]:[]:[]:[])] - given_twice(_),
                     [[a]-([m(a)]:[]:[]:[]), [a]-([m(a), z]:[]:[]:[])] - contains(_, _),
                     [[a]-([m(a)]:[]:[]:[]), [_]-undefined] - needless_undefined
                   ]))) :-
    known_case(Case),
    fault(Case, all(Answers), Fault),
    subsumes_term(Expected, Fault).

:- end_tests(properties).
