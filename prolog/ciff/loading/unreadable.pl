:- module(ciff_unreadable,
          [ reread/5                    % +Error, +In, +Start, -Term, +Options
          ]).

/** <module> What to do when Prolog's reader raises an error
*/

:- autoload(library(lists), [last/2, member/2]).
:- autoload(library(modules), [in_temporary_module/3]).
:- autoload('../messages/errors', [load_error/2]).
:- autoload('../running/deep_stack', [with_a_deep_stack/2]).

%!  reread(+Error, +In, +Start, -Term, +Options) is semidet.
%
%   read_term(In, Term, Options) began at start(Offset, File:Line) and raised Error. A term that was too
%   deep is read again, and one with a syntax error is tried in the language's other syntaxes. Any other error
%   is thrown, with its place in the file.

reread(error(resource_error(c_stack), _), In, Start, Term, Options) =>
    rewind(In, Start, Place),
    read_deep_term(In, Place, Term, Options).
reread(error(syntax_error(end_of_file_in_block_comment), _), In, Start, _, _) =>
    rewind(In, Start, File:First),
    read_string(In, _, Rest),
    open_comment_line(Rest, First, Line),
    throw(error(syntax_error(end_of_file_in_block_comment), file(File, Line, -1, 0))).
reread(Error, In, Start, Term, Options) =>
    (   Error = error(syntax_error(_), _),
        read_otherwise(In, Start, Term, Options)
    ->  true
    ;   Error = error(syntax_error(_), stream(_, Line, _, _)),
        of_clingo(In, Start, Line, Form)
    ->  Start = start(_, File:_),
        load_error(clingo(Form), File:Line)
    ;   Start = start(_, Place),
        throw_placed(Error, Place)
    ).

throw_placed(error(syntax_error(Cause), stream(_, Line, Column, Offset)), File:_) =>
    throw(error(syntax_error(Cause), file(File, Line, Column, Offset))).
throw_placed(Error, _) =>
    throw(Error).

rewind(In, start(Offset, File:Line), File:Line) :-
    set_stream_position(In, '$stream_position'(Offset, Line, 0, Offset)).

%   The other syntaxes. They are tried only after an error, so they change no statement that Prolog can read.
%   Prolog wants brackets in `(table) :- wood`; the language does not, and nor does c_src/swi/text/skim.h.
other_syntax(_, [op(1190, fx, #), op(1180, fx, Words), op(1170, xfx, ::)], #(_)) :-
    Words = [pred, abducible, include, show].
other_syntax(Module, Removed, _) :-
    findall(op(0, fy, Name), prefix_word(Module, Name), Removed).

read_otherwise(In, Start, Term, [module(Module)|Options]) :-
    other_syntax(Module, Operators, Form),
    rewind(In, Start, _),
    in_temporary_module(Other, ciff_unreadable:prepare(Other, Module, Operators),
                        read_term(In, Term, [module(Other), syntax_errors(quiet)|Options])),
    subsumes_term(Form, Term),
    !.

:- public prepare/3.

prepare(Other, Module, Operators) :-
    set_module(Other:base(Module)),
    forall(member(op(Priority, Type, Name), Operators), op(Priority, Type, Other:Name)).

prefix_word(Module, Name) :-
    current_op(_, Type, Module:Name),
    memberchk(Type, [fx, fy]),
    sub_atom(Name, 0, 1, _, Initial),
    char_type(Initial, lower).

%   The line of the error has a mark of clingo's before any quote or comment.
of_clingo(In, Start, Line, Form) :-
    rewind(In, Start, _:First),
    forall(between(First, Line, Number), ( Number == Line -> true ; skip(In, 0'\n) )),
    read_string(In, "\n%'\"", "", _, Text),
    clingo_mark(Mark, Form),
    sub_string(Text, _, _, _, Mark),
    !.

clingo_mark("#const", constant).
clingo_mark("#defined", declaration).
clingo_mark("#external", declaration).
clingo_mark("#program", part).
clingo_mark("#minimize", optimisation).
clingo_mark("#maximize", optimisation).
clingo_mark(":~", optimisation).
clingo_mark("#count", aggregate).
clingo_mark("#sum", aggregate).
clingo_mark("!=", inequality).
clingo_mark("<=", at_most).
clingo_mark(Mark, choice) :-
    member(Mark, ["} =", "}=", "} 1", "}1", "} 2", "0 {", "1 {", "2 {", "1{", "} N"]).

%   The reader gives no line for a comment that never ends.
open_comment_line(Text, First, Line) :-
    atomic_list_concat(Parts, '*/', Text),
    last(Parts, Unclosed),
    (   sub_atom(Unclosed, _, _, After, '/*')
    ->  true
    ;   After = 0
    ),
    sub_string(Text, 0, _, After, Before),
    split_string(Before, "\n", "", Lines),
    length(Lines, Count),
    Line is First + Count - 1.

read_deep_term(In, Place, Term, Options) :-
    catch(with_a_deep_stack(Term-Options, read_term(In, Term, Options)),
          error(Formal, Context),
          (   Formal == resource_error(c_stack)
          ->  load_error(too_deep, Place)
          ;   throw_placed(error(Formal, Context), Place)
          )).
