:- module(ciff_sections,
          [ explanation_section/4,      % +Handle, +Query, +Settings, -Section
            until_a_limit/3,            % +Tally, :Goal, -Section
            failure_section/4,          % +Handle, +Query, +Settings, -Section
            answer_section/5,           % +Declarations, +Number-Verb, +Names-Answer, +Nodes, -Section
            worded_trees/3,             % +Declarations, +Nodes, -Steps
            note_section/2,             % +Kind, -Section
            query_text/4                % +Handle, +Query, +Names, -Text
          ]).

/** <module> An explanation as data

An explanation is a list of _sections_, which are dicts of text. Each has a `kind`, a `heading` and the `steps` of
phrases.pl; docs/explanations.md lists all keys as JSON. Here `bindings` and `labels` are lists of Name-Text, and
a section of the kind `stopped` has the `error` of the limit.

Beside those of run_ciff/4, Settings have `answers`, `format`, and the `names` of the query's variables.
*/

:- use_module(library(apply), [convlist/3, foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../loading/inspection', [list_conjunction/2]).
:- use_module('../loading/operators').
:- use_module('../messages/wording').
:- use_module('../native').
:- use_module('../running/outputs', [run_steps/2]).
:- use_module('../loading/sources', [listed/2]).
:- use_module('../running/run').
:- use_module('../thresholds').
:- use_module(phrases).
:- use_module(proofs).
:- autoload('../running/deep_stack', [with_a_deep_stack/2]).
:- autoload(blockers, [blockers/5]).
:- autoload(counts, [with_counts/4]).
:- autoload(reasons, [failure_tree/4, with_derivations/3]).
:- autoload(trials, [trial_bench/4]).

:- meta_predicate until_a_limit(+, 0, -).

%!  explanation_section(+Handle, +Query, +Settings, -Section) is nondet.
%
%   Each section of the answers to Query, as it is found. It fails if there is none.

explanation_section(Handle, Query, Settings, Section) :-
    Tally = tally(0),
    until_a_limit(Tally, next_section(Tally, Handle, Query, Settings, Section), Section).

%!  until_a_limit(+Tally, :Goal, -Section) is nondet.
%
%   Each Section of Goal, and a last one if a limit stops it after the first. Goal keeps in tally(Count) the number
%   of sections so far, or `enough` once it only looks for a further answer.

until_a_limit(Tally, Goal, Section) :-
    Error = error(resource_error(_), _),
    catch(Goal, Error, cut_short(Tally, Error, Section)).

next_section(Tally, Handle, Query, Settings, Section) :-
    put_dict(_{proof: steps, observer: wanted(Seen), undefined: wanted(Why)}, Settings, Observed),
    run(Handle, Query, Answer, Observed),
    (   arg(1, Tally, enough)
    ->  !,
        ( Answer == undefined -> note_section(perhaps_more, Section) ; note_section(more, Section) )
    ;   arg(1, Tally, Before),
        succ(Before, Number),
        (   Answer == undefined
        ->  undefined_section(Number, Why, Section)
        ;   proved_section(Handle, Settings, Seen, Number, Answer, Section)
        ),
        (   get_dict(answers, Settings, Number)
        ->  nb_setarg(1, Tally, enough),
            look_briefly(Seen)
        ;   nb_setarg(1, Tally, Number)
        )
    ).

look_briefly(seen(Workspace, _, _)) :-
    run_steps(Workspace, Steps),
    threshold(least_further_steps, Least),
    Further is max(Least, Steps // 4),
    native_allow_steps(Workspace, Further).

cut_short(tally(0), Error, _) =>
    throw(Error).
cut_short(tally(enough), _, Section) =>
    note_section(perhaps_more, Section).
cut_short(_, Error, Section) =>
    note_section(stopped, Note),
    put_dict(error, Note, Error, Section).

%!  note_section(+Kind, -Section) is det.

note_section(Kind, section{kind: Kind, heading: Heading, steps: []}) :-
    note(Kind, Heading).

note(more, "There are more answers.").
note(perhaps_more, "There may be more answers.").
note(stopped, "A limit stopped the search, so there may be more answers.").
note(undefined, "The answer is undefined.").
note(none, "There is no answer.").

proved_section(Handle, Settings, seen(Workspace, Goals, All), Number, Answer, Section) :-
    (   get_dict(format, Settings, text)
    ->  without_idle_steps(All, Steps)
    ;   Steps = All
    ),
    proof_term(Workspace, [], Goals, Steps, Proof),
    proof_tree(Proof, Plain),
    (   has_a_deduction(Proof)
    ->  trial_bench(Handle, Settings, 0, Bench),
        with_derivations(Bench, Plain, Derived)
    ;   Derived = Plain
    ),
    native_recall(Handle, declarations, Declarations),
    (   ( memberchk(supplied(_, _), Declarations) ; may_count(Goals) )
    ->  trial_bench(Handle, Settings, 0, Counter),
        with_counts(Counter, Answer, Derived, Tree)
    ;   Tree = Derived
    ),
    get_dict(names, Settings, Names),
    answer_section(Declarations, Number-assumes, Names-Answer, [Tree], Section).

may_count(Goals) :-
    member(Goal, Goals),
    compound(Goal),
    functor(Goal, Name, _),
    memberchk(Name, [aggregate_all, findall, ',', ;, ->, *->, not, \+]),
    !.

has_a_deduction(ciff_proof(_, Steps)) :-
    member(step(_, _, _, _, _, Facts), Steps),
    memberchk(_-rule(_, (_ :- _)), Facts),
    !.

%!  answer_section(+Declarations, +Title:pair, +Found:pair, +Nodes:list, -Section) is det.
%
%   Title is Number-Verb, for the heading. Found is Names-Answer, and Nodes are the trees of its steps. The terms of
%   the answer are written in full, with one name for each variable.

answer_section(Declarations, Title, Found, Nodes, Section) :-
    tree_rows(Nodes, Rows0),
    copy_term_nat(Found-Rows0, (Names-Answer)-Rows),
    term_variables(Names-Answer, Variables),
    named(Variables-Variables-Answer-Rows, Names, Tags-_-(Assumed:Unequal:Bounded:_)-NamedRows),
    maplist(tag, Variables, Tags),
    append(Unequal, Bounded, Conditions),
    with_speaker(Declarations, Conditions, Speaker,
                 worded_answer(Speaker, Title, Names-Answer, Assumed, NamedRows, Section)).

worded_answer(Speaker, Number-Verb, Names-(Abducibles:Inequalities:Constraints:Labels), Assumed, Rows, Section) :-
    maplist(maplist(whole_text(Speaker, 999)), [Abducibles, Inequalities, Constraints], [Terms, Unequal, Bounded]),
    maplist(maplist(whole_pair(Speaker)), [Names, Labels], [Bindings, Example]),
    maplist(sentence_or_null(Speaker), Assumed, Sentences),
    append(Unequal, Bounded, Conditions),
    answer_heading(Number-Verb, Terms, Sentences, Conditions, Heading),
    worded_steps(Speaker, Rows, Steps),
    Section = section{kind: answer, heading: Heading, number: Number, bindings: Bindings, assumptions: Terms,
                      sentences: Sentences, inequalities: Unequal, constraints: Bounded, labels: Example,
                      steps: Steps}.

tag(Variable, '$VAR'(Name)) :-
    put_attr(Variable, ciff_sections, Name).

%   Each call names only its own variables, as an answer may have thousands.
whole_text(speaker(Module, _, _), Priority, Term, Text) :-
    term_variables(Term, Variables),
    maplist(tagged, Variables, Names),
    Options = [ quoted(true), module(Module), spacing(next_argument), priority(Priority), variable_names(Names),
                attributes(ignore)
              ],
    Write = format(string(Text), '~W', [Term, Options]),
    catch(Write, error(resource_error(c_stack), _), with_a_deep_stack(Text, Write)).

tagged(Variable, Name = Variable) :-
    get_attr(Variable, ciff_sections, Name).

whole_pair(Speaker, Left = Value, Name-Text) :-
    ( atom(Left) -> Name = Left ; tagged(Left, Name = _) ),
    whole_text(Speaker, 699, Value, Text).

sentence_or_null(Speaker, Atom, Sentence) :-
    ( literal_sentence(Speaker, Atom, Text) -> Sentence = Text ; Sentence = null ).

answer_heading(Number-Verb, Terms, Sentences, Conditions, Heading) :-
    maplist(assumption_words, Terms, Sentences, Words),
    ( maplist(==(null), Sentences) -> Separator = ', ' ; Separator = '; ' ),
    ( Words == [] -> Assumed = nothing ; atomic_list_concat(Words, Separator, Assumed) ),
    atomic_list_concat(Conditions, ', ', Where),
    (   Conditions == []
    ->  format(string(Heading), 'Answer ~d ~w ~w.', [Number, Verb, Assumed])
    ;   format(string(Heading), 'Answer ~d ~w ~w, where ~w.', [Number, Verb, Assumed, Where])
    ).

assumption_words(Term, Sentence, Words) :-
    ( Sentence == null -> Words = Term ; string_concat("that ", Sentence, Words) ).

undefined_section(Number, Why, section{kind: undefined, heading: Heading, number: Number, steps: Steps}) :-
    format(string(Heading), 'Answer ~d is undefined.', [Number]),
    phrase(prolog:message(ciff(Why)), Message),
    with_output_to(string(Text), print_message_lines(current_output, '', Message)),
    split_string(Text, "\n", " ", Lines),
    convlist(note_node, Lines, Nodes),
    worded_trees([], Nodes, Steps).

note_node(Line, node(_, note(Line), none, [], [], [])) :-
    Line \== "".

%!  worded_trees(+Declarations, +Nodes:list, -Steps:list(dict)) is det.

worded_trees(Declarations, Nodes, Steps) :-
    tree_rows(Nodes, Rows),
    named(Rows, [], Named),
    with_speaker(Declarations, [], Speaker, worded_steps(Speaker, Named, Steps)).

%!  failure_section(+Handle, +Query, +Settings, -Section) is semidet.
%
%   Fails if Query has an answer.

failure_section(Handle, Query, Settings, section{kind: none, heading: Heading, steps: Steps}) :-
    blockers(Handle, Query, Settings, Bench, Blockers),
    Blockers = blockers(Kept, _, Pairs),
    pairs_keys_values(Pairs, Originals, Copies),
    get_dict(names, Settings, Names),
    copy_term_nat(Originals-Names, Copies-CopyNames),
    failure_tree(Bench, Blockers, CopyNames, Tree),
    failure_heading(Kept, Heading),
    foldl(blocker_node, Kept, Nodes, [Tree]),
    native_recall(Handle, declarations, Declarations),
    worded_trees(Declarations, Nodes, Steps).

failure_heading([], Heading) =>
    Heading = "There is no answer, even without integrity constraints.".
failure_heading([_], Heading) =>
    Heading = "There is no answer, because of this integrity constraint:".
failure_heading(_, Heading) =>
    Heading = "There is no answer, because of these integrity constraints together:".

blocker_node(_-statement(Term, Names, Place)) -->
    { named(Term, Names, Named) },
    [node(_, blocker, rule(Place, Named), [], [], [])].

%!  query_text(+Handle, +Query, +Names, -Text:string) is det.

query_text(Handle, Query, Names, Text) :-
    listed(Query, Goals),
    list_conjunction(Goals, Goal),
    named(Goal, Names, Named),
    native_recall(Handle, declarations, Declarations),
    printing_with(Declarations, Module, term_text(Named, Module, Text)).
