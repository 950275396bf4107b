/* The values of operations and of ground expressions. */
#include "arith/number/operation.h"

Operation operation_of(Term expression) {
    const uint32_t arity = term_arity(expression);
    if (arity == 0) {
        return OPERATION_NONE;
    }
    switch (term_keyword(expression)) {
    case KEYWORD_PLUS: return arity == 1 ? OPERATION_IDENTITY : OPERATION_ADD;
    case KEYWORD_MINUS: return arity == 1 ? OPERATION_NEGATE : OPERATION_SUBTRACT;
    case KEYWORD_ABS: return OPERATION_ABS;
    case KEYWORD_TIMES: return OPERATION_TIMES;
    case KEYWORD_MIN: return OPERATION_MIN;
    case KEYWORD_MAX: return OPERATION_MAX;
    case KEYWORD_QUOTIENT: return OPERATION_QUOTIENT;
    case KEYWORD_DIV: return OPERATION_DIV;
    case KEYWORD_REM: return OPERATION_REM;
    case KEYWORD_MOD: return OPERATION_MOD;
    case KEYWORD_POWER: return OPERATION_POWER;
    default: return OPERATION_NONE;
    }
}

bool operation_is_defined(Operation operation, Number left, Number right) {
    if (operation == OPERATION_POWER) {
        return right >= 0 || number_abs(left) == 1;
    }
    return right != 0 || !operation_divides(operation);
}

Number operation_apply(TermStore *terms, Operation operation, Number left, Number right) {
    if (!operation_is_defined(operation, left, right)) {
        return 0;
    }
    switch (operation) {
    case OPERATION_NEGATE: return -left;
    case OPERATION_ABS: return number_abs(left);
    case OPERATION_ADD: return number_add(terms, left, right);
    case OPERATION_SUBTRACT: return number_subtract(terms, left, right);
    case OPERATION_TIMES: return number_multiply(terms, left, right);
    case OPERATION_MIN: return number_min(left, right);
    case OPERATION_MAX: return number_max(left, right);
    case OPERATION_QUOTIENT: return number_divide(terms, left, right, ROUND_TO_ZERO);
    case OPERATION_DIV: return number_divide(terms, left, right, ROUND_DOWN);
    case OPERATION_REM: return number_remainder(terms, left, right, ROUND_TO_ZERO);
    case OPERATION_MOD: return number_remainder(terms, left, right, ROUND_DOWN);
    case OPERATION_POWER: return number_power(terms, left, right);
    case OPERATION_HAS_POWER: return operation_is_defined(OPERATION_POWER, left, right);
    case OPERATION_BOTH: return left != 0 && right != 0;
    default: return left;
    }
}

/* Replaces the values of the expression's arguments, on top of terms->built, by its own. */
static bool reduce(TermStore *terms, Term expression) {
    const Operation operation = operation_of(expression);
    if (operation == OPERATION_NONE) {
        return false;
    }
    const Number right = term_arity(expression) == 2 ? (Number)VECTOR_POP(terms->built) : 0;
    const Number left = (Number)VECTOR_LAST(terms->built);
    VECTOR_LAST(terms->built) = (Term)operation_apply(terms, operation, left, right);
    job_step(terms->job, 1);
    return operation_is_defined(operation, left, right);
}

static void enter(TermStore *terms, Term expression) {
    if (term_is_integer(expression)) {
        const Number value = number_of_term(terms, expression);
        VECTOR_PUSH(terms->job, terms->built, (Term)value);
    } else {
        VECTOR_PUSH(terms->job, terms->visits, (TermVisit){expression, 0});
    }
}

bool expression_value(TermStore *terms, Term expression, Number *value) {
    if (term_is_integer(expression)) {
        *value = number_of_term(terms, expression);
        return true;
    }
    const uint32_t visits = terms->visits.count;
    const uint32_t built = terms->built.count;
    bool defined = true;
    enter(terms, expression);
    while (defined && terms->visits.count > visits) {
        TermVisit *visit = &VECTOR_LAST(terms->visits);
        if (visit->next < term_arity(visit->term)) {
            enter(terms, term_argument(visit->term, visit->next++));
        } else {
            defined = reduce(terms, VECTOR_POP(terms->visits).term);
        }
    }
    *value = defined ? (Number)VECTOR_LAST(terms->built) : 0;
    terms->visits.count = visits;
    terms->built.count = built;
    return defined;
}

static Term power_condition(TermStore *terms, Term base, Term exponent) {
    Number value = 0;
    if (term_is_ground(exponent) && expression_value(terms, exponent, &value) && value >= 0) {
        return NO_TERM;
    }
    if (term_is_ground(base) && expression_value(terms, base, &value)) {
        return number_abs(value) == 1 ? NO_TERM : term_binary(terms, KEYWORD_GE, exponent, term_small(0));
    }
    const Term excess =
        term_binary(terms, KEYWORD_MINUS, term_unary(terms, KEYWORD_ABS, base), term_small(1));
    const Term is_unit = term_unary(terms, KEYWORD_MINUS, term_unary(terms, KEYWORD_ABS, excess));
    return term_binary(terms, KEYWORD_GE, term_binary(terms, KEYWORD_MAX, exponent, is_unit), term_small(0));
}

/* What the outermost operation asks for, or NO_TERM. A ground expression is judged whole. */
static Term own_condition(TermStore *terms, Term expression) {
    const Operation operation = operation_of(expression);
    Number value = 0;
    if (operation != OPERATION_NONE && term_is_ground(expression)) {
        return expression_value(terms, expression, &value)
                   ? NO_TERM
                   : term_binary(terms, KEYWORD_NE, term_small(0), term_small(0));
    }
    if (operation == OPERATION_POWER) {
        return power_condition(terms, term_argument(expression, 0), term_argument(expression, 1));
    }
    if (!operation_divides(operation)) {
        return NO_TERM;
    }
    const Term divisor = term_argument(expression, 1);
    const bool safe = term_is_ground(divisor) && expression_value(terms, divisor, &value) && value != 0;
    return safe ? NO_TERM : term_binary(terms, KEYWORD_NE, divisor, term_small(0));
}

void expression_conditions(TermStore *terms, Term expression, TermVector *conditions) {
    const uint32_t base = terms->built.count;
    VECTOR_PUSH(terms->job, terms->built, expression);
    while (terms->built.count > base) {
        const Term part = VECTOR_POP(terms->built);
        const Term condition = own_condition(terms, part);
        if (condition != NO_TERM) {
            VECTOR_PUSH(terms->job, *conditions, condition);
        }
        for (uint32_t i = 0; !term_is_ground(part) && i < term_arity(part); i++) {
            if (term_is_compound(term_argument(part, i))) {
                VECTOR_PUSH(terms->job, terms->built, term_argument(part, i));
            }
        }
        job_step(terms->job, 1);
    }
}
