:- module(ciff_proofs,
          [ proof_term/5,               % +Workspace, +Operators, +Goals, +Steps, -Proof
            proof_nodes/2,              % +Proof, -Nodes
            place_text/2                % +Place, -Text
          ]).

/** <module> Proofs, in the words of the user's program

A proof is ciff_proof(Operators, Steps). The steps are those of c_src/search/run.h, with everything that
they name looked up: step(Number, Parent, What, Rule, Bindings, Facts). Rule is `none` or rule(Place, Term),
where Term has the user's names for its variables; Bindings is a list of Variable = Value; Facts is a list of
Atom-Rule. The renderers take it from proof_nodes/2.
*/

:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module('../loading/files').
:- use_module('../loading/operators').
:- use_module('../messages/wording').
:- use_module('../native').

%!  proof_term(+Workspace, +Operators, +Goals, +Steps, -Proof) is det.

proof_term(Workspace, Operators, Goals, Steps, Proof) :-
    findall(Number, used_statement(Steps, Number), Used),
    sort(Used, Numbers),
    maplist(numbered_rule(Workspace), Numbers, Pairs),
    dict_pairs(Rules, rules, Pairs),
    maplist(resolve_step(Rules, Goals), Steps, Resolved),
    Proof = ciff_proof(Operators, Resolved).

used_statement(Steps, Number) :-
    member(step(_, _, What, Statement, _, Facts), Steps),
    (   What \== query,
        Number = Statement
    ;   member(_-Number, Facts)
    ),
    Number >= 0.

numbered_rule(Workspace, Number, Number-(rule(Place, Named)-Variables)) :-
    native_statement(Workspace, Number, statement(Term, Names, Place)),
    term_variables(Term, Unnamed),
    named(Term, Names, Named),
    Term = Named,
    Variables =.. [variables, none|Unnamed].

resolve_step(Rules, Goals, step(Number, Parent, What0, Statement, Values, Facts0),
             step(Number, Parent, What, Rule, Bindings, Facts)) :-
    (   What0 == query
    ->  What = query(Goals)
    ;   What = What0
    ),
    (   What0 \== query,
        get_dict(Statement, Rules, Rule-Variables),
        Rule \= rule(query:0, _)
    ->  convlist(binding(Variables), Values, Bindings)
    ;   Rule = none,
        Bindings = []
    ),
    maplist(resolve_fact(Rules), Facts0, Facts).

binding(Variables, Number = Value, Variable = Value) :-
    Index is Number + 2,
    arg(Index, Variables, Variable),
    Variable \== '$VAR'('_').

resolve_fact(Rules, Atom-Statement, Atom-Rule) :-
    (   get_dict(Statement, Rules, Rule-_)
    ->  true
    ;   Rule = none
    ).

%!  proof_nodes(+Proof, -Nodes:list) is det.
%
%   Nodes has node(Number, Parent, Kind, Heading, Details) for each step, a parent before its children.
%   Kind is `query`, `goal`, `not`, `constraint`, `clause`, `assumed` or again(Number). Heading is a string
%   and Details a list of them.

proof_nodes(Proof, Nodes) :-
    must_be(nonvar, Proof),
    (   Proof = ciff_proof(Operators, Steps),
        is_list(Steps)
    ->  named(Steps, [], Named),
        Table =.. [steps, none|Named],
        printing_with(Operators, Module, maplist(step_node(Module, Table), Named, Nodes))
    ;   type_error(ciff_proof, Proof)
    ).

step_node(Module, Table, step(Number, Parent, What, Rule, Bindings, Facts),
          node(Number, Parent, Kind, Heading, Details)) :-
    heading(What, Table, Module, Kind, Heading),
    rule_lines(Rule, Module, RuleLines),
    binding_lines(Bindings, Module, BindingLines),
    maplist(fact_line(Module), Facts, FactLines),
    append([RuleLines, BindingLines, FactLines], Details).

heading(again(Number), Table, Module, Kind, Heading) =>
    Kind = again(Number),
    Index is Number + 2,
    arg(Index, Table, step(_, _, What, _, _, _)),
    heading(What, Table, Module, _, First),
    string_concat(First, " (again)", Heading).
heading(constraint, _, _, Kind, Heading) =>
    Kind = constraint,
    Heading = "constraint".
heading(What, _, Module, Kind, Heading) =>
    What =.. [Kind, Subject],
    wording(Kind, Format),
    term_text(Subject, Module, Text),
    format(string(Heading), Format, [Text]).

wording(query, 'query ~s').
wording(goal, '~s').
wording(not, 'not(~s)').
wording(clause, 'clause for ~s').
wording(assumed, 'assume ~s').

rule_lines(none, _, []).
rule_lines(rule(Place, Term), Module, [Line]) :-
    place_text(Place, Where),
    term_text(Term, Module, Text),
    format(string(Line), 'by ~w: ~s', [Where, Text]).

binding_lines([], _, []).
binding_lines([Binding|Bindings], Module, [Line]) :-
    maplist(binding_text(Module), [Binding|Bindings], Texts),
    atomic_list_concat(Texts, ', ', Joined),
    string_concat("with ", Joined, Line).

binding_text(Module, Binding, Text) :-
    term_text(Binding, Module, Text).

fact_line(Module, Atom-Rule, Line) :-
    term_text(Atom, Module, Text),
    (   Rule = rule(Place, _)
    ->  place_text(Place, Where),
        format(string(Line), 'given ~s (~w)', [Text, Where])
    ;   format(string(Line), 'given ~s', [Text])
    ).

%!  place_text(+Place, -Text:string) is det.
%
%   File:Line, with a file below the working directory named from there.

place_text(File:Line, Text) :-
    (   catch(working_directory(Directory, Directory), error(_, _),
              with_file_names(working_directory(Directory, Directory))),
        atom_concat(Directory, Relative, File)
    ->  format(string(Text), '~w:~w', [Relative, Line])
    ;   format(string(Text), '~w:~w', [File, Line])
    ).
