/* Exact bounds beside the simplex's, and the check of its refutations by Farkas' lemma. */
#include "arith/exact/relaxation.h"

#include <float.h>
#include <math.h>

/* The largest multiplier becomes this number times a power of two. It is divisible by 1 to 16, so that simple
 * fractions stay exact and cancel a column that has no bound. */
static const double COMMON_DENOMINATOR = 720720;
static const double LARGEST_MULTIPLIER = 0x1p40;
static const double LARGEST_SUM = 0x1p60; /* which leaves room in 64 bits for rounding the multipliers */

Relaxation relaxation_create(Job *job, uint32_t columns) {
    Relaxation relaxation = {.simplex = simplex_create(job, columns + 1)};
    for (uint32_t i = 0; i <= columns; i++) {
        VECTOR_PUSH(job, relaxation.quantities, (Quantity){.bounds = INTERVAL_ALL, .scale = 1});
    }
    relaxation.simplex.variables.items[columns].low = 0;
    relaxation.simplex.variables.items[columns].high = 1;
    return relaxation;
}

uint32_t relaxation_sum(Relaxation *relaxation, const Entry *entries, uint32_t count, int side) {
    if (count == 1 && entries[0].factor == 1) {
        return entries[0].column;
    }
    Simplex *simplex = &relaxation->simplex;
    double scale = 0;
    for (uint32_t i = 0; i < count; i++) {
        scale += fabs((double)entries[i].factor);
    }
    if (scale > LARGEST_MULTIPLIER) {
        return NO_SUM;
    }
    scale = fmax(scale, 1);
    VECTOR_PUSH(
        simplex->job, relaxation->quantities,
        (Quantity){.bounds = INTERVAL_ALL, .entries = {relaxation->entries.count, count}, .scale = scale});
    double *factors = reals_clear(simplex->job, &relaxation->reals, simplex->width);
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(simplex->job, relaxation->entries, entries[i]);
        factors[entries[i].column] += (double)entries[i].factor / scale;
    }
    factors[simplex->width - 1] = -side / 2.0;
    return simplex_add_row(simplex, factors);
}

static void set_quantity(Relaxation *relaxation, uint32_t variable, Quantity quantity) {
    const Interval bounds = quantity.bounds;
    SimplexVariable *copy = &relaxation->simplex.variables.items[variable];
    copy->low = number_is_finite(bounds.low) ? (double)bounds.low / quantity.scale : -INFINITY;
    copy->high = number_is_finite(bounds.high) ? (double)bounds.high / quantity.scale : INFINITY;
    relaxation->quantities.items[variable] = quantity;
}

bool relaxation_restrict(Relaxation *relaxation, uint32_t variable, Interval values, uint32_t reason,
                         IndexVector *reasons) {
    Job *job = relaxation->simplex.job;
    Quantity quantity = relaxation->quantities.items[variable];
    VECTOR_PUSH(job, relaxation->changes, (QuantityChange){variable, quantity});
    if (number_is_small(values.low) && values.low > quantity.bounds.low) {
        quantity.bounds.low = values.low;
        quantity.reasons[0] = reason;
    }
    if (number_is_small(values.high) && values.high < quantity.bounds.high) {
        quantity.bounds.high = values.high;
        quantity.reasons[1] = reason;
    }
    set_quantity(relaxation, variable, quantity);
    for (int side = 0; side < 2 && interval_is_empty(quantity.bounds); side++) {
        VECTOR_PUSH(job, *reasons, quantity.reasons[side]);
    }
    return !interval_is_empty(quantity.bounds);
}

/* Sets integer factors for all variables, with which they add up to zero whatever the columns are. */
static void round_multipliers(const Relaxation *relaxation, Number *factors) {
    const RealVector *multipliers = &relaxation->reals;
    const uint32_t width = relaxation->simplex.width;
    const Quantity *sums = relaxation->quantities.items + width;
    double largest = 0;
    double total = 0;
    for (uint32_t i = 0; i < multipliers->count; i++) {
        largest = fmax(largest, fabs(multipliers->items[i]) / sums[i].scale);
        total += fabs(multipliers->items[i]);
    }
    const double room = fmin(LARGEST_MULTIPLIER, LARGEST_SUM * largest / total);
    const double unit = COMMON_DENOMINATOR * exp2(floor(log2(room / COMMON_DENOMINATOR))) / largest;
    for (uint32_t i = 0; isfinite(unit * total) && i < multipliers->count; i++) {
        const Number factor =
            multipliers->items[i] != 0 ? llround(unit * multipliers->items[i] / sums[i].scale) : 0;
        if (factor != 0 && number_is_finite(factor > 0 ? sums[i].bounds.low : sums[i].bounds.high)) {
            const Entry *entries = relaxation->entries.items;
            factors[width + i] = factor;
            for (uint32_t j = sums[i].entries.first; j < sums[i].entries.first + sums[i].entries.count; j++) {
                factors[entries[j].column] -= factor * entries[j].factor;
            }
            job_step(relaxation->simplex.job, 1 + sums[i].entries.count / 16);
        }
    }
}

/* Whether the least value of that sum is positive, by more than the error of adding it up. */
static bool is_refuted(const Relaxation *relaxation, IndexVector *reasons) {
    Job *job = relaxation->simplex.job;
    const uint32_t count = relaxation->quantities.count;
    const uint32_t before = reasons->count;
    NumberVector factors = {0};
    while (factors.count < count) {
        VECTOR_PUSH(job, factors, 0);
    }
    round_multipliers(relaxation, factors.items);
    double least = 0;
    double magnitude = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Quantity *quantity = &relaxation->quantities.items[i];
        const Number bound = factors.items[i] > 0 ? quantity->bounds.low : quantity->bounds.high;
        if (factors.items[i] != 0) {
            const double term =
                number_is_finite(bound) ? (double)factors.items[i] * (double)bound : -INFINITY;
            least += term;
            magnitude += fabs(term);
            VECTOR_PUSH(job, *reasons, quantity->reasons[factors.items[i] < 0]);
        }
    }
    VECTOR_RELEASE(job, factors);
    job_step(job, 1 + count / 4);
    const bool is_positive = least > magnitude * (count + 4.0) * DBL_EPSILON;
    reasons->count = is_positive ? reasons->count : before;
    return is_positive;
}

RelaxationOutcome relaxation_check(Relaxation *relaxation, uint64_t deadline, IndexVector *reasons) {
    for (int attempt = 0; attempt < 2; attempt++) {
        const SimplexOutcome outcome = simplex_solve(&relaxation->simplex, deadline, &relaxation->reals);
        if (outcome == SIMPLEX_FEASIBLE) {
            return RELAXATION_FEASIBLE;
        }
        if (outcome == SIMPLEX_INFEASIBLE && is_refuted(relaxation, reasons)) {
            return RELAXATION_REFUTED;
        }
        simplex_reset(&relaxation->simplex);
    }
    return RELAXATION_UNSURE;
}

void relaxation_undo(Relaxation *relaxation, uint32_t changes) {
    while (relaxation->changes.count > changes) {
        const QuantityChange change = VECTOR_POP(relaxation->changes);
        set_quantity(relaxation, change.variable, change.old);
    }
}

void relaxation_release(Relaxation *relaxation) {
    Job *job = relaxation->simplex.job;
    VECTOR_RELEASE(job, relaxation->quantities);
    VECTOR_RELEASE(job, relaxation->entries);
    VECTOR_RELEASE(job, relaxation->changes);
    VECTOR_RELEASE(job, relaxation->reals);
    simplex_release(&relaxation->simplex);
}
