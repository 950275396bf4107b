/* The thresholds of the node. None changes which answers are correct. */
#ifndef CIFF_NODE_TUNING_H
#define CIFF_NODE_TUNING_H

enum {
    /* Looking ahead makes ground colourings and queens propagate as if they had been grounded, and costs time
     * and memory on a large program of which the answer needs little. */
    LOOKAHEAD_STEPS = 600000, /* and twice the steps of the search itself */
    LOOKAHEAD_BATCH = 256, /* tasks between two propagations, which may show that the next are not needed */
    FARTHEST = 3,          /* Task.distance: a recursion that counts is followed only this far ahead */
    /* A join with more rows than this gives a square number of clauses, as the diagonals of many queens do.
     */
    COSTLY_PARTNERS = 64,
    COSTLY_LOOKAHEAD_STEPS = 60000,

    FIRST_DEPTH_LIMIT = 8, /* it rises by a quarter; each rise costs a restart */
    NAMED_HEIGHT = 64,     /* of a real expression whose sums get unknowns, by recursion in C */

    /* A binding decides only this many of its unknown's one-way equalities at once, the latest. Else a query
     * with n answers would take n * n steps. */
    CHECKED_EQUALITIES = 160
};

#endif
