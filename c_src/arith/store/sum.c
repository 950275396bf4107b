/* The propagators of sums and differences: bounds for the hull of the set, and holes for its gaps. */
#include "arith/store/store.h"

#include <math.h>

/* The view whose upper bound gives the part's highest, or lowest, value. */
static View extreme_view(Part part, bool high) {
    return view_of(part.cell, (part.factor > 0) != high);
}

/* The part's highest value, or the negation of its lowest. */
static Number extreme(const Store *store, Part part, bool high) {
    return number_multiply(store->terms, number_abs(part.factor),
                           bound_at(store, extreme_view(part, high))->upper);
}

Interval form_range(const Store *store, const Form *form) {
    Interval range = {0, 0};
    for (uint32_t i = 0; i < form->count; i++) {
        range.low = number_subtract(store->terms, range.low, extreme(store, form->parts[i], false));
        range.high = number_add(store->terms, range.high, extreme(store, form->parts[i], true));
    }
    return range;
}

void list_add_extremes(EventList list, const Form *form, bool high) {
    for (uint32_t i = 0; i < form->count; i++) {
        list_add(list, bound_at(list.store, extreme_view(form->parts[i], high))->event);
    }
}

/* Enforces `sum =< limit`, or with `mirrored`, `-sum =< limit`. */
static bool enforce_limit(Store *store, const Form *form, bool mirrored, Number limit) {
    TermStore *terms = store->terms;
    Number slack = limit;
    uint32_t unbounded = form->count;
    for (uint32_t i = 0; i < form->count; i++) {
        const Number least = extreme(store, form->parts[i], mirrored);
        if (number_is_finite(least)) {
            slack = number_add(terms, slack, least);
        } else if (unbounded == form->count) {
            unbounded = i;
        } else {
            return true;
        }
    }
    const bool all = unbounded == form->count;
    Reason reason = {REASON_PAIR, 0, 0};
    for (uint32_t i = all ? 0 : unbounded; i < (all ? form->count : unbounded + 1); i++) {
        const Part part = form->parts[i];
        const View view = extreme_view(part, !mirrored);
        if (all && !number_less(slack, number_multiply(terms, number_abs(part.factor),
                                                       number_add(terms, bound_at(store, view)->upper,
                                                                  bound_at(store, view ^ 1U)->upper)))) {
            continue;
        }
        const Number room = number_divide(terms, slack, number_abs(part.factor), ROUND_DOWN);
        const Number upper = all ? number_subtract(terms, room, bound_at(store, view ^ 1U)->upper) : room;
        if (!number_less(upper, bound_at(store, view)->upper)) {
            continue;
        }
        if (reason.kind != REASON_OTHERS) {
            const EventList why = list_open(store);
            list_add(why, form->event);
            list_add_extremes(why, form, mirrored);
            reason = list_reason(why, REASON_OTHERS);
        }
        if (!view_bound_warily(store, view, upper, reason)) {
            return false;
        }
    }
    return true;
}

/* With all other parts fixed, and adding up to `rest`, removes the values that would fall into a gap. */
static bool remove_gaps(Store *store, const Form *form, Part part, Number rest, EventId why_fixed) {
    TermStore *terms = store->terms;
    const Reason reason = {REASON_PAIR, form->event, why_fixed};
    const Number scale = number_abs(part.factor);
    for (uint32_t i = set_first_gap(form->set); i < form->set.count; i += 2) {
        const Interval gap = set_piece(terms, form->set, i);
        const Interval values = {
            number_divide(terms, number_subtract(terms, gap.low, rest), scale, ROUND_UP),
            number_divide(terms, number_subtract(terms, gap.high, rest), scale, ROUND_DOWN)};
        if (!cell_remove(store, part.cell, part.factor > 0 ? values : interval_negated(values), reason)) {
            return false;
        }
    }
    return true;
}

bool difference_on_fixed(Store *store, const Form *form, CellId fixed, EventId why_fixed) {
    const bool is_first = form->parts[0].cell == fixed;
    const Number value = cell_bounds(store, fixed).low;
    return remove_gaps(store, form, form->parts[is_first], is_first ? value : -value, why_fixed);
}

