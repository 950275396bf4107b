:- module(test_global, []).

/** <module> library(ciff/global)
*/

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module(library(yall)).
:- use_module(library(ciff)).
:- use_module(library(ciff/global)).
:- use_module('../support/answers').

%   answers(+Text, +Query, +Options, -Answers): each is Query-Beliefs.

answers(Text, Query, Answers) :-
    answers(Text, Query, [], Answers).

answers(Text, Query, Options, Answers) :-
    printed(findall(Query-Beliefs, global_solve(text(Text), Query, Beliefs, Options), Answers), _).

beliefs(Text, Query, Options, Sets) :-
    answers(Text, Query, Options, Answers),
    findall(Beliefs, member(_-Beliefs, Answers), Sets).

%   A monitor that gives its news one item at a time, whenever the beliefs hold the item's cue.

:- public scripted/3, count/1, nested/2.

scripted(Script, Beliefs, News) :-
    arg(1, Script, [Cue-News|Rest]),
    subset(Cue, Beliefs),
    nb_setarg(1, Script, Rest).

script(Items, monitor(test_global:scripted(script(Items)))).

count(Counter) :-
    flag(Counter, Count, Count + 1).

nested(_, [+inner(Beliefs)]) :-
    global_solve([], announce(+x), Beliefs).

revised(Literal, Beliefs0, Beliefs) :-
    arg(1, Literal, Atom),
    subtract(Beliefs0, [+Atom, -Atom], Others),
    sort([Literal|Others], Beliefs).

with_items(Handle, Answers) :-
    findall(X-Beliefs, global_solve([Handle, terms([item(1), item(2)])], p(X), Beliefs), Answers).

inferences(Text, Query, Inferences) :-
    statistics(inferences, Before),
    aggregate_all(count, global_solve(text(Text), Query, _), Count),
    Count > 0,
    statistics(inferences, After),
    Inferences is After - Before.

%   The examples of Christiansen's paper, in the order of its sections.

:- begin_tests(global_paper).

test(a_failed_plan_leaves_its_beliefs, Answers == [[look, act(stay)]-[+busy, +red]]) :-
    answers("act(cross) :- hear(-red), hear(-busy).
             act(stay) :- hear(+red).
             look :- announce(-red), announce(+busy).
             look :- announce(+red).",
            [look, act(_)], [Found|_]),
    Answers = [Found].
test(a_ground_announcement_is_heard, Sets == [[+seen(1)]]) :-
    beliefs("", [announce(+seen(1)), hear(+seen(1))], [], Sets).
test(hearing_cannot_bind_an_earlier_announcement) :-
    error_text(global_solve([], [announce(+seen(_)), hear(+seen(1))], _), Text),
    mentions(Text, ["query", "nothing to its left"]).
test(hearing_binds, X == 1) :-
    once(global_solve([], [announce(+seen(1)), hear(+seen(X))], _)).
test(a_goal_binds_an_announcement, Answers == [pair(1, dry)-[+dry]]) :-
    answers("pair(X, Y) :- key(X), state(Y), announce(+Y). key(1). state(dry).", pair(_, _), Answers).
test(hearing_binds_a_whole_atom, Answers == [pair(1, wet)-[+dry, -wet]]) :-
    answers("pair(X, Y) :- key(X), hear(-Y). key(1).", pair(_, _), [beliefs([+dry, -wet])], Answers).
test(a_head_variable_may_stay_open, Answers =@= [pair(1, _)-[]]) :-
    answers("pair(X, _) :- key(X). key(1).", pair(_, _), Answers).
test(an_unbound_announcement_is_rejected) :-
    error_text(global_solve(text("ok.\nshout :- announce(+Anything)."), ok, _), Text),
    mentions(Text, ["text:2", "Anything"]).
test(an_inequality_needs_no_ground_terms, Sets == [[]]) :-
    beliefs("", f(1, _) \= f(2, _), [], Sets).
test(a_denial_delays_an_announcement, Sets == [[+bell, -alarm]]) :-
    beliefs("false :- +alarm, +bell.
             go :- announce(+bell).
             go :- announce(-alarm), fail.",
            go, [beliefs([+alarm])], Sets).
test(a_process_that_contradicts_itself_waits_for_ever, Sets == [undefined]) :-
    beliefs("", [announce(+lit), announce(-lit)], [], Sets).
test(a_monitor_may_contradict_itself, Sets == [[-lit]]) :-
    script([[]-[+lit], [+lit]-[-lit]], Monitor),
    beliefs("", hear(-lit), [Monitor], Sets).
