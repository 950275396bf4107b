:- module(test_reasons, []).

/** <module> Why not, down to the conditions that fail; derivations; and sentences
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

benefits("income(ann, 21000). income(bob, 9000). income(cat, 100). owns(cat, house).
          limit(housing, 16000). :- dynamic waiver/2.
          excluded(P) :- owns(P, _), not(waiver(P, _)).
          eligible(P, B) :- income(P, I), limit(B, L), I < L, not(excluded(P)).").

%   says(Program, Query, Parts): the explanation has these parts, in this order.
says(Benefits, eligible(ann, housing),
     ["Nothing proves eligible(ann, housing)", "at I < L", "text:4: eligible(P, B)", "21000 < 16000 is false",
      "P = ann, B = housing, I = 21000, L = 16000"]) :-
    benefits(Benefits).
says(Benefits, eligible(dan, _), ["at income(dan, I)", "no fact matches"]) :-
    benefits(Benefits).
says(Benefits, eligible(cat, _),
     ["not(excluded(cat)) is false", "text:3", "given owns(cat, house)", "Nothing proves waiver(cat, _)"]) :-
    benefits(Benefits).
says(Benefits, eligible(bob, housing), ["I = 9000, L = 16000", "given income(bob, 9000)", "proves excluded(bob)"]) :-
    benefits(Benefits).
says(Rota, Query, Parts) :-
    Rota = "abducible(works(P)) :- nurse(P). nurse(ann). nurse(bob). nurse(cy). nurse(di). nurse(ed).
            staff(N) :- aggregate_all(count, works(_), N).
            false :- works(ann), works(bob).
            full :- staff(N), N >= 5.",
    member(Query-Parts,
           [ staff(4)-["aggregate_all(count, works(_), 4)", "counts works(", "counts works(", "and 1 more"],
             full-["at its highest, aggregate_all(count, works(_), 4)", "counts works(", "violates", "beside works(", "text:3"],
             findall(P, nurse(P), _)-["findall(", "counts nurse(ann)", "and 2 more"],
             aggregate_all(max(X), nurse(f(X)), _)-["is false", "Nothing proves nurse(f("] ]).
says("abducible(a/1). w(x, 6). w(y, 7).\n[aggregate_all(sum(W), (a(X), w(X, W)), T), T > 9] implies [false].", (a(x), a(y)),
     ["text:2", "13)", "counts a(x), w(x, 6)", "counts a(y), w(y, 7)"]).
says("abducible(a/1).", aggregate_all(count, a(_), 2), ["counts a(_A)", "counts a(_B)"]).
says("abducible(shut/1). door(a). door(b). false :- shut(b).\nsafe :- forall(door(D), shut(D)).", safe,
     ["forall(door(D), shut(D)) is false", "given door(b)", "assuming shut(b) violates"]).
says("fee(A, F) :- ( A < 18 -> F = 0 ; F = 9 ).", fee(30, 0), ["30 < 18 is false", "0 = 9 is false"]).
says("abducible(a/1). d(1). [] implies [(aggregate_all(count, (d(X), a(X)), N), N #> 4)].", [],
     ["Nothing proves aggregate_all(count, (d(X), a(X)), N), N#>4"]).
says("n(1). p(L) :- ( maplist(n, L), sum(L, #>, 2) -> true ; last(L, 7), #\\ 1 #= 1 ).", p([1]),
     ["Nothing proves (maplist(n, [1]), sum([1], #>, 2)), true"]).
says("n(1). p(L) :- maplist(n, L), sum(L, #>, 2).", p([1, 1]), ["sum([1, 1], #>, 2) is false"]).
says("e(1, 2). e(2, 3). p(X) :- not(e(X, _)).", p(2), ["not(e(2, _)) is false", "given e(2, 3)"]).
says("p :- 1 > 2.\np :- 3 > 4 ; a = b.", p, ["text:1", "1 > 2 is false", "text:2", "3 > 4 is", "a = b is false"]).
says("p :- between(1, 50, X), X > 99.", p, ["1 > 99", "2 > 99", "3 > 99", "and 47 more"]).
says("p :- between(1, 50, X), between(1, 50, Y), X + Y > 999.", p, ["> 999 is false", "and at least 997 more"]).
says("p(X) :- X in 1..3, X > 5.", p(_), ["X > 5 cannot hold", "beside X in 1..3"]).
says("p(1). p(2).", (dif(X, 1), X \== 2, p(X)), ["text:1: p(1)", "dif(1, 1) is false", "2 \\== 2 is false"]).
says("p(X) :- member(X, [a]).", p(b), ["member(b, [a]) is false"]).
says("e(1, 2). e(2, 1). r(X, Y) :- e(X, Y). r(X, Y) :- e(X, Z), r(Z, Y).", r(1, 3),
     ["Nothing proves r(2, 3)", "Nothing proves r(1, 3) (again)"]).
says("e(1, 2). e(2, 1). e(2, 3). r(X, Y) :- r(X, Z), r(Z, Y). r(X, Y) :- e(X, Y).", r(1, 3),
     ["given e(1, 2)", "given e(2, 3)"]).
says("p(N) :- N > 0, M is N - 1, p(M).", p(150), ["proves p(1)", "0 > 0 is false"]).
says("p(N) :- N > 0, M is N - 1, p(M).", p(500), ["not followed further"]).
says("abducible(buy/1). price(cake, 7).\n[buy(I), price(I, P)] implies [P < 5].", buy(cake),
     ["assuming buy(cake) violates", "text:2", "I = cake, P = 7", "7 < 5 is false"]).
says("abducible([a, b]). p :- a, b. false :- a, b.", p, ["at b", "assuming b violates", "beside a"]).
says("abducible(a). p :- not(a), a.", p, ["a cannot be assumed", "beside not(a)"]).
says("abducible(broken(pump)).", broken(valve), ["cannot be assumed", "no declaration of an abducible matches"]).
says("abducible(a). a :- 1 > 2. false :- a.", a, ["1 > 2 is false", "assuming a violates"]).
says("abducible(a).\n[] implies [a].", not(a), ["not(a) is false", "text:2", "assume a"]).
says("abducible(a). [] implies [a]. false :- a.", [], ["whatever is assumed violates"]).
says("abducible(shut/1). door(f). door(b). false :- shut(b). safe :- not((door(D), not(shut(D)))).", safe,
     ["given door(b)", "assuming shut(b) violates"]).
says("p. -p.", p, ["there are also grounds for -p", "text:1: p"]).
says("t :- not(t).", t, ["Answer 1 is undefined", "its own negation", "text:1"]).
says("go :- a.\na :- 1 > 2.\na :- b.\nb :- ok, not(c).\nc :- (ok ; a), a.\nok.", go,
     ["in text:4: b :- ok, not(c)", "and text:5: c :- ", "and text:3: a :- b"]).
says("p(1) :- not(p(2)).\np(2) :- not(p(3)).\np(3) :- p(2).", p(1), ["in text:2", "and text:3"]).
says("p :- q.\nq.\n-q :- p.", p, ["its own negation", "in text:1", "and text:3: -q :- p"]).
says("#pred old(P) :: '@(P:person) is old'. #pred not rich(P) :: '@(P) has no money'. rich(b).
      old(P) :- rich(P).", old('Ann'), ["Nothing shows that the person Ann is old", "Ann has no money"]).
says("#pred -p(X) :: \"@(X) is known to be no p\". #pred q(a) :: first. #pred q(_) :: second.
      abducible([-p/1, q/1]).", [-p(1), q(a), q(b)], ["assume that 1 is known to be no p", "first", "second"]).
says("#pred works(W, H) :: '@(W) works at @(H:hour)'. abducible(works/2).", (works(W, H), W \== bob, H in 9..12),
     ["assume that _A (other than bob) works at any hour _B (from 9 to 12)"]).
says("#pred p(X) :: '@(X) fits'. p(1). q :- X > 4, p(X).", q, ["Nothing shows that X (greater than 4) fits"]).

in_order(_, []) =>
    true.
in_order(Text, [Part|Parts]) =>
    once(sub_string(Text, _, _, After, Part)),
    sub_string(Text, _, After, 0, Rest),
    in_order(Rest, Parts).

explanation(Sources, Query, Options, Text) :-
    messages(with_output_to(string(Text), ciff_explain(Sources, Query, Options)), warning, _).

:- public price/2.

price(tea, 9).

:- begin_tests(reasons).

test(says, forall(says(Program, Query, Parts))) :-
    explanation(text(Program), Query, [], Text),
    assertion(in_order(Text, Parts)),
    assertion(\+ mentions(Text, ["$"])).
test(why_not_prints_the_same, Printed == Text) :-
    benefits(Program),
    explanation(text(Program), eligible(ann, _), [], Text),
    with_output_to(string(Printed), ciff_why_not(text(Program), eligible(ann, _))).
test(the_best_answer) :-
    explanation(text("abducible([a, b]). p :- a. p :- b. cost(a, 5). cost(b, 1)."), p, [best(cost(_))], Text),
    mentions(Text, ["Answer 1 assumes b."]).
test(a_trace_names_no_helper) :-
    Program = text("abducible(a/1). p :- maplist(a, [_]), aggregate_all(count, a(_), N), N > 0."),
    printed(once(run_ciff(Program, p, _, [debug(2)])), Text),
    mentions(Text, ["maplist("]),
    \+ ( member(Helper, ["$maplist", "$aggregate"]), mentions(Text, [Helper]) ).
test(one_warning) :-
    messages(with_output_to(string(_), ciff_explain([], lost, [])), warning, [_]).
test(terms_without_names) :-
    explanation(terms([n(3), (p :- n(X), X < 2)]), p, [], Text),
    in_order(Text, ["3 < 2 is false", "_A = 3"]).
test(through_an_external) :-
    explanation(text("cheap(I) :- price(I, P), P < 5."), cheap(tea), [external([test_reasons:price(+, -)])], Text),
    mentions(Text, ["9 < 5 is false"]).
test(an_inconsistent_program) :-
    explanation(text("p. -p."), 1 < 2, [strong_negation(consistent)], Text),
    mentions(Text, ["its strong negation"]),
    \+ mentions(Text, ["is false"]).
test(refused_by_prolog, Text == "There is no answer.\n") :-
    freeze(X, fail),
    explanation(text("p(1)."), p(X), [], Text).
test(sentences_stay_with_a_handle) :-
    ciff_compile(text("#pred a :: 'all is well'. abducible(a)."), Handle),
    explanation([Handle, terms([b])], a, [], Text),
    mentions(Text, ["assume that all is well"]).
test(the_words_of_pred_stay_free, Sets == [[]]) :-
    answers(text("pred. p(# - 1, pred - 1, ::) :- pred, true. ?- lost."), p(_, _, _), Sets).

:- end_tests(reasons).
