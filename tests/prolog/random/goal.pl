/*  Draws random goals that model.pl can run from left to right, and whose search is finite.

    A context is a dict:
      - kinds: Kind-Weight, the sorts of goal to draw;
      - values: the constants, and guard: how a variable is kept among them;
      - assumable, callable, testing: templates of abducibles, of predicates that bind their arguments, and
        of predicates that only test them; deniable: the callable ones that may stand under negation;
      - place: `query`, `positive`, `negative`, or `either` in a clause that anything may call;
      - specs: the sorts of aggregate;
      - depth: how many more connectives may nest.

    The grammar's state is the list of bound variables. binding(Goal) marks a goal that later ones rely on.
*/
:- module(goal,
          [ conjunction//3,             % +Context, +Longest, -Goal
            binder//3,                  % +Context, +Variable, -Goal
            known//2,                   % +Context, -Term
            pick/2                      % +Weighted, -Item
          ]).
:- use_module(library(ciff), [op(_, _, _)]).
:- use_module(library(random)).

%!  pick(+Weighted:list(pair), -Item) is det.

pick(Weighted, Item) :-
    findall(Each, ( member(Each-Weight, Weighted), between(1, Weight, _) ), Items),
    random_member(Item, Items).

%!  conjunction(+Context:dict, +Longest:positive_integer, -Goal)// is det.

conjunction(Context, Longest, Conjunction) -->
    { random_between(1, Longest, Length), length(Goals, Length) },
    foldl(goal(Context), Goals),
    { comma_list(Conjunction, Goals) }.

goal(Context, Goal, Bound0, Bound) :-
    repeat,
    pick(Context.kinds, Kind),
    goal(Kind, Context, Drawn, Bound0, Bound),
    !,
    (   Bound == Bound0
    ->  Goal = Drawn
    ;   Goal = binding(Drawn)
    ).

goal(abducible, Context, Goal) --> guarded_atom(Context.assumable, Context, Goal).
goal(call, Context, Goal) --> guarded_atom(Context.callable, Context, Goal).
goal(fact, Context, Atom) --> atom([item(_), link(_, _)], Context, Atom, _).
goal(test, Context, Atom) -->
    { template(Context.testing, Atom, Arguments) },
    foldl(known(Context), Arguments).
goal(closure, Context, Atom) -->
    { Context.place == negative },
    atom([path(_, _)], Context, Atom, _).
goal(witness, Context, owner(Owned, Owner)) -->
    known(Context, Owned),
    { maybe -> true ; random_member(Owner, Context.values) }.
goal(not, Context, not(Goal)) -->
    { deeper(Context, Deeper), opposite(Context.place, Place) },
    locally(conjunction(Deeper.put(_{place: Place, callable: Context.deniable}), 2, Goal)).
goal(or, Context, (Left ; Right)) -->
    { deeper(Context, Deeper) },
    locally(conjunction(Deeper, 2, Left)),
    locally(conjunction(Deeper, 2, Right)).
goal(equality, Context, Goal) -->
    variable(Left),
    known(Context, Right),
    { random_member(Goal, [Left = Right, Left \== Right, Left \== Right]) }.
goal(compound, Context, Goal) -->
    variable(One),
    foldl(known(Context), [Two, Three, Four]),
    { random_member(Goal, [One \== f(_), One \== f(Two), One = f(Two), g(One, Two) \== g(Three, Four),
                           g(One, Two) \== g(Same, Same), not(One = f(_)), One = f(_)]) }.
goal(comparison, Context, Goal) -->
    variable(Variable),
    foldl(expression(Context), [Left, Right]),
    { random_member(Side, [Variable, Variable, Variable + Left, Variable - Left]), compared(Side, Right, Goal) }.
goal(domain, _, Variable in Domain) -->
    { random_member(Domain, [0..1, 1..2, 0..2, 0..0 \/ 2..2]) },
    ( { maybe }, variable(Variable) -> [] ; fresh(Variable) ).
goal(range, _, ranged(Goal)) -->
    foldl(variable, [Item, Low, High]),
    { random_member(Goal, [Item in Low..High, Item in 1..High, Item in Low..1, Item in inf..High,
                           between(Low, High, Item), between(1, High, Item)]) }.
