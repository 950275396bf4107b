:- module(ciff_primitives,
          [ primitive_solutions/2       % +Goal, -Solutions
          ]).

/** <module> The predefined predicates that Prolog answers

The engine asks only for those of library.pl and for is/2, and only when enough is known of their arguments.
*/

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
answer($(Bits, Twins, Goal)) =>
    text_answer(Goal, Bits-Twins).
answer(Goal), memberchk(Goal, [atom_concat(_, _, _), atomic_list_concat(_, _, _)]) =>
    text_answer(Goal, 0-[]).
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

%   Prolog takes a number or a string for a text in some modes, and gives only atoms. Here each mode takes them, and gives
%   them where Spellings say so: see respell() in c_src/join/waiting.c.
text_answer(atom_concat(Left, Right, Whole), Spellings) =>
    as_atom(Left, Front), as_atom(Right, Back), as_atom(Whole, Atom),
    atom_concat(Front, Back, Atom),
    spelt(Spellings, 0, Front, Left), spelt(Spellings, 1, Back, Right), spelt(Spellings, 2, Atom, Whole).
text_answer(atomic_list_concat(Parts, Separator, Whole), Spellings) =>
    as_atom(Whole, Atom),
    (   ground(Parts)
    ->  atomic_list_concat(Parts, Separator, Atom),
        spelt(Spellings, 2, Atom, Whole)
    ;   atomic_list_concat(Atoms, Separator, Atom),
        all_spelt(Atoms, Spellings, Parts)
    ).
text_answer(sub_atom(Whole, Before, Length, After, Part), Spellings) =>
    as_atom(Part, Atom),
    sub_atom(Whole, Before, Length, After, Atom),
    spelt(Spellings, 4, Atom, Part).
text_answer(atom_number(Atom, Number), _) =>
    answer(atom_number(Atom, Number)).
text_answer(Goal, Spellings) =>
    Goal =.. [Name, Text, Letters],
    as_atom(Text, Atom),
    call(Name, Atom, Letters),
    spelt(Spellings, 0, Atom, Text).

as_atom(Text, Atom) :-
    ( var(Text) -> true ; atom_concat(Text, '', Atom) ).

all_spelt([], _, []).
all_spelt([Atom|Atoms], Spellings, [Text|Texts]) :-
    spelt(Spellings, 0, Atom, Text),
    all_spelt(Atoms, Spellings, Texts).

spelt(Bits-Twins, Argument, Atom, Text) :-
    (   nonvar(Text)
    ->  as_atom(Text, Atom)
    ;   Text = Atom
    ;   Bits >> (3 * Argument) /\ 1 =\= 0,
        answer(atom_number(Atom, Text)),
        as_atom(Text, Atom)
    ;   Bits >> (3 * Argument) /\ 2 =\= 0,
        memberchk(Atom, Twins),
        atom_string(Atom, Text)
    ).

is_pure(Part) :-
    (   number(Part)
    ->  true
    ;   callable(Part),
        current_arithmetic_function(Part),
        \+ memberchk(Part, [random(_), random_float, cputime, realtime])
    ).
