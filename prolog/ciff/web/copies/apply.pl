:- module(ciffweb_apply,
          [ apply_repair/2              % +Repair, +Directory
          ]).

/** <module> Writing the repaired copies of the pages
*/

:- use_module('../../loading/files', [with_file_names/1]).
:- use_module('../site/files', [file_dialect/2, path_below/3, shared_directory/2]).
:- use_module('../site/pages').
:- use_module(edits).
:- use_module(output).
:- use_module(values).
:- use_module(verify).
:- use_module(library(apply), [convlist/3, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2]).

%!  apply_repair(+Repair, +Directory) is det.
%
%   The pages are read again, in their first order, so that their nodes have the same numbers.

apply_repair(repair(Inserts, Constraints, _, Site), Directory), is_dict(Site, site) =>
    must_be(list, Inserts),
    must_be(list, Constraints),
    _{pages: Pages, hosts: Hosts, constants: Constants} :< Site,
    with_shelf(Shelf,
               ( maplist(read_unchanged(Site, Shelf), Pages, Numbers),
                 settle_values(Inserts, Constraints, used_value(Shelf, Numbers, Constants), Settled),
                 page_families(Shelf, Hosts, Settled, Families),
                 with_file_names(write_site(Site, Shelf, Numbers, Families, Directory)) )).
apply_repair(Repair, _) =>
    must_be(nonvar, Repair),
    type_error(ciffweb_repair, Repair).

read_unchanged(Site, Shelf, File-Digest, Page) :-
    try_page(Site, Shelf, File, File, Outcome),
    (   Outcome = error(Error)
    ->  throw(Error)
    ;   Outcome = page(Page, _),
        page_digest(Shelf, Page, Digest)
    ->  true
    ;   throw(error(permission_error(repair, page, File),
                    context(ciffweb_apply/2, 'it has changed since the repair was found')))
    ).

used_value(_, _, Constants, Value) :-
    member(Value, Constants).
used_value(Shelf, Pages, _, Value) :-
    member(Page, Pages),
    member(Kind, [texts, attributes]),
    selected_facts(Shelf, Page, select(Kind, holds, *, *, *), Text),
    once(sub_string(Text, _, _, _, "TODO-")),
    split_string(Text, "'", "", Pieces),
    member(Piece, Pieces),
    atom_string(Value, Piece).

% Families maps a page to its list of family(Element, XPath, Layout, Nodes).
page_families(Shelf, Hosts, Inserts, Families) :-
    list_to_assoc(Hosts, Elements),
    maplist(hosted_node(Elements), Inserts, Hosted),
    keysort(Hosted, ByHost),
    group_pairs_by_key(ByHost, Groups),
    maplist(family(Shelf), Groups, ByPage),
    group_pairs_by_key(ByPage, Pages),
    list_to_assoc(Pages, Families).

hosted_node(Elements, insert(Place, XPath, Node), (Element-XPath)-Node) :-
    (   Place = File:_,
        get_assoc(File-XPath, Elements, Element)
    ->  true
    ;   domain_error(insert_of_this_repair, insert(Place, XPath, Node))
    ).

family(Shelf, (Element-XPath)-Nodes, Page-family(Element, XPath, Layout, Nodes)) :-
    element_description(Shelf, Element, element(_, _, _, Page, _)),
    element_layout(Shelf, Element, Layout).

% The files that the pages take in as entities are copied too, if they lie below the same directory.
write_site(Site, Shelf, Numbers, Families, Directory) :-
    _{rule_files: RuleFiles, pages: Pages} :< Site,
    pairs_keys(Pages, Files),
    findall(File, ( member(Page, Numbers), included_file(Shelf, Page, File) ), Found),
    sort(Found, Included),
    ord_subtract(Included, Files, Others),
    maplist(file_directory_name, Files, Folders),
    shared_directory(Folders, From),
    absolute_file_name(Directory, To),
    maplist(page_writer(Site, Shelf, Families, From-To), Numbers, Files, PageWriters),
    convlist(file_writer(From-To), Others, FileWriters),
    append(PageWriters, FileWriters, Writers),
    maplist(arg(1), Writers, Targets),
    append([RuleFiles, Files, Others], Originals),
    check_targets(Targets, Originals),
    write_all(Writers).

target(From-To, File, Target) :-
    path_below(From, Relative, File),
    path_below(To, Relative, Target).

page_writer(Site, Shelf, Families, Move, Page, File, writer(Target, Write, Check)) :-
    target(Move, File, Target),
    ( get_assoc(Page, Families, Own) -> true ; Own = [] ),
    Write = ciffweb_apply:write_page(Shelf, Page, File, Own),
    Check = ciffweb_verify:verify_copy(Site, Shelf, Page, File, Own).

file_writer(Move, File, writer(Target, ciffweb_apply:write_file(File), none)) :-
    target(Move, File, Target).

:- public write_page/5, write_file/2.

write_page(Shelf, Page, File, Families, Out) :-
    (   file_dialect(File, html)
    ->  page_description(Shelf, Page, page(Parser, _)),
        Syntax = html(Parser)
    ;   Syntax = xml
    ),
    page_edits(Shelf, style(Syntax, ciffweb_pages:page_spells(Shelf, Page)), Families, Edits),
    page_bytes(Shelf, Page, Edits, Bytes),
    write(Out, Bytes).

write_file(File, Out) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]), copy_stream_data(In, Out), close(In)).
