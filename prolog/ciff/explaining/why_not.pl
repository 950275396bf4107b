:- module(ciff_why_not,
          [ why_not/3,                  % +Module:Sources, +Query, -Reasons
            blockers/4                  % +Module:Sources, +Query, -Operators, -Blockers
          ]).

/** <module> A minimal reason for having no answer

The query is tried again with some integrity constraints left out. The candidates are those that the failed
search used, and they are halved as in Junker's QuickXplain, so a few culprits among many cost few trials.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error), [type_error/2]).
:- use_module(library(lists), [append/3]).
:- use_module(library(ordsets), [ord_intersection/3, ord_subtract/3, ord_union/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../loading/handles').
:- use_module('../messages/search').
:- use_module('../native').
:- use_module('../running/carried').
:- use_module('../running/options').
:- use_module('../running/run').
:- use_module('../thresholds').

:- meta_predicate minimal_subset(1, +, -).

%!  why_not(+Sources, +Query, -Reasons) is semidet.

why_not(Sources, Query, Reasons) :-
    blockers(Sources, Query, _, Blockers),
    (   Blockers = constraints(Statements)
    ->  maplist(constraint_reason, Statements, Found)
    ;   Found = [Blockers]
    ),
    Reasons = Found.

constraint_reason(statement(Term, _, Place), constraint(Place, Term)).

%!  blockers(+Sources, +Query, -Operators, -Blockers) is semidet.
%
%   Blockers is constraints(Statements) or no_proof(Goal). Operators are those of the program.

blockers(Sources, Query, Operators, Blockers) :-
    query_goals(Query, Listed),
    (   acyclic_term(Listed)
    ->  foldl(conjuncts, Listed, Goals, [])
    ;   type_error(acyclic_term, Query)
    ),
    settings([minimal(none)], Settings),
    compile_sources(Sources, Settings, Handle),
    carried_query(Goals, Plain, Carried),
    append(Carried, Plain, Asked),
    with_run(Handle, Asked, Settings, Workspace, Operators,
             explain_failure(Workspace, question(Handle, Carried, Plain, Goals), Settings, Blockers)).

conjuncts(Goal) -->
    (   { nonvar(Goal), Goal = (First, Second) }
    ->  conjuncts(First),
        conjuncts(Second)
    ;   [Goal]
    ).

explain_failure(Workspace, Question, Settings, Blockers) :-
    (   native_next(Workspace, Result)
    ->  Result = undecided(_, _, _, _),
        undecided(Result, settings{undefined: error})
    ;   native_constraints(Workspace, All),
        native_started(Workspace, Used),
        sort(Used, Started),
        ord_intersection(All, Started, Candidates),
        trial_settings(Workspace, Settings, Trial),
        Question = question(_, _, Plain, _),
        Blocks = blocked(Question, Trial, All, Plain),
        (   ( Candidates == [] ; call(Blocks, []) )
        ->  unprovable_goal(Question, Trial, All, Goal),
            Blockers = no_proof(Goal)
        ;   minimal_subset(Blocks, Candidates, Numbers),
            maplist(native_statement(Workspace), Numbers, Statements),
            Blockers = constraints(Statements)
        )
    ).

%   Without some constraint the search may never end, so a trial has a budget of steps. One that passes it
%   counts as not blocked.
trial_settings(Workspace, Settings, Trial) :-
    native_counters(Workspace, Counters),
    memberchk(steps-Steps, Counters),
    threshold(least_trial_steps, Least),
    threshold(trial_factor, Factor),
    Budget is max(Least, Factor * Steps),
    put_dict([step_limit=Budget, warn=false, debug=0], Settings, Trial).

%   Goals have no answer when only the constraints Kept are in force.
blocked(question(Handle, Carried, _, _), Trial, All, Goals, Kept) :-
    ord_subtract(All, Kept, Ignored),
    put_dict(ignored, Trial, Ignored, Settings),
    append(Carried, Goals, Asked),
    \+ catch(with_run(Handle, Asked, Settings, Workspace, _, native_next(Workspace, _)),
             error(resource_error(Limit), Context),
             endless(Limit, Context)).

endless(Limit, Context) :-
    (   memberchk(Limit, [step_limit, memory_limit])
    ->  true
    ;   throw(error(resource_error(Limit), Context))
    ).

%   Goal is a minimal part of the query that fails without any constraint.
unprovable_goal(Question, Trial, All, Goal) :-
    Question = question(_, _, Plain, Goals),
    length(Plain, Count),
    findall(Index, between(1, Count, Index), Indexes),
    minimal_subset(goals_blocked(Question, Trial, All), Indexes, Chosen),
    pick(Chosen, Goals, Culprits),
    (   Culprits == []
    ->  Goal = true
    ;   comma_list(Goal, Culprits)
    ).

goals_blocked(Question, Trial, All, Indexes) :-
    Question = question(_, _, Plain, _),
    pick(Indexes, Plain, Goals),
    blocked(Question, Trial, All, Goals, []).

pick(Indexes, List, Items) :-
    Table =.. [items|List],
    maplist(item_of(Table), Indexes, Items).

item_of(Table, Index, Item) :-
    arg(Index, Table, Item).

%!  minimal_subset(:Holds, +Set, -Subset) is det.
%
%   Holds is true of the ordered Set and of Subset, but not of Subset less any one member. It is taken to
%   be false of the empty set.

minimal_subset(Holds, Set, Subset) :-
    needed(Set, [], Holds, Subset).

%   Needed is a minimal part of Set that suffices beside Given, which alone does not.
needed(Set, Given, Holds, Needed) :-
    length(Set, Count),
    (   Count =< 1
    ->  Needed = Set
    ;   Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Set),
        needed_beside(Back, Front, Given, Holds, FromBack),
        needed_beside(Front, FromBack, Given, Holds, FromFront),
        ord_union(FromFront, FromBack, Needed)
    ).

needed_beside(Set, Added, Given0, Holds, Needed) :-
    ord_union(Given0, Added, Given),
    (   Added \== [],
        call(Holds, Given)
    ->  Needed = []
    ;   needed(Set, Given, Holds, Needed)
    ).
