:- module(ciff_extremes,
          [ extremes//4                 % +Bench, +Part, +Case, -Nodes
          ]).

/** <module> What an aggregate can come to, where its result is why a goal fails

The steps are highest(Aggregate, Beside) and lowest(Aggregate, Beside), or aggregate(Aggregate) if there is only one
result. Below each are the instances that it then counts. Below the first are also the reasons why some others cannot hold
as well, or `exhausted` if there are none.
*/

:- use_module(library(apply), [foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, select/3]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).
:- use_module('../forms/scopes', [aggregate_parts/5, variables_without/3]).
:- use_module('../messages/wording', [named/3]).
:- use_module('../running/objectives', [engine_objectives/3]).
:- use_module('../syntax').
:- use_module('../thresholds').
:- use_module(cases).
:- use_module(counts).
:- use_module(rules).
:- use_module(trials).

%!  extremes(+Bench, +Part, +Case, -Nodes:list)// is det.
%
%   Part fails in Case. It may be an aggregate, or test the result of one. The list is that of the tasks of reasons.pl.

extremes(Bench, Part0, Case0, Nodes) -->
    (   { copy_term(Part0-Case0, Part-case(Before, Kept, Names)),
          question(Bench, Part, Before, Aggregate, Test, Others)
        }
    ->  { Case = case(Others, Kept, Names),
          findall(Kind-(Aggregate-Case-Assumed), extreme(Bench, Aggregate, Test, Case, Kind, Assumed), Found)
        },
        (   { Found == [] }
        ->  without_instance(Bench, Aggregate, Case, Nodes)
        ;   foldl(extreme_step(Bench), Found, Nodes)
        )
    ;   { Nodes = [] }
    ).

%   Beside the Others, the result of Aggregate would have to pass the Test.
question(Bench, Part, Before, Aggregate, Test, Others) :-
    (   is_an_aggregate(Bench, Part)
    ->  arg(1, Part, Given),
        result(Given, Wanted),
        with_result(Given, Result, Aggregate),
        Test-Others-Own = (Result = Wanted)-Before-Part
    ;   Part = part(_, Test, test),
        aggregate_among(Bench, Before, 3, Own, Others),
        arg(1, Own, Aggregate),
        result(Aggregate, Result),
        var(Result),
        variables_without(Result, Test, [])
    ),
    has_its_inputs(Own, Others),
    !.

is_an_aggregate(Bench, part(Goal, _, Form)) :-
    is_aggregate(Goal),
    \+ ( Form = atom(Atom), predicate_has(Bench, Atom, _) ).

result(Aggregate, Result) :-
    functor(Aggregate, _, Arity),
    arg(Arity, Aggregate, Result).

%   It also looks into a predicate of one rule, such as one that only names an aggregate.
aggregate_among(Bench, Parts, Depth, Aggregate, Others) :-
    select(Part, Parts, Rest),
    (   is_an_aggregate(Bench, Part)
    ->  Aggregate-Others = Part-Rest
    ;   succ(Less, Depth),
        Part = part(_, _, atom(Atom)),
        \+ predicate_has(Bench, Atom, facts),
        \+ predicate_has(Bench, Atom, abducible),
        matching_rules(Bench, Atom, [rule(Head, Body0, _)]),
        copy_term(Head-Body0, Atom-Body),
        aggregate_among(Bench, Body, Less, Aggregate, Inner),
        append(Rest, Inner, Others)
    ).

%   In a query, a variable that no other goal has would be local.
has_its_inputs(part(Goal, Asked, _), Others) :-
    result(Goal, Result),
    maplist(arg(2), Others, Goals),
    ( Asked == Goal -> true ; variables_without(Asked, Result-Goals, []) ).

