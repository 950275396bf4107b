:- module(ciff_residue,
          [ post_answer/2,              % +Answer, -Abducibles
            call_clpfd/1,               % +Goal
            never_matches/3             % +Universals, ?Left, ?Right
          ]).

/** <module> An answer's inequalities and constraints, as constraints of Prolog
*/

:- autoload(library(dif), [dif/2]).

%!  post_answer(+Answer, -Abducibles) is semidet.

post_answer(Abducibles:Inequalities:Constraints:_, Result) :-
    post_constraints(Constraints),
    post_inequalities(Inequalities),
    Result = Abducibles.

post_constraints([]).
post_constraints([Constraint|Constraints]) :-
    call_clpfd(maplist(call, [Constraint|Constraints])).

%!  call_clpfd(+Goal) is nondet.
%
%   Calls Goal in library(clpfd), which is loaded only now because it takes long.

call_clpfd(Goal) :-
    use_module(library(clpfd), []),
    Qualified =.. [:, clpfd, Goal],     % the cross-referencer would look for Goal here
    call(Qualified).

post_inequalities([]).
post_inequalities([Inequality|Inequalities]) :-
    (   Inequality = forall(Universals, Left \== Right)
    ->  never_matches(Universals, Left, Right)
    ;   Inequality = (Left \== Right),
        dif(Left, Right)
    ),
    post_inequalities(Inequalities).

%!  never_matches(+Universals:list, ?Left, ?Right) is semidet.
%
%   Constrains Left and Right to differ for all values of the variables Universals. dif/2 cannot say that.

never_matches(Universals, Left, Right) :-
    term_variables(Universals-Left-Right, Variables),
    after(Universals, Variables, Others),
    copy_term_nat(Others-Left-Right, Copies-LeftCopy-RightCopy),
    (   unify_with_occurs_check(LeftCopy, RightCopy)
    ->  \+ ( term_variables(Copies, Free), Free == Copies ),
        watch(Others, waiting(_Woken, never_matches(Universals, Left, Right)))
    ;   true
    ).

after([], Rest, Rest).
after([_|Skipped], [_|Items], Rest) :-
    after(Skipped, Items, Rest).

watch([], _).
watch([Variable|Variables], Waiting) :-
    (   get_attr(Variable, ciff_residue, Earlier)
    ->  put_attr(Variable, ciff_residue, [Waiting|Earlier])
    ;   put_attr(Variable, ciff_residue, [Waiting])
    ),
    watch(Variables, Waiting).

:- public attr_unify_hook/2, attribute_goals//1.

attr_unify_hook(Waiting, _) :-
    take_goals(Waiting, Goals, []),
    call_each(Goals).

call_each([]).
call_each([never_matches(Universals, Left, Right)|Goals]) :-
    never_matches(Universals, Left, Right),
    call_each(Goals).

attribute_goals(Variable) -->
    { get_attr(Variable, ciff_residue, Waiting),
      take_goals(Waiting, Goals, [])
    },
    qualified(Goals).

qualified([]) -->
    [].
qualified([Goal|Goals]) -->
    [ciff_residue:Goal],
    qualified(Goals).

%   A goal waits on several variables, and is taken by the first that comes.
take_goals([]) -->
    [].
take_goals([waiting(Woken, Goal)|Waiting]) -->
    (   { var(Woken) }
    ->  { Woken = true },
        [Goal]
    ;   []
    ),
    take_goals(Waiting).
