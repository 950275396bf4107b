/* Equalities between closed terms: a theory of sat/ that binds unknowns (R8, R10) and keeps inequalities.
 *
 * Each binding has a literal `Unknown = Term` as its reason, and backtracking undoes it. A two-way equality
 * that is false is a CIFF inequality. Its right side may hold variables, which are existential while it is
 * true and universal while it is false.
 */
#ifndef CIFF_NODE_EQUALITY_H
#define CIFF_NODE_EQUALITY_H

#include "node/node.h"

struct Equality {
    Trigger trigger; /* of its inequality */
    Term left;       /* an unknown, if either side is */
    Term right;
    Term instance; /* the right side, with unknowns from `witness` on for its variables */
    uint32_t witness;
    Literal literal;
    bool two_way;
    bool linked; /* to the integer store */
};

extern const Theory EQUALITY_THEORY;

/* The variables of `right`, if any, are canonical. */
Literal equality_literal(Node *node, Term left, Term right, bool two_way);

static inline Equality *equality_of(const Node *node, Literal literal) {
    return node->equalities.items[sat_state(node->sat, literal)->data];
}

/* Whether the branch has the inequality of these two terms, just as they stand. */
bool equality_is_denied(Node *node, Term unknown, Term value);

typedef enum {
    NORMAL_BOUND, /* substitutes the bindings */
    NORMAL_QUICK, /* and the integers that are fixed; but in a tall term only for its arguments themselves */
    NORMAL_FULL
} Normality;

/* Substitution (R10). Appends the true literals that it rests on. */
Term normalise(Node *node, Term term, Normality how, LiteralVector *reasons);

Outcome inequality_run(Node *node, Trigger *trigger);
void inequality_undo(Node *node, const Trigger *trigger);
/* Rewrites one inequality that a binding has touched, if there is any. */
bool inequalities_recheck(Node *node);

#endif
