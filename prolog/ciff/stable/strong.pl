:- module(ciff_stable_strong,
          [ strong_negation_rules/5     % +Reading, +Handle, +Table, +Rules0, -Rules
          ]).

/** <module> Strong negation, rewritten before the loops are sought

The conservative reading adds negations, which may close a loop. So it cannot be left to the engine.
*/

:- use_module(library(apply), [convlist/3, exclude/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_union/2]).
:- use_module('../loading/inspection').
:- use_module(helpers).
:- use_module(table).

%!  strong_negation_rules(+Reading, +Handle, +Table, +Rules0, -Rules) is det.
%
%   Rules0 are the rules of Handle, without its ground facts. The rules that are added have the origin `none`.

strong_negation_rules(Reading, Handle, Table, Rules0, Rules) :-
    handle_fact_predicates(Handle, Unsorted),
    sort(Unsorted, WithFacts),
    marks(Table, has_rules(_), WithRules),
    marks(Table, abducible(_), Abducibles),
    ord_union([WithFacts, WithRules, Abducibles], Defined),
    forall(member(-(Key), Defined), mark(Table, signed(Key))),
    findall(Key, ( member(Key, Defined), marked(Table, signed(Key)) ), Pairs),
    (   Reading == consistent
    ->  exclude(cannot_clash(Rules0, WithFacts, Table), Pairs, Clashing),
        maplist(exclusion, Clashing, Denials),
        append(Rules0, Denials, Rules)
    ;   forall(( member(Key, Pairs), member(Side, [Key, -(Key)]) ), contest(Side, Table)),
        contested_facts(Handle, WithFacts, Table, Facts),
        append(Facts, Rules0, Given),
        maplist(grounds_rule(Table), Given, Grounds),
        findall(Rule, ( member(Key, Pairs), neutralization(Key, Rule) ), Neutralizations),
        append(Grounds, Neutralizations, Rules)
    ).

%   One side has only rules like `-p(X) :- not(p(X))`. That spares a constraint on all terms.

cannot_clash(Rules, WithFacts, Table, Key) :-
    marked(Table, unrestricted),
    member(Side, [Key, -(Key)]),
    \+ memberchk(Side, WithFacts),
    \+ marked(Table, abducible(Side)),
    forall(( member(rule(Head, Body, _), Rules), predicate_key(Head, Side) ),
           ( member(not([atom(_, Denied, _)], _), Body), plain_atom(-(Denied), Opposite), Opposite == Head )),
    !.

exclusion(Key, rule(false, [atom(Key, Atom, []), atom(-(Key), -(Atom), [])], none)) :-
    general_atom(Key, Atom).

contest(Key, Table) :-
    mark(Table, contested(Key)),
    mark(Table, has_rules(Key)),
    general_atom(Key, Atom),
    grounds(Atom, atom(Grounds, _, _)),
    mark(Table, has_rules(Grounds)),
    (   marked(Table, abducible(Key))
    ->  mark(Table, abducible(Grounds))
    ;   true
    ).

contested_facts(Handle, WithFacts, Table, Rules) :-
    (   member(Key, WithFacts),
        marked(Table, contested(Key))
    ->  handle_statements(Handle, facts, Statements),
        convlist(contested_fact(Table), Statements, Rules)
    ;   Rules = []
    ).

contested_fact(Table, statement(Given, _, _), rule(Fact, [], none)) :-
    plain_atom(Given, Fact),
    predicate_key(Fact, Key),
    marked(Table, contested(Key)).

grounds_rule(Table, rule(Head0, Body, Origin), rule(Head, Body, Origin)) :-
    predicate_key(Head0, Key),
    (   marked(Table, contested(Key))
    ->  helper(grounds, Head0, Head)
    ;   Head = Head0
    ).

neutralization(Key, rule(Head, [For, not([Against], [])], none)) :-
    general_atom(Key, Atom),
    member(Head-Opposite, [Atom-(-(Atom)), (-(Atom))-Atom]),
    grounds(Head, For),
    grounds(Opposite, Against).

grounds(Atom, atom(Key, Grounds, [])) :-
    helper(grounds, Atom, Grounds),
    predicate_key(Grounds, Key).
