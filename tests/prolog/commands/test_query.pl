:- module(test_query, []).

/** <module> The command bin/ciff
*/

:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module('../support/calls').
:- use_module('../support/json').
:- use_module('../support/terminal').

files([ 'lamp.alp'-"abducible([off/1, empty/1]). battery(b, c). :- op(700, xfx, feeds). b feeds 'l\u00E4mp'.
                    dark :- off(X), not(backup(X)). backup(X) :- battery(X, Y), not(empty(Y)).
                    ?- battery(Wrong, Wrong).
                    ?- battery(Supply, _).",
        'loop.alp'-"p :- not(q). q :- not(p).",
        'bad.alp'-"a.\np :- write(x).",
        'endless.alp'-"abducible(a/1). p(0). p(1) :- a(1), q(0). q(N) :- a(N), q(s(N)). n(0). n(s(N)) :- n(N).",
        'agent.alp'-"go :- announce(+ready), hear(+ready). stuck :- hear(+never)."
      ]).

%   Runs a line of the shell among the files, in the C locale, with `ciff` on the path as a symbolic link.
shell(Line, Status, Output, Complaint) :-
    absolute_file_name('bin/ciff', Command),
    current_prolog_flag(executable, Prolog),
    format(atom(Script), 'mkdir bin; ln -s "$0" bin/ciff; PATH=$PWD/bin:$PATH; ~w', [Line]),
    files(Files),
    with_files(Files, _,
               ( process_create(path(sh), ['-c', Script, Command],
                                [ environment(['LC_ALL'='C', 'SWIPL'=Prolog]), stdin(null), process(Process),
                                  stdout(pipe(Out, [encoding(utf8)])), stderr(pipe(Error, [encoding(utf8)]))
                                ]),
                 maplist(all_text, [Out, Error], [Output, Complaint]),
                 process_wait(Process, exit(Status))
               )).

all_text(Stream, Text) :-
    call_cleanup(read_string(Stream, _, Text), close(Stream)).

objects(Line, Objects) :-
    shell(Line, _, Output, _),
    string_lines(Output, Lines),
    maplist([Text, Object]>>atom_json_dict(Text, Object, []), Lines, Objects).

%   outcome(Line, Status, PartsOfTheOutput, PartsOfTheComplaint). No parts stand for no text.
outcome('ciff lamp --query dark', 0, ["assumes off(b), empty(c).", "assumes off(_A), where _A\\==b."], []).
outcome('ciff lamp', 0, ["Supply = b"], []).
outcome('ciff loop', 0, ["Answer 1 assumes nothing."], []).
outcome('ciff --query "b feeds What." -- lamp.alp', 0, ["What = l\u00E4mp"], []).
outcome('echo "x(1)." | ciff - lamp --query "x(X), battery(b, Y)"', 0, ["X = 1", "Y = c"], []).
outcome('ciff --query "between(1, 20, X)"', 0, ["Answer 10", "There may be more"], []).
outcome('ciff --answers 1 --answers all --query "between(1, 20, X)"', 0, ["Answer 20"], []).
outcome('ciff --label all --no-factoring --time-limit=99.5 --query "X in 4..5"', 0, ["X = 4", "X = 5"], []).
outcome('ciff loop --stable --query p', 0, ["relies on p, not(q)"], []).
outcome('ciff loop --stable --query "p, X \\= a"', 0, ["where X\\==a"], []).
outcome('ciff agent --global --query go', 0, ["believes +ready"], []).
outcome('ciff lamp --why --query "X = b, off(X)"', 0, ["assume off(b)"], []).
outcome('ciff lamp --html page --query "off(b)" && cat page', 0, ["Answer 1 assumes off(b).", "assume off(b)</b>"], []).
outcome('ciff endless --search fair --step-limit 50000 --query "p(X)"', 0, ["X = 0"], ["step_limit"]).
outcome('ciff endless --answers all --query "n(N)" | head -n 1', 0, ["Answer 1"], []).
outcome('trap "" PIPE; ciff endless --answers all --query "n(N)" | head -n 1', 0, ["Answer 1"], []).
outcome('ciff --answers 1 --query "X in 1..20" --best "max(X)"', 0, ["X = 20"], []).
outcome('echo "abducible(a). cost(a, 3)." | ciff - --why --query a --best "cost(C)"', 0, ["C = 3", "assume a"], []).
outcome('echo "abducible(a). cost(a, 3)." | ciff - --query a --best cost', 0, ["cost = 3"], []).
outcome('ciff --help', 0, ["--minimal none|subset|cardinality", "Exit status"], []).
outcome('ciff --version', 0, ["ciff 0."], []).
outcome('ciff lamp --query "battery(c, _)"', 1, ["There is no answer."], []).
outcome('ciff lamp --json --query "battery(c, _)"', 1, [], []).
outcome('ciff lamp --why --query "battery(Supply, Cell), Cell = d"', 1, ["c = d is false", "Supply = b"], []).
outcome('ciff', 2, [], ["--help"]).
outcome('ciff bad', 2, [], ["bad.alp:2", "write/1"]).
outcome('echo "a b." | ciff -', 2, [], ["<stdin>:1"]).
outcome('ciff lost', 2, [], ["lost"]).
outcome('ciff --query "a b"', 2, [], ["Syntax error"]).
outcome('ciff --query "true. false"', 2, [], ["one goal"]).
outcome('ciff --query "shell(true)"', 2, [], ["shell/1"]).
outcome('ciff lamp --external "[shell(+)]"', 2, [], ["unknown option --external"]).
outcome('ciff lamp --minimal Any', 2, [], ["--minimal", "Any"]).
outcome('ciff lamp --answers 0', 2, [], ["--answers", "0"]).
outcome('ciff lamp --time-limit', 2, [], ["--time-limit needs a value"]).
outcome('ciff lamp --stable --global', 2, [], ["exclude"]).
outcome('ciff lamp --stable --why', 2, [], ["do not explain"]).
outcome('ciff lamp --html lost/page', 2, [], ["lost/page"]).
outcome('ciff lamp --html ""', 2, [], ["cannot write"]).
outcome('ciff endless --step-limit 5000 --query "q(0)"', 2, [], ["step_limit"]).
outcome('ciff loop --query p', 3, ["undefined"], ["its own negation"]).
outcome('ciff loop --why --query p', 3, ["its own negation"], ["its own negation"]).
outcome('ciff agent --global --query stuck', 3, ["undefined"], ["never"]).

