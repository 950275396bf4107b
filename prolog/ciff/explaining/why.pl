:- module(ciff_why,
          [ print_why/2,                % +Module:Sources, +Query
            print_why_not/2             % +Module:Sources, +Query
          ]).

/** <module> Printing why a query has its answers, or none

An explanation is a message of the kind `ciff_report`, which goes to the current output.
*/

:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module('../loading/operators').
:- use_module('../messages/wording').
:- use_module('../running/options').
:- use_module('../running/run').
:- use_module('../thresholds').
:- use_module(proofs).
:- use_module(why_not).

:- multifile
    prolog:message//1,
    user:message_property/2.

user:message_property(ciff_report, stream(current_output)).
user:message_property(ciff_report, prefix('~N')).

prolog:message(ciff(report(Lines))) -->
    lines(Lines).

lines([Depth-Text|Lines]) -->
    { threshold(shown_indent, Most),
      Indent is 2 * min(Depth, Most)
    },
    [ '~*c~s'-[Indent, 0'\s, Text] ],
    (   { Lines == [] }
    ->  []
    ;   [ nl ],
        lines(Lines)
    ).

%!  print_why(+Sources, +Query) is semidet.

print_why(Sources, Query) :-
    settings([proof(Proof)], Settings),
    aggregate_all(count,
                  ( call_nth(run(Sources, Query, Answer, Settings), Number),
                    answer_lines(Number, Answer, Proof, Lines),
                    print_message(ciff_report, ciff(report(Lines)))
                  ),
                  Count),
    Count > 0.

answer_lines(Number, undefined, _, Lines) =>
    format(string(Heading), 'Answer ~d is undefined.', [Number]),
    Lines = [0-Heading].
answer_lines(Number, Abducibles:Inequalities:Constraints:_, Proof0, Lines) =>
    append(Inequalities, Constraints, Conditions0),
    named(Abducibles-Conditions0-Proof0, [], Assumed-Conditions-Proof),
    Proof = ciff_proof(Operators, _),
    printing_with(Operators, Module, answer_heading(Number, Assumed, Conditions, Module, Heading)),
    proof_nodes(Proof, Nodes),
    map_list_to_pairs(arg(2), Nodes, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    dict_pairs(Children, children, Groups),
    Lines = [0-Heading|Tree],
    phrase(children(-1, 1, Children), Tree).

answer_heading(Number, Assumed, Conditions, Module, Heading) :-
    (   Assumed == []
    ->  Assumptions = nothing
    ;   joined(Assumed, Module, Assumptions)
    ),
    (   Conditions == []
    ->  format(string(Heading), 'Answer ~d assumes ~w.', [Number, Assumptions])
    ;   joined(Conditions, Module, Where),
        format(string(Heading), 'Answer ~d assumes ~w, where ~w.', [Number, Assumptions, Where])
    ).

joined(Terms, Module, Joined) :-
    findall(Text, ( member(Term, Terms), term_text(Term, Module, Text) ), Texts),
    atomic_list_concat(Texts, ', ', Joined).

children(Parent, Depth, Children) -->
    (   { get_dict(Parent, Children, Nodes) }
    ->  nodes(Nodes, Depth, Children)
    ;   []
    ).

nodes([], _, _) -->
    [].
nodes([node(Number, _, _, Heading, Details)|Nodes], Depth, Children) -->
    { Deeper is Depth + 1 },
    [Depth-Heading],
    details(Details, Depth),
    children(Number, Deeper, Children),
    nodes(Nodes, Depth, Children).

details([], _) -->
    [].
details([Detail|Details], Depth) -->
    { string_concat("| ", Detail, Text) },
    [Depth-Text],
    details(Details, Depth).

%!  print_why_not(+Sources, +Query) is semidet.

print_why_not(Sources, Query) :-
    blockers(Sources, Query, Operators, Blockers),
    printing_with(Operators, Module, blocker_lines(Blockers, Module, Lines)),
    print_message(ciff_report, ciff(report(Lines))).

blocker_lines(no_proof(Goal), Module, [0-Heading, 1-Line]) :-
    Heading = "There is no answer, even without integrity constraints.",
    named(Goal, [], Named),
    term_text(Named, Module, Text),
    string_concat("Nothing proves ", Text, Line).
blocker_lines(constraints(Statements), Module, [0-Heading|Lines]) :-
    (   Statements = [_]
    ->  Heading = "There is no answer, because of this integrity constraint:"
    ;   Heading = "There is no answer, because of these integrity constraints together:"
    ),
    maplist(constraint_line(Module), Statements, Lines).

constraint_line(Module, statement(Term, Names, Place), 1-Line) :-
    named(Term, Names, Named),
    term_text(Named, Module, Text),
    place_text(Place, Where),
    format(string(Line), '~w: ~s', [Where, Text]).
