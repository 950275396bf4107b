:- module(ciff_global_process,
          [ run_processes/5             % +Store, +Monitor, +Goals-Bindings, ?Answer, -Beliefs
          ]).

/** <module> The running process, and which one runs next

A process runs until it succeeds, fails or is suspended. Then the processes in the queue of ready ones have
their turn, and when there is none, the latest alternative that has not been tried.

Those alternatives are Prolog's choice points, so a process is copied only when it is suspended, and every
process ends by failing. The running one is a list of instructions, which compile.pl describes, and
context(Assumptions, Scope, Bindings).
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(assumptions).
:- use_module(beliefs).
:- use_module(chunks).
:- use_module(compile, [instruction_goal/2]).
:- use_module(listing).
:- use_module(news).
:- use_module(pool).
:- use_module(program, [prepare_predicate/3]).
:- use_module(revision).
:- use_module(scopes).
:- use_module(store).
:- use_module(tests).

%!  run_processes(+Store, +Monitor, +Goals-Bindings, ?Answer, -Beliefs) is nondet.
%
%   Answer is the instance of Bindings in a process that succeeds; the two share no variable. Monitor may be
%   `none`. Beliefs is undefined(Reasons) if no process succeeded and some are suspended.

run_processes(Store, Monitor, Goals-Bindings, Wanted, Beliefs) :-
    new_listing(Listing),
    Run = run(Store, Monitor, Listing),
    no_assumptions(None),
    (   (   resume(process(Goals, None, 0, Bindings), Run, Answer)
        ;   until_quiet(Run, Answer)
        ),
        Wanted = Answer,
        store_next(Store, answers, _),
        sorted_beliefs(Store, Listing, Beliefs)
    ;   store_count(Store, answers, 0),
        any_suspended(Store),
        suspended_reasons(Store, Reasons),
        Beliefs = undefined(Reasons)
    ).

until_quiet(Run, Answer) :-
    Run = run(Store, Monitor, Listing),
    repeat,
    (   any_ready(Store)
    ->  resume_ready(Run, Answer)
    ;   Monitor \== none,
        any_suspended(Store),
        count_step(Store, monitor(Monitor)),
        ask_monitor(Store, Monitor, Listing)
    ->  fail
    ;   !,
        fail
    ).

resume_ready(Run, Answer) :-
    arg(1, Run, Store),
    repeat,
    (   next_ready(Store, Process)
    ->  resume(Process, Run, Answer)
    ;   !,
        fail
    ).

resume(process(Saved, Assumptions, ScopeNumber, Bindings), Run, Answer) :-
    finish_unification(Saved, Goals),
    saved_scope(ScopeNumber, Scope),
    run(Goals, context(Assumptions, Scope, Bindings), Run, Answer).

run(Goals, Context, Run, Answer) :-
    Run = run(Store, Monitor, Listing),
    current_goal(Goals, Current),
    count_step(Store, Current),
    (   Monitor == none
    ->  true
    ;   ignore(ask_monitor(Store, Monitor, Listing))
    ),
    Context = context(Assumptions, _, Bindings),
    (   unmet_assumption(Store, Assumptions, _)
    ->  give_way(nothing, Goals, Context, Store)
    ;   Goals = [Goal|Rest]
    ->  step(Goal, Rest, Context, Run, Answer)
    ;   expand(Bindings),
        Answer = Bindings
    ).

current_goal([], none).
current_goal([Instruction|_], Goal) :-
    instruction_goal(Instruction, Goal).

step(call(Goal, Row, Key, Body), Rest, context(Assumptions, Outer, Bindings), Run, Answer) :-
    arg(1, Run, Store),
    functor(Goal, Name, Arity),
    prepare_predicate(Store, Name/Arity, Cuts),
    (   Cuts == true
    ->  open_scope(Store, Key, Outer, Scope)
    ;   Scope = Outer
    ),
    store_module(Store, Module),
    own_chunks(Row, Own),
    split(Module:Own, Body, Rest, context(Assumptions, Scope, Bindings), Run, Answer).
step(query(Key, Body), [], context(Assumptions, Outer, Bindings), Run, Answer) :-
    arg(1, Run, Store),
    open_scope(Store, Key, Outer, Scope),
    run(Body, context(Assumptions, Scope, Bindings), Run, Answer).
step(cut(Key, Later), Rest, context(Assumptions, Scope0, Bindings), Run, Answer) :-
    arg(1, Run, Store),
    cut_scope(Store, Key, Later, Scope0, Scope, Losers),
    maplist(end_process(Store), Losers),
    run(Rest, context(Assumptions, Scope, Bindings), Run, Answer).
step(either(Branches), Rest, Context, Run, Answer) :-
    split(member(Branch, Branches), Branch, Rest, Context, Run, Answer).
step(match(Term, Pattern), Rest, Context, Run, Answer) :-
    Term = Pattern,
    finish_unification(Rest, Goals),
    run(Goals, Context, Run, Answer).
step(chunk(Variable, Chunk), Rest, Context, Run, Answer) :-
    finish_unification([chunk(Variable, Chunk)|Rest], Goals),
    run(Goals, Context, Run, Answer).
step(test(Goal, Test), Rest, Context, Run, Answer) :-
    (   Test = equal(_, _)
    ->  true
    ;   expand(Test)
    ),
    test_outcome(Test, Outcome),
    (   Outcome == open
    ->  flounder(Goal, Context, Run)
    ;   Outcome == true,
        run(Rest, Context, Run, Answer)
    ).
step(prolog(Goal, Inputs, Call), Rest, Context, Run, Answer) :-
    expand(Goal),
    (   ground(Inputs)
    ->  split(Call, [], Rest, Context, Run, Answer)
    ;   flounder(Goal, Context, Run)
    ).
step(hear(Literal), Rest, Context, Run, Answer) :-
    arg(1, Run, Store),
    prepare_literal(Store, Literal),
    (   ground(Literal)
    ->  run_assuming(Literal, Rest, Context, Run, Answer)
    ;   saved_process(Literal-Rest, Context, Store, Pattern-Process),
        listen(Store, Pattern, Process),
        split(matching_belief(Store, Literal), [hear(Literal)], Rest, Context, Run, Answer)
    ).
step(announce(Literal), Rest, Context, Run, Answer) :-
    arg(1, Run, Store),
    prepare_literal(Store, Literal),
    (   \+ ground(Literal)
    ->  flounder(announce(Literal), Context, Run)
    ;   try_announcement(Store, Literal, allowed(Changes))
    ->  commit(Store, Changes),
        run_assuming(Literal, Rest, Context, Run, Answer)
    ;   give_way(announce(Literal), [announce(Literal)|Rest], Context, Store)
    ).

prepare_literal(Store, Literal) :-
    expand(Literal),
    must_fit(Store, Literal),
    (   ( var(Literal) ; belief_literal(Literal) )
    ->  true
    ;   throw(error(type_error(signed_belief, Literal), _))
    ).

run_assuming(Literal, Goals, context(Assumptions0, Scope, Bindings), Run, Answer) :-
    arg(1, Run, Store),
    assume(Store, Literal, Assumptions0, Assumptions),
    run(Goals, context(Assumptions, Scope, Bindings), Run, Answer).

%   One process for each solution of Generator, with the goals First and then Rest. Before each next solution the
%   ready processes run, and may cut it.

split(Generator, First, Rest, Context, Run, Answer) :-
    prolog_current_choice(Before),
    call(Generator),
    prolog_current_choice(After),
    finish_unification(First, Body),
    append(Body, Rest, Goals),
    (   Before == After
    ->  run(Goals, Context, Run, Answer)
    ;   (   run(Goals, Context, Run, Answer)
        ;   before_alternative(Before, Context, Run, Answer)
        )
    ).

finish_unification(Instructions, Goals) :-
    (   Instructions = [same(A, B)|Rest]
    ->  unify_with_occurs_check(A, B),
        finish_unification(Rest, Goals)
    ;   Instructions = [chunk(Variable, Chunk)|Rest]
    ->  attach(Variable, Chunk),
        finish_unification(Rest, Goals)
    ;   Goals = Instructions
    ).

before_alternative(_, context(_, Scope, _), Run, Answer) :-
    arg(1, Run, Store),
    any_ready(Store),
    save_scope(Store, Scope, _),
    resume_ready(Run, Answer).
before_alternative(Choice, context(_, Scope, _), run(Store, _, _), _) :-
    scope_is_cut(Store, Scope),
    prolog_cut_to(Choice),
    fail.

%   No other process can bind the variables of this one, so it waits for ever.

flounder(Goal, Context, run(Store, _, _)) :-
    give_way(open(Goal), [], Context, Store).

give_way(Need, Goals, Context, Store) :-
    saved_process(Need-Goals, Context, Store, Plain-Process),
    suspend(Store, Plain, Process),
    fail.

saved_process(Need0-Goals0, context(Assumptions, Scope, Bindings0), Store, Need-Process) :-
    detach(Need0-Goals0-Bindings0, Need-Goals-Bindings, Instructions, Goals),
    save_scope(Store, Scope, Number),
    Process = process(Instructions, Assumptions, Number, Bindings).
