:- module(ciff_global_listing,
          [ new_listing/1,              % -Listing
            sorted_beliefs/3            % +Store, +Listing, -Beliefs
          ]).

/** <module> The belief set as a sorted list, for each answer and each call of the monitor

Sorting it each time would make a long run quadratic. So the list is changed in place: it is the lowest level of a
skip list. That happens only after the user's code has been backtracked over, and so has let go of it.

Each level is a list with a first cell that is less than any literal. Above level 0 an element is
down(Literal, Cell), where Cell holds Literal on the level below. The changes since the last request are
logged by beliefs.pl, unless there are so many that sorting anew is cheaper.
*/

:- use_module(beliefs, [belief_time/2, complement/2]).
:- use_module(store).

:- set_prolog_flag(optimise, true).

top_level(10).

%!  new_listing(-Listing) is det.
%
%   Listing is listing(Time, Top), where Top is the first cell of the highest level.

new_listing(listing(none, none)).

%!  sorted_beliefs(+Store, +Listing, -Beliefs) is det.

sorted_beliefs(Store, Listing, Beliefs) :-
    belief_time(Store, Now),
    (   arg(1, Listing, Now)
    ->  true
    ;   update(Store, Listing, Now),
        nb_setarg(1, Listing, Now),
        store_count(Store, atoms, Size),
        Last is Now + Size // 8 + 2,
        store_put(Store, log_until, Last)
    ),
    arg(2, Listing, Top),
    lowest(Top, Beliefs).

lowest([First|Rest], Beliefs) :-
    (   First = down(_, Below)
    ->  lowest(Below, Beliefs)
    ;   Beliefs = Rest
    ).

update(Store, Listing, Now) :-
    (   store_get(Store, change(Now), _)
    ->  Listing = listing(Before, Top),
        First is Before + 1,
        forall(( between(First, Now, Time), store_take(Store, change(Time), Literal) ),
               replace(Top, Literal))
    ;   store_take_all(Store, change(_), _),
        store_all(Store, belief(_), Beliefs),
        build(0, [0|Beliefs], Top),
        nb_setarg(2, Listing, Top)
    ).

build(Level, Cells, Top) :-
    (   top_level(Level)
    ->  Top = Cells
    ;   Above is Level + 1,
        Cells = [_|Rest],
        rising(Rest, Above, Elements),
        build(Above, [down(0, Cells)|Elements], Top)
    ).

rising(Cells, Level, Elements) :-
    (   Cells = [Element|Rest]
    ->  key(Element, Literal),
        (   reaches(Literal, Level)
        ->  Elements = [down(Literal, Cells)|More]
        ;   Elements = More
        ),
        rising(Rest, Level, More)
    ;   Elements = []
    ).

%   One literal in four of a level is also on the next.

reaches(Literal, Level) :-
    term_hash(Literal, Hash),
    Hash /\ (4 ** Level - 1) =:= 0.

key(Element, Literal) :-
    (   Element = down(Key, _)
    ->  Literal = Key
    ;   Literal = Element
    ).

replace(Top, Literal) :-
    complement(Literal, Complement),
    remove(Top, Complement),
    top_level(Level),
    insert(Level, Top, Literal, _).

remove(Start, Literal) :-
    last_before(Start, Literal, Cell),
    (   Cell = [_, Next|Rest],
        key(Next, Literal)
    ->  nb_linkarg(2, Cell, Rest)
    ;   true
    ),
    (   Cell = [down(_, Below)|_]
    ->  remove(Below, Literal)
    ;   true
    ).

insert(Level, Start, Literal, New) :-
    last_before(Start, Literal, Cell),
    (   Cell = [down(_, Below)|_]
    ->  Lower is Level - 1,
        insert(Lower, Below, Literal, NewBelow),
        (   reaches(Literal, Level)
        ->  splice(Cell, down(Literal, none), New),
            New = [Element|_],
            nb_linkarg(2, Element, NewBelow)
        ;   true
        )
    ;   splice(Cell, Literal, New)
    ).

%   Only copies and terms that already outlive backtracking are linked in.

splice(Cell, Element, New) :-
    arg(2, Cell, Rest),
    nb_setarg(2, Cell, [Element]),
    arg(2, Cell, New),
    nb_linkarg(2, New, Rest).

last_before(Cell, Literal, Last) :-
    arg(2, Cell, Rest),
    (   Rest = [Next|_],
        key(Next, Key),
        Key @< Literal
    ->  last_before(Rest, Literal, Last)
    ;   Last = Cell
    ).
