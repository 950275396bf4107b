/* Truth, isolation and ranges. */
#include "arith/symbolic.h"

#include "arith/box.h"
#include "arith/projection.h"

enum {
    SPARE_SWEEPS = 4
};

static bool are_distinct(TermStore *terms, Term list) {
    Map seen = {0};
    bool distinct = true;
    for (; distinct && term_is(list, KEYWORD_CONS, 2); list = term_argument(list, 1)) {
        distinct = map_insert(terms->job, &seen, term_argument(list, 0), 0);
        job_step(terms->job, 1);
    }
    map_release(terms->job, &seen);
    return distinct;
}

static bool is_in_domain(TermStore *terms, Number value, Term domain) {
    Scratch scratch = {.terms = terms};
    const bool is_inside = set_has(set_of_domain(&scratch, domain), value);
    scratch_release(&scratch);
    return is_inside;
}

bool arith_holds(TermStore *terms, Term constraint) {
    const Keyword name = term_keyword(constraint);
    Number left = 0;
    Number right = 0;
    if (name == KEYWORD_ALL_DIFFERENT) {
        return are_distinct(terms, term_argument(constraint, 0));
    }
    if (!expression_value(terms, term_argument(constraint, 0), &left)) {
        return false;
    }
    if (name == KEYWORD_IN) {
        return is_in_domain(terms, left, term_argument(constraint, 1));
    }
    if (!expression_value(terms, term_argument(constraint, 1), &right)) {
        return false;
    }
    switch (name) {
    case KEYWORD_LT: return number_less(left, right);
    case KEYWORD_GT: return number_less(right, left);
    case KEYWORD_LE: return !number_less(right, left);
    case KEYWORD_GE: return !number_less(left, right);
    default: return (left == right) == (name == KEYWORD_EQ);
    }
}

static Term solve_for(Scratch *scratch, Sum sum, Term variable) {
    TermStore *terms = scratch->terms;
    const Number factor = sum_factor(sum, variable);
    Summand alone = {variable, factor};
    const Number sign = factor < 0 ? -1 : 1;
    const Term multiple = sum_term(terms, sum_combine(scratch, sign, (Sum){&alone, 1, 0}, -sign, sum));
    if (factor == 0 || !term_is_closed(multiple)) {
        return NO_TERM;
    }
    return factor == sign ? multiple
                          : term_binary(terms, KEYWORD_DIV, multiple, number_term(terms, number_abs(factor)));
}

Term arith_isolate(TermStore *terms, Term equation, Term variable) {
    for (uint32_t side = 0; side < 2; side++) {
        if (term_argument(equation, side) == variable && term_is_closed(term_argument(equation, 1 - side))) {
            return term_argument(equation, 1 - side);
        }
    }
    Scratch scratch = {.terms = terms};
    Sum sum;
    const bool defined = sum_parse(&scratch, term_argument(equation, 0), term_argument(equation, 1), &sum);
    const Term value = defined ? solve_for(&scratch, sum, variable) : NO_TERM;
    scratch_release(&scratch);
    return value;
}

static void confine(Box *box, Term expression, Set set) {
    Interval *range = box_range(box, expression);
    *range = interval_meet(*range, set_hull(box->terms, set));
    box->is_empty = box->is_empty || interval_is_empty(*range);
}

static Interval propagated_range(const Projection *projection, Term variable) {
    Box box = {.terms = projection->scratch.terms, .is_empty = projection->failed, .has_changed = true};
    for (uint32_t i = 0; !box.is_empty && i < projection->leaves.count; i++) {
        if (!projection->leaves.items[i].eliminated) {
            confine(&box, projection->leaves.items[i].leaf, projection->leaves.items[i].domain);
        }
    }
    VECTOR_EACH (goal, projection->goals) {
        if (!box.is_empty && !goal->dropped && goal->opaque == NO_TERM) {
            confine(&box, sum_term(box.terms, goal->condition.sum), goal->condition.set);
        }
    }
    for (uint32_t i = 0; box.has_changed && !box.is_empty && i < projection->leaves.count + SPARE_SWEEPS;
         i++) {
        box_sweep(&box);
    }
    const Interval range = box.is_empty ? (Interval){1, 0} : *box_range(&box, variable);
    box_release(&box);
    return range;
}

static bool is_other(const void *context, Term leaf) {
    return leaf != *(const Term *)context;
}

bool arith_range(TermStore *terms, const TermVector *conjunction, Term variable, Term *low, Term *high) {
    Projection projection = {.scratch = {.terms = terms}, .aim = AIM_BOUNDS};
    VECTOR_EACH (item, *conjunction) {
        projection_add(&projection, *item);
    }
    Interval range = propagated_range(&projection, variable);
    if (!interval_is_finite(range)) {
        projection_eliminate(&projection, is_other, &variable);
        range = interval_meet(range, propagated_range(&projection, variable));
    }
    projection_release(&projection);
    if (!interval_is_finite(range)) {
        return false;
    }
    *low = number_term(terms, range.low);
    *high = number_term(terms, range.high);
    return true;
}
