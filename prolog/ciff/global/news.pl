:- module(ciff_global_news,
          [ initial_beliefs/2,          % +Store, +Literals
            ask_monitor/3               % +Store, +Monitor, +Listing
          ]).

/** <module> Beliefs that come from outside: the initial ones, and the monitor's news

No process assumes them, so news may contradict earlier news. The belief set never violates a denial: news
that would is held back, under the key `held`, until it is allowed or there is fresher news of the same atom.
*/

:- use_module(library(apply), [exclude/3, foldl/4]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_intersection/3]).
:- use_module(beliefs).
:- use_module(listing).
:- use_module(pool).
:- use_module(revision).
:- use_module(store).

%!  initial_beliefs(+Store, +Literals) is det.
%
%   @error ciff_global(Cause) if they contradict each other or a denial.

initial_beliefs(Store, Literals) :-
    must_be_beliefs(Literals),
    sort(Literals, Sorted),
    findall(Atom, member(+Atom, Sorted), Positive),
    findall(Atom, member(-Atom, Sorted), Negative),
    (   ord_intersection(Positive, Negative, [Both|_])
    ->  throw(error(ciff_global(contradictory_beliefs(Both)), _))
    ;   forall(member(Literal, Literals), initial_belief(Store, Literal))
    ).

initial_belief(Store, Literal) :-
    try_announcement(Store, Literal, Outcome),
    (   Outcome = denied(Denial, _)
    ->  throw(error(ciff_global(denied_belief(Literal, Denial)), _))
    ;   Outcome = allowed(Changes),
        commit(Store, Changes)
    ).

must_be_beliefs(Literals) :-
    must_be(list, Literals),
    must_be(acyclic, Literals),
    must_be(ground, Literals),
    (   member(Literal, Literals),
        \+ belief_literal(Literal)
    ->  type_error(signed_belief, Literal)
    ;   true
    ).

%!  ask_monitor(+Store, +Monitor, +Listing) is semidet.
%
%   Calls the monitor once and announces its news. Fails if the monitor fails, unless news that was held back
%   has come through.

ask_monitor(Store, Monitor, Listing) :-
    sorted_beliefs(Store, Listing, Beliefs),
    (   findall(Given, once(call(Monitor, Beliefs, Given)), [News])
    ->  must_be_beliefs(News),
        announce_news(Store, News)
    ;   belief_time(Store, Before),
        announce_news(Store, []),
        \+ belief_time(Store, Before)
    ).

announce_news(Store, News) :-
    (   store_take(Store, held, Held0)
    ->  true
    ;   Held0 = []
    ),
    foldl(announce_or_hold(Store), News, Held0, Held1),
    release(Store, Held1, Held),
    (   Held == []
    ->  true
    ;   store_put(Store, held, Held)
    ).

announce_or_hold(Store, Literal, Held0, Held) :-
    arg(1, Literal, Atom),
    exclude(is_about(Atom), Held0, Others),
    (   announced(Store, Literal)
    ->  Held = Others
    ;   append(Others, [Literal], Held)
    ).

is_about(Atom, Literal) :-
    arg(1, Literal, Atom).

release(Store, Held0, Held) :-
    exclude(announced(Store), Held0, Held1),
    (   Held1 == Held0
    ->  Held = Held0
    ;   release(Store, Held1, Held)
    ).

announced(Store, Literal) :-
    try_announcement(Store, Literal, allowed(Changes)),
    commit(Store, Changes).