static bool enforce_gaps(Store *store, const Form *form) {
    uint32_t open = form->count;
    for (uint32_t i = 0; i < form->count; i++) {
        if (!cell_is_fixed(store, form->parts[i].cell)) {
            if (open != form->count) {
                return true;
            }
            open = i;
        }
    }
    open = open == form->count ? 0 : open;
    const EventList why = list_open(store);
    Number rest = 0;
    for (uint32_t i = 0; i < form->count; i++) {
        if (i != open) {
            list_add_bounds(why, form->parts[i].cell);
            rest = number_add(store->terms, rest, extreme(store, form->parts[i], true));
        }
    }
    return remove_gaps(store, form, form->parts[open], rest, list_event(why));
}

/* A limit that lies at or beyond these moves no bound. This is the common case, so it is found in one pass of
 * machine arithmetic, which is exact while no sum of magnitudes passes 2^53. */
static Interval safe_limits(const Store *store, const Form *form) {
    double least = 0;
    double most = 0;
    double widest = 0;
    double magnitude = 0;
    for (uint32_t i = 0; i < form->count; i++) {
        const Part part = form->parts[i];
        const double factor = (double)number_abs(part.factor);
        const double high = factor * (double)bound_at(store, extreme_view(part, true))->upper;
        const double low = -factor * (double)bound_at(store, extreme_view(part, false))->upper;
        least += low;
        most += high;
        widest = high - low > widest ? high - low : widest;
        magnitude += fabs(low) + fabs(high);
    }
    return magnitude < 0x1p52 ? (Interval){(Number)(most - widest), (Number)(least + widest)} : INTERVAL_ALL;
}

bool sum_propagate(Store *store, const Form *form) {
    VECTOR_EACH (atom, form->atoms) {
        atom_schedule(store, *atom);
    }
    if (set_is_all(form->set) || form->count == 0) {
        return true;
    }
    const Interval hull = set_hull(store->terms, form->set);
    const Interval safe = safe_limits(store, form);
    return (hull.high == NUMBER_INFINITY || hull.high >= safe.high ||
            enforce_limit(store, form, false, hull.high)) &&
           (hull.low == -NUMBER_INFINITY || hull.low <= safe.low ||
            enforce_limit(store, form, true, -hull.low)) &&
           (!set_has_gaps(form->set) || enforce_gaps(store, form));
}

static bool enforce_difference(Store *store, Form *form, Set old) {
    const CellId left = form->parts[0].cell;
    const CellId right = form->parts[1].cell;
    const Interval before = set_hull(store->terms, old);
    const Interval hull = set_hull(store->terms, form->set);
    if ((hull.high != before.high && !graph_add_edge(store, view_of(right, false),
                                                     (Edge){hull.high, view_of(left, false), form->event})) ||
        (hull.low != before.low && !graph_add_edge(store, view_of(left, false),
                                                   (Edge){-hull.low, view_of(right, false), form->event}))) {
        return false;
    }
    if (!set_has_gaps(form->set)) {
        return true;
    }
    difference_watch_gaps(store, form);
    return enforce_gaps(store, form);
}

/* Decides the other atoms of the form by its set alone. */
static bool decide_atoms(Store *store, const Form *form) {
    VECTOR_EACH (atom, form->atoms) {
        if ((*atom)->guard == NO_CELL && sat_is_open(store->sat, (*atom)->literal)) {
            const Verdict verdict = set_judge_set((*atom)->set, form->set);
            const Literal literal =
                verdict == VERDICT_TRUE ? (*atom)->literal : literal_not((*atom)->literal);
            if (verdict != VERDICT_OPEN && !store_imply(store, literal, form->event)) {
                return false;
            }
        }
    }
    return true;
}

bool sum_post(Store *store, Form *form, Set set, EventId event) {
    const Set old = form->set;
    if (set_judge_set(set, old) == VERDICT_TRUE) {
        return true;
    }
    const Set both =
        set_judge_set(old, set) == VERDICT_TRUE ? set : set_intersection(&store->propagators.sets, old, set);
    event = both.cuts == set.cuts ? event : event_of_pair(store, event, form->event);
    if (set_is_empty(both) || (form->count == 0 && !set_has(both, 0))) {
        return store_imply(store, LITERAL_FALSE, event);
    }
    form_change(store, form, both, event);
    if (form->shape == SHAPE_SUM) {
        form_schedule(store, form);
    } else if (!enforce_difference(store, form, old)) {
        return false;
    }
    return decide_atoms(store, form);
}
