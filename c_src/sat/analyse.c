/* Conflict analysis: the nogood of the first unique implication point, made minimal, and the backjump. */
#include "sat/internal.h"

enum {
    UNMARKED,
    IN_NOGOOD,
    REMOVABLE,
    NEEDED
};
static void mark(Sat *sat, Literal literal, uint8_t value) {
    sat_state(sat, literal)->mark = value;
    VECTOR_PUSH(sat->job, sat->clauses->marked, literal);
}

/* The number of levels among the literals. Leaves those levels stamped. */
static uint32_t count_levels(Sat *sat, const Literal *literals, uint32_t count) {
    SatClauses *clauses = sat->clauses;
    uint32_t levels = 0;
    clauses->stamp++;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *stamp = &clauses->level_stamps.items[level_of(sat, literals[i])];
        levels += *stamp != clauses->stamp && level_of(sat, literals[i]) > sat->assumed;
        *stamp = clauses->stamp;
    }
    return levels;
}

static void note_use(Sat *sat, const VariableState *state) {
    if (state->reason_kind != REASON_CLAUSE) {
        return;
    }
    SatClause *clause = clause_at(sat, state->reason);
    if (clause->kind == CLAUSE_LEMMA && clause->glue > CORE_GLUE) {
        const uint32_t glue = count_levels(sat, clause->literals, clause->size);
        clause->glue = glue < clause->glue ? (uint16_t)glue : clause->glue;
        clause->used = clause->glue <= MIDDLE_GLUE ? 2 : 1;
    }
}

/* Adds true literals to the nogood. Returns how many new ones are of the current level, still to resolve. */
static uint32_t absorb(Sat *sat, const LiteralVector *literals) {
    uint32_t current = 0;
    job_step(sat->job, literals->count);
    VECTOR_EACH (literal, *literals) {
        const VariableState *state = sat_state(sat, *literal);
        if (state->mark || state->level == 0) {
            continue;
        }
        mark(sat, *literal, IN_NOGOOD);
        bump_variable(sat, *literal);
        if (state->level == sat_level(sat)) {
            current++;
        } else {
            VECTOR_PUSH(sat->job, sat->clauses->nogood, literal_not(*literal));
        }
    }
    return current;
}

static void resolve(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    clauses->nogood.count = 0;
    VECTOR_PUSH(sat->job, clauses->nogood, NO_LITERAL);
    uint32_t unresolved = absorb(sat, &clauses->conflict);
    for (uint32_t position = sat->trail.count;;) {
        const Literal literal = sat->trail.items[--position];
        if (!sat_state(sat, literal)->mark) {
            continue;
        }
        if (--unresolved == 0) {
            clauses->nogood.items[0] = literal_not(literal);
            return;
        }
        note_use(sat, sat_state(sat, literal));
        clauses->reason.count = 0;
        sat_reason(sat, literal, &clauses->reason);
        unresolved += absorb(sat, &clauses->reason);
    }
}

/* Whether the rest of the nogood implies a true literal. The recursion is bounded by MINIMISATION_DEPTH. */
static bool is_implied(Sat *sat, Literal literal, uint32_t depth) { /* NOLINT(misc-no-recursion) */
    SatClauses *clauses = sat->clauses;
    const VariableState *state = sat_state(sat, literal);
    if (depth > 0 && (state->mark || state->level == 0)) {
        return state->mark != NEEDED;
    }
    if (state->reason_kind == REASON_DECISION || depth > MINIMISATION_DEPTH ||
        clauses->level_stamps.items[state->level] != clauses->stamp) {
        return false;
    }
    const uint32_t bottom = clauses->pending.count;
    sat_reason(sat, literal, &clauses->pending);
    bool implied = true;
    for (uint32_t i = bottom; i < clauses->pending.count && implied; i++) {
        implied = is_implied(sat, clauses->pending.items[i], depth + 1);
    }
    clauses->pending.count = bottom;
    if (depth > 0) {
        mark(sat, literal, implied ? REMOVABLE : NEEDED);
    }
    return implied;
}

/* Also puts the literal of the highest level below the current one second. */
static void minimise(Sat *sat) {
    LiteralVector *nogood = &sat->clauses->nogood;
    uint32_t kept = 1;
    count_levels(sat, nogood->items, nogood->count);
    for (uint32_t i = 1; i < nogood->count; i++) {
        const Literal literal = nogood->items[i];
        if (is_implied(sat, literal_not(literal), 0)) {
            continue;
        }
        nogood->items[kept] = literal;
        if (level_of(sat, literal) > level_of(sat, nogood->items[1])) {
            nogood->items[kept] = nogood->items[1];
            nogood->items[1] = literal;
        }
        kept++;
    }
    nogood->count = kept;
    while (sat->clauses->marked.count) {
        sat_state(sat, VECTOR_POP(sat->clauses->marked))->mark = UNMARKED;
    }
}

bool sat_learn(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    uint32_t level = 0;
    if (!sat->exhausted) {
        sat->counters.conflicts++;
        VECTOR_EACH (literal, clauses->conflict) {
            level = level_of(sat, *literal) > level ? level_of(sat, *literal) : level;
        }
    }
    if (level == 0) {
        sat->exhausted = true;
        return false;
    }
    sat_backtrack(sat, level);
    while (clauses->level_stamps.count <= level) {
        VECTOR_PUSH(sat->job, clauses->level_stamps, 0);
    }
    resolve(sat);
    minimise(sat);
    if (CHECKING) {
        check_nogood(sat);
    }
    const Literal *literals = clauses->nogood.items;
    const uint32_t count = clauses->nogood.count;
    const uint32_t glue = count_levels(sat, literals, count);
    sat_backtrack(sat, count > 1 ? level_of(sat, literals[1]) : 0);
    const ClauseKind kind = subsumes_blocking(sat, literals, count) ? CLAUSE_BLOCKING : CLAUSE_LEMMA;
    uint32_t reason = 0;
    const ReasonKind reason_kind = attach_clause(sat, literals, count, kind, &reason);
    if (reason_kind == REASON_CLAUSE) {
        clause_at(sat, reason)->glue = glue < UINT16_MAX ? (uint16_t)glue : UINT16_MAX;
    }
    assign(sat, literals[0], reason_kind, reason);
    note_nogood(sat, glue);
    reduce_clauses(sat);
    return true;
}
