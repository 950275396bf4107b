:- module(ciffweb_pages,
          [ need_page_reader/0,
            with_shelf/2,               % -Shelf, :Goal
            try_page/5,                 % +Site, +Shelf, +File, +Bytes, -Outcome
            included_file/3,            % +Shelf, +Page, -File
            selected_facts/4,           % +Shelf, +Page, +Selection, -Text
            page_digest/3,              % +Shelf, +Page, -Digest
            page_description/3,         % +Shelf, +Page, -Description
            page_tags/3,                % +Shelf, +Page, -Tags
            page_has_anchor/3,          % +Shelf, +Page, +Text
            page_spells/3,              % +Shelf, +Page, +Text
            page_bytes/4,               % +Shelf, +Page, +Edits, -Bytes
            page_outline/5,             % +Shelf, +Page, +From, +To, -Text
            element_description/3,      % +Shelf, +Node, -Description
            element_layout/3,           % +Shelf, +Node, -Layout
            xml_value/2,                % +Text, -Value
            value_fraction/3,           % +Value, -Numerator, -Denominator
            value_instant/2,            % +Value, -Instant
            xml_character/1             % +Code
          ]).

/** <module> The page reader of c_src/web

A _shelf_ holds the pages that have been read, numbered from 1. A _node_ is an integer, and the nodes of a
page ascend in document order. Call need_page_reader/0 before any other predicate.
*/

:- use_module('../../loading/files', [with_file_names/1]).
:- use_module('../../native', []).
:- use_module('../../syntax', []).
:- use_module(files, [file_dialect/2]).
:- use_module(library(lists), [member/2]).
:- autoload('../messages', [web_fault/2, missing_reader/0]).

:- meta_predicate with_shelf(-, 0).

:- (   absolute_file_name(foreign(ciff_xml), _, [file_type(executable), access(read), file_errors(fail)])
   ->  use_foreign_library(foreign(ciff_xml), install_ciff_xml)
   ;   dynamic([ create_shelf/1, clear_shelf/1, shelve_page/4, fact_batch/6, page_description/3, page_tags/3,
                 page_includes/3, page_has_anchor/3, page_spells/3, page_bytes/4, page_outline/5,
                 element_description/3, element_layout/3, spell_value/2, spell_fraction/2, value_instant/2 ])
   ).

%!  need_page_reader is det.
%
%   @error existence_error(foreign_library, ciff_xml) if the pack was built without libxml2.

need_page_reader :-
    ( predicate_property(create_shelf(_), dynamic) -> missing_reader ; true ).

%!  with_shelf(-Shelf, :Goal) is nondet.
%
%   Calls Goal with an empty shelf, and frees its pages when Goal is done.

with_shelf(Shelf, Goal) :-
    setup_call_cleanup(create_shelf(Shelf), Goal, clear_shelf(Shelf)).

%!  try_page(+Site, +Shelf, +File, +Bytes, -Outcome) is det.
%
%   Reads the file Bytes as if it were File. Outcome is error(Error) or page(Page, Remark), where Remark is
%   `none` or a fault(Cause, Detail, Line) that did not stop it. Of Site only `root` and `entities` are used.

try_page(Site, Shelf, File, Bytes, Outcome) :-
    ( file_dialect(File, Dialect) -> true ; Dialect = xml ),
    ( _{entities: local, root: Root} :< Site -> true ; Root = '' ),
    catch(read_page(Shelf, Bytes, request(Dialect, File, Root), Outcome),
          Error,
          ( spoils_one_page(Error) -> Outcome = error(Error) ; throw(Error) )).

read_page(Shelf, Bytes, Request, Result) :-
    setup_call_cleanup(with_file_names(open(Bytes, read, Stream, [type(binary)])),
                       ( set_stream(Stream, record_position(false)),
                         shelve_page(Shelf, Stream, Request, Result) ),
                       close(Stream)),
    (   Result = fault(Cause, Detail, Line)
    ->  arg(2, Request, File),
        web_fault(xml(Cause, Detail), File:Line)
    ;   true
    ).

