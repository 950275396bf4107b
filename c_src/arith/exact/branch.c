/* Branch and bound, depth first. A node rounds the relaxation's point. If that is no solution, it splits on a
 * direction in which the point is fractional, or else on a disjunction that the point violates. A branch that
 * the refutation below it does not use needs no second side.
 *
 * A bound's reason is the number of a disjunction with one case, or past those the depth of a branch.
 */
#include "arith/exact/lattice.h"
#include "arith/exact/solvers.h"
#include "arith/exact/tuning.h"

#include <math.h>

#define NONE UINT32_MAX

static const double NEARLY_WHOLE = 1e-4;
static const double LARGEST_MAGNITUDE = 0x1p32; /* of a sum whose rounding errors stay well below that */
static const double LARGEST_VALUE = 0x1p50;     /* beyond it a double has no fraction to speak of */

typedef struct {
    uint32_t disjunction; /* or NONE for a split of the variable */
    uint32_t variable;
    Interval sides[2];
    uint32_t tried;   /* sides or cases */
    uint32_t changes; /* of the relaxation, before it */
    bool is_used;
} Branch;

typedef struct {
    const Problem *problem;
    Job *job;
    uint64_t deadline;
    Relaxation relaxation;
    RealVector directions;
    Map sums; /* (row plus 1, 0) and (direction plus 1, 1): the variable plus 1, once it is needed */
    VECTOR(Branch) branches;
    RealVector point;
    IndexVector reasons; /* of the last refutation */
    Solution *solution;
    bool is_sure; /* every leaf so far was refuted */
} Tree;

static bool restrict_row(Tree *tree, uint32_t number, uint32_t reason) {
    const Row *row = &tree->problem->rows.items[number];
    const Entry *entries = tree->problem->entries.items + row->first;
    MapValue *known = map_at(tree->job, &tree->sums, number + UINT64_C(1), 0);
    if (known->number == 0) {
        const int side = number_is_small(row->values.low) - number_is_small(row->values.high);
        known->number = relaxation_sum(&tree->relaxation, entries, row->count, side) + UINT64_C(1);
    }
    const uint32_t variable = (uint32_t)(known->number - 1);
    return variable == NO_SUM ||
           relaxation_restrict(&tree->relaxation, variable, row->values, reason, &tree->reasons);
}

static bool restrict_case(Tree *tree, uint32_t number, uint32_t reason) {
    const Span rows = tree->problem->cases.items[number];
    bool is_possible = true;
    for (uint32_t i = rows.first; is_possible && i < rows.first + rows.count; i++) {
        is_possible = restrict_row(tree, i, reason);
    }
    return is_possible;
}

static bool case_holds(const Tree *tree, Span rows) {
    const Problem *problem = tree->problem;
    bool holds = true;
    for (uint32_t i = rows.first; holds && i < rows.first + rows.count; i++) {
        const Row *row = &problem->rows.items[i];
        Number total = 0;
        for (uint32_t j = row->first; j < row->first + row->count; j++) {
            const Entry entry = problem->entries.items[j];
            total = number_add(
                problem->terms, total,
                number_multiply(problem->terms, entry.factor, tree->solution->values.items[entry.column]));
        }
        job_step(tree->job, 1 + row->count / 8);
        holds = interval_has(row->values, total);
    }
    return holds;
}

/* The last disjunction that the rounded point violates, or NONE. Those of the domains come first, and seldom
 * fail. */
static uint32_t violated_disjunction(const Tree *tree) {
    for (uint32_t i = tree->problem->disjunctions.count; i-- > 0;) {
        const Span cases = tree->problem->disjunctions.items[i];
        bool holds = false;
        for (uint32_t j = cases.first; !holds && j < cases.first + cases.count; j++) {
            holds = case_holds(tree, tree->problem->cases.items[j]);
        }
        if (!holds) {
            return i;
        }
    }
    return NONE;
}

