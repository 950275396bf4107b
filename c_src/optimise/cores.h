/* The least weight of true literals, from below, by unsatisfiable cores (OLL).
 *
 * Each cost literal is *soft*: it is decided false before any other choice. Softs that cannot all be false
 * are a core, which raises the bound and gives way to a new soft: that a second one of them is true. A branch
 * in which all softs are false is therefore optimal. One pass collects all the disjoint cores that it meets,
 * and only then starts again. The heavy softs go first, and a *stratum* of lighter ones joins them each time
 * that they can all be false.
 *
 * A core that took some search is first put on *trial*: the pass is its other members, for each in turn, and
 * if they soon fail too, that one goes.
 *
 * Backtracking undoes only how far the pass has come.
 */
#ifndef CIFF_OPTIMISE_CORES_H
#define CIFF_OPTIMISE_CORES_H

#include "optimise/cost.h"

typedef struct Cores Cores;

/* Asked of each decision that a core rests on and that is no soft. Either it stands for as long as the cores
 * are used, or this takes it back and returns true. */
typedef bool (*Retraction)(void *host, Literal assumption);

Cores *cores_create(Sat *sat, Retraction retract, void *host);
/* May be called at any time. */
void cores_add(Cores *cores, Cost cost);
/* Catches up with backtracking. Call it before the next decision. */
void cores_synchronise(Cores *cores);
/* At a fixpoint: a literal to decide; LITERAL_TRUE if it has backtracked or added a constraint; NO_LITERAL if
 * the softs of the strata so far are false. Other choices begin at `free_level`. */
Literal cores_next(Cores *cores, uint32_t free_level);
/* Goes on to the next trial if the one at hand has a solution, or has taken too long. If so it has
 * backtracked, and returns true. */
bool cores_end_trial(Cores *cores, bool solved);
/* Lets in the next stratum, or with `all` each one. Returns false if none was left. */
bool cores_widen(Cores *cores, bool all);
/* One of these softs is true. That takes so much from the weight of each, or all that one of them has. */
void cores_charge(Cores *cores, const LiteralVector *costs, Weight weight);
/* Gives each core so far the soft that one more of its members is true. It backtracks. */
void cores_end_pass(Cores *cores);
/* Makes every soft false for good. It backtracks. */
void cores_close(Cores *cores);
/* It grows when a core is found, and when the bound does. */
uint64_t cores_changes(const Cores *cores);
/* No solution weighs less than this and its true softs. */
Weight cores_bound(const Cores *cores);
void cores_list_softs(const Cores *cores, CostVector *softs);

#endif
