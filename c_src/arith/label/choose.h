/* Which cell labeling takes next, and what it tries for it. A failure empties the batch. */
#ifndef CIFF_ARITH_LABEL_CHOOSE_H
#define CIFF_ARITH_LABEL_CHOOSE_H

#include "arith/label/candidate.h"
#include "arith/label/mode.h"
#include "arith/label/tuning.h"

typedef struct {
    Store *store;
    const Candidates *candidates;
    LabelingMode mode;
    uint64_t seed;     /* of the values that it tries, or 0 for the least */
    IndexVector batch; /* cells to be chosen next without a new look at the store, the best last */
} Chooser;

/* An open unknown, or NO_CELL. */
typedef struct {
    CellId cell;
    Number size;
    double score; /* the least is best */
} Pick;

Pick pick_cell(const Chooser *chooser, CellId id);
/* The best of the cells that has at most `widest` values. */
Pick pick_best(const Chooser *chooser, const IndexVector *cells, Number widest);
/* Likewise of the hard cells. It may put the next best in the batch. */
Pick pick_hard(Chooser *chooser, Number widest);
CellId pick_most_failed(const Store *store); /* of the open hard unknowns; or NO_CELL */
/* Open literals: for a value of the cell, and for the half of a finite domain that is nearer to zero. */
Literal pick_value(const Chooser *chooser, Pick pick);
Literal pick_half(Store *store, CellId cell);

#endif
