:- module(ciff_stable_answers,
          [ stable_answer/4             % :Sources, +Query, -Answer, :Options
          ]).

/** <module> One query on the translated program
*/

:- use_module(library(lists), [append/3]).
:- use_module('../loading/sources', [listed/2]).
:- use_module('../running/options', [settings/3]).
:- use_module('../running/objectives', [with_objectives/3]).
:- use_module('../running/outputs', [give_statistics/2]).
:- use_module('../running/run', [next_result/2, with_run/6]).
:- use_module(faults, [check_prices/2, in_users_words/2]).
:- use_module(literals, [proof_literals/5]).
:- use_module(program, [first_mode/2, prepare/4, translated/7]).
:- use_module(query, [engine_goals/3]).
:- use_module(range, [is_range_restricted/3]).
:- use_module(table, [marked/2, marks/3]).
:- use_module(translate, [side_goals/4]).
:- autoload('../messages/search', [undecided/2]).
:- autoload('../running/carried', [carried_query/3]).

:- meta_predicate
    stable_answer(:, +, -, :).

%!  stable_answer(:Sources, +Query, -Answer, :Options) is nondet.
%
%   As stable_solve/4, but Answer is Literals:Inequalities:Constraints:Labels, as for run_ciff/4.

stable_answer(Sources, Query, Answer, Options) :-
    settings(Options, [option(assume_consistent, oneof([true, false]), false)], Given),
    listed(Query, Constrained),
    get_dict(best, Given, Objective),
    plain_query(Constrained-Objective, Goals-Best, Carried),
    prepare(Sources, Goals, Given, Program),
    put_dict(_{best: Best, naf: false, debug: 0, proof: goals, warn: false, undefined: error}, Given, Settings),
    first_mode(Settings, Mode),
    answer_in(Mode, query(Program, Goals, Carried, Settings), Found),
    Constrained-Objective = Goals-Best,
    Answer = Found.

%   The closing translation makes a larger search, so it is only for where the first has come to nothing. But the best
%   answer must not be among those that the first leaves undecided.

answer_in(Mode, Query, Answer) :-
    Query = query(Program, Goals, _, Settings),
    translated(Program, Goals, Mode, Settings, Body, Translated, Table),
    (   \+ _{best: none, minimal: none} :< Settings,
        Mode == checking,
        marked(Table, unrestricted),
        closing_may_help(Table)
    ->  answer_in(closing, Query, Answer)
    ;   Answered = answered(false),
        catch(( search(Query, Body, Translated, Table, Answer), nb_setarg(1, Answered, true) ),
              error(ciff_undefined(Why), Context),
              (   Answered == answered(false),
                  arg(1, Why, universal_variable),
                  closing_may_help(Table)
              ->  answer_in(closing, Query, Answer)
              ;   throw(error(ciff_undefined(Why), Context))
              ))
    ).

closing_may_help(Table) :-
    \+ marked(Table, closing),
    marks(Table, open(_), [_|_]).

search(query(_, Goals, Carried, Settings0), Body, Translated, Table, Answer) :-
    side_goals(certain, Body, Table, Certain),
    term_variables(Goals, Variables),
    engine_goals(Variables, Certain, Own),
    (   \+ marked(Table, unrestricted),
        is_range_restricted(true, Body, Table)
    ->  Label = all,
        Asked = Own
    ;   ( get_dict(label, Settings0, all) -> Label = all ; Label = witness ),
        append(Carried, Own, Asked)
    ),
    put_dict(label, Settings0, Label, Settings),
    check_prices(Settings, Table),
    with_objectives(Asked, Settings, Aimed),
    in_users_words(Table,
                   with_run(Translated, Asked, Aimed, Workspace, _,
                            answer(run(Workspace, Translated, Aimed, Table), Asked, Variables-Certain, Answer))).

plain_query(Constrained, Goals, Carried) :-
    (   term_attvars(Constrained, [])
    ->  copy_term(Constrained, Goals),
        Carried = []
    ;   carried_query(Constrained, Goals, Carried)
    ).

answer(Run, Asked, Query, Literals:Inequalities:Constraints:Labels) :-
    Run = run(Workspace, _, Settings, _),
    term_variables(Asked, Variables),
    next_result(Workspace, Result),
    (   Result = answer(_, Variables, Assumed, Inequalities, Constraints, Labels, Steps)
    ->  proof_literals(Run, Query, Assumed, Steps, Literals)
    ;   undecided(Result, Settings)
    ),
    give_statistics(Workspace, Settings).
