#include "solve/readings.h"

#include "ground/threshold.h"

/* Returns the quantity's constant. */
static int64_t shares_of(const Readings *readings, Term quantity, ShareVector *shares) {
    int64_t base = 0;
    quantity_shares(readings->terms, readings->program, quantity, shares, &base);
    return base;
}

static bool is_weighable(const Readings *readings, Term quantity) {
    VECTOR_LOCAL(readings->sat->job, ShareVector, shares);
    VECTOR_LOCAL(readings->sat->job, WeightedVector, costs);
    shares_of(readings, quantity, &shares);
    return weigh_quantities(readings->sat->job, readings->program, &shares, &costs) != INT64_MAX;
}

/* It is enough if all have quantities for the same arguments, and differ in the others. */
bool readings_are_possible(const Readings *readings) {
    const GroundProgram *program = readings->program;
    Job *job = readings->sat->job;
    Map seen = {0};
    bool possible = true;
    for (uint32_t i = 0; possible && program->quantities.count && i < program->goals.count; i++) {
        const Term first = program->atoms.items[program->goals.items[0]].term;
        const Term goal = program->atoms.items[program->goals.items[i]].term;
        possible = map_insert(job, &seen, term_blur(readings->terms, goal), 0);
        for (uint32_t k = 0; possible && k < term_arity(goal); k++) {
            const Term argument = term_argument(goal, k);
            possible = term_is_unknown(argument)
                           ? term_is_unknown(term_argument(first, k)) && is_weighable(readings, argument)
                           : term_is_ground(argument) && term_is_ground(term_argument(first, k));
        }
    }
    map_release(job, &seen);
    return possible;
}

static Term value_of(void *context, Term quantity) {
    const Readings *readings = context;
    VECTOR_LOCAL(readings->sat->job, ShareVector, shares);
    VECTOR_LOCAL(readings->sat->job, WeightedVector, costs);
    int64_t value = shares_of(readings, quantity, &shares);
    value += weigh_quantities(readings->sat->job, readings->program, &shares, &costs);
    VECTOR_EACH (cost, costs) {
        value += sat_is_true(readings->sat, cost->literal) ? cost->weight : 0;
    }
    return term_integer(readings->terms, value);
}

Term readings_instance(Readings *readings, Term goal) {
    return term_map(readings->terms, goal, value_of, readings);
}

bool readings_differ(Readings *readings, Term goal, LiteralVector *clause) {
    Sat *sat = readings->sat;
    const Term instance = readings_instance(readings, goal);
    bool backtracked = false;
    for (uint32_t i = 0; i < term_arity(goal); i++) {
        const Term quantity = term_argument(goal, i);
        for (unsigned above = 0; term_is_unknown(quantity) && above < 2; above++) {
            const int64_t bound = term_small_value(term_argument(instance, i)) + above;
            MapValue *known = map_at(sat->job, &readings->literals, quantity, (uint64_t)bound);
            if (!known->number) {
                Threshold threshold = {.form = quantity};
                threshold.bound = bound - shares_of(readings, quantity, &threshold.shares);
                sat_backtrack(sat, 0);
                backtracked = true;
                known->number = 1 + (uint64_t)threshold_literal(sat, readings->program, &threshold,
                                                                &readings->thresholds);
                VECTOR_RELEASE(sat->job, threshold.shares);
            }
            VECTOR_PUSH(sat->job, *clause, (Literal)(known->number - 1) ^ !above);
        }
    }
    return backtracked;
}
