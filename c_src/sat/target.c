#include "sat/target.h"

#include "sat/tuning.h"

bool target_review(Target *target, const Sat *sat) {
    if (target->rest) {
        target->rest--;
        return false;
    }
    if (++target->idle >> target->failures > TARGET_PATIENCE) {
        target->failures++;
        target->rest = target->idle;
        target_forget(target);
        return true;
    }
    if (sat_level(sat) == 0 || VECTOR_LAST(sat->level_starts) <= target->length) {
        return false;
    }
    target->length = VECTOR_LAST(sat->level_starts);
    target->idle = 0;
    job_step(sat->job, target->length / 16);
    while (target->signs.count < sat->variables.count) {
        VECTOR_PUSH(sat->job, target->signs, 0);
    }
    for (uint32_t i = 0; i < target->length; i++) {
        const Literal literal = sat->trail.items[i];
        target->signs.items[literal_variable(literal)] = literal_is_negated(literal) ? -1 : 1;
    }
    return false;
}
