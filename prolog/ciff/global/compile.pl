:- module(ciff_global_compile,
          [ compile_statement/3,        % +Statement, -Items, ?Tail
            compile_query/3,            % +Goals, -Instructions, -Calls
            row/4,                      % +Head, ?Key, ?Body, -Row
            row_indicator/2,            % +Indicator, -RowIndicator
            instruction_goal/2          % +Instruction, -Goal
          ]).

/** <module> From statements to instructions

A clause becomes a _row_: a fact with the arguments of its head, the key for its cuts, and its body as a list of
these instructions. Nothing of the program is ever called as Prolog code.

| Instruction                | Meaning                                                           |
|----------------------------|-------------------------------------------------------------------|
| call(Goal, Row, Key, Body) | Row finds the Body of each clause for Goal.                       |
| query(Key, Body)           | The scope of the cuts in a query.                                 |
| cut(Key, Later)            | Later is `true` if another cut of the clause may follow.          |
| either(Branches)           | A disjunction of lists of instructions.                           |
| match(Term, Pattern)       | Unification with a term whose variables are all new and distinct. |
| same(A, B)                 | Unification with the occurs check, as part of a head or a match.  |
| chunk(Variable, Chunk)     | See chunks.pl.                                                    |
| test(Goal, Test)           | See tests.pl.                                                     |
| prolog(Goal, Inputs, Call) | A predefined relation or an external, once Inputs are ground.     |
| hear(Literal)              |                                                                   |
| announce(Literal)          |                                                                   |
*/

:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_var/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../loading/inspection').
:- use_module('../messages/errors', [load_error/2]).
:- use_module(beliefs, [belief_literal/1]).
:- use_module(chunks, [in_chunks/4]).
:- use_module(safety).
:- use_module(tests).

%!  compile_statement(+Statement, -Items, ?Tail) is det.
%
%   An item is clause(Indicator, Cuts-Row), call(Indicator-Statement), dynamic(Indicator), or rule(Rule) with
%   a rule of revision.pl.

compile_statement(Statement, Items, Tail) :-
    arg(1, Statement, Term),
    phrase(statement(Term, Statement), Items, Tail).

statement((:- dynamic(Given)), Statement) -->
    !,
    { declared_predicates(Given, Statement, Indicators) },
    foldl(dynamic_item, Indicators).
statement(abducible(_), Statement) -->
    !,
    { load_error(global(abducible), Statement) }.
statement('==>'(Body, Head), Statement) -->
    { Head \== false },
    !,
    { conjuncts(Head, Conclusions),
      maplist(must_be_literal(Statement), Conclusions)
    },
    belief_rule(Body, conclude(Conclusions), Statement).
statement(Term, Statement) -->
    { denial(Term, Statement, Body) },
    !,
    belief_rule(Body, deny(Statement), Statement).
statement((Head :- Body), Statement) -->
    !,
    clause_items(Head, Body, Statement).
statement(Fact, Statement) -->
    clause_items(Fact, true, Statement).

dynamic_item(Indicator) -->
    [dynamic(Indicator)].

denial('==>'(Body, _), _, Body).
denial((Head :- Body), _, Body) :-
    ( Head == false ; Head == ic ).
denial(implies(Conditions, Heads), Statement, Body) :-
    (   is_list(Conditions),
        ( Heads == [] ; Heads == [false] )
    ->  list_conjunction(Conditions, Body)
    ;   load_error(global(not_a_denial), Statement)
    ).

                 /*******************************
                 *  DENIALS AND FORWARD RULES   *
                 *******************************/

belief_rule(Body, Head, Statement) -->
    { conjuncts(Body, Goals),
      partition(belief_literal, Goals, Literals, Conditions),
      (   Literals == []
      ->  load_error(global(no_belief), Statement)
      ;   true
      ),
      maplist(condition(Statement), Conditions, Tests),
      check_rule(Literals, Tests, Head, Statement)
    },
    [rule(rule(Literals, Tests, Head))].

conjuncts(Conjunction, Goals) :-
    (   var(Conjunction)
    ->  Goals = [Conjunction]
    ;   once(comma_list(Conjunction, Goals))
    ).

condition(Statement, Goal, Test) :-
    (   test(Goal, Statement, Test)
    ->  true
    ;   load_error(global(not_a_belief(Goal)), Statement)
    ).

