:- module(ciff_stable_helpers,
          [ plain_atom/2,               % +Atom, -Plain
            predicate_key/2,            % +Atom, -Key
            general_atom/2,             % +Key, -Atom
            helper/3,                   % +Role, +Atom, -Helper
            helper_origin/3             % +Helper, -Role, -Atom
          ]).

/** <module> The names of the helper predicates

A helper has the arguments of the user's atom, and a name made of its role, the atom's sign and the atom's name.
The engine does not tell two answers apart by abducibles whose names start with `$guess`. It leaves other names
that start with `$` out of proofs. c_src/best/price.c knows the roles `assumed` and `grounds`, and
c_src/rewrite/refutation.c the role `attempt`.
*/

role_prefix(certain,       '<certain> ').
role_prefix(possible,      '<possible> ').
role_prefix(guessed_true,  '$guess true ').
role_prefix(guessed_false, '$guess false ').
role_prefix(range,         '<range> ').
role_prefix(refuted,       '<refuted> ').
role_prefix(grounds,       '<grounds> ').
role_prefix(assumed,       '<assumed> ').
role_prefix(unassumed,     '$guess unassumed ').
role_prefix(closed,        '$guess closed ').
role_prefix(attempt,       '$guess attempt ').
role_prefix(touched,       '$guess touched ').

%!  plain_atom(+Atom, -Plain) is det.
%
%   Two strong negations cancel.

plain_atom(Atom, Plain) :-
    (   Atom = -(-(Inner))
    ->  plain_atom(Inner, Plain)
    ;   Plain = Atom
    ).

%!  predicate_key(+Atom, -Key) is det.
%
%   Key is Name/Arity, or -(Name/Arity) for a strongly negated atom.

predicate_key(Atom, Key) :-
    signed(Atom, Sign, Positive),
    functor(Positive, Name, Arity, _),
    signed(Key, Sign, Name/Arity).

%!  general_atom(+Key, -Atom) is det.

general_atom(Key, Atom) :-
    signed(Key, Sign, Name/Arity),
    functor(Positive, Name, Arity),
    signed(Atom, Sign, Positive).

signed(-(Term), -, Term) :-
    !.
signed(Term, +, Term).

%!  helper(+Role, +Atom, -Helper) is det.

helper(Role, Atom, Helper) :-
    role_prefix(Role, Prefix),
    signed(Atom, Sign, Positive),
    Positive =.. [Name|Arguments],
    atomic_list_concat([Prefix, Sign, Name], Long),
    Helper =.. [Long|Arguments].

%!  helper_origin(+Helper, -Role, -Atom) is semidet.

helper_origin(Helper, Role, Atom) :-
    callable(Helper),
    functor(Helper, Long, _, _),
    ( sub_atom(Long, 0, 1, _, <) ; sub_atom(Long, 0, 1, _, $) ),
    role_prefix(Role, Prefix),
    atom_concat(Prefix, Rest, Long),
    !,
    sub_atom(Rest, 0, 1, _, Sign),
    sub_atom(Rest, 1, _, 0, Name),
    Helper =.. [_|Arguments],
    Positive =.. [Name|Arguments],
    signed(Atom, Sign, Positive).
