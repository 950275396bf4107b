:- module(ciff_sources,
          [ fold_sources/4,             % +Module:Sources, :Sink, +State0, -State
            is_handle/1,                % @Term
            listed/2                    % +Given, -Items
          ]).

/** <module> From sources to statements

A _statement_ is statement(Term, Names, File:Line), where Names is a list of Name = Variable. Term is a
clause, a fact, an integrity constraint, a denial, abducible(Specifications) or `:- dynamic(Specifications)`.

_Declarations_ are what the program has said so far that the engine does not need, the latest first: op/3,
sentence(Literal, Pieces) for `#pred`, query(Goal, Names) for `?-`, style(Style, Place) for style_check/1,
`translated` if some statements are not as the user wrote them, and directive(Predicates, Statement) for a `:- Body` that is
a denial only if the program defines those Predicates; with none, it is a table with modes. A handle also has the
supplied/2 of supply/4.

Beside the public sources, the pack's own libraries may give internal(Source): see rare_sources.pl.
*/

:- use_module(reader).
:- autoload(library(error), [must_be/2]).
:- autoload(handles, [fold_handle/4]).
:- autoload(rare_sources, [fold_rare_source/5]).

:- meta_predicate fold_sources(+, 3, +, -).

%!  is_handle(@Term) is semidet.

is_handle(Term) :-
    blob(Term, ciff_program).

%!  fold_sources(+Sources, :Sink, +State0, -State) is det.
%
%   Does call(Sink, Item, Value0, Value) for each item of Sources, which may be qualified by the caller's
%   module. A state is Declarations-Value. Handles come before all else. An item is a statement,
%   forward_rule(Statement), handle(Handle), the facts/1 or modes/2 of an internal source, or stream(In, File). The
%   last is an offer to take the next statements straight from the stream, which Sink may ignore.

fold_sources(Qualified, Sink, State0, State) :-
    strip_module(Qualified, Module, Given),
    listed(Given, Sources),
    fold_handles(Sources, Others, Sink, State0, State1),
    fold_others(Others, Module, Sink, State1, State).

%!  listed(+Given, -Items:list) is det.
%
%   Given is a list, or its only item.

listed(Given, Items) :-
    (   is_list(Given)
    ->  Items = Given
    ;   Given \= [_|_]
    ->  Items = [Given]
    ;   must_be(list, Given)
    ).

fold_handles([], [], _, State, State).
fold_handles([Source|Sources], Others, Sink, State0, State) :-
    (   is_handle(Source)
    ->  fold_handle(Source, Sink, State0, State1),
        fold_handles(Sources, Others, Sink, State1, State)
    ;   Others = [Source|Rest],
        fold_handles(Sources, Rest, Sink, State0, State)
    ).

fold_others([], _, _, State, State).
fold_others([Source|Sources], Module, Sink, State0, State) :-
    (   var(Source)
    ->  must_be(nonvar, Source)
    ;   fold_source(Source, Module, Sink, State0, State1)
    ),
    fold_others(Sources, Module, Sink, State1, State).

fold_source(text(Text), _, Sink, State0, State) :-
    !,
    read_text(Text, text:1, Sink, State0, State).
fold_source(terms(Terms), _, Sink, State0, State) :-
    !,
    (   is_list(Terms)
    ->  copy_term_nat(Terms, Plain),
        fold_terms(Plain, 1, Sink, State0, State)
    ;   must_be(list, Terms)
    ).
fold_source(Source, Module, Sink, State0, State) :-
    ( memberchk(Source, [block(_), clauses(_)]) ; Source = internal(Kind), compound(Kind) ),
    !,
    fold_rare_source(Source, Module, Sink, State0, State).
fold_source(Specification, _, Sink, State0, State) :-
    (   ( string(Specification) ; callable(Specification), Specification \= [_|_] ),
        acyclic_term(Specification)
    ->  source_file_name(Specification, [extensions([alp, ''])], File),
        read_file(File, [], Sink, State0, State)
    ;   throw(error(type_error(ciff_source, Specification), _))
    ).

fold_terms([], _, _, State, State).
fold_terms([Term|Terms], Number, Sink, State0, State) :-
    take_statement(statement(Term, [], terms:Number), origin(none, []), Sink, State0, State1),
    succ(Number, Next),
    fold_terms(Terms, Next, Sink, State1, State).
