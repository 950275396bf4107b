:- module(ciffweb_verdicts,
          [ open_keys/2,                % +Cases, -Open
            open_source/4,              % +Steps, +Open, +Variable, -Fact
            split_tests/4,              % +Steps, +Open, -Decided, -Guesses
            guessing/3                  % +Guesses, +Constraint, -Statement
          ]).

/** <module> Tests on values that a repair may leave open

No search can be run on such a value, so the program assumes verdict(Holders, Test, Boolean). Holders are the
elements that have the values; they keep the verdicts on different nodes from being factored. A verdict on a
value that stays open becomes a constraint of the repair, and judge.pl checks the others.
*/

:- use_module('../../syntax').
:- use_module(goals, [conjunction/2, disjunction/2]).
:- use_module(steps).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

%!  open_keys(+Cases, -Open:list) is det.
%
%   The keys of the texts and attributes that these mendable cases may insert with an open value: one that no
%   rule fixes, or a copy of one.

open_keys(Cases, Open) :-
    findall(Steps, ( member(Case, Cases), once(case_steps(Case, _, Steps)) ), All),
    add_open_keys(All, [], Open).

add_open_keys(All, Open0, Open) :-
    (   member(Steps, All),
        open_key(Steps, Open0, Key),
        \+ ( member(Known, Open0), Known =@= Key )
    ->  copy_term(Key, New),
        add_open_keys(All, [New|Open0], Open)
    ;   Open = Open0
    ).

open_key(Steps, Open, Key) :-
    member(absent(Host, Item), Steps),
    item_steps(Item, Host, ItemSteps),
    member(node(_, _, Key, Fact), ItemSteps),
    (   Fact = some_text(_)
    ;   ( Fact = text(_, Value, _) ; Fact = attribute(_, _, Value, _) ),
        var(Value),
        \+ is_fixed(Steps, Open, Value)
    ).

is_fixed(Steps, Open, Variable) :-
    value_source(Steps, Variable, Origin, Key, _),
    ( Origin == old ; \+ may_be_new(Key, Open) ).

%!  open_source(+Steps, +Open, +Variable, -Fact) is semidet.
%
%   Variable may have an open value, which is that of Fact.

open_source(Steps, Open, Variable, Fact) :-
    var(Variable),
    \+ is_fixed(Steps, Open, Variable),
    once(value_source(Steps, Variable, _, _, Fact)).

%!  split_tests(+Steps, +Open, -Decided, -Guesses) is det.
%
%   Guesses are the verdicts that a match needs, and Decided the steps that the engine can decide.

split_tests(Steps, Open, Decided, Guesses) :-
    split_tests(Steps, Steps, Open, Decided, Guesses).

split_tests([], _, _, [], []).
split_tests([Step|Steps], All, Open, Decided, Guesses) :-
    (   Step = test(Test, Wanted),
        guessed(Test, Values, Guessed),
        convlist(open_holder(All, Open), Values, [Holder|Holders])
    ->  Guesses = [verdict([Holder|Holders], Guessed, Wanted)|MoreGuesses],
        guard(Test, All, Open, Steps, Later),
        split_tests(Later, All, Open, Decided, MoreGuesses)
    ;   Decided = [Step|MoreDecided],
        split_tests(Steps, All, Open, MoreDecided, Guesses)
    ).

guessed(matches(Value, Regex), [Value], matches(Value, Regex)).
guessed(dates(Operator, Left, Right), [Left, Right], dates(Operator, Left, Right)).
guessed(dead_link(Link, Page, _, _), [Link], dead_link(Link, Page, none, none)).

open_holder(Steps, Open, Value, Holder) :-
    open_source(Steps, Open, Value, Fact),
    source_holder(Fact, Holder).

% Two variables compare as dates only if one is known to be a date: two that stay open are integers.
guard(dates(_, Left, Right), All, Open, Steps, Later), var(Right) =>
    (   member(Known, [Left, Right]),
        is_fixed(All, Open, Known)
    ->  Later = [goal(date(Known, _))|Steps]
    ;   Later = [goal(( date(Left, _) ; date(Right, _) ))|Steps]
    ).
guard(dead_link(_, _, _, _), _, _, [unanchored(_, _)|Steps], Later) =>
    Later = Steps.
guard(_, _, _, Steps, Later) =>
    Later = Steps.

%!  guessing(+Guesses, +Constraint, -Statement) is multi.
%
%   The statements say that Constraint holds unless one of the verdicts goes the other way.

guessing([], Constraint, Statement) =>
    Statement = Constraint.
guessing(Guesses, Body implies Head, Statement) =>
    maplist(opposite, Guesses, Escapes),
    disjunction(Head, Either),
    append(Guesses, [Either], Goals),
    conjunction(Goals, Met),
    append(Escapes, [Met], Wider),
    (   Statement = (Body implies Wider)
    ;   Statement = ([verdict(Holders, Test, true), verdict(Holders, Test, false)] implies [false])
    ).

opposite(verdict(Holders, Test, true), Other) => Other = verdict(Holders, Test, false).
opposite(verdict(Holders, Test, false), Other) => Other = verdict(Holders, Test, true).