test(a_forward_rule_concludes, Sets == [[+danger, +thief, -guard]]) :-
    beliefs("+thief, -guard ==> +danger.", [announce(+thief), announce(-guard)], [], Sets).
test(hearing_before_announcing_is_a_deadlock, Sets == [undefined]) :-
    beliefs("", [hear(+lit), announce(+lit)], [], Sets).
test(another_process_must_consume_a_resource, Sets == [undefined, [+used, -coin]]) :-
    beliefs("", [hear(+coin), announce(-coin)], [beliefs([+coin])], [Alone]),
    beliefs("spend :- hear(+coin), announce(+used), announce(-coin). spend.", spend, [beliefs([+coin])], [Helped]),
    Sets = [Alone, Helped].
test(the_first_to_reach_a_cut_survives, Answers == [pick(1-1)-[]]) :-
    answers("pick(X-Y) :- two(X), !, two(Y), !. pick(second) :- !. pick(third). two(1). two(2).", pick(_), Answers).
test(a_later_clause_cuts_an_earlier_one, Answers == [pick(second)-[+go]]) :-
    answers("pick(first) :- hear(+go), !. pick(second) :- announce(+go), !. pick(third).", pick(_), Answers).

:- end_tests(global_paper).

:- begin_tests(global_processes).

test(no_process_left_is_failure, Sets == []) :-
    beliefs("go :- announce(+a), 1 = 2.", go, [], Sets).
test(work_is_not_repeated, Count == 1) :-
    flag(global_work, _, 0),
    beliefs("go :- count(global_work), hear(+a), hear(+b).
             go :- announce(+a), fail.
             go :- announce(+b), fail.",
            go, [external([test_global:count(+)])], [_]),
    flag(global_work, Count, Count).
test(a_resumed_process_cuts_untried_alternatives, Answers == [pick(1)-[+go]]) :-
    answers("pick(1) :- hear(+go), !. pick(2) :- announce(+go), fail. pick(3).", pick(_), Answers).
test(a_cut_is_local, Xs == [1-1, 2-1]) :-
    findall(X-Y, global_solve(text("one(Y) :- member(Y, [1, 2]), !."), [member(X, [1, 2]), one(Y)], _), Xs).
test(a_cut_in_a_query, Xs == [1]) :-
    findall(X, global_solve([], [member(X, [1, 2]), !], _), Xs).
test(a_cut_in_a_disjunction, Xs == [1, 2]) :-
    findall(X, global_solve(text("p(X) :- ( X = 1 ; X = 2, ! ; X = 3 ). p(4)."), p(X), _), Xs).
