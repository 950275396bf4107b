:- module(ciff_sources,
          [ fold_sources/4,             % +Module:Sources, :Sink, +State0, -State
            is_handle/1,                % @Term
            prepend/3                   % +Items, +List, -Joined
          ]).

/** <module> From sources to statements

A _statement_ is statement(Term, Names, File:Line), where Names is a list of Name = Variable. Term is a
clause, a fact, an integrity constraint, a denial, abducible(Specifications) or `:- dynamic(Specifications)`.

_Declarations_ are what the program has said so far that the engine does not need, the latest first: op/3,
sentence(Literal, Pieces) for `#pred`, query(Goal, Names) for `?-`, style(Style, Place) for style_check/1,
`translated` if some statements are not as the user wrote them, and directive(Predicates, Statement) for a `:- Body` that is
a denial only if the program defines those Predicates. A handle also has the supplied/2 of supply/4.

Beside the public sources, the pack's own libraries may give:

  - internal(statements(List)): statements with their own places and names;
  - internal(input(Name)): standard input, read as a file of that name;
  - internal(facts(Handle)): only the ground facts of a handle, copied in C;
  - internal(modes(Name/Arity, Modes)): a predicate of the statements before it waits, as in c_src/join/waiting.h;
  - internal(texts(Text, Module:Goal)): a text of facts for each solution of Goal. Each goes to the engine at
    once, so millions of facts need no room on Prolog's stacks. It is only for building a program, not for
    listing statements.
*/

:- use_module('../native').
:- use_module(files).
:- use_module(reader).
:- autoload(library(error), [must_be/2]).
:- autoload(blocks, [read_block/4]).
:- autoload(clauses, [take_clauses/4]).
:- autoload(shell_input, [read_input/4]).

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
    source_list(Given, Sources),
    fold_handles(Sources, Others, Sink, State0, State1),
    fold_others(Others, Module, Sink, State1, State).

source_list(Given, Sources) :-
    (   is_list(Given)
    ->  Sources = Given
    ;   Given \= [_|_]
    ->  Sources = [Given]
    ;   must_be(list, Given)
    ).

fold_handles([], [], _, State, State).
fold_handles([Source|Sources], Others, Sink, State0, State) :-
    (   is_handle(Source)
    ->  State0 = Declarations0-Value0,
        native_recall(Source, declarations, Declared),
        prepend(Declared, Declarations0, Declarations),
        call(Sink, handle(Source), Value0, Value),
        fold_handles(Sources, Others, Sink, Declarations-Value, State)
    ;   Others = [Source|Rest],
        fold_handles(Sources, Rest, Sink, State0, State)
    ).

%!  prepend(+Items, +List, -Joined) is det.
%
%   As append/3. Loading library(lists) would take a fifth of the time that the pack needs to start.

prepend([], List, List).
prepend([Item|Items], List, [Item|Rest]) :-
    prepend(Items, List, Rest).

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
fold_source(block(Name), Module, Sink, State0, State) :-
    !,
    read_block(Module:Name, Sink, State0, State).
fold_source(clauses(Predicate), Module, Sink, State0, State) :-
    !,
    take_clauses(Module:Predicate, Sink, State0, State).
fold_source(internal(input(Name)), _, Sink, State0, State) :-
    !,
    read_input(Name, Sink, State0, State).
fold_source(internal(texts(Text, Goal)), _, Sink, State, State) :-
    !,
    forall(Goal, read_text(Text, facts:1, Sink, State, _)).
fold_source(internal(Source), _, Sink, Declarations0-Value0, Declarations-Value) :-
    compound(Source),
    !,
    (   Source = statements(Statements)
    ->  fold_items(Statements, Sink, Value0, Value),
        Declarations = [translated|Declarations0]
    ;   call(Sink, Source, Value0, Value),
        Declarations = Declarations0
    ).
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

fold_items([], _, Value, Value).
fold_items([Item|Items], Sink, Value0, Value) :-
    call(Sink, Item, Value0, Value1),
    fold_items(Items, Sink, Value1, Value).
