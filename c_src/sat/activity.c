/* What the conflicts teach about where to search: the activity of variables, and when to restart. */
#include "sat/internal.h"

/* A binary heap. Positions count from 1, and 0 means absent. */
static VariableState *state_at(const Sat *sat, uint32_t position) {
    return &sat->variables.items[sat->clauses->heap.items[position - 1]];
}

static void place(Sat *sat, Variable variable, uint32_t position) {
    sat->clauses->heap.items[position - 1] = variable;
    sat->variables.items[variable].heap_position = position;
}

static void sift_up(Sat *sat, Variable variable, uint32_t position) {
    const double activity = sat->variables.items[variable].activity;
    for (; position > 1 && state_at(sat, position / 2)->activity < activity; position /= 2) {
        place(sat, sat->clauses->heap.items[position / 2 - 1], position);
    }
    place(sat, variable, position);
}

static void sift_down(Sat *sat, Variable variable) {
    const IndexVector *heap = &sat->clauses->heap;
    const double activity = sat->variables.items[variable].activity;
    uint32_t position = 1;
    for (uint32_t child = 2; child <= heap->count; child = 2 * position) {
        child += child < heap->count && state_at(sat, child + 1)->activity > state_at(sat, child)->activity;
        if (state_at(sat, child)->activity <= activity) {
            break;
        }
        place(sat, heap->items[child - 1], position);
        position = child;
    }
    place(sat, variable, position);
}

void sat_offer(Sat *sat, Literal literal) {
    const VariableState *state = sat_state(sat, literal);
    if (!state->heap_position && state->activity > 0) {
        VECTOR_PUSH(sat->job, sat->clauses->heap, literal_variable(literal));
        sift_up(sat, literal_variable(literal), sat->clauses->heap.count);
    }
}

Literal sat_pop_active(Sat *sat) {
    IndexVector *heap = &sat->clauses->heap;
    while (heap->count) {
        const Variable top = heap->items[0];
        const Variable last = VECTOR_POP(*heap);
        if (heap->count) {
            sift_down(sat, last);
        }
        sat->variables.items[top].heap_position = 0;
        if (sat_is_open(sat, literal_of(top))) {
            return literal_of(top);
        }
    }
    return NO_LITERAL;
}

void sat_forget_activity(Sat *sat) {
    sat->clauses->heap.count = 0;
    job_step(sat->job, sat->variables.count / 16);
    VECTOR_EACH (state, sat->variables) {
        state->activity = 0;
        state->heap_position = 0;
        state->phase = 0;
    }
}

void bump_variable(Sat *sat, Literal literal) {
    VariableState *state = sat_state(sat, literal);
    state->activity += sat->clauses->increment;
    if (state->heap_position) {
        sift_up(sat, literal_variable(literal), state->heap_position);
    }
}

static void average(double *mean, double weight, uint64_t samples, uint32_t sample) {
    const double at_least = 1.0 / (double)samples;
    *mean += (weight > at_least ? weight : at_least) * (sample - *mean);
}

void note_nogood(Sat *sat, uint32_t glue) {
    SatClauses *clauses = sat->clauses;
    sat->counters.nogoods++;
    average(&clauses->fast_glue, FAST_WEIGHT, sat->counters.nogoods, glue);
    average(&clauses->slow_glue, SLOW_WEIGHT, sat->counters.nogoods, glue);
    clauses->increment /= DECAY;
    if (clauses->increment > RESCALE_ABOVE) {
        VECTOR_EACH (state, sat->variables) {
            state->activity /= RESCALE_ABOVE;
        }
        clauses->increment /= RESCALE_ABOVE;
    }
}

/* Frequent restarts find solutions sooner, and rare ones refutations. So the search goes in turns of doubling
 * length. It restarts often in the first turn and at the start of each other, and else only when the recent
 * nogoods are worse than usual. */
static bool is_restart_due(const SatClauses *clauses, uint64_t nogoods) {
    const uint64_t since = nogoods - clauses->last_restart;
    const uint64_t time = nogoods / FIRST_TURN + 1;
    const uint64_t turn_start = (uint64_t)1 << (63U - (unsigned)__builtin_clzll(time));
    if (time == 1) {
        return since >= FIRST_GAP;
    }
    if (CHECKING || time - turn_start < time / 4) {
        return since >= RESTLESS_GAP;
    }
    return since >= CALM_GAP && clauses->fast_glue >= RESTART_MARGIN * clauses->slow_glue;
}

bool sat_wants_restart(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    if (!is_restart_due(clauses, sat->counters.nogoods)) {
        return false;
    }
    clauses->last_restart = sat->counters.nogoods;

    sat->counters.restarts++;
    return true;
}
