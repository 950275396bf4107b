#include "search/race.h"

#include "answer/answer.h"
#include "search/tuning.h"

/* The ground solver knows no external, no order of rules to trace, and no negation as failure. */
void race_begin(Run *run) {
    Node *node = run->node;
    const RunOptions *options = &node->options;
    if (options->ground_ics && !options->naf && !options->debug && !options->external_count &&
        !options->proof) {
        run->race->grounder = grounder_create(&node->joiner);
        run->race->turn = FIRST_TURN + (uint64_t)TURN_PER_STATEMENT * program_statement_count(node->program);
    }
}

void race_end(Run *run) {
    run->race->grounder = NULL;
}

static void ground(Run *run, uint64_t deadline) {
    Race *race = run->race;
    if (race->grounding == GROUNDING_OPEN && run->sat->counters.conflicts >= CONFLICTS_BEFORE_LABELS) {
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
        race->solver = solver_create(run->node->program, &race->grounder->program,
                                     run->node->options.minimal == MINIMAL_CARDINALITY);
        race->won = race->solver && !race->grounder->labels;
    }
    if (!race->solver && (race->grounding == GROUNDING_DONE || race->grounding == GROUNDING_FAILED ||
                          run->job->memory_used >= run->job->memory_limit / GROUNDING_SHARE)) {
        race_end(run);
    }
}

SolverResult race_run(Run *run, uint64_t *deadline) {
    Race *race = run->race;
    Answer *answer = &run->extractor->answer;
    const uint64_t end = run->job->steps + race->turn;
    if (race->grounder) {
        ground(run, end);
    }
    const SolverResult result =
        race->grounder && race->solver
            ? solver_next(race->solver, race->won ? UINT64_MAX : end, &answer->bindings, &answer->abducibles)
            : SOLVER_PAUSED;
    race->won = result != SOLVER_PAUSED;
    *deadline = race->grounder ? run->job->steps + race->turn / NODE_SHARE : UINT64_MAX;
    race->turn *= race->won ? 1 : 2;
    return result;
}
