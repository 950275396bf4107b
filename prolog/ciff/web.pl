:- module(ciff_web,
          [ ciffweb_check/3,            % +Rules, +Pages, -Errors
            ciffweb_check/4,            % +Rules, +Pages, -Errors, :Options
            ciffweb_repair/3,           % +Rules, +Pages, -Repair
            ciffweb_repair/4,           % +Rules, +Pages, -Repair, :Options
            ciffweb_apply/2,            % +Repair, +Directory
            ciffweb_test/1,             % +Test
            ciffweb/2,                  % +Files, +Mode
            ciffweb_translate/3         % +Rules, +Mode, -Terms
          ]).

/** <module> Check HTML and XML pages against rules, and repair them by insertion

A rule describes an error:

```
GOAL all err [ var Name, "director without a show" ]
FROM and ( in { resource {"file:directors.xml"}, director {{ var Name }} },
           in { resource {"file:shows.xml"}, shows {{ without show {{ by {{ var Name }} }} }} } )
END
```

The rules are translated to an abductive program, the pages to its facts, and library(ciff) finds the errors
or the repairs. `docs/ciffweb.md` has the rule language.

_Rules_ is a rule file or a list of them. _Pages_ is a file, a directory or a list of them. A directory stands
for its `.xml` and `.xhtml` files at any depth, and for the `.html` and `.htm` files that a resource names with
that extension. A malformed rule or page, or a resource that names no page, raises
error(Cause, file(File, Line, _, _)).
*/

:- use_module(running/run, [as_entry/1]).
:- use_module(web/check, [check_program/2, check_settings/2, site_errors/3]).
:- use_module(web/rules/rules, [read_rules/2]).
:- use_module(web/site/files, [rule_files/2, rules_and_pages/4]).
:- use_module(web/site/pages, [need_page_reader/0]).
:- use_module(web/site/site, [plan_site/4, with_site/4]).
:- autoload('web/copies/apply', [apply_repair/2]).
:- autoload('web/print', [print_errors/1, print_repair/1]).
:- autoload('web/program/lasting', [test_holds/1]).
:- autoload('web/program/repair_program', [repair_program/4]).
:- autoload('web/repair', [repair_settings/2, site_repair/3]).
:- autoload(library(error), [domain_error/2, must_be/2]).

:- meta_predicate
    ciffweb_check(+, +, -, :),
    ciffweb_repair(+, +, -, :).

%!  ciffweb_check(+Rules, +Pages, -Errors:list) is det.
%!  ciffweb_check(+Rules, +Pages, -Errors:list, :Options) is det.
%
%   Errors is the ordered set of web_error(Arguments, File:Line). Arguments is the `err` list of a rule that
%   matches, with its message last. File is absolute. Line is that of the element that holds the first variable
%   of Arguments or, if there is none, that the first `in` matches.
%
%   With the option entities(local), DTDs and entities are read from files below the site's directory and from
%   the system's XML catalogue. With the default, entities(internal), no such file is read. The other options
%   are those of run_ciff/4, such as time_limit(Seconds).

ciffweb_check(Rules, Pages, Errors) :-
    ciffweb_check(Rules, Pages, Errors, []).

ciffweb_check(Rules, Pages, Errors, Options) :-
    check_settings(Options, Settings),
    as_entry(plan_site(Rules, Pages, Settings, Plan)),
    once(as_entry(with_site(Plan, [], Site, site_errors(Site, Settings, Found)))),
    Errors = Found.

%!  ciffweb_repair(+Rules, +Pages, -Repair) is nondet.
%!  ciffweb_repair(+Rules, +Pages, -Repair, :Options) is nondet.
%
%   Repair is a set of insertions after which no _mendable_ rule matches: one that has a `without`, only
%   `{{ }}` brackets and no `without desc`. Every subset-minimal repair is an instance of some solution. Repair
%   is repair(Inserts, Constraints, Left, Site):
%
%     - Inserts lists insert(File:Line, XPath, Node), where Node is element(Name, Nodes), text(Value) or
%       attribute(Name, Value). A value may be _open_, that is, unbound.
%     - Constraints lists `\==`, library(clpfd) and ciffweb_test/1 goals on the open values.
%     - Left lists the errors that remain, as ciffweb_check/3 does.
%     - Site is for ciffweb_apply/2.
%
%   The option error_level(negative), the default, lets no other rule gain a match; error_level(any) allows
%   that. The other options are those of ciffweb_check/4.

ciffweb_repair(Rules, Pages, Repair) :-
    ciffweb_repair(Rules, Pages, Repair, []).

ciffweb_repair(Rules, Pages, Repair, Options) :-
    repair_settings(Options, Settings),
    as_entry(plan_site(Rules, Pages, Settings, Plan)),
    as_entry(with_site(Plan, [], Site, site_repair(Site, Settings, Repair))).

%!  ciffweb_apply(+Repair, +Directory) is det.
%
%   Writes a copy of every page to Directory, at its path below the deepest directory that the pages share.
%   The copies keep the encoding and the bytes of the originals. A value that is still open becomes a fitting
%   integer or an unused `TODO-1`, `TODO-2`, ..., marked by the comment `<!--open-->`. Repair stays as it is.
%
%   @error permission_error if a copy would overwrite an original, or a page has changed meanwhile.
%   @error domain_error if a value was bound against the constraints, or to what XML cannot hold.
%   @error ciff_load_error, with the place of an insert, if the copy would not have that in its parent.

ciffweb_apply(Repair, Directory) :-
    need_page_reader,
    as_entry(apply_repair(Repair, Directory)).

%!  ciffweb_test(+Test) is semidet.
%
%   A constraint of a repair: matches(Value, Regex), dead_link(Value, Page, Directory), a comparison of dates
%   such as Value < Date, or not(Test). Like `\==`, it succeeds while a value is open.

ciffweb_test(Test) :-
    need_page_reader,
    ( ground(Test) -> test_holds(Test) ; true ).

%!  ciffweb(+Files, +Mode) is nondet.
%
%   Prints `File:Line:` lines on the current output. Files are rule files, which end in `.xce`, and pages; with
%   no pages, the directories of the rules are used. The Mode `check` prints the errors and is deterministic.
%   The Mode `repair` prints one repair for each solution, and writes no file.

ciffweb(Files, Mode) :-
    must_be_mode(Mode),
    as_entry(rules_and_pages([], Files, Rules, Pages)),
    (   Mode == check
    ->  ciffweb_check(Rules, Pages, Errors),
        print_errors(Errors)
    ;   ciffweb_repair(Rules, Pages, Repair),
        print_repair(Repair)
    ).

%!  ciffweb_translate(+Rules, +Mode, -Terms:list) is det.
%
%   Terms is the program for the Mode `check` or `repair`, without the facts of the pages.

ciffweb_translate(Rules, Mode, Terms) :-
    must_be_mode(Mode),
    need_page_reader,
    as_entry(( rule_files(Rules, Files), read_rules(Files, Read) )),
    (   Mode == check
    ->  check_program(Read, Terms)
    ;   repair_program(Read, complete, negative, Terms)
    ).

must_be_mode(Mode) :-
    (   ( Mode == check ; Mode == repair )
    ->  true
    ;   must_be(atom, Mode),
        domain_error(oneof([check, repair]), Mode)
    ).
