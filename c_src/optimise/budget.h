/* Budgets, as a theory: while its guard is true, the true literals of a budget weigh no more than its limit.
 *
 * Unlike a weight constraint, a budget may gain costs and lose room, and can be dropped. Backtracking gives
 * the weights back.
 */
#ifndef CIFF_OPTIMISE_BUDGET_H
#define CIFF_OPTIMISE_BUDGET_H

#include "optimise/cost.h"

typedef struct Budget Budget;

/* It asks nothing until it is set. */
Budget *budget_create(Sat *sat);
/* Only at level 0. A guard of NO_LITERAL drops it. The nogoods that it has led to have its former guard. */
void budget_set(Budget *budget, Literal guard, const CostVector *costs, Weight most);
/* May be called at any time. */
void budget_add(Budget *budget, Cost cost);

#endif
