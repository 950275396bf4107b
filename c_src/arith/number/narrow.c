/* Interval reasoning for each operation, from the arguments to the result and back.
 *
 * An operation that is not monotone is split into cases by the sign of an argument. Each case is mirrored to
 * the positive one and narrowed, and the outcome is the hull of the cases that have a solution.
 */
#include "arith/number/operation.h"

typedef enum {
    MIRROR_LEFT = 1,
    MIRROR_RIGHT = 2,
    MIRROR_RESULT = 4,
    MIRROR_ALL = 7
} Mirror;

typedef bool (*Narrower)(TermStore *terms, Ranges *ranges);

#define NOTHING ((Interval){NUMBER_INFINITY, -NUMBER_INFINITY})
#define NO_RANGES ((Ranges){NOTHING, NOTHING, NOTHING})

bool bound_is_modest(Number bound) {
    return number_is_small(bound) || !number_is_finite(bound) || number_bits(bound) <= MODEST_BITS;
}

static bool within(Interval *interval, Number low, Number high) {
    *interval = interval_meet(*interval, (Interval){low, high});
    return !interval_is_empty(*interval);
}

static bool at_least(Interval *interval, Number low) {
    return within(interval, low, NUMBER_INFINITY);
}

static bool at_most(Interval *interval, Number high) {
    return within(interval, -NUMBER_INFINITY, high);
}

static bool equate(Interval *left, Interval *right) {
    return within(left, right->low, right->high) && within(right, left->low, left->high);
}

static Interval hull(Interval left, Interval right) {
    return (Interval){number_min(left.low, right.low), number_max(left.high, right.high)};
}

static Ranges mirrored(Ranges ranges, unsigned mirror) {
    return (Ranges){mirror & MIRROR_LEFT ? interval_negated(ranges.left) : ranges.left,
                    mirror & MIRROR_RIGHT ? interval_negated(ranges.right) : ranges.right,
                    mirror & MIRROR_RESULT ? interval_negated(ranges.result) : ranges.result};
}

static bool narrow_mirrored(TermStore *terms, Narrower narrow, unsigned mirror, Ranges *ranges) {
    *ranges = mirrored(*ranges, mirror);
    const bool possible = narrow(terms, ranges);
    *ranges = mirrored(*ranges, mirror);
    return possible;
}

static void add_case(TermStore *terms, Narrower narrow, unsigned mirror, Ranges ranges, Ranges *all) {
    if (narrow_mirrored(terms, narrow, mirror, &ranges)) {
        *all = (Ranges){hull(all->left, ranges.left), hull(all->right, ranges.right),
                        hull(all->result, ranges.result)};
    }
}

/* The hull of a case and of its mirror image, and of a third case if there is one. */
static bool by_cases(TermStore *terms, Narrower narrow, unsigned mirror, Narrower third, Ranges *ranges) {
    Ranges all = NO_RANGES;
    add_case(terms, narrow, 0, *ranges, &all);
    add_case(terms, narrow, mirror, *ranges, &all);
    if (third) {
        add_case(terms, third, 0, *ranges, &all);
    }
    *ranges = all;
    return !interval_is_empty(all.result);
}

static bool identity(TermStore *terms, Ranges *ranges) {
    (void)terms;
    return equate(&ranges->left, &ranges->result);
}

static bool natural_identity(TermStore *terms, Ranges *ranges) {
    return at_least(&ranges->left, 0) && identity(terms, ranges);
}

static bool zero_right(TermStore *terms, Ranges *ranges) {
    (void)terms;
    return within(&ranges->right, 0, 0) && within(&ranges->result, 0, 0);
}

static bool is_sum(TermStore *terms, Interval *sum, Interval left, Interval right) {
    return within(sum, number_add(terms, left.low, right.low), number_add(terms, left.high, right.high));
}

static bool addition(TermStore *terms, Ranges *ranges) {
    return is_sum(terms, &ranges->result, ranges->left, ranges->right) &&
           is_sum(terms, &ranges->left, ranges->result, interval_negated(ranges->right)) &&
           is_sum(terms, &ranges->right, ranges->result, interval_negated(ranges->left));
}

