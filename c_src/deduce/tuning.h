/* The thresholds of deduction. None changes an answer: past each, the node does the work, more slowly. */
#ifndef CIFF_DEDUCE_TUNING_H
#define CIFF_DEDUCE_TUNING_H

enum {
    /* The steps that an evaluation may take while it looks endless. More of them let a longer computation
     * finish here, and delay a recursion that only the node's constraints can end, such as `length(L, N), N
     * #< 3`. */
    HASTY_STEPS = 50000,          /* for a hasty caller, or deep down under a test that could bound it */
    STEPS_PER_UNIT = 64,          /* and these for each level of the call's height and each statement */
    LEAST_STEPS = 500,            /* however often the predicate has been given up */
    GENERATOR_STEPS = 5000000,    /* for many answers: all orders of 8 items fit */
    DEEP_SEARCH_STEPS = 50000000, /* deep down, while other clauses wait for their turn */
    DEEP_STEPS = 1000000000,      /* and with none waiting: counting to a hundred million fits */
    MEMORY_SHARE = 2,             /* of what the limit leaves, that it may take meanwhile; */
    SEARCH_MEMORY_SHARE = 8,      /* and while other clauses wait */
    DEEP = 64,             /* recursive calls that take no term apart, or levels that an answer has grown */
    REVIEW_STEPS = 256,    /* between two looks at these */
    LARGE_OPEN_TERM = 512, /* compounds with variables in a tabled call, which each step would build anew */
    MOST_MISTRUST = 4,     /* failed attempts on a predicate, after which a call with unknowns gets none */

    /* Depth first or tabled. Fibonacci numbers need the tables, and permutations are better without. */
    REMEMBERED_CALLS = 4096,  /* among which a repeated call is looked for */
    SAMPLING_SHARE = 32,      /* the look takes one step in this many, */
    FREE_SAMPLING = 2000,     /* after these steps of it */
    GENERATOR_ANSWERS = 4096, /* of one table, none of them twice, after which the tables go again */
    COMPACTED_CELLS = 4096,   /* a loop gives its cells back when it has this many */

    SCANNED_ANSWERS = 8, /* a table with more gets a hash set */
    SHORT_SCAN = 64      /* facts that are cheaper to scan than a keyed call is to table */
};

#endif
