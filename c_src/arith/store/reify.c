/* The two ways between an atom and its literal: posting an assigned one, and deciding an open one. */
#include "arith/store/store.h"

void atom_schedule(Store *store, Atom *atom) {
    if (!atom->queued && (sat_is_open(store->sat, atom->literal) || atom->guard != NO_CELL)) {
        atom->queued = true;
        VECTOR_PUSH(store->job, store->atoms.queue, atom);
    }
}

/* This is the store's innermost loop, and it compiles without jumps for a small cut. */
uint32_t watches_first_cut(const CutWatches *watches, Number cut) {
    const bool is_small = number_is_small(cut);
    uint32_t first = 0;
    for (uint32_t count = watches->count; count > 0; count /= 2) {
        const Number middle = watches->items[first + count / 2].cut;
        first += (count + 1) / 2 * (is_small ? middle < cut : number_less(middle, cut));
    }
    return first;
}

static void wake_cuts(Store *store, CellId cell, Interval cuts) {
    const CutWatches *watches = &store->atoms.cell_watches.items[cell].cuts;
    for (uint32_t i = watches_first_cut(watches, cuts.low);
         i < watches->count && !number_less(cuts.high, watches->items[i].cut); i++) {
        const CutWatch *watch = &watches->items[i];
        if (watch->is_of_guard || sat_is_open(store->sat, watch->literal)) {
            atom_schedule(store, atom_of(store, watch->literal));
        }
    }
}

static PairWatches *pairs_at(const Store *store, View view) {
    return &store->atoms.pair_watches.items[view];
}

static void watch_pair(Store *store, View first, View second, Number threshold, Literal literal) {
    VECTOR_PUSH(store->job, pairs_at(store, first)->active, (PairWatch){threshold, second, literal});
    VECTOR_PUSH(store->job, pairs_at(store, second)->active, (PairWatch){threshold, first, literal});
}

static void atom_watch(Store *store, Atom *atom) {
    const Literal literal = atom->literal;
    const bool is_settled = !sat_is_open(store->sat, literal) && sat_state(store->sat, literal)->level == 0;
    if (!atom->watched && !is_settled && atom->form->shape == SHAPE_DIFFERENCE) {
        const View left = view_of(atom->form->parts[0].cell, false);
        const View right = view_of(atom->form->parts[1].cell, false);
        const Set set = atom->set;
        watch_pair(store, left, right ^ 1U, number_add(store->terms, set.cuts[set.count - 1], -1), literal);
        watch_pair(store, left ^ 1U, right, -set.cuts[0], literal);
    }
    atom->watched = true;
}

static void wake_pairs(Store *store, View view) {
    PairWatches *watches = pairs_at(store, view);
    const Number upper = bound_at(store, view)->upper;
    job_step(store->job, 1 + watches->active.count / 8);
    for (uint32_t i = watches->active.count; i-- > 0;) {
        const PairWatch watch = watches->active.items[i];
        const Number other = bound_at(store, watch.other)->upper;
        if (!sat_is_open(store->sat, watch.literal)) {
            continue;
        }
        if (!number_is_finite(other)) {
            watches->active.items[i] = VECTOR_POP(watches->active);
            VECTOR_PUSH(store->job, pairs_at(store, watch.other)->parked,
                        (PairWatch){watch.threshold, view, watch.literal});
        } else if (!number_less(watch.threshold, number_add(store->terms, upper, other))) {
            atom_schedule(store, atom_of(store, watch.literal));
        }
    }
    while (watches->parked.count > 0) {
        const PairWatch watch = VECTOR_POP(watches->parked);
        VECTOR_PUSH(store->job, pairs_at(store, watch.other)->active,
                    (PairWatch){watch.threshold, view, watch.literal});
    }
}

/* Refutes the atoms of values that the cell has lost by the event, or by an earlier bound of the same view.
 */
static void refute_values(Store *store, CellId cell, Interval values, EventId why) {
    const CutWatches *watches = &store->atoms.cell_watches.items[cell].values;
    for (uint32_t i = watches_first_cut(watches, values.low);
         i < watches->count && !number_less(values.high, watches->items[i].cut); i++) {
        const CutWatch *watch = &watches->items[i];
        if (sat_is_open(store->sat, watch->literal)) {
            store_imply(store, literal_not(watch->literal), event_excluding(store, why, watch->cut));
        }
    }
}

void atoms_wake_hole(Store *store, CellId cell, Interval values, EventId event) {
    wake_cuts(store, cell, (Interval){values.low, number_add(store->terms, values.high, 1)});
    refute_values(store, cell, values, event);
}