must_be_literal(Statement, Term) :-
    (   belief_literal(Term)
    ->  true
    ;   load_error(global(not_a_belief(Term)), Statement)
    ).

                 /*******************************
                 *            CLAUSES           *
                 *******************************/

%!  compile_query(+Goals, -Instructions, -Calls) is det.

compile_query(Goals, Instructions, Calls) :-
    (   acyclic_term(Goals)
    ->  true
    ;   type_error(acyclic_term, Goals)
    ),
    maplist(must_be(callable), Goals),
    list_conjunction(Goals, Body),
    Statement = statement(Goals, [], query:0),
    phrase(body(Body, context(Statement, Key), false, Cuts, Compiled, []), Items),
    check_announcements([], Compiled, Statement),
    maplist(arg(1), Items, Calls),
    (   Cuts == true
    ->  Instructions = [query(Key, Compiled)]
    ;   Instructions = Compiled
    ).

clause_items(Given, Body, Statement) -->
    { must_be_head(Given, Statement),
      functor(Given, Name, Arity),
      in_chunks(Given, Head, Instructions, Unifications)
    },
    (   { Body == true, ground(Given) }
    ->  { Unifications = [],
          row(Head, _, Instructions, Row)
        },
        [clause(Name/Arity, false-Row)]
    ;   [clause(Name/Arity, Cuts-Row)],
        body(Body, context(Statement, Key), false, Cuts, Compiled, []),
        { check_announcements(Head, Compiled, Statement),
          linear(Head, Linear, []-Unifications, Seen-Matched),
          first_occurrences(Compiled, Seen, Matched),
          row(Linear, Key, Instructions, Row)
        }
    ).

must_be_head(Head, Statement) :-
    (   \+ callable(Head)
    ->  load_error(not_callable(Head), Statement)
    ;   belief_literal(Head)
    ->  load_error(global(bare_belief(Head)), Statement)
    ;   ( reserved(Head) ; goal_form(Head, Form), Form \= atom(_) )
    ->  load_error(reserved_head(Head), Statement)
    ;   true
    ).

reserved(!).
reserved(hear(_)).
reserved(announce(_)).

%!  row(+Head, ?Key, ?Body, -Row) is det.
%!  row_indicator(+Indicator, -RowIndicator) is det.

row(Head, Key, Body, Row) :-
    Head =.. [Name|Arguments],
    row_name(Name, Table),
    append(Arguments, [Key, Body], All),
    Row =.. [Table|All].

row_indicator(Name/Arity, Table/Columns) :-
    row_name(Name, Table),
    Columns is Arity + 2.

row_name(Name, Table) :-
    atom_concat('clause ', Name, Table).

%   body(+Goal, +Context, +Later, -Cuts, -Instructions, ?Tail)// gives the call items. Later says whether a cut
%   follows Goal, and Cuts whether one is in it or follows it.

body(Goal, context(Statement, _), _, _, _, _) -->
    { \+ callable(Goal) },
    !,
    { load_error(not_callable(Goal), Statement) }.
body(!, context(_, Key), Later, true, [cut(Key, Later)|Tail], Tail) -->
    !.
body(Goal, context(Statement, _), Later, Later, [Goal|Tail], Tail) -->
    { reserved(Goal) },
    !,
    { arg(1, Goal, Literal),
      (   var(Literal)
      ->  true
      ;   must_be_literal(Statement, Literal)
      )
    }.
body(Goal, context(Statement, _), Later, Later, Instructions, Tail) -->
    { test(Goal, Statement, Test) },
    !,
    (   { Test = equal(A, B) }
    ->  { in_chunks(A = B, Left = Right, Instructions, [test(Left = Right, equal(Left, Right))|Tail]) }
    ;   { Instructions = [test(Goal, Test)|Tail] }
    ).
body(Goal, Context, Later, Cuts, Instructions, Tail) -->
    { goal_form(Goal, Form) },
    form(Form, Context, Later, Cuts, Instructions, Tail).

form(true, _, Later, Later, Tail, Tail) -->
    [].
form(false, _, Later, Later, [either([])|Tail], Tail) -->
    [].
