#include "join/real.h"

#include <float.h>
#include <math.h>

#include "arith/symbolic.h"

/* The common case: + - * / with a float on one side. Returns NaN for all else. */
static double quick_value(Term expression, bool *is_float) { /* NOLINT(misc-no-recursion) */
    *is_float = term_kind(expression) == TERM_FLOAT;
    if (*is_float || term_is_small(expression)) {
        const double value = *is_float ? term_float_value(expression) : (double)term_small_value(expression);
        return *is_float || fabs(value) < 0x1p53 ? value : NAN;
    }
    if (term_arity(expression) != 2 || term_height(expression) > QUICK_HEIGHT) {
        return NAN;
    }
    bool floats[2];
    const double left = quick_value(term_argument(expression, 0), &floats[0]);
    const double right = quick_value(term_argument(expression, 1), &floats[1]);
    const Keyword name = floats[0] || floats[1] ? term_keyword(expression) : KEYWORD_NONE;
    const double value = name == KEYWORD_PLUS                  ? left + right
                         : name == KEYWORD_MINUS               ? left - right
                         : name == KEYWORD_TIMES               ? left * right
                         : name == KEYWORD_SLASH && right != 0 ? left / right
                                                               : NAN;
    *is_float = true;
    return isfinite(value) ? value : NAN;
}

Term real_value(Joiner *joiner, Term expression) {
    TermStore *terms = joiner->terms;
    if (term_kind(expression) >= TERM_FLOAT) {
        return expression;
    }
    const double quick = quick_value(expression, &(bool){false});
    if (!isnan(quick)) {
        return term_float(terms, quick);
    }
    if (!has_real_part(terms, expression, true)) {
        return arith_evaluate(terms, expression);
    }
    if (!joiner->call_external) {
        job_abort(joiner->job, FAULT_TYPE, "float", expression);
    }
    VECTOR_LOCAL(joiner->job, TermVector, solutions);
    joiner->call_external(joiner->host, NO_EXTERNAL,
                          term_binary(terms, KEYWORD_IS, term_variable(0), expression), &solutions);
    return solutions.count ? term_argument(solutions.items[0], 0) : NO_TERM;
}

static Keyword converse(Keyword relation) {
    switch (relation) {
    case KEYWORD_LT: return KEYWORD_GT;
    case KEYWORD_GT: return KEYWORD_LT;
    case KEYWORD_LE: return KEYWORD_GE;
    case KEYWORD_GE: return KEYWORD_LE;
    default: return relation;
    }
}

static bool floats_compare(Keyword relation, double left, double right) {
    switch (relation) {
    case KEYWORD_EQ: return left == right;
    case KEYWORD_NE: return left != right;
    case KEYWORD_LT: return left < right;
    case KEYWORD_GT: return left > right;
    case KEYWORD_LE: return left <= right;
    default: return left >= right;
    }
}

/* A constraint that is false, or that holds wherever the expression has a value. */
static Term settled(TermStore *terms, bool holds, Term expression) {
    return holds ? term_binary(terms, KEYWORD_EQ, expression, expression)
                 : term_binary(terms, KEYWORD_EQ, term_small(0), term_small(1));
}

static Term round_bound(TermStore *terms, Keyword relation, Term expression, double bound) {
    const bool is_equation = relation == KEYWORD_EQ || relation == KEYWORD_NE;
    if (!isfinite(bound) || (is_equation && floor(bound) != bound)) {
        return settled(terms, floats_compare(relation, 0, bound), expression);
    }
    const double whole = relation == KEYWORD_LT || relation == KEYWORD_GE ? ceil(bound) : floor(bound);
    int exponent = 0;
    const double fraction = frexp(whole, &exponent);
    const int shift = exponent > DBL_MANT_DIG ? exponent - DBL_MANT_DIG : 0;
    Term rounded = term_small((int64_t)ldexp(fraction, exponent - shift));
    if (shift) {
        rounded = arith_evaluate(
            terms, term_binary(terms, KEYWORD_TIMES, rounded,
                               term_binary(terms, KEYWORD_POWER, term_small(2), term_small(shift))));
    }
    return term_binary(terms, relation, expression, rounded);
}

