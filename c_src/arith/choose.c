/* Which cell labeling takes next, and what it tries for it. */
#include "arith/label.h"

#include <stdlib.h>

enum {
    /* Among more cells than this, one look yields a batch of choices, so that labeling is not quadratic. */
    MANY_CELLS = 1024,
    LOOKS = 32
};

/* Large numbers of one sign count as equal, since their codes say nothing. */
static Number clamped(Number number) {
    if (number_is_small(number) || !number_is_finite(number)) {
        return number;
    }
    return number < 0 ? -TERM_SMALL_MAX : TERM_SMALL_MAX;
}

static double score_of(const Arith *arith, CellId id, Number size) {
    const Cell *cell = cell_at(arith, id);
    switch (arith->labeling.mode) {
    case LABELING_FF: return (double)size;
    case LABELING_LEFTMOST: return term_number(cell->unknown);
    case LABELING_MIN: return (double)clamped(cell_bounds(arith, id).low);
    case LABELING_MAX: return -(double)clamped(cell_bounds(arith, id).high);
    default: return (double)size / (1.0 + cell->failures);
    }
}

Pick pick_cell(Arith *arith, CellId id) {
    Cell *cell = cell_at(arith, id);
    if (cell->definition || cell_is_fixed(arith, id)) {
        return (Pick){NO_CELL, 0, 0};
    }
    const Number size = clamped(cell_size(arith, id));
    cell->chosen = cell->chosen || size <= NARROW;
    return (Pick){id, size, score_of(arith, id, size)};
}

Pick pick_best(Arith *arith, const IndexVector *cells, Number widest) {
    Pick best = {NO_CELL, 0, 0};
    job_step(arith->job, 1 + cells->count);
    VECTOR_EACH (cell, *cells) {
        const Pick pick = pick_cell(arith, *cell);
        if (pick.cell != NO_CELL && pick.size <= widest &&
            (best.cell == NO_CELL || pick.score < best.score)) {
            best = pick;
        }
    }
    return best;
}

static int compare_picks(const void *first, const void *second) {
    const Pick *left = first;
    const Pick *right = second;
    return left->score < right->score   ? -1
           : left->score > right->score ? 1
                                        : cell_compare(&left->cell, &right->cell);
}

Pick pick_hard(Arith *arith, Number widest) {
    const IndexVector *cells = &arith->roles[ROLE_HARD];
    if (cells->count <= MANY_CELLS) {
        return pick_best(arith, cells, widest);
    }
    VECTOR(Pick) picks = {0};
    job_step(arith->job, 4 * (uint64_t)cells->count);
    VECTOR_EACH (cell, *cells) {
        const Pick pick = pick_cell(arith, *cell);
        if (pick.cell != NO_CELL && pick.size <= widest) {
            VECTOR_PUSH(arith->job, picks, pick);
        }
    }
    if (picks.count == 0) {
        return (Pick){NO_CELL, 0, 0};
    }
    qsort(picks.items, picks.count, sizeof(Pick), compare_picks);
    const uint32_t size = (cells->count - MANY_CELLS) / LOOKS;
    for (uint32_t i = size < picks.count ? size : picks.count - 1; i > 0; i--) {
        VECTOR_PUSH(arith->job, arith->labeling.batch, picks.items[i].cell);
    }
    const Pick best = picks.items[0];
    VECTOR_RELEASE(arith->job, picks);
    return best;
}

/* The value at a place in a narrow domain that is arbitrary, but the same in every run. */
static Number arbitrary_value(const Arith *arith, Pick pick) {
    const Cell *cell = cell_at(arith, pick.cell);
    const Number low = cell_bounds(arith, pick.cell).low;
    const uint64_t hash = hash_mix(hash_mix(1, pick.cell), arith->labeling.restart_after);
    Number value = low + (Number)(hash % (uint64_t)pick.size);
    for (uint32_t at = cell_first_hole(cell, low);
         at < cell->holes.count && cell->holes.items[at].values.low <= value; at++) {
        value += cell->holes.items[at].values.high - cell->holes.items[at].values.low + 1;
    }
    return value;
}

Literal pick_value(Arith *arith, Pick pick) {
    const Interval bounds = cell_bounds(arith, pick.cell);
    if (!number_is_finite(bounds.low)) {
        const Number start = number_min(cell_at(arith, pick.cell)->candidate, bounds.high);
        return cell_literal(arith, pick.cell, (Interval){start, NUMBER_INFINITY});
    }
    if (pick.size > NARROW) {
        return cell_literal(arith, pick.cell, (Interval){-NUMBER_INFINITY, bounds.low});
    }
    const bool varies =
        arith->labeling.restart_after > 0 && number_is_small(bounds.low) && number_is_small(bounds.high);
    const Number value = varies ? arbitrary_value(arith, pick) : bounds.low;
    return cell_literal(arith, pick.cell, (Interval){value, value});
}

Literal pick_half(Arith *arith, CellId cell) {
    const Interval bounds = cell_bounds(arith, cell);
    const Number middle =
        number_divide(arith->terms, number_add(arith->terms, bounds.low, bounds.high), 2, ROUND_DOWN);
    if (bounds.low < 0 && bounds.high > 0) {
        return cell_literal(arith, cell, (Interval){0, NUMBER_INFINITY});
    }
    const Literal lower = cell_literal(arith, cell, (Interval){-NUMBER_INFINITY, middle});
    return bounds.low >= 0 ? lower : literal_not(lower);
}
