/*  library(ciff/web) against a direct matcher, on random sites and rules. */
:- module(test_web_property, []).
:- use_module(library(plunit)).
:- use_module(library(ciff/web)).
:- use_module(library(random)).
:- use_module('../random/trials', [seed/2]).
:- use_module('../support/answers', [printed/2]).
:- use_module(draw).
:- use_module(matcher).
:- use_module(repairs).
:- use_module(sites).

:- meta_predicate trial(+, 3).

% Calls Property with the rules, the site and its directory, and shows the files if it fails.
trial(Kinds, Property) :-
    draw_site(Site, Pages),
    maplist(draw_useful_rule(Site), Kinds, Rules),
    rules_file(Rules, RuleFile),
    (   in_site([RuleFile|Pages], Directory,
                catch(printed(call(Property, Rules, Site, Directory), _), Error,
                      ( print_message(error, Error), fail )))
    ->  true
    ;   forall(member(File, [RuleFile|Pages]), format(user_error, '~N~q~n', [File])),
        fail
    ).

% Most random rules match nothing, so a few are tried.
draw_useful_rule(Site, Kind, Rule) :-
    between(1, 4, Attempt),
    draw_rule(Kind, Site, Rule),
    ( Attempt == 4 ; Kind == positive ; direct_match(Rule, Site, _, _) ),
    !.

same_errors(Rules, Site, Directory) :-
    checked(Directory, Directory, Errors),
    direct_errors(Rules, Site, Errors).

checked(Directory, Pages, Errors) :-
    path(Directory, 'rules.xce', Rules),
    ciffweb_check(Rules, Pages, Found),
    local(Pages, Found, Errors).

% Random rules may call for insertions without end. Whole is false if there may be more repairs.
first_repairs(Directory, Level, Most, Repairs, Whole) :-
    Options = [error_level(Level), step_limit(1_000_000)],
    findall(Repair,
            limit(Most, catch(repair(Directory, Options, Repair),
                              error(resource_error(step_limit), _),
                              Repair = more)),
            Found),
    exclude(==(more), Found, Repairs),
    ( Found == Repairs, \+ length(Found, Most) -> Whole = true ; Whole = false ).

sound_repairs(Level, Rules, Site, Directory) :-
    first_repairs(Directory, Level, 4, Repairs, _),
    forall(member(Repair, Repairs),
           ( \+ \+ leaves_just_left(Directory, Repair),
             random_instance(Repair),
             leaves_just_left(Directory, Repair),
             local(Directory, Repair, repair(Inserts, _, Left, _)),
             inserted(Inserts, Site, Repaired),
             is_repair(Level, Rules, Site, Repaired),
             direct_errors(Rules, Repaired, Errors),
             sort(Left, Errors) )).

% An inserted element has another line in the copy than in Left, and an open value has become a constant.
leaves_just_left(Directory, Repair) :-
    in_site([], Copies, ( ciffweb_apply(Repair, Copies), checked(Directory, Copies, Found) )),
    local(Directory, Repair, repair(_, _, Left, _)),
    forall(member(web_error(Arguments, File:_), Found), memberchk(web_error(Arguments, File:_), Left)),
    forall(member(web_error(Arguments, File:_), Left), memberchk(web_error(Arguments, File:_), Found)).

% An open value that `where` orders stands only for integers.
complete_repairs(Rules, Site, Directory) :-
    first_repairs(Directory, negative, 60, Found, Whole),
    local(Directory, Found, Repairs),
    forall(( Whole == true,
             small_minimal_repair(Rules, Site, Inserts),
             \+ ( member(rule(_, _, [_|_]), Rules), sub_term(Value, Inserts), atom(Value), constant(Value) ),
             \+ is_uncalled_for(Rules, Site, Inserts) ),
           (   member(Repair, Repairs),
               instance_of(Inserts, Repair)
           ->  true
           ;   format(user_error, '~NMissing: ~q~n', [Inserts]),
               fail
           )).

% No rule calls for what only a `*` or an `unless` names.
is_uncalled_for(Rules, _, Inserts) :-
    sub_term(without(Item), Rules),
    sub_term(term(*, _, _), Item),
    sub_term(element(_, _), Inserts).
is_uncalled_for(Rules, Site, Inserts) :-
    sub_term(unless(_), Rules),
    mapsubterms(never_met, Rules, Strict),
    inserted(Inserts, Site, Repaired),
    \+ is_repair(any, Strict, Site, Repaired).

never_met(unless(_), unless(has(absent))).

:- begin_tests(web_property).

test(errors_are_those_of_the_direct_matcher, forall(seed(300, Seed))) :-
    seeded(Seed, trial([any, any, mendable], same_errors)).

test(every_instance_of_a_repair_leaves_just_left, forall(seed(80, Seed))) :-
    seeded(Seed, ( random_member(Level, [negative, any]),
                   random_member(Kinds, [ [mendable, any], [mendable, positive, any],
                                          [mendable, mendable, any] ]),
                   trial(Kinds, sound_repairs(Level)) )).

test(no_small_minimal_repair_is_missing, forall(seed(25, Seed))) :-
    seeded(Seed, ( random_member(Kinds, [[mendable, positive], [mendable, mendable]]),
                   trial(Kinds, complete_repairs) )).

% plunit draws all the seeds before the first trial.
seeded(Seed, Goal) :-
    set_random(seed(Seed)),
    once(Goal).

:- end_tests(web_property).
