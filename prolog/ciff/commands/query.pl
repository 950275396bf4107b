:- module(ciff_query_command,
          [ query_command/3             % +Files, +Options, -Status
          ]).

/** <module> The command `ciff`

Its options for the search are those of the table in running/options.pl.
*/

:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, maplist/4, partition/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module('../explaining/sections').
:- use_module('../explaining/text').
:- use_module('../loading/handles').
:- use_module('../loading/shell_input', [read_goal/4]).
:- use_module('../native').
:- use_module('../running/options').
:- use_module('../running/run').
:- use_module('../thresholds').
:- use_module(shell).
:- autoload('../explaining/explain', [explained/4, write_explanation/5]).
:- autoload('../explaining/json', [write_json_line/1]).
:- autoload('../global', [global_solve/4]).
:- autoload('../stable/answers', [stable_answer/4]).

:- public opt_type/3, help/0.

opt_type(Name, Name, Type) :-
    (   own_option(Name, Type)
    ;   search_option(Name, Declared, _),
        ( Declared == oneof([true, false]) -> Type = boolean ; Type = atom )
    ).

own_option(query, string).
own_option(answers, natural|oneof([all])).
own_option(stable, boolean).
own_option(global, boolean).
own_option(why, boolean).
own_option(html, atom).
own_option(json, boolean).

search_option(Name, Type, Default) :-
    option_declaration(Name, Type, Default),
    \+ memberchk(Type, [output, externals]).

