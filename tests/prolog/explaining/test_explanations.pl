:- module(test_explanations, []).

/** <module> Why there is an answer, and why there is none
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

alarm(text(":- op(700, xfx, causes).
            abducible([fault/1, call_out/1]).
            valve causes leak.
            alarm(Sign) :- Part causes Sign, fault(Part).
            [fault(Broken)] implies [call_out(Broken)].")).

party(text("abducible([ann, bob, cat, dan]).
            party :- ann.
            party :- bob.
            [ann] implies [cat].
            [dan] implies [false].
            false :- cat.
            [bob, not(dan)] implies [false].
            [ann, bob] implies [false].")).

lines(Reasons, Lines) :-
    findall(Line, member(constraint(_:Line, _), Reasons), Lines).

drawing(Sources, Query, Text) :-
    once(run_ciff(Sources, Query, _, [proof(Proof)])),
    with_files([], _,
               ( ciff_proof_dot(Proof, 'p.dot'), read_file_to_string('p.dot', Text, [encoding(utf8)]) )).

:- begin_tests(explanations).

test(why_has_the_users_words) :-
    alarm(Source),
    with_output_to(string(Text), ciff_why(Source, alarm(Sign))),
    var(Sign),
    mentions(Text, [ "text:4: alarm(Sign) :- Part causes Sign, fault(Part)", "Part = valve",
                      "valve causes leak (text:3)", "assume fault(valve)",
                      "text:5: [fault(Broken)] implies [call_out(Broken)]", "assume call_out(valve)"
                    ]).
test(why_is_a_message_for_each_answer) :-
    messages(ciff_why(text("abducible([a, b]). p :- a. p :- b."), p), ciff_report, [First, Second]),
    mentions(First, ["Answer 1"]),
    mentions(Second, ["Answer 2"]).
test(why_stops_after_ten_answers, Last == "There are more answers.\n") :-
    messages(ciff_why([], between(1, 20, _)), ciff_report, Messages),
    length(Messages, 11),
    last(Messages, Last).
test(why_fails_without_an_answer, fail) :-
    party(Source),
    ciff_why(Source, party).

test(why_not_is_minimal, Lines == [4, 5, 6, 7]) :-
    party(Source),
    ciff_why_not(Source, party, Reasons),
    lines(Reasons, Lines).
test(why_not_gives_the_terms, Reasons =@= [constraint(text:2, [a(X), b(X)] implies [])]) :-
    ciff_why_not(text("abducible([a/1, b/1]).\n[a(X), b(X)] implies []."), [a(1), b(1)], Reasons).
test(why_not_picks_one_of_two_causes, true(memberchk(Lines, [[2], [3]]))) :-
    ciff_why_not(text("abducible(a).\n[a] implies [].\nfalse :- a."), a, Reasons),
    lines(Reasons, Lines).
test(why_not_among_many_constraints, Lines == [702]) :-
    findall([a(N)] implies [a(M)], ( between(1, 700, N), M is N + 1 ), Chain),
    append([abducible([a/1, b])|Chain], [[b] implies []], Terms),
    ciff_why_not(terms(Terms), [a(1), b], Reasons),
    lines(Reasons, Lines).
test(why_not_where_only_a_constraint_ends_the_search, Lines == [2]) :-
    ciff_why_not(text("abducible(a/1). p(N) :- a(N), p(s(N)).\n[a(s(s(_)))] implies []."), p(0), Reasons),
    lines(Reasons, Lines).
test(why_not_fails_with_an_answer, fail) :-
    party(Source),
    ciff_why_not(Source, [], _).
test(no_proof_names_the_goal, Reasons == [no_proof(p(2))]) :-
    ciff_why_not(text("abducible(a). p(1). [a] implies []."), [a, p(2), p(1)], Reasons).
test(no_proof_of_goals_together, Reasons == [no_proof((p(X), q(X)))]) :-
    ciff_why_not(text("p(1). q(2). r."), [p(X), r, q(X)], Reasons).
test(no_proof_in_a_conjunction, [ forall(member(Query, [(p(1), p(2), r), [((r, p(2)), p(1)), r]])),
                                  Reasons == [no_proof(p(2))]
                                ]) :-
    ciff_why_not(text("p(1). r."), Query, Reasons).
test(why_not_respects_carried_constraints, Reasons == [no_proof(p(X))]) :-
    dif(X, 1),
    ciff_why_not(text("p(1)."), p(X), Reasons).
test(why_not_of_undefined, error(ciff_undefined(_))) :-
    ciff_why_not(text("p :- not(p)."), p, _).
test(why_not_prints) :-
    with_output_to(string(Text), ciff_why_not(text("abducible(a/1).\nfalse :- a(_Any)."), a(1))),
    mentions(Text, ["text:2: false :- a(_Any)"]),
    with_output_to(string(Other), ciff_why_not(text("p(1)."), p(2))),
    mentions(Other, ["Nothing proves p(2)"]).

test(drawing) :-
    alarm(Source),
    drawing(Source, alarm(_), Text),
    mentions(Text, ["digraph", "assume fault(valve)", "text:5", "n0 -> n1"]).
test(drawing_escapes_text) :-
    drawing(text("abducible(says/1)."), says("a\\b&"), Text),
    mentions(Text, ["says(\\\"a\\\\\\\\b&amp;\\\")"]).
test(no_proof_no_file) :-
    with_files([], _, ( error_text(ciff_proof_dot(nonsense, 'p.dot'), _), \+ exists_file('p.dot') )).

:- end_tests(explanations).
