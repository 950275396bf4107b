:- module(ciff_global_beliefs,
          [ belief_literal/1,           % @Term
            complement/2,               % ?Literal, ?Complement
            believed/2,                 % +Store, +Literal
            matching_belief/2,          % +Store, ?Literal
            believe/2,                  % +Store, +Literal
            withdrawn_at/3,             % +Store, +Literal, -Time
            belief_time/2               % +Store, -Time
          ]).

/** <module> The current belief set

Ground literals `+Atom` and `-Atom`, never both for one atom. Its time is the number of changes so far.

| Key                | Value                                   |
|--------------------|-----------------------------------------|
| belief(Literal)    | Literal, while it is believed.          |
| withdrawn(Literal) | When its complement last replaced it.   |
| change(Time)       | Literal, up to the time `log_until`.    |

Literals with variables are matched against a dynamic predicate for each sign and functor. That gives an index
on any argument, the oldest belief first, and a view that later changes leave alone.
*/

:- use_module(library(lists), [member/2]).
:- use_module(store).

%!  belief_literal(@Term) is semidet.

belief_literal(Term) :-
    nonvar(Term),
    complement(Term, _).

%!  complement(?Literal, ?Complement) is nondet.

complement(+Atom, -Atom).
complement(-Atom, +Atom).

%!  believed(+Store, +Literal) is semidet.
%
%   Literal is ground.

believed(Store, Literal) :-
    store_get(Store, belief(Literal), _).

%!  matching_belief(+Store, ?Literal) is nondet.
%
%   Literal unifies with one of the beliefs at the time of the call.

matching_belief(Store, Literal) :-
    (   ground(Literal)
    ->  believed(Store, Literal)
    ;   row(Store, Literal, Row)
    ->  current_predicate(_, Row),
        call(Row)
    ;   store_all(Store, belief(Literal), Literals),
        member(Literal, Literals)
    ).

row(Store, Literal, Module:Row) :-
    compound(Literal),
    compound_name_arguments(Literal, Sign, [Atom]),
    compound(Atom),
    compound_name_arguments(Atom, Name, Arguments),
    atom(Name),
    length(Arguments, Arity),
    between(1, 255, Arity),
    atomic_list_concat([belief, Sign, Name], ' ', Table),
    compound_name_arguments(Row, Table, Arguments),
    store_module(Store, Module).

%!  believe(+Store, +Literal) is det.
%
%   Adds a ground literal that is not believed, in place of its complement.

believe(Store, Literal) :-
    store_next(Store, time, Time),
    complement(Literal, Complement),
    (   store_take(Store, belief(Complement), _)
    ->  store_put(Store, withdrawn(Complement), Time),
        forall(row(Store, Complement, Old), retractall(Old))
    ;   store_next(Store, atoms, _)
    ),
    (   store_get(Store, log_until, Last),
        Time =< Last
    ->  store_put(Store, change(Time), Literal)
    ;   true
    ),
    store_put(Store, belief(Literal), Literal),
    forall(row(Store, Literal, New), assertz(New)).

%!  withdrawn_at(+Store, +Literal, -Time) is det.
%
%   Time is 0 for a literal that was never withdrawn.

withdrawn_at(Store, Literal, Time) :-
    (   store_get(Store, withdrawn(Literal), Found)
    ->  Time = Found
    ;   Time = 0
    ).

%!  belief_time(+Store, -Time) is det.

belief_time(Store, Time) :-
    store_count(Store, time, Time).
