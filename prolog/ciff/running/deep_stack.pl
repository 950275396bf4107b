:- module(ciff_deep_stack,
          [ with_a_deep_stack/2         % ?Result, :Goal
          ]).

/** <module> Reading and writing terms that are too deep for the C stack
*/

:- meta_predicate with_a_deep_stack(?, 0).

%!  with_a_deep_stack(?Result, :Goal) is semidet.
%
%   Calls Goal once in a new thread, whose C stack is as large as Prolog's stacks may be. Only Result comes back.

with_a_deep_stack(Result, Goal) :-
    current_prolog_flag(stack_limit, Bytes),
    setup_call_cleanup(message_queue_create(Queue),
                       ( thread_create(( Goal, thread_send_message(Queue, Result) ), Thread, [c_stack(Bytes)]),
                         sig_atomic(thread_join(Thread, Status)),
                         receive(Status, Queue, Result)
                       ),
                       message_queue_destroy(Queue)).

receive(true, Queue, Result) :-
    thread_get_message(Queue, Result).
receive(exception(Error), _, _) :-
    throw(Error).
