:- module(ciffweb_markup,
          [ is_attribute/1,             % +Node
            node_markup//2,             % +Style, +Node
            attributes_markup//2,       % +Style, +Attributes
            inner_markup//6             % +Style, +Name, +Before, +Nodes, -Marks, -Children
          ]).

/** <module> Inserted nodes as XML or HTML

The lists hold character codes. A value is atomic, or open(Value) to have it marked.

A _style_ is style(Syntax, Spells). Syntax is `xml`, or html(Parser) for a file that browsers read as HTML,
whichever Parser has read it here. A character for which call(Spells, Text) fails becomes a reference.
*/

:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(library(dcg/basics), [atom//1]).
:- use_module(library(lists), [append/3]).

%!  is_attribute(+Node) is semidet.

is_attribute(attribute(_, _)).

% What HTML does with the content of an element.
content_model(style(html(_), _), Name, Model) :-
    content_names(Model, Names),
    memberchk(Name, Names),
    !.
content_model(_, _, markup).

content_names(void, [area, base, br, col, embed, hr, img, input, link, meta, param, source, track, wbr]).
content_names(verbatim, [script, style, xmp, iframe, noembed, noframes]).
content_names(text, [title, textarea]).
content_names(lines, [pre, listing]).   % it drops a line break that directly follows the start tag

%!  node_markup(+Style, +Node)// is det.

node_markup(Style, attribute(Name, Value)) -->
    ` `, atom(Name), `="`, escaped(Style, `&<>"`, Value), `"`.
node_markup(Style, text(Value)) -->
    escaped(Style, `&<>`, Value).
node_markup(Style, element(Name, Nodes)) -->
    { partition(is_attribute, Nodes, Attributes, Content),
      phrase(inner_markup(Style, Name, nothing-"", Nodes, Marks, Children), Afterwards)
    },
    `<`, atom(Name), attributes_markup(Style, Attributes),
    (   { Content == [], ( Style = style(xml, _) ; content_model(Style, Name, void) ) }
    ->  ( { Style = style(html(html), _) } -> `>` ; `/>` ), codes(Marks)
    ;   `>`, codes(Marks), codes(Children), `</`, atom(Name), `>`
    ),
    codes(Afterwards).

codes(Codes, List, Rest) :-
    append(Codes, Rest, List).

%!  attributes_markup(+Style, +Attributes)// is det.
%
%   Each has a space before it.

attributes_markup(Style, Attributes) -->
    foldl(node_markup(Style), Attributes).

%!  inner_markup(+Style, +Name, +Before, +Nodes, -Marks, -Children)// is det.
%
%   For the new Nodes of an element, Marks follow its start tag, Children end its content, and the list follows
%   its end tag. Before is Ending-LineStart: Ending is `text` if they directly follow one, and LineStart stands
%   before each child.

inner_markup(Style, Name, Ending-LineStart, Nodes, Marks, Children) -->
    { partition(is_attribute, Nodes, Attributes, Content),
      content_model(Style, Name, Model),
      phrase(foldl(node_mark, Attributes), Own),
      phrase(children(Content, Style, Model, LineStart, Ending), Children)
    },
    (   { memberchk(Model, [markup, void]) }
    ->  { Marks = Own }
    ;   { Marks = [] },
        codes(Own),
        ( { Model == lines } -> [] ; foldl(node_mark, Content) )
    ).

node_mark(Node) -->
    (   { Node = attribute(_, open(_)) ; Node = text(open(_)) }
    ->  `<!--open-->`
    ;   []
    ).

children([], _, _, _, _) --> [].
children([Node|Nodes], Style, Model, LineStart, Ending) -->
    atom(LineStart),
    ( { Node = text(_), Ending == text } -> `<!---->` ; [] ),
    ( { Node = text(Value), Model == verbatim } -> escaped(Style, [], Value) ; node_markup(Style, Node) ),
    ( { memberchk(Model, [verbatim, text]) } -> [] ; node_mark(Node) ),
    { Node = text(Plain), Plain \= open(_) -> Next = text ; Next = markup },
    children(Nodes, Style, Model, LineStart, Next).

escaped(style(_, Spells), Special, Value) -->
    { ( Value = open(Plain) -> true ; Plain = Value ),
      atom_codes(Plain, Codes),
      ( call(Spells, Plain) -> Test = atomic ; Test = Spells )
    },
    foldl(character(Test, Special), Codes).

character(Spells, Special, Code) -->
    (   { memberchk(Code, Special) }
    ->  entity(Code)
    ;   { char_code(Character, Code), call(Spells, Character) }
    ->  [Code]
    ;   `&#`, atom(Code), `;`
    ).

entity(0'&) --> `&amp;`.
entity(0'<) --> `&lt;`.
entity(0'>) --> `&gt;`.
entity(0'") --> `&quot;`.
