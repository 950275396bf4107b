:- module(ciff_global_revision,
          [ add_belief_rule/2,          % +Store, +Rule
            try_announcement/3          % +Store, +Literal, -Outcome
          ]).

/** <module> What an announcement would do: forward rules and denials

An announcement and all that the forward rules conclude from it take effect together, or not at all. They are
first worked out in a _trial_, a trie of changes that lies over the belief set.

A rule is filed under each literal of its body, by the key trigger(Literal, Kind, Number), so a new belief
meets only the rules that it can match.
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(beliefs).
:- use_module(store).
:- use_module(tests).

%!  add_belief_rule(+Store, +Rule) is det.
%
%   Rule is rule(Literals, Tests, Head), where Head is conclude(Literals) or deny(Statement).

add_belief_rule(Store, rule(Literals, Tests, Head)) :-
    functor(Head, Kind, _),
    forall(select(Literal, Literals, Others),
           ( store_next(Store, triggers, Number),
             store_put(Store, trigger(Literal, Kind, Number), trigger(Number, Literal, Others, Tests, Head))
           )).

%!  try_announcement(+Store, +Literal, -Outcome) is det.
%
%   Changes nothing. Outcome is one of
%
%     - allowed(Changes)
%       The literals that would be new beliefs, in their order.
%     - denied(Statement, Atoms)
%       The denial that would be violated. That stays so until a belief about one of Atoms changes, or
%       about an instance of one.

try_announcement(Store, Literal, Outcome) :-
    (   believed(Store, Literal)
    ->  Outcome = allowed([])
    ;   store_all(Store, trigger(Literal, _, _), [])
    ->  Outcome = allowed([Literal])
    ;   setup_call_cleanup(trie_new(Trie),
                           trial_outcome(trial(Store, Trie), Literal, Outcome),
                           trie_destroy(Trie))
    ).

trial_outcome(Trial, Literal, Outcome) :-
    conclude([Literal], Trial, 1),
    Trial = trial(Store, Trie),
    findall(Order-Change, ( trie_gen(Trie, change(Change), Order), \+ believed(Store, Change) ), Pairs),
    keysort(Pairs, Ordered),
    pairs_values(Ordered, Changes),
    (   member(Change, Changes),
        rule_instance(Trial, unread, Change, deny(Statement), Others)
    ->  maplist(note_read(Trial), Others),
        findall(Atom, trie_gen(Trie, read(Atom), _), Atoms),
        Outcome = denied(Statement, Atoms)
    ;   Outcome = allowed(Changes)
    ).

%   Each new belief fires its rules in the order of the program. Their conclusions are added depth first.

conclude([], _, _).
conclude([Literal|Literals], Trial, Order) :-
    note_read(Trial, Literal),
    (   holds(Trial, Literal)
    ->  conclude(Literals, Trial, Order)
    ;   Trial = trial(Store, Trie),
        count_step(Store, announce(Literal)),
        complement(Literal, Complement),
        ignore(trie_delete(Trie, change(Complement), _)),
        trie_update(Trie, change(Literal), Order),
        findall(Conclusion, conclusion(Trial, Literal, Conclusion), Agenda, Literals),
        Next is Order + 1,
        conclude(Agenda, Trial, Next)
    ).

conclusion(Trial, Literal, Conclusion) :-
    rule_instance(Trial, read, Literal, conclude(Conclusions), _),
    member(Conclusion, Conclusions).

rule_instance(Trial, Reading, Literal, Head, Others) :-
    Trial = trial(Store, _),
    functor(Head, Kind, _),
    store_all(Store, trigger(Literal, Kind, _), Triggers),
    member(trigger(_, Literal, Others, Tests, Head), Triggers),
    join(Others, Trial, Reading),
    maplist(test_holds, Tests).

join([], _, _).
join([Literal|Literals], Trial, Reading) :-
    (   Reading == read
    ->  note_read(Trial, Literal)
    ;   true
    ),
    holds(Trial, Literal),
    Trial = trial(Store, _),
    count_step(Store, hear(Literal)),
    join(Literals, Trial, Reading).

test_holds(Test) :-
    test_outcome(Test, true).

holds(trial(Store, Trie), Literal) :-
    (   matching_belief(Store, Literal),
        complement(Literal, Complement),
        \+ trie_lookup(Trie, change(Complement), _),
        \+ trie_lookup(Trie, change(Literal), _)
    ;   findall(Order-Literal, trie_gen(Trie, change(Literal), Order), Pairs),
        keysort(Pairs, Ordered),
        member(_-Literal, Ordered)
    ).

note_read(trial(_, Trie), Literal) :-
    arg(1, Literal, Atom),
    trie_update(Trie, read(Atom), true).
