/* Linear integer problems with disjunctions, decided and projected exactly.
 *
 * A problem is a conjunction of disjunctions of *cases*, and a case is a conjunction of rows.
 * Each is built by starting it and then adding its parts.
 */
#ifndef CIFF_ARITH_EXACT_PROBLEM_H
#define CIFF_ARITH_EXACT_PROBLEM_H

#include "arith/number/linear.h"

typedef struct {
    uint32_t column;
    Number factor;
} Entry;

typedef VECTOR(Entry) EntryVector;

/* The sum of the entries lies in the interval. */
typedef struct {
    uint32_t first;
    uint32_t count;
    Interval values;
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
    VECTOR(Span) cases;        /* of rows */
    VECTOR(Span) disjunctions; /* of cases */
} Problem;

typedef enum {
    EXACT_SOLVED,
    EXACT_REFUTED,
    EXACT_UNSETTLED, /* the budget was used up */
    EXACT_BEYOND     /* from one solver alone: no budget would do */
} ExactOutcome;

typedef struct {
    NumberVector values; /* if solved: by column */
    VECTOR(bool) core;   /* if refuted: whether each disjunction is among some that cannot all hold */
} Solution;

/* A column, and its value if that is known. */
typedef struct {
    uint32_t column;
    bool is_fixed;
    Number value;
} Operand;

#define NO_BUDGET 0

uint32_t problem_column(Problem *problem, Term name);
void problem_disjunction(Problem *problem);
void problem_case(Problem *problem);
void problem_plain(Problem *problem); /* starts a disjunction with a single case */
/* Adds to the last case that the sum of the entries lies in the interval. */
void problem_row(Problem *problem, const Entry *entries, uint32_t count, Interval values);
/* Adds to the last disjunction a case for each piece of the set. */
void problem_cases(Problem *problem, const Entry *entries, uint32_t count, Set set);
/* Adds disjunctions that say that the sum lies in the set. */
void problem_require(Problem *problem, const Entry *entries, uint32_t count, Set set);
bool operation_is_piecewise(Operation operation, Operand left, Operand right);
/* Adds `result = left OPERATION right`, which is piecewise linear. */
void problem_define(Problem *problem, Operation operation, Operand left, Operand right, uint32_t result);
/* Adds what the signs and sizes of the operands say about the result of any other operation. */
void problem_relax(Problem *problem, Operation operation, Operand left, Operand right, uint32_t result);
void problem_release(Problem *problem);

/* The columns, times the columns and the rows on several of them that always hold. */
uint64_t problem_matrix_size(const Problem *problem);

/* The budget counts steps, roughly. isl is asked only if `is_wide`, which NO_BUDGET needs. */
ExactOutcome problem_solve(const Problem *problem, uint64_t budget, bool is_wide, Solution *solution);
void solution_release(Job *job, Solution *solution);
/* Appends lists of constraints on the named columns, whose disjunction is the problem's projection. */
void problem_project(const Problem *problem, TermVector *disjuncts);

#endif
