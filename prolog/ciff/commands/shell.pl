:- module(ciff_shell,
          [ run_command/2,              % +Name, :Command
            usage_error/2,              % +Format, +Arguments
            bad_value/2,                % +Name, +Value
            flag_text/2,                % +Name, -Flag
            complain/1,                 % +Message
            clear_progress/0
          ]).

/** <module> What the commands share: arguments, signals, messages and the exit status

A command's module defines opt_type/3, as for library(main), and help/0.
*/

:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(main), [argv_options/4]).
:- autoload(library(readutil), [read_file_to_terms/3]).

:- meta_predicate run_command(+, 3).

:- dynamic running/1, progress_shown/0.
:- multifile prolog:message//1, user:message_hook/3.

%!  run_command(+Name:atom, :Command)
%
%   Does call(Command, Words, Options, Status) for the arguments of the process, and halts with Status. After an
%   exception that is 2.

run_command(Name, Command) :-
    asserta(running(Name)),
    current_prolog_flag(argv, Arguments),
    forall(member(Signal, [int, term]), on_signal(Signal, _, interrupt)),
    on_signal(pipe, _, default),
    catch(( dispatch(Arguments, Command, Status), flush_output ), Error, ( give_up(Error), Status = 2 )),
    clear_progress,
    halt(Status).

:- public interrupt/1.

%   An exception, so that clean-ups run.
interrupt(_) :-
    throw(ciff_command(interrupted)).

dispatch(Arguments, Module:Command, Status) :-
    once(( append(Flags, [--|_], Arguments) ; Flags = Arguments )),
    (   ( memberchk('--help', Flags) ; memberchk('-h', Flags) ; Flags == ['-?'] )
    ->  Module:help,
        Status = 0
    ;   memberchk('--version', Flags)
    ->  version,
        Status = 0
    ;   catch(argv_options(Module:Arguments, Words, Options, []), error(opt_error(Cause), _), bad_option(Cause)),
        call(Module:Command, Words, Options, Status)
    ).

version :-
    module_property(ciff_shell, file(Here)),
    absolute_file_name('../../../pack.pl', File, [relative_to(Here)]),
    read_file_to_terms(File, Terms, []),
    memberchk(version(Version), Terms),
    running(Name),
    format('~w ~w~n', [Name, Version]).

bad_option(unknown_option(_:Name)) =>
    flag_text(Name, Flag),
    usage_error('unknown option ~w', [Flag]).
bad_option(missing_value(Name, _)) =>
    flag_text(Name, Flag),
    usage_error('~w needs a value', [Flag]).
bad_option(value_type(Given, _, Value)) =>
    atomic_list_concat([Name|_], =, Given),
    bad_value(Name, Value).
bad_option(Cause) =>
    throw(error(opt_error(Cause), _)).

%!  flag_text(+Name:atom, -Flag:atom) is det.

flag_text(Name, Flag) :-
    atomic_list_concat(Parts, '_', Name),
    (   atom_length(Name, 1)
    ->  atom_concat(-, Name, Flag)
    ;   atomic_list_concat([-|Parts], -, Flag)
    ).

%!  bad_value(+Name, +Value)
%!  usage_error(+Format, +Arguments)

bad_value(Name, Value) :-
    flag_text(Name, Flag),
    usage_error('~w cannot have the value "~w"', [Flag, Value]).

usage_error(Format, Arguments) :-
    throw(ciff_command(usage(Format, Arguments))).

%   The reader of the output may have left while the signal for that is ignored.
give_up(Error) :-
    (   subsumes_term(error(io_error(write, user_output), context(_, 'Broken pipe')), Error)
    ->  close(user_output, [force(true)])
    ;   complain(Error)
    ).

%!  complain(+Message) is det.
%
%   Prints a message on standard error. A fault in a file starts with its place, as a compiler's does.

complain(Message) :-
    catch(flush_output, error(io_error(_, _), _), true),
    clear_progress,
    (   subsumes_term(error(_, file(_, _, _, _)), Message)
    ->  Prefix = ''
    ;   running(Name),
        atom_concat(Name, ': ', Prefix)
    ),
    phrase(prolog:translate_message(Message), Lines),
    print_message_lines(user_error, '', ['~w'-[Prefix]|Lines]).

prolog:message(ciff_command(interrupted)) -->
    [ interrupted ].
prolog:message(ciff_command(usage(Format, Arguments))) -->
    { running(Name) },
    [ Format-Arguments, nl, 'Try `~w --help`.'-[Name] ].

%   At a terminal the status of a search stays on one line, until there is something else to print.
user:message_hook(Message, Kind, Lines) :-
    running(_),
    Kind \== silent,
    clear_progress,
    Message = ciff(progress(_)),
    stream_property(user_error, tty(true)),
    Lines = [Format-Arguments],
    format(user_error, Format, Arguments),
    assertz(progress_shown).

%!  clear_progress is det.

clear_progress :-
    (   retract(progress_shown)
    ->  format(user_error, '\r\e[K', []),
        set_stream(user_error, line_position(0))
    ;   true
    ).
