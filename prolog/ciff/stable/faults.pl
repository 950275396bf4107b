:- module(ciff_stable_faults,
          [ origin_place/2,             % +Origin, -Place
            in_users_words/2            % +Table, :Goal
          ]).

/** <module> The errors of library(ciff/stable), free of helper predicates
*/

:- use_module(library(apply), [maplist/3]).
:- use_module('../messages/wording').
:- use_module(helpers).
:- use_module(table).

:- meta_predicate
    in_users_words(+, 0).

%!  origin_place(+Origin, -Place) is det.
%
%   The place of a translated statement holds the number of the user's, or 0 for `none`.

origin_place(Origin, '$stable':Line) :-
    (   Origin == none
    ->  Line = 0
    ;   Line = Origin
    ).

%!  in_users_words(+Table, :Goal) is nondet.
%
%   Calls Goal, which runs a translation. Its errors name the user's goals and statements.

in_users_words(Table, Goal) :-
    catch(Goal, error(Formal0, Context0), reworded(Table, Formal0, Context0)).

reworded(Table, Formal0, Context0) :-
    reword(Table, Formal0, Formal),
    reword(Table, Context0, Context),
    throw(error(Formal, Context)).

reword(Table, ciff_limit(Limit, Search0), Reworded) =>
    reword(Table, Search0, Search),
    Reworded = ciff_limit(Limit, Search).
reword(Table, ciff_search(Goal0, Where0), Reworded) =>
    users_goal(Goal0, Goal),
    users_statement(Where0, Table, Where),
    Reworded = ciff_search(Goal, Where).
reword(Table, ciff_undefined(undecided(Cause, Where0, _, Goal0)), Reworded) =>
    users_goal(Goal0, Goal),
    users_statement(Where0, Table, Where),
    Reworded = ciff_undefined(undecided(Cause, Where, none, Goal)).
reword(_, Other, Reworded) =>
    Reworded = Other.

users_statement(('$stable':Origin)-_, Table, Where) =>
    (   noted(Table, origin(Origin), statement(Term, Names, Place))
    ->  named(Term, Names, Named),
        Where = Place-Named
    ;   Where = none
    ).
users_statement(Place-Term, _, Where) =>
    users_goal(Term, Goal),
    Where = Place-Goal.
users_statement(Other, _, Where) =>
    Where = Other.

users_goal(Term, Goal) :-
    (   helper_origin(Term, Role, Atom)
    ->  users_goal(Atom, Plain),
        (   memberchk(Role, [guessed_false, refuted, unassumed])
        ->  Goal = not(Plain)
        ;   Goal = Plain
        )
    ;   compound(Term),
        compound_name_arguments(Term, Name, Parts),
        memberchk(Name, [not, (','), (;), implies, '[|]'])
    ->  maplist(users_goal, Parts, Goals),
        compound_name_arguments(Goal, Name, Goals)
    ;   Goal = Term
    ).
