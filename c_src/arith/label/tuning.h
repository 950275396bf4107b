#ifndef CIFF_ARITH_LABEL_TUNING_H
#define CIFF_ARITH_LABEL_TUNING_H
#ifdef CIFF_CHECKING
#define EARLY(usual, checking) (checking)
#else
#define EARLY(usual, checking) (usual)
#endif

enum {
    NARROW = 256,
    CHOSEN_POWER_BITS = 1 << 24,
    PATIENCE = EARLY(12, 1), /* failures */
    IMPLIED_RESTART = EARLY(2, 1),
    STEPS_PER_CONSTRAINT = 16,
    FEW_CELLS = 16,
    FIRST_RESTART = EARLY(32, 2),
    FIRST_EXACT_TURN = EARLY(20000, 100),
    LAST_EXACT_TURN = 1000000,
    MOST_EFFORT = 10000000, /* steps of the job */
    LONGEST_STEP = 100000,
    FIRST_RADIUS = 4,
    SLOW_RADIUS = 1 << 20,
    MANY_CELLS = 1024,
    LOOKS = 32
};
#endif
