/*  What docs/prolog.md says, where the random programs of the property tests do not go. */
:- module(test_forms, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(ciff/forms/library)).
:- use_module(library(ciff/forms/names)).
:- use_module('../support/calls').

values(Text, Query, Template, Values) :-
    solutions(text(Text), Query, Template, Values).

is_undefined(Text, Query, Words) :-
    printed(answers(text(Text), Query, Sets), Message),
    Sets == [undefined],
    mentions(Message, Words).

numbers("n(1). n(2). n(3). v(1.5). v(2). v(3.0). v(a).").

include(_, _, outside).
price(tea, 1.5).

:- begin_tests(scopes).

test(every_solution_of_a_condition_counts, Values == [2, 3]) :-
    numbers(Text),
    values(Text, (n(X), X > 1 -> Y = X ; Y = none), Y, Values).

test(a_chain_may_use_a_name_again, Values == [mid(3)]) :-
    values("n(3). p(R) :- ( n(X), X > 5 -> R = big(X) ; n(X), X > 2 -> R = mid(X) ; R = none ).", p(R), R, Values).

test(so_may_each_forall_and_branch, Sets == [[]]) :-
    answers(text("n(1). p :- forall(n(X), X > 0), forall(n(X), X < 2), ( n(5) -> \\+ n(Y) ; \\+ n(f(Y)) )."), p, Sets).

test(forall_is_local_in_a_query, Sets == [[a(1), a(2)]]) :-
    answers(text("abducible(a/1). n(1). n(2)."), forall(n(X), a(X)), Sets).

test(such_a_query_still_goes_to_the_ground_solver, Unfoldings == 0) :-
    once(run_ciff(terms([abducible(a/1), g(1), g(2)]), forall(g(X), a(X)), _, [statistics(Statistics)])),
    get_dict(unfoldings, Statistics, Unfoldings).

test(a_lambda_shares_what_occurs_outside, Values == [[2, 5.0]]) :-
    values("scale(K, Xs, Ys) :- maplist([X, Y]>>(Z is K * X, Y = Z), Xs, Ys).", scale(2, [1, 2.5], L), L, Values).

test(a_long_chain, Values == [500]) :-
    numlist(1, 500, Numbers),
    foldl(link(X, Y), Numbers, fail, Chain),
    solutions(terms([(p(X, Y) :- Chain)]), p(1, Z), Z, Values).

link(X, Y, N, Else, (X =:= N -> Y is 501 - N ; Else)).

:- end_tests(scopes).

:- begin_tests(calls).

