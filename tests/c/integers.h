/* For the tests of arith/: a small search around the integer store, random constraints, and a plain evaluator
 * that shares no logic with the store. */
#ifndef CIFF_TESTS_INTEGERS_H
#define CIFF_TESTS_INTEGERS_H

#include "arith/arith.h"

typedef struct {
    TermStore *terms;
    Sat *sat;
    Arith *arith;
    LiteralVector choices; /* the search decides these first */
    uint32_t base_level;   /* after a solution: the level at which labeling began */
} Solver;

Solver solver_create(Job *job, LabelingMode mode);
/* Asserts each constraint, or `#\ Constraint`, of a list in canonical syntax. */
void solver_post(Solver *solver, const char *constraints);

typedef enum {
    SEARCH_SOLVED,
    SEARCH_FAILED,
    SEARCH_UNKNOWN
} SearchResult;

SearchResult solver_search(Solver *solver);

typedef struct {
    TermStore *terms;
    uint64_t state;
    const Term *leaves;
    uint32_t leaf_count;
    bool is_linear; /* piecewise */
} Draw;

Term draw_constraint(Draw *draw);

enum {
    PLAIN_LEAVES = 4
};

typedef struct {
    int64_t unknowns[PLAIN_LEAVES];
    int64_t variables[PLAIN_LEAVES];
} Point;

/* Also for lists, which are conjunctions, and for `#\`, `#\/` and `#/\`. */
bool plain_holds(Term goal, const Point *point);
/* Steps `count` values through -radius..radius. Returns false, back at the start, after the last. */
bool plain_next(int64_t *values, uint32_t count, int64_t radius);
void plain_start(int64_t *values, uint32_t count, int64_t radius);

#endif
