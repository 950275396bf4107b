:- module(ciff_directives,
          [ special_statement/5         % +Statement, +Origin, +Sink, +State0, -State
          ]).

/** <module> Directives, and the terms that are no statement

No directive is ever called.
*/

:- use_module(files).
:- use_module(reader).
:- autoload('../messages/errors', [load_error/2]).
:- autoload(library(apply), [foldl/4]).
:- autoload(library(lists), [append/3]).
:- autoload(denials, [doubtful_goals/2]).
:- autoload(operators, [valid_operator/1]).
:- autoload(sentences, [sentence_declaration/3]).

%!  special_statement(+Statement, +Origin, +Sink, +State0, -State) is det.
%
%   The arguments are those of take_statement/5.

special_statement(Statement, Origin, Sink, State0, State) :-
    Statement = statement(Term, Names, _),
    (   var(Term)
    ->  load_error(not_callable(Term), Statement)
    ;   \+ acyclic_term(Term)
    ->  throw(error(type_error(acyclic_term, Term), _))
    ;   Term = (?- Query),
        \+ is_directive(Query)
    ->  declare(query(Query, Names), State0, State)
    ;   Term = (:- Body),
        \+ is_directive(Body)
    ->  denial(Body, Statement, Sink, State0, State)
    ;   ( Term = (:- Directive) ; Term = (?- Directive) )
    ->  directive(Directive, Statement, Origin, Sink, State0, State)
    ;   Term = #(Directive)
    ->  hash_directive(Directive, Statement, Origin, Sink, State0, State)
    ;   Term = (_ --> _)
    ->  grammar_rule(Statement, Clause),
        take_statement(Clause, Origin, Sink, State0, State)
    ;   ( Term = {Choice} ; Term = ({Choice} :- _) )
    ->  ( var(Choice) -> emit(Statement, Sink, State0, State) ; load_error(clingo(choice), Statement) )
    ;   Term = '==>'(_, Conclusion)
    ->  (   belief(Conclusion)
        ->  emit(forward_rule(Statement), Sink, State0, State)
        ;   emit(Statement, Sink, State0, State)
        )
    ;   Term == end_of_file
    ->  State = State0
    ;   compound_name_arity(Term, Name, 2),
        no_statement(Name, Cause),
        load_error(Cause, Statement)
    ).

no_statement(=>, other_arrow(=>)).
no_statement(->, other_arrow(->)).
no_statement('[|]', list_statement).
no_statement('.', glued_statements).

%   Whether a name of Prolog's is also the program's own is known only at the end.
denial(Body, Statement, Sink, State0, State) :-
    Statement = statement(_, Names, Place),
    (   callable(Body),
        Body \= [_|_]
    ->  emit(statement((false :- Body), Names, Place), Sink, State0, State1),
        doubtful_goals(Body, Predicates),
        ( Predicates == [] -> State = State1 ; declare(directive(Predicates, Statement), State1, State) )
    ;   load_error(directive, Statement)
    ).

hash_directive(Directive, Statement, Origin, Sink, State0, State) :-
    (   subsumes_term(pred(_), Directive)
    ->  arg(1, Directive, Given),
        sentence_declaration(Given, Statement, Sentence),
        declare(Sentence, State0, State)
    ;   ( Directive == show ; subsumes_term(show(_), Directive) )
    ->  State = State0
    ;   is_directive(Directive)
    ->  directive(Directive, Statement, Origin, Sink, State0, State)
    ;   emit(Statement, Sink, State0, State)
    ).

grammar_rule(Statement, statement(Clause, Names, Place)) :-
    Statement = statement(Rule, Names, Place),
    (   catch(dcg_translate_rule(Rule, Translated), error(_, _), fail)
    ->  ( Translated = (Head :- Body) -> left_corner(Body, Head, Guarded), Clause = (Head :- Guarded) ; Clause = Translated )
    ;   load_error(grammar_rule, Statement)
    ).

%   The engine matches terminals first, so each left-recursive call would get a longer rest than the last, without end.
left_corner(Body, Head, Guarded) :-
    (   subsumes_term((_ ; _), Body)
    ->  Body = (Either ; Or),
        Guarded = (First ; Second),
        left_corner(Either, Head, First),
        left_corner(Or, Head, Second)
    ;   subsumes_term((_, _), Body),
        Body = (Call, Others),
        compound(Call),
        compound_name_arguments(Call, Name, Arguments),
        functor(Head, Name, Arity),
        length(Arguments, Arity),
        append(Before, [List, Rest], Arguments)
    ->  append(Before, [List, Left], Open),
        Recursion =.. [Name|Open],
        Guarded = (Recursion, '$rest'(List, Left, Rest), Others)
    ;   Guarded = Body
    ).

belief(Term) :-
    compound(Term),
    (   Term = (First, _)
    ->  belief(First)
    ;   memberchk(Term, [+_, -_])
    ).

emit(Item, Sink, Declarations-Value0, Declarations-Value) :-
    call(Sink, Item, Value0, Value).

