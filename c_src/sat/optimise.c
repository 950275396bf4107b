#include "sat/optimise.h"

#include "base/map.h"

typedef struct {
    const Literal *costs;
    uint32_t count;
    uint32_t least; /* of them that are known to be true, once the soft that has this core is */
    uint64_t weight;
} Core;

typedef struct {
    Literal cost;
    uint64_t weight; /* that no core has taken */
    Core core;       /* whose count it stands for, until it is in one itself */
} Soft;

typedef struct {
    uint32_t place;
    uint32_t level;
} Decided;

struct Optimiser {
    Sat *sat;
    Retraction retract;
    void *host;
    VECTOR(Soft) softs;
    Map places;              /* by cost literal: one more than that of its soft */
    VECTOR(Decided) decided; /* in this pass */
    uint32_t next;
    bool skipped;       /* some soft that it has passed is true */
    VECTOR(Core) cores; /* still without a soft */
    uint64_t bound;
    bool hard;
};

Optimiser *optimiser_create(Sat *sat, Retraction retract, void *host) {
    return job_duplicate(sat->job, &(Optimiser){.sat = sat, .retract = retract, .host = host},
                         sizeof(Optimiser));
}

static void add_soft(Optimiser *optimiser, Soft soft) {
    MapValue *place = map_at(optimiser->sat->job, &optimiser->places, 1, soft.cost);
    if (optimiser->hard) {
        SAT_ADD(optimiser->sat, literal_not(soft.cost));
    } else if (place->number) {
        optimiser->softs.items[place->number - 1].weight += soft.weight;
    } else {
        VECTOR_PUSH(optimiser->sat->job, optimiser->softs, soft);
        place->number = optimiser->softs.count;
    }
}

void optimiser_add(Optimiser *optimiser, Literal cost, uint64_t weight) {
    add_soft(optimiser, (Soft){.cost = cost, .weight = weight});
}

/* Adds the soft that more than `least` of the core are true. */
static void relax(Optimiser *optimiser, Core core) {
    Sat *sat = optimiser->sat;
    VECTOR_LOCAL(sat->job, WeightedVector, items);
    const Literal more = sat_new_literal(sat, OWNER_NODE, 0);
    for (uint32_t i = 0; i < core.count; i++) {
        VECTOR_PUSH(sat->job, items, (Weighted){core.costs[i], 1});
    }
    VECTOR_PUSH(sat->job, items, (Weighted){literal_not(more), core.count - core.least});
    sat_add_at_most(sat, items.items, items.count, core.count);
    core.least++;
    add_soft(optimiser, (Soft){more, core.weight, core});
}

static Soft *soft_of(const Optimiser *optimiser, Literal cost) {
    const uint64_t place = map_get(&optimiser->places, 1, cost).number;
    return place ? &optimiser->softs.items[place - 1] : NULL;
}

static void note_core(Optimiser *optimiser, Core core) {
    if (core.least < core.count) {
        VECTOR_PUSH(optimiser->sat->job, optimiser->cores, core);
    }
}

/* The cost is true. A core that rests on a soft which this pass has used up waits for the next. Returns false
 * if the caller has taken back an assumption instead. */
static bool take_core(Optimiser *optimiser, Literal cost) {
    Sat *sat = optimiser->sat;
    VECTOR_LOCAL(sat->job, LiteralVector, costs);
    sat_decisions_behind(sat, cost, &costs);
    VECTOR_PUSH(sat->job, costs, literal_not(cost));
    uint64_t weight = UINT64_MAX;
    uint32_t count = 0;
    VECTOR_EACH (decision, costs) {
        const Soft *soft = soft_of(optimiser, literal_not(*decision));
        if (soft) {
            weight = soft->weight < weight ? soft->weight : weight;
            costs.items[count++] = soft->cost;
        } else if (optimiser->retract && optimiser->retract(optimiser->host, *decision)) {
            return false;
        }
    }
    if (weight == 0) {
        optimiser->skipped = true;
        return true;
    }
    for (uint32_t i = 0; i < count; i++) {
        Soft *soft = soft_of(optimiser, costs.items[i]);
        soft->weight -= weight;
        note_core(optimiser, soft->core);
        soft->core.count = 0;
    }
    optimiser->bound += weight;
    optimiser->skipped |= count > 1;
    note_core(optimiser,
              (Core){job_duplicate(sat->job, costs.items, count * sizeof(Literal)), count, 1, weight});
    return true;
}

void optimiser_synchronise(Optimiser *optimiser) {
    const uint32_t level = sat_level(optimiser->sat);
    while (optimiser->decided.count && VECTOR_LAST(optimiser->decided).level > level) {
        optimiser->next = VECTOR_POP(optimiser->decided).place;
    }
}

/* The soft at hand is to be looked at again if that level goes. */
static void depend_on(Optimiser *optimiser, uint32_t level) {
    if (level > (optimiser->decided.count ? VECTOR_LAST(optimiser->decided).level : 0)) {
        VECTOR_PUSH(optimiser->sat->job, optimiser->decided, (Decided){optimiser->next, level});
    }
}

Literal optimiser_next(Optimiser *optimiser, uint32_t free_level) {
    Sat *sat = optimiser->sat;
    for (; optimiser->next < optimiser->softs.count; optimiser->next++) {
        const Soft *soft = &optimiser->softs.items[optimiser->next];
        if (soft->weight == 0 ||
            (sat_is_false(sat, soft->cost) && sat_state(sat, soft->cost)->level < free_level)) {
            depend_on(optimiser, soft->weight ? sat_state(sat, soft->cost)->level : 0);
            continue;
        }
        if (sat_level(sat) >= free_level) {
            sat_backtrack(sat, free_level - 1);
            return LITERAL_TRUE;
        }
        if (sat_is_open(sat, soft->cost)) {
            depend_on(optimiser, sat_level(sat) + 1);
            optimiser->next++;
            return literal_not(soft->cost);
        }
        if (!take_core(optimiser, soft->cost)) {
            return LITERAL_TRUE;
        }
    }
    if (!optimiser->cores.count && !optimiser->skipped) {
        sat->assumed = sat_level(sat) < free_level ? sat_level(sat) : free_level - 1;
        return NO_LITERAL;
    }
    sat_backtrack(sat, 0);
    VECTOR_EACH (core, optimiser->cores) {
        relax(optimiser, *core);
    }
    optimiser->next = optimiser->decided.count = optimiser->cores.count = 0;
    optimiser->skipped = false;
    return LITERAL_TRUE;
}

uint64_t optimiser_bound(const Optimiser *optimiser) {
    return optimiser->bound;
}

void optimiser_harden(Optimiser *optimiser) {
    VECTOR_EACH (soft, optimiser->softs) {
        if (soft->weight) {
            SAT_ADD(optimiser->sat, literal_not(soft->cost));
        }
    }
    sat_backtrack(optimiser->sat, 0);
    optimiser->next = optimiser->decided.count = optimiser->softs.count = 0;
    optimiser->hard = true;
}
