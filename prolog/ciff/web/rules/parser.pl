:- module(ciffweb_parser,
          [ parse_rule//1               % -Rule
          ]).

/** <module> The grammar of a rule, over the tokens of lexer.pl

```
Rule   ::= rule(Line, Values, Query, Tests)         the message is the last value
Query  ::= in(resource(Path, Value), Line, Term) | and(Queries) | or(Queries)
Term   ::= element(Name, brackets(Order, Extent), Parts)         Name may be * or, for the document, 'root()'
Order  ::= unordered | ordered
Extent ::= partial | total
Part   ::= Item | without(Item) | unless(Item)      without_data is without(text(any))
Item   ::= text(Value) | Term | desc(Term) | attribute(Name, Value)
Test   ::= test(Operator, Value, Value)             =, \=, <, >, =< or >=
         | matches(Value, Regex, Line, Boolean) | dead_link(Value)
Value  ::= variable(Name, Line) | constant(Value) | any
```

The parser never backtracks. At the first fault it throws rule_fault(Cause, Line).
*/

:- use_module('../site/pages', [xml_value/2]).

%!  parse_rule(-Rule)// is det.

parse_rule(rule(Line, Values, Query, Tests)) -->
    line(Line), keyword('GOAL'), keyword(all), keyword(err),
    symbol('['), report(Values), closers(']', 1, ['`,`']),
    keyword('FROM'), query(Query),
    (   [name(where)-_]
    ->  group(test, Tests),
        keyword('END')
    ;   [name('END')-_]
    ->  { Tests = [] }
    ;   expected(['`where`', '`END`'])
    ).

report([Value|Values]) -->
    next(First),
    value(Value),
    (   [symbol(',')-_]
    ->  report(Values)
    ;   { First = string(_) }
    ->  { Values = [] }
    ;   expected(['`,` and then the message, a string'])
    ).

query(in(resource(Path, Page), Line, Term)) -->
    [name(in)-_],
    !,
    symbol('{'), keyword(resource), symbol('{'), resource(Path, Line),
    (   [symbol(',')-_]
    ->  keyword(var), variable(Page), closers('}', 1, [])
    ;   { Page = any }, closers('}', 1, ['`,`'])
    ),
    symbol(','),
    (   [symbol(/)-_]
    ->  parts(outside, 'root()', Term)
    ;   term(outside, Term)
    ),
    closers('}', 1, []).
query(Query) -->
    [name(Connective)-Line],
    { memberchk(Connective, [and, or]) },
    !,
    group(query, Queries),
    { Queries == []
    ->  throw(rule_fault(empty_group(Connective), Line))
    ;   Query =.. [Connective, Queries]
    }.
query(_) -->
    expected(['`in`', '`and`', '`or`']).

resource(Path, Line) -->
    (   [string(Text)-Line],
        { atom_concat('file:', Path, Text),
          Path \== ''
        }
    ->  []
    ;   expected(['a string such as "file:index.xml"'])
    ).

% Scope is `outside` or `inside`: of a without.
term(Scope, Term) -->
    ( [symbol(*)-_] -> { Name = (*) } ; name('a tag', Name) ),
    parts(Scope, Name, Term).

parts(Scope, Name, element(Name, brackets(Order, Extent), Parts)) -->
    (   [symbol(Opener)-_],
        { brackets(Opener, Order, Extent, Bracket, Count) }
    ->  items(part(Scope, Extent), closers(Bracket, Count), Parts)
    ;   expected(['`{{`', '`{`', '`[[`', '`[`'])
    ).

brackets('{{', unordered, partial, '}', 2).
brackets('{',  unordered, total,   '}', 1).
brackets('[[', ordered,   partial, ']', 2).
brackets('[',  ordered,   total,   ']', 1).

part(Scope, Extent, Part) -->
    (   \+ at_tag,
        [name(Word)-Line],
        { negation(Word, Item, Part) }
    ->  { Scope == outside -> true ; throw(rule_fault(nested_without, Line)) },
        ( { var(Item) } -> item(inside, Extent, Item) ; [] )
    ;   item(Scope, Extent, Part)
    ).

negation(without, Item, without(Item)).
negation(without_data, text(any), without(text(any))).
negation(unless, Item, unless(Item)).

item(Scope, _, Term) -->
    ( \+ \+ at_tag ; next(symbol(*)) ),
    !,
    term(Scope, Term).
item(Scope, Extent, desc(Term)) -->
    [name(desc)-Line],
    !,
    { Extent == partial -> true ; throw(rule_fault(total_desc, Line)) },
    term(Scope, Term).
