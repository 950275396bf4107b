/*  Runs the plunit files named on the command line, and closes with a line "N passed, N failed".
    The process fails if a test fails, if none ran, or if anything prints a warning.
*/
:- module(test_runner, []).
:- use_module(library(main)).
:- use_module(library(plunit)).

:- initialization(main, main).

:- dynamic summary/1.
:- multifile user:message_hook/3.

user:message_hook(plunit(Summary), silent, _) :-
    is_dict(Summary, plunit),
    assertz(summary(Summary)),
    fail.

main(Files) :-
    load_files(user:Files, []),
    (   run_tests
    ->  report
    ;   report,
        halt(1)
    ).

report :-
    summary(Summary),
    !,
    Passed = Summary.passed,
    Failed is Summary.failed + Summary.get(failed_assertions, 0) + Summary.get(timeout, 0), % by version
    format('~N~d passed, ~d failed~n', [Passed, Failed]),
    Passed > 0.
