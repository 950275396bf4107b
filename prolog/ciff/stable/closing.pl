:- module(ciff_stable_closing,
          [ may_close/2,                % +Table, +Key
            closing_statement/2         % +Table, -Term
          ]).

/** <module> One guess for infinitely many atoms

To _close_ a predicate is to guess false all its atoms but the few that are guessed true:

```
refuted(r(X)) :- guessed_false(r(X)).
refuted(r(X)) :- closed(r), not(guessed_true(r(X))).
[closed(r), possible(r(X))] implies [guessed_true(r(X))].
```

`refuted` then stands where `guessed_false` would. The guesses of single atoms are complete without it, so a branch that
closes a predicate is only an _attempt_: the engine drops it if it cannot decide it.

What is certain is stated to be possible. That keeps an atom from being both proved and refuted, and shows the engine
the few instances of a constraint that a proof violates, among infinitely many.
*/

:- use_module(library(lists), [member/2]).
:- use_module(helpers).
:- use_module(table).

%!  may_close(+Table, +Key) is semidet.

may_close(Table, Key) :-
    marked(Table, closing),
    marked(Table, guessed(Key)),
    general_atom(Key, Atom),
    \+ ground(Atom).

%!  closing_statement(+Table, -Term) is nondet.

closing_statement(Table, Term) :-
    marked(Table, closing),
    helper(attempt, closing, Attempt),
    (   Term = abducible(Attempt)
    ;   marks(Table, open(_), Open),
        member(Key, Open),
        general_atom(Key, Atom),
        helper(possible, Atom, Possible),
        (   helper(certain, Atom, Certain),
            Term = (Possible :- Certain)
        ;   may_close(Table, Key),
            closure(Key, Atom, Possible, Attempt, Term)
        )
    ).

closure(Key, Atom, Possible, Attempt, Term) :-
    term_to_atom(Key, Name),
    helper(closed, Name, Closed),
    helper(refuted, Atom, Refuted),
    helper(guessed_true, Atom, True),
    helper(guessed_false, Atom, False),
    member(Term, [ abducible(Closed),
                   implies([Closed], [Attempt]),
                   implies([Closed, Possible], [True]),
                   (Refuted :- False),
                   (Refuted :- Closed, not(True))
                 ]).
