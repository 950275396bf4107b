/* Looking ahead: a ground task may run before it is due, within a budget that grows with the search. That
 * only adds rules, which are true anyway, and it lets the search check forward and see that a disjunct
 * already holds. Backtracking undoes nothing here. */
#ifndef CIFF_NODE_LOOKAHEAD_H
#define CIFF_NODE_LOOKAHEAD_H

#include "node/agenda.h"

typedef struct {
    VECTOR(Task *) tasks;
    uint32_t next;
} Backlog;

typedef struct LookAhead {
    Backlog backlogs[2]; /* cheap and costly */
    uint64_t steps;      /* spent so far */
    uint8_t distance;    /* of the work at hand: see Task */
    bool running;
    bool guided;  /* the answer is known, so that no join is needed to find it */
    bool skipped; /* some task will only run once it is due */
} LookAhead;

/* `endless` if the task is a step in something that may not end. */
void lookahead_offer(Node *node, Task *task, bool endless);
/* Does some work and returns true, or finds none. */
bool lookahead_run(Node *node);
/* Whether every rule that could ever come into force is known. */
bool lookahead_is_complete(const Node *node);
/* How long the work at hand may deduce. */
Effort lookahead_effort(const Node *node);

/* Tasks that are made from computed values may have no end, and so lie further away. `steps` may be negative.
 */
static inline void lookahead_move(const Node *node, int steps) {
    node->lookahead->distance = (uint8_t)(node->lookahead->distance + steps);
}

#endif
