:- module(ciff_options,
          [ settings/2,                 % +Module:Options, -Settings
            settings/3,                 % +Module:Options, +Extra, -Settings
            default_settings/1,         % -Settings
            set_default_settings/1,     % +Settings
            option_declaration/3        % ?Name, ?Type, ?Default
          ]).

/** <module> The table of options, and the settings of a call

_Settings_ is a dict with one key for each option. An output option holds `none` or wanted(Term). There
are more keys, which the pack's own libraries may change with put_dict/4:

  - warn: `false` to give no warning on predicates without clauses;
  - undefined: `error` to raise one in place of the answer `undefined` and its warning, or wanted(Why) to learn
    its cause;
  - observer: wanted(seen(Workspace, Goals, Steps)) to learn where each answer comes from. There are Steps
    unless `proof` is `none`;
  - stack_limit: Prolog's flag. A program may take this much memory, or `memory_limit` if that is more;
  - ignored: the ordered numbers of integrity constraints to leave out;
  - objectives: the option `best` for the engine, which does not read that itself. See with_objectives/3;
  - externals: the option `external`, as a list of external(Module, Name, Inputs).
*/

:- autoload(option_checks, [apply_options/5]).

:- thread_local defaults/1.

%!  option_declaration(?Name, ?Type, ?Default) is nondet.
%
%   The options of run_ciff/4. The types are those of option_checks.pl.

option_declaration(naf,               oneof([true, false]),                  false).
option_declaration(factoring,         oneof([true, false]),                  true).
option_declaration(ground_ics,        oneof([true, false]),                  true).
option_declaration(label,             oneof([witness, all, none]),           witness).
option_declaration(labeling_mode,     oneof([auto, ff, leftmost, min, max]), auto).
option_declaration(labeling_interval, count,                                 0).
option_declaration(minimal,           oneof([none, subset, cardinality]),    none).
option_declaration(best,              objectives,                            none).
option_declaration(anytime,           oneof([true, false]),                  false).
option_declaration(search,            oneof([depth_first, fair]),            depth_first).
option_declaration(external,          externals,                             []).
option_declaration(strong_negation,   oneof([conservative, consistent]),     conservative).
option_declaration(time_limit,        seconds,                               inf).
option_declaration(step_limit,        limit,                                 inf).
option_declaration(memory_limit,      limit,                                 stack_limit).
option_declaration(debug,             oneof([0, 1, 2]),                      0).
option_declaration(progress,          seconds,                               Seconds) :-
    (   stream_property(user_error, tty(true))
    ->  Seconds = 5
    ;   Seconds = 0
    ).
option_declaration(proof,             output,                                none).
option_declaration(statistics,        output,                                none).

%!  settings(+Options, -Settings:dict) is det.
%!  settings(+Options, +Extra:list, -Settings:dict) is det.
%
%   Settings are this thread's flags, overridden by Options, which may be qualified by the caller's
%   module. Extra declares a library's own options, each as option(Name, Type, Default). Type is
%   oneof(Values), `goal` (which gets qualified), `file` (which becomes file(Name)), `answers`, `list` or `any`.

settings(Options, Settings) :-
    settings(Options, [], Settings).

settings(Qualified, Extra, Settings) :-
    strip_module(Qualified, Module, Options),
    default_settings(Defaults),
    (   Options == [],
        Extra == []
    ->  Given = Defaults
    ;   apply_options(Options, Module, Extra, Defaults, Given)
    ),
    current_prolog_flag(stack_limit, Bytes),
    (   get_dict(memory_limit, Given, stack_limit)
    ->  put_dict(limits{memory_limit: Bytes, stack_limit: Bytes}, Given, Settings)
    ;   put_dict(stack_limit, Given, Bytes, Settings)
    ).

%!  default_settings(-Settings:dict) is det.
%!  set_default_settings(+Settings:dict) is det.
%
%   This thread's flags. Until it is set, `memory_limit` holds the atom `stack_limit`.

default_settings(Settings) :-
    (   defaults(Settings)
    ->  true
    ;   findall(Name-Default, option_declaration(Name, _, Default), Pairs),
        dict_pairs(Settings, settings, [warn-true, undefined-answer, ignored-[], externals-[]|Pairs]),
        assertz(defaults(Settings))
    ).

set_default_settings(Settings) :-
    retractall(defaults(_)),
    assertz(defaults(Settings)).
