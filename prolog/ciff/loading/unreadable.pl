:- module(ciff_unreadable,
          [ reread/5                    % +Error, +In, +Start, -Term, +Options
          ]).

/** <module> What to do when Prolog's reader raises an error
*/

:- autoload(library(lists), [last/2]).
:- autoload('../messages/errors', [load_error/2]).

%!  reread(+Error, +In, +Start, -Term, +Options) is semidet.
%
%   read_term(In, Term, Options) began at start(Offset, File:Line) and raised Error. A term that was too
%   deep is read again. Any other error is thrown, with its place in the file.

reread(error(resource_error(c_stack), _), In, Start, Term, Options) =>
    rewind(In, Start, Place),
    read_deep_term(In, Place, Term, Options).
reread(error(syntax_error(end_of_file_in_block_comment), _), In, Start, _, _) =>
    rewind(In, Start, File:First),
    read_string(In, _, Rest),
    open_comment_line(Rest, First, Line),
    throw(error(syntax_error(end_of_file_in_block_comment), file(File, Line, -1, 0))).
reread(error(syntax_error(Cause), stream(_, Line, Column, Offset)), _, start(_, File:_), _, _) =>
    throw(error(syntax_error(Cause), file(File, Line, Column, Offset))).
reread(Error, _, _, _, _) =>
    throw(Error).

rewind(In, start(Offset, File:Line), File:Line) :-
    set_stream_position(In, '$stream_position'(Offset, Line, 0, Offset)).

%   The reader gives no line for a comment that never ends.
open_comment_line(Text, First, Line) :-
    atomic_list_concat(Parts, '*/', Text),
    last(Parts, Unclosed),
    (   sub_atom(Unclosed, _, _, After, '/*')
    ->  true
    ;   After = 0
    ),
    sub_string(Text, 0, _, After, Before),
    split_string(Before, "\n", "", Lines),
    length(Lines, Count),
    Line is First + Count - 1.

%   The new thread's C stack is as large as Prolog's stacks may be.
read_deep_term(In, File:Line, Term, Options) :-
    current_prolog_flag(stack_limit, Bytes),
    setup_call_cleanup(message_queue_create(Queue),
                       ( thread_create(send_term(In, Options, Queue), Thread, [c_stack(Bytes)]),
                         sig_atomic(thread_join(Thread, Status)),
                         receive_term(Status, Queue, In, File:Line, Term-Options)
                       ),
                       message_queue_destroy(Queue)).

send_term(In, Options, Queue) :-
    read_term(In, Term, Options),
    thread_send_message(Queue, Term-Options).

receive_term(true, Queue, _, _, Result) :-
    thread_get_message(Queue, Result).
receive_term(exception(Error), _, In, Place, _) :-
    (   Error = error(resource_error(c_stack), _)
    ->  load_error(too_deep, Place)
    ;   reread(Error, In, start(0, Place), _, [])
    ).
