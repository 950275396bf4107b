:- module(ciff_run,
          [ as_entry/1,                 % :Goal
            run/4,                      % +Module:Sources, +Query, -Answer, +Settings
            with_run/6,                 % +Module:Sources, +Goals, +Settings, -Workspace, -Declarations, :Goal
            plain_run/4,                % +Module:Sources, +Goals, -Answer, +Settings
            next_result/2               % +Workspace, -Result
          ]).

/** <module> One query, from its sources to its answers
*/

:- use_module('../loading/workspace').
:- use_module('../native').
:- autoload('../messages/errors', [load_error/2]).
:- autoload('../messages/search', [undecided/3]).
:- autoload(carried, [constrained_run/4]).
:- autoload(objectives, [unpack_objectives/4]).
:- autoload(outputs, [give_outputs/5]).

:- meta_predicate
    as_entry(0),
    with_run(+, +, +, -, -, 0).

%!  as_entry(:Goal) is nondet.
%
%   Calls Goal for a public predicate, and throws its errors anew from here. The toplevel starts the tracer for
%   an error that nothing catches, at the first frame with a clean-up, and would show the pack's insides.

as_entry(Goal) :-
    catch(Goal, error(Formal, Context), throw(error(Formal, Context))).

%!  run(+Sources, +Query, -Answer, +Settings) is nondet.
%
%   As run_ciff/4, with the settings of settings/2.

run(Sources, Query, Answer, Settings) :-
    listed(Query, Goals),
    (   term_attvars(Goals, [])
    ->  plain_run(Sources, Goals, Answer, Settings)
    ;   constrained_run(Sources, Goals, Answer, Settings)
    ).

%!  plain_run(+Sources, +Goals, -Answer, +Settings) is nondet.
%
%   Goals have no attributed variables.

plain_run(Sources, Given, Answer, Settings0) :-
    (   get_dict(best, Settings0, none)
    ->  Goals-Settings = Given-Settings0
    ;   unpack_objectives(Given, Settings0, Goals, Settings)
    ),
    with_run(Sources, Goals, Settings, Workspace, Declarations,
             answer(Workspace, Declarations, Goals, Settings, Answer)).

%!  with_run(+Sources, +Goals, +Settings, -Workspace, -Declarations, :Goal) is nondet.
%
%   Calls Goal while Workspace holds a run that is ready to search.

with_run(Sources, Goals, Settings, Workspace, Declarations, Goal) :-
    setup_call_cleanup(native_open(Settings, Workspace),
                       start(Workspace, Sources, Goals, Settings, Declarations, Goal),
                       native_close(Workspace)).

start(Workspace, Sources, Goals, Settings, Declarations, Goal) :-
    add_sources(Workspace, Sources, Settings, Declarations, ForwardRules),
    (   ForwardRules = [Rule]
    ->  load_error(forward_rule, Rule)
    ;   start_query(Workspace, Declarations, Goals, Settings)
    ),
    call(Goal).

answer(Workspace, Declarations, Goals, Settings, Answer) :-
    term_variables(Goals, Variables),
    (   ( \+ \+ get_dict(_, Settings, wanted(_)) ; get_dict(objectives, Settings, _) )
    ->  Outputs = true
    ;   Outputs = false
    ),
    next_result(Workspace, Result),
    (   Result = answer(_, Variables, Abducibles, Inequalities, Constraints, Labels, Steps)
    ->  Found = Abducibles:Inequalities:Constraints:Labels
    ;   undecided(Workspace, Result, Settings),
        Found = undefined,
        Steps = []
    ),
    (   Outputs == true
    ->  give_outputs(Workspace, Declarations, Goals, Settings, Steps)
    ;   true
    ),
    Answer = Found.

%!  next_result(+Workspace, -Result) is nondet.
%
%   Each result of native_next/3, with no choice point after the last. Answers in a row share the ends of their
%   lists, and after each row backtracking frees them.

next_result(Workspace, Result) :-
    repeat,
    row_of_results(100, Workspace, [], Result),
    (   Result = answer(true, _, _, _, _, _, _)
    ->  true
    ;   !,
        Result \== none
    ).

row_of_results(Left, Workspace, Before, Result) :-
    (   native_next(Workspace, Before, Next)
    ->  (   Result = Next
        ;   Next = answer(_, _, Abducibles, _, _, _, _),
            succ(Fewer, Left),
            row_of_results(Fewer, Workspace, Abducibles, Result)
        )
    ;   Result = none
    ).
