/* Self-support is false: the unfounded sets of answer set solvers, on the graph of the recursive goals.
 *
 * A goal on a cycle keeps a *source*: a disjunct that is not false and whose subgoals on that cycle have
 * sources themselves. Goals that can get none are false at once. The graph grows as goals are unfolded, and
 * its cycles are found again whenever it has grown by half; a goal not yet unfolded counts as founded.
 * Backtracking keeps the sources. */
#ifndef CIFF_REWRITE_LOOPS_H
#define CIFF_REWRITE_LOOPS_H

#include "rewrite/goal.h"

typedef struct Support Support;

/* A disjunct of a recursive goal. */
struct Support {
    Goal *goal;
    Literal literal;
    bool spent;            /* it stood for the disjuncts still to be listed, which now are */
    const Literal *guards; /* for the goal under a substitution: the reasons of that */
    uint32_t guard_count;
    uint32_t missing;
    uint32_t count;
    Goal *subgoals[]; /* those that may lead back to the goal */
};

void loops_add_goal(Node *node, Goal *goal);
/* `literal` is a body whose parts these are, or LITERAL_TRUE if they are the goal's only ones. If
 * `guards` is not NULL, it holds only under those. */
Support *loops_add_support(Node *node, Goal *goal, Literal literal, const Literal *parts, uint32_t count,
                           const LiteralVector *guards);
/* Whether the disjunct is known not to lead back to its goal. */
bool loops_is_source(const Support *support);
void loops_lose(Node *node, const Support *support);
/* At the end of a branch: adds a rule and returns false if some goals hold only by each other. */
bool loops_check(Node *node);

#endif
