:- module(ciff_global_tests,
          [ function/1,                 % ?Indicator
            test_outcome/2              % +Test, -Outcome
          ]).

/** <module> Equality, inequality and arithmetic in a process

A process has no constraint store. A test is decided when the process reaches it, or never.
*/

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [same_length/2]).

%!  function(?Indicator) is nondet.

function((-)/1).
function((+)/1).
function(abs/1).
function((+)/2).
function((-)/2).
function((*)/2).
function((/)/2).
function((//)/2).
function((div)/2).
function((mod)/2).
function((rem)/2).
function(min/2).
function(max/2).
function((^)/2).

%!  test_outcome(+Test, -Outcome) is det.
%
%   Outcome is `true`, `false` or, where variables leave it open, `open`. Only `true` leaves bindings. Test is
%
%     - equal(A, B)
%     - different(A, B, Shared)
%       The variables that are not in Shared are local.
%     - compare(Relation, A, B)
%     - not(Test)

test_outcome(equal(A, B), Outcome) :-
    truth(unify_with_occurs_check(A, B), Outcome).
test_outcome(different(A, B, Shared), Outcome) :-
    term_variables(Shared, Variables),
    (   \+ unify_with_occurs_check(A, B)
    ->  Outcome = true
    ;   \+ \+ ( A = B, distinct_variables(Variables) )
    ->  Outcome = false
    ;   Outcome = open
    ).
test_outcome(compare(Relation, A, B), Outcome) :-
    (   ground(A-B)
    ->  truth(( side(A, X), side(B, Y), call(Relation, X, Y) ), Outcome)
    ;   Relation == (=:=),
        assignment(A, B, Variable, Expression)
    ->  truth(side(Expression, Variable), Outcome)
    ;   Outcome = open
    ).
test_outcome(not(Test), Outcome) :-
    (   ground(Test)
    ->  truth(test_outcome(Test, false), Outcome)
    ;   Outcome = open
    ).

truth(Goal, Outcome) :-
    (   call(Goal)
    ->  Outcome = true
    ;   Outcome = false
    ).

distinct_variables(Variables) :-
    maplist(var, Variables),
    sort(Variables, Distinct),
    same_length(Variables, Distinct).

assignment(Variable, Expression, Variable, Expression) :-
    var(Variable),
    ground(Expression).
assignment(Expression, Variable, Variable, Expression) :-
    var(Variable),
    ground(Expression).

side(Term, Value) :-
    (   number(Term)
    ->  Value = Term
    ;   value(Term, Value)
    ).

%   Fails for a term that is no integer, and for a division by zero.

value(Term, Value) :-
    (   integer(Term)
    ->  Value = Term
    ;   float(Term)
    ->  throw(error(type_error(integer, Term), _))
    ;   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        once(function(Name/Arity)),
        maplist(value, Arguments, Values),
        compound_name_arguments(Operation, Name, Values),
        operation_value(Operation, Value)
    ).

operation_value(A/B, Value) :-
    !,
    operation_value(A//B, Value).
operation_value(A^B, _) :-
    B < 0,
    abs(A) =\= 1,
    !,
    fail.
operation_value(Operation, Value) :-
    catch(Value is Operation, error(evaluation_error(_), _), fail).
