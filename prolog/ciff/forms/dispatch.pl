:- module(ciff_dispatch,
          [ dispatch_definitions/2,     % +Predicates, -Definitions
            reachable/4,                % +Names, +Definitions0, -Definitions, -Unreached
            makes_names/1,              % ?Name
            query_data/2,               % +Goals, -Data
            named_goal/5                % +Closure, +Arguments, +Own, -Key, -Goal
          ]).

/** <module> Calls of a goal that is not known until the program runs

Such a call is '$apply'(Closure, Arguments). It waits for the name of the goal, and then goes through '$call'/2, which has a
clause for each predicate. So nothing but the program is ever called, and the engine's analyses see what may be. The fewer
clauses it has, the more they find: that a goal needs no assumption, or does not depend on its own negation.
*/

:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/3, partition/4]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../loading/inspection', [goal_form/2, list_conjunction/2]).
:- use_module('../loading/missing_predicates', [is_of_prolog/1]).
:- use_module('../messages/errors', [call_error/2]).
:- use_module('../syntax').
:- use_module(library).
:- use_module(reading).
:- use_module(reified).
:- use_module(relations).
:- use_module(scopes, [if_then/3]).

%!  dispatch_definitions(+Predicates:list, -Definitions:list) is det.
%
%   Predicates are the program's own and its externals. Each definition is Name/Arity-Modes-Clauses.

dispatch_definitions(Predicates, ['$apply'/2-none-[Apply], '$call'/2-"+n"-Clauses]) :-
    include(has_another_meaning, Predicates, Own),
    Apply = ('$apply'(Closure, Arguments) :- '$goal'(Closure, Arguments, Own, Key, Goal), '$call'(Key, Goal)),
    findall(Predicate, ( member(Predicate, Predicates) ; of_the_language(Predicate) ), All),
    sort(All, Keys),
    maplist(dispatch_clause, Keys, Clauses).

has_another_meaning(Predicate) :-
    Predicate = _/_,
    ( form(Predicate) -> true ; is_of_prolog(Predicate) ).

of_the_language(Name/Arity) :-
    ( form(Name/Arity) ; predefined(Name/Arity) ),
    \+ sub_atom(Name, 0, _, _, $),
    \+ memberchk(Name, [aggregate_all, findall]). % which of their variables are local must be plain from the text
of_the_language(Predicate) :-
    member(Predicate, [ true/0, false/0, fail/0, (',')/2, (;)/2, (not)/1, (\+)/1, '$integer'/2, '$number'/2, '$value'/2 ]).
