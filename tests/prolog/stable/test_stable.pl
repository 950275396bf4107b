:- module(test_stable, []).

/** <module> library(ciff/stable)
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module(library(ciff)).
:- use_module(library(ciff/stable)).
:- use_module('../support/answers').

%   A search that should end but does not is stopped by the step limit.

answers(Text, Query, Options, Answers) :-
    findall(Query-Literals, stable_solve(text(Text), Query, Literals, [step_limit(1 000 000)|Options]), Found),
    msort(Found, Answers).

instances(Text, Query, Options, Instances) :-
    answers(Text, Query, Options, Answers),
    findall(Instance, member(Instance-_, Answers), Instances).

trust([]).
trust([assume_consistent(true)]).

shows_helper(Text) :-
    member(Part, ["$", "<certain>", "<possible>", "<refuted>"]),
    mentions(Text, [Part]).

literals(Source, Query, Literals) :-
    once(stable_solve(Source, Query, Literals)).

%   The examples of the paper by Satoh and Iwayama.

birds("abducible(typical/1).
       flies(X) :- bird(X), typical(X).
       bird(pingu). bird(robin).
       grounded(pingu).
       false :- flies(X), grounded(X).").

barber("abducible(typical/1).
        man(figaro). barber(figaro).
        shaves(figaro, X) :- man(X), not(shaves(X, X)).
        shaves(X, X) :- barber(X), typical(X).
        shaves(basilio, X) :- barber(X), not(typical(X)).").

ring("next(1, 2) :- next(2, 1).
      next(2, 1) :- not(wins(2)).
      wins(X) :- next(X, Y), not(wins(Y)).
      other(f(1)).").

:- begin_tests(stable_paper).

test(a_constraint_without_abducibles_blocks, [forall(trust(Options)), Instances == [flies(robin)]]) :-
    birds(Text),
    instances(Text, flies(_), Options, Instances).
test(deleting_a_rule_can_leave_an_odd_loop, [forall(trust(Options)), Instances == [shaves(figaro, figaro)]]) :-
    barber(Text),
    instances(Text, shaves(_, _), Options, Instances).
test(the_only_model_of_the_ring,
     [forall(trust(Options)), Answers == [wins(1)-[wins(1), next(1, 2), next(2, 1), not(wins(2))]]]) :-
    ring(Text),
    answers(Text, wins(_), Options, Answers).
test(an_even_loop_is_a_choice,
     [forall(trust(Options)), Answers == [heads-[heads, not(tails)]]]) :-
    answers("heads :- not(tails). tails :- not(heads).", heads, Options, Answers).
test(adding_a_fact_to_an_even_loop, Instances == [heads, not(tails)]) :-
    findall(Goal,
            ( member(Goal, [heads, tails, not(heads), not(tails)]),
              stable_solve(text("heads :- not(tails). tails :- not(heads). heads."), Goal, _)
            ),
            Instances).

test(only_the_declared_instances_are_assumed, Parts == [pump]) :-
    findall(Part, stable_solve(text("abducible(broken(pump)). part(pump). part(valve)."), [part(Part), broken(Part)], _),
            Parts).

test(the_first_of_endless_answers, Count == 3) :-
    aggregate_all(count, limit(3, stable_solve(text("n(0). n(s(N)) :- n(N)."), n(_), _, [step_limit(20 000 000)])), Count).

:- end_tests(stable_paper).

:- begin_tests(stable_meaning).

test(an_odd_loop_elsewhere_leaves_no_model, Instances == []) :-
    instances("fine. liar :- not(liar).", fine, [], Instances).
test(trust_passes_over_what_is_not_touched, Instances == [fine]) :-
    instances("fine. liar :- not(liar). false :- fine.", fine, [assume_consistent(true)], Instances).
test(an_odd_loop_forces_a_choice, [forall(trust(Options)), Instances == [pick(b)]]) :-
    instances("pick(a) :- not(pick(b)). pick(b) :- not(pick(a)). odd :- pick(a), not(odd).",
              pick(_), Options, Instances).
test(an_absent_assumption_touches_its_constraints, [forall(trust(Options)), Instances == []]) :-
    instances("abducible(a). ok :- not(a). false :- not(a).", ok, Options, Instances).
test(no_self_support, Answers == [p-[a, p, q]]) :-
    answers("abducible(a). p :- q. q :- p. q :- a.", p, [], Answers).
test(no_self_support_beside_a_choice, Instances == []) :-
    instances("p :- q. q :- p. q :- not(r). r :- not(q).", [p, r], [], Instances).
test(each_explanation_comes_once, Sets == [[a], [b]]) :-
    answers("abducible([a, b]). n(1). n(2). n(3).
             in(X) :- n(X), not(out(X)). out(X) :- n(X), not(in(X)).
             ok :- in(_), a. ok :- out(_), b.", ok, [], Answers),
    findall(Set, ( member(_-Literals, Answers), intersection([a, b], Literals, Set) ), Sets).
test(minimal_counts_only_assumptions, Sets == [[a]]) :-
    answers("abducible([a, b, c]). p :- not(q). q :- not(p). r :- not(s). s :- not(r).
             ok :- b, c. ok :- p, r, a.", ok, [minimal(cardinality)], Answers),
    findall(Set, ( member(_-Literals, Answers), intersection([a, b, c], Literals, Set) ), Sets).
test(deductions_are_in_the_literals, Answers == [p-[p, q(1), s(1), not(r(1))]]) :-
    answers("p :- q(_). q(X) :- s(X), not(r(X)). s(1). s(2). r(2).", p, [], Answers).
test(constraints_add_their_literals, Literals == [day, not(night)]) :-
    literals(text("day :- not(night). night :- not(day). false :- night."), [], Literals).
test(arithmetic_gives_values, Instances == [twice(2), twice(6)]) :-
    instances("in(X) :- X in 1..3, not(out(X)). out(X) :- between(1, 3, X), not(in(X)).
               false :- in(2). twice(Y) :- in(X), Y is 2 * X.", twice(_), [], Instances).
test(a_local_variable_in_a_loop, Instances == [none, pick(1), pick(2)]) :-
    Text = "n(1). n(2). none :- not(pick(_)). pick(X) :- n(X), not(none).",
    findall(Goal, ( member(Goal, [none, pick(_), (none, pick(_))]), stable_solve(text(Text), Goal, _) ), Found),
    msort(Found, Instances).
test(a_program_may_define_a_predefined_name, Instances == [member(1, [2])]) :-
    instances("member(1, [2]) :- not(q). q :- not(member(1, [2])).", member(_, [2]), [], Instances).
test(conservative_strong_negation, Answers == [q-[q, not(p), not(-p)]]) :-
    answers("p. -p. q :- not(p), not(-p).", q, [], Answers).
test(consistent_strong_negation, Instances == [pick(b)]) :-
    instances("pick(a) :- not(pick(b)). pick(b) :- not(pick(a)). -pick(a).", pick(_),
              [strong_negation(consistent)], Instances).
test(an_external, Instances == [in(2)]) :-
    instances("in(X) :- succ(1, X), not(out(X)). out(X) :- succ(1, X), not(in(X)).", in(_),
              [external([succ(+, -)])], Instances).
test(constraints_of_the_query_are_kept, Birds == []) :-
    birds(Text),
    dif(Bird, robin),
    findall(Bird, stable_solve(text(Text), flies(Bird), _), Birds).

:- end_tests(stable_meaning).

:- begin_tests(stable_goal_direction).

numbers(Rules, Text) :-
    string_concat("nat(0). nat(s(N)) :- nat(N).\n", Rules, Text).

test(an_infinite_even_loop, Answers == [in(s(0))-[in(s(0)), nat(s(0)), not(out(s(0)))]]) :-
    numbers("in(N) :- nat(N), not(out(N)). out(N) :- nat(N), not(in(N)).", Text),
    answers(Text, in(s(0)), [], Answers).
test(a_shrinking_argument_makes_no_odd_loop, Instances == [even(s(s(0)))]) :-
    numbers("even(0). even(s(N)) :- nat(N), not(even(N)).", Text),
    instances(Text, even(s(s(0))), [], Instances).
test(constants_tell_an_even_loop_from_an_odd_one, Instances == [state(0, on)]) :-
    numbers("state(N, on) :- nat(N), not(state(N, off)). state(N, off) :- nat(N), not(state(N, on)).", Text),
    instances(Text, state(0, on), [], Instances).
test(trust_checks_only_the_touched_instances, Instances == [in(0)]) :-
    numbers("in(N) :- nat(N), not(out(N)). out(N) :- nat(N), not(in(N)).
             odd(N) :- nat(N), in(N), N \\= 0, not(odd(N)).", Text),
    findall(in(N),
            ( member(N, [0, s(0)]),
              stable_solve(text(Text), in(N), _, [assume_consistent(true), step_limit(1 000 000)])
            ),
            Instances).
test(irrelevant_facts_cost_a_handle_nothing, true(Steps < 2000)) :-
    findall(item(N), between(1, 20 000, N), Items),
    ciff_compile([terms(Items), text("in(X) :- item(X), not(out(X)). out(X) :- item(X), not(in(X)).")], Handle),
    literals(Handle, in(1), _),
    statistics(inferences, Before),
    once(stable_solve([Handle, terms([item(new)])], [in(7), out(new)], _, [statistics(Counters)])),
    statistics(inferences, After),
    get_dict(steps, Counters, InEngine),
    Steps is max(InEngine, After - Before).

:- end_tests(stable_goal_direction).

:- begin_tests(stable_open).

drinks(Rules, Text) :-
    string_concat("tea(D) :- not(coffee(D)). coffee(D) :- not(tea(D)).\n", Rules, Text).

%   Those of Values that Variable may take in some answer.

values(Text, Query, Options, Variable, Values, Allowed) :-
    findall(Variable,
            ( stable_solve(text(Text), Query, _, [step_limit(1 000 000)|Options]), member(Variable, Values) ),
            Found),
    sort(Found, Allowed).

test(a_choice_for_every_term, Literals == [tea(Day), not(coffee(Day))]) :-
    drinks("", Text),
    literals(text(Text), tea(Day), Literals).
test(an_inequality_stays_on_the_variable, [forall(trust(Options)), Days == [mon]]) :-
    drinks("false :- tea(sun).", Text),
    values(Text, tea(Day), Options, Day, [sun, mon], Days).
test(so_does_a_constraint, Days == [4]) :-
    drinks("late(D) :- tea(D), D #> 3.", Text),
    values(Text, late(Day), [], Day, [3, 4], Days).
test(two_open_choices_stay_apart, Days == [mon-tue]) :-
    drinks("", Text),
    values(Text, [tea(A), coffee(B)], [], A-B, [mon-mon, mon-tue], Days).
test(the_literals_carry_constraints_too, Days == [mon]) :-
    drinks("false :- tea(sun). ok :- tea(_).", Text),
    literals(text(Text), ok, Literals),
    findall(Day, ( member(Day, [sun, mon]), memberchk(tea(Day), Literals) ), Days).
test(no_literal_has_a_variable_that_the_answer_leaves_out, Literals == [ok]) :-
    literals(text("ok :- late(_). late(D) :- D #> 3, not(a). abducible(a)."), ok, Found),
    exclude(==(not(a)), Found, Literals).
test(a_query_may_negate_an_open_atom, Found == [2]) :-
    values("q(1).", not(q(X)), [], X, [1, 2], Found).
test(a_variable_in_one_negation_is_local, Instances == []) :-
    instances("q(1). p :- not(q(_Any)).", p, [], Instances).
test(an_open_assumption, [forall(trust(Options)), Found == [b]]) :-
    values("abducible(a/1). p :- not(q). q :- not(p). false :- p, a(X), X \\= b.",
           [p, a(Y)], Options, Y, [a, b], Found).
test(guesses_tell_no_answers_apart, Count == 1) :-
    drinks("false :- tea(sun). ok :- tea(_), tea([_|_]), coffee(N), N #> 0.", Text),
    aggregate_all(count, stable_solve(text(Text), ok, _), Count).
test(minimal_counts_no_open_guess, Count == 1) :-
    drinks("abducible([a/1, b]). ok :- tea(X), a(X). ok :- coffee(_), a(_), b.", Text),
    aggregate_all(count, stable_solve(text(Text), ok, _, [minimal(subset)]), Count).
test(label_all_fills_integers_in, Instances == [late(4), late(5)]) :-
    drinks("late(D) :- tea(D), D in 4..5.", Text),
    instances(Text, late(_), [label(all)], Instances).
test(constraints_of_the_query_join_the_search, Days == []) :-
    drinks("day(D) :- tea(D), ( D = sun ; D #> 3 ).", Text),
    findall(Day, ( abduce([], Day in 1..3, _), stable_solve(text(Text), day(Day), _) ), Days).
test(a_constraint_on_all_terms, [forall(trust(Options)), Days == [sat, sun]]) :-
    drinks("false :- tea(D), not(weekend(D)). weekend(sat). weekend(sun).", Text),
    findall(Day, stable_solve(text(Text), tea(Day), _, Options), Found),
    msort(Found, Days).
test(at_most_one_of_all_terms, Days == [mon-mon]) :-
    drinks("false :- tea(A), tea(B), A \\= B.", Text),
    values(Text, [tea(X), tea(Y)], [], X-Y, [mon-mon, mon-tue], Days).
test(a_constraint_that_calls_for_infinitely_many_choices, Days == [3]) :-
    drinks("false :- D #> 3, not(tea(D)).", Text),
    values(Text, coffee(Day), [], Day, [3, 4], Days).
test(no_term_at_all, Answers == [none-[none]]) :-
    drinks("none :- not(tea(_)).", Text),
    answers(Text, none, [], Answers),
    \+ stable_solve(text(Text), [none, tea(_)], _).
test(an_odd_loop_on_all_terms_forces_a_choice, Instances == [coffee(mon)]) :-
    drinks("odd(D) :- tea(D), not(odd(D)).", Text),
    findall(Goal, ( member(Goal, [tea(mon), coffee(mon)]), stable_solve(text(Text), Goal, _) ), Instances).
test(consistent_strong_negation_of_all_terms, Found == [b]) :-
    values("p(X) :- not(q(X)). q(X) :- not(p(X)). -p(X) :- q(X).", [p(Y), -p(a)], [strong_negation(consistent)],
           Y, [a, b], Found).
test(a_default_needs_no_constraint, Instances == [apart([1], [2])]) :-
    instances("-apart(A, B) :- member(X, A), member(X, B). apart(A, B) :- not(-apart(A, B)).", apart([1], [2]),
              [strong_negation(consistent)], Instances).
test(a_part_of_a_clause_does_not_prove_its_head, Literals == [a(1), node(1), q(1), not(p(1))]) :-
    literals(text("abducible(a/1). node(1). :- dynamic r/0.
                   p(_) :- node(X), a(1), not(q(_)), not(p(X)).
                   p(1) :- not((node(X), not(q(X)))), not(q(1)).
                   q(X) :- node(X), Y = Y, not((r, q(Y))), not(not(a(1))), not(p(X)).
                   [node(X), not(a(X)), not((q(1), not(a(X))))] implies [p(X), p(X)]."),
             not(p(1)), Literals).
test(what_cannot_be_decided_names_the_clause) :-
    drinks("false :- D #> 0, not(served(D)). abducible(served/1).", Program),
    error_text(stable_solve(text(Program), tea(mon), _), Text),
    mentions(Text, ["undefined", "text:2"]),
    \+ shows_helper(Text).
test(an_odd_loop_is_checked_for_every_term) :-
    catch(\+ stable_solve(text("p(X) :- not(p(X)). p(1). ok."), ok, _), error(ciff_undefined(_), _), true).

:- end_tests(stable_open).

:- begin_tests(stable_errors).

runaway("nat(0). nat(s(N)) :- nat(N).
         odd(N) :- nat(N), not(odd(N)), not(even(N)). even(N) :- nat(N), not(odd(N)).").

test(a_built_in) :-
    error_text(stable_solve(text("p :- not(q), write(x).\nq :- not(p)."), p, _), Text),
    mentions(Text, ["text:1", "write/1", "p :- not"]).
test(a_forward_rule) :-
    error_text(stable_solve(text("+a ==> +b."), [], _), Text),
    mentions(Text, ["global_solve"]).
test(one_warning_for_a_predicate_without_clauses, Count == 1) :-
    printed(\+ stable_solve(text("p :- not(q), missing. q :- not(p)."), p, _), Text),
    aggregate_all(count, sub_string(Text, _, _, _, "missing/0"), Count).
test(a_limit_names_no_helper, forall(member(Limit, [step_limit(5000), time_limit(0.05), memory_limit(500 000)]))) :-
    runaway(Program),
    error_text(stable_solve(text(Program), [], _, [Limit]), Text),
    functor(Limit, Name, _),
    mentions(Text, [Name]),
    \+ shows_helper(Text).
test(a_type_error_names_the_clause) :-
    error_text(stable_solve(text("w(1.5).\np :- w(W), W + 1 #> 2, not(q).\nq :- not(p)."), p, _), Text),
    mentions(Text, ["text:2", "w(W)"]),
    \+ shows_helper(Text).
test(a_signal_stops_it) :-
    runaway(Program),
    is_stopped(stable_solve(text(Program), [], _)).

:- end_tests(stable_errors).

:- begin_tests(stable_handles).

test(added_rules_are_translated, Literals == [p, not(q)]) :-
    ciff_compile(text(":- dynamic q/0. p :- not(q)."), Handle),
    literals([Handle, text("q :- not(p).")], p, Literals).
test(an_added_fact_joins_a_loop, Found == []) :-
    ciff_compile(text("p :- not(q). q :- not(p)."), Handle),
    findall(Literals, stable_solve([Handle, terms([q])], p, Literals), Found).
test(an_added_fact_contests_a_strong_negation, Found == []) :-
    ciff_compile(text("-p :- not(q). q :- not(r). r :- not(q)."), Handle),
    findall(Literals, stable_solve([Handle, terms([p])], -p, Literals), Found).
test(threads_share_a_handle, Distinct == [[p, not(q)]]) :-
    ciff_compile(text("p :- not(q). q :- not(p)."), Handle),
    length(Results, 8),
    concurrent_maplist(literals(Handle, p), Results),
    sort(Results, Distinct).

:- end_tests(stable_handles).
