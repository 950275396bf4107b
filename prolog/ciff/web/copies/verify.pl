:- module(ciffweb_verify,
          [ verify_copy/6               % +Site, +Shelf, +Page, +File, +Families, +Draft
          ]).

/** <module> Reading a copy back

In HTML, markup that is put into an element may end up elsewhere. So a copy must have just the nodes of its
original, and the new ones where the repair says.
*/

:- use_module('../messages', [web_fault/2]).
:- use_module('../site/pages').
:- use_module(markup, [is_attribute/1]).
:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_values/2]).

%!  verify_copy(+Site, +Shelf, +Page, +File, +Families, +Draft) is det.
%
%   Raises an error, at the place of an insert, unless the file Draft is Page with the nodes of Families.

verify_copy(Site, Shelf, Page, File, Families, Draft) :-
    foldl(additions, Families, Keyed, []),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Additions),
    with_shelf(Scratch,
               (   try_page(Site, Scratch, File, Draft, Outcome),
                   misfit(Outcome, Shelf-Page, Scratch, Additions, Family)
               ->  refuse(Family, Outcome, Shelf, File)
               ;   true
               )).

% Each is addition(Index, Lines, Family), where Lines are the outline of nodes that go before that index.
additions(Family) -->
    { Family = family(_, _, layout(_, _, _, followers(Depth, AfterAttributes, AfterChildren)), Nodes),
      partition(is_attribute, Nodes, Attributes, Content)
    },
    addition(AfterAttributes, Depth, Attributes, Family),
    addition(AfterChildren, Depth, Content, Family).

addition(Index, Depth, Nodes, Family) -->
    { foldl(outline(Depth), Nodes, Lines, []),
      Height is -Depth
    },
    ( { Lines == [] } -> [] ; [(Index-Height)-addition(Index, Lines, Family)] ).

outline(Above, Node) -->
    { Depth is Above + 1 },
    (   { Node = element(Name, Nodes) }
    ->  line('~d<~w~n', [Depth, Name]),
        { partition(is_attribute, Nodes, Attributes, Content),
          append(Attributes, Content, Ordered)
        },
        foldl(outline(Depth), Ordered)
    ;   { Node = attribute(Name, Value) }
    ->  { plain(Value, Plain) },
        line('~d@~w ~w~n', [Depth, Name, Plain])
    ;   { Node = text(Value), plain(Value, Plain) },
        line('~d=~w~n', [Depth, Plain])
    ).

plain(Value, Plain) :-
    ( Value = open(Plain) -> true ; Plain = Value ).

line(Format, Arguments) -->
    { format(string(Line), Format, Arguments) },
    [Line].

% Fails if the copy is right.
misfit(error(_), _, _, Additions, Family) :-
    ( Additions = [addition(_, _, Family)|_] -> true ; Family = none ).
misfit(page(Copy, _), Original, Scratch, Additions, Family) :-
    Additions \== [],
    first_misfit(Additions, Original, Scratch-Copy, 1, 1, Family).

first_misfit([addition(Index, Lines, Own)|Additions], Original, Copy, From, CopyFrom, Family) :-
    length(Lines, Count),
    CopyTo is CopyFrom + Index - From + Count,
    (   \+ same_nodes(Original, From, Index, Lines, Copy, CopyFrom, CopyTo)
    ->  Family = Own
    ;   Additions == []
    ->  \+ same_nodes(Original, Index, 0xFFFFFFFFFF, [], Copy, CopyTo, 0xFFFFFFFFFF),
        Family = Own
    ;   first_misfit(Additions, Original, Copy, Index, CopyTo, Family)
    ).

same_nodes(Shelf-Page, From, To, Lines, Scratch-Copy, CopyFrom, CopyTo) :-
    page_outline(Shelf, Page, From, To, Before),
    page_outline(Scratch, Copy, CopyFrom, CopyTo, Found),
    atomics_to_string([Before|Lines], Found).

refuse(none, error(Error), _, _) =>
    throw(Error).
refuse(family(Element, XPath, _, _), _, Shelf, File) =>
    element_description(Shelf, Element, element(_, _, _, _, Line)),
    web_fault(misplaced(XPath), File:Line).
