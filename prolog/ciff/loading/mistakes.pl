:- module(ciff_mistakes,
          [ warn_of_mistakes/3          % +Workspace, +Declarations, +Suspects
          ]).

/** <module> Statements that are well-formed, and probably not what was meant

c_src/swi/suspects.c sieves the statements, and must let through each that singletons/3 or mistake/2 could be true of.
*/

:- use_module('../basics').
:- use_module('../messages/wording').
:- use_module('../native').
:- use_module('../syntax').
:- use_module('../thresholds').
:- autoload(library(lists), [select/3]).
:- autoload('../forms/scopes', [else_variables/2, if_then/3, variables_without/3]).
:- autoload(inspection, [goal_form/2]).

:- multifile prolog:message//1.

%!  warn_of_mistakes(+Workspace, +Declarations, +Suspects:list) is det.
%
%   Warns of the first few mistakes in the statements that native_suspects/2 names.

warn_of_mistakes(Workspace, Declarations, Suspects) :-
    findall(style(Style, Place), among(Declarations, style(Style, Place)), Styles),
    threshold(shown_mistakes, Most),
    Count = count(0),
    (   (   among(Declarations, directive([], Statement)),
            Mistake = moded_table
        ;   among(Suspects, Number-Odd),
            native_statement(Workspace, Number, Statement),
            ( singletons(Statement, Styles, Mistake) ; Odd == true, mistake(Statement, Mistake) ),
            \+ ( Mistake = interval(_), takes_ranges_as_data(Workspace) )
        ),
        arg(1, Count, Shown),
        (   Shown < Most
        ->  Statement = statement(Term, Names, Place),
            named(Term, Names, Named),
            Term = Named,
            print_message(warning, ciff(mistake(Mistake, Place, Named))),
            Next is Shown + 1,
            nb_setarg(1, Count, Next),
            fail
        ;   print_message(warning, ciff(more_mistakes))
        )
    ->  true
    ;   true
    ).

singletons(statement(Term, Names, Place), Styles, singletons(Singletons)) :-
    \+ memberchk(Term, [abducible(_), (abducible(_) :- _), (:- _)]),
    checks_singletons(Styles, Place),
    term_singletons(Term, Variables),
    findall(Name, ( among(Names, Name = Variable), \+ sub_atom(Name, 0, _, _, '_'), has(Variables, Variable) ),
            Singletons),
    Singletons \== [].

mistake(statement(Term, Names, _), Mistake) :-
    body_goal(Term, Goal, Head, Before),
    goal_mistake(Goal, Head, Before, Mistake),
    \+ ( Mistake = else_binds(Variable), \+ has(Names, Variable), is_list_of_grammar(Variable, Head) ).
mistake(statement(Body implies Heads, _, _), shared_by_disjuncts(Variable)) :-
    \+ ( among(Heads, Conjunction), subsumes_term((_, _), Conjunction) ),
    variables_without(Heads, Body, Variables),
    once(( among(Variables, Variable),
           select(Head, Heads, Others),
           has(Head, Variable),
           has(Others, Variable)
         )).
mistake(statement(Fact, _, _), Mistake) :-
    once(fact_mistake(Fact, Mistake)).

is_list_of_grammar(Variable, Head) :-
    functor(Head, _, Arity),
    succ(Place, Arity),
    arg(Place, Head, List),
    List == Variable.

has(Term, Variable) :-
    term_variables(Term, Variables),
    among(Variables, Other),
    Other == Variable,
    !.

%   The latest directive above it in its file counts.
checks_singletons(Styles, File:Line) :-
    (   among(Styles, style(Style, File:Above)),
        Above =< Line,
        ( is_list(Style) -> among(Style, Setting) ; Setting = Style ),
        ( Setting == -singleton ; Setting == +singleton )
    ->  Setting == +singleton
    ;   true
    ).

%   Goal is written after the goals Before.
body_goal((Head :- Body), Goal, Head, Before) :-
    part(Body, [], Goal, Before).
body_goal(Body implies Heads, Goal, [], Before) :-
    (   part(Body, [], Goal, Before)
    ;   among(Heads, Head),
        part(Head, Body, Goal, Before)
    ).

part(Goal, Before, Goal, Before) :-
    nonvar(Goal).
part(Goal, Earlier, Part, Before) :-
    nonvar(Goal),
    (   ( Goal = [First|Second] ; Goal = (First, Second) ; Goal = forall(First, Second) ; if_then(Goal, First, Second) )
    ->  ( part(First, Earlier, Part, Before) ; part(Second, First-Earlier, Part, Before) )
    ;   ( Goal = (_ ; _) ; Goal = not(_) ; Goal = (\+ _) )
    ->  arg(_, Goal, Inner),
        part(Inner, Earlier, Part, Before)
    ).

goal_mistake(Goal, _, _, no_number(Goal, Operand)) :-
    goal_form(Goal, compare(_, Left, Right)),
    once(( no_number(Left, Operand) ; no_number(Right, Operand) )).
