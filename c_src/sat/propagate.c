/* Unit propagation with two watched literals, and the fixpoint with the theories. */
#include "sat/internal.h"

/* The place of a literal past the watches that is not false, or 0. */
static inline uint32_t find_watch(const int8_t *values, SatClause *clause) {
    for (uint32_t i = clause->resume; i < clause->size; i++) {
        if (values[clause->literals[i]] >= 0) {
            return clause->resume = i;
        }
    }
    for (uint32_t i = 2; i < clause->resume; i++) {
        if (values[clause->literals[i]] >= 0) {
            return clause->resume = i;
        }
    }
    return 0;
}

/* Of a literal that is not true. */
static inline bool force(Sat *sat, Literal literal, ReasonKind kind, uint32_t reason) {
    if (sat_is_false(sat, literal)) {
        return imply(sat, literal, kind, reason);
    }
    assign(sat, literal, kind, reason);
    return true;
}

static inline bool propagate_literal(Sat *sat, Literal falsified) {
    const int8_t *const values = sat->values.items;
    WatchVector *const lists = sat->clauses->watches.items;
    Watch *const watches = lists[falsified].items;
    const uint32_t count = lists[falsified].count;
    uint32_t kept = 0;
    uint32_t next = 0;
    bool consistent = true;
    while (next < count && consistent) {
        const Watch watch = watches[kept++] = watches[next++];
        if (values[watch.blocker] > 0) {
            continue;
        }
        if (watch.clause == BINARY_CLAUSE) {
            consistent = force(sat, watch.blocker, REASON_BINARY, literal_not(falsified));
            continue;
        }
        SatClause *clause = clause_at(sat, watch.clause);
        if (clause->deleted) {
            kept--;
            continue;
        }
        const Literal other = clause->literals[0] ^ clause->literals[1] ^ falsified;
        watches[kept - 1].blocker = other;
        if (values[other] > 0) {
            continue;
        }
        const uint32_t place = find_watch(values, clause);
        clause->literals[0] = other;
        if (place) {
            const Literal successor = clause->literals[1] = clause->literals[place];
            clause->literals[place] = falsified;
            kept--;
            VECTOR_PUSH(sat->job, lists[successor], (Watch){other, watch.clause});
        } else {
            clause->literals[1] = falsified;
            consistent = force(sat, other, REASON_CLAUSE, watch.clause);
        }
    }
    while (next < count) {
        watches[kept++] = watches[next++];
    }
    lists[falsified].count = kept;
    job_step(sat->job, 1 + count / 8);
    return consistent;
}

static bool propagate_clauses(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    if ((clauses->redo.count || clauses->queue.count) && !integrate_clauses(sat)) {
        return false;
    }
    while (clauses->propagated < sat->trail.count) {
        sat->counters.propagations++;
        if (!propagate_literal(sat, literal_not(sat->trail.items[clauses->propagated++]))) {
            return false;
        }
    }
    return true;
}

bool sat_has_news(const Sat *sat) {
    const SatClauses *clauses = sat->clauses;
    return clauses->propagated < sat->trail.count || clauses->queue.count || clauses->redo.count;
}

bool sat_propagate(Sat *sat) {
    do {
        if (sat->exhausted || !propagate_clauses(sat)) {
            return false;
        }
        for (unsigned owner = 0; owner < OWNER_COUNT && !sat_has_news(sat); owner++) {
            const Theory *theory = &sat->theories[owner];
            if (theory->propagate && !theory->propagate(theory->self)) {
                return false;
            }
        }
    } while (sat_has_news(sat));
    return true;
}
