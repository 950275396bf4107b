:- module(related_support,
          [ quietly/2,                  % :Goal, -Warnings
            error_text/2,               % :Goal, -Text
            mentions/2,                 % +Text, +Parts
            seeds/2                     % +Count, -Seed
          ]).

/** <module> What the tests of strong negation, stable models and global abduction share
*/

:- use_module(library(lists)).

:- meta_predicate
    quietly(0, -),
    error_text(0, -).

:- thread_local warned/1.

%!  quietly(:Goal, -Warnings:list(string)) is semidet.

quietly(Goal, Warnings) :-
    setup_call_cleanup(asserta((user:thread_message_hook(_, warning, Lines) :- note(Lines)), Hook),
                       once(Goal),
                       erase(Hook)),
    findall(Text, retract(warned(Text)), Warnings).

:- public note/1.

note(Lines) :-
    lines_text(Lines, Text),
    assertz(warned(Text)).

%!  error_text(:Goal, -Text:string) is semidet.
%
%   Text is the message of the error that Goal raises.

error_text(Goal, Text) :-
    catch(( forall(Goal, true), fail ), error(Formal, Context), true),
    phrase(prolog:translate_message(error(Formal, Context)), Lines),
    lines_text(Lines, Text).

lines_text(Lines, Text) :-
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

%!  mentions(+Text, +Parts) is semidet.

mentions(Text, Parts) :-
    forall(member(Part, Parts), sub_string(Text, _, _, _, Part)).

%!  seeds(+Count, -Seed) is nondet.
%
%   Seeds the random generator Count times. The environment variables CIFF_SEED and CIFF_COUNT change the
%   first seed and the count.

seeds(Default, Seed) :-
    environment('CIFF_SEED', 1, First),
    environment('CIFF_COUNT', Default, Count),
    Last is First + Count - 1,
    between(First, Last, Seed),
    set_random(seed(Seed)).

environment(Name, Default, Number) :-
    (   getenv(Name, Text)
    ->  atom_number(Text, Number)
    ;   Number = Default
    ).
