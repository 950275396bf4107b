:- module(test_shipping, []).

/** <module> An application that uses the pack can be compiled, saved and unloaded
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

application('app.pl'-":- module(app, [go/0]).
                      :- use_module(library(ciff)).
                      :- begin_ciff(grass).
                      abducible(rain/1).
                      :- end_ciff.
                      :- begin_ciff(grass).
                      wet :- rain(Day), Day in 1..7, Day #> 6.
                      :- end_ciff.
                      go :- abduce(block(grass), wet, [rain(7)]),
                            with_output_to(string(_), ciff_explain(block(grass), wet, [format(html)])),
                            catch(( run_ciff(text('p :- !.'), p, _), fail ), error(ciff_load_error(_, _), _), true).").

%   In Script, `prolog` calls the goal that it is given, and `pack` is a folder with a copy of the pack.
succeeds(Script) :-
    application(File),
    module_property(ciff, file(Library)),
    file_directory_name(Library, Folder),
    format(atom(Whole),
           'set -e; swipl=$1; mkdir pack; cp -R "~w" "~w/../lib" pack
            prolog() { "$swipl" -q -f none --no-packs --on-error=status -p library=pack/prolog -g "$1" -t halt; }
            ~w',
           [Folder, Folder, Script]),
    with_files([File], _, fresh_prolog(Whole, true, Status)),
    Status == exit(0).

:- begin_tests(shipping).

test(block_in_a_quick_load_file) :-
    succeeds('prolog "qcompile(app)"; rm app.pl; prolog "load_files(app, []), go"').
test(saved_state_needs_no_pack) :-
    succeeds('prolog "[app], qsave_program(app, [foreign(save), goal(go), toplevel(halt)])"
              rm -r pack app.pl; "$swipl" -x app').
test(unloading_and_loading_again) :-
    succeeds('prolog "[app, library(ciff)], go, forall(between(1, 50, _), ciff_compile(block(grass), _)),
                      ciff_compile(block(grass), Handle), current_foreign_library(Library, Predicates),
                      memberchk(ciff_native:native_close(_), Predicates), unload_foreign_library(Library),
                      garbage_collect, garbage_collect_atoms, format(string(_), \\"~q\\", [Handle]),
                      load_foreign_library(Library, install_ciff), go, garbage_collect_atoms"').
test(own_engine_beside_an_installed_one) :-
    succeeds('mkdir other; echo > other/ciff.so
              prolog "asserta(user:file_search_path(foreign, other)), [app], go"').

:- end_tests(shipping).
