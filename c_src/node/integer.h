/* The node's side of the integer store (R6, R7). An unknown may stand for any term, so each has a literal
 * that says that it is an integer, and a constraint is the conjunction of those and of a literal of arith/.
 */
#ifndef CIFF_NODE_INTEGER_H
#define CIFF_NODE_INTEGER_H

#include "node/equality.h"

Literal integer_literal(Node *node, Term unknown);

static inline bool is_integer(const Node *node, Term unknown) {
    const Literal literal = node_unknown(node, unknown)->integer;
    return literal && sat_is_true(node->sat, literal);
}

Arith *node_arith(Node *node);

/* The literal of a closed constraint on integers. */
Literal integer_test_literal(Node *node, Term constraint, bool two_way);
/* Remembers where a constraint that may be non-linear, or a goal that may wait, comes from, and gives that
 * back if it cannot be settled. */
void constraint_note_place(Node *node, Machine *machine, const Pending *pending, Term constraint);
Undecided constraint_undecided(const Node *node, Term constraint);

/* The two-way literal that gives an integer unknown its least value, if its bounds are at most `span` apart;
 * or NO_LITERAL. */
Literal integer_least_value(Node *node, Term unknown, int64_t span);

/* Ties an equality to the store, if one of its sides may be an integer. */
void integer_link(Node *node, Equality *equality);

/* The global constraint for a goal of all_different/1, or of '$cumulative'(Tasks, Limit), if its operands are
 * integers by now; then adds why to the guards. Else NO_TERM. */
Term integer_global(Node *node, Term goal, LiteralVector *guards);

Outcome float_run(Node *node, Task *task, LiteralVector *guards);

/* comparison.c */
/* The literal of a closed constraint, which is an instance of `conjunct` if that is not NULL. */
Literal constraint_literal(Node *node, const Conjunct *conjunct, Term constraint, bool two_way);
/* An unknown that equals the expression whenever *defined is true. `equation` is an `is` that may meet
 * floats, or NULL. */
Term constraint_definition(Node *node, const Conjunct *equation, Term expression, Literal *defined);
Outcome comparison_run(Node *node, Task *task, LiteralVector *guards);
/* Appends the unknowns that a TASK_COMPARISON waits for. Returns the literal that says of one of them that it
 * is an integer; or NO_LITERAL if all are, and it needs their values. */
Literal comparison_awaited(Node *node, const Task *task, TermVector *unknowns);
/* Where it comes from. */
Undecided comparison_undecided(Node *node, const Task *task);

#endif
