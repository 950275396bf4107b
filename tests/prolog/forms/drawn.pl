/*  Draws pure, terminating programs from Prolog's forms, which Prolog can run from left to right.

    Each predicate p1, p2, ... takes a number and gives a term, and calls only earlier ones. An environment lists the
    variables that are bound so far, as Type-Variable.
*/
:- module(drawn,
          [ program/1,                  % -Clauses
            shuffled/2,                 % +Clause, -Shuffled
            fixture/1                   % -Clause
          ]).
:- use_module(library(ciff), [op(_, _, _)]).
:- use_module(library(random)).

%!  fixture(-Clause) is multi.
%
%   What each program has besides, but for a/1, which is true of some of 1 and 2.

fixture(Clause) :-
    member(Clause,
           [ int(0), int(2), int(3), num(-1), num(1.5), num(2), num(2.0), word(ab), word(b),
             any(b), any(2), any(0.5), any("s"), any(f(b, 1)), any([1]), ints([]), ints([2, 1]), ints([1, 3, 1]),
             (small(X) :- X < 2), (twice(X, Y) :- Y is 2 * X), (add(X, Y, Z) :- Z is X + Y), (holds(G) :- G),
             (ones(0) --> []), (ones(N) --> [X], ( { X =:= 1 } *-> ones(M), { N is M + 1 } ; ones(N) ))
           ]).

%!  program(-Clauses:list) is det.
%
%   The last predicate is p3/2.

program(Clauses) :-
    findall(Clause, ( between(1, 3, Number), random_between(1, 2, Count), between(1, Count, _), rule(Number, Clause) ),
            Clauses).

rule(Number, (Head :- Body)) :-
    atom_concat(p, Number, Name),
    goals(at(Number, 2), Body, [num-In], Bound),
    random_member(_-Out, Bound),
    Head =.. [Name, In, Out].

goals(At, Goals, Bound0, Bound) :-
    goal(At, First, Bound0, Bound1),
    (   maybe(0.5)
    ->  Goals = (First, Rest),
        goals(At, Rest, Bound1, Bound)
    ;   Goals-Bound = First-Bound1
    ).

goal(at(Number, Depth), Goal, Bound0, Bound) :-
    (   Depth > 0,
        maybe(0.35)
    ->  succ(Less, Depth),
        random_member(Kind, [if, if, then, forall, not, or]),
        control(Kind, at(Number, Less), Goal, Bound0, Bound)
    ;   findall(Template, template(Number, Template), Templates),
        random_member(Template, Templates),
        filled(Template, Plain, Bound0, Bound0, Bound),
        ( maybe(0.03), Plain \= (_, _), Plain \= maplist(_>>_, _, _) -> Goal = holds(Plain) ; Goal = Plain )
    ).

control(if, At, Goal, Bound, [any-Out|Bound]) :-
    goals(At, If, Bound, Inner),
    branch(At, Then, Inner, Out),
    branch(At, Else, Bound, Out),
    random_member(Goal, [(If -> Then ; Else), (If *-> Then ; Else)]).
control(then, At, (true, (If -> Then)), Bound0, Bound) :-
    goals(At, If, Bound0, Bound1),
    goals(At, Then, Bound1, Bound).
control(forall, At, forall(If, Then), Bound, Bound) :-
    goals(At, If, Bound, Inner),
    goals(At, Then, Inner, _).
control(not, At, \+ Goal, Bound, Bound) :-
    goals(At, Goal, Bound, _).
control(or, At, (Either ; Or), Bound, [any-Out|Bound]) :-
    branch(At, Either, Bound, Out),
    branch(At, Or, Bound, Out).

branch(At, (Goal, Out = Value), Bound0, Out) :-
    goal(At, Goal, Bound0, Bound),
    random_member(_-Value, Bound).

%   +Type is a bound variable or a constant, -Type a new variable, and one(List) one of those.
template(Number, call(Name, +num, -any)) :-
    between(2, Number, Next),
    succ(Earlier, Next),
    atom_concat(p, Earlier, Name),
    between(1, 6, _).
template(_, Goal) :-
    member(Goal, [int(-int), num(-num), word(-word), any(-any), ints(-ints), a(+int), a(-int)]),
    between(1, 3, _).
