/*  What docs/best.md says. test_best_properties.pl compares the order with brute force. */
:- module(test_best, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(clpfd), []).
:- use_module('../support/calls').

values(Sources, Query, Options, Value, Most, Values) :-
    findall(Value, limit(Most, run_ciff(Sources, Query, _:_, [step_limit(20 000 000)|Options])), Values).

%   ranked(Program, Query, Options, Value, FirstValues)
ranked("abducible([a, b, c]). cost(a, 9). cost(b, 2). cost(c, 3). p :- a ; b, c.", p,
       [best(cost(C))], C, [5, 9]).
ranked("abducible([a, b, c]). cost(a, 9). cost(b, 2). cost(c, 3). p :- a ; b, c.", p,
       [best(cost(C)), minimal(cardinality)], C, [9]).
ranked("abducible([a, b, c]). cost(a, 4). cost(a, 1). cost(b, 0.5). p :- a ; b ; c.", p,
       [best(cost(C))], C, [0, 0.5, 1]).
ranked("abducible([a, b]). cost(a, 100000000000000000002). cost(b, 100000000000000000001). p :- a ; b.", p,
       [best(cost(C))], C, [100000000000000000001, 100000000000000000002]).
ranked("abducible([a, b, c]). probability(a, 0.25). probability(b, 0.1). probability(b, 0.5). p :- a ; b ; c.", p,
       [best(probability(P))], P, [1.0, 0.5, 0.25]).
ranked("abducible(m/1). cost(m(_), 3).", [m(_), m(_), m(a)], [best(cost(C)), factoring(false)], C, [3, 6]).
ranked("abducible(m/1). cost(m(a), 7). cost(m(b), 4). cost(m(X), 9) :- X \\== a, X \\== b.", m(_),
       [best(cost(C))], C, [4, 7, 9]).
