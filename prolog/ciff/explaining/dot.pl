:- module(ciff_dot,
          [ write_dot/1                 % +Sections
          ]).

/** <module> Explanations as graphs for Graphviz
*/

:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(phrases, [step_details/2, step_tone/2]).

%!  write_dot(+Sections:list) is det.
%
%   A section's heading, if it has one, stands above its trees.

write_dot(Sections) :-
    format('digraph proof {~n'),
    format('  node [shape=box, style="filled,rounded", fontname="Helvetica", fontsize=11];~n'),
    foldl(write_section, Sections, 0, _),
    format('}~n').

write_section(Section, First, Next) :-
    get_dict(steps, Section, Steps),
    length(Steps, Count),
    (   get_dict(heading, Section, Heading)
    ->  Top = Count,
        write_node(First + Top, plain, Heading, [])
    ;   Top = null
    ),
    maplist(write_step(First, Top), Steps),
    Next is First + Count + 1.

write_step(First, Top, Step) :-
    step{id: Id, parent: Parent, same_as: Same, text: Text} :< Step,
    (   Same == null
    ->  step_tone(Step, Tone),
        step_details(Step, Details),
        write_node(First + Id, Tone, Text, Details),
        ( Parent == null -> From = Top ; From = Parent ),
        write_edge(First, From, Id, '')
    ;   write_edge(First, Parent, Same, ' [style=dashed]')
    ).

write_edge(First, From, To, Style) :-
    (   From == null
    ->  true
    ;   Tail is First + From,
        Head is First + To,
        format('  n~d -> n~d~w;~n', [Tail, Head, Style])
    ).

write_node(Sum, Tone, Text, Details) :-
    Number is Sum,
    colour(Tone, Colour),
    format('  n~d [fillcolor="~w", label="', [Number, Colour]),
    write_line(Text, n),
    forall(member(Label-Detail, Details), ( format('~w ', [Label]), write_line(Detail, l) )),
    format('"];~n').

colour(query, '#e8e8e8').
colour(plain, '#ffffff').
colour(negative, '#fbe3e0').
colour(constraint, '#fdf3cf').
colour(assumed, '#d9f0d3').

%   Graphviz centres a line that ends in \n, and sets one that ends in \l to the left.
write_line(Text, Ending) :-
    string_chars(Text, Characters),
    maplist(write_escaped, Characters),
    format('\\~w', [Ending]).

write_escaped(Character) :-
    (   escape(Character, Escaped)
    ->  write(Escaped)
    ;   put_char(Character)
    ).

escape('"', '\\"').
escape('\\', '\\\\').
escape(&, '&amp;').
