:- module(ciff_sentences,
          [ sentence_declaration/3      % +Given, +Statement, -Sentence
          ]).

/** <module> Reading `#pred Literal :: Text`
*/

:- use_module(library(apply), [foldl/4]).
:- use_module('../messages/errors', [load_error/2]).

%!  sentence_declaration(+Given, +Statement, -Sentence) is det.
%
%   Given is the argument of `#pred`. Sentence is sentence(Literal, Pieces), where a piece is a text or
%   value(Variable, Noun). The Noun of `@(Variable:Noun)` is a string, which is empty if there is none.

sentence_declaration(Given, Statement, sentence(Literal, [Start|Pieces])) :-
    (   Given = ::(Written, Text),
        callable(Written),
        ( atom(Text) ; string(Text) )
    ->  (   Written = (\+ Atom)
        ->  Literal = not(Atom)
        ;   Literal = Written
        ),
        atomic_list_concat([Start|Parts], '@(', Text),
        foldl(slot(Statement), Parts, Pieces, [])
    ;   load_error(bad_sentence, Statement)
    ).

slot(Statement, Part, [value(Variable, Noun), Text|Pieces], Pieces) :-
    (   sub_atom(Part, Before, _, After, ')'),
        sub_atom(Part, 0, Before, _, Inside),
        split_string(Inside, ":", " ", [Written|Nouns]),
        ( Nouns = [Noun] ; Nouns == [], Noun = "" )
    ->  sub_atom(Part, _, After, 0, Text),
        atom_string(Name, Written)
    ;   load_error(bad_sentence, Statement)
    ),
    (   arg(2, Statement, Names),
        memberchk(Name = Variable, Names)
    ->  true
    ;   load_error(sentence_variable(Name), Statement)
    ).
