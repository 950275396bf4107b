/*  The page of ciff_explain/3, in a real browser. */
:- module(test_page, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../prolog/support/calls').
:- use_module(driver).

open_page(Program, Query, Width) :-
    with_files([], Directory,
               ( ciff_explain(text(Program), Query, [format(html), output('page.html')]),
                 directory_file_path(Directory, 'page.html', File),
                 visit(File, Width)
               )).

small :-
    open_page("abducible([fault/1, noise/0]). cold :- fault(valve), loud. loud :- noise, fault(valve).
               [fault(_)] implies [noise].", cold, 1000).

%   A chain, with a leaf at each level.
large(Width) :-
    open_page("abducible(a/1). down(0). down(N) :- N > 0, a(N), M is N - 1, down(M).", down(5000), Width).

shown(Texts) :-
    evaluate("[...document.querySelectorAll('[role=treeitem] > b')]
                 .filter(b => b.parentNode.checkVisibility()).map(b => b.textContent)", Texts).

shown_count(Count) :-
    shown(Texts),
    length(Texts, Count).

focused(Text) :-
    evaluate("document.activeElement.firstChild.textContent", Text).

search(Text) :-
    atom_chars(Text, Characters),
    press([/|Characters]).

:- begin_tests(page, [setup(start_browser), cleanup(stop_browser)]).

test(assumptions_come_first) :-
    small,
    evaluate("document.querySelector('main').innerText", Text),
    once(sub_string(Text, Before, _, _, "query [cold]")),
    sub_string(Text, 0, Before, _, Top),
    mentions(Top, ["fault(valve)", "noise"]),
    mentions(Text, ["text:1: cold :- fault(valve), loud"]).
test(folds_by_mouse, Folded-Again == ["query [cold]", "cold"]-All) :-
    small,
    shown(All),
    assertion(memberchk("assume noise", All)),
    click("[aria-level='2'] b"),
    shown(Folded),
    click("#unfold"),
    shown(Again).
test(keyboard_alone) :-
    small,
    press([tab, tab, tab, tab, down]),
    focused("cold"),
    press([left]),
    shown(["query [cold]", "cold"]),
    press([right, right]),
    focused("assume fault(valve)"),
    press([end, enter]),
    focused("assume fault(valve)"),
    press([home, ' ']),
    shown(["query [cold]"]).
test(search_shows_the_way_to_a_match, After == Before) :-
    small,
    shown(Before),
    search('LOUD :-'),
    shown(["query [cold]", "cold", "loud"]),
    press([enter]),
    focused("loud"),
    press([escape]),
    shown(After).
test(search_without_a_match) :-
    small,
    search(zebra),
    shown([]),
    evaluate("document.querySelector('output').textContent", Found),
    mentions(Found, ["0 of"]).
test(ten_thousand_steps, forall(member(Width, [360, 1200]))) :-
    large(Width),
    shown_count(First),
    assertion(between(100, 200, First)),
    search('assume a(7)'),
    press([enter]),
    focused("assume a(7)"),
    evaluate("(box => box.top >= 0 && box.bottom <= innerHeight && box.width > innerWidth / 2)
              (document.activeElement.getBoundingClientRect())", true),
    press([escape]),
    click("#unfold"),
    shown_count(All),
    assertion(All >= 10000),
    evaluate("document.documentElement.scrollWidth <= innerWidth", true).
test(markup_stays_text) :-
    Markup = '</script></title><img src=x onerror="document.title=1"><b>&amp;',
    open_page("abducible(says/1). #pred says(X) :: '<u>@(X)'.", says(Markup), 1000),
    evaluate("document.querySelectorAll('img, u, b b').length", 0),
    shown([_, Step]),
    atomics_to_string(["assume that <u>", Markup], Step).

:- end_tests(page).
