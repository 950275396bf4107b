:- module(ciffweb_near,
          [ warn_of_near_tags/1         % +Site
          ]).

/** <module> Tags that may be misspelled, and so would match nothing
*/

:- use_module('../rules/rules', [rule_part/2, rule_query/4, sub_part/2]).
:- use_module('../thresholds').
:- use_module(pages, [page_tags/3]).
:- use_module(library(lists), [last/2, member/2]).
:- autoload('../messages', [web_warning/1]).

%!  warn_of_near_tags(+Site) is det.
%
%   Warns of each tag that is on none of its rule's pages while a near name is.

warn_of_near_tags(Site) :-
    _{rules: Rules, resources: Resources, shelf: Shelf} :< Site,
    findall(Path-Tags, setof(Tag, resource_tag(Shelf, Resources, Path, Tag), Tags), Known),
    forall(member(Rule, Rules), warn_of_rule(Known, Rule)).

resource_tag(Shelf, Resources, Path, Tag) :-
    member(resource(Path, Page), Resources),
    page_tags(Shelf, Page, Tags),
    member(Tag, Tags).

warn_of_rule(Known, Rule) :-
    findall(Path, rule_query(Rule, Path, _, _), Used),
    sort(Used, Paths),
    findall(Tag, ( member(Path, Paths), memberchk(Path-Tags, Known), member(Tag, Tags) ), Present),
    findall(Tag-Place, ( rule_query(Rule, _, Place, Term), sub_part(Term, element(Tag, _, _)) ), Uses),
    sort(1, @<, Uses, Written),
    forall(( member(Tag-Place, Written),
             \+ memberchk(Tag, Present),
             once(( member(Near, Present), near(Tag, Near), \+ holds_tag(Rule, Near, Tag) )) ),
           web_warning(near_tag(Place, Tag, Near))).

% As in `shows {{ without show {{ }} }}`, which is meant.
holds_tag(Rule, Outer, Tag) :-
    rule_part(Rule, element(Outer, _, Parts)),
    member(Part, Parts),
    sub_part(Part, element(Tag, _, _)).

near(Tag, Other) :-
    letters(Tag, Letters),
    letters(Other, OtherLetters),
    length(Letters, Count),
    length(OtherLetters, OtherCount),
    web_threshold(letters_per_slip, Each),
    Slips is min(2, min(Count, OtherCount) // Each),
    within_slips(Slips, Letters, OtherLetters).

letters(Name, Letters) :-
    atomic_list_concat(Pieces, :, Name),
    last(Pieces, Local),
    downcase_atom(Local, Plain),
    atom_codes(Plain, Letters).

within_slips(_, Same, Same).
within_slips(Slips, [Same|Letters], [Same|Others]) :-
    within_slips(Slips, Letters, Others).
within_slips(Slips, Letters, Others) :-
    succ(Fewer, Slips),
    slip(Letters, Others, Rest, OtherRest),
    within_slips(Fewer, Rest, OtherRest).

slip([_|Rest], [_|Others], Rest, Others).
slip([_|Rest], Others, Rest, Others).
slip(Rest, [_|Others], Rest, Others).
slip([First, Second|Rest], [Second, First|Others], Rest, Others).
