:- module(ciff_global_program,
          [ load_program/5,             % +Store, +Module:Sources, +Goals, +Settings, -Instructions
            prepare_predicate/3         % +Store, +Indicator, -Cuts
          ]).

/** <module> From sources to the clauses that processes run

Each handle, and the rest of the sources together, is compiled to a _part_: part(Definitions, Rules, Calls,
Dynamic). Definitions is a trie from Name/Arity to Cuts-Rows. Calls are the Indicator-Statement pairs of the
predicates that the part calls and does not define. A handle keeps its part. The rows of a predicate go into the
store's module when it is first called, so a query pays only for the predicates that it reaches.
*/

:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys_values/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../loading/inspection', [source_statements/2]).
:- use_module('../loading/sources', [is_handle/1]).
:- use_module(compile).
:- use_module(predefined).
:- use_module(revision).
:- use_module(store).
:- autoload('../loading/handles', [handle_memo/4]).
:- autoload('../loading/missing_predicates', [reject_built_in/2]).

%!  load_program(+Store, +Sources, +Goals, +Settings, -Instructions) is det.
%
%   Checks the whole program, and compiles the query Goals to Instructions.

load_program(Store, Sources, Goals, Settings, Instructions) :-
    source_parts(Sources, Store, Parts),
    compile_query(Goals, Instructions, QueryCalls),
    maplist(arg(1), Parts, Tries),
    get_dict(externals, Settings, Externals),
    store_put(Store, program, program(Tries, Externals)),
    check_calls(Parts, QueryCalls, program(Tries, Externals)),
    forall(( member(part(_, Rules, _, _), Parts), member(Rule, Rules) ),
           add_belief_rule(Store, Rule)).

source_parts(Qualified, Store, Parts) :-
    strip_module(Qualified, Module, Given),
    (   is_list(Given)
    ->  partition(is_handle, Given, Handles, Others)
    ;   is_handle(Given)
    ->  Handles = [Given],
        Others = []
    ;   Handles = [],
        Others = Given
    ),
    maplist(handle_part, Handles, Kept),
    store_scratch(Store, Definitions),
    compile_part(Module:Others, Definitions, Part),
    append(Kept, [Part], Parts).

handle_part(Handle, Part) :-
    handle_memo(Handle, global, new_part(Handle), Part).

new_part(Handle, Part) :-
    trie_new(Definitions),
    compile_part(Handle, Definitions, Part).

compile_part(Sources, Definitions, part(Definitions, Rules, Calls, Dynamic)) :-
    source_statements(Sources, Statements),
    foldl(compile_statement, Statements, Items, []),
    sort_items(Items, Clauses, Rules, AllCalls, Dynamic),
    keysort(Clauses, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(define(Definitions), Groups),
    sort(1, @<, AllCalls, FirstCalls),
    exclude(defined_in(Definitions), FirstCalls, Calls).

sort_items([], [], [], [], []).
sort_items([Item|Items], Clauses0, Rules0, Calls0, Dynamic0) :-
    sort_item(Item, items(Clauses0, Rules0, Calls0, Dynamic0), items(Clauses, Rules, Calls, Dynamic)),
    sort_items(Items, Clauses, Rules, Calls, Dynamic).

sort_item(clause(Indicator, Clause), items([Indicator-Clause|C], R, K, D), items(C, R, K, D)).
sort_item(rule(Rule), items(C, [Rule|R], K, D), items(C, R, K, D)).
sort_item(call(Call), items(C, R, [Call|K], D), items(C, R, K, D)).
sort_item(dynamic(Indicator), items(C, R, K, [Indicator|D]), items(C, R, K, D)).

define(Definitions, Indicator-Clauses) :-
    pairs_keys_values(Clauses, Flags, Rows),
    any_true(Flags, Cuts),
    trie_insert(Definitions, Indicator, Cuts-Rows),
    trie_insert(Definitions, defined(Indicator), true).

any_true(Flags, Any) :-
    (   memberchk(true, Flags)
    ->  Any = true
    ;   Any = false
    ).

defined_in(Definitions, Indicator-_) :-
    trie_lookup(Definitions, defined(Indicator), _).

check_calls(Parts, QueryCalls, Program) :-
    maplist(arg(3), Parts, Lists),
    append([QueryCalls|Lists], All),
    sort(1, @<, All, Distinct),
    exclude(is_known(Parts, Program), Distinct, Undefined),
    forall(member(Indicator-Statement, Undefined), reject_built_in(Indicator, Statement)),
    (   Undefined == []
    ->  true
    ;   length(Undefined, Count),
        findall(use(Indicator, Place, none), limit(5, member(Indicator-statement(_, _, Place), Undefined)), Uses),
        print_message(warning, ciff(no_clauses(Uses, Count)))
    ).

is_known(Parts, program(_, Externals), Indicator-Statement) :-
    (   member(part(Definitions, _, _, Dynamic), Parts),
        (   defined_in(Definitions, Indicator-Statement)
        ;   memberchk(Indicator, Dynamic)
        )
    ;   provided_row(Indicator, Externals, _)
    ),
    !.

%!  prepare_predicate(+Store, +Indicator, -Cuts:boolean) is det.
%
%   The rows of the predicate are in the store's module. Cuts says whether one of its clauses has a cut.

prepare_predicate(Store, Indicator, Cuts) :-
    (   store_get(Store, predicate(Indicator), Known)
    ->  Cuts = Known
    ;   \+ \+ load_predicate(Store, Indicator),
        store_get(Store, predicate(Indicator), Cuts)
    ).

load_predicate(Store, Indicator) :-
    store_get(Store, program, program(Tries, Externals)),
    convlist(definition(Indicator), Tries, Definitions),
    pairs_keys_values(Definitions, Flags, Lists),
    (   Definitions == []
    ->  findall(Row, provided_row(Indicator, Externals, Row), Rows)
    ;   append(Lists, Rows)
    ),
    store_module(Store, Module),
    row_indicator(Indicator, Table),
    dynamic(Module:Table),
    forall(member(Row, Rows), assertz(Module:Row)),
    any_true(Flags, Cuts),
    store_put(Store, predicate(Indicator), Cuts).

definition(Indicator, Definitions, Definition) :-
    trie_lookup(Definitions, Indicator, Definition).
