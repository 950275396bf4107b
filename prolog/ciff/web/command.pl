:- module(ciffweb_command,
          [ web_command/3               % +Words, +Options, -Status
          ]).

/** <module> The command bin/ciffweb
*/

:- use_module('../commands/shell').
:- use_module('../web').
:- use_module(check, [check_settings/2, site_errors/3]).
:- use_module(print).
:- use_module(site/files, [rules_and_pages/4]).
:- use_module(site/site).
:- autoload(repair, [repair_settings/2, site_repair/3]).
:- use_module(library(apply), [maplist/2, partition/4]).
:- use_module(library(lists), [append/3, member/2]).

:- multifile prolog:message//1.
:- public opt_type/3, help/0.

opt_type(output, output, atom).
opt_type(entities, entities, oneof([internal, local])).
opt_type(error_level, error_level, oneof([negative, any])).
opt_type(time_limit, time_limit, number).

%!  web_command(+Words:list(atom), +Options:list, -Status:integer) is det.

web_command(Words, Options, Status) :-
    (   member(Option, Options),
        ( Option = output('') ; Option = time_limit(Seconds), \+ Seconds > 0 )
    ->  Option =.. [Name, Value],
        bad_value(Name, Value)
    ;   Words = [Mode, RuleFile|Others],
        memberchk(Mode, [check, repair])
    ->  rules_and_pages([RuleFile], Others, Rules, Pages),
        run(Mode, Rules, Pages, Options, Status)
    ;   usage_error('expected `check` or `repair`, a rule file, and pages', [])
    ).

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
    ;   usage_error('`check` takes no option but --entities', [])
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

prolog:message(ciffweb(no_repair)) -->
    [ 'no insertions repair this site' ].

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
