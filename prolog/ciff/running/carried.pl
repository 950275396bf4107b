:- module(ciff_carried,
          [ constrained_run/4,          % +Module:Sources, +Goals, -Answer, +Settings
            carried_query/3             % +Goals, -Plain, -Carried
          ]).

/** <module> Queries whose variables already carry constraints

The constraints that the language can say join the query, so they prune the search. All others act when an
answer binds the variables.
*/

:- use_module(library(apply), [convlist/3, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../syntax').
:- use_module(objectives, [pack_objectives/3]).
:- use_module(residue).
:- use_module(run).

%!  constrained_run(+Sources, +Goals, -Answer, +Settings) is nondet.

constrained_run(Sources, Goals, Answer, Settings) :-
    pack_objectives(Goals, Settings, Packed),
    carried_copy(Packed, Plain, Originals-Copies, Residue),
    convlist(native_goal, Residue, Carried),
    append(Carried, Plain, Query),
    plain_run(Sources, Query, Found, Settings),
    (   Found == undefined
    ->  Answer = undefined
    ;   Originals = Copies,
        (   member(clpfd:Goal, Residue),
            \+ native_goal(clpfd:Goal, _),
            \+ get_dict(label, Settings, none)
        ->  relabel(Found, Answer)
        ;   Answer = Found
        )
    ).

%!  carried_query(+Goals, -Plain, -Carried) is det.
%
%   Plain is a copy of Goals without attributes, and the goals Carried constrain its variables.

carried_query(Goals, Plain, Carried) :-
    carried_copy(Goals, Plain, _, Residue),
    convlist(native_goal, Residue, Carried).

carried_copy(Goals, Plain, Originals-Copies, Residue) :-
    term_attvars(Goals, Attributed),
    term_variables(Goals-Attributed, Originals),
    convlist(integer_domain, Attributed, Domains0),
    copy_term(Goals-Originals-Domains0, Plain-Copies-Domains, Constraints),
    append(Domains, Constraints, Residue).

%   library(clpfd) does not list the domain inf..sup, but raises an error for any other term.
integer_domain(Variable, clpfd:(Variable in inf..sup)) :-
    get_attr(Variable, clpfd, _).

native_goal(dif(Left, Right), Left \== Right).
native_goal(dif:dif(Left, Right), Left \== Right).
native_goal(clpfd:Goal, Native) :-
    integer_goal(Goal, Native).

integer_goal(Variable in Domain, Native) =>
    Native = (Variable in Domain).
integer_goal(all_different(List), Native) =>
    Native = all_different(List).
integer_goal(all_distinct(List), Native) =>
    Native = all_different(List).
integer_goal(Goal, Native) =>
    Goal =.. [Name, Left, Right],
    memberchk(Name, [#=, #\=, #<, #>, #=<, #>=]),
    expression(Left),
    expression(Right),
    Native = Goal.

expression(Term) :-
    (   ( var(Term) ; integer(Term) )
    ->  true
    ;   compound_name_arguments(Term, Name, Arguments),
        memberchk(Name, [+, -, *, //, div, mod, rem, abs, min, max, ^]),
        maplist(expression, Arguments)
    ).

%   The engine chose its labels without knowing all the integer constraints, so library(clpfd) has the last
%   word. It can refute them only by propagation where a domain is infinite.
relabel(Found, Abducibles:Inequalities:Constraints:Labels) :-
    Found = Abducibles:Inequalities:Constraints:Labels0,
    findall(Values, once(solution(Found, Values)), [Values]),
    (   ground(Values)
    ->  labels(Labels0, Values, Labels)
    ;   Labels = Labels0
    ).

solution(Found, Values) :-
    Found = _:_:_:Labels,
    labels(Labels, Values, Open),
    post_answer(Found, _),
    maplist(call, Open),
    (   maplist(call, Labels)
    ;   maplist(finite, Values)
    ->  call_clpfd(label(Values))
    ;   true
    ).

finite(Variable) :-
    call_clpfd(fd_size(Variable, Size)),
    Size \== sup.

labels([], [], []).
labels([Variable = _|Labels0], [Value|Values], [Variable = Value|Labels]) :-
    labels(Labels0, Values, Labels).
