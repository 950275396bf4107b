:- module(ciff_limits,
          [ start_limits/2,             % +Settings, -Limits
            check_limits/4,             % +Limits, +Steps, +Bytes, +Goal
            timed_answers/2             % +Limits, :Goal
          ]).

/** <module> The limits of a call, for a search that runs in Prolog

The engine keeps its own limits. This gives the same errors to a library with a loop of its own.
*/

:- autoload('../messages/errors', [limit_error/3]).

:- meta_predicate timed_answers(+, 0).

%!  start_limits(+Settings, -Limits) is det.
%
%   Starts the clock. Limits is changed in place, so it must not be copied.

start_limits(Settings, limits(Start, Seconds, Steps, Bytes)) :-
    get_time(Start),
    get_dict(time_limit, Settings, Seconds),
    get_dict(step_limit, Settings, Steps),
    get_dict(memory_limit, Settings, Bytes).

%!  check_limits(+Limits, +Steps, +Bytes, +Goal) is det.
%
%   Raises the resource error of the first limit that is passed. Steps and Bytes are the totals so far,
%   and Goal is what the search works on.

check_limits(limits(Start, MostSeconds, MostSteps, MostBytes), Steps, Bytes, Goal) :-
    (   Steps > MostSteps
    ->  limit_error(step_limit, MostSteps, Goal)
    ;   Bytes > MostBytes
    ->  limit_error(memory_limit, MostBytes, Goal)
    ;   MostSeconds \== inf,
        get_time(Now),
        Now - Start > MostSeconds
    ->  limit_error(time_limit, MostSeconds, Goal)
    ;   true
    ).

%!  timed_answers(+Limits, :Goal) is nondet.
%
%   Calls Goal, and stops the clock from each of its answers until the caller backtracks for the next.

timed_answers(Limits, Goal) :-
    call_cleanup(Goal, Finished = true),
    (   Finished == true
    ->  true
    ;   get_time(Paused),
        (   true
        ;   get_time(Now),
            arg(1, Limits, Start0),
            Start is Start0 + Now - Paused,
            nb_setarg(1, Limits, Start),
            fail
        )
    ).
