/* Linear constraints on quantities: as atoms of a ground program, and as weight constraints. */
#ifndef CIFF_GROUND_THRESHOLD_H
#define CIFF_GROUND_THRESHOLD_H

#include "ground/program.h"

/* Sets *shares to the quantities, without definitions, of an expression, and *base to its constant. Returns
 * false if it is not linear in them, or a number is too large. */
bool quantity_shares(TermStore *terms, const GroundProgram *program, Term expression, ShareVector *shares,
                     int64_t *base);
/* The literal of a closed constraint; NO_LITERAL as above. */
GroundLiteral comparison_literal(TermStore *terms, GroundProgram *program, Term constraint);

/* Sets *costs to positive weights on distinct variables, and returns what must be added to those that are
 * true to get the sum of the quantities, or INT64_MAX if a number is too large. The atoms must have their
 * literals. */
int64_t weigh_quantities(Job *job, const GroundProgram *program, const ShareVector *shares,
                         WeightedVector *costs);
/* The literal that holds exactly where the threshold is reached; NO_LITERAL if the weights are too large.
 * `others` keeps the thresholds so far, which imply each other. */
Literal threshold_literal(Sat *sat, const GroundProgram *program, const Threshold *threshold, Map *others);

#endif