extreme(Bench, Aggregate, Test, case(Others, Kept, _), Kind, Assumed) :-
    maplist(arg(2), Others, Context),
    result(Aggregate, Result),
    Goals = [Aggregate|Context],
    findall(Result, instance(Bench, Kept, [], Goals, _), [Some]),
    (   integer(Some),
        findall(Result, best(Bench, Kept, max(Result), Goals, _), [Most]),
        findall(Result, best(Bench, Kept, min(Result), Goals, _), Least),
        Least \== [Most]
    ->  (   Kind-Objective-Beyond = highest-max(Result)-(Result #> Most)
        ;   Least = [Lowest],
            Kind-Objective-Beyond = lowest-min(Result)-(Result #< Lowest)
        ),
        \+ trial(Bench, [], [Beyond, Test|Context], no),
        best(Bench, Kept, Objective, Goals, Assumed)
    ;   Kind = aggregate,
        instance(Bench, Kept, [], Goals, Assumed)
    ).

best(Bench, Kept, Objective, Goals, Assumed) :-
    engine_objectives(Objective, Goals, Objectives),
    catch(instance(Bench, Kept, [best=Objective, objectives=Objectives], Goals, Assumed), error(type_error(_, _), _), fail).

instance(Bench, Kept, Changes, Goals, Assumed) :-
    once(trial_answer(Bench, Kept, Changes, Goals, Answer, _)),
    Answer = Assumed:_:_:Labels,
    maplist(call, Labels).

extreme_step(Bench, Kind-(Aggregate-Case-Assumed), Node) -->
    { Case = case(Others, _, Names) },
    (   { ground(Assumed),
          maplist(arg(2), Others, Context),
          term_variables(Aggregate, Local),
          variables_without(Aggregate, Context, Unshared),
          Unshared == Local,
          counted(Bench, Assumed, Aggregate, _, Instances)
        }
    ->  { instance_nodes(Instances, Counted) },
        ( { Kind == highest } -> further(Bench, Aggregate, Instances, Case, Reasons) ; { Reasons = [] } ),
        { append(Counted, Reasons, Children) }
    ;   { Children = [] }
    ),
    { ( Kind == aggregate -> What = aggregate(Aggregate) ; claim(Kind, part(Aggregate, _, _), Others, What) ),
      named(What, Names, Named),
      step(Named, none, [], [], Names, Children, Node)
    }.

%   The goal of an aggregate means the same in a query if all its variables are counted.
counted_goal(Aggregate, Goal) :-
    aggregate_parts(Aggregate, _, _, Goal, _),
    aggregate_parts(aggregate_all(count, Goal, _), _, Keys, _, _),
    variables_without(Goal, Keys, []).

further(Bench, Aggregate, Instances, case(Others, Kept, Names), Nodes) -->
    { threshold(shown_instances, Shown),
      threshold(followed_goals, Most)
    },
    (   { counted_goal(Aggregate, Goal),
          ground(Instances),
          length(Instances, Count),
          Count =< Most
        }
    ->  { Another = [Goal, not('$member'(Goal, Instances))],
          maplist(query_part, Instances, Parts),
          append(Others, Parts, Context),
          findall(Goal, limit(Shown, distinct(Goal, limit(Most, trial_answer(Bench, [], [], Another, _:_, _)))), Found),
          maplist(query_part, Found, Candidates),
          include(is_blocked(Bench, Kept, Context), Candidates, Blocked)
        },
        (   { Found == [], trial(Bench, [], Another, no) }
        ->  { leaf(exhausted, Node), Nodes = [Node] }
        ;   foldl(refuted(case(Context, Kept, Names)), Blocked, Nodes)
        )
    ;   { Nodes = [] }
    ).

without_instance(Bench, Aggregate, Case, Nodes) -->
    (   { counted_goal(Aggregate, Goal),
          query_part(Goal, Part),
          Case = case(Others, Kept, _),
          is_blocked(Bench, Kept, Others, Part)
        }
    ->  refuted(Case, Part, Node),
        { Nodes = [Node] }
    ;   { Nodes = [] }
    ).

is_blocked(Bench, Kept, Context, Part) :-
    blocked_beside(Bench, Kept, Part, Context).

refuted(Case, Part, Node) -->
    [refute(Part, Case, [], Node)].
