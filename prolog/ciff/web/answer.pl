:- module(ciffweb_answer,
          [ answer_repair/4             % +Site, +Answer, -Repair, -Signature
          ]).

/** <module> From the engine's answer to a repair
*/

:- use_module(check, [assumed_errors/3]).
:- use_module(program/lasting, [lasting_test/4]).
:- use_module(site/pages, [element_description/3]).
:- use_module(site/site, [node_place/3]).
:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, clumped/2, list_to_set/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).

%!  answer_repair(+Site, +Answer, -Repair, -Signature:atom) is det.
%
%   Repair is repair(Inserts, Constraints, Left, Hosts). Two answers that differ only in the names of new
%   nodes, or in an order that no rule sees, have the same signature.

answer_repair(Site, Answer, repair(Inserts, Constraints, Left, Hosts), Signature) :-
    Answer = Abducibles:Inequalities:Arithmetic:_,
    name_copies(Abducibles),
    convlist(open_text, Abducibles, OpenTexts),
    set_assoc(OpenTexts, Texts),
    convlist(value_inequality(Texts), Inequalities, Kept),
    list_to_set(Kept, Distinct),
    convlist(open_test(Site), Abducibles, Assumed),
    list_to_set(Assumed, Tests),
    append([Distinct, Arithmetic, Tests], Constraints),
    forest(Abducibles, Forest),
    foldl(host_inserts(Site), Forest, Hosts, Inserts, []),
    convlist(ended_match, Abducibles, Matches),
    set_assoc(Matches, Ended),
    convlist(remaining(Ended), Abducibles, Errors),
    assumed_errors(Site, Errors, Left),
    signature(Forest, Constraints, Signature).

set_assoc(Pairs, Assoc) :-
    sort(Pairs, Set),
    ord_list_to_assoc(Set, Assoc).

ended_match('$guess_ended'(Match), Match-ended).

remaining(_, error(Arguments, Element), error(Arguments, Element)).
remaining(Ended, endable(Match, Error), Error) :-
    \+ get_assoc(Match, Ended, _).

open_test(Site, verdict(_, Test, Wanted), ciffweb_test(Lasting)) :-
    \+ ground(Test),
    lasting_test(Site, Test, Wanted, Lasting).

% Factoring has told apart the copies that are still variables.
name_copies(Abducibles) :-
    convlist(inserted_value, Abducibles, Values),
    term_variables(Values, Open),
    term_variables(Open-Abducibles, Variables),
    append(Open, Copies, Variables),
    foldl(name_copy, Copies, 1, _).

name_copy(copy(Number), Number, Next) :-
    succ(Number, Next).

inserted_value(new_text(_, Value, _), Value).
inserted_value(new_attribute(_, _, Value, _), Value).

open_text(new_text(_, Value, _), Value-open) :-
    var(Value).

% An inequality between nodes comes down to one between values, or always holds. No text is ever empty.
value_inequality(Texts, Left \== Right, Inequality) =>
    unifiable(Left, Right, Bindings),
    \+ ( member(Variable = Value, Bindings),
         ( compound(Value) ; Value == '', get_assoc(Variable, Texts, _) ) ),
    (   Bindings = [Variable = Value]
    ->  Inequality = (Variable \== Value)
    ;   maplist(binding, Bindings, Variables, Values),
        Inequality = (Variables \== Values)
    ).
value_inequality(_, forall(_, _), _) =>
    fail.

binding(Variable = Value, Variable, Value).

% Forest lists Element-Trees for the original elements. A tree is Rank-Node, with trees for the children of an
% element. Attributes rank first, then the nodes by how many the repair has put before them.
forest(Abducibles, Forest) :-
    convlist(follower, Abducibles, Followers),
    msort(Followers, Sorted),
    clumped(Sorted, Counts),
    ord_list_to_assoc(Counts, Ranks),
    convlist(family_member(Ranks), Abducibles, Members),
    keysort(Members, ByParent),
    group_pairs_by_key(ByParent, Families),
    ord_list_to_assoc(Families, Children),
    convlist(original_family(Children), Families, Forest).

follower(precedes(_, Node), Node).

family_member(_, new_attribute(Element, Name, Value, _), Element-(-1-attribute(Name, Value))).
family_member(Ranks, new_text(Node, Value, Parent), Parent-(Rank-text(Value))) :-
    lookup(Node, Ranks, 0, Rank).
family_member(Ranks, new_element(Node, Name, Parent, _), Parent-(Rank-element(Name, Node))) :-
    lookup(Node, Ranks, 0, Rank).

lookup(Key, Assoc, Default, Value) :-
    (   get_assoc(Key, Assoc, Found)
    ->  Value = Found
    ;   Value = Default
    ).

original_family(Children, Element-_, Element-Trees) :-
    integer(Element),
    trees(Children, Element, Trees).

trees(Children, Parent, Trees) :-
    lookup(Parent, Children, [], Members),
    keysort(Members, Ranked),
    maplist(tree(Children), Ranked, Trees).

tree(Children, Rank-element(Name, Node), Tree) =>
    trees(Children, Node, Trees),
    Tree = Rank-element(Name, Trees).
tree(_, Leaf, Tree) =>
    Tree = Leaf.

tree_node(_-element(Name, Trees), Node) =>
    maplist(tree_node, Trees, Nodes),
    Node = element(Name, Nodes).
tree_node(_-Leaf, Node) =>
    Node = Leaf.

host_inserts(Site, Element-Trees, (File-XPath)-Element) -->
    { node_place(Site, Element, File:Line),
      get_dict(shelf, Site, Shelf),
      path_steps(Shelf, Element, [], Steps),
      atomic_list_concat(Steps, XPath)
    },
    foldl(insert(File:Line, XPath), Trees).

insert(Place, XPath, Tree) -->
    { tree_node(Tree, Node) },
    [insert(Place, XPath, Node)].

path_steps(_, 0, Steps0, Steps) =>
    Steps = Steps0.
path_steps(Shelf, Element, Steps0, Steps) =>
    element_description(Shelf, Element, element(Name, Position, Parent, _, _)),
    path_steps(Shelf, Parent, [/, Name, '[', Position, ']'|Steps0], Steps).

signature(Forest, Constraints, Signature) :-
    copy_term(Forest-Constraints, Copy-Goals),
    maplist(canonical_family, Copy, Canonical),
    numbervars(Canonical-Goals, 0, _),
    maplist(oriented, Goals, Oriented),
    sort(Oriented, Set),
    variant_sha1(Canonical-Set, Signature).

canonical_family(Element-Trees, Element-Canonical) :-
    canonical_trees(Trees, Canonical).

canonical_trees(Trees, Canonical) :-
    maplist(keyed_by_shape, Trees, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Canonical).

keyed_by_shape(Rank-Node, Shape-(Rank-Canonical)) :-
    (   Node = element(Name, Trees)
    ->  canonical_trees(Trees, Inner),
        Canonical = element(Name, Inner)
    ;   Canonical = Node
    ),
    copy_term(Rank-Canonical, Shape),
    numbervars(Shape, 0, _).

oriented(Left \== Right, Oriented) => msort([Left, Right], Oriented).
oriented(Goal, Oriented) => Oriented = Goal.