item(_, _, attribute(Name, Value)) -->
    [symbol(@)-_],
    !,
    name('the name of an attribute', Name),
    (   [symbol(=)-_]
    ->  value(Value)
    ;   { Value = any }
    ).
item(_, _, _) -->
    [name(Word)-Line],
    { negation(Word, _, _) },
    !,
    { throw(rule_fault(nested_without, Line)) }.
item(Scope, _, Term) -->
    next(name(Name)),
    { Name \== var },
    !,
    term(Scope, Term).
item(_, _, text(Value)) -->
    value(['a tag', '`@`', '`desc`'], Value).

at_tag -->
    [name(_)-_, symbol(Opener)-_],
    { brackets(Opener, _, _, _, _) }.

test(Test) -->
    (   [name(var)-_]
    ->  comparison(Test)
    ;   [name(dead_link)-_]
    ->  symbol('('), keyword(var), variable(Link), symbol(')'),
        { Test = dead_link(Link) }
    ;   [name(matches)-_]
    ->  search(true, Test)
    ;   [name(not)-_]
    ->  keyword(matches), search(false, Test)
    ;   expected(['`var`', '`matches`', '`not matches`', '`dead_link`'])
    ).

search(Wanted, matches(Value, Regex, Line, Wanted)) -->
    symbol('('), keyword(var), variable(Value), symbol(','),
    ( [string(Regex)-Line] -> [] ; expected(['a regular expression, as a string']) ),
    symbol(')').

comparison(test(Operator, Left, Right)) -->
    variable(Left),
    (   [symbol(Symbol)-_],
        { operator(Symbol, Operator) }
    ->  value(Right)
    ;   expected(['`=`', '`!=`', '`<`', '`>`', '`<=`', '`>=`'])
    ).

operator(=, =).
operator('!=', \=).
operator(\=, \=).
operator(<, <).
operator(>, >).
operator(<=, =<).
operator(=<, =<).
operator(>=, >=).

value(Value) -->
    value([], Value).

value(Others, Value) -->
    (   [name(var)-_]
    ->  variable(Value)
    ;   [string(Text)-_]
    ->  { xml_value(Text, Constant), Value = constant(Constant) }
    ;   [number(Constant)-_]
    ->  { Value = constant(Constant) }
    ;   expected(['`var`', 'a string', 'a number'|Others])
    ).

variable(variable(Name, Line)) -->
    line(Line),
    name('the name of a variable', Name).

:- meta_predicate
    group(3, -, +, -),
    items(3, +, -, +, -),
    more_items(3, +, -, +, -).

group(Item, Items) -->
    (   [symbol('(')-_]
    ->  items(Item, symbol(')'), Items)
    ;   [symbol('{')-_]
    ->  items(Item, closers('}', 1), Items)
    ;   expected(['`(`', '`{`'])
    ).

items(Item, Closer, Items) -->
    (   closing(Closer)
    ->  { Items = [] }
    ;   more_items(Item, Closer, Items)
    ).

more_items(Item, Closer, [First|Rest]) -->
    call(Item, First),
    (   [symbol(',')-_]
    ->  more_items(Item, Closer, Rest)
    ;   closing(Closer)
    ->  { Rest = [] }
    ;   expected(['`,`', Closer])
    ).

% A run of brackets closes whatever is open, innermost first.
closing(symbol(Symbol), [symbol(Symbol)-_|Tokens], Tokens).
closing(closers(Bracket, Count), [closers(Bracket, Run)-Line|Tokens], Rest) :-
    Left is Run - Count,
    (   Left > 0
    ->  Rest = [closers(Bracket, Left)-Line|Tokens]
    ;   Left =:= 0,
        Rest = Tokens
    ).

closers(Bracket, Count, Others) -->
    (   closing(closers(Bracket, Count))
    ->  []
    ;   expected([closers(Bracket, Count)|Others])
    ).

keyword(Word) -->
    token(name(Word)).

symbol(Symbol) -->
    token(symbol(Symbol)).

token(Token) -->
    (   [Token-_]
    ->  []
    ;   expected([Token])
    ).

name(What, Name) -->
    (   [name(Name)-_]
    ->  []
    ;   expected([What])
    ).

next(Token), [Token-Line] --> [Token-Line].

line(Line), [Token-Line] --> [Token-Line].

% Each choice is a token or a description.
expected(Choices) -->
    [Token-Line],
    {   Token = bad(Cause)
    ->  throw(rule_fault(Cause, Line))
    ;   throw(rule_fault(expected(Choices, Token), Line))
    }.
