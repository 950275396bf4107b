/*  Times library(ciff/global) and library(ciff/stable). Each figure is the median of five runs.

    swipl -p library=prolog -g global_growth -t halt tests/bench/related.pl
    swipl -p library=prolog -g "stable_colouring('games120.col', 9)" -t halt tests/bench/related.pl
*/
:- module(related_bench, [global_growth/0, stable_colouring/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(ciff/global)).
:- use_module(library(ciff/stable)).

:- meta_predicate median(+, 0, -).

%!  global_growth is semidet.
%
%   Suspends N processes, each on a belief of its own, and then resumes them all.

global_growth :-
    maplist(resume_all, [10 000, 100 000], [Small, Large]),
    Ratio is Large / Small,
    format('10,000: ~3f s, 100,000: ~3f s, ratio ~1f~n', [Small, Large, Ratio]).

resume_all(Count, Seconds) :-
    Program = "go(N) :- between(1, N, I), hear(+ready(I)), fail.
               go(N) :- between(1, N, I), announce(+ready(I)), fail.
               go(_).",
    median(cputime, ( global_solve(text(Program), go(Count), Beliefs), length(Beliefs, Count) ), Seconds).

%!  stable_colouring(+DimacsFile, +Colours) is semidet.
%
%   Colours the graph with stable_solve/3 and with clingo. The same text serves both, but for the head of a denial.

stable_colouring(File, Colours) :-
    read_file_to_string(File, Text, []),
    split_string(Text, "\n", " \r", Lines),
    findall(Fact, ( member(Line, Lines), split_string(Line, " ", "", Words), graph_fact(Words, Fact) ), Graph),
    findall(colour(Colour), between(1, Colours, Colour), Palette),
    append(Graph, Palette, Facts),
    program_file(Facts, false, Ours),
    program_file(Facts, '', Theirs),
    once(stable_solve(Ours, [], Literals)),
    is_colouring(Graph, Literals),
    median(clock, stable_solve(Ours, [], _), Own),
    median(clock, clingo(Theirs), Peer),
    program_file([], '', Empty),
    median(clock, clingo(Empty), Start),
    Net is Peer - Start,
    Ratio is Own / Net,
    format('stable_solve: ~3f s, clingo: ~3f s, ratio ~1f~n', [Own, Net, Ratio]).

graph_fact(["p", _, Size, _], node(Node)) :-
    number_string(Count, Size),
    between(1, Count, Node).
graph_fact(["e"|Ends], edge(From, To)) :-
    maplist(number_string, [From, To], Ends).

program_file(Facts, False, File) :-
    tmp_file_stream(text, File, Out),
    forall(member(Fact, Facts), format(Out, '~q.~n', [Fact])),
    format(Out, 'has(N, C) :- node(N), colour(C), not lacks(N, C).
                 lacks(N, C) :- node(N), colour(C), not has(N, C).
                 coloured(N) :- has(N, _).
                 ~w :- node(N), not coloured(N).
                 ~w :- has(N, C), has(N, D), C < D.
                 ~w :- edge(N, M), has(N, C), has(M, C).~n', [False, False, False]),
    close(Out).

is_colouring(Graph, Literals) :-
    forall(member(node(Node), Graph), memberchk(has(Node, _), Literals)),
    \+ ( member(edge(From, To), Graph), member(has(From, Colour), Literals), memberchk(has(To, Colour), Literals) ).

clingo(File) :-
    process_create(path(clingo), ['--quiet', file(File)], [stdout(null), stderr(null), process(Process)]),
    process_wait(Process, exit(Status)),
    memberchk(Status, [10, 30]).

median(Timer, Goal, Seconds) :-
    findall(Time, ( between(1, 5, _), now(Timer, Start), once(Goal), now(Timer, End), Time is End - Start ), Times),
    msort(Times, [_, _, Seconds, _, _]).

now(clock, Seconds) :-
    get_time(Seconds).
now(cputime, Seconds) :-
    statistics(cputime, Seconds).
