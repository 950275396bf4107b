:- module(ciff_handles,
          [ compile_sources/3,          % +Module:Sources, +Settings, -Handle
            fold_handle/4,              % +Handle, :Sink, +State0, -State
            handle_memo/4,              % +Handle, +Key, :Goal, -Value
            include_handle/4            % +Workspace, +Settings, +Handle, -ForwardRules
          ]).

/** <module> Handles: compiled programs that outlive a call

A handle remembers what is `pending`: the faults that ciff_compile/2 let pass, because an option or
another library may make sense of them. They are Name/Arity for a predicate without clauses, or
forward_rule(Statement). A handle is shared only if the call's externals settle all of them. Otherwise it
is copied, and so checked again like any other source. So it is if an external takes the place of something that
the handle has been supplied with: see supply/4.
*/

:- use_module('../basics').
:- use_module('../native').
:- use_module(workspace).
:- autoload('../forms/supply', [is_displaced/2]).
:- autoload('../thresholds', [threshold/2]).
:- autoload(completion, [finish_program/5]).
:- autoload(missing_predicates, [check_handle/4]).

:- meta_predicate
    fold_handle(+, 3, +, -),
    handle_memo(+, +, 1, -).

%!  compile_sources(+Sources, +Settings, -Handle) is det.
%
%   As ciff_compile/2, under the limits of Settings. Its keys `warn` and `externals` count too.

compile_sources(Qualified, _, Handle) :-
    strip_module(Qualified, _, Sources),
    ( Given = Sources ; subsumes_term([_], Sources), Sources = [Given] ),
    is_handle(Given),
    !,
    Handle = Given.
compile_sources(Sources, Settings0, Handle) :-
    put_dict(strong_negation, Settings0, conservative, Settings),
    setup_call_cleanup(native_open(Settings, Workspace),
                       compile(Workspace, Sources, Settings, Compiled),
                       native_close(Workspace)),
    Handle = Compiled.

compile(Workspace, Sources, Settings, Handle) :-
    add_sources(Workspace, Sources, Settings, Declared, ForwardRules),
    (   is_finished(Workspace, Declared)
    ->  Supplied = []
    ;   finish_program(Workspace, Declared, [], Settings, Supplied)
    ),
    native_link(Workspace, Undefined, Bytes),
    (   Undefined == 0,
        ForwardRules == []
    ->  Faults = []
    ;   check_handle(Workspace, Settings, ForwardRules, Faults)
    ),
    prepend(Faults, Supplied, Pending),
    unchecked(Declared, Checked),
    prepend(Supplied, Checked, Declarations),
    native_handle(Workspace, Handle),
    native_remember(Handle, declarations, Declarations),
    native_remember(Handle, pending, Pending),
    account(Bytes).

unchecked([], []).
unchecked([Declaration|Declared], Declarations) :-
    ( memberchk(Declaration, [directive(_, _), supplied(_, _)]) -> Declarations = Rest ; Declarations = [Declaration|Rest] ),
    unchecked(Declared, Rest).

%   Prolog collects atoms by their number, and does not know how much memory a handle holds.
account(Bytes) :-
    flag(ciff_compiled_bytes, Before, Before + Bytes),
    (   Before > 0,
        threshold(handle_bytes, Most),
        Before > Most
    ->  flag(ciff_compiled_bytes, _, Bytes),
        garbage_collect_atoms
    ;   true
    ).

%!  fold_handle(+Handle, :Sink, +State0, -State) is det.
%
%   As fold_sources/4.

fold_handle(Handle, Sink, Declarations0-Value0, Declarations-Value) :-
    native_recall(Handle, declarations, Declared),
    prepend(Declared, Declarations0, Declarations),
    call(Sink, handle(Handle), Value0, Value).

%!  handle_memo(+Handle, +Key:atom, :Goal, -Value) is det.
%
%   Value comes from call(Goal, Value) the first time, and is then kept for as long as Handle lives. It
%   may hold other handles, but not Handle itself.

handle_memo(Handle, Key, Goal, Value) :-
    (   native_recall(Handle, Key, Known)
    ->  true
    ;   call(Goal, Computed),
        native_remember(Handle, Key, Computed),
        native_recall(Handle, Key, Known)
    ),
    Value = Known.

%!  include_handle(+Workspace, +Settings, +Handle, -ForwardRules) is det.
%
%   Shares the handle if it can. ForwardRules are as for add_sources/5.

include_handle(Workspace, Settings, Handle, ForwardRules) :-
    native_recall(Handle, pending, Pending),
    (   open_faults(Pending, Settings, [Fault|_])
    ->  native_include(Workspace, Handle, copy),
        ( Fault = forward_rule(Statement) -> ForwardRules = [Statement] ; ForwardRules = [] )
    ;   (   get_dict(strong_negation, Settings, consistent),
            native_depends_on_reading(Handle)
        ->  handle_memo(Handle, consistent, recompile(Handle, Settings), Shared)
        ;   Shared = Handle
        ),
        native_include(Workspace, Shared, share),
        ForwardRules = []
    ).

recompile(Handle, Settings, Variant) :-
    setup_call_cleanup(native_open(Settings, Workspace),
                       ( native_include(Workspace, Handle, copy),
                         finish_program(Workspace, [], [], Settings, _),
                         native_link(Workspace, _, _),
                         native_handle(Workspace, Variant)
                       ),
                       native_close(Workspace)).

%   Open is Pending without the predicates that are external under Settings, and without what they leave in place.
open_faults([], _, []).
open_faults([Fault|Faults], Settings, Open) :-
    (   Fault = Name/Arity,
        get_dict(externals, Settings, Externals),
        length(Inputs, Arity),
        memberchk(external(_, Name, Inputs), Externals)
    ->  Open = Rest
    ;   Fault = supplied(_, _),
        \+ is_displaced(Fault, Settings)
    ->  Open = Rest
    ;   Open = [Fault|Rest]
    ),
    open_faults(Faults, Settings, Rest).
