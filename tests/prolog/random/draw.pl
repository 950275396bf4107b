/*  Draws random programs and queries, in families.

    A case is a dict:
      - statements: `Head :- Body` and `Body implies Head`, with plain goals on both sides;
      - query: a goal, whose variables are the answer's bindings;
      - abducibles, recursive, opposed: templates of the abducibles, of the predicates on a cycle of calls,
        and of those that have clauses both with and without strong negation;
      - universe: the terms that the judge tries for open variables;
      - decidable: `false` if a search may rightly be endless or undefined;
      - options: for run_ciff/4.
*/
:- module(draw, [draw/2]).
:- use_module(library(ciff), [op(_, _, _)]).
:- use_module(library(random)).
:- use_module(goal).

% family(Name, Differences) changes these defaults. `defined` lists the predicates that bind their arguments,
% each of which may call those before it. `cycles` is none, stratified or any. If `typed`, integrity
% constraints keep the arguments of the abducibles among the values.
defaults(_{ values: [a, b], spare: [c], guard: X^item(X), unguarded: [query, negative], nonlinear: false,
            abducibles: [m(_), n(_), e(_, _), z], defined: [p(_), q(_, _), r], testing: [t(_), u(_, _)],
            kinds: [abducible-6, call-4, fact-1, test-2, not-4, or-1, equality-3],
            cycles: none, opposed: [], variables: 2, constraints: 3, decidable: true, typed: false
          }).

family(propositional, _{ abducibles: [a, b, c, d, e, f], defined: [p, q, r, s], testing: [], variables: 0,
                         kinds: [abducible-5, call-4, not-3, or-2] }).
family(propositional_loops, Family) :-
    family(propositional, Base),
    Family = Base.put(cycles, any).
family(crowded, _{ abducibles: [a, b, c, d, e, f, g, h, i, j, k, l], defined: [p, q, r], testing: [], variables: 0,
                   kinds: [abducible-8, call-2, not-4, or-2], constraints: 16 }).
family(terms, _{}).
family(crowded_terms, _{ values: [a, b, c], spare: [], constraints: 8 }).
family(universals, _{ abducibles: [m(_), n(_), z], decidable: false,
                      kinds: [abducible-4, call-1, test-3, not-5, or-1, equality-4, free-4] }).
family(witnesses, _{ abducibles: [m(_), n(_), z],
                     kinds: [abducible-5, witness-4, call-3, test-1, not-4, or-1, equality-2] }).
family(compounds, _{ values: [a, f(a)], spare: [c, f(c)], abducibles: [m(_), n(_), z],
                     kinds: [abducible-6, call-3, test-2, not-3, or-1, equality-1, compound-4] }).
family(integers, _{ values: [0, 1, 2], spare: [-1, 3], guard: X^(X in 0..2), abducibles: [m(_), n(_), z],
                    kinds: [abducible-7, call-3, test-2, not-4, or-1, equality-1, comparison-4, domain-2,
                            equation-1, successor-1, gap-1, different-1] }).
family(nonlinear, Family) :-
    family(integers, Base),
    Family = Base.put(_{nonlinear: true, unguarded: [negative], spare: []}).
family(mixed_types, _{ values: [0, 2, bob, f(1)], spare: [], unguarded: [negative], abducibles: [m(_), n(_), z],
                       kinds: [abducible-6, call-3, test-2, not-4, or-1, equality-1, comparison-4, equation-1] }).
family(late_bounds, _{ values: [0, 2, inf, sup, bob], spare: [], unguarded: [negative], abducibles: [m(_), n(_), z],
                       kinds: [abducible-7, call-2, test-2, not-4, or-1, range-5, wide_range-2] }).
family(lists, _{ kinds: [abducible-4, call-2, test-2, not-3, or-1, equality-1, list-5] }).
family(recursion, _{ values: [a, b, c], spare: [], cycles: stratified, testing: [],
                     defined: [p(_), q(_, _), r(_), s(_, _)],
                     kinds: [abducible-4, call-7, fact-2, not-2, or-1, equality-1] }).
