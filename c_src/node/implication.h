/* Implications: integrity constraints and negated goals, as runs of the refuting machine.
 *
 * An implication is a conjunction that must not hold, under node->guards; its variables are universal. The
 * machine goes through its instances. At an abducible it waits in a channel (R3). A defined atom is unfolded
 * in place (R2), or *watched*: unfolded once for all implications, with a literal for each instance that is
 * derived. What is left at the end of an instance makes a rule.
 */
#ifndef CIFF_NODE_IMPLICATION_H
#define CIFF_NODE_IMPLICATION_H

#include "node/channel.h"

enum {
    SHORT_RANGE = 1000
};

typedef struct Watch {
    Trigger trigger; /* its guard is the literal that asks for the instances */
    Conjunct call;   /* canonical */
    Channel channel;
    bool marked;
} Watch;

/* refutation.c: where implications come from. */

/* Those that wait for a predicate. If it can have only one atom, `only` is that, and they need not wait. */
void constraints_start(Node *node, uint32_t predicate, const Arrival *only);
/* The literal that demands that a conjunct's term, now closed, does not hold. */
Literal refutation_literal(Node *node, const Conjunct *conjunct, Term term);
/* NAF rewriting (R19): a two-way literal that is true if the closed atom holds, and that assumes nothing. */
Literal check_literal(Node *node, const Conjunct *conjunct, Term atom);
Watch *watch_of(Node *node, uint32_t number, Term call);
/* Tells the search that a goal and its refutation cannot both hold, if both have literals. */
void exclude_opposites(Node *node, uint32_t predicate, Term atom);
bool external_has_inputs(const Node *node, uint32_t external, Term atom);
/* Starts the integrity constraints that wait for no assumption. */
Outcome constraints_run(Node *node, Trigger *trigger);
Outcome refutation_run(Node *node, Trigger *trigger);
Outcome watch_run(Node *node, Trigger *trigger);

/* implication.c: the strategy. */
Machine *refuter_of(Node *node);
/* The conjunct must outlive the run if it is a call. */
void refute(Node *node, const Conjunct *conjunct, Implication implication);

/* consequence.c: the rule at the end of an instance. */
/* Makes conditions of the machine's new bindings (R12). Returns true if that gave a variable a value. */
bool commit_bindings(Node *node);
/* Sets node->conditions to the ways out of the instance so far: a binding or a closed test may fail. */
void gather_conditions(Node *node);
/* Sets node->heads to what the closed negative literals (R13) and the watched instance call for. Under
 * negation as failure, those of the body go to node->conditions. `tests` go with the instance, unless
 * NO_TERM. */
void gather_heads(Node *node, Term tests);
/* Adds the rule of node->guards, node->conditions and node->heads; with a doubt, `undefined` is a head too.
 */
void add_consequence(Node *node, const Doubt *doubt);
bool conclude(Machine *machine);

/* residual.c */
/* Derives the watched instance together with the tests on its variables, if that leaves no other in need of a
 * value. */
bool derive_with_tests(Node *node);
/* Like machine_match(), for an instance that may have tests. */
bool match_derived(Machine *machine, uint32_t index, Term instance);

/* universal.c: an instance that ends with variables. Returns as Strategy.finish. */
bool conclude_with_variables(Node *node);
/* While `guard` is true, the instance comes again once the unknowns of this tuple have values. */
void await_values(Node *node, Literal guard, Term unknowns, Doubt doubt);
Outcome range_run(Node *node, Trigger *trigger);
/* What a waiting TRIGGER_RANGE waits for, and why it matters. */
Term range_unknowns(const Trigger *trigger);
Doubt range_doubt(const Trigger *trigger);

#endif
