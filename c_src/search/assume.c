/* The literals that are chosen before all others, and what to do when they cannot all hold: that no branch is
 * undefined, the depth limit of a fair search, and the bound or the soft literals of a minimal one. */
#include "node/deepening.h"
#include "rewrite/pool.h"
#include "search/choose.h"
#include "search/minimal.h"

static bool in_core(const LiteralVector *core, Literal literal) {
    VECTOR_EACH (member, *core) {
        if (*member == literal) {
            return true;
        }
    }
    return false;
}

static void end_phase(Run *run) {
    Minimality *minimality = run->minimality;
    if (run->phase == PHASE_UNDEFINED || run->node->rules->undefined == NO_LITERAL) {
        run->phase = PHASE_OVER;
        return;
    }
    run->phase = PHASE_UNDEFINED;
    pools_close(run->node);
    if (run->node->options.minimal == MINIMAL_CARDINALITY && run->answers > 0) {
        minimal_count_from(run, minimality->bound); /* a larger branch would not have counted anyway */
    } else {
        minimality->thrift = THRIFT_NONE;
        minimality->softs.count = 0;
        minimality->within_bound = NO_LITERAL;
    }
}

/* These assumptions exclude each other. */
static void give_way(Run *run, const LiteralVector *core) {
    Minimality *minimality = run->minimality;

    const bool too_shallow = in_core(core, run->node->deepening->within);
    const bool may_grow = run->answers == 0 || run->node->options.minimal == MINIMAL_SUBSET;
    const bool too_few = may_grow && in_core(core, minimality->within_bound);
    const uint32_t fixed =
        run->node->rules->undefined != NO_LITERAL && in_core(core, literal_not(run->node->rules->undefined));
    if (in_core(core, run->node->pools->literal)) {
        sat_backtrack(run->sat, 0);
        pools_enlarge(run->node);
        return;
    }
    if (minimality->thrift == THRIFT_CORES && may_grow && core->count > fixed) {
        minimal_relax(run, core);
        return;
    }
    sat_backtrack(run->sat, 0);
    if (too_few && (!too_shallow || run->job->steps > minimality->patience)) {
        minimal_count_from(run, minimality->bound + 1);
    } else if (too_shallow) {
        deepening_raise(run->node);
    } else {
        end_phase(run);
    }
}

static bool insist_on(Run *run, Literal literal) {
    Sat *sat = run->sat;
    if (literal == NO_LITERAL || sat_is_true(sat, literal)) {
        return false;
    }
    if (sat_is_open(sat, literal)) {
        search_decide(run, literal, true);
    } else if (sat_state(sat, literal)->level >= run->choices->free_level) {
        sat_backtrack(sat, run->choices->free_level - 1);
    } else {
        VECTOR_LOCAL(run->job, LiteralVector, core);
        sat_decisions_behind(sat, literal_not(literal), &core);
        VECTOR_PUSH(run->job, core, literal);
        give_way(run, &core);
    }
    return true;
}

bool search_assume(Run *run) {
    const Minimality *minimality = run->minimality;
    const Literal undefined = run->node->rules->undefined;
    if (pools_review(run->node)) {
        sat_backtrack(run->sat, 0);
        return true;
    }
    if (minimal_update(run) ||
        (undefined != NO_LITERAL && insist_on(run, undefined | (run->phase == PHASE_ANSWERS))) ||
        insist_on(run, run->node->deepening->within) || insist_on(run, minimality->within_bound) ||
        insist_on(run, run->node->pools->literal)) {
        return true;
    }
    for (uint32_t *next = &run->choices->cursors.softs; *next < minimality->softs.count; ++*next) {
        const Literal soft = minimality->softs.items[*next];
        if (!(minimality->thrift == THRIFT_SUBSET && sat_is_false(run->sat, soft)) && insist_on(run, soft)) {
            return true;
        }
    }
    return false;
}
