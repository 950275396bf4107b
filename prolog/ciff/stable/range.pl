:- module(ciff_stable_range,
          [ check_range/4               % +Head, +Body, +Table, +Statement
          ]).

/** <module> Range restriction

Each variable gets its values from a positive atom that is not abducible, from a domain, or from an equation
whose other variables do. So each guess of the search is about a ground atom.
*/

:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [same_length/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module('../messages/errors', [load_error/2]).
:- use_module(table).

%!  check_range(+Head, +Body, +Table, +Statement) is det.
%
%   @error ciff_load_error(stable(unrestricted(Variable)), Term)

check_range(Head, Body, Table, Statement) :-
    (   ground(Head-Body)
    ->  true
    ;   bound_by_body(Body, Table, [], Bound),
        must_be_bound(Head, Bound, Statement),
        check_body(Table, Statement, [], Body)
    ).

check_body(Table, Statement, Outer, Body) :-
    bound_by_body(Body, Table, Outer, Bound),
    maplist(check_conjunct(Table, Statement, Bound), Body).

check_conjunct(Table, Statement, Bound, or(Left, Right)) =>
    maplist(check_body(Table, Statement, Bound), [Left, Right]).
check_conjunct(Table, Statement, Bound, not(Body, Locals)) =>
    must_be_bound(Body, Bound-Locals, Statement),
    check_body(Table, Statement, Bound, Body).
check_conjunct(_, Statement, Bound, Conjunct) =>
    must_be_bound(Conjunct, Bound, Statement).

must_be_bound(Term, Bound, Statement) :-
    (   unbound(Term, Bound, [Variable|_])
    ->  load_error(stable(unrestricted(Variable)), Statement)
    ;   true
    ).

unbound(Term, Bound, Unbound) :-
    term_variables(Term, Variables),
    exclude(is_in(Bound), Variables, Unbound).

is_in(Variables, Variable) :-
    sub_var(Variable, Variables).

bound_by_body(Body, Table, Bound0, Bound) :-
    foldl(bound_by(Table), Body, Bound0, Bound1),
    (   same_length(Bound0, Bound1)
    ->  Bound = Bound0
    ;   bound_by_body(Body, Table, Bound1, Bound)
    ).

bound_by(Table, or(Left, Right), Bound0, Bound) =>
    bound_by_body(Left, Table, Bound0, First),
    bound_by_body(Right, Table, Bound0, Second),
    include(is_in(Second), First, Bound).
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