family(integer_recursion, Family) :-
    family(integers, Base),
    Family = Base.put(_{cycles: stratified, testing: [], defined: [p(_), q(_), r(_), s]}).
family(open_recursion, Family) :-
    family(recursion, Base),
    Family = Base.put(_{values: [a, b], typed: true, unguarded: [query, negative, positive, either]}).
family(open_integer_recursion, Family) :-
    family(integer_recursion, Base),
    Family = Base.put(_{spare: [], typed: true, unguarded: [query, negative, positive, either]}).
family(counts, _{ abducibles: [m(_), n(_), z], values: [a, b, c], spare: [], specs: [count, count, count, set, bag],
                  kinds: [abducible-5, call-2, test-1, not-3, or-1, equality-1, aggregate-5] }).
family(sums, _{ values: [0, 1, 2], spare: [], guard: X^item(X), abducibles: [m(_), n(_), z],
                unguarded: [negative], specs: [count, sum, sum, max, min, bag],
                kinds: [abducible-5, call-2, test-1, not-3, or-1, comparison-1, aggregate-5] }).
family(open_counts, Family) :-
    family(counts, Base),
    Family = Base.put(_{values: [a, b], spare: [c], specs: [count], decidable: false,
                        unguarded: [query, negative, positive, either]}).
family(open_sums, Family) :-
    family(sums, Base),
    Family = Base.put(_{guard: X^(X in 0..2), specs: [count, sum, amount, max, min], typed: true, decidable: false,
                        unguarded: [query, negative, positive, either]}).
family(closures, _{ kinds: [abducible-6, closure-6, call-1, not-3, equality-2] }).
family(loops, _{ cycles: any, testing: [], kinds: [abducible-4, call-5, fact-1, not-3, or-1, equality-1] }).
family(strong_negation, _{ defined: [p(_), q(_), -q(_), r, -r], opposed: [q(_), r],
                           abducibles: [m(_), -n(_), z] }).

%!  draw(+Name:atom, -Case:dict) is det.

draw(Name, _{ statements: Statements, query: Query, abducibles: Abducibles, recursive: Recursive,
              opposed: Opposed, universe: Universe, decidable: Decidable, options: [] }) :-
    defaults(Defaults),
    once(family(Name, Differences)),
    Family = Defaults.put(Differences),
    _{opposed: Opposed, decidable: Decidable} :< Family,
    append(Family.values, Family.spare, Universe),
    when_drawn(witness, Family, [owner(_, _)], Witnesses),
    append(Family.abducibles, Witnesses, Abducibles),
    when_drawn(closure, Family, [path(_, _)], Closures),
    (   Family.cycles == none
    ->  Recursive = Closures
    ;   Recursive = Family.defined
    ),
    Context = Family.put(_{ assumable: Family.abducibles, callable: Family.defined, deniable: Family.defined,
                            place: either, depth: 2 }),
    findall(Statement, statement(Context, Statement), Program),
    query(Context, Query, Extra),
    append(Extra, Program, Statements).

when_drawn(Kind, Family, Items, Result) :-
    (   memberchk(Kind-_, Family.kinds)
    ->  Result = Items
    ;   Result = []
    ).

statement(Context, (Fact :- true)) :-
    Context.variables > 0,
    member(From, Context.values),
    (   Fact = item(From)
    ;   member(To, Context.values),
        maybe(0.4),
        Fact = link(From, To)
    ).
statement(Context, (Head :- Body)) :-
    append(Before, [Head|After], Context.defined),
    callees(Context, Before, [Head|After], Callable, Deniable),
    times(1, 3),
    term_variables(Head, Variables),
    Inner = Context.put(_{callable: Callable, deniable: Deniable, testing: []}),
    foldl(binder(Inner), Variables, Binders, [], Bound),
    (   Binders \== [],
        maybe(0.3)
    ->  Goals = Binders
    ;   conjunction(Inner, 2, Goal, Bound, _),
        append(Binders, [Goal], Goals)
    ),
    comma_list(Body, Goals).
