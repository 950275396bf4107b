/* The trail of truth values, with a reason for each, and the clauses over them: unit propagation, conflict
 * analysis, backjumping and learned nogoods. It makes no choice itself; search/ does.
 *
 * Variables and clauses may be added at any time and outlive backtracking, which undoes only values.
 * Every clause and every reason must hold in each solution that is still wanted, whatever the current
 * choices are. A theory gives meaning to the variables that it owns.
 */
#ifndef CIFF_SAT_SAT_H
#define CIFF_SAT_SAT_H

#include "base/vector.h"

typedef uint32_t Variable;
typedef uint32_t Literal; /* 2 * variable, plus 1 if negated */
typedef IndexVector LiteralVector;

#define LITERAL_TRUE ((Literal)0)
#define LITERAL_FALSE ((Literal)1)
#define NO_LEVEL UINT32_MAX
#define NO_LITERAL ((Literal)UINT32_MAX)

static inline Literal literal_of(Variable variable) {
    return 2 * variable;
}
static inline Literal literal_not(Literal literal) {
    return literal ^ 1U;
}
static inline Variable literal_variable(Literal literal) {
    return literal >> 1U;
}
static inline bool literal_is_negated(Literal literal) {
    return literal & 1U;
}

/* Theories propagate in this order, each only when the clauses and all before it are at a fixpoint. */
typedef enum {
    OWNER_WEIGHTS,
    OWNER_BUDGETS,
    OWNER_EQUALITY,
    OWNER_ARITHMETIC,
    OWNER_NODE,
    OWNER_LOOPS,
    OWNER_COUNT
} Owner;

typedef struct {
    void *self;
    /* Reads the trail from where it stopped and implies what follows. Returns false on a conflict. It is
     * called again, after the clauses, as long as it assigns a literal or adds a clause. */
    bool (*propagate)(void *self);
    /* Called after the values above `level` are undone; sat->trail.count is the new length. */
    void (*backtrack)(void *self, uint32_t level);
    /* Appends true literals, all assigned before `literal`, that imply it: see sat_imply_lazily(). */
    void (*explain)(void *self, Literal literal, uint32_t hint, LiteralVector *because);
} Theory;

typedef enum {
    CLAUSE_KEPT,    /* stays for good */
    CLAUSE_LEMMA,   /* could be derived again, so it may be deleted */
    CLAUSE_BLOCKING /* rules out an answer that has been given; stays until a nogood subsumes it */
} ClauseKind;

typedef struct {
    uint32_t level;
    uint32_t position; /* on the trail */
    uint32_t reason;   /* read according to reason_kind: see sat/internal.h */
    uint8_t reason_kind;
    uint8_t owner;
    int8_t phase; /* the last value that it had, or 0 */
    uint8_t mark;
    uint32_t data; /* the owner's */
    uint32_t heap_position;
    double activity;
} VariableState;

typedef struct {
    uint64_t decisions;
    uint64_t conflicts;
    uint64_t propagations;
    uint64_t restarts;
    uint64_t nogoods;
    uint64_t deleted_nogoods;
} SatCounters;

typedef struct SatClauses SatClauses;

typedef struct Sat {
    Job *job;
    VECTOR(int8_t) values; /* by literal: 1, -1 or 0 */
    VECTOR(VariableState) variables;
    LiteralVector trail;
    IndexVector level_starts; /* item L is the trail position of the decision of level L + 1 */
    Theory theories[OWNER_COUNT];
    SatCounters counters;
    uint32_t assumed; /* the levels up to this one hold the caller's assumptions, and add nothing to a
                         nogood's glue */
    bool exhausted;   /* a conflict needed no choice */
    SatClauses *clauses;
    struct Weights *weights; /* NULL until there is such a constraint */
} Sat;

Sat *sat_create(Job *job);

/* Returns the positive literal of a new variable. */
Literal sat_new_literal(Sat *sat, Owner owner, uint32_t data);

static inline bool sat_is_true(const Sat *sat, Literal literal) {
    return sat->values.items[literal] > 0;
}
static inline bool sat_is_false(const Sat *sat, Literal literal) {
    return sat->values.items[literal] < 0;
}
static inline bool sat_is_open(const Sat *sat, Literal literal) {
    return sat->values.items[literal] == 0;
}
static inline uint32_t sat_level(const Sat *sat) {
    return sat->level_starts.count;
}
/* The pointer is good until the next variable is added. */
static inline VariableState *sat_state(const Sat *sat, Literal literal) {
    return &sat->variables.items[literal_variable(literal)];
}
/* True without any choice. */
static inline bool sat_is_settled(const Sat *sat, Literal literal) {
    return sat_is_true(sat, literal) && sat_state(sat, literal)->level == 0;
}

/* Queues a clause, in any state of its literals. No value changes before the next sat_propagate(). */
void sat_add(Sat *sat, const Literal *literals, uint32_t count, ClauseKind kind);
#define SAT_ADD(sat, ...)                                                                                    \
    sat_add(sat, (const Literal[]){__VA_ARGS__}, sizeof((const Literal[]){__VA_ARGS__}) / sizeof(Literal),   \
            CLAUSE_KEPT)

typedef struct {
    Literal literal;
    uint32_t weight;
} Weighted;

typedef VECTOR(Weighted) WeightedVector;

/* Adds the constraint that the true ones of these literals, which have distinct variables, weigh at most
 * `most`. Only at level 0. No value changes before the next sat_propagate(). */
void sat_add_at_most(Sat *sat, const Weighted *items, uint32_t count, int64_t most);

/* Whether the literal is in such a constraint that can still be broken. */
bool sat_weighs_on_bound(const Sat *sat, Literal literal);

/* Makes `literal` true because these literals are. If it is false, records a conflict and returns false;
 * imply LITERAL_FALSE to report a plain conflict. The reason may lie wholly below the current level. */
bool sat_imply(Sat *sat, Literal literal, const Literal *because, uint32_t count);

/* Likewise, but the theory's explain() is called with `hint` only if the reason is needed: at once if
 * `literal` is false. */
bool sat_imply_lazily(Sat *sat, Literal literal, Owner theory, uint32_t hint);

/* Runs clauses and theories to a fixpoint. After false, call sat_learn(). */
bool sat_propagate(Sat *sat);

/* Whether sat_propagate() has new values or clauses to look at. */
bool sat_has_news(const Sat *sat);

/* Learns a nogood from the conflict and backjumps. Returns false if the search is exhausted. */
bool sat_learn(Sat *sat);

/* Opens a level and makes an open literal true. */
void sat_decide(Sat *sat, Literal literal);
void sat_backtrack(Sat *sat, uint32_t level);

/* Appends the true literals that implied a true literal: none for a decision. */
void sat_reason(Sat *sat, Literal literal, LiteralVector *because);
/* Whether a theory's sat_imply_lazily() made it true. */
bool sat_implied_by(const Sat *sat, Literal literal, Owner theory);
/* Appends the decisions that a true literal rests on. */
void sat_decisions_behind(Sat *sat, Literal literal, LiteralVector *decisions);

/* Whether the recent nogoods call for a restart. Counts one if so; the caller then backtracks. */
bool sat_wants_restart(Sat *sat);

/* The open variables that have been in a conflict, most active first. */
Literal sat_pop_active(Sat *sat);          /* a positive literal, or NO_LITERAL */
void sat_offer(Sat *sat, Literal literal); /* puts one back; backtracking does so for those it opens */
void sat_forget_activity(Sat *sat);        /* and the phases; the nogoods stay */

#endif
