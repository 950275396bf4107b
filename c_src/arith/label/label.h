/* The search for a solution of the store, one step at a time: see arith_label().
 *
 * Backtracking over its last choice counts as a failure, and drops the hint and the chooser's batch.
 */
#ifndef CIFF_ARITH_LABEL_LABEL_H
#define CIFF_ARITH_LABEL_LABEL_H

#include "arith/label/choose.h"
#include "arith/label/turn.h"

/* One search, from its first step to its verdict. */
typedef struct {
    uint32_t scan;         /* where the last violated atom was among the posted ones */
    uint32_t first_level;  /* the level that the first choice opened, or 0 */
    uint32_t choice_level; /* the level that the last choice opened, or 0 */
    uint32_t box_level;    /* the level of a choice that made an unbounded search finite, or 0 */
    bool has_guessed;      /* some choice may be the least value of a wide domain */
    uint64_t choice_steps; /* the job's, at the last choice */
    uint64_t failures;
    uint64_t restart_after; /* failures; 0 before the first restart */
    uint32_t restarts;
    uint64_t effort; /* steps spent on non-linear constraints over unbounded ranges */
    Turn whole;      /* of the solvers, with all choices undone */
    Turn rest;       /* and on what the choices leave, once that has no narrow domain */
} Round;

typedef struct {
    Store *store;
    Candidates candidates;
    Chooser chooser;
    Round round;
    Map strengthened;      /* the forms that have their implied clauses */
    AssignmentVector hint; /* a solution of a component, still to be chosen */
} Labeling;

void labeling_start(Labeling *labeling, Store *store, LabelingMode mode);
LabelStep labeling_step(Labeling *labeling, Literal *choice, Term *culprit);
void labeling_backtrack(Labeling *labeling, uint32_t level);

#endif
