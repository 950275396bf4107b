:- module(ciffweb_check,
          [ check_program/2,            % +Rules, -Program
            site_errors/3,              % +Rules, +Files, -Errors
            run_on_site/4,              % +Program, +Site, +Settings, -Answer
            assumed_errors/3            % +Site, +Abducibles, -Errors
          ]).

/** <module> Checking a site

Each case of a rule becomes an integrity constraint whose head assumes the error (thesis, section 6.4). The
one answer to the empty query holds all the errors.
*/

:- use_module('../running/options', [settings/2]).
:- use_module('../running/run', [run/4]).
:- use_module('../syntax').
:- use_module(goals).
:- use_module(site).
:- use_module(steps).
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

%!  site_errors(+Rules, +Files, -Errors:list) is det.

site_errors(Rules, Files, Errors) :-
    check_program(Rules, Program),
    settings([], Settings),
    with_site(Rules, Files, Site,
              once(( run_on_site(Program, Site, Settings, Abducibles:_),
                     assumed_errors(Site, Abducibles, Errors) ))).

%!  run_on_site(+Program, +Site, +Settings, -Answer) is nondet.
%
%   As run_ciff/4 with the empty query, but `undefined` is raised as an error.

run_on_site(Program, Site, Settings0, Answer) :-
    put_dict(undefined, Settings0, error, Settings),
    site_sources(Site, Program, Pages),
    run([terms(Program)|Pages], [], Answer, Settings).

%!  assumed_errors(+Site, +Abducibles, -Errors:list) is det.

assumed_errors(Site, Abducibles, Errors) :-
    convlist(placed_error(Site), Abducibles, Placed),
    sort(Placed, Errors).

placed_error(Site, error(Arguments, Element), web_error(Arguments, Place)) :-
    node_place(Site, Element, Place).
