:- module(ciff_native,
          [ native_open/2,              % +Settings, -Workspace
            native_close/1,             % +Workspace
            native_add/5,               % +Workspace, +Term, +Names, +File, +Line
            native_skim/3,              % +Workspace, +Stream, +File
            native_include/3,           % +Workspace, +Handle, +How
            native_link/3,              % +Workspace, -Undefined, -Bytes
            native_handle/2,            % +Workspace, -Handle
            native_suspects/2,          % +Workspace, -Suspects
            native_complete/3,          % +Workspace, -New, -All
            native_is_whole/1,          % +Workspace
            native_own/3,               % +Workspace, +Predicates, -Own
            native_predicates/2,        % +Workspace, -Predicates
            native_names/3,             % +Workspace, +Where, -Names
            native_unshare/1,           % +Workspace
            native_retire/3,            % +Workspace, +PredicateNumbers, -StatementNumbers
            native_restate/4,           % +Workspace, +Number, +Term, +Plain
            native_supply/6,            % +Workspace, +Caller, +Name, +Arity, +Modes, +Clauses
            native_query/2,             % +Workspace, +Goals
            native_start/2,             % +Workspace, +Settings
            native_next/3,              % +Workspace, +Before, -Result
            native_allow_steps/2,       % +Workspace, +Steps
            native_counters/2,          % +Workspace, -Pairs
            native_started/2,           % +Workspace, -Numbers
            native_statement/3,         % +Workspace, +Number, -Statement
            native_statements/3,        % +Workspace, +Which, -Statements
            native_fact_predicates/2,   % +Workspace, -Predicates
            native_constraints/2,       % +Workspace, -Numbers
            native_undefined/5,         % +Workspace, +Filter, +Most, -Count, -Calls
            native_near_names/3,        % +Workspace, +Numbers, -Near
            native_depends_on_reading/1,% +Handle
            native_recall/3,            % +Handle, +Key, -Value
            native_remember/3,          % +Handle, +Key, +Value
            native_decode/2,            % +Bytes, -Result
            native_open_text/3,         % +Text, +Line, -Stream
            native_with_utf8_names/1    % :Goal
          ]).

/** <module> The foreign predicates

A _workspace_ is the C memory of one call: the program that is being built, or the handle that it shares,
and then the run. Each predicate is described where it is defined, in c_src/swi. The C side calls back
through raise_fault/1, inform/1 and on_external/4.
*/

:- autoload('messages/errors', [raise_fault/1]).
:- autoload('forms/primitives', [primitive_solutions/2]).
:- autoload('running/externals', [external_solutions/4]).
:- autoload('messages/search', [inform/1]).

% qsave_program/2 saves only a library that was loaded as foreign(Name). This folder comes first, since another
% version of the pack may be installed.
:- prolog_load_context(directory, Here),
   current_prolog_flag(arch, Architecture),
   atomic_list_concat([Here, '/../../lib/', Architecture], Directory),
   asserta(user:file_search_path(foreign, Directory)),
   (   atom_concat(Directory, '/ciff.so', Engine),
       exists_file(Engine)
   ->  true
   ;   print_message(error, format('The engine of ciff is not built: run `make` in its directory.', []))
   ).
:- use_foreign_library(foreign(ciff), install_ciff).

:- public on_external/4.

on_external(Module, Goal, SecondsLeft, Solutions) :-
    (   Module == 0
    ->  primitive_solutions(Goal, Solutions)
    ;   external_solutions(Module, Goal, SecondsLeft, Solutions)
    ).
