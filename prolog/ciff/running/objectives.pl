:- module(ciff_objectives,
          [ objective_list/2,           % +Best, -Objectives
            engine_objectives/3,        % +Best, +Goals, -Objectives
            with_objectives/3,          % +Goals, +Settings0, -Settings
            pack_objectives/3,          % +Goals, +Settings, -Packed
            unpack_objectives/4,        % +Given, +Settings0, -Goals, -Settings
            give_values/2               % +Best, +Values
          ]).

/** <module> The option best/1
*/

:- multifile ciff_errors:cause//1.

:- autoload(library(lists), [select/3]).
:- autoload('../messages/wording', [term//1]).

%!  objective_list(+Best, -Objectives:list) is semidet.
%
%   Best is `none`, an objective or a list of objectives.

objective_list(Best, Objectives) :-
    (   Best == none
    ->  Objectives = []
    ;   is_list(Best)
    ->  Objectives = Best
    ;   Objectives = [Best]
    ),
    objectives(Objectives).

objectives([]).
objectives([Objective|Objectives]) :-
    nonvar(Objective),
    memberchk(Objective, [cost(_), probability(_), min(_), max(_)]),
    objectives(Objectives).

%!  with_objectives(+Goals, +Settings0, -Settings) is det.
%
%   A run of Goals under Settings gives its answers in the order of the option best/1.

with_objectives(Goals, Settings0, Settings) :-
    get_dict(best, Settings0, Best),
    (   Best == none
    ->  Settings = Settings0
    ;   engine_objectives(Best, Goals, Objectives),
        put_dict(objectives, Settings0, Objectives, Settings)
    ).

%!  pack_objectives(+Goals, +Settings, -Packed) is det.
%!  unpack_objectives(+Given, +Settings0, -Goals, -Settings) is det.
%
%   If goals are copied before their run, one more goal brings the copy of the objectives. Given may have it or not.

pack_objectives(Goals, Settings, Packed) :-
    with_objectives(Goals, Settings, Aimed),
    (   get_dict(best, Settings, none)
    ->  Packed = Goals
    ;   get_dict(objectives, Aimed, Objectives),
        Packed = ['$objectives'(Objectives)|Goals]
    ).

unpack_objectives(Given, Settings0, Goals, Settings) :-
    (   select(Carrier, Given, Goals),
        subsumes_term('$objectives'(_), Carrier)
    ->  Carrier = '$objectives'([_|Objectives]),
        term_variables(Goals, Variables),
        put_dict(objectives, Settings0, [Variables|Objectives], Settings)
    ;   Goals = Given,
        with_objectives(Goals, Settings0, Settings)
    ).

%!  engine_objectives(+Best, +Goals, -Objectives:list) is det.
%
%   Objectives is what c_src/swi/settings.c reads: the variables of Goals, and then each objective.

engine_objectives(Best, Goals, [Variables|Objectives]) :-
    objective_list(Best, Given),
    term_variables(Goals, Variables),
    engine_forms(Given, Objectives),
    (   term_variables(Variables-Objectives, All),
        All == Variables
    ->  true
    ;   throw(error(instantiation_error,
                    context(_, 'in the option best, each variable of min or max must occur in the query')))
    ).

engine_forms([], []).
engine_forms([Given|Rest], [Objective|Objectives]) :-
    engine_form(Given, Objective),
    engine_forms(Rest, Objectives).

engine_form(cost(_), cost).
engine_form(probability(_), probability).
engine_form(min(Given), min(Expression)) :-
    expression(Given, Expression).
engine_form(max(Given), max(Expression)) :-
    expression(Given, Expression).

%   As under a # operator, / is //.
expression(Given, Expression) :-
    (   ( var(Given) ; integer(Given) )
    ->  Expression = Given
    ;   Given = Left / Right
    ->  expression(Left // Right, Expression)
    ;   Given =.. [Name, Left, Right],
        memberchk(Name, [+, -, *, //, div, mod, rem, min, max, ^])
    ->  Expression =.. [Name, First, Second],
        expression(Left, First),
        expression(Right, Second)
    ;   Given =.. [Name, Operand],
        memberchk(Name, [+, -, abs])
    ->  Expression =.. [Name, First],
        expression(Operand, First)
    ;   throw(error(type_error(integer_expression, Given), context(_, 'in the option best')))
    ).

%!  give_values(+Best, +Values:list(number)) is semidet.
%
%   Unifies the argument of each cost/1 and probability/1 with its value.

give_values(Best, Values) :-
    objective_list(Best, Objectives),
    give_each(Objectives, Values).

give_each([], []).
give_each([Objective|Objectives], [Value|Values]) :-
    (   memberchk(Objective, [min(_), max(_)])
    ->  true
    ;   arg(1, Objective, Value)
    ),
    give_each(Objectives, Values).

ciff_errors:cause(no_prices(Name)) -->
    [ 'The option best(~w(_)) needs ~w/2, which has no clauses and is no external'-[Name, Name] ].
ciff_errors:cause(abductive_prices(Name)) -->
    [ 'The option best(~w(_)) needs a ~w/2 that reaches no abducible'-[Name, Name] ].
ciff_errors:cause(bad_cost(Atom)) -->
    [ 'A cost is a number that is not negative, but the program gives ' ], term(Atom).
ciff_errors:cause(bad_probability(Atom)) -->
    [ 'A probability is a number above 0 and at most 1, but the program gives ' ], term(Atom).
ciff_errors:cause(bad_objective(Value)) -->
    [ 'The option best needs integers under min and max, but an answer gives ' ], term(Value).
