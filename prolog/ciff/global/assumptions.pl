:- module(ciff_global_assumptions,
          [ no_assumptions/1,           % -Assumptions
            assume/4,                   % +Store, +Literal, +Assumptions0, -Assumptions
            unmet_assumption/3,         % +Store, +Assumptions, -Literal
            doubt_users/2               % +Store, +Literal
          ]).

/** <module> The belief assumptions of processes

A process inherits the assumptions of the one that it split from, so they form a tree, and a process holds
just the number of a node. A node is _trusted_ while each literal on its path is known to be believed, and
_doubted_ otherwise. The withdrawal of a belief visits only the trusted nodes that rest on it, and a doubted
node is examined only when a process wants to use it.

| Key                      | Value                                                |
|--------------------------|------------------------------------------------------|
| child(Parent, Literal)   | The node that adds Literal to Parent.                |
| doubted(Node)            | The literal on its path that was last found unmet.   |
| user(Literal, Node)      | Node, which adds Literal and has been trusted.       |
| heir(Parent, Node)       | Node, which has been trusted.                        |
| node(Node)               | Parent-Literal.                                      |
*/

:- use_module(library(lists), [append/3]).
:- use_module(beliefs).
:- use_module(store).

%!  no_assumptions(-Assumptions) is det.

no_assumptions(0).

%!  assume(+Store, +Literal, +Assumptions0, -Assumptions) is det.
%
%   Adds a ground literal, which need not be believed.

assume(Store, Literal, Parent, Node) :-
    (   store_get(Store, child(Parent, Literal), Known)
    ->  Node = Known
    ;   store_next(Store, nodes, Node),
        store_put(Store, child(Parent, Literal), Node),
        store_put(Store, node(Node), Parent-Literal),
        (   unmet_on_path(Store, Parent, Literal, Unmet)
        ->  store_put(Store, doubted(Node), Unmet)
        ;   trust(Store, Node, Parent, Literal)
        )
    ).

%!  unmet_assumption(+Store, +Assumptions, -Literal) is semidet.
%
%   Literal is among Assumptions and is not believed. Fails for a process that is active.

unmet_assumption(Store, Node, Unmet) :-
    store_get(Store, doubted(Node), Culprit),
    (   \+ believed(Store, Culprit)
    ->  Unmet = Culprit
    ;   store_get(Store, node(Node), Parent-Literal),
        (   unmet_on_path(Store, Parent, Literal, Unmet)
        ->  store_put(Store, doubted(Node), Unmet)
        ;   store_drop(Store, doubted(Node)),
            trust(Store, Node, Parent, Literal),
            fail
        )
    ).

unmet_on_path(Store, _, Literal, Literal) :-
    \+ believed(Store, Literal).
unmet_on_path(Store, Parent, _, Unmet) :-
    unmet_assumption(Store, Parent, Unmet).

trust(Store, Node, Parent, Literal) :-
    store_put(Store, user(Literal, Node), Node),
    (   no_assumptions(Parent)
    ->  true
    ;   store_put(Store, heir(Parent, Node), Node)
    ).

%!  doubt_users(+Store, +Literal) is det.
%
%   To be called when Literal is no longer believed.

doubt_users(Store, Literal) :-
    store_take_all(Store, user(Literal, _), Nodes),
    doubt(Nodes, Store, Literal).

doubt([], _, _).
doubt([Node|Nodes], Store, Culprit) :-
    store_put(Store, doubted(Node), Culprit),
    store_take_all(Store, heir(Node, _), Heirs),
    append(Heirs, Nodes, Rest),
    doubt(Rest, Store, Culprit).
