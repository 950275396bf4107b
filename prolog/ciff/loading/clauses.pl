:- module(ciff_clauses,
          [ take_clauses/4              % +Module:Name/Arity, +Sink, +State0, -State
          ]).

/** <module> The clauses of a Prolog predicate, as a source
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [existence_error/2, must_be/2, type_error/2]).
:- use_module(reader).

%!  take_clauses(+Predicate, +Sink, +State0, -State) is det.
%
%   A clause that comes from no file has the place Name/Arity:Number. A predicate without clauses is
%   declared dynamic, so it is false without a warning.

take_clauses(Qualified, Sink, State0, State) :-
    predicate_head(Qualified, Module:Head),
    functor(Head, Name, Arity),
    format(atom(Label), '~q', [Name/Arity]),
    findall(Term-Place, located_clause(Module:Head, Term, Place), Found),
    (   Found == []
    ->  Clauses = [(:- dynamic(Name/Arity))-none]
    ;   Clauses = Found
    ),
    foldl(take_clause(Label, Sink), Clauses, 1-State0, _-State).

predicate_head(Qualified, Module:Head) :-
    strip_module(Qualified, Outer, Indicator),
    must_be(nonvar, Indicator),
    (   Indicator = QualifiedName/Arity
    ->  strip_module(Outer:QualifiedName, Module, Name),
        must_be(atom, Name),
        must_be(nonneg, Arity),
        functor(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ),
    (   predicate_property(Module:Head, defined)
    ->  true
    ;   existence_error(procedure, Module:Name/Arity)
    ).

located_clause(Module:Head, Term, Place) :-
    clause(Module:Head, Body, Reference),
    (   Body == true
    ->  Term = Head
    ;   Term = (Head :- Body)
    ),
    (   clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line))
    ->  Place = File:Line
    ;   Place = none
    ).

take_clause(Label, Sink, Term-Known, Number-State0, Next-State) :-
    (   Known == none
    ->  Place = Label:Number
    ;   Place = Known
    ),
    take_statement(statement(Term, [], Place), origin(none, []), Sink, State0, State),
    Next is Number + 1.
