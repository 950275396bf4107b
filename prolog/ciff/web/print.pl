:- module(ciffweb_print,
          [ print_errors/1,             % +Errors
            print_repair/1              % +Repair
          ]).

/** <module> Errors and repairs as `File:Line:` lines on the current output
*/

:- use_module('../syntax', []).
:- use_module(library(apply), [foldl/5, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(markup, [attributes_markup//2, content_markup//3]).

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
    \+ \+ ( maplist(call, Names), maplist(print_insert, Inserts) ),
    forall(member(Goal, Constraints),
           format('where ~W~n', [Goal, [quoted(true), variable_names(Names), module(ciff_syntax),
                                        portray_clause(true), spacing(next_argument)]])),
    \+ \+ ( maplist(call, Names), print_errors(Left) ).

name_open(Variable, Name = Variable, Number, Next) :-
    format(atom(Name), '_~W', ['$VAR'(Number), [numbervars(true)]]),
    succ(Number, Next).

print_insert(insert(File:Line, XPath, Node)) :-
    node_words(Node, Format, Markup),
    format('~w:~d: insert ', [File, Line]),
    format(Format, [Markup]),
    format(' in ~w~n', [XPath]).

node_words(attribute(Name, Value), 'attribute~s', Markup) :-
    phrase(attributes_markup(inf, [attribute(Name, Value)]), Markup).
node_words(text(Value), 'text ~s', Markup) :-
    phrase(content_markup(inf, markup, [text(Value)]), Markup).
node_words(element(Name, Nodes), '~s', Markup) :-
    phrase(content_markup(inf, markup, [element(Name, Nodes)]), Markup).
