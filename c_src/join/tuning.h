/* The thresholds of the machine. */
#ifndef CIFF_JOIN_TUNING_H
#define CIFF_JOIN_TUNING_H

enum {
    /* Bindings are not substituted in a closed term taller than this. They stay among the conditions, so that
     * loses nothing, and a walk down a long list stays linear. */
    TALL_TERM = 64,
    /* A walk remembers where it has been once it has come to this many compounds for each cell. Before, a
     * long list would pay for it; after, a term that shares its parts would take for ever. */
    SHARING_MARGIN = 4,
    /* between/3 gives each value of a range shorter than this, as Prolog does, and is a constraint on a
     * longer one. */
    ENUMERATED_RANGE = 1000,
    QUICK_HEIGHT = 16, /* of an expression that is evaluated, or a head that is matched, by recursion in C */
    QUICK_ARITY = 8    /* of a compound that is rebuilt on C's stack */
};

#endif
