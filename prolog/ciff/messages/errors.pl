:- module(ciff_errors,
          [ load_error/2,               % +Cause, +Where
            call_error/2,               % +Predicate, +Goal
            limit_error/3,              % +Option, +Limit, +Goal
            raise_fault/1               % +Fault
          ]).

/** <module> The errors of loading and of the search, and their messages
*/

:- use_module(wording).
:- autoload(library(occurs), [sub_term/2]).

:- multifile
    cause//1,
    prolog:error_message//1,
    prolog:message//1,
    prolog:message_context//1,
    prolog:message_location//1.

%!  load_error(+Cause, +Where)
%
%   Throws error(ciff_load_error(Cause, Term), file(File, Line, -1, 0)). Where is
%   statement(Term, Names, File:Line), or just File:Line, and Term is then `none`. Cause may share variables
%   with Term; in the error they are '$VAR'(Name). A library words a cause of its own with a clause for the
%   multifile ciff_errors:cause//1, which may use term//1 of wording.pl.

load_error(Cause, File:Line) =>
    load_error(Cause, statement(none, [], File:Line)).
load_error(Cause, statement(Term, Names, Place)) =>
    named(Term-Cause, Names, NamedTerm-NamedCause),
    place_context(Place, Context),
    throw(error(ciff_load_error(NamedCause, NamedTerm), Context)).

place_context(query:0, Context) =>
    Context = ciff_query.
place_context(File:Line, Context) =>
    Context = file(File, Line, -1, 0).

%!  call_error(+Predicate, +Goal)
%
%   Throws the error for a call/N that has come to name this predicate of Prolog.

call_error(Predicate, Goal) :-
    named(Goal, [], Named),
    throw(error(permission_error(call, procedure, Predicate), ciff_call(Named))).

%!  limit_error(+Option, +Limit, +Goal)
%
%   Throws the resource error for the option `time_limit`, `step_limit` or `memory_limit`, whose value is
%   Limit. Goal is what was being worked on, or `none`.

limit_error(Option, Limit, Goal) :-
    limit_error(Option, Limit, Goal, none).

limit_error(Option, Limit, Goal, Statement) :-
    search_context(Goal, Statement, Search),
    throw(error(resource_error(Option), ciff_limit(Limit, Search))).

search_context(Goal, Statement, ciff_search(NamedGoal, Where)) :-
    named(Goal, [], NamedGoal),
    (   Statement = statement(Term, Names, Place)
    ->  named(Term, Names, Named),
        Where = Place-Named
    ;   Where = none
    ).

%!  raise_fault(+Fault)
%
%   Throws the error for fault(Kind, Cause, Culprit, Statement, Goal, Limit), which comes from C. A part
%   that does not apply is `none`.

raise_fault(fault(Kind, Cause, Culprit, Statement, Goal, Limit)) :-
    raise_fault(Kind, Cause, Culprit, Statement, Goal, Limit).

raise_fault(program, not_callable, Culprit, statement(_, _, query:0), _, _) =>
    (   var(Culprit)
    ->  throw(error(instantiation_error, ciff_query))
    ;   throw(error(type_error(callable, Culprit), ciff_query))
    ).
raise_fault(program, assumed_condition, $(Term, Names, File, Line), _, _, _) =>
    load_error(assumed_condition, statement(Term, Names, File:Line)).
raise_fault(program, Name, Culprit, Statement, _, _) =>
    Cause =.. [Name, Culprit],
    (   Statement == none
    ->  throw(error(ciff_load_error(Cause, none), _))
    ;   load_error(Cause, Statement)
    ).
raise_fault(refused, Expected, Culprit, Statement, _, _) =>
    (   Statement = statement(_, _, Place)
    ->  place_context(Place, Context)
    ;   true
    ),
    throw(error(type_error(Expected, Culprit), Context)).
raise_fault(type, number, Culprit, Statement, Goal, _) =>
    search_context(Goal, Statement, Context),
    throw(error(type_error(number, Culprit), Context)).
raise_fault(type, _, Culprit, Statement, Goal, _) =>
    search_context(Goal, Statement, Context),
    (   sub_term(Float, Culprit),
        float(Float)
    ->  throw(error(type_error(integer, Float), Context))
    ;   throw(error(type_error(integer, Culprit), Context))
    ).
raise_fault(no_memory, _, _, Statement, Goal, _) =>
    search_context(Goal, Statement, Context),
    throw(error(resource_error(memory), Context)).
raise_fault(internal, Cause, _, Statement, Goal, _) =>
    search_context(Goal, Statement, Context),
    throw(error(system_error(Cause), Context)).
