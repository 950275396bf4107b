:- module(ciffweb_edits,
          [ page_edits/4                % +Shelf, +Style, +Families, -Edits
          ]).

/** <module> Where the markup of new nodes goes in a page
*/

:- use_module('../site/pages', [element_description/3]).
:- use_module(markup).
:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(library(pairs), [pairs_values/2]).

%!  page_edits(+Shelf, +Style, +Families, -Edits:list) is det.
%
%   Families are as in apply.pl, Style is as in markup.pl, and Edits are for page_bytes/4.

page_edits(Shelf, Style, Families, Edits) :-
    foldl(family_edits(Shelf, Style), Families, Keyed, []),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Edits).

family_edits(Shelf, Style, family(Element, _, Layout, Nodes)) -->
    { element_description(Shelf, Element, element(Name, _, _, _, _)),
      Layout = layout(offsets(AttributesEnd, ContentStart, Last, End), Ending, Line, followers(Depth, _, _)),
      partition(is_attribute, Nodes, Attributes, Content),
      placement(Content, Ending, Last, Line, Offset, LineStart),
      phrase(attributes_markup(Style, Attributes), Written),
      phrase(inner_markup(Style, Name, Ending-LineStart, Nodes, Marks, Children), Afterwards)
    },
    edit(Depth, AttributesEnd, 0, '~s', [Written]),
    (   { Ending == closed, Content \== [] }
    ->  { Slash is ContentStart - 2 },
        edit(Depth, Slash, 2, '>~s~s</~w>', [Marks, Children, Name])
    ;   edit(Depth, ContentStart, 0, '~s', [Marks]),
        edit(Depth, Offset, 0, '~s', [Children])
    ),
    edit(Depth, End, 0, '~s', [Afterwards]).

% A text stays on the line of the end tag where it has no neighbours.
placement(Content, Ending, Last, line(LineEnd, Own), Offset, LineStart) :-
    (   ( Own == "" ; Ending == nothing, \+ Content = [element(_, _)|_] )
    ->  Offset-LineStart = Last-""
    ;   Offset-LineStart = LineEnd-Own
    ).

% Elements without end tags may end together, and then the innermost comes first.
edit(Depth, Offset, Length, Format, Arguments) -->
    { End is Offset + Length,
      Height is -Depth,
      format(string(Text), Format, Arguments)
    },
    ( { Text == "" } -> [] ; [(Offset-Height)-edit(Offset, End, Text)] ).
