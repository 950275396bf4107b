/* Clauses over the values of narrow domains that follow from a constraint, and prune more than its
 * propagator:
 *  - all_different/1 with no value to spare: some cell takes each value;
 *  - X = Y + C: each value of one is a value of the other.
 * They cost a literal for each value, so labeling adds them only to a search that has proved hard.
 */
#ifndef CIFF_ARITH_LABEL_IMPLIED_H
#define CIFF_ARITH_LABEL_IMPLIED_H

#include "arith/store/store.h"

/* Adds them for the posted forms that are not yet in `done`. They stay for the run. */
void implied_add(Store *store, Map *done);

#endif
