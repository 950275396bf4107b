#include "search/optimum.h"

#include <math.h>
#include <string.h>

#include "answer/answer.h"
#include "node/deepening.h"
#include "search/choose.h"
#include "search/label.h"
#include "search/tuning.h"

/* A branch with a loop through negation has no correct instance. Any other that is undefined might. */
static bool may_hide_answers(const Node *node) {
    VECTOR_EACH (entry, node->rules->undecided) {
        if (strcmp(entry->why.cause, "negative_loop") != 0) {
            return true;
        }
    }
    return false;
}

/* A bound that rests on a limit says nothing of the answers beyond it. */
static bool retract(void *host, Literal assumption) {
    Run *run = host;
    const Node *node = run->node;
    if (assumption == node->deepening->within && run->job->steps > run->optimum->patience) {
        run->optimum->shallow = true;
        return false;
    }
    run->optimum->doubtful |= literal_not(assumption) == node->rules->undefined && may_hide_answers(node);
    return search_raise_limit(run, assumption);
}

void optimum_start(Run *run) {
    run->optimum->best = best_create(run->node, run->phase == PHASE_UNDEFINED, retract, run);
    run->optimum->patience = run->node->options.fair ? run->job->steps + FAIR_PATIENCE : UINT64_MAX;
}

bool optimum_choose(Run *run) {
    Best *best = run->optimum->best;
    if (!best || best_review(best) || optimiser_review(best->optimiser)) {
        return best != NULL;
    }
    const Literal choice = optimiser_next(best->optimiser, run->choices->free_level);
    if (run->optimum->largest < INFINITY && optimiser_exceeds(best->optimiser, 0, run->optimum->largest)) {
        search_end_phase(run);
        return true;
    }
    if (choice != NO_LITERAL && choice != LITERAL_TRUE) {
        search_decide(run, choice, true);
    }
    return choice != NO_LITERAL;
}

bool optimum_settle(Run *run) {
    return run->optimum->best && search_take_step(run, best_settle(run->optimum->best));
}

/* Returns false if the branch is no answer yet. */
static bool keep(Run *run) {
    Extractor *extractor = run->extractor;
    if (search_take_step(run, best_pin(run->optimum->best)) ||
        !answer_extract(extractor, &run->labeling->values) || answer_overlaps(extractor)) {
        return false;
    }
    if (answer_is_new(extractor)) {
        if (run->node->options.proof) {
            proof_build(extractor);
        }
        best_evaluate(run->optimum->best, &extractor->answer, false);
        best_keep(run->optimum->best, &extractor->answer);
    }
    return true;
}

Verdict optimum_judge(Run *run) {
    Best *best = run->optimum->best;
    if (!best) {
        return VERDICT_TRUE;
    }
    const bool past = best_measure(best);
    if (past && search_take_step(run, best_pin(best))) {
        return VERDICT_FALSE;
    }
    run->optimum->past = past && !run->optimum->shallow;
    if (run->optimum->past) {
        return VERDICT_TRUE;
    }
    VECTOR_EACH (criterion, best->criteria) {
        if (criterion->descent && descent_is_endless(criterion->descent)) {
            run->undecided = (Undecided){"unbounded", NO_STATEMENT, UINT32_MAX, NO_TERM};
            return VERDICT_OPEN;
        }
    }
    const bool keeps = run->node->options.anytime && run->phase == PHASE_ANSWERS;
    return (!keeps || keep(run)) && optimiser_accept(best->optimiser) &&
                   !search_take_step(run, best_pin(best))
               ? VERDICT_TRUE
               : VERDICT_FALSE;
}

void optimum_give(Run *run, bool ground) {
    Best *best = run->optimum->best;
    if (!best) {
        return;
    }
    best_evaluate(best, &run->extractor->answer, ground);
    best->kept = run->optimum->past ? best->kept : NULL;
    if (!ground) {
        best_restate(best, &run->extractor->premises);
    }
    if (!ground && run->node->options.minimal == MINIMAL_CARDINALITY) {
        run->optimum->largest = optimiser_bound(best->optimiser, 0);
    }
}

void optimum_end_answers(Run *run) {
    run->optimum->best = NULL;
    if (run->optimum->largest < INFINITY) {
        optimum_start(run);
    }
}
