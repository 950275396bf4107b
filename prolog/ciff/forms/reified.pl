:- module(ciff_reified,
          [ reified/2,                  % +Formula, -Goal
            is_formula/1                % +Term
          ]).

/** <module> The connectives of library(clpfd)

Each constraint in a formula gets a variable for its truth, by a disjunction that the search propagates and learns from.
The connectives are then arithmetic on 0 and 1.
*/

:- use_module('../syntax').
:- use_module('../loading/inspection', [list_conjunction/2]).

%!  reified(+Formula, -Goal) is det.

reified(Formula, Goal) :-
    phrase(holds(Formula), Goals),
    list_conjunction(Goals, Goal).

%!  is_formula(+Term) is semidet.

is_formula(Term) :-
    compound(Term),
    \+ \+ connective(Term, _, _, _, _).

%   connective(?Formula, -Parts, -TheirTruths, -Truth, -ConstraintThatItHolds)
connective(P #<==> Q, [P, Q], [A, B], 1 - abs(A - B), A #= B).
connective(P #==> Q, [P, Q], [A, B], max(1 - A, B), A #=< B).
connective(P #<== Q, [P, Q], [A, B], max(A, 1 - B), A #>= B).
connective(P #\/ Q, [P, Q], [A, B], max(A, B), A + B #>= 1).
connective(P #/\ Q, [P, Q], [A, B], min(A, B), A + B #= 2).
connective(P #\ Q, [P, Q], [A, B], abs(A - B), A + B #= 1).
connective(#\ P, [P], [A], 1 - A, A #= 0).

holds(Formula) -->
    (   { subsumes_term(_ #/\ _, Formula) }
    ->  { Formula = (First #/\ Second) },
        holds(First),
        holds(Second)
    ;   { compound(Formula), connective(Formula, Parts, Truths, _, Constraint) }
    ->  truths(Parts, Truths),
        [Constraint]
    ;   { callable(Formula) }
    ->  [Formula]
    ;   [Formula #= 1]
    ).

truths([], []) -->
    [].
truths([Formula|Formulas], [Truth|Truths]) -->
    (   { \+ callable(Formula) }
    ->  { Truth = Formula },
        [Truth in 0..1]
    ;   { connective(Formula, Parts, Inner, Truth, _) }
    ->  truths(Parts, Inner)
    ;   [Truth in 0..1, ( Truth #= 1, Formula ; Truth #= 0, not(Formula) )]
    ),
    truths(Formulas, Truths).
