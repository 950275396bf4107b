:- module(ciffweb_check,
          [ check_program/2,            % +Rules, -Program
            check_settings/2,           % +Module:Options, -Settings
            site_errors/3,              % +Site, +Settings, -Errors
            run_on_site/4,              % +Program, +Site, +Settings, -Answer
            assumed_errors/3            % +Site, +Abducibles, -Errors
          ]).

/** <module> Checking a site

Each case of a rule becomes an integrity constraint whose head assumes the error (thesis, section 6.4). The
one answer to the empty query holds all the errors.
*/

:- use_module('../running/options', [settings/2, settings/3]).
:- use_module('../running/run', [run/4]).
:- use_module('../syntax').
:- use_module(program/goals).
:- use_module(program/steps).
:- use_module(program/tests, [use_site/3]).
:- use_module(site/site).
:- use_module(thresholds).
:- use_module(library(apply), [convlist/3]).
:- use_module(library(lists), [member/2]).

%!  check_program(+Rules, -Program:list) is det.

check_program(Rules, Program) :-
    findall(Body implies [Error],
            ( member(rule(Cases), Rules),
              member(Case, Cases),
              case_steps(Case, Error, Steps),
              settle_origins([], Steps),
              steps_goals([], Steps, Body)
            ),
            Constraints),
    complete_program(Constraints, Program).

%!  check_settings(+Options, -Settings:dict) is det.

% Checking no options would still load the code for it.
check_settings(_:[], Settings) =>
    entities_option(option(Name, _, Default)),
    settings([], Usual),
    put_dict(Name, Usual, Default, Settings).
check_settings(Options, Settings) =>
    entities_option(Entities),
    settings(Options, [Entities], Settings).

%!  site_errors(+Site, +Settings, -Errors:list) is det.

site_errors(Site, Given, Errors) :-
    put_dict(best, Given, none, Settings),
    get_dict(rules, Site, Rules),
    check_program(Rules, Program),
    findall(Error,
            ( site_part(Site, Settings, Part),
              once(run_on_site(Program, Part, Settings, Abducibles:_)),
              member(Error, Abducibles)
            ),
            Assumed),
    assumed_errors(Site, Assumed, Errors).

% Where no rule joins two pages, and no limit needs one run, the engine gets a few hundred at a time.
site_part(Site, Settings, Part) :-
    _{rules: Rules, resources: Resources} :< Site,
    (   _{time_limit: inf, step_limit: inf} :< Settings,
        \+ ( member(rule(Cases), Rules), memberchk(case(_, [_, _|_], _), Cases) )
    ->  web_threshold(pages_per_run, Size),
        bagof(resource(Path, Page), ( member(resource(Path, Page), Resources), _Run is Page // Size ), Own),
        put_dict(resources, Site, Own, Part)
    ;   Part = Site
    ).

%!  run_on_site(+Program, +Site, +Settings, -Answer) is nondet.
%
%   As run_ciff/4 with the empty query, but `undefined` is raised as an error.

run_on_site(Program, Site, Settings0, Answer) :-
    put_dict(undefined, Settings0, error, Strict),
    use_site(Site, Strict, Settings),
    site_sources(Site, Program, Pages),
    run([terms(Program)|Pages], [], Answer, Settings).

%!  assumed_errors(+Site, +Abducibles, -Errors:list) is det.

assumed_errors(Site, Abducibles, Errors) :-
    convlist(placed_error(Site), Abducibles, Placed),
    sort(Placed, Errors).

placed_error(Site, error(Arguments, Element), web_error(Arguments, Place)) :-
    node_place(Site, Element, Place).
