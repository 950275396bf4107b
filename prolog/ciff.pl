:- module(ciff,
          [ run_ciff/3,                 % :Sources, +Query, -Answer
            run_ciff/4,                 % :Sources, +Query, -Answer, :Options
            abduce/3,                   % :Sources, +Goal, -Abducibles
            abduce/4,                   % :Sources, +Goal, -Abducibles, :Options
            ciff_compile/2,             % :Sources, -Handle
            set_ciff_flag/2,            % +Name, :Value
            current_ciff_flag/2,        % ?Name, ?Value
            ciff_explain/3,             % :Sources, +Query, :Options
            ciff_why/2,                 % :Sources, +Query
            ciff_why_not/2,             % :Sources, +Query
            ciff_why_not/3,             % :Sources, +Query, -Reasons
            ciff_proof_dot/2,           % +Proof, +File
            begin_ciff/1,               % +Name
            end_ciff/0
          ]).

/** <module> Abductive logic programming with constraints

A program says what may be assumed, what follows from what, and what must never happen:

```
abducible(power_failure(_)).
abducible(empty(_)).
battery(b, c).
faulty_lamp :- power_failure(X), not(backup(X)).
backup(X) :- battery(X, Y), not(empty(Y)).
[power_failure(X), empty(X)] implies [false].
```

run_ciff/3 and abduce/3 find the assumptions that make a query true, by the CIFF proof procedure. The
library exports the operators `implies`, `not`, `in`, `ins`, `..` and the six comparisons of library(clpfd).

Each predicate takes one _source_, or a list of them:

  - a file, as for absolute_file_name/3; `.alp` may be left out;
  - text(Text) or terms(List), a program given in place;
  - a handle from ciff_compile/2;
  - block(Name), see begin_ciff/1;
  - clauses(Module:Name/Arity), the present clauses of a Prolog predicate.

Loading a source never runs code.
*/

:- reexport(ciff/syntax).
:- use_module(ciff/running/options).
:- use_module(ciff/running/run).
:- autoload('ciff/loading/blocks', [expand_block/2]).
:- autoload('ciff/running/option_checks', [set_flag_value/2, flag_value/2]).
:- autoload('ciff/loading/handles', [compile_sources/3]).
:- autoload('ciff/running/residue', [post_answer/2]).
:- autoload('ciff/explaining/blockers', [why_not/3]).
:- autoload('ciff/explaining/explain', [explain/3, print_why/2, print_why_not/2, write_proof_dot/2]).

:- meta_predicate
    run_ciff(:, +, -),
    run_ciff(:, +, -, :),
    abduce(:, +, -),
    abduce(:, +, -, :),
    ciff_compile(:, -),
    set_ciff_flag(+, :),
    ciff_explain(:, +, :),
    ciff_why(:, +),
    ciff_why_not(:, +),
    ciff_why_not(:, +, -).

%!  run_ciff(:Sources, +Query, -Answer) is nondet.
%!  run_ciff(:Sources, +Query, -Answer, :Options) is nondet.
%
%   Answer explains Query, which is a goal or a list of goals, and whose variables get bound. Answers are
%   computed one at a time. Each is `Abducibles:Inequalities:Constraints:Labels`:
%
%     - Abducibles are the assumptions, in the order in which they were made.
%     - Inequalities are `A \== B` or `forall(Variables, A \== B)`.
%     - Constraints are goals of library(clpfd).
%     - Labels, a list of `Variable = Integer`, is one solution of the last two.
%
%   The last answer may be `undefined`, with a warning: some branch could not be decided. Options, whose
%   defaults set_ciff_flag/2 changes:
%
%     - naf(+Boolean)
%       A negative literal in the body of a constraint is only checked, and is never a reason to assume.
%     - factoring(+Boolean)
%       Split on whether two unifiable assumptions are the same one. Default `true`.
%     - ground_ics(+Boolean)
%       Evaluate ground integrity constraints by joins. Changes speed only. Default `true`.
%     - label(+How)
%       `witness` (default), `all` for a ground answer for each solution, or `none`.
%     - labeling_mode(+How)
%       `auto` (default), `ff`, `leftmost`, `min` or `max`.
%     - labeling_interval(+Steps)
%       Also test for a solution of the constraints this often. Default 0, for never.
%     - minimal(+How)
%       `none` (default), `subset` or `cardinality`.
%     - best(+Objective)
%       Give the answers in order, the best first: cost(-Sum) by the program's cost/2, probability(-Product) by
%       its probability/2, min(+Expression) or max(+Expression) over the variables of Query, or a list of these,
%       each of which breaks the ties of those before it. Default `none`.
%     - anytime(+Boolean)
%       At a limit, give the best answer so far with a warning, and end. Default `false`.
%     - search(+How)
%       `depth_first` (default), or `fair` to reach every answer even beside an infinite branch.
%     - external(:Specifications)
%       Prolog predicates that the program may call, such as `[lists:msort(+, -)]`.
%     - strong_negation(+How)
%       `conservative` (default) or `consistent`.
%     - time_limit(+Seconds)
%     - step_limit(+Steps)
%     - memory_limit(+Bytes)
%       Past these, a resource error. The defaults are `inf`, `inf` and the flag `stack_limit`.
%     - debug(+Level)
%       1 prints each choice and failure, 2 each rule as well.
%     - progress(+Seconds)
%       Print a status line this often. Default 5 at a terminal, and else 0, for never.
%     - proof(-Proof)
%       The proof of the answer, for ciff_proof_dot/2.
%     - statistics(-Dict)
%       The counters of the search so far.
%
%   @error ciff_load_error(Cause, Term) or syntax_error(Cause), with the file and line, for a bad program.
%   @error resource_error(Option) when a limit is passed.

