/* The thresholds of the proof rules. None changes which answers are correct. */
#ifndef CIFF_REWRITE_TUNING_H
#define CIFF_REWRITE_TUNING_H

enum {
    /* Unfolding. Ground disjuncts propagate better than unknowns do, but a body of many lookups has very
     * many. */
    DISJUNCTS_AT_ONCE = 128, /* before the search gets a turn: the first of a million facts comes at once */
    SMALL_PRODUCT = 256,     /* of independent lookups, that is still worth spelling out */
    DEEPEST_FAN_OUT =
        4, /* of dependent lookups, while an assumption might prune between them, as in a path */

    /* How far back a goal looks for an ancestor that it repeats, and a disjunct for an atom that it may
     * reuse. Without a bound, a derivation of n steps would take n * n. */
    LOOK_BACK = 32,
    /* A variable with at most this many values takes each, before something is tried that may not end. */
    SHORT_RANGE = 1000,
    /* The dual of an unfolded call has a case for each choice of one goal in each clause, and few are pruned.
     */
    MOST_DUAL_CASES = 1024,
    SPECIALISING_STEPS = 20000,

    /* Pools let a plan with open times share its nogoods, and only cost time where the atoms are many and
     * distinct. */
    POOL_AFTER_CONFLICTS = 8, /* after these, two atoms of one shape are enough to open the pools */
    POOL_AFTER_ATOMS = 64,    /* and so are this many without any */
    LARGEST_POOL = 4,
    POOL_CONFLICTS = 20000 /* after which they close */
};

#endif
