/* Which goals and refutations of a finished branch are *established*: true in the well-founded model, and not
 * only by a loop through negation. A goal is established by one established disjunct. A refutation or a
 * producer is once each of its rules has a way out, where producers may rest on each other, as a positive
 * loop is false.
 */
#ifndef CIFF_ANSWER_FOUNDATION_H
#define CIFF_ANSWER_FOUNDATION_H

#include "answer/index.h"

typedef struct {
    Node *node;
    RuleIndex owned;     /* the rules that demand a head, by owner; those without one under LITERAL_TRUE */
    RuleIndex users;     /* and by their true heads */
    IndexVector lacking; /* by variable: how many more of its rules it needs; 0 once established */
    IndexVector missing; /* by rule: how many more established heads it needs */
    IndexVector chosen;  /* by rule: the head that met it */
    IndexVector by;      /* by variable: the rule that established it */
    LiteralVector work;
} Foundation;

static inline bool is_established(const Foundation *foundation, Literal literal) {
    return literal == LITERAL_TRUE || foundation->lacking.items[literal_variable(literal)] == 0;
}

Foundation foundation_compute(Node *node);
void foundation_release(Foundation *foundation);

#endif
