:- module(ciff_reasons,
          [ failure_tree/4,             % +Bench, +Blockers, +Names, -Node
            with_derivations/3          % +Bench, +Node0, -Node
          ]).

/** <module> Following goals into their clauses, to say why they fail

The trees are those of proofs.pl, with more kinds of step. Each rests on a trial. Most have a Goal and the goals
Beside it, and say that these have no answer together:

  - fails(Goal, Beside) has a step for each clause, disjunct or assumption that could give Goal;
  - denied(Goal, Beside) is a negation, and has a proof of what it denies;
  - untrue(Goal, Beside) is a test, and unassumable(Goal, Beside) an assumption, that needs no constraint to fail;
  - violates(Goal, Beside) is one of these two that does, and has a violated instance of each constraint;
  - stops(Goal) is the first goal of a body that leaves no instance, and has a step for each instance of Goal.

The others are derived(Atom), opposed(Atom), `no_match`, `undeclared`, more(Count), at_least(Count), `unsettled`
and `unfollowed`, and those of counts.pl and extremes.pl.

A _task_ fills a hole in the tree, and lists further tasks: it is refute(Part, Case, Values, Node) or
derive(Atom, Above, Node). They are done level by level, so that a budget leaves out the deepest.
*/

:- use_module(library(apply), [exclude/3, foldl/5, maplist/2, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/2, append/3, member/2, select/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module(library(solution_sequences), [call_nth/2, distinct/2, limit/2]).
:- use_module('../loading/inspection', [list_conjunction/2]).
:- use_module('../thresholds').
:- use_module(cases).
:- use_module(counts, [is_aggregate/1, with_counts/4]).
:- use_module(derivations).
:- use_module(extremes).
:- use_module(rules).
:- use_module(trials).

%!  failure_tree(+Bench, +Blockers, +Names:list, -Node) is det.
%
%   Node says why the goals of Blockers, from blockers/5, fail. Names are for the variables of their plain copy.

failure_tree(Bench0, blockers(Kept, Carried, Pairs), Given, Node) :-
    reason_bench(Bench0, Bench),
    pairs_values(Pairs, Culprits),
    (   trial(Bench, Kept, [], no)
    ->  Goal = true
    ;   list_conjunction(Culprits, Goal)
    ),
    variable_names(statement(Goal-Carried, Given, query:0), Names),
    maplist(query_part, [Goal|Carried], [Part|Context]),
    work(Bench, [refute(Part, case(Context, Kept, Names), [], Node)]).

%!  with_derivations(+Bench, +Node0, -Node) is det.
%
%   The engine's proof only names an atom that it deduced without assumptions. Node derives each of those too.

with_derivations(Bench0, Node0, Node) :-
    phrase(with_holes([], Node0, Node), Tasks),
    (   Tasks == []
    ->  true
    ;   reason_bench(Bench0, Bench),
        work(Bench, Tasks)
    ).

reason_bench(Bench0, Bench) :-
    threshold(reason_share, Share),
    Budget is Bench0.settings.step_limit // Share,
    Settings = Bench0.settings.put(_{step_limit: Budget, label: witness}),
    with_rules(Bench0.put(_{settings: Settings, spent: spent(0)}), Bench).

work(Bench, Tasks) :-
    threshold(followed_goals, Budget),
    empty_assoc(Seen),
    work(Tasks, Bench, Budget-Seen).

work([], _, _) :-
    !.
work(Tasks, Bench, State0) :-
    foldl(task(Bench), Tasks, Further, State0, State),
    append(Further, Next),
    work(Next, Bench, State).

task(Bench, Task, Tasks, Budget-Seen, State), Budget > 0, has_spent_enough(Bench) =>
    task(Bench, Task, Tasks, 0-Seen, State).
task(_, derive(_, _, Node), Tasks, 0-Seen, State) =>
    Node = none,
    Tasks-State = []-(0-Seen).
task(_, refute(Part, case(Context, _, Names), Values, Node), Tasks, 0-Seen, State) =>
    claim(fails, Part, Context, What),
    step(What, none, Values, [], Names, [node(_, unfollowed, none, [], [], [])], Node),
    Tasks-State = []-(0-Seen).
task(Bench, derive(Atom, Above, Node), Tasks, Budget-Seen, State) =>
    phrase(derive(Bench, Atom, Above, Node), Tasks),
    succ(Left, Budget),
    State = Left-Seen.
task(Bench, refute(Part, case(Context, Kept, Names), Values, Node), Tasks, Budget-Seen0, State) =>
    needed_part(blocked_beside(Bench, Kept, Part), Context, Beside),
    claim(fails, Part, Beside, Claim),
    pairs_keys(Kept, Numbers),
    variant_sha1(Claim-Numbers, Key),
    (   \+ arg(3, Part, test),
        get_assoc(Key, Seen0, Id)
    ->  step(again(_), none, Values, [], Names, [], Node),
        arg(2, Node, again(Id)),
        Tasks-State = []-(Budget-Seen0)
    ;   Part = part(_, _, Form),
        phrase(refute(Form, Bench, Part, case(Beside, Kept, Names), Kind, Facts, Children), Tasks),
        claim(Kind, Part, Beside, What),
        step(What, none, Values, Facts, Names, Children, Node),
        arg(1, Node, Id),
        put_assoc(Key, Seen0, Id, Seen),
        succ(Left, Budget),
        State = Left-Seen
    ).

has_spent_enough(Bench) :-
    bench{steps: First, spent: spent(Steps)} :< Bench,
    threshold(least_reason_steps, Least),
    threshold(reason_factor, Factor),
    Steps > max(Least, Factor * First).

%   refute(+Form, +Bench, +Part, +Case, -Kind, -Facts, -Children)//
refute(and(Parts), Bench, _, Case, fails, [], [Child]) -->
    { arg(3, Case, Names) },
    body(Bench, Parts, Case, none, Names, unsettled, Child).
refute(or(Parts), _, _, Case, fails, [], Children) -->
    foldl(disjunct(Case), Parts, Children).
refute(not(Inner), Bench, _, Case, denied, Facts, Children) -->
    (   { conjuncts(Inner, Parts),
          witness(Bench, Parts-Case, Shown-Instance, Proof)
        }
    ->  holding(Bench, [], Shown, Instance, Proof, Facts, Children)
    ;   { Facts-Children = []-[] }
    ).
refute(test, Bench, Part, Case, Kind, [], Children) -->
    test(Bench, Part, Case, Kind, Children).
refute(atom(Atom), Bench, Part, Case, Kind, [], Children) -->
    (   { only_abducible(Bench, Atom) }
    ->  assuming(Bench, Atom, Part, Case, Kind, Children)
    ;   { predicate_has(Bench, Atom, _) }
    ->  { Kind = fails },
        clauses(Bench, Atom, Case, Clauses),
        assumption(Bench, Atom, Part, Case, Clauses, Children)
    ;   test(Bench, Part, Case, Kind, Children)
    ).

test(Bench, Part, Case, Kind, Children) -->
    condition(Bench, Part, Case, untrue, Kind, Constraints),
    ( { arg(1, Part, Goal), is_aggregate(Goal) } -> extremes(Bench, Part, Case, Extremes) ; { Extremes = [] } ),
    { append(Constraints, Extremes, Children) }.

disjunct(Case, Part, Node) -->
    [refute(Part, Case, [], Node)].

conjuncts(Part, Parts) :-
    (   arg(3, Part, and(Found))
    ->  Parts = Found
    ;   Parts = [Part]
    ).

only_abducible(Bench, Atom) :-
    predicate_has(Bench, Atom, abducible),
    \+ predicate_has(Bench, Atom, facts),
    \+ predicate_has(Bench, Atom, rule(_, _, _)).

assumption(Bench, Atom, Part, Case, Clauses, Children) -->
    (   { predicate_has(Bench, Atom, abducible) }
    ->  assuming(Bench, Atom, Part, Case, Kind, Constraints),
        { Case = case(Beside, _, Names),
          claim(Kind, Part, Beside, What),
          step(What, none, [], [], Names, Constraints, Node),
          append(Clauses, [Node], Children)
        }
    ;   { Clauses == [] }
    ->  { leaf(no_match, Node),
          Children = [Node]
        }
    ;   { Children = Clauses }
    ).

assuming(Bench, Atom, Part, Case, Kind, Children) -->
    condition(Bench, Part, Case, unassumable, Kind, Constraints),
    {   Kind == unassumable,
        arg(1, Case, []),
        opposite(Atom, Opposite),
        \+ predicate_has(Bench, Opposite, _)
    ->  leaf(undeclared, Node),
        Children = [Node]
    ;   Children = Constraints
    }.

%   A goal with no clauses fails by itself, or by some of the constraints.
condition(Bench, Part, case(Beside, Kept, _), Alone, Kind, Children) -->
    { append(Beside, [Part], Context),
      needed_part(blocked_under(Bench, Context), Kept, Core),
      ( Core == [] -> Kind = Alone ; Kind = violates )
    },
    foldl(violation(Bench, Context, Core), Core, Children).

%   Under the other constraints the context has answers, and each of them violates this one. What an assumption
%   would violate in turn is among those.
violation(Bench, Context, Core, Number-Statement, Node) -->
    { once(select(Number-_, Core, Rest)),
      statement_rule(Statement, Rule)
    },
    (   { violation_parts(Bench, Statement, Parts, Names),
          witness(Bench, Parts-case(Context, Rest, Names), Shown-Instance, Proof)
        }
    ->  { arg(3, Instance, Bound),
          values(Bound, Values)
        },
        { exclude(denies_an_assumption(Bench), Shown, Others) },
        failed_negations(Others, Bench, Instance, Children),
        { step(constraint, Rule, Values, [], Bound, Children, Plain),
          findall(Atom, assumption_in(Proof, Atom), Assumed),
          ( ground(Assumed) -> with_counts(Bench, Assumed:[]:[]:[], Plain, Node) ; Node = Plain )
        }
    ;   { Node = node(_, constraint, Rule, [], [], []) }
    ).

assumption_in(node(_, What, _, _, _, Children), Atom) :-
    ( What = assumed(Atom) ; member(Child, Children), assumption_in(Child, Atom) ).

denies_an_assumption(Bench, part(_, _, not(part(_, _, atom(Atom))))) :-
    only_abducible(Bench, Atom).

%   A fact that matches can fail only by the goals beside it, or by its opposite.
clauses(Bench, Atom, Case, Nodes) -->
    { matching_rules(Bench, Atom, Rules),
      first_few(shown_clauses, Rules, FirstRules, OtherRules),
      opposite(Atom, Opposite),
      (   predicate_has(Bench, Opposite, _)
      ->  Otherwise = opposed(Opposite)
      ;   Otherwise = unsettled
      ),
      (   predicate_has(Bench, Atom, facts),
          \+ ( Otherwise == unsettled, arg(1, Case, []) )
      ->  matching_facts(Bench, Atom, Facts)
      ;   Facts = []
      ),
      first_few(shown_instances, Facts, FirstFacts, OtherFacts),
      append(FirstFacts, FirstRules, First),
      Others is OtherRules + OtherFacts
    },
    foldl(clause(Bench, Atom-Otherwise-Case), First, Shown),
    { with_count(Shown, more(Others), Nodes) }.

with_count(Shown, Count, Nodes) :-
    (   Count == more(0)
    ->  Nodes = Shown
    ;   leaf(Count, Last),
        append(Shown, [Last], Nodes)
    ).

clause(Bench, Question, rule(Head0, Parts0, Statement), Node) -->
    { copy_term(Question, Atom-Otherwise-case(Context, Kept, Outer)),
      variable_names(Statement, Names0),
      copy_term(Head0-Parts0-Names0, Atom-Parts-Own),
      exclude(is_named_in(Own), Outer, Inherited),
      append(Own, Inherited, Names),
      statement_rule(Statement, Rule)
    },
    body(Bench, Parts, case(Context, Kept, Names), Rule, Own, Otherwise, Node).

is_named_in(Names, Name = _) :-
    memberchk(Name = _, Names).

%   The head may have bound the goals so far, so they are tried again too.
body(Bench, Parts, case(Context, Kept, Names), Rule, Own, Otherwise, Node) -->
    { append(Context, Parts, All) },
    (   { append(Before, [Part|_], All),
          blocked_beside(Bench, Kept, Part, Before)
        }
    ->  { instances(Bench, instance(Part, case(Before, Kept, Names), Own), Instances, Count),
          arg(1, Part, Goal),
          What = stops(Goal)
        },
        foldl(instance, Instances, Shown),
        ( { is_aggregate(Goal) } -> { Extremes = [] } ; extremes(Bench, Part, case(Before, Kept, Names), Extremes) ),
        { with_count(Shown, Count, Steps),
          append(Steps, Extremes, Children)
        }
    ;   { ( verdict(Bench, Kept, All, yes) -> What = Otherwise ; What = unsettled ),
          Children = []
        }
    ),
    { step(What, Rule, [], [], Names, Children, Node) }.

instance(instance(Part, Case, Own), Node) -->
    { values(Own, Values) },
    [refute(Part, Case, Values, Node)].

%   The first few instances of a part that the goals before it leave, and a count of the others. If those goals
%   cannot change the part, their values are shown only where they have but one.
instances(Bench, Instance, First, Count) :-
    Instance = instance(part(_, Asked, _), case(Before, Kept, _), Own),
    maplist(arg(2), Before, Goals),
    Tally = tally(more),
    Answer = counted_answer(Bench, Kept, Goals, Tally),
    (   share_a_variable(Asked, Goals),
        findall(Instance, distinct(Asked, Answer), Found),
        Found \== []
    ->  first_few(shown_instances, Found, First, Others),
        arg(1, Tally, Exactness),
        Count =.. [Exactness, Others]
    ;   share_a_variable(Own, Goals),
        findall(Instance, limit(2, Answer), [Only]),
        Tally == tally(more)
    ->  First-Count = [Only]-more(0)
    ;   First-Count = [Instance]-more(0)
    ).

%   Tally becomes at_least if not all answers were seen.
counted_answer(Bench, Kept, Goals, Tally) :-
    threshold(counted_instances, Most),
    call_nth(trial_answer(Bench, Kept, [], Goals, Answer, _), Number),
    (   ( Answer == open ; Number > Most )
    ->  nb_setarg(1, Tally, at_least),
        !,
        fail
    ;   true
    ).

share_a_variable(Term, Other) :-
    \+ \+ ( term_variables(Term, Variables),
            numbervars(Other, 0, _),
            \+ maplist(var, Variables)
          ).
