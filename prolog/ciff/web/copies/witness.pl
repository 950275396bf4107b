:- module(ciffweb_witness,
          [ fit_values/3,               % +Constraints, +Taken, -Unfit
            is_test/1,                  % +Constraint
            solve/2,                    % +Goals, -Labels
            placeholder/4               % +Taken, -Value, +First, -Next
          ]).

/** <module> Finding values that meet the constraints of a repair
*/

:- use_module('../../../ciff', [run_ciff/4]).
:- use_module('../program/lasting', [test_holds/1]).
:- use_module('../site/pages', [xml_character/1, xml_value/2]).
:- use_module('../thresholds').
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- autoload(samples, [regex_sample/3]).

%!  is_test(+Constraint) is semidet.

is_test(Constraint) :-
    subsumes_term(ciffweb_test(_), Constraint).

%!  solve(+Goals, -Labels) is semidet.
%
%   Goals are constraints other than tests, and Labels give their integers one solution.

solve(Goals, Labels) :-
    once(run_ciff([], Goals, _:_:_:Labels, [label(witness), time_limit(inf), step_limit(inf)])).

%!  placeholder(+Taken:ordset, -Value, +First, -Next) is det.

placeholder(Taken, Value, First, Next) :-
    between(First, inf, Number),
    atom_concat('TODO-', Number, Value),
    \+ ord_memberchk(Value, Taken),
    !,
    succ(Number, Next).

%!  fit_values(+Constraints, +Taken:ordset, -Unfit:list(list)) is det.
%
%   Binds the open values that have tests. Unfit has the tests of each value for which nothing was found, and
%   each ground test that fails.

fit_values(Constraints, Taken, Unfit) :-
    findall([Test], ( member(ciffweb_test(Test), Constraints), \+ may_hold(Test) ), Unfit, Others),
    (   memberchk(ciffweb_test(_), Constraints)
    ->  foldl(by_variable, Constraints, Pairs, []),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        foldl(fit_value(Taken), Groups, 1-Others, _-[])
    ;   Others = []
    ).

by_variable(Constraint) -->
    { term_variables(Constraint, Variables) },
    foldl(keyed(Constraint), Variables).

keyed(Constraint, Variable) -->
    [Variable-Constraint].

may_hold(Test) :-
    ( ground(Test) -> test_holds(Test) ; true ).

fit_value(Taken, Value-Constraints, Number-Unfit, Next-Others) :-
    partition(is_test, Constraints, Wrapped, Goals),
    maplist(arg(1), Wrapped, Tests),
    (   Tests == []
    ->  Next-Others = Number-Unfit
    ;   placeholder(Taken, Placeholder, Number, Next),
        (   candidate(Value, Tests, Goals, Placeholder, Text),
            atom_codes(Text, Codes),
            maplist(xml_character, Codes),
            xml_value(Text, Value),
            Value \== '',
            maplist(may_hold, Tests),
            ( Goals == [] -> true ; \+ \+ solve(Goals, _) )
        ->  Unfit = Others
        ;   Unfit = [Tests|Others]
        )
    ).

candidate(Value, _, Goals, _, Integer) :-
    Goals \== [],
    solve(Goals, Labels),
    member(Variable = Label, Labels),
    Variable == Value,
    trial(Distance),
    ( Integer is Label + Distance ; Integer is Label - Distance ).
candidate(_, _, _, Placeholder, Placeholder).
candidate(_, Tests, _, Placeholder, Link) :-
    memberchk(not(dead_link(_, _, _)), Tests),
    atom_concat(?, Placeholder, Link).          % a query on the page itself
candidate(_, Tests, _, _, Date) :-
    member(Test, Tests),
    ( Test = not(Comparison) -> true ; Comparison = Test ),
    Comparison =.. [Operator, Left, Right],
    Operator \== matches,
    member(Date, [Left, Right, '0001-01-01', '9999-12-31']),
    nonvar(Date).
candidate(_, Tests, _, Placeholder, Text) :-
    findall(Regex, member(matches(_, Regex), Tests), Wanted),
    include(is_search, Tests, [_|_]),
    trial(Trial),
    ( Trial == 0 -> Seed = 0 ; term_hash(Placeholder-Trial, Seed) ),
    (   maplist(regex_sample(Seed), Wanted, Samples),
        member(Sample, Samples),
        member(Pieces, [[Sample, Placeholder], [Placeholder, Sample], [Sample], Samples])
    ;   regex_sample(Seed, '[a-z]+|[A-Z]+|[0-9]+', Word),
        Pieces = [Word]
    ),
    atomic_list_concat(Pieces, Text).

is_search(matches(_, _)).
is_search(not(matches(_, _))).

trial(Number) :-
    web_threshold(trial_values, Most),
    between(0, Most, Number).
