/* The propagators of differences, sums and functions. */
#include "arith/store.h"

enum {
    CHOSEN_POWER_BITS = 1 << 24
};

void form_schedule(Arith *arith, Form *form) {
    if (!form->queued) {
        FormVector *queue = form->shape == SHAPE_DISTINCT ? &arith->slow_queue : &arith->queue;
        form->queued = true;
        VECTOR_PUSH(arith->job, *queue, form);
    }
}

/* The view whose upper bound gives the part's highest, or lowest, value. */
static View extreme_view(Part part, bool high) {
    return view_of(part.cell, (part.factor > 0) != high);
}

/* The part's highest value, or the negation of its lowest. */
static Number extreme(const Arith *arith, Part part, bool high) {
    return number_multiply(arith->terms, number_abs(part.factor),
                           side_at(arith, extreme_view(part, high))->upper);
}

Interval form_range(const Arith *arith, const Form *form) {
    Interval range = {0, 0};
    for (uint32_t i = 0; i < form->count; i++) {
        range.low = number_subtract(arith->terms, range.low, extreme(arith, form->parts[i], false));
        range.high = number_add(arith->terms, range.high, extreme(arith, form->parts[i], true));
    }
    return range;
}

void form_list_bounds(Arith *arith, const Form *form, bool high) {
    for (uint32_t i = 0; i < form->count; i++) {
        list_add(arith, side_at(arith, extreme_view(form->parts[i], high))->event);
    }
}

/* Enforces `sum =< limit`, or with `mirrored`, `-sum =< limit`. */
static bool enforce_limit(Arith *arith, const Form *form, bool mirrored, Number limit) {
    TermStore *terms = arith->terms;
    Number slack = limit;
    uint32_t unbounded = form->count;
    for (uint32_t i = 0; i < form->count; i++) {
        const Number least = extreme(arith, form->parts[i], mirrored);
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
        const Number room = number_divide(terms, slack, number_abs(part.factor), ROUND_DOWN);
        const Number upper = all ? number_subtract(terms, room, side_at(arith, view ^ 1U)->upper) : room;
        if (!number_less(upper, side_at(arith, view)->upper)) {
            continue;
        }
        if (reason.kind != REASON_OTHERS) {
            const uint32_t start = arith->lists.count;
            list_add(arith, form->event);
            form_list_bounds(arith, form, mirrored);
            reason = list_close(arith, start, REASON_OTHERS);
        }
        if (!view_bound_warily(arith, view, upper, reason)) {
            return false;
        }
    }
    return true;
}

/* With all other parts fixed, and adding up to `rest`, removes the values that would fall into a gap. */
static bool remove_gaps(Arith *arith, const Form *form, Part part, Number rest, EventId why_fixed) {
    TermStore *terms = arith->terms;
    const Reason reason = {REASON_PAIR, form->event, why_fixed};
    const Number scale = number_abs(part.factor);
    for (uint32_t i = set_first_gap(form->set); i < form->set.count; i += 2) {
        const Interval gap = set_piece(terms, form->set, i);
        const Interval values = {
            number_divide(terms, number_subtract(terms, gap.low, rest), scale, ROUND_UP),
            number_divide(terms, number_subtract(terms, gap.high, rest), scale, ROUND_DOWN)};
        if (!cell_remove(arith, part.cell, part.factor > 0 ? values : interval_negated(values), reason)) {
            return false;
        }
    }
    return true;
}

bool form_pass_gaps(Arith *arith, const Form *form, CellId fixed, EventId why_fixed) {
    const bool is_first = form->parts[0].cell == fixed;
    const Number value = cell_bounds(arith, fixed).low;
    return remove_gaps(arith, form, form->parts[is_first], is_first ? value : -value, why_fixed);
}

