/* The private state of a run, and the steps of its loop (run.c).
 *
 * A step returns true if it has done something: made a choice, added a clause or backtracked. The loop then
 * starts again from propagation. */
#ifndef CIFF_SEARCH_SEARCH_H
#define CIFF_SEARCH_SEARCH_H

#include "node/node.h"
#include "search/run.h"

typedef enum {
    PHASE_ANSWERS,   /* `undefined` is assumed false */
    PHASE_UNDEFINED, /* there is no more answer; is there a branch that needs it? */
    PHASE_OVER
} Phase;

/* Each part has its state behind its own header. */
struct Run {
    Job *job;
    Sat *sat;
    Node *node;
    bool begun;
    Phase phase;
    uint64_t answers;
    Undecided undecided;
    Evaluation *stream; /* while deduction alone gives the answers */
    struct Race *race;
    struct Choices *choices;
    struct Labeling *labeling;
    struct Minimality *minimality;
    struct Optimum *optimum;
    struct Extractor *extractor;
};

/* assume.c */
bool search_assume(Run *run);
/* If the literal assumes the pools or the depth limit, raises that. */
bool search_raise_limit(Run *run, Literal limit);
/* There is no more answer; or after that, no undefined branch. */
void search_end_phase(Run *run);

/* deduced.c */
void deduced_begin(Run *run);
/* VERDICT_TRUE with the extractor's answer, VERDICT_FALSE at the end, or VERDICT_OPEN if the node has taken
 * over. */
Verdict deduced_next(Run *run);

/* settle.c: what is left at the end of a branch. */
bool search_close_aggregates(Run *run, bool lists);
bool search_type_unknowns(Run *run);
bool search_unblock(Run *run);
/* The branch cannot be decided. Returns false if that is what the search is looking for. */
bool search_give_up(Run *run, Undecided why, const LiteralVector *guards, const LiteralVector *ways_out);
void search_explain_undefined(Run *run);

/* support.c */
bool search_demand_support(Run *run);

/* circle.c */
bool search_demand_foundation(Run *run);

#endif
