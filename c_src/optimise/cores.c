#include "optimise/cores.h"

#include <float.h>
#include <math.h>

#include "base/map.h"
#include "optimise/counter.h"
#include "optimise/tuning.h"

typedef struct {
    Counter *counter; /* of its softs; or NULL */
    uint32_t least;   /* of them that are known to be true, once the soft that has this core is */
    Weight weight;
} Core;

typedef struct {
    Literal cost;
    Weight weight; /* that no core has taken */
    Weight whole;
    Core core; /* whose count it stands for, until it is in one itself */
} Soft;

typedef struct {
    uint32_t place;
    uint32_t level;
} Decided;

typedef struct {
    LiteralVector core; /* the lightest first; empty while none is on trial */
    uint32_t omitted;   /* from the pass; those before it stay in the core */
    uint32_t in_vain;   /* trials since the core last got smaller */
    uint64_t conflicts; /* at which this trial ends, */
    uint64_t steps;     /* and the last */
} Trial;

struct Cores {
    Sat *sat;
    Retraction retract;
    void *host;
    VECTOR(Soft) softs;
    IndexVector places; /* by literal: one more than that of its soft */
    uint64_t changes;
    Weight bound;
    Weight lightest; /* of the strata so far; 0 before the first pass */

    CostVector pass; /* the softs to decide, in their order */
    bool planned;
    uint32_t late; /* here begin those that have come since */
    VECTOR(Decided) decided;
    uint32_t next;
    uint32_t first_level; /* of its decisions, or NO_LEVEL */
    bool skipped;         /* some soft that the pass has gone by is true */
    VECTOR(Core) found;   /* still without a soft */

    Trial trial;
    uint64_t conflicts; /* at the last core, */
    uint64_t steps;     /* both */
};

Cores *cores_create(Sat *sat, Retraction retract, void *host) {
    const Cores cores = {.sat = sat,
                         .retract = retract,
                         .host = host,
                         .first_level = NO_LEVEL,
                         .conflicts = sat->counters.conflicts,
                         .steps = sat->job->steps};
    return job_duplicate(sat->job, &cores, sizeof cores);
}

static Soft *soft_of(const Cores *cores, Literal cost) {
    const uint32_t place = cost < cores->places.count ? cores->places.items[cost] : 0;
    return place ? &cores->softs.items[place - 1] : NULL;
}

static bool is_live(const Cores *cores, const Soft *soft) {
    return soft->weight > 0 && !sat_is_settled(cores->sat, literal_not(soft->cost));
}

static bool is_due(const Cores *cores, const Soft *soft) {
    return soft->weight > 0 && soft->weight >= cores->lightest;
}

static void add_soft(Cores *cores, Cost cost, Core core) {
    Job *job = cores->sat->job;
    while (cores->places.count <= cost.literal) {
        VECTOR_PUSH(job, cores->places, 0);
    }
    if (!soft_of(cores, cost.literal)) {
        VECTOR_PUSH(job, cores->softs, (Soft){.cost = cost.literal, .core = core});
        cores->places.items[cost.literal] = cores->softs.count;
    }
    soft_of(cores, cost.literal)->weight += cost.weight;
    soft_of(cores, cost.literal)->whole += cost.weight;
}

/* One that comes late joins the strata at once, and ends the trials: else a branch could go on for ever on
 * light ones. */
void cores_add(Cores *cores, Cost cost) {
    add_soft(cores, cost, (Core){0});
    cores->trial.steps = 0;
    if (!cores->trial.core.count) {
        cores->planned &= cost.weight >= cores->lightest;
        VECTOR_PUSH(cores->sat->job, cores->pass, cost);
    }
    cores->lightest = fmin(cores->lightest, cost.weight);
}

static void note_core(Cores *cores, Core core) {
    if (core.counter && core.least < core.counter->size) {
        VECTOR_PUSH(cores->sat->job, cores->found, core);
    }
}

void cores_charge(Cores *cores, const LiteralVector *costs, Weight weight) {
    Job *job = cores->sat->job;
    VECTOR_EACH (cost, *costs) {
        weight = fmin(soft_of(cores, *cost)->weight, weight);
    }
    if (weight == 0) {
        return;
    }
    VECTOR_EACH (cost, *costs) {
        Soft *soft = soft_of(cores, *cost);
        soft->weight -= weight;
        soft->weight = soft->weight < fmin(1, soft->whole * ROUNDING) ? 0 : soft->weight;
        note_core(cores, soft->core);
        soft->core.counter = NULL;
    }
    note_core(cores,
              (Core){costs->count > 1 ? counter_create(job, costs->items, costs->count) : NULL, 1, weight});
    cores->changes++;
    cores->bound += weight;
    cores->conflicts = cores->sat->counters.conflicts;
    cores->steps = job->steps;
}

