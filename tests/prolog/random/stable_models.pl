:- module(stable_models,
          [ stable_model/5,             % +Program, +Atoms, +Size, +Reading, -Model
            true_in/2                   % ?Goal, +Model
          ]).

/** <module> Generalized stable models by brute force

Tries each set of candidate atoms: it is a model if the clauses derive just that set when their negations are
judged by it, and it violates no constraint. A set holds the atoms for which there are grounds. Bodies are
evaluated from left to right. The terms are the numbers up to a size, and `any(X)` holds of each.
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).

%!  stable_model(+Program, +Atoms, +Size, +Reading, -Model) is nondet.
%
%   The candidates are the instances of Atoms.

stable_model(Program, Atoms, Size, Reading, Model) :-
    findall(Atom, ( member(Atom, Atoms), term_variables(Atom, Vs), maplist(between(1, Size), Vs) ), Instances),
    sort(Instances, Candidates),
    findall(Node, member(node(Node), Program), Nodes),
    sublist(Candidates, Set),
    Model = model(Reading, Set, Nodes, Size),
    \+ violated(Program, Model),
    findall(Atom, ( member(abducible(Atom), Program), member(Atom, Set) ), Assumed),
    least_model(Program, Model, Assumed, Set).

sublist([], []).
sublist([Element|Elements], Sublist) :-
    ( Sublist = Rest ; Sublist = [Element|Rest] ),
    sublist(Elements, Rest).

violated(Program, Model) :-
    member((false :- Body), Program),
    true_in(Body, Model).
violated(Program, Model) :-
    member(implies([Body], Heads), Program),
    true_in(Body, Model),
    \+ ( member(Head, Heads), true_in(Head, Model) ).
violated(_, model(consistent, Set, _, _)) :-
    member(-Atom, Set),
    memberchk(Atom, Set).

least_model(Program, Model, Known, Least) :-
    findall(Head, ( member((Head :- Body), Program), Head \== false, holds(Body, Known, Model) ), New, Known),
    sort(New, Next),
    (   Next == Known
    ->  Least = Known
    ;   least_model(Program, Model, Next, Least)
    ).

%!  true_in(?Goal, +Model) is nondet.

true_in(Goal, Model) :-
    arg(2, Model, Set),
    holds(Goal, Set, Model).

holds(true, _, _) =>
    true.
holds(node(Node), _, model(_, _, Nodes, _)) =>
    member(Node, Nodes).
holds(any(Term), _, model(_, _, _, Size)) =>
    between(1, Size, Term).
holds(A \= B, _, _) =>
    A \= B.
holds((First, Second), Known, Model) =>
    holds(First, Known, Model),
    holds(Second, Known, Model).
holds((If -> Then ; Else), Known, Model) =>
    holds((If, Then ; not(If), Else), Known, Model).
holds(forall(If, Then), Known, Model) =>
    holds(not((If, not(Then))), Known, Model).
holds(call(Goal), Known, Model) =>
    holds(Goal, Known, Model).
holds(maplist(Name, Items), Known, Model) =>
    forall(member(Item, Items), ( Goal =.. [Name, Item], holds(Goal, Known, Model) )).
holds(aggregate_all(Spec, Goal, Result), _, Model) =>
    aggregate_all(Spec, Goal, true_in(Goal, Model), Value),
    Result = Value.
holds((Left ; Right), Known, Model) =>
    ( holds(Left, Known, Model) ; holds(Right, Known, Model) ).
holds(not(Goal), _, Model) =>
    \+ true_in(Goal, Model).
holds(Atom, Known, model(Reading, Set, _, _)) =>
    member(Atom, Known),
    \+ ( Reading == conservative, opposite(Atom, Opposite), memberchk(Opposite, Set) ).

opposite(-Atom, Opposite) =>
    Opposite = Atom.
opposite(Atom, Opposite) =>
    Opposite = -Atom.
