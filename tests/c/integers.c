/* The search, the generator and the evaluator of integers.h. */
#include "integers.h"

#include <stdlib.h>

#include "suite.h"

Solver solver_create(Job *job, LabelingMode mode) {
    Solver solver = {.terms = term_store_create(job, NULL), .sat = sat_create(job)};
    solver.arith = arith_create(solver.sat, solver.terms, mode);
    return solver;
}

void solver_post(Solver *solver, const char *constraints) {
    for (Term list = term_read(solver->terms, &constraints); term_arity(list);
         list = term_argument(list, 1)) {
        const Term item = term_argument(list, 0);
        const Literal literal = term_keyword(item) == KEYWORD_COMPLEMENT
                                    ? literal_not(arith_literal(solver->arith, term_argument(item, 0), true))
                                    : arith_literal(solver->arith, item, false);
        SAT_ADD(solver->sat, literal);
    }
}

static Literal open_choice(const Solver *solver) {
    VECTOR_EACH (choice, solver->choices) {
        if (sat_is_open(solver->sat, *choice)) {
            return *choice;
        }
    }
    return NO_LITERAL;
}

SearchResult solver_search(Solver *solver) {
    Sat *sat = solver->sat;
    solver->base_level = UINT32_MAX;
    for (;;) {
        if (!sat_propagate(sat)) {
            if (!sat_learn(sat)) {
                return SEARCH_FAILED;
            }
            if (sat_wants_restart(sat)) {
                sat_backtrack(sat, 0);
            }
            continue;
        }
        Literal choice = open_choice(solver);
        Term culprit = NO_TERM;
        if (choice != NO_LITERAL) {
            solver->base_level = UINT32_MAX;
            sat_decide(sat, choice);
            continue;
        }
        solver->base_level = sat_level(sat) < solver->base_level ? sat_level(sat) : solver->base_level;
        const LabelStep step = arith_label(solver->arith, &choice, &culprit);
        if (step == LABEL_DECIDE) {
            ck_assert(sat_is_open(sat, choice));
            sat_decide(sat, choice);
        } else if (step != LABEL_PROPAGATE) {
            ck_assert(step == LABEL_SOLVED || culprit != NO_TERM);
            return step == LABEL_SOLVED ? SEARCH_SOLVED : SEARCH_UNKNOWN;
        }
    }
}

static Term draw_integer(Draw *draw, uint32_t radius) {
    return term_small((int64_t)random_below(&draw->state, 2 * radius + 1) - radius);
}

static Term draw_leaf(Draw *draw) {
    return random_below(&draw->state, 5) ? draw->leaves[random_below(&draw->state, draw->leaf_count)]
                                         : draw_integer(draw, 3);
}

static Term draw_expression(Draw *draw, uint32_t depth) {
    static const Keyword names[] = {KEYWORD_PLUS,  KEYWORD_PLUS,     KEYWORD_MINUS, KEYWORD_MINUS,
                                    KEYWORD_MIN,   KEYWORD_MAX,      KEYWORD_ABS,   KEYWORD_TIMES,
                                    KEYWORD_TIMES, KEYWORD_QUOTIENT, KEYWORD_DIV,   KEYWORD_MOD,
                                    KEYWORD_REM,   KEYWORD_POWER};
    if (depth == 0 || random_below(&draw->state, 3) == 0) {
        return draw_leaf(draw);
    }
    const Keyword name = names[random_below(&draw->state, sizeof names / sizeof *names - draw->is_linear)];
    const Term left = draw_expression(draw, depth - 1);
    if (name == KEYWORD_ABS) {
        return term_unary(draw->terms, random_below(&draw->state, 4) ? name : KEYWORD_MINUS, left);
    }
    const bool is_curved = name >= KEYWORD_TIMES && name != KEYWORD_MIN && name != KEYWORD_MAX;
    const Term right = is_curved && draw->is_linear
                           ? draw_integer(draw, 3)
                           : draw_expression(draw, name == KEYWORD_POWER ? 0 : depth - 1);
    return term_binary(draw->terms, name, left, right);
}

static Term draw_domain(Draw *draw) {
    Term domain = draw_integer(draw, 4);
    for (uint32_t parts = random_below(&draw->state, 3); parts > 0; parts--) {
        const Term low =
            random_below(&draw->state, 4) ? draw_integer(draw, 4) : term_of_keyword(draw->terms, KEYWORD_INF);
        const Term high =
            random_below(&draw->state, 4) ? draw_integer(draw, 4) : term_of_keyword(draw->terms, KEYWORD_SUP);
        domain = term_binary(draw->terms, KEYWORD_UNION, domain,
                             term_binary(draw->terms, KEYWORD_RANGE, low, high));
    }
    return domain;
}

