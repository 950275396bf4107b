/* Which solver gets a problem, and for how long. */
#include "arith/exact/solvers.h"
#include "arith/exact/tuning.h"

static void clear(const Problem *problem, Solution *solution, bool uses_all) {
    Job *job = problem->terms->job;
    solution->values.count = solution->core.count = 0;
    while (solution->core.count < problem->disjunctions.count) {
        VECTOR_PUSH(job, solution->core, uses_all);
    }
}

static ExactOutcome try_branching(const Problem *problem, uint64_t budget, Solution *solution) {
    const Job *job = problem->terms->job;
    const uint64_t size = problem_matrix_size(problem);
    clear(problem, solution, false);
    if (size + job->memory_used / BYTES_PER_ENTRY > job->memory_limit / BYTES_PER_ENTRY) {
        return EXACT_BEYOND;
    }
    return size > budget ? EXACT_UNSETTLED : branch_and_bound(problem, budget, solution);
}

/* With `is_alone`, branching is of no use for the problem. An operation of isl takes about a step for each
 * entry. */
static ExactOutcome try_isl(const Problem *problem, uint64_t budget, bool is_alone, Solution *solution) {
    const uint64_t operations =
        (budget + (is_alone ? ISL_ALONE : 0)) / (ISL_OVERHEAD + problem_matrix_size(problem));
    if (budget != NO_BUDGET && operations < ISL_LEAST) {
        return EXACT_UNSETTLED;
    }
    clear(problem, solution, true);
    return solve_by_isl(problem, budget == NO_BUDGET ? NO_BUDGET : operations, &solution->values);
}

static bool is_settled(ExactOutcome outcome) {
    return outcome == EXACT_SOLVED || outcome == EXACT_REFUTED;
}

ExactOutcome problem_solve(const Problem *problem, uint64_t budget, bool is_wide, Solution *solution) {
    for (uint64_t turn = budget == NO_BUDGET ? FIRST_TURN : budget;; turn *= TURN_GROWTH) {
        ExactOutcome outcome = try_branching(problem, turn, solution);
        if (is_wide && !is_settled(outcome)) {
            outcome =
                try_isl(problem, outcome == EXACT_BEYOND ? budget : turn, outcome == EXACT_BEYOND, solution);
        }
        if (is_settled(outcome) || budget != NO_BUDGET) {
            return is_settled(outcome) ? outcome : EXACT_UNSETTLED;
        }
    }
}

void solution_release(Job *job, Solution *solution) {
    VECTOR_RELEASE(job, solution->values);
    VECTOR_RELEASE(job, solution->core);
}
