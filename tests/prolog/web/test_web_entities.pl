/*  The option entities(local): what is read, and what never is. test_web_command.pl has the catalogue. */
:- module(test_web_entities, []).
:- use_module(library(plunit)).
:- use_module(library(ciff/web)).
:- use_module('../support/answers').
:- use_module(sites).

site(Doctype, Others, [entities(local), 'rules.xce'-Rule, 'www/page.xml'-Page|Others]) :-
    rule_text('var T, "text"', 'p {{ var T }}', Rule),
    format(string(Page), '<!DOCTYPE r ~w>~n<r>~n<p>&e;</p></r>', [Doctype]).

% In all of these e is one word.
readable('SYSTEM "a.dtd"', ['www/a.dtd'-"<!ENTITY e 'caf\xE9\'>"]).
readable('SYSTEM "a.dtd" [<!ENTITY f "&#233;">]', ['www/a.dtd'-"<!ENTITY f 'no'><!ENTITY e 'caf&f;'>"]).
readable('SYSTEM "lost.dtd" [<!ENTITY e "caf&#233;">]', []).
readable('PUBLIC "-//T//DTD XHTML//EN" "lost.dtd" [<!ENTITY e "caf&eacute;">]', []).
readable('[<!ENTITY e SYSTEM "my%20parts/../e.txt">]',
         ['www/my parts/x'-"", 'www/e.txt'-"\xFEFF\caf\xE9\\r\n"]).
readable('[<!ENTITY e SYSTEM "e.txt">]', ['www/e.txt'-(iso_latin_1:"<?xml encoding='Latin1'?>caf\xE9\")]).
readable('[<!ENTITY e SYSTEM "e.txt">]',
         ['www/e.txt'-link('real.txt'), 'www/real.txt'-(utf16le:"\xFEFF\caf\xE9\")]).
readable(Doctype, [ 'www/sub/a.ent'-"<!ENTITY % on 'INCLUDE'><!ENTITY % word 'caf'>\c
                                     <![%on;[<!ENTITY % b SYSTEM 'deep/b.ent'>%b;]]>",
                    'www/sub/deep/b.ent'-"<!ENTITY f SYSTEM 'f.txt'><!ENTITY e '%word;&f;'>",
                    'www/sub/deep/f.txt'-"\xE9\" ]) :-
    member(Doctype, ['SYSTEM "sub/a.ent"', '[<!ENTITY % a SYSTEM "sub/a.ent">%a;]']).

% refused(Doctype, Others, Words)
refused(Doctype, [secret-"read", 'www-old/secret'-"read"|Links], "is no readable file") :-
    member(Path-Links, [ '../secret'-[], '%2e%2e/secret'-[], '../www-old/secret'-[], lost-[], '.'-[],
                         near-['www/near'-link('../secret')], 'up/secret'-['www/up'-link('../www-old')] ]),
    format(atom(Doctype), '[<!ENTITY e SYSTEM "~w">]', [Path]).
refused('SYSTEM "../a.dtd"', ['a.dtd'-"<!ENTITY e 'read'>"], "../a.dtd is no readable file").
refused('SYSTEM "a.dtd"', ['www/a.dtd'-"<!ENTITY e SYSTEM '../secret'>", secret-"read"], "is no readable file").
refused('SYSTEM "a.dtd"', ['www/a.dtd'-""], "e is not declared in this page or in its DTD").
refused('[<!ENTITY e SYSTEM "e.txt">]', ['www/e.txt'-"&e;"], "refers to itself").
refused('[<!ENTITY e SYSTEM "e.txt">]', ['www/e.txt'-"<b>"], "Malformed").
refused('[<!ENTITY e SYSTEM "a/e.txt">]', ['www/a/e.txt'-"&lt;\r\r<b>\r</c>"], "a/e.txt:4: expected </b>\n").
refused('[<!ENTITY e SYSTEM "e.txt"><!ENTITY f SYSTEM "f.txt">]',
        ['www/e.txt'-"&f;", 'www/f.txt'-"<?xml\nencoding='UTF-8'?>\nR&D"], "XML: f.txt:3: ").
refused('[<!ENTITY e SYSTEM "e.txt">]', ['www/e.txt'-(iso_latin_1:"\xE9\")], "e.txt is not in UTF-8").
refused('[<!ENTITY e SYSTEM "e.png" NDATA png>]', ['www/e.png'-"x"], "no XML").

book([ entities(local), 'rules.xce'-Rule, 'www/words.ent'-"<!ENTITY name 'Tea'>",
       'www/book.xml'-"<!DOCTYPE b [<!ENTITY % w SYSTEM 'words.ent'>%w;\c
                       <!ENTITY c SYSTEM 'part/one.xml'>]>\n<b>\n&c;</b>",
       'www/part/one.xml'-"<p>&name;</p>\n<p>two</p>" ]) :-
    rule_text('*.xml', 'var T, "m"', 'b {{ p {{ var T }}, without @k }}', Rule).

:- begin_tests(web_entities).

test(readable, [forall(readable(Doctype, Others)), Errors == [['caf\xE9\', text]-3]]) :-
    site(Doctype, Others, Files),
    errors(Files, Errors).

test(refused, [forall(refused(Doctype, Others, Words)), Place == 'www/page.xml':3]) :-
    site(Doctype, Others, Files),
    refusal(Files, Place, Message),
    assertion(mentions(Message, [Words])).

test(fault_in_a_dtd) :-
    site('SYSTEM "a.dtd"', ['www/a.dtd'-"<!ENTITY e 'x'>\n<!ENTITY f>"], Files),
    refusal(Files, 'www/page.xml':1, Message),
    assertion(mentions(Message, ["XML: a.dtd:2: "])).

test(absolute_path, forall(member(Scheme, ['', 'file://']))) :-
    in_site([secret-"read"], Outside,
            ( format(atom(Doctype), '[<!ENTITY e SYSTEM "~w~w/secret">]', [Scheme, Outside]),
              site(Doctype, [], Files),
              refusal(Files, _, Message) )),
    assertion(mentions(Message, ["is no readable file"])).

test(only_on_request) :-
    site('[<!ENTITY e SYSTEM "e.txt">]', ['www/e.txt'-"read"], [_|Files]),
    refusal(Files, _, Message),
    assertion(mentions(Message, ["e is external", "entities(local)"])).

test(a_chapter_is_part_of_its_book, Errors == [['Tea', m]-3, [two, m]-3]) :-
    book(Files),
    errors(Files, Errors).

test(the_copy_has_its_entities, Errors == []) :-
    book(Files),
    in_site(Files, Directory,
            ( maplist(path(Directory), ['rules.xce', www, out], [Rules, Pages, Copies]),
              ciffweb_repair(Rules, Pages, Repair, [entities(local)]),
              ciffweb_apply(Repair, Copies),
              ciffweb_check(Rules, Copies, Errors, [entities(local)]) )).

:- end_tests(web_entities).
