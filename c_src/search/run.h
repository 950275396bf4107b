/* A run: one query on one program, giving answers on demand.
 *
 * The run lives in the job of its layer, and is freed with it. Call these functions under job_protect();
 * after a fault only run_current_goal(), run_current_statement() and run_counters() may be used.
 */
#ifndef CIFF_SEARCH_RUN_H
#define CIFF_SEARCH_RUN_H

#include "node/options.h"
#include "program/program.h"

typedef struct Run Run;

/* All terms are closed; their unknowns are the answer's variables. */
typedef struct {
    TermVector bindings;     /* the value of each variable of the query */
    TermVector abducibles;   /* in the order of their assumption */
    TermVector inequalities; /* A \== B, or forall(Unknowns, A \== B) */
    TermVector constraints;  /* goals of library(clpfd) */
    TermVector labels;       /* Unknown = Integer */
    /* With options.proof, a tree in which a parent comes before its children. Each item is
     *   step(Number, Parent, What, Statement, Values, Facts)
     * Steps are numbered from 0, which is the query; its Parent is -1. What is one of
     *   query
     *   goal(G)        proved by the clause Statement
     *   not(G)         refuted
     *   constraint     an instance of the integrity constraint Statement whose body holds. Its parent is the
     *                  last assumption that it matched, or the query
     *   clause(G)      an instance of the clause Statement for G, met while refuting or matching G, that
     *                  calls for its children
     *   assumed(A)
     *   again(Number)  a goal or assumption that has its own step elsewhere
     * Statement is a statement's number, or -1. Values lists `Number = Value` for the variables of the
     * statement that have a value. Facts lists `Atom - Statement` for the atoms of its body that needed no
     * assumption (Statement is the fact or the clause that gave it, or -1), and `Atom - -1` for the
     * assumptions that it matched. Helper predicates of the compiler never appear. */
    TermVector proof;
} Answer;

/* Why a branch could not be decided. */
typedef struct {
    /* universal_variable, negative_loop, nonlinear, or waiting_external */
    const char *cause;
    uint32_t statement; /* or NO_STATEMENT */
    uint32_t variable;  /* its number in the statement, or UINT32_MAX */
    Term goal;          /* may hold variables and unknowns; or NO_TERM */
} Undecided;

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
