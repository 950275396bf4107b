:- module(ciff_global_messages, []).

/** <module> The messages of library(ciff/global)
*/

:- use_module('../messages/wording').

:- multifile
    ciff_errors:cause//1,
    prolog:error_message//1,
    prolog:message//1.

ciff_errors:cause(global(Cause)) -->
    cause(Cause).

cause(abducible) -->
    [ 'Global abduction has no abducibles; a process assumes a belief with announce(+B)' ].
cause(not_a_denial) -->
    [ 'Global abduction has only denials, false :- +A, -B, and forward rules, +A, -B ==> +C' ].
cause(no_belief) -->
    [ 'The body of a denial or forward rule needs a belief, +B or -B' ].
cause(not_a_belief(Term)) -->
    term(Term), [ ' is no belief; write +B or -B' ].
cause(bare_belief(Literal)) -->
    term(Literal), [ ' is a belief. A clause may only announce(...) or hear(...) it,', nl,
                     'and the option beliefs(...) gives the initial ones' ].
cause(negation(Goal)) -->
    [ 'A process cannot negate ' ], term(Goal), [ '; use hear(-B), or a cut' ].
cause(domain(Domain)) -->
    [ 'A process has no constraint store for the domain ' ], term(Domain), [ '; use between/3' ].
cause(unbound_announcement(Variable)) -->
    [ 'The variable ' ], term(Variable), [ ' is announced, but nothing to its left can bind it' ].
cause(unbound_in_rule(Variable)) -->
    [ 'The variable ' ], term(Variable), [ ' gets no value from the beliefs in the body' ].

prolog:error_message(ciff_global(contradictory_beliefs(Atom))) -->
    [ 'The initial beliefs hold both ' ], term(+Atom), [ ' and ' ], term(-Atom).
prolog:error_message(ciff_global(denied_belief(Literal, Denial))) -->
    [ 'The initial belief ' ], term(Literal), [ ' violates ' ], denial(Denial).

prolog:message(ciff_global(suspended(reasons(Count, First)))) -->
    (   { Count =:= 1 }
    ->  [ 'No process succeeded, and one is suspended:' ]
    ;   [ 'No process succeeded, and ~D are suspended:'-[Count] ]
    ),
    reasons(First),
    (   { length(First, Count) }
    ->  []
    ;   [ nl, '    ...' ]
    ).

reasons([]) -->
    [].
reasons([Reason|Reasons]) -->
    [ nl, '    ' ],
    reason(Reason),
    reasons(Reasons).

reason(unmet(Literal)) -->
    { named(Literal, [], Named) },
    [ 'waiting for ' ], term(Named).
reason(open(Goal)) -->
    { named(Goal, [], Named) },
    [ 'stuck on an unbound variable in ' ], term(Named).
reason(denied(Literal, Denial)) -->
    [ 'announcing ' ], term(Literal), [ ' would violate ' ], denial(Denial).

denial(statement(_, _, Place)) -->
    [ 'the denial at ' ], place(Place).
