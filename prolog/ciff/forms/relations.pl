:- module(ciff_relations,
          [ relation/2,                 % ?Predicate, -Clause
            has_relation/1              % ?Predicate
          ]).

/** <module> The predefined relations that are written in the language

The clauses in this file are not Prolog's: each is kept as a fact, and given to the engine when a program calls for it.
'$member'/2 and '$nth'/4 are the engine's own.
*/

:- use_module('../syntax').

%!  relation(?Predicate, -Clause) is nondet.
%!  has_relation(?Predicate) is nondet.

:- discontiguous relation/2, has_relation/1.

term_expansion(Term, [relation(Name/Arity, (Head :- Body))|First]) :-
    Term \== end_of_file,
    ( Term = (Head :- Body) -> true ; Head-Body = Term-true ),
    functor(Head, Name, Arity),
    (   current_predicate(ciff_relations:has_relation/1),
        has_relation(Name/Arity)
    ->  First = []
    ;   First = [has_relation(Name/Arity)]
    ).

% Lists

memberchk(X, List) :- '$member'(X, List).

nth0(Index, List, X) :- '$nth'(List, 0, Index, X).

last([X|Xs], Last) :- '$last'(Xs, X, Last).

'$last'([], Last, Last).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

% The last argument ends the recursion where only the result is known.
reverse(Xs, Ys) :- '$reverse'(Xs, [], Ys, Ys).

'$reverse'([], Ys, Ys, []).
'$reverse'([X|Xs], Done, Ys, [_|Left]) :- '$reverse'(Xs, [X|Done], Ys, Left).

same_length(Xs, Ys) :- '$same_length'(Xs, Ys).

'$same_length'([], []).
'$same_length'([_|Xs], [_|Ys]) :- '$same_length'(Xs, Ys).

permutation(Xs, Ys) :- '$same_length'(Xs, Ys), '$permute'(Ys, Xs).

'$permute'([], []).
'$permute'([Y|Ys], Xs) :- '$select'(Xs, Y, Rest, Ys), '$permute'(Ys, Rest).

'$select'([X|Xs], X, Xs, _).
'$select'([X|Xs], Y, [X|Rest], [_|Left]) :- '$select'(Xs, Y, Rest, Left).

append([], []).
append([List|Lists], All) :- '$append'(List, Rest, All), append(Lists, Rest).

'$append'([], Ys, Ys).
'$append'([X|Xs], Ys, [X|Zs]) :- '$append'(Xs, Ys, Zs).

subtract(Xs, Ys, Rest) :- exclude('$has'(Ys), Xs, Rest).

'$has'(List, X) :- '$member'(X, List).

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

transpose([], []).
transpose([Row|Rows], Columns) :- '$columns'(Row, [Row|Rows], Columns).

'$columns'([], Rows, []) :- maplist(=([]), Rows).
'$columns'([_|Left], Rows, [Column|Columns]) :- maplist('$split', Rows, Column, Rests), '$columns'(Left, Rests, Columns).

'$split'([X|Xs], X, Xs).

% Left = Rest. But if the whole List is known, it waits until a grammar has said what is Left of it.
'$rest'(_, Left, Rest) :- '$append'([], Left, Rest).

% Numbers

succ(X, Y) :- X #>= 0, Y #= X + 1.

plus(X, Y, Z) :- Z is X + Y.

numlist(Low, High, List) :- '$numlist'(Low, High, List).

'$numlist'(Low, Low, [Low]) :- Low in inf..sup.
'$numlist'(Low, High, [Low|Rest]) :- Low + 1 #=< High, Next #= Low + 1, '$numlist'(Next, High, Rest).

sum_list(Xs, Sum) :- '$sum_list'(Xs, 0, Sum).

sumlist(Xs, Sum) :- '$sum_list'(Xs, 0, Sum).

'$sum_list'([], Sum, Sum).
'$sum_list'([X|Xs], Before, Sum) :- After is Before + X, '$sum_list'(Xs, After, Sum).

max_list([X|Xs], Max) :- First is X, '$max_list'(Xs, First, Max).

'$max_list'([], Max, Max).
'$max_list'([X|Xs], Before, Max) :- After is max(Before, X), '$max_list'(Xs, After, Max).

min_list([X|Xs], Min) :- First is X, '$min_list'(Xs, First, Min).

'$min_list'([], Min, Min).
'$min_list'([X|Xs], Before, Min) :- After is min(Before, X), '$min_list'(Xs, After, Min).

% Templates: reading.pl makes a copy of them for each closure.

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).

maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).

maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).

foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).

foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).

foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], V0, V) :- call(G, A, B, C, V0, V1), foldl(G, As, Bs, Cs, V1, V).

include(_, [], []).
include(G, [X|Xs], In) :- ( call(G, X) -> In = [X|Rest] ; In = Rest ), include(G, Xs, Rest).

exclude(_, [], []).
exclude(G, [X|Xs], Out) :- ( call(G, X) -> Out = Rest ; Out = [X|Rest] ), exclude(G, Xs, Rest).

partition(_, [], [], []).
partition(G, [X|Xs], In, Out) :-
    ( call(G, X) -> In = [X|Ins], Out = Outs ; In = Ins, Out = [X|Outs] ),
    partition(G, Xs, Ins, Outs).

% Finite domains

label(Xs) :- maplist('$label', Xs).

labeling(_, Xs) :- maplist('$label', Xs).

indomain(X) :- '$label'(X).

% Sums go in pairs, and the pairs in pairs, so that a change or a substitution has a short way. The search puts off a
% recursion unless the top of an argument tells its clauses apart.
'$sum'([], 0).
'$sum'([X|Xs], Sum) :- '$sum'(Xs, X, Sum).

