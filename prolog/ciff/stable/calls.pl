:- module(ciff_stable_calls,
          [ dispatch_clauses/6,         % +Handle, +Rules, +Known, +Externals, +Table, -Helpers
            names_omitted/2             % +Table, +Goal
          ]).

/** <module> Calls of a goal that is not known until the program runs

These are the clauses of forms/dispatch.pl, but only for the predicates whose name is in some argument. With the others,
each caller would be on a loop through itself. A call of one that is omitted waits for ever.
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module('../forms/dispatch', [dispatch_definitions/2, makes_names/1]).
:- use_module('../forms/reading', [form/1, plain_statement/4]).
:- use_module('../loading/inspection').
:- use_module(helpers).
:- use_module(rules).
:- use_module(table).

%!  dispatch_clauses(+Handle, +Rules, +Known, +Externals, +Table, -Helpers) is det.
%
%   Known are the predicates with facts or a `dynamic` declaration. Each of Helpers is Key-Clauses.

dispatch_clauses(Handle, Rules, Known, Externals, Table, ['$apply'/2-Apply, '$call'/2-Clauses|Helpers]) :-
    marks(Table, has_rules(_), WithRules),
    marks(Table, abducible(_), Abducibles),
    append([Known, Externals, WithRules, Abducibles], All),
    findall(Key, ( member(Key, All), is_users(Table, Key) ), Unsorted),
    sort(Unsorted, Keys),
    findall(Name, may_be_named(Handle, Rules, Externals, Keys, Name), Found),
    sort(Found, Names),
    dispatch_definitions(Keys, [_-_-Apply, _-_-Given]),
    noted(Table, own, Own),
    foldl(dispatch_clause(Table, Own, Keys, Names), Given, Clauses-Lists, []-[]),
    append(Lists, Helpers).

is_users(Table, Key) :-
    \+ marked(Table, of_a_form(Key)),
    Key \== false/0,
    general_atom(Key, Atom),
    \+ helper_origin(Atom, _, _).

dispatch_clause(Table, Own, Keys, Names, Given, [Clause|Clauses]-[Helpers|Lists], Clauses-Lists) :-
    Given = ('$call'(Key, Goal) :- _),
    plain_statement(Own, Given, Plain, Needed),
    key_name(Key, Name),
    (   (   ord_memberchk(Name, Names)
        ;   \+ ord_memberchk(Key, Keys),
            \+ ( sub_term(Part, Plain-Needed), subsumes_term('$apply'(_, _), Part) )
        )
    ->  Clause-Helpers = Plain-Needed
    ;   mark(Table, omitted(Name)),
        Clause-Helpers = ('$call'(Key, Goal) :- '$value'(_, _))-[]
    ).

key_name(Key, Name) :-
    once(( Key = -(Name/_) ; Key = Name/_ )).

may_be_named(Handle, Rules, Externals, Keys, Name) :-
    (   (   member(rule(Head, Body, _), Rules),
            ( Goal = Head ; body_leaf(Body, Goal) )
        ;   handle_statements(Handle, facts, Facts),
            member(statement(Goal, _, _), Facts)
        ),
        argument_name(Goal, Name)
    ;   once(( Externals = [_|_]
             ; member(rule(_, Body, _), Rules), body_atom(Body, _, (Called/_)-_, _), makes_names(Called)
             )),
        member(Key, Keys),
        key_name(Key, Name)
    ).

argument_name(Goal, Name) :-
    ( Goal = -(Atom) -> true ; Atom = Goal ),
    compound(Atom),
    arg(_, Atom, Argument),
    sub_term(Part, Argument),
    callable(Part),
    functor(Part, Written, _, _),
    ( Name = Written ; compound(Part), stands_for(Written, Name) ).

%   A call of such a goal is first rewritten with these connectives.

stands_for(Written, Name) :-
    (   once(form(Written/_))
    ->  member(Name, [',', ;, not])
    ;   Goal =.. [Written, _, _],
        goal_form(Goal, compare(_, _, _))
    ->  Name = (',')
    ).

%!  names_omitted(+Table, +Goal) is semidet.
%
%   Goal may make the name of a predicate that the clauses omit, or has one in an argument.

names_omitted(Table, Goal) :-
    (   predicate_key(Goal, Called/_),
        makes_names(Called)
    ;   argument_name(Goal, Name),
        marked(Table, omitted(Name))
    ),
    !.
