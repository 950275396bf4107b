/* The node: the conjuncts of a CIFF derivation, kept as literals and clauses of sat/.
 *
 * Each conjunct is a literal, and a conjunct is *in the node* while its literal is true. A proof rule that
 * has been applied to a conjunct leaves a *rule*: a clause that says what must follow whenever its *guards*
 * are in the node. Rules, literals and unknowns are true of every solution, so they are never taken back, a
 * proof rule is applied to a conjunct once, and nogoods over them stay valid. Backtracking undoes only which
 * are in force.
 *
 * Most literals work one way: true demands their formula, and false demands nothing. So a branch is finished
 * when each rule whose guards are true has a true literal, and whatever is then open is simply not there.
 * Only the *conditions* of a case analysis (R6, R12) work both ways.
 */
#ifndef CIFF_NODE_NODE_H
#define CIFF_NODE_NODE_H

#include "deduce/cost.h"
#include "deduce/deduce.h"
#include "node/options.h"
#include "node/outcome.h"

typedef struct Node Node;

typedef enum {
    MEANING_NONE,
    MEANING_INTEGER, /* the unknown is an integer */
    MEANING_TEST,    /* a constraint holds, and its unknowns are integers */
    /* The rest need support: they are true because some rule calls for them. */
    MEANING_ATOM, /* an abducible is assumed */
    MEANING_GOAL,
    MEANING_BODY,       /* a disjunct of a goal, or all those still to be listed */
    MEANING_REFUTATION, /* a goal is false */
    MEANING_PRODUCER,   /* an implication wants to hear of the instances of a call */
    MEANING_DERIVED     /* such an instance is not false */
} Meaning;

/* What the node knows of a variable of sat/. */
typedef struct {
    struct Task *tasks[2];  /* that wait for it to be true, and false */
    struct RuleLink *rules; /* that may choose it */
    Term term;
    void *record;
    uint8_t meaning;
    bool reuses; /* as a head, it may well need only what is assumed already */
    bool recurs; /* as a head, it calls its own recursion */
    bool binds;  /* as a condition, it gives meaning to new unknowns */
} Slot;

/* Each part has its state behind its own header. */
struct Node {
    Job *job;
    TermStore *terms;
    Program *program;
    RunOptions options;
    Sat *sat;
    Joiner joiner;
    VECTOR(Slot) slots;
    Map literals; /* from a term and a LiteralKey to the record or the literal */
    Literal query;

    struct Agenda *agenda;
    struct LookAhead *lookahead;
    struct Deepening *deepening;
    struct Rules *rules;
    struct Unifier *unifier;
    Arith *arith; /* NULL until there is a constraint */

    /* Of rewrite/. */
    struct Unfolding *unfolding;
    struct Loops *loops; /* NULL until there is a recursive goal */
    struct Refuter *refuter;
    struct Relations *relations;
    struct Pools *pools;
    struct Aggregates *aggregates; /* NULL until one needs the search */
};

typedef enum {
    KEY_ATOM,
    KEY_GOAL,
    KEY_REFUTATION,
    KEY_CHECK,
    KEY_PRODUCER,
    KEY_MARKED_PRODUCER,
    KEY_EQUALITY,
    KEY_TWO_WAY_EQUALITY,
    KEY_TEST,
    KEY_TWO_WAY_TEST,
    KEY_COMPARISON,
    KEY_TWO_WAY_COMPARISON,
    KEY_DEFINITION,
    KEY_AGGREGATE,
    KEY_MARKED_AGGREGATE,
    KEY_SPECIALISED,
    KEY_POOL,
    KEY_PLACE
} LiteralKey;

Slot *node_grow_slots(Node *node, Literal literal);
/* The pointer is good until the next call that adds a literal. */
static inline Slot *node_slot(Node *node, Literal literal) {
    return literal_variable(literal) < node->slots.count ? &node->slots.items[literal_variable(literal)]
                                                         : node_grow_slots(node, literal);
}
Literal node_new_literal(Node *node, Meaning meaning, Term term, void *record);

static inline MapValue *node_entry(Node *node, Term term, LiteralKey key, uint32_t predicate) {
    return map_at(node->job, &node->literals, term, (uint64_t)key << 32U | predicate);
}
static inline MapValue node_lookup(const Node *node, Term term, LiteralKey key, uint32_t predicate) {
    return map_get(&node->literals, term, (uint64_t)key << 32U | predicate);
}
void node_trace(Node *node, uint32_t level, const char *event, Term subject);
/* The formula of a literal, for the trace. */
Term node_formula(Node *node, Literal literal);

#endif
