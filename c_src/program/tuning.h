/* The thresholds of compilation. */
#ifndef CIFF_PROGRAM_TUNING_H
#define CIFF_PROGRAM_TUNING_H

enum {
    LONG_BODY =
        4096, /* goals; the room for more is not kept for the next statement, as a huge query would need it */
    DEEPEST_CALL =
        32, /* that the modes look into, by recursion in C; a deeper call is taken to give no value */
    SHARED_HEIGHT = 6,    /* a walk remembers the taller terms, whose shared parts could take it long */
    UNINDEXED_CLAUSES = 8 /* which are faster to compare with a call than to look up */
};

#endif
