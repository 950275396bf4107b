:- module(ciffweb_mend,
          [ mend_goal//5                % +Style, +Label, +Host, +Item, -Goal
          ]).

/** <module> The goals that make the item of a `without` match

Each element of the item gets a predicate that takes an original element or inserts one, and then mends its
parts. There are two styles.

In the `complete` style any original element will do, and the Copy of a new(Parent, Name, Copy) is a variable.
So the engine's factoring decides whether two needs share a new element, and no minimal repair is missed.

The `tidy` style has only the repairs that a person would write. It fills an original element only if that is
vacant, with nothing in the place of what it would get. And no element serves one item for two sets of values:
two missing entries become two entries, not one with two texts.
*/

:- use_module(goals, [conjunction/2]).
:- use_module(steps, [rivals/2, value_term/2]).
:- use_module(library(apply), [convlist/3, foldl/4]).
:- use_module(library(lists), [append/3, member/2]).

%!  mend_goal(+Style, +Label:atom, +Host, +Item, -Goal)// is det.
%
%   The list holds the clauses that Goal needs. The names of their predicates end in Label.

mend_goal(Style, Label, host(Element, _, _, Page), Item, Goal) -->
    item_goal(Item, at(Style, Label, Element, Page), alone, Goal).

% Role is `alone`, or rival(Node) where the node must differ from that of another part.
item_goal(text(Value), at(_, _, Parent, _), Role, Goal) -->
    { value_term(Value, Term),
      ( Role = rival(Node) -> Goal = have_text(Node, Term, Parent) ; Goal = have_text(Term, Parent) )
    }.
item_goal(attribute(Name, Value), at(_, _, Element, _), _, have_attribute(Element, Name, Term)) -->
    { value_term(Value, Term) }.
item_goal(element(Name, Brackets, Parts), At, Role, Goal) -->
    { element_call(element(Name, Brackets, Parts), At, Role, Goal) },
    element_clauses(element(Name, Brackets, Parts), At, Role).
item_goal(desc(Term), At, Role, (Child ; below(Ancestor, Parent), Deeper)) -->
    { At = at(Style, Label, Ancestor, Page),
      element_call(Term, at(Style, Label, Parent, Page), Role, Deeper)
    },
    item_goal(Term, At, Role, Child).

element_call(Term, at(_, Label, Parent, Page), Role, Call) :-
    term_variables(Role-Term, Variables),
    labelled(mend, Label, [Parent, Page|Variables], Call).

labelled(Prefix, Label, Arguments, Goal) :-
    atomic_list_concat([Prefix, Label], '_', Name),
    Goal =.. [Name|Arguments].

element_clauses(Term, At, Role) -->
    { Term = element(Name, _, Parts),
      At = at(Style, Label, Parent, Page),
      element_call(Term, At, Role, Head),
      ignore(Role = rival(Node)),
      Original = element(Node, Name, Parent, _),
      Inserted = [Node = new(Parent, Name, Copy), new_element(Node, Name, Parent, Page)],
      term_variables(Term, Values),
      Claim = claim(Node, Label, Values)
    },
    parts_goals(Parts, [], at(Style, Label, Node, Page), Content),
    (   { Parts == [], Role == alone }
    ->  clauses(Head, [[Original], [Copy = 1|Inserted]], [])
    ;   { Style == complete }
    ->  clauses(Head, [[Original], Inserted], Content)
    ;   { labelled(vacant, Label, [Node, Parent], Vacant),
          convlist(unoccupied(Node), Parts, Vacancies)
        },
        clauses(Vacant, [[Original]], Vacancies),
        clauses(Head, [ [Vacant, Claim],
                        [Copy = 1, Claim|Inserted],
                        [Copy = for(Label, Values)|Inserted] ], Content)
    ).

% A clause for each of the ways to start its body.
clauses(Head, Starts, End) -->
    foldl(clause_starting(Head, End), Starts).

clause_starting(Head, End, Start) -->
    { append(Start, End, Goals),
      conjunction(Goals, Body)
    },
    [(Head :- Body)].

unoccupied(Element, Part, not(Occupant)) :-
    occupant(Part, Element, Occupant).

occupant(text(_), Element, text(_, _, Element)).
occupant(attribute(Name, _), Element, attribute(Element, Name, _)).
occupant(element(Name, _, Parts), Element, (element(Child, Name, Element, _), Occupant)) :-
    once(( member(Part, Parts), occupant(Part, Child, Occupant) )).

% Earlier lists Part-Role for the parts so far.
parts_goals([], _, _, []) --> [].
parts_goals([Part|Parts], Earlier, at(Style, Label, Parent, Page), [Goal|Goals]) -->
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
    item_goal(Part, at(Style, PartLabel, Parent, Page), Role, Goal),
    parts_goals(Parts, [Part-Role|Earlier], at(Style, Label, Parent, Page), Rest).

inequality(Part-rival(Node), Other-rival(OtherNode), Node \== OtherNode) :-
    rivals(Part, Other).
