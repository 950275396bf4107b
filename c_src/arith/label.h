/* The parts of labeling: a guess at a solution, the choice of a cell, and the connected part of the store
 * around a violated atom.
 */
#ifndef CIFF_ARITH_LABEL_H
#define CIFF_ARITH_LABEL_H

#include "arith/exact/problem.h"
#include "arith/store.h"

enum {
    NARROW = 256 /* the most values of a domain that is searched one value at a time */
};

/* An open unknown, or NO_CELL. */
typedef struct {
    CellId cell;
    Number size;
    double score; /* the least is best */
} Pick;

/* Two cells whose difference lies in a forbidden interval. */
typedef struct {
    CellId left;
    CellId right;
    Interval gap;
} Clash;

/* The posted atoms that are linked by cells that are not fixed, and all their cells. */
typedef struct {
    AtomVector atoms;
    IndexVector cells;  /* ascending */
    IndexVector curved; /* the open unknowns under an operation that is not piecewise linear */
    bool is_linear;     /* there is no such operation */
} Component;

/* Gives each live cell a candidate value. They satisfy the domains of unknowns, edges and definitions. */
void candidate_compute(Arith *arith);

/* Whether the candidates satisfy a posted atom. If a difference or all_different/1 fails, sets the clash. */
bool candidate_satisfies(Arith *arith, const Atom *atom, Clash *clash);

Pick pick_cell(Arith *arith, CellId id);
/* The best of the cells that has at most `widest` values. */
Pick pick_best(Arith *arith, const IndexVector *cells, Number widest);
/* Likewise of the hard cells. It may put the next best in the batch. */
Pick pick_hard(Arith *arith, Number widest);
/* Open literals: for a value of the cell, and for the half of a finite domain that is nearer to zero. */
Literal pick_value(Arith *arith, Pick pick);
Literal pick_half(Arith *arith, CellId cell);

void component_find(Arith *arith, const Atom *atom, Component *component);
void component_release(Arith *arith, Component *component);
/* Asks isl about the component's linear part. A solution of a linear component becomes the guide. */
ExactOutcome component_solve(Arith *arith, const Component *component, uint64_t budget);
/* Adds the clause that its atoms and domains cannot all hold. */
void component_refute(Arith *arith, const Component *component);

#endif
