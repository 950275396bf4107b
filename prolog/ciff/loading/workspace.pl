:- module(ciff_workspace,
          [ add_sources/5               % +Workspace, +Module:Sources, +Settings, -Declarations, -ForwardRules
          ]).

/** <module> Putting sources into a workspace

A handle remembers what is `pending`: the faults that ciff_compile/2 let pass, because an option or
another library may make sense of them. They are Name/Arity for a predicate without clauses, or
forward_rule(Statement). A handle is shared only if the call's externals settle all of them. Otherwise it
is copied, and so checked again like any other source.
*/

:- use_module('../native').
:- use_module(sources).
:- autoload(handles, [consistent_variant/3, open_faults/3]).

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

first_rule([], Statement, [Statement]).
first_rule([First], _, [First]).

share(Workspace, Settings, Handle) :-
    (   get_dict(strong_negation, Settings, consistent),
        native_depends_on_reading(Handle)
    ->  consistent_variant(Handle, Settings, Shared)
    ;   Shared = Handle
    ),
    native_include(Workspace, Shared, share).
