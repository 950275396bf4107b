/* Implications: integrity constraints and negated goals, as runs of the refuting machine.
 *
 * An implication is a conjunction that must not hold, under its guards; its variables are universal. The
 * machine goes through its instances. At an abducible it waits in a relation (R3). A defined atom is unfolded
 * in place (R2), or *tabled*: unfolded once for all implications, with a literal for each instance that is
 * derived. What is left at the end of an instance makes a rule.
 */
#ifndef CIFF_REWRITE_IMPLICATION_H
#define CIFF_REWRITE_IMPLICATION_H

#include "rewrite/relation.h"

typedef struct Producer {
    Task task;     /* its guard is the literal that asks for the instances */
    Conjunct call; /* canonical */
    Relation relation;
    bool marked;
    struct Aggregate *aggregate; /* whose elements the instances are; or NULL */
} Producer;

/* The implication that the refuting machine is working on. */
typedef struct {
    struct Producer *producer; /* whose instances it derives; NULL if its head is false */
    Literal owner;
    bool marked; /* its negative literals are only checked (CIFF with negation as failure) */
} Implication;

/* The machine and the instance that it is at. Nothing here outlasts one run of the machine. */
typedef struct Refuter {
    Machine *machine;
    Implication implication;
    LiteralVector guards;
    uint64_t count; /* of implications */
} Refuter;

/* The ways out of an instance: the conditions assume nothing. */
typedef struct {
    LiteralVector conditions;
    LiteralVector heads;
} Consequence;

/* refutation.c: where implications come from. */

/* Those that wait for a predicate. If it can have only one atom, `only` is that, and they need not wait. */
void constraints_start(Node *node, uint32_t predicate, const Row *only);
/* The literal that demands that a conjunct's term, now closed, does not hold. */
Literal refutation_literal(Node *node, const Conjunct *conjunct, Term term);
/* NAF rewriting (R19): a two-way literal that is true if the closed atom holds, and that assumes nothing. */
Literal check_literal(Node *node, const Conjunct *conjunct, Term atom);
Producer *producer_of(Node *node, uint32_t number, Term call, bool marked);
/* Tells the search that a goal and its refutation cannot both hold, if both have literals. */
void exclude_opposites(Node *node, uint32_t predicate, Term atom);
/* The call under the substitution, whose reasons join the guards; or NO_TERM if it must wait for its inputs.
 */
Term call_if_ready(Node *node, uint32_t predicate, Term call, LiteralVector *guards);
/* Starts the integrity constraints that wait for no assumption. */
Outcome constraints_run(Node *node, Task *task, LiteralVector *guards);
Outcome refutation_run(Node *node, Task *task, LiteralVector *guards);
Outcome producer_run(Node *node, Task *task, LiteralVector *guards);

Outcome inequality_run(Node *node, Task *task, LiteralVector *guards);
void inequality_undo(Node *node, Task *task);
/* Rewrites one inequality that a binding has touched, if there is any. */
bool inequalities_recheck(Node *node);

/* implication.c: the strategy. */
void refuter_create(Node *node);
/* Returns the machine, to be started on an implication under these guards. */
Machine *refuter_begin(Node *node, Implication implication, const Literal *guards, uint32_t count);
/* The conjunct must outlive the run if it is a call. */
void refute(Node *node, const Conjunct *conjunct, Implication implication, const LiteralVector *guards);

/* consequence.c: the rule at the end of an instance. */
/* Makes conditions of the machine's new bindings (R12). Returns true if that gave a variable a value. */
bool commit_bindings(Node *node);
/* The ways out of the instance so far: a binding or a closed test may fail. */
Consequence gather_conditions(Node *node);
/* Adds what the closed negative literals (R13) and the derived instance call for. Under negation as failure,
 * those of the body are conditions. `tests` go with the instance, unless NO_TERM. */
void gather_heads(Node *node, Consequence *consequence, Term tests);
/* Adds its rule; with a reason `why`, `undefined` is a head too. */
void add_consequence(Node *node, const Consequence *consequence, const Undecided *why);
void consequence_release(Job *job, Consequence *consequence);
bool conclude(Machine *machine);

/* residual.c */
/* Derives the derived instance together with the tests on its variables, if that leaves no other in need of a
 * value. */
bool derive_with_tests(Node *node);
/* Like machine_match(), for an instance that may have tests. */
bool match_derived(Machine *machine, uint32_t index, Term instance);

/* universal.c: an instance that ends with variables. Returns as Strategy.finish. */
bool conclude_with_variables(Node *node);
/* While `guard` is true, the instance comes again once the unknowns of this tuple have values. */
void await_values(Node *node, Literal guard, Term unknowns, Undecided why);
Outcome range_run(Node *node, Task *task, LiteralVector *guards);
/* What a waiting TASK_RANGE waits for, and why it matters. */
Term range_unknowns(const Task *task);
Undecided range_undecided(const Task *task);

#endif
