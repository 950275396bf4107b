:- module(ciff_form_scopes,
          [ if_then/3,                  % +Goal, -If, -Then
            else_branch/6,              % +Kind, +Outside, +IfThen, +Else, -Denied, -Otherwise
            else_variables/2,           % +Else, -Variables
            aggregate_parts/5,          % +Aggregate, -Spec, -Keys, -Goal, -Result
            exposed_variables/2,        % +Outside, -Variables
            with_local_variables/4,     % +Kind, +Outside, +Goal, -Copy
            closed_lambda/3,            % +Closure, +Outside, -Closed
            lambda_instance/3,          % +Closed, -Parameters, -Body
            free_variables_of/2,        % +Closed, -Variables
            variables_without/3         % +Term, +Other, -Variables
          ]).

/** <module> Which variables are local to a form

Kind and Outside are as in reading.pl. A variable is _exposed_ where a goal could bind it: not inside a negation, a
forall/2, an aggregate or a lambda.
*/

%!  if_then(+Goal, -If, -Then) is semidet.

if_then(Goal, If, Then) :-
    nonvar(Goal),
    ( Goal = (If -> Then) -> true ; Goal = (If *-> Then) ).

%!  variables_without(+Term, +Other, -Variables:list) is det.
%
%   The variables of Term that Other lacks.

variables_without(Term, Other, Variables) :-
    term_variables(Other, Others),
    term_variables(Others-Term, All),
    after(Others, All, Variables).

after([], Rest, Rest).
after([_|Skipped], [_|Items], Rest) :-
    after(Skipped, Items, Rest).

renamed(Variables, Term, Copy) :-
    (   ground(Variables)
    ->  Copy = Term
    ;   variables_without(Term, Variables, Kept),
        copy_term(Kept-Term, Kept-Copy)
    ).

%!  else_branch(+Kind, +Outside, +IfThen:pair, +Else, -Denied, -Otherwise) is det.
%
%   The else-branch is `not(Denied), Otherwise`. These have new variables for those that belong to the other branch.

else_branch(Kind, Outside, If-Then, Else, Denied, Otherwise) :-
    variables_without(If, Outside, New),
    ( New == [] -> Bound = [] ; else_variables(Else, Bound) ),
    variables_without(New, Bound, Local),
    renamed(Local, If, Denied),
    ( Kind == query -> Apart = [] ; variables_without(Then, Outside-If, Apart) ),
    renamed(Local-Apart, Else, Otherwise).

%!  else_variables(+Else, -Variables:list) is det.
%
%   Those that are exposed in an else-branch, but for the ones that a further condition brings in.

else_variables(Else, Variables) :-
    (   var(Else)
    ->  Variables = [Else]
    ;   if_then(Else, If, Then)
    ->  else_variables(Then, Inner),
        variables_without(Inner, If, Variables)
    ;   ( Else = (First ; Second) ; Else = (First, Second) )
    ->  else_variables(First, Some),
        else_variables(Second, Others),
        term_variables(Some-Others, Variables)
    ;   exposed_variables(Else, Variables)
    ).

%!  exposed_variables(+Outside, -Variables:list) is det.

exposed_variables(Outside, Variables) :-
    exposed(Outside, Parts, []),
    term_variables(Parts, Variables).

exposed(Goal) -->
    { var(Goal) },
    !,
    [Goal].
exposed(Goal) -->
    { ( Goal = [First|Second] ; Goal = (First, Second) ; Goal = (First ; Second) ; if_then(Goal, First, Second) ) },
    !,
    exposed(First),
    exposed(Second).
exposed(Goal) -->
    { ( Goal = not(_) ; Goal = (\+ _) ; Goal = forall(_, _) ) },
    !.
exposed(Goal) -->
    { aggregate_parts(Goal, _, _, _, Result) ; Goal = '$aggregate'(_, _, _, Result) },
    !,
    [Result].
exposed(Goal) -->
    { compound(Goal),
      compound_name_arguments(Goal, _, [Closure|Arguments]),
      lambda(Closure, Free, _, _)
    },
    !,
    [Free, Arguments].
exposed(Goal) -->
    [Goal].

%!  aggregate_parts(+Aggregate, -Spec, -Keys:list, -Goal, -Result) is semidet.
%
%   Two instances of Goal count once if they agree in Keys and in the argument of Spec.

aggregate_parts(aggregate_all(Spec, Key, Goal, Result), Spec, [Key], Goal, Result).
aggregate_parts(aggregate_all(Spec, Goal, Result), Spec, Keys, Goal, Result) :-
    phrase(counted(Goal), Parts),
    term_variables(Parts, Keys).
aggregate_parts(findall(Item, Goal, List), Spec, Keys, Goal, List) :-
    aggregate_parts(aggregate_all(bag(Item), Goal, List), Spec, Keys, Goal, List).

counted(Goal) -->
    (   { var(Goal) ; if_then(Goal, _, _) ; Goal = (_ \== _) ; Goal = (_ \= _) ; Goal = dif(_, _) }
    ->  []
    ;   { Goal = (First, Second) ; Goal = (First ; Second) }
    ->  counted(First),
        counted(Second)
    ;   exposed(Goal)
    ).

%!  with_local_variables(+Kind, +Outside, +Goal, -Copy) is det.
%
%   Copy shares only those variables with the rest of the statement that are exposed there.

with_local_variables(Kind, Outside, Goal, Copy) :-
    exposed(Outside, Exposed, []),
    ( Kind == query -> Unique = [] ; variables_without(Goal, Outside, Unique) ),
    variables_without(Goal, Exposed-Unique, Local),
    renamed(Local, Goal, Copy).

lambda(Closure, Free, Parameters, Body) :-
    subsumes_term(_ >> _, Closure),
    Closure = (Left >> Body),
    ( subsumes_term(_/_, Left) -> Left = Free/Parameters ; Free-Parameters = []-Left ),
    is_list(Parameters).

%!  closed_lambda(+Closure, +Outside, -Closed) is det.
%
%   If Closure is a lambda of library(yall), Closed is `Free/Parameters>>Body` with the list of all its free variables.

closed_lambda(Closure, Outside, Closed) :-
    (   lambda(Closure, Declared, Parameters, Body)
    ->  exposed(Outside, Exposed, []),
        variables_without(Body, Exposed-Declared, Local),
        variables_without(Body, Local-Parameters, Free),
        Closed = ((Free/Parameters) >> Body)
    ;   Closed = Closure
    ).

%!  lambda_instance(+Closed, -Parameters:list, -Body) is semidet.

lambda_instance(Closed, Parameters, Body) :-
    lambda(Closed, Free, Written, Goal),
    copy_term(Free-Written-Goal, Free-Parameters-Body).

%!  free_variables_of(+Closed, -Variables:list) is det.

free_variables_of(Closed, Variables) :-
    ( lambda(Closed, Free, _, _) -> Variables = Free ; term_variables(Closed, Variables) ).
