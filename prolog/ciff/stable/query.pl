:- module(ciff_stable_query,
          [ read_query/3,               % +Table, +Goals, -Query
            is_covered/2,               % +Table, +Query
            engine_goals/3              % +Variables, +Certain, -Goals
          ]).

/** <module> The query, with Prolog's forms spelt out

A _query_ is Body-Helpers. Its forms may bring in variables that are not the user's. In a query of the engine those
would not be local to a negation, and would tell answers apart. So a lambda hides them; or a helper, if the program has
its own call/1.
*/

:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../forms/reading', [plain_statement/4]).
:- use_module('../loading/inspection', [list_conjunction/2]).
:- use_module(helpers).
:- use_module(rules).
:- use_module(table).
:- autoload(calls, [names_omitted/2]).

%!  read_query(+Table, +Goals, -Query) is det.

read_query(Table, Goals, Body-Helpers) :-
    noted(Table, own, Own),
    plain_statement(Own, (?- Goals), (?- Plain), Needed),
    term_variables(Goals, Variables),
    parse_query(Plain, Variables, Parsed),
    (   memberchk(call/1, Own),
        has_others(Variables, Parsed)
    ->  term_variables(Parsed, Occurring),
        include(occurs_in(Occurring), Variables, Arguments),
        Head =.. ['$query'|Arguments],
        predicate_key(Head, Key),
        list_conjunction(Plain, Goal),
        Body-Helpers = [atom(Key, Head, [])]-[Key-[(Head :- Goal)]|Needed]
    ;   Body-Helpers = Parsed-Needed
    ).

has_others(Variables, Term) :-
    term_variables(Variables-Term, All),
    All \== Variables.

%!  is_covered(+Table, +Query) is semidet.
%
%   The translation has all the clauses that Query needs.

is_covered(Table, Body-Helpers) :-
    forall(member(Key-_, Helpers), marked(Table, of_a_form(Key))),
    (   marked(Table, of_a_form('$apply'/2))
    ->  \+ ( body_leaf(Body, Goal), names_omitted(Table, Goal) )
    ;   \+ body_atom(Body, _, '$apply'/2-_, _)
    ).

%!  engine_goals(+Variables, +Certain, -Goals) is det.
%
%   Goals mean what the goals Certain would in a clause whose head has Variables.

engine_goals(Variables, Certain, Goals) :-
    (   has_others(Variables, Certain)
    ->  list_conjunction(Certain, Conjunction),
        Goals = [call(Variables/[]>>Conjunction)]
    ;   Goals = Certain
    ).
