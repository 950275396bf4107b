:- module(ciffweb_values,
          [ settle_values/4             % +Inserts, +Constraints, :Used, -Settled
          ]).

/** <module> The values that a repair writes

The caller may have bound some open values. These are checked; the others are chosen.
*/

:- use_module('../../ciff', [run_ciff/4]).
:- use_module(xml).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(terms), [mapsubterms/3]).

:- meta_predicate settle_values(+, +, 1, -).

%!  settle_values(+Inserts, +Constraints, :Used, -Settled) is det.
%
%   Settled is a ground copy of Inserts with normal values, and open(Value) for each open one. A placeholder
%   is none of the values for which call(Used, Value) holds.

settle_values(Inserts, Constraints, Used, Settled) :-
    copy_term(Inserts-Constraints, Copy-Given, Posted),
    maplist(normal_insert, Copy, Settled),
    maplist(normal_goal, Given, Normal),
    maplist(posted_goal, Posted, Added),
    append(Normal, Added, Goals),
    (   run_ciff([], Goals, _:_:_:Labels, [label(witness), time_limit(inf), step_limit(inf)])
    ->  maplist(call, Labels)
    ;   blame(Goals)
    ),
    term_variables(Settled, Open),
    (   Open == []
    ->  true
    ;   findall(Value,
                ( taken(Settled-Goals, Used, Value), atom(Value), sub_atom(Value, 0, _, _, 'TODO-') ),
                Found),
        sort(Found, Taken),
        foldl(placeholder(Taken), Open, 1, _)
    ).

normal_insert(insert(Place, XPath, Node), Insert) =>
    normal_node(Node, Normal),
    Insert = insert(Place, XPath, Normal).
normal_insert(Other, _) =>
    domain_error(ciffweb_insert, Other).

normal_node(element(Name, Nodes), Normal), atom(Name), is_list(Nodes) =>
    maplist(normal_node, Nodes, Inner),
    Normal = element(Name, Inner).
normal_node(attribute(Name, Value), Normal), atom(Name) =>
    normal_value(Value, Plain),
    Normal = attribute(Name, Plain).
normal_node(text(Value), Normal) =>
    normal_value(Value, Plain),
    (   Plain == ''
    ->  domain_error(non_empty_text, Value)
    ;   Normal = text(Plain)
    ).
normal_node(Other, _) =>
    domain_error(ciffweb_node, Other).

normal_value(Value, Normal) :-
    (   var(Value)
    ->  Normal = open(Value)
    ;   must_be(atomic, Value),
        format(codes(Codes), '~w', [Value]),
        maplist(xml_character, Codes)
    ->  atom_codes(Text, Codes),
        xml_value(Text, Normal)
    ;   domain_error(xml_text, Value)
    ).

normal_goal(Goal, Normal) :-
    mapsubterms(normal_constant, Goal, Normal).

normal_constant(Constant, Normal) :-
    atomic(Constant),
    Constant \== [],
    xml_value(Constant, Normal).

% The caller may also have posted constraints on the open values.
posted_goal(Qualified, Goal) :-
    strip_module(Qualified, _, Goal).

% Names the first constraint that fails by itself, or else all of them.
blame(Goals) :-
    (   member(Goal, Goals),
        \+ run_ciff([], [Goal], _, [label(witness)])
    ->  Broken = [Goal]
    ;   Broken = Goals
    ),
    throw(error(domain_error(satisfiable_constraints, Broken),
                context(ciffweb_apply/2, 'a value was bound against the constraints of the repair'))).

taken(Term, _, Value) :-
    sub_term(Value, Term).
taken(_, Used, Value) :-
    call(Used, Value).

placeholder(Taken, Value, First, Next) :-
    between(First, inf, Number),
    atom_concat('TODO-', Number, Value),
    \+ ord_memberchk(Value, Taken),
    !,
    succ(Number, Next).
