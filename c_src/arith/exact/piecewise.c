/* Operations as rows of a problem: exactly where they are piecewise linear, and loosely where not. */
#include "arith/exact/problem.h"

#define ROW(problem, low, high, ...)                                                                         \
    problem_row(problem, (const Entry[]){__VA_ARGS__}, sizeof((const Entry[]){__VA_ARGS__}) / sizeof(Entry), \
                (Interval){low, high})

bool operation_is_piecewise(Operation operation, Operand left, Operand right) {
    if (operation == OPERATION_POWER) {
        return right.is_fixed && (left.is_fixed || right.value == 0 || right.value == 1);
    }
    if (operation == OPERATION_TIMES) {
        return left.is_fixed || right.is_fixed;
    }
    return right.is_fixed || !operation_divides(operation);
}

/* sign * result is the greater of sign * first and sign * second. */
static void define_extreme(Problem *problem, Number sign, Entry first, Entry second, uint32_t result) {
    first.factor *= -sign;
    second.factor *= -sign;
    problem_plain(problem);
    ROW(problem, 0, NUMBER_INFINITY, {result, sign}, first);
    ROW(problem, 0, NUMBER_INFINITY, {result, sign}, second);
    problem_disjunction(problem);
    problem_case(problem);
    ROW(problem, 0, 0, {result, sign}, first);
    problem_case(problem);
    ROW(problem, 0, 0, {result, sign}, second);
}

static void define_division(Problem *problem, Operation operation, uint32_t left, Number divisor,
                            uint32_t result) {
    const bool gives_quotient = operation == OPERATION_QUOTIENT || operation == OPERATION_DIV;
    const uint32_t other = problem_column(problem, NO_TERM);
    const uint32_t rest = gives_quotient ? other : result;
    const Number most = number_add(problem->terms, number_abs(divisor), -1);
    problem_plain(problem);
    ROW(problem, 0, 0, {left, -1}, {gives_quotient ? result : other, divisor}, {rest, 1});
    if (operation == OPERATION_DIV || operation == OPERATION_MOD) {
        ROW(problem, 0, most, {rest, divisor < 0 ? -1 : 1});
        return;
    }
    ROW(problem, -most, most, {rest, 1});
    problem_disjunction(problem);
    for (Number sign = 1; sign >= -1; sign -= 2) {
        problem_case(problem);
        ROW(problem, sign < 0, NUMBER_INFINITY, {left, sign});
        ROW(problem, 0, NUMBER_INFINITY, {rest, sign});
    }
}

/* A test that is constant on each cell of a grid around -1, 0 and 1. */
static void define_test(Problem *problem, Operation operation, uint32_t left, uint32_t right,
                        uint32_t result) {
    static const Interval lines[] = {{-NUMBER_INFINITY, -2}, {-1, -1}, {0, 0}, {1, 1}, {2, NUMBER_INFINITY}};
    static const Interval signs[] = {{-NUMBER_INFINITY, -1}, {0, 0}, {1, NUMBER_INFINITY}};
    problem_disjunction(problem);
    for (Number i = 0; i < 5; i++) {
        for (Number j = 0; j < 3; j++) {
            const Number value = operation_apply(problem->terms, operation, i - 2, j - 1);
            problem_case(problem);
            ROW(problem, lines[i].low, lines[i].high, {left, 1});
            ROW(problem, signs[j].low, signs[j].high, {right, 1});
            ROW(problem, value, value, {result, 1});
        }
    }
}

/* result = multiple + constant */
static void define_affine(Problem *problem, Entry multiple, Number constant, uint32_t result) {
    problem_plain(problem);
    ROW(problem, -constant, -constant, multiple, {result, -1});
}

void problem_define(Problem *problem, Operation operation, Operand left, Operand right, uint32_t result) {
    const Entry first = {left.column, 1};
    const Entry nothing = {result, 0};
    if (left.is_fixed && right.is_fixed) {
        define_affine(problem, nothing, operation_apply(problem->terms, operation, left.value, right.value),
                      result);
    } else if (operation == OPERATION_ABS) {
        define_extreme(problem, 1, first, (Entry){left.column, -1}, result);
    } else if (operation == OPERATION_MIN || operation == OPERATION_MAX) {
        define_extreme(problem, operation == OPERATION_MAX ? 1 : -1, first, (Entry){right.column, 1}, result);
    } else if (operation == OPERATION_TIMES) {
        define_affine(problem,
                      left.is_fixed ? (Entry){right.column, left.value} : (Entry){left.column, right.value},
                      0, result);
    } else if (operation == OPERATION_POWER) {
        define_affine(problem, (Entry){left.column, right.value}, 1 - right.value, result);
    } else if (!operation_divides(operation)) {
        define_test(problem, operation, left.column, right.column, result);
    } else if (right.value == 0) {
        define_affine(problem, nothing, 0, result);
    } else {
        define_division(problem, operation, left.column, right.value, result);
    }
}

/* A sign is -1, 0 or 1. */
static void require_sign(Problem *problem, uint32_t column, Number sign) {
    ROW(problem, sign != 0, sign != 0 ? NUMBER_INFINITY : 0, {column, sign != 0 ? sign : 1});
}

/* The entries' factors are the signs of the operands, so each entry is a magnitude. */
static void relax_power(Problem *problem, Operand left, Operand right, const Entry sizes[2],
                        uint32_t result) {
    if (sizes[1].factor <= 0) {
        ROW(problem, sizes[1].factor == 0 ? 1 : -1, 1, {result, 1});
    } else if (sizes[0].factor == 0) {
        ROW(problem, 0, 0, {result, 1});
    } else if (left.is_fixed && left.value > 1) {
        ROW(problem, -NUMBER_INFINITY, 1, sizes[0], sizes[1], {result, -1});
    } else if (sizes[0].factor > 0 || right.is_fixed) {
        ROW(problem, -NUMBER_INFINITY, 0, sizes[0],
            {result, -number_power(problem->terms, sizes[0].factor, right.is_fixed ? right.value : 1)});
    }
}

static void relax_other(Problem *problem, Operation operation, const Entry sizes[2], uint32_t result) {
    const Number sign = sizes[0].factor * sizes[1].factor;
    const Number result_sign = operation == OPERATION_REM   ? sizes[0].factor
                               : operation == OPERATION_MOD ? sizes[1].factor
                                                            : sign;
    if (sign == 0) {
        ROW(problem, 0, 0, {result, 1});
    } else if (operation == OPERATION_TIMES) {
        ROW(problem, -NUMBER_INFINITY, 1, sizes[0], sizes[1], {result, -sign});
    } else {
        ROW(problem, 0, NUMBER_INFINITY, {result, result_sign});
        if (operation == OPERATION_REM || operation == OPERATION_MOD) {
            ROW(problem, 1, NUMBER_INFINITY, sizes[1], {result, -result_sign});
        }
        if (operation != OPERATION_MOD || sign > 0) {
            ROW(problem, 0, NUMBER_INFINITY, sizes[0], {result, -result_sign});
        }
    }
}

void problem_relax(Problem *problem, Operation operation, Operand left, Operand right, uint32_t result) {
    problem_disjunction(problem);
    for (Number signs = 0; signs < 9; signs++) {
        const Entry sizes[] = {{left.column, 1 - signs / 3}, {right.column, 1 - signs % 3}};
        problem_case(problem);
        require_sign(problem, left.column, sizes[0].factor);
        require_sign(problem, right.column, sizes[1].factor);
        if (operation == OPERATION_POWER) {
            relax_power(problem, left, right, sizes, result);
        } else {
            relax_other(problem, operation, sizes, result);
        }
    }
}
