:- module(ciff_text,
          [ print_section/1,            % +Section
            write_section/1             % +Section
          ]).

/** <module> Explanations as indented text
*/

:- use_module(library(apply), [maplist/2]).
:- use_module('../thresholds').
:- use_module(phrases, [step_details/2]).

:- multifile
    prolog:message//1,
    user:message_property/2.

user:message_property(ciff_report, stream(current_output)).
user:message_property(ciff_report, prefix('~N')).

prolog:message(ciff(report(Section))) -->
    { with_output_to(string(Text), write_section(Section)),
      sub_string(Text, 0, _, 1, Lines)
    },
    [ '~s'-[Lines] ].

%!  print_section(+Section:dict) is det.
%
%   Prints a message of the kind `ciff_report`, which goes to the current output.

print_section(Section) :-
    print_message(ciff_report, ciff(report(Section))).

%!  write_section(+Section:dict) is det.

write_section(Section) :-
    section{heading: Heading, steps: Steps} :< Section,
    writeln(Heading),
    (   section{bindings: Bindings, labels: Labels} :< Section
    ->  maplist(write_binding, Bindings),
        write_labels(Labels)
    ;   true
    ),
    maplist(write_step, Steps).

%   A variable that stays open needs no line.
write_binding(Name-Value) :-
    (   atom_string(Name, Value)
    ->  true
    ;   format('  ~w = ~s~n', [Name, Value])
    ).

write_labels([]).
write_labels([Name-Value|Labels]) :-
    format('  for example ~w = ~s', [Name, Value]),
    maplist(write_label, Labels),
    nl.

write_label(Name-Value) :-
    format(', ~w = ~s', [Name, Value]).

write_step(Step) :-
    step{depth: Depth, kind: Kind, text: Text} :< Step,
    threshold(shown_indent, Most),
    Indent is 2 * min(Depth + 1, Most),
    step_details(Step, Details),
    (   Kind == blocker
    ->  Details = [by-Source],
        format('~*c~s~n', [Indent, 0'\s, Source])
    ;   format('~*c~s~n', [Indent, 0'\s, Text]),
        maplist(write_detail(Indent), Details)
    ).

write_detail(Indent, Label-Text) :-
    format('~*c| ~w ~s~n', [Indent, 0'\s, Label, Text]).
