/*  Finds a promise that the engine's answers to a case break, by comparing them with model.pl.

    Open variables range over the case's universe. The sets of assumptions that are tried are all of them if
    there are few ground abducibles, and otherwise a sample, most of them small; and the answers with one
    assumption dropped or changed.
*/
:- module(judge, [fault/3, candidate/2, correct/3, ground_instance/2]).
:- use_module(library(clpfd)).
:- use_module(library(ordsets)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(model).

%!  fault(+Case:dict, +Outcome, -Fault) is semidet.

fault(Case, error(Error), raised(Error)) :-
    !,
    \+ ( Case.decidable == false, Error = resource_error(step_limit) ).
fault(Case, Outcome, Fault) :-
    arg(1, Outcome, All),
    (   append(Answers, [_-undefined], All)
    ->  Ending = undefined
    ;   Answers = All,
        functor(Outcome, Ending, 1)
    ),
    adopt(Case),
    term_variables(Case.query, Variables),
    Trial = Case.put(_{variables: Variables, answers: Answers, ending: Ending}),
    once(( malformed(Trial, Fault) ; unsound(Trial, Fault) ; incomplete(Trial, Fault) ; not_minimal(Trial, Fault) )).

% Form

malformed(Trial, undefined_before_the_end) :-
    memberchk(_-undefined, Trial.answers).
malformed(Trial, attributed(Answer)) :-
    member(Answer, Trial.answers),
    term_attvars(Answer, [_|_]).
malformed(Trial, assumed_twice(Abducibles)) :-
    member(_-(Abducibles:_), Trial.answers),
    \+ is_set(Abducibles).
malformed(Trial, given_twice(Bindings-Set)) :-
    findall(Key, ( member(Answer, Trial.answers), ground_answer(Answer, Key) ), Keys),
    msort(Keys, Sorted),
    nextto(Bindings-Set, Bindings-Set, Sorted).
malformed(Trial, constraints_left(Constraints)) :-
    memberchk(label(all), Trial.options),
    member(_-(_:_:Constraints:_), Trial.answers),
    Constraints \== [].
malformed(Trial, labels_solve_nothing(Answer)) :-
    \+ memberchk(label(none), Trial.options),
    member(Answer, Trial.answers),
    \+ witness(Answer).

ground_answer(Bindings-(Abducibles:_), Bindings-Set) :-
    ground(Bindings-Abducibles),
    sort(Abducibles, Set).

% Instances

% Binds the answer to its labels, and its other variables to new constants.
witness(Answer) :-
    Answer = _-(_:_:Constraints:Labels),
    maplist(call, Labels),
    ground(Constraints),
    open_variables(Answer, Variables),
    foldl(new_constant, Variables, 1, _),
    conditions_hold(Answer).

new_constant(new(Number), Number, Next) :-
    succ(Number, Next).

open_variables(Bindings-(Abducibles:Inequalities:Constraints:_), Variables) :-
    convlist(universals, Inequalities, Lists),
    term_variables(Lists, Universals),
    term_variables(Universals-Bindings-Abducibles-Inequalities-Constraints, All),
    append(Universals, Variables, All).

universals(forall(Variables, _), Variables).

conditions_hold(_-(_:Inequalities:Constraints:_)) :-
    maplist(differ, Inequalities),
    catch(maplist(call, Constraints), error(_, _), fail).

differ(forall(_, Inequality)) :- differ(Inequality).
differ(Left \== Right) :- \+ unify_with_occurs_check(Left, Right).

% The variables that the user sees take values from the universe, and the hidden ones any that will do.
ground_instance(Trial, Answer) :-
    Answer = Bindings-(Abducibles:_),
    term_variables(Bindings-Abducibles, Visible),
    limit(400, maplist(some_value(Trial.universe), Visible)),
    \+ \+ hidden_values(Answer).

some_value(Universe, Value) :-
    random_permutation(Universe, Values),
    member(Value, Values).

hidden_values(Answer) :-
    Answer = _-(_:_:Constraints:_),
    catch(maplist(call, Constraints), error(_, _), fail),
    term_variables(Constraints, Integers),
    Integers ins -40..40,
    label(Integers),
    open_variables(Answer, Others),
    foldl(new_constant, Others, 1, _),
    conditions_hold(Answer).

% Meaning

correct(Trial, Assumed, Bindings) :-
    worlds(Trial.recursive, Assumed, Sure, Possible),
    \+ violates(Possible),
    copy_term(Trial.variables-Trial.query, Bindings-Query),
    term_variables(Bindings, Open),
    maplist(among(Trial.universe), Open),
    \+ \+ holds(Query, Sure).

unsound(Trial, unsound(Bindings, Abducibles)) :-
    member(Answer, Trial.answers),
    Answer = Bindings-(Abducibles:_),
    (   \+ memberchk(label(none), Trial.options),
        Trial.decidable == true,
        \+ numeric(Trial),
        witness(Answer)
    ;   limit(6, ground_instance(Trial, Answer))
    ),
    \+ correct(Trial, Abducibles, Bindings).

numeric(Trial) :-
    member(Value, Trial.universe),
    integer(Value).

incomplete(Trial, missed(Bindings, Assumed)) :-
    Trial.ending == all,
    \+ memberchk(naf(true), Trial.options),
    findall(Candidate, candidate(Trial, Candidate), Candidates),
    member(Assumed, Candidates),
    wanted(Trial, Assumed),
    correct(Trial, Assumed, Bindings),
    \+ ( member(Answer, Trial.answers), within(Answer, Bindings, Assumed) ).
incomplete(Trial, needless_undefined) :-
    Trial.ending == undefined,
    Trial.decidable == true,
    \+ ( between(1, 20, _), candidate(Trial, Assumed), has_undefined_atom(Trial.recursive, Assumed) ).

has_undefined_atom(Recursive, Assumed) :-
    worlds(Recursive, Assumed, world(_, _, [True, NotFalse|_]), _),
    True \== NotFalse.

wanted(Trial, Assumed) :-
    (   memberchk(minimal(cardinality), Trial.options),
        Trial.answers = [_-(Abducibles:_)|_]
    ->  length(Abducibles, Fewest),
        length(Assumed, Count),
        Count =< Fewest
    ;   true
    ).

within(Answer, Bindings, Assumed) :-
    Answer = Bindings-(Abducibles:_),
    maplist(among(Assumed), Abducibles),
    hidden_values(Answer).

among(Items, Item) :-
    member(Item, Items).

candidate(Trial, Assumed) :-
    limit(8, member(Answer, Trial.answers)),
    once(ground_instance(Trial, Answer)),
    Answer = _-(Abducibles:_),
    select(_, Abducibles, Fewer),
    (   Assumed = Fewer
    ;   findall(Atom, ground_abducible(Trial, Atom), Atoms),
        random_member(Other, Atoms),
        sort([Other|Fewer], Assumed)
    ).
candidate(Trial, Assumed) :-
    findall(Atom, ground_abducible(Trial, Atom), Unsorted),
    sort(Unsorted, Atoms),
    length(Atoms, Count),
    (   Count =< 6
    ->  sublist(Atoms, Count, Assumed)
    ;   (   sublist(Atoms, 1, Assumed)
        ;   between(0, 59, Round),
            Size is 2 + Round * Round * (Count - 2) // 4000,
            random_permutation(Atoms, Shuffled),
            length(Assumed, Size),
            append(Assumed, _, Shuffled)
        )
    ).

ground_abducible(Trial, Atom) :-
    member(Atom, Trial.abducibles),
    term_variables(Atom, Arguments),
    maplist(among(Trial.universe), Arguments).

sublist(_, _, []).
sublist(Items, Longest, [Item|Sublist]) :-
    succ(Shorter, Longest),
    append(_, [Item|Later], Items),
    sublist(Later, Shorter, Sublist).

not_minimal(Trial, sizes_differ(One, Other)) :-
    memberchk(minimal(cardinality), Trial.options),
    nextto(_-(One:_), _-(Other:_), Trial.answers),
    \+ same_length(One, Other).
not_minimal(Trial, contains(Larger, Smaller)) :-
    memberchk(minimal(subset), Trial.options),
    select(Answer, Trial.answers, All),
    exclude(takes_only_integers(Answer), All, Others),
    limit(6, ground_instance(Trial, Answer)),
    Answer = Bindings-(Larger:_),
    member(Other, Others),
    Other = _-(Smaller:_),
    within(Other, Bindings, Larger),
    maplist(sort, [Smaller, Larger], [Fewer, More]),
    Fewer \== More.

%   The first answer has a variable that may be any term, and cannot say that it is none of the second's integers.
takes_only_integers(Bindings-(_:_:Constraints:_), OtherBindings-(_:_:OtherConstraints:_)) :-
    pairs_keys_values(Pairs, Bindings, OtherBindings),
    member(Any-Integer, Pairs),
    maplist(var, [Any, Integer]),
    free_of_var(Any, Constraints),
    contains_var(Integer, OtherConstraints),
    !.