form(and(First, Second), Context, Later, Cuts, Instructions, Tail) -->
    body(Second, Context, Later, Between, Rest, Tail),
    body(First, Context, Between, Cuts, Instructions, Rest).
form(or(Left, Right), Context, Later, Cuts, [either([First, Second])|Tail], Tail) -->
    body(Left, Context, Later, LeftCuts, First, []),
    body(Right, Context, Later, RightCuts, Second, []),
    { LeftCuts == true -> Cuts = true ; Cuts = RightCuts }.
form(not(Goal), context(Statement, _), _, _, _, _) -->
    { load_error(global(negation(Goal)), Statement) }.
form(domain(_, Domain), context(Statement, _), _, _, _, _) -->
    { load_error(global(domain(Domain)), Statement) }.
form(atom(Goal), context(Statement, _), Later, Later, Instructions, Tail) -->
    (   { belief_literal(Goal) }
    ->  { load_error(global(bare_belief(Goal)), Statement) }
    ;   { functor(Goal, Name, Arity),
          in_chunks(Goal, Short, Instructions, [call(Short, Row, Key, Body)|Tail]),
          row(Short, Key, Body, Row)
        },
        [call(Name/Arity-Statement)]
    ).

test(Goal, Statement, Test) :-
    callable(Goal),
    goal_form(Goal, Form),
    form_test(Form, Goal, Statement, Test).

form_test(equal(A, B), _, _, equal(A, B)).
form_test(compare(Relation, A, B), Goal, Statement, compare(Relation, A, B)) :-
    check_arithmetic(Goal, Statement).
form_test(not(Inner), Goal, Statement, Test) :-
    test(Inner, Statement, Negated),
    (   Negated = equal(A, B)
    ->  shared_variables(Goal, Statement, Shared),
        Test = different(A, B, Shared)
    ;   Test = not(Negated)
    ).

%   All variables of a query are shared.

shared_variables(Goal, statement(Term, _, Place), Shared) :-
    term_variables(Goal, Variables),
    (   Place == query:0
    ->  Shared = Variables
    ;   include(occurs_outside(Goal, Term), Variables, Shared)
    ).

occurs_outside(Goal, Term, Variable) :-
    occurrences_of_var(Variable, Goal, Inside),
    \+ occurrences_of_var(Variable, Term, Inside).

%   Unifying with a term whose variables are new and distinct cannot make a cycle. So only the other occurrences
%   need the occurs check, and taking a list apart does not cost the length of the list.

linear(Term, Linear, Seen0-Tests, Seen-Tail) :-
    (   ground(Term)
    ->  Linear = Term, Seen = Seen0, Tests = Tail
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        foldl(linear, Arguments, Linears, Seen0-Tests, Seen-Tail),
        compound_name_arguments(Linear, Name, Linears)
    ;   sub_var(Term, Seen0)
    ->  Seen = Seen0, Tests = [same(Term, Linear)|Tail]
    ;   Linear = Term, Seen = [Term|Seen0], Tests = Tail
    ).

first_occurrences([], _, []).
first_occurrences([Instruction|Instructions], Seen, Matched) :-
    (   Instruction = test(_, equal(A, B)),
        member(Term-Pattern, [A-B, B-A]),
        var(Term),
        compound(Pattern)
    ->  linear(Pattern, Linear, [Term|Seen]-Tests, _-Rest),
        Matched = [match(Term, Linear)|Tests]
    ;   Matched = [Instruction|Rest]
    ),
    (   Instruction = call(Goal, _, _, _)
    ->  term_variables(Seen-Goal, Next)
    ;   term_variables(Seen-Instruction, Next)
    ),
    first_occurrences(Instructions, Next, Rest).

%!  instruction_goal(+Instruction, -Goal) is det.
%
%   Goal is what the user wrote, or `none`.

instruction_goal(call(Goal, _, _, _), Goal).
instruction_goal(query(_, _), none).
instruction_goal(cut(_, _), !).
instruction_goal(either(_), none).
instruction_goal(chunk(_, _), none).
instruction_goal(match(Term, Pattern), Term = Pattern).
instruction_goal(test(Goal, _), Goal).
instruction_goal(prolog(Goal, _, _), Goal).
instruction_goal(hear(Literal), hear(Literal)).
instruction_goal(announce(Literal), announce(Literal)).
