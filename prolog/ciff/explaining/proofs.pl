:- module(ciff_proofs,
          [ proof_term/5,               % +Workspace, +Declarations, +Goals, +Steps, -Proof
            proof_tree/2,               % +Proof, -Node
            tree_rows/2,                % +Nodes, -Rows
            without_idle_steps/2        % +Steps, -Fewer
          ]).

/** <module> Proofs, in the words of the user's program

A proof is ciff_proof(Declarations, Steps). The steps are those of c_src/node/outcome.h, with everything that
they name looked up: step(Number, Parent, What, Rule, Bindings, Facts). Rule is `none` or rule(Place, Term),
where Term has the user's names for its variables; Bindings is a list of Variable = Value; Facts is a list of
Atom-Rule.

As a tree, a step is node(Id, What, Rule, Bindings, Facts, Children). Its Id stays open until the tree is put in rows,
and again(Id) shares it. A child may be `none`, which counts for nothing.
*/

:- use_module(library(apply), [convlist/3, exclude/3, foldl/5, maplist/2, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3]).
:- use_module('../messages/wording').
:- use_module('../native').
:- use_module('../thresholds').

%!  proof_term(+Workspace, +Declarations, +Goals, +Steps, -Proof) is det.

proof_term(Workspace, Declarations, Goals, Steps, Proof) :-
    findall(Number, used_statement(Steps, Number), Used),
    sort(Used, Numbers),
    maplist(numbered_rule(Workspace), Numbers, Pairs),
    dict_pairs(Rules, rules, Pairs),
    convlist(assumption, Steps, Unordered),
    sort(Unordered, Ordered),
    ord_list_to_assoc(Ordered, Assumed),
    maplist(resolve_step(Rules, Assumed, Goals), Steps, Resolved),
    Proof = ciff_proof(Declarations, Resolved).

assumption(step(_, _, assumed(Atom), _, _, _), Atom-true).

used_statement(Steps, Number) :-
    member(step(_, _, What, Statement, _, Facts), Steps),
    (   What \== query,
        Number = Statement
    ;   member(_-Number, Facts)
    ),
    Number >= 0.

numbered_rule(Workspace, Number, Number-(rule(Place, Named)-Variables)) :-
    native_statement(Workspace, Number, statement(Term, Names, Place)),
    term_variables(Term, Unnamed),
    named(Term, Names, Named),
    Term = Named,
    Variables =.. [variables, none|Unnamed].

resolve_step(Rules, Assumed, Goals, step(Number, Parent, What0, Statement, Values, Facts0),
             step(Number, Parent, What, Rule, Bindings, Facts)) :-
    (   What0 == query
    ->  What = query(Goals)
    ;   What = What0
    ),
    (   What0 \== query,
        get_dict(Statement, Rules, Rule-Variables),
        Rule \= rule(query:0, _)
    ->  convlist(binding(Variables), Values, Bindings)
    ;   Rule = none,
        Bindings = []
    ),
    convlist(resolve_fact(Rules, Assumed, What), Facts0, Facts).

binding(Variables, Number = Value, Variable = Value) :-
    Index is Number + 2,
    arg(Index, Variables, Variable),
    Variable \== '$VAR'('_').

%   An implication also lists a call that it unfolded, which need not hold: its negations are among the heads.
resolve_fact(Rules, Assumed, What, Atom-Statement, Atom-Rule) :-
    (   get_dict(Statement, Rules, Rule-_)
    ->  true
    ;   Rule = none,
        ( memberchk(What, [constraint, clause(_)]) -> get_assoc(Atom, Assumed, _) ; true )
    ).

%!  proof_tree(+Proof, -Node) is det.
%
%   Node is that of the query, or `none` for the proof of `undefined`.

proof_tree(Proof, Root) :-
    must_be(nonvar, Proof),
    (   Proof = ciff_proof(_, Steps),
        is_list(Steps)
    ->  maplist(numbered_node, Steps, Pairs),
        dict_pairs(Nodes, nodes, Pairs),
        grouped_by(2, Steps, Families),
        maplist(adopt(Nodes, Root), Families),
        maplist(link(Nodes), Steps),
        ignore(Root = none)
    ;   type_error(ciff_proof, Proof)
    ).

numbered_node(step(Number, _, _, Rule, Bindings, Facts), Number-node(_, _, Rule, Bindings, Facts, _)).

grouped_by(Argument, Steps, Groups) :-
    map_list_to_pairs(arg(Argument), Steps, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

adopt(Nodes, Root, Parent-Steps) :-
    maplist(node_of(Nodes), Steps, Children),
    (   get_dict(Parent, Nodes, Node)
    ->  arg(6, Node, Children)
    ;   Children = [Root]
    ).

node_of(Nodes, step(Number, _, _, _, _, _), Node) :-
    get_dict(Number, Nodes, Node).

link(Nodes, step(Number, _, What, _, _, _)) :-
    get_dict(Number, Nodes, node(_, Linked, _, _, _, Children)),
    (   What = again(Other)
    ->  get_dict(Other, Nodes, node(Id, _, _, _, _, _)),
        Linked = again(Id)
    ;   Linked = What
    ),
    ignore(Children = []).

%!  tree_rows(+Nodes:list, -Rows:list) is det.
%
%   Rows has row(Id, Parent, Depth, What, Rule, Bindings, Facts) for each node of the trees, in the order of reading.
%   A root has the Parent `null`. A fact that has a step of its own is left out.

tree_rows(Nodes, Rows) :-
    phrase(rows(Nodes, null, 0, 0, _), Rows).

rows([], _, _, Id, Id) -->
    [].
rows([Node|Nodes], Parent, Depth, Id, Last) -->
    (   { Node = node(Id, What, Rule, Bindings, All, Children) }
    ->  { exclude(has_a_step(Children), All, Facts),
          succ(Id, Next),
          succ(Depth, Deeper)
        },
        [row(Id, Parent, Depth, What, Rule, Bindings, Facts)],
        rows(Children, Id, Deeper, Next, After)
    ;   { After = Id }
    ),
    rows(Nodes, Parent, Depth, After, Last).

%   Such steps come first.
has_a_step([Child|Children], Atom-Rule) :-
    (   Child = node(_, derived(Derived), _, _, _, _),
        Derived == Atom
    ->  true
    ;   ( Child == none ; Child = node(_, derived(_), _, _, _, _) )
    ->  has_a_step(Children, Atom-Rule)
    ).

%!  without_idle_steps(+Steps, -Fewer) is det.
%
%   An instance of a constraint is _idle_ if nothing stands below it. Of the engine's Steps, Fewer keeps the
%   first few idle ones of each constraint, and has a step idle(Count) under the query for the others.

without_idle_steps(Steps, Fewer) :-
    grouped_by(2, Steps, Families),
    dict_pairs(Parents, parents, Families),
    partition(is_idle(Parents), Steps, Idle, Busy),
    grouped_by(4, Idle, Groups),
    length(Steps, Next),
    foldl(first_idle, Groups, Kept, Next, _),
    append([Busy|Kept], Unordered),
    sort(1, @<, Unordered, Fewer).

is_idle(Parents, step(Number, _, constraint, _, _, _)) :-
    \+ get_dict(Number, Parents, _).

first_idle(Statement-Steps, Kept, Number, Next) :-
    first_few(shown_idle, Steps, First, Others),
    (   Others == 0
    ->  Kept = First
    ;   Kept = [step(Number, 0, idle(Others), Statement, [], [])|First]
    ),
    Next is Number + 1.
