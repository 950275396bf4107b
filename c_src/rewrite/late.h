/* The late primitives of join/late.h in the node. One is put off until the other goals have had their turn,
 * and then still waits for a value that must be a number, since its own answer would be an atom. */
#ifndef CIFF_REWRITE_LATE_H
#define CIFF_REWRITE_LATE_H

#include "node/agenda.h"

/* For a call that is ready: OUTCOME_ACTIVE if it is to run now. */
Outcome late_outcome(Node *node, const Task *task, uint32_t predicate, Term call);

#endif
