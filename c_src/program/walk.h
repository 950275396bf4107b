/* Recursions that walk down a list and add something up, such as
 *
 *     at_least(0, _).                                              pack([], 0).
 *     at_least(K, [X|Xs]) :- K > 0, p(X), J is K - 1,              pack([X|Xs], W) :- take(X), weight(X, A),
 *                            at_least(J, Xs).                                         W #= A + V, pack(Xs,
 * V). at_least(K, [_|Xs]) :- K > 0, at_least(K, Xs).               pack([_|Xs], W) :- pack(Xs, W).
 *
 * Each item takes one *step*, which adds an amount to each *counter*, whatever that is so far. The other
 * arguments stay as they are. So a counter is its *end* plus a sum over the items, and needs no goal for each
 * value that it may pass.
 */
#ifndef CIFF_PROGRAM_WALK_H
#define CIFF_PROGRAM_WALK_H

#include "program/code.h"

typedef struct {
    uint32_t list;     /* the place of that argument */
    uint32_t counters; /* a bit for each */
    uint32_t results;  /* and for each argument that only takes the end of one */
    Term ends; /* the head of the clause that ends the walk: for a counter an integer, or the variable of a
                  result */
    bool open_end;  /* any value below that integer ends it too */
    bool rising;    /* it is a walk only if no amount is negative */
    bool counts;    /* one counter, and each step adds 1 or may be left out: all totals up to the most are
                       possible */
    uint32_t steps; /* a predicate with the same arguments, but an item for the list and amounts for the
                       counters. If `counts`, the step that asks nothing is not among its clauses. */
} Walk;

/* The predicate must be one that `walks`. The result lives in the layer's job. */
const Walk *program_walk(Program *layer, uint32_t number);

#endif
