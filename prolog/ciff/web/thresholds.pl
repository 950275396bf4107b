:- module(ciffweb_thresholds,
          [ web_threshold/2             % +Name, -Value
          ]).

/** <module> The thresholds of rules and repairs

Those of reading pages are in c_src/web/page/tuning.h.
*/

%!  web_threshold(+Name:atom, -Value:integer) is det.

% The ways in which the `or` alternatives of one rule may combine. Each becomes a constraint, so with many more
% a rule would seem to hang.
web_threshold(cases, 4096).

% The pages that one run of a check gets, if its rules allow that. Fewer keep the engine's tables small, and
% compile the rules more often.
web_threshold(pages_per_run, 200).

% The steps of the search for a tidy repair: a fixed number, and more for each node of the site. More find it in
% harder sites, and delay the complete search where there is none.
web_threshold(tidy_steps, 20 000 000).
web_threshold(tidy_steps_per_node, 2000).

% The values of each kind that are tried for an open value that `where` tests. More satisfy rarer combinations
% of tests, and take longer to give up.
web_threshold(trial_values, 200).

% Two tags are near if they differ by a slip for each so many letters, and by two at most. With a lower number
% `td` would be near to `th`; with a higher one `dvi` would not be near to `div`.
web_threshold(letters_per_slip, 3).
