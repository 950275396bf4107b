/*  What a repair is, by its definition, on the trees of matcher.pl. */
:- module(web_repairs,
          [ inserted/3,                 % +Inserts, +Site, -Repaired
            is_repair/4,                % +Level, +Rules, +Site, +Repaired
            small_minimal_repair/3,     % +Rules, +Site, -Inserts
            instance_of/2,              % +Inserts, +Repair
            random_instance/1           % +Repair
          ]).
:- use_module(library(ciff/web), [ciffweb_test/1]).
:- use_module(library(clpfd), []).
:- use_module(library(random)).
:- use_module(draw).
:- use_module(matcher).

%!  inserted(+Inserts, +Site, -Repaired) is semidet.
%
%   Fails if an insert has a wrong place, an empty text or an attribute that is there already.

inserted(Inserts, Site, Repaired) :-
    foldl(insert, Inserts, Site, Repaired).

insert(insert(File:Line, XPath, Node), Site, Repaired) :-
    select(File-Root, Site, File-Changed, Repaired),
    host([Root], XPath, element(Id, Line, Name, Attributes, Children), Grown, [Changed]),
    add(Node, element(Id, Line, Name, Attributes, Children), Grown),
    !.

% Changed is Siblings with Grown in the place of Host, which stands among them or below.
host(Siblings, XPath, Host, Grown, Changed) :-
    append(Before, [Element|After], Siblings),
    Element = element(Id, Line, Name, Attributes, Children),
    aggregate_all(count, member(element(_, _, Name, _, _), [Element|Before]), Position),
    format(atom(Step), '/~w[~d]', [Name, Position]),
    (   Host = Element,
        XPath = Step,
        Replacement = Grown
    ;   host(Children, Rest, Host, Grown, Inner),
        atom_concat(Step, Rest, XPath),
        Replacement = element(Id, Line, Name, Attributes, Inner)
    ),
    append(Before, [Replacement|After], Changed).

add(attribute(Key, Value), element(Id, Line, Name, Attributes, Children), Grown) =>
    \+ memberchk(attribute(_, Key, _), Attributes),
    Grown = element(Id, Line, Name, [attribute(Id-Key, Key, Value)|Attributes], Children).
add(Node, element(Id, Line, Name, Attributes, Children), Grown) =>
    length([_|Children], Position),
    append(Id, [Position], NewId),
    (   Node = element(NewName, Nodes)
    ->  foldl(add, Nodes, element(NewId, Line, NewName, [], []), Child)
    ;   Node = text(Value),
        Value \== '',
        Child = text(NewId, Value)
    ),
    append(Children, [Child], More),
    Grown = element(Id, Line, Name, Attributes, More).

%!  is_repair(+Level, +Rules, +Site, +Repaired) is semidet.

is_repair(Level, Rules, Site, Repaired) :-
    partition(mendable, Rules, Mendable, Others),
    \+ ( member(Rule, Mendable), direct_match(Rule, Repaired, _, _) ),
    \+ ( Level == negative,
         member(Rule, Others),
         direct_match(Rule, Repaired, _, Nodes),
         \+ direct_match(Rule, Site, _, Nodes) ).

%!  small_minimal_repair(+Rules, +Site, -Inserts) is nondet.
%
%   The subset-minimal repairs of at most two nodes, or of one element with two, with the values of constant/1.

small_minimal_repair(Rules, Site, Inserts) :-
    (   repairs(Rules, Site, [])
    ->  Inserts = []
    ;   findall(insert(File:Line, XPath, Node),
                ( member(File-Root, Site), host([Root], XPath, element(_, Line, _, _, _), _, _), leaf(Node) ),
                All),
        partition(repairs_alone(Rules, Site), All, Enough, Short),
        (   member(Only, Enough),
            Inserts = [Only]
        ;   append(_, [First|Later], Short),
            (   member(Second, [First|Later]),
                Inserts = [First, Second]
            ;   First = insert(Place, Path, element(Name, [])),
                leaf(Inner),
                Inserts = [insert(Place, Path, element(Name, Nodes))],
                (   Nodes = [Inner]
                ;   leaf(Other),
                    Inner @=< Other,
                    Nodes = [Inner, Other],
                    \+ ( member(One, Nodes),
                         repairs_alone(Rules, Site, insert(Place, Path, element(Name, [One]))) )
                )
            ),
            repairs(Rules, Site, Inserts)
        )
    ).

repairs_alone(Rules, Site, Insert) :-
    repairs(Rules, Site, [Insert]).

repairs(Rules, Site, Inserts) :-
    inserted(Inserts, Site, Repaired),
    is_repair(negative, Rules, Site, Repaired).

leaf(element(Name, [])) :- tag(Name).
leaf(text(Value)) :- constant(Value).
leaf(attribute(k, Value)) :- constant(Value).

%!  instance_of(+Inserts, +Repair) is semidet.

instance_of(Inserts, repair(General, Constraints, _, _)) :-
    \+ \+ ( permutation(Inserts, Permuted),
            maplist(same_insert, Permuted, General),
            maplist(satisfied, Constraints) ).

same_insert(Insert, Insert).
same_insert(insert(Place, Path, element(Name, [A, B])), insert(Place, Path, element(Name, [B, A]))).

satisfied(ciffweb_test(Test)) =>
    ciffweb_test(Test).
satisfied(Goal) =>
    catch(clpfd:Goal, error(Formal, _), ( \+ is_no_integer(Formal), throw(Formal) )).

is_no_integer(type_error(_, _)).
is_no_integer(domain_error(clpfd_expression, _)).

%!  random_instance(+Repair) is semidet.
%
%   Binds the open values, where it can to those that the pages have.

random_instance(repair(Inserts, Constraints, _, _)) :-
    term_variables(Inserts, Open),
    once(maplist(bind_open(Constraints), Open)).

bind_open(Constraints, Variable) :-
    findall(Value, constant(Value), Constants),
    random_permutation([x|Constants], Likely),
    ( member(Variable, Likely) ; between(-20, 20, Variable) ),
    \+ \+ maplist(satisfied, Constraints).
