/* The order of a run's answers: the objectives of best/1 and of minimal/1, as *criteria* for the optimiser
 * of the node or of the ground solver.
 *
 * minimal(cardinality) is a count that comes first. For minimal(subset) a count breaks the last ties, so that
 * no answer comes before one that it contains. Backtracking undoes nothing here.
 */
#ifndef CIFF_BEST_BEST_H
#define CIFF_BEST_BEST_H

#include "best/ledger.h"
#include "solve/solver.h"

typedef struct {
    ObjectiveKind kind;
    Ledger *ledger;          /* of a cost or a probability */
    IntegerDescent *descent; /* of min or max; or the ledger's */
    TermVector ranks;        /* for the ground solver: the values of the descent's expression, ascending */
    Weight offset;           /* or what its sum lacks of that value */
} Criterion;

static inline bool is_expression(const Criterion *criterion) {
    return criterion->descent && !criterion->ledger;
}

typedef struct Best {
    Node *node;
    VECTOR(Criterion) criteria;
    Optimiser *optimiser; /* the node's */
    Optimiser *ground;    /* the ground solver's, or NULL */
    uint32_t known_atoms;
    Map payers; /* payer.c */

    Answer *kept; /* for anytime(true): the best since the last answer, or NULL */
    Answer copies[2];
} Best;

/* best.c: the criteria in the node. */
/* With `only_count`, the objectives of best/1 are left out. */
Best *best_create(Node *node, bool only_count, Retraction retract, void *host);
/* At a fixpoint: takes in the new assumptions. Returns whether that needs propagation. */
bool best_review(Best *best);
/* At the end of a branch: an open literal to decide; LITERAL_TRUE if it needs propagation; LITERAL_FALSE if
 * an expression has no value in it; or NO_LITERAL. */
Literal best_settle(Best *best);
/* At a solution, before the optimiser sees it: aborts if a criterion has a bad value. Returns whether its
 * values are *past*: no solution that is left has them, so the earlier answers cover it. */
bool best_measure(Best *best);
/* At a solution: likewise, until all instances of the branch have the values of this one. */
Literal best_pin(Best *best);
/* Takes the bookkeeping out of the premises of such a branch. */
void best_restate(Best *best, LiteralVector *premises);

/* payer.c */
/* The literal that an assumption is paid for, as it is not the same as one that came here before it. */
Literal payer_of(Best *best, Literal atom);

/* ground.c */
/* Gives the solver the criteria. Returns false if it cannot take them. */
bool best_ground(Best *best, GroundSolver *solver, const GroundProgram *program);

/* value.c */
/* Fills in the values of the node's answer, or of the ground solver's. */
void best_evaluate(Best *best, Answer *answer, bool ground);
/* Keeps a copy of such an answer, unless it has a better one. */
void best_keep(Best *best, const Answer *answer);
/* It allocates nothing. */
Standing best_standing(const Best *best, bool ground);

#endif
