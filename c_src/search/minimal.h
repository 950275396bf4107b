/* minimal(subset) while every assumption is ground: each abducible is false before any other choice, so those
 * that are true in an answer are forced. Otherwise search/optimum.h takes over, and gives the answers in the
 * order of their size. Backtracking undoes nothing here. */
#ifndef CIFF_SEARCH_MINIMAL_H
#define CIFF_SEARCH_MINIMAL_H

#include "search/search.h"

typedef struct Minimality {
    uint32_t known_atoms;
    bool denies_first;       /* `subset`, so far without unknowns */
    LiteralVector preferred; /* to make true before any other choice, where they can be */
    Literal shrinking;       /* while true, no new abducible may be assumed */
} Minimality;

/* Makes the choices that keep the assumptions few. */
bool minimal_choose(Run *run);
/* At the end of a branch: starts a search for a smaller one, unless it is known that there is none. */
bool minimal_improve(Run *run);
/* After a restart: lets the conflicts say in which order to deny. */
void minimal_reorder(Run *run);
void minimal_after_answer(Run *run);

#endif
