:- module(ciff_stable_literals,
          [ proof_literals/5            % +Run, +Query, +Assumed, +Steps, -Literals
          ]).

/** <module> The user's literals in a proof of the translated program

The steps are those of c_src/node/outcome.h. The engine deduces an atom that needs no assumption without
recording how, so the bodies of its clauses are asked as further queries, with a bound on their work. That is not
done inside a recursion.
*/

:- use_module(library(apply), [convlist/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module('../loading/inspection').
:- use_module('../native').
:- use_module('../running/run', [with_run/6]).
:- use_module(helpers).
:- use_module(table).

steps_for_a_body(100 000).

%!  proof_literals(+Run, +Query, +Assumed, +Steps, -Literals) is det.
%
%   Query is Values-Goals, which Steps prove from Assumed. Run is run(Workspace, Sources, Settings, Table).
%   Literals are the atoms, and then the negations, each in the standard order. They have only the variables of
%   Values and Assumed, since the answer does not say what the others may be.

proof_literals(Run, Values-Goals, Assumed, Steps, Literals) :-
    Run = run(Workspace, _, _, Table),
    term_variables(Values-Assumed, Shown),
    setup_call_cleanup(trie_new(Seen),
                       findall(Shown-Held,
                               ( ( member(Atom, Assumed), Held = true(Atom)
                                 ; member(Goal, Goals), conjunct(Goal, Held)
                                 ; member(Step, Steps), step_relies_on(Step, Workspace, Held)
                                 ; member(Step, Steps), deduced(Step, Atom), deduction_relies_on(Atom, Run, Seen, Held)
                                 ),
                                 term_variables(Shown-Held, Variables),
                                 Variables == Shown
                               ),
                               Pairs),
                       trie_destroy(Seen)),
    maplist(shares(Shown), Pairs, All),
    sort(All, Distinct),
    convlist(users_literal(Table), Distinct, Found),
    partition(is_negation, Found, Negations, Atoms),
    maplist(sort, [Atoms, Negations], Sorted),
    append(Sorted, Literals).

shares(Shown, Shown-Held, Held).

is_negation(not(_)).

%   Held is true(Goal) or false(Goal).

step_relies_on(step(_, _, What, Statement, Values, _), Workspace, Held) :-
    (   What = not(Goal)
    ->  Held = false(Goal)
    ;   What = goal(Goal),
        (   Held = true(Goal)
        ;   clause_body(Workspace, Statement, Goal, Values, Body),
            conjunct(Body, Held)
        )
    ).

conjunct(Goal, Held) :-
    goal_form(Goal, Form),
    (   Form = and(First, Second)
    ->  ( conjunct(First, Held) ; conjunct(Second, Held) )
    ;   Form = not(Negated)
    ->  Held = false(Negated)
    ;   Held = true(Goal)
    ).

clause_body(Workspace, Number, Head, Values, Body) :-
    Number >= 0,
    native_statement(Workspace, Number, statement(Clause, _, _)),
    term_variables(Clause, List),
    Variables =.. [variables, none|List],
    Clause = (Head :- Body),
    maplist(bind(Variables), Values).

bind(Variables, Number = Value) :-
    Index is Number + 2,
    arg(Index, Variables, Value).

deduced(step(_, _, What, _, _, Facts), Atom) :-
    ( What = query ; What = goal(_) ),
    member(Atom-_, Facts).

deduction_relies_on(Atom, _, _, true(Atom)) :-
    \+ ground(Atom).
deduction_relies_on(Atom, Run, Seen, Held) :-
    ground(Atom),
    trie_insert(Seen, Atom),
    (   Held = true(Atom)
    ;   once(deduced_from(Atom, Run, Goals)),
        member(Goal, Goals),
        conjunct(Goal, Part),
        (   Part = true(Premise)
        ->  deduction_relies_on(Premise, Run, Seen, Held)
        ;   Held = Part
        )
    ).

deduced_from(Atom, run(_, Sources, Settings0, Table), Goals) :-
    marks(Table, askable(Atom-_-_), Clauses),
    member(Atom-_-Goals, Clauses),
    noted(Table, constraints, Constraints),
    steps_for_a_body(Most),
    ( del_dict(objectives, Settings0, _, Plain) -> true ; Plain = Settings0 ),
    put_dict(_{ignored: Constraints, step_limit: Most, proof: none, anytime: false}, Plain, Settings),
    term_variables(Goals, Variables),
    catch(with_run(Sources, Goals, Settings, Workspace, _, native_next(Workspace, [], Result)),
          error(resource_error(step_limit), _),
          fail),
    Result = answer(_, Variables, [], _, _, _, _).

%   What is merely possible may be false, and what is not certain may be true. The user's own name for an open
%   predicate stands for its facts and assumptions only.

users_literal(Table, Held, Literal) :-
    Held =.. [Truth, Goal],
    goal_form(Goal, atom(Given)),
    (   helper_origin(Given, Role, Atom)
    ->  tells(Role, Truth, Value),
        \+ helper_origin(Atom, _, _),
        \+ ( Role == unassumed, predicate_key(Atom, Key), marked(Table, has_rules(Key)) )
    ;   plain_atom(Given, Atom),
        \+ ( Truth == false, predicate_key(Atom, Key), marked(Table, open(Key)) ),
        Value = Truth
    ),
    \+ ( functor(Atom, Name, _, _), sub_atom(Name, 0, _, _, $) ),
    ( Value == true -> Literal = Atom ; Literal = not(Atom) ).

tells(certain, true, true).
tells(possible, false, false).
tells(guessed_true, true, true).
tells(guessed_false, true, false).
tells(refuted, true, false).
tells(unassumed, true, false).
