/*  On random programs with random prices, best/1 keeps all promises of the answers, and gives them in order with
    their true values. The assumptions hold unknowns and open integers, on which their prices may depend.
*/
:- module(test_best_properties, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(random)).
:- use_module('../random/draw').
:- use_module('../random/judge').
:- use_module('../random/model').
:- use_module('../random/solve').
:- use_module('../random/trials').
:- use_module('../support/answers').

family(Family) :-
    member(Family, [crowded, terms, crowded_terms, witnesses, compounds, integers, nonlinear, closures, loops,
                    strong_negation]).

% Drawing

case(Family, OptionSet, Case) :-
    draw(Family, Drawn),
    findall(Clause, price_clause(Drawn, Clause), Prices),
    append([(cost(nothing, 1) :- true), (probability(nothing, 1) :- true)|Prices], Drawn.statements, Statements),
    random_member(Count, [1, 1, 2, 3]),
    length(Objectives, Count),
    maplist(objective(Drawn), Objectives),
    options(OptionSet, Options),
    Case = Drawn.put(_{statements: Statements, objectives: Objectives, options: Options}).

is_numeric(Case) :-
    maplist(integer, Case.universe).

% An expression has a best value only if the query keeps its variables in a range.
objective(Case, Objective) :-
    term_variables(Case.query, Variables),
    (   is_numeric(Case),
        Variables \== [],
        maybe(0.5)
    ->  random_member(X, Variables),
        random_member(Y, Variables),
        random_member(Expression, [X, X + Y, 2 * X - Y, abs(X - 1), X * Y, max(X, Y)]),
        random_member(Objective, [min(Expression), max(Expression)])
    ;   random_member(Objective, [cost(_), cost(_), probability(_)])
    ).

price_clause(Case, (Head :- Body)) :-
    random_member(Costs, [[0, 1, 2, 3, 5, 8], [0.1, 0.2, 0.3, 1, 2.5], [1, 2, 100000000000000000001]]),
    member(Name-Prices, [cost-Costs, probability-[0.01, 0.1, 0.25, 0.5, 0.9, 1]]),
    member(Template, Case.abducibles),
    random_member(Count, [0, 1, 1, 1, 1, 2, 3]),
    between(1, Count, _),
    copy_term(Template, Atom),
    random_member(Number, Prices),
    findall(Atom-Price-Body, price_form(Case, Name, Number, Atom, Price, Body), Forms),
    random_member(Atom-Price-Body, Forms),
    Head =.. [Name, Atom, Price].

