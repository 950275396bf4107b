:- module(ciff_completion,
          [ finish_program/5,           % +Workspace, +Declarations, +Goals, +Settings, -Pending
            finish_for_query/4,         % +Workspace, +Declarations, +Goals, +Settings
            finish_and_start/2          % +Workspace, +Settings
          ]).

/** <module> What is left to do for a program or a query that the engine cannot take as it stands
*/

:- use_module('../native').
:- autoload('../forms/names', [external_predicates/2, form/1, in_library/1]).
:- autoload('../forms/supply', [names_more/3, supply/4]).
:- autoload(denials, [check_denials/2]).
:- autoload(missing_predicates, [check_run/3]).
:- autoload(mistakes, [warn_of_mistakes/3]).

%!  finish_program(+Workspace, +Declarations, +Goals, +Settings, -Pending) is det.
%
%   Does what has to wait until all sources are there, and the program's own predicates are known. Goals are
%   those of the query, if there is one.

finish_program(Workspace, Declarations, Goals, Settings, Pending) :-
    (   memberchk(directive(_, _), Declarations)
    ->  check_denials(Workspace, Declarations)
    ;   true
    ),
    native_suspects(Workspace, Suspects),
    (   ( Suspects \== [] ; memberchk(directive([], _), Declarations) ),
        get_dict(warn, Settings, true),
        \+ memberchk(translated, Declarations)
    ->  warn_of_mistakes(Workspace, Declarations, Suspects)
    ;   true
    ),
    complete(Workspace, Goals, Settings, _, Pending).

complete(Workspace, Goals, Settings, Undefined, Pending) :-
    native_complete(Workspace, New, All),
    (   New > 0,
        calls_a_name(Workspace, Settings)
    ->  supply(Workspace, Goals, Settings, Pending),
        native_complete(Workspace, _, Undefined)
    ;   Undefined = All,
        Pending = []
    ).

calls_a_name(Workspace, Settings) :-
    external_predicates(Settings, Externals),
    findall(Predicate, ( ( form(Predicate) ; in_library(Predicate) ), \+ memberchk(Predicate, Externals) ), Names),
    native_undefined(Workspace, only(Names), 0, Count, _),
    Count > 0.

%!  finish_for_query(+Workspace, +Declarations, +Goals, +Settings) is det.
%
%   The same before a query, which a handle may not have been compiled for.

finish_for_query(Workspace, Declarations, Goals, Settings) :-
    (   memberchk(supplied(all_but(Unreached), _), Declarations),
        names_more(Workspace, Goals, Unreached)
    ->  native_unshare(Workspace)
    ;   true
    ),
    finish_program(Workspace, Declarations, Goals, Settings, _).

%!  finish_and_start(+Workspace, +Settings) is det.
%
%   Makes the run of the workspace's query.

finish_and_start(Workspace, Settings) :-
    complete(Workspace, [], Settings, Undefined, _),
    native_start(Workspace, Settings),
    (   Undefined == 0
    ->  true
    ;   check_run(Workspace, Settings, Undefined)
    ).
