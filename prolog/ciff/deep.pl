:- module(ciff_deep,
          [ read_deep_term/5            % +In, +Offset, +Place, -Term, +Options
          ]).

/** <module> Reading a term that is nested too deeply for the C stack of this thread
*/

:- autoload(errors, [load_error/2]).

%!  read_deep_term(+In, +Offset, +Place, -Term, +Options) is semidet.
%
%   Goes back to the byte Offset, which is at Place, and does read_term/3 in a thread whose C stack is as
%   large as Prolog's stacks may be.

read_deep_term(In, Offset, File:Line, Term, Options) :-
    set_stream_position(In, '$stream_position'(Offset, Line, 0, Offset)),
    current_prolog_flag(stack_limit, Bytes),
    setup_call_cleanup(message_queue_create(Queue),
                       ( thread_create(send_term(In, Options, Queue), Thread, [c_stack(Bytes)]),
                         sig_atomic(thread_join(Thread, Status)),
                         receive_term(Status, Queue, File:Line, Term-Options)
                       ),
                       message_queue_destroy(Queue)).

send_term(In, Options, Queue) :-
    read_term(In, Term, Options),
    thread_send_message(Queue, Term-Options).

receive_term(true, Queue, _, Result) :-
    thread_get_message(Queue, Result).
receive_term(exception(Error), _, Place, _) :-
    (   Error = error(resource_error(c_stack), _)
    ->  load_error(too_deep, Place)
    ;   throw(Error)
    ).
