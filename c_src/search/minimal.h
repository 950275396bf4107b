/* Minimal answers, by pruning.
 *
 * While every assumption is ground, `subset` makes each abducible false before any other choice, so those
 * that are true in an answer are forced. Otherwise the optimiser of sat/ gives the answers in the order of
 * their size. There an assumption costs 1, unless it is the same as one that was counted before it.
 * Backtracking undoes nothing here.
 */
#ifndef CIFF_SEARCH_MINIMAL_H
#define CIFF_SEARCH_MINIMAL_H

#include "sat/optimise.h"
#include "search/search.h"

typedef struct Minimality {
    uint32_t known_atoms;
    uint64_t patience; /* fair search: the step until which to look deeper for a smaller answer */

    bool denies_first;       /* `subset`, so far without unknowns */
    LiteralVector preferred; /* to make true before any other choice, where they can be */
    Literal shrinking;       /* while true, no new abducible may be assumed */

    Optimiser *optimiser; /* or NULL */
    LiteralVector costs;
    Map counted;      /* by relation: its atoms that have a cost */
    uint64_t largest; /* size that an answer may have */
} Minimality;

void minimal_begin(Run *run);
/* Makes the choices that keep the assumptions few. */
bool minimal_choose(Run *run);
/* At the end of a branch: starts a search for a smaller one, unless it is known that there is none. */
bool minimal_improve(Run *run);
/* After a restart: lets the conflicts say in which order to deny. */
void minimal_reorder(Run *run);
void minimal_after_answer(Run *run);
/* There is no more answer: from now on, a branch only has to be as small as they are. */
void minimal_end_answers(Run *run);

#endif
