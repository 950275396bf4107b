/*  Reading pages: each spelling gives the clean page's result, and a fault is reported at its line. */
:- module(test_web_pages, []).
:- use_module(library(plunit)).
:- use_module(library(ciff/web)).
:- use_module('../support/answers').
:- use_module(sites).

site(Page, ['rules.xce'-Rules, 'page.xml'-Page, 'other.txt'-"<!ENTITY e 'read'>"]) :-
    rule_text('var T, "text"', 'p {{ var T }}', Texts),
    rule_text('var K, "key"', 'p {{ @k = var K }}', Keys),
    string_concat(Texts, Keys, Rules).

% These all hold one word, on line 3.
spelling("<r>\n\n<p>caf\xE9\ &lt;1&gt;</p></r>").
spelling("\xFEFF\<r>\r\n\r\n<p\r\n>caf\xE9\\r\n&lt;1></p></r>").
spelling("<r>\r\r<p>\rcaf&#xE9;&#10;<![CDATA[<1]]>></p></r>").
spelling(utf16le:"\xFEFF\<r>\n\r<p>caf\xE9\ &lt;1></p></r>").
spelling(utf16be:"\xFEFF\<?xml version='1.0' encoding='UTF-8'?>\n<r>\n<p>caf\xE9\ &lt;1></p></r>").
spelling(utf16be:"<?xml version='1.0' encoding='UTF-16'?>\n<r>\n<p>caf\xE9\ &lt;1></p></r>").
spelling(iso_latin_1:"<?xml version='1.0' encoding='iso-8859-1'?>\n<r>\n<p>caf\xE9\ &lt;1></p></r>").
spelling("<?xml version=\"1.0\" encoding=\"US-ASCII\"?>\n<r>\n<p>caf&#233; &lt;1></p></r>").
spelling(octet:"<?xml version='1.0' encoding='macintosh'?>\n<r>\n<p>caf\x8E\ &lt;1></p></r>").
spelling(octet:"<?xml version='1.0' encoding='UTF-7'?>\n<r>\n<p>caf+AOk- &lt;1></p></r>").
spelling(octet:Page) :-
    string_codes("\n\n<p>caf\xE9\ &lt;1></p>", Codes),
    findall(Byte, ( member(Code, Codes), member(Byte, [Code, 0, 0, 0]) ), Bytes),
    string_codes(Page, [0xFF, 0xFE, 0, 0|Bytes]).
