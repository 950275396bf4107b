:- module(test_mistakes, []).

/** <module> The warnings of likely mistakes
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

mistake("rich(Person) :- a(Persn, I), a(I, _).", ["Person, Persn"]).
mistake("p(X) :- a(X, Y), X > 1.", ["variable Y", "_Y"]).
mistake("p(Any).", ["Any"]).
mistake(":- style_check(-singleton). :- style_check(+singleton). p(Any).", ["Any"]).
mistake("p(X) :- a(X, _), X < limit.", ["limit", "@<"]).
mistake("p(D) :- ( a(D, _) ; forall(a(D, _), D + 1 < date(2008, 1, 1)) ).", ["date(2008, 1, 1) is no number"]).
mistake("[a(C, _)] implies [a(C, S), S in 1..3].", ["\"or\"", "share S"]).
mistake("p(K, V) :- ( a(K, V) -> true ; V = none ).", ["binds V"]).
mistake("p :- ( a(1, V) -> true ; a(2, V) ).", ["binds V"]).
mistake("a ==> b.", ["implies"]).
mistake("p | q.", ["implies [A, B]"]).
mistake("abducible_predicate(p).", ["abducible(Name/Arity)"]).
mistake("colour(red; green).", ["red;green", "member"]).
mistake("row(1..8). p :- row(X), X in 1..3.", ["between(1, 8, X)"]).
mistake(":- table p/1, q(_, min). q(1, 2).", ["modes", "min(X)"]).

sound("range(1..8). p(X) :- range(D), X in D.").
sound("range(1..8). p(X) :- range(X.._).").
sound(":- table p/1, q(_, _) as subsumptive, r//1. :- meta_predicate p(0). :- multifile p/1. :- ensure_loaded(library(lists)).").
sound("blanks --> ( \" \" -> blanks ; [] ).").
sound("abducible(b(X, Y)). abducible(c(X, Y)) :- X = 1. #abducible d(X).").
sound("p(_Any, _). q(X, X).").
sound(":- style_check(-singleton).\np(Any).").
sound("p(X) :- X < pi * max(1, 2.0).").
sound("[a(C, _)] implies [(a(C, S), S in 1..3), (a(S, C), S > 1)].").
sound("p(X, Y, Z) :- ( X >= Y -> Z = X ; Z = Y ).").
sound("p(K, V) :- ( a(K, W) -> V = W ; a(W, K) -> V = W ; V = none ).").
sound("p(X, L, R) :- ( memberchk(X, L) -> R = L ; R = [X|L] ).").
sound("rule(a, (b(1) ; c)).").

warnings(Statement, Texts) :-
    string_concat("abducible(a/2).\n", Statement, Program),
    messages(answers(text(Program), [], _), warning, Texts).

:- begin_tests(mistakes).

test(place_and_cause, forall(mistake(Statement, Words))) :-
    warnings(Statement, [Text]),
    mentions(Text, ["text:2"|Words]).
test(no_false_alarm, [forall(sound(Statement)), Texts == []]) :-
    warnings(Statement, Texts).
test(once_for_each_load) :-
    messages(ciff_compile(text("p(Any)."), Handle), warning, [_]),
    messages(answers([Handle, text("q :- p(1).")], q, _), warning, []).
test(a_style_holds_for_its_file) :-
    with_files(['a.alp'-":- style_check(-singleton). p(A).", 'b.alp'-"\nq(B)."], _,
               messages(answers([a, b], [], _), warning, [Text])),
    mentions(Text, ["b.alp:2"]).
test(only_the_first_few, Count == 11) :-
    findall("p(Any). ", between(1, 50, _), Facts),
    atomic_list_concat(Facts, Program),
    warnings(Program, Texts),
    length(Texts, Count).

:- end_tests(mistakes).
