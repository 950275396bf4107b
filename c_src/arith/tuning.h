/* The limits of the work on a universal variable in a non-linear constraint. Past them a branch is undefined.
 */
#ifndef CIFF_ARITH_TUNING_H
#define CIFF_ARITH_TUNING_H

enum {
    /* The values of finite ranges that are tried in all. Each may leave a disjunct. */
    MOST_VALUES = 1 << 16,
    /* The points near zero that are tried for a witness, as for `A * B #> 10, A #< 0`. */
    MOST_GUESSES = 1 << 12,
    /* The sweeps of interval propagation beyond one for each leaf. Without a limit a range could creep for
     * ever. */
    SPARE_SWEEPS = 4
};

#endif
