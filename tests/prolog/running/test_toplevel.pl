:- module(test_toplevel, []).

/** <module> On a terminal, an error prints its message and returns to the prompt
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').
:- use_module('../support/terminal').

mistake('run_ciff(text("p :- q"), p, _).', "Syntax error").
mistake('run_ciff(text("p :- write(x)."), p, _, []).', "write/1").
mistake('run_ciff(lost, p, _).', "lost").
mistake('run_ciff([], [3], _).', "callable").
mistake('run_ciff([], [atom_length(f(x), _)], _, [external([atom_length(+, -)])]).', "Type error").
mistake('abduce(text("p :- not(p)."), p, _).', "undefined").
mistake('ciff_compile(lost, _).', "lost").
mistake('ciff_explain(lost, p, []).', "lost").
mistake('ciff_why(lost, p).', "lost").
mistake('ciff_why_not(lost, p).', "lost").
mistake('ciff_why_not(text("p :- !."), p, _).', "control").
mistake('run_ciff([], [], _, [proof(P)]), ciff_proof_dot(P, \'lost/p.dot\').', "lost").
mistake('stable_solve(text("p :- q"), p, _).', "Syntax error").
mistake('ciffweb_check(\'examples/theater/rules.xce\', [\'examples/theater\', \'LICENSE\'], _).', "LICENSE").
mistake('ciffweb_repair(\'LICENSE\', [], _).', "LICENSE").
mistake('ciffweb_translate(\'LICENSE\', check, _).', "LICENSE").
mistake('ciffweb([lost], check).', "lost").
mistake('global_solve(text("p :- write(x)."), p, _).', "write/1").

:- begin_tests(toplevel).

test(no_tracer, forall(mistake(Query, Message))) :-
    current_prolog_flag(executable, Prolog),
    library_option(Library),
    on_terminal([Prolog, '-q', '-f', none, '--no-packs', '-p', Library],
                [ 'use_module([library(ciff), library(ciff/global), library(ciff/stable), library(ciff/web)]).',
                  Query, 'X is 6 * 7.', 'halt.'
                ],
                Screen),
    once(sub_string(Screen, _, _, After, "ERROR")),
    sub_string(Screen, _, After, 0, Shown),
    assertion(mentions(Shown, [Message, "X = 42"])),
    assertion(\+ mentions(Shown, ["ciff_workspace"])).

:- end_tests(toplevel).
