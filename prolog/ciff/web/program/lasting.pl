:- module(ciffweb_lasting,
          [ lasting_test/4,             % +Site, +Test, +Wanted, -Lasting
            test_holds/1                % +Lasting
          ]).

/** <module> Tests as constraints of a repair

A _lasting_ test is one of tests.pl that needs no open site. It is matches(Value, Regex), a comparison such as
Value < Date, dead_link(Link, File, Root), or not(Lasting).
*/

:- use_module('../site/pages').
:- use_module(tests, [order_constraint/2]).
:- autoload('../rules/regex', [regex_finds/2]).
:- autoload('../site/links', [dead_link/5]).
:- autoload(library(error), [domain_error/2]).

%!  lasting_test(+Site, +Test, +Wanted:boolean, -Lasting) is det.

lasting_test(Site, Test, false, Lasting) =>
    lasting_test(Site, Test, true, Positive),
    Lasting = not(Positive).
lasting_test(_, dates(Operator, Left, Right), true, Lasting) =>
    Lasting =.. [Operator, Left, Right].
lasting_test(Site, dead_link(Link, Page, _, _), true, Lasting) =>
    _{files: Files, root: Root} :< Site,
    arg(Page, Files, File),
    Lasting = dead_link(Link, File, Root).
lasting_test(_, Test, true, Lasting) =>
    Lasting = Test.

%!  test_holds(+Lasting) is semidet.
%
%   Lasting is ground. Its values need not be normal.

test_holds(not(Test)) =>
    \+ test_holds(Test).
test_holds(matches(Text, Regex)) =>
    xml_value(Text, Value),
    regex_finds(Regex, Value).
test_holds(dead_link(Text, File, Root)) =>
    xml_value(Text, Link),
    trie_new(Targets),
    with_shelf(Shelf, once(dead_link(site{root: Root, entities: internal, shelf: Shelf, targets: Targets},
                                     File, Link, _, _))).
test_holds(Test), Test =.. [Operator, Left, Right], order_constraint(Operator, _) =>
    text_instant(Left, Earlier),
    text_instant(Right, Later),
    call(Operator, Earlier, Later).
test_holds(Other) =>
    domain_error(ciffweb_test, Other).

text_instant(Text, Instant) :-
    xml_value(Text, Value),
    value_instant(Value, Instant).
