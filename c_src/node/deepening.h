/* Iterative deepening. A task that is deeper than the limit is put off, and until then its guards exclude the
 * literal that assumes the limit. In a fair search every rule adds to the depth, and else only a recursion
 * that guesses. Backtracking undoes nothing here. */
#ifndef CIFF_NODE_DEEPENING_H
#define CIFF_NODE_DEEPENING_H

#include "node/agenda.h"

typedef struct Deepening {
    uint32_t depth; /* of the work at hand */
    uint32_t limit;
    Literal within; /* NO_LITERAL until the present limit has been met */
    VECTOR(Task *) put_off;
} Deepening;

Literal deepening_literal(Node *node);
void deepening_put_off(Node *node, Task *task);
void deepening_raise(Node *node);

#endif
