/* Target phases, as in Biere and Fleury's solvers: the values of the longest trail that has had no conflict.
 * A search that chooses them keeps extending its best partial solution, where one that chooses each
 * variable's last value drifts away from it. But that may be a dead end: so a target that has stopped growing
 * is given up, and for as long as it was idle there is none. Backtracking undoes nothing here. A zeroed
 * record has none. */
#ifndef CIFF_SAT_TARGET_H
#define CIFF_SAT_TARGET_H

#include "sat/sat.h"

typedef struct {
    VECTOR(int8_t) signs; /* by variable; 0 if it has been on no such trail */
    uint32_t length;
    uint32_t failures; /* how often it has been given up */
    uint64_t idle;     /* conflicts since it last grew */
    uint64_t rest;     /* conflicts until there is a new one */
} Target;

/* Call it at each conflict, before sat_learn(). Returns whether the target has just been given up. */
bool target_review(Target *target, const Sat *sat);

static inline void target_forget(Target *target) {
    target->signs.count = target->length = 0;
}

/* A positive literal or its negation: as the target has it, or else as it was last, or else false. */
static inline Literal target_literal(const Target *target, const Sat *sat, Literal literal) {
    const Variable variable = literal_variable(literal);
    const bool aimed = variable < target->signs.count && target->signs.items[variable];
    return literal ^ ((aimed ? target->signs.items[variable] : sat_state(sat, literal)->phase) <= 0);
}

#endif
