/* The connected part of the store around a violated atom, and what exact/ says about it. */
#ifndef CIFF_ARITH_LABEL_COMPONENT_H
#define CIFF_ARITH_LABEL_COMPONENT_H

#include "arith/exact/problem.h"
#include "arith/label/candidate.h"

/* The posted atoms that are linked by cells that are not fixed, and all their cells. */
typedef struct {
    const Candidates *candidates;
    AtomVector atoms;
    IndexVector cells;     /* ascending */
    IndexVector nonlinear; /* the open unknowns under an operation that is not piecewise linear */
    bool is_linear;        /* there is no such operation */
} Component;

typedef struct {
    CellId cell;
    Number value;
} Assignment;

typedef VECTOR(Assignment) AssignmentVector;

Component component_find(const Candidates *candidates, const Atom *atom);
void component_release(Store *store, Component *component);
/* Asks isl about the component's linear part. Appends the solution of a linear component. */
ExactOutcome component_solve(Store *store, const Component *component, uint64_t budget,
                             AssignmentVector *solution);
/* Adds the clause that its atoms and domains cannot all hold. */
void component_refute(Store *store, const Component *component);

#endif
