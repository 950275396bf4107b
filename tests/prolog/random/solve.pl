/*  Puts a random case to the engine, in a random order and in random spellings. */
:- module(solve,
          [ spelled/3,                  % +Case, -Program, -Query
            solve/4                     % +Program, +Query, +Options, -Outcome
          ]).
:- use_module(library(ciff)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module('../support/answers').

%!  spelled(+Case:dict, -Program:list, -Query:pair) is det.
%
%   The case as a user might write it. Query is Variables-Goals.

spelled(Case, [abducible(Case.abducibles), (:- dynamic(link/2))|Program], Variables-Goals) :-
    maplist(statement, Case.statements, Statements),
    random_permutation(Statements, Program),
    term_variables(Case.query, Variables),
    conjuncts(Case.query, Goals).

statement((Head :- true), Statement) =>
    Statement = Head.
statement((Head :- Body), Statement) =>
    goal(Body, Goal),
    Statement = (Head :- Goal).
statement((Body implies false), Statement) =>
    conjuncts(Body, Goals),
    comma_list(Goal, Goals),
    random_member(Statement, [Goals implies [false], Goals implies [], (false :- Goal), (ic :- Goal)]).
statement((Body implies Head), Statement) =>
    conjuncts(Body, Goals),
    semicolon_list(Head, Heads),
    maplist(goal, Heads, Disjuncts),
    Statement = (Goals implies Disjuncts).

conjuncts(Conjunction, Goals) :-
    phrase(flat(Conjunction), Flat),
    maplist(literal, Flat, Literals),
    random_permutation(Literals, Goals).

flat((First, Second)) --> !, flat(First), flat(Second).
flat(binding(Goal)) --> !, flat(Goal).
flat(ranged(Goal)) --> !, [Goal].
flat(any_integer(_)) --> !.
flat(any_constant(_)) --> !.
flat(Goal) --> [Goal].

goal(Conjunction, Goal) :-
    conjuncts(Conjunction, Goals),
    comma_list(Goal, Goals).

literal(not(Inner), Literal) =>
    goal(Inner, Goal),
    random_member(Literal, [not(Goal), \+ Goal]).
literal((Left ; Right), Literal) =>
    maplist(goal, [Left, Right], [First, Second]),
    Literal = (First ; Second).
literal(aggregate_all(Spec, Key, Inner, Result), Literal) =>
    goal(Inner, Goal),
    Literal = aggregate_all(Spec, Key, Goal, Result).
literal(Left \== Right, Literal) =>
    random_member(Literal, [Left \== Right, Left \= Right, dif(Left, Right)]).
literal(Left #< Right, Literal) =>
    random_member(Literal, [Left #< Right, Right > Left]).
literal(Goal, Literal) =>
    Literal = Goal.

%!  solve(+Program:list, +Query:pair, +Options:list, -Outcome) is det.
%
%   Outcome is all(Answers), some(Answers) if there are very many, or error(Error). An answer is
%   Bindings-Answer. The option `layered` compiles the program first and adds its link/2 facts to the query,
%   and `outside` serves those facts as an external predicate.

solve(Program, Variables-Goals, Options, Outcome) :-
    Most = 300,
    catch(printed(( sources(Options, Program, Sources, Plain),
                    findall(Variables-Answer,
                            limit(Most, run_ciff(Sources, Goals, Answer, [step_limit(3 000 000)|Plain])),
                            Answers)
                  ), _),
          error(Error, _),
          true),
    (   nonvar(Error)
    ->  Outcome = error(Error)
    ;   length(Answers, Most)
    ->  Outcome = some(Answers)
    ;   Outcome = all(Answers)
    ).

:- dynamic link/2.

sources([layered|Options], Program, [Handle, terms(Links)], Options) :-
    !,
    partition(subsumes_term(link(_, _)), Program, Links, Rest),
    ciff_compile(terms(Rest), Handle).
sources([outside|Options], Program, terms(Rest), [external([solve:link(-, -)])|Options]) :-
    !,
    partition(subsumes_term(link(_, _)), Program, Links, Others),
    exclude(==((:- dynamic(link/2))), Others, Rest),
    retractall(link(_, _)),
    maplist(assertz, Links).
sources(Options, Program, terms(Program), Options).
