/* Solutions in the order of a list of objectives, each of which breaks the ties of those before it.
 *
 * An objective, known by its number, is a sum of costs, or is the caller's own. A sum is approached in turns
 * from below, by cores, and from above, by a budget that only a better solution fits. Once its least value is
 * known it is *held* there, and the next objective has its turn. When no solution is left at that value, it
 * goes on from the cores that it has, and the later ones start anew. All of this is done by decisions that
 * come before any other choice, so every nogood stays true.
 */
#ifndef CIFF_OPTIMISE_OPTIMISER_H
#define CIFF_OPTIMISE_OPTIMISER_H

#include "optimise/cores.h"

typedef struct Optimiser Optimiser;

/* An objective that is no sum of costs. */
typedef struct {
    void *self;
    /* The literal that asks for a better solution, or that holds the least value; or NO_LITERAL. */
    Literal (*demand)(void *self);
    /* That is false. */
    void (*refuted)(void *self);
    /* There is a solution. Returns whether its value is known to be the least. */
    bool (*solved)(void *self);
    void (*forget)(void *self);
} Descent;

/* `retract` is asked of each of the caller's own assumptions that a bound rests on, and may be NULL. If
 * `eager`, it looks for a solution before it looks for a bound. */
Optimiser *optimiser_create(Sat *sat, uint32_t objectives, bool eager, Retraction retract, void *host);
/* Adds to a sum, at any time. */
void optimiser_add(Optimiser *optimiser, uint32_t number, Cost cost);
/* Puts the descent in the place of the sum. It backtracks. */
void optimiser_delegate(Optimiser *optimiser, uint32_t number, Descent descent);

/* Catches up with backtracking. Call it before the next decision. */
void optimiser_synchronise(Optimiser *optimiser);
/* Changes sides if it is time to. If so it has backtracked, and returns true. */
bool optimiser_review(Optimiser *optimiser);
/* At a fixpoint: a literal to decide; LITERAL_TRUE if it has backtracked or added a constraint; NO_LITERAL if
 * all that it asks for holds. The caller's free choices begin at `free_level`. */
Literal optimiser_next(Optimiser *optimiser, uint32_t free_level);
/* At a solution: whether none that is left is better. If not, it has backtracked. */
bool optimiser_accept(Optimiser *optimiser);
/* After that: the first objective, a sum with all its costs, keeps its value for good. It backtracks. */
void optimiser_harden(Optimiser *optimiser);

/* The objective at hand; and for a sum, the least that a solution may weigh, and the least that one is known
 * to, or INFINITY. */
uint32_t optimiser_objective(const Optimiser *optimiser);
Weight optimiser_bound(const Optimiser *optimiser, uint32_t number);
Weight optimiser_best(const Optimiser *optimiser, uint32_t number);
/* Whether every solution that is left weighs more. */
bool optimiser_exceeds(const Optimiser *optimiser, uint32_t number, Weight value);

#endif
