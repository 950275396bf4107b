:- module(ciffweb_steps,
          [ case_steps/3,               % +Case, -Error, -Steps
            item_steps/3,               % +Item, +Host, -Steps
            step_key/2,                 % +Steps, -Key
            value_source/5,             % +Steps, +Variable, -Origin, -Key, -Fact
            source_holder/2,            % +Fact, -Element
            tag_pattern/2,              % +Tag, -Name
            value_term/2,               % +Value, -Term
            rivals/2,                   % +Part, +Other
            may_be_new/2,               % +Key, +Insertable
            settle_origins/2,           % +Insertable, ?Steps
            choose_first_new/2          % +Insertable, ?Steps
          ]).

/** <module> What it takes to match a pattern, as a flat list of steps

```
Step ::= node(Origin, HostOrigin, Key, Fact)        there is this element, text or attribute
       | below(Origin, Key, Ancestor, Node)
       | before(Kinship, Origin-Node, Origin-Node)  Kinship is siblings or any
       | goal(Goal)                                 one that insertions do not affect
       | path(Page, Value, Element)                 the page of the `in` that Element matches has this path
       | test(Test, Boolean)                        see tests.pl
       | absent(Host, Item)                         a without
       | unless(Host, Item)
       | unanchored(Page, Fragment)                 no insertion gives a dead link its anchor
       | only(Host, Matches)                        no child but these, each Origin-Node
Host ::= host(Node, Origin, Name, Page)
Key  ::= element(ParentName, Name) | text(ParentName) | attribute(ElementName, Name)
```

An unbound name stands for any. The _origin_ of a node is `old` if it is in the pages, `new` if a repair inserts
it, or `any`. Origins are unbound at first. _Insertable_ lists the keys of the nodes that a repair may insert;
for a check it is empty.
*/

