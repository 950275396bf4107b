:- module(test_terms, []).

/** <module> Terms on their way to the engine and back, large ones too
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

round_trip(Term, Back) :-
    once(run_ciff(terms([kept(Term)]), kept(Back), _)).

nest(0, _, Term, Term) :-
    !.
nest(Depth, Wrapper, Inner, Term) :-
    copy_term(Wrapper, Inner-Outer),
    Left is Depth - 1,
    nest(Left, Wrapper, Outer, Term).

sample(Term) :-
    Big is 2 ** 200,
    Negative is -Big,
    member(Term, [ [], '[]', '', "", "text", 'a\0\b', "a\0\b", '\u00E9', '\u6771\U0001F600'(x), {a},
                   '$VAR'(1), 0.0,
                   -0.0, 1.0Inf, 2305843009213693951, 2305843009213693952, -9223372036854775808, Big,
                   Negative, [a|b], f(X, _, X)
                 ]).

:- begin_tests(terms).

test(round_trip, [forall(sample(Term)), Back =@= Term]) :-
    round_trip(Term, Back).
test(query_variables_keep_their_identity) :-
    once(run_ciff(text("abducible(a/3)."), [a(X, Y, Z), Z = X], [Assumed]:_)),
    Assumed == a(X, Y, X),
    X \== Y.
test(bound_answer_selects, X == b) :-
    once(run_ciff(text("abducible(a/1)."), [member(X, [a, b]), a(X)], [a(b)]:_)).
test(list_of_a_million) :-
    numlist(1, 1 000 000, List),
    round_trip(List, Back),
    Back == List.
test(deep_term, forall(member(Wrapper, [X-f(X), X-g(X, a)]))) :-
    nest(100 000, Wrapper, _, Term),
    round_trip(Term, Back),
    Back =@= Term.
test(shared_subterms_stay_shared, true(Cells < 1000)) :-
    nest(200, X-f(X, X), leaf, Term),
    round_trip(Term, Back),
    term_size(Back, Cells).
test(deep_text, forall(member(Leaf, [1, 1.5]))) :-
    format(string(Text), "a.~np(~*c~w~*c).~nq(2.5).", [100 000, 0'[, Leaf, 100 000, 0']]),
    once(run_ciff(text(Text), [a, p(Back), q(2.5)], _)),
    nest(100 000, X-[X], Leaf, Term),
    Back == Term.
test(message_about_a_deep_term_is_short, true(Length < 1000)) :-
    nest(100 000, X-f(X), a, Term),
    error_text(run_ciff(terms([(p(Term) :- !)]), [], _), Text),
    string_length(Text, Length).

test(big_integers_come_back, [forall(( member(Bits, [62, 64, 65, 128, 191, 100 000]), between(-1, 1, Off) ))]) :-
    Big is 2 ** Bits + Off,
    once(run_ciff([], [Same #= 2 ^ Bits + Off, Negative #= -Big, Dense #= Big * Big // 7], _)),
    assertion(( Same == Big, Negative =:= -Big, Dense =:= Big * Big // 7 )).

:- end_tests(terms).