help :-
    threshold(shown_answers, Answers),
    format("\c
Usage: ciff [OPTION]... FILE... [--query GOAL]

Prints the assumptions that make GOAL true in the program of the FILEs.
The file `-` is standard input.

  --query GOAL      by default the last `?-` line of the files, or else `true`
  --answers N|all   how many answers to print; by default ~d
  --why             explain each answer, or why there is none
  --html FILE       write that explanation as a web page
  --json            print one JSON object on a line for each answer
  --stable          find stable models, as stable_solve/4 does
  --global          run processes, as global_solve/4 does
  --help, --version

The options of run_ciff/4, with their defaults:
", [Answers]),
    forall(search_option(Name, Type, Default), help_line(Name, Type, Default)),
    format("
Exit status: 0 if there is an answer, 1 if there is none, 2 for bad input or a
limit before the first answer, 3 if the only answer is `undefined`.
").

help_line(Name, Type, Default) :-
    flag_text(Name, Flag),
    (   Type == oneof([true, false])
    ->  Value = '[=true|false]'
    ;   (   Type = oneof(Values)
        ->  atomic_list_concat(Values, '|', Word)
        ;   Type == objectives
        ->  Word = 'cost|probability|min(E)|max(E)|LIST'
        ;   upcase_atom(Type, Word)
        ),
        atom_concat(' ', Word, Value)
    ),
    format('  ~w~w~t~48| ~w~n', [Flag, Value, Default]).

%!  query_command(+Files:list(atom), +Options:list, -Status:integer) is det.
%
%   Where an option is repeated, the last counts.

query_command(Files, Options, Status) :-
    set_stream(user_output, encoding(utf8)),
    partition(is_own, Options, Own, Written),
    reverse(Written, LastFirst),
    job(Own, Files, Job0),
    maplist(search_setting(Job0.json), LastFirst, Given, Named),
    ( memberchk(best = _, Given) -> Search = [statistics(_)|Given] ; Search = Given ),
    settings(Search, Settings0),
    maplist(source, Files, Sources),
    compile_sources(Sources, Settings0, Handle),
    query(Handle, Job0.query, Query, QueryNames),
    foldl(share_variables, Named, QueryNames, Names),
    Settings = Settings0.put(_{answers: Job0.answers, names: Names, format: Job0.format}),
    Job = Job0.put(_{handle: Handle, query: Query, search: Search, settings: Settings}),
    findall(Kept, ( section(Job, Plain), valued(Settings, Plain, Section), show(Job, Section), kept(Job, Section, Kept) ), Sections),
    (   Job.html == []
    ->  true
    ;   write_explanation(Handle, Query, Settings, Sections, file(Job.html))
    ),
    once(status(Sections, Status)).

is_own(Option) :-
    functor(Option, Name, _),
    own_option(Name, _).

%   A value is read as a term, which may name the variables of the query, or more.
search_setting(Json, Option, Name = Value, Names) :-
    Option =.. [Name, Text],
    (   catch(read_goal(Text, [], Written, Read), error(_, _), fail),
        ( Name == best -> objective(Written, Value, Shown, []) ; Value-Shown = Written-[] ),
        ( Json == true -> Names = Read ; append(Read, Shown, Names) ),
        catch(settings([Name = Value], _), error(_, _), fail)
    ->  true
    ;   bad_value(Name, Text)
    ).

%   A bare `cost` or `probability` is shown under that name, which no variable of a query has.
objective(Written, Objective, Names0, Names) :-
    (   is_list(Written)
    ->  foldl(objective, Written, Objective, Names0, Names)
    ;   atom(Written),
        memberchk(Written, [cost, probability])
    ->  Objective =.. [Written, Value],
        Names0 = [Written = Value|Names]
    ;   Objective-Names0 = Written-Names
    ).

share_variables(Others, Names0, Names) :-
    foldl(share_variable, Others, Names0, Names).

share_variable(Pair, Names0, Names) :-
    ( memberchk(Pair, Names0) -> Names = Names0 ; append(Names0, [Pair], Names) ).

job(Options, Files, Job) :-
    threshold(shown_answers, Answers),
    Defaults = job{query: [], answers: Answers, stable: false, global: false, why: false, html: [], json: false},
    foldl(set_option, Options, Defaults, Given),
    (   Given.html \== []
    ->  Format = html
    ;   Given.json == true
    ->  Format = json
    ;   Format = text
    ),
    ( ( Given.why == true ; Format == html ) -> Explains = true ; Explains = false ),
    Job = Given.put(_{format: Format, explains: Explains}),
    (   Files == [],
        Job.query == []
    ->  usage_error('expected a file or a query', [])
    ;   Job.stable-Job.global == true-true
    ->  usage_error('--stable and --global exclude each other', [])
    ;   Explains == true,
        memberchk(true, [Job.stable, Job.global])
    ->  usage_error('--why and --html do not explain --stable or --global', [])
    ;   Format == html,
        \+ is_writable(Job.html)
    ->  usage_error('cannot write the file "~w"', [Job.html])
    ;   true
    ).

is_writable(Name) :-
    absolute_file_name(Name, File),
    access_file(File, write),
    \+ exists_directory(File).

set_option(Option, Job0, Job) :-
    put_dict([Option], Job0, Job).

source(File, Source) :-
    ( File == (-) -> Source = internal(input('<stdin>')) ; Source = File ).

query(Handle, Text, Query, Names) :-
    native_recall(Handle, declarations, Declarations),
    (   Text \== []
    ->  read_goal(Text, Declarations, Query, Names)
    ;   memberchk(query(Query, Names), Declarations)
    ->  true
    ;   Query-Names = true-[]
    ).

section(Job, Section) :-
    (   Job.explains == true
    ->  explained(Job.handle, Job.query, Job.settings, Section)
    ;   Tally = tally(0),
        (   until_a_limit(Tally, plain_section(Job, Tally, Section), Section)
        *-> true
        ;   note_section(none, Section)
        )
    ).

%   It does not search for a further answer.
plain_section(Job, Tally, Section) :-
    native_recall(Job.handle, declarations, Declarations),
    call_nth(call_cleanup(solve(Job, Verb, Answer), Finished = true), Number),
    (   Answer == undefined
    ->  note_section(undefined, Found)
    ;   answer_section(Declarations, Number-Verb, Job.settings.names-Answer, [], Found)
    ),
    nb_setarg(1, Tally, Number),
    (   Number == Job.answers,
        Finished \== true
    ->  !,
        ( Section = Found ; note_section(perhaps_more, Section) )
    ;   Section = Found
    ).

solve(Job, Verb, Answer) :-
    job{handle: Handle, query: Query, search: Options, settings: Settings} :< Job,
    (   Job.stable == true
    ->  Verb = 'relies on',
        catch(stable_answer(Handle, Query, Answer, Options),
              error(ciff_undefined(Why), _),
              ( print_message(warning, ciff(Why)), Answer = undefined ))
    ;   Job.global == true
    ->  Verb = believes,
        global_solve(Handle, Query, Beliefs, Options),
        ( Beliefs == undefined -> Answer = undefined ; Answer = Beliefs:[]:[]:[] )
    ;   Verb = assumes,
        run(Handle, Query, Answer, Settings)
    ).

valued(Settings, Plain, Section) :-
    (   get_dict(kind, Plain, answer),
        _{statistics: wanted(Statistics), best: Best} :< Settings,
        is_dict(Statistics),
        get_dict(values, Statistics, Values)
    ->  ( is_list(Best) -> Value = Values ; Values = [Value] ),
        put_dict(value, Plain, Value, Section)
    ;   Section = Plain
    ).

show(Job, Section) :-
    clear_progress,
    (   Job.why == true
    ->  ( Job.json == true -> write_json_line(Section) ; write_section(Section) )
    ;   Job.json == true
    ->  forall(answer_object(Section, Object), write_json_line(Object))
    ;   Section.kind == none
    ->  note_section(none, Note),
        write_section(Note)
    ;   write_section(Section.put(steps, []))
    ),
    flush_output,
    forall(get_dict(error, Section, Error), complain(Error)).

answer_object(Section, Object) :-
    (   Section.kind == answer
    ->  Parts = _{bindings: _, assumptions: _, inequalities: _, constraints: _, labels: _},
        Parts :< Section,
        ( get_dict(value, Section, Value) -> put_dict(value, Parts, Value, Object) ; Object = Parts )
    ;   Section.kind == undefined
    ->  Object = _{undefined: true}
    ).

kept(Job, Section, Kept) :-
    ( Job.format == html -> Kept = Section ; Kept = section{kind: Section.kind} ).

status(Sections, Status) :-
    member(Kind-Status, [answer-0, undefined-3, none-1]),
    member(Section, Sections),
    get_dict(kind, Section, Kind).
