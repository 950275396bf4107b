:- module(ciff_supply,
          [ supply/4,                   % +Workspace, +Goals, +Settings, -Pending
            names_more/3,               % +Workspace, +Goals, +Unreached
            is_displaced/2              % +Supplied, +Settings
          ]).

/** <module> Giving a program or a query the forms and the predefined predicates that it calls

The engine first compiles each as a call like any other. So whatever the program defines itself wins, wherever it does, and a
program that uses none of them never loads this module.
*/

:- use_module('../basics').
:- use_module('../native').
:- use_module(names, [external_predicates/2, form/1, in_library/1]).
:- autoload(library, [definition/3, predefined/1]).
:- autoload(reading, [plain_statement/4]).
:- autoload(dispatch, [dispatch_definitions/2, query_data/2, reachable/4]).

%!  supply(+Workspace, +Goals:list, +Settings, -Pending:list) is det.
%
%   Goals are those of a query that is still to come. Pending has supplied(Reach, Externals) if other externals than these
%   could change the program. Reach is `forms` if only one with the name of a form could. It is all_but(Names) if the program
%   calls unknown goals, and then a query that holds one of those Names could too.

supply(Workspace, Goals, Settings, Pending) :-
    external_predicates(Settings, Externals),
    findall(Form, form(Form), Forms),
    native_own(Workspace, Forms, Defined),
    prepend(Externals, Defined, Own),
    wanted(Workspace, form, Externals, Calls),
    findall(Number, among(Calls, call(_, Number, _)), Numbers),
    (   Numbers == []
    ->  Statements = []
    ;   native_retire(Workspace, Numbers, Statements)
    ),
    forall(among(Statements, Statement), restate(Workspace, Own, Statement)),
    define_wanted(Workspace, in_library, given(Externals, Own, Goals), Reach),
    ignore(Reach = forms),
    ( Statements-Reach == []-forms -> Pending = [] ; Pending = [supplied(Reach, Externals)] ).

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
    (   among(Goals, Goal),
        among(Singletons, Singleton),
        Goal == Singleton
    ->  throw(error(instantiation_error, ciff_query))
    ;   true
    ).

define_helpers(Workspace, Caller, Helpers) :-
    forall(among(Helpers, Name/Arity-Clauses), native_supply(Workspace, Caller, Name, Arity, none, Clauses)).

%   Definitions may call for further ones.
define_wanted(Workspace, Kind, Given, Reach) :-
    native_complete(Workspace, Undefined, _),
    (   Undefined > 0,
        arg(1, Given, Externals),
        wanted(Workspace, Kind, Externals, Calls),
        Calls \== []
    ->  forall(among(Calls, call(Predicate, _, Caller)), define(Predicate, Workspace, Caller)),
        (   memberchk(call('$apply'/2, _, Caller), Calls)
        ->  define_dispatch(Workspace, Caller, Given, Reach)
        ;   true
        ),
        define_wanted(Workspace, predefined, Given, Reach)
    ;   true
    ).

define(Predicate, Workspace, Caller) :-
    (   definition(Predicate, Modes, Clauses)
    ->  add_definition(Workspace, Caller, [], Predicate-Modes-Clauses)
    ;   true
    ).

%   An external may give any name.
define_dispatch(Workspace, Caller, given(Externals, Own, Goals), all_but(Unreached)) :-
    native_predicates(Workspace, Defined),
    prepend(Externals, Defined, Predicates),
    dispatch_definitions(Predicates, All),
    (   Externals == []
    ->  native_names(Workspace, program, InProgram),
        query_names(Workspace, Goals, InQuery),
        prepend(InQuery, InProgram, Names),
        reachable(Names, All, Definitions, Unreached)
    ;   Definitions-Unreached = All-[]
    ),
    forall(among(Definitions, Definition), add_definition(Workspace, Caller, Own, Definition)).

query_names(Workspace, Goals, Names) :-
    ( acyclic_term(Goals) -> query_data(Goals, Data) ; Data = Goals ),
    native_names(Workspace, Data, Names).

%!  names_more(+Workspace, +Goals:list, +Unreached:list) is semidet.
%
%   The query could hand one of these names to a call.

names_more(Workspace, Goals, Unreached) :-
    query_names(Workspace, Goals, Names),
    among(Names, Name),
    memberchk(Name, Unreached),
    !.

add_definition(Workspace, Caller, Own, Name/Arity-Modes-Clauses) :-
    findall(Plain,
            ( among(Clauses, Clause),
              plain_statement(Own, Clause, Plain, Helpers),
              define_helpers(Workspace, Caller, Helpers)
            ),
            Plains),
    native_supply(Workspace, Caller, Name, Arity, Modes, Plains).

%!  is_displaced(+Supplied, +Settings) is semidet.
%
%   The externals of Settings could change a program for which supply/4 gave this.

is_displaced(supplied(Reach, Known), Settings) :-
    external_predicates(Settings, Externals),
    among(Externals, External),
    \+ memberchk(External, Known),
    ( Reach = all_but(_) ; form(External) ),
    !.
