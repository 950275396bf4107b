:- module(ciff_stable,
          [ stable_solve/3,             % :Sources, +Query, -Literals
            stable_solve/4              % :Sources, +Query, -Literals, :Options
          ]).

/** <module> Goal-directed abduction under generalized stable models

```
abducible(holiday(_)).
open(Day) :- day(Day), not(closed(Day)).
closed(Day) :- day(Day), not(open(Day)).
false :- open(Day), holiday(Day).
```

A loop through negation, which run_ciff/3 calls undefined, is a choice here, as in answer set programming. A
_generalized stable model_ is a stable model of the program and some set of abducibles that violates no integrity
constraint. The program is translated for the CIFF engine, and is never grounded as a whole.

@see Ken Satoh and Noboru Iwayama, _A Query Evaluation Method for Abductive Logic Programming_.
*/

:- use_module(messages/search, [undecided/2]).
:- use_module(running/options, [settings/3]).
:- use_module(running/run, [as_entry/1, give_statistics/2, next_result/2, query_goals/2, with_run/6]).
:- use_module(stable/faults, [in_users_words/2]).
:- use_module(stable/literals, [proof_literals/5]).
:- use_module(stable/program, [prepare/5]).
:- use_module(stable/range, [check_range/4]).
:- use_module(stable/rules, [parse_query/2]).
:- use_module(stable/translate, [side_goals/4]).

:- meta_predicate
    stable_solve(:, +, -),
    stable_solve(:, +, -, :).

%!  stable_solve(:Sources, +Query, -Literals:list) is nondet.
%!  stable_solve(:Sources, +Query, -Literals:list, :Options) is nondet.
%
%   Query, a goal or a list of goals, gets a ground instance that holds in a generalized stable model.
%   Literals are the `Atom` and `not(Atom)` that the proof relied on, and one such model agrees with all of
%   them. An instance comes again only with assumptions that do not include those of an earlier answer.
%
%   Sources and Options are those of run_ciff/4; `naf`, `label`, `debug` and `proof` have no effect. There is
%   one more option:
%
%     - assume_consistent(+Boolean)
%       Trust that the program has a model, and check only the constraints and odd loops that the proof
%       touches. Default `false`.
%
%   @error ciff_load_error(Cause, Term) for a bad program, or one that is not range-restricted.
%   @error ciff_undefined(Why) where the engine cannot decide a branch.
%   @error resource_error(Option) when a limit is passed.

stable_solve(Sources, Query, Literals) :-
    stable_solve(Sources, Query, Literals, []).

stable_solve(Sources, Query, Literals, Options) :-
    as_entry(solve(Sources, Query, Literals, Options)).

solve(Sources, Query, Literals, Options) :-
    settings(Options, [option(assume_consistent, oneof([true, false]), false)], Given),
    query_goals(Query, Constrained),
    copy_term_nat(Constrained, Goals),
    prepare(Sources, Goals, Given, Translated, Table),
    parse_query(Goals, Body),
    check_range(true, Body, Table, statement(Goals, [], query:0)),
    side_goals(certain, Body, Table, Certain),
    put_dict(_{naf: false, label: all, debug: 0, proof: goals, warn: false, undefined: error}, Given, Settings),
    in_users_words(Table,
                   with_run(Translated, Certain, Settings, Workspace, _,
                            answer(run(Workspace, Translated, Settings, Table), Certain, Found))),
    Constrained = Goals,
    Literals = Found.

answer(Run, Goals, Literals) :-
    Run = run(Workspace, _, Settings, _),
    term_variables(Goals, Variables),
    next_result(Workspace, Result),
    (   Result = answer(_, Variables, Assumed, _, _, _, Steps)
    ->  proof_literals(Run, Goals, Assumed, Steps, Literals)
    ;   undecided(Result, Settings)
    ),
    give_statistics(Workspace, Settings).
