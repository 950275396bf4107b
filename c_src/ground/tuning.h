/* The thresholds of the grounder. None changes which answers are correct. */
#ifndef CIFF_GROUND_TUNING_H
#define CIFF_GROUND_TUNING_H

enum {
    /* A wait for more rows than this, and twice as many as there were when it was chosen, is weighed again
     * against the other conjuncts: else the wires of a circuit that carry a 1 would be joined with all its
     * gates. */
    MANY_ROWS = 400,
    /* Time points of a plan fit. A schedule in seconds is better left to the integer store. */
    LONGEST_LABELED_RANGE = 256,
    MOST_LABELINGS = 256 * 256 /* of one body: two time points, but not the marks of a ruler */
};

#endif
