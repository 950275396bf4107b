:- module(ciff_blocks,
          [ expand_block/2,             % +Name, -Clauses
            read_block/4                % +Module:Name, +Sink, +State0, -State
          ]).

/** <module> Programs between begin_ciff/1 and end_ciff/0 in a Prolog file

The text of a block becomes a clause of block_text/5 that belongs to that file, so it is replaced when the
file is loaded again. It is read, like any other source, when a call uses it.
*/

:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [existence_error/2, must_be/2]).
:- use_module(library(lists), [append/3]).
:- use_module('../syntax', []).
:- use_module('../thresholds').
:- use_module(reader).
:- autoload('../messages/errors', [load_error/2]).

%!  block_text(?Name, ?Module, ?Operators, ?Place, ?Text) is nondet.

:- multifile block_text/5.

%!  expand_block(+Name, -Clauses) is det.
%
%   Takes the text of the block from the file that is being loaded, up to and including `:- end_ciff.` The
%   declaration is for a .qlf file, which may be loaded before this module is.

expand_block(Name, [Declaration, '$source_location'(File, Line):ciff_blocks:Block]) :-
    Declaration = (:- multifile(ciff_blocks:block_text/5)),
    must_be(atom, Name),
    source_location(File, Line),
    prolog_load_context(stream, In),
    prolog_load_context(module, Module),
    line_count(In, First),
    findall(Operator, host_operator(Module, Operator), Operators),
    Block = block_text(Name, Module, Operators, File:First, Text),
    threshold(block_window, Window),
    (   block_extent(In, Window, Length, Ending)
    ->  read_string(In, Length, Text),
        read_string(In, Ending, _)
    ;   read_string(In, _, _),
        load_error(unended_block(Name), File:Line)
    ).

host_operator(Module, op(Priority, Type, Name)) :-
    current_op(Priority, Type, Module:Name),
    \+ current_op(Priority, Type, ciff_syntax:Name).

%   Looks ahead, twice as far each time. The block's own operators may not be known yet, so the terms that
%   do not parse are passed over.
block_extent(In, Ahead, Length, Ending) :-
    peek_string(In, Ahead, Peeked),
    split_string(Peeked, "\r", "", Parts),
    atomic_list_concat(Parts, Text),
    (   setup_call_cleanup(open_string(Text, Copy), find_end(Copy, Length, End), close(Copy))
    ->  Ending is End - Length
    ;   string_length(Peeked, Available),
        Available >= Ahead // 4
    ->  Further is 2 * Ahead,
        block_extent(In, Further, Length, Ending)
    ).

find_end(In, Start, End) :-
    repeat,
    (   at_end_of_stream(In)
    ->  !,
        fail
    ;   read_term(In, Term,
                  [module(ciff_syntax), syntax_errors(quiet), term_position(Position), quasi_quotations(_)]),
        Term == (:- end_ciff)
    ->  !,
        stream_position_data(char_count, Position, Start),
        character_count(In, End)
    ).

%!  read_block(+Name, +Sink, +State0, -State) is det.
%
%   Reads the blocks of that name in the caller's module, or else in the one module that has any.

read_block(Qualified, Sink, State0, State) :-
    strip_module(Qualified, Caller, Name),
    must_be(atom, Name),
    block_module(Name, Caller, Module),
    findall(block(Operators, Place, Text), block_text(Name, Module, Operators, Place, Text), Blocks),
    foldl(read_one(Sink), Blocks, State0, State).

block_module(Name, Caller, Module) :-
    findall(Owner, block_text(Name, Owner, _, _, _), Found),
    sort(Found, Owners),
    (   memberchk(Caller, Owners)
    ->  Module = Caller
    ;   Owners = [Module]
    ->  true
    ;   Owners == []
    ->  existence_error(ciff_block, Name)
    ;   format(atom(Comment), 'the modules ~q each have one; write block(Module:~q)', [Owners, Name]),
        throw(error(domain_error(unique_ciff_block, Name), context(_, Comment)))
    ).

read_one(Sink, block(Host, Place, Text), Declared-Value, State) :-
    append(Declared, Host, Operators),
    read_text(Text, Place, Sink, Operators-Value, State).