of_the_language(Name/2) :-
    member(Name, [=, ==, \=, \==, dif, is, =:=, =\=, <, >, =<, >=, #=, #\=, #<, #>, #=<, #>=, in, ins]).

dispatch_clause(Key, ('$call'(Key, Goal) :- Goal)) :-
    (   Key = -(Name/Arity)
    ->  Goal = -(Atom)
    ;   Key = Name/Arity,
        Goal = Atom
    ),
    functor(Atom, Name, Arity).

%!  reachable(+Names:list, +Definitions0:list, -Definitions:list, -Unreached:list) is det.
%
%   Definitions keep the clauses for the goals that can be made of these Names. The others have the names Unreached.

reachable(Names, [Apply, Call-Modes-All], [Apply, Call-Modes-Clauses], Unreached) :-
    findall(Name, ( member(Given, Names), leads_to(Given, Name) ), Found),
    sort(Found, Sorted),
    pairs_keys(Pairs, Sorted),
    ord_list_to_assoc(Pairs, Known),
    partition(is_reached(Known), All, Clauses, Others),
    findall(Name, ( member(Clause, Others), clause_name(Clause, Name) ; leads_to(Name, not), \+ get_assoc(Name, Known, _) ),
            Unreached).

leads_to(Name, Name) :-
    atom(Name).
leads_to(Name, not) :-
    member(Name, [->, *->, #<==>, #==>, #<==, #\/, #/\, #\]).

is_reached(Known, Clause) :-
    clause_name(Clause, Name),
    (   ( get_assoc(Name, Known, _) ; makes_names(Maker), get_assoc(Maker, Known, _) )
    ->  true
    ;   Clause = (_ :- Goal),
        (   memberchk(Name, [phrase, '$integer', '$number', '$value'])
        ;   goal_form(Goal, Form),
            Form \= atom(_),
            \+ memberchk(Name, [not, \+])
        )
    ->  true
    ).

clause_name(('$call'(Key, _) :- _), Name) :-
    ( Key = -(Name/_) -> true ; Key = Name/_ ).

%!  makes_names(?Name) is nondet.
%
%   A predicate of this Name may give an atom that the program does not have.

makes_names(Name) :-
    member(Name, [atom_concat, atomic_list_concat, sub_atom, atom_chars, atom_codes]).

%!  query_data(+Goals:list, -Data) is det.
%
%   The arguments of Data have the names that a query can hand to a call.

query_data(Goals, data(Parts)) :-
    foldl(data, Goals, Parts, []).

data(Goal) -->
    (   { compound(Goal) }
    ->  { goal_form(Goal, Form) },
        (   { Form = and(_, _) ; Form = or(_, _) ; Form = not(_) }
        ->  { Form =.. [_|Goals] },
            foldl(data, Goals)
        ;   { compound_name_arguments(Goal, Name, Arguments) },
            ( { makes_names(Name) } -> [Name, Arguments] ; [Arguments] )
        )
    ;   []
    ).

%!  named_goal(+Closure, +Arguments:list, +Own:list, -Key, -Goal) is semidet.
%
%   '$call'(Key, Goal) means what the call does. Own are the program's predicates that have a name of Prolog's.
%
%   @error permission_error(call, procedure, Predicate) if it names another of those.

named_goal(Closure, Arguments, Own, Key, Goal) :-
    with_arguments(Closure, Arguments, Named),
    key(Named, Given),
    (   memberchk(Given, Own)
    ->  Goal = Named
    ;   rewritten(Named, Plain)
    ->  Goal = Plain
    ;   Given = _/_,
        \+ of_the_language(Given),
        is_of_prolog(Given)
    ->  call_error(Given, Named)
    ;   Goal = Named
    ),
    key(Goal, Key).

key(Goal, Key) :-
    (   Goal = -(Atom)
    ->  key(Atom, Positive),
        Key = -(Positive)
    ;   callable(Goal),
        functor(Goal, Name, Arity),
        Key = Name/Arity
    ).

%   A clause for '$call'/2 would take the parts of these for goals or for values.
rewritten((Either ; Else), (If, Then ; not(If), Else)) :-
    if_then(Either, If, Then).
rewritten(Formula, Goal) :-
    is_formula(Formula),
    reified(Formula, Goal).
rewritten(sum(Terms, Relation, Expression), (Value #= Expression, sum(Terms, Relation, Value))) :-
    compound(Expression).
rewritten(scalar_product(Factors, Terms, Relation, Expression),
          (Value #= Expression, scalar_product(Factors, Terms, Relation, Value))) :-
    compound(Expression).
rewritten(Comparison, Goal) :-
    Comparison =.. [Name, Left, Right],
    relation_kind(Comparison, Kind),
    ( callable(Left) ; callable(Right) ),
    Flat =.. [Name, LeftValue, RightValue],
    phrase(( value(Kind, Left, LeftValue), value(Kind, Right, RightValue), [Flat] ), Goals),
    list_conjunction(Goals, Goal).

relation_kind(Comparison, Kind) :-
    plain_statement([], (?- [Comparison]), (?- [Plain]), _),
    goal_form(Plain, compare(_, _, _)),
    functor(Plain, Name, _),
    ( sub_atom(Name, 0, _, _, #) -> Kind = '$integer' ; Kind = '$number' ).

value(Kind, Expression, Value) -->
    (   { \+ callable(Expression) }
    ->  { Value = Expression }
    ;   { Expression =.. [Name|Operands] },
        foldl(value(Kind), Operands, Values),
        { Operation =.. [Name|Values],
          Step =.. [Kind, Operation, Value]
        },
        (   { Kind == '$number', \+ relation(Kind/2, (Step :- _)) }
        ->  ['$value'(Operation, Value)]
        ;   [Step]
        )
    ).