has(Text, Parts) :-
    ( Parts == [] -> Text == "" ; mentions(Text, Parts) ).

:- begin_tests(query_command).

test(outcome, forall(outcome(Line, Expected, Printed, Complained))) :-
    shell(Line, Status, Output, Complaint),
    assertion(( Status == Expected, has(Output, Printed), has(Complaint, Complained) )).
test(one_name_for_a_variable) :-
    objects('ciff lamp --json --query "off(f(X, _, N)), X \\== a, N > 3, Y = g(X, \'$(echo \\$)VAR\'(1))"', [Object]),
    _{assumptions: ["off(f(X, _A, N))"], inequalities: ["X\\==a"], constraints: ["N in 4..sup"]} :< Object,
    _{'X': "X", 'Y': "g(X, '$VAR'(1))"} :< Object.bindings.
test(terms_are_whole, Length == 500) :-
    objects('ciff --json --query "length(List, 500)"', [Object]),
    term_string(List, Object.bindings.'List'),
    length(List, Length).
test(a_deep_term, Length == 300001) :-
    objects('echo "d(0, z). d(N, s(T)) :- N > 0, M is N - 1, d(M, T)." | ciff - --json --query "d(100000, T)"',
            [Object]),
    string_length(Object.bindings.'T', Length).
test(values_in_json, forall(member(More-Value, ['cost'-3, 'cost --why'-3, 'cost --stable'-3, '"[cost, max(X)]"'-[3, 2]]))) :-
    atom_concat('echo "abducible(a). cost(a, 3)." | ciff - --json --query "a, X = 2" --best ', More, Line),
    objects(Line, [Object|_]),
    Object.value == Value.
test(undefined_in_json, true(Objects = [_{undefined: true}])) :-
    objects('ciff loop --json --query p', Objects).
test(progress_on_a_terminal) :-
    absolute_file_name('bin/ciff', Command),
    files(Files),
    with_files(Files, _,
               on_terminal([Command, endless, '--query', 'q(0)', '--progress', '0.0001', '--step-limit', 300000],
                           [], Screen)),
    mentions(Screen, ["conflicts", " MiB\r\e[K", "step_limit"]),
    \+ mentions(Screen, [" MiB\r\n"]).
test(as_apps, condition(( current_prolog_flag(version, Version), Version >= 90200 ))) :-
    shell('mkdir -p data/swi-prolog/pack; ln -s "$(dirname "$0")/.." data/swi-prolog/pack/ciff
           export XDG_DATA_HOME="$PWD/data"
           "$SWIPL" ciffweb --version && "$SWIPL" ciff lamp --query "battery(c, _)"', 1, Output, _),
    mentions(Output, ["ciffweb 0.", "There is no answer."]).

:- end_tests(query_command).
