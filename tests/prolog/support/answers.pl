/*  Ways for tests to look at answers and messages. */
:- module(answers,
          [ explanations/4,             % +Sources, +Query, +Options, -Sets
            solutions/4,                % +Sources, +Query, ?Template, -Instances
            printed/2,                  % :Goal, -Text
            error_text/2,               % :Goal, -Text
            is_stopped/1,               % :Goal
            mentions/2                  % +Text, +Parts
          ]).
:- use_module(library(ciff)).
:- use_module(library(time)).

:- meta_predicate
    printed(0, -),
    error_text(0, -),
    is_stopped(0).

%!  explanations(+Sources, +Query, +Options, -Sets:list) is det.
%
%   The sorted abducibles of each answer, or `undefined`, in standard order. Repeated answers stay.

explanations(Sources, Query, Options, Sets) :-
    findall(Set, ( run_ciff(Sources, Query, Answer, Options), assumed(Answer, Set) ), Unsorted),
    msort(Unsorted, Sets).

assumed(undefined, undefined).
assumed(Abducibles:_, Set) :-
    msort(Abducibles, Set).

%!  solutions(+Sources, +Query, ?Template, -Instances:list) is det.
%
%   Template for each labeled answer, or `undefined`, in standard order. Repeated answers stay.

solutions(Sources, Query, Template, Instances) :-
    findall(Instance,
            ( run_ciff(Sources, Query, Answer, [label(all)]),
              ( Answer == undefined -> Instance = undefined ; Instance = Template )
            ),
            Unsorted),
    msort(Unsorted, Instances).

%!  printed(:Goal, -Text:string) is semidet.
%
%   Calls Goal once. Text holds the messages that it would have printed.

:- thread_local heard/1.

printed(Goal, Text) :-
    setup_call_cleanup(
        asserta((user:thread_message_hook(_, Kind, Lines) :- answers:hear(Kind, Lines)), Hook),
        once(Goal),
        erase(Hook)),
    findall(Lines, retract(heard(Lines)), Messages),
    with_output_to(string(Text), maplist(print_message_lines(current_output, ''), Messages)).

hear(Kind, Lines) :-
    Kind \== silent,
    assertz(heard(Lines)).

%!  error_text(:Goal, -Text:string) is semidet.
%
%   Goal raises a standard error, whose message is Text.

error_text(Goal, Text) :-
    catch(( once(Goal), fail ), error(Formal, Context), true),
    printed(print_message(error, error(Formal, Context)), Text).

%!  is_stopped(:Goal) is semidet.
%
%   Goal runs until an alarm ends it. The exception is caught here, as later versions of plunit rewrite it.

is_stopped(Goal) :-
    catch(( call_with_time_limit(0.05, Goal), fail ), time_limit_exceeded, true).

%!  mentions(+Text:string, +Parts:list(string)) is semidet.

mentions(Text, Parts) :-
    forall(member(Part, Parts), sub_string(Text, _, _, _, Part)).
