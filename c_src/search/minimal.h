/* Minimal answers, by pruning.
 *
 * While every assumption is ground, `subset` makes each abducible false before any other choice, so those
 * that are true in an answer are forced; and `cardinality` relaxes unsatisfiable cores, by MaxSAT resolution.
 * Once an assumption holds an unknown, two literals may be one assumption, so both count the distinct ones
 * under a rising bound instead. */
#ifndef CIFF_SEARCH_MINIMAL_H
#define CIFF_SEARCH_MINIMAL_H

#include "search/search.h"

typedef enum {
    THRIFT_NONE,
    THRIFT_SUBSET, /* each abducible is false unless that fails */
    THRIFT_CORES,  /* each is false, and each set that cannot all be false is relaxed */
    THRIFT_COUNT   /* at most `bound` distinct assumptions, for rising bounds */
} Thrift;

typedef struct Minimality {
    Thrift thrift;
    LiteralVector softs; /* to make true before any other choice */
    uint32_t known_atoms;
    uint32_t bound;
    Literal within_bound;
    Literal shrinking; /* while true, no new abducible may be assumed */
    uint64_t patience; /* fair search: the step until which to look deeper for a smaller answer */
} Minimality;

void minimal_begin(Run *run);
/* Takes in new abducibles. Returns true if that changed the way of counting. */
bool minimal_update(Run *run);
void minimal_relax(Run *run, const LiteralVector *core);
void minimal_count_from(Run *run, uint32_t bound);
bool minimal_enforce_bound(Run *run);
/* At the end of a branch: starts a search for a smaller one, unless it is known that there is none. */
bool minimal_improve(Run *run);
/* After a restart: lets the conflicts say the order of the soft literals. */
void minimal_reorder(Run *run);
void minimal_after_answer(Run *run);

#endif
