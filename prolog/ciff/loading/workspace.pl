:- module(ciff_workspace,
          [ add_sources/5,              % +Workspace, +Module:Sources, +Settings, -Declarations, -ForwardRules
            is_finished/2,              % +Workspace, +Declarations
            start_query/4               % +Workspace, +Declarations, +Goals, +Settings
          ]).

/** <module> Putting sources into a workspace
*/

:- use_module('../native').
:- reexport(sources).
:- autoload(completion, [finish_and_start/2, finish_for_query/4]).
:- autoload(handles, [include_handle/4]).

%!  add_sources(+Workspace, +Sources, +Settings, -Declarations, -ForwardRules) is det.
%
%   ForwardRules holds a statement that only library(ciff/global) can run, if there is one.

add_sources(Workspace, Sources, Settings, Declarations, ForwardRules) :-
    fold_sources(Sources, add(Workspace, Settings), []-[], Declarations-ForwardRules).

add(Workspace, _, statement(Term, Names, File:Line), Rules0, Rules) =>
    native_add(Workspace, Term, Names, File, Line),
    Rules = Rules0.
add(Workspace, _, stream(In, File), Rules0, Rules) =>
    native_skim(Workspace, In, File),
    Rules = Rules0.
add(Workspace, Settings, forward_rule(Statement), Rules0, Rules) =>
    add(Workspace, Settings, Statement, Rules0, _),
    first_rule(Rules0, [Statement], Rules).
add(Workspace, Settings, handle(Handle), Rules0, Rules) =>
    include_handle(Workspace, Settings, Handle, Found),
    first_rule(Rules0, Found, Rules).
add(Workspace, _, facts(Handle), Rules0, Rules) =>
    native_include(Workspace, Handle, facts),
    Rules = Rules0.
add(Workspace, _, modes(Name/Arity, Modes), Rules0, Rules) =>
    native_supply(Workspace, 0, Name, Arity, Modes, []),
    Rules = Rules0.

first_rule([], Found, Found).
first_rule([First], _, [First]).

%!  is_finished(+Workspace, +Declarations) is semidet.
%
%   finish_program/5 would have nothing to do.

is_finished(Workspace, Declarations) :-
    \+ memberchk(directive(_, _), Declarations),
    native_is_whole(Workspace).

%!  start_query(+Workspace, +Declarations, +Goals, +Settings) is det.
%
%   After add_sources/5, makes the run.

start_query(Workspace, Declarations, Goals, Settings) :-
    (   \+ memberchk(supplied(all_but(_), _), Declarations),
        is_finished(Workspace, Declarations)
    ->  true
    ;   finish_for_query(Workspace, Declarations, Goals, Settings)
    ),
    native_query(Workspace, Goals),
    ( native_is_whole(Workspace) -> native_start(Workspace, Settings) ; finish_and_start(Workspace, Settings) ).
