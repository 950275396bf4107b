:- module(ciff_phrases,
          [ with_speaker/4,             % +Declarations, +Conditions, -Speaker, :Goal
            literal_sentence/3,         % +Speaker, +Literal, -Text
            worded_steps/3,             % +Speaker, +Rows, -Steps
            step_details/2,             % +Step, -Details
            step_tone/2                 % +Step, -Tone
          ]).

/** <module> The words of an explanation

All terms here come from named/3. A _speaker_ has the program's operators and sentences, and the conditions on the
open variables. A worded step is a dict, which docs/explanations.md describes as JSON; here its `bindings` are a
list of Name-Text.
*/

:- use_module(library(apply), [convlist/3, include/3, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../loading/files').
:- use_module('../loading/operators').
:- use_module('../messages/wording').
:- use_module('../syntax').
:- use_module('../thresholds').

:- meta_predicate with_speaker(+, +, -, 0).

%!  with_speaker(+Declarations, +Conditions:list, -Speaker, :Goal) is semidet.

with_speaker(Declarations, Conditions, speaker(Module, Sentences, Known), Goal) :-
    reverse(Declarations, InOrder),
    convlist(keyed_sentence, InOrder, Pairs),
    indexed(Pairs, Sentences),
    (   Pairs == []
    ->  Known = []
    ;   by_variable(Conditions, Index),
        Known = [Index]
    ),
    printing_with(Declarations, Module, Goal).

keyed_sentence(sentence(Literal, Pieces), Key-(Literal-Pieces)) :-
    literal_key(Literal, Key).

literal_key(Literal, Key) :-
    callable(Literal),
    (   memberchk(Literal, [not(Inner), -(Inner)]),
        literal_key(Inner, Key)
    ->  true
    ;   functor(Literal, Key, _)
    ).

by_variable(Conditions, Index) :-
    findall(Name-Condition, ( member(Condition, Conditions), variable_in(Condition, Name) ), Pairs),
    indexed(Pairs, Index).

variable_in(Term, Name) :-
    setof(Found, sub_term('$VAR'(Found), Term), Names),
    member(Name, Names),
    Name \== '_'.

indexed(Pairs, Index) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Index).

%!  literal_sentence(+Speaker, +Literal, -Text:string) is semidet.
%
%   Text is by the first `#pred` that covers Literal.

literal_sentence(Speaker, Literal, Text) :-
    arg(2, Speaker, Sentences),
    \+ empty_assoc(Sentences),
    literal_key(Literal, Key),
    get_assoc(Key, Sentences, Candidates),
    member(Candidate, Candidates),
    copy_term(Candidate, Literal-Pieces),
    !,
    maplist(piece_text(Speaker), Pieces, Texts),
    atomics_to_string(Texts, Text).

piece_text(Speaker, value(Value, Noun), Text) =>
    (   Value == '$VAR'('_')
    ->  ( Noun == "" -> Start = "anything" ; string_concat("any ", Noun, Start) )
    ;   ( atomic(Value) -> Plain = Value ; text(Speaker, Value, Plain) ),
        (   Noun == ""
        ->  Start = Plain
        ;   ( Value = '$VAR'(_) -> Article = any ; Article = the ),
            format(string(Start), '~w ~w ~w', [Article, Noun, Plain])
        )
    ),
    conditions_text(Speaker, Value, Conditions),
    string_concat(Start, Conditions, Text).
piece_text(_, Piece, Text) =>
    Text = Piece.

conditions_text(Speaker, Value, Text) :-
    arg(3, Speaker, Known),
    findall(Condition,
            ( variable_in(Value, Name), member(Index, Known), get_assoc(Name, Index, Some), member(Condition, Some) ),
            Conditions),
    first_few(shown_instances, Conditions, First, Others),
    maplist(condition_text(Speaker, Value), First, Texts),
    atomic_list_concat(Texts, ', ', Joined),
    (   Texts == []
    ->  Text = ""
    ;   Others == 0
    ->  format(string(Text), ' (~w)', [Joined])
    ;   format(string(Text), ' (~w, and ~D more conditions)', [Joined, Others])
    ).

condition_text(Speaker, Value, Condition, Text) :-
    (   bound_on(Condition, Value, Format, Terms)
    ->  maplist(text(Speaker), Terms, Arguments),
        format(string(Text), Format, Arguments)
    ;   goal_text(Speaker, Condition, Goal),
        string_concat("where ", Goal, Text)
    ).

bound_on(Value in inf..sup, Value, 'an integer', []).
bound_on(Value in inf..High, Value, 'at most ~s', [High]).
bound_on(Value in Low..sup, Value, 'at least ~s', [Low]).
bound_on(Value in Low..High, Value, 'from ~s to ~s', [Low, High]).
bound_on(Value in Domain, Value, 'in ~s', [Domain]).
bound_on(forall(_, Value \== Form), Value, 'not of the form ~s', [Form]).
bound_on(Condition, Value, Format, [Other]) :-
    compound(Condition),
    compound_name_arguments(Condition, Name, Sides),
    relation(Names, Forward, Backward),
    memberchk(Name, Names),
    memberchk(Sides-Format, [[Value, Other]-Forward, [Other, Value]-Backward]).

%   The spellings of a relation, and its words from the left side and from the right.
relation([\==, \=, #\=, =\=], 'other than ~s', 'other than ~s').
relation([=, ==, #=, =:=, is], 'equal to ~s', 'equal to ~s').
relation([<, #<], 'less than ~s', 'greater than ~s').
relation([>, #>], 'greater than ~s', 'less than ~s').
relation([=<, #=<], 'at most ~s', 'at least ~s').
relation([>=, #>=], 'at least ~s', 'at most ~s').

text(speaker(Module, _, _), Term, Text) :-
    ( integer(Term) -> number_string(Term, Text) ; term_text(Term, Module, Text) ).

%   A relation stands between spaces.
goal_text(speaker(Module, _, _), Goal, Text) :-
    (   compound(Goal),
        compound_name_arity(Goal, Name, 2),
        relation(Names, _, _),
        memberchk(Name, Names)
    ->  infix_text(Goal, 699, Module, Text)
    ;   term_text(Goal, Module, Text)
    ).

%!  worded_steps(+Speaker, +Rows:list, -Steps:list(dict)) is det.
%
%   Rows come from tree_rows/2.

worded_steps(Speaker, Rows, Steps) :-
    Table =.. [rows|Rows],
    maplist(arg(5), Rows, Used),
    sort(Used, Rules),
    with_file_names(working_directory(Directory, Directory)),
    maplist(rule_words(Speaker, Directory), Rules, Pairs),
    ord_list_to_assoc(Pairs, Words),
    maplist(worded(Speaker, Directory, Table, Words), Rows, Steps).

rule_words(_, _, none, Pair) =>
    Pair = none-(null-null).
rule_words(Speaker, Directory, rule(Place, Term), Pair) =>
    place_text(Place, Directory, Where),
    text(Speaker, Term, Text),
    Pair = rule(Place, Term)-(Where-Text).

%   A file below the working directory is named from there.
place_text(File:Line, Directory, Text) :-
    ( atom_concat(Directory, Relative, File) -> Shown = Relative ; Shown = File ),
    atomics_to_string([Shown, :, Line], Text).

worded(Speaker0, Directory, Table, Words, row(Id, Parent, Depth, What, Rule, Values, Facts), Step) :-
    (   What = again(Same)
    ->  succ(Same, Index),
        arg(Index, Table, row(_, _, _, Subject, _, _, _))
    ;   Same = null,
        Subject = What
    ),
    beside(Subject, Speaker0, Speaker, Beside),
    heading(Subject, Speaker, Heading, Term),
    ( Same == null -> Text = Heading ; string_concat(Heading, " (again)", Text) ),
    functor(What, Kind, _),
    get_assoc(Rule, Words, Place-Statement),
    maplist(binding_pair(Speaker), Values, Bindings),
    maplist(given(Speaker, Directory), Facts, Given),
    Step = step{id: Id, parent: Parent, depth: Depth, kind: Kind, text: Text, term: Term, same_as: Same,
                place: Place, rule: Statement, bindings: Bindings, given: Given, beside: Beside}.

beside(What, Speaker0, Speaker, Texts) :-
    (   compound(What),
        arg(2, What, Goals)
    ->  Speaker0 = speaker(Module, Sentences, Known),
        maplist(literal_text(Speaker0), Goals, Texts),
        include(is_condition, Goals, Conditions),
        by_variable(Conditions, Index),
        Speaker = speaker(Module, Sentences, [Index|Known])
    ;   Speaker = Speaker0,
        Texts = []
    ).

is_condition(Goal) :-
    once(bound_on(Goal, _, _, _)).

binding_pair(Speaker, '$VAR'(Name) = Value, Name-Text) :-
    text(Speaker, Value, Text).

given(Speaker, Directory, Atom-Rule, given{text: Text, term: Term, place: Where}) :-
    text(Speaker, Atom, Term),
    ( literal_sentence(Speaker, Atom, Sentence) -> Text = Sentence ; Text = Term ),
    ( Rule = rule(Place, _) -> place_text(Place, Directory, Where) ; Where = null ).

literal_text(Speaker, Goal, Text) :-
    (   literal_sentence(Speaker, Goal, Sentence)
    ->  Text = Sentence
    ;   goal_text(Speaker, Goal, Text)
    ).

%   Term is the text of the step's goal, or `null`.
heading(What, Speaker, Heading, Term) :-
    (   fixed_words(What, Format, Arguments)
    ->  Term = null
    ;   arg(1, What, Goal),
        goal_text(Speaker, Goal, Term),
        (   sentence_words(What, Literal, Format),
            literal_sentence(Speaker, Literal, Sentence)
        ->  Arguments = [Sentence]
        ;   once(term_words(What, Format)),
            Arguments = [Term]
        )
    ),
    format(string(Heading), Format, Arguments).

fixed_words(constraint, constraint, []).
fixed_words(blocker, constraint, []).
fixed_words(note(Text), '~w', [Text]).
fixed_words(idle(Count), '~D more instances of this constraint call for no assumption', [Count]).
fixed_words(no_match, 'no fact matches', []).
fixed_words(exhausted, 'no other instance could hold', []).
fixed_words(undeclared, 'no declaration of an abducible matches', []).
fixed_words(more(Count), 'and ~D more', [Count]).
fixed_words(at_least(0), 'and perhaps more', []).
fixed_words(at_least(Count), 'and at least ~D more', [Count]).
fixed_words(unsettled, 'no single goal of this could be shown to fail', []).
fixed_words(unfollowed, 'not followed further', []).
fixed_words(violates(true, []), 'whatever is assumed violates', []).
fixed_words(untrue(true, []), 'the program has grounds for an atom and for its strong negation', []).

sentence_words(goal(Goal), Goal, '~s').
sentence_words(derived(Goal), Goal, '~s').
sentence_words(assumed(Atom), Atom, 'assume that ~s').
sentence_words(counted(Goal), Goal, 'counts that ~s').
sentence_words(clause(Goal), Goal, 'clause for: ~s').
sentence_words(not(Goal), not(Goal), '~s').
sentence_words(not(Goal), Goal, 'nothing shows that ~s').
sentence_words(fails(Goal, _), not(Goal), '~s').
sentence_words(fails(Goal, _), Goal, 'Nothing shows that ~s').
sentence_words(denied(Negation, _), Goal, '~s') :-
    arg(1, Negation, Goal).
sentence_words(untrue(Goal, _), not(Goal), '~s').
sentence_words(untrue(Goal, _), Goal, 'it is false that ~s').
sentence_words(unassumable(Atom, _), Atom, 'it cannot be assumed that ~s').
sentence_words(violates(Goal, _), Goal, 'assuming that ~s violates').
sentence_words(opposed(Atom), Atom, 'this applies, but there are also grounds to hold that ~s').

term_words(query(_), 'query ~s').
term_words(goal(_), '~s').
term_words(derived(_), '~s').
term_words(assumed(_), 'assume ~s').
term_words(clause(_), 'clause for ~s').
term_words(aggregate(_), '~s').
term_words(counted(_), 'counts ~s').
term_words(highest(_, _), 'at its highest, ~s').
term_words(lowest(_, _), 'at its lowest, ~s').
term_words(where(_), 'where ~s').
term_words(not(_), 'not(~s)').
term_words(fails(_, _), 'Nothing proves ~s').
term_words(stops(_), 'no instance is left at ~s').
term_words(denied(_, _), '~s is false').
term_words(untrue(_, []), '~s is false').
term_words(untrue(_, _), '~s cannot hold').
term_words(unassumable(_, _), '~s cannot be assumed').
term_words(violates(_, _), 'assuming ~s violates').
term_words(opposed(_), 'this applies, but there are also grounds for ~s').

%!  step_details(+Step:dict, -Details:list(pair)) is det.
%
%   Details are the lines below the text of a step, each as Label-Text.

step_details(Step, Details) :-
    step{place: Place, rule: Rule, bindings: Bindings, given: Given, beside: Beside} :< Step,
    details(Place, Rule, Bindings, Beside, Given, Details, []).

details(Place, Rule, Bindings, Beside, Given) -->
    source(Place, Rule),
    listed(with, Bindings),
    listed(beside, Beside),
    facts(Given).

source(null, _) -->
    !.
source(Place, Rule) -->
    { atomics_to_string([Place, ": ", Rule], Text) },
    [by-Text].

listed(_, []) -->
    !.
listed(Label, Items) -->
    { phrase(items(Items), [_|Pieces]),
      atomics_to_string(Pieces, Text)
    },
    [Label-Text].

items([]) -->
    [].
items([Item|Items]) -->
    ( { Item = Name-Value } -> [", ", Name, " = ", Value] ; [", ", Item] ),
    items(Items).

facts([]) -->
    [].
facts([Fact|Facts]) -->
    { given{text: Atom, place: Place} :< Fact,
      ( Place == null -> Text = Atom ; atomics_to_string([Atom, " (", Place, ")"], Text) )
    },
    [given-Text],
    facts(Facts).

%!  step_tone(+Step:dict, -Tone:atom) is det.
%
%   Tone, for a colour, is `query`, `assumed`, `constraint`, `negative` or `plain`.

step_tone(Step, Tone) :-
    get_dict(kind, Step, Kind),
    (   memberchk(Kind, [query, assumed, constraint])
    ->  Tone = Kind
    ;   memberchk(Kind, [blocker, idle])
    ->  Tone = constraint
    ;   memberchk(Kind, [not, fails, denied, untrue, unassumable, violates, opposed, no_match])
    ->  Tone = negative
    ;   Tone = plain
    ).
