:- module(test_stable_properties, []).

/** <module> stable_solve/4 against brute force, on random programs with any loops
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(ciff/stable)).
:- use_module('../random/stable_models').
:- use_module('../random/trials', [seed/2]).

%   vocabulary(Defined, Abducible)

vocabulary([p, q, r, s, t], [a, b]).
vocabulary([p(_), q(_), r], [a(_)]).
vocabulary([p(_), q(_), r(_)], [a]).
vocabulary([p(_), -p(_), q], [a]).
vocabulary([p, -p, q, a], [a, -a, b]).

random_program(Defined, Abducible, [node(1), node(2)|Program]) :-
    append(Defined, Abducible, All),
    findall(abducible(Atom), member(Atom, Abducible), Declarations),
    findall(Clause, ( member(Head, Defined), some(1, 2), random_clause(Head, Defined, All, Clause) ), Clauses),
    findall(Constraint, ( some(-1, 2), random_constraint(Defined, All, Constraint) ), Constraints),
    append([Declarations, Clauses, Constraints], Program).

some(Least, Most) :-
    random_between(Least, Most, Count),
    between(1, Count, _).

random_clause(Pattern, Defined, All, (Head :- Body)) :-
    random_atom([Pattern], [X, X, 1], Head),
    random_between(0, 3, Length),
    random_body(Length, Defined, All, [X, _], Head, Body).

random_constraint(Defined, All, Constraint) :-
    random_between(1, 2, Length),
    (   maybe(0.7)
    ->  random_body(Length, Defined, All, [_, _], false, Body),
        Constraint = (false :- Body)
    ;   Heads = [_, _],
        maplist(random_atom(All, [X]), Heads),
        random_body(Length, Defined, All, [X], Heads, Body),
        Constraint = implies([Body], Heads)
    ).

%   node/1 comes first and gives each variable its values, but those that are local to a negation.

random_body(Length, Defined, All, Variables, Head, Body) :-
    length(Goals, Length),
    maplist(random_goal(Defined, All, Variables), Goals),
    term_variables(Head-Goals, Used),
    findall(Index, ( nth1(Index, Variables, Variable), member(Other, Used), Other == Variable ), Indices),
    maplist(node_goal(Variables), Indices, Nodes),
    append([Nodes, Goals, [true]], Conjuncts),
    once(comma_list(Body, Conjuncts)).

node_goal(Variables, Index, node(Variable)) :-
    nth1(Index, Variables, Variable).

random_goal(Defined, All, Variables, Goal) :-
    random_atom(All, [1|Variables], A),
    random_atom(All, [2|Variables], B),
    random_atom(Defined, [Local], C),
    random_member(X, Variables),
    random_member(Y, [1|Variables]),
    random_member(Goal, [ A, A, A, A, not(A), not(A), not(A), not(A), not(A), not(A), (A ; not(B)), not((A, B)),
                          not(not(A)), not((A, not(B))), not(C), not((node(Local), not(C))), X \= Y
                        ]).

random_atom(Patterns, Terms, Atom) :-
    random_member(Pattern, Patterns),
    copy_term(Pattern, Atom),
    term_variables(Atom, Arguments),
    maplist(random_term(Terms), Arguments).

random_term(Terms, Term) :-
    random_member(Term, Terms).

random_case(case(Program, Query, Options), Models) :-
    findall(D-A, vocabulary(D, A), Vocabularies),
    random_member(Defined-Abducible, Vocabularies),
    random_program(Defined, Abducible, Program),
    append(Defined, Abducible, All),
    random_atom(Defined, [X, X, 2], First),
    random_atom(All, [X, 1], Second),
    random_member(Goals, [First, First, not(First), (First, Second), (First, not(Second))]),
    Query = (node(X), Goals),
    random_member(Reading, [conservative, consistent]),
    findall(Atom, ( member(Atom, All), term_variables(Atom, Vs), maplist(between(1, 2), Vs) ), Candidates),
    findall(Model, stable_model(Program, Candidates, Reading, Model), Models),
    (   Models \== [], maybe
    ->  Options = [strong_negation(Reading), assume_consistent(true)]
    ;   Options = [strong_negation(Reading)]
    ).

fault(case(Program, Query, Options), Models, Fault) :-
    findall(Query-Literals, stable_solve(terms(Program), Query, Literals, Options), Answers),
    (   member(Instance-Literals, Answers),
        \+ ( member(Model, Models), forall(member(Goal, [Instance|Literals]), true_in(Goal, Model)) ),
        Fault = no_model_agrees(Instance, Literals)
    ;   member(Model, Models),
        true_in(Query, Model),
        \+ ( member(Query-Literals, Answers), assumes_no_more(Program, Literals, Model) ),
        Fault = missing(Query, Model)
    ).

assumes_no_more(Program, Literals, Model) :-
    forall(( member(Atom, Literals), only_assumed(Program, Atom) ), true_in(Atom, Model)).

only_assumed(Program, Atom) :-
    \+ \+ memberchk(abducible(Atom), Program),
    \+ memberchk((Atom :- _), Program),
    Atom \= -(_).

:- begin_tests(stable_properties).

test(agrees_with_brute_force, Found == none) :-
    (   seed(200, Seed),
        random_case(Case, Models),
        fault(Case, Models, Fault)
    ->  Found = seed(Seed, Case, Fault)
    ;   Found = none
    ).

:- end_tests(stable_properties).
