/* The two ways between an atom and its literal: posting an assigned one, and deciding an open one. */
#include "arith/store.h"

void atom_schedule(Arith *arith, Atom *atom) {
    if (!atom->queued && (sat_is_open(arith->sat, atom->literal) || atom->guard != NO_CELL)) {
        atom->queued = true;
        VECTOR_PUSH(arith->job, arith->doubtful, atom);
    }
}

static void add_trigger(Arith *arith, View first, View second, Number threshold, Literal literal) {
    VECTOR_PUSH(arith->job, side_at(arith, first)->triggers, (Trigger){threshold, second, literal});
    VECTOR_PUSH(arith->job, side_at(arith, second)->triggers, (Trigger){threshold, first, literal});
}

void atom_watch(Arith *arith, Atom *atom) {
    const Literal literal = atom->literal;
    const bool is_settled = !sat_is_open(arith->sat, literal) && sat_state(arith->sat, literal)->level == 0;
    if (!atom->watched && !is_settled && atom->form->shape == SHAPE_DIFFERENCE) {
        const View left = view_of(atom->form->parts[0].cell, false);
        const View right = view_of(atom->form->parts[1].cell, false);
        const Set set = atom->set;
        add_trigger(arith, left, right ^ 1U, number_add(arith->terms, set.cuts[set.count - 1], -1), literal);
        add_trigger(arith, left ^ 1U, right, -set.cuts[0], literal);
    }
    atom->watched = true;
}

void triggers_pull(Arith *arith, View view) {
    Side *side = side_at(arith, view);
    for (uint32_t i = side->triggers.count; i-- > 0;) {
        const Trigger trigger = side->triggers.items[i];
        Side *other = side_at(arith, trigger.other);
        if (!sat_is_open(arith->sat, trigger.literal)) {
            continue;
        }
        if (!number_is_finite(other->upper)) {
            side->triggers.items[i] = VECTOR_POP(side->triggers);
            VECTOR_PUSH(arith->job, other->parked, (Trigger){trigger.threshold, view, trigger.literal});
        } else if (!number_less(trigger.threshold, number_add(arith->terms, side->upper, other->upper))) {
            atom_schedule(arith, atom_of(arith, trigger.literal));
        }
    }
    while (side->parked.count > 0) {
        const Trigger trigger = VECTOR_POP(side->parked);
        VECTOR_PUSH(arith->job, side_at(arith, trigger.other)->triggers,
                    (Trigger){trigger.threshold, view, trigger.literal});
    }
}

/* Whether the cell has no value in the set, once that is moved by the offset. Lists the reasons if so. */
static bool avoids(Arith *arith, CellId cell, Set set, bool mirrored, Number offset) {
    const uint32_t start = arith->lists.count;
    for (uint32_t i = !set.starts_inside; i <= set.count; i += 2) {
        Interval piece = set_piece(arith->terms, set, i);
        piece = mirrored ? interval_negated(piece) : piece;
        piece = (Interval){number_add(arith->terms, piece.low, offset),
                           number_add(arith->terms, piece.high, offset)};
        if (!cell_lacks(arith, cell, piece)) {
            arith->lists.count = start;
            return false;
        }
    }
    return true;
}

/* The verdict by the holes of one cell, where the form is that cell, or a difference with a fixed cell. */
static Verdict judge_by_holes(Arith *arith, const Atom *atom) {
    const Form *form = atom->form;
    const bool mirrored = form->count == 2 && cell_is_fixed(arith, form->parts[0].cell);
    const CellId cell = form->parts[mirrored].cell;
    const CellId other = form->count == 2 ? form->parts[!mirrored].cell : NO_CELL;
    if (cell_at(arith, cell)->holes.count == 0 || (other != NO_CELL && !cell_is_fixed(arith, other))) {
        return VERDICT_OPEN;
    }
    const Number offset = other != NO_CELL ? cell_bounds(arith, other).low : 0;
    const Verdict verdict = avoids(arith, cell, atom->set, mirrored, offset)                   ? VERDICT_FALSE
                            : avoids(arith, cell, set_complement(atom->set), mirrored, offset) ? VERDICT_TRUE
                                                                                               : VERDICT_OPEN;
    if (verdict != VERDICT_OPEN && other != NO_CELL) {
        list_add_bounds(arith, other);
    }
    return verdict;
}

/* Why the form's range lies within this piece. A half-line lets the bounds of a difference be weakened. */
static EventId range_event(Arith *arith, const Form *form, Interval range, Interval piece) {
    const bool has_low = number_is_finite(piece.low);
    const bool has_high = number_is_finite(piece.high);
    if (form->shape == SHAPE_DIFFERENCE && has_low != has_high) {
        const Number slack = has_low ? number_subtract(arith->terms, range.low, piece.low)
                                     : number_subtract(arith->terms, piece.high, range.high);
        return event_of_sum(arith, view_of(form->parts[0].cell, has_low),
                            view_of(form->parts[1].cell, has_high), slack);
    }
    const uint32_t start = arith->lists.count;
    if (has_low) {
        form_list_bounds(arith, form, false);
    }
    if (has_high) {
        form_list_bounds(arith, form, true);
    }
    return event_note(arith, list_close(arith, start, REASON_LIST));
}

