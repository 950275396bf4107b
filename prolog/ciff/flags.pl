:- module(ciff_flags,
          [ set_flag_value/2,           % +Name, +Module:Value
            flag_value/2                % ?Name, ?Value
          ]).

/** <module> Flags: each thread's defaults for the input options
*/

:- use_module(library(error), [must_be/2]).
:- use_module(options).
:- use_module(option_values).

%!  set_flag_value(+Name, +Value) is det.

set_flag_value(Name, Qualified) :-
    strip_module(Qualified, Module, Value),
    must_be(nonvar, Name),
    must_be_flag(Name),
    default_settings(Settings0),
    apply_options([Name=Value], Module, [], Settings0, Settings),
    set_default_settings(Settings).

%!  flag_value(?Name, ?Value) is nondet.

flag_value(Name, Value) :-
    (   var(Name)
    ->  flag_name(Name)
    ;   must_be_flag(Name)
    ),
    settings([], Settings),
    get_dict(Name, Settings, Value).

flag_name(Name) :-
    option_declaration(Name, Type, _),
    Type \== output.

must_be_flag(Name) :-
    (   flag_name(Name)
    ->  true
    ;   findall(Flag, flag_name(Flag), Flags),
        atomic_list_concat(Flags, ', ', Valid),
        atom_concat('the flags are ', Valid, Comment),
        throw(error(domain_error(ciff_flag, Name), context(_, Comment)))
    ).
