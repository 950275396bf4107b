:- module(ciff_reading,
          [ own_forms/2,                % +Statements, -Own
            plain_statement/4,          % +Own, +Term, -Plain, -Helpers
            plain_statement/5,          % +Own, +Term, -Plain, -Helpers, -Written
            calls_unknown_goal/1,       % +Goal
            grammar_goal/4,             % +Body, ?List, ?Rest, -Goal
            with_arguments/3            % +Closure, +Arguments, -Goal
          ]).

/** <module> The forms of Prolog that stand for other goals

A _form_ is a goal that is rewritten before the engine sees it, unless the program has a predicate of that name. _Own_
lists those predicates, as Name/Arity. A _plain_ goal has no form.

What a form means may depend on which of its variables occur _outside_ it. That is a list of the goals and heads that can
hold together with it, so without the other branches of a disjunction.
*/

:- use_module('../basics').
:- use_module('../syntax').
:- reexport(names, [form/1]).
:- use_module(names, [form/4]).
:- use_module(scopes).
:- autoload('../loading/inspection', [declared_predicates/3]).
:- autoload(reified, [reified/2]).
:- autoload(relations, [relation/2]).

%!  own_forms(+Statements:list, -Own:list) is det.

own_forms(Statements, Own) :-
    findall(Predicate, ( among(Statements, Statement), claimed(Statement, Predicate), form(Predicate) ), All),
    sort(All, Own).

claimed(Statement, Predicate) :-
    arg(1, Statement, Term),
    ( Term = (Head :- _) -> true ; Head = Term ),
    callable(Head),
    (   ( Head = abducible(Given) ; Head = (:- dynamic(Given)) )
    ->  declared_predicates(Given, Statement, Predicates),
        among(Predicates, Predicate)
    ;   functor(Head, Name, Arity),
        Predicate = Name/Arity
    ).

%!  plain_statement(+Own, +Term, -Plain, -Helpers:list) is det.
%!  plain_statement(+Own, +Term, -Plain, -Helpers:list, -Written:list) is det.
%
%   Term is that of a statement, or `?- Goals` for the list of a query. Plain shares its variables, and may call the
%   Helpers, each of which is Name/Arity-Clauses. The same name always has the same clauses. Written has a pair
%   PlainGoal-Goal for each form, and for each negation or disjunction around one, the outermost first.

plain_statement(Own, Term, Plain, Helpers) :-
    plain_statement(Own, Term, Plain, Helpers, _).

plain_statement(Own, Term, Plain, Helpers, Written) :-
    statement(Term, Own, Plain, Notes, []),
    sorted_notes(Notes, All, Written),
    sort(1, @<, All, Helpers).

sorted_notes([], [], []).
sorted_notes([Note|Notes], Helpers, Written) :-
    (   Note = helper(Helper)
    ->  Helpers = [Helper|Others],
        sorted_notes(Notes, Others, Written)
    ;   Note = Plain-Goal,
        ( Plain == Goal -> Written = Others ; Written = [Note|Others] ),
        sorted_notes(Notes, Helpers, Others)
    ).

%   A _scope_ is scope(Own, Kind, Outside), where Kind is `query` or `rule`.
statement((Head :- Body), Own, (Head :- Plain)) -->
    !,
    goal(Body, scope(Own, rule, [head(Head)]), Plain).
statement(Body implies Heads, Own, PlainBody implies PlainHeads) -->
    { is_list(Body), is_list(Heads) },
    !,
    conjuncts(Body, scope(Own, rule, Heads), PlainBody),
    disjuncts(Heads, scope(Own, rule, Body), PlainHeads).
statement((?- Goals), Own, (?- Plain)) -->
    !,
    conjuncts(Goals, scope(Own, query, []), Plain).
statement(Term, _, Term) -->
    [].

conjuncts([], _, []) -->
    [].
conjuncts([Goal|Goals], Scope, [Plain|Plains]) -->
    goal_beside(Goal, Goals, Scope, Plain),
    { beside(Goal, Scope, After) },
    conjuncts(Goals, After, Plains).

beside(Goal, scope(Own, Kind, Outside), scope(Own, Kind, [Goal|Outside])).

