:- module(ciff_stable_table,
          [ mark/2,                     % +Table, +Mark
            marked/2,                   % +Table, +Mark
            marks/3,                    % +Table, +Pattern, -Keys
            note/3,                     % +Table, +Key, +Value
            noted/3                     % +Table, +Key, -Value
          ]).

/** <module> What is known about a program

The table is a trie, so that a handle can keep it and a query can use it without copying it.

| Mark             | The predicate ...                                                         |
|------------------|---------------------------------------------------------------------------|
| abducible(Key)   | is declared abducible, or stands for the grounds of one that is.          |
| has_rules(Key)   | has a clause that is not a ground fact.                                   |
| contested(Key)   | is one of a pair p and -p under the conservative reading.                 |
| signed(Key)      | is -p, or p where the program mentions -p.                                |
| of_a_form(Key)   | is a helper that a form of Prolog calls, as in forms/reading.pl.          |
| recursive(Key)   | depends on itself.                                                        |
| negated(Key)     | is negated inside its own loop.                                           |
| guessed(Key)     | is so, and is guessed to break that loop.                                 |
| open(Key)        | has no value until something is guessed, and so has helper predicates.    |
| watched(Key)     | is open, and a constraint or an odd loop depends on it.                   |

| Note             | Value                                                                     |
|------------------|---------------------------------------------------------------------------|
| loop(Key)        | A number that the predicates of one loop share.                           |
| origin(Number)   | The user's statement.                                                     |
| `own`            | The forms for which the program has a predicate of its own.               |
| `constraints`    | The numbers of the integrity constraints of the translation.              |

The mode of the translation is a mark too: `checking`, `trusting` or `closing`. The mark `unrestricted` says that a rule
is not range-restricted. The mark askable(Head-Origin-Goals) is a translated clause on no loop whose body can be asked
as a query. The loop of users_loop(Number) has a predicate of the user's, and omitted(Name) is from calls.pl.
*/

%!  mark(+Table, +Mark) is det.
%!  marked(+Table, +Mark) is semidet.

mark(Table, Mark) :-
    trie_update(Table, Mark, true).

marked(Table, Mark) :-
    trie_lookup(Table, Mark, _).

%!  marks(+Table, +Pattern, -Keys) is det.
%
%   Keys are the sorted arguments of the marks that match Pattern.

marks(Table, Pattern, Keys) :-
    arg(1, Pattern, Key),
    findall(Key, trie_gen(Table, Pattern, _), Found),
    sort(Found, Keys).

%!  note(+Table, +Key, +Value) is det.
%!  noted(+Table, +Key, -Value) is semidet.

note(Table, Key, Value) :-
    trie_insert(Table, Key, Value).

noted(Table, Key, Value) :-
    trie_lookup(Table, Key, Value).