'$sum'([], X, Sum) :- Sum #= X + 0.
'$sum'([Y|Ys], X, Sum) :- '$pair'([Y|Ys], X, Halves), '$sum'(Halves, Sum).

'$pairs'([], []).
'$pairs'([X|Xs], Halves) :- '$pair'(Xs, X, Halves).

'$pair'([], X, [X]).
'$pair'([Y|Ys], X, [Z|Zs]) :- Z #= X + Y, '$pairs'(Ys, Zs).

'$product'(As, Xs, Sum) :- maplist('$times', As, Xs, Products), '$sum'(Products, Sum).

'$times'(A, X, Product) :- Product #= A * X.

'$compare'(#=, X, Y) :- X #= Y.
'$compare'(#\=, X, Y) :- X #\= Y.
'$compare'(#<, X, Y) :- X #< Y.
'$compare'(#>, X, Y) :- X #> Y.
'$compare'(#=<, X, Y) :- X #=< Y.
'$compare'(#>=, X, Y) :- X #>= Y.

% A table says which indexes each item has: see tables.pl.
element(Index, List, Value) :-
    '$table'(List, Table), '$column'(Table, Index, Value), '$item'(Index, List, Value).

tuples_in(Tuples, Relation) :-
    '$tables'(Relation, Rows, Tables), maplist('$tuple'(Rows, Tables), Tuples).

'$tuple'(Rows, Tables, Tuple) :- '$cells'(Tables, Index, Tuple), '$row'(Index, Rows, Tuple).

'$cells'([], _, []).
'$cells'([Table|Tables], Index, [X|Xs]) :- '$column'(Table, Index, X), '$cells'(Tables, Index, Xs).

'$column'(integers(Indexes, Values, Groups), Index, Value) :-
    '$within'(Index, Indexes), '$within'(Value, Values),
    maplist('$if_index'(Index, Value), Groups), maplist('$if_value'(Index, Value), Groups).
'$column'(items(Indexes, [X|Xs], Groups), Index, Value) :-
    '$within'(Index, Indexes), '$span'(Xs, X, X, Value),
    maplist('$if_index'(Index, Value), Groups).

'$within'(X, Domain) :- X in '$given'(Domain).

'$if_index'(Index, Value, Item-Indexes) :- '$if_within'(Index, Indexes, Value, Item).

'$if_value'(Index, Value, Item-Indexes) :- '$if_equal'(Index, Indexes, Value, Item).

'$if_within'(Index, Indexes, Value, Item) :- not(( Index in '$given'(Indexes), Value + 0 #\= Item )).

'$if_equal'(Index, Indexes, Value, Item) :- not(( Value + 0 #= Item, not(Index in '$given'(Indexes)) )).

'$span'([], Low, High, Value) :- Low + 0 #=< Value, Value + 0 #=< High.
'$span'([X|Xs], Low, High, Value) :- Lower #= min(Low, X), Higher #= max(High, X), '$span'(Xs, Lower, Higher, Value).

% These two give a deduction its values.
'$item'(Index, List, Value) :- '$nth'(List, 1, Index, Value).

'$row'(Index, Rows, Tuple) :- '$nth'(Rows, 1, Index, Tuple).

cumulative(Tasks) :- '$schedule'(Tasks, 1).

cumulative(Tasks, []) :- '$schedule'(Tasks, 1).
cumulative(Tasks, [limit(Limit)]) :- '$schedule'(Tasks, Limit).

'$schedule'(Tasks, Limit) :- maplist('$nameless', Tasks, Plain), maplist('$task'(Limit), Plain), '$cumulative'(Plain, Limit).

'$nameless'(task(Start, Duration, End, Use, _), task(Start, Duration, End, Use, 0)).

'$task'(Limit, task(Start, Duration, End, Use, _)) :-
    Duration in 1..sup, Use in 0..sup, Use + 0 #=< Limit, End #= Start + Duration.

% The search has a propagator for this. The load is greatest when some task starts.
'$cumulative'(Tasks, Limit) :- maplist('$load_at'(Tasks, Limit), Tasks).

'$load_at'(Tasks, Limit, task(Start, _, _, _, _)) :- '$load'(Tasks, Start, Limit).

'$load'([], _, Left) :- Left in 0..sup.
'$load'([task(Start, _, End, Use, _)|Tasks], Time, Left) :-
    Less #= Left - Use * max(0, min(1, min(Time - Start + 1, End - Time))),
    '$load'(Tasks, Time, Less).

% One operation of a goal that was only known when it was called.

'$integer'(X + Y, Z) :- Z #= X + Y.
'$integer'(X - Y, Z) :- Z #= X - Y.
'$integer'(X * Y, Z) :- Z #= X * Y.
'$integer'(X / Y, Z) :- Z #= X // Y.
'$integer'(X // Y, Z) :- Z #= X // Y.
'$integer'(X div Y, Z) :- Z #= X div Y.
'$integer'(X mod Y, Z) :- Z #= X mod Y.
'$integer'(X rem Y, Z) :- Z #= X rem Y.
'$integer'(X ^ Y, Z) :- Z #= X ^ Y.
'$integer'(min(X, Y), Z) :- Z #= min(X, Y).
'$integer'(max(X, Y), Z) :- Z #= max(X, Y).
'$integer'(abs(X), Z) :- Z #= abs(X).
'$integer'(-X, Z) :- Z #= -X.
'$integer'(+X, Z) :- Z #= +X.

'$number'(X + Y, Z) :- Z is X + Y.
'$number'(X - Y, Z) :- Z is X - Y.
'$number'(X * Y, Z) :- Z is X * Y.
'$number'(-X, Z) :- Z is -X.
