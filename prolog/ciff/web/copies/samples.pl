:- module(ciffweb_samples,
          [ regex_sample/3              % +Seed, +Regex, -Text
          ]).

/** <module> Texts that a regular expression is likely to match

Assertions, options and back-references are passed over, so the caller must test the text.
*/

:- use_module('../rules/regex', [regex_fault/2, regex_finds/2]).
:- use_module(library(apply), [foldl/4, include/3]).
:- use_module(library(dcg/basics), [integer//1, string_without//2]).
:- use_module(library(lists), [append/2, append/3, nth0/3]).

%!  regex_sample(+Seed:nonneg, +Regex:atom, -Text:atom) is semidet.
%
%   The seed 0 gives the plainest text.

regex_sample(Seed, Regex, Text) :-
    atom_codes(Regex, Written),
    once(phrase(alternatives(Tree), Written)),
    once(phrase(sample(seed(Seed), Tree), Codes)),
    atom_codes(Text, Codes).

% Tree ::= either(Trees) | all(Trees) | times(Least, Most, Tree) | one(Codes)
alternatives(either([all(Items)|Others])) -->
    items(Items),
    ( `|` -> alternatives(either(Others)) ; { Others = [] } ).

items([Item|Items]) -->
    item(Single),
    !,
    ( count(Least, Most) -> ( `?` ; `+` ; [] ), { Item = times(Least, Most, Single) } ; { Item = Single } ),
    items(Items).
items([]) --> [].

count(0, inf) --> `*`.
count(1, inf) --> `+`.
count(0, 1) --> `?`.
count(Least, Most) -->
    `{`, integer(Least), ( `,` -> ( integer(Most) ; { Most = inf } ) ; { Most = Least } ), `}`.

item(all([])) --> ( `^` ; `$` ; `\\`, [Code], { memberchk(Code, `AbBzZ123456789`) } ).
item(all([])) --> `(?`, ( `<` ; [] ), ( `=` ; `!` ), alternatives(_), `)`.
item(all([])) --> `(?`, string_without(`:<)`, _), `)`.
item(Tree) --> `(`, ( `?` -> string_without(`:>`, _), [_] ; [] ), alternatives(Tree), `)`.
item(one(Codes)) --> class(Written), { members(Written, Codes) }.
item(one([Code])) --> [Code], { \+ memberchk(Code, `|)`) }.

class(`.`) --> `.`.
class([0'\\, Letter, 0'{|Rest]) -->
    `\\`, [Letter], { memberchk(Letter, `pPx`) }, `{`, string_without(`}`, Name), `}`,
    { append(Name, `}`, Rest) }.
class([0'\\, Code]) --> `\\`, [Code].
class([0'[, First|Rest]) --> `[`, [First], class_rest(First, Rest).

class_rest(0'\\, [Code|Rest]) --> !, [Code], class_rest(none, Rest).
class_rest(0':, `]`) --> `]`, \+ ( string_without(`[`, Later), { memberchk(0'], Later) } ), !.
class_rest(Previous, Codes) -->
    [Code],
    ( { Code == 0'], Previous \== 0': } -> { Codes = `]` } ; { Codes = [Code|Rest] }, class_rest(Code, Rest) ).

% The expression itself tells which of the likely characters it takes.
members(Written, Codes) :-
    atom_codes(Class, Written),
    \+ regex_fault(Class, _),
    append([`xabcdefghijklmnopqrstuvwyzXABCDEFGHIJKLMNOPQRSTUVWYZ1234567890-_. /:@`, Written], Likely),
    include(takes(Class), Likely, Codes).

takes(Class, Code) :-
    char_code(Character, Code),
    regex_finds(Class, Character).

sample(Seed, either(Trees)) -->
    { pick(Seed, Trees, Tree) },
    sample(Seed, Tree).
sample(Seed, all(Trees)) -->
    foldl(sample(Seed), Trees).
sample(Seed, times(Least, Most, Tree)) -->
    { pick(Seed, [0, 1, 2, 3, 8], More),
      Count is min(Most, Least + More),
      findall(Tree, between(1, Count, _), Trees)
    },
    sample(Seed, all(Trees)).
sample(Seed, one(Codes)) -->
    { pick(Seed, Codes, Code) },
    [Code].

% A generator of its own leaves the caller's random numbers alone.
pick(Seed, Choices, Choice) :-
    arg(1, Seed, Before),
    After is Before * 48271 mod 2147483647,
    setarg(1, Seed, After),
    length(Choices, Count),
    Count > 0,
    Index is After mod Count,
    nth0(Index, Choices, Choice).
