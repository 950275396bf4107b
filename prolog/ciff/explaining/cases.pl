:- module(ciff_cases,
          [ claim/4,                    % +Kind, +Part, +Beside, -What
            step/7,                     % +What, +Rule, +Values, +Facts, +Names, +Children, -Node
            leaf/2,                     % +What, -Node
            statement_rule/2,           % +Statement, -Rule
            values/2,                   % +Names, -Values
            verdict/4,                  % +Bench, +Kept, +Parts, -Verdict
            blocked_beside/4,           % +Bench, +Kept, +Part, +Beside
            blocked_under/3             % +Bench, +Parts, +Kept
          ]).

/** <module> Trying a case, and making a step of it

A _case_ is case(Parts, Kept, Names): the parts of rules.pl that hold so far, the constraints in force, and the
names of the variables.
*/

:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module('../messages/wording').
:- use_module(trials).

%!  claim(+Kind, +Part, +Beside:list, -What) is det.
%
%   What is Kind(Goal, Goals), as they were written.

claim(Kind, part(Goal, _, _), Parts, What) :-
    maplist(arg(1), Parts, Beside),
    What =.. [Kind, Goal, Beside].

%!  step(+What, +Rule, +Values, +Facts, +Names, +Children, -Node) is det.
%!  leaf(+What, -Node) is det.
%
%   Node shows the terms as they are now, with these Names for their variables.

step(What0, Rule, Values0, Facts0, Names0, Children, node(_, What, Rule, Values, Facts, Children)) :-
    copy_term(What0-Values0-Facts0-Names0, What-Values-Facts-Names),
    bind_names(Names).

leaf(What, node(_, What, none, [], [], [])).

%!  statement_rule(+Statement, -Rule) is det.

statement_rule(statement(Term, Names, Place), rule(Place, Named)) :-
    named(Term, Names, Named).

%!  values(+Names, -Values:list) is det.
%
%   The bindings of a step, for those of Names that have a value.

values(Names, Values) :-
    convlist(value, Names, Values).

value(Name = Value, '$VAR'(Name) = Value) :-
    nonvar(Value).

%!  verdict(+Bench, +Kept, +Parts, -Verdict) is det.
%!  blocked_beside(+Bench, +Kept, +Part, +Beside) is semidet.
%!  blocked_under(+Bench, +Parts, +Kept) is semidet.
%
%   As trial/4, and whether that says `no`.

verdict(Bench, Kept, Parts, Verdict) :-
    maplist(arg(2), Parts, Goals),
    trial(Bench, Kept, Goals, Verdict).

blocked_beside(Bench, Kept, Part, Beside) :-
    append(Beside, [Part], Parts),
    verdict(Bench, Kept, Parts, no).

blocked_under(Bench, Parts, Kept) :-
    verdict(Bench, Kept, Parts, no).
