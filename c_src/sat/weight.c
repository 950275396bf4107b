#include "sat/weight.h"

#include <stdlib.h>

#include "sat/internal.h"

/* `cause` is the literal that has just been counted, and its weight. */
static bool enforce(Sat *sat, const Sum *sum, uint32_t number, Weighted cause) {
    if (sum->slack < 0) {
        return sat_imply_lazily(sat, LITERAL_FALSE, OWNER_WEIGHTS, number);
    }
    const bool alone = sum->slack + cause.weight == sum->most;
    uint32_t i = 0;
    for (; i < sum->count && sum->items[i].weight > sum->slack; i++) {
        const Literal literal = sum->items[i].literal;
        if (sat_is_open(sat, literal)) {
            assign(sat, literal_not(literal), alone ? REASON_BINARY : REASON_LAZY + OWNER_WEIGHTS,
                   alone ? cause.literal : number);
        }
    }
    job_step(sat->job, 1 + i / 8);
    return true;
}

static bool propagate(void *self) {
    Weights *weights = self;
    Sat *sat = weights->sat;
    bool consistent = true;
    for (; consistent && weights->checked < weights->sums.count; weights->checked++) {
        consistent = enforce(sat, weights->sums.items[weights->checked], weights->checked,
                             (Weighted){LITERAL_TRUE, 0});
    }
    while (consistent && weights->scanned < sat->trail.count) {
        const Literal literal = sat->trail.items[weights->scanned++];
        if (literal >= weights->occurrences.count || !weights->occurrences.items[literal].count) {
            continue;
        }
        VECTOR_PUSH(sat->job, weights->counted, literal);
        VECTOR_EACH (occurrence, weights->occurrences.items[literal]) {
            occurrence->sum->slack -= occurrence->weight;
            consistent = consistent && enforce(sat, occurrence->sum, occurrence->number,
                                               (Weighted){literal, occurrence->weight});
        }
    }
    return consistent;
}

static void backtrack(void *self, uint32_t level) {
    (void)level;
    Weights *weights = self;
    while (weights->counted.count && sat_is_open(weights->sat, VECTOR_LAST(weights->counted))) {
        const Literal literal = VECTOR_POP(weights->counted);
        VECTOR_EACH (occurrence, weights->occurrences.items[literal]) {
            occurrence->sum->slack += occurrence->weight;
        }
    }
    const uint32_t length = weights->sat->trail.count;
    weights->scanned = weights->scanned < length ? weights->scanned : length;
}

/* The heaviest true literals that are enough. */
static void explain(void *self, Literal literal, uint32_t number, LiteralVector *because) {
    const Weights *weights = self;
    Sat *sat = weights->sat;
    const Sum *sum = weights->sums.items[number];
    const uint32_t before = literal == LITERAL_FALSE ? weights->scanned : sat_state(sat, literal)->position;
    int64_t slack = sum->most;
    uint32_t i = 0;
    for (; i < sum->count && slack >= 0; i++) {
        const Weighted item = sum->items[i];
        if (item.literal == literal_not(literal)) {
            slack -= item.weight;
        } else if (sat_is_true(sat, item.literal) && sat_state(sat, item.literal)->position < before) {
            VECTOR_PUSH(sat->job, *because, item.literal);
            slack -= item.weight;
        }
    }
    job_step(sat->job, i / 8);
}

static int compare_weights(const void *left, const void *right) {
    const Weighted *a = left;
    const Weighted *b = right;
    return a->weight != b->weight ? (a->weight < b->weight) - (a->weight > b->weight)
                                  : (a->literal > b->literal) - (a->literal < b->literal);
}

void sat_add_at_most(Sat *sat, const Weighted *items, uint32_t count, int64_t most) {
    if (!sat->weights) {
        sat->weights = job_duplicate(sat->job, &(Weights){.sat = sat}, sizeof(Weights));
        sat->theories[OWNER_WEIGHTS] = (Theory){sat->weights, propagate, backtrack, explain};
    }
    Weights *weights = sat->weights;
    Sum *sum = job_allocate(sat->job, sizeof *sum + count * sizeof *items);
    while (weights->occurrences.count < sat->values.count) {
        VECTOR_PUSH(sat->job, weights->occurrences, (OccurrenceVector){0});
    }
    for (uint32_t i = 0; i < count; i++) {
        most -= sat_is_true(sat, items[i].literal) ? items[i].weight : 0;
        if (sat_is_open(sat, items[i].literal)) {
            sum->items[sum->count++] = items[i];
            VECTOR_PUSH(sat->job, weights->occurrences.items[items[i].literal],
                        (Occurrence){sum, items[i].weight, weights->sums.count});
        }
    }
    qsort(sum->items, sum->count, sizeof *items, compare_weights);
    sum->slack = sum->most = most;
    VECTOR_PUSH(sat->job, weights->sums, sum);
}

bool sat_weighs_on_bound(const Sat *sat, Literal literal) {
    if (!sat->weights || literal >= sat->weights->occurrences.count) {
        return false;
    }
    VECTOR_EACH (occurrence, sat->weights->occurrences.items[literal]) {
        const Sum *sum = occurrence->sum;
        int64_t slack = sum->slack;
        uint32_t i = 0;
        for (; i < sum->count && slack >= 0; i++) {
            slack -= sat_is_open(sat, sum->items[i].literal) ? sum->items[i].weight : 0;
        }
        job_step(sat->job, i / 8);
        if (slack < 0) {
            return true;
        }
    }
    return false;
}