static bool read_point(Tree *tree) {
    for (uint32_t i = 0; i < tree->point.count; i++) {
        const double value = tree->point.items[i] = tree->relaxation.simplex.variables.items[i].value;
        if (!(fabs(value) < LARGEST_VALUE)) {
            return false;
        }
        tree->solution->values.items[i] = (Number)(value + (value < 0 ? -0.5 : 0.5));
    }
    job_step(tree->job, 1 + tree->point.count / 8);
    return true;
}

static bool push_branch(Tree *tree, Branch branch) {
    branch.changes = tree->relaxation.changes.count;
    branch.is_used = true;
    VECTOR_PUSH(tree->job, tree->branches, branch);
    return true;
}

/* The nearer side goes first. */
static bool split(Tree *tree, uint32_t variable, double value) {
    if (variable == NO_SUM) {
        return false;
    }
    Branch branch = {.disjunction = NONE, .variable = variable};
    const bool rises = value - floor(value) >= 0.5;
    branch.sides[rises] = (Interval){-NUMBER_INFINITY, (Number)floor(value)};
    branch.sides[!rises] = (Interval){(Number)floor(value) + 1, NUMBER_INFINITY};
    return push_branch(tree, branch);
}

static uint32_t direction_variable(Tree *tree, uint32_t number, const double *factors) {
    MapValue *known = map_at(tree->job, &tree->sums, number + UINT64_C(1), 1);
    if (known->number == 0) {
        EntryVector entries = {0};
        for (uint32_t i = 0; i < tree->point.count; i++) {
            if (factors[i] != 0) {
                VECTOR_PUSH(tree->job, entries, (Entry){i, (Number)factors[i]});
            }
        }
        known->number = relaxation_sum(&tree->relaxation, entries.items, entries.count, 0) + UINT64_C(1);
        VECTOR_RELEASE(tree->job, entries);
    }
    return (uint32_t)(known->number - 1);
}

/* The thinnest direction in which the point is fractional, or NONE. */
static uint32_t fractional_direction(const Tree *tree) {
    const uint32_t size = tree->point.count;
    for (uint32_t i = tree->directions.count > 0 ? size : 0; i-- > 0;) {
        const double value = reals_dot(tree->directions.items + (size_t)i * size, tree->point.items, size);
        job_step(tree->job, 1 + size / FLOPS_PER_STEP);
        if (!(fabs(value - round(value)) <= NEARLY_WHOLE && fabs(value) < LARGEST_VALUE)) {
            return i;
        }
    }
    return NONE;
}

/* Fails if the fraction may be mere noise. */
static bool split_direction(Tree *tree, uint32_t number) {
    const double *factors = tree->directions.items + (size_t)number * tree->point.count;
    double magnitude = 0;
    for (uint32_t i = 0; i < tree->point.count; i++) {
        magnitude += fabs(factors[i]) * (1 + fabs(tree->point.items[i]));
    }
    return magnitude < LARGEST_MAGNITUDE && split(tree, direction_variable(tree, number, factors),
                                                  reals_dot(factors, tree->point.items, tree->point.count));
}

/* Takes the column that is most fractional. */
static bool split_column(Tree *tree) {
    uint32_t best = NONE;
    double most = 0;
    for (uint32_t i = 0; i < tree->point.count; i++) {
        const double fraction = fabs(tree->point.items[i] - (double)tree->solution->values.items[i]);
        if (fraction > NEARLY_WHOLE && fraction > most) {
            most = fraction;
            best = i;
        }
    }
    return best != NONE && split(tree, best, tree->point.items[best]);
}

static bool branch_on(Tree *tree, uint32_t violated) {
    const uint32_t direction = fractional_direction(tree);
    if (direction != NONE) {
        return split_direction(tree, direction);
    }
    return split_column(tree) || (tree->problem->disjunctions.items[violated].count != 1 &&
                                  push_branch(tree, (Branch){.disjunction = violated}));
}

static void use_reasons(Tree *tree) {
    const uint32_t roots = tree->problem->disjunctions.count;
    while (tree->reasons.count > 0) {
        const uint32_t reason = VECTOR_POP(tree->reasons);
        *(reason < roots ? &tree->solution->core.items[reason]
                         : &tree->branches.items[reason - roots].is_used) = true;
    }
}

