:- module(global_reference,
          [ reference_answers/4         % +Program, +Query, +Beliefs, -Answers
          ]).

/** <module> A direct interpreter of global abduction, to compare library(ciff/global) with

Everything is a list that is searched from its start, and a process is copied whenever it splits. A process is
p(Goals, Assumptions, Bindings, CutKeys). The world is w(Beliefs, Untried, Ready, Suspended, LastKey), where
Suspended holds Obstacle-Process and listener(Literal, Heard, Process) terms.
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code)).

%!  reference_answers(+Program, +Query, +Beliefs, -Answers) is det.
%
%   Answers has Query-Beliefs for each success in its order, or is `[undefined]`.

reference_answers(Program, Query, Initial, Answers) :-
    foldl(revise(Program), Initial, [], Beliefs),
    copy_term(Query, Goals),
    next(w(Beliefs, [p(Goals, [], Goals, [])], [], [], 0), Program, Found, Left),
    (   Found == [], Left \== []
    ->  Answers = [undefined]
    ;   Answers = Found
    ).

next(w(B, U, [Process|R], S, K), Program, Answers, Left) =>
    run(Process, w(B, U, R, S, K), Program, Answers, Left).
next(w(B, [Process|U], [], S, K), Program, Answers, Left) =>
    run(Process, w(B, U, [], S, K), Program, Answers, Left).
next(w(_, [], [], S, _), _, Answers, Left) =>
    Answers = [],
    Left = S.

run(Process, World, Program, Answers, Left) :-
    World = w(B, U, R, S, K),
    Process = p(Goals, _, Bindings, _),
    (   obstacle(Program, B, Process, Obstacle)
    ->  append(S, [Obstacle-Process], Suspended),
        next(w(B, U, R, Suspended, K), Program, Answers, Left)
    ;   Goals == []
    ->  msort(B, Sorted),
        Answers = [Bindings-Sorted|More],
        next(World, Program, More, Left)
    ;   step(Process, Program, World, Children, Next),
        (   Children = [First|Others]
        ->  Next = w(B1, U1, R1, S1, K1),
            append(Others, U1, Untried),
            run(First, w(B1, Untried, R1, S1, K1), Program, Answers, Left)
        ;   next(Next, Program, Answers, Left)
        )
    ).

obstacle(_, Beliefs, Process, inactive) :-
    \+ is_active(Beliefs, Process).
obstacle(_, _, p([A \= B|_], _, _, _), floundered) :-
    \+ ?=(A, B).
obstacle(_, _, p([announce(Literal)|_], _, _, _), floundered) :-
    \+ ground(Literal).
obstacle(Program, Beliefs, p([announce(Literal)|_], _, _, _), denied) :-
    revise(Program, Literal, Beliefs, Revised),
    member((false :- Body), Program),
    \+ \+ body_holds(Body, Revised).

is_active(Beliefs, p(_, Assumptions, _, _)) :-
    subset(Assumptions, Beliefs).

can_resume(_, Beliefs, inactive-Process) :-
    is_active(Beliefs, Process).
can_resume(Program, Beliefs, denied-Process) :-
    \+ obstacle(Program, Beliefs, Process, _).

step(p([A = B|Gs], As, Bi, Ks), _, World, Children, Next) =>
    findall(p(Gs, As, Bi, Ks), A = B, Children),
    Next = World.
step(p([A \= B|Gs], As, Bi, Ks), _, World, Children, Next) =>
    findall(p(Gs, As, Bi, Ks), A \= B, Children),
    Next = World.
step(p([hear(L)|Gs], As, Bi, Ks), _, World, Children, Next), ground(L) =>
    Children = [p(Gs, [L|As], Bi, Ks)],
    Next = World.
step(p([hear(L)|Gs], As, Bi, Ks), _, w(B, U, R, S, K), Children, Next) =>
    findall(p([hear(L)|Gs], As, Bi, Ks), member(L, B), Children),
    append(S, [listener(L, B, p(Gs, As, Bi, Ks))], Suspended),
    Next = w(B, U, R, Suspended, K).
step(p([announce(L)|Gs], As, Bi, Ks), Program, w(B0, U, R0, S0, K), Children, Next) =>
    revise(Program, L, B0, B),
    partition(can_resume(Program, B), S0, Woken, S1),
    pairs_values(Woken, Resumed),
    append(R0, Resumed, R1),
    subtract(B, B0, New),
    foldl(tell(B), New, R1-S1, R-S),
    Children = [p(Gs, [L|As], Bi, Ks)],
    Next = w(B, U, R, S, K).
step(p([cut(Key)|Gs], As, Bi, Ks), _, w(B, U0, R0, S0, K), Children, Next) =>
    maplist(exclude(endangered_by(Key)), [U0, R0, S0], [U, R, S]),
    Children = [p(Gs, As, Bi, Ks)],
    Next = w(B, U, R, S, K).
step(p([Goal|Gs], As, Bi, Ks), Program, w(B, U, R, S, K), Children, Next) =>
    Key is K + 1,
    findall(p(Goals, As, Bi, [Key|Ks]), resolvent(Program, Goal, Key, Gs, Goals), Children),
    Next = w(B, U, R, S, Key).

resolvent(Program, Goal, Key, Rest, Goals) :-
    member(Clause, Program),
    copy_term(Clause, (Goal :- Body)),
    comma_list(Body, Written),
    convlist(keyed(Key), Written, Keyed),
    append(Keyed, Rest, Goals).

keyed(Key, Goal, Keyed) :-
    Goal \== true,
    (   Goal == !
    ->  Keyed = cut(Key)
    ;   Keyed = Goal
    ).

endangered_by(Key, listener(_, _, Process)) :-
    endangered_by(Key, Process).
endangered_by(Key, _-Process) :-
    endangered_by(Key, Process).
endangered_by(Key, p(_, _, _, Keys)) :-
    memberchk(Key, Keys).

tell(Beliefs, New, Ready0-Suspended0, Ready-Suspended) :-
    findall(p(Gs, [New|As], Bi, Ks),
            ( member(listener(New, Heard, p(Gs, As, Bi, Ks)), Suspended0), \+ memberchk(New, Heard) ),
            Copies),
    maplist(has_heard(New), Suspended0, Suspended1),
    partition(is_active(Beliefs), Copies, Going, Waiting),
    append(Ready0, Going, Ready),
    findall(inactive-Process, member(Process, Waiting), Inactive),
    append(Suspended1, Inactive, Suspended).

has_heard(New, listener(Literal, Heard, Process), Listener) =>
    Listener = listener(Literal, [New|Heard], Process).
has_heard(_, Process, Same) =>
    Same = Process.

%   The oldest belief comes first. One that is withdrawn and restored by the same announcement keeps its place.

revise(Program, Literal, Beliefs0, Beliefs) :-
    add_belief(Program, Literal, Beliefs0, Beliefs1),
    intersection(Beliefs0, Beliefs1, Kept),
    subtract(Beliefs1, Beliefs0, New),
    append(Kept, New, Beliefs).

add_belief(_, Literal, Beliefs, Beliefs) :-
    memberchk(Literal, Beliefs),
    !.
add_belief(Program, Literal, Beliefs0, Beliefs) :-
    arg(1, Literal, Atom),
    subtract(Beliefs0, [+Atom, -Atom], Others),
    append(Others, [Literal], Beliefs1),
    findall(Conclusion, fires(Program, Literal, Beliefs1, Conclusion), Conclusions),
    foldl(add_belief(Program), Conclusions, Beliefs1, Beliefs).

fires(Program, Literal, Beliefs, Conclusion) :-
    member('==>'(Body, Conclusion), Program),
    comma_list(Body, Premises),
    select(Literal, Premises, Others),
    maplist(holds(Beliefs), Others).

body_holds(Body, Beliefs) :-
    comma_list(Body, Literals),
    maplist(holds(Beliefs), Literals).

holds(Beliefs, Literal) :-
    member(Literal, Beliefs).
