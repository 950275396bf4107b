:- module(ciffweb_xml,
          [ xml_reader_available/0,
            need_xml_reader/0,
            with_shelf/2,               % -Shelf, :Goal
            read_page/3,                % +Shelf, +File, -Page
            selected_facts/4,           % +Shelf, +Page, +Selection, -Text
            page_digest/3,              % +Shelf, +Page, -Digest
            xml_page/3,                 % +Shelf, +Page, -Description
            xml_source/5,               % +Shelf, +Page, +From, +To, -Text
            xml_element/3,              % +Shelf, +Node, -Description
            xml_gaps/3,                 % +Shelf, +Node, -Gaps
            xml_value/2,                % +Text, -Value
            xml_fraction/3,             % +Value, -Numerator, -Denominator
            xml_character/1,            % +Code
            highest_code/2              % +Encoding, -Code
          ]).

/** <module> The XML reader of c_src/xml

A _shelf_ holds the pages that have been read, numbered from 1. A _node_ is an integer, and the nodes of a
page ascend in document order. Call need_xml_reader/0 before any other predicate.
*/

:- use_module('../loading/files', [with_file_names/1]).
:- use_module('../native', []).
:- use_module('../syntax', []).
:- autoload(messages, [web_fault/2, missing_reader/0]).

:- meta_predicate with_shelf(-, 0).

%!  xml_reader_available is semidet.
%
%   The pack was built with libxml2.

xml_reader_available :-
    absolute_file_name(foreign(ciff_xml), _, [file_type(executable), access(read), file_errors(fail)]).

%!  need_xml_reader is det.
%
%   @error existence_error(foreign_library, ciff_xml), with a message that says how to build it.

need_xml_reader :-
    (   xml_reader_available
    ->  true
    ;   missing_reader
    ).

:- public load_reader/0.

load_reader :-
    (   xml_reader_available
    ->  use_foreign_library(foreign(ciff_xml), install_ciff_xml)
    ;   dynamic([ xml_create_shelf/1, xml_empty_shelf/1, xml_read/3, xml_facts/6, xml_page/3, xml_source/5,
                  xml_element/3, xml_gaps/3, xml_spell_value/2, xml_spell_fraction/2 ])
    ).

:- initialization(load_reader, now).

%!  with_shelf(-Shelf, :Goal) is nondet.
%
%   Calls Goal with an empty shelf, and frees its pages when Goal is done.

with_shelf(Shelf, Goal) :-
    setup_call_cleanup(xml_create_shelf(Shelf), Goal, xml_empty_shelf(Shelf)).

%!  read_page(+Shelf, +File, -Page:integer) is det.

read_page(Shelf, File, Page) :-
    setup_call_cleanup(with_file_names(open(File, read, Stream, [type(binary)])),
                       ( set_stream(Stream, record_position(false)), xml_read(Shelf, Stream, Result) ),
                       close(Stream)),
    (   Result = fault(Cause, Detail, Line)
    ->  web_fault(xml(Cause, Detail), File:Line)
    ;   Result = page(Page)
    ).

%!  selected_facts(+Shelf, +Page, +Selection, -Text:string) is nondet.
%
%   Text holds some of the facts that select(Kind, Predicate, ElementName, InnerName) stands for. The kinds
%   are those of c_src/xml/facts.h, in lower case.

selected_facts(Shelf, Page, Selection, Text) :-
    Progress = done(0),
    repeat,
    arg(1, Progress, Before),
    xml_facts(Shelf, Page, Selection, Before, After, Text),
    (   Text == ""
    ->  !,
        fail
    ;   nb_setarg(1, Progress, After)
    ).

%!  page_digest(+Shelf, +Page, -Digest:atom) is det.
%
%   Equal digests mean equal files.

page_digest(Shelf, Page, Digest) :-
    xml_page(Shelf, Page, page(Encoding, Size, _)),
    xml_source(Shelf, Page, 0, Size, Text),
    variant_sha1(Encoding-Text, Digest).

%!  xml_page(+Shelf, +Page, -Description) is det.
%
%   Description is page(Encoding, Size, NodeCount). Encoding is one of open/4, and Size is the offset of the
%   end of the source.

%!  xml_source(+Shelf, +Page, +From, +To, -Text:string) is det.
%
%   The source between two offsets, with its byte-order mark and line ends as they are.

%!  xml_element(+Shelf, +Node, -Description) is det.
%
%   Description is element(Name, Position, Parent, Page, Line). Position counts the siblings of that name,
%   from 1. Parent is 0 for a root.

%!  xml_gaps(+Shelf, +Node, -Gaps) is semidet.
%
%   Gaps is gaps(AttributesEnd, TagEnd, ContentEnd, Last): the offsets after the element's last attribute, of
%   the `>` or `/>` of its start tag, and of its end tag. Last tells what stands before the end tag: `text` or
%   `markup`, or `empty` if there is no end tag. Fails for an element that came from an entity.

%!  xml_value(+Text:atomic, -Value) is det.
%
%   Value is what a page's text or attribute with these characters has: an integer or an atom.

xml_value(Text, Value) :-
    xml_spell_value(Text, Spelling),
    spelled_term(Spelling, Value).

spelled_term(Spelling, Term) :-
    term_string(Read, Spelling, [module(ciff_syntax)]),
    Term = Read.

%!  xml_fraction(+Value, -Numerator, -Denominator) is semidet.
%
%   Value reads as a number.

xml_fraction(Value, Numerator, Denominator) :-
    xml_spell_fraction(Value, Spelling),
    spelled_term(Spelling, (Numerator, Denominator)).

%!  xml_character(+Code) is semidet.
%
%   XML allows the character, as it is or by a reference.

xml_character(Code) :-
    (   Code < 0x20
    ->  memberchk(Code, `\t\n\r`)
    ;   \+ between(0xD800, 0xDFFF, Code),
        \+ between(0xFFFE, 0xFFFF, Code)
    ).

%!  highest_code(+Encoding, -Code) is det.

highest_code(ascii, Code) => Code = 0x7F.
highest_code(iso_latin_1, Code) => Code = 0xFF.
highest_code(_, Code) => Code = 0x10FFFF.