statement(Context, (Head :- Body)) :-
    append(Before, [Head|_], Context.testing),
    times(1, 2),
    term_variables(Head, Variables),
    conjunction(Context.put(testing, Before), 2, Body, Variables, _).
statement(Context, (Head :- Body)) :-
    maybe(0.15),
    Context.abducibles = [Head|Others],
    term_variables(Head, Variables),
    Inner = Context.put(_{assumable: Others, callable: [], deniable: [], testing: [], kinds: [abducible-2, not-1]}),
    foldl(binder(Inner), Variables, Binders, [], Bound),
    conjunction(Inner, 1, Goal, Bound, _),
    append(Binders, [Goal], Goals),
    comma_list(Body, Goals).
statement(Context, (Body implies Head)) :-
    Least is Context.constraints // 2 - 1,
    times(Least, Context.constraints),
    conjunction(Context.put(place, negative), 3, Body, [], Bound),
    (   maybe(0.35)
    ->  Head = false
    ;   conjunction(Context.put(place, positive), 1, One, Bound, _),
        conjunction(Context.put(place, positive), 2, Other, Bound, _),
        random_member(Head, [One, (One ; Other)])
    ).
statement(Context, (Atom implies Guard)) :-
    Context.typed == true,
    member(Template, Context.abducibles),
    copy_term(Template, Atom),
    term_variables(Atom, Variables),
    member(Variable, Variables),
    copy_term(Context.guard, Variable^Guard).
statement(Context, Clause) :-
    memberchk(list-_, Context.kinds),
    member(Clause, [ (every([]) :- true), (every([X|Xs]) :- m(X), every(Xs)),
                     (some([X|_]) :- n(X)), (some([_|Xs]) :- some(Xs)),
                     (chain([_]) :- true), (chain([X, Y|Xs]) :- e(X, Y), chain([Y|Xs]))
                   ]).
statement(Context, (path(X, Z) :- binding(Body))) :-
    memberchk(closure-_, Context.kinds),
    random_member(Step, [(path(X, Y), e(Y, Z)), (e(X, Y), path(Y, Z)), (path(X, Y), path(Y, Z))]),
    member(Body, [e(X, Z), link(X, Z), Step]).

times(Least, Most) :-
    random_between(Least, Most, Count),
    between(1, Count, _).

% Without cycles -p must not call p, which depends on it. Stratified cycles lie in two strata.
callees(Context, Before, Rest, Callable, Deniable) :-
    copy_term(Before-Rest, Earlier-Later),
    append(Earlier, Later, All),
    (   Context.cycles == none
    ->  exclude([Atom]>>( Later = [-Opposite|_], Opposite =@= Atom ), Earlier, Callable),
        Deniable = Callable
    ;   Context.cycles == any
    ->  Callable = All,
        Deniable = All
    ;   All = [First, Second|_],
        (   Later = [_, _, _|_]
        ->  Callable = [First, Second],
            Deniable = []
        ;   Callable = All,
            Deniable = [First, Second]
        )
    ).

% A query's variables are never local, so a goal with local variables becomes a clause.
query(Context, Query, Clauses) :-
    random_between(0, Context.variables, Count),
    length(Variables, Count),
    conjunction(Context.put(place, query), 3, Goal, Variables, _),
    (   memberchk(query, Context.unguarded)
    ->  Body = Goal
    ;   foldl(guard(Context.guard), Variables, Goal, Body)
    ),
    term_variables(Variables-Body, All),
    (   All == Variables
    ->  Query = Body,
        Clauses = []
    ;   Head =.. [main|Variables],
        copy_term(Head, Query),
        Clauses = [(Head :- Body)]
    ).

guard(Template, Variable, Goal, (binding(Guard), Goal)) :-
    copy_term(Template, Variable^Guard).