void cores_end_pass(Cores *cores) {
    sat_backtrack(cores->sat, 0);
    VECTOR_EACH (core, cores->found) {
        core->least++;
        add_soft(cores, (Cost){counter_at_least(cores->sat, core->counter, core->least), core->weight},
                 *core);
    }
    cores->found.count = 0;
    cores->skipped = cores->planned = false;
}

static void next_trial(Cores *cores) {
    Sat *sat = cores->sat;
    Trial *trial = &cores->trial;
    if (trial->omitted == trial->core.count || trial->core.count == 1 || trial->in_vain == VAIN_TRIALS ||
        sat->job->steps > trial->steps) {
        cores_charge(cores, &trial->core, INFINITY);
        trial->core.count = 0;
        cores_end_pass(cores);
        return;
    }
    sat_backtrack(sat, 0);
    cores->pass.count = cores->decided.count = cores->next = 0;
    for (uint32_t i = trial->core.count; i-- > 0;) {
        if (i != trial->omitted) {
            VECTOR_PUSH(sat->job, cores->pass, (Cost){trial->core.items[i], 0});
        }
    }
    trial->conflicts = sat->counters.conflicts + TRIAL_CONFLICTS;
}

static void start_trials(Cores *cores, const LiteralVector *costs) {
    Job *job = cores->sat->job;
    VECTOR_LOCAL(job, CostVector, sorted);
    VECTOR_EACH (cost, *costs) {
        VECTOR_PUSH(job, sorted, (Cost){*cost, soft_of(cores, *cost)->weight});
    }
    costs_sort(&sorted);
    while (sorted.count) {
        VECTOR_PUSH(job, cores->trial.core, VECTOR_POP(sorted).literal);
    }
    cores->changes++;
    cores->trial.omitted = cores->trial.in_vain = 0;
    cores->trial.steps = job->steps + TRIAL_EFFORT * (job->steps - cores->steps);
    next_trial(cores);
}

/* These members of the core on trial are one too. */
static void narrow_trial(Cores *cores, const LiteralVector *costs) {
    Trial *trial = &cores->trial;
    const Trial before = *trial;
    Map members = {0};
    VECTOR_EACH (cost, *costs) {
        map_at(cores->sat->job, &members, 1, *cost)->number = 1;
    }
    trial->core.count = trial->omitted = trial->in_vain = 0;
    for (uint32_t i = 0; i < before.core.count; i++) {
        if (map_get(&members, 1, before.core.items[i]).number) {
            trial->core.items[trial->core.count++] = before.core.items[i];
            trial->omitted += i < before.omitted;
        }
    }
    map_release(cores->sat->job, &members);
    next_trial(cores);
}

bool cores_end_trial(Cores *cores, bool solved) {
    const Trial *trial = &cores->trial;
    const bool over = trial->core.count && (solved || cores->sat->counters.conflicts >= trial->conflicts ||
                                            cores->sat->job->steps > trial->steps);
    if (over) {
        cores->trial.omitted++;
        cores->trial.in_vain++;
        next_trial(cores);
    }
    return over;
}

/* The cost is true. A core that rests on a soft which this pass has used up waits for the next. Returns false
 * if the pass has been broken off. */
static bool take_core(Cores *cores, Literal cost) {
    Sat *sat = cores->sat;
    VECTOR_LOCAL(sat->job, LiteralVector, costs);
    sat_decisions_behind(sat, cost, &costs);
    VECTOR_PUSH(sat->job, costs, literal_not(cost));
    uint32_t count = 0;
    bool stale = false;
    VECTOR_EACH (decision, costs) {
        const Soft *soft = soft_of(cores, literal_not(*decision));
        if (soft && (soft->cost == cost || sat_state(sat, *decision)->level >= cores->first_level)) {
            stale |= !is_due(cores, soft);
            costs.items[count++] = soft->cost;
        } else if (cores->retract(cores->host, *decision)) {
            return false;
        }
    }
    costs.count = count;
    cores->skipped |= count > 1;
    if (cores->trial.core.count) {
        narrow_trial(cores, &costs);
    } else if (!stale && count > 2 && sat->counters.conflicts > cores->conflicts) {
        start_trials(cores, &costs);
    } else if (stale && cores->next >= cores->late) { /* else the pass might follow an endless branch */
        cores_end_pass(cores);
    } else {
        if (!stale) {
            cores_charge(cores, &costs, INFINITY);
        }
        return true;
    }
    return false;
}

