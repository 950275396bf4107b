:- module(ciff_wording,
          [ named/3,                    % +Term, +Names, -Named
            bind_names/1,               % +Names
            term//1,                    % +Named
            goal//1,                    % +Named
            term_text/3,                % +Named, +Module, -Text
            infix_text/4,               % +Named, +Priority, +Module, -Text
            whereabouts//2,             % +NamedGoal, +Where
            place//1                    % +Place
          ]).

/** <module> Terms and places in messages, as the user wrote them
*/

:- use_module('../syntax').
:- use_module('../thresholds').
:- autoload(library(terms), [mapsubterms/3]).

% Terms are printed under this module's operators. Most programs write not(G), so messages do too.
:- op(0, fy, not).
:- op(1180, xfx, ==>).

%!  named(+Term, +Names, -Named) is det.
%
%   Named is a copy of Term with '$VAR'(Name) for each variable. Those that Names, a list of
%   Name = Variable, leaves out become `_` if they occur once, and else `_A`, `_B` and so on.

named(Term, Names, Named) :-
    copy_term_nat(Term-Names, Named-Copies),
    bind_names(Copies),
    term_singletons(Named, Singletons),
    bind_anonymous(Singletons),
    term_variables(Named, Others),
    bind_others(Others, 0, Names).

%!  bind_names(+Names) is det.
%
%   Binds each Name = Variable that is still open to '$VAR'(Name).

bind_names([]).
bind_names([Name = Variable|Names]) :-
    (   var(Variable)
    ->  Variable = '$VAR'(Name)
    ;   true
    ),
    bind_names(Names).

bind_anonymous([]).
bind_anonymous(['$VAR'('_')|Variables]) :-
    bind_anonymous(Variables).

bind_others([], _, _).
bind_others([Variable|Variables], Number, Taken) :-
    format(atom(Name), '_~W', ['$VAR'(Number), [numbervars(true)]]),
    Next is Number + 1,
    (   memberchk(Name = _, Taken)
    ->  bind_others([Variable|Variables], Next, Taken)
    ;   Variable = '$VAR'(Name),
        bind_others(Variables, Next, Taken)
    ).

%!  term(+Named)// is det.
%
%   A message line with a term from named/3, cut short if it is large.

term(Term) -->
    { term_text(Term, ciff_wording, Text) },
    [ '~s'-[Text] ].

%!  goal(+Named)// is det.
%
%   The same for a goal of the engine, where a helper has the name of the form that it serves.

goal(Goal) -->
    { mapsubterms(written, Goal, Written) },
    term(Written).

written('$goal'(Closure, Arguments, _, _, _), Call) :-
    written('$apply'(Closure, Arguments), Call).
written('$apply'(Closure, Arguments), Call) :-
    is_list(Arguments),
    Call =.. [call, Closure|Arguments].
written('$call'(_, Goal), call(Goal)).
written('$grammar'(Body, List, Rest, _), phrase(Body, List, Rest)).
written('$value'(Expression, Value), Value is Expression).
written('$label'(Variable), label([Variable])).
written(Helper, Written) :-
    compound(Helper),
    compound_name_arguments(Helper, Name, Arguments),
    (   sub_atom(Name, 0, _, _, '$aggregate')
    ->  Form = aggregate_all
    ;   atomic_list_concat([Prefixed, _], ' ', Name),
        atom_concat($, Form, Prefixed)
    ),
    Written =.. [Form, '...'|Arguments].

%!  term_text(+Named, +Module, -Text:string) is det.
%
%   Text is the term under the operators of Module.

term_text(Term, Module, Text) :-
    (   compound(Term),
        compound_name_arity(Term, Name, 2),
        spaced(Name, Priority)
    ->  infix_text(Term, Priority, Module, Text)
    ;   write_options(Module, Options),
        (   Term = (:- Directive)
        ->  format(string(Text), ':- ~W', [Directive, Options])
        ;   format(string(Text), '~W', [Term, Options])
        )
    ).

%!  infix_text(+Named, +Priority, +Module, -Text:string) is det.
%
%   The same with spaces around the operator, whose operands have that Priority.

infix_text(Term, Priority, Module, Text) :-
    compound_name_arguments(Term, Name, [Left, Right]),
    write_options(Module, Options),
    Inner = [priority(Priority)|Options],
    format(string(Text), '~W ~w ~W', [Left, Inner, Name, Right, Inner]).

write_options(Module, [quoted(true), numbervars(true), module(Module), spacing(next_argument), max_depth(Depth)]) :-
    threshold(shown_depth, Depth).

spaced((:-), 1199).
spaced((==>), 1179).
spaced((implies), 1149).
spaced((=), 699).

%!  whereabouts(+NamedGoal, +Where)// is det.
%
%   Further lines on what a search was doing. Where is Place-NamedStatement, or a list of these; it and
%   NamedGoal may be `none`.

whereabouts(Goal, Where) -->
    (   { Goal == none }
    ->  []
    ;   [ nl, '    while working on ' ], goal(Goal)
    ),
    (   { Where = _-_ }
    ->  statements([Where], in)
    ;   { is_list(Where) }
    ->  statements(Where, in)
    ;   []
    ).

statements([], _) -->
    [].
statements([('$explanation':_)-_|Others], Word) -->
    !,
    statements(Others, Word).
statements([Place-Term|Others], Word) -->
    [ nl, '    ~w '-[Word] ], place(Place), [ ': ' ], term(Term),
    statements(Others, and).

%!  place(+Place)// is det.
%
%   Place is File:Line. The query stands at query:0.

place(query:0) -->
    !,
    [ 'the query' ].
place(File:Line) -->
    [ '~w:~w'-[File, Line] ].
