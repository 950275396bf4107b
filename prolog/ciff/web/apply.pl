:- module(ciffweb_apply,
          [ apply_repair/2              % +Repair, +Directory
          ]).

/** <module> Writing the repaired copies of the pages
*/

:- use_module('../loading/files', [with_file_names/1]).
:- use_module(markup).
:- use_module(output).
:- use_module(values).
:- use_module(xml).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4, partition/4]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2]).

%!  apply_repair(+Repair, +Directory) is det.
%
%   The pages are read again, in their first order, so that their nodes have the same numbers.

apply_repair(repair(Inserts, Constraints, _, site(RuleFiles, Pages, Hosts, Constants)), Directory) =>
    must_be(list, Inserts),
    must_be(list, Constraints),
    pairs_keys(Pages, Files),
    append(RuleFiles, Files, Originals),
    with_file_names(output_files(Files, Directory, Originals, Targets)),
    with_shelf(Shelf,
               ( maplist(read_unchanged(Shelf), Pages, Numbers),
                 settle_values(Inserts, Constraints, used_value(Shelf, Numbers, Constants), Settled),
                 page_edits(Shelf, Hosts, Settled, Edits),
                 maplist(page_writer(Shelf, Edits), Numbers, Targets, Writers),
                 with_file_names(write_all(Writers)) )).
apply_repair(Repair, _) =>
    must_be(nonvar, Repair),
    type_error(ciffweb_repair, Repair).

read_unchanged(Shelf, File-Digest, Page) :-
    read_page(Shelf, File, Page),
    (   page_digest(Shelf, Page, Digest)
    ->  true
    ;   throw(error(permission_error(repair, page, File),
                    context(ciffweb_apply/2, 'it has changed since the repair was found')))
    ).

used_value(_, _, Constants, Value) :-
    member(Value, Constants).
used_value(Shelf, Pages, _, Value) :-
    member(Page, Pages),
    member(Kind, [texts, attributes]),
    selected_facts(Shelf, Page, select(Kind, holds, *, *), Text),
    once(sub_string(Text, _, _, _, "TODO-")),
    split_string(Text, "'", "", Pieces),
    member(Piece, Pieces),
    atom_string(Value, Piece).

% Edits maps a page to its list of Offset-edit(End, Text), where Text replaces the source up to End.
page_edits(Shelf, Hosts, Inserts, Edits) :-
    list_to_assoc(Hosts, Elements),
    maplist(hosted_node(Elements), Inserts, Hosted),
    keysort(Hosted, ByHost),
    group_pairs_by_key(ByHost, Families),
    foldl(element_edits(Shelf), Families, Unordered, []),
    keysort(Unordered, ByPage),
    group_pairs_by_key(ByPage, Groups),
    list_to_assoc(Groups, Edits).

hosted_node(Elements, insert(Place, XPath, Node), Element-Node) :-
    (   Place = File:_,
        get_assoc(File-XPath, Elements, Element)
    ->  true
    ;   domain_error(insert_of_this_repair, insert(Place, XPath, Node))
    ).

element_edits(Shelf, Element-Nodes) -->
    { xml_element(Shelf, Element, element(Name, _, _, Page, _)),
      xml_gaps(Shelf, Element, gaps(AttributesEnd, TagEnd, ContentEnd, Last)),
      xml_page(Shelf, Page, page(Encoding, _, _)),
      highest_code(Encoding, Highest),
      partition(is_attribute, Nodes, Attributes, Content),
      phrase(attributes_markup(Highest, Attributes), Written),
      phrase(attribute_marks(Attributes), Marks),
      phrase(content_markup(Highest, Last, Content), Children)
    },
    edit(Page, AttributesEnd, 0, '~s', [Written]),
    (   { Last \== empty }
    ->  edit(Page, TagEnd, 1, '>~s', [Marks]),
        edit(Page, ContentEnd, 0, '~s', [Children])
    ;   { Content == [] }
    ->  edit(Page, TagEnd, 2, '/>~s', [Marks])
    ;   edit(Page, TagEnd, 2, '>~s~s</~w>', [Marks, Children, Name])
    ).

edit(Page, Offset, Length, Format, Arguments) -->
    { End is Offset + Length,
      format(string(Text), Format, Arguments)
    },
    [Page-(Offset-edit(End, Text))].

page_writer(Shelf, Edits, Page, Target, writer(Target, Write, ciffweb_apply:check_copy(Target))) :-
    Write = ciffweb_apply:write_page(Shelf, Page, Ordered),
    (   get_assoc(Page, Edits, Own)
    ->  keysort(Own, Ordered)
    ;   Ordered = []
    ).

:- public check_copy/2, write_page/4.

check_copy(Target, Draft) :-
    catch(with_shelf(Shelf, read_page(Shelf, Draft, _)),
          error(Cause, file(_, Line, Column, Offset)),
          throw(error(Cause, file(Target, Line, Column, Offset)))).

write_page(Shelf, Page, Edits, Out) :-
    xml_page(Shelf, Page, page(Encoding, Size, _)),
    set_stream(Out, encoding(Encoding)),
    set_stream(Out, newline(posix)),
    foldl(write_edit(Shelf, Page, Out), Edits, 0, Last),
    write_edit(Shelf, Page, Out, Size-edit(Size, ""), Last, _).

write_edit(Shelf, Page, Out, Offset-edit(End, Text), From, End) :-
    xml_source(Shelf, Page, From, Offset, Original),
    write(Out, Original),
    write(Out, Text).
