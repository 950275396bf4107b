:- module(ciff_stable_rules,
          [ parse_statement/3,          % +Statement, +Origin, -Item
            parse_query/2,              % +Goals, -Body
            body_atom/4,                % +Body, -Polarity, -Atom, -Locals
            free_variables/2,           % +Body, -Variables
            occurs_in/2                 % +Term, +Variable
          ]).

/** <module> Statements as rules

A rule is rule(Head, Body, Origin). Head is `false` for an integrity constraint, and Origin is the number of the
user's statement. Body is a list of these:

| Conjunct                 | Meaning                                                                    |
|--------------------------|----------------------------------------------------------------------------|
| atom(Key, Atom, Locals)  | Locals are those of its variables that are local to a negation around it.  |
| test(Goal, Form)         | An equation, a comparison, a domain or `false`; Form is from goal_form/2.  |
| or(Body, Body)           |                                                                            |
| not(Body, Locals)        | Locals occur nowhere else. Some may be local to a negation inside it.      |
*/

:- use_module(library(apply), [exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_var/2]).
:- use_module('../loading/inspection').
:- use_module(helpers).

%!  parse_statement(+Statement, +Origin, -Item) is det.
%
%   Item is a rule, dynamic(Keys) or abducibles(Keys, Rules). An atom of which only the instances are declared has a
%   rule, by which it follows from an abducible helper. The engine has accepted Statement.

parse_statement(Statement, Origin, Item) :-
    Statement = statement(Term, _, _),
    (   Term = abducible(Given)
    ->  findall(Key-Rule, declared(Given, Statement, Origin, Key, Rule), Pairs),
        pairs_keys_values(Pairs, Keys, Lists),
        append(Lists, Rules),
        Item = abducibles(Keys, Rules)
    ;   Term = (:- dynamic(Given))
    ->  declared_predicates(Given, Statement, Keys),
        Item = dynamic(Keys)
    ;   rule_parts(Term, Head, Goal),
        phrase(body(Goal, scope(Term, [])), Body),
        Item = rule(Head, Body, Origin)
    ).

declared(Given, Statement, Origin, Key, Rules) :-
    (   ( Given = [First|Rest] ; Given = (First, Rest) )
    ->  member(Part, [First, Rest]),
        declared(Part, Statement, Origin, Key, Rules)
    ;   declared_predicates(Given, Statement, [Declared]),
        plain_atom(Given, Atom),
        general_atom(Declared, General),
        (   subsumes_term(General, Atom),
            General \=@= Atom
        ->  helper(assumed, Atom, Assumed),
            predicate_key(Assumed, Key),
            Rules = [rule(Atom, [atom(Key, Assumed, [])], Origin)]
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

%!  parse_query(+Goals, -Body) is det.
%
%   No variable of a query is local.

parse_query(Goals, Body) :-
    list_conjunction(Goals, Goal),
    phrase(body(Goal, scope(Goals-Goals, [])), Body).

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
form(not(Goal), _, scope(Term, Outer)) -->
    !,
    { term_variables(Goal, Variables),
      include(is_local(Goal, Term), Variables, Locals),
      append(Locals, Outer, All),
      phrase(body(Goal, scope(Term, All)), Body)
    },
    [not(Body, Locals)].
form(atom(Given), _, scope(_, All)) -->
    !,
    { plain_atom(Given, Atom),
      predicate_key(Atom, Key),
      include(occurs_in(Atom), All, Locals)
    },
    [atom(Key, Atom, Locals)].
form(Form, Goal, _) -->
    [test(Goal, Form)].

is_local(Goal, Term, Variable) :-
    occurrences_of_var(Variable, Goal, Count),
    occurrences_of_var(Variable, Term, Count).

%!  occurs_in(+Term, +Variable) is semidet.

occurs_in(Term, Variable) :-
    sub_var(Variable, Term).

%!  body_atom(+Body, -Polarity, -Atom, -Locals) is nondet.
%
%   Atom is Key-Term for each atom in Body. Polarity is `positive` outside all negations, and else `odd` or
%   `even` for their number.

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
    (   Outer == odd
    ->  Inner = even
    ;   Inner = odd
    ),
    body_atom(Body, Inner, Polarity, Atom, Locals).

%!  free_variables(+Body, -Variables) is det.
%
%   Variables are those of Body that are not local to a negation in it.

free_variables(Body, Variables) :-
    maplist(free_part, Body, Parts),
    term_variables(Parts, Variables).

free_part(or(Left, Right), Part) =>
    maplist(free_variables, [Left, Right], Part).
free_part(not(Body, Locals), Part) =>
    free_variables(Body, Variables),
    exclude(occurs_in(Locals), Variables, Part).
free_part(Conjunct, Part) =>
    Part = Conjunct.
