/* Narrowing and reading domains. */
#include "arith/store/store.h"

#include "arith/store/tuning.h"

#include <string.h>

uint32_t domain_first_hole(const Domain *domain, Number value) {
    uint32_t low = 0;
    uint32_t high = domain->holes.count;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        const bool before = number_less(domain->holes.items[middle].values.high, value);
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

static const Hole *hole_around(const Domain *domain, Number value) {
    const uint32_t at = domain_first_hole(domain, value);
    return at < domain->holes.count && !number_less(value, domain->holes.items[at].values.low)
               ? &domain->holes.items[at]
               : NULL;
}

bool cell_has(const Store *store, CellId cell, Number value) {
    return interval_has(cell_bounds(store, cell), value) && !hole_around(domain_at(store, cell), value);
}

void cell_make_constant(Store *store, CellId cell, Number value) {
    bound_at(store, view_of(cell, false))->upper = value;
    bound_at(store, view_of(cell, true))->upper = -value;
}

static void move_bound(Store *store, View view, Number upper, Reason reason) {
    Bound *bound = bound_at(store, view);
    bound->event = event_push(store, (Event){upper, bound->upper, view, bound->event, reason, 0, 0});
    if (!bound->changed) {
        bound->changed = true;
        bound->seen = bound->upper;
        VECTOR_PUSH(store->job, store->domains.changed, view);
    }
    bound->upper = upper;
}

bool view_bound(Store *store, View view, Number upper, Reason reason) {
    const Bound *bound = bound_at(store, view);
    if (!number_less(upper, bound->upper)) {
        return true;
    }
    Domain *domain = domain_at(store, view / 2);
    const bool negated = view & 1U;
    const Number lower = -bound_at(store, view ^ 1U)->upper;
    move_bound(store, view, upper, reason);
    if (number_less(upper, lower)) {
        const Number slack = number_add(store->terms, number_subtract(store->terms, lower, upper), -1);
        domain->failures++;
        return store_imply(store, LITERAL_FALSE, event_of_sum(store, view, view ^ 1U, slack));
    }
    const Hole *hole = NULL;
    while (domain->holes.count > 0 && (hole = hole_around(domain, negated ? -bound->upper : bound->upper))) {
        move_bound(store, view, number_add(store->terms, negated ? -hole->values.high : hole->values.low, -1),
                   (Reason){REASON_PAIR, bound->event, hole->event});
    }
    graph_schedule(store, view);
    return true;
}

bool view_bound_warily(Store *store, View view, Number upper, Reason reason) {
    Bound *bound = bound_at(store, view);
    if (!number_less(upper, bound->upper)) {
        return true;
    }
    bound->updates = bound->round == store->domains.round ? bound->updates + 1 : 0;
    bound->round = store->domains.round;
    if (bound->updates >= FREE_UPDATES) {
        /* A bound that halves a finite domain cannot creep either. */
        const Number width = number_add(store->terms, upper, bound_at(store, view ^ 1U)->upper);
        const Number gain = number_subtract(store->terms, bound->upper, upper);
        if (width > SHORT_CREEP && (!number_is_small(width) || gain < width)) {
            return true;
        }
    }
    return view_bound(store, view, upper, reason);
}

static void insert_hole(Store *store, CellId cell, uint32_t at, Hole hole) {
    Domain *domain = domain_at(store, cell);
    VECTOR_RESERVE(store->job, domain->holes, (size_t)domain->holes.count + 1);
    memmove(domain->holes.items + at + 1, domain->holes.items + at,
            (domain->holes.count++ - at) * sizeof hole);
    domain->holes.items[at] = hole;
    if (sat_level(store->sat) > 0) {
        VECTOR_PUSH(store->job, store->domains.hole_changes, (HoleChange){cell, hole.values.low});
    }
    job_step(store->job, 1 + (domain->holes.count - at) / 64);
    atoms_wake_hole(store, cell, hole.values, hole.event);
}

/* Makes holes of the values that are not yet in one. */
static void punch(Store *store, CellId cell, Interval values, Reason reason) {
    const Domain *domain = domain_at(store, cell);
    EventId event = 0;
    for (uint32_t at = domain_first_hole(domain, values.low);; at++) {
        const Number next = at < domain->holes.count ? domain->holes.items[at].values.low : NUMBER_INFINITY;
        if (number_less(values.low, next)) {
            event = event ? event : event_note(store, reason);
            const Number end =
                number_less(values.high, next) ? values.high : number_add(store->terms, next, -1);
            insert_hole(store, cell, at, (Hole){{values.low, end}, event});
        }
        if (!number_less(domain->holes.items[at].values.high, values.high)) {
            return;
        }
        values.low = number_add(store->terms, domain->holes.items[at].values.high, 1);
    }
}

/* Removes values that reach up to the view's bound, or past it. */
static bool trim(Store *store, View view, Interval values, Reason reason) {
    if (number_is_finite(values.high)) {
        reason = (Reason){REASON_PAIR, event_note(store, reason), bound_at(store, view)->event};
    }
    return view_bound(store, view, number_add(store->terms, values.low, -1), reason);
}

bool cell_remove(Store *store, CellId cell, Interval values, Reason reason) {
    const Interval bounds = cell_bounds(store, cell);
    if (interval_is_empty(interval_meet(bounds, values))) {
        return true;
    }
    if (!number_less(values.high, bounds.high) && number_is_finite(values.low)) {
        return trim(store, view_of(cell, false), values, reason);
    }
    if (!number_less(bounds.low, values.low)) {
        return trim(store, view_of(cell, true), interval_negated(values), reason);
    }
    punch(store, cell, values, reason);
    return true;
}

bool cell_restrict(Store *store, CellId cell, Set set, EventId event) {
    const Reason reason = {REASON_PAIR, event, 0};
    for (uint32_t i = set.starts_inside; i <= set.count; i += 2) {
        if (!cell_remove(store, cell, set_piece(store->terms, set, i), reason)) {
            return false;
        }
    }
    return true;
}

bool domains_notify_next(Store *store) {
    const View view = VECTOR_POP(store->domains.changed);
    Bound *bound = bound_at(store, view);
    bound->changed = false;
    atoms_wake_bound(store, view, bound->seen);
    return propagators_wake(store, view / 2,
                            cell_is_fixed(store, view / 2) && !bound_at(store, view ^ 1U)->changed);
}

bool cell_lacks(Store *store, CellId cell, Interval values, EventList why) {
    const Domain *domain = domain_at(store, cell);
    const Interval bounds = cell_bounds(store, cell);
    if (!interval_is_empty(interval_meet(bounds, values))) {
        for (uint32_t at = domain_first_hole(domain, values.low); at < domain->holes.count; at++) {
            const Hole *hole = &domain->holes.items[at];
            if (number_less(values.low, hole->values.low) || number_less(hole->values.low, bounds.low)) {
                break;
            }
            list_add(why, hole->event);
            if (!number_less(hole->values.high, values.high)) {
                return true;
            }
            values.low = number_add(store->terms, hole->values.high, 1);
        }
        return false;
    }
    list_add(why, bound_at(store, view_of(cell, number_less(values.high, bounds.low)))->event);
    return true;
}

Number cell_size(const Store *store, CellId cell) {
    TermStore *terms = store->terms;
    const Domain *domain = domain_at(store, cell);
    const Interval bounds = cell_bounds(store, cell);
    Number size = number_add(terms, number_subtract(terms, bounds.high, bounds.low), 1);
    if (!number_is_small(bounds.low) || !number_is_small(bounds.high) || !number_is_small(size)) {
        return size;
    }
    for (uint32_t at = domain_first_hole(domain, bounds.low);
         at < domain->holes.count && domain->holes.items[at].values.low < bounds.high; at++) {
        size -= domain->holes.items[at].values.high - domain->holes.items[at].values.low + 1;
    }
    return size;
}

Set cell_domain(const Store *store, Scratch *scratch, CellId cell) {
    const Domain *domain = domain_at(store, cell);
    Number *cuts = scratch_allocate(scratch, 2 * sizeof(Number) * domain->holes.count);
    uint32_t count = 0;
    VECTOR_EACH (hole, domain->holes) {
        if (count > 0 && cuts[count - 1] == hole->values.low) {
            count--;
        } else {
            cuts[count++] = hole->values.low;
        }
        cuts[count++] = number_add(store->terms, hole->values.high, 1);
    }
    return set_intersection(scratch, (Set){cuts, count, true},
                            set_of_interval(scratch, cell_bounds(store, cell)));
}

void domains_undo(Store *store, const Frame *frame) {
    while (store->domains.changed.count > 0) {
        bound_at(store, VECTOR_POP(store->domains.changed))->changed = false;
    }
    for (uint32_t i = store->events.all.count; i-- > frame->events;) {
        const Event *event = &store->events.all.items[i];
        if (event->view != NO_VIEW) {
            bound_at(store, event->view)->upper = event->old_value;
            bound_at(store, event->view)->event = event->previous;
        }
    }
    while (store->domains.hole_changes.count > frame->hole_changes) {
        const HoleChange change = VECTOR_POP(store->domains.hole_changes);
        Domain *domain = domain_at(store, change.cell);
        const uint32_t at = domain_first_hole(domain, change.low);
        memmove(domain->holes.items + at, domain->holes.items + at + 1,
                (--domain->holes.count - at) * sizeof(Hole));
    }
}
