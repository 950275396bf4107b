/*  What docs/aggregates.md says. */
:- module(test_aggregates, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/answers').

pay([pay(ann, 30), pay(bob, 50), pay(cat, 50), rate(a, 1.5), rate(b, 2), (rich(P) :- pay(P, S), S > 40), rich(bob)]).

% The ground solver and the node must agree.
explained(Statements, Query, Sets) :-
    explanations(terms(Statements), Query, [minimal(subset), step_limit(5 000 000)], Sets),
    explanations(terms(Statements), Query, [minimal(subset), step_limit(5 000 000), ground_ics(false)], Again),
    assertion(Again =@= Sets).

:- begin_tests(aggregates_over_facts).

test(results,
     [ forall(member(Result-Goal-Expected,
                     [ N-aggregate_all(count, rich(_), N)-[2], N-aggregate_all(sum(S), pay(_, S), N)-[130],
                       N-aggregate_all(count, S, pay(_, S), N)-[2], N-aggregate_all(min(S - 1), pay(_, S), N)-[29],
                       N-aggregate_all(max(S), (pay(_, S), S > 99), N)-[], N-aggregate_all(sum(S), pay(dan, S), N)-[0],
                       N-aggregate_all(sum(R * 2), rate(_, R), N)-[7.0], N-aggregate_all(max(R / 4), rate(_, R), N)-[0.5],
                       N-aggregate_all(sum(2 ^ 70), pay(_, _), N)-[3541774862152233910272],
                       L-aggregate_all(set(S), pay(_, S), L)-[[30, 50]], L-findall(S, pay(_, S), L)-[[30, 50, 50]],
                       N-aggregate_all(count, (between(1, 70000, X), X mod 7 =:= 0), N)-[10000],
                       N-(member(P, [ann, dan]), aggregate_all(count, pay(P, _), N))-[0, 1] ])),
       Found == Expected
     ]) :-
    pay(Facts),
    solutions(terms(Facts), Goal, Result, Found).

test(the_standard_order, Found == [Sorted]) :-
    Terms = [g(a), f(b, a), f(a, b), f(z), "b", "a", z, 'A', '\xE9\', [], '[]', 1, 1.0, -2.5, 7, 100000000000000000000, [1], [0, 1]],
    msort(Terms, Sorted),
    solutions([], findall(Term, member(Term, Terms), List), List, Found).

test(what_is_local_to_a_condition_is_not_counted, Found == [12]) :-
    pay(Facts),
    solutions(terms([(p(T) :- aggregate_all(sum(X), (member(I, [a, b, d]), ( rate(I, _) -> X = 1 ; X = 10 )), T))|Facts]),
              p(Total), Total, Found).

test(local_variables_stay_unbound, Who-Count-Most =@= _-3-50) :-
    pay(Facts),
    once(run_ciff(terms(Facts), [aggregate_all(count, pay(Who, _), Count), aggregate_all(max(S), pay(Who, S), Most)], _)).

test(two_negations_may_each_have_the_variable, Sets == [[]]) :-
    explained([q(1), (p :- not(aggregate_all(count, q(X), 0)), not(aggregate_all(sum(X), q(X), 2)))], p, Sets).

test(an_open_group, Groups =@= [_-0, ann-1, bob-1, cat-1]) :-
    pay(Facts),
    solutions(terms([(jobs(P, N) :- aggregate_all(count, pay(P, _), N))|Facts]), jobs(Who, Count), Who-Count, Groups).

test(a_list_of_open_integers, Found == [[1, 2], [1, 3], [2], [2, 3]]) :-
    solutions([], [X in 1..2, Y in 2..3, aggregate_all(set(I), member(I, [X, Y]), List)], List, Found).

test(down_a_tree, Found == [180]) :-
    solutions(terms([ part(bike, wheel, 2), part(bike, frame, 1), part(wheel, spoke, 30), own(bike, 0), own(frame, 100),
                      own(wheel, 10), own(spoke, 1),
                      (price(P, C) :- own(P, O), aggregate_all(sum(K * D), (part(P, Q, K), price(Q, D)), S), C is O + S) ]),
              price(bike, Price), Price, Found).

test(a_definition_of_the_program_wins, Found == [mine]) :-
    solutions(terms([findall(_, _, mine), (p(L) :- findall(X, user:nothing(X), L))]), p(List), List, Found).

test(undefined,
     [ forall(member(Statements-Words,
                     [ [nat(0), (nat(s(X)) :- nat(X)), (p :- aggregate_all(count, nat(_), _))]-"no finite range",
                       [(p :- aggregate_all(count, _ #> 0, _))]-"infinitely many",
                       [abducible(on/1), (p :- findall(X, on(X), _))]-"no finite range",
                       [(p :- aggregate_all(count, p, 0))]-"depend on that aggregate",
                       [abducible(link/2), (p :- link(a, a), q(a)), (q(X) :- aggregate_all(count, (link(X, Y), q(Y)), 1))]-
                       "depend on that aggregate" ])),
       Sets == [undefined]
     ]) :-
    printed(explanations(terms(Statements), p, [], Sets), Text),
    mentions(Text, [Words]).

test(errors,
     forall(member(Goal-Words, [ aggregate_all(mean(S), pay(_, S), _)-["mean(", "no aggregate", "terms:2"],
                                 aggregate_all(sum(P), pay(P, _), _)-["number", "ann", "terms:2"],
                                 aggregate_all(sum(R), (rate(I, R), buy(I)), 2)-["integer", "1.5", "terms:2"] ]))) :-
    pay(Facts),
    error_text(run_ciff(terms([abducible(buy/1), (p :- Goal)|Facts]), p, _), Text),
    mentions(Text, Words).

test(over_long_lists,
     [ forall(member(Goal-Expected,
                     [ (member(X, L), memberchk(X, L))-300, append(_, _, L)-301, (between(1, 300, I), numlist(1, I, _))-300,
                       (select(X, L, R), member(Y, R), X < Y)-44850 ])),
       Found == [Expected]
     ]) :-
    solutions(terms([(count(N) :- numlist(1, 300, L), aggregate_all(count, Goal, N), L = [_|_])]), count(Count), Count, Found).

test(a_long_range_in_a_call, Found == [2668667000]) :-
    solutions(terms([(square(N, J) :- between(1, N, I), J is I * I)]), aggregate_all(sum(V), square(2000, V), S), S, Found).

:- end_tests(aggregates_over_facts).

:- begin_tests(aggregates_over_assumptions).

test(bounds,
     [ forall(member(Query-Expected,
                     [ quorum-[[sits(a), sits(b)], [sits(a), sits(c)], [sits(b), sits(c)]], not(quorum)-[[]], size(4)-[],
                       [not(quorum), sits(a), sits(b)]-[], [size(2), sits(a), not(sits(b))]-[[sits(a), sits(c)]],
                       last(b)-[[sits(b)]], [last(b), sits(c)]-[], seated([a, c])-[[sits(a), sits(c)]], seated([c, a])-[] ])),
       Sets == Expected
     ]) :-
    explained([ abducible(sits/1), seat(a, 1), seat(b, 2), seat(c, 3), (quorum :- size(N), N >= 2),
                (size(N) :- aggregate_all(count, (seat(P, _), sits(P)), N)),
                (last(P) :- seat(P, S), aggregate_all(max(T), (seat(Q, T), sits(Q)), S)),
                (seated(L) :- findall(P, (seat(P, _), sits(P)), L)) ], Query, Sets).

test(a_negative_amount_calls_for_positive_ones, Sets == [[book(gift), book(rent), book(wage)]]) :-
    explained([ abducible(book/1), entry(rent, -7), entry(wage, 5), entry(gift, 3),
                [aggregate_all(sum(V), (entry(E, V), book(E)), Balance)] implies [Balance >= 0] ], book(rent), Sets).

test(equal_aggregates_are_one, Sets == []) :-
    explained([ abducible(comes/1), [aggregate_all(count, (between(1, 60, G), comes(G)), N)] implies [N > 30],
                [aggregate_all(count, (between(1, 60, H), comes(H)), M)] implies [M =< 30] ], [], Sets).

test(findall_and_length_is_a_count, Count == 40) :-
    once(run_ciff(terms([abducible(on/1), (p :- findall(X, (between(1, 80, X), on(X)), L), length(L, N), N >= 40)]), p,
                  Assumed:_, [step_limit(1 000 000)])),
    length(Assumed, Count).

test(the_greatest_of_some_sums_assumes_nothing_for_itself, Count == 4) :-
    once(run_ciff(terms([ abducible(gets/2), task(a, 3), task(b, 5), task(c, 4), task(d, 1),
                          [task(T, _)] implies [(between(1, 3, W), gets(W, T))],
                          (load(W, L) :- between(1, 3, W), aggregate_all(sum(H), (task(T, H), gets(W, T)), L)),
                          (fair :- aggregate_all(max(L), load(_, L), Most), Most < 9) ]), fair, Assumed:_)),
    length(Assumed, Count).

test(a_result_that_nothing_reads, [forall(between(1, 3, Item)), Sets == []]) :-
    explained([abducible(a/2), item(1), item(2), item(3), [item(X), aggregate_all(max(W), a(X, W), _)] implies [false]],
              a(Item, 5), Sets).

test(witnesses, Answers =@= [[w(A), w(B)]:[A \== B]:[]:[]]) :-
    findall(Answer, run_ciff(terms([abducible(w/1), (p :- aggregate_all(count, w(_), N), N >= 2)]), p, Answer), Answers).

test(what_unifies_may_count_once, Pairs =@= [X-X]) :-
    solutions(terms([abducible(w/1)]), [w(A), w(B), aggregate_all(count, w(_), 1)], A-B, Pairs).

test(witnesses_that_cannot_differ, Sets == []) :-
    explained([abducible(w/1), [w(X)] implies [X in 1..3], (p :- aggregate_all(sum(2 * Y), w(Y), N), N mod 2 =:= 1)], p, Sets).

test(open_amounts, [forall(member(Days-Expected, [[mon, tue]-[[2, 2], [2, 3], [3, 2]], [mon, tue, wed]-[]])), Found == Expected]) :-
    findall(( dose(Day, Mg), Mg in 2..9 )-Mg, member(Day, Days), Pairs),
    pairs_keys_values(Pairs, Query, Amounts),
    solutions(terms([ abducible(dose/2), [dose(_, A)] implies [A #>= 0],
                      [aggregate_all(sum(A), dose(_, A), Total)] implies [Total #=< 5] ]), Query, Amounts, Found).

test(an_amount_without_a_bound_may_be_negative) :-
    once(run_ciff(terms([abducible(dose/2), [aggregate_all(sum(A), dose(_, A), Total)] implies [Total #=< 5]]), dose(mon, 6),
                  [dose(mon, 6), dose(_, Amount)]:_, [label(all)])),
    Amount < 0.

test(a_resource_at_each_start, End == 6) :-
    once(run_ciff(terms([ abducible(start/2), job(a, 6, 1), job(b, 2, 5), job(c, 3, 1), [job(J, _, _)] implies [start(J, _)],
                          [start(J, S)] implies [(job(J, _, _), S in 0..9)], [start(J, S), start(J, T)] implies [S = T],
                          [start(_, T), aggregate_all(sum(W), (job(J, D, W), start(J, S), S #=< T, T #< S + D), U)] implies [U #=< 6],
                          (end(E) :- aggregate_all(max(S + D), (job(J, D, _), start(J, S)), E)) ]),
                  end(End), _, [best(min(End)), step_limit(5 000 000)])).

test(only_checked_under_naf, [forall(member(Options-Expected, [[]-[[a, b], [a, warn]], [naf(true)]-[[a, warn]]])), Sets == Expected]) :-
    explanations(terms([ abducible([a, b, warn]), (on(1) :- a), (on(2) :- b),
                         [aggregate_all(count, on(_), N), N < 2] implies [warn] ]), a, Options, Sets).

test(many_lower_bounds_share_their_atoms, Count == 1200) :-
    once(run_ciff(terms([ abducible(works/2),
                          [between(1, 30, D), aggregate_all(count, (between(1, 70, P), works(P, D)), N)] implies [N >= 40],
                          [between(1, 70, P), aggregate_all(count, works(P, _), N)] implies [N =< 19] ]), [],
                  Assumed:_, [step_limit(5 000 000)])),
    length(Assumed, Count).

test(too_few_for_all_lower_bounds, [forall(member(Most-Count, [9-0, 10-1])), Found == Count]) :-
    aggregate_all(count,
                  limit(1, run_ciff(terms([ abducible(works/2),
                                            [between(1, 20, D), aggregate_all(count, (between(1, 16, P), works(P, D)), N)] implies [N >= 8],
                                            [between(1, 16, P), aggregate_all(count, works(P, _), N)] implies [N =< Most] ]),
                                    [], _, [step_limit(20 000 000)])),
                  Found).

test(lower_bounds_that_no_upper_bound_stands_against, Count == 1200) :-
    once(run_ciff(terms([ abducible(works/3), (busy(P, D) :- works(P, D, _)), [works(P, D, S), works(P, D, T), S \== T] implies [false],
                          [between(1, 30, D), between(1, 2, S), aggregate_all(count, (between(1, 70, P), works(P, D, S)), N)] implies [N >= 20],
                          [between(1, 70, P), aggregate_all(count, busy(P, _), N)] implies [N =< 19],
                          [works(P, D, 1), E is D + 1, works(P, E, 2), works(P, E, 1)] implies [false] ]), [],
                  Assumed:_, [step_limit(20 000 000)])),
    length(Assumed, Count).

:- end_tests(aggregates_over_assumptions).
