:- module(ciff_global_chunks,
          [ in_chunks/4,                % +Term, -Short, -Instructions, ?Tail
            attach/2,                   % ?Variable, +Chunk
            own_chunks/2,               % +Row, -Own
            expand/1,                   % ?Term
            detach/4                    % +Term, -Plain, -Instructions, ?Tail
          ]).

/** <module> Large ground terms, a chunk at a time

A process is copied when it is suspended. If it held the rest of a long list, walking that list with a suspension
at each element would take quadratic time and space. So a large term of the program or the query is cut at every
32nd level. What lies below is a variable whose attribute, Trie-Number, names the next chunk, and which unification
fills in. The instruction chunk(Variable, Trie-Number) sets that attribute.
*/

:- use_module(library(apply), [foldl/5, maplist/2, maplist/3]).

large_cells(1000).
chunk_depth(32).

%!  in_chunks(+Term, -Short, -Instructions, ?Tail) is det.
%
%   After Instructions, Short stands for Term.

in_chunks(Term, Short, Instructions, Tail) :-
    large_cells(Large),
    term_size(Term, Cells),
    (   Cells < Large
    ->  Short = Term,
        Instructions = Tail
    ;   trie_new(Trie),
        chunk_depth(Depth),
        cut(Trie, unknown, Depth, Term, Short, Instructions, Tail)
    ).

cut(Trie, Known, Depth, Term, Short, Instructions, Tail) :-
    (   compound(Term),
        Depth > 0
    ->  compound_name_arguments(Term, Name, Arguments),
        Below is Depth - 1,
        foldl(cut(Trie, Known, Below), Arguments, Shorts, Instructions, Tail),
        compound_name_arguments(Short, Name, Shorts)
    ;   compound(Term),
        ( Known == ground ; ground(Term) )
    ->  chunk_depth(Full),
        cut(Trie, ground, Full, Term, Chunk, Inner, []),
        once(trie_property(Trie, value_count(Number))),
        maplist(numbered, Inner, Links),
        trie_insert(Trie, Number, Chunk-Links),
        Instructions = [chunk(Short, Trie-Number)|Tail]
    ;   Short = Term,
        Instructions = Tail
    ).

%   A trie that named itself would never be collected.

numbered(chunk(Variable, _-Number), Variable-Number).

%!  attach(?Variable, +Chunk) is semidet.
%
%   Carries out the instruction chunk(Variable, Chunk).

attach(Variable, Chunk) :-
    put_attr(New, ciff_global_chunks, Chunk),
    Variable = New.

attr_unify_hook(Chunk, Value) :-
    contents(Chunk, Value).

contents(Trie-Number, Value) :-
    trie_lookup(Trie, Number, Term-Links),
    maplist(attach_link(Trie), Links),
    Value = Term.

attach_link(Trie, Variable-Number) :-
    attach(Variable, Trie-Number).

%!  own_chunks(+Row, -Own) is det.
%
%   Own has a new variable for each argument that is a chunk. The callee fills in that one, so a caller that keeps
%   the start of a list does not see it grow.

own_chunks(Row, Own) :-
    (   arg(_, Row, Argument),
        attvar(Argument)
    ->  Row =.. [Name|Arguments],
        maplist(own_chunk, Arguments, Copies),
        Own =.. [Name|Copies]
    ;   Own = Row
    ).

own_chunk(Argument, Own) :-
    (   attvar(Argument)
    ->  copy_term(Argument, Own)
    ;   Own = Argument
    ).

%!  expand(?Term) is det.
%
%   Fills in all the chunks of Term.

expand(Term) :-
    term_attvars(Term, Variables),
    expand_all(Variables).

expand_all([]).
expand_all([Variable|Variables]) :-
    get_attr(Variable, ciff_global_chunks, Chunk),
    del_attr(Variable, ciff_global_chunks),
    contents(Chunk, Variable),
    expand(Variable),
    expand_all(Variables).

%!  detach(+Term, -Plain, -Instructions, ?Tail) is det.
%
%   Plain has no attributes, and after Instructions is a copy of Term.

detach(Term, Plain, Instructions, Tail) :-
    term_attvars(Term, Variables),
    (   Variables == []
    ->  Plain = Term,
        Instructions = Tail
    ;   copy_term_nat(Variables-Term, Copies-Plain),
        foldl(instruction, Variables, Copies, Instructions, Tail)
    ).

instruction(Variable, Copy, [chunk(Copy, Chunk)|Tail], Tail) :-
    get_attr(Variable, ciff_global_chunks, Chunk).
