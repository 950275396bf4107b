:- module(test_formats, []).

/** <module> The options of ciff_explain/3
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).
:- use_module('../support/calls').
:- use_module('../support/json').

heating(text("abducible(fault/1). #pred fault(P) :: '@(P) is broken'. feeds(valve). feeds('<b>\u00E9').
              cold :- feeds(Part), fault(Part).")).

written(Sources, Query, Options, Text) :-
    with_output_to(string(Text), ciff_explain(Sources, Query, Options)).

sections(Sources, Query, Options, Sections) :-
    written(Sources, Query, [format(json)|Options], Text),
    atom_json_dict(Text, Explanation, []),
    get_dict(sections, Explanation, Sections).

%   After the answer 0 the search goes on for ever.
one_and_endless(text("abducible(a/1). p(0). p(1) :- a(1), q(0). q(N) :- a(N), q(s(N)).")).

:- begin_tests(formats).

test(answers, [ forall(member(Options-Expected,
                              [ []-["answer", "more"], [answers(2)]-["answer", "answer"],
                                [answers(all)]-["answer", "answer"]
                              ])),
                Kinds == Expected
              ]) :-
    heating(Source),
    sections(Source, cold, Options, Sections),
    maplist(get_dict(kind), Sections, Kinds).
test(no_long_search_for_more) :-
    one_and_endless(Source),
    written(Source, p(_), [search(fair)], Text),
    mentions(Text, ["Answer 1", "There may be more answers."]).
test(a_limit_loses_no_answer, Kinds == ["answer", "stopped"]) :-
    one_and_endless(Source),
    Options = [search(fair), answers(all), step_limit(50 000), format(json), output(out)],
    with_files([], _, ( error_text(ciff_explain(Source, p(_), Options), Error), read_file_to_string(out, Text, []) )),
    mentions(Error, ["step_limit"]),
    atom_json_dict(Text, Explanation, []),
    maplist(get_dict(kind), Explanation.sections, Kinds).
test(options_of_the_search, Assumed == [["b"]]) :-
    sections(text("abducible([a, b]). p :- a, b. p :- b."), p, [minimal(subset), answers(all)], Sections),
    maplist(get_dict(assumptions), Sections, Assumed).
test(sentences_in_every_format, forall(member(Format, [text, html, json, dot]))) :-
    heating(Source),
    with_files([], _, ( ciff_explain(Source, cold, [format(Format), answers(all), output("out")]),
                        read_file_to_string(out, Text, [encoding(utf8)])
                      )),
    mentions(Text, ["assume that valve is broken", "\u00E9 is broken"]).
test(json_steps) :-
    heating(Source),
    sections(Source, fault(valve), [], [Section]),
    Section.steps = [Query, Assumed],
    _{id: 0, parent: null, kind: "query"} :< Query,
    _{parent: 0, depth: 1, kind: "assumed", term: "fault(valve)"} :< Assumed.
test(markup_stays_text, Bold == []) :-
    heating(Source),
    written(Source, cold, [format(html), answers(all)], Text),
    load_html(string(Text), Page, []),
    once(xpath(Page, //li(normalize_space), '<b>\u00E9 is broken')),
    findall(Element, xpath(Page, //b/b, Element), Bold).
test(idle_constraints_are_counted_in_text) :-
    Source = text("abducible(a/1). [between(1, 30, N)] implies [a(N)]. [a(N)] implies [_ #> N, _ #< 0]."),
    written(Source, [], [], Text),
    mentions(Text, ["20 more instances of this constraint call for no assumption"]).
test(bad_option, [ forall(member(Option, [answers(0), answers(some), format(pdf), output(3), colour(red)])),
                   error(domain_error(_, _))
                 ]) :-
    ciff_explain([], [], [Option]).
test(an_error_leaves_the_file, Text == "old") :-
    with_files([out-old], _, ( error_text(ciff_explain(text("p :- !."), p, [output(out)]), _),
                               read_file_to_string(out, Text, [])
                             )).
test(binds_nothing, true(var(X))) :-
    written(text("p(1)."), p(X), [], _).

:- end_tests(formats).
