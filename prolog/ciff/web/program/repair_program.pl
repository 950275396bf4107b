:- module(ciffweb_repair_program,
          [ repair_program/4,           % +Rules, +Style, +ErrorLevel, -Program
            may_chain_for_ever/1,       % +Rules
            rule_constant/2             % +Rules, -Constant
          ]).

/** <module> The program that repairs a site

A mendable rule says that each match of its other parts implies a match of one of its `without` items (thesis,
section 6.8). The program runs with naf(true), so any other rule is checked against the repaired site and never
causes an insertion; see watch.pl.
*/

:- use_module('../../syntax').
:- use_module('../rules/rules').
:- use_module('../site/pages', [value_fraction/3, value_instant/2]).
:- use_module(goals).
:- use_module(mend).
:- use_module(steps).
:- use_module(verdicts).
:- use_module(watch).
:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, max_list/2, member/2, nth1/3]).

%!  repair_program(+Rules, +Style, +ErrorLevel, -Program:list) is det.
%
%   Style is `complete` or `tidy`; see mend.pl.

repair_program(Rules, Style, Level, Program) :-
    partition(mendable, Rules, Mendable, Others),
    rule_cases(Mendable, Cases),
    findall(Key, ( member(Case, Cases), inserted_key(Case, Key) ), Keys),
    sort(Keys, Insertable),
    open_keys(Cases, Open),
    findall(Statement,
            (   nth1(Number, Cases, Case),
                mending_statement(Case, Number, Style, Insertable-Open, Statement)
            ;   member(Rule, Others),
                watching_statement(Rule, Level, Insertable-Open, Statement)
            ;   ordering_statement(Others, Insertable, Statement)
            ;   writable_statement(Insertable, Statement)
            ;   may_chain_for_ever(Mendable),
                finite_statement(Cases, Insertable, Statement)
            ;   constant_statement(Rules, Statement)
            ;   Style == tidy,
                Statement = ([claim(Node, Label, Need), claim(Node, Label, Rival)] implies [Need = Rival])
            ),
            Statements),
    complete_program(Statements, Program).

mendable(Rule) :-
    once(rule_part(Rule, without(_))),
    \+ rule_part(Rule, without(desc(_))),
    forall(rule_part(Rule, element(_, Brackets, _)), Brackets == brackets(unordered, partial)).

rule_cases(Rules, Cases) :-
    findall(Case, ( member(rule(Own), Rules), member(Case, Own) ), Cases).

inserted_key(Case, Key) :-
    once(case_steps(Case, _, Steps)),
    member(absent(Host, Item), Steps),
    item_steps(Item, Host, ItemSteps),
    step_key(ItemSteps, Key),
    \+ ( Key = element(_, Name), var(Name) ).

% The body asks first whether the pages have the item already: that needs no search.
mending_statement(Case, Number, Style, Insertable-Open, Statement) :-
    case_steps(Case, _, Steps),
    (   settle_origins([], Steps)
    ;   choose_first_new(Insertable, Steps)
    ),
    split_tests(Steps, Open, Decided, Guesses),
    steps_goals([], Decided, Body),
    phrase(mend_goals(Steps, Style, Number-1, Mends, Needs), _),
    maplist(name_need(Steps, Open), Needs),
    include(is_condition, Decided, Conditions),
    include(is_endable(Insertable), Conditions, Endable),
    (   Endable == []
    ->  guessing(Guesses, Body implies Mends, Statement)
    ;   steps_goals(Insertable, Endable, Lasting),
        conditional_statement(Guesses, Body, Lasting, Mends, Statement)
    ).
mending_statement(Case, Number, Style, _, Clause) :-
    once(case_steps(Case, _, Steps)),
    phrase(mend_goals(Steps, Style, Number-1, _, _), Clauses),
    member(Clause, Clauses).

is_condition(unless(_, _)).
is_condition(unanchored(_, _)).

% The match lasts and is mended; or other insertions end it; or the mending itself does.
conditional_statement(Guesses, Body, Lasting, Mends, Statement) :-
    match_name(Body, Lasting, Match),
    Spared = '$guess_spared'(Match),
    disjunction(Mends, Mend),
    append(Lasting, [Mend], Goals),
    conjunction(Goals, Mended),
    (   guessing(Guesses, Body implies [Mended, Spared, Mend], Statement)
    ;   Statement = ([Spared|Lasting] implies [false])
    ).

% Needs lists Item-Need.
mend_goals([], _, _, [], []) --> [].
mend_goals([Step|Steps], Style, Case-Number, Goals, Needs) -->
    (   { Step = absent(Host, Item) }
    ->  { atomic_list_concat([Case, Number], '_', Label),
          succ(Number, Next),
          Own =.. [Style, Need],
          Goals = [Goal|MoreGoals],
          Needs = [Item-Need|MoreNeeds]
        },
        mend_goal(Own, Label, Host, Item, Goal),
        mend_goals(Steps, Style, Case-Next, MoreGoals, MoreNeeds)
    ;   mend_goals(Steps, Style, Case-Number, Goals, Needs)
    ).

