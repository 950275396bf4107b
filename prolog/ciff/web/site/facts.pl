:- module(ciffweb_facts,
          [ node_goal/4,                % +Origin, +Key, +Node, -Goal
            fact_predicate/1,           % +Indicator
            page_facts/4                % +Shelf, +Page, +Indicator, -Text
          ]).

/** <module> Pages as facts

The facts are sorted into predicates by the names in the page, and each predicate is called by its XPath. So a
program gets only the facts that it asks for, and each index is small.

```
'//show'(Element, Parent, Page)
'//show/text()'(Node, Value, Element)
'//show/text()'(Element)                    it has a text
'//show/@id'(Element, Value, Page)
'//show//name'(Ancestor, Element)
'//show/count(node())'(Element, Count)      of its texts and elements
decimal(Value, Numerator, Denominator)      an atom that reads as a number
date(Value, Instant)
sealed(Element)                             it came from an entity, or is a document
```

A `*` stands for any name, `*[@id]` for any element with that attribute, and `root()` for the document.

A repair assumes new_element(Element, Name, Parent, Page), new_text(Node, Value, Element) and
new_attribute(Element, Name, Value, Page). A new text or element is the node new(Parent, Kind, Copy).
*/

:- use_module(pages, [selected_facts/4]).
:- use_module(library(apply), [maplist/3]).

%!  node_goal(+Origin, +Key, +Node, -Goal) is det.
%
%   Goal holds of element(Element, Name, Parent, Page), text(Node, Value, Element), some_text(Element),
%   attribute(Element, Name, Value, Page) or below(Ancestor, Element); or of children(Element, Count) if that is
%   old. Origin and Key are as in steps.pl, but the key of below/2 has the name of the ancestor.

node_goal(old, _, element(Element, Name, Parent, Page), Goal) =>
    path_goal([Name], [Element, Parent, Page], Goal).
node_goal(old, text(Name), some_text(Element), Goal) =>
    path_goal([Name, '/text()'], [Element], Goal).
node_goal(old, text(Name), text(Node, Value, Element), Goal) =>
    path_goal([Name, '/text()'], [Node, Value, Element], Goal).
node_goal(old, attribute(ElementName, _), attribute(Element, Name, Value, Page), Goal) =>
    path_goal([ElementName, '/@', Name], [Element, Value, Page], Goal).
node_goal(old, element(AncestorName, Name), below(Ancestor, Element), Goal) =>
    path_goal([AncestorName, //, Name], [Ancestor, Element], Goal).
node_goal(old, element(_, Name), children(Element, Count), Goal) =>
    path_goal([Name, '/count(node())'], [Element, Count], Goal).
node_goal(new, Key, some_text(Element), Goal) =>
    node_goal(new, Key, text(_, _, Element), Goal).
node_goal(new, _, Node, Goal) =>
    Node =.. [Kind|Arguments],
    atom_concat(new_, Kind, Name),
    Goal =.. [Name|Arguments].
node_goal(any, Key, Node, Goal) =>
    Goal = (Old ; New),
    node_goal(old, Key, Node, Old),
    node_goal(new, Key, Node, New).

path_goal(Steps, Arguments, Goal) :-
    maplist(step_text, Steps, Texts),
    atomic_list_concat([//|Texts], Path),
    Goal =.. [Path|Arguments].

step_text(Step, Text) :-
    ( var(Step) -> Text = (*) ; Text = Step ).

%!  fact_predicate(+Indicator) is semidet.
%
%   The pages define this predicate.

fact_predicate(Indicator) :-
    once(selection(Indicator, _)).

selection(decimal/3, select(decimals, decimal, *, *, *)).
selection(date/2, select(dates, date, *, *, *)).
selection(sealed/1, select(sealed, sealed, *, *, *)).
selection(Path/Arity, select(Kind, Path, Element, Inner, Having)) :-
    (   atomic_list_concat([Plain, Condition], '[@', Path)
    ->  atom_concat(Having, ']', Condition)
    ;   Plain-Having = Path-(*)
    ),
    atomic_list_concat(['', '', Element|Steps], /, Plain),
    path_kind(Steps, Arity, Kind, Inner).

path_kind([], 3, elements, *).
path_kind(['text()'], 3, texts, *).
path_kind(['text()'], 1, holders, *).
path_kind(['', Name], 2, descendants, Name).
path_kind(['count(node())'], 2, counts, *).
path_kind([Step], 3, attributes, Name) :-
    atom_concat(@, Name, Step).

%!  page_facts(+Shelf, +Page, +Indicator, -Text:string) is nondet.
%
%   The solutions together hold the page's facts of that predicate.

page_facts(Shelf, Page, Indicator, Text) :-
    once(selection(Indicator, Selection)),
    selected_facts(Shelf, Page, Selection, Text).
