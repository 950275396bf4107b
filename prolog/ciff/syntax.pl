:- module(ciff_syntax,
          [ op(1150, xfx, implies),
            op(900, fy, not),
            op(760, yfx, #<==>),
            op(750, xfy, #==>),
            op(750, yfx, #<==),
            op(740, yfx, #\/),
            op(730, yfx, #\),
            op(720, yfx, #/\),
            op(710, fy, #\),
            op(700, xfx, #=),
            op(700, xfx, #\=),
            op(700, xfx, #<),
            op(700, xfx, #>),
            op(700, xfx, #=<),
            op(700, xfx, #>=),
            op(700, xfx, in),
            op(700, xfx, ins),
            op(450, xfx, ..)
          ]).

/** <module> The operators of the language

Programs are read and printed in this module. It lies directly over `system`, so the operators and flags
of the application do not change what a program means. The priorities are those of library(clpfd).
*/

:- set_module(base(system)).
:- set_prolog_flag(double_quotes, string).
:- set_prolog_flag(back_quotes, codes).
:- set_prolog_flag(rational_syntax, compatibility).
:- op(1180, xfx, ==>).
:- op(1150, fx, abducible).
:- op(700, xfx, [=/=, #<>, '.=.', '.<>.', '.<.', '.>.', '.=<.', '.>=.']).
