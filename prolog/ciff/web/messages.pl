:- module(ciffweb_messages,
          [ web_fault/2,                % +Cause, +Place
            web_error/1,                % +Cause
            web_warning/1,              % +Cause
            missing_reader/0
          ]).

/** <module> The errors and warnings of library(ciff/web), and their wording
*/

:- use_module('../messages/errors', [load_error/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- autoload(print, [test_words/2]).

%!  web_fault(+Cause, +Place)
%
%   Throws the load error for a fault in a rule file or a page, at File:Line.

web_fault(Cause, Place) :-
    load_error(web(Cause), Place).

%!  web_error(+Cause)
%
%   Throws an error that has no one place.

web_error(Cause) :-
    throw(error(ciffweb_error(Cause), _)).

%!  web_warning(+Cause) is det.

web_warning(Cause) :-
    print_message(warning, ciffweb_warning(Cause)).

%!  missing_reader
%
%   Throws the error for a pack that was built without libxml2.

missing_reader :-
    throw(error(existence_error(foreign_library, ciff_xml),
                context(_, 'library(ciff/web) needs libxml2. Install its development files (libxml2-dev on \c
                            Debian) and pkg-config, then run `make` in the pack\'s directory'))).

:- multifile
    ciff_errors:cause//1,
    prolog:error_message//1,
    prolog:message//1.

prolog:error_message(ciffweb_error(costly_search(Regex, Text))) -->
    { string_length(Text, Length) },
    [ 'The search for ~w gave up on a value of ~D characters. Write an expression that backtracks less'-
      [Regex, Length] ].

prolog:message(ciffweb_warning(Cause)) -->
    warning(Cause).

warning(passed_over(Count, First)) -->
    { Count == 1 -> Files = 'file was' ; Files = 'files were' },
    [ '~D HTML ~w passed over, starting with ~w'-[Count, Files, First], nl,
      'To check such a file, name it with its extension in a resource, as "file:*.html" does' ].
warning(no_rules(File)) -->
    [ '~w has no rules'-[File] ].
warning(no_order(File:Line, Constant)) -->
    [ '~w:~d: this test is never true. Only numbers and dates such as "2024-05-17" have an order, \c
       and "~w" is neither'-[File, Line, Constant] ].
warning(near_tag(File:Line, Tag, Near)) -->
    [ '~w:~d: no page of this rule has the tag ~w, but one has ~w'-[File, Line, Tag, Near] ].
warning(page(File, fault(bad_bytes, Name, Line))) -->
    [ '~w:~d: bytes that are no character in ~w were read as U+FFFD, from this line on'-[File, Line, Name] ].
warning(no_value(Tests)) -->
    { copy_term(Tests, Named),
      term_variables(Named, Open),
      maplist(=('_'), Open),
      maplist(test_words, Named, Words),
      atomic_list_concat(Words, ', ', Text)
    },
    [ 'No value was found for which ~w; repairs that need one are left out'-[Text] ].

ciff_errors:cause(web(Cause)) -->
    fault(Cause).

fault(rule(Cause)) -->
    rule_fault(Cause).
fault(xml(Cause, Detail)) -->
    xml_fault(Cause, Detail).
fault(no_page(Path, Count)) -->
    [ 'The resource "file:~w" names no page; pages given: ~D'-[Path, Count] ].
fault(misplaced(XPath)) -->
    [ 'What the repair inserts in ~w would not be read back there as it is, so nothing was written. \c
       An end tag may be missing, or the element cannot hold it'-[XPath] ].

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
    [ 'A string has only the escapes \\" and \\\\, so a regular expression needs \\\\d for \\d' ].
rule_fault(open_string) -->
    [ 'A string must end on its line' ].
rule_fault(empty_group(Connective)) -->
    [ '`~w` needs at least one query'-[Connective] ].
rule_fault(nested_without) -->
    [ '`without`, `without_data` and `unless` cannot stand inside another `without` or `unless`' ].
rule_fault(total_desc) -->
    [ '`desc` can stand only inside double brackets' ].
rule_fault(unbound(Name, Clause)) -->
    [ 'The variable ~w is used in `~w`, so the query must bind it outside `without` and `unless`, \c
       in each `or` alternative'-[Name, Clause] ].
rule_fault(regex(Why)) -->
    [ 'This is no regular expression: ~w'-[Why] ].
rule_fault(no_pcre) -->
    [ '`matches` needs library(pcre), which this SWI-Prolog lacks' ].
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
    [ 'The encoding ~w is unknown to iconv; declare the right one, or save the page as UTF-8'-[Name] ].
xml_fault(false_encoding, Name) -->
    [ 'The page declares ~w, but was saved in another encoding'-[Name] ].
xml_fault(bad_bytes, Name) -->
    [ 'This line holds bytes that are no XML character in ~w. \c
       Save the page in that encoding, or declare the right one'-[Name] ].
xml_fault(external_entity, Name) -->
    [ 'The entity ~w is external'-[Name] ],
    local_hint.
xml_fault(undeclared_entity, Name) -->
    [ 'The entity ~w is not declared in this page'-[Name] ],
    local_hint.
xml_fault(unknown_entity, Name) -->
    [ 'The entity ~w is not declared in this page or in its DTD'-[Name] ].
xml_fault(unparsed_entity, Name) -->
    [ 'The entity ~w stands for a file that is no XML'-[Name] ].
xml_fault(not_local, Identifier) -->
    [ '~w is no readable file below the site\'s directory or in the XML catalogue'-[Identifier] ].
xml_fault(entity_encoding, Identifier) -->
    [ '~w is not in UTF-8 or in an encoding that it declares'-[Identifier] ].
xml_fault(no_gumbo, _) -->
    [ 'This page is not well-formed XML, and reading it as HTML5 needs Gumbo. Install its development files \c
       (libgumbo-dev on Debian), then run `make` in the pack\'s directory' ].
xml_fault(html_tangle, _) -->
    [ 'Gumbo gave up on the misnested tags of this page' ].
xml_fault(html_growth, Limit) -->
    limit('So many tags are left open that this page grows to more than ~D times its size', Limit).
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

local_hint -->
    [ '. To read the site\'s own DTDs and entities, give `--entities local` or the option entities(local)' ].

limit(Format, Digits) -->
    { atom_number(Digits, Limit) },
    [ Format-[Limit] ].
