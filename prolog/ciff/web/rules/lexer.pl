:- module(ciffweb_lexer,
          [ rule_tokens/2               % +Codes, -Tokens
          ]).

/** <module> The tokens of a rule file
*/

:- use_module('../site/pages', [xml_character/1, xml_value/2]).

%!  rule_tokens(+Codes, -Tokens:list) is det.
%
%   Each token is Token-Line, and is one of
%
%     - name(Atom), string(Text:atom), number(Value) and symbol(Atom);
%     - closers(Bracket, Count), for a run of `}` or of `]`;
%     - `end`, or bad(Cause) for what is no token. One of these is the last.

rule_tokens(Codes, Tokens) :-
    tokens(Codes, 1, 1, Tokens).

% The end has the line of the last token, which is where something is missing.
tokens([], _, Previous, [end-Previous]).
tokens([Code|Codes], Line, Previous, Tokens) :-
    (   Code == 0'\n
    ->  succ(Line, Next),
        tokens(Codes, Next, Previous, Tokens)
    ;   layout(Code, Codes, Rest)
    ->  tokens(Rest, Line, Previous, Tokens)
    ;   token(Token, [Code|Codes], Rest)
    ->  Tokens = [Token-Line|More],
        (   Token = bad(_)
        ->  More = []
        ;   tokens(Rest, Line, Line, More)
        )
    ;   Tokens = [bad(character(Code))-Line]
    ).

layout(0' ) --> [].
layout(0'\t) --> [].
layout(0'\r) --> [].
layout(0'\f) --> [].
layout(0'%) --> codes(\==(0'\n), _).

token(name(Name)) -->
    [First],
    { name_start(First) },
    codes(name_code, Codes),
    { atom_codes(Name, [First|Codes]) }.
token(Token) -->
    `"`,
    string_rest(Codes, Ending),
    {   Ending == closed
    ->  atom_codes(Text, Codes),
        Token = string(Text)
    ;   Token = bad(Ending)
    }.
token(number(Value)) -->
    ( `-` -> { Sign = "-" } ; { Sign = "" } ),
    digits(Whole),
    ( `.`, digits(Places) -> { Fraction = [0'.|Places] } ; { Fraction = [] } ),
    { format(atom(Text), '~w~s~s', [Sign, Whole, Fraction]),
      xml_value(Text, Value)
    }.
token(closers(Bracket, Count)) -->
    [Code],
    { memberchk(Code, `}]`) },
    codes(==(Code), Others),
    { char_code(Bracket, Code),
      length([Code|Others], Count)
    }.
token(symbol(Symbol)) -->
    (   [First, Second],
        { atom_codes(Symbol, [First, Second]),
          memberchk(Symbol, ['{{', '[[', '!=', \=, <=, =<, >=])
        }
    ;   [Code],
        { memberchk(Code, `{[(),@=<>*/`),
          char_code(Symbol, Code)
        }
    ).

string_rest([], closed) --> `"`, !.
string_rest([Code|Codes], Ending) -->
    `\\`, [Code], { memberchk(Code, `"\\`) },
    !,
    string_rest(Codes, Ending).
string_rest([], escape) --> `\\`, !.
string_rest(Codes, Ending) -->
    [Code], { Code \== 0'\n },
    !,
    (   { xml_character(Code) }
    ->  { Codes = [Code|Rest] },
        string_rest(Rest, Ending)
    ;   { Codes = [], Ending = character(Code) }
    ).
string_rest([], open_string) --> [].

digits([Digit|Digits]) -->
    codes(between(0'0, 0'9), [Digit|Digits]).

:- meta_predicate codes(1, -, +, -).

codes(Test, Codes) -->
    (   [Code], { call(Test, Code) }
    ->  { Codes = [Code|Rest] },
        codes(Test, Rest)
    ;   { Codes = [] }
    ).

% The productions NameStartChar and NameChar of XML 1.0.
name_start(Code) :-
    in_ranges([ 0'a-0'z, 0'A-0'Z, 0'_-0'_, 0':-0':, 0xC0-0xD6, 0xD8-0xF6, 0xF8-0x2FF, 0x370-0x37D,
                0x37F-0x1FFF, 0x200C-0x200D, 0x2070-0x218F, 0x2C00-0x2FEF, 0x3001-0xD7FF, 0xF900-0xFDCF,
                0xFDF0-0xFFFD, 0x10000-0xEFFFF ], Code).

name_code(Code) :-
    (   name_start(Code)
    ->  true
    ;   in_ranges([0'0-0'9, 0x2D-0x2E, 0xB7-0xB7, 0x300-0x36F, 0x203F-0x2040], Code)
    ).

in_ranges([Low-High|Ranges], Code) :-
    (   between(Low, High, Code)
    ->  true
    ;   in_ranges(Ranges, Code)
    ).