static bool enforce_gaps(Arith *arith, const Form *form) {
    uint32_t open = form->count;
    for (uint32_t i = 0; i < form->count; i++) {
        if (!cell_is_fixed(arith, form->parts[i].cell)) {
            if (open != form->count) {
                return true;
            }
            open = i;
        }
    }
    open = open == form->count ? 0 : open;
    const uint32_t start = arith->lists.count;
    Number rest = 0;
    for (uint32_t i = 0; i < form->count; i++) {
        if (i != open) {
            list_add_bounds(arith, form->parts[i].cell);
            rest = number_add(arith->terms, rest, extreme(arith, form->parts[i], true));
        }
    }
    return remove_gaps(arith, form, form->parts[open], rest,
                       event_note(arith, list_close(arith, start, REASON_LIST)));
}

static bool propagate_sum(Arith *arith, const Form *form) {
    VECTOR_EACH (atom, form->atoms) {
        atom_schedule(arith, *atom);
    }
    if (set_is_all(form->set) || form->count == 0) {
        return true;
    }
    const Interval hull = set_hull(arith->terms, form->set);
    return (!number_is_finite(hull.high) || enforce_limit(arith, form, false, hull.high)) &&
           (!number_is_finite(hull.low) || enforce_limit(arith, form, true, -hull.low)) &&
           (!set_has_gaps(form->set) || enforce_gaps(arith, form));
}

static bool narrow_cell(Arith *arith, CellId cell, Interval range, Reason reason) {
    if (interval_is_point(range)) {
        return view_bound(arith, view_of(cell, false), range.high, reason) &&
               view_bound(arith, view_of(cell, true), -range.low, reason);
    }
    return (!bound_is_modest(range.high) ||
            view_bound_warily(arith, view_of(cell, false), range.high, reason)) &&
           (!bound_is_modest(range.low) || view_bound_warily(arith, view_of(cell, true), -range.low, reason));
}

bool function_value(Arith *arith, const Form *form, Number left, Number right, Number *value) {
    const Labeling *labeling = &arith->labeling;
    const uint64_t bits =
        form->operation == OPERATION_POWER && right > 0 ? number_power_bits(left, right) : 0;
    if (bits <= MODEST_BITS) {
        *value = operation_apply(arith->terms, form->operation, left, right);
        return true;
    }
    const bool is_fixed =
        cell_is_fixed(arith, form->parts[0].cell) && cell_is_fixed(arith, form->parts[1].cell);
    const bool is_chosen = labeling->first_level > 0 && (labeling->box_level > 0 || bits > CHOSEN_POWER_BITS);
    *value = (Number)map_get(&arith->powers, (uint64_t)left, (uint64_t)right).number;
    if (*value == 0 && is_fixed && !is_chosen) {
        *value = number_power(arith->terms, left, right);
        map_at(arith->job, &arith->powers, (uint64_t)left, (uint64_t)right)->number = (uint64_t)*value;
    }
    return *value != 0;
}

static bool propagate_function(Arith *arith, const Form *form) {
    const CellId left = form->parts[0].cell;
    const CellId right = form->parts[1].cell;
    const CellId result = form->parts[2].cell;
    Ranges ranges = {cell_bounds(arith, left), cell_bounds(arith, right), cell_bounds(arith, result)};
    const uint32_t start = arith->lists.count;
    list_add_bounds(arith, left);
    list_add_bounds(arith, right);
    const bool is_known = interval_is_point(ranges.left) && interval_is_point(ranges.right);
    const Reason forward = list_close(arith, start, REASON_LIST);
    list_add_bounds(arith, result);
    const Reason reason = list_close(arith, start, REASON_LIST);
    if (!operation_narrow(arith->terms, form->operation, &ranges)) {
        return store_imply(arith, LITERAL_FALSE, event_note(arith, reason));
    }
    Number value = 0;
    if (is_known && cell_at(arith, result)->roles[ROLE_LIVE] &&
        function_value(arith, form, ranges.left.low, ranges.right.low, &value)) {
        return narrow_cell(arith, result, (Interval){value, value}, forward);
    }
    return narrow_cell(arith, result, ranges.result, reason) &&
           narrow_cell(arith, left, ranges.left, reason) && narrow_cell(arith, right, ranges.right, reason);
}

