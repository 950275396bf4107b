/*  The test dead_link, and the rules that the pack ships. */
:- module(test_web_links, []).
:- use_module(library(plunit)).
:- use_module(library(ciff/web)).
:- use_module('../support/answers', [printed/2]).
:- use_module(sites).

% Links on www/docs/page.html.
link(live, Link) :-
    member(Link, [ '', '#', '?q=1', '#here', '?q#here', '#7', 'page.html#named', './', '.', '..', '../', '/',
                   '../docs', '/docs/#guide', '../docs#guide', '../index.html?a=1&amp;b#caf%C3%A9', '/#50%25',
                   'a%20b.png', 'a b.png#any', '%C3%A9.xml#x', '../old.htm#kept', 'lost/../page.html', 12,
                   'https://example.org/lost', '//example.org/lost', 'mailto:tea', 'X+y:z' ]).
link(dead, Link) :-
    member(Link, [ 'lost.html', '#lost', '#Here', '#field', '#guide', 'index.html#here', '/page.html', 'page.html/',
                   '../bare/', '../bare', '../../outside.html', '%2e%2e/%2e%2e/outside.html',
                   '..%2Findex.html', '../old.htm#lost', 'page.html%00', '%FF', 'a/b:c', '1:2', 13 ]).

links_site(Link, [ 'rules.xce'-Rule, 'www/docs/page.html'-Page, 'www/docs/index.html'-"<h1 id=guide>",
                   'www/index.html'-"<p id='caf\xE9\'><p id=50%>", 'www/docs/a b.png'-"", 'www/docs/12'-"",
                   'www/docs/\xE9\.xml'-"<r xml:id='x'/>", 'www/old.htm'-"<p id=kept>", 'www/bare/x.txt'-"",
                   'outside.html'-"" ]) :-
    rule_text('page.html', '"dead"', 'a {{ @href = var H }}'-'dead_link(var H)', Rule),
    format(string(Page), '<p id=here><p id=7><a name=named></a><input name=field><a href="~w">', [Link]).

shipped(Files, Errors) :-
    in_site(Files, Directory,
            ( ciffweb_check('examples/site.xce', Directory, Found), local(Directory, Found, Local) )),
    findall(Arguments-Place, member(web_error(Arguments, Place), Local), Errors).

:- begin_tests(web_links, [setup(setlocale(ctype, _, 'C.UTF-8'))]).

test(link, [forall(link(Expected, Link)), State == Expected]) :-
    links_site(Link, Files),
    printed(errors(Files, Errors), _),
    ( Errors == [] -> State = live ; State = dead ).

test(against_the_page_that_bound_it, Errors == [['b.xml', m]-1]) :-
    errors([ 'a/a.xml'-"<r><l>a.xml</l><l>b.xml</l></r>", 'b.xml'-"<r/>",
             'rules.xce'-"GOAL all err [ var H, \"m\" ]
                          FROM and ( in { resource {\"file:b.xml\"}, r {{ without var H }} },
                                     in { resource {\"file:a.xml\"}, l {{ var H }} } )
                          where ( dead_link(var H) ) END" ], Errors).

test(across_many_pages, Errors == [['1.html#301', 'dead link']-('450.html':1)]) :-
    findall(File-Page,
            ( between(1, 450, Number),
              Other is 451 - Number,
              ( Number == 450 -> Anchor = 301 ; Anchor = Other ),
              format(atom(File), '~d.html', [Number]),
              format(string(Page), '<html lang=en><title>t</title><a id=~d href=~d.html#~d>',
                     [Number, Other, Anchor])
            ),
            Files),
    shipped(Files, Errors).

test(shipped_rules, Errors == [ ['empty title']-('b.htm':1), ['image without alt']-('a.html':3),
                                ['page without lang']-('a.html':1), ['page without lang']-('b.htm':1),
                                ['page without title']-('a.html':1), ['page without title']-('c.xhtml':1),
                                [x, 'repeated id']-('a.html':1), [x, 'repeated id']-('a.html':2),
                                ['x.css', 'dead link']-('b.htm':1), ['x.png', 'dead link']-('a.html':3) ]) :-
    shipped([ 'a.html'-"<p id=x>\n<p id=x>\n<img src=x.png>",
              'b.htm'-"<html><title></title><link href=x.css><p id=x>",
              'c.xhtml'-"<html xml:lang='en'><head/></html>",
              'd.html'-"<html lang=en><title>Fine</title><a href=b.htm#x><img src=/ alt=''></a>",
              'index.html'-link('d.html') ], Errors).

:- end_tests(web_links).
