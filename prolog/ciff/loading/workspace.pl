:- module(ciff_workspace,
          [ add_sources/5,              % +Workspace, +Module:Sources, +Settings, -Declarations, -ForwardRules
            finish_program/5,           % +Workspace, +Declarations, +Goals, +Settings, -Pending
            start_query/4               % +Workspace, +Declarations, +Goals, +Settings
          ]).

/** <module> Putting sources into a workspace

A handle remembers what is `pending`: the faults that ciff_compile/2 let pass, because an option or
another library may make sense of them. They are Name/Arity for a predicate without clauses, or
forward_rule(Statement). A handle is shared only if the call's externals settle all of them. Otherwise it
is copied, and so checked again like any other source. So it is if an external takes the place of something that
the handle has been supplied with: see supply/4.
*/

:- use_module('../native').
:- use_module(sources).
:- autoload(handles, [consistent_variant/3, open_faults/3]).
:- autoload('../forms/supply', [names_more/3, supply/4]).
:- autoload(denials, [check_denials/2]).
:- autoload(missing_predicates, [check_run/3, lacks_predicates/2]).
:- autoload(mistakes, [warn_of_mistakes/3]).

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
    first_rule(Rules0, Statement, Rules).
add(Workspace, Settings, handle(Handle), Rules0, Rules) =>
    native_recall(Handle, pending, Pending),
    (   Pending \== [],
        open_faults(Pending, Settings, [Fault|_])
    ->  native_include(Workspace, Handle, copy),
        (   Fault = forward_rule(Statement)
        ->  first_rule(Rules0, Statement, Rules)
        ;   Rules = Rules0
        )
    ;   share(Workspace, Settings, Handle),
        Rules = Rules0
    ).
add(Workspace, _, facts(Handle), Rules0, Rules) =>
    native_include(Workspace, Handle, facts),
    Rules = Rules0.
add(Workspace, _, modes(Name/Arity, Modes), Rules0, Rules) =>
    native_supply(Workspace, 0, Name, Arity, Modes, []),
    Rules = Rules0.

first_rule([], Statement, [Statement]).
first_rule([First], _, [First]).

share(Workspace, Settings, Handle) :-
    (   get_dict(strong_negation, Settings, consistent),
        native_depends_on_reading(Handle)
    ->  consistent_variant(Handle, Settings, Shared)
    ;   Shared = Handle
    ),
    native_include(Workspace, Shared, share).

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

%!  start_query(+Workspace, +Declarations, +Goals, +Settings) is det.
%
%   After add_sources/5, makes the run.

start_query(Workspace, Declarations, Goals, Settings) :-
    (   memberchk(supplied(all_but(Unreached), _), Declarations),
        names_more(Workspace, Goals, Unreached)
    ->  native_unshare(Workspace)
    ;   true
    ),
    finish_program(Workspace, Declarations, Goals, Settings, _),
    native_query(Workspace, Goals),
    complete(Workspace, [], Settings, Undefined, _),
    native_start(Workspace, Settings),
    (   Undefined == 0
    ->  true
    ;   check_run(Workspace, Settings, Undefined)
    ).
