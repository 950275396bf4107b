/* The paths through GMP. A result's size is checked first, because GMP cannot fail softly. */
#include "arith/number/number.h"

#define LARGE_CODE (INT64_C(1) << 62)
#define MOST_BITS (UINT64_C(1) << 33)

enum {
    ALIGNMENT_BITS = 3,
    /* GMP's result, its working space and the term's copy take about four bytes for each byte. */
    BITS_PER_FREE_BYTE = 2,
    BITS_PER_STEP = 512
};

typedef void (*BinaryOperation)(mpz_ptr, mpz_srcptr, mpz_srcptr);

typedef struct {
    TermStore *terms;
    mpz_t value;
    Number number;
} Result;

static mpz_srcptr with_sign(mpz_ptr view, mpz_srcptr value, bool negative) {
    const mp_size_t size = (mp_size_t)mpz_size(value);
    return mpz_roinit_n(view, mpz_limbs_read(value), negative ? -size : size);
}

mpz_srcptr number_mpz(Number number, IntegerView *view) {
    if (number_is_small(number)) {
        return term_mpz(term_small(number), view);
    }
    const Term magnitude = (Term)(number_abs(number) - LARGE_CODE) << ALIGNMENT_BITS;
    return with_sign(view->value, term_mpz(magnitude, view), number < 0);
}

Number number_of_mpz(TermStore *terms, mpz_srcptr value) {
    mpz_t view;
    const Term term = term_from_mpz(terms, with_sign(view, value, false));
    const Number magnitude =
        term_is_small(term) ? term_small_value(term) : LARGE_CODE + (Number)(term >> ALIGNMENT_BITS);
    return mpz_sgn(value) < 0 ? -magnitude : magnitude;
}

Number number_of_term(TermStore *terms, Term integer) {
    if (term_is_small(integer) && number_is_small(term_small_value(integer))) {
        return term_small_value(integer);
    }
    IntegerView view;
    return number_of_mpz(terms, term_mpz(integer, &view));
}

Term number_term(TermStore *terms, Number number) {
    IntegerView view;
    return number_is_small(number) ? term_small(number) : term_from_mpz(terms, number_mpz(number, &view));
}

uint64_t number_bits(Number number) {
    if (number_is_small(number)) {
        return number ? 64 - (uint64_t)__builtin_clzll((uint64_t)number_abs(number)) : 0;
    }
    IntegerView view;
    return mpz_sizeinbase(number_mpz(number, &view), 2);
}

static void afford(Job *job, uint64_t bits) {
    const size_t room = job->memory_limit > job->memory_used ? job->memory_limit - job->memory_used : 0;
    if (bits > MOST_BITS || bits / BITS_PER_FREE_BYTE > room) {
        job_abort(job, FAULT_MEMORY_LIMIT, "integer", 0);
    }
    job_step(job, 4 + bits / BITS_PER_STEP);
}

static void intern(void *argument) {
    Result *result = argument;
    result->number = number_of_mpz(result->terms, result->value);
}

/* Frees GMP's memory even if the term store aborts. */
static Number finish(Result *result) {
    Job *job = result->terms->job;
    const bool done = job_protect(job, intern, result);
    mpz_clear(result->value);
    if (!done) {
        job_abort(job, job->fault.kind, job->fault.cause, job->fault.culprit);
    }
    return result->number;
}

static Number compute(TermStore *terms, BinaryOperation operation, Number left, Number right) {
    afford(terms->job, number_bits(left) + number_bits(right));
    IntegerView left_view;
    IntegerView right_view;
    Result result = {.terms = terms};
    mpz_init(result.value);
    operation(result.value, number_mpz(left, &left_view), number_mpz(right, &right_view));
    return finish(&result);
}

bool number_less_large(Number left, Number right) {
    if (!number_is_finite(left) || !number_is_finite(right)) {
        return left < right;
    }
    IntegerView left_view;
    IntegerView right_view;
    return mpz_cmp(number_mpz(left, &left_view), number_mpz(right, &right_view)) < 0;
}

Number number_add_large(TermStore *terms, Number left, Number right) {
    if (!number_is_finite(left) || right == 0) {
        return left;
    }
    return !number_is_finite(right) || left == 0 ? right : compute(terms, mpz_add, left, right);
}

Number number_multiply_large(TermStore *terms, Number left, Number right) {
    if (left == 0 || right == 0) {
        return 0;
    }
    if (!number_is_finite(left) || !number_is_finite(right)) {
        return (left < 0) == (right < 0) ? NUMBER_INFINITY : -NUMBER_INFINITY;
    }
    return compute(terms, mpz_mul, left, right);
}

Number number_divide_large(TermStore *terms, Number left, Number right, Rounding rounding) {
    static const BinaryOperation divisions[] = {mpz_fdiv_q, mpz_cdiv_q, mpz_tdiv_q};
    const bool negative = (left < 0) != (right < 0);
    if (left == 0 || right == 0) {
        return 0;
    }
    if (!number_is_finite(left)) {
        return negative ? -NUMBER_INFINITY : NUMBER_INFINITY;
    }
    if (number_is_finite(right)) {
        return compute(terms, divisions[rounding], left, right);
    }
    return negative ? -(Number)(rounding == ROUND_DOWN) : rounding == ROUND_UP;
}

Number number_remainder(TermStore *terms, Number left, Number right, Rounding rounding) {
    const Number quotient = number_divide(terms, left, right, rounding);
    return number_subtract(terms, left, number_multiply(terms, quotient, right));
}

Number number_gcd(TermStore *terms, Number left, Number right) {
    if (!number_is_small(left) || !number_is_small(right)) {
        return compute(terms, mpz_gcd, left, right);
    }
    while (right) {
        const Number rest = left % right;
        left = right;
        right = rest;
    }
    return number_abs(left);
}

static bool is_odd(Number number) {
    IntegerView view;
    return mpz_tstbit(number_mpz(number, &view), 0);
}

uint64_t number_power_bits(Number base, Number exponent) {
    uint64_t bits = 0;
    if (number_abs(base) <= 1 || exponent == 0) {
        return 1;
    }
    return __builtin_mul_overflow(number_bits(base), (uint64_t)number_abs(exponent), &bits) ? UINT64_MAX
                                                                                            : bits;
}

Number number_power(TermStore *terms, Number base, Number exponent) {
    if (exponent == 0 || number_abs(base) <= 1) {
        return exponent == 0 || (base == -1 && !is_odd(exponent)) ? 1 : base;
    }
    const uint64_t count = (uint64_t)number_abs(exponent);
    const uint64_t bits = number_power_bits(base, exponent);
    if (bits <= number_bits(TERM_SMALL_MAX)) {
        Number power = 1;
        for (uint64_t i = 0; i < count; i++) {
            power *= base;
        }
        return power;
    }
    afford(terms->job, bits);
    IntegerView view;
    Result result = {.terms = terms};
    mpz_init(result.value);
    mpz_pow_ui(result.value, number_mpz(base, &view), count);
    return finish(&result);
}

Number number_root(TermStore *terms, Number number, Number degree) {
    if ((uint64_t)degree >= number_bits(number)) {
        return number != 0;
    }
    afford(terms->job, number_bits(number));
    IntegerView view;
    Result result = {.terms = terms};
    mpz_init(result.value);
    mpz_root(result.value, number_mpz(number, &view), (unsigned long)degree);
    return finish(&result);
}