spoils_one_page(error(ciff_load_error(_, _), _)).
spoils_one_page(error(permission_error(open, _, _), _)).
spoils_one_page(error(io_error(_, _), _)).

%!  included_file(+Shelf, +Page, -File) is nondet.
%
%   The page took this file of the site as an entity or as its DTD.

included_file(Shelf, Page, File) :-
    page_includes(Shelf, Page, Paths),
    member(Path, Paths),
    with_file_names(absolute_file_name(Path, File)).

%!  selected_facts(+Shelf, +Page, +Selection, -Text:string) is nondet.
%
%   Text holds some of the facts that select(Kind, Predicate, ElementName, InnerName, Having) stands for. The
%   kinds are those of c_src/web/page/facts.h, in lower case.

selected_facts(Shelf, Page, Selection, Text) :-
    Progress = done(0),
    repeat,
    arg(1, Progress, Before),
    fact_batch(Shelf, Page, Selection, Before, After, Text),
    (   Text == ""
    ->  !,
        fail
    ;   nb_setarg(1, Progress, After)
    ).

%!  page_digest(+Shelf, +Page, -Digest:atom) is det.
%
%   Equal digests mean equal files, whose entities have as many nodes.

page_digest(Shelf, Page, Digest) :-
    page_description(Shelf, Page, Description),
    page_bytes(Shelf, Page, [], Bytes),
    variant_sha1(Description-Bytes, Digest).

%!  page_description(+Shelf, +Page, -Description) is det.
%
%   Description is page(Parser, NodeCount). Parser is `xml` or `html`. The document counts as a node.

%!  page_tags(+Shelf, +Page, -Tags:list(atom)) is det.

%!  page_has_anchor(+Shelf, +Page, +Text) is semidet.
%
%   Text is an `id` of the page, or the `name` of an `a`.

%!  page_spells(+Shelf, +Page, +Text) is semidet.
%
%   The page's encoding has these characters.

%!  page_bytes(+Shelf, +Page, +Edits, -Bytes:string) is det.
%
%   Bytes are those of the page's file, but for each edit(From, To, Text), which puts Text in the place of the
%   source between two offsets. The offsets ascend.

%!  page_outline(+Shelf, +Page, +From, +To, -Text:string) is det.
%
%   A line for each node between two indexes, which count from 1 in each page: its depth and then `<Name`,
%   `@Name Value` or `=Text`.

%!  element_description(+Shelf, +Node, -Description) is det.
%
%   Description is element(Name, Position, Parent, Page, Line). Position counts the siblings of that name,
%   from 1. Parent is 0 for a root.

%!  element_layout(+Shelf, +Node, -Layout) is semidet.
%
%   Layout is layout(Offsets, Ending, Line, Followers), as c_src/web/page/layout.h describes:
%
%     - offsets(AttributesEnd, ContentStart, Last, End);
%     - Ending is what the content ends with: `text`, `markup` or `nothing`; or `closed` for `<a/>`;
%     - line(LineEnd, LineStart);
%     - followers(Depth, AfterAttributes, AfterChildren).
%
%   Fails for an element that came from an entity.

%!  value_instant(+Value, -Instant:integer) is semidet.
%
%   Value is a date, and a later one has a greater Instant.

%!  xml_value(+Text:atomic, -Value) is det.
%
%   Value is what a page's text or attribute with these characters has: an integer or an atom.

xml_value(Text, Value) :-
    spell_value(Text, Spelling),
    spelled_term(Spelling, Value).

spelled_term(Spelling, Term) :-
    term_string(Read, Spelling, [module(ciff_syntax)]),
    Term = Read.

%!  value_fraction(+Value, -Numerator, -Denominator) is semidet.
%
%   Value reads as a number.

value_fraction(Value, Numerator, Denominator) :-
    spell_fraction(Value, Spelling),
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
