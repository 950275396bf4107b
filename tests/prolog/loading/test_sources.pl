:- module(test_sources, []).

/** <module> Each kind of source, and the directives
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

:- op(200, xfy, of).

:- begin_ciff(kitchen).
abducible(spilt(_)).
wet :- spilt(cup of tea).       % the next line does not end the block
% :- end_ciff.
:- op(700, xfx, before).
breakfast before lunch.
:- end_ciff.

:- begin_ciff(kitchen). damp :- wet. :- end_ciff.

:- dynamic stock/1, nothing/1.

stock(tea).
stock(X) :- X = milk.

wet_program("abducible(rain). wet :- rain.").

:- begin_tests(sources).

test(file_with_or_without_extension, forall(member(Name, [wet, 'wet.alp', "wet", [wet]]))) :-
    wet_program(Text),
    with_files(['wet.alp'-Text], _, answers(Name, wet, [[rain]])).
test(file_beside_a_directory_of_its_name, Sets == [[rain]]) :-
    wet_program(Text),
    with_files(['wet.alp'-Text, 'wet/other'-""], _, answers(wet, wet, Sets)).
test(missing_file, error(existence_error(source_sink, no_such_program))) :-
    run_ciff(no_such_program, [], _).
test(parts_in_any_order, Sets == [[rain]]) :-
    answers([text("wet :- rain."), terms([abducible(rain)])], wet, Sets).
test(text_of_any_type, forall(member(Text, ['p.', "p.", `p.`, [p, '.']]))) :-
    answers(text(Text), p, [[]]).
test(no_sources, Answer == []:[]:[]:[]) :-
    once(run_ciff([], [], Answer)).
test(terms_are_not_bound_and_share_nothing) :-
    answers(terms([p(X), q(X)]), [p(a), q(b)], [[]]),
    var(X).
test(terms_lose_their_attributes, Sets == [[]]) :-
    freeze(X, fail),
    answers(terms([p(X)]), p(a), Sets).
test(unbound_source,
     [forall(member(Sources, [_, [_], [a|_], text(_), terms(_)])), error(instantiation_error)]) :-
    run_ciff(Sources, [], _).
test(no_source, [forall(member(Sources, [42, [[nested]]])), error(type_error(ciff_source, _))]) :-
    run_ciff(Sources, [], _).
test(cyclic_statement, error(type_error(acyclic_term, _))) :-
    Term = f(Term),
    run_ciff(terms([p(Term)]), [], _).
test(cyclic_list_of_sources, error(type_error(_, _))) :-
    Sources = [a|Sources],
    run_ciff(Sources, [], _).

test(blocks_of_one_name_join, Sets == [[spilt(cup of tea)]]) :-
    answers(block(kitchen), [damp, before(breakfast, lunch)], Sets).
test(block_defines_no_predicate, fail) :-
    current_predicate(test_sources:damp/0).
test(unknown_block, error(existence_error(ciff_block, attic))) :-
    run_ciff(block(attic), [], _).
test(block_follows_its_file, Before-After == [[a]]-[[b]]) :-
    Format =
      ":- module(host, []).\r\n:- begin_ciff(reloaded).\r\nabducible(~w). p :- ~w.\r\n:- end_ciff.\r\nq.",
    with_files([], Directory,
               findall(Sets,
                       ( member(Name, [a, b]),
                         format(string(Text), Format, [Name, Name]),
                         write_file(Directory, 'host.pl'-Text),
                         load_files(host, []),
                         answers(block(reloaded), p, Sets)
                       ),
                       [Before, After])),
    current_predicate(host:q/0).
test(long_block_keeps_its_lines) :-
    format(string(Text), ":- module(long, []).~n:- begin_ciff(long).~*cp :- !.~n:- end_ciff.", [20000, 0'\n]),
    with_files(['long.pl'-Text], _, load_files(long, [])),
    error_text(run_ciff(block(long), p, _), Message),
    mentions(Message, ["long.pl:20002"]).
test(block_without_an_end) :-
    with_files(['open.pl'-":- module(open, []).\n:- begin_ciff(open).\np."], _,
               messages(load_files(open, []), error, [Message])),
    mentions(Message, ["open.pl:2", "end_ciff"]).

test(clauses_are_the_present_ones, Items == [milk, sugar, tea]) :-
    setup_call_cleanup(assertz(test_sources:stock(sugar), Reference),
                       findall(Item, run_ciff(clauses(test_sources:stock/1), stock(Item), _), Found),
                       erase(Reference)),
    msort(Found, Items).
test(no_clauses_is_false_without_a_warning, Sets == []) :-
    answers(clauses(nothing/1), nothing(_), Sets).
test(clauses_of_an_unknown_predicate, error(existence_error(procedure, user:absent/3))) :-
    run_ciff(clauses(user:absent/3), [], _).

test(abducible_directive, Sets == [[a, c, b(1)]]) :-
    answers(text(":- abducible(a). :- abducible b/1, c."), [a, b(1), c], Sets).
test(ignored_directives, Sets == [[]]) :-
    answers(text(":- use_module(library(clpfd)). :- discontiguous p/0. p."), p, Sets).
test(operators_reach_later_sources_only_in_this_program) :-
    answers([text(":- op(700, xfx, loves)."), text("ann loves bob.")], loves(ann, bob), [[]]),
    \+ current_op(_, _, loves),
    catch(answers(text("ann loves bob."), [], _), error(Error, _), true),
    subsumes_term(syntax_error(_), Error).
test(the_applications_operators_do_not_count,
     [setup(op(700, xfx, user:hates)), cleanup(op(0, xfx, user:hates)), error(syntax_error(_))]) :-
    run_ciff(text("ann hates bob."), [], _).
test(include_is_relative_to_its_file, Sets == [[rain]]) :-
    with_files(['a/main.alp'-":- include(parts/sky). wet :- rain.", 'a/parts/sky.alp'-"abducible(rain)."], _,
               answers('a/main', wet, Sets)).
test(include_cycle) :-
    with_files(['a.alp'-":- include(b).", 'b.alp'-"\n:- include(a)."], _,
               error_text(run_ciff(a, [], _), Text)),
    mentions(Text, ["b.alp:2", "includes itself"]).
test(end_of_file_ends_the_text, Sets == [[]]) :-
    answers(text("p. end_of_file. ) ("), p, Sets).

:- end_tests(sources).
