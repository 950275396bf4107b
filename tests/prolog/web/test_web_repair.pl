/*  Repairs, and the copies that ciffweb_apply/2 writes. */
:- module(test_web_repair, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(ciff/web)).
:- use_module(library(clpfd), [(#>)/2]).
:- use_module(library(filesex)).
:- use_module('../support/answers', [mentions/2, printed/2]).
:- use_module(sites).

:- meta_predicate
    with_repair(+, +, -, -, 0),
    year_repair(-, ?, -, 0).

% Each term becomes a rule whose message is its number.
site(Terms, Page, ['rules.xce'-Rules, 'page.xml'-Page]) :-
    findall(Text,
            ( nth1(Number, Terms, Term),
              format(atom(Report), '"r~d"', [Number]),
              rule_text(Report, Term, Text)
            ),
            Texts),
    atomic_list_concat(Texts, Rules).

% The first few repairs, each as a list of XPath-Node.
repairs(Terms, Page, Options, Repairs) :-
    site(Terms, Page, Files),
    in_site(Files, Directory,
            findall(Nodes, limit(30, ( repair(Directory, Options, repair(Inserts, _, _, _)),
                                       maplist(placed_node, Inserts, Nodes) )), Repairs)).

cost(element(a), 3).

placed_node(insert(_, XPath, Node), XPath-Node).

with_repair(Terms, Page, Directory, Repair, Goal) :-
    site(Terms, Page, Files),
    in_site(Files, Directory, ( once(repair(Directory, [], Repair)), Goal )).

applied(Repair, Encoding, Text) :-
    in_site([], Copies, ( ciffweb_apply(Repair, Copies), file_text(Copies, 'page.xml', Encoding, Text) )).

% written(Terms, Page, Copy)
written(['a {{ without b {{ }} }}'], "<a   />", "<a   ><b/></a>").
written(['a {{ without b {{ "<&>" }} }}'],
        "<a>\r\n <!-- c --></a >", "<a>\r\n <!-- c --><b>&lt;&amp;&gt;</b></a >").
written(['a {{ without "y" }}'], "<a>x </a>", "<a>x <!---->y</a>").
written(['a {{ without b {{ "y", "y" }} }}'], "<a></a>", "<a><b>y<!---->y</b></a>").
written(['a {{ without @k = "\\"" }}'], "<a j='>' />", "<a j='>' k=\"&quot;\" />").
written(['a {{ without @k }}'], "<r><a/>TODO-1</r>", "<r><a k=\"TODO-2\"/><!--open-->TODO-1</r>").
written(['a {{ without @k }}'], "<a>x</a>", "<a k=\"TODO-1\"><!--open-->x</a>").
written(['a {{ without_data }}', 'a {{ var Y }}'-'var Y < 5', 'a {{ var Y }}'-'var Y > 6'],
        "<a/>", "<a>5<!--open--></a>").
written(['a {{ without b {{ }} }}', 'a {{ without c {{ }} }}', 'a [[ b {{ }}, c {{ }} ]]'],
        "<a/>", "<a><c/><b/></a>").
written(['a {{ without b {{ }} }}', 'a {{ without c {{ }} }}', 'a [[ c {{ }}, b {{ }} ]]'],
        "<a/>", "<a><b/><c/></a>").
written(['a {{ without b {{ }} }}', 'a {{ without b {{ "x" }} }}'], "<a/>", "<a><b>x</b></a>").
written(['r {{ w {{ var W }}, without e {{ var W }} }}'],
        "<r><w>1</w><e>0</e><w>2</w></r>", "<r><w>1</w><e>0</e><w>2</w><e>1</e><e>2</e></r>").
written(['r {{ w {{ var W }}, without e {{ var W }} }}'], "<r><w>1</w><e/></r>", "<r><w>1</w><e>1</e></r>").
written(['a {{ without b {{ desc c {{ }} }} }}'], "<a/>", "<a><b><c/></b></a>").
written(['a {{ without b {{ }} }}', 'a {{ without c {{ "x" }} }}', 'a [[ c {{ }}, b {{ }} ]]'],
        "<a>\r\n\t<d/> \r\n</a>", "<a>\r\n\t<d/> \r\n\t<b/>\r\n\t<c>x</c>\r\n</a>").
written(['a {{ without b {{ }} }}'], "<a>\n  <c/>\n  <c/></a>", "<a>\n  <c/>\n  <c/>\n  <b/></a>").
written(['a {{ without b {{ }} }}'], "<a><c/>\n <c/> and</a>", "<a><c/>\n <c/> and<b/></a>").
written(['a {{ without b {{ }} }}'], "<r>\n   <a>\n   </a>\n</r>", "<r>\n   <a>\n      <b/>\n   </a>\n</r>").
written(['a {{ without "y" }}'], "<a>\n x\n</a>", "<a>\n x\n <!---->y\n</a>").
written(['* {{ @k, without b {{ }} }}'], "<r><a k=''/></r>", "<r><a k=''><b/></a></r>").
written(['r {{ without * {{ @k = "1" }} }}'], "<r><a k='2'/><b/></r>", "<r><a k='2'/><b k=\"1\"/></r>").
written(['r {{ without * {{ }} }}', 'r {{ without b {{ }} }}'], "<r/>", "<r><b/></r>").
written(['a {{ without b {{ }}, unless c {{ }} }}', 'a {{ @k, without c {{ }} }}'],
        "<r><a/><a k=''/></r>", "<r><a><b/></a><a k=''><c/></a></r>").
written(['a {{ without @k = "1", unless @k }}'], "<r><a/><a k='2'/></r>", "<r><a k=\"1\"/><a k='2'/></r>").
written(['a {{ without "x", without "y" }}', 'a {{ var T }}'-'matches(var T, "x")'], "<a/>", "<a>y</a>").
written(['a {{ without_data }}', 'a {{ var T }}'-'not matches(var T, "^[A-Z]{2}-(\\\\d\\\\d|no)$")'],
        "<a/>", "<a>XX-11<!--open--></a>").
written(['a {{ without_data }}', 'a {{ var T }}'-'not matches(var T, "^\\\\d+-")',
         'a {{ var T }}'-'var T < "2024-05-17"'], "<a/>", "<a>2024-05-17<!--open--></a>").
written(['a {{ without_data }}', 'a {{ var T }}'-'not matches(var T, "7$")', 'a {{ var T }}'-'var T < 2000'],
        "<a/>", "<a>2007<!--open--></a>").
written(['a {{ without @href }}', 'a {{ @href = var H }}'-'dead_link(var H)'],
        "<a/>", "<a href=\"?TODO-1\"/><!--open-->").
written(['a {{ without_data }}', 'a {{ without "x" }}', 'a {{ var T }}'-'matches(var T, "y")'],
        "<a/>", "<a>x</a>").

% unmendable(Terms, Page)
unmendable(['a {{ without b {{ }} }}', 'b {{ }}'], "<a/>").
unmendable(['a {{ without b {{ }} }}', 'b {{ without desc c {{ }} }}'], "<a/>").
unmendable(['a {{ without b {{ }} }}', 'r {{ without a { } }}', 'r {{ without desc a { } }}'], "<r><a/></r>").
unmendable(['a {{ without @k = "1" }}'], "<a k='2'/>").
unmendable(['a {{ @k = var K, without var K }}'], "<a k=''/>").
unmendable(['a {{ without b {{ }} }}'], "<!DOCTYPE r [<!ENTITY e '<a/>'>]><r>&e;</r>").
unmendable(['a {{ without \x3A9\ {{ }} }}'], "<?xml version='1.0' encoding='ISO-8859-1'?><a/>").
unmendable(['a {{ without b {{ }} }}', 'b {{ without a {{ }} }}'], "<a/>").
unmendable(['a {{ without * {{ }} }}'], "<a/>").
unmendable(['/ {{ without b {{ }} }}'], "<a/>").
unmendable(['a {{ without @href = "lost.xml" }}', 'a {{ @href = var H }}'-'dead_link(var H)'], "<a/>").
unmendable(['a {{ without "2001-01-01" }}', 'a {{ var T }}'-'var T < "2024-01-01"'], "<a/>").
unmendable(['a {{ without_data }}', 'a {{ without "x" }}', 'a {{ var T }}'-'matches(var T, "x")'], "<a/>").

year_repair(Directory, Year, Repair, Goal) :-
    with_repair(['a {{ without_data }}', 'a {{ var Y }}'-'var Y < 2000', 'a {{ 2020 }}'], "<a/>",
                Directory, Repair, ( Repair = repair([insert(_, _, text(Year))], _, _, _), Goal )).

:- begin_tests(web_repair).

test(theater, Local =@= [ insert('shows.xml':7, '/shows[1]/show[2]', element(by, [text('Marco')])),
                          insert('shows.xml':11, '/shows[1]/show[3]', element(year, [text(Year)])) ]
                        - [Year in 2000..sup]
                        - [ web_error(['Ines', 'director listed twice'], 'directors.xml':2),
                            web_error(['Ines', 'director listed twice'], 'directors.xml':5) ]) :-
    absolute_file_name('examples/theater', Directory),
    once(repair(Directory, [], repair(Inserts, Constraints, Left, _))),
    local(Directory, Inserts-Constraints-Left, Local).

test(clean_site_has_the_empty_repair, Repairs == [[]]) :-
    repairs(['a {{ without b {{ }} }}'], "<a><b/></a>", [], Repairs).

test(each_way_once, Sorted == [ ['/r[1]'-element(a, [element(b, [])])], ['/r[1]'-element(c, [])],
                                ['/r[1]/a[1]'-element(b, [])], ['/r[1]/a[2]'-element(b, [])] ]) :-
    repairs(['r {{ without a {{ b {{ }} }}, without c {{ }} }}'], "<r><a/><x><a/></x><a/></r>", [], Repairs),
    msort(Repairs, Sorted).

test(two_needs_may_share_an_element, Repairs == [['/r[1]'-element(e, Texts)]]) :-
    repairs(['r {{ w {{ var W }}, without e {{ var W }} }}', 'r {{ e {{ }}, e {{ }} }}'],
            "<r><w>1</w><w>2</w></r>", [], Repairs),
    Repairs = [[_-element(e, Texts)]],
    assertion(msort(Texts, [text(1), text(2)])).

% Four values go into elements in as many ways as a set of four has partitions.
test(every_way_to_share, Count == 15) :-
    repairs(['r {{ w {{ var W }}, without e {{ var W }} }}'], "<r><w>1</w><w>2</w><w>3</w><w>4</w></r>",
            [], Repairs),
    length(Repairs, Count).

test(sharing_costs_nothing, Sizes == [1]) :-
    repairs(['r {{ w {{ var W }}, without e {{ var W }} }}'], "<r><w>1</w><w>2</w><w>3</w></r>",
            [minimal(cardinality)], Repairs),
    maplist(length, Repairs, Sizes).

test(cheapest_first, [ forall(member(Options-Expected, [[]-[a, b], [external([test_web_repair:cost(+, -)])]-[b, a]])),
                       Names == Expected
                     ]) :-
    repairs(['r {{ without a {{ }}, without b {{ c {{ }} }} }}'], "<r/>", [best(cost(_))|Options], Repairs),
    findall(Name, member([_-element(Name, _)], Repairs), Names).

test(many_open_values, Count == 12) :-
    findall('<director/>', between(1, 12, _), Empty),
    atomic_list_concat(['<directors>'|Empty], Start),
    atom_concat(Start, '</directors>', Directors),
    in_site(['directors.xml'-Directors, 'shows.xml'-"<shows/>"], Directory,
            printed(ciffweb_repair('examples/theater/rules.xce', Directory, repair(Inserts, _, [], _),
                                   [step_limit(20_000_000)]), _)),
    aggregate_all(count, member(insert(_, _, element(show, _)), Inserts), Count).

test(an_endless_branch_hides_no_repair) :-
    repairs(['a {{ without b {{ }} }}', 'b {{ without a {{ }}, without_data }}'], "<a/>", [], Repairs),
    assertion(memberchk([_-element(b, [text(_)])], Repairs)),
    assertion(memberchk([_-element(b, [element(a, [element(b, [text(_)])])])], Repairs)).

test(unmendable, [forall(( unmendable(Terms, Page), can_run(Terms) )), Repairs == []]) :-
    repairs(Terms, Page, [], Repairs).

test(error_level_any, Lefts == [[web_error([r2], 'page.xml':2)]]) :-
    site(['a {{ without b {{ }} }}', 'b {{ }}'], "<r>\n<a>\n</a></r>", Files),
    in_site(Files, Directory,
            findall(Left, repair(Directory, [error_level(any)], repair(_, _, Left, _)), Found)),
    local(Directory, Found, Lefts).

test(an_insertion_ends_another_error, Left == []) :-
    with_repair(['a {{ without b {{ }} }}', 'r {{ without desc b {{ }} }}', 'a { }'], "<r><a/></r>", _,
                repair(_, _, Left, _), true).

test(errors_that_stay_need_no_search, Count == 40) :-
    findall('<d/>\n', between(1, 40, _), Lines),
    atomic_list_concat(['<r><a/>'|Lines], Start),
    atom_concat(Start, '</r>', Page),
    site(['a {{ without b {{ @k }} }}', 'd {{ without desc b {{ }} }}'], Page, Files),
    in_site(Files, Directory, repair(Directory, [step_limit(1_000_000)], repair(_, _, Left, _))),
    length(Left, Count).

test(an_inserted_id_revives_a_link, Left == []) :-
    with_repair(['r {{ without @id = "top" }}', 'a {{ @href = var H }}'-'dead_link(var H)'],
                "<r><a href='#top'/></r>", _, repair(_, _, Left, _), true).

test(a_test_constrains_an_open_value, [condition(has_pcre), Copy == "<a>Yes</a>"]) :-
    with_repair(['a {{ without_data }}', 'a {{ var T }}'-'matches(var T, "^[a-z]")'], "<a/>", _, Repair,
                ( Repair = repair([insert(_, _, text(Text))], [Constraint], [], _),
                  \+ ( Text = no, Constraint ),
                  \+ catch(( Text = no, applied(Repair, utf8, _) ), error(domain_error(_, _), _), fail),
                  Text = 'Yes',
                  applied(Repair, utf8, Copy) )).

test(no_value_passes_the_tests, [condition(has_pcre), Repairs == []]) :-
    printed(repairs(['a {{ without_data }}', 'a {{ var T }}'-'matches(var T, ".")'], "<a/>", [], Repairs),
            Text),
    assertion(mentions(Text, ["No value was found for which not matches(_, \".\")"])).

test(options_reach_the_engine, Repairs == [['/r[1]'-element(c, [])]]) :-
    repairs(['r {{ without a {{ b {{ }} }}, without c {{ }} }}'], "<r/>", [minimal(cardinality)], Repairs).

test(unknown_option, error(domain_error(_, _))) :-
    repairs([], "<r/>", [error_level(some)], _).

test(written, [forall(( written(Terms, Page, Expected), can_run(Terms) )), Copy == Expected]) :-
    with_repair(Terms, Page, _, Repair, applied(Repair, utf8, Copy)).

test(encoding_stays,
     [ forall(member(Encoding-Start-Value,
                     [ utf16be-"\xFEFF\"-"\xE9\\x1D11E\", utf16le-"\xFEFF\"-"\xE9\\x1D11E\",
                       utf8-"\xFEFF\"-"\xE9\\x1D11E\",
                       iso_latin_1-"<?xml version='1.0' encoding='Latin1'?><!--\xE9\-->"-"\xE9\&#119070;",
                       ascii-"<?xml version='1.0' encoding='US-ASCII'?>"-"&#233;&#119070;" ])),
       Copy == Expected ]) :-
    string_concat(Start, "\r<a>\r\n</a>\n", Page),
    atomics_to_string([Start, "\r<a>\r\n", Value, "</a>\n"], Expected),
    with_repair(['a {{ without "\xE9\\x1D11E\" }}'], Encoding:Page, _, Repair, applied(Repair, Encoding, Copy)).

% The second has two spellings of one character, and the third shifts.
test(legacy_bytes_stay,
     [ forall(member(Encoding-Old-New,
                     [ 'windows-1252'-"\x80\"-"&#34920;\x80\", 'CP932'-"\x87\\x90\\x81\\xE0\"-"\x95\\\&#8364;",
                       'ISO-2022-JP'-"\e$BI=\e(B"-"\e$BI=\e(B&#8364;" ])),
       Copy == Expected ]) :-
    Format = "<?xml version='1.0' encoding='~w'?><a k='~w'~w>~w~w~w</a>",
    format(string(Page), Format, [Encoding, Old, '', '', Old, '']),
    string_concat("<!---->", New, Added),
    format(string(Expected), Format, [Encoding, Old, ' j="TODO-1"', '<!--open-->', Old, Added]),
    with_repair(['a {{ without @j }}', 'a {{ without "\x8868\\x20AC\" }}'], octet:Page, _, Repair,
                applied(Repair, octet, Copy)).

test(bound_value, [forall(member(Year, [2024, '2024', " 2024 "])), Copy == "<a>2024</a>"]) :-
    year_repair(_, Year, Repair, applied(Repair, utf8, Copy)).

test(constraint_of_the_caller, Copy == "<a>2021<!--open--></a>") :-
    year_repair(_, Year, Repair, ( Year #> 2019, 2022 #> Year, applied(Repair, utf8, Copy) )).

test(value_against_constraints, [forall(member(Year, [1999, 2020, '2020', soon, 2000.5, '', 'a\x1\'])),
                                 error(domain_error(_, _))]) :-
    year_repair(_, Year, Repair, applied(Repair, utf8, _)).

test(every_page_is_copied, Copies == ["<a><b/></a>", "<c/>"]) :-
    rule_text('"m"', 'a {{ without b {{ }} }}', Rule),
    in_site(['rules.xce'-Rule, 'www/en/page.xml'-"<a/>", 'www/it/old/other.xml'-"<c/>"], Directory,
            ( once(repair(Directory, [], Repair)),
              path(Directory, 'new/site', Output),
              ciffweb_apply(Repair, Output),
              findall(Copy, ( member(File, ['en/page.xml', 'it/old/other.xml']),
                              file_text(Output, File, utf8, Copy) ), Copies) )).

test(original_is_safe, [forall(member(Output, ['.', link])), Text == "<a/>"]) :-
    with_repair(['a {{ without_data }}'], "<a/>", Directory, Repair,
                ( path(Directory, link, Link),
                  link_file(Directory, Link, symbolic),
                  path(Directory, Output, Target),
                  catch(( ciffweb_apply(Repair, Target), fail ), error(permission_error(_, _, _), _), true),
                  file_text(Directory, 'page.xml', utf8, Text) )).

test(changed_page, error(permission_error(repair, page, _))) :-
    with_repair(['a {{ without_data }}'], "<a/>", Directory, Repair,
                ( save(Directory, 'page.xml'-"<b/>"), applied(Repair, utf8, _) )).

test(malformed_copy_is_not_written, Entries == []) :-
    with_repair(['a {{ without b {{ }} }}'], "<a/>", _, repair([insert(Place, Path, _)], [], [], Site),
                in_site([], Output,
                        ( catch(( ciffweb_apply(repair([insert(Place, Path, element('b c', []))], [], [], Site),
                                                Output),
                                  fail ),
                                error(_, file(_, 1, _, _)), true),
                          findall(Entry, directory_member(Output, Entry, []), Entries) ))).

test(failure_writes_nothing, Sorted == ['.', '..', z]) :-
    rule_text('"m"', 'a {{ without_data }}', Rule),
    in_site(['rules.xce'-Rule, 'a/page.xml'-"<a/>", 'b.xml'-"<b/>", 'z/c.xml'-"<c/>"], Directory,
            ( once(repair(Directory, [], Repair)),
              in_site([z-"in the way"], Output,
                      ( catch(( ciffweb_apply(Repair, Output), fail ), error(_, _), true),
                        directory_files(Output, Entries) )) )),
    msort(Entries, Sorted).

:- end_tests(web_repair).
