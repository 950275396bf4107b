/* Conflict analysis: the nogood of the first unique implication point, made minimal, and the backjump. */
#include "sat/internal.h"

enum {
    UNMARKED,
    IN_NOGOOD,
    REMOVABLE,
    NEEDED
};
static inline void mark(Sat *sat, Literal literal, uint8_t value) {
    sat_state(sat, literal)->mark = value;
    VECTOR_PUSH(sat->job, sat->clauses->marked, literal);
}

/* The number of levels among the literals. Leaves those levels stamped. */
static uint32_t count_levels(Sat *sat, const Literal *literals, uint32_t count) {
    uint32_t *const stamps = sat->clauses->level_stamps.items;
    const uint32_t stamp = ++sat->clauses->stamp;
    const uint32_t assumed = sat->assumed;
    uint32_t levels = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t level = level_of(sat, literals[i]);
        levels += (stamps[level] != stamp) & (level > assumed);
        stamps[level] = stamp;
    }
    return levels;
}

static void note_use(Sat *sat, SatClause *clause) {
    if (clause->kind == CLAUSE_LEMMA && clause->glue > CORE_GLUE) {
        const uint32_t glue = count_levels(sat, clause->literals, clause->size);
        clause->glue = glue < clause->glue ? (uint16_t)glue : clause->glue;
        clause->used = clause->glue <= MIDDLE_GLUE ? 2 : 1;
    }
}

/* Adds a true literal to the nogood. Returns whether it is new and of the current level, still to resolve. */
static inline bool absorb(Sat *sat, Literal literal) {
    const VariableState *state = sat_state(sat, literal);
    if (state->mark || state->level == 0) {
        return false;
    }
    mark(sat, literal, IN_NOGOOD);
    bump_variable(sat, literal);
    if (state->level < sat_level(sat)) {
        VECTOR_PUSH(sat->job, sat->clauses->nogood, literal_not(literal));
    }
    return state->level == sat_level(sat);
}

/* With `negated`, the literals are those of a clause. */
static uint32_t absorb_all(Sat *sat, const Literal *literals, uint32_t count, bool negated) {
    uint32_t current = 0;
    job_step(sat->job, count);
    for (uint32_t i = 0; i < count; i++) {
        current += absorb(sat, literals[i] ^ negated);
    }
    return current;
}

static uint32_t absorb_reason(Sat *sat, Literal literal) {
    const VariableState *state = sat_state(sat, literal);
    LiteralVector *reason = &sat->clauses->reason;
    if (state->reason_kind == REASON_BINARY) {
        job_step(sat->job, 1);
        return absorb(sat, state->reason);
    }
    if (state->reason_kind == REASON_CLAUSE) {
        SatClause *clause = clause_at(sat, state->reason);
        note_use(sat, clause);
        return absorb_all(sat, clause->literals, clause->size, true);
    }
    reason->count = 0;
    sat_reason(sat, literal, reason);
    return absorb_all(sat, reason->items, reason->count, false);
}

static void resolve(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    clauses->nogood.count = 0;
    VECTOR_PUSH(sat->job, clauses->nogood, NO_LITERAL);
    uint32_t unresolved = absorb_all(sat, clauses->conflict.items, clauses->conflict.count, false);
    for (uint32_t position = sat->trail.count;;) {
        const Literal literal = sat->trail.items[--position];
        if (!sat_state(sat, literal)->mark) {
            continue;
        }
        if (--unresolved == 0) {
            clauses->nogood.items[0] = literal_not(literal);
            return;
        }
        unresolved += absorb_reason(sat, literal);
    }
}

static bool is_reason_implied(Sat *sat, Literal literal, uint32_t depth);

/* Whether the nogood implies a true literal. The recursion is bounded by MINIMISATION_DEPTH. */
static inline bool is_implied(Sat *sat, Literal literal, uint32_t depth) { /* NOLINT(misc-no-recursion) */
    const VariableState *state = sat_state(sat, literal);
    if (state->mark || state->level == 0) {
        return state->mark != NEEDED;
    }
    if (state->reason_kind == REASON_DECISION || depth > MINIMISATION_DEPTH ||
        sat->clauses->level_stamps.items[state->level] != sat->clauses->stamp) {
        return false;
    }
    const bool implied = is_reason_implied(sat, literal, depth);
    mark(sat, literal, implied ? REMOVABLE : NEEDED);
    return implied;
}

static bool is_reason_implied(Sat *sat, Literal literal, uint32_t depth) { /* NOLINT(misc-no-recursion) */
    const VariableState *state = sat_state(sat, literal);
    LiteralVector *pending = &sat->clauses->pending;
    bool implied = state->reason_kind != REASON_DECISION;
    if (state->reason_kind == REASON_BINARY) {
        return is_implied(sat, state->reason, depth + 1);
    }
    if (state->reason_kind == REASON_CLAUSE) {
        const SatClause *clause = clause_at(sat, state->reason);
        for (uint32_t i = 0; i < clause->size && implied; i++) {
            implied = clause->literals[i] == literal ||
                      is_implied(sat, literal_not(clause->literals[i]), depth + 1);
        }
        return implied;
    }
    const uint32_t bottom = pending->count;
    sat_reason(sat, literal, pending);
    for (uint32_t i = bottom; i < pending->count && implied; i++) {
        implied = is_implied(sat, pending->items[i], depth + 1);
    }
    pending->count = bottom;
    return implied;
}

/* Also puts the literal of the highest level below the current one second. */
static void minimise(Sat *sat) {
    LiteralVector *nogood = &sat->clauses->nogood;
    uint32_t kept = 1;
    count_levels(sat, nogood->items, nogood->count);
    for (uint32_t i = 1; i < nogood->count; i++) {
        const Literal literal = nogood->items[i];
        if (is_reason_implied(sat, literal_not(literal), 0)) {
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
    VariableState *const states = sat->variables.items;
    const LiteralVector marked = sat->clauses->marked;
    VECTOR_EACH (literal, marked) {
        states[literal_variable(*literal)].mark = UNMARKED;
    }
    sat->clauses->marked.count = 0;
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
