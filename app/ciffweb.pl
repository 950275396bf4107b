% The command `swipl ciffweb`, which bin/ciffweb starts too.
:- use_module('../prolog/ciff/web/command', []).
:- use_module('../prolog/ciff/commands/shell', [run_command/2]).

:- initialization(run_command(ciffweb, ciffweb_command:web_command), main).
