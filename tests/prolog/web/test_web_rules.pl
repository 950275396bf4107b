/*  The rule language of library(ciff/web): what each form matches, and what is refused. */
:- module(test_web_rules, []).
:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module(library(ciff/web)).
:- use_module('../support/answers').
:- use_module(sites).

page("<menu>
<set><soup/><fish/></set>
<set><fish/><soup/></set>
<set code='s3'><soup/><cake/><fish/></set>
<set><soup/>and<fish/></set>
<card><side><dish>rice</dish></side>
  <dish>peas</dish></card>
<card><dish>kale</dish></card>
<card/>
<price>12</price>
<price>012</price>
<price>-0.50</price>
<price>free</price>
<price>100000000000000000000</price>
<note> very \t hot <!----> mild</note>
<var><desc/><without/></var>
<day>2024-02-29</day><day>2023-02-29</day><day>2024-02</day><day>2024-02-28T23:30-01:00</day>
<day>2024-02-29 00:00:00.5Z</day><unless/>
</menu>").

% matches(Report, Term, Errors)
matches('"m"', 'set {{ fish {{ }}, soup {{ }} }}', [[m]-2, [m]-3, [m]-4, [m]-5]).
matches('"m"', 'set [[ soup {{ }}, fish {{ }} ]]', [[m]-2, [m]-4, [m]-5]).
matches('"m"', 'set { fish { }, soup { } }', [[m]-2, [m]-3]).
matches('"m"', 'set [ soup [ ], "and", fish [ ] ]', [[m]-5]).
matches('"m"', 'set {{ soup {{ }}, soup {{ }} }}', []).
matches('"m"', 'set {{ soup {{ }}, without soup {{ }} }}', []).
matches('"m"', 'set {{ without @code, without_data }}', [[m]-2, [m]-3]).
matches('var C, "m"', 'set { @code = var C, cake {}, fish {}, soup {} }', [[s3, m]-4]).
matches('var D, "m"', 'card {{ desc dish {{ var D }} }}', [[kale, m]-8, [peas, m]-7, [rice, m]-6]).
matches('var D, "m"', 'card [[ desc dish {{ }}, dish {{ var D }} ]]', [[peas, m]-7]).
matches('"m"', 'card {{ without desc dish {{ }} }}', [[m]-9]).
matches('"m"', 'card {{ without dish {{ "kale" }} }}', [[m]-6, [m]-9]).
matches('1, " a  b ", "m"', 'price {{ "12" }}', [[1, 'a b', m]-10]).
matches('"m"', 'price {{ 012 }}', [[m]-11]).
matches('var P, "m"', 'price {{ var P }}'-'var P >= 12, var P =< 12.0', [[12, m]-10, ['012', m]-11]).
matches('var P, "m"', 'price {{ var P }}'-'var P < -0.499', [['-0.50', m]-12]).
matches('var P, "m"', 'price {{ var P }}'-'var P > 99999999999999999999', [[100000000000000000000, m]-14]).
matches('var P, "m"', 'price {{ var P }}'-'var P = 12', [[12, m]-10]).
matches('var B, "m"', 'menu {{ price {{ var A }}, price {{ var B }} }}'-
                      'var A <= var B, var B <= var A, var A != 12', [[12, m]-10]).
matches('var A, var B, "m"', 'note [ var A, var B ]', [['very hot', mild, m]-15]).
matches('"\\"%\\\\"', 'var{{desc{},without{}}}', [['"%\\']-16]).
matches('var C, "m"', '* {{ @code = var C }}', [[s3, m]-4]).
matches('"m"', 'card {{ * {{ }}, * {{ }} }}', [[m]-6]).
matches('"m"', 'card {{ dish {{ }}, * {{ "kale" }} }}', []).
matches('"m"', 'card {{ without * {{ }} }}', [[m]-9]).
matches('"m"', 'menu {{ desc * {{ desc * {{ "rice" }} }}, unless {} }}', [[m]-1]).
matches('"m"', 'set {{ unless @code, unless "and" }}', [[m]-2, [m]-3]).
matches('"m"', '/ { menu {{ }} }', [[m]-1]).
matches('"m"', '/ {{ unless desc menu {{ }} }}', []).
matches('var P, "m"', 'price {{ var P }}'-'matches(var P, "^\\\\d{2,3}$")', [[12, m]-10, ['012', m]-11]).
matches('var P, "m"', 'price {{ var P }}'-'not matches(var P, "[0-9]")', [[free, m]-13]).
matches('"m"', 'note {{ var T }}'-'matches(var T, "y  h")', []).
matches('var D, "m"', 'day {{ var D }}'-'var D <= "2024-02-29"', [['2024-02', m]-17, ['2024-02-29', m]-17]).
matches('var D, "m"', 'day {{ var D }}'-'var D > "2024-02-29T00:29:59"', [['2024-02-28T23:30-01:00', m]-17]).
matches('var D, "m"', 'day {{ var D }}'-'var D > 0', []).
matches('var B, "m"', 'menu {{ day {{ var A }}, * {{ var B }} }}'-'var A = "2024-02-29", var A < var B',
        [['2024-02-28T23:30-01:00', m]-17, ['2024-02-29 00:00:00.5Z', m]-18]).

% refused(Rules, Line, Words)
refused("GOAL all err [ \"m\" ]\nFROM in { resource {\"file:page.xml\"},\n a {{ }} }\n\n",
        3, "`where` or `END`").
refused("\ngoal", 2, "Expected `GOAL`, but found `goal`").
refused("GOAL all err [ var X ]", 1, "the message").
refused("GOAL all err [\n\"m ]\n\"", 2, "must end on its line").
refused("GOAL all err [ \"\\n\" ]", 1, "only the escapes").
refused("GOAL all err [ \"\x01\\" ]", 1, "U+0001").
refused("GOAL all err [ \"m\" ] FROM\n\n and ( ) END ;", 3, "at least one query").
refused("GOAL all err [ \"m\" ] FROM in { resource {\"page.xml\"}", 1, "\"file:index.xml\"").
refused("% one\r% two\rGOAL ;", 3, "`;`").
refused(Text, 1, Words) :-
    member(Report-Term-Words,
           [ '"m"'-'a {{ without b {{ without_data }} }}'-"inside another",
             '"m"'-'a {{ without without b {{ }} }}'-"inside another",
             '"m"'-'a {{ unless b {{ without @k }} }}'-"inside another",
             '"m"'-'a {{ unless var X }}'-"X is used in `unless`",
             '"m"'-'a {{ / {{ }} }}'-"found `/`",
             '"m"'-('a {{ var X }}'-'matches(var X, "(")')-"no regular expression",
             '"m"'-('a {{ }}'-'dead_link(var X)')-"X is used in `where`",
             '"m"'-'a { desc b {{ }} }'-"double brackets",
             '"m"'-'a {{ b }}'-"Expected `{{`",
             '"m"'-'a {{ b {{ }}, }}'-"a tag",
             '"m"'-'a [[ }}'-"found `}}`",
             'var X, "m"'-'a {{ without var X }}'-"X is used in `err`",
             '"m"'-'a {{ without @k = var X }}'-"X is used in `without`",
             '"m"'-('a {{ var X }}'-'var X < var Y')-"Y is used in `where`" ]),
    rule_text(Report, Term, Text).
refused("GOAL all err [ var X, \"m\" ] FROM or ( in { resource {\"file:page.xml\"}, a {{ var X }} },
         in { resource {\"file:page.xml\"}, a {{ }} } ) END", 1, "each `or` alternative").
refused("GOAL all err [ \"m\" ]\nFROM in { resource {\"file:age.xml\"}, a {{ }} } END", 2, "names no page").
refused(Text, 1, "4,096 ways") :-
    In = 'in { resource {"file:page.xml"}, a {{ }} }',
    findall(Or, ( between(1, 40, _), format(atom(Or), 'or (~w, ~w)', [In, In]) ), Ors),
    atomic_list_concat(Ors, ',', Group),
    format(string(Text), 'GOAL all err [ "m" ] FROM and (~w) END', [Group]).

:- begin_tests(web_rules).

test(form, [forall(( matches(Report, Term, Expected), can_run(Term) )), Errors == Expected]) :-
    page(Page),
    rule_text(Report, Term, Rule),
    errors(['rules.xce'-Rule, 'page.xml'-Page], Errors).

test(place_follows_the_alternative, Errors == [[kale, m]-8, [s3, m]-4]) :-
    page(Page),
    errors([ 'page.xml'-Page,
             'rules.xce'-"GOAL all err [ var V, \"m\" ]
                          FROM and { in { resource {\"file:page.xml\"}, cake {{ }} },
                                     or ( in { resource {\"file:page.xml\"}, set {{ @code = var V }} },
                                          in { resource {\"file:page.xml\"}, card { dish {{ var V }} } } ) }
                          END" ], Errors).

test(resource, [forall(member(Path-Expected,
                              [ 'a.xml'-[1, 2], 'docs/a.xml'-[2], './docs/*'-[2, 3], '*.x*l'-[1, 2, 3, 4],
                                '*a*a.xml'-[4], 'd*/b.xhtml'-[3], 'docs/*.{xhtml, xml}'-[2, 3] ])),
                Values == Expected]) :-
    format(string(Rule),
           'GOAL all err [ var N, "m" ] FROM in { resource {"file:~w"}, p {{ var N }} } END', [Path]),
    errors([ 'rules.xce'-Rule, 'a.xml'-"<p>1</p>", 'docs/a.xml'-"<p>2</p>", 'docs/b.xhtml'-"<p>3</p>",
             'data.xml'-"<p>4</p>", 'docs/c.txt'-"<p>5</p>" ], Errors),
    findall(Value, member([Value, m]-_, Errors), Values).

test(refused, [forall(( refused(Rules, Line, Words), can_run(Rules) )), Place == 'rules.xce':Line]) :-
    refusal(['rules.xce'-Rules, 'page.xml'-"<a/>"], Place, Message),
    assertion(mentions(Message, [Words])).

test(rule_file_encoding, [forall(member(Encoding-Mark, [utf8-'\xFEFF\', utf16be-'\xFEFF\', iso_latin_1-''])),
                          Errors == [['d\xE9\j\xE0\']-1]]) :-
    rule_text('"d\xE9\j\xE0\"', '\xE9\t\xE9\ {{ }}', Rule),
    string_concat(Mark, Rule, Text),
    errors(['rules.xce'-(Encoding:Text), 'page.xml'-"<\xE9\t\xE9\/>"], Errors).

test(page_as_a_variable, Errors == [['a/x.xml', m]-2]) :-
    errors([ 'www/a/x.xml'-"\n<p/>", 'www/y.xml'-"<p/>", 'www/list.xml'-"<l><f>y.xml</f></l>",
             'rules.xce'-"GOAL all err [ var P, \"m\" ]
                          FROM and ( in { resource {\"file:list.xml\"}, l {{ without f {{ var P }} }} },
                                     in { resource {\"file:*.xml\", var P}, p {{ }} } ) END" ], Errors).

test(search_without_pcre, condition(\+ has_pcre)) :-
    rule_text('"m"', 'a {{ var T }}'-'matches(var T, "a")', Rule),
    refusal(['rules.xce'-Rule, 'page.xml'-"<a/>"], 'rules.xce':1, Message),
    assertion(mentions(Message, ["needs library(pcre)"])).

test(search_that_gives_up, condition(has_pcre)) :-
    rule_text('"m"', 'a {{ var T }}'-'matches(var T, "(*LIMIT_MATCH=100)^(a|aa)+$")', Rule),
    error_text(errors(['rules.xce'-Rule, 'page.xml'-"<a>aaaaaaaaaaaaaaaaaaaaaaab</a>"], _), Message),
    assertion(mentions(Message, ["gave up on a value of 24 characters"])).

test(no_order, [forall(member(Constant, [zebra, '2023-02-29'])), Errors-Inserts == []-[]]) :-
    format(atom(Test), '~nvar X < "~w"', [Constant]),
    rule_text('"m"', 'r {{ a {{ var X }}, without b {{ }} }}'-Test, Rule),
    Files = ['rules.xce'-Rule, 'page.xml'-"<r><a>apple</a><a>1</a><a>2020-01-01</a></r>"],
    printed(errors(Files, Errors), Text),
    assertion(mentions(Text, ["rules.xce:2: this test is never true", Constant])),
    printed(in_site(Files, Directory, repair(Directory, [], repair(Inserts, _, _, _))), _).

test(no_rules) :-
    warnings(['rules.xce'-"% later\n", 'page.xml'-"<a/>"], Text),
    assertion(mentions(Text, ["rules.xce has no rules"])).

test(near_tag, forall(member(Term-Near, [ 'dsih {{ }}'-dish, 'card {{ without dishe {{ }} }}'-dish,
                                          'SET {{ }}'-set, 'm:day {{ }}'-day, 'sop {{ }}'-soup,
                                          'wihtuot {{ }}'-without ]))) :-
    page(Page),
    rule_text('"m"', Term, Rule),
    warnings(['rules.xce'-Rule, 'page.xml'-Page], Text),
    assertion(mentions(Text, ["rules.xce:1: no page of this rule has the tag", Near])).

test(no_near_tag, [forall(member(Term, ['th {{ }}', 'wine {{ }}', 'cells {{ without cell {{ }} }}'])),
                   Text == ""]) :-
    rule_text('"m"', Term, Rule),
    warnings(['rules.xce'-Rule, 'page.xml'-"<cells><td/></cells>", 'other.xml'-"<wines/>"], Text).

test(options_reach_the_engine, error(resource_error(step_limit))) :-
    ciffweb_check('examples/theater/rules.xce', 'examples/theater', _, [step_limit(1)]).

test(missing_page, error(existence_error(source_sink, nowhere))) :-
    ciffweb_check('examples/theater/rules.xce', nowhere, _).

test(unknown_mode, error(domain_error(_, mend))) :-
    ciffweb(['examples/theater/rules.xce'], mend).

test(translation_runs_on_facts, Abducibles == [error([1999, early], 1)]) :-
    rule_text('var Y, "early"', 'year {{ var Y }}'-'var Y < 2000', Rule),
    in_site([rules-Rule], Directory, ( path(Directory, rules, Rules), ciffweb_translate(Rules, check, Terms) )),
    Facts = [ resource('page.xml', 1), '//year'(1, 0, 1),
              '//year/text()'(2, 1999, 1), '//year/text()'(3, 2001, 1) ],
    once(run_ciff([terms(Terms), terms(Facts)], [], Abducibles:_)).

:- end_tests(web_rules).
