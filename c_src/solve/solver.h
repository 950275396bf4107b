/* The search for the answers of a ground program, as an answer set solver does it.
 *
 * It chooses and learns on every atom, which may assume what nothing needs. So a model that was not reached
 * in order is *shrunk*: among its subsets, each abducible is false unless that fails. Every answer is
 * therefore minimal for its instance of the query, and a clause blocks it together with its supersets.
 */
#ifndef CIFF_SOLVE_SOLVER_H
#define CIFF_SOLVE_SOLVER_H

#include "ground/program.h"
#include "optimise/optimiser.h"
#include "program/code.h"

typedef struct GroundSolver GroundSolver;

typedef enum {
    SOLVER_PAUSED,
    SOLVER_CANDIDATE, /* an answer that may not be the best; it is not blocked */
    SOLVER_ANSWER,
    SOLVER_EXHAUSTED
} SolverResult;

/* NULL if an atom depends on its own negation, or the instances of the query cannot be told apart. */
GroundSolver *solver_create(const Program *layer, GroundProgram *program);

/* Before the first answer: has them come in the order of some sums, which are empty so far. With `fewest`
 * the first sum keeps its least value. With `eager` there are candidates. */
Optimiser *solver_optimise(GroundSolver *solver, uint32_t objectives, bool fewest, bool eager);
/* Adds the weight, which may be 0, to a sum while the literal holds. */
void solver_charge(GroundSolver *solver, uint32_t objective, GroundLiteral literal, Weight weight);
/* Adds an expression over quantities, less its least value. Returns false if it is not linear, or too large.
 */
bool solver_weigh(GroundSolver *solver, uint32_t objective, Term expression, Weight *least);
/* Adds a number for each instance of the query, if the answer is for that one. */
void solver_rank(GroundSolver *solver, uint32_t objective, const IndexVector *ranks);

/* In place of all that: the answers come by instance of the query, in the order of these places. */
void solver_sort(GroundSolver *solver, const IndexVector *places);

/* Goes on until the job has come to that step. An answer is written to the vectors. */
SolverResult solver_next(GroundSolver *solver, uint64_t deadline, TermVector *bindings,
                         TermVector *abducibles);
/* Whether it is already plain that there is no more answer. */
bool solver_is_finished(const GroundSolver *solver);
const SatCounters *solver_counters(const GroundSolver *solver);

#endif
