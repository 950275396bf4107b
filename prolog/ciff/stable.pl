:- module(ciff_stable,
          [ stable_solve/3,             % :Sources, +Query, -Literals
            stable_solve/4              % :Sources, +Query, -Literals, :Options
          ]).

/** <module> Goal-directed abduction under generalized stable models

```
abducible(holiday(_)).
open(Day) :- day(Day), not(closed(Day)).
closed(Day) :- day(Day), not(open(Day)).
false :- open(Day), holiday(Day).
```

A loop through negation, which run_ciff/3 calls undefined, is a choice here, as in answer set programming. A
_generalized stable model_ is a stable model of the program and some set of abducibles that violates no integrity
constraint. The program is translated for the CIFF engine, and is never grounded as a whole.

@see Ken Satoh and Noboru Iwayama, _A Query Evaluation Method for Abductive Logic Programming_.
*/

:- use_module(running/residue, [post_answer/2]).
:- use_module(running/run, [as_entry/1]).
:- use_module(stable/answers, [stable_answer/4]).

:- meta_predicate
    stable_solve(:, +, -),
    stable_solve(:, +, -, :).

%!  stable_solve(:Sources, +Query, -Literals:list) is nondet.
%!  stable_solve(:Sources, +Query, -Literals:list, :Options) is nondet.
%
%   Query, a goal or a list of goals, gets an instance that holds in a generalized stable model. Literals are
%   the `Atom` and `not(Atom)` that the proof relied on, and one such model agrees with all of them. A ground
%   instance comes again only with assumptions that do not include those of an earlier answer.
%
%   Variables that stay open carry constraints, as with abduce/3. Each way to fill them in is an answer.
%
%   Sources and Options are those of run_ciff/4; `naf`, `debug` and `proof` have no effect. There is one more
%   option:
%
%     - assume_consistent(+Boolean)
%       Trust that the program has a model, and check only the constraints and odd loops that the proof
%       touches. Default `false`.
%
%   @error ciff_load_error(Cause, Term) for a bad program, or an aggregate on a loop through negation.
%   @error ciff_undefined(Why) where the engine cannot decide a branch.
%   @error resource_error(Option) when a limit is passed.

stable_solve(Sources, Query, Literals) :-
    stable_solve(Sources, Query, Literals, []).

stable_solve(Sources, Query, Literals, Options) :-
    as_entry(stable_answer(Sources, Query, Answer, Options)),
    post_answer(Answer, Literals).
