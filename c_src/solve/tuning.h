/* The thresholds of the ground solver. None changes which answers are correct. */
#ifndef CIFF_SOLVE_TUNING_H
#define CIFF_SOLVE_TUNING_H

#include "sat/tuning.h"

enum {
    /* A group of at most this many is a clause for each pair, which is faster and takes the square of the
     * room. */
    PAIRWISE_GROUP = 6,
    /* After this many conflicts without an answer, the choices follow the conflicts. Before, they come in one
     * order, in which an answer is minimal at once and the clauses that block the earlier ones subsume each
     * other. */
    ORDERLY_CONFLICTS = 8,
    /* After this many, they begin again in a new order, and then after so many times as many. A roster needs
     * that, and a hard search loses its phases each time. */
    SHUFFLE_CONFLICTS = CHECKING ? 8 : 200,
    SHUFFLE_GROWTH = 4
};

#endif
