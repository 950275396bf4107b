/* Deleting lemmas that no longer earn their keep and blocking clauses that are subsumed. */
#include "sat/internal.h"

#include <stdlib.h>
#include <string.h>

static void delete_clause(Sat *sat, SatClause *clause) {
    clause->deleted = 1;
    sat->clauses->garbage += CLAUSE_HEADER + clause->size;
}

static bool has_literal(const SatClause *clause, Literal literal) {
    uint32_t found = 0;
    for (uint32_t i = 0; i < clause->size; i++) {
        found += clause->literals[i] == literal;
    }
    return found;
}

/* In an enumeration, the nogood that closes a subtree subsumes the clauses of the answers just found in it.
 * Deleting those keeps the cost of an answer from growing with the number of answers before it. */
bool subsumes_blocking(Sat *sat, const Literal *literals, uint32_t count) {
    IndexVector *blocking = &sat->clauses->blocking;
    VariableState *const states = sat->variables.items;
    const uint32_t before = blocking->count;
    if (!before || !has_literal(clause_at(sat, VECTOR_LAST(*blocking)), literals[0])) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        states[literal_variable(literals[i])].mark = sign_mark(literals[i]);
    }
    while (blocking->count) {
        SatClause *clause = clause_at(sat, VECTOR_LAST(*blocking));
        uint32_t shared = 0;
        for (uint32_t i = 0; i < clause->size; i++) {
            shared += states[literal_variable(clause->literals[i])].mark == sign_mark(clause->literals[i]);
        }
        if (shared < count) {
            break;
        }
        delete_clause(sat, clause);
        blocking->count--;
    }
    for (uint32_t i = 0; i < count; i++) {
        states[literal_variable(literals[i])].mark = 0;
    }
    return blocking->count < before;
}

static int compare_descending(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a < b) - (a > b);
}

static void delete_idle_lemmas(Sat *sat) {
    VECTOR(uint64_t) idle = {0}; /* glue, size and the number's complement, so that the worst sort first */
    VECTOR_EACH (number, sat->clauses->lemmas) {
        SatClause *clause = clause_at(sat, *number);
        if (clause->used && !CHECKING) {
            clause->used--;
        } else if (clause->glue > KEPT_GLUE) {
            const uint64_t size = clause->size < UINT16_MAX ? clause->size : UINT16_MAX;
            VECTOR_PUSH(sat->job, idle, (uint64_t)clause->glue << 48U | size << 32U | (uint32_t) ~*number);
        }
    }
    if (idle.count) {
        qsort(idle.items, idle.count, sizeof *idle.items, compare_descending);
    }
    for (uint32_t i = 0; i < idle.count - idle.count / 4; i++) {
        delete_clause(sat, clause_at(sat, ~(uint32_t)idle.items[i]));
        sat->counters.deleted_nogoods++;
    }
    VECTOR_RELEASE(sat->job, idle);
}

enum {
    PINNED = 0
}; /* as `resume`, which is otherwise 2 or more */

static void pin_late(const Sat *sat, const LateVector *lates) {
    VECTOR_EACH (late, *lates) {
        if (late->kind == REASON_CLAUSE) {
            clause_at(sat, late->reason)->resume = PINNED;
        }
    }
}

static void renumber_late(const Sat *sat, const LateVector *lates) {
    VECTOR_EACH (late, *lates) {
        if (late->kind == REASON_CLAUSE) {
            late->reason = clause_at(sat, late->reason)->resume;
        }
    }
}

static void renumber_list(const Sat *sat, IndexVector *numbers) {
    uint32_t kept = 0;
    VECTOR_EACH (number, *numbers) {
        if (!clause_at(sat, *number)->deleted) {
            numbers->items[kept++] = clause_at(sat, *number)->resume;
        }
    }
    numbers->count = kept;
}

static void renumber_watches(const Sat *sat, WatchVector *watches) {
    uint32_t kept = 0;
    VECTOR_EACH (watch, *watches) {
        if (watch->clause == BINARY_CLAUSE) {
            watches->items[kept++] = *watch;
        } else if (!clause_at(sat, watch->clause)->deleted) {
            watches->items[kept++] = (Watch){watch->blocker, clause_at(sat, watch->clause)->resume};
        }
    }
    watches->count = kept;
}

/* Copies the live clauses, and the deleted ones that are still reasons, to a new arena. */
static void collect(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    IndexVector arena = {0};
    VECTOR_RESERVE(sat->job, arena, clauses->arena.capacity);
    VECTOR_EACH (literal, sat->trail) {
        if (sat_state(sat, *literal)->reason_kind == REASON_CLAUSE) {
            clause_at(sat, sat_state(sat, *literal)->reason)->resume = PINNED;
        }
    }
    pin_late(sat, &clauses->late);
    pin_late(sat, &clauses->redo);
    for (ClauseNumber number = 0; number < clauses->arena.count;) {
        SatClause *clause = clause_at(sat, number);
        const uint32_t words = CLAUSE_HEADER + clause->size;
        if (!clause->deleted || clause->resume == PINNED) {
            clause->resume = 2;
            memcpy(arena.items + arena.count, clause, words * sizeof(uint32_t));
            clause->resume = arena.count;
            arena.count += words;
        }
        number += words;
    }
    VECTOR_EACH (literal, sat->trail) {
        VariableState *state = sat_state(sat, *literal);
        if (state->reason_kind == REASON_CLAUSE) {
            state->reason = clause_at(sat, state->reason)->resume;
        }
    }
    renumber_late(sat, &clauses->late);
    renumber_late(sat, &clauses->redo);
    renumber_list(sat, &clauses->lemmas);
    renumber_list(sat, &clauses->blocking);
    VECTOR_EACH (watches, clauses->watches) {
        renumber_watches(sat, watches);
    }
    VECTOR_RELEASE(sat->job, clauses->arena);
    clauses->arena = arena;
    clauses->garbage = 0;
}

void reduce_clauses(Sat *sat) {
    SatClauses *clauses = sat->clauses;
    if (sat->counters.nogoods < clauses->next_reduction + FIRST_REDUCTION) {
        return;
    }
    clauses->next_reduction = sat->counters.nogoods + (uint64_t)REDUCTION_GROWTH * ++clauses->reductions;
    delete_idle_lemmas(sat);
    if (clauses->garbage) {
        collect(sat);
    }
}