declare(Declaration, Declarations-Value, [Declaration|Declarations]-Value).

%   After `?-` these are still directives, as in Prolog.
is_directive(Term) :-
    nonvar(Term),
    (   Term = (First, _)
    ->  is_directive(First)
    ;   functor(Term, Name, Arity),
        memberchk(Name/Arity, [(dynamic)/1, abducible/1, op/3, include/1, encoding/1, module/2, style_check/1])
    ->  true
    ;   is_ignored(Term)
    ).

directive(Directive, Statement, _, _, _, _) :-
    var(Directive),
    !,
    load_error(directive, Statement).
directive((First, Second), Statement, Origin, Sink, State0, State) :-
    !,
    directive(First, Statement, Origin, Sink, State0, State1),
    directive(Second, Statement, Origin, Sink, State1, State).
directive(dynamic(Predicates), statement(_, Names, Place), _, Sink, State0, State) :-
    !,
    emit(statement((:- dynamic(Predicates)), Names, Place), Sink, State0, State).
directive(abducible(Predicates), statement(_, Names, Place), _, Sink, State0, State) :-
    !,
    emit(statement(abducible(Predicates), Names, Place), Sink, State0, State).
directive(op(Priority, Type, Name), Statement, _, _, State0, State) :-
    !,
    Operator = op(Priority, Type, Name),
    (   valid_operator(Operator)
    ->  declare(Operator, State0, State)
    ;   load_error(bad_operator, Statement)
    ).
directive(include(Specification), Statement, origin(_, Parents), Sink, State0, State) :-
    !,
    included_file(Specification, Parents, Statement, File),
    read_file(File, Parents, Sink, State0, State).
directive(encoding(Name), Statement, origin(In, _), _, State, State) :-
    !,
    (   atom(Name),
        encoding(Name, Encoding)
    ->  switch_encoding(Encoding, In)
    ;   load_error(unknown_encoding(Name), Statement)
    ).
directive(module(_, Exports), Statement, Origin, Sink, State0, State) :-
    is_list(Exports),
    !,
    foldl(exported(Statement, Origin, Sink), Exports, State0, State).
directive(style_check(Style), statement(_, _, Place), _, _, State0, State) :-
    !,
    declare(style(Style, Place), State0, State).
directive(table(Predicates), Statement, _, _, State0, State) :-
    has_modes(Predicates),
    !,
    declare(directive([], Statement), State0, State).
directive(Directive, Statement, _, _, State, State) :-
    (   is_ignored(Directive)
    ->  true
    ;   load_error(directive, Statement)
    ).

has_modes(Table) :-
    compound(Table),
    (   memberchk(Table, [(_, _), [_|_], _ as _])
    ->  arg(_, Table, Part),
        has_modes(Part)
    ;   \+ memberchk(Table, [_/_, _//_]),
        arg(_, Table, Mode),
        nonvar(Mode),
        \+ memberchk(Mode, [index, +])
    ).

exported(Statement, Origin, Sink, Export, State0, State) :-
    (   subsumes_term(op(_, _, _), Export)
    ->  directive(Export, Statement, Origin, Sink, State0, State)
    ;   State = State0
    ).

is_ignored(set_prolog_flag(Flag, _)) :-
    !,
    atom(Flag),
    sub_atom(Flag, 0, _, _, scasp_).
is_ignored(Directive) :-
    ignored(Pattern),
    subsumes_term(Pattern, Directive),
    !.

ignored(discontiguous(_)).
ignored(table(_)).
ignored(meta_predicate(_)).
ignored(multifile(_)).
ignored(ensure_loaded(library(_))).
ignored(use_module(library(_))).
ignored(use_module(library(_), _)).

included_file(Specification, Parents, Statement, File) :-
    (   Parents = [Parent|_],
        is_absolute_file_name(Parent)
    ->  Options = [relative_to(Parent)]
    ;   Options = []
    ),
    catch(source_file_name(Specification, [extensions([alp, '', pl])|Options], File),
          error(_, _),
          load_error(missing_file(Specification), Statement)),
    (   include_cycle(Parents, File)
    ->  load_error(include_cycle(File), Statement)
    ;   true
    ).

include_cycle([Parent|Parents], File) :-
    (   with_file_names(same_file(Parent, File))
    ->  true
    ;   include_cycle(Parents, File)
    ).

%   The bytes tell all these encodings apart, but for Latin-1 text that is valid UTF-8 as well.
encoding(iso_latin_1, latin).
encoding('ISO-8859-1', latin).
encoding('iso-8859-1', latin).
encoding(octet, latin).
encoding(Name, detected) :-
    memberchk(Name, [ utf8, 'UTF-8', 'utf-8', ascii, text, default, utf16be, utf16le, unicode_be, unicode_le
                    ]).

switch_encoding(Encoding, In) :-
    (   Encoding == latin,
        In \== none
    ->  set_stream(In, encoding(iso_latin_1))
    ;   true
    ).