/* Whether the form lies in the atom's set, and why. */
static Verdict judge_form(Arith *arith, const Atom *atom, EventId *event) {
    const Form *form = atom->form;
    const Interval range = form_range(arith, form);
    Verdict verdict = set_judge_interval(atom->set, range);
    if (verdict != VERDICT_OPEN) {
        *event = range_event(arith, form, range,
                             set_piece(arith->terms, atom->set, set_locate(atom->set, range.low)));
        return verdict;
    }
    *event = form->event;
    verdict = set_judge_set(atom->set, form->set);
    if (verdict == VERDICT_OPEN && form->shape != SHAPE_SUM && atom->set.count > 1) {
        const uint32_t start = arith->lists.count;
        verdict = judge_by_holes(arith, atom);
        *event = event_note(arith, list_close(arith, start, REASON_LIST));
    }
    return verdict;
}

/* Whether the guard, if any, is not zero, and why. */
static Verdict judge_guard(Arith *arith, CellId guard, EventId *event) {
    const uint32_t start = arith->lists.count;
    Verdict verdict = VERDICT_OPEN;
    if (guard == NO_CELL || cell_lacks(arith, guard, (Interval){0, 0})) {
        verdict = VERDICT_TRUE;
    } else if (cell_is_fixed(arith, guard)) {
        list_add_bounds(arith, guard);
        verdict = VERDICT_FALSE;
    }
    *event = event_note(arith, list_close(arith, start, REASON_LIST));
    return verdict;
}

bool atom_asks(const Arith *arith, const Atom *atom) {
    const Literal literal = atom_assigned_literal(arith, atom);
    return sat_is_true(arith->sat, literal) && (literal == atom->literal || atom->two_valued) &&
           !sat_implied_by(arith->sat, literal, OWNER_ARITHMETIC);
}

bool atom_judge(Arith *arith, const Atom *atom) {
    if (atom->form->shape == SHAPE_DISTINCT) {
        form_schedule(arith, atom->form);
        return true;
    }
    EventId guard_event = 0;
    const Verdict defined = judge_guard(arith, atom->guard, &guard_event);
    if (!sat_is_open(arith->sat, atom->literal)) {
        /* A negation that waited for its expressions to have values. */
        const Literal negation = literal_not(atom->literal);
        return atom->guard == NO_CELL || defined != VERDICT_TRUE || !sat_is_true(arith->sat, negation) ||
               !atom_asks(arith, atom) ||
               form_restrict(arith, atom->form, set_complement(atom->set),
                             event_of_literal(arith, negation, guard_event));
    }
    EventId event = guard_event;
    const Verdict verdict = defined == VERDICT_FALSE ? VERDICT_FALSE : judge_form(arith, atom, &event);
    if (verdict == VERDICT_FALSE) {
        return store_imply(arith, literal_not(atom->literal), event);
    }
    return verdict == VERDICT_OPEN || defined == VERDICT_OPEN ||
           store_imply(arith, atom->literal, event_of_pair(arith, event, guard_event));
}

static void give_roles(Arith *arith, Atom *atom, Set set) {
    const Form *form = atom->form;
    const bool is_domain = atom_is_domain(arith, atom);
    const bool is_edges = form->shape == SHAPE_DIFFERENCE && atom->guard == NO_CELL && !set_has_gaps(set);
    for (Role role = ROLE_LIVE; role <= (is_domain || is_edges ? ROLE_LIVE : ROLE_HARD); role++) {
        for (uint32_t i = 0; i < form->count; i++) {
            if (!cell_at(arith, form->parts[i].cell)->roles[role]) {
                cell_give_role(arith, form->parts[i].cell, role);
            }
        }
        if (atom->guard != NO_CELL) {
            cell_give_role(arith, atom->guard, role);
        }
    }
    if (!is_domain) {
        VECTOR_PUSH(arith->job, arith->posted, atom);
    }
}

bool atom_post(Arith *arith, Atom *atom) {
    const bool holds = sat_is_true(arith->sat, atom->literal);
    const Set set = atom_assigned_set(arith, atom);
    give_roles(arith, atom, set);
    if (atom->guard != NO_CELL && !holds) {
        return atom_judge(arith, atom);
    }
    const EventId event = event_of_literal(arith, atom_assigned_literal(arith, atom), 0);
    if (atom->form->shape == SHAPE_DISTINCT) {
        return distinct_post(arith, atom->form, event);
    }
    return (atom->guard == NO_CELL ||
            cell_remove(arith, atom->guard, (Interval){0, 0}, (Reason){REASON_PAIR, event, 0})) &&
           form_restrict(arith, atom->form, set, event);
}
