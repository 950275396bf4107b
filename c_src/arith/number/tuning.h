/* The thresholds of intervals and normal forms. None changes the solutions. */
#ifndef CIFF_ARITH_NUMBER_TUNING_H
#define CIFF_ARITH_NUMBER_TUNING_H

enum {
    /* The longest bound that propagation passes on. `X #> X * X` squares its bound until it gets there. */
    MODEST_BITS = 1 << 14,
    /* The nested abs/1 that are folded into a set, so that `abs(X - Y) #> 3` is a difference. Each may double
     * the set. */
    MOST_FOLDED = 4,
    /* The longest sum in which div is traded for mod, so that isl's `X #= 2 * (X div 2)` reads `X mod 2 #=
     * 0`. The work is quadratic. */
    SHORT_SUM = 8
};

#endif
