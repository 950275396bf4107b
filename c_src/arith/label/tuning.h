/* The thresholds of labeling. Only those of the last group can change a verdict, to "unknown". The checking
 * build reaches each stage early, so that small tests do. */
#ifndef CIFF_ARITH_LABEL_TUNING_H
#define CIFF_ARITH_LABEL_TUNING_H

#ifdef CIFF_CHECKING
#define STAGE(usual, checking) (checking)
#else
#define STAGE(usual, checking) (usual)
#endif

enum {
    /* The most values of a domain that is searched one value at a time. Values give the better nogoods, as on
     * queens, but cost a literal each, which the start times of a schedule cannot afford. */
    NARROW = 256,
    /* The failures for which least values are tried whatever the domains. That gives the labels that people
     * expect, and wastes as many failures on a dense system. */
    PATIENCE = STAGE(12, 1),
    /* Up to this many cells, some unbounded, the first failure ends that, since the solvers are quick on
     * them. On thousands their dense matrix may not fit the memory, so the guesses go on. */
    FEW_CELLS = 16,
    /* The failures before the first restart. Without restarts an all-interval series of 24 takes 35 times the
     * steps. */
    FIRST_RESTART = STAGE(32, 2),
    /* The restart that brings the clauses of implied.h. They make the completion of a Latin square of order
     * 25 six times faster, and an easy search does not pay for them. */
    IMPLIED_RESTART = STAGE(2, 1),
    /* Among more cells than this, one look at them yields a batch: one choice for each LOOKS further cells.
     * The order gets worse, but 20,000 independent equations are no longer quadratic. */
    MANY_CELLS = 1024,
    LOOKS = 32,

    /* The steps of the first turn: about what 3 equations on 24 Booleans need. A shorter search never meets
     * the solvers. */
    FIRST_EXACT_TURN = STAGE(20000, 100),
    /* A turn with fewer steps for each constraint would be spent on translating them, so queens gets none. */
    STEPS_PER_CONSTRAINT = 16,

    /* The steps for non-linear constraints over unbounded ranges: half a second for `X^3 + Y^3 #= Z^3`. No
     * more than LONGEST_STEP count between two choices, since the caller may have spent them. The relaxation
     * then gets a last turn. */
    MOST_EFFORT = 10000000,
    LONGEST_STEP = 100000,
    LAST_EXACT_TURN = 1000000,
    /* The box around zero grows by FIRST_RADIUS, and from SLOW_RADIUS on by squaring. Small steps find
     * `X^3 + Y^3 + Z^3 #= 78` ten times sooner, and large ones reach large numbers. */
    FIRST_RADIUS = 4,
    SLOW_RADIUS = 1 << 20,
    /* The longest power that a mere choice may ask for. One multiplication of this size cannot be
     * interrupted. */
    CHOSEN_POWER_BITS = 1 << 24
};

#endif
