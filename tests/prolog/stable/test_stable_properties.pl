:- module(test_stable_properties, []).

/** <module> stable_solve/4 against brute force, on random programs with any loops

A program of the kind `restricted` has the terms 1 and 2, and node/1 gives each variable its values. One of the kind
`open` names only the term 1, and never compares two variables. So 2 can stand for all the other terms: a model stays
one if a term that the program does not name is copied. Its goals any/1 are there only for the brute force. The kind
`forms` is restricted too, and has Prolog's forms, aggregates outside its clauses, and costs.
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(ciff/stable)).
:- use_module('../random/stable_models').
:- use_module('../random/trials', [seed/2]).

%   vocabulary(Kind, Defined, Abducible)

vocabulary(restricted, [p, q, r, s, t], [a, b]).
vocabulary(_, [p(_), q(_), r], [a(_)]).
vocabulary(_, [p(_), q(_), r(_)], [a]).
vocabulary(_, [p(_), -p(_), q], [a]).
vocabulary(restricted, [p, -p, q, a], [a, -a, b]).
vocabulary(forms, [p(_), q(_), r], [a(_), b]).
vocabulary(open, [p(_), a(_), r], [a(_)]).

%   A draft is draft(Kind, Defined, All).

last_node(draft(Kind, _, _), Last) :-
    ( Kind == open -> Last = 1 ; Last = 2 ).

random_program(Draft, Abducible, Program) :-
    Draft = draft(_, Defined, _),
    last_node(Draft, Last),
    findall(node(Node), between(1, Last, Node), Nodes),
    findall(abducible(Atom), member(Atom, Abducible), Declarations),
    findall(Clause, ( member(Head, Defined), some(1, 2), random_clause(Draft, Head, Clause) ), Clauses),
    findall(Constraint, ( some(-1, 2), random_constraint(Draft, Constraint) ), Constraints),
    append([Nodes, Declarations, Clauses, Constraints], Program).

some(Least, Most) :-
    random_between(Least, Most, Count),
    between(1, Count, _).

random_clause(Draft, Pattern, (Head :- Body)) :-
    random_atom([Pattern], [X, X, 1], Head),
    random_between(0, 3, Length),
    random_body(Draft, Length, [X, _], Head, Body).

random_constraint(Draft, (false :- node(X), Goal)) :-
    Draft = draft(forms, _, _),
    maybe,
    !,
    random_aggregate(Draft, X, Goal).
random_constraint(Draft, Constraint) :-
    random_between(1, 2, Length),
    (   maybe(0.7)
    ->  random_body(Draft, Length, [_, _], false, Body),
        Constraint = (false :- Body)
    ;   Heads = [_, _],
        Draft = draft(_, _, All),
        maplist(random_atom(All, [X]), Heads),
        random_body(Draft, Length, [X], Heads, Body),
        Constraint = implies([Body], Heads)
    ).

random_aggregate(Draft, X, Goal) :-
    Draft = draft(_, _, All),
    random_atom(All, [L], A),
    random_atom(All, [L, X], B),
    random_member(Counted, [A, not(A), (A, not(B)), (A ; B), (A -> B ; true)]),
    random_member(Spec, [count, count, sum(L), max(L), set(L)]),
    random_member(Value, [0, 1, 2, X, [1]]),
    Aggregate = aggregate_all(Spec, (node(L), Counted), Result),
    random_member(Result-Goal, [Value-Aggregate, Value-not(Aggregate), Other-(Aggregate, Other \= Value)]).

%   The ranges come first, of all variables but those that are local to a negation.

random_body(Draft, Length, Variables, Head, Body) :-
    length(Goals, Length),
    maplist(random_goal(Draft, Variables), Goals),
    include(occurs_in(Head-Goals), Variables, Used),
    maplist(random_range(Draft), Used, Ranges),
    append([Ranges, Goals, [true]], Conjuncts),
    once(comma_list(Body, Conjuncts)).

occurs_in(Term, Variable) :-
    sub_var(Variable, Term).

random_range(draft(Kind, _, _), Variable, Range) :-
    ( Kind == open, maybe(0.8) -> Range = any(Variable) ; Range = node(Variable) ).

random_goal(draft(forms, _, All), Variables, Goal) :-
    maybe(0.3),
    !,
    maplist(random_atom(All, [1|Variables]), [A, B, C]),
    random_atom(All, [L], D),
    random_member(X, Variables),
    random_member(Goal, [(A -> B ; C), (A -> false ; true), forall(node(L), D), call(A), maplist(p, [X, 2]),
                         not(maplist(p, [X]))]).
random_goal(Draft, Variables, Goal) :-
    Draft = draft(Kind, Defined, All),
    last_node(Draft, Last),
    random_atom(All, [1|Variables], A),
    random_atom(All, [Last|Variables], B),
    random_member(X, Variables),
    (   Kind == open
    ->  Y = 1,
        random_atom(All, [Local], C)
    ;   random_member(Y, [1|Variables]),
        random_atom(Defined, [Local], C)
    ),
    random_range(Draft, Local, Range),
    random_member(Goal, [ A, A, A, A, not(A), not(A), not(A), not(A), not(A), not(A), (A ; not(B)), not((A, B)),
                          not(not(A)), not((A, not(B))), not(C), not((Range, not(C))), X \= Y
                        ]).

random_atom(Patterns, Terms, Atom) :-
    random_member(Pattern, Patterns),
    copy_term(Pattern, Atom),
    term_variables(Atom, Arguments),
    maplist(random_term(Terms), Arguments).

random_term(Terms, Term) :-
    random_member(Term, Terms).

random_case(Kind, case(Program, All, Query, Options), Models) :-
    findall(D-A, vocabulary(Kind, D, A), Vocabularies),
    random_member(Defined-Abducible, Vocabularies),
    append(Defined, Abducible, All),
    Draft = draft(Kind, Defined, All),
    random_program(Draft, Abducible, Program),
    random_atom(Defined, [X, X, 2], First),
    random_atom(All, [X, 1], Second),
    (   Kind == forms, maybe
    ->  ( maybe -> random_aggregate(Draft, X, Goals) ; random_goal(Draft, [X], Goals) )
    ;   random_member(Goals, [First, First, not(First), (First, Second), (First, not(Second))])
    ),
    random_range(Draft, X, Range),
    Query = (Range, Goals),
    random_member(Reading, [conservative, consistent]),
    findall(Model, stable_model(Program, All, 2, Reading, Model), Models),
    (   Models \== [], maybe
    ->  Options = [strong_negation(Reading), assume_consistent(true)]
    ;   Kind == open, maybe(0.3)
    ->  Options = [strong_negation(Reading), minimal(subset)]
    ;   Options = [strong_negation(Reading)]
    ).

%   any(X) goes, unless X would then be local to a negation, or existential in the head of a constraint.

spelled((Head :- Body), Term) =>
    spelled_goal(Head, Body, Spelled),
    Term = (Head :- Spelled).
spelled(implies([Body], Heads), Term) =>
    spelled_goal([], Body, Spelled),
    Term = implies([Spelled], Heads).
spelled(Fact, Term) =>
    Term = Fact.

spelled_goal(Head, Body, Spelled) :-
    once(comma_list(Body, Goals)),
    exclude(is_no_atom, Goals, Positive),
    maplist(spelled_conjunct(Head-Positive), Goals, Conjuncts),
    once(comma_list(Spelled, Conjuncts)).

is_no_atom(Goal) :-
    memberchk(Goal, [any(_), not(_), _ \= _, (_ ; _)]).

spelled_conjunct(Elsewhere, any(X), Goal) =>
    ( sub_var(X, Elsewhere) -> Goal = true ; Goal = (X = X) ).
spelled_conjunct(_, not(Body), Goal) =>
    spelled_goal([], Body, Spelled),
    Goal = not(Spelled).
spelled_conjunct(_, Other, Goal) =>
    Goal = Other.

%   The last of Answers may be `undefined`, also for a recursion that brings in new variables for ever.

answers(case(Program, _, Query, Options), Answers) :-
    maplist(spelled, Program, Terms),
    spelled_goal([], Query, Goal),
    findall(Answer,
            catch(( stable_solve(terms(Terms), Goal, Literals, [step_limit(2 000 000)|Options]),
                    Answer = Query-Literals
                  ),
                  Error,
                  given_up(Error, Answer)),
            Answers).

given_up(error(Formal, _), Answer), memberchk(Formal, [ciff_undefined(_), resource_error(step_limit)]) =>
    Answer = undefined.
given_up(Error, _) =>
    throw(Error).

fault(forms, _, _, Answers, undefined(Answers)) :-
    memberchk(undefined, Answers).
fault(forms, case(Program, _, Query, [Reading]), Models, _, not_in_order(Costs, Least)) :-
    maplist(spelled, Program, Terms),
    Prices = [cost(a(1), 1), cost(a(2), 2), cost(b, 4)],
    findall(Cost, stable_solve([terms(Terms), terms(Prices)], Query, _, [Reading, best(cost(Cost))]), Costs),
    aggregate_all(min(Sum),
                  ( member(Model, Models),
                    true_in(Query, Model),
                    aggregate_all(sum(Cost), ( member(cost(Atom, Cost), Prices), true_in(Atom, Model) ), Sum)
                  ),
                  Least),
    \+ ( Costs = [Least|_], msort(Costs, Costs) ).
fault(restricted, _, _, Answers, not_ground(Answer)) :-
    member(Answer, Answers),
    ( Answer == undefined ; \+ ground(Answer) ).
fault(Kind, Case, Models, Answers, no_model_agrees(Instance, Literals)) :-
    member(Instance-Literals, Answers),
    ( Kind == forms -> true ; instance(2, Instance-Literals) *-> true ; once(instance(4, Instance-Literals)) ),
    \+ ( some_model(Case, Models, Model), forall(member(Goal, [Instance|Literals]), true_in(Goal, Model)) ).
fault(_, case(Program, _, Query, _), Models, Answers, missing(Query, Model)) :-
    \+ memberchk(undefined, Answers),
    member(Model, Models),
    true_in(Query, Model),
    \+ ( member(Query-Literals, Answers),
         include(only_assumed(Program), Literals, Assumed),
         instance(4, Assumed),
         forall(member(Atom, Assumed), ( mapargs(original, Atom, Original), true_in(Original, Model) ))
       ).
fault(_, case(Program, _, _, _), _, Answers, repeated(Query, Earlier, Later)) :-
    \+ ( member(abducible(Atom), Program), \+ only_assumed(Program, Atom) ),
    append(_, [Query-Earlier|Rest], Answers),
    member(Again-Later, Rest),
    maplist(include(only_assumed(Program)), [Earlier, Later], [Fewer, More]),
    ground(Query-Fewer-More),
    Query == Again,
    subset(Fewer, More).

instance(Size, Term) :-
    term_variables(Term, Variables),
    maplist(between(1, Size), Variables).

%   An answer may need several terms that the program does not name.

some_model(_, Models, Model) :-
    member(Model, Models).
some_model(case(Program, All, _, [strong_negation(Reading)|_]), _, Model) :-
    \+ memberchk(node(2), Program),
    between(3, 4, Size),
    stable_model(Program, All, Size, Reading, Model).

original(Term, Original) :-
    Original is min(Term, 2).

only_assumed(Program, Atom) :-
    \+ \+ memberchk(abducible(Atom), Program),
    \+ memberchk((Atom :- _), Program),
    Atom \= -(_).

%   Outcome is `decided`, `undefined` or what went wrong.

trial(Kind, Outcome) :-
    seed(200, Seed),
    random_case(Kind, Case, Models),
    answers(Case, Answers),
    (   fault(Kind, Case, Models, Answers, Fault)
    ->  Outcome = seed(Seed, Case, Fault)
    ;   memberchk(undefined, Answers)
    ->  Outcome = undefined
    ;   Outcome = decided
    ).

:- begin_tests(stable_properties).

test(agrees_with_brute_force, Outcomes == [decided]) :-
    setof(Outcome, trial(restricted, Outcome), Outcomes).
test(also_with_forms_aggregates_and_costs, Outcomes == [decided]) :-
    setof(Outcome, trial(forms, Outcome), Outcomes).
test(also_without_range_restriction, Faults == []) :-
    findall(Outcome, trial(open, Outcome), Outcomes),
    exclude(atom, Outcomes, Faults),
    aggregate_all(count, member(decided, Outcomes), Decided),
    aggregate_all(count, member(undefined, Outcomes), Undefined),
    assertion(Decided > 5 * Undefined).

:- end_tests(stable_properties).
