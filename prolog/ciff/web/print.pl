:- module(ciffweb_print,
          [ print_errors/1,             % +Errors
            print_repair/1,             % +Repair
            test_words/2                % +Test, -Words
          ]).

/** <module> Errors and repairs as `File:Line:` lines on the current output
*/

:- use_module('../syntax', []).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3]).
:- autoload('copies/markup', [node_markup//2]).

%!  print_errors(+Errors) is det.
%
%   Ordered by place, then by arguments.

print_errors(Errors) :-
    msort(Errors, ByArguments),
    sort(2, @=<, ByArguments, Ordered),
    maplist(print_error, Ordered).

print_error(web_error(Arguments, File:Line)) :-
    once(append(Values, [Message], Arguments)),
    (   Values == []
    ->  format('~w:~d: ~w~n', [File, Line, Message])
    ;   atomic_list_concat(Values, ', ', Text),
        format('~w:~d: ~w: ~w~n', [File, Line, Message, Text])
    ).

%!  print_repair(+Repair) is det.
%
%   The open values are called `_A`, `_B` and so on.

print_repair(repair(Inserts, Constraints, Left, _)) :-
    term_variables(Inserts-Constraints, Open),
    foldl(name_open, Open, Names, 0, _),
    partition(subsumes_term(ciffweb_test(_)), Constraints, Tests, Goals),
    \+ \+ ( Open = Names, maplist(print_insert, Inserts) ),
    \+ \+ ( maplist(as_variable, Names, Open), maplist(print_goal, Goals) ),
    \+ \+ ( Open = Names, maplist(print_test, Tests), print_errors(Left) ).

as_variable(Name, '$VAR'(Name)).

print_goal(Goal) :-
    format('where ~W~n', [Goal, [quoted(true), numbervars(true), module(ciff_syntax), portray_clause(true),
                                 spacing(next_argument)]]).

print_test(ciffweb_test(Test)) :-
    test_words(Test, Words),
    format('where ~w~n', [Words]).

%!  test_words(+Test, -Words:string) is det.
%
%   A lasting test of lasting.pl, much as a rule would have it.

test_words(not(Test), Words) =>
    test_words(Test, Positive),
    string_concat("not ", Positive, Words).
test_words(matches(Value, Regex), Words) =>
    atom_string(Regex, Text),
    format(string(Words), 'matches(~w, ~q)', [Value, Text]).
test_words(dead_link(Link, _, _), Words) =>
    format(string(Words), 'dead_link(~w)', [Link]).
test_words(Comparison, Words) =>
    Comparison =.. [Operator, Left, Right],
    format(string(Words), '~w ~w ~w', [Left, Operator, Right]).

name_open(_, Name, Number, Next) :-
    format(atom(Name), '_~W', ['$VAR'(Number), [numbervars(true)]]),
    succ(Number, Next).

print_insert(insert(File:Line, XPath, Node)) :-
    phrase(node_markup(style(xml, atomic), Node), Markup),
    functor(Node, Kind, _),
    memberchk(Kind-Word, [attribute-attribute, text-'text ', element-'']),
    format('~w:~d: insert ~w~s in ~w~n', [File, Line, Word, Markup, XPath]).
