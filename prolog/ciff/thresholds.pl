:- module(ciff_thresholds,
          [ threshold/2,                % +Name, -Value
            first_few/4                 % +Threshold, +Items, -First, -Others
          ]).

/** <module> The thresholds of loading, running and explaining

None of them changes an answer. The modules that a plain query needs do not load this one.
*/

:- autoload(library(lists), [append/3]).

%!  threshold(+Name:atom, -Value:integer) is det.

% Bytes of a Prolog file that are first searched for `:- end_ciff`. The window doubles, so a larger one saves
% a long block a few passes, and makes each short block copy more.
threshold(block_window, 4096).

% Bytes of new handles after which atoms are collected. Fewer keep a loop over ciff_compile/2 smaller, and
% make it walk Prolog's stacks more often. Without this, 100 handles of 20,000 facts took 735 MB and not 60.
threshold(handle_bytes, 32 000 000).

% From this many predicates without clauses on, Prolog's built-ins, of which there are about as many, are looked
% up among them and not the other way round. With 200,000 of them, that saves a third of the load.
threshold(many_missing, 1000).

% The steps of one trial of ciff_why_not/3: this many times those of the first run, or the least. More wait
% longer on a search that only a constraint ends; fewer may leave a needless constraint among the reasons.
threshold(trial_factor, 100).
threshold(least_trial_steps, 5 000 000).

% A trial for a step below the reasons gets this part of those steps. It then waits less on a part of a clause
% that is endless by itself, and says sooner that it could not settle one.
threshold(reason_share, 10).

% Steps to see whether there is another answer than those explained: this many, or a quarter of those so far.
threshold(least_further_steps, 100 000).

% Goals that one explanation follows into their clauses, nearest first. Each costs a few lines and trials, so it
% also stops once those have taken this many times the steps of the first run, or the least. That shows on a
% chain of 20,000 rules, where each trial takes as long as the first run.
threshold(followed_goals, 200).
threshold(reason_factor, 20).
threshold(least_reason_steps, 20 000 000).

% Answers to the first goals of a clause that are taken to count its instances.
threshold(counted_instances, 1000).

% Instances of a denied goal that are tried for one whose own negations are forced. Each costs a trial.
threshold(tried_witnesses, 50).

% Inferences to find the clauses of a loop through negation. Past them a warning names only one clause.
threshold(loop_inferences, 5 000 000).

% How much a message shows. More says more, and pushes the rest off the screen.
threshold(shown_missing, 5).            % predicates without clauses
threshold(shown_mistakes, 10).          % warnings of likely mistakes, in one load
threshold(shown_depth, 24).             % of a term; OUTLINE_DEPTH of c_src/swi/terms/tuning.h is the same
threshold(shown_answers, 10).           % by ciff_why/2 and bin/ciff
threshold(shown_instances, 3).          % of a goal that fails, and conditions on a variable in a sentence
threshold(shown_clauses, 20).           % for a goal that fails
threshold(shown_idle, 10).              % instances of a constraint that call for nothing, in text
threshold(shown_indent, 40).            % levels of a proof

%!  first_few(+Threshold:atom, +Items:list, -First:list, -Others:nonneg) is det.
%
%   First are as many of Items as the threshold allows, and there are so many Others.

first_few(Threshold, Items, First, Others) :-
    threshold(Threshold, Most),
    length(Items, Count),
    Others is max(0, Count - Most),
    Kept is Count - Others,
    length(First, Kept),
    append(First, _, Items).