spelling("<r xmlns='urn:r' xmlns:o='urn:r'>\n<o:p>no</o:p><free:p/>\n\c
          <p><!-- c -->caf\xE9\ &lt;1><?pi?></p></r>").
spelling("<!DOCTYPE r [<!ENTITY w 'caf&e; &lt;1>'><!ENTITY e '&#233;'><!ENTITY e 'no'>]>\n\c
          <r>\n<p>&w;</p></r>").
spelling("<!DOCTYPE r [<!ENTITY p '<p>caf\xE9\ <![CDATA[<]]>1></p><!-- &no; -->'>]>\n<r>\n&p;</r>").
spelling("<!DOCTYPE r [<!ENTITY % d '<!ENTITY e \"&#233;\">'>%d;]>\n<r>\n<p>caf&e; &lt;1></p></r>").
spelling("<!DOCTYPE r SYSTEM 'other.txt' [<!ATTLIST p k CDATA 'default'>\c
          <!ENTITY unused SYSTEM 'other.txt'>]>\n<r>\n<p>caf\xE9\ &lt;1></p></r>").
spelling("<!DOCTYPE html PUBLIC '-//W3C//DTD XHTML 1.1//EN' 'other.txt'>\n\c
          <html>\n<p>caf&eacute; &lt;1></p></html>").

% faulty(Page, Line, Words)
faulty("", 1, "Malformed").
faulty("<r>\r<p>\r</r>", 3, "expected </p>, for the start tag on line 2").
faulty("<r>\n<p>", 2, "expected </p>").
faulty("<r>\n<p k='1' k='2'/></r>", 2, "redefined").
faulty("<r>\n<p>R&D</p>\n</q>", 2, "Malformed").
faulty("<r/>\n<r/>", 2, "Extra content").
faulty("<r/>\n\x0\", 2, "no XML character").
faulty(iso_latin_1:"<r>\n\n<p>caf\xE9\</p></r>", 3, "in UTF-8").
faulty(iso_latin_1:"<r>\n</q>\n\xE9\", 2, "expected </r>").
faulty("<?xml version='1.0' encoding='US-ASCII'?>\n<r>\xE9\</r>", 2, "in US-ASCII").
faulty(octet:"\xFF\\xFE\<\x0\r\x0\>\x0\\n\x0\\x0\\xD8\<\x0\", 2, "in UTF-16").
faulty("<?xml version='1.0' encoding='Morse'?><r/>", 1, "Morse is unknown").
faulty("<?xml version='1.0' encoding='UTF-16'?><r/>", 1, "another encoding").
faulty("<r>\n&nbsp;</r>", 2, "nbsp is not declared").
faulty("<!DOCTYPE r SYSTEM 'other.txt'>\n<r>\n<p k='&e;'/></r>", 3, "e is not declared").
faulty("<!DOCTYPE r [<!ENTITY x SYSTEM 'other.txt'>]>\n<r>\n&x;</r>", 3, "x is external").
faulty("<!DOCTYPE r [<!ENTITY x SYSTEM 'other.txt'><!ENTITY y '&x;'>]>\n<r k='&y;'/>", 2, "x is external").
faulty("<!DOCTYPE r [<!ENTITY % x SYSTEM 'other.txt'>\n%x;\n]><r>&e;</r>", 2, "x is external").
faulty("<!DOCTYPE r [<!ENTITY a '&b;'><!ENTITY b '&a;'>]>\n<r>&a;</r>", 2, "refers to itself").
faulty("<!DOCTYPE r [<!ENTITY a '<p>'>]>\n<r>\n&a;</p></r>", 3, "Malformed").
faulty(Page, 3, "10,000,000 characters and references") :-
    member(Leaf-Use, [x-'<r>&e9;</r>', ''-'<r>&e9;</r>', x-'<r k="&e9;"/>']),
    tenfold_entities(Leaf, 9, Declarations),
    format(string(Page), '<!DOCTYPE r [~w]>~n~n~w', [Declarations, Use]).
faulty(Page, 101, "10,000,000 characters and references") :-
    repeated(100_000, x, Long),
    repeated(200, '\n&e;', References),
    format(string(Page), '<!DOCTYPE r [<!ENTITY e "~w">]><r>~w</r>', [Long, References]).
faulty(Page, 2, "10,000,000 characters and references") :-
    tenfold_entities(x, 9, Declarations),
    format(string(Page), '<!DOCTYPE r [~w~n<!ATTLIST r k CDATA "&e9;">]>~n<r/>', [Declarations]).
faulty(Page, 10_001, "nested more than 10,000 deep") :-
    repeated(200_000, '<p>\n', Page).
faulty(Page, 2, "Entities are nested more than") :-
    member(Use, ['&e101;', '&e25;&e50;&e75;&e100;&e101;']),
    entity_chain(101, Use, Page).

entity_chain(Length, Use, Page) :-
    findall(Declaration,
            ( between(2, Length, Level),
              succ(Below, Level),
              format(atom(Declaration), '<!ENTITY e~d "&e~d;">', [Level, Below])
            ),
            List),
    atomic_list_concat(List, Declarations),
    format(string(Page), '<!DOCTYPE p [<!ENTITY e1 "x">~w]>~n<p k="~w">~w</p>', [Declarations, Use, Use]).

repeated(Count, Piece, Text) :-
    length(Pieces, Count),
    maplist(=(Piece), Pieces),
    atomic_list_concat(Pieces, Text).

tenfold_entities(Leaf, Levels, Declarations) :-
    findall(Declaration,
            ( between(0, Levels, Level),
              (   succ(Below, Level)
              ->  format(atom(Reference), '&e~d;', [Below]),
                  repeated(10, Reference, Content)
              ;   Content = Leaf
              ),
              format(atom(Declaration), '<!ENTITY e~d "~w">', [Level, Content])
            ),
            List),
    atomic_list_concat(List, Declarations).

:- begin_tests(web_pages).

test(spelling, [forall(spelling(Page)), Errors == [['caf\xE9\ <1>', text]-3]]) :-
    site(Page, Files),
    errors(Files, Errors).

test(attribute_values, Errors == [[7, key]-2, ['', key]-3, ['a & "b" \xE9\', key]-1]) :-
    site("<!DOCTYPE html [<!ENTITY q '\"b\"'>]><p k=' a &amp;&#9;&q; &eacute;'>\n\c
          <p k='7'/>\n<p k=' '/></p>", Files),
    errors(Files, Errors).

test(faulty, [forall(faulty(Page, Line, Words)), Place == 'page.xml':Line]) :-
    site(Page, Files),
    refusal(Files, Place, Message),
    assertion(mentions(Message, [Words])).

test(large_expansion_within_the_limit, Length == 1_000_000) :-
    repeated(1000, x, Leaf),
    tenfold_entities(Leaf, 3, Declarations),
    format(string(Page), '<!DOCTYPE p [~w]><p>&e3;</p>', [Declarations]),
    site(Page, Files),
    errors(Files, [[Text, text]-1]),
    atom_length(Text, Length).

test(entities_32_deep, Errors == [[x, key]-2, [x, text]-2]) :-
    entity_chain(32, '&e32;', Page),
    site(Page, Files),
    errors(Files, Errors).

test(nested_references_are_paid_once, Length == 4_000_000) :-
    repeated(4000, x, Leaf),
    tenfold_entities(Leaf, 3, Declarations),
    format(string(Page), '<!DOCTYPE p [~w]><p k="&e3;"/>', [Declarations]),
    site(Page, Files),
    errors(Files, [[Text, key]-1]),
    atom_length(Text, Length).

test(marks_that_reorder_text, Errors == [['a\x202E\b\x2066\', text]-1]) :-
    site("<p>a&#x202E;b&#x2066;</p>", Files),
    errors(Files, Errors).

test(long_integer, Errors == [[Integer, text]-1]) :-
    repeated(100_000, 9, Digits),
    format(string(Page), '<p>-~w</p>', [Digits]),
    Integer is 1 - 10 ^ 100_000,
    site(Page, Files),
    errors(Files, Errors).

test(nesting_at_the_limit, Errors == [[deep, text]-1]) :-
    repeated(10_000, '<p>', Start),
    repeated(10_000, '</p>', End),
    atomic_list_concat([Start, deep, End], Page),
    site(Page, Files),
    errors(Files, Errors).

test(lines_past_65535, Errors == [[far, text]-70_001]) :-
    repeated(70_000, '\r\n', Lines),
    atomic_list_concat(['<r>', Lines, '<p>far</p></r>'], Page),
    site(Page, Files),
    errors(Files, Errors).

test(directory_that_links_to_itself, Count == 1) :-
    site("<p>once</p>", Files),
    in_site(Files, Directory,
            ( path(Directory, loop, Link),
              link_file(Directory, Link, symbolic),
              path(Directory, 'rules.xce', Rules),
              ciffweb_check(Rules, Directory, Errors) )),
    length(Errors, Count).

:- end_tests(web_pages).
