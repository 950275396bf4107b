/* Ranges for all parts of some expressions, narrowed through their operations. */
#ifndef CIFF_ARITH_NUMBER_BOX_H
#define CIFF_ARITH_NUMBER_BOX_H

#include "arith/number/operation.h"
#include "base/map.h"

typedef struct {
    Operation operation;
    uint32_t left;
    uint32_t right;
    Interval range;
} BoxNode;

typedef struct {
    TermStore *terms;
    Interval (*range_of)(const void *context, Term leaf); /* NULL if leaves start unbounded */
    const void *context;
    VECTOR(BoxNode) nodes; /* each after its arguments */
    Map numbers;
    bool is_empty;
    bool has_changed;
} Box;

/* The range of the expression, which is added if need be. The pointer is good until the next addition. */
Interval *box_range(Box *box, Term expression);
/* Narrows every operation once from the top and once from the bottom. */
void box_sweep(Box *box);
void box_release(Box *box);

#endif