void atoms_wake_bound(Store *store, View view, Number old_upper) {
    const Bound *bound = bound_at(store, view);
    const CellId cell = view / 2;
    const CutWatches *values = &store->atoms.cell_watches.items[cell].values;
    const Interval lost = {number_add(store->terms, bound->upper, 1), old_upper};
    wake_pairs(store, view);
    wake_cuts(store, cell,
              view & 1U ? (Interval){number_subtract(store->terms, 1, old_upper), -bound->upper} : lost);
    if (values->count == 0) {
        return;
    }
    refute_values(store, cell, view & 1U ? interval_negated(lost) : lost, bound->event);
    if (cell_is_fixed(store, cell)) {
        const Number value = cell_bounds(store, cell).low;
        for (uint32_t i = watches_first_cut(values, value);
             i < values->count && values->items[i].cut == value; i++) {
            atom_schedule(store, atom_of(store, values->items[i].literal));
        }
    }
}

/* Whether the cell has no value in the set, once that is moved by the offset. The list then has the reasons,
 * or else is empty. */
static bool avoids(Store *store, CellId cell, Set set, bool mirrored, Number offset, EventList why) {
    for (uint32_t i = !set.starts_inside; i <= set.count; i += 2) {
        Interval piece = set_piece(store->terms, set, i);
        piece = mirrored ? interval_negated(piece) : piece;
        piece = (Interval){number_add(store->terms, piece.low, offset),
                           number_add(store->terms, piece.high, offset)};
        if (!cell_lacks(store, cell, piece, why)) {
            list_clear(why);
            return false;
        }
    }
    return true;
}

/* The verdict by the holes of one cell, where the form is that cell, or a difference with a fixed cell. */
static Verdict judge_by_holes(Store *store, const Atom *atom, EventList why) {
    const Form *form = atom->form;
    const bool mirrored = form->count == 2 && cell_is_fixed(store, form->parts[0].cell);
    const CellId cell = form->parts[mirrored].cell;
    const CellId other = form->count == 2 ? form->parts[!mirrored].cell : NO_CELL;
    if (domain_at(store, cell)->holes.count == 0 || (other != NO_CELL && !cell_is_fixed(store, other))) {
        return VERDICT_OPEN;
    }
    const Number offset = other != NO_CELL ? cell_bounds(store, other).low : 0;
    const Verdict verdict = avoids(store, cell, atom->set, mirrored, offset, why) ? VERDICT_FALSE
                            : avoids(store, cell, set_complement(atom->set), mirrored, offset, why)
                                ? VERDICT_TRUE
                                : VERDICT_OPEN;
    if (verdict != VERDICT_OPEN && other != NO_CELL) {
        list_add_bounds(why, other);
    }
    return verdict;
}

/* Why the form's range lies within this piece. A half-line lets the bounds of a difference be weakened. */
static EventId range_event(Store *store, const Form *form, Interval range, Interval piece) {
    const bool has_low = number_is_finite(piece.low);
    const bool has_high = number_is_finite(piece.high);
    if (form->shape == SHAPE_DIFFERENCE && has_low != has_high) {
        const Number slack = has_low ? number_subtract(store->terms, range.low, piece.low)
                                     : number_subtract(store->terms, piece.high, range.high);
        return event_of_sum(store, view_of(form->parts[0].cell, has_low),
                            view_of(form->parts[1].cell, has_high), slack);
    }
    const EventList why = list_open(store);
    if (has_low) {
        list_add_extremes(why, form, false);
    }
    if (has_high) {
        list_add_extremes(why, form, true);
    }
    return list_event(why);
}

/* Whether the form lies in the atom's set, and why. */
static Verdict judge_form(Store *store, const Atom *atom, EventId *event) {
    const Form *form = atom->form;
    const Interval range = form_range(store, form);
    Verdict verdict = set_judge_interval(atom->set, range);
    if (verdict != VERDICT_OPEN) {
        *event = range_event(store, form, range,
                             set_piece(store->terms, atom->set, set_locate(atom->set, range.low)));
        return verdict;
    }
    *event = form->event;
    verdict = set_judge_set(atom->set, form->set);
    if (verdict == VERDICT_OPEN && form->shape != SHAPE_SUM && atom->set.count > 1) {
        const EventList why = list_open(store);
        verdict = judge_by_holes(store, atom, why);
        *event = list_event(why);
    }
    return verdict;
}

/* Whether the guard, if any, is not zero, and why. */
static Verdict judge_guard(Store *store, CellId guard, EventId *event) {
    const EventList why = list_open(store);
    Verdict verdict = VERDICT_OPEN;
    if (guard == NO_CELL || cell_lacks(store, guard, (Interval){0, 0}, why)) {
        verdict = VERDICT_TRUE;
    } else if (cell_is_fixed(store, guard)) {
        list_add_bounds(why, guard);
        verdict = VERDICT_FALSE;
    }
    *event = list_event(why);
    return verdict;
}

