#include "search/race.h"

#include "answer/answer.h"
#include "node/equality.h"
#include "node/lookahead.h"
#include "rewrite/implication.h"
#include "search/choose.h"
#include "search/optimum.h"
#include "search/tuning.h"

/* The ground solver knows no external, no order of rules to trace, and no negation as failure. */
void race_begin(Run *run) {
    Node *node = run->node;
    const RunOptions *options = &node->options;
    if (options->ground_ics && !options->naf && !options->debug && !options->external_count &&
        !(options->anytime && options->proof)) {
        run->race->grounder = grounder_create(&node->joiner);
        run->race->turn =
            FIRST_RACE_TURN + (uint64_t)TURN_PER_STATEMENT * program_statement_count(node->program);
    }
}

static void drop_guide(Run *run) {
    if (run->race->guide != NO_LITERAL) {
        SAT_ADD(run->sat, literal_not(run->race->guide));
        sat_backtrack(run->sat, 0);
    }
    run->race->guide = NO_LITERAL;
    run->node->lookahead->guided = false;
}

void race_end(Run *run) {
    drop_guide(run);
    run->race->grounder = NULL;
    run->race->won = false;
}

void race_guide(Run *run) {
    Race *race = run->race;
    const Answer *answer = &run->extractor->answer;
    drop_guide(run);
    sat_backtrack(run->sat, 0);
    race->guide = node_new_literal(run->node, MEANING_NONE, NO_TERM, NULL);
    run->node->lookahead->guided = true;
    race->chosen.count = 0;
    map_release(run->job, &race->is_chosen);
    VECTOR_EACH (atom, answer->abducibles) {
        VECTOR_PUSH(run->job, race->chosen, *atom);
        map_at(run->job, &race->is_chosen, *atom, 0)->number = 1;
    }
    for (uint32_t i = 0; i < answer->bindings.count; i++) {
        const Literal equal = equality_literal(run->node, term_unknown(i), answer->bindings.items[i], false);
        SAT_ADD(run->sat, literal_not(race->guide), equal);
    }
}

/* An atom with unknowns must be one of the chosen. */
static void guide_open_atom(Run *run, Literal atom, Term term) {
    Node *node = run->node;
    Machine *machine = node->refuter->machine;
    VECTOR_LOCAL(run->job, LiteralVector, ways);
    VECTOR_EACH (chosen, run->race->chosen) {
        machine_reset(machine);
        if (machine_unify(machine, (Value){term, 0, 0}, (Value){*chosen, 0, 0})) {
            const Literal equal = equality_literal(node, term, *chosen, false);
            VECTOR_PUSH(run->job, ways, equal);
        }
    }
    rule_add(node, &(RuleDraft){.tier = TIER_FACTORING,
                                .owner = NO_LITERAL,
                                .guards = (const Literal[]){run->race->guide, atom},
                                .guard_count = 2,
                                .conditions = ways.items,
                                .condition_count = ways.count});
}

bool race_follow(Run *run) {
    Race *race = run->race;
    const LiteralVector *atoms = &run->node->relations->atoms;
    for (uint32_t *next = &run->choices->cursors.guided; *next < atoms->count; ++*next) {
        const Literal atom = atoms->items[*next];
        const Term term = node_slot(run->node, atom)->term;
        job_step(run->job, 1);
        if (term_has_unknown(term)) {
            if (map_insert(run->job, &race->is_chosen, term, 0)) {
                guide_open_atom(run, atom, term);
            }
        } else if (!map_get(&race->is_chosen, term, 0).number) {
            if (sat_is_true(run->sat, atom)) {
                SAT_ADD(run->sat, literal_not(race->guide), literal_not(atom));
            } else {
                sat_imply(run->sat, literal_not(atom), &race->guide, 1);
            }
        }
    }
    return sat_has_news(run->sat);
}

static void ground(Run *run, uint64_t deadline) {
    Race *race = run->race;
    if (race->grounding == GROUNDING_OPEN && race->conflicts >= CONFLICTS_BEFORE_LABELS) {
        race->grounder->labels = true;
    } else if (race->grounding != GROUNDING_PAUSED) {
        return;
    }
    do {
        const uint64_t until = run->job->steps + STEPS_BETWEEN_WEIGHINGS;
        race->grounding = grounder_run(race->grounder, until < deadline ? until : deadline, deadline);
    } while (race->grounding == GROUNDING_PAUSED && run->job->steps <= deadline &&
             run->job->memory_used < run->job->memory_limit / GROUNDING_SHARE);
    if (race->grounding == GROUNDING_DONE) {
        race->solver = solver_create(run->node->program, &race->grounder->program);
        if (race->solver && run->optimum->best &&
            !best_ground(run->optimum->best, race->solver, &race->grounder->program)) {
            race->solver = NULL;
        }
        race->won = race->solver && !race->grounder->labels;
    }
    if (!race->solver && (race->grounding == GROUNDING_DONE || race->grounding == GROUNDING_FAILED ||
                          run->job->memory_used >= run->job->memory_limit / GROUNDING_SHARE)) {
        race_end(run);
    }
}

static SolverResult solve(Run *run, uint64_t end) {
    Answer *answer = &run->extractor->answer;
    for (;;) {
        const SolverResult result = solver_next(run->race->solver, run->race->won ? UINT64_MAX : end,
                                                &answer->bindings, &answer->abducibles);
        answer->inequalities.count = answer->constraints.count = answer->labels.count = 0;
        if (result != SOLVER_CANDIDATE) {
            return result;
        }
        best_evaluate(run->optimum->best, answer, true);
        best_keep(run->optimum->best, answer);
    }
}

SolverResult race_run(Run *run, uint64_t *deadline) {
    Race *race = run->race;
    const uint64_t end = run->job->steps + race->turn;
    if (race->grounder) {
        ground(run, end);
    }
    const SolverResult result = race->grounder && race->solver ? solve(run, end) : SOLVER_PAUSED;
    race->won = result != SOLVER_PAUSED;
    *deadline = race->grounder ? run->job->steps + (grounder_backlog(race->grounder) > race->turn
                                                        ? NODE_LEAD * race->turn
                                                        : race->turn / NODE_SHARE)
                               : UINT64_MAX;
    race->turn *= race->won ? 1 : 2;
    return result;
}
