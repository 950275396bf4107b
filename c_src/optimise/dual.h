/* Weights for cores, from the dual of their linear programme.
 *
 * A core takes all the weight that its lightest member has left, which may leave little for the next. Where
 * that has gone badly, as on a large cover, it is better to share each cost among many cores. This collects
 * the cores that propagation alone shows, and finds such shares by subgradient steps. Backtracking undoes
 * nothing here.
 */
#ifndef CIFF_OPTIMISE_DUAL_H
#define CIFF_OPTIMISE_DUAL_H

#include "optimise/cores.h"

typedef struct Dual Dual;

Dual *dual_create(Sat *sat, const CostVector *costs);
/* At level 0, to which it comes back: improves the shares for so many steps. A solution weighs `best`. */
void dual_improve(Dual *dual, Weight best, uint64_t steps);
/* Gives them, as integers if `whole`, to cores that have these costs and have found nothing yet. */
void dual_share(const Dual *dual, Cores *cores, bool whole);
/* About the bound that this would give. */
Weight dual_bound(const Dual *dual);

#endif
