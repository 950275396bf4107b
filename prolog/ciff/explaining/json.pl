:- module(ciff_json,
          [ write_json/2,               % +Title, +Sections
            write_json_line/1           % +Section
          ]).

/** <module> Explanations and answers as JSON
*/

:- use_module(library(apply), [convlist/3, maplist/3]).
:- if(exists_source(library(json))).
:- use_module(library(json), [json_write_dict/3]).
:- else.
:- use_module(library(http/json), [json_write_dict/3]).
:- endif.

%!  write_json(+Title:string, +Sections:list) is det.

write_json(Title, Sections) :-
    maplist(object, Sections, Objects),
    write_line(_{query: Title, sections: Objects}).

%!  write_json_line(+Section:dict) is det.

write_json_line(Section) :-
    object(Section, Object),
    write_line(Object).

write_line(Object) :-
    json_write_dict(current_output, Object, [width(0)]),
    nl.

object(Dict, Object) :-
    dict_pairs(Dict, _, Pairs0),
    convlist(member_pair, Pairs0, Pairs),
    dict_pairs(Object, _, Pairs).

member_pair(error-_, _) =>
    fail.
member_pair(steps-Steps, Pair) =>
    maplist(object, Steps, Objects),
    Pair = steps-Objects.
member_pair(Key-Pairs, Pair), memberchk(Key, [bindings, labels]) =>
    dict_pairs(Object, _, Pairs),
    Pair = Key-Object.
member_pair(Other, Pair) =>
    Pair = Other.
