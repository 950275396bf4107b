:- module(ciff_stable_loops,
          [ classify/3,                 % +Rules, +Table, -Checks
            same_loop/3                 % +Table, +Key1, +Key2
          ]).

/** <module> Which predicates need guesses, and which rules could rule out a model

A program without integrity constraints and without loops through an odd number of negations has a stable model,
whatever is assumed. So a proof that satisfies those two kinds of rule extends to a whole model.
*/

:- use_module(library(apply), [exclude/3, include/3, maplist/2]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, transpose_pairs/2]).
:- use_module(faults, [refuse_rule/3]).
:- use_module(graphs).
:- use_module(helpers).
:- use_module(rules).
:- use_module(table).

%!  classify(+Rules, +Table, -Checks) is det.
%
%   Adds what the calls between predicates tell to Table. Checks are the integrity constraints, enough rules
%   to break every odd loop, and those with a recursive aggregate.

classify(Rules, Table, Checks) :-
    findall(Caller-Callee, rule_call(Rules, Caller, _, Callee), Calls),
    components(Calls, Loops),
    forall(member(Key-Loop, Loops), note(Table, loop(Key), Loop)),
    findall(Caller-(Polarity-Callee),
            ( rule_call(Rules, Caller, Polarity, Callee), same_loop(Table, Caller, Callee) ),
            Inner),
    mark_loops(Inner, Table),
    include(is_constraint, Rules, Constraints),
    odd_rules(Rules, Table, Odd),
    include(counts_itself(Table), Rules, Counting),
    append([Constraints, Odd, Counting], Checks),
    mark_open(Calls, Checks, Table).

rule_call(Rules, Caller, Polarity, Callee) :-
    member(rule(Head, Body, _), Rules),
    Head \== false,
    predicate_key(Head, Caller),
    body_atom(Body, Polarity, Callee-_, _).

%!  same_loop(+Table, +Key1, +Key2) is semidet.

same_loop(Table, Key1, Key2) :-
    noted(Table, loop(Key1), Loop),
    noted(Table, loop(Key2), Loop).

%   A predicate that is negated inside its own loop is guessed, unless all its calls in the loop are negations of
%   guessed ones: then those guesses settle it. That halves the guesses of a choice between two.

mark_loops(Inner, Table) :-
    forall(member(Key-_, Inner), mark_recursive(Key, Table)),
    forall(( member(_-(Polarity-Key), Inner), memberchk(Polarity, [odd, even]), on_users_loop(Table, Key, _) ),
           mark(Table, negated(Key))),
    sort(Inner, Sorted),
    group_pairs_by_key(Sorted, Groups),
    forall(( member(Key-Calls, Groups), marked(Table, negated(Key)) ), mark_guessed(Key, Calls, Table)).

%   A loop of the helpers of forms alone takes a goal or a list apart, and so is no loop of ground atoms.

mark_recursive(Key, Table) :-
    mark(Table, recursive(Key)),
    noted(Table, loop(Key), Loop),
    ( marked(Table, of_a_form(Key)) -> true ; mark(Table, users_loop(Loop)) ).

on_users_loop(Table, Key, Loop) :-
    noted(Table, loop(Key), Loop),
    marked(Table, users_loop(Loop)).

mark_guessed(Key, Calls, Table) :-
    (   \+ marked(Table, closing),
        \+ marked(Table, guessed(Key)),
        \+ ( member(Polarity-Callee, Calls), ( Polarity == positive ; Callee == Key ) )
    ->  forall(member(_-Callee, Calls), mark(Table, guessed(Callee)))
    ;   mark(Table, guessed(Key))
    ).

is_constraint(rule(false, _, _)).

%   Such a rule is checked, as an instance of it may depend on itself.

counts_itself(Table, rule(Head, Body, Origin)) :-
    predicate_key(Head, Key),
    once(( body_atom(Body, counted, Counted-_, _), same_loop(Table, Key, Counted) )),
    (   marks(Table, negated(_), Negated),
        member(Other, Negated),
        same_loop(Table, Key, Other)
    ->  refuse_rule(counted_in_loop(Counted), Origin, Table)
    ;   true
    ).

%   A proof that trusts the program says nothing of the abducibles that it does not touch, so those that a check
%   depends on are open too. Otherwise what is not assumed is false.

