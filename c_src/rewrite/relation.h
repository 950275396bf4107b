/* Propagation (R3) and factoring (R5): where atoms meet the implications that wait for them.
 *
 * A relation is an abducible predicate, or the instances of a tabled call. It has *rows* and *consumers*,
 * indexed by the arguments that a consumer has ground, and each pair meets once; that does the work of the
 * thesis's propagation and factoring counters. Ground ones stay in the relation for good, in the node or not,
 * so the clauses found are kept and check forward. Those with unknowns are in it only while they are in the
 * node.
 */
#ifndef CIFF_REWRITE_RELATION_H
#define CIFF_REWRITE_RELATION_H

#include "node/agenda.h"

typedef struct Row Row;
typedef struct Consumer Consumer;

/* Each has the ground ones first, then those with unknowns. */
typedef struct {
    VECTOR(Row *) rows[2];
    VECTOR(Consumer *) consumers[2];
} Bucket;

typedef struct {
    Bucket all; /* every row, and the consumers that have no ground argument */
    struct Pattern *patterns;
    uint32_t predicate;
    bool abducible;
    bool started; /* its integrity constraints */
} Relation;

struct Row {
    Task task; /* its guard is the atom's literal */
    Term atom;
    bool listed; /* among Relations.atoms */
    Relation *relation;
    struct Joining *joining; /* if it has unknowns */
};

typedef struct Relations {
    Map abducibles; /* by predicate */
    Map buckets;
    Map met;             /* pairs with unknowns, which may come into the node again */
    LiteralVector atoms; /* the abducibles that some rule names, and not only a substitution */
    bool has_open_atom;  /* one with unknowns has been in the node */
} Relations;

static inline bool row_is_guess(const Node *node, const Row *row) {
    return program_predicate(node->program, row->relation->predicate)->guess;
}

/* The literal that assumes an abducible. */
Literal atom_literal(Node *node, uint32_t predicate, Term atom);
/* The literal of an instance of a tabled call. */
Literal derived_literal(Node *node, Relation *relation, Term atom);

Relation *relation_of(Node *node, uint32_t predicate);
/* Suspends the refuting machine's implication on a conjunct. */
void relation_wait(Node *node, Relation *relation, uint32_t index);

/* At the end of a branch: assumes the known atoms that assumptions with unknowns have become since they were
 * joined, so that the branch meets the clauses that block earlier answers. Returns whether there were any. */
bool relations_substitute(Node *node);

Outcome row_run(Node *node, Task *task, LiteralVector *guards);
Outcome row_join(Node *node, Task *task, LiteralVector *guards);
Outcome consumer_run(Node *node, Task *task, LiteralVector *guards);
void relation_undo(Node *node, Task *task);
uint32_t consumer_partners(const Task *task);
/* Whether an atom that is in the node has been factored, and has not just given way to an instance of it. */
bool row_is_factored(const Row *row);

#endif
