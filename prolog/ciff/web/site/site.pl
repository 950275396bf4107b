:- module(ciffweb_site,
          [ entities_option/1,          % -Declaration
            plan_site/4,                % +RuleSpecifications, +PageSpecifications, +Settings, -Plan
            with_site/4,                % +Plan, ?Faults, -Site, :Goal
            site_sources/3,             % +Site, +Program, -Sources
            node_place/3                % +Site, +Node, -Place
          ]).

/** <module> Reading the rules and pages of a site, and giving the pages to the engine

A _site_ is a dict:

  - rule_files, rules: see rules.pl;
  - root, entities: the site's directory, and the option that says whether entities are read below it;
  - shelf, files: the pages, and a term whose arguments are their files, by page number;
  - resources: resource(Path, Page) for each page that a rule's Path names;
  - targets: a trie in which links.pl notes what links lead to. At first it maps each file to page(Page).
*/

:- use_module('../rules/rules', [read_rules/2, rule_query/4]).
:- use_module(facts, [page_facts/4]).
:- use_module(files).
:- use_module(near, [warn_of_near_tags/1]).
:- use_module(pages).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [member/2]).
:- autoload(library(ordsets), [ord_memberchk/2]).
:- autoload('../messages', [web_fault/2, web_warning/1]).

:- meta_predicate with_site(+, ?, -, 0).

%!  entities_option(-Declaration) is det.
%
%   For settings/3.

entities_option(option(entities, oneof([internal, local]), internal)).

%!  plan_site(+RuleSpecifications, +PageSpecifications, +Settings, -Plan) is det.
%
%   Reads the rules and finds the pages. Plan is the site so far, with `files` as a list and with Path-Files in
%   `resources`.

plan_site(RuleSpecifications, PageSpecifications, Settings, Plan) :-
    need_page_reader,
    rule_files(RuleSpecifications, RuleFiles),
    read_rules(RuleFiles, Rules),
    findall(Path, ( member(Rule, Rules), rule_query(Rule, Path, _, _) ), Used),
    sort(Used, Paths),
    page_files(PageSpecifications, Paths, Root, Files),
    findall(Path-Named, ( member(Path, Paths), named_files(Path, Files, Named) ), Resources),
    (   member(Rule, Rules),
        rule_query(Rule, Path, Place, _),
        memberchk(Path-[], Resources)
    ->  length(Files, Count),
        web_fault(no_page(Path, Count), Place)
    ;   get_dict(entities, Settings, Entities),
        Plan = site{rule_files: RuleFiles, rules: Rules, root: Root, entities: Entities, files: Files,
                    resources: Resources}
    ).

%!  with_site(+Plan, ?Faults:list, -Site:dict, :Goal) is nondet.
%
%   Calls Goal while the good pages are at hand. Faults are the errors of the others. If it is given as `[]`,
%   the first is raised.

with_site(Plan, Faults, Site, Goal) :-
    with_shelf(Shelf, setup_call_cleanup(trie_new(Targets),
                                         ( fill_site(Plan, Shelf, Targets, Faults, Site), Goal ),
                                         trie_destroy(Targets))).

fill_site(Plan, Shelf, Targets, Faults, Site) :-
    _{files: Files, resources: Named} :< Plan,
    maplist(shelve(Plan, Shelf, Targets), Files, Outcomes),
    convlist(good_file, Outcomes, Good),
    faults(Shelf, Outcomes, Found),
    (   Faults = Found
    ->  true
    ;   Found = [First|_],
        throw(First)
    ),
    compound_name_arguments(Numbered, files, Good),
    findall(resource(Path, Page),
            ( member(Path-Own, Named), member(File, Own), trie_lookup(Targets, File, page(Page)) ),
            Resources),
    put_dict(_{shelf: Shelf, targets: Targets, files: Numbered, resources: Resources}, Plan, Site),
    warn_of_near_tags(Site).

shelve(Plan, Shelf, Targets, File, File-Outcome) :-
    try_page(Plan, Shelf, File, File, Outcome),
    (   Outcome = page(Page, Remark)
    ->  trie_insert(Targets, File, page(Page)),
        ( Remark == none -> true ; web_warning(page(File, Remark)) )
    ;   true
    ).

good_file(File-page(_, _), File).

% A chapter that a book takes in as an entity need not be a page by itself.
faults(Shelf, Outcomes, Faults) :-
    findall(File, ( member(_-page(Page, _), Outcomes), included_file(Shelf, Page, File) ), Found),
    sort(Found, Included),
    findall(Error, ( member(File-error(Error), Outcomes), \+ ord_memberchk(File, Included) ), Faults).

%!  site_sources(+Site, +Program, -Sources:list) is det.
%
%   Sources give run_ciff/4 the resources and, of the pages that they name, the facts of the predicates that
%   Program declares dynamic.

site_sources(Site, Program, [terms(Resources), terms(Paths), internal(texts(Text, Goal))]) :-
    _{shelf: Shelf, resources: Resources, root: Root, files: Files} :< Site,
    findall(page_path(Page, Path),
            ( memberchk((:- dynamic(page_path/2)), Program),
              arg(Page, Files, File),
              path_below(Root, Path, File) ),
            Paths),
    Goal = ciffweb_site:named_facts(Shelf, Resources, Program, Text).

:- public named_facts/4.

named_facts(Shelf, Resources, Program, Text) :-
    sort(2, @<, Resources, Named),
    member((:- dynamic(Indicator)), Program),
    member(resource(_, Page), Named),
    page_facts(Shelf, Page, Indicator, Text).

%!  node_place(+Site, +Node, -Place) is det.
%
%   Place is File:Line. An inserted element has the place of the original one under which it stands.

node_place(Site, new(Parent, _, _), Place) =>
    node_place(Site, Parent, Place).
node_place(Site, Node, Place) =>
    _{shelf: Shelf, files: Files} :< Site,
    element_description(Shelf, Node, element(_, _, _, Page, Line)),
    arg(Page, Files, File),
    Place = File:Line.
