:- module(ciffweb_links,
          [ dead_link/5                 % +Site, +File, +Link, -Page, -Fragment
          ]).

/** <module> Following the links of a site
*/

:- use_module('../../loading/files', [with_file_names/1]).
:- use_module(files, [file_dialect/2, path_below/3]).
:- use_module(pages, [page_has_anchor/3, try_page/5, xml_value/2]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [reverse/2]).
:- autoload(library(utf8), [utf8_codes//1]).

%!  dead_link(+Site, +File, +Link, -Page, -Fragment) is semidet.
%
%   Link, on the page File, leads nowhere. If only its fragment is wrong, Page lacks that anchor; otherwise both
%   are `none`. Of Site only `root`, `entities`, `shelf` and `targets` are used.

dead_link(Site, File, Link, Page, Fragment) :-
    (   sub_string(Link, Before, 1, After, "#")
    ->  sub_atom(Link, 0, Before, _, Address)
    ;   Address = Link,
        After = 0
    ),
    address_target(Site, File, Address, Target),
    (   Target == missing
    ->  Page-Fragment = none-none
    ;   After > 0,
        Target = file(Linked),
        linked_page(Site, Linked, Page),
        get_dict(shelf, Site, Shelf),
        sub_string(Link, _, After, 0, Written),
        \+ page_has_anchor(Shelf, Page, Written),
        unescaped(Written, Plain),
        \+ page_has_anchor(Shelf, Page, Plain),
        xml_value(Plain, Fragment)
    ).

% Target is file(File), `missing`, or `elsewhere` for an address with a scheme or a host.
address_target(_, File, '', Target) =>
    Target = file(File).
address_target(Site, File, Address, Target) =>
    _{root: Root, targets: Targets} :< Site,
    (   trie_lookup(Targets, File-Address, Known)
    ->  true
    ;   find_target(Root, File, Address, Known),
        trie_insert(Targets, File-Address, Known)
    ),
    Target = Known.

find_target(Root, File, Address, Target) :-
    atom_string(Address, Text),
    split_string(Text, "?", "", [Path|_]),
    (   is_elsewhere(Path)
    ->  Target = elsewhere
    ;   Path == ""
    ->  Target = file(File)
    ;   resolved(Root, File, Path, Named),
        with_file_names(served_file(Named, Served))
    ->  Target = file(Served)
    ;   Target = missing
    ).

is_elsewhere(Path) :-
    (   sub_string(Path, 0, _, _, "//")
    ->  true
    ;   split_string(Path, ":", "", [Scheme, _|_]),
        string_lower(Scheme, Plain),
        split_string(Plain, "", "abcdefghijklmnopqrstuvwxyz0123456789+-.", [""]),
        string_code(1, Plain, First),
        First >= 0'a
    ).

% Fails if the path leaves the site.
resolved(Root, File, Path, Named) :-
    split_string(Path, "/", "", Written),
    maplist(unescaped, Written, Segments),
    (   Written = [""|_]
    ->  Start = []
    ;   path_below(Root, Own, File),
        split_string(Own, "/", "", Downwards),
        reverse(Downwards, [_|Start])
    ),
    foldl(follow, Segments, Start, Upwards),
    reverse(Segments, [Last|_]),
    ( Last == "" -> reverse(["index.html"|Upwards], Steps) ; reverse(Upwards, Steps) ),
    atomic_list_concat(Steps, /, Relative),
    path_below(Root, Relative, Named).

follow("", Here, There) => There = Here.
follow(".", Here, There) => There = Here.
follow("..", Here, There) => Here = [_|There].
follow(Name, Here, There) =>
    \+ sub_string(Name, _, _, _, "/"),
    There = [Name|Here].

% A name that the system cannot even hold is no file's.
served_file(Named, File) :-
    catch(( exists_file(Named)
          ->  File = Named
          ;   absolute_file_name('index.html', File, [relative_to(Named)]),
              exists_directory(Named),
              exists_file(File)
          ),
          error(_, _),
          fail).

% A page that is not among those to check is read now. Any fragment may be right in a file that is no page.
linked_page(Site, File, Page) :-
    _{shelf: Shelf, targets: Targets} :< Site,
    (   trie_lookup(Targets, File, Known)
    ->  true
    ;   (   file_dialect(File, _),
            try_page(Site, Shelf, File, File, Outcome),
            Outcome = page(New, _)
        ->  Known = page(New)
        ;   Known = other
        ),
        trie_insert(Targets, File, Known)
    ),
    Known = page(Page).

unescaped(Text, Plain) :-
    (   sub_string(Text, _, _, _, "%"),
        string_bytes(Text, Written, utf8),
        escaped_bytes(Bytes, Written, []),
        phrase(utf8_codes(Codes), Bytes),
        \+ memberchk(0, Codes),
        catch(string_codes(Decoded, Codes), error(_, _), fail)
    ->  Plain = Decoded
    ;   Plain = Text
    ).

escaped_bytes(Bytes) -->
    (   `%`, [High, Low],
        { code_type(High, xdigit(Sixteens)), code_type(Low, xdigit(Ones)) }
    ->  { Byte is 16 * Sixteens + Ones, Bytes = [Byte|Rest] },
        escaped_bytes(Rest)
    ;   [Byte]
    ->  { Bytes = [Byte|Rest] },
        escaped_bytes(Rest)
    ;   { Bytes = [] }
    ).
