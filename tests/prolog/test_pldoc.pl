:- module(test_pldoc, []).

/** <module> PlDoc understands the comment of each public predicate
*/

:- use_module(library(plunit)).
:- use_module(library(pldoc)).
:- use_module(library(pldoc/doc_process)).
:- doc_collect(true).
:- use_module(library(ciff)).

:- begin_tests(documentation).

test(each_export_is_described, Undescribed == []) :-
    module_property(ciff, exports(Exports)),
    exclude([Predicate]>>doc_comment(ciff:Predicate, _, _, _), Exports, Undescribed).

:- end_tests(documentation).
