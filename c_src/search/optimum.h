/* Best answers first: the steps of the main loop that serve the criteria of best/. */
#ifndef CIFF_SEARCH_OPTIMUM_H
#define CIFF_SEARCH_OPTIMUM_H

#include "best/best.h"
#include "search/search.h"

typedef struct Optimum {
    Best *best;        /* NULL while the answers have no order */
    uint64_t patience; /* fair search: the step until which to look deeper for a better answer */
    Weight largest;    /* count that an answer may have */
    bool shallow;      /* a bound rests on the depth limit, */
    bool doubtful;     /* or on some other branch that has not been decided */
    bool past;         /* the solution at hand is only to be blocked: no clause has seen that it is covered */
} Optimum;

/* From now on the answers come in order. */
void optimum_start(Run *run);
/* Makes the choices that the optimiser asks for. */
bool optimum_choose(Run *run);
/* At the end of a branch: sees to it that each objective has a value. */
bool optimum_settle(Run *run);
/* At a solution: VERDICT_TRUE if it is the next answer, VERDICT_FALSE if the search is to go on, or
 * VERDICT_OPEN if there is no best one. */
Verdict optimum_judge(Run *run);
/* Completes the extractor's answer, the node's or the ground solver's, which is to be given. */
void optimum_give(Run *run, bool ground);
/* There is no more answer: from now on, a branch only has to be as small as they are. */
void optimum_end_answers(Run *run);

#endif