goal_mistake((Either ; Else), Head, Before, else_binds(Variable)) :-
    if_then(Either, If, _),
    variables_without(If, Before, Variables),
    once(( among(Variables, Variable),
           may_bind(If, Variable),
           ( has(Head, Variable) -> assigns(Else, Variable) ; else_variables(Else, Exposed), has(Exposed, Variable) )
         )).

no_number(Expression, Operand) :-
    nonvar(Expression),
    \+ number(Expression),
    (   callable(Expression),
        current_arithmetic_function(Expression)
    ->  compound(Expression),
        arg(_, Expression, Argument),
        no_number(Argument, Operand)
    ;   Operand = Expression
    ).

may_bind(Goal, Variable) :-
    nonvar(Goal),
    goal_form(Goal, Form),
    (   ( Form = and(_, _) ; Form = or(_, _) )
    ->  arg(_, Form, Part),
        may_bind(Part, Variable)
    ;   ( Form = atom(_) ; Goal = (_ = _) ),
        has(Goal, Variable)
    ).

assigns(Goal, Variable) :-
    nonvar(Goal),
    (   ( Goal = (_, _) ; Goal = (_ ; _) )
    ->  arg(_, Goal, Part),
        assigns(Part, Variable)
    ;   if_then(Goal, _, Then)
    ->  assigns(Then, Variable)
    ;   ( Goal = (Left = _) ; Goal = (Left is _) ),
        Left == Variable
    ).

fact_mistake('==>'(_, Conclusion), arrow) :-
    \+ memberchk(Conclusion, [+_, -_, (+_, _), (-_, _)]).
fact_mistake('|'(_, _), disjunction).
fact_mistake(abducible_predicate(_), declaration).
fact_mistake(abducibles(_), declaration).
fact_mistake(Fact, pool(Pool)) :-
    compound(Fact),
    \+ memberchk(Fact, [(_ :- _), (:- _), _ implies _]),
    arg(_, Fact, Pool),
    compound(Pool),
    is_pool(Pool).
fact_mistake(Fact, interval(Low..High)) :-
    Fact =.. [_, Range],
    subsumes_term(_.._, Range),
    Range = Low..High,
    integer(Low),
    integer(High).

takes_ranges_as_data(Workspace) :-
    native_statements(Workspace, rules, Statements),
    among(Statements, statement(Term, _, _)),
    body_goal(Term, Goal, _, _),
    compound(Goal),
    (   ( Goal = (_ in Domain) ; Goal = (_ ins Domain) )
    ->  var(Domain)
    ;   arg(_, Goal, Argument),
        subsumes_term(_.._, Argument)
    ).

is_pool(Term) :-
    (   subsumes_term((_ ; _), Term)
    ->  Term = (First ; Second),
        atomic(First),
        is_pool(Second)
    ;   atomic(Term)
    ).

prolog:message(ciff(mistake(Mistake, Place, Term))) -->
    place(Place), [ ': ' ], wording(Mistake), [ nl, '    in: ' ], term(Term).
prolog:message(ciff(more_mistakes)) -->
    [ 'There are more likely mistakes, which are not shown' ].

wording(singletons(Names)) -->
    { atomic_list_concat(Names, ', ', Text) },
    (   { Names = [_] }
    ->  [ 'The variable ~w occurs only once. If that is meant, write _~w'-[Text, Text] ]
    ;   [ 'The variables ~w occur only once. If that is meant, begin their names with _'-[Text] ]
    ).
wording(no_number(Goal, Operand)) -->
    term(Goal), [ ' is always false, since ' ], term(Operand), [ ' is no number.', nl,
      'To order any terms, write @< or its kin, and to equate them, =' ].
wording(shared_by_disjuncts(Variable)) -->
    [ 'The list on the right of implies means "or", so its items do not share ' ], term(Variable), [ '.', nl,
      'For "and", put the goals in brackets, as in [(A, B)]' ].
wording(else_binds(Variable)) -->
    [ 'The else-branch binds ' ], term(Variable), [ ', which the condition could bind too.', nl,
      'So it is taken for any value that fails the condition. Give the condition a variable of its own' ].
wording(arrow) -->
    [ 'This is a fact about ==>. An integrity constraint is written [Body] implies [Head]' ].
wording(disjunction) -->
    [ 'This is a fact about |. For a disjunction, declare its atoms abducible and write [] implies [A, B]' ].
wording(declaration) -->
    [ 'This is a fact. To declare abducibles, write abducible(Name/Arity)' ].
wording(pool(Pool)) -->
    [ 'The argument ' ], term(Pool), [ ' is one term. For a pool of clingo, write a fact for each value,', nl,
      'or a clause such as p(X) :- member(X, [a, b])' ].
wording(interval(Low..High)) -->
    [ '~d..~d is one term. For an interval of clingo, write p(X) :- between(~d, ~d, X)'-[Low, High, Low, High] ].
wording(moded_table) -->
    [ 'The modes of a table are ignored, so every answer counts.', nl,
      'For the least or greatest, write aggregate_all(min(X), Goal, Least), or give the option best(min(X))' ].
