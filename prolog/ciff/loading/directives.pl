:- module(ciff_directives,
          [ special_statement/5         % +Statement, +Origin, +Sink, +State0, -State
          ]).

/** <module> Directives, and the terms that are no statement

No directive is ever called.
*/

:- use_module(files).
:- use_module(reader).
:- autoload('../messages/errors', [load_error/2]).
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
    ;   ( Term = (:- Directive) ; Term = (?- Directive) )
    ->  directive(Directive, Statement, Origin, Sink, State0, State)
    ;   Term = #(pred(Given))
    ->  sentence_declaration(Given, Statement, Sentence),
        declare(Sentence, State0, State)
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

no_statement(-->, grammar_rule).
no_statement(=>, other_arrow(=>)).
no_statement(->, other_arrow(->)).
no_statement('[|]', list_statement).
no_statement('.', glued_statements).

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
        memberchk(Name/Arity, [(dynamic)/1, abducible/1, op/3, include/1, encoding/1])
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
directive(Directive, Statement, _, _, State, State) :-
    (   is_ignored(Directive)
    ->  true
    ;   load_error(directive, Statement)
    ).

is_ignored(Directive) :-
    ignored(Pattern),
    subsumes_term(Pattern, Directive),
    !.

ignored(discontiguous(_)).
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
