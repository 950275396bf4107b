/*  Scratch sites for the tests of library(ciff/web).

    A site is a list of Path-Content. Content is a text, which is saved as UTF-8, or Encoding:Text, or
    link(Target). In place of a file the list may have an option for the check.
*/
:- module(web_sites,
          [ in_site/3,                  % +Files, -Directory, :Goal
            save/2,                     % +Directory, +File
            path/3,                     % +Directory, +Local, -File
            file_text/4,                % +Directory, +Local, +Encoding, -Text
            local/3,                    % +Directory, +Term, -Local
            errors/2,                   % +Files, -Errors
            refusal/3,                  % +Files, -Place, -Message
            repair/3,                   % +Directory, +Options, -Repair
            warnings/2,                 % +Files, -Text
            has_pcre/0,
            can_run/1,                  % +Case
            rule_text/3,                % +Report, +Term, -Text
            rule_text/4                 % +Path, +Report, +Term, -Text
          ]).
:- use_module(library(ciff/web)).
:- use_module(library(filesex)).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../support/answers').

:- meta_predicate in_site(+, -, 0).

%!  in_site(+Files, -Directory, :Goal) is semidet.

in_site(Files, Directory, Goal) :-
    tmp_file(site, Directory),
    setup_call_cleanup(make_directory(Directory),
                       once(( maplist(save(Directory), Files), Goal )),
                       delete_directory_and_contents(Directory)).

%!  save(+Directory, +File) is det.

save(Directory, Local-Content) =>
    path(Directory, Local, File),
    file_directory_name(File, Parent),
    make_directory_path(Parent),
    write_content(Content, File).
save(_, _Option) =>
    true.

write_content(link(Target), File) =>
    link_file(Target, File, symbolic).
write_content(Encoding:Text, File) =>
    setup_call_cleanup(open(File, write, Out, [encoding(Encoding), bom(false)]), write(Out, Text), close(Out)).
write_content(Text, File) =>
    write_content(utf8:Text, File).

%!  path(+Directory, +Local, -File) is det.

path(Directory, Local, File) :-
    atomic_list_concat([Directory, Local], /, File).

%!  file_text(+Directory, +Local, +Encoding, -Text:string) is det.
%
%   With its byte-order mark and its line ends.

file_text(Directory, Local, Encoding, Text) :-
    path(Directory, Local, File),
    setup_call_cleanup(open(File, read, In, [type(binary)]),
                       ( set_stream(In, encoding(Encoding)), read_string(In, _, Text) ),
                       close(In)).

%!  local(+Directory, +Term, -Local) is det.
%
%   The paths in Local are relative to Directory.

local(Directory, Term, Local) :-
    atom_concat(Directory, /, Prefix),
    mapsubterms(after_prefix(Prefix), Term, Local).

after_prefix(Prefix, File, Rest) :-
    atom(File),
    atom_concat(Prefix, Rest, File).

%!  errors(+Files, -Errors) is det.
%
%   The errors that the site's `rules.xce` finds, each as Arguments-Line.

errors(Files, Errors) :-
    in_site(Files, Directory, check(Files, Directory, Found)),
    findall(Arguments-Line, member(web_error(Arguments, _:Line), Found), Errors).

% The site is the folder `www`, if there is one.
check(Files, Directory, Errors) :-
    path(Directory, 'rules.xce', Rules),
    path(Directory, www, Inner),
    ( exists_directory(Inner) -> Pages = Inner ; Pages = Directory ),
    exclude(subsumes_term(_-_), Files, Options),
    ciffweb_check(Rules, Pages, Errors, Options).

%!  warnings(+Files, -Text:string) is det.

warnings(Files, Text) :-
    printed(errors(Files, _), Text).

%!  refusal(+Files, -Place, -Message:string) is semidet.

refusal(Files, Place, Message) :-
    in_site(Files, Directory, catch(( check(Files, Directory, _), fail ), Error, true)),
    Error = error(_, file(File, Line, _, _)),
    local(Directory, File:Line, Place),
    printed(print_message(error, Error), Message).

%!  repair(+Directory, +Options, -Repair) is nondet.

repair(Directory, Options, Repair) :-
    path(Directory, 'rules.xce', Rules),
    ciffweb_repair(Rules, Directory, Repair, Options).

%!  has_pcre is semidet.

has_pcre :-
    exists_source(library(pcre)).

%!  can_run(+Case) is semidet.
%
%   No rule in the term uses `matches`, or this Prolog can.

can_run(Case) :-
    (   has_pcre
    ->  true
    ;   term_to_atom(Case, Text),
        \+ sub_atom(Text, _, _, _, 'matches(')
    ).

%!  rule_text(+Report, +Term, -Text:string) is det.
%!  rule_text(+Path, +Report, +Term, -Text:string) is det.
%
%   A rule on one line, about Path or `page.xml`. Term may be Term-Tests.

rule_text(Report, Query, Text) :-
    rule_text('page.xml', Report, Query, Text).

rule_text(Path, Report, Query, Text) :-
    ( Query = Term-Tests -> true ; Term-Tests = Query-'' ),
    format(string(Text), 'GOAL all err [ ~w ] FROM in { resource {"file:~w"}, ~w } where ( ~w ) END~n',
           [Report, Path, Term, Tests]).