raise_fault(Option, _, Culprit, Statement, Goal, Limit) =>
    (   Goal == none
    ->  limit_error(Option, Limit, Culprit, Statement)
    ;   limit_error(Option, Limit, Goal, Statement)
    ).

prolog:message(error(resource_error(Option), Context)) -->
    { subsumes_term(ciff_limit(_, _), Context),
      Context = ciff_limit(Limit, ciff_search(Goal, Where))
    },
    [ 'Resource limit exceeded: ~w(~w)'-[Option, Limit] ],
    whereabouts(Goal, Where).

prolog:message(error(permission_error(call, procedure, Predicate), Context)) -->
    { subsumes_term(ciff_call(_), Context),
      Context = ciff_call(Goal)
    },
    [ 'A call reaches only the predicates of the program and the predefined ones, but names ' ], term(Goal), [ '.', nl ],
    instead(Predicate).

prolog:message_location(Context) -->
    { Context == ciff_query },
    [ 'In the query: ' ].

prolog:message_context(Context) -->
    { subsumes_term(ciff_search(_, _), Context),
      Context = ciff_search(Goal, Where)
    },
    whereabouts(Goal, Where).

prolog:error_message(type_error(ciff_term, Culprit)) -->
    [ 'Type error: a program cannot hold ' ], term(Culprit), [ '.', nl,
      'Its terms are made of variables, atoms, strings, integers, floats and compounds with arguments' ].
prolog:error_message(ciff_load_error(Cause, Term)) -->
    (   cause(Cause)
    ->  []
    ;   term(Cause)
    ),
    (   { Term == none }
    ->  []
    ;   [ nl, '    in: ' ], term(Term)
    ).

%!  cause(+Cause)// is semidet.

cause(not_callable(Term)) -->
    term(Term), [ ' cannot be a goal or the head of a clause' ].
cause(reserved_head(Bounded)) -->
    { compound(Bounded), arg(_, Bounded, {_}) },
    cause(clingo(choice)).
cause(reserved_head((_ ; _))) -->
    [ 'A head is one atom. For a disjunction, declare its atoms abducible and write [Body] implies [A, B]' ].
cause(reserved_head(Term)) -->
    term(Term), [ ' is part of the language, and cannot be defined or declared' ].
cause(not_a_list(Term)) -->
    [ 'Both sides of implies are lists, but one is ' ], term(Term).
cause(bad_declaration(Term)) -->
    term(Term), [ ' names no predicate; write p(_, _), p/2 or a list of these' ].
cause(bad_domain(Term)) -->
    term(Term), [ ' is no domain; write one such as 1..5 \\/ 8..sup' ].
cause(float_arithmetic(Term)) -->
    [ 'A # constraint is on integers; for a float, write is, < or their kin: ' ], term(Term).
cause(unknown_function(Term)) -->
    term(Term), [ ' cannot stand here. A # constraint has + - * // div mod rem abs min max ^,', nl,
      'and is, < and their kin also have those functions of Prolog that are pure and need no rationals' ].
cause(assumed_condition) -->
    [ 'The condition of a declaration may not reach an abducible, nor call a goal that is a variable.', nl,
      'Declare the abducible without it, and write [Atom] implies [Condition]' ].
cause(bad_aggregate(Term)) -->
    term(Term), [ ' is no aggregate; there are count, sum(E), max(E), min(E), set(T) and bag(T)' ].
cause(deep_aggregate(Depth)) -->
    [ 'Aggregates cannot be nested more than ~d deep'-[Depth] ].
cause(shared_local(Variable)) -->
    [ 'The variable ' ], term(Variable), [ ' occurs in two negations and nowhere else.', nl,
      'Bind it outside them, or give each negation a variable of its own' ].
cause(built_in(Predicate)) -->
    [ '~q is a Prolog built-in that the language lacks.'-[Predicate], nl ],
    instead(Predicate).
cause(control((:)/2)) -->
    [ 'A program has no modules. To call Prolog, leave the module out of the goal,', nl,
      'and name the predicate in the option external(...). For clingo\'s A : B, write forall(B, A)' ].
cause(control(Name/Arity)) -->
    [ 'The control construct ~w has no reading here.'-[Name], nl ],
    instead(Name/Arity).
cause(directive) -->
    [ 'A program cannot run a directive. `:- Body.` is the denial `false :- Body.` only if it calls', nl,
      'no predicate of Prolog but those that are predefined' ].
cause(clingo(Form)) -->
    { clingo_advice(Form, Text) },
    [ 'This is clingo\'s syntax. ~w'-[Text] ].
