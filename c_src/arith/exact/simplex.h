/* The dual simplex method with bounds, on a dense tableau of floating-point numbers.
 *
 * It only advises: whoever uses a solution or a refutation checks it exactly. The first `width` variables are
 * the columns, and each row adds a variable for its sum. The user sets their bounds between two calls.
 */
#ifndef CIFF_ARITH_EXACT_SIMPLEX_H
#define CIFF_ARITH_EXACT_SIMPLEX_H

#include "base/vector.h"

typedef VECTOR(double) RealVector;

typedef struct {
    double low;
    double high;
    double value;
    uint32_t place; /* its row of the tableau if it is basic, else its column */
    bool is_basic;
} SimplexVariable;

typedef struct {
    Job *job;
    uint32_t width;
    VECTOR(SimplexVariable) variables;
    RealVector rows;      /* as they were added */
    RealVector tableau;   /* each basic variable in terms of the others */
    IndexVector basic;    /* by row */
    IndexVector nonbasic; /* by column */
    RealVector costs;     /* reduced, by column */
} Simplex;

typedef enum {
    SIMPLEX_FEASIBLE,
    SIMPLEX_INFEASIBLE,
    SIMPLEX_LATE
} SimplexOutcome;

Simplex simplex_create(Job *job, uint32_t width); /* all variables start at zero, without bounds */
uint32_t simplex_add_row(Simplex *simplex, const double *factors);
/* Maximises the last column, which must have an upper bound, until the job has made `deadline` steps. If
 * there is no solution, sets a multiplier for each row such that the least value of their sum exceeds what
 * the columns can give. */
SimplexOutcome simplex_solve(Simplex *simplex, uint64_t deadline, RealVector *multipliers);
/* Goes back to the rows as they were added, which forgets all rounding errors. */
void simplex_reset(Simplex *simplex);
void simplex_release(Simplex *simplex);

/* Makes the vector so many zeros, and returns them. */
double *reals_clear(Job *job, RealVector *reals, size_t count);
double reals_dot(const double *left, const double *right, uint32_t count);
void reals_add(double *restrict total, double factor, const double *restrict reals, uint32_t count);

#endif
