:- module(ciff_basics,
          [ among/2,                    % +List, ?Item
            prepend/3                   % +Items, +List, -Joined
          ]).

/** <module> Lists, for the modules that most calls load

Loading library(lists) would add a fifth to the time that the pack needs to start.
*/

%!  among(+List, ?Item) is nondet.
%
%   As member/2.

among([First|Rest], Item) :-
    ( Item = First ; among(Rest, Item) ).

%!  prepend(+Items, +List, -Joined) is det.
%
%   As append/3.

prepend([], List, List).
prepend([Item|Items], List, [Item|Rest]) :-
    prepend(Items, List, Rest).
