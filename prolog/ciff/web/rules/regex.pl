:- module(ciffweb_regex,
          [ regex_fault/2,              % +Regex, -Cause
            regex_finds/2               % +Regex, +Value
          ]).

/** <module> Regular expressions, for which library(pcre) is loaded if it is there
*/

:- autoload('../messages', [web_error/1]).

:- dynamic compiled/2.
:- volatile compiled/2.

:- if(exists_source(library(pcre))).
:- use_module(library(pcre), [re_compile/3, re_match/2]).
:- else.
:- dynamic re_compile/3, re_match/2.
:- endif.

%!  regex_fault(+Regex:atom, -Cause) is semidet.
%
%   Regex cannot be used.

regex_fault(Regex, Cause) :-
    catch(( \+ compile_regex(Regex, _), Cause = no_pcre ), error(syntax_error(Why), _), Cause = regex(Why)).

compile_regex(Regex, Compiled) :-
    (   compiled(Regex, Compiled)
    ->  true
    ;   re_compile(Regex, Compiled, [ucp(true)]),
        assertz(compiled(Regex, Compiled))
    ).

%!  regex_finds(+Regex:atom, +Value) is semidet.

regex_finds(Regex, Value) :-
    compile_regex(Regex, Compiled),
    atom_string(Value, Text),
    catch(re_match(Compiled, Text), error(resource_error(_), _), web_error(costly_search(Regex, Text))).