static bool maximum(TermStore *terms, Ranges *ranges) {
    (void)terms;
    Interval *left = &ranges->left;
    Interval *right = &ranges->right;
    Interval *result = &ranges->result;
    return within(result, number_max(left->low, right->low), number_max(left->high, right->high)) &&
           at_most(left, result->high) && at_most(right, result->high) &&
           (!number_less(left->high, result->low) || at_least(right, result->low)) &&
           (!number_less(right->high, result->low) || at_least(left, result->low));
}

/* The extremes of `value * factor` and of `value / divisor`, over a positive factor or divisor. */
static Number least_product(TermStore *terms, Number value, Interval factor) {
    return number_multiply(terms, value, value >= 0 ? factor.low : factor.high);
}

static Number greatest_product(TermStore *terms, Number value, Interval factor) {
    return -least_product(terms, -value, factor);
}

static Number least_quotient(TermStore *terms, Number value, Interval divisor, Rounding rounding) {
    return number_divide(terms, value, value >= 0 ? divisor.high : divisor.low, rounding);
}

static Number greatest_quotient(TermStore *terms, Number value, Interval divisor, Rounding rounding) {
    return number_divide(terms, value, value >= 0 ? divisor.low : divisor.high, rounding);
}

static bool positive_product(TermStore *terms, Ranges *ranges) {
    return at_least(&ranges->right, 1) &&
           within(&ranges->result, least_product(terms, ranges->left.low, ranges->right),
                  greatest_product(terms, ranges->left.high, ranges->right)) &&
           within(&ranges->left, least_quotient(terms, ranges->result.low, ranges->right, ROUND_UP),
                  greatest_quotient(terms, ranges->result.high, ranges->right, ROUND_DOWN));
}

static bool product(TermStore *terms, Ranges *ranges) {
    for (int side = 0; side < 2; side++) {
        if (!by_cases(terms, positive_product, MIRROR_RIGHT | MIRROR_RESULT, zero_right, ranges)) {
            return false;
        }
        *ranges = (Ranges){ranges->right, ranges->left, ranges->result};
    }
    return true;
}

/* result * right =< left < (result + 1) * right, for a positive divisor. */
static bool positive_floor(TermStore *terms, Ranges *ranges) {
    Interval *left = &ranges->left;
    Interval *right = &ranges->right;
    Interval *result = &ranges->result;
    if (!at_least(right, 1) || !within(result, least_quotient(terms, left->low, *right, ROUND_DOWN),
                                       greatest_quotient(terms, left->high, *right, ROUND_DOWN))) {
        return false;
    }
    const Number next = number_add(terms, result->high, 1);
    return within(left, least_product(terms, result->low, *right),
                  number_add(terms, greatest_product(terms, next, *right), -1)) &&
           (result->low <= 0 || at_most(right, number_divide(terms, left->high, result->low, ROUND_DOWN))) &&
           (next >= 0 || at_most(right, number_divide(terms, left->low, next, ROUND_DOWN))) &&
           (left->low < 0 ||
            at_least(right, number_add(terms, number_divide(terms, left->low, next, ROUND_DOWN), 1)));
}

static bool natural_floor(TermStore *terms, Ranges *ranges) {
    return at_least(&ranges->left, 0) && positive_floor(terms, ranges);
}

static bool positive_quotient(TermStore *terms, Ranges *ranges) {
    return by_cases(terms, natural_floor, MIRROR_LEFT | MIRROR_RESULT, NULL, ranges);
}

/* The least value from `start` whose residue lies in the range. */
static Number next_with_residue(TermStore *terms, Number start, Number modulus, Interval residues) {
    if (!number_is_finite(start)) {
        return start;
    }
    const Number offset =
        number_remainder(terms, number_subtract(terms, start, residues.low), modulus, ROUND_DOWN);
    const bool fits = !number_less(number_subtract(terms, residues.high, residues.low), offset);
    return fits ? start : number_add(terms, start, number_subtract(terms, modulus, offset));
}