goal_beside(Goal, Other, Scope, Plain) -->
    { beside(Other, Scope, Inner) },
    goal(Goal, Inner, Plain).

disjuncts([], _, []) -->
    [].
disjuncts([Goal|Goals], Scope, [Plain|Plains]) -->
    goal(Goal, Scope, Plain),
    disjuncts(Goals, Scope, Plains).

goal(Goal, _, Plain) -->
    { var(Goal) },
    !,
    { Plain = '$apply'(Goal, []) },
    [Plain-call(Goal)].
goal((First, Second), Scope, (PlainFirst, PlainSecond)) -->
    !,
    goal_beside(First, Second, Scope, PlainFirst),
    goal_beside(Second, First, Scope, PlainSecond).
goal(Goal, Scope, Plain) -->
    { compound(Goal) },
    [Plain-Goal],
    (   construct(Goal, Scope, Plain)
    ->  []
    ;   { is_form(Goal, Scope, Kind) }
    ->  meaning(Kind, Goal, Scope, Plain)
    ),
    !.
goal(Goal, _, Goal) -->
    [].

is_form(Goal, scope(Own, _, _), Kind) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    form(Name, Least, Most, Kind),
    between(Least, Most, Arity),
    \+ memberchk(Name/Arity, Own).

construct((Either ; Or), Scope, Plain) -->
    (   { if_then(Either, If, Then), is_form(Either, Scope, _) }
    ->  if_then_else(If, Then, Or, Scope, Plain)
    ;   { Plain = (PlainEither ; PlainOr) },
        goal(Either, Scope, PlainEither),
        goal(Or, Scope, PlainOr)
    ).
construct(not(Goal), Scope, not(Plain)) -->
    goal(Goal, Scope, Plain).
construct(\+ Goal, Scope, \+ Plain) -->
    goal(Goal, Scope, Plain).

if_then_else(If, Then, Else, Scope, (PlainThen ; not(PlainIf), PlainElse)) -->
    { Scope = scope(_, Kind, Outside),
      else_branch(Kind, Outside, If-Then, Else, Denied, Otherwise)
    },
    goal((If, Then), Scope, PlainThen),
    goal_beside(Denied, Otherwise, Scope, PlainIf),
    goal(Otherwise, Scope, PlainElse).

meaning(control, Goal, Scope, Plain) -->
    control(Goal, Scope, Plain).
meaning(aggregate, Aggregate, Scope, '$aggregate'(Spec, Keys, Plain, Result)) -->
    { aggregate_parts(Aggregate, Spec, Keys, Goal, Result),
      Scope = scope(Own, _, Outside)
    },
    goal(Goal, scope(Own, rule, [head(Spec-Keys)|Outside]), Plain).
meaning(spelling(Name), Goal, _, Plain) -->
    { Goal =.. [_|Arguments],
      Plain =.. [Name|Arguments]
    }.
meaning(connective, Goal, Scope, Plain) -->
    { reified(Goal, Goals) },
    goal(Goals, Scope, Plain).
meaning(template, Goal, scope(Own, _, Outside), Plain) -->
    { Goal =.. [Name, Given|Arguments],
      closed_lambda(Given, [head(Arguments)|Outside], Closure),
      functor(Goal, _, Arity),
      variant_sha1(Closure-Arity, Hash),
      atomic_list_concat([$, Name, ' ', Hash], Helper),
      helper_goal(Helper, Closure, Arguments, Plain),
      functor(Plain, _, Count),
      findall(Clause, specialised(Name/Arity, Closure, Helper, Clause), Clauses),
      findall(Other, ( among(Own, Other), \+ memberchk(Other, [(->)/2, call/_]) ), Others)
    },
    [helper(Helper/Count-PlainClauses)],
    helper_clauses(Clauses, Others, PlainClauses).

control(Goal, Scope, Plain) -->
    { if_then(Goal, If, Then) },
    !,
    goal((If, Then), Scope, Plain).
control(forall(If, Then), Scope, Plain) -->
    !,
    { Scope = scope(_, Kind, Outside),
      with_local_variables(Kind, Outside, (If, not(Then)), Counterexample)
    },
    goal(not(Counterexample), Scope, Plain).
