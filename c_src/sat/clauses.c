/* Taking in clauses in the middle of a search. */
#include "sat/internal.h"

#include <string.h>

void sat_add(Sat *sat, const Literal *literals, uint32_t count, ClauseKind kind) {
    IndexVector *queue = &sat->clauses->queue;
    VECTOR_RESERVE(sat->job, *queue, (size_t)queue->count + count + 2);
    queue->items[queue->count++] = count;
    queue->items[queue->count++] = kind;
    if (count) {
        memcpy(queue->items + queue->count, literals, count * sizeof *literals);
        queue->count += count;
    }
}

ReasonKind attach_clause(Sat *sat, const Literal *literals, uint32_t count, ClauseKind kind,
                         uint32_t *reason) {
    SatClauses *clauses = sat->clauses;
    if (count < 2) {
        *reason = 0;
        return REASON_UNIT;
    }
    ClauseNumber number = BINARY_CLAUSE;
    if (count > 2) {
        number = clauses->arena.count;
        VECTOR_RESERVE(sat->job, clauses->arena, (size_t)number + CLAUSE_HEADER + count);
        clauses->arena.count += CLAUSE_HEADER + count;
        SatClause *clause = clause_at(sat, number);
        *clause =
            (SatClause){.size = count, .resume = 2, .glue = UINT16_MAX, .kind = (uint8_t)kind, .used = 1};
        memcpy(clause->literals, literals, count * sizeof *literals);
        if (kind != CLAUSE_KEPT) {
            IndexVector *list = kind == CLAUSE_LEMMA ? &clauses->lemmas : &clauses->blocking;
            VECTOR_PUSH(sat->job, *list, number);
        }
    }
    VECTOR_PUSH(sat->job, clauses->watches.items[literals[0]], (Watch){literals[1], number});
    VECTOR_PUSH(sat->job, clauses->watches.items[literals[1]], (Watch){literals[0], number});
    *reason = count > 2 ? number : literal_not(literals[1]);
    return count > 2 ? REASON_CLAUSE : REASON_BINARY;
}

static void swap(Literal *literals, uint32_t one, uint32_t other) {
    const Literal literal = literals[one];
    literals[one] = literals[other];
    literals[other] = literal;
}

/* Drops repeated and settled literals, and puts the two best watches first: those that stay non-false longest
 * under backtracking. Returns false if the clause always holds. */
static bool simplify(const Sat *sat, Literal *literals, uint32_t *count) {
    VariableState *const states = sat->variables.items;
    const int8_t *const values = sat->values.items;
    uint32_t best[2] = {0}; /* places */
    uint32_t levels[2] = {0};
    uint32_t kept = 0;
    bool needed = true;
    for (const Literal *next = literals, *const end = literals + *count; next < end && needed; next++) {
        const Literal literal = *next;
        VariableState *state = &states[literal_variable(literal)];
        const uint32_t level = values[literal] < 0 ? state->level : NO_LEVEL;
        if (values[literal] && state->level == 0) {
            needed = level == 0;
        } else if (state->mark) {
            needed = state->mark == sign_mark(literal);
        } else {
            state->mark = sign_mark(literal);
            if (level > levels[0]) {
                best[1] = best[0];
                levels[1] = levels[0];
                best[0] = kept;
                levels[0] = level;
            } else if (level > levels[1]) {
                best[1] = kept;
                levels[1] = level;
            }
            literals[kept++] = literal;
        }
    }
    for (uint32_t i = 0; i < kept; i++) {
        states[literal_variable(literals[i])].mark = 0;
    }
    if (kept > 1) {
        swap(literals, 0, best[0]);
        swap(literals, 1, best[1] ? best[1] : best[0]);
    }
    *count = kept;
    return needed;
}

static bool imply_late(Sat *sat, LateImplication late) {
    const bool in_time = sat_is_true(sat, late.literal) && level_of(sat, late.literal) <= late.due;
    if (!in_time && late.due < sat_level(sat)) {
        late.level = sat_level(sat);
        VECTOR_PUSH(sat->job, sat->clauses->late, late);
    }
    return imply(sat, late.literal, late.kind, late.reason);
}

static bool integrate(Sat *sat, Literal *literals, uint32_t count, ClauseKind kind) {
    if (!simplify(sat, literals, &count)) {
        return true;
    }
    if (count == 0) {
        return imply(sat, LITERAL_FALSE, REASON_UNIT, 0);
    }
    if (kind == CLAUSE_BLOCKING) {
        subsumes_blocking(sat, literals, count);
    }
    LateImplication late = {.literal = literals[0]};
    late.kind = attach_clause(sat, literals, count, kind, &late.reason);
    if (count > 1 && !sat_is_false(sat, literals[1])) {
        return true;
    }
    late.due = count > 1 ? level_of(sat, literals[1]) : 0;
    if (sat_is_false(sat, late.literal) && level_of(sat, late.literal) > late.due) {
        sat_backtrack(sat, late.due); /* the clause is its own nogood */
    }
    return imply_late(sat, late);
}

bool integrate_clauses(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    for (;;) {
        job_step(sat->job, 1);
        if (clauses->redo.count) {
            const LateImplication late = VECTOR_POP(clauses->redo);
            if (!imply_late(sat, late)) {
                return false;
            }
        } else if (clauses->queue_read < clauses->queue.count) {
            uint32_t *entry = clauses->queue.items + clauses->queue_read;
            clauses->queue_read += 2 + entry[0];
            if (!integrate(sat, entry + 2, entry[0], (ClauseKind)entry[1])) {
                return false;
            }
        } else {
            clauses->queue.count = clauses->queue_read = 0;
            return true;
        }
    }
}
