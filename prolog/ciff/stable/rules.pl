:- module(ciff_stable_rules,
          [ parse_statement/3,          % +Statement, +Origin, -Item
            parse_query/3,              % +Goals, +Variables, -Body
            body_atom/4,                % +Body, -Polarity, -Atom, -Locals
            body_leaf/2,                % +Body, -Goal
            free_variables/2,           % +Body, -Variables
            occurs_in/2                 % +Term, +Variable
          ]).

/** <module> Statements as rules

A rule is rule(Head, Body, Origin). Head is `false` for an integrity constraint, and Origin is the number of the
user's statement. Body is a list of these:

| Conjunct                | Meaning                                                                                   |
|-------------------------|-------------------------------------------------------------------------------------------|
| atom(Key, Atom, Locals) | Locals are those of its variables that are local to a negation or an aggregate around it. |
| test(Goal, Form)        | An equation, a comparison, a domain or `false`; Form is from goal_form/2.                 |
| or(Body, Body)          |                                                                                           |
| not(Body, Locals)       | Locals occur nowhere else. Some may be local to a negation inside it.                     |
| aggregate(Spec-Keys, Body, Locals, Result) | Likewise.                                                              |
*/

:- use_module(library(apply), [exclude/3, foldl/6, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_var/2]).
:- use_module('../loading/inspection').
:- use_module(helpers).

%!  parse_statement(+Statement, +Origin, -Item) is det.
%
%   Item is a rule, dynamic(Keys) or abducibles(Keys, Rules). An atom of which only some instances are declared has a
%   rule, by which it follows from an abducible helper. The engine has accepted Statement, which is plain.

parse_statement(Statement, Origin, Item) :-
    Statement = statement(Term, _, _),
    (   ( Term = abducible(Given), Condition = true ; Term = (abducible(Given) :- Condition) )
    ->  findall(Key-Rule, declared(Given, Condition, Statement, Origin, Key, Rule), Pairs),
        pairs_keys_values(Pairs, Keys, Lists),
        append(Lists, Rules),
        Item = abducibles(Keys, Rules)
    ;   Term = (:- dynamic(Given))
    ->  declared_predicates(Given, Statement, Keys),
        Item = dynamic(Keys)
    ;   rule_parts(Term, Head, Goal),
        parse_body(Head, Goal, Body),
        Item = rule(Head, Body, Origin)
    ).

declared(Given, Condition, Statement, Origin, Key, Rules) :-
    (   ( Given = [First|Rest] ; Given = (First, Rest) )
    ->  member(Part, [First, Rest]),
        declared(Part, Condition, Statement, Origin, Key, Rules)
    ;   declared_predicates(Given, Statement, [Declared]),
        plain_atom(Given, Written),
        general_atom(Declared, General),
        ( subsumes_term(General, Written) -> Atom = Written ; Atom = General ),
        (   General-true \=@= Atom-Condition
        ->  helper(assumed, Atom, Assumed),
            predicate_key(Assumed, Key),
            parse_body(Atom, (Condition, Assumed), Body),
            Rules = [rule(Atom, Body, Origin)]
        ;   Key = Declared,
            Rules = []
        )
    ).

rule_parts((Given :- Body), Head, Goal) =>
    (   Given == ic
    ->  Head = false
    ;   plain_atom(Given, Head)
    ),
    Goal = Body.
rule_parts(implies(Conditions, Alternatives), Head, Goal) =>
    Head = false,
    list_conjunction(Conditions, Body),
    (   ( Alternatives == [] ; Alternatives == [false] )
    ->  Goal = Body
    ;   list_disjunction(Alternatives, Disjunction),
        Goal = (Body, not((Disjunction, true)))
    ).
rule_parts(Fact, Head, Goal) =>
    rule_parts((Fact :- true), Head, Goal).

list_disjunction([Goal|Goals], Disjunction) :-
    (   Goals == []
    ->  Disjunction = Goal
    ;   Disjunction = (Goal ; Rest),
        list_disjunction(Goals, Rest)
    ).

%!  parse_query(+Goals, +Variables, -Body) is det.
%
%   None of Variables is local to a negation.

parse_query(Goals, Variables, Body) :-
    list_conjunction(Goals, Given),
    aggregates_apart([], Given, Goal),
    phrase(body(Goal, scope(Variables-Goal, [])), Body).

parse_body(Head, Given, Body) :-
    aggregates_apart(Head, Given, Goal),
    phrase(body(Goal, scope(Head-Goal, [])), Body).

%   Each aggregate gets local variables of its own.

aggregates_apart(Context, Given, Goal) :-
    phrase(lifted(Given, Goal, Outside), Aggregates),
    (   Aggregates == []
    ->  true
    ;   term_variables(Context-Outside, Globals),
        maplist(renamed_aggregate(Globals), Aggregates)
    ).

%   Lists Aggregate-Hole for the outermost ones. Goal has the holes in their place, and Outside their results.

