/* The thresholds of the store. None changes the solutions. */
#ifndef CIFF_ARITH_STORE_TUNING_H
#define CIFF_ARITH_STORE_TUNING_H

enum {
    /* Sums and functions move a bound this often in one propagation before it counts as creeping. More prunes
     * further, and without a limit `X #> Y + Z, Y #> X` over 0..10^18 does not end. */
    FREE_UPDATES = 24,
    /* A domain this narrow may creep to its end, which halves the steps of `X * Y #= 3001 * 3011`. */
    SHORT_CREEP = 256,
    /* A comparison up to this height is found by its normal form, and gets no entry under its term. That
     * saves 1% of the instructions on 64 queens. */
    SHORT_HEIGHT = 2,
    /* With more tasks, cumulative/2 does not weigh every span, which takes time in their square. */
    MOST_WEIGHED_TASKS = 256,
    /* The vertices that are searched for a path that makes a difference needless. More leaves fewer goals in
     * an answer, at a cost for each difference in it. */
    DETOUR_EFFORT = 256
};

#endif
