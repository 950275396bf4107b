:- module(ciffweb_output,
          [ check_targets/2,            % +Targets, +Originals
            write_all/1                 % +Writers
          ]).

/** <module> Writing a set of files, all or none, and never over an original
*/

:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3]).

%!  check_targets(+Targets, +Originals) is det.
%
%   @error permission_error if a target is one of Originals, by any name, or is a directory.

check_targets(Targets, Originals) :-
    map_list_to_pairs(file_mark, Originals, Marked),
    keysort(Marked, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, ByMark),
    maplist(check_target(ByMark), Targets).

% Two names of one file have the same mark, and few other files do.
file_mark(File, Mark) :-
    (   exists_file(File)
    ->  size_file(File, Size),
        time_file(File, Time),
        Mark = Size-Time
    ;   Mark = none
    ).

check_target(Originals, Target) :-
    (   exists_directory(Target)
    ->  throw(error(permission_error(overwrite, directory, Target), context(ciffweb_apply/2, _)))
    ;   file_mark(Target, Mark),
        get_assoc(Mark, Originals, Alike),
        member(Original, Alike),
        same_file(Original, Target)
    ->  throw(error(permission_error(overwrite, original, Original),
                    context(ciffweb_apply/2, 'write the copies to another directory')))
    ;   true
    ).

%!  write_all(+Writers) is det.
%
%   Writers lists writer(Target, Write, Check): call(Write, Stream) writes a draft of that file, and
%   call(Check, Draft) throws if it is wrong, unless Check is `none`. All drafts pass before any takes its
%   name. After an error these drafts, and the directories made for them, are gone.

write_all(Writers) :-
    Made = made([]),
    setup_call_catcher_cleanup(true,
                               once(( maplist(write_draft(Made), Writers, Drafts),
                                      sig_atomic(maplist(publish, Drafts)) )),
                               Reason,
                               tidy_up(Reason, Made)).

write_draft(Made, writer(Target, Write, Check), Draft-Target) :-
    file_directory_name(Target, Directory),
    need_directory(Made, Directory),
    draft_name(Directory, Draft),
    note(Made, file(Draft)),
    setup_call_cleanup(open(Draft, write, Out, [type(binary)]),
                       ( call(Write, Out), flush_output(Out) ),
                       close(Out, [force(true)])),
    ( Check == none -> true ; call(Check, Draft) ).

need_directory(Made, Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        need_directory(Made, Parent),
        make_directory(Directory),
        note(Made, directory(Directory))
    ).

draft_name(Directory, Draft) :-
    current_prolog_flag(pid, Process),
    repeat,
    flag(ciffweb_draft, Number, Number + 1),
    format(atom(Draft), '~w/.ciffweb-~d-~d.tmp', [Directory, Process, Number]),
    \+ access_file(Draft, exist),
    !.

% The list outlives an exception, and is not copied at each step.
note(Made, Item) :-
    arg(1, Made, Items),
    nb_setarg(1, Made, [Item]),
    arg(1, Made, Cell),
    nb_linkarg(2, Cell, Items).

publish(Draft-Target) :-
    rename_file(Draft, Target).

tidy_up(Reason, made(Items)) :-
    (   Reason == exit
    ->  true
    ;   forall(member(Item, Items), catch(remove(Item), error(_, _), true))
    ).

remove(file(File)) :- delete_file(File).
remove(directory(Directory)) :- delete_directory(Directory).
