/* The orders of cells and of values. */
#include "arith/label/choose.h"

#include <stdlib.h>

/* Large numbers of one sign count as equal, since their codes say nothing. */
static Number clamped(Number number) {
    if (number_is_small(number) || !number_is_finite(number)) {
        return number;
    }
    return number < 0 ? -TERM_SMALL_MAX : TERM_SMALL_MAX;
}

static double score_of(const Chooser *chooser, CellId id, Number size) {
    Store *store = chooser->store;
    const Cell *cell = cell_at(store, id);
    switch (chooser->mode) {
    case LABELING_FF: return (double)size;
    case LABELING_LEFTMOST: return term_number(cell->unknown);
    case LABELING_MIN: return (double)clamped(cell_bounds(store, id).low);
    case LABELING_MAX: return -(double)clamped(cell_bounds(store, id).high);
    default: return (double)size / (1.0 + domain_at(store, id)->failures);
    }
}

Pick pick_cell(const Chooser *chooser, CellId id) {
    Store *store = chooser->store;
    if (cell_at(store, id)->definition || cell_is_fixed(store, id)) {
        return (Pick){NO_CELL, 0, 0};
    }
    const Number size = clamped(cell_size(store, id));
    if (size <= NARROW) {
        cell_name_values(store, id);
    }
    return (Pick){id, size, score_of(chooser, id, size)};
}

Pick pick_best(const Chooser *chooser, const IndexVector *cells, Number widest) {
    Store *store = chooser->store;
    Pick best = {NO_CELL, 0, 0};
    job_step(store->job, 1 + cells->count);
    VECTOR_EACH (cell, *cells) {
        const Pick pick = pick_cell(chooser, *cell);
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

Pick pick_hard(Chooser *chooser, Number widest) {
    Store *store = chooser->store;
    const IndexVector *cells = &store->cells.roles[ROLE_HARD];
    if (cells->count <= MANY_CELLS) {
        return pick_best(chooser, cells, widest);
    }
    VECTOR(Pick) picks = {0};
    job_step(store->job, 4 * (uint64_t)cells->count);
    VECTOR_EACH (cell, *cells) {
        const Pick pick = pick_cell(chooser, *cell);
        if (pick.cell != NO_CELL && pick.size <= widest) {
            VECTOR_PUSH(store->job, picks, pick);
        }
    }
    if (picks.count == 0) {
        return (Pick){NO_CELL, 0, 0};
    }
    qsort(picks.items, picks.count, sizeof(Pick), compare_picks);
    const uint32_t size = (cells->count - MANY_CELLS) / LOOKS;
    for (uint32_t i = size < picks.count ? size : picks.count - 1; i > 0; i--) {
        VECTOR_PUSH(store->job, chooser->batch, picks.items[i].cell);
    }
    const Pick best = picks.items[0];
    VECTOR_RELEASE(store->job, picks);
    return best;
}

CellId pick_most_failed(const Store *store) {
    CellId best = NO_CELL;
    VECTOR_EACH (cell, store->cells.roles[ROLE_HARD]) {
        if (!cell_at(store, *cell)->definition && !cell_is_fixed(store, *cell) &&
            (best == NO_CELL || domain_at(store, *cell)->failures > domain_at(store, best)->failures)) {
            best = *cell;
        }
    }
    return best;
}

/* The value at a place in a narrow domain that is arbitrary, but the same in every run. */
static Number arbitrary_value(const Chooser *chooser, Pick pick) {
    Store *store = chooser->store;
    const Domain *domain = domain_at(store, pick.cell);
    const Number low = cell_bounds(store, pick.cell).low;
    const uint64_t hash = hash_mix(hash_mix(1, pick.cell), chooser->seed);
    Number value = low + (Number)(hash % (uint64_t)pick.size);
    for (uint32_t at = domain_first_hole(domain, low);
         at < domain->holes.count && domain->holes.items[at].values.low <= value; at++) {
        value += domain->holes.items[at].values.high - domain->holes.items[at].values.low + 1;
    }
    return value;
}

Literal pick_value(const Chooser *chooser, Pick pick) {
    Store *store = chooser->store;
    const Interval bounds = cell_bounds(store, pick.cell);
    if (!number_is_finite(bounds.low)) {
        const Number start = number_min(candidate_at(chooser->candidates, pick.cell)->value, bounds.high);
        return cell_literal(store, pick.cell, (Interval){start, NUMBER_INFINITY});
    }
    if (pick.size > NARROW) {
        return cell_literal(store, pick.cell, (Interval){-NUMBER_INFINITY, bounds.low});
    }
    const bool varies = chooser->seed > 0 && number_is_small(bounds.low) && number_is_small(bounds.high);
    const Number value = varies ? arbitrary_value(chooser, pick) : bounds.low;
    return cell_literal(store, pick.cell, (Interval){value, value});
}

Literal pick_half(Store *store, CellId cell) {
    const Interval bounds = cell_bounds(store, cell);
    const Number middle =
        number_divide(store->terms, number_add(store->terms, bounds.low, bounds.high), 2, ROUND_DOWN);
    if (bounds.low < 0 && bounds.high > 0) {
        return cell_literal(store, cell, (Interval){0, NUMBER_INFINITY});
    }
    const Literal lower = cell_literal(store, cell, (Interval){-NUMBER_INFINITY, middle});
    return bounds.low >= 0 ? lower : literal_not(lower);
}
