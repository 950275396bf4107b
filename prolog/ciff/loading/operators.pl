:- module(ciff_operators,
          [ with_operators/3,           % +Declarations, -Module, :Goal
            printing_with/3,            % +Declarations, -Module, :Goal
            valid_operator/1            % +Operator
          ]).

/** <module> The operators that a program declares

They are the op/3 terms among the declarations of sources.pl, and are in force only in a temporary module.
*/

:- use_module(library(modules), [in_temporary_module/3]).
:- use_module('../syntax', []).

:- meta_predicate
    with_operators(+, -, 0),
    printing_with(+, -, 0).

%!  with_operators(+Declarations, -Module, :Goal) is semidet.
%
%   Calls Goal once, while Module has the syntax of the language and Declarations.

with_operators(Declarations, Module, Goal) :-
    in_temporary_module(Module, ciff_operators:prepare(Module, Declarations), once(Goal)).

%!  printing_with(+Declarations, -Module, :Goal) is semidet.
%
%   The same for printing, where a negation is not(G), as in wording.pl.

printing_with(Declarations, Module, Goal) :-
    with_operators([op(0, fy, not)|Declarations], Module, Goal).

:- public prepare/2.

prepare(Module, Declarations) :-
    set_module(Module:base(ciff_syntax)),
    declare(Declarations, Module).

declare([], _).
declare([Declaration|Earlier], Module) :-
    declare(Earlier, Module),
    (   Declaration = op(Priority, Type, Names)
    ->  op(Priority, Type, Module:Names)
    ;   true
    ).

%!  valid_operator(+Operator) is semidet.
%
%   Operator is an op/3 term that Prolog takes, and that names no module.

valid_operator(Operator) :-
    Operator = op(_, _, Names),
    plain_names(Names),
    catch(with_operators([Operator], _, true), error(_, _), fail).

plain_names(Names) :-
    (   atom(Names)
    ->  true
    ;   is_list(Names),
        plain_list(Names)
    ).

plain_list([]).
plain_list([Name|Names]) :-
    atom(Name),
    plain_list(Names).
