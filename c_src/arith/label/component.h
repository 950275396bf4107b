/* The connected part of the store around a form, and what exact/ says about it. */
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

Component component_find(const Candidates *candidates, const Form *form, CellId guard);
uint32_t component_column(const Component *component, CellId cell); /* its place among the cells */
Operand component_operand(const Component *component, CellId cell);
bool component_is_nonlinear(const Component *component, CellId cell); /* by its own definition */
void component_release(Store *store, Component *component);

/* translate.c hands the component to problem_solve(), with its non-linear parts relaxed. A refutation becomes
 * a clause. The solution of a linear component is appended. */
ExactOutcome component_solve(const Component *component, uint64_t budget, bool is_wide,
                             AssignmentVector *hint);

#endif
