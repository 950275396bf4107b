:- module(ciff_inspection,
          [ source_statements/2,        % +Module:Sources, -Statements
            handle_statements/3,        % +Handle, +Which, -Statements
            handle_fact_predicates/2,   % +Handle, -Predicates
            handle_constraints/2,       % +Handle, -Numbers
            goal_form/2,                % +Goal, -Form
            list_conjunction/2,         % +Goals, -Conjunction
            declared_predicates/3       % +Specifications, +Statement, -Indicators
          ]).

/** <module> Taking programs apart into statements and goals, for the libraries that translate them

A statement is statement(Term, Names, File:Line); see sources.pl. To run statements, give
internal(statements(List)) as a source.
*/

:- use_module('../basics').
:- use_module('../native').
:- use_module('../running/options').
:- use_module('../syntax').
:- use_module(sources).
:- autoload('../messages/errors', [load_error/2]).

:- meta_predicate with_handle(+, -, 0).

%!  source_statements(+Sources, -Statements:list) is det.
%
%   Reads any sources, handles too, and compiles nothing. The directives have been carried out, but for
%   `:- dynamic`. A forward rule is a statement like any other. Statements share no variables.

source_statements(Sources, Statements) :-
    fold_sources(Sources, collect, []-Statements, _-[]).

collect(statement(Term, Names, Place), List, Tail) =>
    (   acyclic_term(Term)
    ->  copy_term(statement(Term, Names, Place), Statement),
        List = [Statement|Tail]
    ;   throw(error(type_error(acyclic_term, Term), _))
    ).
collect(stream(_, _), List, Tail) =>
    List = Tail.
collect(forward_rule(Statement), List, Tail) =>
    collect(Statement, List, Tail).
collect(handle(Handle), List, Tail) =>
    handle_statements(Handle, all, Statements),
    prepend(Statements, Tail, List).
collect(facts(Handle), List, Tail) =>
    handle_statements(Handle, facts, Statements),
    prepend(Statements, Tail, List).

%!  handle_statements(+Handle, +Which, -Statements:list) is det.
%
%   Which is `all`, `facts` for the ground facts, or `rules` for all the others.

handle_statements(Handle, Which, Statements) :-
    with_handle(Handle, Workspace, native_statements(Workspace, Which, Statements)).

%!  handle_fact_predicates(+Handle, -Predicates:list) is det.
%
%   Name/Arity, or -(Name/Arity) if strongly negated, for each predicate that has a ground fact.

handle_fact_predicates(Handle, Predicates) :-
    with_handle(Handle, Workspace, native_fact_predicates(Workspace, Predicates)).

%!  handle_constraints(+Handle, -Numbers:list) is det.
%
%   The ordered numbers of the statements that are integrity constraints.

handle_constraints(Handle, Numbers) :-
    with_handle(Handle, Workspace, native_constraints(Workspace, Numbers)).

with_handle(Handle, Workspace, Goal) :-
    settings([], Settings),
    setup_call_cleanup(native_open(Settings, Workspace),
                       ( native_include(Workspace, Handle, share), Goal ),
                       native_close(Workspace)).

%!  goal_form(+Goal:callable, -Form) is det.
%
%   Form tells the construct, however Goal spells it: `true`, `false`, and(A, B), or(A, B), not(G),
%   equal(A, B), compare(Relation, A, B) with one of Prolog's six comparisons, domain(Terms, Domain), or
%   atom(Goal).

goal_form(Goal, Form) :-
    (   construct(Goal, Construct)
    ->  Form = Construct
    ;   Form = atom(Goal)
    ).

construct(true, true).
construct(false, false).
construct(fail, false).
construct((A, B), and(A, B)).
construct((A ; B), or(A, B)).
construct(not(G), not(G)).
construct(\+ G, not(G)).
construct(A = B, equal(A, B)).
construct(A == B, equal(A, B)).
construct(A \= B, not(A = B)).
construct(A \== B, not(A = B)).
construct(dif(A, B), not(A = B)).
construct(A is B, compare(=:=, A, B)).
construct(A =:= B, compare(=:=, A, B)).
construct(A =\= B, compare(=\=, A, B)).
construct(A < B, compare(<, A, B)).
construct(A > B, compare(>, A, B)).
construct(A =< B, compare(=<, A, B)).
construct(A >= B, compare(>=, A, B)).
construct(A #= B, compare(=:=, A, B)).
construct(A #\= B, compare(=\=, A, B)).
construct(A #< B, compare(<, A, B)).
construct(A #> B, compare(>, A, B)).
construct(A #=< B, compare(=<, A, B)).
construct(A #>= B, compare(>=, A, B)).
construct(Term in Domain, domain(Term, Domain)).
construct(Terms ins Domain, domain(Terms, Domain)).

%!  list_conjunction(+Goals:list, -Conjunction) is det.

list_conjunction([], true).
list_conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        list_conjunction(Goals, Rest)
    ).

%!  declared_predicates(+Specifications, +Statement, -Indicators:list) is det.
%
%   Indicators are the predicates that the argument of abducible/1 or dynamic/1 names, each as Name/Arity or,
%   if strongly negated, as -(Name/Arity).

declared_predicates(Specifications, Statement, Indicators) :-
    (   phrase(declared(Specifications), Found)
    ->  Indicators = Found
    ;   load_error(bad_declaration(Specifications), Statement)
    ).

declared(Term) -->
    { var(Term) },
    !,
    { fail }.
declared([]) -->
    !.
declared([First|Rest]) -->
    !,
    declared(First),
    declared(Rest).
declared((First, Rest)) -->
    !,
    declared(First),
    declared(Rest).
declared(-(Positive)) -->
    !,
    { phrase(declared(Positive), [Indicator]) },
    (   { Indicator = -(Twice) }
    ->  [Twice]
    ;   [-(Indicator)]
    ).
declared(Name/Arity) -->
    { integer(Arity) },
    !,
    (   { atom(Name) }
    ->  [Name/Arity]
    ;   { nonvar(Name), Name = -(Positive) },
        declared(-(Positive/Arity))
    ).
declared(Atom) -->
    { callable(Atom),
      functor(Atom, Name, Arity)
    },
    [Name/Arity].
