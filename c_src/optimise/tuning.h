/* The thresholds of the optimiser. The figures are from covers, tours, assignments and diagnoses. */
#ifndef CIFF_OPTIMISE_TUNING_H
#define CIFF_OPTIMISE_TUNING_H

#include "sat/tuning.h"

/* Fractional weights: what is left of one by mere rounding, and how far apart two sums must be to differ. */
#define ROUNDING 1e-12
#define TOLERANCE 1e-10

/* The ascent of the dual ends once it has halved its pace down to this. */
#define SLOWEST_PACE 0.004

enum {
    /* Each round of the dual has one probe, of at most so many conflicts, and so many subgradient steps. */
    PROBE_CONFLICTS = 30,
    ASCENT_STEPS = 10,

    /* A stratum goes down to this part of its heaviest soft. With one stratum, a weighted cover takes ten
     * times as long. */
    STRATUM = 3,
    /* Making a core smaller may take this many times the steps that it took to find, and each trial this many
     * conflicts. That halves the time in the mean. */
    TRIAL_EFFORT = 30,
    TRIAL_CONFLICTS = CHECKING ? 1 : 10,
    /* It ends after so many trials in a row that take nothing away. Without that a diagnosis takes thrice as
     * long. */
    VAIN_TRIALS = 3,

    /* The first turn from below, in conflicts; and one from above that no such turn has gone before, in
     * steps. */
    FIRST_TURN_BELOW = CHECKING ? 2 : 2000,
    FIRST_TURN_ABOVE = CHECKING ? 200 : 1000000,
    /* A turn from above has the steps of the last from below. Where all costs are the same it seldom wins,
     * and has this part of them. */
    EVEN_SHARE = 4,

    /* Over the weight constraints, for their multipliers. One is exact for a knapsack, and more help one with
     * several capacities. */
    RELAXATION_PASSES = 6
};

#endif
