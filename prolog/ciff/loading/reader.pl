:- module(ciff_reader,
          [ read_file/5,                % +File, +Parents, +Sink, +State0, -State
            read_opened/7,              % +Marked, +In, +File, +Parents, +Sink, +State0, -State
            read_text/5,                % +Text, +Place, +Sink, +State0, -State
            read_statement/4,           % +Module, +In, +File, -Statement
            take_statement/5            % +Statement, +Origin, +Sink, +State0, -State
          ]).

/** <module> Reading the text of a program

Sink and State are those of fold_sources/4. An _origin_ is origin(Stream, Parents): Stream is the stream
whose encoding a directive may still change, or `none`; Parents are the files that are being read, the
innermost first.
*/

:- use_module('../native').
:- use_module('../syntax', []).
:- reexport(files).
:- autoload('../messages/errors', [load_error/2]).
:- autoload(directives, [special_statement/5]).
:- autoload(operators, [with_operators/3]).
:- autoload(unreadable, [reread/5]).

%!  read_file(+File, +Parents, +Sink, +State0, -State) is det.
%!  read_opened(+Marked, +In, +File, +Parents, +Sink, +State0, -State) is det.

read_file(File, Parents, Sink, State0, State) :-
    with_text_file(File, In, Marked, read_opened(Marked, In, File, Parents, Sink, State0, State)).

read_opened(Marked, In, File, Parents, Sink, State0, State) :-
    ( Marked == true -> Open = none ; Open = In ),
    read_stream(In, File, origin(Open, [File|Parents]), Sink, State0, State).

%!  read_text(+Text, +Place, +Sink, +State0, -State) is det.
%
%   Place is the File:Line at which Text starts.

read_text(Text, File:Line, Sink, State0, State) :-
    setup_call_cleanup(native_open_text(Text, Line, In),
                       read_stream(In, File, origin(none, [File]), Sink, State0, State),
                       close(In)).

read_stream(In, File, Origin, Sink, Declarations-Value0, State) :-
    Read = read_plain(Module, In, File, Sink, Value0, Value, Stop),
    (   \+ memberchk(op(_, _, _), Declarations)
    ->  Module = ciff_syntax,
        call(Read)
    ;   with_operators(Declarations, Module, Read)
    ),
    (   arg(1, Stop, Term),
        Term == end_of_file
    ->  State = Declarations-Value
    ;   special_statement(Stop, Origin, Sink, Declarations-Value, State1),
        read_stream(In, File, Origin, Sink, State1, State)
    ).

%   Reads up to the first special statement. A program's own operators may change even plain statements.
read_plain(Module, In, File, Sink, Value0, Value, Stop) :-
    (   Module == ciff_syntax
    ->  call(Sink, stream(In, File), Value0, Value1)
    ;   Value1 = Value0
    ),
    read_statement(Module, In, File, Statement),
    (   arg(1, Statement, Term),
        special(Term)
    ->  Value = Value1,
        Stop = Statement
    ;   call(Sink, Statement, Value1, Value2),
        read_plain(Module, In, File, Sink, Value2, Value, Stop)
    ).

%!  read_statement(+Module, +In, +File, -Statement) is det.
%
%   A quasi quotation would run its parser, so it is refused.

read_statement(Module, In, File, statement(Term, Names, File:Line)) :-
    byte_count(In, Offset),
    line_count(In, Before),
    Options = [module(Module), variable_names(Names), term_position(Position), quasi_quotations([])],
    (   catch(read_term(In, Term, Options),
              error(Formal, Context),
              reread(error(Formal, Context), In, start(Offset, File:Before), Term, Options))
    ->  arg(2, Position, Line)
    ;   line_count(In, Line),
        load_error(quasi_quotation, File:Line)
    ).

%!  take_statement(+Statement, +Origin, +Sink, +State0, -State) is det.
%
%   Treats a term as if it had been read.

take_statement(Statement, Origin, Sink, Declarations-Value0, State) :-
    arg(1, Statement, Term),
    (   \+ special(Term)
    ->  call(Sink, Statement, Value0, Value),
        State = Declarations-Value
    ;   special_statement(Statement, Origin, Sink, Declarations-Value0, State)
    ).

%   What the compiler does not take as it stands. A variable is among them.
special(Term) :-
    (   var(Term)
    ;   memberchk(Term, [end_of_file, (?- _), (_ --> _), (_ => _), (_ -> _), [_|_], #(_), {_}, '==>'(_, _)])
    ;   Term = (:- Directive),
        \+ subsumes_term(dynamic(_), Directive)
    ;   subsumes_term(({_} :- _), Term)
    ;   compound(Term),
        compound_name_arity(Term, '.', 2)
    ).
