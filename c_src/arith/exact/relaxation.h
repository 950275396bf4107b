/* The linear relaxation of a problem: integer bounds on columns and on sums of them, each with a reason.
 *
 * The simplex method looks for a point that keeps half a unit cube away from each inequality, or as far as it
 * can, since such a point rounds to a solution (Bromberger and Weidenbach, 2016). Where it finds no point,
 * its multipliers are rounded to integers and the contradiction is derived again from the exact rows. So a
 * rounding error can cost a refutation, and never makes a false one.
 *
 * A bound or factor that is too large for this is left out. relaxation_undo() restores bounds; sums stay.
 */
#ifndef CIFF_ARITH_EXACT_RELAXATION_H
#define CIFF_ARITH_EXACT_RELAXATION_H

#include "arith/exact/problem.h"
#include "arith/exact/simplex.h"

#define NO_SUM UINT32_MAX

/* A variable of the simplex, exactly. */
typedef struct {
    Interval bounds;
    uint32_t reasons[2]; /* of the low and the high bound */
    Span entries;        /* none for a column */
    double scale;        /* the simplex sees the sum divided by this */
} Quantity;

typedef struct {
    uint32_t variable;
    Quantity old;
} QuantityChange;

typedef struct {
    Simplex simplex; /* its last column is the distance from the inequalities */
    VECTOR(Quantity) quantities;
    EntryVector entries;
    VECTOR(QuantityChange) changes;
    RealVector reals; /* for one call */
} Relaxation;

typedef enum {
    RELAXATION_FEASIBLE, /* the simplex has a point */
    RELAXATION_REFUTED,
    RELAXATION_UNSURE /* it has none, but that is not proved */
} RelaxationOutcome;

Relaxation relaxation_create(Job *job, uint32_t columns);
/* The variable for a sum, or NO_SUM. With `side` 1 its points keep away from a low bound, with -1 from a high
 * one. */
uint32_t relaxation_sum(Relaxation *relaxation, const Entry *entries, uint32_t count, int side);
/* Returns false, and appends the reasons, if the variable has no value left. */
bool relaxation_restrict(Relaxation *relaxation, uint32_t variable, Interval values, uint32_t reason,
                         IndexVector *reasons);
/* Appends the reasons of the bounds that a refutation uses. */
RelaxationOutcome relaxation_check(Relaxation *relaxation, uint64_t deadline, IndexVector *reasons);
void relaxation_undo(Relaxation *relaxation, uint32_t changes);
void relaxation_release(Relaxation *relaxation);

#endif
