/* The solvers' share of the time. */
#include "arith/label/turn.h"

#include "arith/label/tuning.h"

void turn_pass(Turn *turn, const Store *store) {
    const uint64_t taken = store->job->steps - turn->start;
    turn->length = 2 * (taken > turn->length ? taken : turn->length);
    turn->due = store->job->steps + turn->length;
}

/* The solvers are good at sums and poor at disjunctions, so their share is that of the sums among the
 * constraints. */
uint64_t turn_budget(Turn *turn, const Store *store) {
    if (store->job->steps < turn->due) {
        return 0;
    }
    turn->start = store->job->steps;
    turn->length = turn->length ? turn->length : FIRST_EXACT_TURN;
    uint64_t sums = 0;
    uint64_t disjunctions = 0;
    VECTOR_EACH (atom, store->atoms.posted) {
        const Form *form = (*atom)->form;
        if (form->shape >= SHAPE_DISTINCT) {
            disjunctions += (uint64_t)form->count * (form->count - 1) / 2;
        } else {
            *(set_has_gaps(form->set) ? &disjunctions : &sums) += 1;
        }
    }
    VECTOR_EACH (cell, store->cells.roles[ROLE_HARD]) {
        const Form *definition = cell_at(store, *cell)->definition;
        disjunctions += definition && definition->shape == SHAPE_FUNCTION;
    }
    const uint64_t budget = turn->length / (1 + sums + disjunctions) * (1 + sums);
    if (budget < STEPS_PER_CONSTRAINT * (1 + sums + disjunctions)) {
        turn_pass(turn, store);
        return 0;
    }
    return budget;
}
