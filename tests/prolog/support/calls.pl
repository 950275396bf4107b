/*  What the tests of the API share: calls from the test's own module, messages by kind, scratch files. */
:- module(calls,
          [ answers/3,                  % :Sources, +Query, -Sets
            answers/4,                  % :Sources, +Query, :Options, -Sets
            messages/3,                 % :Goal, +Kind, -Texts
            with_files/3,               % +Files, -Directory, :Goal
            write_file/2,               % +Directory, +File
            library_option/1,           % -Option
            fresh_prolog/3              % +Script, +Goal, -Status
          ]).
:- use_module(library(filesex)).
:- use_module(library(process)).
:- reexport(answers).

:- meta_predicate
    answers(:, +, -),
    answers(:, +, :, -),
    messages(0, +, -),
    with_files(+, -, 0).

%!  answers(:Sources, +Query, -Sets) is det.
%!  answers(:Sources, +Query, :Options, -Sets) is det.
%
%   As explanations/4, with names resolved in the caller's module.

answers(Sources, Query, Sets) :-
    explanations(Sources, Query, [], Sets).

answers(Sources, Query, Options, Sets) :-
    explanations(Sources, Query, Options, Sets).

%!  messages(:Goal, +Kind, -Texts) is semidet.
%
%   Calls Goal once. Texts are its messages of that Kind, which are not shown.

:- thread_local heard/1.

messages(Goal, Kind, Texts) :-
    retractall(heard(_)),
    Clause = (user:thread_message_hook(_, Kind, Lines) :- assertz(calls:heard(Lines))),
    setup_call_cleanup(asserta(Clause, Hook),
                       once(Goal),
                       erase(Hook)),
    findall(Text,
            ( heard(Heard), with_output_to(string(Text), print_message_lines(current_output, '', Heard)) ),
            Texts).

%!  library_option(-Option:atom) is det.
%
%   With `-p Option`, another Prolog finds the same library(ciff).

library_option(Option) :-
    module_property(ciff, file(File)),
    file_directory_name(File, Folder),
    atom_concat('library=', Folder, Option).

%!  fresh_prolog(+Script, +Goal:atom, -Status) is det.
%
%   Runs a shell script in the C locale. In it, "$@" starts Prolog, loads library(ciff) and calls Goal.

fresh_prolog(Script, Goal, Status) :-
    current_prolog_flag(executable, Prolog),
    module_property(ciff, file(Library)),
    format(atom(Load), 'use_module(~q)', [Library]),
    process_create(path(sh), ['-c', Script, sh, Prolog, '-f', none, '-g', Load, '-g', Goal, '-t', halt],
                   [environment(['LC_ALL'='C']), process(Process)]),
    process_wait(Process, Status).

%!  with_files(+Files, -Directory, :Goal) is semidet.
%
%   Calls Goal once in a scratch directory that holds Files.

with_files(Files, Directory, Goal) :-
    tmp_file(ciff, Directory),
    setup_call_cleanup(( make_directory(Directory), working_directory(Before, Directory) ),
                       ( forall(member(File, Files), write_file(Directory, File)), once(Goal) ),
                       ( working_directory(_, Before), delete_directory_and_contents(Directory) )).

%!  write_file(+Directory, +File) is det.
%
%   File is Name-Text, or Name-encoded(Encoding, Text).

write_file(Directory, Name-Content) :-
    (   Content = encoded(Encoding, Text)
    ->  true
    ;   Encoding = utf8,
        Text = Content
    ),
    directory_file_path(Directory, Name, Path),
    file_directory_name(Path, Parent),
    make_directory_path(Parent),
    setup_call_cleanup(open(Path, write, Out, [encoding(Encoding)]), write(Out, Text), close(Out)).
