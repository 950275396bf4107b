/* The checking build's test of a nogood. It shares no logic with the analysis: it replays the trail
 * forwards from the nogood's literals alone, and demands that their reasons lead to the conflict. */
#include "sat/internal.h"

static void require(Sat *sat, bool condition, const char *cause) {
    if (!condition) {
        job_abort(sat->job, FAULT_INTERNAL, cause, 0);
    }
}

static bool all_reached(Sat *sat, const LiteralVector *literals, const bool *reached, uint32_t before) {
    bool all = true;
    VECTOR_EACH (literal, *literals) {
        require(sat, sat_is_true(sat, *literal), "untrue_reason");
        require(sat, sat_state(sat, *literal)->position < before, "reason_after_its_effect");
        all = all && (level_of(sat, *literal) == 0 || reached[sat_state(sat, *literal)->position]);
    }
    return all;
}

void check_nogood(Sat *sat) {
    const uint32_t length = sat->trail.count;
    bool *reached = job_resize(sat->job, NULL, 0, length);
    LiteralVector because = {0};
    for (uint32_t position = 0; position < length; position++) {
        reached[position] = false;
    }
    VECTOR_EACH (literal, sat->clauses->nogood) {
        require(sat, sat_is_false(sat, *literal), "nogood_not_violated");
        reached[sat_state(sat, *literal)->position] = true;
    }
    for (uint32_t position = sat->level_starts.items[0]; position < length; position++) {
        const Literal literal = sat->trail.items[position];
        if (sat_state(sat, literal)->reason_kind != REASON_DECISION) {
            because.count = 0;
            sat_reason(sat, literal, &because);
            reached[position] |= all_reached(sat, &because, reached, position);
        }
    }
    require(sat, all_reached(sat, &sat->clauses->conflict, reached, length), "nogood_does_not_follow");
    VECTOR_RELEASE(sat->job, because);
    job_release(sat->job, reached, length);
}
