#include "optimise/relax.h"

#include <math.h>
#include <stdlib.h>

#include "base/map.h"
#include "optimise/tuning.h"
#include "sat/weight.h"

typedef struct {
    const Sum *sum;
    Weight multiplier;
    Weight looseness;
    uint32_t number;
} Row;

typedef struct {
    Sat *sat;
    VECTOR(Row) rows;
    Map places;        /* by variable: one more than its place among the prices */
    CostVector prices; /* of positive literals; here a weight may be negative */
    Weight constant;
    Weight magnitude; /* of all that has been added up, which bounds the rounding */
} Relaxation;

static Cost *price_of(Relaxation *relaxation, Literal literal) {
    Job *job = relaxation->sat->job;
    MapValue *place = map_at(job, &relaxation->places, 1, literal_variable(literal));
    if (!place->number) {
        VECTOR_PUSH(job, relaxation->prices, (Cost){literal_of(literal_variable(literal)), 0});
        place->number = relaxation->prices.count;
    }
    return &relaxation->prices.items[place->number - 1];
}

static void charge(Relaxation *relaxation, Literal literal, Weight weight) {
    const bool open = sat_is_open(relaxation->sat, literal);
    if (open) {
        price_of(relaxation, literal)->weight += literal_is_negated(literal) ? -weight : weight;
    }
    relaxation->constant +=
        (open ? literal_is_negated(literal) : sat_is_true(relaxation->sat, literal)) ? weight : 0;
    relaxation->magnitude += fabs(weight);
}

static void add_multiple(Relaxation *relaxation, const Sum *sum, Weight multiplier) {
    for (uint32_t i = 0; multiplier != 0 && i < sum->count; i++) {
        charge(relaxation, sum->items[i].literal, multiplier * sum->items[i].weight);
    }
    charge(relaxation, LITERAL_TRUE, -multiplier * (Weight)sum->most);
}

/* The least multiplier at which the literals that still pay to be true fit the bound. */
static Weight best_multiplier(Relaxation *relaxation, const Sum *sum) {
    const Sat *sat = relaxation->sat;
    VECTOR_LOCAL(sat->job, CostVector,
                 gains); /* for each unit of weight; the literal is the place in the sum */
    int64_t room = sum->most;
    job_step(sat->job, sum->count);
    for (uint32_t i = 0; i < sum->count; i++) {
        const Weighted item = sum->items[i];
        const Weight price = sat_is_open(sat, item.literal) ? price_of(relaxation, item.literal)->weight : 0;
        const Weight gain = literal_is_negated(item.literal) ? price : -price;
        room -= sat_is_true(sat, item.literal) ? item.weight : 0;
        if (gain > 0) {
            VECTOR_PUSH(sat->job, gains, (Cost){i, gain / item.weight});
        }
    }
    costs_sort(&gains);
    VECTOR_EACH (gain, gains) {
        room -= sum->items[gain->literal].weight;
        if (room < 0) {
            return gain->weight;
        }
    }
    return 0;
}

/* The share of its open weight that may still be true. */
static Weight looseness_of(const Sat *sat, const Sum *sum) {
    int64_t room = sum->most;
    int64_t open = 0;
    for (uint32_t i = 0; i < sum->count; i++) {
        room -= sat_is_true(sat, sum->items[i].literal) ? sum->items[i].weight : 0;
        open += sat_is_open(sat, sum->items[i].literal) ? sum->items[i].weight : 0;
    }
    return open ? (Weight)room / (Weight)open : 1;
}

static int compare_rows(const void *left, const void *right) {
    const Row *a = left;
    const Row *b = right;
    return a->looseness != b->looseness ? (a->looseness > b->looseness) - (a->looseness < b->looseness)
                                        : (a->number > b->number) - (a->number < b->number);
}

/* Those that stand against the costs, the tightest first. */
static void find_rows(Relaxation *relaxation, const CostVector *costs) {
    const Weights *weights = relaxation->sat->weights;
    Job *job = relaxation->sat->job;
    Map seen = {0};
    VECTOR_EACH (cost, *costs) {
        const Literal cheap = literal_not(cost->literal);
        for (uint32_t i = 0;
             cheap < weights->occurrences.count && i < weights->occurrences.items[cheap].count; i++) {
            const Sum *sum = weights->occurrences.items[cheap].items[i].sum;
            if (map_insert(job, &seen, (uintptr_t)sum, 0)) {
                VECTOR_PUSH(job, relaxation->rows,
                            (Row){sum, 0, looseness_of(relaxation->sat, sum), relaxation->rows.count});
            }
        }
    }
    map_release(job, &seen);
    if (relaxation->rows.count) {
        qsort(relaxation->rows.items, relaxation->rows.count, sizeof(Row), compare_rows);
    }
}

