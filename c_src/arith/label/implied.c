/* Each clause also holds the negated reasons for the domains that it was made for. */
#include "arith/label/implied.h"

#include "arith/label/tuning.h"

static bool is_narrow(Interval bounds) {
    return number_is_small(bounds.low) && number_is_small(bounds.high) && bounds.high - bounds.low < NARROW;
}

/* Adds the literal for the cell's value to the clause, or else the reasons why it lacks that to the list. */
static void offer(LiteralVector *clause, EventList why, CellId cell, Number value) {
    if (!cell_lacks(why.store, cell, (Interval){value, value}, why)) {
        const Literal literal = cell_is_fixed(why.store, cell)
                                    ? LITERAL_TRUE
                                    : cell_literal(why.store, cell, (Interval){value, value});
        VECTOR_PUSH(why.store->job, *clause, literal);
    }
}

static void cover_values(Store *store, const Form *form) {
    Interval hull = {NUMBER_INFINITY, -NUMBER_INFINITY};
    for (uint32_t i = 0; i < form->count; i++) {
        const Interval bounds = cell_bounds(store, form->parts[i].cell);
        hull = (Interval){number_min(hull.low, bounds.low), number_max(hull.high, bounds.high)};
    }
    for (Number value = hull.low; is_narrow(hull) && hull.high - hull.low < form->count && value <= hull.high;
         value++) {
        const EventList why = list_open(store);
        LiteralVector clause = {0};
        list_add(why, form->event);
        for (uint32_t i = 0; i < form->count; i++) {
            list_add_bounds(why, form->parts[i].cell);
            offer(&clause, why, form->parts[i].cell, value);
        }
        list_imply_clause(why, &clause, CLAUSE_KEPT);
    }
}

static void link_values(Store *store, const Form *form, CellId from, CellId to, Number offset) {
    const Interval bounds = cell_bounds(store, from);
    for (Number value = bounds.low; is_narrow(bounds) && value <= bounds.high; value++) {
        const EventList why = list_open(store);
        const Literal own = cell_literal(store, from, (Interval){value, value});
        LiteralVector clause = {0};
        VECTOR_PUSH(store->job, clause, literal_not(own));
        list_add(why, form->event);
        offer(&clause, why, to, number_add(store->terms, value, offset));
        list_imply_clause(why, &clause, CLAUSE_KEPT);
    }
}

void implied_add(Store *store, Map *done) {
    VECTOR_EACH (atom, store->atoms.posted) {
        const Form *form = (*atom)->form;
        const bool is_link = form->shape == SHAPE_DIFFERENCE && set_is_point(store->terms, form->set);
        if ((!is_link && form->shape != SHAPE_DISTINCT) ||
            !map_insert(store->job, done, (uintptr_t)form, 0)) {
            continue;
        }
        if (is_link) {
            link_values(store, form, form->parts[0].cell, form->parts[1].cell, -form->set.cuts[0]);
            link_values(store, form, form->parts[1].cell, form->parts[0].cell, form->set.cuts[0]);
        } else {
            cover_values(store, form);
        }
    }
}
