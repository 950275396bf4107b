:- module(ciff_explain,
          [ explain/3,                  % +Module:Sources, +Query, +Module:Options
            explained/4,                % +Handle, +Query, +Settings, -Section
            write_explanation/5,        % +Handle, +Query, +Settings, +Sections, +Output
            print_why/2,                % +Module:Sources, +Query
            print_why_not/2,            % +Module:Sources, +Query
            write_proof_dot/2           % +Proof, +File
          ]).

/** <module> The explaining predicates of library(ciff): from sections to a renderer, and on to the output
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../loading/files').
:- use_module('../loading/handles').
:- use_module('../running/options').
:- use_module('../thresholds').
:- use_module(proofs).
:- use_module(sections).
:- use_module(text).
:- autoload(dot, [write_dot/1]).
:- autoload(html, [write_html/2]).
:- autoload(json, [write_json/2]).

:- meta_predicate with_output(+, 0).

%!  explain(+Sources, +Query, +Options) is det.

explain(Sources, Query, Options) :-
    prepare(Sources, Options, Handle, Settings),
    (   _{format: text, output: current} :< Settings
    ->  forall(explained(Handle, Query, Settings, Section), report(Section))
    ;   findall(Section, explained(Handle, Query, Settings, Section), Sections),
        get_dict(output, Settings, Output),
        write_explanation(Handle, Query, Settings, Sections, Output),
        maplist(raise_limit, Sections)
    ).

prepare(Sources, Options, Handle, Settings) :-
    settings(Options,
             [ option(answers, answers, 1), option(format, oneof([text, html, json, dot]), text),
               option(output, file, current)
             ],
             Given),
    put_dict(names, Given, [], Settings),
    compile_sources(Sources, Settings, Handle).

%!  explained(+Handle, +Query, +Settings, -Section) is multi.
%
%   Each section of the outcome. There are no reasons to give if Prolog's own constraints refused all answers.

explained(Handle, Query, Settings, Section) :-
    (   explanation_section(Handle, Query, Settings, Section)
    *-> true
    ;   put_dict(warn, Settings, false, Quiet),
        failure_section(Handle, Query, Quiet, Section)
    ->  true
    ;   note_section(none, Section)
    ).

report(Section) :-
    print_section(Section),
    raise_limit(Section).

raise_limit(Section) :-
    (   get_dict(error, Section, Error)
    ->  throw(Error)
    ;   true
    ).

%!  write_explanation(+Handle, +Query, +Settings, +Sections:list, +Output) is det.
%
%   Output is `current` or file(Specification).

write_explanation(Handle, Query, Settings, Sections, Output) :-
    _{format: Format, names: Names} :< Settings,
    query_text(Handle, Query, Names, Title),
    with_output(Output, render(Format, Title, Sections)).

render(text, _, Sections) :-
    forall(member(Section, Sections), write_section(Section)).
render(html, Title, Sections) :-
    write_html(Title, Sections).
render(json, Title, Sections) :-
    write_json(Title, Sections).
render(dot, _, Sections) :-
    write_dot(Sections).

%   The text is complete before a file is touched, and is UTF-8 under any locale.
with_output(Output, Goal) :-
    with_output_to(string(Text), Goal),
    (   Output = file(Specification)
    ->  with_file_names(( absolute_file_name(Specification, File),
                          setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, Text), close(Out))
                        ))
    ;   current_output(Out),
        stream_property(Out, encoding(Encoding)),
        memberchk(Encoding, [text, ascii])
    ->  setup_call_cleanup(set_stream(Out, encoding(utf8)), write(Text), set_stream(Out, encoding(Encoding)))
    ;   write(Text)
    ).

%!  print_why(+Sources, +Query) is semidet.

print_why(Sources, Query) :-
    threshold(shown_answers, Most),
    prepare(Sources, [answers(Most)], Handle, Settings),
    aggregate_all(count, ( explanation_section(Handle, Query, Settings, Section), report(Section) ), Count),
    Count > 0.

%!  print_why_not(+Sources, +Query) is semidet.

print_why_not(Sources, Query) :-
    prepare(Sources, [], Handle, Settings),
    \+ \+ ( failure_section(Handle, Query, Settings, Section), report(Section) ).

%!  write_proof_dot(+Proof, +File) is det.

write_proof_dot(Proof, File) :-
    \+ \+ ( proof_tree(Proof, Tree),
            arg(1, Proof, Declarations),
            worded_trees(Declarations, [Tree], Steps),
            with_output(file(File), write_dot([section{steps: Steps}]))
          ).
