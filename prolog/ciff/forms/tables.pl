:- module(ciff_tables,
          [ table_of/2,                 % +List, -Table
            tables_of/3                 % +Relation, -Rows, -Tables
          ]).

/** <module> Lists as element/3 and tuples_in/2 propagate through them

A _table_ is integers(Indexes, Values, Groups), or items(Indexes, List, Groups) if some items are still open. Indexes and
Values are domains, and Groups has Item-Indexes for each distinct item. A tuple is an index into each column.
*/

:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2]).
:- use_module('../syntax').

%!  table_of(+List, -Table) is semidet.

table_of(List, Table) :-
    is_list(List),
    foldl(numbered, List, Pairs, 0, Count),
    Count > 0,
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Lists),
    maplist(group, Lists, Groups),
    (   maplist(integer, List)
    ->  pairs_keys(Groups, Items),
        domain(Items, Values),
        Table = integers(1..Count, Values, Groups)
    ;   Table = items(1..Count, List, Groups)
    ).

numbered(Item, Item-Index, Before, Index) :-
    Index is Before + 1.

group(Item-Indexes, Item-Domain) :-
    domain(Indexes, Domain).

domain([First|Ascending], Domain) :-
    foldl(extended, Ascending, First..First, Domain).

extended(Next, Before, Domain) :-
    ( Before = Earlier \/ Low..High -> Joined = Earlier \/ Low..Next ; Before = Low..High, Joined = Low..Next ),
    ( Next =:= High + 1 -> Domain = Joined ; Domain = Before \/ Next..Next ).

%!  tables_of(+Relation, -Rows:list, -Tables:list) is semidet.
%
%   Rows are those of Relation, each once.

tables_of(Relation, Rows, Tables) :-
    sort(Relation, Rows),
    columns(Rows, Columns),
    maplist(table_of, Columns, Tables).

columns(Rows, Columns) :-
    (   maplist(==([]), Rows)
    ->  Columns = []
    ;   maplist(first_and_rest, Rows, Column, Rests),
        Columns = [Column|Others],
        columns(Rests, Others)
    ).

first_and_rest([First|Rest], First, Rest).
