/* A conjunction of constraints in normal form, from which leaves are eliminated where that is exact and
 * cheap.
 *
 * Its leaves are unknowns and variables alike. Each has a domain, and the other constraints are *goals*. The
 * conditions for an expression to have a value are constraints of their own, so a goal may be rewritten
 * without regard to them.
 */
#ifndef CIFF_ARITH_EXACT_PROJECTION_H
#define CIFF_ARITH_EXACT_PROJECTION_H

#include "arith/number/linear.h"
#include "base/map.h"

typedef struct {
    Condition condition;
    Term opaque; /* instead of the condition: a global constraint, or the negation of a partial constraint */
    bool dropped;
} ProjectionGoal;

typedef struct {
    Term leaf;
    Set domain;
    IndexVector goals; /* those that hold it, dropped or not */
    bool eliminated;
} ProjectionLeaf;

typedef enum {
    AIM_EXACT,
    AIM_SHORT, /* exact too, and no step may make it much larger */
    AIM_BOUNDS /* it may gain solutions, if that removes a leaf */
} ProjectionAim;

typedef struct {
    Scratch scratch;
    VECTOR(ProjectionGoal) goals;
    VECTOR(ProjectionLeaf) leaves;
    Map numbers; /* of a leaf, and of the goal on a sum: each plus 1 */
    bool failed; /* it was found to have no solution */
    ProjectionAim aim;
} Projection;

/* Finds or adds a leaf. The pointer is good until the next one is added. */
ProjectionLeaf *projection_leaf(Projection *projection, Term leaf);
void projection_restrict(Projection *projection, Term leaf, Set set);
/* Adds a constraint, or `#\ Constraint`. */
void projection_add(Projection *projection, Term constraint);
/* Adds a condition whose leaves are known to have values. */
void projection_add_condition(Projection *projection, Condition condition);
/* Whether the domains decide a condition. */
Verdict projection_judge(Projection *projection, Condition condition);
void projection_drop_entailed(Projection *projection);
void projection_goal_leaves(Projection *projection, const ProjectionGoal *goal, TermVector *leaves);
/* The goal as one constraint. */
Term projection_constraint(Projection *projection, const ProjectionGoal *goal);
void projection_release(Projection *projection);

/* Eliminates what it can of the leaves that are hidden. */
void projection_eliminate(Projection *projection, bool (*is_hidden)(const void *context, Term leaf),
                          const void *context);

/* Replaces a variable or an unknown. */
Term expression_replace(TermStore *terms, Term expression, Term leaf, Term value);

#endif
