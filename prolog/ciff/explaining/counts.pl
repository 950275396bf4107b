:- module(ciff_counts,
          [ with_counts/4,              % +Bench, +Answer, +Node0, -Node
            counted/5,                  % +Bench, +Assumed, +Aggregate, -Result, -Instances
            instance_nodes/2,           % +Instances, -Nodes
            is_aggregate/1,             % @Goal
            with_result/3               % +Aggregate, ?Result, -Copy
          ]).

/** <module> What an aggregate has counted

The engine's proof does not say. So the aggregate is asked again in the _world_ of the answer: the program without its
constraints, where the assumptions are facts and nothing more can be assumed.

The steps are aggregate(Goal), with its result, and below it counted(Instance) and more(Count).
*/

:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../forms/reading', [own_forms/2]).
:- use_module('../forms/scopes', [aggregate_parts/5, variables_without/3]).
:- use_module('../loading/handles').
:- use_module('../loading/inspection').
:- use_module('../syntax').
:- use_module('../thresholds').
:- use_module(cases).
:- use_module(trials).

%!  is_aggregate(@Goal) is semidet.

is_aggregate(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    memberchk(Name/Arity, [aggregate_all/3, aggregate_all/4, findall/3]).

%!  with_result(+Aggregate, ?Result, -Copy) is det.

with_result(Aggregate, Result, Copy) :-
    Aggregate =.. Parts,
    once(append(Front, [_], Parts)),
    append(Front, [Result], Others),
    Copy =.. Others.

%!  with_counts(+Bench, +Answer, +Node0, -Node) is det.
%
%   Node has a step for each aggregate in the query or the statement of a step, if its inputs have values there.

with_counts(Bench, Assumed:_:_:Labels, Node0, Node) :-
    phrase(sites(Node0, Node), Sites),
    (   Sites == []
    ->  true
    ;   term_variables(Assumed-Labels, Open),
        maplist(arg(1), Sites, Asked),
        copy_term(Open-Assumed-Labels-Asked, Constants-Facts-Example-Questions),
        maplist(call, Example),
        foldl(constant, Constants, 1, _),
        world(Bench, Facts, World),
        threshold(followed_goals, Most),
        foldl(fill(World, Open), Sites, Questions, Most-[], _)
    ).

constant(Value, Number, Next) :-
    ignore(Value = '$open'(Number)),
    succ(Number, Next).

open_variable(Open, '$open'(Number), Variable) :-
    nth1(Number, Open, Variable).

%   A site is site(question(Aggregate, Inputs, Names), Hole).
sites(none, none) -->
    [].
sites(node(Id, What, Rule, Values, Facts, Steps0), node(Id, What, Rule, Values, Facts, Children)) -->
    { questions(What, Rule, Values, Questions) },
    foldl(site, Questions, Holes),
    foldl(later_sites, Steps0, Steps),
    { append(Steps, Holes, Children) }.

later_sites(Node0, Node) -->
    ( { var(Node0) } -> { Node = Node0 } ; sites(Node0, Node) ).

site(Question, Hole) -->
    [site(Question, Hole)].

questions(What, Rule, Values, Questions) :-
    (   What = query(Goals),
        aggregate_in(Goals, _)
    ->  questions_in(Goals, [], Questions)
    ;   Rule = rule(_, Named),
        aggregate_in(Named, _)
    ->  mapsubterms(variable_for(Names), Named, Term),
        once(length(Names, _)),
        maplist(take_value(Names), Values),
        questions_in(Term, Names, Questions)
    ;   Questions = []
    ).

variable_for(Names, '$VAR'(Name), Variable) :-
    ( Name == '_' -> true ; memberchk(Name = Variable, Names) ).

take_value(Names, '$VAR'(Name) = Value) :-
    ignore(memberchk(Name = Value, Names)).

questions_in(Term, Names, Questions) :-
    phrase(aggregates(Term, Rest), Aggregates),
    maplist(question(Rest, Names), Aggregates, Questions).

question(Rest, Names, Given, question(Aggregate, Inputs, Names)) :-
    with_result(Given, _, Aggregate),
    variables_without(Aggregate, Rest, Local),
    variables_without(Aggregate, Local, Inputs).

aggregate_in(Term, Aggregate) :-
    phrase(aggregates(Term, _), [Aggregate|_]).

%   Rest is the term with only the result of each.
aggregates(Term, Rest) -->
    (   { is_aggregate(Term) }
    ->  [Term],
        { functor(Term, _, Arity), arg(Arity, Term, Rest) }
    ;   { compound(Term),
          compound_name_arguments(Term, Name, Parts),
          memberchk(Name, [:-, implies, '[|]', ',', ;, ->, *->, not, \+, forall])
        }
    ->  foldl(aggregates, Parts, Rest)
    ;   { Rest = Term }
    ).

fill(World, Open, site(_, Hole), question(Aggregate, Inputs, Names), Budget-Seen, Left-[Aggregate|Seen]) :-
    Budget > 0,
    ground(Inputs),
    \+ ( member(Same, Seen), Same =@= Aggregate ),
    counted_in(World, Aggregate, Result, Instances),
    !,
    with_result(Aggregate, Result, Shown),
    instance_nodes(Instances, Children),
    step(aggregate(Shown), none, [], [], Names, Children, Node),
    mapsubterms(open_variable(Open), Node, Hole),
    Left is Budget - 1.
fill(_, _, site(_, none), _, State, State).

%!  instance_nodes(+Instances:list, -Nodes:list) is det.

instance_nodes(Instances, Nodes) :-
    first_few(shown_instances, Instances, First, Others),
    findall(Node, ( member(Instance, First), leaf(counted(Instance), Node) ; Others > 0, leaf(more(Others), Node) ), Nodes).

%!  counted(+Bench, +Assumed:list, +Aggregate, -Result, -Instances:list) is semidet.
%
%   Under just these ground assumptions, an aggregate with no open input has this Result, by these Instances of its goal.

counted(Bench, Assumed, Aggregate, Result, Instances) :-
    world(Bench, Assumed, World),
    counted_in(World, Aggregate, Result, Instances).

counted_in(World, Aggregate, Result, Instances) :-
    functor(Aggregate, Name, Arity),
    \+ memberchk(Name/Arity, World.own),
    with_result(Aggregate, Result, Asked),
    aggregate_parts(Aggregate, Spec, Keys, Goal, _),
    findall(Result-Found,
            once(trial_answer(World, [], [], [Asked, aggregate_all(set(Keys-Spec), Goal, Found)], _:_, _)),
            [Result-Elements]),
    findall(Goal, member(Keys-Spec, Elements), Instances).

world(Bench, Assumed, World) :-
    bench{handle: Handle, settings: Settings} :< Bench,
    handle_statements(Handle, rules, Statements),
    convlist(deductive, Statements, Rules),
    findall(statement(Atom, [], assumed:1), member(Atom, Assumed), Facts),
    append(Rules, Facts, All),
    compile_sources([internal(statements(All)), internal(facts(Handle))], Settings, Compiled),
    own_forms(Statements, Defined),
    handle_fact_predicates(Handle, Tables),
    append(Defined, Tables, Own),
    World = Bench.put(_{handle: Compiled, constraints: [], own: Own}).

deductive(statement(Term, Names, Place), statement(Kept, Names, Place)) :-
    ( Term = (Head :- _) -> true ; Head = Term ),
    \+ memberchk(Head, [false, ic, _ implies _]),
    ( Head = abducible(Predicates) -> Kept = (:- dynamic(Predicates)) ; Kept = Term ).
