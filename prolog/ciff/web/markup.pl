:- module(ciffweb_markup,
          [ is_attribute/1,             % +Node
            attributes_markup//2,       % +Highest, +Attributes
            attribute_marks//1,         % +Attributes
            content_markup//3           % +Highest, +Last, +Nodes
          ]).

/** <module> Inserted nodes as XML

The lists hold character codes. A value is atomic, or open(Value) to have it marked. Characters above the
code Highest become references.
*/

:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(library(dcg/basics), [atom//1]).

%!  is_attribute(+Node) is semidet.

is_attribute(attribute(_, _)).

%!  attributes_markup(+Highest, +Attributes)// is det.
%
%   Each has a space before it.

attributes_markup(Highest, Attributes) -->
    foldl(attribute_markup(Highest), Attributes).

attribute_markup(Highest, attribute(Name, Value)) -->
    ` `, atom(Name), `="`, escaped(Highest, `&<>"`, Value), `"`.

%!  attribute_marks(+Attributes)// is det.
%
%   What follows the tag that has them.

attribute_marks(Attributes) -->
    foldl(attribute_mark, Attributes).

attribute_mark(attribute(_, Value)) -->
    mark(Value).

mark(Value) -->
    (   { Value = open(_) }
    ->  `<!--open-->`
    ;   []
    ).

%!  content_markup(+Highest, +Last, +Nodes)// is det.
%
%   Nodes are texts and elements. Last is `text` if they directly follow one.

content_markup(Highest, Last, Nodes) -->
    (   { Nodes = [Node|Rest] }
    ->  node_markup(Node, Highest, Last, Next),
        content_markup(Highest, Next, Rest)
    ;   []
    ).

node_markup(text(Value), Highest, Last, Next) -->
    ( { Last == text } -> `<!---->` ; [] ),
    escaped(Highest, `&<>`, Value),
    mark(Value),
    { Value = open(_) -> Next = markup ; Next = text }.
node_markup(element(Name, Nodes), Highest, _, markup) -->
    { partition(is_attribute, Nodes, Attributes, Content) },
    `<`, atom(Name), attributes_markup(Highest, Attributes),
    (   { Content == [] }
    ->  `/>`, attribute_marks(Attributes)
    ;   `>`, attribute_marks(Attributes), content_markup(Highest, markup, Content), `</`, atom(Name), `>`
    ).

escaped(Highest, Special, Value) -->
    { ( Value = open(Plain) -> true ; Plain = Value ),
      atom_codes(Plain, Codes)
    },
    foldl(character(Highest, Special), Codes).

character(Highest, Special, Code) -->
    (   { memberchk(Code, Special) }
    ->  entity(Code)
    ;   { Code > Highest }
    ->  `&#`, atom(Code), `;`
    ;   [Code]
    ).

entity(0'&) --> `&amp;`.
entity(0'<) --> `&lt;`.
entity(0'>) --> `&gt;`.
entity(0'") --> `&quot;`.
