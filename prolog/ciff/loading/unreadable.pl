:- module(ciff_unreadable,
          [ reread/5                    % +Error, +In, +Start, -Term, +Options
          ]).

/** <module> What to do when Prolog's reader raises an error
*/

:- autoload(library(lists), [last/2]).
:- autoload(library(modules), [in_temporary_module/3]).
:- autoload('../messages/errors', [load_error/2]).

%!  reread(+Error, +In, +Start, -Term, +Options) is semidet.
%
%   read_term(In, Term, Options) began at start(Offset, File:Line) and raised Error. A term that was too
%   deep is read again, and so is one that may use the name of a prefix operator as a goal. Any other error is
%   thrown, with its place in the file.

reread(error(resource_error(c_stack), _), In, Start, Term, Options) =>
    rewind(In, Start, Place),
    read_deep_term(In, Place, Term, Options).
reread(error(syntax_error(end_of_file_in_block_comment), _), In, Start, _, _) =>
    rewind(In, Start, File:First),
    read_string(In, _, Rest),
    open_comment_line(Rest, First, Line),
    throw(error(syntax_error(end_of_file_in_block_comment), file(File, Line, -1, 0))).
reread(Error, In, Start, Term, Options) =>
    rewind(In, Start, Place),
    (   Error = error(syntax_error(_), _),
        read_bare_names(In, Term, Options)
    ->  true
    ;   throw_placed(Error, Place)
    ).

throw_placed(error(syntax_error(Cause), stream(_, Line, Column, Offset)), File:_) =>
    throw(error(syntax_error(Cause), file(File, Line, Column, Offset))).
throw_placed(Error, _) =>
    throw(Error).

rewind(In, start(Offset, File:Line), File:Line) :-
    set_stream_position(In, '$stream_position'(Offset, Line, 0, Offset)).

%   Prolog wants brackets in `(table) :- wood`. The language does not, and nor does c_src/swi/text/skim.h.
read_bare_names(In, Term, [module(Module)|Options]) :-
    in_temporary_module(Bare, ciff_unreadable:without_prefix_words(Module, Bare),
                        read_term(In, Term, [module(Bare), syntax_errors(quiet)|Options])).

:- public without_prefix_words/2.

without_prefix_words(Module, Bare) :-
    set_module(Bare:base(Module)),
    forall(prefix_word(Module, Name), op(0, fy, Bare:Name)).

prefix_word(Module, Name) :-
    current_op(_, Type, Module:Name),
    memberchk(Type, [fx, fy]),
    sub_atom(Name, 0, 1, _, Initial),
    char_type(Initial, lower).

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
    ;   throw_placed(Error, Place)
    ).
