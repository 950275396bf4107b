:- module(ciff_denials,
          [ doubtful_goals/2,           % +Body, -Predicates
            check_denials/2             % +Workspace, +Declarations
          ]).

/** <module> Telling the denial `:- Body` from a directive of Prolog
*/

:- use_module('../native').
:- autoload(library(lists), [member/2, reverse/2]).
:- autoload('../forms/library', [predefined/1]).
:- autoload('../forms/names', [form/1]).
:- autoload('../messages/errors', [load_error/2]).
:- use_module(inspection, [goal_form/2]).
:- use_module(missing_predicates, [is_of_prolog/1]).

%!  doubtful_goals(+Body, -Predicates:list) is det.
%
%   Predicates are those of Prolog that Body names, and that the language lacks.

doubtful_goals(Body, Predicates) :-
    findall(Predicate, doubtful(Body, Predicate), Predicates).

doubtful(Goal, Predicate) :-
    callable(Goal),
    goal_form(Goal, Form),
    (   Form = atom(_)
    ->  functor(Goal, Name, Arity),
        Predicate = Name/Arity,
        ( memberchk(Predicate, [if/1, elif/1, else/0, endif/0]) -> true ; is_of_prolog(Predicate) ),
        \+ predefined(Predicate),
        \+ form(Predicate)
    ;   ( Form = and(_, _) ; Form = or(_, _) ; Form = not(_) )
    ->  arg(_, Form, Part),
        doubtful(Part, Predicate)
    ).

%!  check_denials(+Workspace, +Declarations) is det.
%
%   Raises the error for the first `:- Body` that is meant as a directive after all.

check_denials(Workspace, Declarations) :-
    reverse(Declarations, InOrder),
    (   member(directive(Predicates, Statement), InOrder),
        native_own(Workspace, Predicates, Own),
        Own \== Predicates
    ->  load_error(directive, Statement)
    ;   true
    ).