ranked("abducible([m/1, z]). cost(z, 0.5). cost(m(N), C) :- C #>= 1000 * N.", [m(X), X #> 6, z],
       [best(cost(C))], C, [7000.5, 8000.5, 9000.5]).
ranked("abducible(-m/1). cost(-m(X), X). p :- -m(2) ; -m(1).", p, [best(cost(C))], C, [1, 2]).
ranked("cost(a, 1). p(1). p(2).", p(_), [best(cost(C))], C, [0, 0]).
ranked("p(2, b). p(1, c). p(3, a).", p(X, Y), [best(max(X))], Y, [a, b, c]).
ranked("", [X in 1..4, X #\= 2], [best(max(X))], X, [4, 3, 1]).
ranked("", [X in 0..3], [best(min(6 / X))], X, [3, 2, 1]).
ranked("", [X #=< 10 ^ 50], [best(max(X))], Y, [0, 1]) :-
    freeze(X, Y is 10 ^ 50 - X).
ranked("abducible(by/1). trip(a, 2, 300). trip(b, 2, 120). trip(c, 9, 20). cost(by(M), C) :- trip(M, _, C).",
       [trip(M, H, _), by(M)], [best([min(H), cost(_)])], M, [b, a, c]).
ranked("abducible(by/1). trip(a, 2, 300). trip(b, 2, 120). trip(c, 9, 20). cost(by(M), C) :- trip(M, _, C).",
       [trip(M, H, _), by(M)], [best([cost(_), min(H)])], M, [c, b, a]).
ranked("abducible(step/2). cost(step(_, D), C) :- C is D + 1. go(N, N, _).
        go(X, N, T) :- member(D, [1, 3, 7]), step(T, D), Y is X + D, U is T + 1, go(Y, N, U).", go(0, 11, 0),
       [best(cost(C))], C, [14, 14]).

%   bad(Program, Query, Best, Words)
bad("abducible(a).", a, cost(_), ["cost/2", "no clauses"]).
bad("abducible(a).\nprobability(a, 1) :- a.", a, probability(_), ["text:2", "probability/2", "abducible"]).
bad("abducible(m/1).\ncost(m(X), 1) :- X > 5.\ncost(m(X), C) :- C is 1 - X.", m(2), cost(_), ["text:3", "cost(m(2), -1)"]).
bad("abducible(a).\ncost(a, dear).", a, cost(_), ["text:2", "cost(a, dear)"]).
bad("abducible(a).\ncost(a, _).", a, cost(_), ["text:2", "cost(a, _"]).
bad("abducible(m/1).\ncost(m(X), C) :- C #= X - 3.", [m(X), X in 2..9], cost(_), ["text:2", "cost(m(2), -1)"]).
bad("abducible(a).\ncost(Any, _) :- Any = a.", a, cost(_), ["text:2", "gives cost(a, _)"]).
bad("abducible(m/1).\ncost(m(X), X).", m(_), cost(_), ["text:2", "cost(m("]).
bad("abducible(a).\nprobability(a, 0).", a, probability(_), ["text:2", "probability(a, 0)"]).
bad("abducible(m/1).\nprobability(m(X), P) :- P #= X.", [m(X), X in 1..2], probability(_), ["probability(m(2), 2)"]).
bad("p(1). p(bob).", p(X), min(X), ["bob"]).
bad("p(1).", p(_), min(_), ["must occur in the query"]).
bad("p(1).", p(X), min(sqrt(X)), ["integer_expression", "sqrt"]).
bad("p(1).", p(_), cheapest, ["cheapest", "cost"]).

% Each of 60 elements is in three of 40 sets.
cover(terms([abducible(use/1), ([element(E)] implies [covered(E)]), (covered(E) :- has(S, E), use(S))|Facts])) :-
    findall(Fact,
            (   between(1, 60, Element),
                ( Fact = element(Element) ; member(K, [7, 11, 17]), Set is Element * K mod 40, Fact = has(Set, Element) )
            ;   between(0, 39, Set),
                Cost is 5 + Set * Set mod 23,
                Fact = cost(use(Set), Cost)
            ),
            Facts).

% Depots and their customers lie on a ring. Each customer needs a van from an open depot.
depots(terms([abducible([open/1, van/2]), ([customer(C)] implies [served(C)]),
              (served(C) :- depot(D), open(D), van(D, C))|Facts])) :-
    findall(Fact,
            (   between(1, 12, Depot),
                ( Fact = depot(Depot) ; depot_cost(open(Depot), Cost), Fact = cost(open(Depot), Cost) )
            ;   between(1, 30, Customer),
                (   Fact = customer(Customer)
                ;   between(1, 12, Depot),
                    depot_cost(van(Depot, Customer), Cost),
                    Fact = cost(van(Depot, Customer), Cost)
                )
            ),
            Facts).

depot_cost(open(Depot), Cost) :-
    Cost is 60 + Depot * 37 mod 50.
depot_cost(van(Depot, Customer), Cost) :-
    Cost is 1 + abs((Depot * Depot * 53 + Customer * 29) mod 200 - 100).

some_of([], []).
some_of([Item|Items], Some) :-
    ( Some = Rest ; Some = [Item|Rest] ),
    some_of(Items, Rest).

cost(m(X), Cost) :-
    Cost is abs(X - 2).

:- begin_tests(best).

test(order, [forall(( ranked(Program, Query, Options, Value, Expected), member(Ground, [true, false]) )),
             Values == Expected]) :-
    length(Expected, Count),
    values(text(Program), Query, [ground_ics(Ground)|Options], Value, Count, Values).

test(errors, forall(( bad(Program, Query, Best, Words), member(Ground, [true, false]) ))) :-
    error_text(forall(run_ciff(text(Program), Query, _, [best(Best), ground_ics(Ground)]), true), Text),
    assertion(mentions(Text, Words)).

test(an_external_gives_the_costs, Values == [2-0, 1-1, 4-2]) :-
    values(text("abducible(m/1)."), [m(X), X in 1..2 \/ 4], [best(cost(C)), external([test_best:cost(+, -)])], X-C, 9,
           Values).

test(costs_beside_a_handle, Values == [1, 2]) :-
    ciff_compile(text("abducible([a, b]). p :- a ; b."), Handle),
    values([Handle, terms([cost(a, 2), cost(b, 1)])], p, [best(cost(C))], C, 9, Values).

test(constraints_that_the_variables_carry, Values == [8, 6]) :-
    clpfd:(X #< 9),
    dif(X, 7),
    values([], X in 6..20, [best(max(X))], X, 9, Values).

test(an_open_answer_has_one_value, Pairs == [0-2, 1-1, 2-0]) :-
    once(abduce(text("abducible(m/2). cost(m(_, N), C) :- C #= N."), [m(a, X), m(b, Y), [X, Y] ins 0..9, X + Y #>= 2], _,
                [best(cost(2))])),
    findall(X-Y, clpfd:label([X, Y]), Pairs).

test(as_a_flag, Answer == [b]) :-
    setup_call_cleanup(set_ciff_flag(best, cost(_)),
                       once(abduce(text("abducible([a, b]). cost(a, 2). cost(b, 1). p :- a ; b."), p, Answer)),
                       set_ciff_flag(best, none)).

test(no_best, [forall(member(Query-E, [(X #> 0)-X, (X mod 1000 #= 3)-X, (X #> 0)-(X * X)])), Answers == [undefined]]) :-
    messages(findall(Answer, run_ciff([], Query, Answer, [best(max(E))]), Answers), warning, [Text]),
    mentions(Text, ["without end"]).

test(an_undefined_branch_may_hide_a_better_answer, Optimal == false) :-
    messages(run_ciff(text("abducible([a, b, m/1]). cost(a, 1). cost(b, 2). p :- a ; b. [a, X = f(_)] implies [m(X)]."), p,
                      [b]:_, [best(cost(_)), statistics(Statistics)]),
             warning, [Text]),
    mentions(Text, ["may not be the best"]),
    Optimal = Statistics.optimal.

test(statistics, Found == true-[1, 5]) :-
    once(run_ciff(text("abducible(a). cost(a, 1)."), [a, X in 2..5], _, [best([cost(_), max(X)]), statistics(Dict)])),
    Found = Dict.optimal-Dict.values.

test(anytime, forall(member(Extra, [[], [ground_ics(false)], [proof(_)]]))) :-
    cover(Source),
    once(run_ciff(Source, [], _, [best(cost(Least)), anytime(true), statistics(Whole)|Extra])),
    Steps is Whole.steps * 9 // 10,
    messages(findall(Cost-Dict,
                     run_ciff(Source, [], _, [best(cost(Cost)), anytime(true), step_limit(Steps), statistics(Dict)|Extra]),
                     [Cost-Dict]),
             warning, [Text]),
    mentions(Text, ["step_limit", "cost: best"]),
    Cost >= Least,
    Dict.optimal == false.

test(anytime_with_nothing_found, error(resource_error(step_limit))) :-
    cover(Source),
    run_ciff(Source, [], _, [best(cost(_)), anytime(true), step_limit(100)]).

test(progress_shows_the_bound) :-
    messages(catch(run_ciff(text("abducible(a/1). cost(a(_), 1). p(N) :- a(N), M is N + 1, p(M) ; a(x(N)), M is N + 1, p(M)."),
                            p(0), _, [best(cost(_)), progress(0.0001), step_limit(1000000)]),
                   error(resource_error(step_limit), _), true),
             information, Texts),
    last(Texts, Text),
    mentions(Text, ["cost: best unknown, bound "]).

% Cores that take all the weight that they can do not get there.
test(depots, Costs == [Least]) :-
    depots(Source),
    values(Source, [], [best(cost(C))], C, 1, Costs),
    numlist(1, 12, All),
    aggregate_all(min(Rent + Trips),
                  ( some_of(All, [First|Others]),
                    aggregate_all(sum(Own), ( member(D, [First|Others]), depot_cost(open(D), Own) ), Rent),
                    aggregate_all(sum(Nearest),
                                  ( between(1, 30, Customer),
                                    aggregate_all(min(Own), ( member(D, [First|Others]), depot_cost(van(D, Customer), Own) ),
                                                  Nearest)
                                  ),
                                  Trips)
                  ),
                  Sum),
    Least is Sum.

test(many_values_in_order, Count == 3000) :-
    findall(p(V), ( between(1, 3000, I), V is I * 7919 mod 10007 ), Facts),
    findall(X, run_ciff(terms(Facts), p(X), _, [best(min(X)), step_limit(200000)]), Values),
    msort(Values, Values),
    length(Values, Count).

:- end_tests(best).
