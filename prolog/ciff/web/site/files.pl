:- module(ciffweb_files,
          [ rule_files/2,               % +Specifications, -Files
            page_files/4,               % +Specifications, +Paths, -Root, -Files
            rules_and_pages/4,          % +Known, +Specifications, -Rules, -Pages
            file_dialect/2,             % +File, -Dialect
            named_files/3,              % +Path, +Files, -Named
            shared_directory/2,         % +Directories, -Shared
            path_below/3                % +Directory, ?Relative, ?File
          ]).

/** <module> Finding the rule files and the pages of a site
*/

:- use_module('../../loading/files').
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- autoload(library(error), [must_be/2]).
:- autoload(library(ordsets), [ord_subtract/3]).
:- autoload('../messages', [web_warning/1]).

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

%!  page_files(+Specifications, +Paths:list(atom), -Root:atom, -Files:list(atom)) is det.
%
%   Specifications is a file, a directory or a list of them, and Root the deepest directory that holds them all.
%   Files is ordered. Of the HTML files in a directory it has those that one of the resources' Paths names with
%   their extension, and a warning counts the others.

page_files(Specifications, Paths, Root, Files) :-
    as_list(Specifications, List),
    with_file_names(foldl(specified_pages, List, Directories, Found, [])),
    shared_directory(Directories, Root),
    findall(File, ( member(Item, Found), ( Item = html(File) -> is_wanted(Paths, File) ; File = Item ) ), Kept),
    sort(Kept, Files),
    findall(File, member(html(File), Found), Unordered),
    sort(Unordered, Html),
    (   Html \== [],
        ord_subtract(Html, Files, [First|Others])
    ->  length([First|Others], Count),
        web_warning(passed_over(Count, First))
    ;   true
    ).

is_wanted(Paths, File) :-
    file_name_extension(_, Extension, File),
    backward_segments(File, Segments),
    once(( member(Path, Paths),
           path_pattern(Path, [Last|Patterns]),
           file_name_extension(_, Extension, Last),
           segments_match([Last|Patterns], Segments) )).

specified_pages(Specification, Directory) -->
    (   { absolute_file_name(Specification, Directory, [file_type(directory), file_errors(fail)]) }
    ->  directory_pages([], Directory)
    ;   { source_file_name(Specification, [], File),
          file_directory_name(File, Directory)
        },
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
    { path_below(Directory, Entry, Path) },
    (   { memberchk(Entry, ['.', '..']) }
    ->  []
    ;   { exists_directory(Path) }
    ->  directory_pages([Directory|Above], Path)
    ;   { file_dialect(Entry, Dialect), exists_file(Path) }
    ->  ( { Dialect == html } -> [html(Path)] ; [Path] )
    ;   []
    ).

%!  file_dialect(+File, -Dialect) is semidet.
%
%   By its extension the file is a page, in the Dialect `xml`, `xhtml` or `html`.

file_dialect(File, Dialect) :-
    plain_extension(File, Extension),
    memberchk(Extension-Dialect, [xml-xml, xhtml-xhtml, html-html, htm-html]).

plain_extension(File, Plain) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Plain).

%!  shared_directory(+Directories:list(atom), -Shared:atom) is det.

shared_directory(Directories, Shared) :-
    (   Directories = [First|Others]
    ->  foldl(widen, Others, First, Shared)
    ;   Shared = (/)
    ).

widen(Directory, Shared0, Shared) :-
    (   ( Directory == Shared0 ; path_below(Shared0, _, Directory) )
    ->  Shared = Shared0
    ;   file_directory_name(Shared0, Parent),
        widen(Directory, Parent, Shared)
    ).

%!  path_below(+Directory, +Relative, -File) is det.
%!  path_below(+Directory, -Relative, +File) is semidet.

path_below(Directory, Relative, File) :-
    ( Directory == (/) -> Prefix = (/) ; atom_concat(Directory, /, Prefix) ),
    atom_concat(Prefix, Relative, File).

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
    ;   plain_extension(Specification, xce)
    ).

%!  named_files(+Path, +Files:list(atom), -Named:list(atom)) is det.
%
%   Named are those of Files that a resource with this Path names.

named_files(Path, Files, Named) :-
    findall(Patterns, path_pattern(Path, Patterns), Choices),
    include(matches_one(Choices), Files, Named).

matches_one(Choices, File) :-
    backward_segments(File, Segments),
    member(Patterns, Choices),
    segments_match(Patterns, Segments),
    !.

% A path may end in a choice of extensions, such as `.{html,htm}`.
path_pattern(Path, [Last|Patterns]) :-
    backward_segments(Path, [Written|Patterns]),
    (   Last = Written
    ;   atomic_list_concat([Stem, Rest], '.{', Written),
        atom_concat(Choice, '}', Rest),
        split_string(Choice, ",", " ", Extensions),
        member(Extension, Extensions),
        atomic_list_concat([Stem, Extension], '.', Last)
    ).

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