bool form_propagate(Arith *arith, Form *form) {
    form->queued = false;
    job_step(arith->job, 1 + form->count + form->atoms.count / 8);
    const uint32_t events = arith->events.count;
    const uint32_t lists = arith->lists.count;
    const bool consistent = form->shape == SHAPE_FUNCTION   ? propagate_function(arith, form)
                            : form->shape == SHAPE_DISTINCT ? distinct_propagate(arith, form)
                                                            : propagate_sum(arith, form);
    if (arith->events.count == events) {
        arith->lists.count = lists;
    }
    return consistent;
}

static bool enforce_difference(Arith *arith, Form *form, Set old) {
    const CellId left = form->parts[0].cell;
    const CellId right = form->parts[1].cell;
    const Interval before = set_hull(arith->terms, old);
    const Interval hull = set_hull(arith->terms, form->set);
    if ((hull.high != before.high && !graph_add_edge(arith, view_of(right, false),
                                                     (Edge){hull.high, view_of(left, false), form->event})) ||
        (hull.low != before.low && !graph_add_edge(arith, view_of(left, false),
                                                   (Edge){-hull.low, view_of(right, false), form->event}))) {
        return false;
    }
    if (!set_has_gaps(form->set)) {
        return true;
    }
    if (!form->gaps_watched) {
        form->gaps_watched = true;
        VECTOR_PUSH(arith->job, cell_at(arith, left)->gapped, form);
        VECTOR_PUSH(arith->job, cell_at(arith, right)->gapped, form);
    }
    return enforce_gaps(arith, form);
}

/* Decides the other atoms of the form by its set alone. */
static bool decide_atoms(Arith *arith, const Form *form) {
    VECTOR_EACH (atom, form->atoms) {
        if ((*atom)->guard == NO_CELL && sat_is_open(arith->sat, (*atom)->literal)) {
            const Verdict verdict = set_judge_set((*atom)->set, form->set);
            const Literal literal =
                verdict == VERDICT_TRUE ? (*atom)->literal : literal_not((*atom)->literal);
            if (verdict != VERDICT_OPEN && !store_imply(arith, literal, form->event)) {
                return false;
            }
        }
    }
    return true;
}

void form_change(Arith *arith, Form *form, Set set, EventId event) {
    if (sat_level(arith->sat) > 0) {
        VECTOR_PUSH(arith->job, arith->form_changes,
                    (FormChange){form, form->set, form->event, form->gaps_watched});
    }
    form->set = set;
    form->event = event;
}

bool form_restrict(Arith *arith, Form *form, Set set, EventId event) {
    if (form->shape == SHAPE_CELL) {
        return cell_restrict(arith, form->parts[0].cell, set, event);
    }
    const Set old = form->set;
    if (set_judge_set(set, old) == VERDICT_TRUE) {
        return true;
    }
    const Set both = set_judge_set(old, set) == VERDICT_TRUE ? set : set_intersection(&arith->sets, old, set);
    event = both.cuts == set.cuts ? event : event_of_pair(arith, event, form->event);
    if (set_is_empty(both) || (form->count == 0 && !set_has(both, 0))) {
        return store_imply(arith, LITERAL_FALSE, event);
    }
    form_change(arith, form, both, event);
    if (form->shape == SHAPE_SUM) {
        form_schedule(arith, form);
    } else if (!enforce_difference(arith, form, old)) {
        return false;
    }
    return decide_atoms(arith, form);
}

void forms_undo(Arith *arith, const Frame *frame) {
    while (arith->form_changes.count > frame->form_changes) {
        const FormChange *change = &VECTOR_POP(arith->form_changes);
        Form *form = change->form;
        if (form->gaps_watched && !change->gaps_watched) {
            cell_at(arith, form->parts[0].cell)->gapped.count--;
            cell_at(arith, form->parts[1].cell)->gapped.count--;
        }
        form->set = change->set;
        form->event = change->event;
        form->gaps_watched = change->gaps_watched;
    }
    while (arith->edge_sources.count > frame->edge_sources) {
        side_at(arith, VECTOR_POP(arith->edge_sources))->edges.count--;
    }
    scratch_rewind(&arith->sets, frame->sets);
}