template(_, Goal) :-
    member(Goal,
           [ +any = +any, +any \== +any, +any @< +any, +any @>= +any, compare(-word, +any, +any),
             call(one([atom, integer, float, number, atomic, compound, string, is_list]), +any),
             functor(+any, -any, -int), arg(-int, f(+any, +int), -any), +any =.. [-any|(-any)],
             msort([+any, +any], -any), sort([+num, +num, +int], -any), atom_length(+word, -int),
             atom_concat(+word, +word, -word), atom_concat(-word, -word, +word), sub_atom(+word, -int, 1, _, -word),
             atom_chars(+word, -any), atom_codes(+word, -ints), atom_number(one(['2', '0.5', b]), -num),
             -num is +num * +num, -num is +num + 1, -num is +num / +num, -num is sqrt(+num), -int is round(+num),
             -num is max(+num, 0) - abs(+num), -int is truncate(+num) mod 2, +num is +num + 0,
             +num < +num, +num >= +int - 0.5, +num * 2 =:= +num + 1, +num =\= +num, +int =< +num / 2,
             memberchk(+int, +ints), nth0(-int, +ints, -int), last(+ints, -int), reverse(+ints, -ints),
             permutation(+ints, -ints), nextto(-int, -int, +ints), sum_list([+num, +num], -num), max_list(+ints, -int),
             min_list([+num, 1], -num), numlist(1, +int, -ints), succ(-int, +int), plus(+int, -int, +int),
             maplist(one([small, a]), +ints), maplist(twice, +ints, -ints), maplist(add(+int), +ints, -ints),
             foldl(add, +ints, +num, -num), include(one([small, a]), +ints, -ints), exclude(<(+num), +ints, -ints),
             partition(a, +ints, -ints, -ints), maplist([X, Y]>>(Y is X + 1), +ints, -ints), phrase(ones(-int), +ints),
             all_distinct([+int, +int]), sum(+ints, #=, -int), scalar_product([2, 1], [+int, +int], #<, +int + 3),
             element(+int, +ints, -int), tuples_in([[+int, +int]], [[0, 2], [2, 2], [3, 1]]),
             -int #<==> +int #< +int, +int #= 2 #\/ +int #> 2, +int #> 0 #==> #\ +int #= 2,
             cumulative([task(+int, 2, _, 1, _), task(+int, 1, _, 2, _)], [limit(2)]),
             (new(int, N) in 0..2, N #\= +int, label([N]))
           ]).

filled(Template, Term, Given, Bound0, Bound) :-
    (   \+ compound(Template)
    ->  Term-Bound = Template-Bound0
    ;   Template = +Type
    ->  value(Type, Given, Term),
        Bound = Bound0
    ;   ( Template = -Type ; Template = new(Type, Term) )
    ->  Bound = [Type-Term|Bound0]
    ;   Template = one(Items)
    ->  random_member(Term, Items),
        Bound = Bound0
    ;   Template =.. [Name|Parts],
        foldl(filled_part(Given), Parts, Arguments, Bound0, Bound),
        Term =.. [Name|Arguments]
    ).

filled_part(Given, Template, Term, Bound0, Bound) :-
    filled(Template, Term, Given, Bound0, Bound).

value(Type, Bound, Value) :-
    include(fits(Type), Bound, Fitting),
    (   Fitting \== [],
        maybe(0.8)
    ->  random_member(_-Value, Fitting)
    ;   Fact =.. [Type, Constant],
        findall(Constant, fixture(Fact), Constants),
        random_member(Value, Constants)
    ).

fits(Wanted, Type-_) :-
    ( Wanted == any ; Wanted == Type ; Wanted-Type == num-int ),
    !.

%!  shuffled(+Clause, -Shuffled) is det.
%
%   The same with the goals of each conjunction in a random order.

shuffled(Goal, Shuffled) :-
    (   Goal = (_, _)
    ->  comma_list(Goal, Goals),
        maplist(shuffled, Goals, Parts),
        random_permutation(Parts, Permuted),
        comma_list(Shuffled, Permuted)
    ;   Goal =.. [Name|Goals],
        memberchk(Name, [:-, ;, ->, *->, \+, forall])
    ->  maplist(shuffled, Goals, Parts),
        Shuffled =.. [Name|Parts]
    ;   Shuffled = Goal
    ).
