:- module(ciffweb_rules,
          [ read_rules/2,               % +Files, -Rules
            rule_query/4,               % +Rule, -Path, -Place, -Term
            rule_part/2,                % +Rule, -Part
            sub_part/2                  % +Part, -Sub
          ]).

/** <module> From rule files to checked rules

A _rule_ is rule(Cases), with one _case_ for each way to choose among its `or` alternatives. A case is
case(Values, Ins, Tests), and Ins lists in(Resource, File:Line, Term). The rest is as in parser.pl, but a
variable is variable(Variable), with a Prolog variable that no other case has.
*/

:- use_module('../../loading/files', [with_text_file/4]).
:- use_module('../site/pages', [value_fraction/3, value_instant/2]).
:- use_module('../thresholds').
:- use_module(lexer).
:- use_module(parser).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [member/2]).
:- autoload('../messages', [web_fault/2, web_warning/1]).
:- autoload(regex, [regex_fault/2]).

%!  read_rules(+Files:list(atom), -Rules:list) is det.

read_rules(Files, Rules) :-
    foldl(read_rule_file, Files, Rules, []).

read_rule_file(File, Rules, Later) :-
    with_text_file(File, In, _, read_string(In, _, Text)),
    string_codes(Text, Codes),
    rule_tokens(Codes, Tokens),
    ( Tokens = [end-_] -> web_warning(no_rules(File)) ; true ),
    catch(rules(Tokens, File, Rules, Later), rule_fault(Cause, Line), web_fault(rule(Cause), File:Line)).

rules([end-_], _, Later, Later) :-
    !.
rules(Tokens, File, [rule(Cases)|Rules], Later) :-
    parse_rule(Parsed, Tokens, Rest),
    check_size(Parsed),
    check_variables(Parsed),
    check_searches(Parsed),
    check_orders(Parsed, File),
    findall(Case, rule_case(Parsed, File, Case), Cases),
    rules(Rest, File, Rules, Later).

check_size(rule(Line, _, Query, _)) :-
    web_threshold(cases, Limit),
    (   case_count(Query, Count),
        Count > Limit
    ->  throw(rule_fault(too_many_cases(Limit), Line))
    ;   true
    ).

case_count(in(_, _, _), 1).
case_count(and(Queries), Count) :-
    foldl(combine_count(*), Queries, 1, Count).
case_count(or(Queries), Count) :-
    foldl(combine_count(+), Queries, 0, Count).

combine_count(Operator, Query, Count0, Count) :-
    case_count(Query, Own),
    Expression =.. [Operator, Count0, Own],
    Count is Expression.

check_searches(rule(_, _, _, Tests)) :-
    (   member(matches(_, Regex, Line, _), Tests),
        regex_fault(Regex, Cause)
    ->  throw(rule_fault(Cause, Line))
    ;   true
    ).

check_orders(rule(_, _, _, Tests), File) :-
    forall(( member(test(Operator, variable(_, Line), constant(Constant)), Tests),
             \+ memberchk(Operator, [=, \=]),
             \+ value_fraction(Constant, _, _),
             \+ value_instant(Constant, _) ),
           web_warning(no_order(File:Line, Constant))).

check_variables(Rule) :-
    Rule = rule(_, _, Query, _),
    (   use(Rule, Clause, variable(Name, Line)),
        \+ binds(Query, Name)
    ->  throw(rule_fault(unbound(Name, Clause), Line))
    ;   true
    ).

% The uses that bind nothing, in the order of the text.
use(rule(_, Values, _, _), err, Value) :-
    member(Value, Values).
use(rule(_, _, Query, _), Word, Value) :-
    query_term(Query, Term),
    sub_part(Term, Negation),
    Negation =.. [Word, Item],
    memberchk(Word, [without, unless]),
    sub_part(Item, Part),
    part_value(Part, Value).
use(rule(_, _, _, Tests), where, Value) :-
    member(Test, Tests),
    arg(_, Test, Value).

query_term(in(_, _, Term), Term).
query_term(and(Queries), Term) :-
    member(Query, Queries),
    query_term(Query, Term).
query_term(or(Queries), Term) :-
    query_term(and(Queries), Term).

part_value(text(Value), Value).
part_value(attribute(_, Value), Value).

binds(in(resource(_, Page), _, Term), Name) :-
    ( Page = variable(Name, _) ; binds(Term, Name) ).
binds(and(Queries), Name) :-
    member(Query, Queries),
    binds(Query, Name).
binds(or(Queries), Name) :-
    forall(member(Query, Queries), binds(Query, Name)).
binds(element(_, _, Parts), Name) :-
    binds(and(Parts), Name).
binds(desc(Term), Name) :-
    binds(Term, Name).
binds(Part, Name) :-
    part_value(Part, variable(Name, _)).

rule_case(rule(_, Values, Query, Tests), File, Case) :-
    phrase(choose(File, Query), Ins),
    share_variables(_Names, case(Values, Ins, Tests), Case).

choose(File, in(Resource, Line, Term)) -->
    [in(Resource, File:Line, Term)].
choose(File, and(Queries)) -->
    foldl(choose(File), Queries).
choose(File, or(Queries)) -->
    { member(Query, Queries) },
    choose(File, Query).

% Names is an open list of Name-Variable.
share_variables(Names, Term, Shared) :-
    (   Term = variable(Name, _)
    ->  memberchk(Name-Variable, Names),
        Shared = variable(Variable)
    ;   Term =.. [Functor|Arguments],
        maplist(share_variables(Names), Arguments, SharedArguments),
        Shared =.. [Functor|SharedArguments]
    ).

%!  rule_query(+Rule, -Path, -Place, -Term) is nondet.
%
%   One of the rule's cases has this `in`.

rule_query(rule(Cases), Path, Place, Term) :-
    member(case(_, Ins, _), Cases),
    member(in(resource(Path, _), Place, Term), Ins).

%!  rule_part(+Rule, -Part) is nondet.
%
%   Part is a term of one of the rule's cases, or any part inside it.

rule_part(Rule, Part) :-
    rule_query(Rule, _, _, Term),
    sub_part(Term, Part).

%!  sub_part(+Part, -Sub) is multi.
%
%   Sub is Part or stands inside it, in the order of the text.

sub_part(Part, Part).
sub_part(element(_, _, Parts), Sub) :-
    member(Part, Parts),
    sub_part(Part, Sub).
sub_part(desc(Term), Sub) :-
    sub_part(Term, Sub).
sub_part(without(Item), Sub) :-
    sub_part(Item, Sub).
sub_part(unless(Item), Sub) :-
    sub_part(Item, Sub).
