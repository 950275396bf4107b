/* The standard order of terms. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "term/term.h"

#define ORDER(left, right) (((left) > (right)) - ((left) < (right)))

static int rank(Term term) {
    switch (term_kind(term)) {
    case TERM_COMPOUND: return 4;
    case TERM_ATOM: return 3;
    case TERM_NIL: return 2;
    case TERM_STRING: return 1;
    default: return 0;
    }
}

/* A float goes before the integer that it equals, and a NaN before all. */
static int compare_with_float(double real, Term number) {
    IntegerView view;
    if (term_kind(number) != TERM_FLOAT) {
        return isnan(real) || mpz_cmp_d(term_mpz(number, &view), real) >= 0 ? -1 : 1;
    }
    const double other = term_float_value(number);
    const int order = isnan(real) || isnan(other) ? ORDER(!isnan(real), !isnan(other)) : ORDER(real, other);
    return order ? order : ORDER(!signbit(real), !signbit(other));
}

static int compare_constants(Term left, Term right) {
    IntegerView views[2];
    if (rank(left) != rank(right)) {
        return rank(left) - rank(right);
    }
    if (term_is_integer(left) && term_is_integer(right)) {
        return mpz_cmp(term_mpz(left, &views[0]), term_mpz(right, &views[1]));
    }
    if (rank(left) == 0) {
        return term_kind(left) == TERM_FLOAT ? compare_with_float(term_float_value(left), right)
                                             : -compare_with_float(term_float_value(right), left);
    }
    const size_t lengths[] = {term_text_length(left), term_text_length(right)};
    const int order = memcmp(term_text(left), term_text(right), lengths[lengths[1] < lengths[0]]);
    return order ? order : ORDER(lengths[0], lengths[1]);
}

/* Equal terms are one word, so the first arguments that differ decide. */
int term_compare(Term left, Term right) {
    while (left != right && term_is_compound(left) && term_is_compound(right)) {
        if (term_arity(left) != term_arity(right)) {
            return ORDER(term_arity(left), term_arity(right));
        }
        if (term_name(left) != term_name(right)) {
            return compare_constants(term_name(left), term_name(right));
        }
        uint32_t i = 0;
        while (term_argument(left, i) == term_argument(right, i)) {
            i++;
        }
        left = term_argument(left, i);
        right = term_argument(right, i);
    }
    return left == right ? 0 : compare_constants(left, right);
}

static int compare_items(const void *left, const void *right) {
    return term_compare(*(const Term *)left, *(const Term *)right);
}

void term_sort(TermVector *terms) {
    if (terms->count) {
        qsort(terms->items, terms->count, sizeof(Term), compare_items);
    }
}
