/* The private state of sat/. */
#ifndef CIFF_SAT_INTERNAL_H
#define CIFF_SAT_INTERNAL_H

#include "sat/sat.h"

#include "sat/tuning.h"

/* How to read VariableState.reason. */
typedef enum {
    REASON_DECISION,
    REASON_UNIT,   /* nothing: the literal always holds */
    REASON_BINARY, /* the true literal that implied it */
    REASON_CLAUSE, /* a clause, whose other literals are false */
    REASON_STORED, /* the place in `stored` of a count and that many true literals */
    REASON_LAZY    /* plus the theory: the hint for its explain() */
} ReasonKind;

typedef uint32_t ClauseNumber; /* a place in the arena */
#define BINARY_CLAUSE UINT32_MAX

/* Three or more literals, of which the first two are watched. Binary clauses live in the watch lists. */
typedef struct {
    uint32_t size;
    uint32_t resume; /* where the last search for a watch ended; during collection, the new number */
    uint16_t glue;
    uint8_t kind;
    uint8_t used : 2; /* reductions that it survives for having been in a conflict */
    uint8_t deleted : 1;
    Literal literals[];
} SatClause;

enum {
    CLAUSE_HEADER = sizeof(SatClause) / sizeof(uint32_t)
};

typedef struct {
    Literal blocker; /* another literal of the clause */
    ClauseNumber clause;
} Watch;

typedef VECTOR(Watch) WatchVector;

/* A clause that was added when it had been unit since a lower level. Its watches do not fire again after a
 * backjump that stays at or above `due`, so the literal is implied anew from here. */
typedef struct {
    Literal literal;
    uint32_t reason;
    ReasonKind kind;
    uint32_t due;
    uint32_t level;
} LateImplication;

typedef VECTOR(LateImplication) LateVector;

struct SatClauses {
    IndexVector arena;
    VECTOR(WatchVector) watches; /* by literal: the clauses to visit when it becomes false */
    uint32_t propagated;         /* of the trail */

    IndexVector queue; /* of sat_add(): size, kind, literals */
    uint32_t queue_read;
    LateVector late; /* by ascending level */
    LateVector redo;

    IndexVector stored;
    IndexVector stored_starts; /* by level */

    LiteralVector conflict; /* true literals that cannot all hold */
    LiteralVector nogood;
    LiteralVector reason;
    LiteralVector marked;
    LiteralVector pending;
    IndexVector level_stamps;
    uint32_t stamp;

    IndexVector lemmas;
    IndexVector blocking; /* the latest last */
    size_t garbage;       /* words of deleted clauses */
    uint64_t next_reduction;
    uint32_t reductions;

    IndexVector heap; /* of variables */
    double increment;
    double fast_glue;
    double slow_glue;
    uint64_t last_restart;
};

static inline SatClause *clause_at(const Sat *sat, ClauseNumber number) {
    return (SatClause *)(sat->clauses->arena.items + number);
}

static inline uint32_t level_of(const Sat *sat, Literal literal) {
    return sat_state(sat, literal)->level;
}

/* As a VariableState.mark, it tells a literal from its negation. */
static inline uint8_t sign_mark(Literal literal) {
    return (uint8_t)(1 + literal_is_negated(literal));
}

static inline void assign(Sat *sat, Literal literal, ReasonKind kind, uint32_t reason) {
    VariableState *state = sat_state(sat, literal);
    int8_t *const values = sat->values.items;
    const uint32_t position = sat->trail.count++;
    sat->trail.items[position] = literal; /* there is room for every variable */
    state->level = sat_level(sat);
    state->position = position;
    state->reason = reason;
    state->reason_kind = (uint8_t)kind;
    values[literal] = 1;
    values[literal_not(literal)] = -1;
}

/* trail.c */
void append_reason(Sat *sat, Literal literal, ReasonKind kind, uint32_t reason, LiteralVector *because);
bool imply(Sat *sat, Literal literal, ReasonKind kind, uint32_t reason);

/* clauses.c */
/* Watches the first two literals, and gives the reason that the clause is for the first. */
ReasonKind attach_clause(Sat *sat, const Literal *literals, uint32_t count, ClauseKind kind,
                         uint32_t *reason);
bool integrate_clauses(Sat *sat);

/* reduce.c */
bool subsumes_blocking(Sat *sat, const Literal *literals, uint32_t count);
void reduce_clauses(Sat *sat);

/* activity.c */
void bump_variable(Sat *sat, Literal literal);
void note_nogood(Sat *sat, uint32_t glue);

/* check.c */
void check_nogood(Sat *sat);

#endif
