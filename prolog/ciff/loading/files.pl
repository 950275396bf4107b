:- module(ciff_files,
          [ source_file_name/3,         % +Specification, +Options, -File
            with_text_file/4,           % +File, -In, -Marked, :Goal
            with_decoded/5,             % +Decoded, +File, -In, -Marked, :Goal
            with_file_names/1           % :Goal
          ]).

/** <module> Finding and decoding text files
*/

:- use_module('../native').
:- autoload('../messages/errors', [load_error/2]).

:- meta_predicate
    with_text_file(+, -, -, 0),
    with_decoded(+, +, -, -, 0),
    with_file_names(0).

%!  source_file_name(+Specification, +Options, -File) is det.
%
%   File is the absolute name of a readable file. Options are those of absolute_file_name/3, such as
%   extensions([alp, '']).

source_file_name(Specification, Options, File) :-
    with_file_names(absolute_file_name(Specification, File, [access(read)|Options])).

%!  with_text_file(+File, -In, -Marked:boolean, :Goal) is semidet.
%
%   Calls Goal once, while In is a stream of the text of File with plain line ends. A byte-order mark
%   tells UTF-8 or UTF-16, and Marked says whether there is one. Any other file is UTF-8 if it can be, and
%   else Latin-1. Bytes that are no text are a load error at their line.

with_text_file(File, In, Marked, Goal) :-
    setup_call_cleanup(with_file_names(open(File, read, Bytes, [type(binary)])),
                       native_decode(Bytes, Decoded),
                       close(Bytes)),
    with_decoded(Decoded, File, In, Marked, Goal).

%!  with_decoded(+Decoded, +File, -In, -Marked:boolean, :Goal) is semidet.
%
%   The same for a result of native_decode/2.

with_decoded(Decoded, File, In, Marked, Goal) :-
    (   Decoded = text(In, Marked)
    ->  call_cleanup(once(Goal), close(In))
    ;   Decoded = fault(Cause, Line),
        load_error(Cause, File:Line)
    ).

%!  with_file_names(:Goal) is semidet.
%
%   Calls Goal once. In the C locale, which cannot spell accents, file names are UTF-8 meanwhile.

with_file_names(Goal) :-
    native_with_utf8_names(Goal).