run_ciff(Sources, Query, Answer) :-
    run_ciff(Sources, Query, Answer, []).

run_ciff(Sources, Query, Answer, Options) :-
    settings(Options, Settings),
    as_entry(run(Sources, Query, Answer, Settings)).

%!  abduce(:Sources, +Goal, -Abducibles:list) is nondet.
%!  abduce(:Sources, +Goal, -Abducibles:list, :Options) is nondet.
%
%   As run_ciff/4, but the inequalities and constraints of the answer stay on its variables, as dif/2 and
%   library(clpfd) constraints.
%
%   @error ciff_undefined(Why) where run_ciff/4 would answer `undefined`.

abduce(Sources, Goal, Abducibles) :-
    abduce(Sources, Goal, Abducibles, []).

abduce(Sources, Goal, Abducibles, Options) :-
    settings(Options, Settings0),
    put_dict(undefined, Settings0, error, Settings),
    as_entry(run(Sources, Goal, Answer, Settings)),
    post_answer(Answer, Abducibles).

%!  ciff_compile(:Sources, -Handle) is det.
%
%   Handle is a source that stands for the compiled program. It never changes, many threads may use it at
%   once, and it is garbage-collected. A query costs nothing for the parts that it does not touch, also when
%   ground facts are added as a second source.

ciff_compile(Sources, Handle) :-
    settings([], Settings0),
    put_dict(time_limit, Settings0, inf, Settings),
    as_entry(compile_sources(Sources, Settings, Handle)).

%!  set_ciff_flag(+Name, :Value) is det.
%
%   Makes Value this thread's default for an input option of run_ciff/4.

set_ciff_flag(Name, Value) :-
    set_flag_value(Name, Value).

%!  current_ciff_flag(?Name, ?Value) is nondet.
%
%   Value is this thread's default for an input option of run_ciff/4.

current_ciff_flag(Name, Value) :-
    flag_value(Name, Value).

%!  ciff_explain(:Sources, +Query, :Options) is det.
%
%   Writes why Query has its answers, or none, or is undefined. It binds nothing. Options are those of run_ciff/4,
%   and:
%
%     - answers(+Count)
%       How many answers to explain, or `all`. Default 1. It says if there are more.
%     - format(+Format)
%       `text` (default), `html`, `json` or `dot`.
%     - output(+File)
%       Write to File, and not to the current output.
%
%   @error resource_error(Option) when a limit is passed. The answers before that are written first.

ciff_explain(Sources, Query, Options) :-
    as_entry(explain(Sources, Query, Options)).

%!  ciff_why(:Sources, +Query) is semidet.
%
%   For each of the first ten answers to Query, prints the tree of clauses and constraints that led to each
%   assumption. It fails if there is no answer, and binds nothing. The flags apply.

ciff_why(Sources, Query) :-
    as_entry(print_why(Sources, Query)).

%!  ciff_why_not(:Sources, +Query) is semidet.
%!  ciff_why_not(:Sources, +Query, -Reasons:list) is semidet.
%
%   Fails if Query has an answer. Else Reasons is a subset-minimal list of constraint(File:Line, Term) that
%   together block it, or [no_proof(Goal)] if it fails with no constraint at all. ciff_why_not/2 prints the
%   reasons, down to the conditions that fail. The flags apply.
%
%   @error ciff_undefined(Why) if the only answer is `undefined`.

ciff_why_not(Sources, Query) :-
    as_entry(print_why_not(Sources, Query)).

ciff_why_not(Sources, Query, Reasons) :-
    as_entry(why_not(Sources, Query, Reasons)).

%!  ciff_proof_dot(+Proof, +File) is det.
%
%   Writes Proof, from the option proof/1 of run_ciff/4, to File as a graph for Graphviz.

ciff_proof_dot(Proof, File) :-
    as_entry(write_proof_dot(Proof, File)).

%!  begin_ciff(+Name:atom) is det.
%!  end_ciff is det.
%
%   As directives in a Prolog file, these enclose a program, which is then the source block(Name). It
%   follows make/0, and defines no Prolog predicate. They cannot be called.

begin_ciff(Name) :-
    throw(error(context_error(nodirective, begin_ciff(Name)), _)).

end_ciff :-
    throw(error(existence_error(directive, begin_ciff/1), context(end_ciff/0, _))).

:- multifile system:term_expansion/2.

system:term_expansion((:- Directive), Clauses) :-
    nonvar(Directive),
    Directive = begin_ciff(Name),
    \+ current_prolog_flag(xref, true),
    expand_block(Name, Clauses).
