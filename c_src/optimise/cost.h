/* What the parts of the optimiser share: a literal with a price. */
#ifndef CIFF_OPTIMISE_COST_H
#define CIFF_OPTIMISE_COST_H

#include "sat/sat.h"

/* Sums of integers are exact below EXACT_WEIGHT. */
typedef double Weight;
#define EXACT_WEIGHT 0x1p52

typedef struct {
    Literal literal;
    Weight weight; /* above 0; it is paid if the literal is true */
} Cost;

typedef VECTOR(Cost) CostVector;

/* The heaviest first. */
void costs_sort(const CostVector *costs);

#endif
