:- module(ciffweb_site,
          [ rule_files/2,               % +Specifications, -Files
            page_files/2,               % +Specifications, -Files
            rules_and_pages/4,          % +Known, +Specifications, -Rules, -Pages
            with_site/4,                % +Rules, +Files, -Site, :Goal
            site_sources/3,             % +Site, +Program, -Sources
            site_file/3,                % +Site, ?Page, ?File
            site_shelf/2,               % +Site, -Shelf
            node_place/3                % +Site, +Node, -Place
          ]).

/** <module> Finding the files of a site, and giving its pages to the engine

A _site_ is site(Shelf, Files, Resources). The arguments of Files are the pages' files, by page number.
Resources lists resource(Path, Page) for each page that a rule's Path names.
*/

:- use_module('../loading/files').
:- use_module(facts, [page_facts/4]).
:- use_module(xml).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- autoload(library(error), [must_be/2]).
:- autoload(messages, [web_fault/2]).

:- meta_predicate with_site(+, +, -, 0).

%!  rule_files(+Specifications, -Files:list(atom)) is det.
%
%   Specifications is a file or a list of files. `.xce` may be left out.

rule_files(Specifications, Files) :-
    as_list(Specifications, List),
    maplist(rule_file, List, Files).

rule_file(Specification, File) :-
    source_file_name(Specification, [extensions(['', xce])], File).

as_list(Given, List) :-
    (   Given \= [_|_],
        Given \== []
    ->  List = [Given]
    ;   is_list(Given)
    ->  List = Given
    ;   must_be(list, Given)
    ).

%!  page_files(+Specifications, -Files:list(atom)) is det.
%
%   Specifications is a file, a directory or a list of them. Files is ordered.

page_files(Specifications, Files) :-
    as_list(Specifications, List),
    with_file_names(foldl(specified_pages, List, Found, [])),
    sort(Found, Files).

specified_pages(Specification) -->
    (   { absolute_file_name(Specification, Directory, [file_type(directory), file_errors(fail)]) }
    ->  directory_pages([], Directory)
    ;   { source_file_name(Specification, [], File) },
        [File]
    ).

% A link to one of the directories Above would lead round in a circle.
directory_pages(Above, Directory) -->
    (   { member(Outer, Above), same_file(Outer, Directory) }
    ->  []
    ;   { directory_files(Directory, Entries) },
        foldl(entry_pages(Above, Directory), Entries)
    ).

entry_pages(Above, Directory, Entry) -->
    { Directory == (/) -> atom_concat(/, Entry, Path) ; atomic_list_concat([Directory, Entry], /, Path) },
    (   { memberchk(Entry, ['.', '..']) }
    ->  []
    ;   { exists_directory(Path) }
    ->  directory_pages([Directory|Above], Path)
    ;   { has_extension([xml, xhtml], Entry), exists_file(Path) }
    ->  [Path]
    ;   []
    ).

has_extension(Extensions, File) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Plain),
    memberchk(Plain, Extensions).

%!  rules_and_pages(+Known:list, +Specifications, -Rules:list(atom), -Pages:list) is det.
%
%   Rules are the Known rule files and those of Specifications that end in `.xce`. Pages are the others or, if
%   there are none, the directories of the rules.

rules_and_pages(Known, Specifications, Rules, Pages) :-
    as_list(Specifications, List),
    partition(is_rule_file, List, Found, Others),
    append(Known, Found, Given),
    rule_files(Given, Rules),
    (   Rules == []
    ->  throw(error(domain_error(rules_and_pages, Specifications), context(ciffweb/2, 'no file ends in .xce')))
    ;   Others == []
    ->  maplist(file_directory_name, Rules, Pages)
    ;   Pages = Others
    ).

is_rule_file(Specification) :-
    (   compound(Specification)
    ->  functor(Specification, _, Arity),
        arg(Arity, Specification, Last),
        is_rule_file(Last)
    ;   has_extension([xce], Specification)
    ).

%!  with_site(+Rules, +Files, -Site, :Goal) is nondet.
%
%   Calls Goal while the pages in Files are at hand.

with_site(Rules, Files, site(Shelf, Numbered, Resources), Goal) :-
    compound_name_arguments(Numbered, files, Files),
    resources(Rules, Files, Resources),
    with_shelf(Shelf, ( maplist(read_page(Shelf), Files, _), Goal )).

resources(Rules, Files, Resources) :-
    findall(Path-Place,
            ( member(rule(Cases), Rules), member(case(_, Ins, _), Cases), member(in(Path, Place, _), Ins) ),
            Uses),
    sort(1, @<, Uses, Distinct),
    maplist(backward_segments, Files, Names),
    compound_name_arguments(Numbered, names, Names),
    findall(resource(Path, Page), ( member(Path-_, Distinct), named_page(Path, Numbered, Page) ), Resources),
    (   member(Path-Place, Uses),
        \+ memberchk(resource(Path, _), Resources)
    ->  length(Files, Count),
        web_fault(no_page(Path, Count), Place)
    ;   true
    ).

named_page(Path, Numbered, Page) :-
    backward_segments(Path, Patterns),
    Patterns \== [],
    arg(Page, Numbered, Segments),
    segments_match(Patterns, Segments).

backward_segments(Path, Backward) :-
    atomic_list_concat(Segments, /, Path),
    exclude(names_nothing, Segments, Kept),
    reverse(Kept, Backward).

names_nothing('').
names_nothing('.').

segments_match([], _).
segments_match([Pattern|Patterns], [Segment|Segments]) :-
    atomic_list_concat([First|Pieces], *, Pattern),
    atom_concat(First, Rest, Segment),
    pieces_match(Pieces, Rest),
    segments_match(Patterns, Segments).

% A wildcard stands before each piece. The earliest place of a piece leaves the most for the others.
pieces_match([], '').
pieces_match([Piece|Pieces], Text) :-
    (   Pieces == []
    ->  sub_atom(Text, _, _, 0, Piece)
    ;   once(sub_atom(Text, _, _, After, Piece)),
        sub_atom(Text, _, After, 0, Rest),
        pieces_match(Pieces, Rest)
    ).

%!  site_sources(+Site, +Program, -Sources:list) is det.
%
%   Sources give run_ciff/4 the resources and, of the pages that they name, the facts of the predicates that
%   Program declares dynamic.

site_sources(Site, Program, [terms(Resources), internal(texts(Text, Goal))]) :-
    Site = site(Shelf, _, Resources),
    Goal = ciffweb_site:named_facts(Shelf, Resources, Program, Text).

:- public named_facts/4.

named_facts(Shelf, Resources, Program, Text) :-
    sort(2, @<, Resources, Named),
    member((:- dynamic(Indicator)), Program),
    member(resource(_, Page), Named),
    page_facts(Shelf, Page, Indicator, Text).

%!  site_file(+Site, ?Page, ?File) is nondet.

site_file(site(_, Files, _), Page, File) :-
    arg(Page, Files, File).

%!  site_shelf(+Site, -Shelf) is det.

site_shelf(site(Shelf, _, _), Shelf).

%!  node_place(+Site, +Node, -Place) is det.
%
%   Place is File:Line. An inserted element has the place of the original one under which it stands.

node_place(Site, new(Parent, _, _), Place) =>
    node_place(Site, Parent, Place).
node_place(site(Shelf, Files, _), Node, Place) =>
    xml_element(Shelf, Node, element(_, _, _, Page, Line)),
    arg(Page, Files, File),
    Place = File:Line.
