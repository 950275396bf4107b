#include "rewrite/pool.h"

#include "node/equality.h"
#include "node/rule.h"
#include "rewrite/tuning.h"

typedef struct {
    uint32_t seen;
    uint32_t size;
    Term atoms[LARGEST_POOL];
} Pool;

static Pool *pool_of(Node *node, const Row *row, Term *shape) {
    *shape = term_canonical(node->terms, row->atom);
    MapValue *entry = node_entry(node, *shape, KEY_POOL, row->relation->predicate);
    if (!entry->pointer) {
        entry->pointer = job_allocate(node->job, sizeof(Pool));
    }
    return entry->pointer;
}

void pools_note(Node *node, const Row *row) {
    if (node->pools->size == 0 && sat_level(node->sat) > 0) {
        const uint32_t seen = ++pool_of(node, row, &(Term){NO_TERM})->seen;
        node->pools->commonest = seen > node->pools->commonest ? seen : node->pools->commonest;
    }
}

static Term pooled_atom(Node *node, Term shape) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    for (uint32_t i = 0; i < term_variable_limit(shape); i++) {
        const Term unknown = node_new_unknown(node);
        node_unknown(node, unknown)->pooled = true;
        VECTOR_PUSH(node->job, leaves, unknown);
    }
    return term_instantiate(node->terms, shape, leaves.items);
}

/* The equality of an atom and a pooled one: that of their unknowns if they have just one. */
static Literal pool_equality(Node *node, Term atom, Term pooled) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, atom, &leaves);
    term_leaves(node->terms, pooled, &leaves);
    const bool single = leaves.count == 2;
    return equality_literal(node, single ? leaves.items[0] : atom, single ? leaves.items[1] : pooled, false);
}

bool pools_place(Node *node, const Row *row) {
    Term shape = NO_TERM;
    Pool *pool = pool_of(node, row, &shape);
    for (uint32_t i = 0; i < pool->size; i++) {
        if (pool->atoms[i] == row->atom) {
            return false;
        }
    }
    if (!map_insert(node->job, &node->pools->placed, (uintptr_t)row, node->pools->literal)) {
        return true;
    }
    Literal equalities[LARGEST_POOL];
    for (uint32_t i = 0; i < node->pools->size; i++) {
        if (i == pool->size) {
            pool->atoms[pool->size++] = pooled_atom(node, shape);
        }
        equalities[i] = pool_equality(node, row->atom, pool->atoms[i]);
    }
    rule_add(node, &(RuleDraft){.tier = TIER_FACTORING,
                                .owner = NO_LITERAL,
                                .guards = (const Literal[]){node->pools->literal, row->task.guard},
                                .guard_count = 2,
                                .conditions = equalities,
                                .condition_count = node->pools->size});
    return true;
}

void pools_close(Node *node) {
    if (node->pools->literal != NO_LITERAL) {
        SAT_ADD(node->sat, literal_not(node->pools->literal));
    }
    node->pools->literal = NO_LITERAL;
    node->pools->size = LARGEST_POOL;
}

void pools_enlarge(Node *node) {
    const uint32_t size = node->pools->size + 1;
    pools_close(node);
    if (size <= LARGEST_POOL) {
        node->pools->literal = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
        node->pools->size = size;
    }
}

bool pools_review(Node *node) {
    if (node->pools->literal != NO_LITERAL && node->sat->counters.conflicts > node->pools->deadline) {
        pools_close(node);
        return true;
    }
    if (node->pools->size > 0 ||
        node->pools->commonest <
            (node->sat->counters.conflicts >= POOL_AFTER_CONFLICTS ? 2 : POOL_AFTER_ATOMS)) {
        return false;
    }
    node->pools->deadline = node->sat->counters.conflicts + POOL_CONFLICTS;
    pools_enlarge(node);
    return true;
}
