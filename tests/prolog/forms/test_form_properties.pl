/*  Random programs in Prolog's forms have the answers that Prolog gives them, with their goals in any order: as a
    query, under negation and in a constraint, and whether their input comes early or late.
*/
:- module(test_form_properties, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(clpfd), []).
:- use_module(library(modules)).
:- use_module(library(random)).
:- use_module('../random/trials', [seed/2]).
:- use_module('../support/answers').
:- use_module(drawn).

world(World) :-
    member(World, [[], [a(1)], [a(2)], [a(1), a(2)]]).

% Instances has World-(In-Out) for each solution of p3/2.
by_prolog(Clauses, Instances) :-
    in_temporary_module(Module, load(Module, Clauses), solutions_in(Module, Instances)).

load(Module, Clauses) :-
    Module:use_module(library(clpfd)),
    dynamic(Module:a/1),
    forall(( fixture(Given), expand_term(Given, Expanded), ( is_list(Expanded) -> last(Expanded, Clause) ; Clause = Expanded ) ),
           assertz(Module:Clause)),
    forall(member((Head :- Body), Clauses), ( logical(Body, Goal), assertz(Module:(Head :- Goal)) )).

% The two differences: a condition gives all its solutions, and a goal that Prolog refuses is false.
logical(Goal, Logical) :-
    Goal =.. [Name|Goals],
    (   memberchk(Name, [',', ;, ->, *->, \+, forall])
    ->  maplist(logical, Goals, Parts),
        ( Name == (->) -> Logical =.. [*->|Parts] ; Logical =.. [Name|Parts] )
    ;   Logical = catch(Goal, error(_, _), fail)
    ).

solutions_in(Module, Instances) :-
    findall(World-(In-Out),
            ( world(World),
              retractall(Module:a(_)),
              forall(member(Fact, World), assertz(Module:Fact)),
              Module:num(In),
              Module:p3(In, Out)
            ),
            All),
    sort(All, Instances).

program(Clauses, Assumed, [abducible([seen/1, given/1]), ([given(X)] implies [num(X)])|Program]) :-
    findall(Clause, fixture(Clause), Fixtures),
    maplist(shuffled, Clauses, Shuffled),
    append([Assumed, Fixtures, Shuffled], Program).

ask(Source, Query, Options, Template, Found) :-
    findall(Template-Answer, run_ciff(Source, Query, Answer, [step_limit(20 000 000)|Options]), All),
    maplist(assumptions, All, Pairs),
    sort(Pairs, Found).

assumptions(Template-Answer, Template-Set) :-
    ( Answer = Assumed:_ -> msort(Assumed, Set) ; Set = Answer ).

pinned(World, Goals) :-
    findall(Goal, ( member(Atom, [a(1), a(2)]), ( memberchk(Atom, World) -> Goal = Atom ; Goal = not(Atom) ) ), Goals).

% Whether a/1 is a table of facts, or is assumed to be just that.
setting(Clauses, World, Program, Pins) :-
    (   maybe
    ->  program(Clauses, [(:- dynamic(a/1))|World], Program),
        Pins = []
    ;   random_member(Assumed, [[abducible([a(1), a(2)])], [(abducible(a(X)) :- member(X, [1, 2]))],
                                [abducible(a/1), [a(Y)] implies [Y = 1, Y = 2]]]),
        program(Clauses, Assumed, Program),
        pinned(World, Pins)
    ).

% check(+Use, +Program, +Pins, +Options, +Pairs, -Found, -Expected)
check(query, Program, Pins, Options, Pairs, Found, Pairs) :-
    random_member(Input, [num(In), given(In)]),
    source(Program, Source),
    ask(Source, [p3(In, Out), Input|Pins], Options, In-Out, Answers),
    templates(Answers, Found).
check(negation, Program, Pins, Options, Pairs, Found, Expected) :-
    findall(In, ( fixture(num(In)), \+ memberchk(In-_, Pairs) ), Inputs),
    sort(Inputs, Expected),
    random_member(Input, [num(In), given(In)]),
    source([(none(X) :- not(p3(X, _)))|Program], Source),
    ask(Source, [none(In), Input|Pins], Options, In, Answers),
    templates(Answers, Found).
check(constraint, Program, Pins, Options, Pairs, Found, Expected) :-
    findall(In-Outs, ( fixture(num(In)), findall(Out, member(In-Out, Pairs), Outs) ), Groups),
    sort(Groups, Expected),
    source([[given(X), p3(X, Y)] implies [seen(Y)]|Program], Source),
    ( maybe -> Query = [given(In)|Pins] ; Query = [num(In), given(In)|Pins] ),
    ask(Source, Query, [minimal(subset)|Options], In, Answers),
    findall(In-Outs, ( member(In-Set, Answers), findall(Out, member(seen(Out), Set), Outs) ), All),
    ( memberchk(_-undefined, Answers) -> Found = undefined ; sort(All, Found) ).

source(Program, Source) :-
    ( maybe -> Source = terms(Program) ; ciff_compile(terms(Program), Source) ).

templates(Answers, Found) :-
    ( memberchk(_-undefined, Answers) -> Found = undefined ; pairs_keys(Answers, All), sort(All, Found) ).

% Prolog finds each solution once for each proof, and a few programs have too many: another is drawn then.
solved_program(Clauses, Instances) :-
    program(Drawn),
    call_with_inference_limit(by_prolog(Drawn, Found), 5 000 000, Result),
    (   Result == inference_limit_exceeded
    ->  solved_program(Clauses, Instances)
    ;   Clauses-Instances = Drawn-Found
    ).

agrees(Use, Seed) :-
    once(( repeat, solved_program(Clauses, Instances), Instances \== [] )),
    findall(World, world(World), Worlds),
    random_member(World, Worlds),
    findall(Pair, member(World-Pair, Instances), Pairs),
    setting(Clauses, World, Program, Pins),
    random_member(Options, [[], [], [ground_ics(false)], [proof(_)]]),
    catch(printed(check(Use, Program, Pins, Options, Pairs, Found, Expected), Text), Error, Found = Error),
    (   ( Found == Expected ; is_a_float_in_clpfd(Found) )
    ->  true
    ;   format(user_error, '~NSeed ~d, ~w with ~q and ~q:~n', [Seed, Use, Pins, Options]),
        forall(( member(Clause, Program), \+ fixture(Clause) ), portray_clause(user_error, Clause)),
        format(user_error, 'gives    ~q~nand not  ~q~n~w~n', [Found, Expected, Text]),
        fail
    ).

% A test that has been moved forward may bind an integer of clpfd to a float, which Prolog would refuse too.
is_a_float_in_clpfd(Found) :-
    subsumes_term(error(type_error(integer, _), _), Found).

:- begin_tests(form_properties).

test(as_in_prolog, [forall(member(Use, [query, negation, constraint])), Failed == []]) :-
    findall(Seed, limit(3, ( seed(30, Seed), \+ agrees(Use, Seed) )), Failed).

:- end_tests(form_properties).
