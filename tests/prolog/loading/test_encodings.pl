:- module(test_encodings, []).

/** <module> Programs as editors save them
*/

:- use_module(library(plunit)).
:- use_module(library(ciff)).
:- use_module('../support/calls').

saved(Encoding, Mark, LineEnd, Lines, encoded(Encoding, Text)) :-
    atomic_list_concat(Lines, LineEnd, Body),
    atom_concat(Mark, Body, Text).

form(Encoding, Mark, LineEnd) :-
    member(Encoding-Mark, [utf8-'', utf8-'\uFEFF', utf16le-'\uFEFF', utf16be-'\uFEFF', iso_latin_1-'']),
    member(LineEnd, ['\n', '\r\n', '\r']).

name_in(Content, Name) :-
    with_files(['p.alp'-Content], _, run_ciff(p, name(Name), _)).

:- begin_tests(encodings).

test(same_program, [forall(form(Encoding, Mark, LineEnd)), Name == 'Zo\u00EB']) :-
    saved(Encoding, Mark, LineEnd, ['% caf\u00E9', 'name(\'Zo\u00EB\').', ''], Content),
    name_in(Content, Name).
test(same_lines, forall(form(Encoding, Mark, LineEnd))) :-
    saved(Encoding, Mark, LineEnd, ['a.', '', '% \u00E9', 'p :- !.'], Content),
    error_text(name_in(Content, _), Text),
    mentions(Text, ["p.alp:4"]).
test(beyond_sixteen_bits, [forall(member(Encoding, [utf8, utf16le, utf16be])), Name == "\u6771\U0001F600"]) :-
    name_in(encoded(Encoding, '\uFEFFname("\u6771\U0001F600").'), Name).
test(directive_makes_it_latin_1, Name == '\u00C3\u00A9') :-
    name_in(":- encoding(iso_latin_1).\nname('\u00E9').", Name).
test(mark_beats_the_directive, Name == '\u00E9') :-
    name_in("\uFEFF:- encoding(iso_latin_1).\nname('\u00E9').", Name).
test(bytes_beat_the_directive, Name == '\u00E9') :-
    name_in(encoded(iso_latin_1, ":- encoding(utf8).\nname('\u00E9')."), Name).
test(empty_file, [forall(member(Text, ["", "\uFEFF"])), Sets == [[]]]) :-
    with_files(['p.alp'-Text], _, answers(p, [], Sets)).
test(bytes_that_are_no_text, forall(bad_bytes(Content, Words))) :-
    error_text(name_in(Content, _), Text),
    mentions(Text, Words).
test(accents_in_a_path_under_the_c_locale, Status == exit(0)) :-
    Script = 'printf p. > "$(printf "caf\\303\\251.alp")"; "$@"; status=$?; rm caf*; exit $status',
    with_files([], _, fresh_prolog(Script, 'run_ciff(\'caf\\u00E9\', p, _)', Status)).

bad_bytes(encoded(utf16le, "a."), ["p.alp:1", "byte-order mark"]).
bad_bytes(encoded(octet, "\xEF\\xBB\\xBF\a.\nb('\xE9\')."), ["p.alp:2", "UTF-8"]).
bad_bytes(encoded(octet, "\xFF\\xFE\\n\0\\0\\xD8\a\0\"), ["p.alp:2", "UTF-16"]).
bad_bytes(encoded(octet, "\xFF\\xFE\a"), ["p.alp:1", "UTF-16"]).
bad_bytes(":- encoding(ebcdic).", ["p.alp:1", "ebcdic", "utf8"]).

:- end_tests(encodings).