static bool fixed_modulo(TermStore *terms, Ranges *ranges) {
    Interval *left = &ranges->left;
    const Number modulus = ranges->right.low;
    if (!within(left, next_with_residue(terms, left->low, modulus, ranges->result),
                -next_with_residue(terms, -left->high, modulus, interval_negated(ranges->result)))) {
        return false;
    }
    if (number_divide(terms, left->low, modulus, ROUND_DOWN) !=
        number_divide(terms, left->high, modulus, ROUND_DOWN)) {
        return true;
    }
    return within(&ranges->result, number_remainder(terms, left->low, modulus, ROUND_DOWN),
                  number_remainder(terms, left->high, modulus, ROUND_DOWN));
}

static bool positive_modulo(TermStore *terms, Ranges *ranges) {
    Interval *left = &ranges->left;
    Interval *right = &ranges->right;
    Interval *result = &ranges->result;
    if (!at_least(right, 1) || !within(result, 0, number_add(terms, right->high, -1)) ||
        !at_least(right, number_add(terms, result->low, 1))) {
        return false;
    }
    if (left->low >= 0) {
        /* A dividend that is not its own residue is at least the divisor. */
        const bool wraps = number_less(result->high, left->low);
        if (!at_most(result, left->high) || !at_least(left, result->low) ||
            (wraps && !at_most(right, left->high)) ||
            (number_less(left->high, right->low) && !equate(left, result))) {
            return false;
        }
    }
    return !interval_is_point(*right) || fixed_modulo(terms, ranges);
}

static bool natural_modulo(TermStore *terms, Ranges *ranges) {
    return at_least(&ranges->left, 0) && positive_modulo(terms, ranges);
}

static bool positive_remainder(TermStore *terms, Ranges *ranges) {
    return by_cases(terms, natural_modulo, MIRROR_LEFT | MIRROR_RESULT, NULL, ranges);
}

/* A power of natural numbers, or `otherwise` if it is not modest. */
static Number modest_power(TermStore *terms, Number base, Number exponent, Number otherwise) {
    if (exponent == 0 || exponent == 1 || base <= 1) {
        return exponent == 0 ? 1 : base;
    }
    const bool modest = number_is_finite(base) && number_power_bits(base, exponent) <= MODEST_BITS;
    return modest ? number_power(terms, base, exponent) : otherwise;
}

/* Bounds on the greatest exponent at which a base above 1 does not pass a finite, positive value. */
static Interval logarithm(TermStore *terms, Number base, Number value) {
    const Number bits = (Number)number_bits(value);
    Interval exponents = {(bits - 1) / (Number)number_bits(base),
                          (bits - 1) / ((Number)number_bits(base) - 1)};
    while (exponents.low < exponents.high && bound_is_modest(value)) {
        const Number middle = (exponents.low + exponents.high + 1) / 2;
        if (number_less(value, number_power(terms, base, middle))) {
            exponents.high = middle - 1;
        } else {
            exponents.low = middle;
        }
    }
    return exponents;
}

/* All three ranges are natural, and the exponent is positive. */
static bool natural_power(TermStore *terms, Ranges *ranges) {
    Interval *base = &ranges->left;
    Interval *exponent = &ranges->right;
    Interval *power = &ranges->result;
    if (!at_least(base, 0) || !at_least(exponent, 1) ||
        !within(power, modest_power(terms, base->low, exponent->low, TERM_SMALL_MAX),
                modest_power(terms, base->high, exponent->high, NUMBER_INFINITY))) {
        return false;
    }
    if (number_is_finite(power->high) &&
        (!at_most(base, number_root(terms, power->high, exponent->low)) ||
         (base->low > 1 && !at_most(exponent, logarithm(terms, base->low, power->high).high)))) {
        return false;
    }
    const Number below = number_add(terms, power->low, -1);
    return below < 0 || (at_least(base, number_add(terms, number_root(terms, below, exponent->high), 1)) &&
                         (below == 0 || !number_is_finite(base->high) ||
                          at_least(exponent, logarithm(terms, base->high, below).low + 1)));
}

static bool zeroth_power(TermStore *terms, Ranges *ranges) {
    (void)terms;
    return within(&ranges->right, 0, 0) && within(&ranges->result, 1, 1);
}