price_form(_, _, Number, _, Number, true).
price_form(Case, Name, Number, Atom, Price, Body) :-
    term_variables(Atom, [X|_]),
    random_member(Value, Case.universe),
    (   member(Price-Body, [Number-true, Number-(X \== Value)])
    ;   X-Price-Body = Value-Number-true
    ;   is_numeric(Case),
        Name == cost,
        member(Cost, [abs(2 * X - 1), X * X, 7 - 2 * X]),
        Body = (X in -1..3, Price #= Cost)
    ).

ranged(Case, Query) :-
    term_variables(Case.objectives, Used),
    term_variables(Case.query, Variables),
    foldl(keep_in_range(Used), Variables, Case.query, Query).

keep_in_range(Used, Variable, Goal, Ranged) :-
    (   member(Other, Used), Other == Variable
    ->  Ranged = (Goal, Variable in -1..3)
    ;   Ranged = Goal
    ).

% Judging. A score is lower if it is better.

score(Assumed, cost(_), Score) =>
    aggregate_all(sum(Cost), ( member(Atom, Assumed), aggregate_all(min(Own), price(cost(Atom, Own)), Cost) ), Score).
score(Assumed, probability(_), Score) =>
    aggregate_all(sum(-log(P)), ( member(Atom, Assumed), aggregate_all(max(Own), price(probability(Atom, Own)), P) ),
                  Score).
score(_, Objective, Score) =>
    said(Objective, Score).

price(Atom) :-
    worlds([], [], World, _),
    holds(Atom, World).

said(cost(Cost), Cost).
said(probability(P), Score) :- Score is -log(P).
said(min(Expression), Score) :- Score is Expression.
said(max(Expression), Score) :- Score is -Expression.

close_to(One, Other) :-
    (   integer(One), integer(Other)
    ->  One =:= Other
    ;   abs(One - Other) =< 1.0e-7 * max(1, abs(One))
    ).

% Sums that are close but for their rounding may come in either order, whatever follows them.
better([One|Ones], [Other|Others]) :-
    (   close_to(One, Other)
    ->  integer(One), integer(Other), better(Ones, Others)
    ;   One < Other
    ).

% The objectives of an answer have its values, and share its variables.
scores(Trial, Objectives-Answer, Scores) :-
    Answer = _-(Abducibles:_),
    limit(6, ground_instance(Trial, Answer)),
    sort(Abducibles, Assumed),
    maplist(score(Assumed), Objectives, Scores).

order_fault(Trial, Ranked, wrong_value(Objectives, Answer, Scores)) :-
    member(Objectives-Answer, Ranked),
    findall(Own, scores(Trial, Objectives-Answer, Own), [First|_]),
    scores(Trial, Objectives-Answer, Scores),
    maplist(said, Objectives, Said),
    \+ ( maplist(close_to, Said, Scores), maplist(close_to, First, Scores) ).
order_fault(Trial, Ranked, out_of_order(Earlier, Later)) :-
    findall(Scores, ( member(Answer, Ranked), once(scores(Trial, Answer, Scores)) ), All),
    nextto(Earlier, Later, All),
    better(Later, Earlier).
order_fault(Trial, [First|_], not_the_best(Best, Bindings, Assumed)) :-
    \+ ( member(Option, [naf(true), minimal(cardinality), anytime(true)]), memberchk(Option, Trial.options) ),
    findall(Scores, once(scores(Trial, First, Scores)), [Best]),
    findall(Candidate, candidate(Trial, Candidate), Candidates),
    member(Assumed, Candidates),
    correct(Trial, Assumed, Bindings),
    copy_term(Trial.variables-Trial.objectives, Bindings-Objectives),
    maplist(score(Assumed), Objectives, Own),
    better(Own, Best).

best_fault(Case, error(Error), Fault) :-
    !,
    \+ ( Error = type_error(integer, Float), float(Float) ),    % it may be one atom's cost beside an open integer
    fault(Case, error(Error), Fault).
best_fault(Case, Outcome, Fault) :-
    Outcome =.. [Ending, Found],
    findall(Bindings-Answer, member((Bindings-_)-Answer, Found), Answers),
    Plain =.. [Ending, Answers],
    (   fault(Case, Plain, Fault)
    ->  true
    ;   findall(Objectives-(Bindings-Answer), ( member((Bindings-Objectives)-Answer, Found), Answer = _:_ ), Ranked),
        pairs_values(Ranked, Defined),
        term_variables(Case.query, Variables),
        once(order_fault(Case.put(_{variables: Variables, answers: Defined}), Ranked, Fault))
    ).

keeps_order(Family, OptionSet, Solver, Count) :-
    \+ ( seed(Count, Seed),
         case(Family, OptionSet, Case),
         broken(Seed, Solver, Case, Fault, _),
         format(user_error, '~NFamily ~w, seed ~d:~n', [Family, Seed]),
         report(Seed, Solver, Case, Fault)
       ).

broken(Seed, Solver, Drawn, Fault, [(?- Goals, Options), Outcome|Program]) :-
    set_random(seed(Seed)),
    ranged(Drawn, Query),
    Case = Drawn.put(query, Query),
    spelled(Case, Program, Variables-Goals),
    append(Case.options, [best(Case.objectives)], Options),
    call(Solver, Program, (Variables-Case.objectives)-Goals, Options, Outcome),
    best_fault(Case, Outcome, Fault).

report(Seed, Solver, Case, Fault) :-
    functor(Fault, Kind, Arity),
    (   smaller(Case, Smaller),
        broken(Seed, Solver, Smaller, Other, _),
        functor(Other, Kind, Arity),
        ( Kind == raised -> Other = Fault ; true )
    ->  report(Seed, Solver, Smaller, Other)
    ;   broken(Seed, Solver, Case, _, Run),
        maplist(show, [fault(Fault)|Run])
    ).

% The limit strikes somewhere in the search for the first answer.
solve_in_haste(Program, Template-Goals, Options, some(Found)) :-
    findall(Steps, once(run_ciff(terms(Program), Goals, _:_, [statistics(Steps)|Options])), All),
    findall(Template-Answer,
            ( All = [Statistics],
              Limit is Statistics.steps - random(1 + Statistics.steps // 3),
              catch(printed(once(run_ciff(terms(Program), Goals, Answer, [step_limit(Limit)|Options])), _),
                    error(resource_error(step_limit), _),
                    fail)
            ),
            Found).

% Clauses over 13 atoms, mostly positive, take enough search to reach each part of the optimiser. A set is a mask.
random_clause(Wanted-Unwanted) :-
    random_between(2, 4, Length),
    randseq(Length, 13, Atoms),
    partition([_]>>maybe(0.85), Atoms, Wanted, Unwanted).

mask(Atoms, Mask) :-
    aggregate_all(sum(1 << Atom), member(Atom, Atoms), Mask).

minimal_models(Clauses, Minimal) :-
    findall(Some-All, ( member(Wanted-Unwanted, Clauses), mask(Wanted, Some), mask(Unwanted, All) ), Masks),
    findall(Set,
            ( between(0, 8191, Half),
              Set is Half << 1,
              \+ ( member(Some-All, Masks), Set /\ Some =:= 0, Set /\ All =:= All )
            ),
            Models),
    foldl([Set, Kept, New]>>( member(Less, Kept), Less /\ Set =:= Less -> New = Kept ; New = [Set|Kept] ),
          Models, [], Minimal).

clause_statement(Wanted-Unwanted, Body implies Head) :-
    findall(on(Atom), member(Atom, Unwanted), Body),
    findall(on(Atom), member(Atom, Wanted), Head).

ranks_all_models(Options) :-
    findall(Clause, ( between(1, 36, _), random_clause(Clause) ), Clauses),
    random_member(Unit, [1, 0.125]),
    findall(cost(on(Atom), Cost), ( between(1, 13, Atom), Cost is Unit * random(40) ), Costs),
    minimal_models(Clauses, Minimal),
    findall(Total-Set,
            ( member(Set, Minimal),
              aggregate_all(sum(Cost), ( member(cost(on(Atom), Cost), Costs), Set >> Atom /\ 1 =:= 1 ), Sum),
              Total is float(Sum)
            ),
            Expected),
    maplist(clause_statement, Clauses, Statements),
    findall(Total-Set,
            ( abduce([terms([abducible(on/1)|Statements]), terms(Costs)], [], Assumed,
                     [best(cost(Sum)), minimal(subset)|Options]),
              Total is float(Sum),
              findall(Atom, member(on(Atom), Assumed), Atoms),
              mask(Atoms, Set)
            ),
            Found),
    keysort(Found, Found),
    msort(Found, Sorted),
    msort(Expected, Sorted).

:- begin_tests(best_properties).

test(weighted_clauses, forall(member(Options, [[], [ground_ics(false)], [anytime(true)]]))) :-
    forall(seed(25, Seed), assertion(( ranks_all_models(Options) ; Seed == none ))).

test(default_options, forall(family(Family))) :-
    keeps_order(Family, [], solve, 40).

test(any_options, forall(family(Family))) :-
    keeps_order(Family, any, solve, 40).

test(anytime, forall(( member(Family, [crowded, terms, integers]), member(Solver, [solve, solve_in_haste]) ))) :-
    keeps_order(Family, [anytime(true)], Solver, 30).

test(the_judge_finds_faults,
     forall(member(Answers-Expected,
                   [ [2-a, 1-b]-out_of_order(_, _), [1-b, 3-a]-wrong_value(_, _, _), [2-a]-not_the_best(_, _, _) ]))) :-
    Case = _{ statements: [(p :- a ; b), (cost(a, 2) :- true), (cost(b, 1) :- true)], query: p, abducibles: [a, b],
              recursive: [], opposed: [], universe: [], decidable: true, options: [], objectives: [cost(_)] },
    findall(([]-[cost(Cost)])-([Atom]:[]:[]:[]), member(Cost-Atom, Answers), Found),
    best_fault(Case, some(Found), Fault),
    subsumes_term(Expected, Fault).

:- end_tests(best_properties).
