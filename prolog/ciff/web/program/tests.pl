:- module(ciffweb_tests,
          [ order_constraint/2,         % ?Operator, ?Constraint
            test_goals//2,              % +Test, +Wanted
            use_site/3                  % +Site, +Settings0, -Settings
          ]).

/** <module> The tests of `where` that look inside a value

```
Test ::= matches(Value, Regex) | dates(Operator, Value, Value) | dead_link(Link, Page, Target, Fragment)
```

For a search or a link the engine calls an external predicate of this module. Dates are facts.
*/

:- use_module('../../syntax').
:- use_module('../site/pages', [page_spells/3, value_instant/2]).
:- autoload('../rules/regex', [regex_finds/2]).
:- autoload('../site/links', [dead_link/5]).

%!  order_constraint(?Operator, ?Constraint) is nondet.

order_constraint(<, #<).
order_constraint(>, #>).
order_constraint(=<, #=<).
order_constraint(>=, #>=).

%!  test_goals(+Test, +Wanted:boolean)// is det.
%
%   The goals of a test whose values are not open.

test_goals(dates(Operator, Left, Right), true) -->
    !,
    instant(Left, Earlier),
    instant(Right, Later),
    { order_constraint(Operator, Constraint),
      Goal =.. [Constraint, Earlier, Later]
    },
    [Goal].
test_goals(Test, Wanted) -->
    ( { Wanted == true } -> [Test] ; [not(Test)] ).

instant(Value, Instant) -->
    ( { var(Value) } -> [date(Value, Instant)] ; { value_instant(Value, Instant) } ).

%!  use_site(+Site, +Settings0, -Settings) is det.
%
%   A run with Settings may call the external predicates, which are about Site until execution backtracks.

use_site(Site, Settings0, Settings) :-
    b_setval(ciffweb_site, Site),
    put_dict(externals, Settings0,
             [ external(ciffweb_tests, matches, [true, true]),
               external(ciffweb_tests, dead_link, [true, true, false, false]),
               external(ciffweb_tests, spells, [true, true]) ],
             Settings).

:- public matches/2, dead_link/4, spells/2.

matches(Value, Regex) :-
    regex_finds(Regex, Value).

dead_link(Link, Page, Target, Fragment) :-
    b_getval(ciffweb_site, Site),
    get_dict(files, Site, Files),
    arg(Page, Files, File),
    dead_link(Site, File, Link, Target, Fragment).

% The page can hold a tag or an attribute of this name.
spells(Page, Name) :-
    b_getval(ciffweb_site, Site),
    get_dict(shelf, Site, Shelf),
    page_spells(Shelf, Page, Name).
