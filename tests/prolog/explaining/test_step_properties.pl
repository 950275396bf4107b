:- module(test_step_properties, []).

/** <module> Each step of an explanation is true of the program

Random programs over the values 1 and 2 have four ground abducibles, so all sets of assumptions can be tried. The
steps are read back from JSON, and judged by an evaluator that shares nothing with the engine.
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(random)).
:- use_module('../random/trials', [seed/2]).
:- use_module('../support/json').

:- dynamic line/2.

%   A predicate calls only those before it.
layers([a(_), b(_), e(_, _), p(_), q(_), r]).

statement(e(X, Y)) :-
    value(X),
    value(Y),
    maybe.
statement((Head :- Body)) :-
    layers(Layers),
    append([A, B, E|Before], [Head|_], Layers),
    random_between(1, 2, Count),
    between(1, Count, _),
    term_variables(Head, Own),
    body([A, B, E|Before], Own, _, Goals),
    comma_list(Body, Goals).
statement(Goals implies Heads) :-
    between(1, 3, _),
    maybe(0.6),
    layers(Layers),
    body(Layers, [], Variables, Goals),
    ( maybe -> Heads = [] ; goal(Layers, Variables, 1, Head), Heads = [Head] ).

body(Layers, Own, Variables, Goals) :-
    ( maybe -> Variables = Own ; Variables = [_|Own] ),
    maplist([Variable, d(Variable)]>>true, Variables, Binders),
    random_between(1, 3, Count),
    length(Others, Count),
    maplist(goal(Layers, Variables, 2), Others),
    append(Binders, Others, Unordered),
    random_permutation(Unordered, Goals).

goal(Layers, Variables, Depth, Goal) :-
    ( Depth == 0 -> Kind = atom ; random_member(Kind, [atom, atom, atom, not, not, local, test, or, all, count]) ),
    Lower is Depth - 1,
    goal(Kind, Layers, Variables, Lower, Goal).

goal(atom, Layers, Variables, _, Atom) :-
    random_member(Template, Layers),
    copy_term(Template, Atom),
    term_variables(Atom, Arguments),
    maplist(argument(Variables), Arguments).
goal(not, Layers, Variables, Depth, not(Goal)) :-
    goal(Layers, Variables, Depth, Goal).
goal(local, _, Variables, _, not(e(X, _))) :-
    argument(Variables, X).
goal(test, _, Variables, _, Test) :-
    random_member(Name, [=, \==, <, >=]),
    maplist(argument(Variables), [X, Y]),
    Test =.. [Name, X, Y].
goal(or, Layers, Variables, Depth, (Left ; Right)) :-
    maplist(goal(Layers, Variables, Depth), [Left, Right]).
goal(all, Layers, Variables, _, not((d(Each), not(Goal)))) :-
    goal(Layers, [Each|Variables], 0, Goal).

goal(count, Layers, Variables, _, Count) :-
    goal(Layers, [Each|Variables], 0, Goal),
    random_between(1, 2, Least),
    random_between(0, 2, Exact),
    random_member(Count, [ (aggregate_all(count, (d(Each), Goal), Number), Number >= Least),
                           aggregate_all(count, (d(Each), Goal), Exact)
                         ]).

argument(Variables, Argument) :-
    append(Variables, Variables, Twice),
    random_member(Argument, [1, 2|Twice]).

value(1).
value(2).

%   A variable that is still open in a negation is local to it, as holds/3 first gives a value to all others.
true_in(true, _) => true.
true_in(false, _) => fail.
true_in((First, Second), World) => true_in(First, World), true_in(Second, World).
true_in((Left ; Right), World) => ( true_in(Left, World) ; true_in(Right, World) ).
true_in(not(Goal), World) => \+ true_in(Goal, World).
true_in(aggregate_all(count, Goal, Count), World) => aggregate_all(count, true_in(Goal, World), Count).
true_in(Test, _), Test =.. [Name, _, _], memberchk(Name, [=, \==, <, >=]) => Test.
true_in(Atom, World) =>
    term_variables(Atom, Variables),
    maplist(value, Variables),
    once(( memberchk(Atom, World) ; line(_, Statement), clause_of(Statement, Atom, Body), holds(Body, [], World) )).

clause_of(Statement, Head, Body) :-
    ( Statement = (_ :- _) -> Statement = (Head :- Body) ; Statement-Body = Head-true ).

holds(Goal, Outside, World) :-
    phrase(outer_terms(Goal), Outer),
    term_variables(Outside-Outer, Variables),
    \+ \+ ( maplist(value, Variables), true_in(Goal, World) ).

%   The terms whose variables are not local. The local ones stand second in e/2, or first in a conjunction.
outer_terms(not(e(X, Y))) --> { var(Y) }, !, [X].
outer_terms(not((d(Each), Goal))) -->
    { var(Each), Goal = not(_) },
    !,
    { term_variables(Goal, Variables), exclude(==(Each), Variables, Others) },
    [Others].
outer_terms((Aggregate, Number >= _)) -->
    { Aggregate = aggregate_all(_, Goal, Result), Result == Number },
    !,
    outer_terms(aggregate_all(count, Goal, 0)).
outer_terms(aggregate_all(_, (d(Each), Goal), Result)) -->
    !,
    { term_variables(Goal, Variables), exclude(==(Each), Variables, Others) },
    [Others, Result].
outer_terms(not(Goal)) --> !, outer_terms(Goal).
outer_terms(Goal) --> { memberchk(Goal, [(A, B), (A ; B)]) }, !, outer_terms(A), outer_terms(B).
outer_terms(Goal) --> [Goal].

violated(Goals implies Heads, World) :-
    foldl([Goal, Rest, (Rest, Goal)]>>true, Goals, true, Body),
    foldl([Head, Rest, (Rest, not(Head))]>>true, Heads, Body, Violation),
    include(subsumes_term(d(_)), Goals, Binders),
    holds(Violation, Binders, World).

%   The sets of assumptions that respect the constraints on these lines.
worlds(Lines, Worlds) :-
    findall(World,
            ( foldl([Atom, Rest, Set]>>member(Set, [Rest, [Atom|Rest]]), [a(1), a(2), b(1), b(2)], [], World),
              \+ ( member(Line, Lines), line(Line, Constraint), violated(Constraint, World) )
            ),
            Worlds).

read_text(Text, Term) :-
    term_string(Term, Text, [module(test_step_properties)]).

%   The goal of a step, with those beside it.
claim(Step, Claim) :-
    ( Step.term == null -> Goal = true ; Goal = Step.term ),
    append(Step.beside, [Goal], Texts),
    atomic_list_concat(Texts, '), (', Joined),
    format(string(Text), '(~w)', [Joined]),
    read_text(Text, Claim).

step_line(Step, Line) :-
    split_string(Step.place, ":", "", [_, Digits]),
    number_string(Line, Digits).

%   The statement of a step, which is that of its line, with the step's values.
instance(Step, Instance) :-
    term_string(Instance, Step.rule, [module(test_step_properties), variable_names(Names)]),
    step_line(Step, Line),
    line(Line, Statement),
    Statement =@= Instance,
    dict_pairs(Step.bindings, _, Pairs),
    maplist([Name-Text, Name = Value]>>read_text(Text, Value), Pairs, Values),
    maplist(take_value(Names), Values).

take_value(Names, Value) :-
    memberchk(Value, Names).

%   Worlds are those that a step may speak of: the answer's, or all that respect the constraints in force. A step
%   says that something holds in one of them, or in none.
is_true(Step, Steps, Worlds) :-
    atom_string(Kind, Step.kind),
    (   memberchk(Kind, [fails, denied, untrue, unassumable, violates])
    ->  claim(Step, Claim),
        \+ ( member(World, Worlds), holds(Claim, [], World) )
    ;   memberchk(Kind-Beyond, [highest-(>), lowest-(<)])
    ->  claim(Step, Claim),
        once(( member(World, Worlds), holds(Claim, [], World) )),
        comma_list(Claim, Goals),
        append(Beside, [aggregate_all(count, Goal, Count)], Goals),
        counts_agree(Step, Steps, Count),
        \+ ( between(0, 2, Other),
             call(Beyond, Other, Count),
             comma_list(Further, [aggregate_all(count, Goal, Other)|Beside]),
             member(Any, Worlds),
             holds(Further, [], Any)
           )
    ;   Kind == blocker
    ->  instance(Step, _)
    ;   once(( member(World, Worlds), true_step(Kind, Step, Steps, World) ))
    ),
    forall(member(Given, Step.given),
           ( read_text(Given.term, Atom), member(Some, Worlds), holds(Atom, [], Some) )).

true_step(Kind, Step, _, World), memberchk(Kind, [goal, derived]), Step.rule \== null =>
    read_text(Step.term, Atom),
    instance(Step, Instance),
    clause_of(Instance, Atom, Body),
    holds(Body, [], World).
true_step(Kind, Step, _, World), memberchk(Kind, [goal, assumed]) =>
    read_text(Step.term, Atom),
    holds(Atom, [], World).
true_step(aggregate, Step, Steps, World) =>
    read_text(Step.term, Aggregate),
    holds(Aggregate, [], World),
    Aggregate = aggregate_all(_, Goal, Count),
    ( is_open(Step.term) -> true ; counts_agree(Step, Steps, Count) ),
    forall(counted(Steps, Step, Instance), ( subsumes_term(Goal, Instance), holds(Instance, [], World) )).
true_step(counted, Step, _, World) =>
    read_text(Step.term, Instance),
    holds(Instance, [], World).
true_step(exhausted, Step, Steps, _) =>
    nth0(Step.parent, Steps, Parent),
    read_text(Parent.term, aggregate_all(_, Goal, _)),
    worlds([], All),
    forall(( member(World, All), true_in(Goal, World) ), counted(Steps, Parent, Goal)).
true_step(query, Step, _, World) =>
    read_text(Step.term, Goals),
    comma_list(Query, Goals),
    holds(Query, [], World).
true_step(not, Step, _, World) =>
    read_text(Step.term, Atom),
    ( is_open(Step.term) -> true ; holds(not(Atom), [], World) ).
true_step(constraint, Step, _, World) =>
    instance(Step, Goals implies _),
    include([Goal]>>memberchk(Goal, [a(_), b(_), d(_), e(_, _), _ < _, _ >= _]), Goals, Matched),
    comma_list(Body, [true|Matched]),
    holds(Body, [], World).
true_step(no_match, Step, Steps, _) =>
    nth0(Step.parent, Steps, Parent),
    claim(Parent, Claim),
    comma_list(Claim, Goals),
    last(Goals, Atom),
    \+ ( line(_, Statement), clause_of(Statement, Atom, _) ).
true_step(again, Step, Steps, _) =>
    nth0(Step.same_as, Steps, Same),
    Same.kind \== "again".
true_step(Kind, Step, _, _), memberchk(Kind, [stops, clause]) =>
    ( Step.rule == null -> true ; instance(Step, _) ).
true_step(where, Step, _, _) =>
    is_open(Step.term).
true_step(more, _, _, _) =>
    true.

counted(Steps, Step, Instance) :-
    child(Steps, Step, Child),
    Child.kind == "counted",
    read_text(Child.term, Instance).

counts_agree(Step, Steps, Count) :-
    aggregate_all(count, distinct(Instance, counted(Steps, Step, Instance)), Count).

%   It has a variable that is not local, whose value may be neither 1 nor 2.
is_open(Text) :-
    term_string(_, Text, [variable_names([_|_])]).

%   Below a violated constraint only the others are in force, and below a derivation none is.
judge(Steps, Lines, Worlds, Step) :-
    (   Step.parent \== null,
        nth0(Step.parent, Steps, Parent),
        Parent.kind == "violates",
        Step.kind == "constraint"
    ->  step_line(Step, Line),
        findall(Other, ( child(Steps, Parent, Sibling), Sibling.kind == "constraint", step_line(Sibling, Other), Other \== Line ), Inner),
        worlds(Inner, Possible),
        instance(Step, Constraint),
        claim(Parent, Claim),
        once(( member(World, Possible), holds(Claim, [], World), violated(Constraint, World) ))
    ;   is_true(Step, Steps, Worlds),
        (   Step.kind == "derived"
        ->  Inner = [],
            worlds([], Possible)
        ;   Inner-Possible = Lines-Worlds
        )
    ),
    !,
    atom_string(Kind, Step.kind),
    flag(Kind, Count, Count + 1),
    forall(child(Steps, Step, Child), judge(Steps, Inner, Possible, Child)).
judge(_, _, _, Step) :-
    domain_error(true_step, Step).

child(Steps, Step, Child) :-
    member(Child, Steps),
    Child.parent == Step.id.

judge_section(Section) :-
    Steps = Section.steps,
    (   Section.kind == "answer"
    ->  maplist(read_text, Section.assumptions, World),
        Lines-Worlds = []-[World]
    ;   findall(Line, ( member(Step, Steps), Step.kind == "blocker", step_line(Step, Line) ), Lines),
        worlds(Lines, Worlds),
        assertion(( Section.kind == "more" ; Steps \== [] ))
    ),
    forall(child(Steps, _{id: null}, Root), judge(Steps, Lines, Worlds, Root)).

%   A Prolog without GMP takes all small seeds for the same one.
trial(Seed) :-
    Wide is Seed << 32,
    set_random(seed(Wide)),
    findall(Statement, statement(Statement), Drawn),
    Program = [d(1), d(2)|Drawn],
    retractall(line(_, _)),
    forall(nth1(Line, Program, Statement), assertz(line(Line, Statement))),
    random_member(Query, [r, q(1), p(2),
                          (r, not(q(2))), (q(X), p(X)), (a(1), r), (not(r), b(1)),
                          (not(b(1)), not(a(1)), r), aggregate_all(count, (d(X), p(X)), 2),
                          aggregate_all(count, (d(X), q(X)), 0),
                          (a(1), aggregate_all(count, (d(X), a(X)), 0)),
                          (not(b(1)), aggregate_all(count, (d(X), b(X)), 2))]),
    append(Program, [abducible([a/1, b/1]), (:- dynamic(e/2))], Terms),
    with_output_to(string(Text), ciff_explain(terms(Terms), Query, [format(json), answers(2), label(all)])),
    atom_json_dict(Text, Explanation, []),
    catch(maplist(judge_section, Explanation.sections),
          error(Formal, _),
          ( ciff_explain(terms(Terms), Query, []), throw(error(Formal, context(seed(Seed), _))) )).

:- begin_tests(step_properties).

test(each_step_is_true, Rare == []) :-
    forall(seed(500, Seed), trial(Seed)),
    findall(Kind,
            ( member(Kind, [ goal, derived, assumed, constraint, fails, denied, untrue, violates,
                             unassumable, no_match, aggregate, counted, highest, lowest
                           ]),
              flag(Kind, Count, Count),
              Count < 5
            ),
            Rare).

:- end_tests(step_properties).