void cores_synchronise(Cores *cores) {
    const uint32_t level = sat_level(cores->sat);
    while (cores->decided.count && VECTOR_LAST(cores->decided).level > level) {
        cores->next = VECTOR_POP(cores->decided).place;
    }
    cores->first_level = cores->first_level > level ? NO_LEVEL : cores->first_level;
}

/* The soft at hand is to be looked at again if that level goes. */
static void depend_on(Cores *cores, uint32_t level) {
    if (level > (cores->decided.count ? VECTOR_LAST(cores->decided).level : 0)) {
        VECTOR_PUSH(cores->sat->job, cores->decided, (Decided){cores->next, level});
    }
}

bool cores_widen(Cores *cores, bool all) {
    Weight heaviest = 0;
    job_step(cores->sat->job, cores->softs.count / 8);
    VECTOR_EACH (soft, cores->softs) {
        heaviest = is_live(cores, soft) && !is_due(cores, soft) ? fmax(heaviest, soft->weight) : heaviest;
    }
    cores->lightest = all || heaviest == 0 ? DBL_TRUE_MIN : heaviest / STRATUM;
    cores->planned &= heaviest == 0 && !cores->trial.core.count;
    cores->trial.core.count = 0;
    return heaviest > 0;
}

static void plan_pass(Cores *cores) {
    Job *job = cores->sat->job;
    if (cores->lightest == 0) {
        cores->lightest = INFINITY;
        cores_widen(cores, false);
    }
    cores->pass.count = cores->decided.count = cores->next = 0;
    job_step(job, cores->softs.count / 4);
    VECTOR_EACH (soft, cores->softs) {
        if (is_due(cores, soft) && is_live(cores, soft)) {
            VECTOR_PUSH(job, cores->pass, (Cost){soft->cost, soft->weight});
        }
    }
    costs_sort(&cores->pass);
    cores->planned = true;
    cores->late = cores->pass.count;
}

Literal cores_next(Cores *cores, uint32_t free_level) {
    Sat *sat = cores->sat;
    if (!cores->planned) {
        plan_pass(cores);
    }
    for (; cores->next < cores->pass.count; cores->next++) {
        const Soft *soft = soft_of(cores, cores->pass.items[cores->next].literal);
        const bool due = is_due(cores, soft);
        if (!due || (sat_is_false(sat, soft->cost) && sat_state(sat, soft->cost)->level < free_level)) {
            depend_on(cores, due ? sat_state(sat, soft->cost)->level : 0);
        } else if (sat_level(sat) >= free_level) {
            sat_backtrack(sat, free_level - 1);
            return LITERAL_TRUE;
        } else if (sat_is_open(sat, soft->cost)) {
            depend_on(cores, sat_level(sat) + 1);
            cores->first_level = cores->first_level == NO_LEVEL ? sat_level(sat) + 1 : cores->first_level;
            cores->next++;
            return literal_not(soft->cost);
        } else if (!take_core(cores, soft->cost)) {
            return LITERAL_TRUE;
        }
    }
    if (cores->trial.core.count || (!cores->found.count && !cores->skipped)) {
        return NO_LITERAL;
    }
    cores_end_pass(cores);
    return LITERAL_TRUE;
}

void cores_close(Cores *cores) {
    cores_end_pass(cores);
    VECTOR_EACH (soft, cores->softs) {
        if (is_live(cores, soft)) {
            SAT_ADD(cores->sat, literal_not(soft->cost));
        }
    }
}

uint64_t cores_changes(const Cores *cores) {
    return cores->changes;
}

Weight cores_bound(const Cores *cores) {
    return cores->bound;
}

void cores_list_softs(const Cores *cores, CostVector *softs) {
    VECTOR_EACH (soft, cores->softs) {
        if (is_live(cores, soft)) {
            VECTOR_PUSH(cores->sat->job, *softs, (Cost){soft->cost, soft->weight});
        }
    }
}
