/*  Reading and repairing HTML5. */
:- module(test_web_html, []).
:- use_module(library(plunit)).
:- use_module(library(ciff/web)).
:- use_module(library(random)).
:- use_module('../random/trials', [seed/2]).
:- use_module('../support/answers').
:- use_module(sites).

site(Report, Term, Page, ['rules.xce'-Rule, 'page.html'-Page]) :-
    rule_text('*.html', Report, Term, Rule).

% These all hold one word, on line 3.
spelling("<!doctype html>\n<BODY>\n<P class=x>caf&eacute &lt1>").
spelling("\xFEFF\\r\n<br>\r\n<p\r\n>caf\xE9\\r\n&lt;1>\r\n<p>").
spelling("<br>\r\r<p>caf&#xE9; &LT;1></b>").
spelling("<html>\n<body>\n<p>caf\xE9\ &lt;1></p></body></html>").
spelling("<script>'<p>no'</script><textarea><p>no</textarea>\n<!-- <p>no -->\n\c
          <template><p>caf\xE9\ &lt;1></template>").
spelling(utf16be:"\xFEFF\<meta charset=koi8-r>\n\n<p>caf\xE9\ &lt;1>").
spelling(iso_latin_1:"\n\n<p>caf\xE9\ &lt;1>").
spelling(octet:"<!-- <meta charset=koi8-r> --><meta name=x content='charset=koi8-r'>\n\c
                <META CHARSET = 'macintosh'>\n<p>caf\x8E\ &lt;1>").
spelling(octet:"<meta content='text/html; charset=ibm850' http-equiv=Content-Type>\n\n<p>caf\x82\ &lt;1>").
spelling(octet:"<html><meta charset='ibm850'/>\n\n<p>caf\x82\ &lt;1></p></html>").
spelling("<html><meta charset='iso-8859-1'/>\n\n<p>caf\xE9\ &lt;1></p></html>").
spelling("<meta charset=utf-16>\n\n<p>caf\xE9\ &lt;1>").
spelling("<meta charset=morse>\n\n<p>caf\xE9\ &lt;1>").

% found(Term, Page, Lines)
found('table { tr { td { } } }', "\n<table><tr><td></table>", [2]).
found('tbody {{ }}', "<table><tr><td></table>\n<table><tbody><tr>", [2]).
found('/ [ title { "a" }, "b", p { } ]', "<title>a</title>b<p></p></p>", [1]).
found('b {{ }}', "<p><b>one\n<p>two", [1]).
found('html {{ @lang = "en" }}', "<script></script>\n<html lang=en>", [2]).
found('lineargradient {{ @viewbox, @xlink:href }}',
      "<br><svg>\n<linearGradient viewBox=1 xlink:href=x />", [2]).
found('my-card {{ @data-x = "" }}', "<br>\n</><My-Card DATA-X>", [2]).
found('B {{ }}', "<p><B/></p>", [1]).
found('p {{ "\x20AC\" }}', octet:"<meta charset=iso-8859-1><p>\x80\", [1]).
found('p {{ "a\xFFFD\b\xFFFD\" }}', "<br><p>a&#0;b&#xD800;", [1]).
found('/ { }', "", [1]).

% written(Term, Page, Copy)
written('img {{ without @alt }}', "<IMG SRC=a/><img src='b' /><img ismap>",
        "<IMG SRC=a/ alt=\"TODO-1\"><!--open--><img src='b' alt=\"TODO-2\" /><!--open-->\c
         <img ismap alt=\"TODO-3\"><!--open-->").
written('ul {{ without li {{ "b" }} }}', "<ul>\n  <li>a\n</ul>", "<ul>\n  <li>a\n  <li>b</li>\n</ul>").
written('li {{ without b {{ }} }}', "<ul>\r\n<li>a\r\n<li>c\r\n</ul>",
        "<ul>\r\n<li>a<b></b>\r\n<li>c<b></b>\r\n</ul>").
written('p {{ without "b" }}', "<body><p>a\n</body></html>\n", "<body><p>a<!---->b\n</body></html>\n").
written('body {{ without hr {{ }} }}', "<body><br></body><i></i>", "<body><br></body><i></i><hr>").
written('form {{ without input {{ }} }}', "<form><br></form><p>", "<form><br><input></form><p>").
written('table {{ without tr {{ @id = "b" }} }}', "<table><tr id=a></table>",
        "<table><tr id=a><tr id=\"b\"></tr></table>").
written('g {{ without title {{ "t" }} }}', "<br><svg><g/></svg>", "<br><svg><g><title>t</title></g></svg>").
written('head {{ without title {{ }} }}', "<html><head/></html>", "<html><head><title></title></head></html>").
written('title {{ without_data }}', "<title></title><br>", "<title>TODO-1</title><!--open--><br>").
written('title {{ without "a<b" }}', "<title></title><br>", "<title>a&lt;b</title><br>").
written('script {{ without @src }}', "<script></script><br>",
        "<script src=\"TODO-1\"></script><!--open--><br>").
written('script {{ without "a<b && c" }}', "<script></script>", "<script>a<b && c</script>").
written('head {{ without style {{ "a>b" }} }}', "<head><link></head>", "<head><link><style>a>b</style></head>").
written('html {{ without @lang = "en" }}', "<br><html dir=ltr>", "<br><html dir=ltr lang=\"en\">").

% misplaced(Term, Page)
misplaced('div {{ without span {{ }} }}', "\n<div><p>open</div>").
misplaced('p {{ without div {{ }} }}', "<br>\n<p></p>").
misplaced('img {{ without "text" }}', "\n<img>").
misplaced('table {{ without "text" }}', "<br>\n<table></table>").
misplaced('title {{ without b {{ }} }}', "\n<title></title><br>").
misplaced('script {{ without "</script><b>" }}', "\n<script></script><br>").
misplaced('style {{ without "b" }}', "\n<style>a</style><br>").
misplaced('p {{ without B {{ }} }}', "\n<p>").

% Outcome is the copy, or error(Place) if nothing was written.
repaired(Files, Encoding, Outcome) :-
    in_site(Files, Directory,
            ( printed(repair(Directory, [], Repair), _),
              path(Directory, out, Copies),
              catch(( ciffweb_apply(Repair, Copies), file_text(Copies, 'page.html', Encoding, Outcome) ),
                    error(ciff_load_error(web(misplaced(_)), _), file(_, Line, _, _)),
                    ( \+ exists_directory(Copies), Outcome = error(Line) )) )).

soup(Page) :-
    random_between(1, 12, Count),
    length(Pieces, Count),
    maplist(piece, Pieces),
    atomics_to_string(['<br>'|Pieces], Page).

piece(Piece) :-
    random_member(Tag, [p, div, b, a, li, ul, table, tr, td, form, body, html, head, svg, img, 'x-y']),
    random_member(Shape, ['<~w>', '<~w>', '<~w k=v/>', '<~w/>', '</~w>', '~w', '\n  <~w>', '\r\n</~w>']),
    format(string(Piece), Shape, [Tag]).

:- begin_tests(web_html).

test(spelling, [forall(spelling(Page)), Errors == [['caf\xE9\ <1>', text]-3]]) :-
    site('var T, "text"', 'p {{ var T }}', Page, Files),
    errors(Files, Errors).

test(found, [forall(found(Term, Page, Expected)), Lines == Expected]) :-
    site('"m"', Term, Page, Files),
    errors(Files, Errors),
    pairs_values(Errors, Lines).

test(wrong_bytes_are_kept, Copy == "<meta charset=utf-8>\n<p k=\"1\">\xE9\") :-
    site('"m"', 'p {{ without @k = 1 }}', octet:"<meta charset=utf-8>\n<p>\xE9\", Files),
    warnings(Files, Text),
    assertion(mentions(Text, ["page.html:2: bytes that are no character"])),
    repaired(Files, octet, Copy).

test(a_stray_byte_spoils_no_other_text, Errors == [['caf\xE9\', m]-1, ['\xFFFD\', m]-2]) :-
    site('var T, "m"', 'p {{ var T }}', octet:"<p>caf\xC3\\xA9\\n<p>\xE9\", Files),
    printed(errors(Files, Errors), Text),
    assertion(mentions(Text, ["page.html:2: bytes that are no character in UTF-8"])).

test(refused, forall(member(Piece-Count-Words, [ '<span k=~d>'-10_001-"nested more than 10,000 deep",
                                                 '<p><b k=~d>x'-2_000-"times its size" ]))) :-
    findall(Text, ( between(1, Count, Number), format(string(Text), Piece, [Number]) ), Texts),
    atomics_to_string(Texts, Page),
    site('"m"', 'p {{ }}', Page, Files),
    refusal(Files, 'page.html':1, Message),
    assertion(mentions(Message, [Words])).

test(which_files_are_pages, [forall(member(Path-Expected-Words,
                                           [ '*.html'-[1, 2]-"1 HTML file was",
                                             'a.html'-[1]-"2 HTML files were",
                                             '*'-[4]-"3 HTML files were", '*.{htm,html}'-[1, 2, 3]-"" ])),
                             Values == Expected]) :-
    rule_text(Path, 'var N, "m"', 'p {{ var N }}', Rule),
    printed(errors(['rules.xce'-Rule, 'a.html'-"<p>1", 'b/b.html'-"<p>2", 'c.htm'-"<p>3",
                    'd.xml'-"<p>4</p>"], Errors), Text),
    assertion(( Words == "" -> Text == "" ; mentions(Text, [Words]) )),
    findall(Value, member([Value, m]-_, Errors), Values).

test(written, [forall(written(Term, Page, Expected)), Copy == Expected]) :-
    site('"m"', Term, Page, Files),
    repaired(Files, utf8, Copy).

test(misplaced, [forall(misplaced(Term, Page)), Outcome == error(2)]) :-
    site('"m"', Term, Page, Files),
    repaired(Files, utf8, Outcome).

test(a_copy_of_tag_soup_is_clean_or_refused, forall(seed(150, Seed))) :-
    set_random(seed(Seed)),
    soup(Page),
    random_member(Term, ['* {{ without @j = 1 }}', 'div {{ without i {{ }} }}', 'li {{ without "x" }}']),
    site('"m"', Term, Page, Files),
    repaired(Files, utf8, Outcome),
    (   Outcome = error(_)
    ->  assertion(Term \== '* {{ without @j = 1 }}')
    ;   site('"m"', Term, Outcome, Copies),
        printed(errors(Copies, Errors), _),
        assertion(Errors == [])
    ).

:- end_tests(web_html).
