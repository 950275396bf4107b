% The command `swipl ciff`, which bin/ciff starts too.
:- use_module('../prolog/ciff/commands/query', []).
:- use_module('../prolog/ciff/commands/shell', [run_command/2]).

:- initialization(run_command(ciff, ciff_query_command:query_command), main).
