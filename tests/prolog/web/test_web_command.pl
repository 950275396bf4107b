/*  The command bin/ciffweb, and the printing of ciffweb/2. */
:- module(test_web_command, []).
:- use_module(library(plunit)).
:- use_module(library(ciff/web)).
:- use_module(library(filesex)).
:- use_module(library(process)).
:- use_module('../support/answers').
:- use_module(sites).

% Runs in the C locale. Directory is left out of the paths that the command prints.
command(Script, Directory, Arguments, Status-Lines-Complaint) :-
    absolute_file_name(Script, Command),
    process_create(Command, Arguments,
                   [ cwd(Directory), environment(['LC_ALL'='C']), stdin(null), process(Process),
                     stdout(pipe(Out, [encoding(utf8)])), stderr(pipe(Error)) ]),
    maplist(local_text(Directory), [Out, Error], [Output, Complaint]),
    process_wait(Process, exit(Status)),
    string_lines(Output, Lines).

local_text(Directory, Stream, Text) :-
    call_cleanup(read_string(Stream, _, Raw), close(Stream)),
    atom_concat(Directory, /, Prefix),
    atomic_list_concat(Pieces, Prefix, Raw),
    atomics_to_string(Pieces, Text).

on_page(Page, Arguments, Outcome) :-
    rule_text('var K, "no text"', 'a {{ @k = var K, without_data }}', Empty),
    rule_text('"banned"', 'a {{ @k = "x", var T }}', Banned),
    string_concat(Empty, Banned, Rules),
    in_site([checks-Rules, 'page.xml'-Page], Directory, command('bin/ciffweb', Directory, Arguments, Outcome)).

:- begin_tests(web_command).

test(clean, [forall(member(Mode, [check, repair])), Outcome == 0-[]-""]) :-
    on_page("<a/>", [Mode, checks, 'page.xml'], Outcome).

