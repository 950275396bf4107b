:- module(ciffweb_judge,
          [ wrong_verdicts/5            % +Site, +Seen, +Answer, +Repair, -Denials
          ]).

/** <module> Checking the verdicts that an answer has assumed

See verdicts.pl. Those on open values are right if some value bears them all out.
*/

:- use_module('../syntax').
:- use_module(program/lasting, [lasting_test/4, test_holds/1]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [member/2]).
:- autoload('copies/witness', [fit_values/3]).
:- autoload(messages, [web_warning/1]).

%!  wrong_verdicts(+Site, +Seen:trie, +Answer, +Repair, -Denials:list) is det.
%
%   Denials are integrity constraints that Answer violates. Seen keeps a warning from coming twice.

wrong_verdicts(Site, Seen, Abducibles:_, repair(_, Constraints, _, _), Denials) :-
    include(is_verdict, Abducibles, Verdicts),
    findall([Verdict] implies [false],
            ( member(Verdict, Verdicts), verdict_test(Site, Verdict, Test), ground(Test), \+ test_holds(Test) ),
            Wrong),
    (   ( Verdicts == [] ; Wrong \== [] )
    ->  Denials = Wrong
    ;   findall(Body implies [false],
                ( fit_values(Constraints, [], Unfit),
                  member(Tests, Unfit),
                  warn(Seen, Tests),
                  include(is_one_of(Site, Tests), Verdicts, Body)
                ),
                Denials)
    ).

is_verdict(verdict(_, _, _)).

verdict_test(Site, verdict(_, Test, Wanted), Lasting) :-
    lasting_test(Site, Test, Wanted, Lasting).

is_one_of(Site, Tests, Verdict) :-
    verdict_test(Site, Verdict, Test),
    member(Other, Tests),
    Other == Test.

warn(Seen, Tests) :-
    (   trie_insert(Seen, Tests)
    ->  web_warning(no_value(Tests))
    ;   true
    ).
