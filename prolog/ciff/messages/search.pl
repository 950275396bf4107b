:- module(ciff_search_messages,
          [ inform/1,                   % +Event
            undecided/2,                % +Why, +Settings
            undecided/3                 % +Workspace, +Why, +Settings
          ]).

/** <module> What a search says: its trace, its progress, and why it was undefined
*/

:- use_module(wording).
:- autoload(library(apply), [maplist/3]).
:- autoload('../explaining/loops', [with_loop/4]).

:- multifile
    prolog:error_message//1,
    prolog:message//1.

%!  inform(+Event) is det.
%
%   Prints trace(Name, Level, Subject), progress(Counters), progress(Counters, Standing) or
%   unproved(Cause, Standing). Standing is
%   `none` or standing(Objective, Best, Bound), in floats that are NaN where nothing is known.

inform(progress(Counters, Standing)) =>
    print_message(information, ciff(progress([standing-Standing|Counters]))).
inform(unproved(Cause, Standing)) =>
    print_message(warning, ciff(unproved(Cause, Standing))).
inform(Event) =>
    print_message(information, ciff(Event)).

%!  undecided(+Why, +Settings) is det.
%
%   Warns of undecided(Cause, Statement, Variable, Goal), or raises it if Settings say so. Statement may
%   also be loop(Statements).

undecided(undecided(Cause, Statement, Variable, Goal), Settings) :-
    (   Statement = statement(Term, Names, Place)
    ->  named(Term-Variable, Names, NamedTerm-NamedVariable),
        Where = Place-NamedTerm
    ;   NamedVariable = none,
        ( Statement = loop(Statements) -> maplist(placed, Statements, Where) ; Where = none )
    ),
    named(Goal, [], NamedGoal),
    Why = undecided(Cause, Where, NamedVariable, NamedGoal),
    (   get_dict(undefined, Settings, error)
    ->  throw(error(ciff_undefined(Why), _))
    ;   print_message(warning, ciff(Why)),
        ignore(get_dict(undefined, Settings, wanted(Why)))
    ).

%!  undecided(+Workspace, +Why, +Settings) is det.
%
%   The same for a result of the run in Workspace, with the clauses of its loop if that is the cause.

undecided(Workspace, Result, Settings) :-
    ( arg(1, Result, negative_loop) -> with_loop(Workspace, Settings, Result, Why) ; Why = Result ),
    undecided(Why, Settings).

placed(statement(Term, Names, Place), Place-Named) :-
    named(Term, Names, Named).

prolog:error_message(ciff_undefined(Why)) -->
    prolog:message(ciff(Why)).

prolog:message(ciff(undecided(Cause, Where, Variable, Goal))) -->
    [ 'The answer is undefined: ' ],
    undecided_cause(Cause, Variable),
    whereabouts(Goal, Where).
prolog:message(ciff(trace(Name, Level, Subject))) -->
    { Indent is 2 * (Level - 1),
      named(Subject, [], Named)
    },
    [ '~*c~w'-[Indent, 0'\s, Name] ],
    (   { Subject == none }
    ->  []
    ;   [ ': ' ], goal(Named)
    ).
prolog:message(ciff(progress(Pairs))) -->
    { dict_pairs(Counters, _, Pairs),
      _{time: Time, answers: Answers, choices: Choices, conflicts: Conflicts, memory: Bytes} :< Counters,
      Megabytes is Bytes >> 20
    },
    [ 'ciff: ~1f s, ~D answers, ~D choices, ~D conflicts, ~D MiB'-
      [Time, Answers, Choices, Conflicts, Megabytes]
    ],
    ( { get_dict(standing, Counters, Standing) } -> standing(Standing) ; [] ).
prolog:message(ciff(unproved(undecided, _))) -->
    [ 'This answer may not be the best: some branches could not be decided' ].
prolog:message(ciff(unproved(Limit, Standing))) -->
    { Limit \== undecided },
    [ 'This answer may not be the best: the search has met its ~w'-[Limit] ],
    standing(Standing).

standing(none) -->
    [].
standing(standing(Objective, Best, Bound)) -->
    [ '; ~w: best '-[Objective] ], value(Best), [ ', bound ' ], value(Bound).

value(Value) -->
    (   { float_class(Value, Class), memberchk(Class, [nan, infinite]) }
    ->  [ unknown ]
    ;   { Value =:= round(Value), abs(Value) < 1.0e15 }
    ->  [ '~D'-[Whole] ], { Whole is round(Value) }
    ;   [ '~6g'-[Value] ]
    ).

undecided_cause(universal_variable, Variable) -->
    !,
    (   { Variable == none }
    ->  [ 'a universal variable' ]
    ;   [ 'the universal variable ' ], term(Variable)
    ),
    [ ' ranges over infinitely many values' ].
undecided_cause(Cause, Variable) -->
    { cause_text(Cause, Text) },
    [ '~w'-[Text] ],
    (   { Variable == none }
    ->  []
    ;   [ ' (see the variable ' ], term(Variable), [ ')' ]
    ).

cause_text(negative_loop, Text) =>
    Text = 'a goal depends on its own negation'.
cause_text(nonlinear, Text) =>
    Text = 'a non-linear constraint over an unbounded range could not be settled'.
cause_text(waiting_external, Text) =>
    Text = 'the + arguments of an external predicate never became ground'.
cause_text(waiting_goal, Text) =>
    Text = 'too little ever became known of the arguments of a goal that waits for them'.
cause_text(unbounded, Text) =>
    Text = 'the values of the objective improve without end'.
cause_text(endless_aggregate, Text) =>
    Text = 'an aggregate has no finite range of instances'.
cause_text(circular_aggregate, Text) =>
    Text = 'an instance of an aggregate may depend on that aggregate'.
cause_text(Cause, Text) =>
    Text = Cause.