/* Whether it only rises, or only falls, with its one leaf: that is under + - * and the left of / alone. */
static bool is_monotone(Term expression) {
    while (term_arity(expression) == 2) {
        const Keyword name = term_keyword(expression);
        const bool right = term_is_ground(term_argument(expression, 0));
        if ((!right && !term_is_ground(term_argument(expression, 1))) ||
            !(name == KEYWORD_PLUS || name == KEYWORD_MINUS || name == KEYWORD_TIMES ||
              (name == KEYWORD_SLASH && !right))) {
            return false;
        }
        expression = term_argument(expression, right);
    }
    return term_is_unknown(expression);
}

static Term as_value(void *value, Term leaf) {
    (void)leaf;
    return *(const Term *)value;
}

static Verdict holds_at(Joiner *joiner, Term constraint, int64_t integer) { /* NOLINT(misc-no-recursion) */
    const Term instance = term_map(joiner->terms, constraint, as_value, &(Term){term_small(integer)});
    return !real_value(joiner, term_argument(instance, 0)) || !real_value(joiner, term_argument(instance, 1))
               ? VERDICT_OPEN
           : arith_holds(joiner->terms, real_rounded(joiner, instance, false)) ? VERDICT_TRUE
                                                                               : VERDICT_FALSE;
}

/* For an inequality such as `X * 1.2 =< 100`, the bound on X; or NO_TERM. It is found by halving, with
 * Prolog's own rounding, among the integers that floats tell apart. */
static Term monotone_bound(Joiner *joiner, Term constraint, size_t side) { /* NOLINT(misc-no-recursion) */
    if (term_keyword(constraint) == KEYWORD_EQ || term_keyword(constraint) == KEYWORD_NE ||
        !term_is_ground(term_argument(constraint, side ? 0 : 1)) ||
        !is_monotone(term_argument(constraint, side ? 1 : 0))) {
        return NO_TERM;
    }
    int64_t high = (INT64_C(1) << DBL_MANT_DIG) - 1;
    int64_t low = -high;
    const Verdict below = holds_at(joiner, constraint, low);
    const Verdict above = holds_at(joiner, constraint, high);
    if (below == VERDICT_OPEN || above == VERDICT_OPEN || below == above) {
        return NO_TERM;
    }
    while (low + 1 < high) {
        const int64_t middle = low + (high - low) / 2;
        *(holds_at(joiner, constraint, middle) == below ? &low : &high) = middle;
    }
    VECTOR_LOCAL(joiner->job, TermVector, leaves);
    term_leaves(joiner->terms, constraint, &leaves);
    return term_binary(joiner->terms, below == VERDICT_TRUE ? KEYWORD_LE : KEYWORD_GT, leaves.items[0],
                       term_small(low));
}

Term real_rounded(Joiner *joiner, Term constraint, bool assigns) { /* NOLINT(misc-no-recursion) */
    TermStore *terms = joiner->terms;
    const Keyword relation = term_keyword(constraint);
    Term sides[] = {term_argument(constraint, 0), term_argument(constraint, 1)};
    for (size_t i = 0; i < 2; i++) {
        if (has_real_part(terms, sides[i], true)) {
            if (!term_is_ground(sides[i])) {
                return monotone_bound(joiner, constraint, i);
            }
            sides[i] = real_value(joiner, sides[i]);
        }
        if (!sides[i]) {
            return settled(terms, false, NO_TERM);
        }
    }
    const bool left = term_kind(sides[0]) == TERM_FLOAT;
    const bool right = term_kind(sides[1]) == TERM_FLOAT;
    if (!left && !right) {
        return term_binary(terms, relation, sides[0], sides[1]);
    }
    if (assigns || (left && right)) {
        return settled(terms,
                       assigns
                           ? sides[0] == sides[1]
                           : floats_compare(relation, term_float_value(sides[0]), term_float_value(sides[1])),
                       term_small(0));
    }
    return round_bound(terms, left ? converse(relation) : relation, sides[left],
                       term_float_value(sides[right]));
}
