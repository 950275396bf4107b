/* Equalities and constraints whose operands are known well enough to decide them at once. */
#include "join/real.h"

#include <string.h>

#include "arith/symbolic.h"

static Verdict verdict(bool holds) {
    return holds ? VERDICT_TRUE : VERDICT_FALSE;
}

Operands machine_operands(Machine *machine, const Pending *pending) {
    const Conjunct *conjunct = pending->conjunct;
    const uint32_t count =
        conjunct->variables ? conjunct->variable_count : term_variable_limit(conjunct->term);
    Operands operands = {.unknown = term_has_unknown(conjunct->term)};
    operands.ground = !operands.unknown;
    for (uint32_t i = 0; i < count; i++) {
        const Term variable = term_variable(conjunct->variables ? conjunct->variables[i] : i);
        const Term term = machine_value(machine, (Value){variable, pending->base, 0}).term;
        if (term_is_small(term)) {
            continue;
        }
        if (term_is_variable(term)) {
            operands.free += term != operands.cell;
            operands.cell = term;
        }
        operands.unknown |= term_has_unknown(term);
        operands.ground &= term_is_ground(term);
        operands.floating |= term_kind(term) == TERM_FLOAT;
        operands.other |= term_kind(term) < TERM_FLOAT;
    }
    return operands;
}

static bool apply(Keyword operation, int64_t left, int64_t right, int64_t *result) {
    const bool plain_division = left >= 0 && right > 0;
    switch (operation) {
    case KEYWORD_PLUS: *result = left + right; return true;
    case KEYWORD_MINUS: *result = left - right; return true;
    case KEYWORD_ABS: *result = right < 0 ? -right : right; return true;
    case KEYWORD_MIN: *result = left < right ? left : right; return true;
    case KEYWORD_MAX: *result = left > right ? left : right; return true;
    case KEYWORD_TIMES: return !__builtin_mul_overflow(left, right, result);
    case KEYWORD_QUOTIENT:
    case KEYWORD_DIV: *result = plain_division ? left / right : 0; return plain_division;
    case KEYWORD_MOD:
    case KEYWORD_REM: *result = plain_division ? left % right : 0; return plain_division;
    default: return false;
    }
}

static bool evaluate_operation(Machine *machine, Term expression, uint32_t base, int64_t *result);

/* The common case of evaluation, in small integers. False leaves the question to arith/. The recursion is
 * bounded by QUICK_HEIGHT. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static inline bool evaluate(Machine *machine, Term expression, uint32_t base, int64_t *result) {
    if (term_is_node(expression)) {
        return evaluate_operation(machine, expression, base, result);
    }
    const Term term = machine_value(machine, (Value){expression, base, 0}).term;
    *result = term_small_value(term);
    return term_is_small(term);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
__attribute__((noinline)) static bool evaluate_operation(Machine *machine, Term expression, uint32_t base,
                                                         int64_t *result) {
    const uint32_t arity = term_arity(expression);
    int64_t left = 0;
    int64_t right = 0;
    return arity > 0 && term_height(expression) <= QUICK_HEIGHT &&
           (arity == 1 || evaluate(machine, term_argument(expression, 0), base, &left)) &&
           evaluate(machine, term_argument(expression, arity - 1), base, &right) &&
           apply(term_keyword(expression), left, right, result) && *result >= TERM_SMALL_MIN &&
           *result <= TERM_SMALL_MAX;
}

/* `order` has the sign of left - right. */
static bool relation_holds(Keyword relation, int order) {
    switch (relation) {
    case KEYWORD_EQ: return order == 0;
    case KEYWORD_NE: return order != 0;
    case KEYWORD_LT: return order < 0;
    case KEYWORD_GT: return order > 0;
    case KEYWORD_LE: return order <= 0;
    default: return order >= 0;
    }
}

static Verdict test_reals(Machine *machine, const Pending *pending, const Operands *operands) {
    const Conjunct *conjunct = pending->conjunct;
    Joiner *joiner = machine->joiner;
    const Term constraint = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
    if (!conjunct->plain && !conjunct->comparison) {
        job_abort(joiner->job, FAULT_TYPE, "float", constraint);
    }
    if (operands->ground) {
        return verdict(arith_holds(joiner->terms, real_rounded(joiner, constraint, conjunct->assigns)));
    }
    if (!conjunct->assigns || conjunct->negated || !term_is_ground(term_argument(constraint, 1))) {
        return VERDICT_OPEN;
    }
    const Term value = real_value(joiner, term_argument(constraint, 1));
    machine->computed = true;
    return verdict(value &&
                   machine_unify(machine, value_argument(value_of(pending), 0), (Value){value, 0, 0}));
}

bool is_open_end(OpenEnd end, Term bound) {
    if (end == OPEN_END_BETWEEN && term_kind(bound) == TERM_ATOM) {
        return term_keyword(bound) == KEYWORD_SUP || term_keyword(bound) == KEYWORD_INF ||
               strcmp(term_text(bound), "infinite") == 0;
    }
    return end != OPEN_END_NONE && term_is(bound, end == OPEN_END_LOW ? KEYWORD_INF : KEYWORD_SUP, 0);
}