goal(wide_range, _, (binding(any_integer(Item)), ranged(Item in Low..High), Item #> Least)) -->
    foldl(variable, [Low, High]),
    { random_between(-2, 3, Least) }.
goal(equation, Context, (binding(Result #= Expression), Test)) -->
    foldl(expression(Context), [Expression, Other]),
    { compared(Result, Other, Test) }.
goal(successor, Context, (Result #= Variable + Step, Guard)) -->
    variable(Variable),
    { random_member(Step, [-1, 1]), guard(Context, Result, Guard) },
    fresh(Result).
goal(gap, Context, (binding(any_integer(Between)), Low #< Scale * Between, Scale * Between #=< High)) -->
    { random_between(1, 3, Scale) },
    foldl(known(Context), [Low, High]).
goal(free, _, (any_constant(Variable), Variable = Variable)) --> fresh(Variable).
goal(aggregate, Context, (binding(aggregate_all(Spec, Key, Goal, Result)), Test)) -->
    { deeper(Context, Deeper), Inner = Deeper.put(_{place: either, callable: Context.deniable}) },
    locally(counted(Inner, Key, Goal, Spec)),
    result_test(Spec, Context, Result, Test).
goal(different, Context, all_different(Items)) --> list(Context, Items).
goal(list, Context, Goal) -->
    list(Context, List),
    { random_member(Relation, [member, select, append, nth1, every, some, chain]) },
    list_goal(Relation, Context, List, Goal).

% The key has some or all of the variables that the goal binds.
counted(Context, Key, (binding(First), Rest), Spec, Outer, Bound) :-
    binder(Context, Variable, binding(Atom), Outer, Bound1),
    guarded(Context, [Variable], Atom, First),
    (   maybe
    ->  Rest = true,
        Bound = Bound1
    ;   conjunction(Context, 1, Rest, Bound1, Bound)
    ),
    once(( append(New, Tail, Bound), Tail == Outer )),
    random_member(Key, [New, New, Variable]),
    expression(Context, Value, Bound, _),
    random_member(Name, Context.specs),
    memberchk(Name-Spec, [count-count, sum-sum(Value), amount-sum(Variable), max-max(Value), min-min(Variable),
                          set-set(Variable), bag-bag(Variable)]).

result_test(Spec, Context, List, Test) -->
    { memberchk(Spec, [set(_), bag(_)]) },
    !,
    known(Context, Item),
    { random_member(Test, [List = [], List \== [], List = [Item], member(Item, List), not(member(Item, List)),
                           length(List, 2)]) }.
result_test(_, Context, Result, Test) -->
    (   { Context.values = [0|_], maybe(0.4) }
    ->  known(Context, Bound)
    ;   { random_between(0, 3, Bound) }
    ),
    { compared(Result, Bound, Comparison),
      random_member(Test, [Comparison, Comparison, Comparison, Result = Bound, Result mod 2 #= 1, Result in 1..2,
                           true])
    }.

list_goal(member, Context, List, member(Item, List)) --> argument(Context, Item, [], _).
list_goal(select, Context, List, (binding(select(Item, List, Rest)), Test)) -->
    argument(Context, Item, [], _),
    { random_member(Test, [every(Rest), not(some(Rest)), not(member(Item, Rest))]) }.
list_goal(append, _, List, (binding(append(Front, Back, List)), every(Front), Test)) -->
    { random_member(Test, [not(some(Back)), length(Back, 1), chain(Back), Front \== Back]) }.
list_goal(nth1, Context, List, Goal) -->
    argument(Context, Item, [], _),
    { random_member(Goal, [nth1(2, List, Item), (binding(nth1(Index, List, Item)), Index #> 1),
                           (binding(between(1, 2, Index)), nth1(Index, List, Item))]) }.
list_goal(every, _, List, every(List)) --> [].
list_goal(some, _, List, some(List)) --> [].
list_goal(chain, _, List, chain(List)) --> [].

list(Context, Items) -->
    { random_between(1, 3, Length), length(Items, Length) },
    foldl(known(Context), Items).

deeper(Context, Context.put(depth, Depth)) :-
    succ(Depth, Context.depth).

opposite(query, negative).
opposite(positive, negative).
opposite(negative, positive).
opposite(either, either).

locally(Drawing, Bound, Bound) :-
    call(Drawing, Bound, _).

compared(Left, Right, Goal) :-
    random_member(Operator, [#=, #\=, #<, #>, #=<, #>=]),
    Goal =.. [Operator, Left, Right].

expression(Context, Expression) -->
    foldl(known(Context), [One, Two]),
    {   Context.nonlinear == true,
        maybe
    ->  random_member(Expression, [One * Two, One // Two, (One - 2) div Two, (One - 1) mod Two, -One rem 2,
                                   abs(One - Two), min(One, Two), max(One, Two), One ^ 2])
    ;   random_member(Expression, [One, One, One, One + 1, One - Two, 2 * One, One + Two])
    }.

% Atoms

template(Templates, Atom, Arguments) :-
    random_member(Template, Templates),
    copy_term(Template, Atom),
    term_variables(Atom, Arguments).

atom(Templates, Context, Atom, New) -->
    { template(Templates, Atom, Arguments) },
    arguments(Arguments, Context, [], New).

arguments([], _, New, New) --> [].
arguments([Argument|Arguments], Context, New0, New) -->
    argument(Context, Argument, New0, New1),
    arguments(Arguments, Context, New1, New).

argument(Context, Argument, New0, New) -->
    (   { Context.values \== [], maybe(0.3) }
    ->  fresh(Argument),
        { New = [Argument|New0] }
    ;   known(Context, Argument),
        { New = New0 }
    ).

% A new variable in what may have to be proved again and again gets a finite range.
guarded_atom(Templates, Context, Goal) -->
    atom(Templates, Context, Atom, New),
    { guarded(Context, New, Atom, Goal) }.

guarded(Context, New, Atom, Goal) :-
    (   memberchk(Context.place, Context.unguarded)
    ->  Goal = Atom
    ;   maplist(guard(Context), New, Guards),
        comma_list(Goal, [Atom|Guards])
    ).

guard(Context, Variable, Guard) :-
    copy_term(Context.guard, Variable^Guard).

%!  binder(+Context:dict, +Variable, -Goal)// is det.
%
%   Goal is an atom that binds Variable.

binder(Context, Variable, binding(Goal)) -->
    { append([[item(_), link(_, _)], Context.assumable, Context.callable], All),
      exclude(ground, All, Templates),
      template(Templates, Atom, Arguments),
      random_select(Variable, Arguments, Others)
    },
    fresh(Variable),
    arguments(Others, Context, [], New),
    { guarded(Context, New, Atom, Goal) }.

%!  known(+Context:dict, -Term)// is det.
%
%   Term is a bound variable or a constant.

known(Context, Term) -->
    (   { maybe(0.75) },
        variable(Term)
    ->  []
    ;   { random_member(Term, Context.values) }
    ).

variable(Variable, Bound, Bound) :-
    random_member(Variable, Bound).

fresh(Variable, Bound, [Variable|Bound]).
