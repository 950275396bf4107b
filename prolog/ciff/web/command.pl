:- module(ciffweb_command, []).

/** <module> The command bin/ciffweb
*/

:- use_module('../web').
:- use_module(check, [check_settings/2, site_errors/3]).
:- use_module(print).
:- use_module(site/files, [rules_and_pages/4]).
:- use_module(site/site).
:- autoload(repair, [repair_settings/2, site_repair/3]).
:- use_module(library(apply), [maplist/2, partition/4]).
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
valued_option('--entities', Which, entities(Which), memberchk(Which, [internal, local])).
valued_option('--error-level', Level, error_level(Level), memberchk(Level, [negative, any])).
valued_option('--time-limit', Text, time_limit(Seconds), ( atom_number(Text, Seconds), Seconds > 0 )).

run(Mode, Rules, Pages, Options, Status) :-
    partition(subsumes_term(output(_)), Options, Outputs, Others),
    mode_settings(Mode, Outputs, Others, Settings),
    plan_site(Rules, Pages, Settings, Plan),
    once(with_site(Plan, Faults, Site, findings(Mode, Faults, Site, Settings, Findings))),
    report(Findings, Outputs, Found),
    maplist(complain, Faults),
    (   Faults \== []
    ->  Status = 2
    ;   ( Mode == repair, Findings = errors(_) -> complain(ciffweb(no_repair)) ; true ),
        status(Found, Status)
    ).

mode_settings(check, Outputs, Options, Settings) :-
    (   Outputs == [],
        forall(member(Option, Options), Option = entities(_))
    ->  check_settings(user:Options, Settings)
    ;   throw(ciffweb(usage('`check` takes no option but --entities', [])))
    ).
mode_settings(repair, _, Options, Settings) :-
    repair_settings(Options, Settings).

% A site with bad pages is checked, but not repaired.
findings(Mode, Faults, Site, Settings, Findings) :-
    (   Mode-Faults == repair-[],
        site_repair(Site, Settings, Repair)
    ->  Findings = Repair
    ;   site_errors(Site, Settings, Errors),
        Findings = errors(Errors)
    ).

report(errors(Errors), _, Errors) :-
    print_errors(Errors).
report(repair(Inserts, Constraints, Left, Site), Outputs, Found) :-
    Repair = repair(Inserts, Constraints, Left, Site),
    forall(member(output(Directory), Outputs), ciffweb_apply(Repair, Directory)),
    print_repair(Repair),
    append(Inserts, Left, Found).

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
Usage: ciffweb check [--entities local] RULES PAGES...
       ciffweb repair [OPTION]... RULES PAGES...

`check` prints the errors that the rules find, as `File:Line: message`.
`repair` prints insertions that mend them, and the errors that would be left.

RULES is a rule file. PAGES are files, directories and further .xce rule files.
A directory stands for its .xml and .xhtml files at any depth, and for the .html
and .htm files that the rules name. With no pages, the directories of the rules
are used.

  --entities local      read DTDs and entities from files below the site's
                        directory and from the XML catalogue

Options of `repair`:
  --output DIR          write repaired copies of all pages to DIR
  --error-level LEVEL   `negative` (the default) adds no error of another kind;
                        `any` allows that
  --time-limit SECONDS  give up the search after this time

Exit status: 0 for a clean site, 1 if errors were found (mended or not),
2 for bad input. Every bad page is reported, and the others are checked.
").
