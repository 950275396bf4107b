:- module(ciff_externals,
          [ external_specifications/3,  % +Specifications, +Module, -Externals
            external_solutions/4        % +Module, +Goal, +SecondsLeft, -Solutions
          ]).

/** <module> Prolog predicates that a program may call
*/

:- autoload(library(error), [must_be/2]).
:- autoload(library(time), [alarm/4, install_alarm/1, remove_alarm/1]).

%!  external_specifications(+Specifications, +Module, -Externals:list) is det.
%
%   Externals has external(Module, Name, Inputs) for each specification of the option `external`, where
%   Inputs has `true` for each + argument and `false` for the others.

external_specifications(Qualified, Caller, Externals) :-
    strip_module(Caller:Qualified, Module, Specifications),
    (   is_list(Specifications)
    ->  specifications(Specifications, Module, Externals)
    ;   Specifications \= [_|_]
    ->  specifications([Specifications], Module, Externals)
    ;   must_be(list, Specifications)
    ).

specifications([], _, []).
specifications([Qualified|Rest], Caller, [external(Module, Name, Inputs)|Externals]) :-
    strip_module(Caller:Qualified, Module, Specification),
    (   \+ ground(Specification)
    ->  throw(error(instantiation_error, context(_, 'in the option external')))
    ;   callable(Specification),
        Specification =.. [Name|Modes],
        inputs(Modes, Inputs)
    ->  must_exist(Module, Specification)
    ;   throw(error(domain_error(external_specification, Specification),
                    context(_, 'write Module:Name(Mode, ...), where each mode is +, - or ?')))
    ),
    specifications(Rest, Caller, Externals).

inputs([], []).
inputs([Mode|Modes], [Input|Inputs]) :-
    input(Mode, Input),
    inputs(Modes, Inputs).

input(+, true).
input(-, false).
input(?, false).

must_exist(Module, Head) :-
    functor(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity)
    ->  true
    ;   predicate_property(Module:Head, defined)
    ->  true
    ;   throw(error(existence_error(procedure, Module:Name/Arity), context(_, 'in the option external')))
    ).

%!  external_solutions(+Module, +Goal, +SecondsLeft:float, -Solutions) is det.
%
%   Solutions are the instances of Goal that hold, or `late` if the time runs out first.

external_solutions(Module, Goal, SecondsLeft, Solutions) :-
    (   SecondsLeft > 1.0e9
    ->  solutions(Module, Goal, Solutions)
    ;   prolog_current_frame(Frame),
        catch(setup_call_cleanup(alarm(SecondsLeft, throw(ciff_late(Frame)), Alarm, [install(false)]),
                                 ( install_alarm(Alarm), solutions(Module, Goal, Solutions) ),
                                 remove_alarm(Alarm)),
              ciff_late(Frame),
              Solutions = late)
    ).

%   A solution acts as a fact, and a fact cannot carry constraints.
solutions(Module, Goal, Solutions) :-
    findall(Goal, Module:Goal, Solutions),
    (   term_attvars(Solutions, [])
    ->  true
    ;   functor(Goal, Name, Arity),
        throw(error(type_error(free_of_attvar, Solutions), context(Module:Name/Arity, _)))
    ).
