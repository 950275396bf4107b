/* The search for the answers of a ground program, as an answer set solver does it.
 *
 * It chooses and learns on every atom, which may assume what nothing needs. So a model that was not reached
 * in order is *shrunk*: among its subsets, each abducible is false unless that fails. Every answer is
 * therefore minimal for its instance of the query, and a clause blocks it together with its supersets.
 */
#ifndef CIFF_GROUND_SOLVER_H
#define CIFF_GROUND_SOLVER_H

#include "ground/program.h"
#include "program/code.h"

typedef struct GroundSolver GroundSolver;

typedef enum {
    SOLVER_PAUSED,
    SOLVER_ANSWER,
    SOLVER_EXHAUSTED
} SolverResult;

/* NULL if an atom depends on its own negation. With `fewest`, only the answers with the fewest assumptions
 * come. */
GroundSolver *solver_create(const Program *layer, GroundProgram *program, bool fewest);
/* Goes on until the job has come to that step. An answer is written to the vectors. */
SolverResult solver_next(GroundSolver *solver, uint64_t deadline, TermVector *bindings,
                         TermVector *abducibles);
/* Whether it is already plain that there is no more answer. */
bool solver_is_finished(const GroundSolver *solver);
const SatCounters *solver_counters(const GroundSolver *solver);

#endif
