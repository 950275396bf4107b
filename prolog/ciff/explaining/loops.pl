:- module(ciff_loops,
          [ with_loop/4                 % +Workspace, +Settings, +Undecided0, -Undecided
          ]).

/** <module> The clauses of a loop through negation

The engine names one goal that it could not found. The loop is the nearest to that goal in the graph of clauses,
where a clause leads to each one whose head unifies with a goal of its body. An edge is Clause-Sign.
*/

:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [member/2, nth1/3, reverse/2]).
:- use_module(library(modules), [in_temporary_module/3]).
:- use_module('../forms/reading', [plain_statement/4]).
:- use_module('../loading/inspection', [goal_form/2]).
:- use_module('../native').
:- use_module('../thresholds').
:- use_module(rules, [opposite/2]).

%!  with_loop(+Workspace, +Settings, +Undecided0, -Undecided) is det.
%
%   Undecided has loop(Statements) in place of the one statement of a loop through negation, if that is soon found.

with_loop(Workspace, Settings, undecided(Cause, Statement, Variable, Goal), Undecided) :-
    Undecided = undecided(Cause, Where, Variable, Goal),
    (   native_statements(Workspace, rules, Statements),
        get_dict(strong_negation, Settings, Reading),
        threshold(loop_inferences, Most),
        call_with_inference_limit(
            in_temporary_module(Module, ciff_loops:store(Module, Statements),
                                ciff_loops:loop(Module-Reading, Goal, Statement, Loop)),
            Most, Result),
        Result \== inference_limit_exceeded
    ->  Where = loop(Loop)
    ;   Where = Statement
    ).

:- public store/2, loop/4.

store(Module, Statements) :-
    dynamic([Module:head/2, Module:statement/2]),
    forall(( nth1(Number, Statements, Statement), arg(1, Statement, (Head :- _)) ),
           ( assertz(Module:head(Head, Number)), assertz(Module:statement(Number, Statement)) )).

loop(Graph, Goal, Statement, Loop) :-
    ( Start = Goal ; Statement = statement((Start :- _), _, _) ),
    findall(Number, called(Graph, Start, positive, Number-_), Roots),
    nearest(Graph, Roots, [Clause|_]),
    leads_to(Graph, Clause, Denied-negative),
    nearest(Graph, [Denied], [Clause|Back]),
    !,
    reverse(Back, Onward),
    maplist(statement(Graph), [Clause|Onward], Loop).

statement(Module-_, Number, Statement) :-
    call(Module:statement, Number, Statement).

%   A shortest path from one of Roots to each clause that they reach, backwards, the nearest first.
nearest(Graph, Roots, Path) :-
    empty_assoc(Seen0),
    foldl(visit([]), Roots, Seen0-Level, Seen-[]),
    level(Level, Graph, Seen, Path).

level(Paths, Graph, Seen0, Path) :-
    Paths \== [],
    (   member(Path, Paths)
    ;   foldl(extend(Graph), Paths, Seen0-Longer, Seen-[]),
        level(Longer, Graph, Seen, Path)
    ).

extend(Graph, [Clause|Path], State0, State) :-
    findall(Next, leads_to(Graph, Clause, Next-_), Clauses),
    foldl(visit([Clause|Path]), Clauses, State0, State).

visit(Path, Clause, Seen0-Paths0, Seen-Paths) :-
    (   get_assoc(Clause, Seen0, _)
    ->  Seen-Paths = Seen0-Paths0
    ;   put_assoc(Clause, Seen0, true, Seen),
        Paths0 = [[Clause|Path]|Paths]
    ).

leads_to(Graph, Clause, Step) :-
    statement(Graph, Clause, statement((Head :- Written), _, _)),
    plain_statement([], (Head :- Written), Plain, Helpers),
    ( Plain = (_ :- Body) ; member(_-Clauses, Helpers), member((_ :- Body), Clauses) ),
    called(Graph, Body, positive, Step).

%   Under the conservative reading an atom also depends on the absence of grounds for its opposite.
called(Module-Reading, Goal, Sign, Step) :-
    goal_form(Goal, Form),
    (   Form = atom(Atom)
    ->  (   call(Module:head, Atom, Clause),
            Step = Clause-Sign
        ;   Reading == conservative,
            opposite(Atom, Opposite),
            call(Module:head, Opposite, Clause),
            Step = Clause-negative
        )
    ;   Form = not(Inner)
    ->  called(Module-Reading, Inner, negative, Step)
    ;   memberchk(Form, [and(First, Second), or(First, Second)]),
        member(Part, [First, Second]),
        called(Module-Reading, Part, Sign, Step)
    ).
