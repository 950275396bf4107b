:- module(test_handles, []).

/** <module> Compiled programs: sharing, mixing, threads and memory
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(ciff/loading/inspection)).
:- use_module(library(thread)).
:- use_module('../support/calls').

lamps(Handle) :-
    ciff_compile(text("abducible(blown/1). :- dynamic sealed/1.
                       wired(1, f1). wired(2, f2).
                       dark(L) :- wired(L, F), blown(F).
                       [blown(F), sealed(F)] implies [false]."),
                 Handle).

live(Type, Count) :-
    garbage_collect,
    garbage_collect_atoms,
    aggregate_all(count, current_blob(_, Type), Count).

resident_pages(Pages) :-
    garbage_collect_atoms,
    read_file_to_string('/proc/self/statm', Text, []),
    split_string(Text, " ", "", [_, Resident|_]),
    number_string(Pages, Resident).

%   Calls that run to the end, are cut, and end in an exception.
exercise(Handle, Rounds) :-
    forall(between(1, Rounds, Round),
           ( forall(run_ciff([Handle, terms([wired(Round, f3)])], dark(_), _), true),
             once(run_ciff(text("p(1). p(2)."), p(_), _)),
             catch(( run_ciff(Handle, dark(_), _), throw(stop) ), stop, true),
             catch(run_ciff(Handle, [dark(_), 3], _), error(_, _), true)
           )).

:- begin_tests(handles).

test(added_facts_last_for_one_call) :-
    lamps(Handle),
    answers([terms([wired(3, f3), sealed(f1)]), Handle], dark(_), [[blown(f2)], [blown(f3)]]),
    answers(Handle, dark(_), [[blown(f1)], [blown(f2)]]).
test(facts_and_then_rules, Sets == [[blown(f3)]]) :-
    lamps(Handle),
    answers([Handle, text("wired(3, f3). sealed(F) :- wired(L, F), L < 3.")], dark(_), Sets).
test(several_handles, Sets == [[blown(f2)]]) :-
    lamps(Lamps),
    ciff_compile(text("sealed(f1)."), Seals),
    ciff_compile([Lamps, Seals], Both),
    answers([Lamps, Seals], dark(_), Sets),
    answers(Both, dark(_), Sets).
test(operators_go_with_the_handle, Sets == [[]]) :-
    ciff_compile(text(":- op(700, xfx, loves)."), Handle),
    answers([Handle, text("ann loves bob.")], loves(ann, bob), Sets).
test(both_readings_of_strong_negation, Counts == [1, 0, 1, 0]) :-
    ciff_compile(text("r. p. -p."), Handle),
    findall(Count,
            ( member(Reading, [conservative, consistent, conservative, consistent]),
              aggregate_all(count, run_ciff(Handle, r, _, [strong_negation(Reading)]), Count)
            ),
            Counts).
test(the_warning_comes_once) :-
    messages(ciff_compile(text("p :- q."), Handle), warning, [_]),
    messages(answers(Handle, [p, q], []), warning, []).
test(a_built_in_waits_for_the_call) :-
    ciff_compile(text("\np(N) :- string_length(abc, N)."), Handle),
    once(run_ciff(Handle, p(3), _, [external([string_length(+, -)])])),
    error_text(run_ciff(Handle, p(_), _), Text),
    mentions(Text, ["text:2", "string_length/2"]).
test(cut_does_not_wait, error(ciff_load_error(_, _))) :-
    ciff_compile(text("p :- !."), _).
test(global_abduction_compiles_but_does_not_run, forall(global_program(Program, Word))) :-
    ciff_compile(text(Program), Handle),
    error_text(run_ciff(Handle, [], _), Text),
    mentions(Text, ["text:1", Word]).
test(statements_come_back, Facts-Rules =@= [statement(-q(a), [], text:2)]-[Rule]) :-
    Rule = statement((p(X) :- -q(X)), ['X'=X], text:1),
    ciff_compile(text("p(X) :- -q(X).\n-q(a)."), Handle),
    handle_statements(Handle, facts, Facts),
    handle_statements(Handle, rules, Rules),
    handle_fact_predicates(Handle, [-(q/1)]).
test(only_the_facts_of_a_handle, Sets == [[]]) :-
    ciff_compile(text("p(1). p(X) :- X = 2."), Handle),
    answers(internal(facts(Handle)), p(_), Sets).

test(threads_agree, Distinct == [Expected]) :-
    lamps(Handle),
    Sources = [Handle, terms([wired(3, f3)])],
    answers(Sources, dark(_), Expected),
    length(Results, 8),
    concurrent_maplist([Found]>>findall(Sets, ( between(1, 200, _), answers(Sources, dark(_), Sets) ), Found),
                       Results),
    append(Results, All),
    sort(All, Distinct).
test(a_run_keeps_its_handle, Lamps == [1, 2]) :-
    findall(Lamp, ( lamps(Handle), run_ciff(Handle, dark(Lamp), _), live(ciff_program, _) ), Found),
    msort(Found, Lamps).
test(handles_are_collected, true(After < Before + 10)) :-
    live(ciff_program, Before),
    forall(between(1, 100, _), ( lamps(Handle), once(run_ciff(Handle, dark(_), _)) )),
    live(ciff_program, After).
test(calls_leave_nothing, [condition(exists_file('/proc/self/statm')), true(After - Before < 1000)]) :-
    lamps(Handle),
    exercise(Handle, 3000),
    resident_pages(Before),
    exercise(Handle, 6000),
    resident_pages(After).

global_program("p :- hear(+a), !. false :- +a, -b.", "!").
global_program("+a, -b ==> +c.", "global_solve").

:- end_tests(handles).
