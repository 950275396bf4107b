:- module(ciff_goals,
          [ goal_form/2,                % +Goal, -Form
            list_conjunction/2,         % +Goals, -Conjunction
            declared_predicates/3       % +Specifications, +Statement, -Indicators
          ]).

/** <module> The forms of goals and declarations, for the libraries that take programs apart
*/

:- use_module(errors, [load_error/2]).
:- use_module(syntax).

%!  goal_form(+Goal:callable, -Form) is det.
%
%   Form tells the construct, however Goal spells it: `true`, `false`, and(A, B), or(A, B), not(G),
%   equal(A, B), compare(Relation, A, B) with one of Prolog's six comparisons, domain(Terms, Domain), or
%   atom(Goal).

goal_form(Goal, Form) :-
    (   construct(Goal, Construct)
    ->  Form = Construct
    ;   Form = atom(Goal)
    ).

construct(true, true).
construct(false, false).
construct(fail, false).
construct((A, B), and(A, B)).
construct((A ; B), or(A, B)).
construct(not(G), not(G)).
construct(\+ G, not(G)).
construct(A = B, equal(A, B)).
construct(A == B, equal(A, B)).
construct(A \= B, not(A = B)).
construct(A \== B, not(A = B)).
construct(dif(A, B), not(A = B)).
construct(A is B, compare(=:=, A, B)).
construct(A =:= B, compare(=:=, A, B)).
construct(A =\= B, compare(=\=, A, B)).
construct(A < B, compare(<, A, B)).
construct(A > B, compare(>, A, B)).
construct(A =< B, compare(=<, A, B)).
construct(A >= B, compare(>=, A, B)).
construct(A #= B, compare(=:=, A, B)).
construct(A #\= B, compare(=\=, A, B)).
construct(A #< B, compare(<, A, B)).
construct(A #> B, compare(>, A, B)).
construct(A #=< B, compare(=<, A, B)).
construct(A #>= B, compare(>=, A, B)).
construct(Term in Domain, domain(Term, Domain)).
construct(Terms ins Domain, domain(Terms, Domain)).

%!  list_conjunction(+Goals:list, -Conjunction) is det.

list_conjunction([], true).
list_conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        list_conjunction(Goals, Rest)
    ).

%!  declared_predicates(+Specifications, +Statement, -Indicators:list) is det.
%
%   Indicators are the predicates that the argument of abducible/1 or dynamic/1 names, each as Name/Arity or,
%   if strongly negated, as -(Name/Arity).

declared_predicates(Specifications, Statement, Indicators) :-
    (   phrase(declared(Specifications), Found)
    ->  Indicators = Found
    ;   load_error(bad_declaration(Specifications), Statement)
    ).

declared(Term) -->
    { var(Term) },
    !,
    { fail }.
declared([]) -->
    !.
declared([First|Rest]) -->
    !,
    declared(First),
    declared(Rest).
declared((First, Rest)) -->
    !,
    declared(First),
    declared(Rest).
declared(-(Positive)) -->
    !,
    { phrase(declared(Positive), [Indicator]) },
    (   { Indicator = -(Twice) }
    ->  [Twice]
    ;   [-(Indicator)]
    ).
declared(Name/Arity) -->
    { integer(Arity) },
    !,
    (   { atom(Name) }
    ->  [Name/Arity]
    ;   { nonvar(Name), Name = -(Positive) },
        declared(-(Positive/Arity))
    ).
declared(Atom) -->
    { callable(Atom),
      functor(Atom, Name, Arity)
    },
    [Name/Arity].
