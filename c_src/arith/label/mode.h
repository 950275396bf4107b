/* What the caller of labeling says and is told. */
#ifndef CIFF_ARITH_LABEL_MODE_H
#define CIFF_ARITH_LABEL_MODE_H

typedef enum {
    LABELING_AUTO,
    LABELING_FF,
    LABELING_LEFTMOST,
    LABELING_MIN,
    LABELING_MAX
} LabelingMode;

typedef enum {
    LABEL_SOLVED,    /* the store has a solution, which arith_witness() now gives */
    LABEL_DECIDE,    /* decide *choice, an open literal, and propagate */
    LABEL_PROPAGATE, /* a clause was added, perhaps a violated one, or labeling undid its choices: propagate
                      */
    LABEL_UNKNOWN    /* non-linear over an unbounded range, and not settled; *culprit is such a constraint */
} LabelStep;

#endif
