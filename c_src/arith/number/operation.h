/* The operations of expressions, on numbers and on intervals.
 *
 * Here all are total: where an expression has no value, its operation gives zero. A constraint keeps apart
 * the condition under which it is defined.
 */
#ifndef CIFF_ARITH_NUMBER_OPERATION_H
#define CIFF_ARITH_NUMBER_OPERATION_H

#include "arith/number/number.h"

#include "arith/number/tuning.h"

typedef enum {
    OPERATION_NONE,
    OPERATION_IDENTITY,
    OPERATION_NEGATE,
    OPERATION_ABS,
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_TIMES,
    OPERATION_MIN,
    OPERATION_MAX,
    OPERATION_QUOTIENT,
    OPERATION_DIV,
    OPERATION_REM,
    OPERATION_MOD,
    OPERATION_POWER,
    OPERATION_HAS_POWER, /* 1 if the power is defined, else 0 */
    OPERATION_BOTH       /* 1 if neither argument is zero, else 0 */
} Operation;

/* It is empty if high < low. */
typedef struct {
    Number low;
    Number high;
} Interval;

#define INTERVAL_ALL ((Interval){-NUMBER_INFINITY, NUMBER_INFINITY})

/* The ranges in `result = left OPERATION right`. A unary operation ignores `right`. */
typedef struct {
    Interval left;
    Interval right;
    Interval result;
} Ranges;

static inline bool operation_divides(Operation operation) {
    return operation >= OPERATION_QUOTIENT && operation <= OPERATION_MOD;
}
static inline bool interval_is_empty(Interval interval) {
    return number_less(interval.high, interval.low);
}
static inline bool interval_is_point(Interval interval) {
    return interval.low == interval.high;
}
static inline bool interval_is_finite(Interval interval) {
    return number_is_finite(interval.low) && number_is_finite(interval.high);
}
static inline bool interval_has(Interval interval, Number value) {
    return !number_less(value, interval.low) && !number_less(interval.high, value);
}
static inline Interval interval_negated(Interval interval) {
    return (Interval){-interval.high, -interval.low};
}
static inline Interval interval_meet(Interval left, Interval right) {
    return (Interval){number_max(left.low, right.low), number_min(left.high, right.high)};
}

/* OPERATION_NONE for a term that is no compound expression. */
Operation operation_of(Term expression);
bool operation_is_defined(Operation operation, Number left, Number right);
Number operation_apply(TermStore *terms, Operation operation, Number left, Number right);

/* Sets the value of a ground expression, or returns false if it has none. */
bool expression_value(TermStore *terms, Term expression, Number *value);

/* Appends constraints that all hold exactly where each part of an expression has a value. */
void expression_conditions(TermStore *terms, Term expression, TermVector *conditions);

/* Shrinks non-empty ranges without losing a solution; returns false if there is none. Fixed arguments fix
 * the result, unless it is a power too large to be worth computing. */
bool operation_narrow(TermStore *terms, Operation operation, Ranges *ranges);

/* Whether a bound is short enough to pass on. Repeated squaring would otherwise fill the memory. */
bool bound_is_modest(Number bound);

#endif
