:- module(ciffweb_command, []).

/** <module> The command bin/ciffweb
*/

:- use_module('../web').
:- use_module(print).
:- use_module(site, [rules_and_pages/4]).
:- use_module(library(apply), [partition/4]).
:- use_module(library(lists), [append/3, member/2]).

:- public main/0.

main :-
    current_prolog_flag(argv, Arguments),
    on_signal(int, _, interrupt),
    on_signal(term, _, interrupt),
    on_signal(pipe, _, default),
    catch(command(Arguments, Status), Error, ( complain(Error), Status = 2 )),
    halt(Status).

% An exception, so that the drafts of pages are removed.
interrupt(_) :-
    throw(ciffweb(interrupted)).

command(Arguments, Status) :-
    arguments(Arguments, Words, Options),
    (   memberchk(help, Options)
    ->  help,
        Status = 0
    ;   Words = [Mode, RuleFile|Others],
        memberchk(Mode, [check, repair])
    ->  rules_and_pages([RuleFile], Others, Rules, Pages),
        run(Mode, Rules, Pages, Options, Status)
    ;   throw(ciffweb(usage('expected `check` or `repair`, a rule file, and pages', [])))
    ).

arguments([], [], []).
arguments([Argument|Arguments], Words, Options) :-
    (   Argument == (--)
    ->  Words = Arguments,
        Options = []
    ;   sub_atom(Argument, 0, _, _, -)
    ->  option(Argument, Option, Arguments, Rest),
        Options = [Option|Others],
        arguments(Rest, Words, Others)
    ;   Words = [Argument|Others],
        arguments(Arguments, Others, Options)
    ).

option(Argument, Option, Arguments, Rest) :-
    (   memberchk(Argument, ['--help', '-h'])
    ->  Option = help,
        Rest = Arguments
    ;   valued_option(Flag, Text, Option, Check),
        (   Argument == Flag
        ->  ( Arguments = [Text|Rest] -> true ; Text = '' )
        ;   atom_concat(Flag, =, Prefix),
            atom_concat(Prefix, Text, Argument),
            Rest = Arguments
        )
    ->  (   Text \== '',
            call(Check)
        ->  true
        ;   throw(ciffweb(usage('~w cannot have the value "~w"', [Flag, Text])))
        )
    ;   throw(ciffweb(usage('unknown option ~w', [Argument])))
    ).

valued_option('--output', Directory, output(Directory), true).
valued_option('--error-level', Level, error_level(Level), memberchk(Level, [negative, any])).
valued_option('--time-limit', Text, time_limit(Seconds), ( atom_number(Text, Seconds), Seconds > 0 )).

run(check, Rules, Pages, Options, Status) :-
    (   Options == []
    ->  ciffweb_check(Rules, Pages, Errors),
        print_errors(Errors),
        status(Errors, Status)
    ;   throw(ciffweb(usage('`check` takes no options', [])))
    ).
run(repair, Rules, Pages, Options, Status) :-
    partition(subsumes_term(output(_)), Options, Outputs, SearchOptions),
    (   ciffweb_repair(Rules, Pages, Repair, SearchOptions)
    ->  forall(member(output(Directory), Outputs), ciffweb_apply(Repair, Directory)),
        print_repair(Repair),
        Repair = repair(Inserts, _, Left, _),
        append(Inserts, Left, Findings),
        status(Findings, Status)
    ;   ciffweb_check(Rules, Pages, Errors),
        print_errors(Errors),
        complain(ciffweb(no_repair)),
        Status = 1
    ).

status([], 0).
status([_|_], 1).

% A fault in a file starts with its place, as a compiler's does.
complain(Error) :-
    flush_output,
    (   subsumes_term(error(_, file(_, _, _, _)), Error)
    ->  Prefix = ''
    ;   Prefix = 'ciffweb: '
    ),
    (   Error = ciffweb(Complaint)
    ->  phrase(complaint(Complaint), Lines)
    ;   phrase(prolog:translate_message(Error), Lines)
    ),
    print_message_lines(user_error, '', [Prefix|Lines]).

complaint(interrupted) -->
    [ interrupted ].
complaint(no_repair) -->
    [ 'no insertions repair this site' ].
complaint(usage(Format, Arguments)) -->
    [ Format-Arguments, nl, 'Try `ciffweb --help`.' ].

help :-
    format("\c
Usage: ciffweb check RULES PAGES...
       ciffweb repair [OPTION]... RULES PAGES...

`check` prints the errors that the rules find, as `File:Line: message`.
`repair` prints insertions that mend them, and the errors that would be left.

RULES is a rule file. PAGES are files, directories (their .xml and .xhtml files
at any depth) and further .xce rule files. With no pages, the directories of
the rules are used.

Options of `repair`:
  --output DIR          write repaired copies of all pages to DIR
  --error-level LEVEL   `negative` (the default) adds no error of another kind;
                        `any` allows that
  --time-limit SECONDS  give up the search after this time

Exit status: 0 for a clean site, 1 if errors were found (mended or not),
2 for bad input.
").
