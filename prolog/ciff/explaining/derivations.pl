:- module(ciff_derivations,
          [ witness/4,                  % +Bench, +Parts-Case, -Instance, -Proof
            holding//7,                 % +Bench, +Above, +Parts, +Case, +Proof, -Facts, -Children
            failed_negations//4,        % +Parts, +Bench, +Case, -Nodes
            with_holes//3,              % +Above, +Node0, -Node
            derive//4                   % +Bench, +Atom, +Above, -Node
          ]).

/** <module> Showing how goals hold, where the engine's proof does not

The grammars list the tasks of reasons.pl that fill the holes in their trees. Above are the atoms that are being
derived, which a derivation must not use.
*/

:- use_module(library(apply), [exclude/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../messages/wording').
:- use_module('../thresholds').
:- use_module(cases).
:- use_module(rules).
:- use_module(trials).

%!  witness(+Bench, +Question:pair, -Instance:pair, -Proof) is semidet.
%
%   Question is Parts-Case. In its Instance the parts hold beside those of the case, by the fewest assumptions.
%   The best is one whose negations could not be otherwise.

witness(Bench, Question, Parts-Case, Proof) :-
    copy_term(Question, Parts-Case),
    Case = case(Context, Kept, _),
    append(Context, Parts, All),
    maplist(arg(2), All, Goals),
    threshold(tried_witnesses, Most),
    Find = trial_answer(Bench, Kept, [minimal=cardinality, proof=tree], Goals, _:_:_:Labels, Proof),
    (   limit(Most, Find),
        maplist(call, Labels),
        forall(( member(Part, Parts), negated(Part, Inner) ), blocked_beside(Bench, Kept, Inner, Context))
    ->  true
    ;   once(Find),
        maplist(call, Labels)
    ).

%!  holding(+Bench, +Above, +Parts, +Case, +Proof, -Facts, -Children)// is det.
%
%   The facts and steps of a Proof of some parts, with the reasons for their negations.

holding(Bench, Above, Parts, Case, Proof, Facts, Children) -->
    { arg(3, Case, Names),
      copy_term(Proof-Names, Named-Copies),
      bind_names(Copies)
    },
    with_holes(Above, Named, node(_, _, _, _, Facts, Steps)),
    failed_negations(Parts, Bench, Case, Negations),
    { ( Negations == [] -> Shown = Steps ; exclude(is_bare_negation(Steps), Steps, Shown) ),
      append(Shown, Negations, Children)
    }.

is_bare_negation(Steps, Node) :-
    subsumes_term(node(_, not(_), _, _, _, []), Node),
    arg(1, Node, Id),
    occurrences_of_var(Id, Steps, 1).

%!  failed_negations(+Parts, +Bench, +Case, -Nodes)// is det.
%
%   Nodes say why the negations among Parts could not be otherwise, where that is so.

failed_negations([], _, _, []) -->
    [].
failed_negations([Part|Parts], Bench, Case, Nodes) -->
    (   { negated(Part, Inner),
          Case = case(Context, Kept, _),
          blocked_beside(Bench, Kept, Inner, Context)
        }
    ->  [refute(Inner, Case, [], Node)],
        { Nodes = [Node|Others] }
    ;   { Nodes = Others }
    ),
    failed_negations(Parts, Bench, Case, Others).

negated(part(_, _, not(Inner)), Inner).
negated(part(not(Test), not(Test), test), part(Test, Test, test)) :-
    \+ memberchk(Test, [false, fail]).

%!  with_holes(+Above, +Node0, -Node)// is det.
%
%   Node is a copy of a proof, with one hole for each ground atom that a rule gave.

with_holes(Above, Node0, Node) -->
    { empty_assoc(Seen) },
    derivations(Above, Node0, Node, Seen, _).

derivations(Above, node(Id, What, Rule, Values, All, Steps0), node(Id, What, Rule, Values, Facts, Children),
            Seen0, Seen) -->
    { exclude(is_helper_fact, All, Facts) },
    holes(Facts, Above, Children, Steps, Seen0, Seen1),
    each_derivations(Steps0, Above, Steps, Seen1, Seen).

each_derivations([], _, [], Seen, Seen) -->
    [].
each_derivations([Node0|Nodes0], Above, [Node|Nodes], Seen0, Seen) -->
    derivations(Above, Node0, Node, Seen0, Seen1),
    each_derivations(Nodes0, Above, Nodes, Seen1, Seen).

holes([], _, Tail, Tail, Seen, Seen) -->
    [].
holes([Atom-Rule|Facts], Above, Holes, Tail, Seen0, Seen) -->
    (   { Rule = rule(_, (_ :- _)),
          ground(Atom),
          \+ get_assoc(Atom, Seen0, _)
        }
    ->  [derive(Atom, Above, Hole)],
        { put_assoc(Atom, Seen0, true, Seen1),
          Holes = [Hole|Others]
        }
    ;   { Seen1-Others = Seen0-Holes }
    ),
    holes(Facts, Above, Others, Tail, Seen1, Seen).

%!  derive(+Bench, +Atom, +Above, -Node)// is det.
%
%   Node is `none` unless some rule has an instance that needs no assumption, and none of the atoms Above.

derive(Bench, Atom, Above0, Node) -->
    { Above = [Atom|Above0],
      matching_rules(Bench, Atom, Rules),
      threshold(counted_instances, Most)
    },
    (   { member(rule(Head, Stored, Statement), Rules),
          variable_names(Statement, StoredNames),
          copy_term(Head-Stored-StoredNames, Atom-Parts-Names),
          maplist(arg(2), Parts, Goals),
          limit(Most, trial_answer(Bench, [], [proof=tree], Goals, Answer, Proof)),
          Answer = []:_:_:Labels,
          arg(5, Proof, Used),
          \+ ( member(Fact-_, Used), member(Same, Above), Fact == Same )
        }
    ->  { maplist(call, Labels),
          statement_rule(Statement, Rule),
          values(Names, Values)
        },
        holding(Bench, Above, Parts, case([], [], Names), Proof, Facts, Children),
        { step(derived(Atom), Rule, Values, Facts, Names, Children, Node) }
    ;   { Node = none }
    ).
