:- module(ciff_stable_program,
          [ prepare/4,                  % +Module:Sources, +Goals, +Settings, -Program
            first_mode/2,               % +Settings, -Mode
            translated/7                % +Program, +Goals, +Mode, +Settings, -Body, -Translated, -Table
          ]).

/** <module> From sources to the program that the engine runs

The user's program is compiled as it stands, which finds its errors in its own words. Only its rules come back to
Prolog; its ground facts go to the translation inside the engine. A handle keeps its translation.
*/

:- use_module(library(apply), [maplist/2, partition/4]).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../forms/reading', [form/1]).
:- use_module('../loading/handles').
:- use_module('../running/run', [with_run/6]).
:- use_module('../loading/sources', [is_handle/1]).
:- use_module('../loading/inspection').
:- use_module(faults).
:- use_module(helpers).
:- use_module(loops).
:- use_module(query).
:- use_module(statements).
:- use_module(strong).
:- use_module(table).
:- use_module(translate).
:- autoload(calls, [names_omitted/2]).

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
            kept_translation(Handle, Mode, Settings, _-Table),
            \+ ( member(statement(Fact, _, _), Added), changes_translation(Table, Fact) )
        ->  Program = Handle-[internal(statements(Added))]
        ;   prepare_whole(Both, Goals, Settings, Program)
        )
    ;   prepare_whole(Qualified, Goals, Settings, Program)
    ).

is_plain_fact(statement(Term, _, _)) :-
    ground(Term),
    \+ memberchk(Term, [(_ :- _), (:- _), implies(_, _), abducible(_), -(_), false, ic]).

changes_translation(Table, Fact) :-
    predicate_key(Fact, Key),
    (   marked(Table, signed(Key))
    ;   form(Key)
    ;   marked(Table, of_a_form('$apply'/2)),
        names_omitted(Table, Fact)
    ).

prepare_whole(Sources, Goals, Settings, Handle-[]) :-
    compile_sources(Sources, Settings, Handle),
    check_query(Handle, Goals, Settings).

check_query(Sources, Goals, Settings0) :-
    put_dict(strong_negation, Settings0, conservative, Settings),
    once(with_run(Sources, Goals, Settings, _, _, true)).

%!  first_mode(+Settings, -Mode) is det.

first_mode(Settings, Mode) :-
    ( get_dict(assume_consistent, Settings, true) -> Mode = trusting ; Mode = checking ).

%!  translated(+Program, +Goals, +Mode, +Settings, -Body, -Translated, -Table) is det.
%
%   Body is that of the query Goals, and Translated is a list of sources. Mode is `checking`, `trusting` or `closing`.

translated(Handle-Added, Goals, Mode, Settings, Body, [Base|Added], Table) :-
    kept_translation(Handle, Mode, Settings, Kept-Marks),
    read_query(Marks, Goals, Body-Helpers),
    (   is_covered(Marks, Body-Helpers)
    ->  Base-Table = Kept-Marks
    ;   findall(atom(none, Fact, []),       % the added facts may name goals too
                ( member(internal(statements(Facts)), Added), member(statement(Fact, _, _), Facts) ),
                Asked, Body),
        translate(Handle, Asked-Helpers, Mode, Settings, Base-Table)
    ).

kept_translation(Handle, Mode, Settings, Translation) :-
    get_dict(strong_negation, Settings, Reading),
    get_dict(externals, Settings, Externals),
    variant_sha1(stable(Reading, Mode, Externals), Key),
    handle_memo(Handle, Key, translate(Handle, []-[], Mode, Settings), Translation).

%   Trust follows a guess to all that depends on it, which through maplist/2 and its kin is infinitely many lists.

translate(Handle, Query, Mode, Settings, Translation) :-
    trie_new(Table),
    mark(Table, Mode),
    read_rules(Handle, Query, Settings, Table, Given, Declarations),
    get_dict(strong_negation, Settings, Reading),
    strong_negation_rules(Reading, Handle, Table, Given, Rules),
    classify(Rules, Table, Checks),
    (   Mode == trusting,
        marks(Table, of_a_form(_), Helpers),
        member(Key, Helpers),
        marked(Table, watched(Key))
    ->  translate(Handle, Query, checking, Settings, Translation)
    ;   compile_translation(Handle, Rules-Checks, Declarations, Settings, Table, Translated),
        Translation = Translated-Table
    ).

compile_translation(Handle, Rules-Checks, Declarations, Settings0, Table, Translated) :-
    maplist(mark_askable(Table), Rules),
    phrase(translation(Rules, Checks, Table), Pairs, Declarations),
    findall(statement(Term, [], Place), ( member(Origin-Term, Pairs), origin_place(Origin, Place) ), Statements),
    findall(Number, nth0(Number, Pairs, _-implies(_, _)), Constraints),
    note(Table, constraints, Constraints),
    put_dict(warn, Settings0, false, Settings),
    findall(internal(modes(Key, "+n")), waiting_helper(Table, Key), Waiting),
    in_users_words(Table, compile_sources([internal(statements(Statements)), internal(facts(Handle))|Waiting],
                                          Settings, Translated)).

waiting_helper(Table, Key) :-
    marked(Table, open('$call'/2)),
    member(Side, [certain, possible, range]),
    helper(Side, '$call'(_, _), Helper),
    predicate_key(Helper, Key).

%   A query has no local variables.

mark_askable(Table, rule(Head, Body, Origin)) :-
    predicate_key(Head, Key),
    (   Head \== false,
        \+ marked(Table, recursive(Key)),
        \+ ( sub_term(Part, Body), member(Scope, [not(_, [_|_]), aggregate(_, _, _, _)]), subsumes_term(Scope, Part) )
    ->  side_goals(certain, [atom(Key, Head, [])|Body], Table, [Certain|Goals]),
        mark(Table, askable(Certain-Origin-Goals))
    ;   true
    ).
