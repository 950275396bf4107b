:- module(ciff_completion,
          [ finish_program/5,           % +Workspace, +Declarations, +Goals, +Settings, -Pending
            finish_for_query/4,         % +Workspace, +Declarations, +Goals, +Settings
            finish_and_start/2          % +Workspace, +Settings
          ]).

/** <module> What is left to do for a program or a query that the engine cannot take as it stands
*/

:- use_module('../native').
:- autoload('../forms/supply', [names_more/3, supply/4]).
:- autoload(denials, [check_denials/2]).
:- autoload(missing_predicates, [check_run/3, lacks_predicates/2]).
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
    (   Suspects \== [],
        get_dict(warn, Settings, true),
        \+ memberchk(translated, Declarations)
    ->  warn_of_mistakes(Workspace, Declarations, Suspects)
    ;   true
    ),
    complete(Workspace, Goals, Settings, _, Pending).

complete(Workspace, Goals, Settings, Undefined, Pending) :-
    native_complete(Workspace, Before),
    (   Before > 0,
        lacks_predicates(Workspace, Settings)
    ->  supply(Workspace, Goals, Settings, Pending),
        native_complete(Workspace, Undefined)
    ;   Undefined = Before,
        Pending = []
    ).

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
