:- module(ciff_stable_translate,
          [ translation//3,             % +Rules, +Checks, +Table
            side_goals/4                % +Side, +Body, +Table, -Goals
          ]).

/** <module> From a program with loops through negation to a stratified one with guesses

An atom that is negated inside its own loop may be _guessed_ true or false. The guesses leave most atoms
undecided, so each open predicate has two helpers: `certain` holds if the guesses prove the atom, and `possible`
holds unless they refute it. For `p :- q, not(r)`:

```
certain(p)  :- certain(q),  guessed_false(r).
possible(p) :- possible(q), not(guessed_true(r)).
[guessed_true(r)]  implies [certain(r)].
[guessed_false(r)] implies [not(possible(r))].
[guessed_true(r), guessed_false(r)] implies [false].
```

Positive loops stay loops, which the engine makes false. No instance of an integrity constraint may be possible,
and a rule on an odd loop must have a certain head wherever its body is possible. What is left undecided then has
no constraint and no odd loop, so it has a stable model.

If the program is trusted to have a model, an instance is checked only once its body has a _touched_ atom: a
guess, an assumption, or an atom that depends on one. The rest can keep their values from that model. The helper
`range` holds of all that could be true in any model, and gives the instances.

An aggregate counts what is certain. That is its value once no instance of its goal is undecided; until then, any value
is possible.

Without range restriction, a constraint may need infinitely many guesses. The _closing_ translation has those of
closing.pl for that, and there `possible` negates `certain` in place of a guess of true.

Ground facts and assumptions keep the user's name, and so does every predicate that is not open.
*/

:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../loading/inspection', [list_conjunction/2]).
:- use_module(closing).
:- use_module(helpers).
:- use_module(loops, [same_loop/3]).
:- use_module(rules).
:- use_module(table).

%!  translation(+Rules, +Checks, +Table)// is det.
%
%   The Origin-Term pairs of the engine's program, but for the user's declarations and ground facts.

translation(Rules, Checks, Table) -->
    { marks(Table, open(_), Open),
      marks(Table, abducible(_), Abducibles),
      sides(Rules, Table, Sides)
    },
    all(( member(Key, Abducibles), \+ marked(Table, contested(Key)), general_atom(Key, Atom) ),
        none-abducible(Atom)),
    all(( member(Key, Open), general_atom(Key, Atom), predicate_statement(Table, Sides, Key, Atom, Term) ),
        none-Term),
    all(closing_statement(Table, Term), none-Term),
    all(( member(rule(Head, Body, Origin), Rules), rule_statement(Table, Sides, Head, Body, Term) ),
        Origin-Term),
    all(( member(rule(Head, Body, Origin), Checks), check_statement(Table, Head, Body, Term) ),
        Origin-Term).

:- meta_predicate all(0, ?, ?, ?).

all(Goal, Template, List, Tail) :-
    findall(Template, Goal, List, Tail).

sides(Rules, Table, Sides) :-
    (   (   marked(Table, trusting)
        ;   member(rule(_, Body, _), Rules),
            body_atom(Body, _, Key-_, [_|_]),
            marked(Table, guessed(Key))
        )
    ->  Sides = [certain, possible, range]
    ;   Sides = [certain, possible]
    ).

                 /*******************************
                 *      AN OPEN PREDICATE       *
                 *******************************/

%   The first clause keeps a predefined or external predicate of the same name from standing in for the facts.

predicate_statement(Table, _, Key, Atom, (Atom :- false)) :-
    \+ marked(Table, abducible(Key)),
    \+ marked(Table, contested(Key)).
predicate_statement(Table, Sides, Key, Atom, (Head :- Goal)) :-
    \+ marked(Table, contested(Key)),
    member(Side, Sides),
    given(Side, Table, Key, Atom, Goal),
    helper(Side, Atom, Head).
predicate_statement(Table, _, Key, Atom, Term) :-
    guess(Table, Key, Role),
    helper(Role, Atom, Guess),
    (   Term = abducible(Guess)
    ;   obligation(Role, Atom, Guess, Term)
    ).
predicate_statement(Table, _, Key, Atom, Term) :-
    marked(Table, trusting),
    marked(Table, watched(Key)),
    helper(touched, Atom, Touched),
    (   Term = abducible(Touched)
    ;   guess(Table, Key, Role),
        helper(Role, Atom, Guess),
        Term = implies([Guess], [Touched])
    ;   guess(Table, Key, unassumed),
        Term = implies([Atom], [Touched])
    ).

