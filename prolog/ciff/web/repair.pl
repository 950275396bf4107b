:- module(ciffweb_repair,
          [ repair_settings/2,          % +Module:Options, -Settings
            site_repair/5               % +Rules, +RuleFiles, +Files, +Settings, -Repair
          ]).

/** <module> Searching for repairs

The first repair comes from the tidy program, if that has one within a budget. All the others come from the
complete program. See mend.pl.
*/

:- use_module('../running/options', [settings/3]).
:- use_module(answer).
:- use_module(check, [run_on_site/4]).
:- use_module(repair_program).
:- use_module(site).
:- use_module(xml, [page_digest/3, xml_page/3]).
:- use_module(library(apply), [foldl/4]).

%!  repair_settings(+Options, -Settings:dict) is det.
%
%   The translation is right only with `naf` and `factoring`, so they are on whatever Options say.

repair_settings(Options, Settings) :-
    settings(Options, [option(error_level, oneof([negative, any]), negative)], Given),
    put_dict(_{naf: true, factoring: true}, Given, Settings).

%!  site_repair(+Rules, +RuleFiles, +Files, +Settings, -Repair) is nondet.
%
%   The last argument of Repair is site(RuleFiles, Pages, Hosts, Constants). Pages lists File-Digest, Hosts
%   lists (File-XPath)-Element for the inserts, and Constants are those of the rules.

site_repair(Rules, RuleFiles, Files, Settings, repair(Inserts, Constraints, Left, Opaque)) :-
    findall(Constant, rule_constant(Rules, Constant), Constants),
    setup_call_cleanup(trie_new(Seen),
                       with_site(Rules, Files, Site,
                                 ( findall(File-Digest, file_digest(Site, File, Digest), Pages),
                                   distinct_repair(Rules, Site, Settings, Seen, Found) )),
                       trie_destroy(Seen)),
    Found = repair(Inserts, Constraints, Left, Hosts),
    Opaque = site(RuleFiles, Pages, Hosts, Constants).

file_digest(Site, File, Digest) :-
    site_shelf(Site, Shelf),
    site_file(Site, Page, File),
    page_digest(Shelf, Page, Digest).

distinct_repair(Rules, Site, Settings, Seen, Repair) :-
    (   tidy_answer(Rules, Site, Settings, Answer)
    ;   styled_answer(complete, Rules, Site, Settings, Answer)
    ),
    answer_repair(Site, Answer, Repair, Signature),
    trie_insert(Seen, Signature).

% A tidy repair need not be among the smallest. Where it has used up its budget the complete search goes on,
% and meets the caller's own limits again if those were the cause.
tidy_answer(Rules, Site, Settings0, Answer) :-
    _{minimal: none, step_limit: Limit} :< Settings0,
    findall(Page, site_file(Site, Page, _), Pages),
    foldl(add_budget(Site), Pages, 20_000_000, Budget),
    Steps is min(Limit, Budget),
    put_dict(step_limit, Settings0, Steps, Settings),
    catch(once(styled_answer(tidy, Rules, Site, Settings, Answer)), Error, ( \+ gave_up(Error), throw(Error) )).

add_budget(Site, Page, Budget0, Budget) :-
    site_shelf(Site, Shelf),
    xml_page(Shelf, Page, page(_, _, Nodes)),
    Budget is Budget0 + 2_000 * Nodes.

gave_up(error(resource_error(step_limit), _)).
gave_up(error(resource_error(memory_limit), _)).
gave_up(error(ciff_undefined(_), _)).

styled_answer(Style, Rules, Site, Settings0, Answer) :-
    get_dict(error_level, Settings0, Level),
    repair_program(Rules, Style, Level, Program),
    (   may_chain_for_ever(Rules)
    ->  put_dict(search, Settings0, fair, Settings)
    ;   Settings = Settings0
    ),
    run_on_site(Program, Site, Settings, Answer).
