:- module(ciff_statements,
          [ source_statements/2,        % +Module:Sources, -Statements
            handle_statements/3,        % +Handle, +Which, -Statements
            handle_fact_predicates/2    % +Handle, -Predicates
          ]).

/** <module> Programs as lists of statements, for the libraries that translate or interpret them

A statement is statement(Term, Names, File:Line); see sources.pl. To run statements, give
internal(statements(List)) as a source.
*/

:- use_module(native).
:- use_module(options).
:- use_module(sources).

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

with_handle(Handle, Workspace, Goal) :-
    settings([], Settings),
    setup_call_cleanup(native_open(Settings, Workspace),
                       ( native_include(Workspace, Handle, share), Goal ),
                       native_close(Workspace)).
