:- module(ciffweb_messages,
          [ web_fault/2,                % +Cause, +Place
            missing_reader/0
          ]).

/** <module> The errors of library(ciff/web), and their wording
*/

:- use_module('../messages/errors', [load_error/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).

%!  web_fault(+Cause, +Place)
%
%   Throws the load error for a fault in a rule file or a page, at File:Line.

web_fault(Cause, Place) :-
    load_error(web(Cause), Place).

%!  missing_reader
%
%   Throws the error for a pack that was built without libxml2.

missing_reader :-
    throw(error(existence_error(foreign_library, ciff_xml),
                context(_, 'library(ciff/web) needs libxml2. Install its development files (libxml2-dev on \c
                            Debian) and pkg-config, then run `make` in the pack\'s directory'))).

:- multifile ciff_errors:cause//1.

ciff_errors:cause(web(Cause)) -->
    fault(Cause).

fault(rule(Cause)) -->
    rule_fault(Cause).
fault(xml(Cause, Detail)) -->
    xml_fault(Cause, Detail).
fault(no_page(Path, Count)) -->
    [ 'The resource "file:~w" names no page; pages given: ~D'-[Path, Count] ].

rule_fault(expected(Choices, Token)) -->
    { maplist(token_words, Choices, Words),
      alternatives(Words, Wanted),
      token_words(Token, Found)
    },
    [ 'Expected ~w, but found ~w'-[Wanted, Found] ].
rule_fault(character(Code)) -->
    (   { Code > 0x20 }
    ->  [ 'The character `~c` (U+~|~`0t~16R~4+) cannot stand here'-[Code, Code] ]
    ;   [ 'The control character U+~|~`0t~16R~4+ cannot stand here'-[Code] ]
    ).
rule_fault(escape) -->
    [ 'A string has only the escapes \\" and \\\\' ].
rule_fault(open_string) -->
    [ 'A string must end on its line' ].
rule_fault(empty_group(Connective)) -->
    [ '`~w` needs at least one query'-[Connective] ].
rule_fault(nested_without) -->
    [ '`without` and `without_data` cannot stand inside another `without`' ].
rule_fault(total_desc) -->
    [ '`desc` can stand only inside double brackets' ].
rule_fault(unbound(Name, Clause)) -->
    [ 'The variable ~w is used in `~w`, so the query must bind it outside `without`, \c
       in each `or` alternative'-[Name, Clause] ].
rule_fault(too_many_cases(Limit)) -->
    [ 'The `or` alternatives of this rule combine in more than ~D ways'-[Limit] ].

token_words(end, Words) => Words = 'the end of the file'.
token_words(string(Text), Words) => format(atom(Words), 'the string "~w"', [Text]).
token_words(closers(Bracket, Count), Words) =>
    char_code(Bracket, Code),
    format(atom(Words), '`~*c`', [Count, Code]).
token_words(Token, Words), compound(Token) =>
    arg(1, Token, Text),
    format(atom(Words), '`~w`', [Text]).
token_words(Description, Words) => Words = Description.

alternatives([Only], Text) =>
    Text = Only.
alternatives(Words, Text) =>
    once(append(Others, [Last], Words)),
    atomic_list_concat(Others, ', ', Start),
    format(atom(Text), '~w or ~w', [Start, Last]).

xml_fault(malformed, Detail) -->
    { normalize_space(atom(Line), Detail) },
    [ 'Malformed XML: ~w'-[Line] ].
xml_fault(unknown_encoding, Name) -->
    [ 'The encoding ~w is not supported; save the page as UTF-8, UTF-16, ISO-8859-1 or US-ASCII'-[Name] ].
xml_fault(false_encoding, Name) -->
    [ 'The page declares ~w, but was saved in another encoding'-[Name] ].
xml_fault(bad_bytes, Name) -->
    [ 'This line holds bytes that are no XML character in ~w. \c
       Save the page in that encoding, or declare the right one'-[Name] ].
xml_fault(external_entity, Name) -->
    [ 'The entity ~w is external, and external entities are never read'-[Name] ].
xml_fault(undeclared_entity, Name) -->
    [ 'The entity ~w is not declared in this page, and external DTDs are never read'-[Name] ].
xml_fault(entity_loop, Name) -->
    [ 'The entity ~w refers to itself'-[Name] ].
xml_fault(expansion, Limit) -->
    limit('The entities of this page expand to more than ~D characters and references', Limit).
xml_fault(entity_depth, Limit) -->
    limit('Entities are nested more than ~D deep', Limit).
xml_fault(element_depth, Limit) -->
    limit('Elements are nested more than ~D deep', Limit).
xml_fault(page_size, Limit) -->
    limit('The page has more than ~D bytes', Limit).

limit(Format, Digits) -->
    { atom_number(Digits, Limit) },
    [ Format-[Limit] ].
