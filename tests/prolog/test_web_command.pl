/*  The command bin/ciffweb, and the printing of ciffweb/2. */
:- module(test_web_command, []).
:- use_module(library(plunit)).
:- use_module(library(ciff/web)).
:- use_module(library(filesex)).
:- use_module(library(process)).
:- use_module(support/answers).
:- use_module(web/sites).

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

test(help, Status == 0) :-
    on_page("<a/>", ['--help'], Status-[First|_]-_),
    assertion(mentions(First, ["Usage: ciffweb check"])).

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
            ( forall(member(Folder, [bin, prolog, lib]),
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
