:- module(ciff_option_checks,
          [ apply_options/5,            % +Options, +Module, +Extra, +Settings0, -Settings
            set_flag_value/2,           % +Name, +Module:Value
            flag_value/2                % ?Name, ?Value
          ]).

/** <module> Checking the options and flags that a caller gives

Many calls load this module, so it needs no library until something is wrong.
*/

:- use_module(options).
:- autoload(library(error), [must_be/2, instantiation_error/1]).
:- autoload(library(lists), [member/2]).
:- autoload(externals, [external_specifications/3]).
:- autoload(objectives, [objective_list/2]).

%!  apply_options(+Options, +Module, +Extra, +Settings0, -Settings) is det.
%
%   See settings/3. Where an option is repeated the first counts, as in library(option).

apply_options(Options, Module, Extra, Settings0, Settings) :-
    (   is_list(Options),
        acyclic_term(Options)
    ->  true
    ;   must_be(list, Options),
        throw(error(type_error(acyclic_term, Options), _))
    ),
    extra_defaults(Extra, Settings0, Settings1),
    apply_each(Options, Module, Extra, Settings1, Settings).

extra_defaults([], Settings, Settings).
extra_defaults([option(Name, _, Default)|Extra], Settings0, Settings) :-
    put_dict(Name, Settings0, Default, Settings1),
    extra_defaults(Extra, Settings1, Settings).

apply_each([], _, _, Settings, Settings).
apply_each([Option|Options], Module, Extra, Settings0, Settings) :-
    apply_each(Options, Module, Extra, Settings0, Settings1),
    (   name_value(Option, Name, Value),
        option_type(Name, Extra, Type)
    ->  apply_option(Type, Name, Module:Value, Settings1, Settings)
    ;   unknown_option(Option, Extra)
    ).

name_value(Option, Name, Value) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   Option = (Name = Value)
    ->  atom(Name)
    ;   compound(Option),
        compound_name_arguments(Option, Name, [Value])
    ).

option_type(Name, Extra, Type) :-
    (   memberchk(option(Name, Type, _), Extra)
    ->  true
    ;   option_declaration(Name, Type, _)
    ).

apply_option(output, Name, _:Value, Settings0, Settings) :-
    !,
    put_dict(Name, Settings0, wanted(Value), Settings).
apply_option(externals, Name, Module:Value, Settings0, Settings) :-
    !,
    external_specifications(Value, Module, Externals),
    put_dict([Name=Value, externals=Externals], Settings0, Settings).
apply_option(Type, Name, Module:Value, Settings0, Settings) :-
    (   var(Value),
        Type \== any
    ->  throw(error(instantiation_error, context(_, Name)))
    ;   value(Type, Value, Module, Setting)
    ->  put_dict(Name, Settings0, Setting, Settings)
    ;   bad_value(Type, Name, Value)
    ).

value(any, Value, _, Value).
value(oneof(Values), Value, _, Value) :-
    memberchk(Value, Values).
value(count, Value, _, Value) :-
    integer(Value),
    Value >= 0.
value(answers, Value, _, Value) :-
    ( Value == all -> true ; integer(Value), Value > 0 ).
value(file, Value, _, file(Value)) :-
    ( string(Value) -> true ; callable(Value) ).
value(limit, Value, Module, Setting) :-
    (   unlimited(Value)
    ->  Setting = inf
    ;   float(Value),
        Value =:= float_integer_part(Value)
    ->  Whole is integer(Value),
        value(count, Whole, Module, Setting)
    ;   value(count, Value, Module, Setting)
    ).
value(seconds, Value, _, Setting) :-
    (   unlimited(Value)
    ->  Setting = inf
    ;   number(Value),
        Value >= 0,
        Setting = Value
    ).
value(goal, Value, Module, Module:Value) :-
    callable(Value).
value(objectives, Value, _, Value) :-
    objective_list(Value, _).
value(list, Value, _, Value) :-
    is_list(Value).

unlimited(inf).
unlimited(infinite).
unlimited(1.0Inf).

bad_value(Type, Name, Value) :-
    domain(Type, Domain),
    format(atom(Comment), 'in the option ~w', [Name]),
    throw(error(domain_error(Domain, Value), context(_, Comment))).

domain(oneof(Values), oneof(Values)).
domain(count, nonneg_integer).
domain(answers, positive_integer_or_all).
domain(file, file_name).
domain(limit, nonneg_integer_or_inf).
domain(seconds, nonneg_number_or_inf).
domain(goal, callable).
domain(list, list).
domain(objectives, oneof([cost(_), probability(_), min(_), max(_), list, none])).

unknown_option(Option, Extra) :-
    findall(Name, ( member(option(Name, _, _), Extra) ; option_declaration(Name, _, _) ), Names),
    atomic_list_concat(Names, ', ', Valid),
    atom_concat('the options are ', Valid, Comment),
    throw(error(domain_error(ciff_option, Option), context(_, Comment))).

%!  set_flag_value(+Name, +Value) is det.
%
%   A flag is this thread's default for an input option.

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
