:- module(test_reader_properties, []).

/** <module> The shortcut for plain statements agrees with Prolog's reader

A compiled program goes through the shortcut, and source_statements/2 does not. The texts are plain
statements, some with a token changed to one that only Prolog's reader knows.
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(ciff/loading/handles)).
:- use_module(library(ciff/running/options)).
:- use_module(library(ciff/loading/inspection)).

one_of(Tokens) -->
    { random_member(Token, Tokens) },
    [Token].

layout -->
    one_of(['', '', '', ' ', '\n', '\t', ' % no. (\n']).

name -->
    one_of([p, q, aB_1, mod, in, not, dynamic, table, implies, abducible, is, end_of_file, '\'a/b\'',
             '\':-\'', '\'-->\'', '\'.\'', '\'[|]\''
           ]).

statements(0) -->
    !.
statements(Count) -->
    layout,
    (   { maybe(0.4) }
    ->  goal
    ;   { maybe(0.7) }
    ->  goal, layout, [:-], layout, several(goal)
    ;   ['['], several(goal), [']'], layout, [implies], layout, ['['], several(goal), [']']
    ),
    layout, ['.'], one_of([' ', '\n', '%\n']),
    { Left is Count - 1 },
    statements(Left).

several(Item) -->
    Item, layout,
    (   { maybe(0.3) }
    ->  [','], layout, several(Item)
    ;   []
    ).

goal -->
    (   { maybe }
    ->  name, ['('], layout, several(argument), [')']
    ;   one_of([p, aB_1, mod, in, implies, end_of_file, table, not, dynamic])
    ).

argument -->
    (   { maybe(0.7) }
    ->  one_of([ 'X', 'Y', '_', '_Z', '__', '0', '-7', '007', '999999999999999999', '9999999999999999999',
                 '[]', '[ ]',
                 '\'[]\'', '\'A b.\'', '\'\'', '\'[|]\'(a,b)', '\'\u00E9\u6771\'',
                 '\'a\\\\b\\\'c\'', '\'\\n\''
               ])
    ;   { maybe }
    ->  ( { maybe } -> goal ; name )
    ;   ['['], several(argument), ( { maybe } -> ['|'], argument ; [] ), [']']
    ).

changed(Token, Changed) :-
    (   maybe(0.01)
    ->  random_member(Odd, [ '.5', ' 000', '_000', e3, '\'a', '\'\'', -, '/* . */', '(', ')', ',', '|', '.',
                             '{}', '"s"', '\u00E9', ' ', '\\', '1'
                           ]),
        atom_concat(Token, Odd, Changed)
    ;   Changed = Token
    ).

random_text(Text) :-
    phrase(statements(3), Tokens0),
    maplist(changed, Tokens0, Tokens),
    atomic_list_concat(Tokens, Text).

outcome(Sources, Outcome) :-
    settings([], Settings0),
    put_dict(warn, Settings0, false, Settings),
    catch(( compile_sources(Sources, Settings, Handle), handle_statements(Handle, all, Outcome) ),
          error(Formal, _),
          ( functor(Formal, Kind, _), Outcome = error(Kind) )).

%   Which of two errors comes first may differ, as one path compiles while it reads.
agree(Text, Kind) :-
    outcome(text(Text), Shortcut),
    catch(( source_statements(text(Text), Statements), outcome(internal(statements(Statements)), Reader) ),
          error(_, _),
          Reader = error(reading)),
    (   Shortcut = error(_),
        Reader = error(_)
    ->  Kind = error
    ;   Shortcut =@= Reader
    ->  Kind = program
    ;   throw(error(domain_error(Text-Reader, Shortcut), _))
    ).

%   A statement in which the name of an operator stands alone.
bare_operator(Text) :-
    setof(Name, Priority^Type^current_op(Priority, Type, ciff_syntax:Name), Names),
    member(Name, Names),
    member(Format, ['~q.', '~q :- a.', 'a :- ~q.', 'a :- ~q, b.', 'a :- b, ~q.', '[~q, a] implies [b].']),
    format(string(Text), Format, [Name]).

%   Versions of Prolog differ on the characters that end a line, and on those that they refuse.
odd_character(Text) :-
    member(Low-High, [0-0xFF, 0x2000-0x206F, 0xFEFF-0xFEFF, 0xFFFD-0xFFFF, 0x10FFFF-0x10FFFF]),
    between(Low, High, Code),
    member(Format, ['% ~cb.~na.', 'a. %~c~nb.', 'a(\'~c\').~nb.']),
    format(string(Text), Format, [Code]).

:- begin_tests(reader_properties).

test(same_statements_names_and_lines, true(Programs > 1000)) :-
    set_random(seed(1)),
    aggregate_all(count, ( between(1, 5000, _), random_text(Text), agree(Text, program) ), Programs).
test(operators_and_odd_characters, true(Programs > 1000)) :-
    aggregate_all(count, ( ( bare_operator(Text) ; odd_character(Text) ), agree(Text, program) ), Programs).
test(a_goal_named_as_an_operator, forall(member(Before, [[], [text("/* */")], [Handle]]))) :-
    ciff_compile([], Handle),
    append(Before, [text("wood. /* */ table :- wood. room :- table, wood.")], Sources),
    once(run_ciff(Sources, room, _)).
test(column_of_an_error_after_the_shortcut, Line-Column == 2-10) :-
    catch(run_ciff(text("a.\nb. c :- d,, e."), [], _),
          error(syntax_error(_), file(_, Line, Column, _)),
          true).

:- end_tests(reader_properties).
