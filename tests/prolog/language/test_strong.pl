:- module(test_strong, []).

/** <module> Strong negation
*/

:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/answers').

holding(Text, Goals, Options, Holding) :-
    findall(Goal, ( member(Goal, Goals), run_ciff(text(Text), Goal, []:[]:[]:[], Options) ), Holding).

%   The examples of Teusink's paper.

clash(":- dynamic((-cause)/0).
       cause.
       effect :- cause.
       -effect :- cause.
       calm :- not(effect).
       -calm :- -cause.").

grants(":- dynamic abroad/1, excellent/1, (-decent)/1.
        funded(S) :- excellent(S).
        funded(S) :- abroad(S), decent(S).
        -funded(S) :- -decent(S).
        reviewed(S) :- not(funded(S)), not(-funded(S)).
        decent(kim).
        -excellent(kim).").

:- begin_tests(strong_paper).

test(a_conjunction_needs_one_instance, Counts == [1, 1, 0]) :-
    findall(Count,
            ( member(Query, [red(_), round(_), [red(X), round(X)]]),
              explanations(text("red(brick). round(ball)."), Query, [], Sets),
              length(Sets, Count)
            ),
            Counts).
test(a_contradiction_stays_local, Holding == [cause, calm, not(-cause), not(effect), not(-effect), not(-calm)]) :-
    clash(Text),
    holding(Text, [ cause, -cause, effect, -effect, calm, -calm,
                    not(cause), not(-cause), not(effect), not(-effect), not(calm), not(-calm)
                  ], [], Holding).
test(neither_known_calls_for_a_review, Holding == [reviewed(kim), decent(kim), -excellent(kim)]) :-
    grants(Text),
    holding(Text, [reviewed(kim), funded(kim), -funded(kim), decent(kim), -excellent(kim)], [], Holding).
test(a_default_for_the_opposite_is_a_loop, Sets == [undefined]) :-
    printed(explanations(text("open. -open :- not(open)."), open, [], Sets), Text),
    mentions(Text, ["own negation", "open"]).
test(the_consistent_reading_has_no_such_loop, Holding == [open, not(-open)]) :-
    holding("open. -open :- not(open).", [open, -open, not(-open)], [strong_negation(consistent)], Holding).
test(an_open_fact_does_not_flounder, Answers =@= [_-([]:[]:[]:[])]) :-
    findall(X-Answer, run_ciff(text("thing(_)."), thing(X), Answer), Answers).

:- end_tests(strong_paper).

:- begin_tests(strong).

test(an_exception_becomes_an_inequality, Answers =@= [Y-([]:[Y \== void]:[]:[])]) :-
    findall(X-Answer, run_ciff(text("thing(_). -thing(void)."), thing(X), Answer), Answers).
test(with_constraints, Hours == [8, 9, 10, 11, 14]) :-
    solutions(text("open(H) :- H in 8..14. -open(H) :- H in 12..13."), open(H), H, Hours).
test(a_contradiction_rules_out_everything_if_consistent, Holding == []) :-
    clash(Text),
    holding(Text, [cause, calm, true], [strong_negation(consistent)], Holding).
test(may_be_assumed, Sets == [[-wet(lawn)]]) :-
    explanations(text("abducible(-wet(_)). mow(X) :- -wet(X)."), mow(lawn), [], Sets).
test(both_sides_cannot_hold, [forall(member(Reading, [conservative, consistent])), Sets == []]) :-
    explanations(text("abducible([wet, -wet])."), [wet, -wet], [strong_negation(Reading)], Sets).
test(an_assumption_can_neutralize, Sets == [[-wet]]) :-
    explanations(text("abducible(-wet). wet."), not(wet), [], Sets).
test(in_a_constraint, Sets == [[dry, -wet]]) :-
    explanations(text("abducible([dry, -wet]). [dry] implies [-wet]."), dry, [], Sets).
test(one_handle_serves_both_readings, Counts == [1, 0]) :-
    ciff_compile(text("p. -p. q."), Handle),
    findall(Count,
            ( member(Reading, [conservative, consistent]),
              explanations(Handle, q, [strong_negation(Reading)], Sets),
              length(Sets, Count)
            ),
            Counts).
test(an_explanation_shows_the_sign) :-
    printed(ciff_why(text("abducible([a, b]).\nflies :- a.\n-flies :- b."), -flies), Text),
    mentions(Text, ["-flies", "text:3", "assume b"]),
    \+ mentions(Text, ["$"]).
test(a_warning_shows_the_sign) :-
    printed(\+ run_ciff(text("wet(lawn). mow(X) :- -wet(X)."), mow(_), _), Text),
    mentions(Text, ["-wet/1"]).

:- end_tests(strong).
