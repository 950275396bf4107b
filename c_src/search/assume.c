/* The literals that are chosen before all others, and what to do when they cannot all hold: that no branch is
 * undefined, the depth limit, the pools, and the answer that is to be proved. */
#include "node/deepening.h"
#include "rewrite/pool.h"
#include "search/choose.h"
#include "search/minimal.h"
#include "search/optimum.h"
#include "search/race.h"

void search_end_phase(Run *run) {
    sat_backtrack(run->sat, 0);
    if (run->phase == PHASE_UNDEFINED || run->node->rules->undefined == NO_LITERAL) {
        run->phase = PHASE_OVER;
        return;
    }
    run->phase = PHASE_UNDEFINED;
    pools_close(run->node);
    run->minimality->denies_first = false;
    optimum_end_answers(run);
}

bool search_raise_limit(Run *run, Literal limit) {
    Node *node = run->node;
    if (limit != node->pools->literal && limit != node->deepening->within) {
        return false;
    }
    sat_backtrack(run->sat, 0);
    if (limit == node->pools->literal) {
        pools_enlarge(node);
    } else {
        deepening_raise(node);
    }
    return true;
}

/* The literal is false by the assumptions before it. The latest kind of limit among them gives way. */
static void give_way(Run *run, Literal literal) {
    VECTOR_LOCAL(run->job, LiteralVector, core);
    VECTOR_PUSH(run->job, core, literal);
    sat_decisions_behind(run->sat, literal_not(literal), &core);
    const Literal limits[] = {run->node->pools->literal, run->node->deepening->within, run->race->guide};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        VECTOR_EACH (member, core) {
            if (*member == limits[i]) {
                if (!search_raise_limit(run, *member)) {
                    race_end(run);
                }
                return;
            }
        }
    }
    search_end_phase(run);
}

static bool insist_on(Run *run, Literal literal) {
    Sat *sat = run->sat;
    Choices *choices = run->choices;
    if (literal == NO_LITERAL || sat_is_true(sat, literal)) {
        return false;
    }
    if (sat_level(sat) > choices->cursors.limits) {
        sat_backtrack(sat, choices->cursors.limits);
    } else if (sat_is_open(sat, literal)) {
        search_decide(run, literal, true);
        choices->cursors.limits++;
    } else {
        give_way(run, literal);
    }
    return true;
}

bool search_assume(Run *run) {
    const Literal undefined = run->node->rules->undefined;
    if (!run->optimum->best && pools_review(run->node)) { /* each core would rest on the pools */
        sat_backtrack(run->sat, 0);
        return true;
    }
    return (undefined != NO_LITERAL && insist_on(run, undefined | (run->phase == PHASE_ANSWERS))) ||
           insist_on(run, run->race->guide) || insist_on(run, run->node->deepening->within) ||
           insist_on(run, run->node->pools->literal);
}
