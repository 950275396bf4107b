:- module(test_options, []).

/** <module> Options, flags, limits and what a search prints
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

endless(text("count(N) :- M #= N + 1, count(M).")).

choices(text("abducible([a, b, c]). p :- a, b. p :- c. p :- a, c.")).

in_thread(Goal) :-
    thread_create(Goal, Thread),
    thread_join(Thread, true).

:- begin_tests(options).

test(each_reaches_the_engine, forall(effect(Program, Query, Option, Without, With))) :-
    answers(text(Program), Query, Plain),
    answers(text(Program), Query, [Option], Changed),
    length(Plain, Without),
    length(Changed, With).
test(label_none, Labels == []) :-
    once(run_ciff([], _ in 1..3, _:_:_:Labels, [label(none)])).
test(speed_only, [forall(neutral(Option)), Sets == [[at(1)], [at(3)]]]) :-
    answers(text("abducible(at/1). [at(2)] implies []."), [at(T), T in 1..3], [label(all), Option], Sets).
test(first_one_counts, Sets == [[c]]) :-
    choices(Source),
    answers(Source, p, [minimal = cardinality, minimal(none)], Sets).
test(bad_option, forall(bad(Option, Words))) :-
    catch(run_ciff([], [], _, [Option]), Error, true),
    subsumes_term(error(domain_error(_, _), _), Error),
    error_text(throw(Error), Text),
    mentions(Text, Words).
test(unbound, [forall(member(Options, [_, [_], [naf(_)], [naf(true)|_]])), error(instantiation_error)]) :-
    run_ciff([], [], _, Options).

test(flag_is_the_default_of_its_thread) :-
    choices(Source),
    in_thread(( set_ciff_flag(minimal, cardinality),
                current_ciff_flag(minimal, cardinality),
                answers(Source, p, [[c]]),
                answers(Source, p, [minimal(subset)], [[a, b], [c]])
              )),
    current_ciff_flag(minimal, none).
test(flags_are_the_input_options) :-
    findall(Name-Value, current_ciff_flag(Name, Value), Flags),
    current_prolog_flag(stack_limit, Bytes),
    subset([naf-false, label-witness, external-[], time_limit-inf, memory_limit-Bytes], Flags),
    \+ memberchk(proof-_, Flags),
    in_thread(forall(member(Name-Value, Flags), set_ciff_flag(Name, Value))).
test(bad_flag, [forall(member(Name-Value, [speed-1, proof-_, naf-maybe])), error(domain_error(_, _))]) :-
    set_ciff_flag(Name, Value).

test(limit, forall(member(Limit, [time_limit(0.05), step_limit(10000), memory_limit(5000000)]))) :-
    endless(Source),
    catch(run_ciff(Source, count(0), _, [Limit]), Error, true),
    functor(Limit, Name, _),
    subsumes_term(error(resource_error(Name), _), Error),
    error_text(throw(Error), Text),
    term_string(Limit, Written),
    mentions(Text, [Written]).
test(memory_limit_names_the_goal) :-
    error_text(run_ciff(text("climb(N) :- climb(s(N))."), climb(0), _, [memory_limit(5000000)]), Text),
    mentions(Text, ["climb(s(s("]).
test(time_between_answers_is_free, Count == 3) :-
    aggregate_all(count, ( run_ciff([], between(1, 3, _), _, [time_limit(0.5)]), sleep(0.3) ), Count).
test(signal_stops_the_search) :-
    endless(Source),
    is_stopped(run_ciff(Source, count(0), _)).
test(signal_stops_loading) :-
    is_stopped(ciff_compile(internal(texts("p(1).", system:repeat)), _)).

test(statistics, Counts == [1, 2]) :-
    findall(Count,
            ( run_ciff([], member(_, [a, b]), _, [statistics(Statistics)]),
              get_dict(answers, Statistics, Count)
            ),
            Counts).
test(debug_levels) :-
    choices(Source),
    findall(Texts,
            ( between(0, 2, Level), messages(answers(Source, p, [debug(Level)], _), information, Texts) ),
            [[], Choices, Rules]),
    atomics_to_string(Choices, Some),
    atomics_to_string(Rules, All),
    mentions(Some, ["choice", "answer"]),
    mentions(All, ["unfolding"]),
    \+ sub_string(Some, _, _, _, "unfolding").
test(progress) :-
    endless(Source),
    messages(catch(run_ciff(Source, count(0), _, [progress(0.001), time_limit(0.2)]), error(_, _), true),
            information, [Text|_]),
    mentions(Text, ["answers", "MiB"]).
test(undefined_warns_with_place_and_variable, Sets == [undefined]) :-
    messages(answers(text("abducible(p/1).\n[Any = f(_)] implies [p(Any)]."), [], Sets), warning, [Text]),
    mentions(Text, ["undefined", "text:2", "Any"]).
test(float_in_arithmetic, error(type_error(integer, 1.5))) :-
    run_ciff(text("next(X, Y) :- Y #= X + 1."), next(1.5, _), _).

effect("abducible(a/1).", [a(_), a(_)], factoring(false), 2, 1).
effect("", _ in 1..3, label(all), 1, 3).
effect("abducible([a, b]). [not(a)] implies [b].", [], naf(true), 2, 1).
effect("abducible([a, b, c]). p :- a, b. p :- c.", p, minimal(cardinality), 2, 1).
effect("r. p. -p.", r, strong_negation(consistent), 1, 0).

neutral(ground_ics(false)).
neutral(memory_limit(1.0e9)).
neutral(labeling_interval(1)).
neutral(search(fair)).
neutral(labeling_mode(Mode)) :-
    member(Mode, [auto, ff, leftmost, min, max]).

bad(speed(1), ["speed(1)", "minimal", "time_limit"]).
bad(naf, ["naf", "factoring"]).
bad(minimal(smallest), ["smallest", "subset", "cardinality"]).
bad(time_limit(-1), ["time_limit", "-1"]).
bad(step_limit(1.5), ["step_limit", "1.5"]).
bad(debug(3), ["[0,1,2]"]).
bad(external([succ(in, out)]), ["succ(in,out)", "+, - or ?"]).

:- end_tests(options).
