:- module(ciff_texts,
          [ text_answer/2               % +Goal, +Spellings
          ]).

/** <module> Prolog's predicates on text, as relations

Prolog takes a number or a string for a text in some modes, and gives only atoms. Here each mode takes them.
*/

%!  text_answer(+Goal, +Spellings:pair) is nondet.
%
%   Spellings is Bits-Twins. Bits say which arguments may also be given as a number or a string, as in program_spellings() of
%   the engine. Only the atoms Twins are given as strings.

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
text_answer(atom_number(Atom, Number), _), var(Atom) =>
    number(Number),
    as_atom(Number, Atom).
text_answer(atom_number(Atom, Number), _) =>
    atom_number(Atom, Number),
    ( integer(Number) -> true ; float(Number) ).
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
        text_answer(atom_number(Atom, Text), _),
        as_atom(Text, Atom)
    ;   Bits >> (3 * Argument) /\ 2 =\= 0,
        memberchk(Atom, Twins),
        atom_string(Atom, Text)
    ).
