/* The thresholds of deciding and projecting. None changes the solutions. Floating-point tolerances stand
 * with their algorithms. */
#ifndef CIFF_ARITH_EXACT_TUNING_H
#define CIFF_ARITH_EXACT_TUNING_H

enum {
    /* The price of floating-point work. With it a step of branching takes about as long as one of search, so
     * their turns are fair: see 5 equations on 40 Booleans. */
    FLOPS_PER_STEP = 48,
    /* Without a budget the two solvers alternate, from this many steps on. Faster growth repeats less work,
     * and overshoots more. */
    FIRST_TURN = 50000,
    TURN_GROWTH = 4,
    /* A deeper tree is creeping along a wide range, as it does on `X mod 5` and its kin among a few
     * equations. isl settles those at once. */
    LEAST_DEPTH = 16,
    BRANCHES_PER_COLUMN = 4,
    /* Fewer operations are not worth a thread for isl. */
    ISL_LEAST = 500,
    /* What an operation costs on a tiny problem, in steps. */
    ISL_OVERHEAD = 100,
    /* The steps that isl gets at once where branching is of no use. 6 equations on 12 unknowns up to 10^9
     * take six times as long if doubling has to get there. A problem that only search can settle loses them
     * in each turn. */
    ISL_ALONE = 20000000,
    /* A generous guess at a solver's memory for an entry of the matrix. A problem that would pass the
     * memory limit is left to the search. */
    BYTES_PER_ENTRY = 128,

    /* The summands that a substitution may add to each of several goals of an answer. More hides more
     * unknowns, in longer goals. */
    SHORT_WIDTH = 16,
    /* The inequalities that a Fourier-Motzkin step may add, unless the aim is to be short. More spares isl,
     * but each step can square their number. */
    SPARE_PAIRS = 64
};

#endif
