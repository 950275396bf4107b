/* The least weight of true literals, from below, by unsatisfiable cores (OLL).
 *
 * Each cost literal is *soft*: it is decided false before any other choice. Softs that cannot all be false
 * are a core, which raises the bound and gives way to a new soft: that a second one of them is true. A branch
 * in which all softs are false is therefore optimal. One pass collects all the disjoint cores that it meets,
 * and only then starts again.
 *
 * Backtracking undoes only how far the pass has come.
 */
#ifndef CIFF_SAT_OPTIMISE_H
#define CIFF_SAT_OPTIMISE_H

#include "sat/sat.h"

typedef struct Optimiser Optimiser;

/* Asked of each of the caller's own assumptions, which lie below the softs, that a core rests on. Either it
 * stands for as long as the optimiser is used, or this takes it back and returns true. */
typedef bool (*Retraction)(void *host, Literal assumption);

/* `retract` may be NULL. */
Optimiser *optimiser_create(Sat *sat, Retraction retract, void *host);
/* Catches up with backtracking. Call it before the next decision. */
void optimiser_synchronise(Optimiser *optimiser);
/* May be called at any time. */
void optimiser_add(Optimiser *optimiser, Literal cost, uint64_t weight);
/* At a fixpoint: a literal to decide; LITERAL_TRUE if it has backtracked or added a constraint; NO_LITERAL if
 * all softs are false. The caller's free choices begin at `free_level`. */
Literal optimiser_next(Optimiser *optimiser, uint32_t free_level);
/* No solution weighs less. */
uint64_t optimiser_bound(const Optimiser *optimiser);
/* From now on no solution weighs more than the bound either. */
void optimiser_harden(Optimiser *optimiser);

#endif