/* Each row in turn gets the multiplier that is best beside the others. */
Weight reduce_costs(Sat *sat, const CostVector *costs, CostVector *reduced) {
    Relaxation relaxation = {.sat = sat};
    bool binding = false;
    if (sat->weights) {
        find_rows(&relaxation, costs);
    }
    for (uint32_t i = 0; relaxation.rows.count && i < costs->count; i++) {
        charge(&relaxation, costs->items[i].literal, costs->items[i].weight);
    }
    for (uint32_t pass = 0; pass < RELAXATION_PASSES; pass++) {
        VECTOR_EACH (row, relaxation.rows) {
            add_multiple(&relaxation, row->sum, -row->multiplier);
            row->multiplier = best_multiplier(&relaxation, row->sum);
            add_multiple(&relaxation, row->sum, row->multiplier);
            binding |= row->multiplier > 0;
        }
    }
    for (uint32_t i = 0; i < relaxation.prices.count; i++) {
        const Cost price = relaxation.prices.items[i];
        relaxation.constant += fmin(price.weight, 0);
        if (binding && price.weight != 0) {
            VECTOR_PUSH(sat->job, *reduced, (Cost){price.literal | (price.weight < 0), fabs(price.weight)});
        }
    }
    VECTOR_RELEASE(sat->job, relaxation.rows);
    VECTOR_RELEASE(sat->job, relaxation.prices);
    map_release(sat->job, &relaxation.places);
    return relaxation.constant - relaxation.magnitude * 0x1p-30;
}

static void add_surrogate(Sat *sat, const Sum *sum) {
    VECTOR_LOCAL(sat->job, CostVector, costs);
    VECTOR_LOCAL(sat->job, CostVector, reduced);
    VECTOR_LOCAL(sat->job, WeightedVector, items);
    Weight lightest = INFINITY;
    for (uint32_t i = 0; i < sum->count; i++) {
        VECTOR_PUSH(sat->job, costs, (Cost){sum->items[i].literal, sum->items[i].weight});
        lightest = sat_is_open(sat, sum->items[i].literal) ? sum->items[i].weight : lightest;
    }
    bool even = true;
    VECTOR_EACH (cost, costs) {
        even = even && (cost->weight == lightest || !sat_is_open(sat, cost->literal));
    }
    const Weight room = even ? 0 : (Weight)sum->most - reduce_costs(sat, &costs, &reduced);
    const Weight scale = 0x1p20 / fmax(room, 1);
    VECTOR_EACH (cost, reduced) {
        VECTOR_PUSH(sat->job, items, (Weighted){cost->literal, (uint32_t)fmin(cost->weight * scale, 0x1p21)});
    }
    if (items.count) {
        sat_add_at_most(sat, items.items, items.count, room < 0 ? -1 : (int64_t)(room * scale));
    }
}

/* All lower bounds together may need more than the upper ones leave, as the shifts of a roster do of its
 * staff. */
static void compare_totals(Sat *sat) {
    VECTOR_LOCAL(sat->job, CostVector, costs);
    VECTOR_LOCAL(sat->job, CostVector, reduced);
    Weight most = 0;
    VECTOR_EACH (each, sat->weights->sums) {
        const Sum *sum = *each;
        bool lower = looseness_of(sat, sum) < 1;
        for (uint32_t i = 0; lower && i < sum->count; i++) {
            lower = literal_is_negated(sum->items[i].literal) || !sat_is_open(sat, sum->items[i].literal);
        }
        for (uint32_t i = 0; lower && i < sum->count; i++) {
            VECTOR_PUSH(sat->job, costs, (Cost){sum->items[i].literal, sum->items[i].weight});
        }
        most += lower ? (Weight)sum->most : 0;
    }
    if (reduce_costs(sat, &costs, &reduced) > most) {
        SAT_ADD(sat, LITERAL_FALSE);
    }
}

void add_surrogates(Sat *sat) {
    const uint64_t deadline = 2 * sat->job->steps;
    const uint32_t count = sat->weights ? sat->weights->sums.count : 0;
    if (count) {
        compare_totals(sat);
    }
    for (uint32_t i = 0; i < count && sat->job->steps < deadline; i++) {
        add_surrogate(sat, sat->weights->sums.items[i]);
    }
}
