/* Constraint solving (R7): the search for a solution of the integer store, at the end of a branch or now and
 * then. Its choices are undone once it has one. */
#ifndef CIFF_SEARCH_LABEL_H
#define CIFF_SEARCH_LABEL_H

#include "search/search.h"

typedef struct Labeling {
    uint32_t level;          /* above it, choices only look for a witness; or NO_LEVEL */
    bool testing;            /* the branch is not finished: this is a test of labeling_interval */
    uint64_t next_test;      /* the step at which it is due, */
    uint64_t tested_choices; /* if there has been a choice since these */
    LiteralVector values;    /* label(all): equations still to choose, the last first */
    uint32_t solutions;      /* label(all) in a fair search: since a branch was last set aside */
} Labeling;

/* Catches up with backtracking. */
void labeling_synchronise(Run *run);
bool labeling_start_test(Run *run);
/* Likewise at once, unless no choice has been made since the last. */
bool labeling_insist(Run *run);
/* One step. Returns true when the branch is finished and has a solution. */
bool labeling_advance(Run *run);
bool labeling_choose_value(Run *run);
/* After an answer. */
void labeling_ration(Run *run);

#endif
