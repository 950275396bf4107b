:- module(ciffweb_mend,
          [ mend_goal//5                % +Style, +Label, +Host, +Item, -Goal
          ]).

/** <module> The goals that make the item of a `without` match

Each element of the item gets a predicate that takes an original element or inserts one, and then mends its
parts; for `*` it inserts none. A _need_ is a ground name for the values of the item. It goes into the Copy of
new(Parent, Name, Copy), so that new nodes are ground too, and the engine can learn about them. There are two
styles.

In the style complete(Need) any original element will do, and so will a new one that was inserted for another
need. So no minimal repair is missed.

The style tidy(Need) has only the repairs that a person would write. It fills an original element only if that
is vacant, with nothing in the place of what it would get. And no element serves one item for two needs: two
missing entries become two entries, not one with two texts.
*/

:- use_module('../../syntax').
:- use_module('../site/facts', [node_goal/4]).
:- use_module(goals, [conjunction/2]).
:- use_module(steps, [rivals/2, tag_pattern/2, value_term/2]).
:- use_module(library(apply), [convlist/3, foldl/4]).
:- use_module(library(lists), [append/3, member/2]).

%!  mend_goal(+Style, +Label:atom, +Host, +Item, -Goal)// is det.
%
%   The list holds the statements that Goal needs. The names of their predicates end in Label.

mend_goal(Style, Label, Host, Item, Goal) -->
    item_goal(Item, at(Style, Label, Host), alone, Goal).

% Role is `alone`, or rival(Node) where the node must differ from that of another part.
item_goal(text(Value), at(_, _, host(Parent, _, Name, _)), Role, Goal) -->
    { value_term(Value, Term),
      (   Role = rival(Node)
      ->  Inserted = (Node = new(Parent, text(Term), _), new_text(Node, Term, Parent))
      ;   Inserted = new_text(new(Parent, text(Term), 1), Term, Parent)
      ),
      (   Value == any                  % a without_data, which has found no original text
      ->  Goal = Inserted
      ;   node_goal(old, text(Name), text(Node, Term, Parent), Original),
          Goal = (Original ; Inserted)
      )
    }.
item_goal(attribute(Name, Value), at(_, _, Host), _, (Original ; not(Occupant), Inserted)) -->
    { Host = host(Element, _, ElementName, Page),
      value_term(Value, Term),
      node_goal(any, attribute(ElementName, Name), attribute(Element, Name, Term, Page),
                (Original ; Inserted)),
      occupant(attribute(Name, Value), Host, Occupant)
    }.
item_goal(element(Name, Brackets, Parts), At, Role, Goal) -->
    { element_call(element(Name, Brackets, Parts), At, Role, Goal) },
    element_clauses(element(Name, Brackets, Parts), At, Role).
item_goal(desc(Term), At, Role, (Child ; below(Ancestor, Parent), Deeper)) -->
    { At = at(Style, Label, host(Ancestor, _, _, Page)),
      element_call(Term, at(Style, Label, host(Parent, _, _, Page)), Role, Deeper)
    },
    item_goal(Term, At, Role, Child).

element_call(Term, at(Style, Label, host(Parent, _, _, Page)), Role, Call) :-
    term_variables(Style-Role-Term, Variables),
    labelled(mend, Label, [Parent, Page|Variables], Call).

labelled(Prefix, Label, Arguments, Goal) :-
    atomic_list_concat([Prefix, Label], '_', Name),
    Goal =.. [Name|Arguments].