test(errors, Outcome == 1-["page.xml:1: no text: \xE9\", "page.xml:2: no text: 1"]-"") :-
    on_page("<r><a k='\xE9\'/>\n<a k='1'/></r>", [check, checks, '.'], Outcome).

test(no_repair, Outcome == 1-["page.xml:1: no text: x"]-"ciffweb: no insertions repair this site\n") :-
    on_page("<a k='x'/>", [repair, checks], Outcome).

test(error_level, Outcome == 1-["page.xml:1: insert text _A in /a[1]", "page.xml:1: banned"]-"") :-
    on_page("<a k='x'/>", [repair, checks, '--error-level=any'], Outcome).

test(bad_input, [forall(member(Page-Arguments-Words,
                               [ "<a>\n</b>"-[check, checks]-"page.xml:2: Malformed XML",
                                 "<a/>"-[check, 'page.xml']-"page.xml:1: Expected `GOAL`",
                                 "<a/>"-[check, checks, lost]-"lost",
                                 "<a/>"-[]-"--help",
                                 "<a/>"-[check, '--fast', checks]-"unknown option --fast",
                                 "<a/>"-[repair, checks, '--output']-"--output",
                                 "<a/>"-[repair, '--output', '.', checks]-"overwrite" ])),
                 Status-Lines == 2-[]]) :-
    on_page(Page, Arguments, Status-Lines-Complaint),
    assertion(mentions(Complaint, [Words])).

test(every_bad_page, [forall(member(Mode, [check, repair])), Status-Lines == 2-["b.xml:1: m"]]) :-
    rule_text('*.xml', '"m"', 'a {{ without @k }}', Rule),
    in_site([rules-Rule, 'a.xml'-"<a>", 'b.xml'-"<a/>", 'c.xml'-"\n<a>&e;</a>"], Directory,
            command('bin/ciffweb', Directory, [Mode, rules], Status-Lines-Complaint)),
    assertion(mentions(Complaint, ["a.xml:1: Malformed", "c.xml:2: The entity e", "--entities local"])).

% Gumbo 0.10.1 fails an assertion on the first page.
test(gumbo_ends_no_process, Lines == ["b.html:1: m"]) :-
    rule_text('*.html', '"m"', 'br {{ }}', Rule),
    in_site([rules-Rule, 'a.html'-"<table><svg><desc><![CDATA[a]]>b", 'b.html'-"<br>"], Directory,
            command('bin/ciffweb', Directory, [check, rules], _-Lines-_)).

test(libxml2_says_nothing, [forall(member(Options, [[], ['--entities', local]])), Outcome == 0-[]-""]) :-
    on_page("<?xml version='1.1'?><!DOCTYPE a SYSTEM 'a b#c' [<!ENTITY lt '<'><!ENTITY x SYSTEM '::'>\c
             <!ATTLIST a k (x|x) #IMPLIED>]><a xml:space='odd' xml:lang='??'><?xml-odd?></a>",
            [check, checks|Options], Outcome).

test(printed_test,
     [condition(has_pcre), Lines == ["page.xml:1: insert text _A in /a[1]", "where not matches(_A, \"^\\\\d\")"]]) :-
    rule_text('"m"', 'a {{ without_data }}', Empty),
    rule_text('"m"', 'a {{ var T }}'-'matches(var T, "^\\\\d")', Digit),
    string_concat(Empty, Digit, Rules),
    in_site([rules-Rules, 'page.xml'-"<a/>"], Directory,
            command('bin/ciffweb', Directory, [repair, rules], 1-Lines-"")).

% The catalogue is read once in a process, so this takes the command.
test(catalogue, [forall(member(Doctype-Expected,
                               [ 'PUBLIC "-//T//DTD a//EN" "none.dtd"'-1, 'SYSTEM "urn:t:a.dtd"'-1,
                                 'SYSTEM "urn:t:../secret.dtd"'-2, 'SYSTEM "urn:t:%2e%2e/secret.dtd"'-2,
                                 'SYSTEM "../dtd/a.dtd"'-2,
                                 'SYSTEM "urn:t:a.dtd" [<!ENTITY % own \'<!ENTITY e SYSTEM "b.txt">\'>]'-2 ])),
                 Status == Expected]) :-
    rule_text('"m"', 'a {{ "found" }}', Rule),
    format(string(Page), '<!DOCTYPE a ~w><a>&e;</a>', [Doctype]),
    in_site([ rules-Rule, 'www/page.xml'-Page, 'secret.dtd'-"<!ENTITY e 'found'>", 'dtd/b.txt'-"found",
              'dtd/a.dtd'-"<!ENTITY % own ''>%own;<!ENTITY % b SYSTEM 'b.mod'>%b;",
              'dtd/b.mod'-"<!ENTITY e 'found'>",
              catalog-"<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>\c
                       <public publicId='-//T//DTD a//EN' uri='dtd/a.dtd'/><nextCatalog catalog='rules'/>\c
                       <rewriteSystem systemIdStartString='urn:t:' rewritePrefix='dtd/'/></catalog>" ],
            Directory,
            ( path(Directory, catalog, Catalogue),
              setup_call_cleanup(setenv('XML_CATALOG_FILES', Catalogue),
                                 command('bin/ciffweb', Directory, [check, '--entities=local', rules, www],
                                         Status-_-Complaint),
                                 unsetenv('XML_CATALOG_FILES')) )),
    assertion(( Complaint == "" ; string_lines(Complaint, [Line]), mentions(Line, ["is no readable file"]) )).

test(help, Status == 0) :-
    on_page("<a/>", ['--help'], Status-[First|_]-_),
    assertion(mentions(First, ["Usage: ciffweb check"])).

test(first_example_of_the_manual, Status == 1) :-
    absolute_file_name('examples/tearoom', Directory),
    command('bin/ciffweb', Directory, [check, '../site.xce', '.'], Status-Lines-""),
    assertion(length(Lines, 5)),
    atomic_list_concat([tearoom|Lines], '\n.../', Transcript),
    read_file_to_string('docs/ciffweb.md', Manual, [encoding(utf8)]),
    assertion(mentions(Manual, [Transcript])).

test(output_of_the_theater, After == 1-[ "out/directors.xml:2: director listed twice: Ines",
                                         "out/directors.xml:5: director listed twice: Ines" ]-"") :-
    absolute_file_name('examples/theater/rules.xce', Rules),
    in_site([], Directory,
            ( command('bin/ciffweb', Directory, [repair, '--output', out, Rules], 1-_-""),
              command('bin/ciffweb', Directory, [check, Rules, out], After) )).

test(without_libxml2, Status == 2) :-
    current_prolog_flag(arch, Architecture),
    absolute_file_name('examples/theater/rules.xce', Rules),
    in_site([], Directory,
            ( forall(member(Folder, [app, bin, prolog, lib, tools]),
                     ( path(Directory, Folder, Copy), copy_directory(Folder, Copy) )),
              atomic_list_concat([Directory, lib, Architecture, 'ciff_xml.so'], /, Reader),
              delete_file(Reader),
              path(Directory, 'bin/ciffweb', Script),
              chmod(Script, +x),
              command(Script, Directory, [check, Rules], Status-_-Complaint) )),
    assertion(mentions(Complaint, ["libxml2-dev"])).

test(printed_repair, Lines == [ "shows.xml:7: insert <by>Marco</by> in /shows[1]/show[2]",
                                "shows.xml:11: insert <year>_A</year> in /shows[1]/show[3]",
                                "where _A in 2000..sup",
                                "directors.xml:2: director listed twice: Ines",
                                "directors.xml:5: director listed twice: Ines" ]) :-
    absolute_file_name('examples/theater', Directory),
    with_output_to(string(Raw), once(ciffweb(['examples/theater/rules.xce'], repair))),
    open_string(Raw, Stream),
    local_text(Directory, Stream, Text),
    string_lines(Text, Lines).

:- end_tests(web_command).
