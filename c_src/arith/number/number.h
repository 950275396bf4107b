/* Integers of any size, and the two infinities, in one machine word.
 *
 * A small number is its own value. A large one is a code for the hash-consed term of its magnitude, with the
 * number's sign. So ==, unary minus and comparison with a small number are those of C, and all else goes
 * through these functions, which move to GMP where 64 bits overflow. Large results live in the term store.
 */
#ifndef CIFF_ARITH_NUMBER_NUMBER_H
#define CIFF_ARITH_NUMBER_NUMBER_H

#include "term/term.h"

typedef int64_t Number;
typedef VECTOR(Number) NumberVector;

#define NUMBER_INFINITY INT64_MAX

typedef enum {
    ROUND_DOWN,
    ROUND_UP,
    ROUND_TO_ZERO
} Rounding;

static inline bool number_is_small(Number number) {
    return (uint64_t)number + (uint64_t)TERM_SMALL_MAX <= 2 * (uint64_t)TERM_SMALL_MAX;
}
static inline bool number_is_finite(Number number) {
    return number != NUMBER_INFINITY && number != -NUMBER_INFINITY;
}
static inline Number number_abs(Number number) {
    return number < 0 ? -number : number;
}

/* The slow halves of the inline functions. */
bool number_less_large(Number left, Number right);
Number number_add_large(TermStore *terms, Number left, Number right);
Number number_multiply_large(TermStore *terms, Number left, Number right);
Number number_divide_large(TermStore *terms, Number left, Number right, Rounding rounding);

static inline bool number_less(Number left, Number right) {
    return number_is_small(left) || number_is_small(right) ? left < right : number_less_large(left, right);
}
static inline Number number_min(Number left, Number right) {
    return number_less(left, right) ? left : right;
}
static inline Number number_max(Number left, Number right) {
    return number_less(left, right) ? right : left;
}
static inline int number_compare(Number left, Number right) {
    return left == right ? 0 : number_less(left, right) ? -1 : 1;
}

/* Opposite infinities are never added. */
static inline Number number_add(TermStore *terms, Number left, Number right) {
    if (number_is_small(left) && number_is_small(right) && number_is_small(left + right)) {
        return left + right;
    }
    return number_add_large(terms, left, right);
}
static inline Number number_subtract(TermStore *terms, Number left, Number right) {
    return number_add(terms, left, -right);
}

/* Zero times an infinity is zero. */
static inline Number number_multiply(TermStore *terms, Number left, Number right) {
    Number product = 0;
    if (number_is_small(left) && number_is_small(right) && !__builtin_mul_overflow(left, right, &product) &&
        number_is_small(product)) {
        return product;
    }
    return number_multiply_large(terms, left, right);
}

/* A zero divisor gives zero. An infinite one acts as a number far larger than the dividend. */
static inline Number number_divide(TermStore *terms, Number left, Number right, Rounding rounding) {
    if (right == 1) {
        return left;
    }
    if (!number_is_small(left) || !number_is_small(right) || right == 0) {
        return number_divide_large(terms, left, right, rounding);
    }
    const Number quotient = left / right;
    if (rounding == ROUND_TO_ZERO || left % right == 0) {
        return quotient;
    }
    const bool negative = (left < 0) != (right < 0);
    return rounding == ROUND_DOWN ? quotient - negative : quotient + !negative;
}

/* These take finite numbers. */
Number number_remainder(TermStore *terms, Number left, Number right, Rounding rounding);
Number number_gcd(TermStore *terms, Number left, Number right);
/* A negative exponent counts as its magnitude. */
Number number_power(TermStore *terms, Number base, Number exponent);
/* An upper bound on the length of that power. */
uint64_t number_power_bits(Number base, Number exponent);
/* Rounded down. The number is not negative, and the degree is positive. */
Number number_root(TermStore *terms, Number number, Number degree);
/* The length of the magnitude. */
uint64_t number_bits(Number number);

Number number_of_term(TermStore *terms, Term integer);
Number number_of_mpz(TermStore *terms, mpz_srcptr value);
Term number_term(TermStore *terms, Number number);
/* A read-only view, which any thread may take. */
mpz_srcptr number_mpz(Number number, IntegerView *view);

#endif