mark_open(Calls, Checks, Table) :-
    findall(Key, ( member(rule(_, Body, _), Checks), body_atom(Body, _, Key-_, _) ), Checked),
    reachable_from(Checked, Calls, Relevant),
    findall(Key, ( marked(Table, trusting), member(Key, Relevant), marked(Table, abducible(Key)) ), Abducibles),
    marks(Table, guessed(_), Guessed),
    marks(Table, contested(_), Contested),
    append([Guessed, Contested, Abducibles], Roots),
    transpose_pairs(Calls, Callers),
    reachable_from(Roots, Callers, Open),
    forall(member(Key, Open), mark(Table, open(Key))),
    forall(( member(Key, Relevant), marked(Table, open(Key)) ), mark(Table, watched(Key))).

                 /*******************************
                 *           ODD LOOPS          *
                 *******************************/

%   A link is link(Number, Head, Polarity, Atom): the rule with that number has Atom in its body.

odd_rules(Rules, Table, Odd) :-
    compound_name_arguments(Numbered, rules, Rules),
    findall(Loop-Link, inner_link(Numbered, Table, Loop, Link), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Number, ( member(_-Links, Groups), odd_link(Links, Number) ), Numbers),
    sort(Numbers, Distinct),
    findall(Rule, ( member(Number, Distinct), arg(Number, Numbered, Rule) ), Odd).

inner_link(Numbered, Table, Loop, link(Number, Head, Polarity, Atom)) :-
    arg(Number, Numbered, rule(Head, Body, _)),
    predicate_key(Head, Caller),
    on_users_loop(Table, Caller, Loop),
    body_atom(Body, Polarity, Callee-Atom, _),
    noted(Table, loop(Callee), Loop).

%   The vertices are the heads, each twice: reached through an even number of negations, and an odd one. A head
%   is on an odd loop if its two vertices are in one component.

odd_link(All, Number) :-
    memberchk(link(_, _, odd, _), All),
    without_descents(All, Links),
    setup_call_cleanup(trie_new(Heads), head_edges(Links, Heads, Labelled), trie_destroy(Heads)),
    findall(Edge, member(_-Edge, Labelled), Edges),
    components(Edges, Pairs),
    list_to_assoc(Pairs, Components),
    member(Number-((From-0)-(To-1)), Labelled),
    get_assoc(From-0, Components, Component),
    get_assoc(From-1, Components, Component),
    get_assoc(To-1, Components, Component).

head_edges(Links, Heads, Edges) :-
    forall(member(link(Number, Head, _, _), Links), trie_update(Heads, Head, Number)),
    findall(Number-((From-Parity)-(To-Next)),
            ( member(link(Number, Head, Polarity, Atom), Links),
              trie_lookup(Heads, Head, From),
              trie_gen(Heads, Atom, To),
              parity(Polarity, Parity, Next)
            ),
            Edges).

parity(Polarity, Parity, Next) :-
    member(Parity, [0, 1]),
    (   Polarity == odd
    ->  Next is 1 - Parity
    ;   Next = Parity
    ).

%   If an argument never grows along the links, those on which it shrinks are on no loop of ground atoms.

without_descents(Links0, Links) :-
    Links0 = [link(_, Head, _, _)|_],
    predicate_key(Head, Key),
    ( Key = -(_/Arity) ; Key = _/Arity ),
    between(1, Arity, Index),
    member(Position, [first(Index), last(Index)]),
    maplist(never_grows(Position), Links0),
    exclude(shrinks(Position), Links0, Links1),
    Links1 \== Links0,
    !,
    without_descents(Links1, Links).
without_descents(Links, Links).

never_grows(Position, link(_, Head, _, Atom)) :-
    argument(Position, Head, Whole),
    argument(Position, Atom, Part),
    sub_term(Subterm, Whole),
    Subterm == Part,
    !.

shrinks(Position, link(_, Head, _, Atom)) :-
    argument(Position, Head, Whole),
    argument(Position, Atom, Part),
    Part \== Whole.

argument(Position, -(Atom), Argument) =>
    argument(Position, Atom, Argument).
argument(first(Index), Atom, Argument) =>
    compound(Atom),
    arg(Index, Atom, Argument).
argument(last(Index), Atom, Argument) =>
    functor(Atom, _, Arity, compound),
    Position is Arity + 1 - Index,
    Position > 0,
    arg(Position, Atom, Argument).