Term draw_constraint(Draw *draw) {
    const uint32_t kind = random_below(&draw->state, 12);
    const Keyword name = (Keyword)(KEYWORD_EQ + random_below(&draw->state, KEYWORD_GE - KEYWORD_EQ + 1));
    if (kind == 0) {
        Term items[3];
        for (int i = 0; i < 3; i++) {
            items[i] = draw_leaf(draw);
        }
        return term_unary(draw->terms, KEYWORD_ALL_DIFFERENT, term_list(draw->terms, 3, items));
    }
    const Term left = draw_expression(draw, kind < 6 ? 0 : 2);
    if (kind == 1 || kind == 6) {
        return term_binary(draw->terms, KEYWORD_IN, left, draw_domain(draw));
    }
    const Term right = draw_expression(draw, kind >= 6);
    return term_binary(draw->terms, name, left,
                       term_binary(draw->terms, KEYWORD_PLUS, right, draw_integer(draw, 2)));
}

static bool plain_power(int64_t base, int64_t exponent, int64_t *value) {
    *value = 1;
    for (int64_t i = 0; i < llabs(exponent); i++) {
        *value *= base;
    }
    return exponent >= 0 || llabs(base) == 1;
}

static bool plain_division(Keyword name, int64_t left, int64_t right, int64_t *value) {
    if (right == 0) {
        return false;
    }
    const bool floors = name == KEYWORD_DIV || name == KEYWORD_MOD;
    const int64_t quotient = left / right - (floors && left % right != 0 && (left < 0) != (right < 0));
    *value = name == KEYWORD_DIV || name == KEYWORD_QUOTIENT ? quotient : left - quotient * right;
    return true;
}

static bool plain_value(Term term, const Point *point, int64_t *value) {
    if (!term_is_node(term)) {
        *value = term_is_small(term)
                     ? term_small_value(term)
                     : (term_is_unknown(term) ? point->unknowns : point->variables)[term_number(term)];
        return true;
    }
    int64_t left = 0;
    int64_t right = 0;
    if ((term_arity(term) == 2 && !plain_value(term_argument(term, 0), point, &left)) ||
        !plain_value(term_argument(term, term_arity(term) - 1), point, &right)) {
        return false;
    }
    switch (term_keyword(term)) {
    case KEYWORD_PLUS: *value = left + right; return true;
    case KEYWORD_MINUS: *value = left - right; return true;
    case KEYWORD_TIMES: *value = left * right; return true;
    case KEYWORD_ABS: *value = llabs(right); return true;
    case KEYWORD_MIN: *value = left < right ? left : right; return true;
    case KEYWORD_MAX: *value = left > right ? left : right; return true;
    case KEYWORD_POWER: return plain_power(left, right, value);
    default: return plain_division(term_keyword(term), left, right, value);
    }
}

static bool plain_in(int64_t value, Term domain) {
    if (term_is_small(domain)) {
        return value == term_small_value(domain);
    }
    const Term low = term_argument(domain, 0);
    const Term high = term_argument(domain, 1);
    if (term_keyword(domain) == KEYWORD_UNION) {
        return plain_in(value, low) || plain_in(value, high);
    }
    return (!term_is_small(low) || term_small_value(low) <= value) &&
           (!term_is_small(high) || value <= term_small_value(high));
}

static bool plain_distinct(Term list, const Point *point) {
    for (; term_arity(list); list = term_argument(list, 1)) {
        for (Term rest = term_argument(list, 1); term_arity(rest); rest = term_argument(rest, 1)) {
            int64_t left = 0;
            int64_t right = 0;
            ck_assert(!term_is_node(term_argument(list, 0)) && !term_is_node(term_argument(rest, 0)));
            plain_value(term_argument(list, 0), point, &left);
            plain_value(term_argument(rest, 0), point, &right);
            if (left == right) {
                return false;
            }
        }
    }
    return true;
}

bool plain_holds(Term goal, const Point *point) {
    const Keyword name = term_keyword(goal);
    if (name == KEYWORD_NIL) {
        return true;
    }
    const Term first = term_argument(goal, 0);
    const Term last = term_argument(goal, term_arity(goal) - 1);
    int64_t left = 0;
    int64_t right = 0;
    switch (name) {
    case KEYWORD_CONS:
    case KEYWORD_CONJOIN: return plain_holds(first, point) && plain_holds(last, point);
    case KEYWORD_DISJOIN: return plain_holds(first, point) || plain_holds(last, point);
    case KEYWORD_COMPLEMENT: return !plain_holds(first, point);
    case KEYWORD_ALL_DIFFERENT: return plain_distinct(first, point);
    case KEYWORD_IN: return plain_value(first, point, &left) && plain_in(left, last);
    default: break;
    }
    if (!plain_value(first, point, &left) || !plain_value(last, point, &right)) {
        return false;
    }
    return left < right   ? name == KEYWORD_NE || name == KEYWORD_LT || name == KEYWORD_LE
           : left > right ? name == KEYWORD_NE || name == KEYWORD_GT || name == KEYWORD_GE
                          : name == KEYWORD_EQ || name == KEYWORD_LE || name == KEYWORD_GE;
}

void plain_start(int64_t *values, uint32_t count, int64_t radius) {
    for (uint32_t i = 0; i < count; i++) {
        values[i] = -radius;
    }
}

bool plain_next(int64_t *values, uint32_t count, int64_t radius) {
    for (uint32_t i = 0; i < count; i++) {
        if (++values[i] <= radius) {
            return true;
        }
        values[i] = -radius;
    }
    return false;
}
