/*  Aggregates keep the promises of test_properties.pl, also over assumptions with unknowns and open integers. */
:- module(test_aggregate_properties, []).
:- use_module(library(plunit)).
:- use_module('../random/trials').

family(counts, 60).
family(sums, 60).
family(open_counts, 20).
family(open_sums, 20).

:- begin_tests(aggregate_properties).

test(default_options, forall(family(Family, Count))) :-
    keeps_promises(Family, [], Count).

test(in_the_node, forall(member(Family, [counts, sums]))) :-
    keeps_promises(Family, [ground_ics(false)], 60).

test(any_options, forall(family(Family, Count))) :-
    keeps_promises(Family, any, Count).

:- end_tests(aggregate_properties).
