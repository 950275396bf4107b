:- module(ciff_outputs,
          [ give_outputs/5,             % +Workspace, +Declarations, +Goals, +Settings, +Steps
            give_statistics/2,          % +Workspace, +Settings
            run_steps/2                 % +Workspace, -Steps
          ]).

/** <module> What a run gives beside its answers
*/

:- use_module('../native').
:- autoload('../explaining/proofs', [proof_term/5]).
:- autoload(objectives, [give_values/2]).

%!  give_outputs(+Workspace, +Declarations, +Goals, +Settings, +Steps) is nondet.
%
%   Binds the output options for the answer that Steps prove.

give_outputs(Workspace, Declarations, Goals, Settings, Steps) :-
    (   get_dict(observer, Settings, wanted(seen(Workspace, Goals, Steps)))
    ->  ( true ; fail )                 % keeps the workspace open after the last answer too
    ;   true
    ),
    (   get_dict(proof, Settings, wanted(Proof))
    ->  proof_term(Workspace, Declarations, Goals, Steps, Proof)
    ;   true
    ),
    give_statistics(Workspace, Settings).

%!  give_statistics(+Workspace, +Settings) is semidet.
%
%   Binds the option statistics/1, and the values of best/1, if they were given.

give_statistics(Workspace, Settings) :-
    (   get_dict(objectives, Settings, _),
        native_counters(Workspace, Pairs),
        memberchk(values-Values, Pairs)
    ->  get_dict(best, Settings, Best),
        give_values(Best, Values)
    ;   true
    ),
    (   get_dict(statistics, Settings, wanted(Statistics))
    ->  native_counters(Workspace, Counters),
        dict_pairs(Dict, statistics, Counters),
        Statistics = Dict
    ;   true
    ).

%!  run_steps(+Workspace, -Steps:nonneg) is det.

run_steps(Workspace, Steps) :-
    native_counters(Workspace, Counters),
    memberchk(steps-Steps, Counters).
