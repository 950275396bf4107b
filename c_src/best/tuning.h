/* The thresholds of the search for the best. */
#ifndef CIFF_BEST_TUNING_H
#define CIFF_BEST_TUNING_H

enum {
    /* So many solutions in a row are only asked to be better at all. A longer stride that fails costs a
     * proof.
     */
    SHORT_STRIDES = 4,
    /* After so many, a branch is asked whether its values have any bound. */
    ENDLESS_STRIDES = 128,
    /* Where floats are added to open integers, the least of them keeps this many bits. */
    FRACTION_BITS = 30
};

#endif
