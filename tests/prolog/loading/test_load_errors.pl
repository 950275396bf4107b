:- module(test_load_errors, []).

/** <module> Errors and the warning of loading
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

bad("q :- p,, a.", ["Syntax error"]).
bad("/* a comment\nthat never ends", ["comment"]).
bad("p(1).p(2).", ["white space"]).
bad("p :- lists:last([a], _).", ["no modules", "external"]).
bad("p :- a, !.", ["!", "external", "p :- a, !"]).
bad("s --> [a], !.", ["!", "Condition -> Then"]).
bad("p :- once(a).", ["once/1", "once(run_ciff"]).
bad("p(All) :- setof(X, a(X), All).", ["setof/3", "aggregate_all(set(T), Goal, List)"]).
bad("p(All) :- bagof(X, a(X), All).", ["bagof/3", "aggregate_all(set(T), Goal, List)"]).
bad("p(X) :- var(X).", ["var/1", "any order"]).
bad("p :- assert(a).", ["assert/1", "abducible"]).
bad("[a] implies [write(a)].", ["write/1", "external"]).
bad("p :- maplist(write, [a]).", ["write/1", "external", "maplist(write"]).
bad("p :- forall(a, call(nl)).", ["nl/0", "external"]).
bad(":- a, nl.", ["false :-"]).
bad(":- a, debug(x).", ["false :-"]).
bad(":- set_prolog_flag(double_quotes, codes).", ["false :-"]).
bad("{a; b}.", ["clingo", "abducible(p(X)) :- q(X)"]).
bad("{a(X)} :- b(X).", ["clingo", "abducible(p(X)) :- q(X)"]).
bad("1 { a(X) : b(X) } 1.", ["clingo", "abducible(p(X)) :- q(X)"]).
bad("{ a; b } = 1.", ["clingo", "abducible(p(X)) :- q(X)"]).
bad(":- a(X), b(Y), X != Y.", ["clingo", "\\=="]).
bad("#external p(1).", ["clingo", "abducible(p/1)"]).
bad("#program base.", ["clingo", "file"]).
bad("p :- a(X) : b(X).", ["forall(B, A)"]).
bad(":- if(fail).", ["cannot run a directive"]).
bad("#const n = 3.", ["clingo", "n(3)"]).
bad("a ; b(1).", ["implies [A, B]"]).
bad("abducible(c(X)) :- a(X).", ["may not reach an abducible", "abducible(c(X)) :- a(X)"]).
bad(":- halt(3).", ["halt(3)", "false :-"]).
bad("?- op(1, xfx, a), b.", ["false :-"]).
bad("#pred a.", ["#pred owns"]).
bad("#pred a(X) :: 'no @(X'.", ["#pred owns"]).
bad("#pred a(X) :: '@(Y) is one'.", ["@(Y)"]).
bad(":- initialization(main).", ["false :-"]).
bad(":- use_module(evil).", ["false :-"]).
bad(":- op(700, xfx, user:leak).", ["operator"]).
bad(":- op(2000, xfx, big).", ["1200"]).
bad(":- include(missing).", ["missing"]).
bad("s --> 3.", ["grammar"]).
bad("a -> b.", ["implies"]).
bad("[a, b].", ["implies"]).
bad("+a ==> +b.", ["global_solve"]).
bad("Anything.", ["Anything"]).
bad("42.", ["42"]).
bad("p :- _Goal.", ["_Goal cannot be a goal"]).
bad("X = X.", ["X = X", "part of the language"]).
bad("a implies [b].", ["lists"]).
bad("abducible(3).", ["3 names no predicate"]).
bad("p(X) :- X in small.", ["small is no domain"]).
bad("p(X) :- X #= 1.5 + 1.", ["float"]).
bad("p(X) :- X #= sqrt(4).", ["sqrt(4)"]).
bad("p(X) :- X is random(4).", ["random(4)", "pure"]).
bad("p :- not(a(Who)), not(b(Who)).", ["variable Who"]).
bad("p({|string(X)||a|}).", ["quasi quotation"]).
bad("p(1r3).", ["1r3"]).
bad("p(f()).", ["f()"]).

warnings(Sources, Query, Texts) :-
    messages(answers(Sources, Query, _), warning, Texts).

:- begin_tests(load_errors).

test(place_term_and_cause, forall(bad(Statement, Words))) :-
    string_concat("abducible([a, a/1, b/1]).\n\n% line 3\n", Statement, Program),
    with_files(['bad.alp'-Program], _, error_text(run_ciff(bad, [], _), Text)),
    mentions(Text, ["bad.alp:4"|Words]).
test(the_place_is_in_the_error, Place == terms:2) :-
    catch(run_ciff(terms([a, (p :- !)]), [], _), error(_, file(File, Line, _, _)), Place = File:Line).
test(the_first_built_in_is_named) :-
    error_text(run_ciff(text("a :- b.\nb :- nl.\nc :- write(x)."), [], _), Text),
    mentions(Text, ["text:2", "nl/0"]).
test(a_built_in_among_many_undefined) :-
    findall((p :- Name), ( between(1, 2000, Number), atom_concat(q, Number, Name) ), Clauses),
    error_text(run_ciff([terms(Clauses), text("p :- nl.")], [], _), Text),
    mentions(Text, ["nl/0"]).
test(a_program_may_define_a_built_in, Sets == [[close(door)]]) :-
    answers(text("abducible(close/1). write(x). p :- write(x), close(door)."), p, Sets).
test(built_in_in_the_query) :-
    error_text(run_ciff([], [nl], _), Text),
    mentions(Text, ["query", "nl/0"]).
test(unbound_query, [forall(member(Query, [_, [_], [true|_]])), error(instantiation_error)]) :-
    run_ciff([], Query, _).
test(query_that_is_no_goal, error(type_error(callable, 3))) :-
    run_ciff([], [3], _).
test(cyclic_query, error(type_error(acyclic_term, _))) :-
    Term = f(Term),
    run_ciff([], [_ = Term], _).
test(foreign_data, [forall(( current_output(Blob), member(Term, [Blob, _{a: _}, 1r3]) )),
                    error(type_error(ciff_term, _))]) :-
    run_ciff([], [_ = f(Term)], _).

test(one_warning_with_near_names) :-
    warnings(text("abducible(sprinkler).\nwet :- sprinkelr.\nwet :- wet(1).\nwet :- flood."), wet, [Text]),
    mentions(Text, [ "sprinkelr/0 in text:2; did you mean sprinkler/0?",
                      "wet/1 in text:3; did you mean wet/0?",
                      "flood/0 in text:4\n"
                    ]).
test(only_the_first_few_are_named) :-
    findall((p :- Name), ( between(1, 3000, Number), atom_concat(q, Number, Name) ), Clauses),
    warnings(terms(Clauses), [], [Text]),
    mentions(Text, ["q5/0", "2,995 more"]).
test(misspelt_query) :-
    warnings(text("faulty."), fualty, [Text]),
    mentions(Text, ["fualty/0 in the query; did you mean faulty/0?"]).
test(strong_negation_is_shown) :-
    warnings(text("p :- -flies(a)."), p, [Text]),
    mentions(Text, ["-flies/1"]).
test(dynamic_says_it_is_meant, Texts == []) :-
    warnings(text(":- dynamic q/0. p :- q."), p, Texts).

:- end_tests(load_errors).
