/* Factoring of a ground program: bodies that share literals become one, with a new atom for their rests.
 *
 * `p :- a, b. p :- a, c.` becomes `p :- a, q. q :- b. q :- c.`, and equal rests get the same atom. An atom
 * that only one body denies is first spelt out there, if that shows more shared literals. So what the event
 * calculus says of intervals, that a fluent was initiated and has not been clipped since, comes out as a step
 * from the time before, on which the search learns far more.
 */
#ifndef CIFF_SOLVE_FACTOR_H
#define CIFF_SOLVE_FACTOR_H

#include "ground/program.h"

/* Each atom keeps its value in every well-founded model, save one that was spelt out: it loses its bodies. */
void factor_program(Job *job, GroundProgram *program);

#endif