:- use_module('../site/pages', [value_fraction/3, value_instant/2]).
:- use_module(tests, [order_constraint/2]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

%!  case_steps(+Case, -Error, -Steps) is nondet.
%
%   Error is error(Arguments, Element). There is a solution for each way to take the variables that
%   `where` orders as integers, decimals or dates.

case_steps(case(Values, Ins, Tests), error(Arguments, Element), Steps) :-
    maplist(value_term, Values, Arguments),
    maplist(in_steps, Ins, Pages),
    foldl(page_steps, Pages, Steps, TestSteps),
    include(is_ordering, Tests, Orderings),
    term_variables(Orderings, Ordered),
    foldl(magnitude, Ordered, Magnitudes, TestSteps, Rest),
    foldl(test_steps(Pages, Magnitudes), Tests, Rest, []),
    blamed(Arguments, Steps, Element).

blamed(Arguments, Steps, Element) :-
    (   term_variables(Arguments, [First|_])
    ->  once(value_source(Steps, First, _, _, Fact)),
        source_holder(Fact, Element)
    ;   memberchk(node(_, _, _, element(Element, _, _, _)), Steps)
    ).

%!  value_source(+Steps, +Variable, -Origin, -Key, -Fact) is nondet.
%
%   Fact is a text, attribute or path that binds Variable. The solutions are in the order of the rule.

value_source(Steps, Variable, Origin, Key, Fact) :-
    member(Step, Steps),
    ( Step = node(Origin, _, Key, Fact) ; Step = path(_, _, _), Origin-Key-Fact = old-path-Step ),
    ( Fact = text(_, Value, _) ; Fact = attribute(_, _, Value, _) ; Fact = path(_, Value, _) ),
    Value == Variable.

%!  source_holder(+Fact, -Element) is det.

source_holder(text(_, _, Element), Element).
source_holder(attribute(Element, _, _, _), Element).
source_holder(path(_, _, Element), Element).

%!  tag_pattern(+Tag, -Name) is det.

tag_pattern(Tag, Name) :-
    ( Tag == (*) -> true ; Name = Tag ).

%!  value_term(+Value, -Term) is det.

value_term(variable(Variable), Variable).
value_term(constant(Constant), Constant).
value_term(any, _).

in_steps(in(resource(Path, Value), _, Term), Page-[goal(resource(Path, Page))|Steps]) :-
    ( Value = variable(Variable) -> Steps = [path(Page, Variable, Element)|Rest] ; Steps = Rest ),
    element_steps(Term, host(_, old, _, Page), Page, _-Element, Rest, []).

page_steps(_-Own, Steps, Rest) :-
    append(Own, Rest, Steps).

% A child need not say which page it is on.
element_steps(element(Tag, brackets(Order, Extent), Parts), Above, Shown, Origin-Node) -->
    { tag_pattern(Tag, Name),
      Above = host(Parent, ParentOrigin, ParentName, Page),
      Host = host(Node, Origin, Name, Page)
    },
    [node(Origin, ParentOrigin, element(ParentName, Name), element(Node, Name, Parent, Shown))],
    parts_steps(Parts, Host, Order, [], Taken),
    (   { Extent == total }
    ->  { maplist(arg(2), Taken, Matches) },
        [only(Host, Matches)]
    ;   []
    ).

% Taken lists Part-(Origin-Node) for the texts and elements so far, the latest first.
parts_steps([], _, _, Taken, Taken) --> [].
parts_steps([Part|Parts], Host, Order, Taken0, Taken) -->
    part_steps(Part, Host, Match),
    (   { Match == none }
    ->  { Taken1 = Taken0 }
    ;   apart(Order, Taken0, Part-Match),
        { Taken1 = [Part-Match|Taken0] }
    ),
    parts_steps(Parts, Host, Order, Taken1, Taken).

part_steps(element(Name, Brackets, Parts), Host, Match) -->
    element_steps(element(Name, Brackets, Parts), Host, _, Match).
part_steps(desc(Term), host(Ancestor, AncestorOrigin, AncestorName, Page), Origin-Node) -->
    { Term = element(Tag, _, _), tag_pattern(Tag, Name) },
    [below(Origin, element(AncestorName, Name), Ancestor, Node)],
    element_steps(Term, host(_, AncestorOrigin, _, Page), Page, Origin-Node).
part_steps(text(Value), host(Parent, ParentOrigin, ParentName, _), Origin-Node) -->
    { value_term(Value, Term),
      ( Value == any -> Fact = some_text(Parent) ; Fact = text(Node, Term, Parent) )
    },
    [node(Origin, ParentOrigin, text(ParentName), Fact)].
part_steps(attribute(Name, Value), host(Element, ElementOrigin, ElementName, Page), none) -->
    { value_term(Value, Term) },
    [node(_, ElementOrigin, attribute(ElementName, Name), attribute(Element, Name, Term, Page))].
part_steps(without(Item), Host, none) -->
    [absent(Host, Item)].
part_steps(unless(Item), Host, none) -->
    [unless(Host, Item)].

apart(unordered, Taken, Latest) -->
    foldl(distinct(Latest), Taken).
apart(ordered, Taken, Part-Match) -->
    (   { Taken = [Previous-Earlier|_] }
    ->  { ( Part = desc(_) ; Previous = desc(_) ) -> Kinship = any ; Kinship = siblings },
        [before(Kinship, Earlier, Match)]
    ;   []
    ).

distinct(Part-(_-Node), Other-(_-OtherNode)) -->
    (   { rivals(Part, Other) }
    ->  [goal(OtherNode \== Node)]
    ;   []
    ).

%!  rivals(+Part, +Other) is semidet.
%
%   The two parts of a term could match the same text or element.

rivals(Part, Other) :-
    sought(Part, Kind),
    sought(Other, Kind).

sought(text(_), text).
sought(element(Tag, _, _), element(Name)) :- tag_pattern(Tag, Name).
sought(desc(Term), Kind) :- sought(Term, Kind).

is_ordering(test(Operator, _, _)) :-
    order_constraint(Operator, _).

% A constraint on an atom is false, so the first reading passes only integers.
magnitude(Variable, Variable-(Variable/1)) --> [].
magnitude(Variable, Variable-(Numerator/Denominator)) -->
    [goal(decimal(Variable, Numerator, Denominator))].
magnitude(Variable, Variable-date) --> [].

test_steps(_, Magnitudes, test(Operator, Left, Right)) -->
    { value_term(Left, LeftTerm),
      value_term(Right, RightTerm),
      comparison(Operator, LeftTerm, RightTerm, Magnitudes, Step)
    },
    [Step].
test_steps(_, _, matches(variable(Value), Regex, _, Wanted)) -->
    [test(matches(Value, Regex), Wanted)].
test_steps(Pages, _, dead_link(variable(Link))) -->
    { once(( member(Page-Steps, Pages), value_source(Steps, Link, _, _, _) )) },
    [test(dead_link(Link, Page, Target, Fragment), true), unanchored(Target, Fragment)].

% An order fails unless both sides are read as numbers, or both as dates.
comparison(=, Left, Right, _, Step) =>
    Step = goal(Left = Right).
comparison(\=, Left, Right, _, Step) =>
    Step = goal(Left \== Right).
comparison(Operator, Left, Right, Magnitudes, Step) =>
    reading(Left, Magnitudes, LeftReading),
    reading(Right, Magnitudes, RightReading),
    (   LeftReading-RightReading == date-date
    ->  Step = test(dates(Operator, Left, Right), true)
    ;   LeftReading-RightReading = LeftNumerator/LeftDenominator-RightNumerator/RightDenominator,
        product(LeftNumerator, RightDenominator, LeftProduct),
        product(RightNumerator, LeftDenominator, RightProduct),
        order_constraint(Operator, Constraint),
        Goal =.. [Constraint, LeftProduct, RightProduct],
        Step = goal(Goal)
    ).

reading(Term, Magnitudes, Reading) :-
    (   var(Term)
    ->  once(( member(Variable-Reading, Magnitudes), Variable == Term ))
    ;   value_instant(Term, _)
    ->  Reading = date
    ;   value_fraction(Term, Numerator, Denominator),
        Reading = Numerator/Denominator
    ).

product(Factor, 1, Product) => Product = Factor.
product(Factor, Other, Product) => Product = Factor * Other.

%!  item_steps(+Item, +Host, -Steps) is det.
%
%   The steps of the item of a `without`.

item_steps(Item, Host, Steps) :-
    part_steps(Item, Host, _, Steps, []).

%!  step_key(+Steps, -Key) is nondet.

step_key(Steps, Key) :-
    member(node(_, _, Key, _), Steps).

%!  may_be_new(+Key, +Insertable) is semidet.

may_be_new(Key, Insertable) :-
    \+ \+ memberchk(Key, Insertable).

%!  settle_origins(+Insertable, ?Steps) is semidet.
%
%   Gives each node the widest origin that it can have. Fails if a new element would need a part that
%   nothing inserts.

settle_origins(Insertable, Steps) :-
    maplist(settle_origin(Insertable), Steps).

settle_origin(Insertable, node(Origin, HostOrigin, Key, _)) =>
    (   may_be_new(Key, Insertable)
    ->  ( HostOrigin == new -> Origin = new ; Origin = any )
    ;   HostOrigin \== new,
        Origin = old
    ).
settle_origin(_, _) =>
    true.

%!  choose_first_new(+Insertable, ?Steps) is nondet.
%
%   Binds the origins, once for each node that can be the first new one of a match. Together with the match
%   of old nodes alone these cover each match once, and each is woken by an insertion and no sooner.

choose_first_new(Insertable, [Step|Steps]) :-
    (   Step = node(Origin, _, Key, _)
    ->  (   may_be_new(Key, Insertable),
            Origin = new,
            settle_origins(Insertable, Steps)
        ;   Origin = old,
            choose_first_new(Insertable, Steps)
        )
    ;   choose_first_new(Insertable, Steps)
    ).
