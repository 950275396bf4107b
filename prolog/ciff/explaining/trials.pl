:- module(ciff_trials,
          [ trial_bench/4,              % +Handle, +Settings, +StepsSoFar, -Bench
            trial/4,                    % +Bench, +Kept, +Goals, -Verdict
            trial_answer/6,             % +Bench, +Kept, +Changes, +Goals, -Answer, -Proof
            needed_part/3               % :Suffices, +Items, -Needed
          ]).

/** <module> Asking a program again, with only some of its integrity constraints

A _bench_ is a dict with the `handle`, the `settings` of a trial, the numbers of all `constraints`, the `limits`
of the whole call, the `steps` of its first run, and those `spent` on trials. _Kept_ are the constraints in force, as
an ordered list of Number-Statement.

Without some constraint a search may never end, so each trial has a budget of steps.
*/

:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module('../loading/inspection', [handle_constraints/2, list_conjunction/2]).
:- use_module('../native').
:- use_module('../running/limits').
:- use_module('../running/outputs', [run_steps/2]).
:- use_module('../running/run').
:- use_module('../thresholds').
:- use_module(proofs).

:- meta_predicate needed_part(1, +, -).

%!  trial_bench(+Handle, +Settings, +StepsSoFar, -Bench) is det.

trial_bench(Handle, Settings, Steps, Bench) :-
    threshold(least_trial_steps, Least),
    threshold(trial_factor, Factor),
    Budget is max(Least, Factor * Steps),
    put_dict(_{step_limit: Budget, minimal: none, best: none, anytime: false, warn: false, debug: 0, proof: none},
             Settings, Trial),
    handle_constraints(Handle, All),
    start_limits(Settings, Limits),
    Bench = bench{handle: Handle, settings: Trial, constraints: All, limits: Limits, steps: Steps, spent: spent(0)}.

%!  trial(+Bench, +Kept, +Goals, -Verdict) is det.
%
%   Verdict is `yes` if Goals have an answer, `no` if they have none, and else `open`. It binds nothing.

trial(Bench, Kept, Goals, Verdict) :-
    findall(Answer, once(trial_answer(Bench, Kept, [], Goals, Answer, _)), Answers),
    (   Answers == []
    ->  Verdict = no
    ;   Answers == [open]
    ->  Verdict = open
    ;   Verdict = yes
    ).

%!  trial_answer(+Bench, +Kept, +Changes:list, +Goals, -Answer, -Proof) is nondet.
%
%   Answer is as for run_ciff/3, but the last is `open` if it is undefined or the budget is spent. Changes to the
%   settings are Name=Value. With `proof=tree`, Proof is a node of proofs.pl, whose last child is
%   where(Inequalities) if there are any.

trial_answer(Bench, Kept, Changes, Goals, Answer, Proof) :-
    bench{handle: Handle, settings: Trial, constraints: All, limits: Limits, spent: Spent} :< Bench,
    check_limits(Limits, 0, 0, none),
    pairs_keys(Kept, Numbers),
    ord_subtract(All, Numbers, Ignored),
    put_dict([ignored=Ignored|Changes], Trial, Settings),
    catch(with_run(Handle, Goals, Settings, Workspace, _, answer(Workspace, Spent, Goals, Answer, Proof)),
          error(Formal, Context),
          (   Formal-Context == instantiation_error-ciff_query      % a goal is a variable, without the one that binds it
          ->  Answer = open
          ;   memberchk(Formal, [resource_error(step_limit), resource_error(memory_limit)])
          ->  get_dict(step_limit, Trial, Budget),
              spend(Spent, Budget),
              Answer = open
          ;   throw(error(Formal, Context))
          )).

spend(Spent, Steps) :-
    arg(1, Spent, Before),
    Total is Before + Steps,
    nb_setarg(1, Spent, Total).

answer(Workspace, Spent, Goals, Answer, Tree) :-
    term_variables(Goals, Variables),
    repeat,
    run_steps(Workspace, Before),
    ( native_next(Workspace, [], Result) -> true ; Result = none ),
    run_steps(Workspace, After),
    spend(Spent, After - Before),
    (   Result = answer(_, Variables, Abducibles, Inequalities, Constraints, Labels, Steps)
    ->  Answer = Abducibles:Inequalities:Constraints:Labels,
        proof_term(Workspace, [], Goals, Steps, Proof),
        proof_tree(Proof, Plain),
        with_conditions(Inequalities, Plain, Tree)
    ;   !,
        Result \== none,
        Answer = open
    ).

with_conditions(Conditions, node(Id, What, Rule, Bindings, Facts, Steps), Tree), Conditions \== [] =>
    list_conjunction(Conditions, Goal),
    append(Steps, [node(_, where(Goal), none, [], [], [])], Children),
    Tree = node(Id, What, Rule, Bindings, Facts, Children).
with_conditions(_, Plain, Tree) =>
    Tree = Plain.

%!  needed_part(:Suffices, +Items:list, -Needed:list) is det.
%
%   Suffices is taken to be true of Items. It is true of Needed, which are some of them, but not of Needed less
%   any one. They are halved as in Junker's QuickXplain, so a few among many cost few trials.

needed_part(Suffices, Items, Needed) :-
    (   ( Items == [] ; call(Suffices, []) )
    ->  Needed = []
    ;   foldl(numbered, Items, Set, 1, _),
        needed(Set, [], Suffices, Pairs),
        pairs_values(Pairs, Needed)
    ).

numbered(Item, Number-Item, Number, Next) :-
    Next is Number + 1.

%   Needed is a minimal part of Set that suffices beside Given, which alone does not.
needed(Set, Given, Suffices, Needed) :-
    length(Set, Count),
    (   Count =< 1
    ->  Needed = Set
    ;   Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Set),
        needed_beside(Back, Front, Given, Suffices, FromBack),
        needed_beside(Front, FromBack, Given, Suffices, FromFront),
        ord_union(FromFront, FromBack, Needed)
    ).

needed_beside(Set, Added, Given0, Suffices, Needed) :-
    ord_union(Given0, Added, Given),
    (   Added \== [],
        pairs_values(Given, Items),
        call(Suffices, Items)
    ->  Needed = []
    ;   needed(Set, Given, Suffices, Needed)
    ).
