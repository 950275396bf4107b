:- module(ciff_dot,
          [ write_proof_dot/2           % +Proof, +File
          ]).

/** <module> Proofs as graphs for Graphviz
*/

:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../loading/files').
:- use_module(proofs).

%!  write_proof_dot(+Proof, +File) is det.
%
%   A bad Proof leaves File as it was.

write_proof_dot(Proof, Specification) :-
    proof_nodes(Proof, Nodes),
    with_file_names(( absolute_file_name(Specification, File),
                      setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                                         write_graph(Out, Nodes),
                                         close(Out))
                    )).

write_graph(Out, Nodes) :-
    format(Out, 'digraph proof {~n', []),
    format(Out, '  node [shape=box, style="filled,rounded", fontname="Helvetica", fontsize=11];~n', []),
    maplist(write_node(Out), Nodes),
    format(Out, '}~n', []).

write_node(Out, node(_, Parent, again(Number), _, _)) =>
    format(Out, '  n~d -> n~d [style=dashed];~n', [Parent, Number]).
write_node(Out, node(Number, Parent, Kind, Heading, Details)) =>
    colour(Kind, Colour),
    format(Out, '  n~d [fillcolor="~w", label="', [Number, Colour]),
    write_line(Out, Heading, n),
    forall(member(Detail, Details), write_line(Out, Detail, l)),
    format(Out, '"];~n', []),
    (   Parent < 0
    ->  true
    ;   format(Out, '  n~d -> n~d;~n', [Parent, Number])
    ).

colour(query, '#e8e8e8').
colour(goal, '#ffffff').
colour(clause, '#ffffff').
colour(not, '#fbe3e0').
colour(constraint, '#fdf3cf').
colour(assumed, '#d9f0d3').

%   Graphviz centres a line that ends in \n, and sets one that ends in \l to the left.
write_line(Out, Text, Ending) :-
    string_chars(Text, Characters),
    maplist(write_escaped(Out), Characters),
    format(Out, '\\~w', [Ending]).

write_escaped(Out, Character) :-
    (   escape(Character, Escaped)
    ->  write(Out, Escaped)
    ;   put_char(Out, Character)
    ).

escape('"', '\\"').
escape('\\', '\\\\').
escape(&, '&amp;').
