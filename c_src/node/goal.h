/* Goals: unfolding an atom (R1) to the disjunction of its definition, and the rule that self-support is
 * false. */
#ifndef CIFF_NODE_GOAL_H
#define CIFF_NODE_GOAL_H

#include "node/node.h"

typedef struct Support Support;
typedef VECTOR(Support *) SupportVector;

typedef struct Goal {
    Trigger trigger;           /* its guard is the goal's literal */
    Term atom;                 /* its variables, if any, are existential */
    const struct Goal *parent; /* whose disjunct first had it; or NULL */
    uint32_t predicate;
    struct Recursion *recursion; /* NULL unless the predicate is recursive */
} Goal;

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

/* goal.c */
/* The literal that demands an atom of any predicate. */
Literal goal_literal(Node *node, uint32_t number, Term atom);
Outcome goal_run(Node *node, Trigger *trigger);
Outcome goal_run_more(Node *node, Trigger *trigger);

/* unfold.c */
/* The disjuncts that the proving machine has listed: a few dozen at a time, as there may be millions. */
typedef struct {
    uint32_t first; /* among the parts */
    uint32_t count;
    const Origin *origin;
    bool recurs;
} Disjunct;

typedef struct Unfolding {
    Node *node;
    Goal *goal;
    Machine *machine;
    VECTOR(Disjunct) disjuncts;
    LiteralVector parts;
    uint32_t recursive_parts;
    TermVector terms;
    Map witnesses; /* of the goals, by clause and cell */
    Map owners;    /* of the cells of one disjunct */
    Conjunct call;
} Unfolding;

/* Returns the machine if it has more to list, which then is the caller's. `paused` is such a machine, or
 * NULL. */
Machine *unfold(Node *node, Goal *goal, Machine *paused);
/* Whether a goal with unknowns should wait for their values as long as it can: if it has very many disjuncts,
 * or is a recursion that would have to guess them. */
bool unfolding_should_wait(Node *node, const Goal *goal);

/* loops.c */
void loops_add_goal(Node *node, Goal *goal);
/* `literal` is a body whose parts these are, or LITERAL_TRUE if they are the goal's only ones. If
 * `substituted`, it holds only under node->guards. */
Support *loops_add_support(Node *node, Goal *goal, Literal literal, const Literal *parts, uint32_t count,
                           bool substituted);
/* Whether the disjunct is known not to lead back to its goal. */
bool loops_is_source(const Support *support);
void loops_lose(Node *node, const Support *support);
bool loops_propagate(Node *node);
void loops_backtrack(Node *node);
/* At the end of a branch: adds a rule and returns false if some goals hold only by each other. */
bool loops_check(Node *node);

#endif
