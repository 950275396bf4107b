:- module(ciffweb_watch,
          [ watching_statement/4,       % +Rule, +ErrorLevel, +Insertable-Open, -Statement
            ordering_statement/3        % +Rules, +Insertable, -Statement
          ]).

/** <module> The rules that a repair does not mend

Such a rule assumes its errors, or forbids those that a repair would add. An error that insertions may end is
endable(Match, Error), and is gone if '$guess_ended'(Match) is assumed too. A negation would say that as well,
but the engine would try both sides of each.
*/

:- use_module('../../syntax').
:- use_module('../rules/rules', [rule_part/2, sub_part/2]).
:- use_module('../site/facts', [node_goal/4]).
:- use_module(goals).
:- use_module(steps).
:- use_module(verdicts).
:- use_module(library(apply), [include/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2]).

%!  watching_statement(+Rule, +ErrorLevel, +Keys, -Statement) is nondet.
%
%   Keys is Insertable-Open.

watching_statement(rule(Cases), Level, Insertable-Open, Statement) :-
    member(Case, Cases),
    case_steps(Case, Error, Steps),
    ( Level == any -> Gained = Error ; Gained = false ),
    (   settle_origins([], Steps),
        old_match(Steps, Insertable, Error, Gained, Statement)
    ;   choose_first_new(Insertable, Steps),
        split_tests(Steps, Open, Decided, Guesses),
        steps_goals(Insertable, Decided, Body),
        guessing(Guesses, Body implies [Gained], Statement)
    ).

% Insertions can end a match of old nodes. They can start one only by spoiling single brackets in a without.
old_match(Steps, Insertable, Error, Gained, Body implies [Head]) :-
    partition(is_negation, Steps, Negations, Positive),
    steps_goals([], Positive, Found),
    steps_goals([], Negations, Before),
    steps_goals(Insertable, Negations, After),
    include(is_endable(Insertable), Negations, Endable),
    append(Found, Before, Matching),
    match_name(Matching, After, Match),
    (   Body = Matching,
        ( Endable == [] -> Head = Error ; Head = endable(Match, Error) )
    ;   steps_goals(Insertable, Endable, Goals),
        member(not(Ending), Goals),
        append(Matching, [Ending], Body),
        Head = '$guess_ended'(Match)
    ;   once(( member(Negation, Negations),
               ( Negation = absent(_, Item) ; Negation = unless(_, Item) ),
               sub_part(Item, element(_, brackets(_, total), _)) )),
        conjunction(Before, Matched),
        append([Found, [not(Matched)], After], Body),
        Head = Gained
    ).

is_negation(absent(_, _)).
is_negation(unless(_, _)).
is_negation(unanchored(_, _)).
is_negation(only(_, _)).

%!  ordering_statement(+Rules, +Insertable, -Statement) is nondet.
%
%   Where an ordered term could match two new nodes, the repair chooses the order of new siblings.

ordering_statement(Rules, Insertable, Statement) :-
    findall(Name, ( member(Rule, Rules), orders_new_nodes(Rule, Insertable, Name) ), Found),
    sort(Found, Names),
    Names = [First|_],
    (   (   var(First)
        ->  Guard = []
        ;   member(Name, Names),
            node_goal(any, _, element(Parent, Name, _, _), Goal),
            Guard = [Goal]
        ),
        Statement = ([new_child(A, Parent), new_child(B, Parent), A \== B|Guard]
                     implies [precedes(A, B), precedes(B, A)])
    ;   Statement = ([precedes(A, B), precedes(B, A)] implies [false])
    ;   Statement = ([precedes(A, B), precedes(B, C), precedes(C, A)] implies [false])
    ).

% Parent stays unbound if it may be any element.
orders_new_nodes(Rule, Insertable, Parent) :-
    rule_part(Rule, element(Tag, brackets(ordered, _), Parts)),
    tag_pattern(Tag, Name),
    include(may_match_new(Name, Insertable), Parts, New),
    New = [_, _|_],
    ( memberchk(desc(_), New) -> true ; Parent = Name ).

may_match_new(Name, Insertable, Part) :-
    Part \= attribute(_, _),
    item_steps(Part, host(_, _, Name, _), Steps),
    once(step_key(Steps, Key)),
    may_be_new(Key, Insertable).
