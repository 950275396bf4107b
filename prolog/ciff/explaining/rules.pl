:- module(ciff_rules,
          [ with_rules/2,               % +Bench0, -Bench
            query_part/2,               % +Goal, -Part
            predicate_has/3,            % +Bench, +Atom, ?Property
            matching_rules/3,           % +Bench, +Atom, -Rules
            matching_facts/3,           % +Bench, +Atom, -Rules
            violation_parts/4,          % +Bench, +Statement, -Parts, -Names
            variable_names/2,           % +Statement, -Names
            is_helper_fact/1,           % +Fact
            opposite/2                  % +Atom, -Opposite
          ]).

/** <module> A program's rules, in parts that can be asked one by one

A _part_ is part(Shown, Asked, Form). Shown is a goal as it was written, and Asked means the same in a query. They
differ where a variable is local to a negation, which in a query it cannot be: Asked then calls a helper clause.
Form is and(Parts), or(Parts), not(Part), atom(Atom), or `test` for a built-in. An if-then-else, a forall/2 or a call
has the Form of its plain reading, and any other form of forms/reading.pl is a test.

A _rule_ here is rule(Head, Parts, Statement).
*/

:- use_module(library(apply), [foldl/5, include/3, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(ordsets), [ord_intersection/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../forms/reading', [form/1, own_forms/2, plain_statement/5]).
:- use_module('../forms/scopes', [exposed_variables/2, if_then/3]).
:- use_module('../loading/handles').
:- use_module('../loading/inspection').
:- use_module('../forms/names', [external_predicates/2]).
:- use_module('../messages/wording', [named/3]).
:- use_module('../syntax').

%!  with_rules(+Bench0, -Bench) is det.
%
%   Bench also has the `rules`, a handle with their helpers, and room for the `facts`, which are seldom needed.

with_rules(Bench0, Bench) :-
    bench{handle: Handle, settings: Settings} :< Bench0,
    handle_memo(Handle, explained_rules, take_apart(Handle, Settings), Rules-Changes),
    put_dict([rules=Rules, facts=_|Changes], Bench0, Bench).

take_apart(Handle, Settings0, Rules-Changes) :-
    handle_statements(Handle, rules, Statements),
    handle_fact_predicates(Handle, Predicates),
    own_forms(Statements, Defined),
    external_predicates(Settings0, Externals),
    findall(Predicate, ( member(Predicate, Predicates), form(Predicate) ), Tables),
    append([Defined, Externals, Tables], Own),
    foldl(entries(Own), Statements, Nested, Negations, []),
    findall(Predicate-facts, member(Predicate, Predicates), Facts),
    append([Facts|Nested], Entries),
    foldl(helper, Negations, Helpers, 1, _),
    indexed(Entries, Rules),
    (   Helpers == []
    ->  Changes = []
    ;   put_dict(strong_negation, Settings0, conservative, Settings),
        compile_sources([Handle, internal(statements(Helpers))], Settings, Extended),
        Changes = [handle=Extended]
    ).

indexed(Pairs, Index) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Index).

%   Proofs leave out a predicate whose name starts with `$`.
helper(negation(Shared, Goal, Head), statement((Head :- Goal), [], '$explanation':Number), Number, Next) :-
    atom_concat('$negation ', Number, Name),
    Head =.. [Name|Shared],
    Next is Number + 1.

%!  is_helper_fact(+Fact:pair) is semidet.

is_helper_fact(_-rule('$explanation':_, _)).

%   The Key-Entry pairs of a statement. The list is that of the negations that need a helper.
entries(Own, Statement, Entries) -->
    { Statement = statement(Given, _, Place),
      plain_statement(Own, Given, Term, _, Forms)
    },
    (   { declaration(Term, Property, Specifications) }
    ->  { declared_predicates(Specifications, Statement, Predicates),
          findall(Predicate-Property, member(Predicate, Predicates), Entries)
        }
    ;   { integrity_constraint(Term, Body, Heads) }
    ->  parts(Body, and, around(Forms, Heads), Conditions),
        foldl(denied_head(around(Forms, Body)), Heads, Denials),
        { append(Conditions, Denials, Parts),
          Entries = [Place-constraint(Parts, Statement)]
        }
    ;   { ( Term = (Written :- Goal) -> Body = [Goal] ; Written = Term, Body = [] ),
          literal(Written, Head, Predicate)
        },
        parts(Body, and, around(Forms, [head(Head)]), Parts),
        { Entries = [Predicate-rule(Head, Parts, Statement)] }
    ).

declaration((abducible(Specifications) :- _), abducible, Specifications).
declaration(abducible(Specifications), abducible, Specifications).
declaration((:- dynamic(Specifications)), (dynamic), Specifications).

integrity_constraint(Body implies Heads, Body, Heads).
integrity_constraint((Head :- Goal), [Goal], []) :-
    memberchk(Head, [false, ic]).
integrity_constraint(false, [], []).
integrity_constraint(ic, [], []).

denied_head(Around, Head, part(not(Shown), Asked, Form)) -->
    part(not(Head), Around, part(_, Asked, Form)),
    { shown(Around, Head, Shown) }.

%   Two strong negations cancel.
literal(Written, Atom, Predicate) :-
    (   Written = -(Positive)
    ->  literal(Positive, Inner, InnerPredicate),
        opposite(Inner, Atom),
        opposite(InnerPredicate, Predicate)
    ;   Atom = Written,
        functor(Atom, Name, Arity),
        Predicate = Name/Arity
    ).

%!  opposite(+Atom, -Opposite) is det.

opposite(Atom, Opposite) :-
    (   Atom = -(Positive)
    ->  Opposite = Positive
    ;   Opposite = -(Atom)
    ).

%!  query_part(+Goal, -Part) is det.

query_part(Goal, Part) :-
    phrase(part(Goal, around([], [Goal]), Part), []).

%   The parts of Goals, which Connective joins. In around(Forms, Outside), Forms are the Written of plain_statement/5, and
%   Outside lists the rest of the statement.
parts([], _, _, []) -->
    [].
parts([Goal|Goals], Connective, around(Forms, Outside), Parts) -->
    (   { \+ written(Goal, around(Forms, Outside), _),
          is_joined(Goal, Connective, First, Second)
        }
    ->  parts([First, Second|Goals], Connective, around(Forms, Outside), Parts)
    ;   { Parts = [Part|Others] },
        part(Goal, around(Forms, [Goals|Outside]), Part),
        parts(Goals, Connective, around(Forms, [Goal|Outside]), Others)
    ).

is_joined(Goal, Connective, First, Second) :-
    nonvar(Goal),
    goal_form(Goal, Form),
    Form =.. [Connective, First, Second].

written(Goal, around(Forms, _), Written) :-
    member(Plain-Form, Forms),
    Plain == Goal,
    !,
    Written = Form.

shown(Around, Goal, Shown) :-
    (   written(Goal, Around, Written)
    ->  Shown = Written
    ;   Around \= around([], _),
        compound(Goal),
        compound_name_arguments(Goal, Name, Goals),
        memberchk(Name, [',', ;, not, \+])
    ->  maplist(shown(Around), Goals, Parts),
        Shown =.. [Name|Parts]
    ;   Shown = Goal
    ).

part(Goal, Around, part(Shown, Asked, Form)) -->
    { shown(Around, Goal, Shown) },
    (   { var(Goal) ; Goal = (Either ; _), if_then(Either, _, _) ; written(Goal, Around, _), \+ is_followed(Shown) }
    ->  { Form = test },
        asked(Goal, Around, Asked)
    ;   { goal_form(Goal, Construct) },
        form(Construct, Goal, Around, Asked, Form)
    ).

is_followed(Form) :-
    nonvar(Form),
    functor(Form, Name, _),
    memberchk(Name, [;, ->, *->, not, \+, forall, call, phrase]).

%   A query would take the variables of an aggregate for local wherever it lacks the rest of the statement.
asked(Goal, around(_, Outside), Asked) -->
    (   { subsumes_term('$aggregate'(_, _, _, _), Goal) }
    ->  { arg(4, Goal, Result),
          exposed_variables([head(Result)|Outside], Exposed),
          maplist(variable_set, [Goal, Exposed], [Own, Others]),
          ord_intersection(Own, Others, Shared)
        },
        [negation(Shared, Goal, Asked)]
    ;   { Asked = Goal }
    ).

form(and(First, Second), _, Around, Asked, and(Parts)) -->
    !,
    parts([First, Second], and, Around, Parts),
    { joined(Parts, ',', Asked) }.
form(or(First, Second), _, Around, Asked, or(Parts)) -->
    !,
    parts([First, Second], or, Around, Parts),
    { joined(Parts, ;, Asked) }.
form(not(Inner), Goal, Around, Asked, Form) -->
    !,
    part(Inner, Around, Part),
    { ( arg(3, Part, test) -> Form = test ; Form = not(Part) ),
      arg(2, Around, Outside),
      maplist(variable_set, [Goal, Outside], [Own, Others]),
      ord_intersection(Own, Others, Shared)
    },
    (   { Shared == Own }
    ->  { Asked = Goal }
    ;   [negation(Shared, Goal, Asked)]
    ).
form(atom(Written), Goal, _, Goal, atom(Atom)) -->
    !,
    { literal(Written, Atom, _) }.
form(_, Goal, _, Goal, test) -->
    [].

variable_set(Term, Set) :-
    term_variables(Term, Variables),
    sort(Variables, Set).

joined([part(_, Asked, _)|Parts], Connective, Joined) :-
    (   Parts == []
    ->  Joined = Asked
    ;   Joined =.. [Connective, Asked, Rest],
        joined(Parts, Connective, Rest)
    ).

%!  predicate_has(+Bench, +Atom, ?Property) is semidet.
%
%   Property is `abducible`, `dynamic`, `facts` or a rule.

predicate_has(Bench, Atom, Property) :-
    entries_for(Atom, Bench.rules, Entries),
    memberchk(Property, Entries).

entries_for(Atom, Index, Entries) :-
    literal(Atom, _, Predicate),
    (   get_assoc(Predicate, Index, Found)
    ->  Entries = Found
    ;   Entries = []
    ).

%!  matching_rules(+Bench, +Atom, -Rules:list) is det.
%!  matching_facts(+Bench, +Atom, -Rules:list) is det.
%
%   Those whose head unifies with Atom. The ground facts are not among the rules. Copy a rule to use it.

matching_rules(Bench, Atom, Rules) :-
    matching(Bench.rules, Atom, Rules).

matching_facts(Bench, Atom, Rules) :-
    Index = Bench.facts,
    (   var(Index)
    ->  handle_statements(Bench.handle, facts, Statements),
        maplist(fact_entry, Statements, Entries),
        indexed(Entries, Index)
    ;   true
    ),
    matching(Index, Atom, Rules).

fact_entry(Statement, Predicate-rule(Head, [], Statement)) :-
    arg(1, Statement, Fact),
    literal(Fact, Head, Predicate).

matching(Index, Atom, Rules) :-
    entries_for(Atom, Index, Entries),
    include(matches(Atom), Entries, Rules).

matches(Atom, rule(Head, _, _)) :-
    \+ \+ unify_with_occurs_check(Atom, Head).

%!  violation_parts(+Bench, +Statement, -Parts:list, -Names:list) is semidet.
%
%   Parts, with new variables, all hold where this integrity constraint is violated.

violation_parts(Bench, statement(Term, _, Place), Parts, Names) :-
    get_assoc(Place, Bench.rules, Entries),
    member(constraint(Stored, Statement), Entries),
    arg(1, Statement, Same),
    Same =@= Term,
    !,
    variable_names(Statement, StoredNames),
    copy_term(Stored-StoredNames, Parts-Names).

%!  variable_names(+Statement, -Names:list) is det.
%
%   Name = Variable for each variable that named/3 does not show as `_`.

variable_names(statement(Term, Given, _), Names) :-
    term_variables(Term, Variables),
    named(Term, Given, Named),
    copy_term(Term-Variables, Named-Labels),
    foldl(variable_name, Labels, Variables, Names, []).

variable_name('$VAR'(Name), Variable) -->
    ( { Name == '_' } -> [] ; [Name = Variable] ).
