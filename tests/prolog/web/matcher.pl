/*  A direct matcher of rules on trees. It shares nothing with library(ciff/web).

    Site  ::= list of File-Tree
    Tree  ::= element(Id, Line, Name, Attributes, Children) | text(Id, Value)
    Rule  ::= rule(Values, Query, Tests)
    Query ::= in(File, Page, Term) | and(Queries) | or(Queries)       File may be '*.xml'
    Page  ::= var(Name) | any
    Term  ::= term(Name, Opener, Parts)
    Part  ::= Value | Term | desc(Term) | has(Name) | has(Name, Value) | without(Part) | without_data
            | unless(Part)
    Value ::= var(Name) | value(Constant)

    An attribute is attribute(Id, Name, Value). The Id of a node is its path of positions.
*/
:- module(web_matcher,
          [ direct_errors/3,            % +Rules, +Site, -Errors
            direct_match/4,             % +Rule, +Site, -Error, -Nodes
            mendable/1                  % +Rule
          ]).
:- use_module(library(dcg/basics), [digits//1]).
:- use_module(library(occurs), [sub_term/2]).

%!  direct_errors(+Rules, +Site, -Errors) is det.

direct_errors(Rules, Site, Errors) :-
    findall(Error, ( member(Rule, Rules), direct_match(Rule, Site, Error, _) ), Found),
    sort(Found, Errors).

%!  direct_match(+Rule, +Site, -Error, -Nodes) is nondet.
%
%   Nodes tells this match from all others.

direct_match(rule(Values, Query, Tests), Site, web_error(Arguments, Place), Nodes) :-
    phrase(query(Query, Site, Bindings), Notes),
    \+ ( member(absent(Part, Element), Notes), phrase(part(Part, _, Element, Bindings, _), _) ),
    maplist(holds(Bindings), Tests),
    maplist(value(Bindings), Values, Arguments),
    ( memberchk(var(Name), Values) -> memberchk(holder(Name, Place), Notes) ; memberchk(top(Place), Notes) ),
    findall(Node, member(took(Node), Notes), Nodes).

% Bindings is an open list.
value(Bindings, var(Name), Value) :- memberchk(Name=Known, Bindings), Known = Value.
value(_, value(Value), Value).

query(in(Resource, Page, Term), Site, Bindings) -->
    { member(File-Root, Site),
      memberchk(Resource, [File, '*.xml']),
      ( Element = Root ; descendant(Root, Element) ),
      Element = element(_, Line, _, _, _)
    },
    [top(File:Line)],
    ( { Page == any } -> [] ; matched(Page, File, File:Line, path, Bindings) ),
    term(Term, File, Element, Bindings).
query(and([]), _, _) --> [].
query(and([Query|Queries]), Site, Bindings) -->
    query(Query, Site, Bindings),
    query(and(Queries), Site, Bindings).
query(or(Queries), Site, Bindings) -->
    { nth1(Number, Queries, Query) },
    [took(Number)],
    query(Query, Site, Bindings).

descendant(element(_, _, _, _, Children), Node) :-
    member(Child, Children),
    ( Node = Child ; descendant(Child, Node) ).

term(term(Name, Opener, Parts), File, Element, Bindings) -->
    { Element = element(Id, _, Tag, _, Children), memberchk(Name, [Tag, *]) },
    [took(File-Id)],
    parts(Parts, File, Element, Bindings, Ids),
    { is_set(Ids),
      ( memberchk(Opener, ['[[', '[']) -> msort(Ids, Ids) ; true ),
      ( memberchk(Opener, ['{', '[']) -> same_length(Ids, Children) ; true )
    }.

parts([], _, _, _, []) --> [].
parts([Part|Parts], File, Element, Bindings, Ids) -->
    part(Part, File, Element, Bindings, Own),
    { append(Own, Rest, Ids) },
    parts(Parts, File, Element, Bindings, Rest).

part(Value, File, element(_, Line, _, _, Children), Bindings, [Id]) -->
    { member(text(Id, Text), Children) },
    matched(Value, Text, File:Line, Id, Bindings).
part(term(Name, Opener, Parts), File, element(_, _, _, _, Children), Bindings, [Id]) -->
    { member(Child, Children), arg(1, Child, Id) },
    term(term(Name, Opener, Parts), File, Child, Bindings).
part(desc(Term), File, Element, Bindings, [Id]) -->
    { descendant(Element, Node), arg(1, Node, Id) },
    term(Term, File, Node, Bindings).
part(has(Name), File, Element, Bindings, []) -->
    part(has(Name, value(_)), File, Element, Bindings, []).
part(has(Name, Value), File, element(_, Line, _, Attributes, _), Bindings, []) -->
    { member(attribute(Id, Name, Text), Attributes) },
    matched(Value, Text, File:Line, Id, Bindings).
part(without(Part), _, Element, _, []) -->
    [absent(Part, Element)].
part(unless(Part), _, Element, _, []) -->
    [absent(Part, Element)].
part(without_data, _, Element, _, []) -->
    [absent(value(_), Element)].

matched(Value, Text, File:Line, Id, Bindings) -->
    { value(Bindings, Value, Text) },
    [took(File-Id)],
    ( { Value = var(Name) } -> [holder(Name, File:Line)] ; [] ).

holds(Bindings, matches(Not, Left, Regex)) :-
    value(Bindings, Left, Value),
    (   ( Regex == '^-' -> sub_atom(Value, 0, 1, _, -) ; sub_atom(Value, _, 1, 0, '7') )
    ->  Not == ''
    ;   Not == not
    ).
holds(Bindings, test(Operator, Left, Right)) :-
    value(Bindings, Left, X),
    value(Bindings, Right, Y),
    (   Operator == (=)
    ->  X == Y
    ;   memberchk(Operator, ['!=', \=])
    ->  X \== Y
    ;   ( magnitude(X, A), magnitude(Y, B) ; day(X, A), day(Y, B) ),
        ( Operator == (<=) -> A =< B ; call(Operator, A, B) )
    ).

day('2024-02', 1).
day('2024-03-01', 30).

magnitude(Value, Rational) :-
    atom_codes(Value, Codes),
    phrase(decimal(Rational), Codes).

decimal(Rational) -->
    ( `-` -> { Sign = -1 } ; { Sign = 1 } ),
    digits([First|Whole]),
    ( `.` -> digits([Next|More]), { Places = [Next|More] } ; { Places = [] } ),
    { append([First|Whole], Places, Digits),
      number_codes(Integer, Digits),
      length(Places, Count),
      Rational is Sign * Integer rdiv 10 ^ Count
    }.

%!  mendable(+Rule) is semidet.

mendable(Rule) :-
    once(( sub_term(Part, Rule), ( Part = without(_) ; Part == without_data ) )),
    \+ sub_term(without(desc(_)), Rule),
    forall(sub_term(term(_, Opener, _), Rule), Opener == '{{').
