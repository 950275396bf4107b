/* The quantities that an answer shows: their values in a model, and the literals that say so. */
#ifndef CIFF_SOLVE_READINGS_H
#define CIFF_SOLVE_READINGS_H

#include "ground/program.h"

typedef struct {
    Sat *sat;
    TermStore *terms;
    const GroundProgram *program;
    Map literals; /* by quantity and value: that it is at least that */
    Map thresholds;
} Readings;

/* Whether no two instances of the query can give the same answer, and no quantity of theirs is too large. */
bool readings_are_possible(const Readings *readings);
/* An instance of the query, with the values of its quantities in the model. */
Term readings_instance(Readings *readings, Term goal);
/* Appends literals of which one is true if the quantities have other values than in the model. Returns
 * whether it had to backtrack to level 0 for that. */
bool readings_differ(Readings *readings, Term goal, LiteralVector *clause);

#endif
