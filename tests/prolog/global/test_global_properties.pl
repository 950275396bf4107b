:- module(test_global_property, []).

/** <module> global_solve/4 gives the answers of a direct interpreter, in the same order, on random programs
*/

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(random)).
:- use_module(library(ciff/global)).
:- use_module('../random/global_reference').
:- use_module('../random/trials', [seed/2]).
:- use_module('../support/answers').

%   A predicate calls only later ones, and a rule concludes only about a later belief, so every run ends.

random_program(Program) :-
    findall(Clause, ( append(_, [Name|Callees], [p, q, r]), some(2, 4), random_clause(Name, Callees, Clause) ),
            Clauses),
    findall((false :- A, B), ( some(0, 2), random_literal([a, b, c, d], [X], A), random_literal([c, d], [X], B) ),
            Denials),
    findall(Rule, ( some(0, 2), random_rule(Rule) ), Rules),
    append([Clauses, Denials, Rules], Program).

some(Least, Most) :-
    random_between(Least, Most, Count),
    between(1, Count, _).

random_clause(Name, Callees, (Head :- Body)) :-
    Variables = [X, _],
    random_member(Argument, [X, X, X, 1, 2]),
    Head =.. [Name, Argument],
    random_between(1, 4, Length),
    length(Goals, Length),
    foldl(random_goal(Callees, Variables), Goals, [Argument], _),
    comma_list(Body, Goals).

random_goal(Callees, Variables, Goal, Known, Next) :-
    random_member(Kind, [announce, announce, announce, announce, hear, hear, hear, call, call, cut, test]),
    goal(Kind, Callees, Variables, Known, Goal),
    (   memberchk(Kind, [hear, call])
    ->  term_variables(Known-Goal, Next)
    ;   Next = Known
    ).

goal(announce, _, _, Known, announce(Literal)) :-
    random_literal([a, b, c, d], [1, 2|Known], Literal).
goal(hear, _, Variables, _, hear(Literal)) :-
    random_literal([a, b, c, d], Variables, Literal).
goal(call, Callees, Variables, _, Goal) :-
    (   random_member(Name, Callees)
    ->  random_member(Argument, [1|Variables]),
        Goal =.. [Name, Argument]
    ;   Goal = true
    ).
goal(cut, _, _, _, !).
goal(test, _, Variables, _, Test) :-
    random_member(A, [1|Variables]),
    random_member(B, [1, 2]),
    (   nonvar(A), maybe
    ->  Test = (A \= B)
    ;   Test = (A = B)
    ).

random_literal(Names, Terms, Literal) :-
    random_member(Name, Names),
    (   memberchk(Name, [a, c])
    ->  Atom = Name
    ;   random_member(Argument, [1|Terms]),
        Atom =.. [Name, Argument]
    ),
    random_member(Literal, [+Atom, +Atom, -Atom]).

random_rule('==>'(Body, Conclusion)) :-
    random_literal([a, b], [X], First),
    random_literal([a, b, c], [X], Second),
    random_member(Body, [First, (First, Second)]),
    term_variables(Body, Variables),
    random_member(Names, [[c, d], [d]]),
    random_literal(Names, [2|Variables], Drawn),
    (   arg(1, Drawn, c), arg(1, Second, c)
    ->  Conclusion = +d(1)
    ;   Conclusion = Drawn
    ).

disagreement(Seed, case(Seed, Program, Query, found(Found), expected(Expected))) :-
    random_program(Program),
    random_member(Query, [[p(_)], [p(X), q(X)], [q(_), p(_)], [r(_), p(_), hear(+b(_))]]),
    reference_answers(Program, Query, [], Expected),
    printed(findall(Answer, answer(Program, Query, Answer), Found), _),
    Found \=@= Expected.

answer(Program, Query, Answer) :-
    global_solve(terms(Program), Query, Beliefs),
    (   Beliefs == undefined
    ->  Answer = undefined
    ;   Answer = Query-Beliefs
    ).

:- begin_tests(global_property).

test(agrees_with_the_direct_interpreter, Case == none) :-
    (   seed(400, Seed),
        disagreement(Seed, Case)
    ->  true
    ;   Case = none
    ).

:- end_tests(global_property).
