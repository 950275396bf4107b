:- module(ciff_global_scopes,
          [ open_scope/4,               % +Store, -Key, +Outer, -Scope
            save_scope/3,               % +Store, +Scope, -Number
            saved_scope/2,              % +Number, -Scope
            scope_is_cut/2,             % +Store, +Scope
            join_scope/3,               % +Store, +Number, +Process
            leave_scope/3,              % +Store, +Number, +Process
            cut_scope/6                 % +Store, +Key, +Later, +Scope0, -Scope, -Losers
          ]).

/** <module> The reach of a cut

The call of a predicate that has a cut opens a scope, with a key that its cuts carry. Every process that
descends from the call is inside the scope, also after the call has ended. The first to reach a cut ends all the
others: the alternatives on Prolog's stack, and the suspended processes.

A scope is scope(Key, Choice, Number, Outer), where Choice is Prolog's choice point before the call. It gets a
Number, and a place in the store, only when control leaves for another process. A resumed process starts in
saved(Number, Choice). Number 0 is the scope of the query.

| Key                     | Value                                |
|-------------------------|--------------------------------------|
| scope(Number)           | Key-Outer, until the scope is cut.   |
| inner(Outer, Number)    | Number.                              |
| inside(Number, Process) | Process, a suspended one.            |
*/

:- use_module(library(lists), [append/3]).
:- use_module(store).

%!  open_scope(+Store, -Key, +Outer, -Scope) is det.

open_scope(Store, Key, Outer, scope(Key, Choice, unsaved, Outer)) :-
    prolog_current_choice(Choice),
    store_next(Store, keys, Key).

%!  save_scope(+Store, +Scope, -Number) is det.

save_scope(Store, Scope, Number) :-
    scope_number(Scope, Known),
    (   Known == unsaved
    ->  Scope = scope(Key, _, _, Outer),
        save_scope(Store, Outer, OuterNumber),
        store_next(Store, scopes, Number),
        nb_setarg(3, Scope, Number),
        store_put(Store, scope(Number), Key-OuterNumber),
        store_put(Store, inner(OuterNumber, Number), Number)
    ;   Number = Known
    ).

scope_number(scope(_, _, Number, _), Number).
scope_number(saved(Number, _), Number).

%!  saved_scope(+Number, -Scope) is det.
%
%   Scope is for a process that starts now.

saved_scope(Number, saved(Number, Choice)) :-
    prolog_current_choice(Choice).

%!  scope_is_cut(+Store, +Scope) is semidet.
%
%   A resumed process has cut Scope, or a scope around it.

scope_is_cut(Store, Scope) :-
    scope_number(Scope, Number),
    integer(Number),
    Number > 0,
    \+ store_get(Store, scope(Number), _).

%!  join_scope(+Store, +Number, +Process) is det.
%!  leave_scope(+Store, +Number, +Process) is det.

join_scope(_, 0, _) :-
    !.
join_scope(Store, Number, Process) :-
    store_put(Store, inside(Number, Process), Process).

leave_scope(Store, Number, Process) :-
    store_drop(Store, inside(Number, Process)).

%!  cut_scope(+Store, +Key, +Later, +Scope0, -Scope, -Losers) is det.
%
%   Removes the choice points since the call with Key. Losers are the suspended processes that must end.
%   Later is `true` if another cut of the same clause may follow, which needs the scope anew.

cut_scope(Store, Key, Later, Scope0, Scope, Losers) :-
    enclosing_scope(Scope0, Store, Key, scope(_, Choice, Number, Outer)),
    prolog_cut_to(Choice),
    (   Number == unsaved
    ->  Losers = []
    ;   scope_number(Outer, OuterNumber),
        store_drop(Store, inner(OuterNumber, Number)),
        remove_scopes([Number], Store, Losers)
    ),
    (   Later == true
    ->  Scope = scope(Key, Choice, unsaved, Outer)
    ;   Scope = Outer
    ).

enclosing_scope(scope(Own, Choice, Number, Outer), Store, Key, Found) :-
    (   Own == Key
    ->  Found = scope(Own, Choice, Number, Outer)
    ;   enclosing_scope(Outer, Store, Key, Found)
    ).
enclosing_scope(saved(Number, Choice), Store, Key, Found) :-
    store_get(Store, scope(Number), Own-Outer),
    enclosing_scope(scope(Own, Choice, Number, saved(Outer, Choice)), Store, Key, Found).

remove_scopes([], _, []).
remove_scopes([Number|Numbers], Store, Losers) :-
    store_drop(Store, scope(Number)),
    store_take_all(Store, inside(Number, _), Inside),
    append(Inside, MoreLosers, Losers),
    store_take_all(Store, inner(Number, _), Inner),
    append(Inner, Numbers, Rest),
    remove_scopes(Rest, Store, MoreLosers).
