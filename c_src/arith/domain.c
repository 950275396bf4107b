/* The domain of a cell: two bounds, and the holes between them. */
#include "arith/store.h"

#include <string.h>

enum {
    /* Within one propagation, sums and functions move a bound this often before it counts as creeping. */
    FREE_UPDATES = 24,
    /* A domain this narrow may creep to its end. */
    SHORT_CREEP = 256
};

uint32_t cell_first_hole(const Cell *cell, Number value) {
    uint32_t low = 0;
    uint32_t high = cell->holes.count;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        const bool before = number_less(cell->holes.items[middle].values.high, value);
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

uint32_t cell_first_mark(const Cell *cell, Number cut) {
    uint32_t low = 0;
    uint32_t high = cell->marks.count;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        const bool before = number_less(cell->marks.items[middle].cut, cut);
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

void cell_wake_marks(Arith *arith, const Cell *cell, Interval cuts) {
    for (uint32_t i = cell_first_mark(cell, cuts.low);
         i < cell->marks.count && !number_less(cuts.high, cell->marks.items[i].cut); i++) {
        const Mark *mark = &cell->marks.items[i];
        if (mark->is_of_guard || sat_is_open(arith->sat, mark->literal)) {
            atom_schedule(arith, atom_of(arith, mark->literal));
        }
    }
}

static const Hole *hole_around(const Cell *cell, Number value) {
    const uint32_t at = cell_first_hole(cell, value);
    return at < cell->holes.count && !number_less(value, cell->holes.items[at].values.low)
               ? &cell->holes.items[at]
               : NULL;
}

bool cell_has(const Arith *arith, CellId cell, Number value) {
    return interval_has(cell_bounds(arith, cell), value) && !hole_around(cell_at(arith, cell), value);
}

static void move_bound(Arith *arith, View view, Number upper, Reason reason) {
    Side *side = side_at(arith, view);
    side->event = event_push(arith, (Event){upper, side->upper, view, side->event, reason, 0, 0});
    if (!side->changed) {
        side->changed = true;
        side->seen = side->upper;
        VECTOR_PUSH(arith->job, arith->changed, view);
    }
    side->upper = upper;
}

bool view_bound(Arith *arith, View view, Number upper, Reason reason) {
    const Side *side = side_at(arith, view);
    if (!number_less(upper, side->upper)) {
        return true;
    }
    Cell *cell = cell_at(arith, view / 2);
    const bool negated = view & 1U;
    const Number lower = -side_at(arith, view ^ 1U)->upper;
    move_bound(arith, view, upper, reason);
    if (number_less(upper, lower)) {
        const Number slack = number_add(arith->terms, number_subtract(arith->terms, lower, upper), -1);
        cell->failures++;
        return store_imply(arith, LITERAL_FALSE, event_of_sum(arith, view, view ^ 1U, slack));
    }
    const Hole *hole = NULL;
    while (cell->holes.count > 0 && (hole = hole_around(cell, negated ? -side->upper : side->upper))) {
        move_bound(arith, view, number_add(arith->terms, negated ? -hole->values.high : hole->values.low, -1),
                   (Reason){REASON_PAIR, side->event, hole->event});
    }
    graph_schedule(arith, view);
    return true;
}

bool view_bound_warily(Arith *arith, View view, Number upper, Reason reason) {
    Side *side = side_at(arith, view);
    if (!number_less(upper, side->upper)) {
        return true;
    }
    side->updates = side->round == arith->round ? side->updates + 1 : 0;
    side->round = arith->round;
    if (side->updates >= FREE_UPDATES) {
        /* A bound that halves a finite domain cannot creep either. */
        const Number width = number_add(arith->terms, upper, side_at(arith, view ^ 1U)->upper);
        const Number gain = number_subtract(arith->terms, side->upper, upper);
        if (width > SHORT_CREEP && (!number_is_small(width) || gain < width)) {
            return true;
        }
    }
    return view_bound(arith, view, upper, reason);
}

static void insert_hole(Arith *arith, CellId id, uint32_t at, Hole hole) {
    Cell *cell = cell_at(arith, id);
    VECTOR_RESERVE(arith->job, cell->holes, (size_t)cell->holes.count + 1);
    memmove(cell->holes.items + at + 1, cell->holes.items + at, (cell->holes.count++ - at) * sizeof hole);
    cell->holes.items[at] = hole;
    if (sat_level(arith->sat) > 0) {
        VECTOR_PUSH(arith->job, arith->hole_changes, (HoleChange){id, hole.values.low});
    }
    job_step(arith->job, 1 + (cell->holes.count - at) / 64);
    cell_wake_marks(arith, cell, (Interval){hole.values.low, number_add(arith->terms, hole.values.high, 1)});
}

/* Makes holes of the values that are not yet in one. */
static void punch(Arith *arith, CellId id, Interval values, Reason reason) {
    const Cell *cell = cell_at(arith, id);
    EventId event = 0;
    for (uint32_t at = cell_first_hole(cell, values.low);; at++) {
        const Number next = at < cell->holes.count ? cell->holes.items[at].values.low : NUMBER_INFINITY;
        if (number_less(values.low, next)) {
            event = event ? event : event_note(arith, reason);
            const Number end =
                number_less(values.high, next) ? values.high : number_add(arith->terms, next, -1);
            insert_hole(arith, id, at, (Hole){{values.low, end}, event});
        }
        if (!number_less(cell->holes.items[at].values.high, values.high)) {
            return;
        }
        values.low = number_add(arith->terms, cell->holes.items[at].values.high, 1);
    }
}

/* Removes values that reach up to the view's bound, or past it. */
static bool trim(Arith *arith, View view, Interval values, Reason reason) {
    if (number_is_finite(values.high)) {
        reason = (Reason){REASON_PAIR, event_note(arith, reason), side_at(arith, view)->event};
    }
    return view_bound(arith, view, number_add(arith->terms, values.low, -1), reason);
}

bool cell_remove(Arith *arith, CellId cell, Interval values, Reason reason) {
    const Interval bounds = cell_bounds(arith, cell);
    if (interval_is_empty(interval_meet(bounds, values))) {
        return true;
    }
    if (!number_less(values.high, bounds.high) && number_is_finite(values.low)) {
        return trim(arith, view_of(cell, false), values, reason);
    }
    if (!number_less(bounds.low, values.low)) {
        return trim(arith, view_of(cell, true), interval_negated(values), reason);
    }
    punch(arith, cell, values, reason);
    return true;
}

bool cell_restrict(Arith *arith, CellId cell, Set set, EventId event) {
    const Reason reason = {REASON_PAIR, event, 0};
    for (uint32_t i = set.starts_inside; i <= set.count; i += 2) {
        if (!cell_remove(arith, cell, set_piece(arith->terms, set, i), reason)) {
            return false;
        }
    }
    return true;
}

bool cell_lacks(Arith *arith, CellId id, Interval values) {
    const Cell *cell = cell_at(arith, id);
    const Interval bounds = cell_bounds(arith, id);
    if (!interval_is_empty(interval_meet(bounds, values))) {
        for (uint32_t at = cell_first_hole(cell, values.low); at < cell->holes.count; at++) {
            const Hole *hole = &cell->holes.items[at];
            if (number_less(values.low, hole->values.low) || number_less(hole->values.low, bounds.low)) {
                break;
            }
            list_add(arith, hole->event);
            if (!number_less(hole->values.high, values.high)) {
                return true;
            }
            values.low = number_add(arith->terms, hole->values.high, 1);
        }
        return false;
    }
    list_add(arith, side_at(arith, view_of(id, number_less(values.high, bounds.low)))->event);
    return true;
}

Number cell_size(const Arith *arith, CellId id) {
    TermStore *terms = arith->terms;
    const Cell *cell = cell_at(arith, id);
    const Interval bounds = cell_bounds(arith, id);
    Number size = number_add(terms, number_subtract(terms, bounds.high, bounds.low), 1);
    if (!number_is_small(bounds.low) || !number_is_small(bounds.high) || !number_is_small(size)) {
        return size;
    }
    for (uint32_t at = cell_first_hole(cell, bounds.low);
         at < cell->holes.count && cell->holes.items[at].values.low < bounds.high; at++) {
        size -= cell->holes.items[at].values.high - cell->holes.items[at].values.low + 1;
    }
    return size;
}

Set cell_domain(const Arith *arith, Scratch *scratch, CellId id) {
    const Cell *cell = cell_at(arith, id);
    Number *cuts = scratch_allocate(scratch, 2 * sizeof(Number) * cell->holes.count);
    uint32_t count = 0;
    VECTOR_EACH (hole, cell->holes) {
        if (count > 0 && cuts[count - 1] == hole->values.low) {
            count--;
        } else {
            cuts[count++] = hole->values.low;
        }
        cuts[count++] = number_add(arith->terms, hole->values.high, 1);
    }
    return set_intersection(scratch, (Set){cuts, count, true},
                            set_of_interval(scratch, cell_bounds(arith, id)));
}

void domains_undo(Arith *arith, const Frame *frame) {
    while (arith->events.count > frame->events) {
        const Event *event = &VECTOR_POP(arith->events);
        if (event->view != NO_VIEW) {
            side_at(arith, event->view)->upper = event->old_value;
            side_at(arith, event->view)->event = event->previous;
        }
    }
    while (arith->hole_changes.count > frame->hole_changes) {
        const HoleChange change = VECTOR_POP(arith->hole_changes);
        Cell *cell = cell_at(arith, change.cell);
        const uint32_t at = cell_first_hole(cell, change.low);
        memmove(cell->holes.items + at, cell->holes.items + at + 1,
                (--cell->holes.count - at) * sizeof(Hole));
    }
    arith->lists.count = frame->lists;
}
