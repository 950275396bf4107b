:- module(test_dual_properties, []).

/** <module> Negated calls on a universal integer that has no bound, against the same with a wide one

No constant is above 6, so whatever is true of 12 is true of all greater integers.
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(ciff)).
:- use_module('../random/trials', [seed/2]).

random_statement(event(Kind, Time)) :-
    between(1, 4, _),
    random_member(Kind, [on, off]),
    random_between(0, 6, Time).
random_statement(Clause) :-
    between(1, 3, _),
    random_member(Kind, [on, off, _]),
    random_between(0, 6, C),
    random_member(Clause,
                  [ (passed(From, To) :- event(Kind, E), From #< E, E #< To),
                    (passed(From, To) :- event(Kind, E), From #< E, To #\= E, a),
                    (passed(From, To) :- event(Kind, E), E #=< To, not(late(E)), From #=< C),
                    (passed(From, To) :- member(E, [C, 3]), From #< Middle, Middle #< To, E #< Middle),
                    (passed(From, To) :- From #< C, step(From, Next), passed(Next, To)),
                    (passed(From, _) :- event(Kind, From), not(a)),
                    (passed(From, From) :- event(Kind, _))
                  ]).
random_statement((late(E) :- E #> C, b)) :-
    random_between(0, 6, C).
random_statement(step(From, Next)) :-
    between(0, 5, From),
    Next is From + 1.

%   The sets of assumptions, of all four, that are correct; or `undefined`.

correct_sets(Program, Sets) :-
    catch(findall(Set,
                  ( member(Set, [[a, b], [a, not(b)], [not(a), b], [not(a), not(b)]]),
                    once(abduce(terms([abducible([a, b])|Program]), Set, _, [step_limit(5 000 000)]))
                  ),
                  Sets),
          error(ciff_undefined(_), _),
          Sets = undefined).

trial(Outcome) :-
    seed(100, Seed),
    findall(Statement, random_statement(Statement), Program),
    random_between(0, 6, From),
    random_between(0, 7, Least),
    Violated = (To #>= Least, not(passed(From, To))),
    correct_sets([(false :- Violated)|Program], Found),
    correct_sets([(false :- To in 0..12, Violated)|Program], Expected),
    (   Found == undefined
    ->  Outcome = undefined
    ;   Found == Expected
    ->  Outcome = agrees
    ;   Outcome = seed(Seed, Found, Expected)
    ).

:- begin_tests(dual_properties).

test(a_bound_changes_nothing, Faults == []) :-
    findall(Outcome, trial(Outcome), Outcomes),
    exclude(atom, Outcomes, Faults),
    aggregate_all(count, member(agrees, Outcomes), Agreeing),
    aggregate_all(count, member(undefined, Outcomes), Undefined),
    assertion(Agreeing > 9 * Undefined).

:- end_tests(dual_properties).
