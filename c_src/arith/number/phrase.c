/* Sums and conditions as terms, in the way that a person would write them. */
#include "arith/number/linear.h"

/* `total + factor * leaf`, where `total` may be NO_TERM for nothing, and `leaf` NO_TERM for 1. */
static Term extend(TermStore *terms, Term total, Number factor, Term leaf) {
    if (total == NO_TERM && factor == -1 && leaf != NO_TERM) {
        return term_unary(terms, KEYWORD_MINUS, leaf);
    }
    const Number shown = total == NO_TERM ? factor : number_abs(factor);
    Term part = number_term(terms, shown);
    if (leaf != NO_TERM) {
        part = shown == 1 ? leaf : term_binary(terms, KEYWORD_TIMES, part, leaf);
    }
    return total == NO_TERM ? part
                            : term_binary(terms, factor < 0 ? KEYWORD_MINUS : KEYWORD_PLUS, total, part);
}

static Term with_constant(TermStore *terms, Term total, Number constant) {
    return total != NO_TERM && constant == 0 ? total : extend(terms, total, constant, NO_TERM);
}

Term sum_term(TermStore *terms, Sum sum) {
    Term total = NO_TERM;
    for (int negative = 0; negative < 2; negative++) {
        for (uint32_t i = 0; i < sum.count; i++) {
            if ((sum.items[i].factor < 0) == negative) {
                total = extend(terms, total, sum.items[i].factor, sum.items[i].leaf);
            }
        }
    }
    return with_constant(terms, total, sum.constant);
}

/* `sum NAME constant`, with the negative summands moved to the right, and strict if that is shorter. */
static Term comparison(TermStore *terms, Sum sum, Keyword name, Number constant) {
    Term sides[2] = {NO_TERM, NO_TERM};
    for (uint32_t i = 0; i < sum.count; i++) {
        Term *side = &sides[sum.items[i].factor < 0];
        *side = extend(terms, *side, number_abs(sum.items[i].factor), sum.items[i].leaf);
    }
    if (sides[1] != NO_TERM &&
        ((name == KEYWORD_LE && constant == -1) || (name == KEYWORD_GE && constant == 1))) {
        return term_binary(terms, name == KEYWORD_LE ? KEYWORD_LT : KEYWORD_GT, sides[0], sides[1]);
    }
    const bool is_left = sides[1] != NO_TERM && constant < 0;
    return term_binary(terms, name, with_constant(terms, sides[0], is_left ? -constant : 0),
                       with_constant(terms, sides[1], is_left ? 0 : constant));
}

void condition_goals(Scratch *scratch, Condition condition, TermVector *goals) {
    TermStore *terms = scratch->terms;
    const Sum sum = condition.sum;
    const Interval hull = set_is_empty(condition.set) ? (Interval){1, 0} : set_hull(terms, condition.set);
    if (number_is_finite(hull.low)) {
        const Keyword name = interval_is_point(hull) ? KEYWORD_EQ : KEYWORD_GE;
        VECTOR_PUSH(terms->job, *goals, comparison(terms, sum, name, hull.low));
    }
    if (number_is_finite(hull.high) && !interval_is_point(hull)) {
        VECTOR_PUSH(terms->job, *goals, comparison(terms, sum, KEYWORD_LE, hull.high));
    }
    for (uint32_t i = set_first_gap(condition.set); i < condition.set.count; i += 2) {
        const Interval gap = set_piece(terms, condition.set, i);
        if (interval_is_point(gap)) {
            VECTOR_PUSH(terms->job, *goals, comparison(terms, sum, KEYWORD_NE, gap.low));
        } else {
            const Term below = comparison(terms, sum, KEYWORD_LE, number_add(terms, gap.low, -1));
            const Term above = comparison(terms, sum, KEYWORD_GE, condition.set.cuts[i]);
            VECTOR_PUSH(terms->job, *goals, term_binary(terms, KEYWORD_DISJOIN, below, above));
        }
    }
}

Term condition_constraint(Scratch *scratch, Condition condition) {
    TermStore *terms = scratch->terms;
    const Set set = condition.set;
    if (set.count == 1) {
        return set.starts_inside ? comparison(terms, condition.sum, KEYWORD_LE, set_hull(terms, set).high)
                                 : comparison(terms, condition.sum, KEYWORD_GE, set.cuts[0]);
    }
    if (set.count == 2 && interval_is_point(set_piece(terms, set, 1))) {
        return comparison(terms, condition.sum, set.starts_inside ? KEYWORD_NE : KEYWORD_EQ, set.cuts[0]);
    }
    return term_binary(terms, KEYWORD_IN, sum_term(terms, condition.sum), set_domain(terms, set));
}

static Term joined(TermStore *terms, Keyword connective, Term left, Term right) {
    return left == NO_TERM ? right : term_binary(terms, connective, left, right);
}

/* library(clpfd) fails on a negative power even inside a disjunction. With the exponent's magnitude a power
 * always has a value, and the same one wherever it had one. */
static Term with_total_powers(TermStore *terms, Term goal) {
    const uint32_t base = terms->visits.count;
    VECTOR_PUSH(terms->job, terms->visits, (TermVisit){goal, 0});
    while (terms->visits.count > base) {
        TermVisit *visit = &VECTOR_LAST(terms->visits);
        if (visit->next < term_arity(visit->term)) {
            const Term argument = term_argument(visit->term, visit->next++);
            VECTOR_PUSH(terms->job, terms->visits, (TermVisit){argument, 0});
            continue;
        }
        Term term = VECTOR_POP(terms->visits).term;
        if (term_arity(term) == 1) {
            term = term_unary(terms, term_keyword(term), VECTOR_POP(terms->built));
        } else if (term_arity(term) == 2) {
            Term right = VECTOR_POP(terms->built);
            if (operation_of(term) == OPERATION_POWER &&
                !(term_is_small(right) && term_small_value(right) >= 0)) {
                right = term_unary(terms, KEYWORD_ABS, right);
            }
            term = term_binary(terms, term_keyword(term), VECTOR_POP(terms->built), right);
        }
        VECTOR_PUSH(terms->job, terms->built, term);
    }
    return VECTOR_POP(terms->built);
}

/* The constraint as a conjunction that library(clpfd) can reify. */
static Term reifiable(Scratch *scratch, Term constraint) {
    TermVector goals = {0};
    Term all = NO_TERM;
    Sum sum;
    Set set;
    const bool defined = constraint_parse(scratch, constraint, &sum, &set);
    condition_goals(scratch, condition_of(scratch, sum, defined ? set : SET_EMPTY), &goals);
    VECTOR_EACH (goal, goals) {
        all = joined(scratch->terms, KEYWORD_CONJOIN, all, *goal);
    }
    VECTOR_RELEASE(scratch->terms->job, goals);
    return all != NO_TERM ? all : term_binary(scratch->terms, KEYWORD_EQ, term_small(0), term_small(0));
}

Term constraint_negation_goal(Scratch *scratch, Term constraint) {
    TermVector parts = {0};
    Term any = NO_TERM;
    constraint_conditions(scratch->terms, constraint, &parts);
    VECTOR_PUSH(scratch->terms->job, parts, constraint);
    VECTOR_EACH (part, parts) {
        any = joined(scratch->terms, KEYWORD_DISJOIN, any,
                     reifiable(scratch, constraint_opposite(scratch, *part)));
    }
    VECTOR_RELEASE(scratch->terms->job, parts);
    return with_total_powers(scratch->terms, any);
}
