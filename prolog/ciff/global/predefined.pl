:- module(ciff_global_predefined,
          [ provided_row/3              % +Indicator, +Externals, -Row
          ]).

/** <module> Predicates that a program need not define: externals and the predefined relations
*/

:- use_module(library(apply), [foldl/5]).
:- use_module(library(error), [is_of_type/2, must_be/2]).
:- use_module(library(lists), [is_set/1, nth1/3]).
:- use_module(compile).

:- public
    external/2,
    integer_between/3,
    list_length/2,
    element/3.

%!  provided_row(+Indicator, +Externals, -Row) is nondet.

provided_row(Name/Arity, Externals, Row) :-
    functor(Head, Name, Arity),
    length(Modes, Arity),
    (   memberchk(external(Module, Name, Modes), Externals)
    ->  Head =.. [_|Arguments],
        foldl(input, Modes, Arguments, Inputs, []),
        prolog_row(Head, Inputs, external(Module, Head), Row)
    ;   by_prolog(Head, Inputs, Goal)
    ->  prolog_row(Head, Inputs, Goal, Row)
    ;   by_clause(Head, Body),
        compile_statement(statement((Head :- Body), [], predefined:0), [clause(_, _-Row)|_], [])
    ).

input(true, Argument, [Argument|Inputs], Inputs).
input(false, _, Inputs, Inputs).

prolog_row(Head, Inputs, Goal, Row) :-
    row(Head, _, [prolog(Head, Inputs, ciff_global_predefined:Goal)], Row).

by_prolog(between(Low, High, Value), Low-High, integer_between(Low, High, Value)).
by_prolog(length(List, Length), [], list_length(List, Length)).
by_prolog(nth1(Index, List, Element), [], element(Index, List, Element)).
by_prolog(all_different(List), List, is_set(List)).

by_clause(member(Element, [Element|_]), true).
by_clause(member(Element, [_|List]), member(Element, List)).
by_clause(append([], List, List), true).
by_clause(append([Element|Front], Back, [Element|List]), append(Front, Back, List)).
by_clause(select(Element, [Element|List], List), true).
by_clause(select(Element, [Other|List], [Other|Rest]), select(Element, List, Rest)).

external(Module, Goal) :-
    copy_term(Goal, Call),
    call(Module:Call),
    copy_term_nat(Call, Solution),
    must_be(acyclic, Solution),
    Goal = Solution.

integer_between(Low, High, Value) :-
    integer(Low),
    once(( integer(High) ; High == inf )),
    open_or_integer(Value),
    between(Low, High, Value).

list_length(List, Length) :-
    is_of_type(list_or_partial_list, List),
    open_or_integer(Length),
    \+ ( integer(Length), Length < 0 ),
    length(List, Length).

element(Index, List, Element) :-
    open_or_integer(Index),
    \+ ( integer(Index), Index < 1 ),
    nth1(Index, List, Found),
    unify_with_occurs_check(Element, Found).

open_or_integer(Term) :-
    (   var(Term)
    ->  true
    ;   integer(Term)
    ).
