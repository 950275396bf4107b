:- module(ciff_supply,
          [ supply/3,                   % +Workspace, +Settings, -Pending
            is_displaced/2              % +Supplied, +Settings
          ]).

/** <module> Giving a program or a query the forms and the predefined predicates that it calls

The engine first compiles each as a call like any other. So whatever the program defines itself wins, wherever it does, and a
program that uses none of them never loads this module.
*/

:- use_module('../loading/missing_predicates', [external_predicates/2]).
:- use_module('../loading/sources', [prepend/3]).
:- use_module('../native').
:- use_module(library).
:- use_module(reading).
:- autoload(library(lists), [member/2]).
:- autoload(dispatch, [dispatch_definitions/2]).

%!  supply(+Workspace, +Settings, -Pending:list) is det.
%
%   Pending has supplied(Reach, Externals) if other externals than these could change the program: any at all if Reach
%   is `all`, and else those with the name of a form.

supply(Workspace, Settings, Pending) :-
    external_predicates(Settings, Externals),
    findall(Form, form(Form), Forms),
    native_own(Workspace, Forms, Defined),
    prepend(Externals, Defined, Own),
    wanted(Workspace, form, Externals, Calls),
    findall(Number, member(call(_, Number, _), Calls), Numbers),
    (   Numbers == []
    ->  Statements = []
    ;   native_retire(Workspace, Numbers, Statements)
    ),
    forall(member(Statement, Statements), restate(Workspace, Own, Statement)),
    define_wanted(Workspace, Externals-Own, forms, Reach),
    ( Statements == [] -> Pending = [] ; Pending = [supplied(Reach, Externals)] ).

wanted(Workspace, Kind, Externals, Calls) :-
    findall(Predicate, ( call(Kind, Predicate), \+ memberchk(Predicate, Externals) ), Predicates),
    length(Predicates, Most),
    native_undefined(Workspace, only(Predicates), Most, _, Calls).

restate(Workspace, Own, Number) :-
    native_statement(Workspace, Number, statement(Term, _, Place)),
    (   Place == query:0
    ->  must_be_named(Term),
        plain_statement(Own, (?- Term), (?- Plain), Helpers)
    ;   plain_statement(Own, Term, Plain, Helpers)
    ),
    define_helpers(Workspace, Number, Helpers),
    native_restate(Workspace, Number, Term, Plain).

must_be_named(Goals) :-
    term_singletons(Goals, Singletons),
    (   member(Goal, Goals),
        member(Singleton, Singletons),
        Goal == Singleton
    ->  throw(error(instantiation_error, ciff_query))
    ;   true
    ).

define_helpers(Workspace, Caller, Helpers) :-
    forall(member(Name/Arity-Clauses, Helpers), native_supply(Workspace, Caller, Name, Arity, none, Clauses)).

%   Definitions may call for further ones.
define_wanted(Workspace, Externals-Own, Reach0, Reach) :-
    native_complete(Workspace, Undefined),
    (   Undefined > 0,
        wanted(Workspace, predefined, Externals, Calls),
        Calls \== []
    ->  forall(member(call(Predicate, _, Caller), Calls), define(Predicate, Workspace, Caller, Externals-Own)),
        ( memberchk(call('$apply'/2, _, _), Calls) -> Reach1 = all ; Reach1 = Reach0 ),
        define_wanted(Workspace, Externals-Own, Reach1, Reach)
    ;   Reach = Reach0
    ).

define('$apply'/2, Workspace, Caller, Externals-Own) =>
    native_predicates(Workspace, Defined),
    prepend(Externals, Defined, Predicates),
    dispatch_definitions(Predicates, Definitions),
    forall(member(Definition, Definitions), add_definition(Workspace, Caller, Own, Definition)).
define(Predicate, Workspace, Caller, _) =>
    definition(Predicate, Modes, Clauses),
    add_definition(Workspace, Caller, [], Predicate-Modes-Clauses).

add_definition(Workspace, Caller, Own, Name/Arity-Modes-Clauses) :-
    findall(Plain,
            ( member(Clause, Clauses),
              plain_statement(Own, Clause, Plain, Helpers),
              define_helpers(Workspace, Caller, Helpers)
            ),
            Plains),
    native_supply(Workspace, Caller, Name, Arity, Modes, Plains).

%!  is_displaced(+Supplied, +Settings) is semidet.
%
%   The externals of Settings could change a program for which supply/3 gave this.

is_displaced(supplied(Reach, Known), Settings) :-
    external_predicates(Settings, Externals),
    member(External, Externals),
    \+ memberchk(External, Known),
    ( Reach == all ; form(External) ),
    !.
