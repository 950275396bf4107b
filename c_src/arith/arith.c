/* The store and its labeling as a theory, and what they tell about unknowns. */
#include "arith/state.h"

static bool propagate(void *self) {
    return store_propagate(&((Arith *)self)->store);
}

static void backtrack(void *self, uint32_t level) {
    Arith *arith = self;
    store_backtrack(&arith->store, level);
    labeling_backtrack(&arith->labeling, level);
}

static void explain(void *self, Literal literal, uint32_t hint, LiteralVector *because) {
    (void)literal;
    reason_explain(&((Arith *)self)->store, (Reason){REASON_PAIR, hint, 0}, because);
}

Arith *arith_create(Sat *sat, TermStore *terms, LabelingMode mode) {
    Arith *arith = job_allocate(sat->job, sizeof *arith);
    store_start(&arith->store, sat, terms);
    labeling_start(&arith->labeling, &arith->store, mode);
    arith->scratch.terms = terms;
    sat->theories[OWNER_ARITHMETIC] = (Theory){arith, propagate, backtrack, explain};
    return arith;
}

Literal arith_literal(Arith *arith, Term constraint, bool two_valued) {
    return store_literal(&arith->store, &arith->scratch, constraint, two_valued);
}

LabelStep arith_label(Arith *arith, Literal *choice, Term *culprit) {
    return labeling_step(&arith->labeling, choice, culprit);
}

Term arith_witness(Arith *arith, Term unknown) {
    return number_term(arith->store.terms,
                       candidates_witness(&arith->labeling.candidates, cell_find(&arith->store, unknown)));
}

Term arith_fixed_value(Arith *arith, Term unknown, LiteralVector *because) {
    Store *store = &arith->store;
    const CellId cell = cell_find(store, unknown);
    if (cell == NO_CELL || !cell_is_fixed(store, cell)) {
        return NO_TERM;
    }
    if (because) {
        const Bound *bounds = bound_at(store, view_of(cell, false));
        reason_explain(store, (Reason){REASON_PAIR, bounds[0].event, bounds[1].event}, because);
    }
    return number_term(store->terms, cell_bounds(store, cell).low);
}

bool arith_takes_cumulative(Arith *arith, Term constraint) {
    Store *store = &arith->store;
    VECTOR_LOCAL(store->job, TermVector, operands);
    cumulative_operands(store->terms, constraint, &operands);
    bool takes = term_is_small(VECTOR_LAST(operands));
    for (uint32_t i = 0; takes && i < operands.count; i++) {
        const Term operand = operands.items[i];
        const CellId cell = term_is_unknown(operand) ? cell_find(store, operand) : NO_CELL;
        const Interval bounds = term_is_small(operand)
                                    ? (Interval){term_small_value(operand), term_small_value(operand)}
                                : cell == NO_CELL ? INTERVAL_ALL
                                                  : cell_bounds(store, cell);
        takes = cumulative_takes(bounds, i + 1 < operands.count ? (TaskPart)(i % TASK_PARTS) : PART_USE);
    }
    return takes;
}

Term arith_finite_minimum(Arith *arith, Term unknown, int64_t span) {
    Store *store = &arith->store;
    const CellId cell = cell_find(store, unknown);
    const Interval bounds = cell != NO_CELL ? cell_bounds(store, cell) : INTERVAL_ALL;
    if (!interval_is_finite(bounds)) {
        return NO_TERM;
    }
    const Number width = number_subtract(store->terms, bounds.high, bounds.low);
    return number_is_small(width) && width <= span ? number_term(store->terms, bounds.low) : NO_TERM;
}

void arith_premises(Arith *arith, LiteralVector *literals) {
    Store *store = &arith->store;
    const Sat *sat = store->sat;
    for (uint32_t i = sat_level(sat) ? sat->level_starts.items[0] : sat->trail.count; i < sat->trail.count;
         i++) {
        const Literal literal = sat->trail.items[i];
        if (sat_state(sat, literal)->owner == OWNER_ARITHMETIC && atom_asks(store, atom_of(store, literal))) {
            VECTOR_PUSH(store->job, *literals, literal);
        }
    }
}
