:- module(ciff_global_pool,
          [ suspend/3,                  % +Store, +Need, +Process
            listen/3,                   % +Store, +Literal, +Process
            end_process/2,              % +Store, +Number
            commit/2,                   % +Store, +Changes
            any_ready/1,                % +Store
            next_ready/2,               % +Store, -Process
            any_suspended/1,            % +Store
            suspended_reasons/2         % +Store, -Reasons
          ]).

/** <module> The processes that are not running

A process here is process(Goals, Assumptions, Scope, Answer), with the numbers of its assumptions and of its
scope. A suspended process _watches_ the atoms whose beliefs are in its way, and is looked at only when one of
them changes. Then it watches others, or joins the queue of those that are ready. A _listener_ stands at a
`hear` with variables, and never runs: each new belief that matches gives a copy of it.

| Key                       | Value                                                |
|---------------------------|------------------------------------------------------|
| process(Number)           | The process, or Literal-Process for a listener.      |
| state(Number)             | state(Need, Assumptions, Scope), unless it is ready. |
| watch(Atom, Number)       | Number-Atom. It may have outlived its use.           |
| listener(Literal, Number) | Number-Literal. Likewise.                            |
| queue(Position)           | Number.                                              |
*/

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(assumptions).
:- use_module(beliefs).
:- use_module(revision).
:- use_module(scopes).
:- use_module(store).

%!  suspend(+Store, +Need, +Process) is det.
%
%   Process waits until its assumptions are believed and Need is met. Need is `nothing`, announce(Literal), or
%   open(Goal) for a goal whose variables nothing will bind.

suspend(Store, Need, Process) :-
    add_process(Store, Need, Process, Process, Number),
    review(Store, Number).

%!  listen(+Store, +Literal, +Process) is det.
%
%   Process goes on once for each instance of Literal that is believed later, and is not believed now.

listen(Store, Literal, Process) :-
    belief_time(Store, Time),
    add_process(Store, listen(Literal, Time), Process, Literal-Process, Number),
    store_put(Store, listener(Literal, Number), Number-Literal).

add_process(Store, Need, process(_, Assumptions, Scope, _), Record, Number) :-
    store_next(Store, added, Number),
    store_put(Store, process(Number), Record),
    store_put(Store, state(Number), state(Need, Assumptions, Scope)),
    join_scope(Store, Scope, Number).

%!  end_process(+Store, +Number) is det.

end_process(Store, Number) :-
    store_drop(Store, process(Number)),
    (   store_take(Store, state(Number), state(listen(Literal, _), _, _))
    ->  store_drop(Store, listener(Literal, Number))
    ;   true
    ),
    store_next(Store, removed, _).

review(Store, Number) :-
    (   store_get(Store, state(Number), state(Need, Assumptions, _))
    ->  (   obstacle(Need, Store, Assumptions, _, Atoms)
        ->  forall(member(Atom, Atoms), store_put(Store, watch(Atom, Number), Number-Atom))
        ;   store_drop(Store, state(Number)),
            store_next(Store, queued, Position),
            store_put(Store, queue(Position), Number)
        )
    ;   true
    ).

%   Reason stands in the way until a belief about one of Atoms changes.

obstacle(open(Goal), _, _, open(Goal), []).
obstacle(listen(Literal, _), _, _, unmet(Literal), []).
obstacle(nothing, Store, Assumptions, unmet(Literal), [Atom]) :-
    unmet_assumption(Store, Assumptions, Literal),
    arg(1, Literal, Atom).
obstacle(announce(Literal), Store, Assumptions, Reason, Atoms) :-
    (   obstacle(nothing, Store, Assumptions, Reason, Atoms)
    ->  true
    ;   try_announcement(Store, Literal, denied(Denial, Atoms)),
        Reason = denied(Literal, Denial)
    ).

%!  commit(+Store, +Changes) is det.
%
%   Makes the changes of an allowed announcement. The processes that can now go on join the queue: first the
%   suspended ones, oldest first, and then the copies of listeners.

commit(Store, Changes) :-
    maplist(change(Store), Changes),
    foldl(take_watchers(Store), Changes, Watchers, []),
    sort(Watchers, Numbers),
    maplist(review(Store), Numbers),
    maplist(tell_listeners(Store), Changes).

change(Store, Literal) :-
    believe(Store, Literal),
    complement(Literal, Complement),
    doubt_users(Store, Complement).

take_watchers(Store, Literal, Numbers, Tail) :-
    arg(1, Literal, Atom),
    store_all(Store, watch(Atom, _), Watches),
    foldl(take_watch(Store), Watches, Numbers, Tail).

take_watch(Store, Number-Atom, [Number|Tail], Tail) :-
    store_drop(Store, watch(Atom, Number)).

tell_listeners(Store, Literal) :-
    store_all(Store, listener(Literal, _), Listeners),
    forall(member(Number-_, Listeners), tell_listener(Store, Literal, Number)).

%   A literal that was withdrawn since the listener began has had its copy.

tell_listener(Store, Literal, Number) :-
    store_get(Store, state(Number), state(listen(_, Since), _, _)),
    withdrawn_at(Store, Literal, Withdrawn),
    (   Withdrawn > Since
    ->  true
    ;   count_step(Store, hear(Literal)),
        store_get(Store, process(Number), Literal-process(Goals, Assumptions0, Scope, Answer)),
        assume(Store, Literal, Assumptions0, Assumptions),
        suspend(Store, nothing, process(Goals, Assumptions, Scope, Answer))
    ).

%!  any_ready(+Store) is semidet.
%
%   The queue is not empty. A cut may have ended the processes in it.

any_ready(Store) :-
    store_count(Store, queued, Queued),
    store_count(Store, served, Served),
    Served < Queued.

%!  next_ready(+Store, -Process) is semidet.
%
%   Takes the first process from the queue.

next_ready(Store, Process) :-
    any_ready(Store),
    store_next(Store, served, Position),
    store_take(Store, queue(Position), Number),
    (   store_take(Store, process(Number), Process)
    ->  arg(3, Process, Scope),
        leave_scope(Store, Scope, Number),
        store_next(Store, removed, _)
    ;   next_ready(Store, Process)
    ).

%!  any_suspended(+Store) is semidet.

any_suspended(Store) :-
    store_count(Store, added, Added),
    store_count(Store, removed, Removed),
    Removed < Added.

%!  suspended_reasons(+Store, -Reasons) is det.
%
%   Reasons is reasons(Count, First): what holds up the first few of the Count suspended processes. Each is
%   unmet(Literal), denied(Literal, Denial) or open(Goal).

suspended_reasons(Store, reasons(Count, First)) :-
    store_count(Store, added, Added),
    store_count(Store, removed, Removed),
    Count is Added - Removed,
    findall(Reason, limit(3, suspended_reason(Store, Added, Reason)), First).

suspended_reason(Store, Added, Reason) :-
    between(1, Added, Number),
    store_get(Store, state(Number), state(Need, Assumptions, _)),
    once(obstacle(Need, Store, Assumptions, Reason, _)).
