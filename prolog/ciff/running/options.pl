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
%   The options of run_ciff/4. The types are those of option_checks.pl. One term loads faster than a fact for each.

option_declaration(Name, Type, Default) :-
    arg(_, rows(
        row(naf,               oneof([true, false]),                  false),
        row(factoring,         oneof([true, false]),                  true),
        row(ground_ics,        oneof([true, false]),                  true),
        row(label,             oneof([witness, all, none]),           witness),
        row(labeling_mode,     oneof([auto, ff, leftmost, min, max]), auto),
        row(labeling_interval, count,                                 0),
        row(minimal,           oneof([none, subset, cardinality]),    none),
        row(best,              objectives,                            none),
        row(anytime,           oneof([true, false]),                  false),
        row(search,            oneof([depth_first, fair]),            depth_first),
        row(external,          externals,                             []),
        row(strong_negation,   oneof([conservative, consistent]),     conservative),
        row(time_limit,        seconds,                               inf),
        row(step_limit,        limit,                                 inf),
        row(memory_limit,      limit,                                 stack_limit),
        row(debug,             oneof([0, 1, 2]),                      0),
        row(proof,             output,                                none),
        row(statistics,        output,                                none)
    ), row(Name, Type, Default)).
option_declaration(progress, seconds, Seconds) :-
    ( stream_property(user_error, tty(true)) -> Seconds = 5 ; Seconds = 0 ).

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
