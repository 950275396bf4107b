/* Goals: unfolding an atom (R1) to the disjunction of its definition. */
#ifndef CIFF_REWRITE_GOAL_H
#define CIFF_REWRITE_GOAL_H

#include "node/agenda.h"

typedef struct Goal {
    Task task;                 /* its guard is the goal's literal */
    Term atom;                 /* its variables, if any, are existential */
    const struct Goal *parent; /* whose disjunct first had it; or NULL */
    uint32_t predicate;
    bool guesses;                /* a term for its recursive call */
    struct Recursion *recursion; /* NULL unless the predicate is recursive */
} Goal;

/* The literal that demands an atom of any predicate. */
Literal goal_literal(Node *node, uint32_t number, Term atom);
Outcome goal_run(Node *node, Task *task, LiteralVector *guards);
Outcome goal_run_more(Node *node, Task *task, LiteralVector *guards);

#endif
