/* Variables, their values and reasons, decisions and backtracking. */
#include "sat/internal.h"

enum {
    FIRST_ROOM = 16
};

Sat *sat_create(Job *job) {
    Sat *sat = job_allocate(job, sizeof *sat);
    sat->job = job;
    sat->clauses = job_allocate(job, sizeof *sat->clauses);
    sat->clauses->increment = 1;
    VECTOR_RESERVE(job, sat->variables, FIRST_ROOM);
    VECTOR_RESERVE(job, sat->values, 2 * FIRST_ROOM);
    VECTOR_RESERVE(job, sat->clauses->watches, 2 * FIRST_ROOM);
    assign(sat, sat_new_literal(sat, OWNER_NODE, 0), REASON_UNIT, 0);
    return sat;
}

Literal sat_new_literal(Sat *sat, Owner owner, uint32_t data) {
    VECTOR_PUSH(sat->job, sat->variables, (VariableState){.owner = (uint8_t)owner, .data = data});
    VECTOR_RESERVE(sat->job, sat->trail, sat->variables.capacity);
    for (int sign = 0; sign < 2; sign++) {
        VECTOR_PUSH(sat->job, sat->values, 0);
        VECTOR_PUSH(sat->job, sat->clauses->watches, (WatchVector){0});
    }
    return literal_of(sat->variables.count - 1);
}

void append_reason(Sat *sat, Literal literal, ReasonKind kind, uint32_t reason, LiteralVector *because) {
    if (kind == REASON_BINARY) {
        VECTOR_PUSH(sat->job, *because, reason);
    } else if (kind == REASON_CLAUSE) {
        const SatClause *clause = clause_at(sat, reason);
        VECTOR_RESERVE(sat->job, *because, (size_t)because->count + clause->size);
        for (uint32_t i = 0; i < clause->size; i++) {
            if (clause->literals[i] != literal) {
                because->items[because->count++] = literal_not(clause->literals[i]);
            }
        }
    } else if (kind == REASON_STORED) {
        const uint32_t *stored = sat->clauses->stored.items + reason;
        for (uint32_t i = 1; i <= stored[0]; i++) {
            VECTOR_PUSH(sat->job, *because, stored[i]);
        }
    } else if (kind >= REASON_LAZY) {
        const Theory *theory = &sat->theories[kind - REASON_LAZY];
        theory->explain(theory->self, literal, reason, because);
    }
}

void sat_reason(Sat *sat, Literal literal, LiteralVector *because) {
    const VariableState *state = sat_state(sat, literal);
    append_reason(sat, literal, (ReasonKind)state->reason_kind, state->reason, because);
}

bool imply(Sat *sat, Literal literal, ReasonKind kind, uint32_t reason) {
    if (sat_is_open(sat, literal)) {
        assign(sat, literal, kind, reason);
    } else if (sat_is_false(sat, literal)) {
        LiteralVector *conflict = &sat->clauses->conflict;
        conflict->count = 0;
        append_reason(sat, literal, kind, reason, conflict);
        VECTOR_PUSH(sat->job, *conflict, literal_not(literal));
        return false;
    }
    return true;
}

bool sat_imply(Sat *sat, Literal literal, const Literal *because, uint32_t count) {
    if (sat_is_true(sat, literal)) {
        return true;
    }
    if (count == 0 || (sat_level(sat) == 0 && !CHECKING)) {
        return imply(sat, literal, REASON_UNIT, 0);
    }
    if (count == 1) {
        return imply(sat, literal, REASON_BINARY, because[0]);
    }
    IndexVector *stored = &sat->clauses->stored;
    const uint32_t place = stored->count;
    VECTOR_RESERVE(sat->job, *stored, (size_t)place + count + 1);
    stored->items[stored->count++] = count;
    for (uint32_t i = 0; i < count; i++) {
        stored->items[stored->count++] = because[i];
    }
    return imply(sat, literal, REASON_STORED, place);
}

bool sat_imply_lazily(Sat *sat, Literal literal, Owner theory, uint32_t hint) {
    return imply(sat, literal, (ReasonKind)(REASON_LAZY + theory), hint);
}

bool sat_implied_by(const Sat *sat, Literal literal, Owner theory) {
    return sat_state(sat, literal)->reason_kind == REASON_LAZY + theory;
}

void sat_decide(Sat *sat, Literal literal) {
    if (CHECKING && !sat_is_open(sat, literal)) {
        job_abort(sat->job, FAULT_INTERNAL, "assigned_decision", 0);
    }
    job_step(sat->job, 1);
    VECTOR_PUSH(sat->job, sat->level_starts, sat->trail.count);
    VECTOR_PUSH(sat->job, sat->clauses->stored_starts, sat->clauses->stored.count);
    sat->counters.decisions++;
    assign(sat, literal, REASON_DECISION, 0);
}

void sat_backtrack(Sat *sat, uint32_t level) {
    SatClauses *clauses = sat->clauses;
    if (level >= sat_level(sat)) {
        return;
    }
    const uint32_t length = sat->level_starts.items[level];
    sat->assumed = sat->assumed < level ? sat->assumed : level;
    while (sat->trail.count > length) {
        const Literal literal = VECTOR_POP(sat->trail);
        VariableState *state = sat_state(sat, literal);
        sat->values.items[literal] = sat->values.items[literal_not(literal)] = 0;
        state->phase = literal_is_negated(literal) ? -1 : 1;
        if (!state->heap_position && state->activity > 0) {
            sat_offer(sat, literal);
        }
    }
    clauses->propagated = clauses->propagated < length ? clauses->propagated : length;
    clauses->stored.count = clauses->stored_starts.items[level];
    clauses->stored_starts.count = sat->level_starts.count = level;
    while (clauses->late.count && VECTOR_LAST(clauses->late).level > level) {
        const LateImplication late = VECTOR_POP(clauses->late);
        VECTOR_PUSH(sat->job, clauses->redo, late);
    }
    for (uint32_t i = clauses->redo.count; i-- > 0;) {
        if (clauses->redo.items[i].due > level) {
            clauses->redo.items[i] = VECTOR_LAST(clauses->redo);
            clauses->redo.count--;
        }
    }
    for (unsigned owner = 0; owner < OWNER_COUNT; owner++) {
        if (sat->theories[owner].backtrack) {
            sat->theories[owner].backtrack(sat->theories[owner].self, level);
        }
    }
}

void sat_decisions_behind(Sat *sat, Literal literal, LiteralVector *decisions) {
    LiteralVector *pending = &sat->clauses->pending;
    LiteralVector *marked = &sat->clauses->marked;
    VECTOR_PUSH(sat->job, *pending, literal);
    while (pending->count) {
        const Literal next = VECTOR_POP(*pending);
        VariableState *state = sat_state(sat, next);
        job_step(sat->job, 1);
        if (state->mark || state->level == 0) {
            continue;
        }
        state->mark = 1;
        VECTOR_PUSH(sat->job, *marked, next);
        if (state->reason_kind == REASON_DECISION) {
            VECTOR_PUSH(sat->job, *decisions, next);
        }
        sat_reason(sat, next, pending);
    }
    while (marked->count) {
        sat_state(sat, VECTOR_POP(*marked))->mark = 0;
    }
}
