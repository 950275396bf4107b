/* Pools: a guess that few assumptions of each shape are needed.
 *
 * Each goal has witnesses of its own. So in a search such as planning, every branch assumes happens(drive, T)
 * with a new T, and what it learns is of no use in the next. Once that is seen, the search assumes for a
 * while that each such atom equals one of a few *pooled* atoms of its shape. These are cases of factoring, so
 * the answers are among the usual ones; and the unknowns, and with them the nogoods, are the same in all
 * branches. The pools grow when they prove too small, and are dropped at the first answer, or when they are
 * large or have cost too much.
 */
#ifndef CIFF_REWRITE_POOL_H
#define CIFF_REWRITE_POOL_H

#include "rewrite/relation.h"

/* Backtracking undoes nothing here. */
typedef struct Pools {
    Literal literal;    /* that assumes them; or NO_LITERAL */
    uint32_t size;      /* 0 until they have been opened */
    uint32_t commonest; /* the most atoms of one shape so far */
    uint64_t deadline;  /* in conflicts */
    Map placed;
} Pools;

/* Counts an atom with unknowns that has come into the node for the first time. */
void pools_note(Node *node, const Row *row);
/* While there are pools: adds the rule that the atom is one of its pool. Returns false if it is one itself.
 */
bool pools_place(Node *node, const Row *row);
/* Opens or closes the pools if it is time to. If so it returns true, and the search must restart. */
bool pools_review(Node *node);
void pools_enlarge(Node *node);
void pools_close(Node *node);

#endif