/* Returns whether it found a solution. Otherwise it has refuted the node, added a branch, or passed it over.
 */
static bool visit(Tree *tree) {
    const RelaxationOutcome outcome = relaxation_check(&tree->relaxation, tree->deadline, &tree->reasons);
    if (outcome == RELAXATION_REFUTED) {
        return false;
    }
    if (outcome == RELAXATION_FEASIBLE && read_point(tree)) {
        const uint32_t violated = violated_disjunction(tree);
        if (violated == NONE || branch_on(tree, violated)) {
            return violated == NONE;
        }
        simplex_reset(&tree->relaxation.simplex);
    }
    tree->is_sure = false;
    VECTOR_EACH (branch, tree->branches) {
        branch->is_used = true;
    }
    return false;
}

/* Goes to the next node. Returns false if there is none. */
static bool advance(Tree *tree) {
    for (use_reasons(tree); tree->branches.count > 0; use_reasons(tree)) {
        Branch *branch = &VECTOR_LAST(tree->branches);
        const uint32_t reason = tree->problem->disjunctions.count + tree->branches.count - 1;
        const bool is_split = branch->disjunction == NONE;
        const Span cases = is_split ? (Span){0, 2} : tree->problem->disjunctions.items[branch->disjunction];
        relaxation_undo(&tree->relaxation, branch->changes);
        job_step(tree->job, 4);
        if (!branch->is_used || branch->tried == cases.count) {
            if (branch->is_used && !is_split) {
                tree->solution->core.items[branch->disjunction] = true;
            }
            tree->branches.count--;
            continue;
        }
        const uint32_t next = cases.first + branch->tried++;
        branch->is_used = false;
        if (is_split ? relaxation_restrict(&tree->relaxation, branch->variable, branch->sides[next], reason,
                                           &tree->reasons)
                     : restrict_case(tree, next, reason)) {
            return true;
        }
    }
    return false;
}

static ExactOutcome search(Tree *tree) {
    const Problem *problem = tree->problem;
    for (uint32_t i = 0; i < problem->disjunctions.count; i++) {
        const Span cases = problem->disjunctions.items[i];
        if (cases.count == 1 && !restrict_case(tree, cases.first, i)) {
            use_reasons(tree);
            return EXACT_REFUTED;
        }
    }
    lattice_directions(&tree->relaxation, tree->job->steps / 2 + tree->deadline / 2, &tree->directions);
    while (tree->job->steps < tree->deadline) {
        if (visit(tree)) {
            return EXACT_SOLVED;
        }
        if (tree->branches.count > LEAST_DEPTH + BRANCHES_PER_COLUMN * (uint64_t)problem->columns.count) {
            return EXACT_BEYOND;
        }
        if (!advance(tree)) {
            return tree->is_sure                       ? EXACT_REFUTED
                   : tree->job->steps < tree->deadline ? EXACT_BEYOND
                                                       : EXACT_UNSETTLED;
        }
    }
    return EXACT_UNSETTLED;
}

ExactOutcome branch_and_bound(const Problem *problem, uint64_t budget, Solution *solution) {
    Job *job = problem->terms->job;
    const uint32_t columns = problem->columns.count;
    Tree tree = {.problem = problem,
                 .job = job,
                 .deadline = job->steps + budget,
                 .relaxation = relaxation_create(job, columns),
                 .solution = solution,
                 .is_sure = true};
    while (solution->values.count < columns) {
        VECTOR_PUSH(job, solution->values, 0);
    }
    reals_clear(job, &tree.point, columns);
    const ExactOutcome outcome = search(&tree);
    relaxation_release(&tree.relaxation);
    map_release(job, &tree.sums);
    VECTOR_RELEASE(job, tree.directions);
    VECTOR_RELEASE(job, tree.branches);
    VECTOR_RELEASE(job, tree.point);
    VECTOR_RELEASE(job, tree.reasons);
    return outcome;
}
