:- module(ciff_stable_literals,
          [ proof_literals/5            % +Run, +Goals, +Assumed, +Steps, -Literals
          ]).

/** <module> The user's literals in a proof of the translated program

The steps are those of c_src/search/run.h. The engine deduces an atom that needs no assumption without
recording how, so the body of its clause is asked as a further query. That is not done inside a recursion.
*/

:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(ordsets), [ord_subtract/3, ord_union/3]).
:- use_module('../goals').
:- use_module('../native').
:- use_module('../run', [with_run/6]).
:- use_module(helpers).
:- use_module(rules).
:- use_module(table).

%!  proof_literals(+Run, +Goals, +Assumed, +Steps, -Literals) is det.
%
%   Steps prove the instance Goals of the query from Assumed. Run is run(Workspace, Sources, Settings, Table).
%   Literals are the atoms, and then the negations, each in the standard order.

proof_literals(Run, Goals, Assumed, Steps, Literals) :-
    findall(Held, ( member(Atom, Assumed), Held = true(Atom) ; relied_on(Run, [], Goals, Steps, Held) ), All),
    arg(4, Run, Table),
    sort(All, Distinct),
    convlist(users_literal(Table), Distinct, Found),
    findall(Atom, member(true(Atom), Found), Atoms),
    findall(not(Atom), member(false(Atom), Found), Negations),
    maplist(sort, [Atoms, Negations], Sorted),
    append(Sorted, Literals).

%   Held is true(Goal) or false(Goal). Explained are the deduced atoms that an earlier query has asked about.

relied_on(_, _, Goals, _, Held) :-
    member(Goal, Goals),
    conjunct(Goal, Held).
relied_on(run(Workspace, _, _, _), _, _, Steps, Held) :-
    member(step(_, _, What, Statement, Values, Facts), Steps),
    (   step_goal(What, Held)
    ;   is_proof(What),
        member(Atom-_, Facts),
        Held = true(Atom)
    ;   What = goal(Head),
        clause_body(Workspace, Statement, Head, Values, Body),
        conjunct(Body, Held)
    ).
relied_on(Run, Explained, _, Steps, Held) :-
    findall(Fact, ( member(step(_, _, What, _, _, Facts), Steps), is_proof(What), member(Fact, Facts) ), All),
    sort(All, Deduced),
    ord_subtract(Deduced, Explained, New),
    convlist(deduction_body(Run), New, Bodies),
    Bodies \== [],
    deduce(Run, Bodies, Further),
    ord_union(Explained, New, Known),
    relied_on(Run, Known, Bodies, Further, Held).

is_proof(query).
is_proof(goal(_)).

step_goal(goal(Goal), true(Goal)).
step_goal(not(Goal), false(Goal)).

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

%   A query has no local variables, so a body that has one cannot be asked.

deduction_body(run(Workspace, _, _, Table), Atom-Number, Body) :-
    Number >= 0,
    native_statement(Workspace, Number, Statement),
    Statement = statement((Head :- Body), _, _),
    (   helper_origin(Atom, certain, Original)
    ->  predicate_key(Original, Key)
    ;   predicate_key(Atom, Key)
    ),
    \+ marked(Table, recursive(Key)),
    parse_statement(Statement, none, rule(_, Conjuncts, _)),
    \+ ( sub_term(Negation, Conjuncts), subsumes_term(not(_, [_|_]), Negation) ),
    Head = Atom.

deduce(run(_, Sources, Settings0, Table), Goals, Steps) :-
    noted(Table, constraints, Constraints),
    put_dict(ignored, Settings0, Constraints, Settings),
    term_variables(Goals, Variables),
    once(with_run(Sources, Goals, Settings, Workspace, _,
                  native_next(Workspace, answer(_, Variables, _, _, _, _, Steps)))).

%   What is merely possible may be false, and what is not certain may be true. The user's own name for an open
%   predicate stands for its facts and assumptions only.

users_literal(Table, Held, Literal) :-
    ground(Held),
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
    Literal =.. [Value, Atom].

tells(certain, true, true).
tells(possible, false, false).
tells(guessed_true, true, true).
tells(guessed_false, true, false).
tells(unassumed, true, false).
