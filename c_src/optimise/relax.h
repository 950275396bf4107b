/* Lagrangian relaxation of the weight constraints.
 *
 * Clause learning cannot see that two sums pull the same literals apart, as the worth and the weight of a
 * knapsack do. Adding the right multiple of one to the other gives a sum that shows it, and that is as strong
 * as the bound of linear programming. Both functions are for level 0.
 */
#ifndef CIFF_OPTIMISE_RELAX_H
#define CIFF_OPTIMISE_RELAX_H

#include "optimise/cost.h"

/* Every solution weighs by `costs` at least the result more than by *reduced. That is left empty if no
 * constraint stands against the costs. */
Weight reduce_costs(Sat *sat, const CostVector *costs, CostVector *reduced);
/* Adds what follows in that way from all lower bounds together, and from each constraint whose weights
 * differ. On those it takes no more steps than the job has so far. */
void add_surrogates(Sat *sat);

#endif