bool atom_asks(const Store *store, const Atom *atom) {
    const Literal literal = atom_assigned_literal(store, atom);
    return sat_is_true(store->sat, literal) && (literal == atom->literal || atom->two_valued) &&
           !sat_implied_by(store->sat, literal, OWNER_ARITHMETIC);
}

static bool atom_judge(Store *store, const Atom *atom) {
    if (atom->form->shape >= SHAPE_DISTINCT) {
        form_schedule(store, atom->form);
        return true;
    }
    EventId guard_event = 0;
    const Verdict defined = judge_guard(store, atom->guard, &guard_event);
    if (!sat_is_open(store->sat, atom->literal)) {
        /* A negation that waited for its expressions to have values. */
        const Literal negation = literal_not(atom->literal);
        return atom->guard == NO_CELL || defined != VERDICT_TRUE || !sat_is_true(store->sat, negation) ||
               !atom_asks(store, atom) ||
               form_post(store, atom->form, set_complement(atom->set),
                         event_of_literal(store, negation, guard_event));
    }
    EventId event = guard_event;
    const Verdict verdict = defined == VERDICT_FALSE ? VERDICT_FALSE : judge_form(store, atom, &event);
    if (verdict == VERDICT_FALSE) {
        return store_imply(store, literal_not(atom->literal), event);
    }
    return verdict == VERDICT_OPEN || defined == VERDICT_OPEN ||
           store_imply(store, atom->literal, event_of_pair(store, event, guard_event));
}

bool atoms_judge_next(Store *store) {
    Atom *atom = VECTOR_POP(store->atoms.queue);
    atom->queued = false;
    job_step(store->job, 1);
    return atom_judge(store, atom);
}

/* Checks the atoms that no event may come for. Those that prove decided are checked again at lower levels. */
bool atoms_judge_fresh(Store *store) {
    while (store->atoms.fresh.count > 0) {
        Atom *atom = VECTOR_LAST(store->atoms.fresh);
        atom_watch(store, atom);
        job_step(store->job, 1);
        if (sat_is_open(store->sat, atom->literal) && !atom_judge(store, atom)) {
            return false;
        }
        if (sat_level(store->sat) > 0 && !sat_is_open(store->sat, atom->literal) && !atom_asks(store, atom)) {
            VECTOR_PUSH(store->job, store->atoms.late, atom);
        }
        store->atoms.fresh.count--;
    }
    return true;
}

static void give_roles(Store *store, Atom *atom, Set set) {
    const Form *form = atom->form;
    const bool is_domain = form->shape == SHAPE_CELL && atom->guard == NO_CELL &&
                           !cell_at(store, form->parts[0].cell)->definition;
    const bool is_edges = form->shape == SHAPE_DIFFERENCE && atom->guard == NO_CELL && !set_has_gaps(set);
    for (Role role = ROLE_LIVE; role <= (is_domain || is_edges ? ROLE_LIVE : ROLE_HARD); role++) {
        for (uint32_t i = 0; i < form->count; i++) {
            if (!cell_at(store, form->parts[i].cell)->roles[role]) {
                cell_give_role(store, form->parts[i].cell, role);
            }
        }
        if (atom->guard != NO_CELL) {
            cell_give_role(store, atom->guard, role);
        }
    }
    if (!is_domain) {
        VECTOR_PUSH(store->job, store->atoms.posted, atom);
    }
}

bool atom_post(Store *store, Atom *atom) {
    const bool holds = sat_is_true(store->sat, atom->literal);
    const Set set = atom_assigned_set(store, atom);
    give_roles(store, atom, set);
    if (atom->guard != NO_CELL && !holds) {
        return atom_judge(store, atom);
    }
    const EventId event = event_of_literal(store, atom_assigned_literal(store, atom), 0);
    return (atom->guard == NO_CELL ||
            cell_remove(store, atom->guard, (Interval){0, 0}, (Reason){REASON_PAIR, event, 0})) &&
           form_post(store, atom->form, set, event);
}

void atoms_undo(Store *store, const Frame *frame) {
    Atoms *atoms = &store->atoms;
    while (atoms->queue.count > 0) {
        VECTOR_POP(atoms->queue)->queued = false;
    }
    while (atoms->late.count > frame->late) {
        VECTOR_PUSH(store->job, atoms->fresh, VECTOR_POP(atoms->late));
    }
    atoms->posted.count = frame->posted;
}
