:- module(ciff_form_names,
          [ form/1,                     % ?Predicate
            form/4,                     % ?Name, ?LeastArity, ?MostArity, ?Kind
            in_library/1,               % ?Predicate
            external_predicates/2       % +Settings, -Predicates
          ]).

/** <module> The names that this folder gives a meaning

A program that calls none of them loads no other module of it.
*/

:- use_module('../basics').
:- use_module('../syntax').

%!  form(?Predicate) is nondet.
%!  form(?Name, ?LeastArity, ?MostArity, ?Kind) is nondet.
%
%   The forms of reading.pl.

form(Name/Arity) :-
    form(Name, Least, Most, _),
    between(Least, Most, Arity).

form(->, 2, 2, control).
form(*->, 2, 2, control).
form(forall, 2, 2, control).
form(call, 1, 8, control).
form(phrase, 2, 3, control).
form(aggregate_all, 3, 4, aggregate).
form(findall, 3, 3, aggregate).
form(maplist, 2, 5, template).
form(foldl, 4, 6, template).
form(include, 3, 3, template).
form(exclude, 3, 3, template).
form(partition, 4, 4, template).
form(sum, 3, 3, control).
form(scalar_product, 4, 4, control).
form(#<==>, 2, 2, connective).
form(#==>, 2, 2, connective).
form(#<==, 2, 2, connective).
form(#\/, 2, 2, connective).
form(#/\, 2, 2, connective).
form(#\, 1, 2, connective).
form(=/=, 2, 2, spelling(\==)).
form(#<>, 2, 2, spelling(#\=)).
form('.=.', 2, 2, spelling(#=)).
form('.<>.', 2, 2, spelling(#\=)).
form('.<.', 2, 2, spelling(#<)).
form('.>.', 2, 2, spelling(#>)).
form('.=<.', 2, 2, spelling(#=<)).
form('.>=.', 2, 2, spelling(#>=)).

%!  in_library(?Predicate) is nondet.
%
%   Those of library.pl that a plain goal may call. The rest are helpers of these.

in_library(Name/Arity) :-
    library(Arity, Names),
    among(Names, Name).

library(1, [ atom, integer, float, number, atomic, compound, callable, string, is_list, label, indomain, cumulative ]).
library(2, [ @<, @>, @=<, @>=, sort, msort, keysort, list_to_set, =.., atom_length, atomic_list_concat, atom_number, atom_chars,
             atom_codes, memberchk, last, reverse, same_length, permutation, append, pairs_keys, pairs_values, transpose, succ,
             sum_list, sumlist, max_list, min_list, labeling, tuples_in, cumulative, '$apply', '$sum', '$integer', '$number', '$value'
           ]).
library(3, [ compare, functor, arg, atom_concat, atomic_list_concat, nth0, nextto, subtract, pairs_keys_values, plus, numlist,
             element, '$product', '$compare', '$rest'
           ]).
library(4, [ sort, '$grammar' ]).
library(5, [ sub_atom, '$goal' ]).

%!  external_predicates(+Settings, -Predicates:list) is det.
%
%   Those that the caller has taken for Prolog, whatever their names mean here.

external_predicates(Settings, Predicates) :-
    get_dict(externals, Settings, Externals),
    indicators(Externals, Predicates).

indicators([], []).
indicators([external(_, Name, Inputs)|Externals], [Name/Arity|Predicates]) :-
    length(Inputs, Arity),
    indicators(Externals, Predicates).
