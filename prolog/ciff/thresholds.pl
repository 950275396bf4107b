:- module(ciff_thresholds,
          [ threshold/2                 % ?Name, ?Value
          ]).

/** <module> The thresholds of loading, running and explaining

None of them changes an answer. The modules that a plain query needs do not load this one.
*/

%!  threshold(+Name:atom, -Value:integer) is det.

% Bytes of a Prolog file that are first searched for `:- end_ciff`. The window doubles, so a larger one saves
% a long block a few passes, and makes each short block copy more.
threshold(block_window, 4096).

% Bytes of new handles after which atoms are collected. Fewer keep a loop over ciff_compile/2 smaller, and
% make it walk Prolog's stacks more often.
threshold(handle_bytes, 32 000 000).

% From this many predicates without clauses on, Prolog's built-ins, of which there are about as many, are looked
% up among them and not the other way round. It shows in a generated program that leaves most atoms undefined.
threshold(many_missing, 1000).

% The steps of one trial of ciff_why_not/3: this many times those of the first run, or the least. More wait
% longer on a search that only a constraint ends; fewer may leave a needless constraint among the reasons.
threshold(trial_factor, 100).
threshold(least_trial_steps, 5 000 000).

% How much a message shows. More says more, and pushes the rest off the screen.
threshold(shown_missing, 5).            % predicates without clauses
threshold(shown_depth, 24).             % of a term; OUTLINE_DEPTH of c_src/swi/terms/thresholds.h is the same
threshold(shown_indent, 40).            % levels of a proof
