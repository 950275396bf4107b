:- module(ciffweb_repair,
          [ repair_settings/2,          % +Module:Options, -Settings
            site_repair/3               % +Site, +Settings, -Repair
          ]).

/** <module> Searching for repairs

The first repair comes from the tidy program, if that has one within a budget. All the others come from the
complete program. See mend.pl.
*/

:- use_module('../running/options', [settings/3]).
:- use_module(answer).
:- use_module(check, [run_on_site/4]).
:- use_module(judge).
:- use_module(program/repair_program).
:- use_module(site/pages, [page_description/3, page_digest/3]).
:- use_module(site/site, [entities_option/1]).
:- use_module(thresholds).
:- autoload(prices, [with_prices/4]).
:- use_module(library(lists), [append/3, sum_list/2]).

%!  repair_settings(+Options, -Settings:dict) is det.
%
%   The translation is right only with `naf` and `factoring`, so they are on whatever Options say.

repair_settings(Options, Settings) :-
    entities_option(Entities),
    settings(Options, [option(error_level, oneof([negative, any]), negative), Entities], Given),
    put_dict(_{naf: true, factoring: true}, Given, Settings).

%!  site_repair(+Site, +Settings, -Repair) is nondet.
%
%   The last argument of Repair is a dict, with the site's `rule_files`, `root` and `entities`. In it `pages`
%   lists File-Digest, `hosts` lists (File-XPath)-Element for the inserts, and `constants` are those of the
%   rules.

site_repair(Site, Settings, repair(Inserts, Constraints, Left, Opaque)) :-
    _{rule_files: RuleFiles, rules: Rules, root: Root, entities: Entities, shelf: Shelf, files: Files} :< Site,
    findall(Constant, rule_constant(Rules, Constant), Constants),
    findall(File-Digest, ( arg(Page, Files, File), page_digest(Shelf, Page, Digest) ), Pages),
    setup_call_cleanup(trie_new(Seen), distinct_repair(Site, Settings, Seen, Found), trie_destroy(Seen)),
    Found = repair(Inserts, Constraints, Left, Hosts),
    Opaque = site{rule_files: RuleFiles, root: Root, entities: Entities, pages: Pages, hosts: Hosts,
                  constants: Constants}.

distinct_repair(Site, Settings, Seen, Repair) :-
    (   tidy_repair(Site, Settings, Seen, Repair-Signature)
    ;   styled_repair(complete, Site, Settings, Seen, Repair-Signature)
    ),
    trie_insert(Seen, Signature).

% A tidy repair need not be among the best. Where it has used up its budget the complete search goes on,
% and meets the caller's own limits again if those were the cause.
tidy_repair(Site, Settings0, Seen, Found) :-
    _{minimal: none, best: none, step_limit: Limit} :< Settings0,
    _{shelf: Shelf, files: Files} :< Site,
    findall(Count, ( arg(Page, Files, _), page_description(Shelf, Page, page(_, Count)) ), Counts),
    sum_list(Counts, Nodes),
    web_threshold(tidy_steps, Fixed),
    web_threshold(tidy_steps_per_node, Each),
    Steps is min(Limit, Fixed + Each * Nodes),
    put_dict(step_limit, Settings0, Steps, Settings),
    catch(once(styled_repair(tidy, Site, Settings, Seen, Found)), Error, ( \+ gave_up(Error), throw(Error) )).

gave_up(error(resource_error(step_limit), _)).
gave_up(error(resource_error(memory_limit), _)).
gave_up(error(ciff_undefined(_), _)).

styled_repair(Style, Site, Settings0, Seen, Found) :-
    get_dict(rules, Site, Rules),
    get_dict(error_level, Settings0, Level),
    repair_program(Rules, Style, Level, Plain),
    (   get_dict(best, Settings0, none)
    ->  Program-Priced = Plain-Settings0
    ;   with_prices(Plain, Settings0, Program, Priced)
    ),
    (   may_chain_for_ever(Rules)
    ->  put_dict(search, Priced, fair, Settings)
    ;   Settings = Priced
    ),
    judged_repair(Program, Site, Settings, Seen, Found).

% An answer with wrong verdicts starts the search anew, with denials of those.
judged_repair(Program, Site, Settings, Seen, Repair-Signature) :-
    catch(( run_on_site(Program, Site, Settings, Answer),
            answer_repair(Site, Answer, Repair, Signature),
            wrong_verdicts(Site, Seen, Answer, Repair, Denials),
            ( Denials == [] -> true ; throw(ciffweb_denials(Denials)) )
          ),
          ciffweb_denials(Learned),
          ( append(Program, Learned, Stricter),
            judged_repair(Stricter, Site, Settings, Seen, Repair-Signature)
          )).
