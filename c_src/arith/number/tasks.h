/* The constraint `cumulative([task(Start, Duration, End, Use, 0), ...], [limit(Limit)])` on integers and
 * unknowns. It says that at no time do the tasks that run use more than the limit. Whoever posts it also
 * posts, for each task, that Duration is positive, that Use is from 0 to Limit, and that End is Start +
 * Duration. */
#ifndef CIFF_ARITH_NUMBER_TASKS_H
#define CIFF_ARITH_NUMBER_TASKS_H

#include "term/term.h"

typedef enum {
    PART_START,
    PART_DURATION,
    PART_END,
    PART_USE,
    TASK_PARTS
} TaskPart;

/* A constraint on a list, whose operands are no expressions. */
static inline bool is_global(Term constraint) {
    return term_keyword(constraint) == KEYWORD_ALL_DIFFERENT ||
           term_keyword(constraint) == KEYWORD_CUMULATIVE;
}

/* Appends the parts of each task, and then the limit. */
void cumulative_operands(TermStore *terms, Term constraint, TermVector *operands);
/* Appends comparisons that together say the same: one for the load at the start of each task. */
void cumulative_loads(TermStore *terms, Term constraint, TermVector *comparisons);

#endif
