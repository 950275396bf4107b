:- module(ciffweb_values,
          [ settle_values/4             % +Inserts, +Constraints, :Used, -Settled
          ]).

/** <module> The values that a repair writes

The caller may have bound some open values. These are checked; the others are chosen.
*/

:- use_module('../site/pages', [xml_character/1, xml_value/2]).
:- use_module(witness).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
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
    append(Normal, Added, All),
    term_variables(Settled, Open),
    ( Open == [] -> Known = [] ; findall(Value, call(Used, Value), Known) ),
    taken(Settled-All-Known, Before),
    fit_values(All, Before, Unfit),
    ( Unfit = [Tests|_] -> broken(Tests) ; exclude(is_test, All, Goals) ),
    ( solve(Goals, Labels) -> maplist(call, Labels) ; blame(Goals) ),
    taken(Settled-Before, Taken),
    term_variables(Settled, Rest),
    foldl(placeholder(Taken), Rest, 1, _).

taken(Term, Taken) :-
    findall(Value, ( sub_term(Value, Term), atom(Value), sub_atom(Value, 0, _, _, 'TODO-') ), Found),
    sort(Found, Taken).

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
    ( is_test(Goal) -> Normal = Goal ; mapsubterms(normal_constant, Goal, Normal) ).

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
        \+ solve([Goal], _)
    ->  broken([Goal])
    ;   broken(Goals)
    ).

broken(Goals) :-
    throw(error(domain_error(satisfiable_constraints, Goals),
                context(ciffweb_apply/2, 'a value was bound against the constraints of the repair'))).
