:- module(test_stable_forms, []).

/** <module> Prolog's forms, aggregates and best/1 under library(ciff/stable)
*/

:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(ciff/stable)).
:- use_module('../support/answers').

drinks(Rules, [text(Choice), text(Rules)]) :-
    Choice = "day(a). day(b). tea(D) :- day(D), not(coffee(D)). coffee(D) :- day(D), not(tea(D)).".

%   In the order of the answers.

found(Rules, Template, Query, Options, Found) :-
    drinks(Rules, Sources),
    findall(Template, stable_solve(Sources, Query, _, [step_limit(1 000 000)|Options]), Found).

values(Rules, Template, Query, Values) :-
    found(Rules, Template, Query, [], Found),
    msort(Found, Values).

%   form(Goal, Template, Values), beside coffee(a)

form(forall(day(D), coffee(D)), yes, [yes]).
form(forall(day(D), tea(D)), yes, []).
form(( tea(D) -> Drink = D ; Drink = none ), Drink, [b, none]).
form(maplist(coffee, [a, D]), D, [a, b]).
form(include(tea, [a, b], Days), Days, [[], [b]]).
form(foldl([D, N0, N]>>( coffee(D), N is N0 + 1 ), [a, b], 0, Count), Count, [2]).
form(call(tea, D), D, [b]).
form(( member(Name, [tea, day]), call(Name, D) ), Name-D, [day-a, day-b, tea-b]).
form(( Goal = ( day(D), \+ tea(D) ), Goal ), D, [a, b]).
form(( atom_concat(t, ea, Name), call(Name, D) ), D, [b]).
form(phrase(( [D], {tea(D)} ), Days), Days, [[b]]).
form(( tea(D), =/=(D, a), D @> a ), D, [b]).
form(aggregate_all(count, tea(_), Count), Count, [0, 1]).
form(findall(D, coffee(D), Days), Days, [[a], [a, b]]).
form(aggregate_all(count, ( day(D), aggregate_all(count, coffee(D), 1) ), Count), Count, [1, 2]).

:- begin_tests(stable_forms).

test(in_a_query, [forall(form(Goal, Template, Expected)), Values == Expected]) :-
    values("", Template, [coffee(a), Goal], Values).
test(in_a_clause, [forall(form(Goal, Template, Expected)), Values == Expected]) :-
    drinks("", Sources),
    findall(Value, stable_solve([terms([(form(Template) :- Goal)])|Sources], [coffee(a), form(Value)], _), Found),
    msort(Found, Values).
test(a_choice_through_a_form, Values == [p, q]) :-
    values("p :- ( q -> false ; true ). q :- forall(p, false).", Goal, [member(Goal, [p, q, (p, q)]), Goal], Values).
test(an_odd_loop_through_a_call,
     [forall(member(Rules, ["liar :- not(call(liar)).", "named(liar). liar :- named(G), not(G)."])), Values == []]) :-
    values(Rules, yes, true, Values).
test(a_goal_that_only_the_query_names, Days == [b]) :-
    values("untrue(Goal) :- \\+ Goal.", Day, [coffee(a), day(Day), untrue(coffee(Day))], Days).
test(one_that_needs_no_guess, [forall(member(Query, [holds(n, 1), holds(integer, 1), ( G = n, call(G, 1) )])), nondet]) :-
    stable_solve(text("n(1). holds(G, X) :- call(G, X)."), Query, _).
test(a_goal_that_only_an_added_fact_names, Days == [a, b]) :-
    drinks(":- dynamic wanted/1. ok(Day) :- wanted(Name), call(Name, Day).", Sources),
    ciff_compile(Sources, Handle),
    findall(Day, stable_solve([Handle, terms([wanted(tea)])], ok(Day), _), Found),
    msort(Found, Days).
test(a_call_waits, error(ciff_undefined(_))) :-
    values("holds(Goal) :- Goal. ok :- holds(tea(a)).", yes, holds(_), _).
test(the_programs_own_name_wins, Values == [none, some]) :-
    values("call(a). forall(x, y).", Which, [forall(x, _), ( call(D), tea(D) -> Which = some ; Which = none )], Values).
test(no_helper_is_a_literal, Literals == [all, day(a), tea(a), not(coffee(a))]) :-
    drinks("all :- maplist(tea, [a]).", Sources),
    once(stable_solve(Sources, all, Literals)).
