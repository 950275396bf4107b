:- module(ciff_stable_range,
          [ is_range_restricted/3       % +Head, +Body, +Table
          ]).

/** <module> Range restriction

Each variable gets its values from a positive atom that is not abducible, from a domain, from an aggregate, or from an
equation whose other variables do. If all rules and the query are so, the answers are given as ground ones.
*/

:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [same_length/2]).
:- use_module(rules, [free_variables/2, occurs_in/2]).
:- use_module(table).

%!  is_range_restricted(+Head, +Body, +Table) is semidet.

is_range_restricted(Head, Body, Table) :-
    (   ground(Head-Body)
    ->  true
    ;   bound_by_body(Body, Table, [], Bound),
        unbound(Head, Bound, []),
        restricted_body(Table, [], Body)
    ).

restricted_body(Table, Outer, Body) :-
    bound_by_body(Body, Table, Outer, Bound),
    maplist(restricted_conjunct(Table, Bound), Body).

restricted_conjunct(Table, Bound, or(Left, Right)) =>
    maplist(restricted_body(Table, Bound), [Left, Right]).
restricted_conjunct(Table, Bound, not(Body, Locals)) =>
    free_variables(Body, Variables),
    unbound(Variables, Bound-Locals, []),
    restricted_body(Table, Bound, Body).
restricted_conjunct(Table, Bound, aggregate(_, Body, Locals, _)) =>
    restricted_conjunct(Table, Bound, not(Body, Locals)).
restricted_conjunct(_, Bound, Conjunct) =>
    unbound(Conjunct, Bound, []).

unbound(Term, Bound, Unbound) :-
    term_variables(Term, Variables),
    exclude(occurs_in(Bound), Variables, Unbound).

bound_by_body(Body, Table, Bound0, Bound) :-
    foldl(bound_by(Table), Body, Bound0, Bound1),
    (   same_length(Bound0, Bound1)
    ->  Bound = Bound0
    ;   bound_by_body(Body, Table, Bound1, Bound)
    ).

bound_by(Table, or(Left, Right), Bound0, Bound) =>
    bound_by_body(Left, Table, Bound0, First),
    bound_by_body(Right, Table, Bound0, Second),
    include(occurs_in(Second), First, Bound).
bound_by(_, aggregate(_, _, _, Result), Bound0, Bound) =>
    term_variables(Bound0-Result, Bound).
bound_by(Table, Conjunct, Bound0, Bound) =>
    (   binds(Conjunct, Table, Bound0)
    ->  term_variables(Bound0-Conjunct, Bound)
    ;   Bound = Bound0
    ).

binds(atom(Key, _, _), Table, _) :-
    \+ marked(Table, abducible(Key)).
binds(test(_, equal(A, B)), _, Bound) :-
    ( unbound(A, Bound, []) ; unbound(B, Bound, []) ).
binds(test(Goal, compare(=:=, _, _)), _, Bound) :-
    unbound(Goal, Bound, [_]).
binds(test(_, domain(_, Domain)), _, Bound) :-
    unbound(Domain, Bound, []).
