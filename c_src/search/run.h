/* A run: one query on one program, giving answers on demand.
 *
 * The run lives in the job of its layer, and is freed with it. Call these functions under job_protect();
 * after a fault, run_next() and run_undecided() may not be used, and run_answer() only after run_fall_back().
 */
#ifndef CIFF_SEARCH_RUN_H
#define CIFF_SEARCH_RUN_H

#include "node/options.h"
#include "node/outcome.h"

typedef struct Run Run;

typedef enum {
    RUN_ANSWER,
    RUN_UNDEFINED,
    RUN_EXHAUSTED
} RunResult;

/* clang-format off */
#define RUN_COUNTERS(X) \
    X(answers) X(steps) X(choices) X(conflicts) X(propagations) X(restarts) X(nogoods) X(deleted_nogoods) \
    X(unfoldings) X(implications) X(tables) X(memory)

typedef struct {
#define X(name) uint64_t name;
    RUN_COUNTERS(X)
#undef X
} RunCounters;
/* clang-format on */

/* The layer is linked and has a query. The options are copied, but what they point to must outlive the run.
 */
Run *run_create(Program *layer, const RunOptions *options);

/* RUN_UNDEFINED comes at most once, and only RUN_EXHAUSTED follows it. */
RunResult run_next(Run *run);

/* These hold until the next run_next(). */
const Answer *run_answer(const Run *run);
const Undecided *run_undecided(const Run *run);

/* After a fault, with options.anytime: makes the best that has been found since the last answer the run's
 * answer. Returns false if there is none. */
bool run_fall_back(Run *run);
/* Whether it has been shown that no answer that is left is better than the last. */
bool run_is_optimal(const Run *run);
/* Returns false if the run has no objective. It may be called in a poll. */
bool run_standing(const Run *run, Standing *standing);

/* Whether it is already plain that run_next() would give RUN_EXHAUSTED. */
bool run_is_finished(const Run *run);

RunCounters run_counters(const Run *run);

/* What was being worked on: for the message of a fault. NO_TERM or NO_STATEMENT if nothing. The goal may hold
 * variables and unknowns, and may be huge. */
Term run_current_goal(const Run *run);
uint32_t run_current_statement(const Run *run);

/* The statement numbers of the integrity constraints that the run has started so far. */
const IndexVector *run_started_constraints(const Run *run);

#endif
