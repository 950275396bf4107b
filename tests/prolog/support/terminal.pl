/*  Running a program on a pseudo-terminal, through script(1). */
:- module(terminal,
          [ on_terminal/3               % +Words, +Lines, -Screen
          ]).
:- use_module(library(process)).

%!  on_terminal(+Words:list, +Lines:list, -Screen:string) is det.
%
%   Screen is all that the command Words shows. Each of Lines is typed at a prompt `?- `. At a prompt of the
%   tracer, the answer is to exit.

on_terminal(Words, Lines, Screen) :-
    script_arguments(Words, Arguments),
    setup_call_cleanup(
        process_create(path(script), Arguments,
                       [environment(['TERM'=dumb, 'SHELL'='/bin/sh']), stdin(pipe(In)), stdout(pipe(Out))]),
        converse(Out, In, Lines, [], Codes),
        ( close(In, [force(true)]), close(Out) )),
    string_codes(Screen, Codes).

script_arguments(Words, Arguments) :-
    (   current_prolog_flag(apple, true)
    ->  Arguments = ['-q', '/dev/null'|Words]
    ;   atomic_list_concat(Words, '\' \'', Joined),
        format(atom(Command), '\'~w\'', [Joined]),
        Arguments = ['-q', '-c', Command, '/dev/null']
    ).

converse(Out, In, Lines, Seen, Codes) :-
    get_code(Out, Code),
    (   Code == -1
    ->  reverse(Seen, Codes)
    ;   (   reply([Code|Seen], Lines, Line, Rest)
        ->  format(In, '~w~n', [Line]),
            flush_output(In)
        ;   Rest = Lines
        ),
        converse(Out, In, Rest, [Code|Seen], Codes)
    ).

reply([0'\s, 0'-, 0'?|_], [Line|Rest], Line, Rest).
reply([0'\s, 0'?, 0'\s|_], _, e, []).
