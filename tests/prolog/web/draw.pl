/*  Draws small sites and rules, in the terms of matcher.pl, and spells them in many ways. */
:- module(web_draw,
          [ draw_site/2,                % -Site, -Files
            draw_rule/3,                % +Kind, +Site, -Rule
            rules_file/2,               % +Rules, -File
            tag/1,                      % ?Name
            constant/1                  % ?Value
          ]).
:- use_module(library(dcg/basics), [atom//1]).
:- use_module(library(dcg/high_order), [sequence//2, sequence//3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(random)).
:- use_module(sites, [has_pcre/0]).

%!  tag(?Name) is nondet.
%!  constant(?Value) is nondet.

tag(a).
tag('n:b').

constant('\xE9\ <&"\x3A9\').
constant(7).
constant('07').
constant(-2).
constant('2024-02').

one(Table, Value) :-
    findall(Each, call(Table, Each), All),
    random_member(Value, All).

some(Low, High, Draw, Items) :-
    random_between(Low, High, Count),
    length(Items, Count),
    maplist(Draw, Items).

%!  draw_site(-Site, -Files) is det.
%
%   Files are the pages as in sites.pl. Each start tag opens a line of its own.

draw_site(Site, Files) :-
    random_member(Names, [['p.xml'], ['p.xml'], ['p.xml', 'q.xml']]),
    maplist(draw_page, Names, Site, Files).

draw_page(Name, Name-Tree, Name-(Encoding:Text)) :-
    draw_element(2, [], Tree, 2, _),
    random_member(Encoding-Start,
                  [ utf8-'', utf8-'\xFEFF\', utf16le-'\xFEFF\', utf16be-'\xFEFF\',
                    iso_latin_1-'<?xml version="1.0" encoding="iso-8859-1"?>',
                    ascii-'<?xml version=\'1.0\' encoding = \'US-ASCII\'?>' ]),
    random_member(Break, ['\n', '\r\n', '\r']),
    phrase(( atom(Start), `<!DOCTYPE a [<!ENTITY seven "&#55;">]>`, node(Encoding-Break, Tree) ), Codes),
    string_codes(Text, Codes).

draw_element(Depth, Id, element(Id, Line, Name, Attributes, Children), Line, Next) :-
    one(tag, Name),
    (   maybe(0.3)
    ->  random_member(Value, ['', 7, '07', -2]),
        Attributes = [attribute(Id-k, k, Value)]
    ;   Attributes = []
    ),
    Most is Depth + 1,
    random_between(0, Most, Count),
    findall(ChildId, ( between(1, Count, Position), append(Id, [Position], ChildId) ), Ids),
    succ(Line, First),
    foldl(draw_child(Depth), Ids, Children, First, Next).

draw_child(Depth, Id, Child, Line, Next) :-
    (   succ(Less, Depth),
        maybe(0.65)
    ->  draw_element(Less, Id, Child, Line, Next)
    ;   one(constant, Value),
        Child = text(Id, Value),
        Next = Line
    ).

node(Style, element(_, _, Name, Attributes, Children)) -->
    { Style = _-Break },
    atom(Break), `<`, atom(Name), sequence(attribute, Attributes), any(['', ' ']),
    (   { Children == [], maybe }
    ->  `/>`
    ;   `>`, children(Children, Style), `</`, atom(Name), any(['>', ' >'])
    ).
node(Encoding-_, text(_, Value)) -->
    { atom_codes(Value, Codes) },
    any(['', ' ', '\t']), foldl(character(Encoding), Codes), any(['', ' ']).

children([], _) --> [].
children([Child|Children], Style) -->
    node(Style, Child),
    (   { Child = text(_, _), Children = [text(_, _)|_] }
    ->  any(['<!-- & -->', '<?cut here?>'])
    ;   any(['', '', '<!---->'])
    ),
    children(Children, Style).

attribute(attribute(_, Name, Value)) -->
    { random_member(Quote, ['"', '\'']) },
    ` `, atom(Name), any([=, ' = ']), atom(Quote), any(['', ' ']),
    ( { Value == 7 } -> any([7, '&seven;']) ; atom(Value) ),
    atom(Quote).

character(Encoding, Code) -->
    (   { maybe(0.15) ; Code > 127, Encoding == ascii ; Code > 255, Encoding == iso_latin_1 }
    ->  `&#`, atom(Code), `;`
    ;   { maybe(0.15) ; memberchk(Code, `<&`) }
    ->  `<![CDATA[`, [Code], `]]>`
    ;   { Code == 0'7 }
    ->  any([7, '&seven;'])
    ;   [Code]
    ).

any(Texts) -->
    { random_member(Text, Texts) },
    atom(Text).

%!  draw_rule(+Kind, +Site, -Rule) is det.
%
%   Kind is `any`, `positive` (no without and no single brackets) or `mendable`.

draw_rule(Kind, Site, rule(Values, Query, Tests)) :-
    repeat,
    draw_query(Kind, Site, 1, Query),
    forall(( ( sub_term(without(Part), Query) ; sub_term(unless(Part), Query) ), sub_term(var(Name), Part) ),
           binds(Query, Name)),
    (   Kind == mendable
    ->  forall(sub_term(or(Queries), Query), maplist(has_without, Queries)),
        has_without(Query)
    ;   true
    ),
    !,
    findall(var(Name), ( member(Name, ['X', 'Y', 'P']), once(binds(Query, Name)) ), Bound),
    random_subseq(Bound, Shown, _),
    random_permutation(Shown, Shuffled),
    random_between(1, 1000000, Number),
    atom_concat('rule ', Number, Message),
    append(Shuffled, [value(Message)], Values),
    ( Bound \== [], maybe -> some(1, 2, draw_test(Bound), Tests) ; Tests = [] ).

has_without(Query) :-
    once(( sub_term(Part, Query), ( Part = without(_) ; Part == without_data ) )).

binds(or(Queries), Name) => forall(member(Query, Queries), binds(Query, Name)).
binds(without(_), _) => fail.
binds(unless(_), _) => fail.
binds(var(Own), Name) => Own == Name.
binds(Term, Name) => compound(Term), arg(_, Term, Argument), binds(Argument, Name).

draw_test(Bound, matches(Wanted, Left, Regex)) :-
    has_pcre,
    maybe(0.3),
    !,
    random_member(Wanted, ['', not]),
    random_member(Left, Bound),
    random_member(Regex, ['^-', '7$']).
draw_test(Bound, test(Operator, Left, Right)) :-
    random_member(Operator, [=, '!=', \=, <, >, <=, =<, >=]),
    random_member(Left, Bound),
    random_member(Right, [value(7), value('6.50'), value(0), value('2024-03-01')|Bound]).

draw_query(Kind, Site, Depth, Query) :-
    (   Depth >= 0,
        maybe(0.25)
    ->  Less is Depth - 1,
        some(1, 2, draw_query(Kind, Site, Less), Queries),
        random_member(Query, [and(Queries), or(Queries)])
    ;   random_member(File-_, ['*.xml'-_|Site]),
        draw_term(Kind, outside, 2, Term),
        ( maybe(0.15) -> Page = var('P') ; Page = any ),
        Query = in(File, Page, Term)
    ).

draw_term(Kind, Scope, Depth, term(Name, Opener, Parts)) :-
    ( maybe(0.15) -> Name = (*) ; one(tag, Name) ),
    openers(Kind, Openers),
    random_member(Opener, Openers),
    some(0, 2, draw_part(Kind, Scope, Depth, Opener), Drawn),
    ( Depth == 2 -> Parts = Drawn ; random_subseq(Drawn, Parts, _) ).

openers(any, ['{{', '{{', '[[', '[[', '{', '[']).
openers(positive, ['{{', '[[']).
openers(mendable, ['{{']).

draw_part(Kind, Scope, Depth, Opener, Part) :-
    (   Scope == outside,
        Kind \== positive,
        maybe(0.35)
    ->  draw_item(Kind, inside, Depth, Opener, Item),
        (   ( maybe(0.2) ; Kind == mendable, sub_term(desc(_), Item) )
        ->  Part = without_data
        ;   maybe(0.25)
        ->  Part = unless(Item)
        ;   Part = without(Item)
        )
    ;   draw_item(Kind, Scope, Depth, Opener, Part)
    ).

draw_item(Kind, Scope, Depth, Opener, Item) :-
    (   succ(Less, Depth),
        maybe(0.55)
    ->  draw_term(Kind, Scope, Less, Term),
        ( atom_length(Opener, 2), maybe(0.25) -> Item = desc(Term) ; Item = Term )
    ;   one(constant, Constant),
        random_member(Value, [var('X'), var('X'), var('Y'), value(Constant)]),
        random_member(Item, [Value, Value, Value, has(k), has(k, Value)])
    ).

%!  rules_file(+Rules, -File) is det.

rules_file(Rules, 'rules.xce'-Text) :-
    once(phrase(sequence(spelled, Rules), Codes)),
    string_codes(Text, Codes).

spelled(rule(Values, Query, Tests)) -->
    `GOAL all err [`, list(Values), `] FROM `, spelled(Query), ` where (`, list(Tests), `) END\n`.
spelled(in(File, Page, Term)) -->
    `in {resource {"file:`, atom(File), `"`, ( { Page == any } -> [] ; `, `, spelled(Page) ), `}, `,
    spelled(Term), `}`.
spelled(and(Queries)) --> `and (`, list(Queries), `)`.
spelled(or(Queries)) --> `or {`, list(Queries), `}`.
spelled(term(Name, Opener, Parts)) -->
    { memberchk(Opener-Closer, ['{{'-'}}', '{'-'}', '[['-']]', '['-']']) },
    atom(Name), atom(Opener), list(Parts), atom(Closer).
spelled(desc(Term)) --> `desc `, spelled(Term).
spelled(has(Name)) --> `@`, atom(Name).
spelled(has(Name, Value)) --> `@`, atom(Name), `=`, spelled(Value).
spelled(without(Part)) --> `without `, spelled(Part).
spelled(unless(Part)) --> `unless `, spelled(Part).
spelled(matches(Not, Value, Regex)) --> atom(Not), ` matches(`, spelled(Value), `, "`, atom(Regex), `")`.
spelled(without_data) --> `without_data`.
spelled(test(Operator, Left, Right)) --> spelled(Left), ` `, atom(Operator), ` `, spelled(Right).
spelled(var(Name)) --> `var `, atom(Name).
spelled(value(Value)) -->
    (   { integer(Value) ; atom_number(Value, _) }
    ->  atom(Value)
    ;   { atomic_list_concat(Pieces, '"', Value), atomic_list_concat(Pieces, '\\"', Escaped) },
        `"`, atom(Escaped), `"`
    ).

list(Items) -->
    sequence(spelled, `, `, Items).
