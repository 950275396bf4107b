/* Truth, isolation and ranges. */
#include "arith/symbolic.h"

#include "arith/exact/projection.h"
#include "arith/number/box.h"
#include "arith/tuning.h"

Term arith_evaluate(TermStore *terms, Term expression) {
    Number value = 0;
    return expression_value(terms, expression, &value) ? number_term(terms, value) : NO_TERM;
}

bool arith_holds(TermStore *terms, Term constraint) {
    return constraint_holds(terms, constraint);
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
