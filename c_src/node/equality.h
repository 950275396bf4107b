/* Equalities between closed terms: a theory of sat/ that binds unknowns (R8, R10) and keeps inequalities.
 *
 * Each binding has a literal `Unknown = Term` as its reason, and backtracking undoes it. A two-way equality
 * that is false is a CIFF inequality. Its right side may hold variables, which are existential while it is
 * true and universal while it is false.
 */
#ifndef CIFF_NODE_EQUALITY_H
#define CIFF_NODE_EQUALITY_H

#include "node/agenda.h"

typedef struct Equality Equality;
typedef VECTOR(Equality *) EqualityVector;

typedef struct {
    Term value;      /* or NO_TERM */
    Literal reason;  /* the equality that gives the value */
    Literal integer; /* or 0 */
    uint32_t stamp;
    bool pooled;            /* see rewrite/pool.h */
    EqualityVector one_way; /* the equalities that mention it */
    EqualityVector two_way;
} Unknown;

struct Equality {
    Task task; /* of its inequality */
    Term left; /* an unknown, if either side is */
    Term right;
    Term instance; /* the right side, with unknowns from `witness` on for its variables */
    uint32_t witness;
    Literal literal;
    bool two_way;
    bool linked; /* to the integer store */
};

typedef struct Unifier {
    VECTOR(Unknown) unknowns;
    EqualityVector equalities;
    EqualityVector inequalities; /* in the node */
    EqualityVector touched;      /* inequalities of which an unknown has been bound since */
    IndexVector bound;           /* pairs of an unknown and the level of its binding */
    uint32_t unified;            /* of the trail */
    uint32_t stamp;
    TermVector pairs; /* the two stacks of a unification */
    LiteralVector reasons;
} Unifier;

void unifier_create(Node *node);
Term node_new_unknown(Node *node);

static inline Unknown *node_unknown(const Node *node, Term unknown) {
    return &node->unifier->unknowns.items[term_number(unknown)];
}

/* The variables of `right`, if any, are canonical. */
Literal equality_literal(Node *node, Term left, Term right, bool two_way);

static inline Equality *equality_of(const Node *node, Literal literal) {
    return node->unifier->equalities.items[sat_state(node->sat, literal)->data];
}

/* Whether the branch has the inequality of these two terms, just as they stand. */
bool equality_is_denied(Node *node, Term unknown, Term value);

typedef enum {
    NORMAL_BOUND, /* substitutes the bindings */
    NORMAL_QUICK, /* and the integers that are fixed; but in a tall term only for its arguments themselves */
    NORMAL_FULL
} Normality;

/* Substitution (R10). Appends the true literals that it rests on, unless `reasons` is NULL. */
Term normalise(Node *node, Term term, Normality how, LiteralVector *reasons);

#endif