element_clauses(Term, At, Role) -->
    { Term = element(Name, _, Parts),
      At = at(Style, Label, host(Parent, _, _, Page)),
      Host = host(Node, _, Name, Page),
      element_call(Term, At, Role, Head),
      ignore(Role = rival(Node)),
      node_goal(old, _, element(Node, Name, Parent, _), Original),
      Inserted = [Node = new(Parent, Name, Copy), new_element(Node, Name, Parent, Page)]
    },
    parts_goals(Parts, [], at(Style, Label, Host), Content),
    (   { Name == (*), Style = complete(Need) }
    ->  clauses(Head, [[Original]], Content),
        sharing(Head, wish(Label, Parent, Need), Host, Content)
    ;   { Name == (*), Parts == [] }
    ->  clauses(Head, [[Original]], [])
    ;   { Parts == [], Role == alone }
    ->  clauses(Head, [[Original], [Copy = 1|Inserted]], [])
    ;   { Style = complete(_), Role = rival(_) }
    ->  clauses(Head, [[Original], Inserted], Content)          % factoring tells what the Copy is
    ;   { Style = complete(Need) }
    ->  clauses(Head, [[Original], [Copy = for(Label, Need)|Inserted]], Content),
        sharing(Head, wish(Label, Parent, Need), Host, Content)
    ;   { Style = tidy(Need),
          Claim = claim(Node, Label, Need),
          labelled(vacant, Label, [Node, Parent], Vacant),
          convlist(unoccupied(Host), Parts, Vacancies),
          ( Name == (*) -> New = [] ; New = [[Copy = 1, Claim|Inserted], [Copy = for(Label, Need)|Inserted]] )
        },
        clauses(Vacant, [[Original]], Vacancies),
        clauses(Head, [[Vacant, Claim]|New], Content)
    ).

% The need may also count on an element that others insert. It meets each as it comes, and takes just one.
sharing(Head, Wish, host(Node, _, Tag, _), Content) -->
    { tag_pattern(Tag, Name),
      Wish = wish(Label, Parent, Need),
      Shares = '$guess_shares'(Wish, Head),
      conjunction(['$guess_takes'(Wish, Node)|Content], Taken)
    },
    [ (Head :- Shares),
      [Shares, new_element(Node, Name, Parent, _), Node \== new(Parent, Tag, for(Label, Need))]
          implies [Taken, '$guess_passes'(Wish, Node)],
      [Shares, not('$guess_takes'(Wish, _))] implies [false],
      ['$guess_takes'(Wish, Node), '$guess_takes'(Wish, Other)] implies [Node = Other]
    ].

% A clause for each of the ways to start its body.
clauses(Head, Starts, End) -->
    foldl(clause_starting(Head, End), Starts).

clause_starting(Head, End, Start) -->
    { append(Start, End, Goals),
      conjunction(Goals, Body)
    },
    [(Head :- Body)].

unoccupied(Host, Part, not(Occupant)) :-
    occupant(Part, Host, Occupant).

occupant(text(_), host(Element, _, Name, _), Goal) :-
    node_goal(old, text(Name), text(_, _, Element), Goal).
occupant(attribute(Name, _), host(Element, _, ElementName, _), Goal) :-
    node_goal(old, attribute(ElementName, Name), attribute(Element, Name, _, _), Goal).
occupant(element(Name, _, Parts), host(Element, _, _, _), (Goal, Occupant)) :-
    node_goal(old, _, element(Child, Name, Element, _), Goal),
    once(( member(Part, Parts), occupant(Part, host(Child, _, Name, _), Occupant) )).

% Earlier lists Part-Role for the parts so far.
parts_goals([], _, _, []) --> [].
parts_goals([Part|Parts], Earlier, at(Style, Label, Host), [Goal|Goals]) -->
    { length([Part|Earlier], Number),
      atomic_list_concat([Label, Number], '_', PartLabel),
      (   ( member(Other, Parts) ; member(Other-_, Earlier) ),
          rivals(Part, Other)
      ->  Role = rival(_)
      ;   Role = alone
      ),
      convlist(inequality(Part-Role), Earlier, Inequalities),
      append(Inequalities, Rest, Goals)
    },
    item_goal(Part, at(Style, PartLabel, Host), Role, Goal),
    parts_goals(Parts, [Part-Role|Earlier], at(Style, Label, Host), Rest).

inequality(Part-rival(Node), Other-rival(OtherNode), Node \== OtherNode) :-
    rivals(Part, Other).
