/* The strategy that lists the disjuncts of a goal (R1).
 *
 * It runs what needs no assumption, so a definition that fans out over facts gives ground disjuncts. What is
 * left becomes the parts of a disjunct, and each variable in them an unknown of its own (the goal's witness
 * for it). */
#ifndef CIFF_REWRITE_UNFOLD_H
#define CIFF_REWRITE_UNFOLD_H

#include "node/rule.h"
#include "rewrite/goal.h"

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
    Machine *spare;             /* one that no paused goal holds; or NULL */
    const Goal *parent;         /* of the goals that are made at present; or NULL */
    uint64_t count;             /* of unfoldings */
    VECTOR(Disjunct) disjuncts; /* DISJUNCTS_AT_ONCE at a time, as there may be millions */
    LiteralVector parts;
    uint32_t recursive_parts;
    TermVector terms;
    Map witnesses; /* of the goals, by clause and cell */
    Map owners;    /* of the cells of one disjunct */
    Conjunct call;
} Unfolding;

void unfolding_create(Node *node);
/* Returns the machine if it has more to list, which then is the caller's. `paused` is such a machine, or
 * NULL. */
Machine *unfold(Node *node, Goal *goal, Machine *paused);
/* Whether a goal with unknowns should wait for their values as long as it can: if it has very many disjuncts,
 * or is a recursion that would have to guess them. */
bool unfolding_should_wait(Node *node, const Goal *goal);

#endif
