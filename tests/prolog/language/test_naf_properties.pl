/*  Under naf(true), random rules written as integrity constraints give exactly their answer sets.
    The answer sets are found here by trying every set of atoms against its reduct.
*/
:- module(test_naf_properties, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(random)).
:- use_module('../random/trials').
:- use_module('../support/answers').

% rule(Head, Positive, Negative) may hold one variable, which ranges over 1 and 2.
random_rule(rule(Head, Positive, Negative)) :-
    Atoms = [a, b, c, p(X), p(1), q(X), q(2)],
    random_member(Head, [false|Atoms]),
    maplist(random_atoms(Atoms), [Positive, Negative]).

random_atoms(Atoms, Chosen) :-
    random_member(Length, [0, 1, 1, 2]),
    length(Copies, Length),
    maplist(=(Atoms), Copies),
    maplist(random_member, Chosen, Copies).

constraint(Rule, Body implies [Head]) :-
    Rule = rule(Head, Positive, Negative),
    term_variables(Rule, Variables),
    maplist([Variable, index(Variable)]>>true, Variables, Ranges),
    maplist([Atom, not(Atom)]>>true, Negative, Negated),
    append([Ranges, Positive, Negated], Body).

answer_set(Rules, Set) :-
    findall(Rule, ( member(Rule, Rules), term_variables(Rule, Variables), maplist(between(1, 2), Variables) ), Ground),
    foldl([Atom, Chosen, Rest]>>( Chosen = [Atom|Rest] ; Chosen = Rest ), [a, b, c, p(1), p(2), q(1), q(2)], Set, []),
    findall(Head-Positive, ( member(rule(Head, Positive, Negative), Ground), intersection(Negative, Set, []) ), Reduct),
    least_model(Reduct, [], Set).

least_model(Rules, Known, Model) :-
    (   member(Head-Body, Rules),
        \+ memberchk(Head, Known),
        subset(Body, Known)
    ->  least_model(Rules, [Head|Known], Model)
    ;   msort(Known, Model)
    ).

disagreement(Options, seed(Seed, Constraints, found(Found), expected(Expected))) :-
    seed(200, Seed),
    random_between(1, 7, Count),
    length(Rules, Count),
    maplist(random_rule, Rules),
    maplist(constraint, Rules, Constraints),
    findall(Set, answer_set(Rules, Set), Sets),
    msort(Sets, Expected),
    Program = [abducible([a, b, c, p(_), q(_)]), index(1), index(2)|Constraints],
    explanations(terms(Program), [], [naf(true)|Options], Found),
    Found \== Expected.

:- begin_tests(naf_properties).

test(answer_sets, [forall(member(Options, [[], [ground_ics(false)], [search(fair)]])), Faults == []]) :-
    findall(Fault, once(disagreement(Options, Fault)), Faults).

:- end_tests(naf_properties).
