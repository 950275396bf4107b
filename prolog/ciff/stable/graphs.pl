:- module(ciff_stable_graphs,
          [ components/2,               % +Edges, -Pairs
            reachable_from/3            % +Roots, +Edges, -Vertices
          ]).

/** <module> Graphs as lists of From-To edges between ground terms

library(ugraphs) has no strongly connected components, and its closures take quadratic time.
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, transpose_pairs/2]).

:- meta_predicate
    with_walk(+, -, 0).

%!  components(+Edges, -Pairs) is det.
%
%   Pairs has Vertex-Number for each vertex. Two have the same number if each can reach the other. This is
%   Kosaraju's algorithm.

components(Edges, Pairs) :-
    pairs_keys(Edges, Sources),
    reachable_from(Sources, Edges, LastFinishedFirst),
    transpose_pairs(Edges, Reversed),
    with_walk(Reversed, Walk, foldl(component(Walk), LastFinishedFirst, 1-Pairs, _-[])).

component(Walk, Root, Number-Pairs, Next-Tail) :-
    visit(Walk, Root, [], Members),
    foldl(numbered(Number), Members, Pairs, Tail),
    Next is Number + 1.

numbered(Number, Vertex, [Vertex-Number|Tail], Tail).

%!  reachable_from(+Roots, +Edges, -Vertices) is det.
%
%   Vertices include Roots, and are in the reverse of the order in which a depth-first walk leaves them.

reachable_from(Roots, Edges, Vertices) :-
    with_walk(Edges, Walk, foldl(visit(Walk), Roots, [], Vertices)).

with_walk(Edges, Walk, Goal) :-
    sort(Edges, Sorted),
    group_pairs_by_key(Sorted, Groups),
    setup_call_cleanup(trie_new(Walk),
                       ( forall(member(Vertex-Next, Groups), trie_insert(Walk, next(Vertex), Next)),
                         once(Goal)
                       ),
                       trie_destroy(Walk)).

visit(Walk, Vertex, Finished0, Finished) :-
    (   trie_insert(Walk, seen(Vertex), true)
    ->  (   trie_lookup(Walk, next(Vertex), Next)
        ->  foldl(visit(Walk), Next, Finished0, Finished1)
        ;   Finished1 = Finished0
        ),
        Finished = [Vertex|Finished1]
    ;   Finished = Finished0
    ).
