:- module(ciff_global_store,
          [ with_store/3,               % +Settings, -Store, :Goal
            store_module/2,             % +Store, -Module
            store_scratch/2,            % +Store, -Trie
            store_get/3,                % +Store, +Key, ?Value
            store_put/3,                % +Store, +Key, +Value
            store_take/3,               % +Store, +Key, ?Value
            store_drop/2,               % +Store, +Key
            store_all/3,                % +Store, +Pattern, -Values
            store_take_all/3,           % +Store, +Pattern, -Values
            store_next/3,               % +Store, +Counter, -Number
            store_count/3,              % +Store, +Counter, -Number
            must_fit/2,                 % +Store, +Key
            count_step/2                % +Store, +Goal
          ]).

/** <module> The state of one call of global_solve/4, and its limits

Processes run on Prolog's stacks, and what they share must survive their failure. It is kept in a trie, which
finds a key, or all keys with given leading arguments, in a time that does not depend on the other keys. The
compiled program is in a temporary module. Both go when the call ends, however it ends.
*/

:- use_module(library(lists), [member/2]).
:- use_module(library(modules), [in_temporary_module/3]).
:- use_module('../running/limits').

:- set_prolog_flag(optimise, true).

:- meta_predicate
    with_store(+, -, 0).

%!  with_store(+Settings, -Store, :Goal) is nondet.
%
%   Calls Goal with an empty Store, under the limits of Settings.

with_store(Settings, Store, Goal) :-
    Store = store(Trie, Module, Scratch, spending(Limits, Spent)),
    start_limits(Settings, Limits),
    get_dict(memory_limit, Settings, MostBytes),
    stack_bytes(Before),
    Bytes is -Before,
    Spent = spent(0, Bytes, MostBytes),
    setup_call_cleanup(( trie_new(Trie), trie_new(Scratch) ),
                       in_temporary_module(Module, true, ciff_limits:timed_answers(Limits, Goal)),
                       ( trie_destroy(Trie), trie_destroy(Scratch) )).

%!  store_module(+Store, -Module) is det.
%!  store_scratch(+Store, -Trie) is det.
%
%   A module and a second trie that last as long as Store.

store_module(store(_, Module, _, _), Module).

store_scratch(store(_, _, Trie, _), Trie).

%!  store_get(+Store, +Key, ?Value) is semidet.

store_get(store(Trie, _, _, _), Key, Value) :-
    trie_lookup(Trie, Key, Value).

%!  store_put(+Store, +Key, +Value) is det.
%
%   A copy of Value replaces any earlier value of Key.

store_put(Store, Key, Value) :-
    Store = store(Trie, _, _, spending(_, Spent)),
    (   trie_lookup(Trie, Key, _)
    ->  store_drop(Store, Key)
    ;   true
    ),
    trie_insert(Trie, Key, Value),
    charge(Spent, Value, 1).

%!  store_take(+Store, +Key, ?Value) is semidet.
%
%   Removes Key, which had Value.

store_take(store(Trie, _, _, spending(_, Spent)), Key, Value) :-
    trie_delete(Trie, Key, Found),
    charge(Spent, Found, -1),
    Value = Found.

%!  store_drop(+Store, +Key) is det.

store_drop(Store, Key) :-
    (   store_take(Store, Key, _)
    ->  true
    ;   true
    ).

%!  store_all(+Store, +Pattern, -Values) is det.
%
%   Values are those of the keys that unify with Pattern, in the standard order.

store_all(store(Trie, _, _, _), Pattern, Values) :-
    (   \+ trie_gen(Trie, Pattern, _)
    ->  Values = []
    ;   findall(Value, trie_gen(Trie, Pattern, Value), Found),
        sort(Found, Values)
    ).

%!  store_take_all(+Store, +Pattern, -Values) is det.
%
%   As store_all/3, and removes those keys, which must be ground.

store_take_all(Store, Pattern, Values) :-
    store_all(Store, Pattern, Values),
    (   Values == []
    ->  true
    ;   Store = store(Trie, _, _, _),
        findall(Pattern, trie_gen(Trie, Pattern, _), Keys),
        forall(member(Key, Keys), store_drop(Store, Key))
    ).

%!  store_next(+Store, +Counter, -Number) is det.
%
%   Advances Counter, an atom, to Number. The first is 1.

store_next(Store, Counter, Number) :-
    store_count(Store, Counter, Last),
    Number is Last + 1,
    Store = store(Trie, _, _, _),
    trie_update(Trie, Counter, Number).

%!  store_count(+Store, +Counter, -Number) is det.

store_count(store(Trie, _, _, _), Counter, Number) :-
    (   trie_lookup(Trie, Counter, Found)
    ->  Number = Found
    ;   Number = 0
    ).

                 /*******************************
                 *            LIMITS            *
                 *******************************/

charge(Spent, Value, Sign) :-
    (   compound(Value)
    ->  term_size(Value, Cells),
        arg(2, Spent, Before),
        After is Before + Sign * 8 * Cells,
        nb_setarg(2, Spent, After)
    ;   true
    ).

%!  must_fit(+Store, +Key) is det.
%
%   A trie unfolds shared subterms, so one small term could exhaust the memory between two checks.

must_fit(Store, Key) :-
    Store = store(_, _, _, spending(Limits, spent(Steps, _, MostBytes))),
    trie_node_bytes(NodeBytes),
    copies_of_a_belief(Copies),
    Most is min(MostBytes, 1 << 40) // (NodeBytes * Copies),
    size_abstract_term(Most, Key, Kept),
    (   Kept == Key
    ->  true
    ;   check_limits(Limits, Steps, inf, none)
    ).

copies_of_a_belief(8).

%!  count_step(+Store, +Goal) is det.
%
%   Counts one step of the work on Goal.
%
%   @error resource_error(Option) past a limit.

count_step(Store, Goal) :-
    Store = store(_, _, _, spending(Limits, Spent)),
    arg(1, Spent, Before),
    Steps is Before + 1,
    nb_setarg(1, Spent, Steps),
    (   Steps /\ 15 =:= 0
    ->  check_memory(Store, Goal)
    ;   check_limits(Limits, Steps, 0, Goal)
    ).

%   Garbage does not count. Collecting it is worth while only if a good part of the limit comes free.

check_memory(Store, Goal) :-
    Store = store(_, _, _, spending(Limits, spent(Steps, _, MostBytes))),
    bytes_used(Store, Used),
    (   Used > MostBytes
    ->  garbage_collect,
        bytes_used(Store, Live),
        Bytes is Live * 9 // 8
    ;   Bytes = Used
    ),
    check_limits(Limits, Steps, Bytes, Goal).

bytes_used(store(Trie, _, _, spending(_, spent(_, Values, _))), Bytes) :-
    once(trie_property(Trie, node_count(Nodes))),
    trie_node_bytes(NodeBytes),
    stack_bytes(Stacks),
    Bytes is Values + Nodes * NodeBytes + Stacks.

trie_node_bytes(80).

stack_bytes(Bytes) :-
    statistics(globalused, Global),
    statistics(localused, Local),
    statistics(trailused, Trail),
    Bytes is Global + Local + Trail.
