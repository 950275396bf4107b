:- module(ciffweb_prices,
          [ with_prices/4               % +Program0, +Settings0, -Program, -Settings
          ]).

/** <module> The costs and probabilities of insertions

The caller's externals speak of element(Name), attribute(Name) and `text`. Their answers become facts about the
abducibles of the repair program.
*/

:- use_module(library(apply), [partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(solution_sequences), [distinct/2]).

%!  with_prices(+Program0:list, +Settings0:dict, -Program:list, -Settings:dict) is det.

with_prices(Program0, Settings0, Program, Settings) :-
    get_dict(externals, Settings0, Externals),
    partition(gives_prices, Externals, Pricing, Others),
    put_dict(externals, Settings0, Others, Settings),
    findall(Fact, ( distinct(Node, insertion(Program0, Node, Atom)), price_fact(Pricing, Node, Atom, Fact) ), Facts),
    append(Program0, Facts, Program).

gives_prices(external(_, Name, [_, _])) :-
    memberchk(Name, [cost, probability]).

insertion(_, text, new_text(_, _, _)).
insertion(Program, Node, Atom) :-
    member(Node-Atom, [element(Name)-new_element(_, Name, _, _), attribute(Name)-new_attribute(_, Name, _, _)]),
    sub_term(Term, Program),
    subsumes_term(Atom, Term),
    arg(2, Term, Name),
    atom(Name).

price_fact(Pricing, Node, Atom, Fact) :-
    member(Name, [cost, probability]),
    (   memberchk(external(Module, Name, _), Pricing)
    ->  ( call(Module:Name, Node, Price) *-> true ; Price = 1 )
    ;   Name-Price = cost-1
    ),
    Fact =.. [Name, Atom, Price].