lifted(Given, Goal, Outside) -->
    (   { Given = '$aggregate'(_, _, _, Outside) }
    ->  [Given-Goal]
    ;   { memberchk(Given, [(_, _), (_ ; _), not(_), \+ _]) }
    ->  { Given =.. [Name|Parts] },
        foldl(lifted, Parts, Goals, Outside),
        { Goal =.. [Name|Goals] }
    ;   { Goal-Outside = Given-Given }
    ).

renamed_aggregate(Globals, Given-'$aggregate'(Spec, Keys, Goal, Result)) :-
    copy_term(Globals-Given, Globals-'$aggregate'(Spec, Keys, Copy, Result)),
    aggregates_apart(Globals-Spec-Keys, Copy, Goal).

%   In scope(Term, Locals), Term is the statement, and Locals belong to the negations around the goal.

body(Goal, Scope) -->
    { goal_form(Goal, Form) },
    form(Form, Goal, Scope).

form(true, _, _) -->
    !.
form(and(First, Second), _, Scope) -->
    !,
    body(First, Scope),
    body(Second, Scope).
form(or(Left, Right), _, Scope) -->
    !,
    { phrase(body(Left, Scope), First),
      phrase(body(Right, Scope), Second)
    },
    [or(First, Second)].
form(not(Goal), _, Scope) -->
    !,
    { enclosed(Goal, Goal, Scope, Body, Locals) },
    [not(Body, Locals)].
form(atom('$aggregate'(Spec, Keys, Goal, Result)), _, Scope) -->
    !,
    { enclosed(Goal, Spec-Keys-Goal, Scope, Body, Locals) },
    [aggregate(Spec-Keys, Body, Locals, Result)].
form(atom(Given), _, scope(_, All)) -->
    !,
    { plain_atom(Given, Atom),
      predicate_key(Atom, Key),
      include(occurs_in(Atom), All, Locals)
    },
    [atom(Key, Atom, Locals)].
form(Form, Goal, _) -->
    [test(Goal, Form)].

enclosed(Goal, Whole, scope(Term, Outer), Body, Locals) :-
    term_variables(Whole, Variables),
    include(is_local(Whole, Term), Variables, Locals),
    append(Locals, Outer, All),
    phrase(body(Goal, scope(Term, All)), Body).

is_local(Goal, Term, Variable) :-
    occurrences_of_var(Variable, Goal, Count),
    occurrences_of_var(Variable, Term, Count).

%!  occurs_in(+Term, +Variable) is semidet.

occurs_in(Term, Variable) :-
    sub_var(Variable, Term).

%!  body_atom(+Body, -Polarity, -Atom, -Locals) is nondet.
%
%   Atom is Key-Term for each atom in Body. Polarity is `counted` inside an aggregate, `positive` outside all
%   negations, and else `odd` or `even` for their number.

body_atom(Body, Polarity, Atom, Locals) :-
    body_atom(Body, positive, Polarity, Atom, Locals).

body_atom(Body, Outer, Polarity, Atom, Locals) :-
    member(Conjunct, Body),
    conjunct_atom(Conjunct, Outer, Polarity, Atom, Locals).

conjunct_atom(atom(Key, Term, Locals), Polarity, Polarity, Key-Term, Locals).
conjunct_atom(or(Left, Right), Outer, Polarity, Atom, Locals) :-
    member(Body, [Left, Right]),
    body_atom(Body, Outer, Polarity, Atom, Locals).
conjunct_atom(not(Body, _), Outer, Polarity, Atom, Locals) :-
    memberchk(Outer-Inner, [odd-even, counted-counted, _-odd]),
    body_atom(Body, Inner, Polarity, Atom, Locals).
conjunct_atom(aggregate(_, Body, _, _), _, Polarity, Atom, Locals) :-
    body_atom(Body, counted, Polarity, Atom, Locals).

%!  body_leaf(+Body, -Goal) is nondet.
%
%   Goal is each atom and test of Body.

body_leaf(Body, Goal) :-
    member(Conjunct, Body),
    (   member(Conjunct, [atom(_, Goal, _), test(Goal, _)])
    ;   Conjunct = aggregate(Spec-_, _, _, Result),
        Goal = (Spec = Result)
    ;   member(Conjunct, [or(Part, _), or(_, Part), not(Part, _), aggregate(_, Part, _, _)]),
        body_leaf(Part, Goal)
    ).

%!  free_variables(+Body, -Variables) is det.
%
%   Variables are those of Body that are not local to a negation or an aggregate in it.

free_variables(Body, Variables) :-
    maplist(free_part, Body, Parts),
    term_variables(Parts, Variables).

free_part(or(Left, Right), Part) =>
    maplist(free_variables, [Left, Right], Part).
free_part(not(Body, Locals), Part) =>
    free_variables(Body, Variables),
    exclude(occurs_in(Locals), Variables, Part).
free_part(aggregate(Element, Body, Locals, Result), Part) =>
    free_part(not([Element|Body], Locals), Globals),
    Part = Globals-Result.
free_part(Conjunct, Part) =>
    Part = Conjunct.
