:- module(ciff_stable_statements,
          [ read_rules/6                % +Handle, +Query, +Settings, +Table, -Rules, -Declarations
          ]).

/** <module> The rules of a handle, with Prolog's forms spelt out
*/

:- use_module(library(apply), [foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../forms/names', [external_predicates/2]).
:- use_module('../forms/reading', [form/1, own_forms/2, plain_statement/4]).
:- use_module('../loading/inspection').
:- use_module(helpers).
:- use_module(range).
:- use_module(rules).
:- use_module(table).
:- autoload(calls, [dispatch_clauses/6]).

%!  read_rules(+Handle, +Query, +Settings, +Table, -Rules, -Declarations) is det.
%
%   Query is Body-Helpers, for which there must be rules too. Declarations are the Origin-Term pairs of `dynamic`.

read_rules(Handle, Asked-Helpers, Settings, Table, Rules, Declarations) :-
    handle_statements(Handle, rules, Statements),
    handle_fact_predicates(Handle, WithFacts),
    external_predicates(Settings, Externals),
    own_forms(Statements, Defined),
    append([WithFacts, Externals, Defined], Claimed),
    include(form, Claimed, Own),
    note(Table, own, Own),
    foldl(read_statement(Table, Own), Statements, Lists, 1, _),
    append(Lists, Items),
    findall(Key, ( member(dynamic(Keys), Items), member(Key, Keys) ), Dynamic),
    findall(none-(:- dynamic(Atom)), ( member(Key, Dynamic), general_atom(Key, Atom) ), Declarations),
    findall(Rule, ( member(Item, [helpers(Helpers, none)|Items]), item_rule(Item, Table, Rule) ), Given),
    Whole = [rule(false, Asked, none)|Given],
    (   member(rule(_, Calling, _), Whole),
        body_atom(Calling, _, '$apply'/2-_, _)
    ->  append(WithFacts, Dynamic, Known),
        dispatch_clauses(Handle, Whole, Known, Externals, Table, Dispatch),
        findall(Rule, helper_rule(Dispatch, none, Table, Rule), Dispatching),
        append(Given, Dispatching, Rules)
    ;   Rules = Given
    ),
    (   member(Item, Items),
        (   Item = rule(Head, Body, _)
        ;   Item = abducibles(_, Declared),
            member(rule(Head, Body, _), Declared),
            Body = [_, _|_]                 % it has a condition
        ),
        \+ is_range_restricted(Head, Body, Table)
    ->  mark(Table, unrestricted)
    ;   true
    ).

read_statement(Table, Own, Statement, [Item, helpers(Helpers, Origin)], Origin, Next) :-
    note(Table, origin(Origin), Statement),
    Statement = statement(Term, Names, Place),
    plain_statement(Own, Term, Plain, Helpers),
    parse_statement(statement(Plain, Names, Place), Origin, Item),
    forall(( Item = abducibles(Keys, _), member(Key, Keys) ), mark(Table, abducible(Key))),
    Next is Origin + 1.

item_rule(helpers(Helpers, Origin), Table, Rule) =>
    helper_rule(Helpers, Origin, Table, Rule).
item_rule(Item, Table, Rule) =>
    ( Item = abducibles(_, Rules) -> member(Rule, Rules) ; Rule = Item ),
    Rule = rule(Head, _, _),
    predicate_key(Head, Key),
    mark(Table, has_rules(Key)).

helper_rule(Helpers, Origin, Table, Rule) :-
    member(Key-Clauses, Helpers),
    \+ marked(Table, of_a_form(Key)),
    mark(Table, of_a_form(Key)),
    mark(Table, has_rules(Key)),
    member(Clause, Clauses),
    parse_statement(statement(Clause, [], none), Origin, Rule).
