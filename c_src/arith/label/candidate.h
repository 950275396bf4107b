/* The guess at a solution that bounds and edges give for nothing, and the last guess that proved right.
 * Backtracking undoes neither. */
#ifndef CIFF_ARITH_LABEL_CANDIDATE_H
#define CIFF_ARITH_LABEL_CANDIDATE_H

#include "arith/store/store.h"

typedef struct {
    Number value;
    Number witness;
    uint32_t solution; /* the number of the one that the witness is part of */
    bool is_missing;   /* the value, for a power too large to try */
} Candidate;

typedef struct {
    Store *store;
    VECTOR(Candidate) by_cell;
    uint32_t solutions;
} Candidates;

/* Two cells whose difference lies in a forbidden interval. */
typedef struct {
    CellId left;
    CellId right;
    Interval gap;
} Clash;

static inline Candidate *candidate_at(const Candidates *candidates, CellId cell) {
    return &candidates->by_cell.items[cell];
}

/* Gives each live cell a value. They satisfy the domains of unknowns, edges and definitions. */
void candidates_compute(Candidates *candidates);
/* Whether they satisfy a posted atom. If a difference or all_different/1 fails, sets the clash. */
bool candidates_satisfy(const Candidates *candidates, const Atom *atom, Clash *clash);
/* Makes them the witness. */
void candidates_accept(Candidates *candidates);
/* Zero for NO_CELL, and for a cell that was not live. */
Number candidates_witness(const Candidates *candidates, CellId cell);

#endif
