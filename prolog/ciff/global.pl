:- module(ciff_global,
          [ global_solve/3,             % :Sources, +Query, -Beliefs
            global_solve/4              % :Sources, +Query, -Beliefs, :Options
          ]).

/** <module> Global abduction: processes that share changing beliefs

```
decide(walk) :- hear(-stop), hear(-traffic).
decide(wait) :- hear(+stop).
check :- announce(-stop), announce(+traffic).
check :- announce(+stop).
false :- +drunk, +driving.
+robber, -police ==> +emergency.
```

Each alternative of the search is a process. What one process announces stays believed after it fails, until
the opposite is announced. A process assumes all that it has announced or heard. It is suspended while that is
not believed, and then resumes where it stopped.

@see Henning Christiansen, _On the Implementation of Global Abduction_.
*/

:- use_module(running/options, [settings/3]).
:- use_module(loading/sources, [listed/2]).
:- use_module(running/run, [as_entry/1]).
:- use_module(global/messages, []).
:- use_module(global/news, [initial_beliefs/2]).
:- use_module(global/process, [run_processes/5]).
:- use_module(global/program, [load_program/5]).
:- use_module(global/store, [with_store/3]).

:- meta_predicate
    global_solve(:, +, -),
    global_solve(:, +, -, :).

%!  global_solve(:Sources, +Query, -Beliefs) is nondet.
%!  global_solve(:Sources, +Query, -Beliefs, :Options) is nondet.
%
%   A process has proved Query, a goal or a list of goals, and Beliefs is the sorted belief set at that
%   moment. Backtracking goes on with the other processes, and keeps the beliefs. If no process succeeds and
%   some stay suspended, Beliefs is `undefined`, with a warning that says what they wait for.
%
%   Sources are those of run_ciff/4, and so are the options `external`, `time_limit`, `step_limit` and
%   `memory_limit`. Its other options have no effect. There are two more:
%
%     - beliefs(+List)
%       The initial beliefs, each a ground `+Atom` or `-Atom`.
%     - monitor(:Goal)
%       call(Goal, Beliefs, News) runs before each step, and the list News is announced. While every process
%       is suspended it is called again and again, until it fails.
%
%   @error ciff_load_error(Cause, Term), with the file and line, for a bad program.
%   @error resource_error(Option) when a limit is passed.

global_solve(Sources, Query, Beliefs) :-
    global_solve(Sources, Query, Beliefs, []).

global_solve(Sources, Query, Beliefs, Options) :-
    settings(Options, [option(beliefs, list, []), option(monitor, goal, none)], Settings),
    listed(Query, Goals),
    as_entry(with_store(Settings, Store, solve(Store, Sources, Goals, Settings, Result))),
    (   Result = undefined(Reasons)
    ->  print_message(warning, ciff_global(suspended(Reasons))),
        Beliefs = undefined
    ;   Beliefs = Result
    ).

solve(Store, Sources, Goals, Settings, Result) :-
    term_variables(Goals, Variables),
    copy_term_nat(Variables-Goals, Bindings-Plain),
    load_program(Store, Sources, Plain, Settings, Instructions),
    get_dict(beliefs, Settings, Initial),
    initial_beliefs(Store, Initial),
    get_dict(monitor, Settings, Monitor),
    run_processes(Store, Monitor, Instructions-Bindings, Variables, Result).
