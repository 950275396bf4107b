/*  Runs seeded trials of a family, and shrinks and prints the first that breaks a promise.

    The environment variables CIFF_SEED (the first seed, 1 by default) and CIFF_TRIALS (how many for each
    test) widen the search. A trial depends on its own seed alone.
*/
:- module(trials,
          [ seed/2,                     % +DefaultCount, -Seed
            options/2,                  % +OptionSet, -Options
            smaller/2,                  % +Case, -Smaller
            show/1,                     % +Term
            keeps_promises/3            % +Family, +OptionSet, +DefaultCount
          ]).
:- use_module(library(ciff), [op(_, _, _)]).
:- use_module(library(random)).
:- use_module(draw).
:- use_module(judge).
:- use_module(solve).

%!  seed(+DefaultCount:positive_integer, -Seed:integer) is multi.
%
%   Seeds the random generator for each trial in turn.

seed(DefaultCount, Seed) :-
    setting('CIFF_SEED', 1, First),
    setting('CIFF_TRIALS', DefaultCount, Count),
    Last is First + Count - 1,
    between(First, Last, Seed),
    reseed(Seed).

% A Prolog without GMP reads only the high bits of a seed.
reseed(Seed) :-
    (   current_prolog_flag(gmp_version, _)
    ->  Bits = Seed
    ;   Bits is Seed << 32
    ),
    set_random(seed(Bits)).

setting(Name, Default, Value) :-
    (   getenv(Name, Text)
    ->  atom_number(Text, Value)
    ;   Value = Default
    ).

%!  keeps_promises(+Family:atom, +OptionSet, +DefaultCount:positive_integer) is semidet.
%
%   OptionSet is a list of options, or `any` for a random choice of them.

keeps_promises(Family, OptionSet, DefaultCount) :-
    \+ ( seed(DefaultCount, Seed),
         draw(Family, Drawn),
         options(OptionSet, Options),
         Case = Drawn.put(options, Options),
         broken(Seed, Case, Fault, _),
         report(Family, Seed, Case, Fault)
       ).

options(any, Options) =>
    convlist(random_option,
             [ [layered, outside], [factoring(false)], [ground_ics(false)], [search(fair)], [naf(true)],
               [label(all), label(none)], [labeling_interval(1), labeling_interval(7)], [proof(_)],
               [labeling_mode(ff), labeling_mode(leftmost), labeling_mode(min), labeling_mode(max)],
               [minimal(subset), minimal(cardinality)]
             ],
             Options).
options(Given, Options) =>
    Options = Given.

random_option(Choices, Option) :-
    maybe(0.3),
    random_member(Option, Choices).

broken(Seed, Case, Fault, run(Program, Goals, Outcome)) :-
    reseed(Seed),
    spelled(Case, Program, Variables-Goals),
    solve(Program, Variables-Goals, Case.options, Outcome),
    (   fault(Case, Outcome, Fault)
    ->  true
    ;   solve(Program, Variables-Goals, Case.options, Again),
        Again \=@= Outcome,
        Fault = not_repeatable(Again)
    ).

report(Family, Seed, Case, Fault) :-
    functor(Fault, Kind, Arity),
    functor(Pattern, Kind, Arity),
    shrink(Seed, Pattern, Case, Small),
    broken(Seed, Small, Remaining, run(Program, Goals, Outcome)),
    format(user_error, '~NFamily ~w, seed ~d:~n', [Family, Seed]),
    forall(member(Term, Program), show(Term)),
    maplist(show, [(?- Goals), options(Small.options), Outcome, fault(Remaining)]).

show(Term) :-
    \+ \+ ( numbervars(Term, 0, _, [singletons(true), attvar(bind)]),
            write_term(user_error, Term, [quoted(true), numbervars(true), spacing(next_argument),
                                          module(trials), fullstop(true), nl(true), max_depth(40)])
          ).

shrink(Seed, Pattern, Case, Small) :-
    (   smaller(Case, Smaller),
        broken(Seed, Smaller, Fault, _),
        subsumes_term(Pattern, Fault)
    ->  shrink(Seed, Pattern, Smaller, Small)
    ;   Small = Case
    ).

% Goals that bind variables stay, and so do the types of the abducibles and a clause for each side of a strong
% negation.
smaller(Case, Case.put(options, Options)) :-
    select(_, Case.options, Options).
smaller(Case, Case.put(statements, Statements)) :-
    select(Statement, Case.statements, Statements),
    \+ memberchk(Statement, [_ implies item(_), _ implies _ in _]),
    \+ ( Statement = (Head :- _), member(Atom, Case.opposed), member(Head, [Atom, -Atom]),
         \+ memberchk((Head :- _), Statements) ).
smaller(Case, Case.put(statements, Statements)) :-
    select(Statement, Case.statements, Simpler, Statements),
    simpler(Statement, Simpler).
smaller(Case, Case.put(query, Query)) :-
    simpler(Case.query, Query).

simpler((Head :- Body), (Head :- Simpler)) :- simpler(Body, Simpler).
simpler((Body implies Head), (Simpler implies Head)) :- simpler(Body, Simpler).
simpler((Body implies Head), (Body implies Simpler)) :- simpler(Head, Simpler).
simpler(not(Goal), not(Simpler)) :- simpler(Goal, Simpler).
simpler((First, Second), First) :- Second \= binding(_).
simpler((First, Second), Second) :- First \= binding(_).
simpler((First, Second), (Simpler, Second)) :- simpler(First, Simpler).
simpler((First, Second), (First, Simpler)) :- simpler(Second, Simpler).
simpler(binding(aggregate_all(Spec, Key, Goal, Result)), binding(aggregate_all(Spec, Key, Simpler, Result))) :-
    simpler(Goal, Simpler).
simpler((Left ; _), Left).
simpler((_ ; Right), Right).
simpler((Left ; Right), (Simpler ; Right)) :- simpler(Left, Simpler).
simpler((Left ; Right), (Left ; Simpler)) :- simpler(Right, Simpler).
