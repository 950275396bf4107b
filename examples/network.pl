% An application that keeps its data in its own predicates, asks for the smallest diagnoses and prints why.
% It finds the faults that explain which machines of an office cannot reach the router.
%
% Start `swipl -p library=prolog` in the project's folder, and ask:
%
%   ?- use_module('examples/network').
%   true.
%
%   ?- diagnosis([offline(printer), offline(laptop), online(server)], Faults).
%   Faults = [down(upstairs)].
%
% explain/1 takes the same reports, and prints the clauses that lead to each fault.

:- module(network, [diagnosis/2, explain/1, cable/2]).
:- use_module(library(ciff)).

%!  cable(?Device:atom, ?Uplink:atom) is nondet.
%
%   The wiring. Assert or retract a cable, and the next diagnosis takes it into account.

:- dynamic cable/2.

cable(downstairs, router).
cable(upstairs, router).
cable(server, downstairs).
cable(server, upstairs).
cable(printer, upstairs).
cable(laptop, upstairs).
cable(desktop, downstairs).

:- begin_ciff(faults).

abducible(down(_Device)).

online(router) :- not(down(router)).
online(Device) :- cable(Device, Uplink), not(down(Device)), online(Uplink).

offline(Device) :- not(online(Device)).

:- end_ciff.

sources([block(faults), clauses(network:cable/2)]).

%!  diagnosis(+Reports:list, -Faults:list) is nondet.
%
%   Faults is a smallest set of down(Device) that agrees with the online(Device) and offline(Device) in Reports.

diagnosis(Reports, Faults) :-
    sources(Sources),
    abduce(Sources, Reports, Faults, [minimal(cardinality)]).

%!  explain(+Reports:list) is semidet.
%
%   Prints why each smallest diagnosis explains Reports.

explain(Reports) :-
    sources(Sources),
    current_ciff_flag(minimal, Before),
    setup_call_cleanup(set_ciff_flag(minimal, cardinality),
                       ciff_why(Sources, Reports),
                       set_ciff_flag(minimal, Before)).
