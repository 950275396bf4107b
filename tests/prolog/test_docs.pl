/*  The examples in the README, in the manual and at the top of each example program are true.

    On a page, a `prolog` fence whose first line is `% NAME.EXTENSION` is a file, and one that starts with
    `?- ` is a transcript of the toplevel. A `console` fence is one line of the shell and its output, in
    any order of answers. In an example, a transcript is indented in the opening comment.
    Each page runs in a process and a folder of its own, beside a copy of examples/.
*/
:- module(test_docs, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(library(process)).
:- use_module(library(readutil)).

page(Page) :-
    member(Pattern, ['README.md', 'docs/*.md', 'examples/*.alp', 'examples/*.pl']),
    expand_file_name(Pattern, Pages),
    member(Page, Pages).

blocks(Page, Blocks) :-
    read_file_to_string(Page, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    (   file_name_extension(_, md, Page)
    ->  fences(Lines, Blocks)
    ;   once(append(Opening, [""|_], Lines)),
        convlist(string_concat_of("%   "), Opening, Indented),
        findall(Indented, ( Indented = [First|_], string_concat("?- ", _, First) ), Blocks)
    ).

string_concat_of(Prefix, Line, Rest) :-
    string_concat(Prefix, Rest, Line).

fences(Lines, Blocks) :-
    (   append(_, [Fence|Opened], Lines),
        memberchk(Fence, ["```prolog", "```console"]),
        append(Block, ["```"|Rest], Opened)
    ->  Blocks = [Block|Others],
        fences(Rest, Others)
    ;   Blocks = []
    ).

% Writes the block if it is a file, keeps it if it is a transcript, and runs it if it is a command.
place(Folder, [First|Lines], Transcripts, Rest) :-
    atomic_list_concat([First|Lines], '\n', Text),
    (   string_concat("?- ", _, First)
    ->  Transcripts = [Text|Rest]
    ;   string_concat("$ ", Command, First)
    ->  prints(Folder, Command, Lines),
        Transcripts = Rest
    ;   split_string(First, " ", "", ["%", Name])
    ->  directory_file_path(Folder, Name, File),
        setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), writeln(Out, Text), close(Out)),
        Transcripts = Rest
    ;   domain_error(file_or_transcript, First)
    ).

prints(Folder, Command, Expected) :-
    absolute_file_name(bin, Commands),
    format(atom(Script), 'ln -sfn "$0" bin; ~s', [Command]),
    process_create(path(sh), ['-c', Script, Commands], [cwd(Folder), stdout(pipe(Out)), process(Process)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, _),
    string_lines(Output, Found),
    (   maplist(unnumbered, [Expected, Found], [Same, Same])
    ->  true
    ;   throw(error(transcript_differs(Output), _))
    ).

unnumbered(Lines, Sorted) :-
    findall(Words,
            ( member(Line, Lines),
              split_string(Line, " ", "", All),
              ( All = ["Answer", _|Rest] -> Words = Rest ; Words = All )
            ),
            Unsorted),
    msort(Unsorted, Sorted).

replays(Blocks) :-
    tmp_file(docs, Folder),
    setup_call_cleanup(make_directory(Folder), replays_in(Folder, Blocks), delete_directory_and_contents(Folder)).

replays_in(Folder, Blocks) :-
    directory_file_path(Folder, examples, Examples),
    copy_directory(examples, Examples),
    foldl(place(Folder), Blocks, Transcripts, []),
    absolute_file_name(prolog, Library),
    atom_concat('library=', Library, Path),
    absolute_file_name('tests/prolog/support/toplevel.pl', Script),
    current_prolog_flag(executable, Prolog),
    process_create(Prolog, ['-f', none, '--no-packs', '-p', Path, '-g', replay, '-g', 'halt(0)', Script],
                   [cwd(Folder), stdin(pipe(In, [encoding(utf8)])), stderr(pipe(Error)), process(Process)]),
    format(In, '~q.~n', [Transcripts]),
    close(In),
    call_cleanup(read_string(Error, _, Complaints), close(Error)),
    process_wait(Process, Status),
    (   Status == exit(0)
    ->  true
    ;   throw(error(transcript_differs(Complaints), _))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(transcript_differs(Complaints)) -->
    ['~w'-[Complaints]].

:- begin_tests(docs).

test(page, forall(( page(Page), \+ blocks(Page, []) ))) :-
    blocks(Page, Blocks),
    replays(Blocks).

test(has_a_transcript, forall(( Page = 'README.md' ; page(Page), file_name_extension(_, alp, Page) ))) :-
    \+ blocks(Page, []).

test(order_and_names_are_free) :-
    replays([["?- member(X, [a, f(_Y, _Y)]).", "X = f(_B,_B) ;", "X = a."]]).

test(a_wrong_transcript_is_noticed,
     [ forall(member(Shown, [["X = a."], ["X = a ;", "X = f(_, _)."], ["X = c ;", "..."], ["false."]])),
       true(sub_string(Complaints, _, _, _, "but the answers are"))
     ]) :-
    catch(replays([["?- member(X, [a, f(_Y, _Y)])."|Shown]]), error(transcript_differs(Complaints), _), true).

test(a_wrong_output_is_noticed, error(transcript_differs("a\n"))) :-
    replays([["$ echo a", "b"]]).

:- end_tests(docs).