control(phrase(Body, List), Scope, Plain) -->
    !,
    control(phrase(Body, List, []), Scope, Plain).
control(phrase(Body, List, Rest), Scope, Plain) -->
    !,
    (   { var(Body) }
    ->  { Plain = ('$grammar'(Body, List, Rest, Goal), '$apply'(Goal, [])) }
    ;   { catch(grammar_goal(Body, List, Rest, Goal), error(_, _), fail) }
    ->  goal(Goal, Scope, Plain)
    ;   { Plain = false }
    ).
control(sum(Terms, Relation, Expression), _, ('$sum'(Terms, Sum), Test)) -->
    !,
    { comparison(Relation, Sum, Expression, Test) }.
control(scalar_product(Factors, Terms, Relation, Expression), _, ('$product'(Factors, Terms, Sum), Test)) -->
    !,
    { comparison(Relation, Sum, Expression, Test) }.
control(Call, Scope, Plain) -->
    { Call =.. [call, Given|Arguments],
      Scope = scope(_, _, Outside),
      closed_lambda(Given, [head(Arguments)|Outside], Closure)
    },
    (   { applied(Closure, Arguments, Goal) }
    ->  goal(Goal, Scope, Plain)
    ;   { Plain = '$apply'(Closure, Arguments) }
    ).

comparison(Relation, Sum, Expression, Test) :-
    (   atom(Relation)
    ->  Test =.. [Relation, Sum, Expression]
    ;   Test = (Value #= Expression, '$compare'(Relation, Sum, Value))
    ).

applied(Closure, Arguments, Goal) :-
    (   lambda_instance(Closure, Parameters, Body)
    ->  bound_parameters(Parameters, Arguments, Body, Goal)
    ;   with_arguments(Closure, Arguments, Goal)
    ).

bound_parameters([Parameter|Parameters], [Argument|Arguments], Body, (Parameter = Argument, Goal)) :-
    !,
    bound_parameters(Parameters, Arguments, Body, Goal).
bound_parameters(_, Arguments, Body, Goal) :-
    Goal =.. [call, Body|Arguments].

%!  with_arguments(+Closure, +Arguments:list, -Goal) is semidet.
%
%   Fails if the name of the goal is not known yet. What is no goal stays as it is.

with_arguments(Closure, Arguments, Goal) :-
    nonvar(Closure),
    (   Closure = -(Positive)
    ->  with_arguments(Positive, Arguments, Inner),
        ( Inner = -(Goal) -> true ; Goal = -(Inner) )
    ;   callable(Closure),
        Closure \= _:_
    ->  Closure =.. Parts,
        prepend(Parts, Arguments, All),
        Goal =.. All
    ;   Goal = Closure
    ).

%!  grammar_goal(+Body, ?List, ?Rest, -Goal) is det.
%
%   Goal is what phrase/3 comes to.

grammar_goal(Body, List, Rest, (Before = List, After = Rest, Goal)) :-
    dcg_translate_rule((body --> Body), Clause),
    Clause = (body(Before, After) :- Goal).

%!  calls_unknown_goal(+PlainGoal) is semidet.

calls_unknown_goal(Goal) :-
    subsumes_term('$apply'(_, _), Goal).

%   A template has its closure first, and calls itself last. The helper has the closure's variables in its place.
specialised(Name/Arity, Closure, Helper, (Head :- Body)) :-
    relation(Name/Arity, (General :- Goals)),
    General =.. [_, Closure|Arguments],
    helper_goal(Helper, Closure, Arguments, Head),
    (   Goals = (Step, Recursion)
    ->  Recursion =.. [_, _|Smaller],
        helper_goal(Helper, Closure, Smaller, Next),
        Body = (Step, Next)
    ;   Body = Goals
    ).

helper_goal(Helper, Closure, Arguments, Goal) :-
    free_variables_of(Closure, Variables),
    prepend(Variables, Arguments, All),
    Goal =.. [Helper|All].

helper_clauses([], _, []) -->
    [].
helper_clauses([Clause|Clauses], Own, [Plain|Plains]) -->
    statement(Clause, Own, Plain),
    helper_clauses(Clauses, Own, Plains).
