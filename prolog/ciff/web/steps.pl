:- module(ciffweb_steps,
          [ case_steps/3,               % +Case, -Error, -Steps
            item_steps/3,               % +Item, +Host, -Steps
            step_key/2,                 % +Steps, -Key
            value_source/5,             % +Steps, +Variable, -Origin, -Key, -Fact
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
       | absent(Host, Item)                         a without
       | only(Host, Matches)                        no child but these, each Origin-Node
Host ::= host(Node, Origin, Name, Page)
Key  ::= element(ParentName, Name) | text(ParentName) | attribute(ElementName, Name)
```

The _origin_ of a node is `old` if it is in the pages, `new` if a repair inserts it, or `any`. Origins are
unbound at first. _Insertable_ lists the keys of the nodes that a repair may insert; for a check it is empty.
*/

:- use_module(xml, [xml_fraction/3]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).

%!  case_steps(+Case, -Error, -Steps) is nondet.
%
%   Error is error(Arguments, Element). There is a solution for each way to take the variables that
%   `where` orders as integers or as decimals.

case_steps(case(Values, Ins, Tests), error(Arguments, Element), Steps) :-
    maplist(value_term, Values, Arguments),
    foldl(in_steps, Ins, Steps, TestSteps),
    include(is_ordering, Tests, Orderings),
    term_variables(Orderings, Ordered),
    foldl(magnitude, Ordered, Magnitudes, TestSteps, Rest),
    foldl(test_steps(Magnitudes), Tests, Rest, []),
    blamed(Arguments, Steps, Element).

blamed(Arguments, Steps, Element) :-
    (   term_variables(Arguments, [First|_])
    ->  once(( value_source(Steps, First, _, _, Fact),
               ( Fact = text(_, _, Element) ; Fact = attribute(Element, _, _) ) ))
    ;   memberchk(node(_, _, _, element(Element, _, _, _)), Steps)
    ).

%!  value_source(+Steps, +Variable, -Origin, -Key, -Fact) is nondet.
%
%   Fact is a text or attribute that binds Variable. The solutions are in the order of the rule.

value_source(Steps, Variable, Origin, Key, Fact) :-
    member(node(Origin, _, Key, Fact), Steps),
    ( Fact = text(_, Value, _) ; Fact = attribute(_, _, Value) ),
    Value == Variable.

%!  value_term(+Value, -Term) is det.

value_term(variable(Variable), Variable).
value_term(constant(Constant), Constant).
value_term(any, _).

in_steps(in(Path, _, Term)) -->
    [goal(resource(Path, Page))],
    element_steps(Term, host(_, old, _, Page), Page, _).

% Only the first element needs to say which page it is on.
element_steps(element(Name, brackets(Order, Extent), Parts), Above, Shown, Origin-Node) -->
    { Above = host(Parent, ParentOrigin, ParentName, Page),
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
    { Term = element(Name, _, _) },
    [below(Origin, element(AncestorName, Name), Ancestor, Node)],
    element_steps(Term, host(_, AncestorOrigin, _, Page), _, Origin-Node).
part_steps(text(Value), host(Parent, ParentOrigin, ParentName, _), Origin-Node) -->
    { value_term(Value, Term),
      ( Value == any -> Fact = some_text(Parent) ; Fact = text(Node, Term, Parent) )
    },
    [node(Origin, ParentOrigin, text(ParentName), Fact)].
part_steps(attribute(Name, Value), host(Element, ElementOrigin, ElementName, _), none) -->
    { value_term(Value, Term) },
    [node(_, ElementOrigin, attribute(ElementName, Name), attribute(Element, Name, Term))].
part_steps(without(Item), Host, none) -->
    [absent(Host, Item)].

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
sought(element(Name, _, _), element(Name)).
sought(desc(element(Name, _, _)), element(Name)).

is_ordering(test(Operator, _, _)) :-
    constraint(Operator, _).

constraint(<, #<).
constraint(>, #>).
constraint(=<, #=<).
constraint(>=, #>=).

% A constraint on an atom is false, so the first reading passes only integers.
magnitude(Variable, Variable-(Variable/1)) --> [].
magnitude(Variable, Variable-(Numerator/Denominator)) -->
    [goal(decimal(Variable, Numerator, Denominator))].

test_steps(Magnitudes, test(Operator, Left, Right)) -->
    { value_term(Left, LeftTerm),
      value_term(Right, RightTerm),
      test_goal(Operator, LeftTerm, RightTerm, Magnitudes, Goal)
    },
    [goal(Goal)].

test_goal(=, Left, Right, _, Goal) =>
    Goal = (Left = Right).
test_goal(\=, Left, Right, _, Goal) =>
    Goal = (Left \== Right).
test_goal(Operator, Left, Right, Magnitudes, Goal) =>
    fraction(Left, Magnitudes, LeftNumerator/LeftDenominator),
    fraction(Right, Magnitudes, RightNumerator/RightDenominator),
    product(LeftNumerator, RightDenominator, LeftProduct),
    product(RightNumerator, LeftDenominator, RightProduct),
    constraint(Operator, Constraint),
    Goal =.. [Constraint, LeftProduct, RightProduct].

fraction(Term, Magnitudes, Numerator/Denominator) :-
    (   var(Term)
    ->  once(( member(Variable-(Numerator/Denominator), Magnitudes), Variable == Term ))
    ;   xml_fraction(Term, Numerator, Denominator)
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
