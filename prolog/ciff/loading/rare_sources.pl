:- module(ciff_rare_sources,
          [ fold_rare_source/5          % +Source, +Module, +Sink, +State0, -State
          ]).

/** <module> The sources that a plain call does without

Beside block/1 and clauses/1, these are for the pack's own libraries:

  - internal(statements(List)): statements with their own places and names;
  - internal(input(Name)): standard input, read as a file of that name;
  - internal(facts(Handle)): only the ground facts of a handle, copied in C;
  - internal(modes(Name/Arity, Modes)): a predicate of the statements before it waits, as in c_src/join/waiting.h;
  - internal(texts(Text, Module:Goal)): a text of facts for each solution of Goal. Each goes to the engine at
    once, so millions of facts need no room on Prolog's stacks. It is only for building a program, not for
    listing statements.
*/

:- use_module(reader, [read_text/5]).
:- autoload(blocks, [read_block/4]).
:- autoload(clauses, [take_clauses/4]).
:- autoload(shell_input, [read_input/4]).

%!  fold_rare_source(+Source, +Module, +Sink, +State0, -State) is det.
%
%   As fold_sources/4, for one source of the caller's Module.

fold_rare_source(block(Name), Module, Sink, State0, State) =>
    read_block(Module:Name, Sink, State0, State).
fold_rare_source(clauses(Predicate), Module, Sink, State0, State) =>
    take_clauses(Module:Predicate, Sink, State0, State).
fold_rare_source(internal(input(Name)), _, Sink, State0, State) =>
    read_input(Name, Sink, State0, State).
fold_rare_source(internal(texts(Text, Goal)), _, Sink, State0, State) =>
    forall(Goal, read_text(Text, facts:1, Sink, State0, _)),
    State = State0.
fold_rare_source(internal(statements(Statements)), _, Sink, Declarations-Value0, State) =>
    fold_items(Statements, Sink, Value0, Value),
    State = [translated|Declarations]-Value.
fold_rare_source(internal(Item), _, Sink, Declarations-Value0, State) =>
    call(Sink, Item, Value0, Value),
    State = Declarations-Value.

fold_items([], _, Value, Value).
fold_items([Item|Items], Sink, Value0, Value) :-
    call(Sink, Item, Value0, Value1),
    fold_items(Items, Sink, Value1, Value).
