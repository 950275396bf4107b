/*  What a program means for one ground set of assumptions, by brute force. It shares nothing with the engine.

    Programs come from draw.pl, whose bodies can be run from left to right: a variable is bound before
    anything tests it. Recursive predicates are computed bottom-up by the alternating fixpoint, which gives
    their well-founded model; the others are unfolded.

    A world is world(Recursive, Assumed, Stages). Stages are sets of recursive atoms: a goal reads the
    first, a goal under one negation the second, and so on. They under- and overestimate the truth in turn.
*/
:- module(model,
          [ adopt/1,                    % +Case
            worlds/4,                   % +Recursive, +Assumed, -Sure, -Possible
            holds/2,                    % +Goal, +World
            violates/1                  % +World
          ]).
:- use_module(library(ciff), [op(_, _, _)]).
:- use_module(library(aggregate)).
:- use_module(library(ordsets)).

:- dynamic defines/2.

%!  adopt(+Case:dict) is det.
%
%   Makes the case's program the one that the other predicates read. An integrity constraint becomes a
%   clause for `violated`.

adopt(Case) :-
    rules(Case, Rules),
    retractall(defines(_, _)),
    forall(member((Head :- Body), Rules), assertz(defines(Head, Body))).

rules(Case, Rules) :-
    maplist(as_clause, Case.statements, Plain),
    (   memberchk(strong_negation(consistent), Case.options)
    ->  findall((violated :- Atom, -Atom), member(Atom, Case.opposed), Denials),
        append(Plain, Denials, Rules)
    ;   maplist(grounds(Case.opposed), Plain, Renamed),
        findall((Atom :- grounds(Atom), not(grounds(Opposite))), opposed(Case.opposed, Atom, Opposite), Guards),
        append(Renamed, Guards, Rules)
    ).

as_clause((Body implies Head), (violated :- Body, not(Head))).
as_clause((Head :- Body), (Head :- Body)).

opposed(Opposed, Atom, Opposite) :-
    member(Template, Opposed),
    copy_term(Template, Positive),
    member(Atom/Opposite, [Positive/(-Positive), (-Positive)/Positive]).

grounds(Opposed, (Head :- Body), (Renamed :- Body)) :-
    (   \+ opposed(Opposed, Head, _)
    ->  Renamed = Head
    ;   Renamed = grounds(Head)
    ).

%!  worlds(+Recursive:list, +Assumed:list, -Sure, -Possible) is det.
%
%   A goal holds in Sure if it is true, and in Possible if it is not false.

worlds(Recursive, Assumed, world(Recursive, Assumed, Sure), world(Recursive, Assumed, Possible)) :-
    alternate(world(Recursive, Assumed, []), True, NotFalse),
    Sure = [True|Possible],
    Possible = [NotFalse|Sure].

% The stages are settled once they repeat for longer than negations nest.
alternate(world([], _, _), [], []) :-
    !.
alternate(world(_, _, Stages), True, NotFalse) :-
    (   Stages = [True, NotFalse|_],
        True == NotFalse
    ;   Stages = [True, NotFalse, True, NotFalse, True, NotFalse, True, NotFalse|_]
    ),
    !.
alternate(World0, True, NotFalse) :-
    next_stage([], World0, World1),
    next_stage([], World1, World2),
    alternate(World2, True, NotFalse).

next_stage(Known, world(Recursive, Assumed, Stages), World) :-
    Current = world(Recursive, Assumed, [Known|Stages]),
    findall(Atom, ( copy_term(Recursive, Atoms), member(Atom, Atoms), derived(Atom, Current) ), Found),
    sort(Found, Derived),
    (   ord_subset(Derived, Known)
    ->  World = Current
    ;   next_stage(Derived, world(Recursive, Assumed, Stages), World)
    ).

derived(Atom, World) :-
    defines(Atom, Body),
    holds(Body, World).

%!  violates(+World) is semidet.
%
%   Some integrity constraint is broken.

violates(World) :-
    once(derived(violated, World)).

%!  holds(+Goal, +World) is nondet.

holds(true, _) => true.
holds(false, _) => fail.
holds((First, Second), World) => holds(First, World), holds(Second, World).
holds((Left ; Right), World) => ( holds(Left, World) ; holds(Right, World) ).
holds(not(Goal), world(Recursive, Assumed, [_|Stages])) =>
    ( Stages == [] -> true ; \+ holds(Goal, world(Recursive, Assumed, Stages)) ).
holds(binding(Goal), World) => holds(Goal, World).
holds(any_integer(Variable), _) => between(-8, 8, Variable).
holds(any_constant(Variable), _) => member(Variable, [a, b, c, other(1), other(2), other(3), other(4)]).
holds(Left = Right, _) => Left = Right.
holds(Left \== Right, _) => Left \= Right.
holds(Variable in Domain, _) => in_domain(Variable, Domain).
holds(ranged(Variable in Low..High), _) => within(Variable, Low-[inf], High-[sup]).
holds(ranged(between(Low, High, Variable)), _) => within(Variable, Low-[], High-[sup, inf, infinite]).
holds(Variable #= Expression, _), var(Variable) => value(Expression, Variable).
holds(aggregate_all(Spec, Key, Goal, Result), World) =>
    aggregate_all(Spec, Key, holds(Goal, World), Found),
    (   is_list(Found)
    ->  msort(Found, Result)
    ;   Result is Found
    ).
holds(all_different(Items), _) => is_set(Items).
holds(Goal, _), comparison(Goal, Test, Left, Right) =>
    value(Left, LeftValue),
    value(Right, RightValue),
    call(Test, LeftValue, RightValue).
holds(Goal, _), list_relation(Goal) => Goal =.. [Name|Arguments], apply(Name, Arguments).
holds(Atom, World) =>
    World = world(Recursive, Assumed, [Known|_]),
    (   \+ memberchk(Atom, Recursive)
    ->  once_each(Atom, ( member(Atom, Assumed) ; derived(Atom, World) ))
    ;   member(Atom, Known)
    ).

once_each(Atom, Goal) :-
    (   ground(Atom)
    ->  once(Goal)
    ;   findall(Atom, Goal, Found),
        sort(Found, Instances),
        member(Atom, Instances)
    ).

comparison(Left #= Right, =:=, Left, Right).
comparison(Left #\= Right, =\=, Left, Right).
comparison(Left #< Right, <, Left, Right).
comparison(Left #> Right, >, Left, Right).
comparison(Left #=< Right, =<, Left, Right).
comparison(Left #>= Right, >=, Left, Right).

list_relation(member(_, _)).
list_relation(append(_, _, _)).
list_relation(select(_, _, _)).
list_relation(length(_, _)).
list_relation(nth1(_, _, _)).
list_relation(between(_, _, _)).

% Each bound comes with the atoms that stand for an open end there.
within(Value, Low-OpenLow, High-OpenHigh) :-
    integer(Value),
    once(( memberchk(Low, OpenLow) ; integer(Low), Low =< Value )),
    once(( memberchk(High, OpenHigh) ; integer(High), Value =< High )).

in_domain(Variable, Low..High) :-
    ( var(Variable) ; integer(Variable) ),
    between(Low, High, Variable).
in_domain(Variable, Left \/ Right) :-
    ( in_domain(Variable, Left) ; in_domain(Variable, Right) ).

% Fails on what is no integer, and on a division by zero.
value(Expression, Value) :-
    catch(Value is Expression, error(_, _), fail).