% A value that may be open is named by its text or attribute: nodes that might be equal are slow to search.
name_need(Steps, Open, Item-Need) :-
    term_variables(Item, Values),
    maplist(name_value(Steps, Open), Values, Need).

name_value(Steps, Open, Value, Name) :-
    (   open_source(Steps, Open, Value, Fact)
    ->  Name = value_of(Fact)
    ;   Name = value(Value)
    ).

% What no page could hold.
writable_statement(Insertable, Body implies Head) :-
    member(Key-Body-Head,
           [ element(_, _)-[new_element(_, _, Parent, _), sealed(Parent)]-[false],
             text(_)-[new_text(_, _, Parent), sealed(Parent)]-[false],
             text(_)-[new_text(_, '', _)]-[false],
             attribute(_, _)-[new_attribute(Parent, _, _, _), sealed(Parent)]-[false],
             attribute(_, _)-[new_attribute(Node, Name, A, _), new_attribute(Node, Name, B, _)]-[A = B] ]),
    may_be_new(Key, Insertable).
writable_statement(Insertable, [Inserted, not(spells(Page, Name))] implies [false]) :-
    member(Key, Insertable),
    (   Key = element(_, Name),
        Inserted = new_element(_, Name, _, Page)
    ;   Key = attribute(_, Name),
        Inserted = new_attribute(_, Name, _, Page)
    ),
    atom_codes(Name, Codes),
    max_list(Codes, Highest),
    Highest > 0x7F.

% An element that some rules always find wanting can be inserted only if all that it needs comes to an end.
finite_statement(Cases, Insertable, Statement) :-
    convlist(demand, Cases, Demands),
    findall(Name,
            ( member(demand(Tag, _, _), Demands), tag_pattern(Tag, Name), member(element(_, Name), Insertable) ),
            Found),
    sort(Found, Names),
    member(Name, Names),
    (   Statement = ([new_element(_, Name, _, Page)] implies [finite(Name, Page)])
    ;   convlist(demand_goal(Name, Names, Page), Demands, Goals),
        conjunction([resource(_, Page)|Goals], Body),
        Statement = (finite(Name, Page) :- Body)
    ).

demand(case(_, [in(resource(Path, any), _, element(Tag, _, Parts))], []), demand(Tag, Path, Items)) :-
    maplist(without_item, Parts, Items).

without_item(without(Item), Item).

demand_goal(Name, Names, Page, demand(Tag, Path, Items), Goal) :-
    tag_pattern(Tag, Name),
    foldl(or_finite(Names, Page), Items, not(resource(Path, Page)), Goal).

or_finite(Names, Page, Item, Otherwise, (Finite ; Otherwise)) :-
    findall(Name, ( sub_part(Item, element(Name, _, _)), memberchk(Name, Names) ), Inner),
    maplist(finite_goal(Page), Inner, Goals),
    conjunction(Goals, Finite).

finite_goal(Page, Name, finite(Name, Page)).

% A constant that is inserted may be ordered afterwards.
constant_statement(Rules, Statement) :-
    setof(Value, rule_constant(Rules, Value), Constants),
    member(Constant, Constants),
    atom(Constant),
    (   value_fraction(Constant, Numerator, Denominator),
        Statement = decimal(Constant, Numerator, Denominator)
    ;   value_instant(Constant, Instant),
        Statement = date(Constant, Instant)
    ).

%!  rule_constant(+Rules, -Constant) is nondet.
%
%   Constant is a value that a term or a test of the rules names.

rule_constant(Rules, Constant) :-
    member(Rule, Rules),
    (   rule_part(Rule, Part),
        ( Part = text(Value) ; Part = attribute(_, Value) )
    ;   Rule = rule([case(_, _, Tests)|_]),
        member(test(_, _, Value), Tests)
    ),
    Value = constant(Constant).

%!  may_chain_for_ever(+Rules) is semidet.
%
%   By the names that they use, an insertion may call for another one without end.

may_chain_for_ever(Rules) :-
    include(mendable, Rules, Mendable),
    rule_cases(Mendable, Cases),
    convlist(case_link, Cases, Links),
    has_cycle(Links).

case_link(Case, link(Watched, Inserted)) :-
    once(case_steps(Case, _, Steps)),
    findall(Key, step_key(Steps, Key), Watched),
    findall(Key, inserted_key(Case, Key), Inserted).

has_cycle(Links) :-
    partition(wakes_one_of(Links), Links, Live, Dead),
    Live \== [],
    (   Dead == []
    ->  true
    ;   has_cycle(Live)
    ).

wakes_one_of(Links, link(_, Inserted)) :-
    member(link(Watched, _), Links),
    member(Key, Watched),
    may_be_new(Key, Inserted),
    !.
