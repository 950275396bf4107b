/* Weight constraints, as a theory: each counts what its true literals leave of its bound, and makes the
 * heavier ones false. Backtracking gives the weights back. */
#ifndef CIFF_SAT_WEIGHT_H
#define CIFF_SAT_WEIGHT_H

#include "sat/sat.h"

typedef struct {
    int64_t slack;
    int64_t most;
    uint32_t count;
    Weighted items[]; /* the heaviest first */
} Sum;

typedef struct {
    Sum *sum;
    uint32_t weight;
    uint32_t number;
} Occurrence;

typedef VECTOR(Occurrence) OccurrenceVector;

typedef struct Weights {
    Sat *sat;
    VECTOR(Sum *) sums;
    VECTOR(OccurrenceVector) occurrences; /* by literal */
    LiteralVector counted;                /* those of the trail that have any */
    uint32_t scanned;
    uint32_t checked; /* of the sums */
} Weights;

#endif
