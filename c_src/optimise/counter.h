/* A count of true literals, as a tree of unary sums (a totalizer) that is built only as far as it is asked.
 * Its literals work one way: enough true leaves make them true. */
#ifndef CIFF_OPTIMISE_COUNTER_H
#define CIFF_OPTIMISE_COUNTER_H

#include "sat/sat.h"

typedef struct Counter {
    struct Counter *halves[2];
    uint32_t size;
    LiteralVector more_than; /* by number */
} Counter;

Counter *counter_create(Job *job, const Literal *leaves, uint32_t count);
Literal counter_at_least(Sat *sat, Counter *counter, uint32_t number);

#endif
