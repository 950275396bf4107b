:- module(ciff_stable_faults,
          [ origin_place/2,             % +Origin, -Place
            refuse_rule/3,              % +Cause, +Origin, +Table
            check_prices/2,             % +Settings, +Table
            in_users_words/2            % +Table, :Goal
          ]).

/** <module> The errors of library(ciff/stable), free of helper predicates
*/

:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../messages/wording').
:- use_module(helpers).
:- use_module(table).
:- autoload('../messages/errors', [load_error/2]).
:- autoload('../running/objectives', [objective_list/2]).

:- meta_predicate
    in_users_words(+, 0).

:- multifile ciff_errors:cause//1.

ciff_errors:cause(stable(counted_in_loop(Key))) -->
    [ 'An aggregate counts ' ], term(Key), [ ' inside a loop through negation.', nl,
      'Make the choice without it, and state the aggregate in an integrity constraint' ].
ciff_errors:cause(stable(chosen_prices(Name))) -->
    [ 'The option best(~w(_)) needs a ~w/2 that depends on no choice and no abducible'-[Name, Name] ].

%!  refuse_rule(+Cause, +Origin, +Table)
%
%   @error ciff_load_error(stable(Cause), Term) for the statement with the number Origin.

refuse_rule(Cause, Origin, Table) :-
    ( noted(Table, origin(Origin), Statement) -> true ; Statement = statement([], [], query:0) ),
    load_error(stable(Cause), Statement).

%!  check_prices(+Settings, +Table) is det.

check_prices(Settings, Table) :-
    get_dict(best, Settings, Best),
    (   Best \== none,
        objective_list(Best, Objectives),
        member(Objective, Objectives),
        functor(Objective, Name, _),
        memberchk(Name, [cost, probability]),
        marked(Table, open(Name/2))
    ->  functor(Head, Name, 2),
        ( defining_origin(Table, Head, 1, Origin) -> true ; Origin = none ),
        refuse_rule(chosen_prices(Name), Origin, Table)
    ;   true
    ).

defining_origin(Table, Head, Number, Origin) :-
    noted(Table, origin(Number), statement(Term, _, _)),
    (   Term = (Head :- _)
    ->  Origin = Number
    ;   Next is Number + 1,
        defining_origin(Table, Head, Next, Origin)
    ).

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
    ;   subsumes_term((_ :- _), Term)
    ->  arg(1, Term, Head),
        users_goal(Head, Goal)
    ;   compound(Term),
        compound_name_arguments(Term, Name, Parts),
        memberchk(Name, [not, (','), (;), implies, '[|]'])
    ->  maplist(users_goal, Parts, Goals),
        compound_name_arguments(Goal, Name, Goals)
    ;   Goal = Term
    ).
