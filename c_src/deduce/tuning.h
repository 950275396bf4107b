/* The thresholds of deduction. None changes which answers are correct: past each, the node does the work,
 * more slowly. */
#ifndef CIFF_DEDUCE_TUNING_H
#define CIFF_DEDUCE_TUNING_H

enum {
    /* The steps that an evaluation may take while it looks endless. More of them let a longer computation
     * finish here, and delay a recursion that only the node's constraints can end, such as `length(L, N), N
     * #< 3`. */
    HASTY_STEPS = 50000,        /* at a clear sign */
    STEPS_PER_UNIT = 64,        /* and these for each level of the call's height and each statement */
    LEAST_STEPS = 500,          /* however often the predicate has been given up */
    GENERATOR_STEPS = 5000000,  /* at a weak one: all orders of 8 items fit */
    COUNTING_STEPS = 50000000,  /* the same inside an aggregate: all pairs of a list of 500 fit */
    DEEP_STEPS = 200000000,     /* for a loop with no choice: counting to twenty million fits */
    MEMORY_PERCENT = 75,        /* of the free memory, that it may take meanwhile, */
    SEARCH_MEMORY_PERCENT = 12, /* or this if other clauses wait */
    REVIEW_STEPS = 256,         /* between two looks at these */

    /* The signs. Lower ones give up a board of queens, and higher ones delay the first answer of a generator.
     */
    DEEP = 64,             /* recursive calls that take no term apart, or levels that an answer has grown */
    MANY_ANSWERS = 64,     /* of a recursion */
    LARGE_OPEN_TERM = 512, /* compounds with variables in a tabled call, which each step would build anew */
    HASTY_MISTRUST = 2,    /* failed attempts on a predicate, after which each is hasty */
    MOST_MISTRUST = 4,     /* and after which a call with unknowns gets none */

    /* Depth first or tabled. Fibonacci numbers need the tables, and permutations are better without. */
    REMEMBERED_CALLS = 4096,  /* among which a repeated call is looked for */
    RAREST_SAMPLE = 64,       /* in the end one call in this many replaces one of those */
    SAMPLING_SHARE = 32,      /* the look takes one step in this many, */
    FREE_SAMPLING = 2000,     /* after these steps of it */
    GENERATOR_ANSWERS = 4096, /* of one table, none of them twice, after which the tables go again */
    COMPACTED_CELLS = 4096,   /* a loop gives its cells back when it has this many */
    SCANNED_ANSWERS = 8,      /* a table with more gets a hash set */

    /* The order of calls, as the number of facts that a lookup may have and still go first. */
    SHORT_SCAN = 64,       /* without a key, before a keyed call, which needs a table */
    COST_KEYED_WAIT = 400, /* the neighbours of a vertex or the cells of a row, before a wait with a key */
    COST_CLOSED_PRODUCER = COST_KEYED_WAIT + 1, /* which is cheaper than to unfold a call */
    COST_BLIND_WAIT = 2000                      /* and a table of moderate size before a wait without */
};

#endif
