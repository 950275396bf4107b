/* Search and the exact solvers take turns of doubling length, so a store costs a small multiple of what the
 * better of the two needs. Backtracking undoes nothing here. */
#ifndef CIFF_ARITH_LABEL_TURN_H
#define CIFF_ARITH_LABEL_TURN_H

#include "arith/label/component.h"

/* Zeroed, it is due. */
typedef struct {
    uint64_t due;   /* in the job's steps */
    uint64_t start; /* of the last one */
    uint64_t length;
} Turn;

/* The steps that the solvers may have now. If that is 0, a turn that was due is passed. */
uint64_t turn_budget(Turn *turn, const Store *store);
/* Gives the search its turn, of twice the length of the last, or of what the solvers took. */
void turn_pass(Turn *turn, const Store *store);

#endif
