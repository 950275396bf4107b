:- module(ciffweb_goals,
          [ steps_goals/3,              % +Insertable, +Steps, -Goals
            is_endable/2,               % +Insertable, +Step
            match_name/3,               % +Body, +Negations, -Match
            disjunction/2,              % +Goals, -Disjunction
            conjunction/2,              % +Goals, -Conjunction
            complete_program/2          % +Statements, -Program
          ]).

/** <module> From steps to the goals of a program, and the relations that such goals call
*/

:- use_module('../../syntax').
:- use_module('../site/facts').
:- use_module(steps).
:- use_module(tests, [test_goals//2]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2]).

%!  steps_goals(+Insertable, +Steps, -Goals:list) is det.
%
%   The origins of Steps are bound. Their negations hold of the site with the insertions, so of the original
%   site if nothing is Insertable.

steps_goals(Insertable, Steps, Goals) :-
    maplist(narrowed(Steps), Steps, Narrow),
    partition(is_ascent, Narrow, Ascents, Others),
    append(Others, Ascents, Ordered),
    foldl(step_goals(Insertable), Ordered, Goals, []).

% new_below/2 climbs from a node, which should be known by then.
is_ascent(below(Origin, _, _, _)) :-
    Origin \== old.

% For `* {{ @id }}` the engine needs only the elements that have an id.
narrowed(Steps, Step, Narrow) :-
    (   (   Step = node(Origin, HostOrigin, Key, element(Node, Name, Parent, Page)),
            Narrow = node(old, HostOrigin, Key, element(Node, Having, Parent, Page))
        ;   Step = below(Origin, element(AncestorName, Name), Ancestor, Node),
            Narrow = below(old, element(AncestorName, Having), Ancestor, Node)
        ),
        var(Name),
        Origin \== new,
        member(node(old, _, _, attribute(Element, Attribute, _, _)), Steps),
        Element == Node
    ->  atomic_list_concat(['*[@', Attribute, ']'], Having)
    ;   Narrow = Step
    ).

step_goals(_, node(Origin, _, Key, Fact), Goals, Rest) =>
    node_goal(Origin, Key, Fact, Goal),
    Goals = [Goal|Rest].
step_goals(_, below(Origin, Key, Ancestor, Node), Goals, Rest) =>
    node_goal(Origin, Key, below(Ancestor, Node), Goal),
    Goals = [Goal|Rest].
step_goals(_, before(Kinship, First, Second), Goals, Rest) =>
    order_goal(Kinship, First, Second, Goal),
    Goals = [Goal|Rest].
step_goals(_, goal(Goal), Goals, Rest) =>
    Goals = [Goal|Rest].
step_goals(_, path(Page, Value, _), Goals, Rest) =>
    Goals = [page_path(Page, Value)|Rest].
step_goals(_, test(Test, Wanted), Goals, Rest) =>
    test_goals(Test, Wanted, Goals, Rest).
step_goals(Insertable, unanchored(Page, Fragment), Goals, Rest) =>
    (   member(Key, [attribute(_, id), attribute(_, 'xml:id'), attribute(a, name)]),
        may_be_new(Key, Insertable)
    ->  Goals = [not(new_anchor(Page, Fragment))|Rest]
    ;   Goals = Rest
    ).
step_goals(Insertable, unless(Host, Item), Goals, Rest) =>
    step_goals(Insertable, absent(Host, Item), Goals, Rest).
step_goals(Insertable, absent(Host, Item), Goals, Rest) =>
    item_steps(Item, Host, Steps),
    (   settle_origins(Insertable, Steps)
    ->  steps_goals(Insertable, Steps, Inner),
        conjunction(Inner, Conjunction),
        Goals = [not(Conjunction)|Rest]
    ;   Goals = Rest
    ).
step_goals(Insertable, only(host(Parent, Origin, Name, _), Matches), Goals, Rest) =>
    Children = [element(Name, _)-element(_, _, Parent, _), text(Name)-text(_, _, Parent)],
    maplist(arg(2), Matches, Nodes),
    (   Origin == old,
        \+ memberchk(any-_, Matches)
    ->  include(subsumes_term(old-_), Matches, Old),
        length(Old, Count),
        node_goal(old, element(_, Name), children(Parent, Count), Counted),
        Goals = [Counted|More],
        foldl(none_left(Insertable, new, Nodes), Children, More, Rest)
    ;   foldl(none_left(Insertable, Origin, Nodes), Children, Goals, Rest)
    ).

order_goal(_, old-First, old-Second, Goal) => Goal = (First #< Second).
order_goal(siblings, _-First, _-Second, Goal) => Goal = elder(First, Second).
order_goal(any, _-First, _-Second, Goal) => Goal = before(First, Second).

% Under a `new` host only new children count.
none_left(Insertable, HostOrigin, Nodes, Key-Fact) -->
    (   { settle_origins(Insertable, [node(Origin, HostOrigin, Key, Fact)]) }
    ->  { node_goal(Origin, Key, Fact, Goal),
          arg(1, Fact, Child),
          maplist(other_than(Child), Nodes, Inequalities),
          conjunction([Goal|Inequalities], Conjunction)
        },
        [not(Conjunction)]
    ;   []
    ).

other_than(Child, Node, Child \== Node).

%!  is_endable(+Insertable, +Step) is semidet.
%
%   Step is a negation that insertions may falsify.

is_endable(Insertable, Step) :-
    steps_goals([], [Step], Before),
    steps_goals(Insertable, [Step], After),
    Step-Before \=@= Step-After.

%!  match_name(+Body:list, +Negations:list, -Match) is det.
%
%   Match tells apart the instances of Body for which Negations differ.

match_name(Body, Negations, Label-Shared) :-
    variant_sha1(Body-Negations, Label),
    term_variables(Body, Known),
    term_variables(Negations, Used),
    include(is_among(Known), Used, Shared).

is_among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable.

%!  disjunction(+Goals:list, -Disjunction) is det.

disjunction([Goal], Disjunction) => Disjunction = Goal.
disjunction([Goal|Goals], Disjunction) =>
    Disjunction = (Goal ; Rest),
    disjunction(Goals, Rest).

%!  conjunction(+Goals:list, -Conjunction) is det.

conjunction([], Conjunction) => Conjunction = true.
conjunction([Goal], Conjunction) => Conjunction = Goal.
conjunction([Goal|Goals], Conjunction) =>
    Conjunction = (Goal, Rest),
    conjunction(Goals, Rest).

%!  complete_program(+Statements, -Program) is det.
%
%   Program has the declarations and relations that Statements need. No two of its terms share a variable.

complete_program(Statements, Program) :-
    findall(Indicator, ( member(Statement, Statements), mentions(Statement, Indicator) ), Found),
    sort(Found, Mentioned),
    close_over(Mentioned, [], Needed),
    findall(Term,
            (   library(Indicator, Term),
                memberchk(Indicator, Needed)
            ;   member(Indicator, Needed),
                ( memberchk(Indicator, [resource/2, page_path/2]) -> true ; fact_predicate(Indicator) ),
                Term = (:- dynamic(Indicator))
            ;   member(Term, Statements)
            ),
            Program).

close_over([], Needed, Needed).
close_over([Indicator|Indicators], Needed0, Needed) :-
    (   memberchk(Indicator, Needed0)
    ->  close_over(Indicators, Needed0, Needed)
    ;   findall(Called, ( library(Indicator, Term), mentions(Term, Called) ), New),
        append(New, Indicators, Agenda),
        close_over(Agenda, [Indicator|Needed0], Needed)
    ).

mentions(Term, Indicator) :-
    compound(Term),
    (   functor(Term, Name, Arity),
        Indicator = Name/Arity
    ;   arg(_, Term, Argument),
        mentions(Argument, Indicator)
    ).

library(Indicator, abducible(Indicator)) :-
    member(Indicator, [ error/2, new_element/4, new_text/3, new_attribute/4, precedes/2, claim/3, verdict/3,
                        '$guess_shares'/2, '$guess_takes'/2, '$guess_passes'/2, '$guess_spared'/1,
                        endable/2, '$guess_ended'/1 ]).
library(Name/Arity, (Head :- Body)) :-
    relation(Head, Body),
    functor(Head, Name, Arity).

relation(below(Ancestor, Node), '//*'(Node, Ancestor, _)).
relation(below(Ancestor, Node), (below(Ancestor, Parent), '//*'(Node, Parent, _))).
relation(new_below(Ancestor, Node), new_element(Node, _, Ancestor, _)).
relation(new_below(Ancestor, Node), (new_element(Node, _, Parent, _), new_below(Ancestor, Parent))).
relation(new_below(Ancestor, Node), (new_element(Node, _, Parent, _), below(Ancestor, Parent))).
relation(child(Node, Parent), '//*'(Node, Parent, _)).
relation(child(Node, Parent), '//*/text()'(Node, _, Parent)).
relation(new_child(Node, Parent), new_element(Node, _, Parent, _)).
relation(new_child(Node, Parent), new_text(Node, _, Parent)).
relation(any_child(Node, Parent), child(Node, Parent)).
relation(any_child(Node, Parent), new_child(Node, Parent)).
relation(new_anchor(Page, Fragment), new_attribute(_, id, Fragment, Page)).
relation(new_anchor(Page, Fragment), new_attribute(_, 'xml:id', Fragment, Page)).
relation(new_anchor(Page, Fragment),
         (new_attribute(Node, name, Fragment, Page), ( '//a'(Node, _, _) ; new_element(Node, a, _, _) ))).
% Document order. New nodes come last among their siblings, in an order that the repair chooses.
relation(elder(First, Second), (child(First, Parent), child(Second, Parent), First #< Second)).
relation(elder(First, Second), (new_child(Second, Parent), child(First, Parent))).
relation(elder(First, Second), precedes(First, Second)).
relation(before(First, Second), within(Second, First)).
relation(before(First, Second),
         (at_or_within(First, Elder), at_or_within(Second, Younger), elder(Elder, Younger))).
relation(within(Node, Ancestor), (any_child(Node, Parent), at_or_within(Parent, Ancestor))).
relation(at_or_within(Node, Node), any_child(Node, _)).
relation(at_or_within(Node, Ancestor), within(Node, Ancestor)).
