:- module(ciff_global_safety,
          [ check_announcements/3,      % +Head, +Instructions, +Statement
            check_rule/4,               % +Literals, +Tests, +Head, +Statement
            check_arithmetic/2          % +Comparison, +Statement
          ]).

/** <module> Load errors for goals that could never run
*/

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module('../messages/errors', [load_error/2]).
:- use_module(tests, [function/1]).

%!  check_announcements(+Head, +Instructions, +Statement) is det.
%
%   Something to the left of each announcement can bind its variables: the caller, a goal, a `hear`, or an
%   equation with one of these.

check_announcements(Head, Instructions, Statement) :-
    term_variables(Instructions, Variables),
    (   copy_term(Head-Variables-Instructions, Bound-Copies-Copy),
        unbound_announcement(Copy, Bound, Unbound),
        nth1(Index, Copies, Value),
        Value == Unbound,
        nth1(Index, Variables, Variable)
    ->  load_error(global(unbound_announcement(Variable)), Statement)
    ;   true
    ).

%   Runs the equations of a copy. The variables of Bound may have values.

unbound_announcement([Instruction|Instructions], Bound, Unbound) :-
    (   Instruction = announce(Literal),
        free_variable(Literal, Bound, Unbound)
    ;   Instruction = either(Branches),
        member(Branch, Branches),
        unbound_announcement(Branch, Bound, Unbound)
    ;   after(Instruction, Bound, Next),
        unbound_announcement(Instructions, Next, Unbound)
    ).

after(test(_, equal(A, B)), Bound, Next) =>
    unify_with_occurs_check(A, B),
    Next = Bound.
after(test(_, Test), Bound, Next), Test \= compare(=:=, _, _) =>
    Next = Bound.
after(call(Goal, _, _, _), Bound, Next) =>
    term_variables(Bound-Goal, Next).
after(Instruction, Bound, Next) =>
    term_variables(Bound-Instruction, Next).

free_variable(Term, Bound, Variable) :-
    term_variables(Term, Variables),
    member(Variable, Variables),
    \+ sub_var(Variable, Bound).

%!  check_rule(+Literals, +Tests, +Head, +Statement) is det.
%
%   The beliefs in the body of a denial or forward rule, and its equations, give each variable a value.

check_rule(Literals, Tests, Head, Statement) :-
    foldl(check_test(Statement), Tests, Literals, Bound),
    (   Head = conclude(Conclusions)
    ->  must_be_bound(Conclusions, Bound, Statement)
    ;   true
    ).

check_test(Statement, Test, Bound, Bound-Test) :-
    (   gives_value(Test, From),
        \+ free_variable(From, Bound, _)
    ->  true
    ;   Test = different(_, _, Shared)
    ->  must_be_bound(Shared, Bound, Statement)
    ;   must_be_bound(Test, Bound, Statement)
    ).

gives_value(equal(A, _), A).
gives_value(equal(_, B), B).
gives_value(compare(=:=, A, B), A) :-
    var(B).
gives_value(compare(=:=, A, B), B) :-
    var(A).

must_be_bound(Term, Bound, Statement) :-
    (   free_variable(Term, Bound, Variable)
    ->  load_error(global(unbound_in_rule(Variable)), Statement)
    ;   true
    ).

%!  check_arithmetic(+Comparison, +Statement) is det.

check_arithmetic(Comparison, Statement) :-
    Comparison =.. [Operator|Sides],
    maplist(check_expression(Operator, Statement), Sides).

check_expression(Operator, Statement, Term) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        current_arithmetic_function(Term)
    ->  (   \+ function(Name/Arity)
        ->  load_error(unknown_function(Term), Statement)
        ;   Name == (/),
            \+ sub_atom(Operator, 0, _, _, #)
        ->  load_error(float_division(Term), Statement)
        ;   member(Argument, Arguments),
            float(Argument)
        ->  load_error(float_arithmetic(Term), Statement)
        ;   maplist(check_expression(Operator, Statement), Arguments)
        )
    ;   true
    ).
