/* The least value of an integer expression in the node, from above: each solution is followed by the demand
 * for a better one, in strides that grow while they succeed. Backtracking undoes nothing here. */
#ifndef CIFF_BEST_DESCENT_H
#define CIFF_BEST_DESCENT_H

#include "arith/number/number.h"
#include "node/node.h"
#include "optimise/optimiser.h"

typedef struct {
    Node *node;
    Term expression;
    Map *bookkeeping; /* NULL for the query's unknowns. Else these are the store's alone; it gets the demands.
                       */
    Number least;     /* no solution that is left is below this */
    Number best;      /* of the solutions found */
    Number value;     /* of the one at hand; the owner sets it */
    Number asked;
    Number stride;
    uint32_t strides; /* that have succeeded in a row */
    bool careful;     /* the next demand is for the value that is next to the best, or to the last one held */
    Literal demand;   /* for `asked`; or NO_LITERAL if that is out of date */
} IntegerDescent;

Descent descent_of(IntegerDescent *descent);
/* The closed term with the values that labeling has found. */
Term term_witness(Node *node, Term term);
/* At a solution: whether the values of its branch go down without end. */
bool descent_is_endless(const IntegerDescent *descent);

#endif
