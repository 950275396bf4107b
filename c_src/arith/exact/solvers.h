/* The two solvers behind problem_solve() and problem_project(). */
#ifndef CIFF_ARITH_EXACT_SOLVERS_H
#define CIFF_ARITH_EXACT_SOLVERS_H

#include "arith/exact/problem.h"
#include "base/map.h"

/* branch.c: quick, but it may branch for ever on a wide range. The budget counts steps, and the core starts
 * all false. */
ExactOutcome branch_and_bound(const Problem *problem, uint64_t budget, Solution *solution);

/* isl.c: complete. The budget counts isl's operations. */
ExactOutcome solve_by_isl(const Problem *problem, uint64_t budget, NumberVector *values);

/* The projection as numbers. Each piece has its counts of divisions and of rows; then each division's
 * divisor and sum; then each row's flag for an equation and its sum. A sum is a constant and a factor for
 * each named column and each division of the piece. */
void project_by_isl(const Problem *problem, NumberVector *numbers);

#endif