%   Goal holds of the facts and assumptions for Atom.

given(Side, Table, Key, Atom, Goal) :-
    (   Side == possible,
        guess(Table, Key, unassumed)
    ->  helper(unassumed, Atom, Unassumed),
        Goal = not(Unassumed)
    ;   Goal = Atom
    ).

guess(Table, Key, Role) :-
    marked(Table, guessed(Key)),
    member(Role, [guessed_true, guessed_false]).
guess(Table, Key, unassumed) :-
    marked(Table, trusting),
    marked(Table, watched(Key)),
    marked(Table, abducible(Key)),
    \+ marked(Table, contested(Key)).

obligation(guessed_true, Atom, Guess, implies([Guess], [Certain])) :-
    helper(certain, Atom, Certain).
obligation(guessed_false, Atom, Guess, implies([Guess], [not(Possible)])) :-
    helper(possible, Atom, Possible).
obligation(guessed_false, Atom, Guess, implies([Guess, Opposite], [false])) :-
    helper(guessed_true, Atom, Opposite).
obligation(unassumed, Atom, Guess, implies([Guess, Atom], [false])).

                 /*******************************
                 *        RULES AND CHECKS      *
                 *******************************/

rule_statement(Table, Sides, Head, Body, (Helper :- Goal)) :-
    Head \== false,
    predicate_key(Head, Key),
    (   marked(Table, open(Key))
    ->  member(Side, Sides),
        helper(Side, Head, Helper)
    ;   \+ memberchk(Key, ['$apply'/2, '$call'/2]),         % the engine has its own, which wait
        Side = certain,
        Helper = Head
    ),
    phrase(goals(Body, context(Table, Key, Side, positive)), Goals),
    free_variables(Body, Variables),
    anchored(Variables, [Helper|Goals], [_|Anchored]),
    list_conjunction(Anchored, Goal).
rule_statement(Table, _, Head, Body, Constraint) :-
    marked(Table, trusting),
    predicate_key(Head, Key),
    marked(Table, watched(Key)),
    helper(touched, Head, Touched),
    phrase(goals(Body, context(Table, Key, range, positive)), Goals),
    trigger(Table, Body, Trigger),
    for_all_instances(Head, Body, [Trigger|Goals], Touched, Constraint).

%   The second clause follows from the first, but finds a violation also where that has too many instances.

check_statement(Table, Head, Body, Constraint) :-
    predicate_key(Head, Key),
    phrase(goals(Body, context(Table, Key, possible, positive)), Goals),
    (   Head == false
    ->  Conclusion = false
    ;   marked(Table, open(Key))
    ->  helper(certain, Head, Conclusion)
    ;   Conclusion = Head
    ),
    (   marked(Table, trusting)
    ->  trigger(Table, Body, Trigger),
        Conditions = [Trigger|Goals]
    ;   Conditions = Goals
    ),
    for_all_instances(Head, Body, Conditions, Conclusion, Constraint).
check_statement(Table, false, Body, Constraint) :-
    marked(Table, closing),
    once(body_atom(Body, odd, _, _)),
    side_goals(certain, Body, Table, Conditions),
    for_all_instances(false, Body, Conditions, false, Constraint).

for_all_instances(Head, Body, Conditions, Conclusion, implies(Anchored, [Conclusion])) :-
    free_variables([Head|Body], Variables),
    anchored(Variables, Conditions, Anchored).

trigger(Table, Body, Trigger) :-
    body_atom(Body, _, Key-Atom, Locals),
    marked(Table, open(Key)),
    copy_term(Locals, Atom, _, Renamed),
    helper(touched, Renamed, Trigger).

                 /*******************************
                 *             BODIES           *
                 *******************************/

%!  side_goals(+Side, +Body, +Table, -Goals) is det.
%
%   Goals are the conjuncts of Body, which is on no loop, for the helpers of Side.

side_goals(Side, Body, Table, Goals) :-
    phrase(goals(Body, context(Table, none, Side, positive)), Goals).

%   In context(Table, Key, Side, Polarity), Key is the predicate of the head, and Polarity is `positive`, or
%   negated(Outer) inside a negation in a body for the side Outer.

body_goal(Context, Body, Goal) :-
    phrase(goals(Body, Context), Goals),
    list_conjunction(Goals, Goal).

goals([], _) -->
    [].
goals([Conjunct|Body], Context) -->
    conjunct(Conjunct, Context),
    goals(Body, Context).

conjunct(test(Goal, _), _) -->
    [Goal].