test(a_conditional_declaration, Days == [b]) :-
    values("abducible(spilt(D)) :- tea(D).", Day, [coffee(a), spilt(Day)], Days).
test(a_condition_may_leave_an_integer_open, Found == [open]) :-
    values("abducible(paid(N)) :- N #> 0.", open, paid(_), Found).
test(trust_ends_on_lists, Found == [yes]) :-
    found("false :- maplist(tea, [a, b]).", yes, tea(a), [assume_consistent(true)], Found).

:- end_tests(stable_forms).

:- begin_tests(stable_aggregates).

test(a_bound_makes_the_other_choices, Literals == [tea(a), coffee(b)]) :-
    drinks("cups(N) :- aggregate_all(count, tea(_), N). [cups(N)] implies [N #=< 1].", Sources),
    once(stable_solve(Sources, tea(a), All)),
    intersection([tea(a), tea(b), coffee(b)], All, Literals).
test(an_undecided_atom_is_not_taken_for_false, Values == []) :-
    values("false :- coffee(_).", yes, aggregate_all(count, tea(_), 0), Values).
test(a_recursion_down_a_tree, Sizes == [1, 2, 3]) :-
    values("part(top, a). part(top, b). node(top). node(D) :- day(D).
            size(P, N) :- node(P), aggregate_all(sum(M), (part(P, Q), tea(Q), size(Q, M)), Below), N is Below + 1.",
           Size, size(top, Size), Sizes).
test(an_atom_that_counts_itself, error(ciff_undefined(_))) :-
    values("alone :- aggregate_all(count, alone, 0).", yes, true, _).
test(an_aggregate_in_a_loop_through_negation) :-
    error_text(stable_solve(text("p :- not(q).\nq :- aggregate_all(count, p, 0)."), p, _), Text),
    mentions(Text, ["text:2", "p/0", "loop through negation"]).

test(a_count_in_a_name, Answers == [[q, a(1), a(2)]]) :-
    Text = "abducible([a(1), a(2)]). id(r1). name(P, N, A) :- atom_concat(P, N, A).
            h :- aggregate_all(count, a(_), S), name(r, S, X), id(X). q :- aggregate_all(count, a(_), N), N >= 1, not(h).",
    findall(Atoms, ( stable_solve(text(Text), q, Literals, [label(all)]), subtract(Literals, [not(h)], Atoms) ), Answers).

:- end_tests(stable_aggregates).

%   declaration(Text), each of which lets use(key) and use(bar) be assumed

declaration("abducible(use/1).").
declaration("abducible([use(key), use(bar)]).").
declaration("abducible(use(T)) :- member(T, [key, bar]).").
declaration("abducible(use/1). -use(axe).").

:- begin_tests(stable_best).

test(costs_are_those_of_the_users_atoms, [forall(declaration(Declaration)), Costs == [2, 5]]) :-
    string_concat("cost(use(bar), 5). cost(use(key), 2). cost(A, 0) :- A \\= use(_).
                   false :- tea(a), not(use(bar)), not(use(key)). ", Declaration, Rules),
    found(Rules, Cost, tea(a), [best(cost(Cost))], Costs).
test(the_greatest_count, Counts == [2, 1, 0]) :-
    found("", N, aggregate_all(count, tea(_), N), [best(max(N))], Counts).
test(an_objective_on_a_constrained_variable, Counts == [2, 0]) :-
    dif(N, 1),
    found("", N, aggregate_all(count, tea(_), N), [best(max(N))], Counts).
test(the_best_answer_may_need_infinitely_many_choices, Costs == [0]) :-
    findall(Cost,
            stable_solve(text("abducible(fine). cost(fine, 9). in(X) :- not(out(X)). out(X) :- not(in(X)).
                               false :- in(_), not(fine)."),
                         out(a), _, [best(cost(Cost))]),
            Costs).
test(a_cost_may_not_depend_on_a_choice) :-
    drinks("abducible(a).\ncost(a, 1) :- tea(a).", Sources),
    error_text(stable_solve(Sources, a, _, [best(cost(_))]), Text),
    mentions(Text, ["text:2", "cost/2", "choice"]).

:- end_tests(stable_best).