test(a_later_belief_is_heard_once, Xs == [1, 2]) :-
    findall(X, global_solve(text("p(X) :- hear(+n(X)).
                                  p(_) :- member(B, [+n(1), -n(1), +n(1), +n(2)]), announce(B), fail."),
                            p(X), _),
            Xs).
test(a_denial_with_a_test, Sets == [[+at(b), -at(a)]]) :-
    beliefs("false :- +at(X), +at(Y), X \\= Y.
             go :- announce(+at(b)).
             go :- announce(-at(a)), fail.",
            go, [beliefs([+at(a)])], Sets).
test(a_denied_conclusion_holds_back_its_premise, Sets == [[+calm]]) :-
    beliefs("+storm ==> +wind. false :- +wind, +calm. go :- announce(+storm). go.", go, [beliefs([+calm])], Sets).
test(a_rule_may_clear_the_way, Sets == [[+storm, -calm]]) :-
    beliefs("+storm ==> -calm. false :- +storm, +calm.", announce(+storm), [beliefs([+calm])], Sets).
test(a_rule_computes, Sets == [[+level(3), +over(1)]]) :-
    beliefs("+level(L), L > 2, D is L - 2 ==> +over(D).", announce(+level(3)), [], Sets).
test(arithmetic, Xs == [4]) :-
    findall(Y, global_solve([], [between(0, 3, X), 4 #= 8 // X, X * X #= Y, not(bob > X)], _), Xs).
test(the_occurs_check, Sets == []) :-
    beliefs("same(X, X). go :- same(Y, f(Y)). go :- Z = f(Z). go :- Z = f(W), W = Z.", go, [], Sets).
test(a_local_variable, Xs == [g(1)]) :-
    findall(X, global_solve(text("p(X) :- member(X, [f(1), g(1)]), X \\= f(_)."), p(X), _), Xs).
test(list_relations, Found == [[a]-[b]-2-[b, c]]) :-
    findall(F-B-N-R,
            global_solve([], [length(F, 1), append(F, B, [a, b]), nth1(N, [a, b], b), select(a, [b, a, c], R),
                              all_different(R)], _),
            Found).
test(constraints_of_the_query_are_kept, Xs == [2]) :-
    dif(X, 1),
    findall(X, global_solve([], member(X, [1, 2]), _), Xs).
test(the_warning_says_what_is_awaited) :-
    printed(global_solve(text("false :- +a.\ngo :- hear(+b). go :- announce(+a). go :- tell(_).
                               tell(X) :- announce(+c(X))."),
                         go, undefined),
            Text),
    mentions(Text, ["3 are suspended", "waiting for +b", "denial at text:1", "announce(+c(_))"]).

:- end_tests(global_processes).

:- begin_tests(global_monitor).

test(is_asked_until_it_fails, Sets == [undefined]) :-
    script([[]-[], []-[], []-[], []-[], []-[+other]], Monitor),
    beliefs("", hear(+a), [Monitor], Sets),
    Monitor = monitor(_:scripted(script([]))).
test(suspends_the_running_process, Answers == [way(rail)-[+started, -road]]) :-
    script([[+started]-[-road]], Monitor),
    answers("way(car) :- hear(+road), announce(+started). way(rail).", way(_), [beliefs([+road]), Monitor], Answers).
test(denied_news_waits, Sets == [[+b, -a]]) :-
    script([[]-[+b], []-[], []-[-a]], Monitor),
    beliefs("false :- +a, +b.", hear(+b), [beliefs([+a]), Monitor], Sets).
test(fresher_news_replaces_denied_news, Sets == [undefined]) :-
    script([[]-[+b], []-[-b], []-[-a]], Monitor),
    beliefs("false :- +a, +b.", hear(+b), [beliefs([+a]), Monitor], Sets).
test(may_call_global_solve, Inner == [+x]) :-
    once(global_solve([], hear(+inner(Inner)), _, [monitor(nested)])).
test(bad_news, error(type_error(signed_belief, a))) :-
    script([[]-[a]], Monitor),
    global_solve([], true, _, [Monitor]).

:- end_tests(global_monitor).

:- begin_tests(global_errors).

bad_program("p :- hear(open).", ["text:1", "open is no belief"]).
bad_program("p :- +open.", ["+open is a belief"]).
bad_program("+open.", ["beliefs(...)"]).
bad_program("p :- not(q).", ["cannot negate q"]).
bad_program("p :- write(x).", ["write/1", "external"]).
bad_program("p :- ( q -> r ; s ).", ["->"]).
bad_program("p(G) :- G.", ["G cannot be a goal"]).
bad_program("p(X) :- X is sqrt(2).", ["sqrt(2)"]).
bad_program("p :- X = Y, announce(+a(Y, X)).", ["announced"]).
bad_program("p :- X \\= 1, announce(+a(X)).", ["X is announced"]).
bad_program("hear(_).", ["cannot be defined"]).
bad_program("abducible(a).", ["no abducibles"]).
bad_program("false :- +a, q.", ["q is no belief"]).
bad_program("[+a] implies [+b].", ["only denials"]).
bad_program("+a ==> +b(Who).", ["Who gets no value"]).
bad_program("false :- +a(X), X < Limit.", ["Limit gets no value"]).

test(load_error, forall(bad_program(Program, Parts))) :-
    error_text(global_solve(text(Program), true, _), Text),
    mentions(Text, Parts).
test(a_predicate_without_clauses) :-
    printed(\+ global_solve(text(":- dynamic q/0.\np :- q.\np :- r."), p, _), Text),
    mentions(Text, ["This predicate", "r/0 in text:3"]).
test(contradictory_beliefs) :-
    error_text(global_solve([], true, _, [beliefs([+a, -a])]), Text),
    mentions(Text, ["+a and -a"]).
test(denied_beliefs) :-
    error_text(global_solve(text("false :- +a, -b."), true, _, [beliefs([+a, -b])]), Text),
    mentions(Text, ["-b", "text:1"]).
test(open_beliefs, error(instantiation_error)) :-
    global_solve([], true, _, [beliefs([+a(_)])]).
test(cyclic_query, error(type_error(acyclic_term, _))) :-
    Term = f(Term),
    global_solve([], announce(+Term), _).
test(unbound_query, error(instantiation_error)) :-
    global_solve([], _, _).
test(unknown_option, error(domain_error(ciff_option, _))) :-
    global_solve([], true, _, [belief([])]).

:- end_tests(global_errors).

:- begin_tests(global_resources).

runaway("go :- go.", [step_limit(1000)], step_limit).
runaway("go :- go.", [time_limit(0.02)], time_limit).
runaway("+a ==> -a. -a ==> +a. go :- announce(+a).", [step_limit(1000)], step_limit).
runaway("go :- hear(+a).", [time_limit(0.02), monitor([_, []]>>true)], time_limit).
runaway("go :- between(1, inf, N), hear(+a(N)).", [memory_limit(500 000)], memory_limit).
runaway("go :- up(60, a). up(0, X) :- announce(+X). up(N, X) :- N > 0, M is N - 1, up(M, f(X, X)).",
        [memory_limit(500 000)], memory_limit).
runaway("go :- grow([]). grow(L) :- grow([x|L]), member(x, L).", [memory_limit(500 000)], memory_limit).

growth("go(N) :- between(1, N, I), hear(+b(I)), fail.
        go(N) :- between(1, N, I), announce(+b(I)), fail.
        go(_).").
growth("go(N) :- between(1, N, I), hear(+b(I, _)), fail.
        go(N) :- between(1, N, I), announce(-b(I, x)), announce(+c(I)), fail.
        go(N) :- up(N).
        up(0) :- !.
        up(I) :- announce(+b(I, x)), !, J is I - 1, up(J).").
growth("false :- +a(I), +b(I).
        go(N) :- between(1, N, I), announce(+a(I)), announce(+b(I)).
        go(N) :- between(1, N, I), announce(-a(I)), fail.
        go(_).").
growth("go(N) :- between(1, N, I), hear(+b(I)).
        go(N) :- between(1, N, I), announce(-b(I)), fail.
        go(N) :- between(1, N, I), announce(+b(I)), fail.").

test(limit, [forall(runaway(Program, Options, Limit)), error(resource_error(Limit))]) :-
    global_solve(text(Program), go, _, Options).
test(a_signal_stops_it) :-
    is_stopped(global_solve(text("go :- go."), go, _)).
test(a_loop_runs_in_constant_space, Beliefs == []) :-
    once(global_solve(text("down(0) :- !. down(N) :- N > 0, !, M is N - 1, down(M)."), down(20 000), Beliefs,
                      [memory_limit(500 000)])).
test(work_grows_linearly, [forall(growth(Program)), true(Large < 12 * Small)]) :-
    inferences(Program, go(200), Small),
    inferences(Program, go(2000), Large).
test(each_answer_has_the_sorted_beliefs_of_its_time, Found == Expected) :-
    findall(Literal,
            ( between(1, 600, I), Key is I * I mod 401, Sign is I mod 3 // 2, nth0(Sign, [+n(Key), -n(Key)], Literal) ),
            News),
    beliefs("", [member(Next, News), announce(Next)], [], Found),
    scanl(revised, News, [], [_|Expected]).
test(a_long_list_is_not_copied_with_each_process, Sum-Rest == 3000-Tail) :-
    numlist(1, 3000, List),
    List = [_|Tail],
    Program = "go([_|Rest], Sum, Rest) :- all(List), spawn(List), length(List, Sum), List = [_|Rest].
               spawn([]).
               spawn([I|Is]) :- wait(I), spawn(Is).
               wait(I) :- hear(+never(I)).
               wait(_).",
    global_solve([text(Program), terms([all(List)])], go(List, Sum, Rest), _, [memory_limit(20 000 000)]),
    !.
test(a_process_resumes_inside_a_long_list, Count == 1001) :-
    findall(+n(I), between(1, 1000, I), List),
    once(global_solve(text("go(L) :- all(L), announce(+heard(L)). go(L) :- member(B, L), announce(B), fail.
                            all([]). all([B|Bs]) :- hear(B), all(Bs)."),
                      go(List), Beliefs)),
    memberchk(+heard(List), Beliefs),
    length(Beliefs, Count).
test(nothing_is_left_behind, After == Before) :-
    Census = ( aggregate_all(count, current_trie(_), Tries), statistics(modules, Modules) ),
    findall(Tries-Modules, ( once(global_solve([], member(_, [1, 2]), _)), Census ), [Before]),
    once(global_solve(text("p :- hear(+a). p. p."), p, _)),
    catch(global_solve(text("p :- p."), p, _, [step_limit(9)]), error(resource_error(_), _), true),
    findall(Tries-Modules, Census, [After]).
test(threads_share_a_handle, Distinct == [[1-[+n(1)], 2-[+n(1), +n(2)]]]) :-
    ciff_compile(text("p(X) :- hear(+n(X)). p(_) :- item(X), announce(+n(X)), fail. :- dynamic item/1."), Handle),
    length(Results, 8),
    concurrent_maplist(with_items(Handle), Results),
    sort(Results, Distinct).

:- end_tests(global_resources).
