:- module(ciff_primitives,
          [ primitive_solutions/2       % +Goal, -Solutions
          ]).

/** <module> The predefined predicates that Prolog answers

The engine asks only for those of library.pl and for is/2, and only when enough is known of their arguments.
*/

:- autoload(library(apply), [maplist/3]).
:- autoload(library(lists), [list_to_set/2]).
:- autoload(library(occurs), [sub_term/2]).
:- autoload(dispatch, [named_goal/5]).
:- autoload(reading, [grammar_goal/4]).
:- autoload(tables, [table_of/2, tables_of/3]).

%!  primitive_solutions(+Goal, -Solutions:list) is det.
%
%   There are none where Prolog finds fault with an argument.

primitive_solutions(Goal, Solutions) :-
    catch(findall(Goal, ( answer(Goal), acyclic_term(Goal) ), Solutions),
          error(Formal, Context),
          ( is_refusal(Formal) -> Solutions = [] ; throw(error(Formal, Context)) )).

% A function that this version of Prolog lacks is no fault of the arguments.
is_refusal(type_error(Type, _)) :-
    Type \== evaluable.
is_refusal(domain_error(_, _)).
is_refusal(evaluation_error(_)).
is_refusal(representation_error(_)).
is_refusal(instantiation_error).

% A flag may ask for rational numbers, which the language lacks.
answer(Value is Expression) =>
    Number is Expression,
    ( rational(Number), \+ integer(Number) -> Value is float(Number) ; Value = Number ).
answer(atom_number(Atom, Number)), var(Atom) =>
    number(Number),
    format(atom(Atom), '~w', [Number]).
answer(atom_number(Atom, Number)) =>
    atom_number(Atom, Number),
    ( integer(Number) -> true ; float(Number) ).
% Prolog takes a number or a string for a text in some modes. These take them in all.
answer(atom_concat(Left, Right, Whole)) =>
    as_atom(Whole, Atom),
    atom_concat(Left, Right, Atom),
    spells(Atom, Whole).
answer(atomic_list_concat(Parts, Separator, Whole)) =>
    as_atom(Whole, Atom),
    (   ground(Parts)
    ->  atomic_list_concat(Parts, Separator, Atom),
        spells(Atom, Whole)
    ;   atomic_list_concat(Atoms, Separator, Atom),
        maplist(spells, Atoms, Parts)
    ).
answer(list_to_set(List, Set)) =>
    list_to_set(List, Set).
answer('$label'(Value)) =>
    integer(Value).
answer('$table'(List, Table)) =>
    table_of(List, Table).
answer('$tables'(Relation, Rows, Tables)) =>
    tables_of(Relation, Rows, Tables).
answer('$value'(Expression, Value)) =>
    forall(sub_term(Part, Expression), is_pure(Part)),
    answer(Value is Expression).
answer('$grammar'(Body, List, Rest, Goal)) =>
    grammar_goal(Body, List, Rest, Goal).
answer('$goal'(Closure, Arguments, Own, Key, Goal)) =>
    named_goal(Closure, Arguments, Own, Key, Goal).
answer(Goal) =>
    call(system:Goal).

as_atom(Text, Atom) :-
    ( var(Text) -> true ; atom_concat(Text, '', Atom) ).

spells(Atom, Text) :-
    ( Text = Atom -> true ; as_atom(Text, Atom) ).

is_pure(Part) :-
    (   number(Part)
    ->  true
    ;   callable(Part),
        current_arithmetic_function(Part),
        \+ memberchk(Part, [random(_), random_float, cputime, realtime])
    ).