static bool negative_power(TermStore *terms, Ranges *ranges) {
    (void)terms;
    return at_most(&ranges->right, -1) && within(&ranges->result, interval_has(ranges->left, -1) ? -1 : 0,
                                                 ranges->left.low <= 1 && ranges->left.high >= -1);
}

static bool power(TermStore *terms, Ranges *ranges) {
    const Number sign = interval_is_point(ranges->right) ? number_power(terms, -1, ranges->right.low) : 0;
    Ranges all = NO_RANGES;
    add_case(terms, natural_power, 0, *ranges, &all);
    if (sign >= 0) {
        add_case(terms, natural_power, MIRROR_LEFT, *ranges, &all);
    }
    if (sign <= 0) {
        add_case(terms, natural_power, MIRROR_LEFT | MIRROR_RESULT, *ranges, &all);
    }
    add_case(terms, zeroth_power, 0, *ranges, &all);
    add_case(terms, negative_power, 0, *ranges, &all);
    *ranges = all;
    return !interval_is_empty(all.result);
}

static bool has_power(Ranges *ranges) {
    const bool may_be_unit = interval_has(ranges->left, 1) || interval_has(ranges->left, -1);
    const bool is_unit = may_be_unit && interval_is_point(ranges->left);
    if (!within(&ranges->result, is_unit || ranges->right.low >= 0, may_be_unit || ranges->right.high >= 0)) {
        return false;
    }
    if (ranges->result.low == 0) {
        return ranges->result.high == 1 || at_most(&ranges->right, -1);
    }
    return (may_be_unit || at_least(&ranges->right, 0)) &&
           (ranges->right.high >= 0 || within(&ranges->left, -1, 1));
}

static bool both(Ranges *ranges) {
    const bool never = (interval_is_point(ranges->left) && ranges->left.low == 0) ||
                       (interval_is_point(ranges->right) && ranges->right.low == 0);
    return within(&ranges->result, !interval_has(ranges->left, 0) && !interval_has(ranges->right, 0), !never);
}

static bool is_computable(TermStore *terms, Operation operation, const Ranges *ranges) {
    if (!interval_is_point(ranges->left) || !interval_is_point(ranges->right)) {
        return false;
    }
    return operation != OPERATION_POWER || ranges->right.low < 0 ||
           modest_power(terms, number_abs(ranges->left.low), ranges->right.low, -1) >= 0;
}

bool operation_narrow(TermStore *terms, Operation operation, Ranges *ranges) {
    if (is_computable(terms, operation, ranges)) {
        const Number value = operation_apply(terms, operation, ranges->left.low, ranges->right.low);
        return within(&ranges->result, value, value);
    }
    switch (operation) {
    case OPERATION_NEGATE: return narrow_mirrored(terms, identity, MIRROR_LEFT, ranges);
    case OPERATION_ABS: return by_cases(terms, natural_identity, MIRROR_LEFT, NULL, ranges);
    case OPERATION_ADD: return addition(terms, ranges);
    case OPERATION_SUBTRACT: return narrow_mirrored(terms, addition, MIRROR_RIGHT, ranges);
    case OPERATION_TIMES: return product(terms, ranges);
    case OPERATION_MIN: return narrow_mirrored(terms, maximum, MIRROR_ALL, ranges);
    case OPERATION_MAX: return maximum(terms, ranges);
    case OPERATION_QUOTIENT:
        return by_cases(terms, positive_quotient, MIRROR_LEFT | MIRROR_RIGHT, zero_right, ranges);
    case OPERATION_DIV:
        return by_cases(terms, positive_floor, MIRROR_LEFT | MIRROR_RIGHT, zero_right, ranges);
    case OPERATION_REM: return by_cases(terms, positive_remainder, MIRROR_RIGHT, zero_right, ranges);
    case OPERATION_MOD: return by_cases(terms, positive_modulo, MIRROR_ALL, zero_right, ranges);
    case OPERATION_POWER: return power(terms, ranges);
    case OPERATION_HAS_POWER: return has_power(ranges);
    case OPERATION_BOTH: return both(ranges);
    default: return identity(terms, ranges);
    }
}
