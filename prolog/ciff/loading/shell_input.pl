:- module(ciff_shell_input,
          [ read_input/4,               % +Name, +Sink, +State0, -State
            read_goal/4                 % +Text, +Declarations, -Goal, -Names
          ]).

/** <module> Reading a program from standard input, and a goal from an argument
*/

:- use_module('../native').
:- use_module(files).
:- use_module(reader).
:- autoload('../messages/errors', [load_error/2]).
:- autoload(operators, [with_operators/3]).

%!  read_input(+Name, +Sink, +State0, -State) is det.

read_input(Name, Sink, State0, State) :-
    set_stream(user_input, type(binary)),
    native_decode(user_input, Decoded),
    with_decoded(Decoded, Name, In, Marked, read_opened(Marked, In, Name, [], Sink, State0, State)).

%!  read_goal(+Text, +Declarations, -Goal, -Names) is det.
%
%   Text is one term, with or without a full stop, in the syntax of a program. Its place is `query`.

read_goal(Text, Declarations, Goal, Names) :-
    split_string(Text, "", " \t\r\n", [Trimmed]),
    ( string_concat(_, ".", Trimmed) -> Ended = Trimmed ; string_concat(Trimmed, "\n.", Ended) ),
    (   memberchk(op(_, _, _), Declarations)
    ->  with_operators(Declarations, Module, read_one(Ended, Module, Goal, Names))
    ;   read_one(Ended, ciff_syntax, Goal, Names)
    ).

read_one(Text, Module, Goal, Names) :-
    setup_call_cleanup(native_open_text(Text, 1, In),
                       ( read_statement(Module, In, query, statement(Goal, Names, _)),
                         read_statement(Module, In, query, Next)
                       ),
                       close(In)),
    (   arg(1, Next, Term),
        Term == end_of_file
    ->  true
    ;   load_error(several_queries, Next)
    ).
