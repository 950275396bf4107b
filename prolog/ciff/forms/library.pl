:- module(ciff_library,
          [ predefined/1,               % ?Predicate
            definition/3                % +Predicate, -Modes, -Clauses
          ]).

/** <module> The predefined predicates

A name that starts with `$` is a helper. A definition calls only those, since a program may have its own predicate of any
other name.
*/

:- use_module(names, [form/1]).
:- use_module(relations).

%!  predefined(?Predicate) is nondet.
%
%   The Name/Arity of each predicate that a plain goal may call without the program defining it.

predefined(Predicate) :-
    in_engine(Predicate).
predefined(Predicate) :-
    primitive(Predicate, _).
predefined(Predicate) :-
    has_relation(Predicate),
    \+ form(Predicate).
predefined('$apply'/2).

%!  definition(+Predicate, -Modes, -Clauses:list) is semidet.
%
%   Modes is `none` unless it waits. It fails for those that are defined elsewhere.

definition(Predicate, Modes, Clauses) :-
    findall(Clause, relation(Predicate, Clause), Clauses),
    (   ( primitive(Predicate, Given) ; waits(Predicate, Given) )
    ->  Modes = Given
    ;   Clauses \== [],
        Modes = none
    ).

waits(numlist/3, "++? ??l").
waits(sum_list/2, "l?").
waits(sumlist/2, "l?").
waits(max_list/2, "l?").
waits(min_list/2, "l?").
waits('$sum'/2, "l?").
waits('$rest'/3, "?n? p??").
waits('$tuple'/3, "++?").
waits('$column'/3, "n??").
waits('$within'/2, "?+").
waits('$if_within'/4, "?+??").
waits('$if_equal'/4, "?+??").
waits('$item'/3, "+l?").
waits('$row'/3, "++? ?++").

%   Those of c_src/program/library.c.
in_engine(member/2).
in_engine(append/3).
in_engine(select/3).
in_engine(length/2).
in_engine(nth1/3).
in_engine(between/3).
in_engine(all_different/1).
in_engine(all_distinct/1).

%   Those that primitives.pl answers, with their modes as in c_src/join/waiting.h.
primitive(atom/1, "t").
primitive(integer/1, "t").
primitive(float/1, "t").
primitive(number/1, "t").
primitive(atomic/1, "t").
primitive(compound/1, "t").
primitive(callable/1, "t").
primitive(string/1, "t").
primitive(is_list/1, "l").
primitive((@<)/2, "o?").
primitive((@>)/2, "o?").
primitive((@=<)/2, "o?").
primitive((@>=)/2, "o?").
primitive(compare/3, "?o?").
primitive(sort/2, "+?").
primitive(sort/4, "+++?").
primitive(msort/2, "+?").
primitive(keysort/2, "+?").
primitive(list_to_set/2, "+?").
primitive(functor/3, "n?? ?++").
primitive(arg/3, "?n?").
primitive((=..)/2, "n? ?u").
primitive(atom_length/2, "+?").
primitive(atom_concat/3, "++? ??+").
primitive(atomic_list_concat/2, "+?").
primitive(atomic_list_concat/3, "++? ?++").
primitive(sub_atom/5, "+????").
primitive(atom_number/2, "+f ?+").
primitive(atom_chars/2, "+? ?+").
primitive(atom_codes/2, "+? ?+").
primitive('$label'/1, "v").
primitive('$table'/2, "l?").
primitive('$tables'/3, "+??").
primitive('$value'/2, "+f").
primitive('$grammar'/4, "n???").
primitive('$goal'/5, "g????").