/* An equation with one free variable and no unknown. */
static Verdict solve(Machine *machine, const Pending *pending, Term cell) {
    TermStore *terms = machine->joiner->terms;
    const Value equation = value_of(pending);
    const Term expression = arith_isolate(terms, machine_resolve(machine, equation, RESOLVE_CELLS), cell);
    if (!expression) {
        return VERDICT_OPEN;
    }
    const Term value = arith_evaluate(terms, expression);
    if (!value) {
        return VERDICT_FALSE;
    }
    machine_bind(machine, cell, (Value){value, 0, 0});
    machine->computed = machine->solved = true;
    return verdict(arith_holds(terms, machine_resolve(machine, equation, RESOLVE_CELLS)));
}

static bool is_piece(Term piece) {
    return term_is_integer(piece) ||
           (term_is(piece, KEYWORD_RANGE, 2) && term_is_integer(term_argument(piece, 0)) &&
            term_is_integer(term_argument(piece, 1)));
}

static Verdict test_given_domain(Machine *machine, const Pending *pending) {
    const Term constraint = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
    Term rest = term_argument(constraint, 1);
    for (; term_is(rest, KEYWORD_UNION, 2) && is_piece(term_argument(rest, 1));
         rest = term_argument(rest, 0)) {
        job_step(machine->joiner->job, 1);
    }
    if (!is_piece(rest)) {
        job_abort(machine->joiner->job, FAULT_TYPE, "domain", rest);
    }
    const Term value = term_argument(constraint, 0);
    return term_kind(value) >= TERM_VARIABLE
               ? VERDICT_OPEN
               : verdict(term_is_integer(value) && arith_holds(machine->joiner->terms, constraint));
}

/* A float may satisfy `=:=` where an integer does, or where none does. */
static bool is_solvable(const Machine *machine, const Conjunct *conjunct) {
    return term_keyword(conjunct->term) == KEYWORD_EQ && !conjunct->negated &&
           (!conjunct->plain || conjunct->assigns || !program_may_float(machine->joiner->program, conjunct));
}

static Verdict test_constraint(Machine *machine, const Pending *pending) {
    const Conjunct *conjunct = pending->conjunct;
    const Keyword relation = term_keyword(conjunct->term);
    int64_t left = 0;
    int64_t right = 0;
    const bool has_left = evaluate(machine, term_argument(conjunct->term, 0), pending->base, &left);
    const bool has_right =
        relation != KEYWORD_IN && evaluate(machine, term_argument(conjunct->term, 1), pending->base, &right);
    if (has_left && has_right) {
        return verdict(relation_holds(relation, (left > right) - (left < right)));
    }
    if (relation == KEYWORD_EQ && (has_left || has_right)) {
        const Term other = machine_value(machine, value_argument(value_of(pending), has_left)).term;
        if (term_is_variable(other) && is_solvable(machine, conjunct)) {
            machine_bind(machine, other, (Value){term_small(has_left ? left : right), 0, 0});
            machine->computed = true;
            return VERDICT_TRUE;
        }
    }
    if (has_given_domain(conjunct)) {
        return test_given_domain(machine, pending);
    }
    const Operands operands = machine_operands(machine, pending);
    if (operands.other) {
        return verdict(conjunct->open_end &&
                       is_open_end(conjunct->open_end, machine_bound(machine, pending)));
    }
    if (operands.floating || conjunct->real) {
        return test_reals(machine, pending, &operands);
    }
    if (operands.ground) {
        return verdict(
            arith_holds(machine->joiner->terms, machine_resolve(machine, value_of(pending), RESOLVE_CELLS)));
    }
    const bool solvable = operands.free == 1 && !operands.unknown && is_solvable(machine, conjunct);
    return solvable ? solve(machine, pending, operands.cell) : VERDICT_OPEN;
}

static Verdict test_inequality(Machine *machine, Value left, Value right) {
    const Marks marks = machine_marks(machine);
    const bool unified = machine_unify(machine, left, right);
    const bool bound = machine->trail.count > marks.trail || machine->bindings.count > marks.bindings;
    machine_undo(machine, &marks);
    return unified && bound ? VERDICT_OPEN : verdict(!unified);
}

Verdict machine_test(Machine *machine, const Pending *pending) {
    const Conjunct *conjunct = pending->conjunct;
    if (conjunct->kind == CONJUNCT_EQUAL) {
        const Value left = value_argument(value_of(pending), 0);
        const Value right = value_argument(value_of(pending), 1);
        return conjunct->negated ? test_inequality(machine, left, right)
                                 : verdict(machine_unify(machine, left, right));
    }
    const Verdict result = test_constraint(machine, pending);
    return conjunct->negated && result != VERDICT_OPEN ? verdict(result == VERDICT_FALSE) : result;
}
