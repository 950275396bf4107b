/* Linear integer problems with disjunctions, which isl decides and projects exactly.
 *
 * A problem is a conjunction of *choices*, a choice a disjunction of *cases*, and a case a conjunction of
 * rows. Each is built by starting it and then adding its parts.
 */
#ifndef CIFF_ARITH_EXACT_PROBLEM_H
#define CIFF_ARITH_EXACT_PROBLEM_H

#include "arith/number/linear.h"

typedef struct {
    uint32_t column;
    Number factor;
} Entry;

typedef VECTOR(Entry) EntryVector;

/* entries + constant >= 0, or = 0 */
typedef struct {
    uint32_t first;
    uint32_t count;
    Number constant;
    bool is_equation;
} Row;

typedef struct {
    uint32_t first;
    uint32_t count;
} Span;

typedef struct {
    TermStore *terms;
    TermVector columns; /* the term that each stands for, or NO_TERM if a projection removes it */
    EntryVector entries;
    VECTOR(Row) rows;
    VECTOR(Span) cases;   /* of rows */
    VECTOR(Span) choices; /* of cases */
} Problem;

typedef enum {
    EXACT_SOLVED,
    EXACT_REFUTED,
    EXACT_UNSETTLED /* the budget was used up */
} ExactOutcome;

/* A column, and its value if that is known. */
typedef struct {
    uint32_t column;
    bool is_fixed;
    Number value;
} Operand;

#define NO_BUDGET 0

uint32_t problem_column(Problem *problem, Term name);
void problem_choice(Problem *problem);
void problem_case(Problem *problem);
void problem_plain(Problem *problem); /* starts a choice with a single case */
/* Adds to the last case that the sum of the entries lies in the interval. */
void problem_rows(Problem *problem, const Entry *entries, uint32_t count, Interval values);
/* Adds to the last choice a case for each piece of the set. */
void problem_cases(Problem *problem, const Entry *entries, uint32_t count, Set set);
/* Adds choices that say that the sum lies in the set. */
void problem_require(Problem *problem, const Entry *entries, uint32_t count, Set set);
bool operation_is_piecewise(Operation operation, Operand left, Operand right);
/* Adds `result = left OPERATION right`, which is piecewise linear. */
void problem_define(Problem *problem, Operation operation, Operand left, Operand right, uint32_t result);
/* Adds what the signs and sizes of the operands say about the result of any other operation. */
void problem_relax(Problem *problem, Operation operation, Operand left, Operand right, uint32_t result);
void problem_release(Problem *problem);

/* Appends a value for each column, if solved. The budget counts isl's operations. */
ExactOutcome problem_solve(const Problem *problem, uint64_t budget, NumberVector *values);
/* Appends lists of constraints on the named columns, whose disjunction is the problem's projection. */
void problem_project(const Problem *problem, TermVector *disjuncts);

/* The projection as numbers. Each piece has its counts of divisions and of rows; then each division's
 * divisor and sum; then each row's flag for an equation and its sum. A sum is a constant and a factor for
 * each named column and each division of the piece. */
void problem_project_to_numbers(const Problem *problem, NumberVector *numbers);

#endif
