:- module(ciff_blockers,
          [ why_not/3,                  % +Module:Sources, +Query, -Reasons
            blockers/5                  % +Handle, +Query, +Settings, -Bench, -Blockers
          ]).

/** <module> A minimal set of constraints, or else of goals, that leaves a query no answer

The query is tried again with some integrity constraints left out. The candidates are those that the failed
search used. A trial that stays open counts as not blocked.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error), [type_error/2]).
:- use_module(library(lists), [append/3]).
:- use_module(library(ordsets), [ord_intersection/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3, pairs_values/2]).
:- use_module('../loading/handles').
:- use_module('../loading/inspection', [list_conjunction/2]).
:- use_module('../loading/sources', [listed/2]).
:- use_module('../messages/search').
:- use_module('../native').
:- use_module('../running/carried').
:- use_module('../running/options').
:- use_module('../running/outputs', [run_steps/2]).
:- use_module('../running/run').
:- use_module(trials).

%!  why_not(+Sources, +Query, -Reasons) is semidet.

why_not(Sources, Query, Reasons) :-
    settings([], Settings),
    compile_sources(Sources, Settings, Handle),
    blockers(Handle, Query, Settings, _, blockers(Kept, _, Goals)),
    (   Kept == []
    ->  pairs_keys(Goals, Culprits),
        list_conjunction(Culprits, Goal),
        Found = [no_proof(Goal)]
    ;   maplist(constraint_reason, Kept, Found)
    ),
    Reasons = Found.

constraint_reason(_-statement(Term, _, Place), constraint(Place, Term)).

%!  blockers(+Handle, +Query, +Settings, -Bench, -Blockers) is semidet.
%
%   Fails if Query has an answer. Blockers is blockers(Kept, Carried, Goals): under the constraints Kept, there is
%   no answer to Goals beside Carried, which their variables came with. Each of Goals is Original-PlainCopy. They
%   are a minimal part of the query if Kept is empty, and else all of it.

blockers(Handle, Query, Given, Bench, blockers(Kept, Carried, Culprits)) :-
    listed(Query, Listed),
    (   acyclic_term(Listed)
    ->  foldl(conjuncts, Listed, Goals, [])
    ;   type_error(acyclic_term, Query)
    ),
    carried_query(Goals, Plain, Carried),
    pairs_keys_values(Pairs, Goals, Plain),
    append(Carried, Plain, Asked),
    put_dict(_{minimal: none, proof: none}, Given, Settings),
    with_run(Handle, Asked, Settings, Workspace, _, failed_run(Workspace, Handle, Settings, Bench, Candidates)),
    needed_part(blocks(Bench, Asked), Candidates, Kept),
    (   Kept == []
    ->  needed_part(unprovable(Bench, Carried), Pairs, Culprits)
    ;   Culprits = Pairs
    ).

conjuncts(Goal) -->
    (   { nonvar(Goal), Goal = (First, Second) }
    ->  conjuncts(First),
        conjuncts(Second)
    ;   [Goal]
    ).

failed_run(Workspace, Handle, Settings, Bench, Candidates) :-
    (   native_next(Workspace, [], Result)
    ->  Result = undecided(_, _, _, _),
        put_dict(undefined, Settings, error, Raising),
        undecided(Workspace, Result, Raising)
    ;   run_steps(Workspace, Steps),
        trial_bench(Handle, Settings, Steps, Bench),
        native_started(Workspace, Used),
        sort(Used, Started),
        get_dict(constraints, Bench, All),
        ord_intersection(All, Started, Numbers),
        maplist(native_statement(Workspace), Numbers, Statements),
        pairs_keys_values(Candidates, Numbers, Statements)
    ).

blocks(Bench, Goals, Kept) :-
    trial(Bench, Kept, Goals, no).

unprovable(Bench, Carried, Pairs) :-
    pairs_values(Pairs, Goals),
    append(Carried, Goals, Asked),
    trial(Bench, [], Asked, no).
