:- module(ciff_stable_program,
          [ prepare/4,                  % +Module:Sources, +Goals, +Settings, -Program
            first_mode/2,               % +Settings, -Mode
            translated/5                % +Program, +Mode, +Settings, -Translated, -Table
          ]).

/** <module> From sources to the program that the engine runs

The user's program is compiled as it stands, which finds its errors in its own words. Only its rules come back to
Prolog; its ground facts go to the translation inside the engine. A handle keeps its translation.
*/

:- use_module(library(apply), [foldl/5,  maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../loading/handles').
:- use_module('../running/run', [with_run/6]).
:- use_module('../loading/sources', [is_handle/1]).
:- use_module('../loading/inspection').
:- use_module(faults).
:- use_module(helpers).
:- use_module(loops).
:- use_module(range).
:- use_module(rules).
:- use_module(strong).
:- use_module(table).
:- use_module(translate).

%!  prepare(+Sources, +Goals, +Settings, -Program) is det.
%
%   Program is Handle-Added, where Added is a source with facts, or none. Sources and the query Goals are free of the
%   errors of run_ciff/4.

prepare(Qualified, Goals, Settings, Program) :-
    strip_module(Qualified, Module, Sources),
    (   is_list(Sources),
        partition(is_handle, Sources, [Handle], [Other|Others])
    ->  source_statements(Module:[Other|Others], Added),
        Both = [Handle, internal(statements(Added))],
        (   forall(member(Statement, Added), is_plain_fact(Statement)),
            check_query(Both, Goals, Settings),
            first_mode(Settings, Mode),
            translated(Handle-[], Mode, Settings, _, Table),
            \+ ( member(statement(Fact, _, _), Added), predicate_key(Fact, Key), marked(Table, signed(Key)) )
        ->  Program = Handle-[internal(statements(Added))]
        ;   prepare_whole(Both, Goals, Settings, Program)
        )
    ;   prepare_whole(Qualified, Goals, Settings, Program)
    ).

is_plain_fact(statement(Term, _, _)) :-
    ground(Term),
    \+ memberchk(Term, [(_ :- _), (:- _), implies(_, _), abducible(_), -(_), false, ic]).

prepare_whole(Sources, Goals, Settings, Handle-[]) :-
    compile_sources(Sources, Settings, Handle),
    check_query(Handle, Goals, Settings).

check_query(Sources, Goals, Settings0) :-
    put_dict(strong_negation, Settings0, conservative, Settings),
    once(with_run(Sources, Goals, Settings, _, _, true)).

%!  first_mode(+Settings, -Mode) is det.

first_mode(Settings, Mode) :-
    ( get_dict(assume_consistent, Settings, true) -> Mode = trusting ; Mode = checking ).

%!  translated(+Program, +Mode, +Settings, -Translated, -Table) is det.
%
%   Translated is a list of sources. Mode is `checking`, `trusting` or `closing`.

translated(Handle-Added, Mode, Settings, [Base|Added], Table) :-
    get_dict(strong_negation, Settings, Reading),
    atomic_list_concat([stable, Reading, Mode], ' ', Key),
    handle_memo(Handle, Key, translate(Handle, Mode, Settings), Base-Table).

translate(Handle, Mode, Settings0, Translated-Table) :-
    trie_new(Table),
    mark(Table, Mode),
    read_rules(Handle, Table, Given, Declarations),
    get_dict(strong_negation, Settings0, Reading),
    strong_negation_rules(Reading, Handle, Table, Given, Rules),
    classify(Rules, Table, Checks),
    maplist(mark_askable(Table), Rules),
    phrase(translation(Rules, Checks, Table), Pairs, Declarations),
    findall(statement(Term, [], Place), ( member(Origin-Term, Pairs), origin_place(Origin, Place) ), Statements),
    findall(Number, nth0(Number, Pairs, _-implies(_, _)), Constraints),
    note(Table, constraints, Constraints),
    put_dict(warn, Settings0, false, Settings),
    in_users_words(Table, compile_sources([internal(statements(Statements)), internal(facts(Handle))],
                                          Settings, Translated)).

%   A query has no local variables.

mark_askable(Table, rule(Head, Body, Origin)) :-
    predicate_key(Head, Key),
    (   Head \== false,
        \+ marked(Table, recursive(Key)),
        \+ ( sub_term(Part, Body), subsumes_term(not(_, [_|_]), Part) )
    ->  side_goals(certain, [atom(Key, Head, [])|Body], Table, [Certain|Goals]),
        mark(Table, askable(Certain-Origin-Goals))
    ;   true
    ).

read_rules(Handle, Table, Rules, Declarations) :-
    handle_statements(Handle, rules, Statements),
    foldl(read_statement(Table), Statements, Items, 1, _),
    findall(Rule, ( member(Item, Items), item_rule(Item, Rule) ), Rules),
    (   member(rule(Head, Body, _), Items),
        \+ is_range_restricted(Head, Body, Table)
    ->  mark(Table, unrestricted)
    ;   true
    ),
    findall(none-(:- dynamic(Atom)),
            ( member(dynamic(Keys), Items), member(Key, Keys), general_atom(Key, Atom) ),
            Declarations).

read_statement(Table, Statement, Item, Origin, Next) :-
    note(Table, origin(Origin), Statement),
    parse_statement(Statement, Origin, Item),
    forall(( Item = abducibles(Keys, _), member(Key, Keys) ), mark(Table, abducible(Key))),
    forall(( item_rule(Item, rule(Head, _, _)), predicate_key(Head, Key) ), mark(Table, has_rules(Key))),
    Next is Origin + 1.

item_rule(rule(Head, Body, Origin), rule(Head, Body, Origin)).
item_rule(abducibles(_, Rules), Rule) :-
    member(Rule, Rules).
