/*  Replays transcripts of the toplevel, and says where they differ from what happens.

    It runs in a process of its own: swipl -g replay -t halt toplevel.pl, with a list of transcripts, as
    strings, on standard input. Texts are compared without white space and the names of `_` variables, and
    answers in any order, since none is promised. A last answer `...` means that more may follow.
*/
:- module(toplevel, [replay/0]).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(solution_sequences)).

%!  replay is semidet.
%
%   Fails if any query's answers differ from its transcript.

replay :-
    set_stream(user_input, encoding(utf8)),
    set_prolog_flag(message_context, []),
    read_term(user_input, Transcripts, []),
    use_module(user:library(ciff)),
    foldl(replay_transcript, Transcripts, agrees, agrees).

replay_transcript(Transcript, Verdict0, Verdict) :-
    atomic_list_concat(['\n', Transcript], Text),
    atomic_list_concat([_|Exchanges], '\n?- ', Text),
    foldl(replay_exchange, Exchanges, Verdict0, Verdict).

replay_exchange(Exchange, Verdict0, Verdict) :-
    setup_call_cleanup(
        open_string(Exchange, Stream),
        ( read_term(Stream, Query, [variable_names(Names), module(user)]), read_string(Stream, _, Shown) ),
        close(Stream)),
    shown_answers(Shown, Expected, Extent),
    answers(Query, Names, Expected, Extent, Found),
    (   agree(Extent, Expected, Found)
    ->  Verdict = Verdict0
    ;   Verdict = differs,
        findall(Text, limit(10, member(_-Text, Found)), First),
        atomic_list_concat(First, ' ;\n', Actual),
        format(user_error, '~n?- ~w~nbut the answers are~n~w~n', [Exchange, Actual])
    ).

agree(all, Expected, Found) :-
    pairs_keys(Found, Keys),
    msort(Keys, Sorted),
    msort(Expected, Sorted).
agree(some, Expected, Found) :-
    forall(member(Key, Expected), memberchk(Key-_, Found)).

% Whether the last answer leaves a choice point is not compared.
shown_answers(Shown, Keys, Extent) :-
    atomic_list_concat(Texts, ' ;\n', Shown),
    maplist(key, Texts, All),
    (   append(Keys, ["..."], All)
    ->  Extent = some
    ;   Extent = all,
        without_last_false(All, Keys)
    ).

without_last_false(All, Kept) :-
    (   append(Kept, [Last], All),
        Kept \== [],
        ( Last == "false" ; Last = "false"-_ )
    ->  true
    ;   Kept = All
    ).

% Key-Text for each answer, until the expected ones have come or it is plain that they will not.
answers(Query, Names, Expected, Extent, Answers) :-
    Missing = missing(Expected),
    findall(Key-Text,
            limit(500, ( answer_text(Query, Names, Text),
                         key(Text, Key),
                         arg(1, Missing, Before),
                         exclude(==(Key), Before, After),
                         nb_setarg(1, Missing, After),
                         ( Extent-After == some-[] -> ! ; true )
                       )),
            All),
    without_last_false(All, Answers).

% What the toplevel shows for each answer, and then for the failure or the error.
answer_text(Query, Names, Text) :-
    tmp_file(transcript, File),
    setup_call_cleanup(
        open(File, write, Out, [encoding(utf8)]),
        ( writing_to(Out, show_outcome(Query, Names)), take_text(Out, File, Text) ),
        close(Out)).

show_outcome(Query, Names) :-
    catch(( call(user:Query), show_answer(Names) ; print_message(query, query(no)) ),
          Error,
          print_message(error, Error)).

show_answer(Names) :-
    \+ \+ '$toplevel':write_bindings(Names, [], true, true).

writing_to(Out, Goal) :-
    stream_property(Error, alias(user_error)),
    current_output(Output),
    (   direct(Out, Out) ; direct(Output, Error), fail ),
    call(Goal),
    (   direct(Output, Error) ; direct(Out, Out), fail ).

direct(Output, Error) :-
    set_output(Output),
    set_stream(Output, alias(user_output)),
    set_stream(Error, alias(user_error)).

take_text(Out, File, Text) :-
    flush_output(Out),
    read_file_to_string(File, Written, [encoding(utf8)]),
    seek(Out, 0, bof, _),
    set_end_of_stream(Out),
    working_directory(Folder, Folder),
    atomic_list_concat(Parts, Folder, Written),
    atomic_list_concat(Parts, Local),
    split_string(Local, "", " \n", [Text]).

% A text without white space or a full stop, and with its `_` variables numbered in order.
key(Text, Key) :-
    string_codes(Text, Codes),
    once(phrase(sequence(token, Tokens), Codes)),
    foldl(number_variable, Tokens, Numbered, [], _),
    atomics_to_string(Numbered, Joined),
    (   Joined \== "...",
        string_concat(Key, ".", Joined)
    ->  true
    ;   Key = Joined
    ).

token('') --> blank, !.
token(variable(Name)) --> "_", !, word(Name).
token(Word) --> word(Word), { Word \== '' }, !.
token(Symbol) --> [Code], { char_code(Symbol, Code) }.

word(Word) --> sequence(letter, Codes), !, { atom_codes(Word, Codes) }.

letter(Code) --> [Code], { code_type(Code, csym) }.

number_variable(variable(Name), Token, Seen0, Seen) :-
    !,
    (   Name \== '',
        memberchk(Name-Number, Seen0)
    ->  Seen = Seen0
    ;   length(Seen0, Number),
        Seen = [Name-Number|Seen0]
    ),
    format(atom(Token), '_~d', [Number]).
number_variable(Token, Token, Seen, Seen).
