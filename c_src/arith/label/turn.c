/* The solvers' share of the time. */
#include "arith/label/turn.h"

#include "arith/label/tuning.h"

static uint64_t length_of(const Turn *turn) {
    return (uint64_t)FIRST_EXACT_TURN << turn->doublings;
}

void turn_pass(Turn *turn, const Store *store) {
    turn->doublings += turn->doublings < 32;
    turn->due = store->job->steps + length_of(turn);
}

/* The solvers are good at sums and poor at disjunctions, so their share is that of the sums among the
 * constraints. */
uint64_t turn_budget(Turn *turn, const Store *store) {
    if (store->job->steps < turn->due) {
        return 0;
    }
    uint64_t sums = 0;
    uint64_t disjunctions = 0;
    VECTOR_EACH (atom, store->atoms.posted) {
        const Form *form = (*atom)->form;
        if (form->shape == SHAPE_DISTINCT) {
            disjunctions += (uint64_t)form->count * (form->count - 1) / 2;
        } else {
            *(set_has_gaps(form->set) ? &disjunctions : &sums) += 1;
        }
    }
    VECTOR_EACH (cell, store->cells.roles[ROLE_HARD]) {
        const Form *definition = cell_at(store, *cell)->definition;
        disjunctions += definition && definition->shape == SHAPE_FUNCTION;
    }
    const uint64_t budget = length_of(turn) / (1 + sums + disjunctions) * (1 + sums);
    if (budget < STEPS_PER_CONSTRAINT * (1 + sums + disjunctions)) {
        turn_pass(turn, store);
        return 0;
    }
    return budget;
}