cause(forward_rule) -->
    [ 'A forward rule needs global_solve/3 of library(ciff/global).', nl,
      'An integrity constraint is written [Body] implies [Head]' ].
cause(grammar_rule) -->
    [ 'A grammar rule is made of non-terminals, lists, strings and {Goals}' ].
cause(other_arrow(Arrow)) -->
    [ '~w makes no statement; write Head :- Body, or [Body] implies [Head]'-[Arrow] ].
cause(list_statement) -->
    [ 'A list is no statement; an integrity constraint is written [Body] implies [Head]' ].
cause(glued_statements) -->
    [ 'A full stop ends a statement only before white space' ].
cause(quasi_quotation) -->
    [ 'A program cannot hold a quasi quotation' ].
cause(bad_operator) -->
    [ 'An operator needs a priority from 0 to 1200, a type such as xfx, and names without a module' ].
cause(missing_file(Specification)) -->
    [ 'The file ' ], term(Specification), [ ' does not exist or cannot be read' ].
cause(include_cycle(File)) -->
    [ 'The file ~w includes itself'-[File] ].
cause(unknown_encoding(Name)) -->
    term(Name), [ ' is no encoding of programs; there are utf8, iso_latin_1, utf16le and utf16be' ].
cause(not_utf8) -->
    [ 'The byte-order mark says UTF-8, but this line is not' ].
cause(not_utf16) -->
    [ 'The byte-order mark says UTF-16, but this line is not' ].
cause(not_text) -->
    [ 'The file holds a zero byte. Save it as UTF-8, Latin-1, or UTF-16 with a byte-order mark' ].
cause(unended_block(Name)) -->
    [ 'The block ~q has no :- end_ciff.'-[Name] ].
cause(bad_sentence) -->
    [ 'A sentence is declared as in', nl, '    #pred owns(P, T) :: \'@(P) owns @(T)\'.' ].
cause(sentence_variable(Name)) -->
    [ 'The sentence has @(~w), which is no variable of its atom'-[Name] ].
cause(several_queries) -->
    [ 'A query is one goal; join its parts with commas' ].
cause(too_deep) -->
    [ 'The next term is nested too deeply to be read; raise the flag stack_limit' ].

instead(Name/_) -->
    (   { advice(Names, Text), memberchk(Name, Names) }
    ->  [ '~w.'-[Text], nl ]
    ;   []
    ),
    [ 'To call Prolog from a program, name the predicate in the option external(...)' ].

advice([!], 'Write ( Condition -> Then ; Else ), or deny the condition in the later clauses with not(Condition)').
advice(['|'], 'Write (A ; B)').
advice([once], 'Write the goal itself, which gives no answer twice. For the first answer alone, call once(run_ciff(...))').
advice([ignore], 'Write ( Goal -> true ; true )').
advice([setof, bagof], 'Write aggregate_all(set(T), Goal, List), or bag(T) to keep repeats').
advice([^], 'Write the goal alone. To count the values of some variables only, write aggregate_all(Spec, Vars, Goal, Result)').
advice([aggregate], 'Write aggregate_all(Spec, Goal, Result)').
advice([var, nonvar, ground, =@=, \=@=, copy_term],
       'Goals run in any order, so write one clause for both cases. A test such as atom/1 waits for its argument').
advice([assert, asserta, assertz, retract, retractall, b_setval, nb_setval],
       'Pass the state in arguments, or declare the fact abducible. The caller can add facts with the source terms(List)').
advice([write, writeln, writeq, print, nl, format, read, read_term, print_message],
       'Give the value back in an argument, and let the caller of run_ciff/3 read and print').
advice([>>, findall, aggregate_all],
       'A lambda or an aggregate cannot be passed as data. Give it a predicate of its own, and pass that name').
advice([throw], 'To rule a case out, write the denial false :- Body').

clingo_advice(choice, 'For the choice {p(X)} :- q(X), write abducible(p(X)) :- q(X), and give its bounds as constraints').
clingo_advice(inequality, 'For A != B, write A \\== B, or A #\\= B on integers').
clingo_advice(at_most, 'For A <= B, write A =< B').
clingo_advice(constant, 'For #const n = 3, write the fact n(3), and call n(N) where the value is needed').
clingo_advice(declaration, 'For #defined p/1, write :- dynamic p/1, and for #external, abducible(p/1)').
clingo_advice(part, 'A program has no parts. Put each in a file, and name the files that a query needs').
clingo_advice(aggregate, 'For #count and #sum, write aggregate_all(count, Goal, N) or aggregate_all(sum(E), Goal, N)').
clingo_advice(optimisation, 'To optimise, give the option best(cost(C)) or best(min(E))').
