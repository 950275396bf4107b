/*  Scratch sites for the tests of library(ciff/web).

    A site is a list of Path-Content. Content is a text, which is saved as UTF-8, or Encoding:Text.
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
            rule_text/3                 % +Report, +Term, -Text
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

save(Directory, Local-Content) :-
    ( Content = Encoding:Text -> true ; Encoding:Text = utf8:Content ),
    path(Directory, Local, File),
    file_directory_name(File, Parent),
    make_directory_path(Parent),
    setup_call_cleanup(open(File, write, Out, [encoding(Encoding), bom(false)]), write(Out, Text), close(Out)).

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
    in_site(Files, Directory, check(Directory, Found)),
    findall(Arguments-Line, member(web_error(Arguments, _:Line), Found), Errors).

check(Directory, Errors) :-
    path(Directory, 'rules.xce', Rules),
    ciffweb_check(Rules, Directory, Errors).

%!  refusal(+Files, -Place, -Message:string) is semidet.

refusal(Files, Place, Message) :-
    in_site(Files, Directory, catch(( check(Directory, _), fail ), Error, true)),
    Error = error(_, file(File, Line, _, _)),
    local(Directory, File:Line, Place),
    printed(print_message(error, Error), Message).

%!  repair(+Directory, +Options, -Repair) is nondet.

repair(Directory, Options, Repair) :-
    path(Directory, 'rules.xce', Rules),
    ciffweb_repair(Rules, Directory, Repair, Options).

%!  rule_text(+Report, +Term, -Text:string) is det.
%
%   A rule on one line, about `page.xml`. Term may be Term-Tests.

rule_text(Report, Query, Text) :-
    ( Query = Term-Tests -> true ; Term-Tests = Query-'' ),
    format(string(Text), 'GOAL all err [ ~w ] FROM in { resource {"file:page.xml"}, ~w } where ( ~w ) END~n',
           [Report, Term, Tests]).
