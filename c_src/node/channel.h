/* Propagation (R3) and factoring (R5): where atoms meet the implications that wait for them.
 *
 * A channel is an abducible predicate, or the instances of a watched call. It has *arrivals* and *waiters*,
 * indexed by the arguments that a waiter has ground, and each pair meets once; that does the work of the
 * thesis's propagation and factoring counters. Ground ones stay in the channel for good, in the node or not,
 * so the clauses found are kept and check forward. Those with unknowns are in it only while they are in the
 * node.
 */
#ifndef CIFF_NODE_CHANNEL_H
#define CIFF_NODE_CHANNEL_H

#include "node/node.h"

typedef struct Arrival Arrival;
typedef struct Waiter Waiter;

/* Each has the ground ones first, then those with unknowns. */
typedef struct {
    VECTOR(Arrival *) arrivals[2];
    VECTOR(Waiter *) waiters[2];
} Bucket;

typedef struct {
    Bucket all; /* every arrival, and the waiters that have no ground argument */
    struct Pattern *patterns;
    uint32_t predicate;
    bool abducible;
    bool started; /* its integrity constraints */
} Channel;

struct Arrival {
    Trigger trigger; /* its guard is the atom's literal */
    Term atom;
    Channel *channel;
    struct Joining *joining; /* if it has unknowns */
};

static inline bool arrival_is_guess(const Node *node, const Arrival *arrival) {
    return program_predicate(node->program, arrival->channel->predicate)->guess;
}

/* The literal that assumes an abducible. */
Literal atom_literal(Node *node, uint32_t predicate, Term atom);
/* The literal of an instance of a watched call. */
Literal derived_literal(Node *node, Channel *channel, Term atom);

Channel *channel_of(Node *node, uint32_t predicate);
/* Suspends the refuting machine's implication on a conjunct. */
void channel_wait(Node *node, Channel *channel, uint32_t index);

/* At the end of a branch: assumes the known atoms that assumptions with unknowns have become since they were
 * joined, so that the branch meets the clauses that block earlier answers. Returns whether there were any. */
bool channels_substitute(Node *node);

Outcome arrival_run(Node *node, Trigger *trigger);
Outcome arrival_join(Node *node, Trigger *trigger);
Outcome waiter_run(Node *node, Trigger *trigger);
void channel_undo(Node *node, Trigger *trigger);
uint32_t waiter_partners(const Trigger *trigger);
/* Whether an atom that is in the node has been factored, and has not just given way to an instance of it. */
bool arrival_is_factored(const Arrival *arrival);

#endif
