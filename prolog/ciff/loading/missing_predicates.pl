:- module(ciff_missing_predicates,
          [ check_run/3,                % +Workspace, +Settings, +Count
            check_handle/4,             % +Workspace, +Settings, +ForwardRules, -Pending
            is_of_prolog/1,             % +Predicate
            reject_built_in/2           % +Predicate, +Statement
          ]).

/** <module> Predicates that are called and have no clauses

A built-in of Prolog among them is an error, unless it is external. The others get one warning.
*/

:- use_module('../basics').
:- use_module('../forms/names', [external_predicates/2]).
:- use_module('../messages/wording', [place//1]).
:- use_module('../native').
:- use_module('../thresholds').
:- autoload('../messages/errors', [load_error/2]).

:- multifile prolog:message//1.

%!  check_run(+Workspace, +Settings, +Count) is det.
%
%   Checks the program and the query of a run, which call at most Count predicates without clauses.

check_run(Workspace, Settings, Count) :-
    external_predicates(Settings, Externals),
    built_in_calls(Workspace, Count, Externals, Calls),
    (   Calls = [Call|_]
    ->  reject_call(Workspace, Call)
    ;   warn(Workspace, Settings, Externals)
    ).

%!  check_handle(+Workspace, +Settings, +ForwardRules, -Pending) is det.
%
%   Checks a program for ciff_compile/2. What a later call may make sense of is left Pending; see workspace.pl.

check_handle(Workspace, Settings, ForwardRules, Pending) :-
    native_undefined(Workspace, only([announce/1, hear/1, (+)/1]), 3, _, Global),
    native_undefined(Workspace, except([]), 0, Count, _),
    built_in_calls(Workspace, Count, [], Calls),
    prepend(Calls, Global, Deferred),
    findall(Predicate, called(Deferred, Predicate, _), Predicates),
    (   ForwardRules = [Rule]
    ->  Pending = [forward_rule(Rule)|Predicates]
    ;   Global \== []
    ->  Pending = Predicates
    ;   called(Calls, Predicate, Call),
        control(Predicate)
    ->  reject_call(Workspace, Call)
    ;   Pending = Predicates,
        external_predicates(Settings, Externals),
        prepend(Predicates, Externals, Excused),
        warn(Workspace, Settings, Excused)
    ).

called([Call|_], Predicate, Call) :-
    arg(1, Call, Predicate).
called([_|Calls], Predicate, Call) :-
    called(Calls, Predicate, Call).

%   Calls are in the order of the program. It goes through the shorter list: the calls, or the built-ins.
built_in_calls(Workspace, Count, Externals, Calls) :-
    (   threshold(many_missing, Many),
        Count < Many
    ->  Filter = except(Externals)
    ;   findall(Predicate, ( built_in(Predicate), \+ memberchk(Predicate, Externals) ), BuiltIns),
        Filter = only(BuiltIns)
    ),
    native_undefined(Workspace, Filter, Count, _, Candidates),
    findall(Call, ( called(Candidates, Predicate, Call), once(built_in(Predicate)) ), Unordered),
    sort(3, @=<, Unordered, Calls).

%!  is_of_prolog(+Predicate) is semidet.
%
%   It is built in, or in a library that Prolog loads by itself.

is_of_prolog(Name/Arity) :-
    (   built_in(Name/Arity)
    ->  true
    ;   functor(Head, Name, Arity),
        predicate_property(ciff_syntax:Head, autoload(_))
    ).

built_in(Predicate) :-
    control(Predicate).
built_in(Name/Arity) :-
    current_predicate(system:Name/Arity).
built_in(Name/Arity) :-
    higher_order(Name, Least, Most),
    between(Least, Most, Arity).

control(!/0).
control((->)/2).
control((*->)/2).
control(('|')/2).
control((:)/2).
control((^)/2).

higher_order(aggregate_all, 3, 4).
higher_order(aggregate, 3, 4).
higher_order(maplist, 2, 5).
higher_order(foldl, 4, 6).
higher_order(include, 3, 3).
higher_order(exclude, 3, 3).

reject_call(Workspace, call(Predicate, _, Number)) :-
    native_statement(Workspace, Number, Statement),
    reject_built_in(Predicate, Statement).

%!  reject_built_in(+Predicate, +Statement) is det.
%
%   Throws the load error for a Statement that calls Predicate, a Name/Arity, if that is a built-in.

reject_built_in(Predicate, Statement) :-
    (   control(Predicate)
    ->  load_error(control(Predicate), Statement)
    ;   built_in(Predicate)
    ->  load_error(built_in(Predicate), Statement)
    ;   true
    ).

warn(Workspace, Settings, Excused) :-
    (   get_dict(warn, Settings, true),
        threshold(shown_missing, Shown),
        native_undefined(Workspace, except(Excused), Shown, Count, Calls),
        Count > 0
    ->  findall(Number, called(Calls, _, call(_, Number, _)), Numbers),
        native_near_names(Workspace, Numbers, Near),
        describe(Calls, Near, Workspace, First),
        print_message(warning, ciff(no_clauses(First, Count)))
    ;   true
    ).

describe([], [], _, []).
describe([call(Predicate, _, Number)|Calls], [Name|Names], Workspace, [use(Predicate, Place, Name)|Uses]) :-
    native_statement(Workspace, Number, statement(_, _, Place)),
    describe(Calls, Names, Workspace, Uses).

prolog:message(ciff(no_clauses(Uses, Count))) -->
    (   { Count == 1 }
    ->  [ 'This predicate has no clauses and is not abducible, so it is false:', nl ]
    ;   [ 'These predicates have no clauses and are not abducible, so they are false:', nl ]
    ),
    uses(Uses, Count),
    [ 'If that is meant, declare it with :- dynamic. A Prolog predicate needs the option external(...).' ].

uses([], Left) -->
    (   { Left == 0 }
    ->  []
    ;   [ '    and ~D more'-[Left], nl ]
    ).
uses([use(Predicate, Place, Near)|Uses], Count) -->
    [ '    ' ], indicator(Predicate), [ ' in ' ], place(Place),
    (   { Near == none }
    ->  []
    ;   [ '; did you mean ' ], indicator(Near), [ '?' ]
    ),
    [ nl ],
    { Left is Count - 1 },
    uses(Uses, Left).

indicator(-(Predicate)) -->
    [ '-~q'-[Predicate] ].
indicator(Name/Arity) -->
    [ '~q'-[Name/Arity] ].