conjunct(or(Left, Right), Context) -->
    { maplist(body_goal(Context), [Left, Right], [First, Second]) },
    [(First ; Second)].
conjunct(not(Body, Locals), context(Table, Head, Side, Polarity)) -->
    (   { Side == range, is_open(Table, Body) }
    ->  []
    ;   { opposite(Side, Opposite),
          ( Polarity == positive -> Inner = negated(Side) ; Inner = Polarity ),
          enclosed_goal(context(Table, Head, Opposite, Inner), Body, Locals, Goal)
        },
        negation(Body, Goal)
    ).
conjunct(aggregate(Spec-Keys, Body, Locals, Result), context(Table, Head, Side, _)) -->
    { enclosed_goal(context(Table, Head, certain, positive), Body, Locals, Certain),
      Aggregate = '$aggregate'(Spec, Keys, Certain, Result)
    },
    (   { \+ is_open(Table, Body) }
    ->  [Aggregate]
    ;   { Side == range }
    ->  []
    ;   { undecided_instance(Body, Locals, Instance, Variables),
          enclosed_goal(context(Table, Head, possible, positive), Instance, Variables, Undecided)
        },
        ( { Side == certain } -> [not(Undecided), Aggregate] ; [(Undecided ; Aggregate)] )
    ).
conjunct(atom(Key, Atom, Locals), context(Table, Head, Side, Polarity)) -->
    (   { \+ marked(Table, open(Key)) }
    ->  [Atom]
    ;   { Side == range }
    ->  range(Table, Key, Atom)
    ;   { Polarity = negated(Outer),
          same_loop(Table, Head, Key),
          marked(Table, guessed(Key)),
          \+ ( Outer-Side == possible-certain, may_close(Table, Key) )
        }
    ->  (   { Locals == [] }
        ->  []
        ;   range(Table, Key, Atom)
        ),
        guessed(Side, Table, Key, Atom)
    ;   { marked(Table, has_rules(Key))
        ->  helper(Side, Atom, Goal)
        ;   given(Side, Table, Key, Atom, Goal)
        },
        [Goal]
    ).

is_open(Table, Body) :-
    body_atom(Body, _, Key-_, _),
    marked(Table, open(Key)),
    !.

enclosed_goal(Context, Body, Locals, Goal) :-
    phrase(goals(Body, Context), Goals),
    free_variables(Body, Variables),
    include(occurs_in(Locals), Variables, Own),
    anchored(Own, Goals, Anchored),
    list_conjunction(Anchored, Goal).

%   Instance is possible if some instance of Body is possible but not certain. Variables are its local ones.

undecided_instance(Body, Locals, Instance, Variables) :-
    copy_term(Locals, Body, Renamed, Holds),
    free_variables(Holds, Free),
    exclude(occurs_in(Free), Renamed, Inner),
    copy_term(Inner, Holds, Others, Again),
    append(Holds, [not(Again, Others)], Instance),
    append(Renamed, Others, Variables).

%   The translation drops some goals and negates others. A variable must not become local to a negation by that, nor
%   occur only in the head of a constraint; so each that has no other place outside the negations gets `V = V`.

anchored(Variables, Goals, Anchored) :-
    maplist(unnegated, Goals, Unnegated),
    exclude(occurs_in(Unnegated), Variables, Loose),
    foldl(anchor, Loose, Anchors, []),
    append(Goals, Anchors, Anchored).

unnegated(not(_), Part) =>
    Part = [].
unnegated(Goal, Part), ( Goal = (A, B) ; Goal = (A ; B) ) =>
    maplist(unnegated, [A, B], Part).
unnegated(Goal, Part) =>
    Part = Goal.

anchor(Variable, [Variable = Variable|Tail], Tail).

opposite(certain, possible).
opposite(possible, certain).
opposite(range, range).

negation(Body, Goal) -->
    (   { Body = [atom(_, _, [])], Goal = not(Guess) }
    ->  [Guess]
    ;   [not(Goal)]
    ).

range(Table, Key, Atom) -->
    (   { marked(Table, abducible(Key)),
          ( marked(Table, trusting) ; \+ marked(Table, unrestricted) )
        }
    ->  []
    ;   { helper(range, Atom, Range) },
        [Range]
    ).

guessed(certain, _, _, Atom) -->
    { helper(guessed_true, Atom, Guess) },
    [Guess].
guessed(possible, Table, Key, Atom) -->
    { ( may_close(Table, Key) -> Role = refuted ; Role = guessed_false ),
      helper(Role, Atom, Guess)
    },
    [not(Guess)].