test(unknown_goals,
     [ forall(member(Goal-Expected,
                     [ (n(X), X + 1 > 3)-[3], (X * 2 #= 6)-[3], (X is sqrt(4) + 1)-[3.0], (n(4) -> X = a ; X = b)-[b],
                       (X #<==> 3 #> 2)-[1], maplist(succ, [1], [X])-[2], (n(X), not(X = 2))-[1, 3], nothing(X)-[], (X is one + 1)-[],
                       sum([1, X], #=, 2 + 2)-[3], (-m(X))-[7], phrase(([X], [b]), [a, b])-[a] ])),
       Values == Expected
     ]) :-
    Program = text("n(1). n(2). n(3). -m(7). holds(G) :- G."),
    ciff_compile(Program, Handle),
    solutions(Program, holds(Goal), X, Values),
    solutions(Handle, holds(Goal), X, Values).

test(a_name_may_be_made, Values == [1]) :-
    values("ab(1). p(X) :- atom_concat(a, b, Name), call(Name, X).", p(X), X, Values).

test(a_name_may_come_with_added_facts, Values == [1]) :-
    ciff_compile(text(":- dynamic name/1. n(1). p(X) :- name(P), call(P, X)."), Handle),
    solutions([Handle, terms([name(n)])], p(X), X, Values).

test(a_call_reaches_an_external, Values == [1.5]) :-
    ciff_compile(text("holds(G) :- G."), Handle),
    findall(P, run_ciff(Handle, holds(price(tea, P)), _, [external([test_forms:price(+, -)])]), Values).

test(prolog_is_out_of_reach, forall(member(Goal-Name, [halt-"halt", delete([], a, _)-"delete", (true, shell(x))-"shell"]))) :-
    error_text(run_ciff(text("holds(G) :- G."), holds(Goal), _), Text),
    mentions(Text, [Name, "external"]).

test(a_goal_that_never_comes) :-
    is_undefined("\nholds(G) :- G.", holds(_), ["call(_)", "text:2"]).

test(recursion_through_a_call, Values == [a, b]) :-
    values("e(a, b). e(b, a). c(P, X, Y) :- call(P, X, Y). c(P, X, Z) :- c(P, X, Y), call(P, Y, Z).", c(e, a, X), X, Values).

test(a_left_recursive_grammar, Values == [1 + 2 + 3]) :-
    values("e(A + B) --> e(A), [+], [B]. e(N) --> [N].", phrase(e(T), [1, +, 2, +, 3]), T, Values).

test(the_same_over_assumptions, Sets == [[noun(a), noun(b)]]) :-
    answers(text("abducible(noun/1). np --> np, [and], np. np --> [W], { noun(W) }."), phrase(np, [a, and, b]),
            [step_limit(1 000 000)], Sets).

:- end_tests(calls).

:- begin_tests(own_names).

test(own_definitions_win, forall(member(Fact, [forall(a, b), maplist(a, b), call(a), sum(1, 2, 3), atom(1), last(a, b), '=/='(a, a)]))) :-
    answers(terms([(p :- Fact), Fact]), p, [[]]),
    answers(terms([(p :- Fact), abducible(Fact)]), p, [[Fact]]),
    printed(ciff_compile(terms([(p :- Fact)]), Handle), _),
    answers([Handle, terms([Fact])], p, [[]]).

test(the_short_list_has_each_name, Missing == []) :-
    findall(Name/Arity,
            ( predefined(Name/Arity), \+ sub_atom(Name, 0, _, _, $), definition(Name/Arity, _, _), \+ in_library(Name/Arity)
            ; in_library(Name/Arity), \+ predefined(Name/Arity)
            ),
            Missing).

test(an_external_wins, Values-Lengths == [outside]-[3]) :-
    printed(ciff_compile(text("p(X) :- include(a, [], X). q(N) :- atom_length(abc, N)."), Handle), _),
    Options = [external([test_forms:include(+, +, -), atom_length(+, -)])],
    findall(X, run_ciff(Handle, p(X), _, Options), Values),
    findall(N, run_ciff(Handle, q(N), _, Options), Lengths).

test(the_library_does_not_call_them, Sets == [[]]) :-
    answers(text("member(_, _) :- fail. all_different(L) :- all_distinct(L). p :- all_different([1, 2]), memberchk(a, [a])."),
            p, Sets).

test(under_either_strong_negation, Sets == [[]]) :-
    ciff_compile(text("q(1). -q(2). p :- forall(q(X), X < 2)."), Handle),
    answers(Handle, p, [strong_negation(consistent)], Sets).

:- end_tests(own_names).

:- begin_tests(waiting).

test(enough_is_known, forall(member(Goal, [f(_, a) @> g(_), f(X, a) @< f(X, b), compound(f(_)), is_list([_]),
                                           functor(f(_), f, 1), _ =.. [f, _], (Y #> 0, integer(Y), \+ atom(Y))]))) :-
    answers([], Goal, [[]]).

test(too_little_is_known, forall(member(Goal, [f(_) @< f(a), atom(_), is_list([a|_]), _ is _ * 1.5, label([_])]))) :-
    is_undefined("", Goal, ["the query"]).

test(the_place_is_that_of_the_goal) :-
    is_undefined("abducible(a/1).\np :- atom(b).\n[a(X), atom(X)] implies [false].", [p, a(_)], ["text:3"]).

test(a_range_gives_the_values, Values == [a1, a2]) :-
    values("", [atom_concat(a, N, X), N in 1..2, not(X #> 3)], X, Values).

test(floats_in_any_order,
     [ forall(( member(Goals-Expected,
                       [ [X =:= 3, v(X)]-[3.0], [X * 2 =:= 3, v(X)]-[1.5], [X is 3, v(X)]-[], [not(X > 2), v(X)]-[1.5, 2, a],
                         [X > 1.2, X is N * 0.5, N >= 1, N =< 4]-[1.5, 2.0], [X in 0..9, X * 2 > 4.5, 5.0 > X]-[3, 4],
                         [X in 1..2, X < inf]-[1, 2], [X in 1..2, X > nan]-[], [X is 1 / 0]-[] ]),
                permutation(Goals, Query) )),
       Values == Expected
     ]) :-
    numbers(Text),
    values(Text, Query, X, Values).

test(a_mean_waits_for_its_sum, [forall(member(Test, [Mean > 99.5, \+ Mean < 99.5, (M is Mean, M > 99.5)])), Sums == [299, 299, 299, 300]]) :-
    Mean = (A + B + C) / 3,
    findall(Sum, ( run_ciff(text("abducible(m/3)."), [m(A, B, C), [A, B, C] ins 1..100, Test], _, [label(all), step_limit(1 000 000)]),
                   Sum is A + B + C ), Found),
    msort(Found, Sums).

test(a_scaled_integer_gets_its_bound,
     [ forall(member(Test-Expected, [ (X * 1.2 =< 100)-(inf..83), (100 > 1.25 * X)-(inf..79), (10 - X / 4 =< 7.5)-(10..sup),
                                      (\+ X * 0.1 >= 0.3)-(inf..2), ((X + 1) / -2 < 3)-(-6..sup) ])),
       Domain == Expected
     ]) :-
    once(run_ciff([], [X in inf..sup, Test], _:_:[X in Domain]:_)).

test(a_list_of_assumptions_is_not_guessed,
     [ forall(( member(Chosen, ["findall(I, (item(I, _), pick(I)), L)", "include(pick, [a, b], L)"]),
                member(Query-Expected, [ (pick(a), \+ (weight(V), V > 7))-[[pick(a)]], (pick(a), pick(b), forall(weight(V), V =< 7))-[] ]) )),
       Sets == Expected
     ]) :-
    format(string(Text), "abducible([pick(a), pick(b)]). item(a, 3). item(b, 5). chosen(L) :- ~s.
                          weight(V) :- chosen(L), L = [_|_], maplist(item, L, Ws), sum_list(Ws, V).", [Chosen]),
    answers([text(Text), terms([(q :- Query)])], q, [step_limit(1 000 000)], Sets).

test(nor_is_its_tail, Sets == [[pick(1), pick(2)]]) :-
    answers(text("abducible([pick(1), pick(2)]). odd(X) :- X mod 2 =:= 1. chosen(L) :- findall(X, pick(X), L).
                  false :- chosen(L), L = [_|_], maplist(odd, L)."), pick(1), [step_limit(1 000 000)], Sets).

test(a_lambda_as_data_gets_advice) :-
    error_text(run_ciff(text("twice(G, X) :- call(G, X), call(G, X)."), twice([Y]>>(Y = 1), _), _), Text),
    mentions(Text, ["predicate of its own"]).

test(a_float_bounds_a_universal_variable, Sets == [[limit(2.5), ok(1), ok(2)]]) :-
    answers(text("abducible([limit/1, ok/1]). v(2.5). [limit(L), X in 1..4, X < L] implies [ok(X)]."), [limit(L), v(L)], Sets).

test(a_float_elsewhere_leaves_integers_alone, Sets == []) :-
    answers(text("abducible(at/1). price(1.5). far(T) :- at(T), U is T + 1, U < 5, T >= 0, far(U)."), far(_),
            [step_limit(1 000 000)], Sets).

:- end_tests(waiting).

:- begin_tests(domains).

within(Query, Steps, Verdict) :-
    ( run_ciff([], Query, _, [step_limit(Steps)]) -> Verdict = yes ; Verdict = no ).

tasks(Count, Horizon, Starts, Goals, Tasks) :-
    findall(task(_, Duration, _, Use, Number),
            ( between(1, Count, Number), Duration is Number * 7 mod 5 + 1, Use is Number * 5 mod 3 + 1 ),
            Tasks),
    maplist(arg(1), Tasks, Starts),
    maplist(arg(3), Tasks, Ends),
    Goals = [Starts ins 0..Horizon, Ends ins 0..Horizon].

test(cumulative_prunes, [forall(member(Horizon-Expected, [60-yes, 47-no])), Verdict == Expected]) :-
    tasks(40, Horizon, Starts, Goals, Tasks),
    within([cumulative(Tasks, [limit(5)]), label(Starts)|Goals], 2 000 000, Verdict).

test(an_answer_keeps_it) :-
    tasks(3, 9, _, Goals, Tasks),
    once(run_ciff([], [cumulative(Tasks, [limit(3)])|Goals], _:_:All:_)),
    memberchk(cumulative(_, _), All).

test(cumulative_needs_no_bounds, true(abs(Start) >= 2)) :-
    once(run_ciff([], [cumulative([task(0, 2, _, 1, a), task(Start, 2, _, 1, b)])], _:_:_:Labels)),
    maplist(call, Labels).

test(element_prunes, Verdict == no) :-
    length(Indexes, 30),
    maplist([Index, Cost, element(Index, [7, 3, 9, 5], Cost)]>>true, Indexes, Costs, Goals),
    within([sum(Costs, #<, 90)|Goals], 1 000 000, Verdict).

test(tuples_prune, Verdict == no) :-
    length(Chain, 41),
    findall(I-J, ( between(1, 41, I), J is I mod 41 + 1 ), Edges),
    maplist(ends(Chain), Edges, Pairs),
    findall([X, Y], ( between(1, 6, X), between(1, 6, Y), (X + Y) mod 2 =:= 1 ), Odd),
    within([tuples_in(Pairs, Odd)], 5 000 000, Verdict).

ends(Chain, I-J, [X, Y]) :-
    nth1(I, Chain, X),
    nth1(J, Chain, Y).

test(label_takes_only_its_own, Answers = [1-[_|_], 2-[_|_]]) :-
    findall(X-Constraints, run_ciff([], [[X, Y] ins 1..2, Y #> 0, label([X])], _:_:Constraints:_), Found),
    keysort(Found, Answers).

:- end_tests(domains).

:- begin_tests(spellings).

test(conditional_declarations, Sets == [[c(9)], [b(1, 2)], [b(2, 2)]]) :-
    answers(text("abducible(b(X, 2)) :- n(X), forall(n(Y), Y < 3). abducible([c/1]) :- n(1). abducible(c(1)) :- n(5).
                  n(1). n(2). p :- b(_, _). p :- c(9)."), p, Sets).

test(a_denial_may_name_an_own_built_in, Sets == []) :-
    answers(text(":- close(X), X .>. 1. abducible(close/1)."), close(2), Sets).

test(a_directive_does_not_run_even_if_granted) :-
    error_text(run_ciff(text(":- string_length(a, 1)."), [], _, [external([string_length(+, +)])]), Text),
    mentions(Text, ["cannot run a directive"]).

test(s_casp, Sets == [[rain]]) :-
    with_files(['main.pl'-":- module(main, [op(200, xf, is_so)]). :- table wet/0. :- set_prolog_flag(scasp_forall, all).
                           #include 'part'.
                           #show wet/0, not rain/0.
                           wet is_so :- rain, 1 #<> 2.", 'part.pl'-"#abducible rain."],
               _, answers('main.pl', 'is_so'(wet), Sets)).

test(a_list_as_a_domain, Values == [a, b]) :-
    values("", [X in L, L = [a, b]], X, Values).

:- end_tests(spellings).

:- begin_tests(late_texts).

parts(atom_concat(r, N, r2), N).
parts(atomic_list_concat([r, N], -, 'r-2'), N).
parts(atom_chars(N, ['2']), N).
parts(atom_codes(N, [50]), N).

giver(n(N), N).
giver(derived(N), N).
giver(assumed(N), N).
giver(member(N, [1, 2]), N).

given(Parts, Goal, N) :-
    giver(Giver, N),
    member(Goal, [(Giver, Parts), (Parts, Giver)]).

holds(Statements, Query) :-
    Givers = text("n(1). n(2). derived(N) :- n(N). abducible(a/1). assumed(1) :- a(1). assumed(2) :- a(2)."),
    once(run_ciff([Givers, terms(Statements)], Query, Answer)),
    Answer \== undefined.

test(in_a_query, forall(( parts(Parts, N), given(Parts, Goal, N) ))) :-
    holds([], Goal).
test(in_a_clause, forall(( parts(Parts, N), given(Parts, Goal, N) ))) :-
    holds([(p :- Goal)], p).
test(in_a_clause_of_its_own, forall(( parts(Parts, N), giver(Giver, N) ))) :-
    holds([(p(N) :- Parts)], (Giver, p(N))).
test(in_a_helper_before_or_after_its_giver, forall(( parts(Parts, N), given(p(N), Goal, N) ))) :-
    holds([(p(N) :- Parts), (q :- Goal)], q).
test(on_a_range, [forall(parts(Parts, N)), Values == [2]-[1, 3]]) :-
    values("abducible(a/1). [a(X)] implies [X in 1..3].", (a(N), Parts), N, With),
    findall(N, run_ciff(text("abducible(a/1). [a(X)] implies [X in 1..3]."), (a(N), \+ Parts), _, [label(all)]), All),
    msort(All, Without),
    Values = With-Without.
test(forward_in_a_helper,
     forall(( member(Text, [7, 1.5, '07', "07"]),
              member(Goal, [ atom_concat(r, X, Y), atom_concat(Y, _, X), atom_chars(X, Y), atom_number(X, Y),
                             atomic_list_concat([r, X], -, Y), atomic_list_concat(Y, '.', X) ]) ))) :-
    findall(Y, ( X = Text, catch(Goal, error(type_error(_, _), _), fail) ), Found),
    sort(Found, Expected),
    solutions(terms([abducible(a/1), [a(V)] implies [member(V, [Text])], (h(X, Y) :- Goal), (t(Y) :- a(X), h(X, Y))]),
              t(Z), Z, Values),
    assertion(Values == Expected).
test(numbers_elsewhere_add_no_spelling, Values == ['21']) :-
    values("abducible(a/1). [a(N)] implies [N in 12..12].
            p(M) :- a(N), atom_chars(N, Cs), reverse(Cs, Rs), atom_chars(R, Rs), member(M, [R]), member(_, [21]).",
           p(M), M, Values).
test(nor_do_strings, [forall(member(Test, [( member(R-_, [ra-"x"]) -> fail ; true ), a(R)])), Values == ['12']]) :-
    solutions(terms([abducible(a/1), (q :- a("x")), (p(R) :- atom_concat(1, 2, R), Test)]), p(Text), Text, Values).
test(under_two_negations, Values == [r1]) :-
    values("abducible(a/1). name(N, A) :- atom_concat(r, N, A). p(A) :- a(N), name(N, A), forall(a(M), M = 1).", (A = r1, p(A)), A, Values).
test(a_helper_that_builds_and_splits, Values == [3]) :-
    values("name(N, A) :- atom_concat(r, N, A). room(A) :- between(1, 3, N), name(N, A).
            count(C) :- aggregate_all(count, (room(A), name(_, A)), C), forall((room(B), name(T, B)), atom_number(T, _)).",
           count(C), C, Values).
test(fields_that_may_be_numbers, [forall(member(Query, [total(Line, S), (a, total(Line, S)), (a, two('1,2', T), S is 100 * T)])), Values == [300]]) :-
    numlist(1, 24, Numbers),
    atomic_list_concat(Numbers, ',', Line),
    values("abducible(a/0). split(L, Fs) :- atomic_list_concat(Fs, ',', L). cell(A, V) :- ( atom_number(A, N) -> V = N ; V = A ).
            total(L, T) :- split(L, Fs), maplist(cell, Fs, Vs), sum_list(Vs, T).
            two(L, T) :- split(L, [A, B]), cell(A, X), cell(B, Y), T is X + Y.", Query, S, Values).
test(after_a_generator, Values == [2]) :-
    values("name(N, A) :- atom_concat(r, N, A). p(N) :- numlist(1, 3, L), member(N, L), name(N, r2), between(1, 5000, M), name(M, r7).",
           p(N), N, Values).
test(after_what_waits_to_give_a_number,
     [forall(member(Step-Query, ["M = N"-q(r1), "M is N + 1"-q(r2)])), true(Sets = [[_|_]])]) :-
    format(string(Text), "abducible([a(1), a(2)]). name(A) :- a(N), atom_concat(r, N, A).
                          q(X) :- name(A), atom_concat(r, S, A), atom_number(S, N), ~s, atom_concat(r, M, X), name(X).", [Step]),
    answers(text(Text), Query, [ground_ics(false)], Sets).
test(before_a_recursion_guesses_its_list, Sets == [[a(7)], [a(12)]]) :-
    answers(text("abducible([a(7), a(12)]). csv(L, A) :- atomic_list_concat(L, ',', A). other(A) :- between(1, 2, N), csv([N], A).
                  name(A) :- a(N), atom_concat(r, N, A). q(D) :- name(A), csv(L, A), member(D, L)."), q(_), [step_limit(1 000 000)], Sets).
test(a_range_is_spelt_out_before_its_digits_are_guessed, Values == [11, 22]) :-
    values("abducible(a/1). p(N) :- a(N), N in 10..25, atom_chars(N, Cs), reverse(Cs, Cs).", p(N), N, Values).
test(in_a_denial, [forall(( parts(Parts, N), given(Parts, Goal, N) )), fail]) :-
    holds([(false :- Goal)], a(2)).
test(negated, [forall(( parts(Parts, N), given(not(Parts), Goal, N) )), fail]) :-
    holds([], (Goal, N > 1)).
test(when_nothing_gives_the_parts, Values == ['2']) :-
    values("abducible(a/1). p(N) :- a(N), atom_concat(r, N, r2).", p(N), N, Values).
test(before_a_call_that_needs_the_parts, forall(member(Goal, [member(x, L), all(L)]))) :-
    holds([all([]), (all([H|T]) :- a(H), all(T)), (false :- a(s(W)), atomic_list_concat(L, -, W), Goal)], a(s('b-c'))).
test(a_sum_waits_for_its_list, L == [3]) :-
    holds([], (length(L, N), N < 4, sum_list(L, 3), maplist(between(2, 3), L))).

:- end_tests(late_texts).
