/* The tasks for isl. All but the last three functions run in the worker's thread.
 *
 * isl passes NULL on after an error, and records the error in its context, which the worker reads at the end.
 */
#include "arith/exact/solvers.h"
#include "arith/exact/tuning.h"
#include "arith/exact/worker.h"

#include <isl/aff.h>
#include <isl/constraint.h>
#include <isl/mat.h>
#include <isl/point.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val_gmp.h>

typedef struct {
    isl_ctx *context;
    const Problem *problem;
    isl_val_list *values;
} Task;

static bool has_failed(const Task *task) {
    return isl_ctx_last_error(task->context) != isl_error_none || isl_ctx_aborted(task->context);
}

static isl_val *value_of(const Task *task, Number number) {
    if (!number_is_finite(number)) {
        return number < 0 ? isl_val_neginfty(task->context) : isl_val_infty(task->context);
    }
    IntegerView view;
    mpz_t copy = {*number_mpz(number, &view)};
    return isl_val_int_from_gmp(task->context, copy);
}

/* Column 0 of a matrix holds the constants. The sign is 1 for the row's low end, and -1 for its high end. */
static isl_mat *put_row(const Task *task, isl_mat *matrix, int place, const Row *row, int sign) {
    for (uint32_t column = 1; column <= task->problem->columns.count; column++) {
        matrix = isl_mat_set_element_si(matrix, place, (int)column, 0);
    }
    matrix = isl_mat_set_element_val(matrix, place, 0,
                                     value_of(task, sign > 0 ? -row->values.low : row->values.high));
    for (uint32_t i = row->first; i < row->first + row->count; i++) {
        const Entry entry = task->problem->entries.items[i];
        const int column = (int)entry.column + 1;
        isl_val *total =
            isl_val_add(isl_mat_get_element_val(matrix, place, column), value_of(task, sign * entry.factor));
        matrix = isl_mat_set_element_val(matrix, place, column, total);
    }
    return matrix;
}

/* Without a matrix it only counts. */
static isl_mat *put_ends(const Task *task, isl_mat *matrix, int *place, const Row *row, bool equations) {
    for (int sign = 1; interval_is_point(row->values) == equations && sign >= (equations ? 1 : -1);
         sign -= 2) {
        if (number_is_finite(sign > 0 ? row->values.low : row->values.high)) {
            matrix = matrix ? put_row(task, matrix, *place, row, sign) : NULL;
            ++*place;
        }
    }
    return matrix;
}

/* The equations, or the inequalities, of one case, or with NULL of all disjunctions that have a single case.
 */
static isl_mat *matrix_of(const Task *task, const Span *only, bool equations) {
    const Problem *problem = task->problem;
    isl_mat *matrix = NULL;
    for (int pass = 0; pass < 2; pass++) {
        int place = 0;
        for (uint32_t i = 0; i < (only ? 1 : problem->disjunctions.count); i++) {
            if (!only && problem->disjunctions.items[i].count != 1) {
                continue;
            }
            const Span rows = only ? *only : problem->cases.items[problem->disjunctions.items[i].first];
            for (uint32_t j = rows.first; j < rows.first + rows.count; j++) {
                matrix = put_ends(task, matrix, &place, &problem->rows.items[j], equations);
            }
        }
        matrix =
            pass == 0 ? isl_mat_alloc(task->context, (unsigned)place, problem->columns.count + 1) : matrix;
    }
    return matrix;
}

static isl_space *space_of(const Task *task) {
    return isl_space_set_alloc(task->context, 0, task->problem->columns.count);
}

static isl_basic_set *polyhedron(const Task *task, const Span *only) {
    isl_mat *equations = matrix_of(task, only, true);
    isl_mat *inequalities = matrix_of(task, only, false);
    return isl_basic_set_from_constraint_matrices(space_of(task), equations, inequalities, isl_dim_cst,
                                                  isl_dim_param, isl_dim_set, isl_dim_div);
}

static bool row_holds(const Task *task, const Row *row) {
    isl_val *total = isl_val_zero(task->context);
    for (uint32_t i = row->first; i < row->first + row->count; i++) {
        const Entry entry = task->problem->entries.items[i];
        total = isl_val_add(total, isl_val_mul(value_of(task, entry.factor),
                                               isl_val_list_get_at(task->values, (int)entry.column)));
    }
    isl_val *low = value_of(task, row->values.low);
    isl_val *high = value_of(task, row->values.high);
    const bool holds = isl_val_le(low, total) == isl_bool_true && isl_val_le(total, high) == isl_bool_true;
    isl_val_free(low);
    isl_val_free(high);
    isl_val_free(total);
    return holds;
}

static bool disjunction_holds(const Task *task, Span disjunction) {
    bool holds = disjunction.count == 1;
    for (uint32_t i = disjunction.first; !holds && i < disjunction.first + disjunction.count; i++) {
        const Span rows = task->problem->cases.items[i];
        holds = true;
        for (uint32_t j = rows.first; holds && j < rows.first + rows.count; j++) {
            holds = row_holds(task, &task->problem->rows.items[j]);
        }
    }
    return holds;
}

/* Sets the task's values to a point of the set, if it has one. */
static bool sample(Task *task, isl_basic_set *set) {
    isl_point *point = isl_basic_set_sample_point(isl_basic_set_copy(set));
    const bool exists = isl_point_is_void(point) == isl_bool_false;
    task->values = isl_val_list_clear(task->values);
    for (uint32_t i = 0; exists && i < task->problem->columns.count; i++) {
        task->values =
            isl_val_list_add(task->values, isl_point_get_coordinate_val(point, isl_dim_set, (int)i));
    }
    isl_point_free(point);
    return exists;
}

/* Splits only on a disjunction that the sample violates, so the depth is at most the number of disjunctions.
 */
static bool search(Task *task, isl_basic_set *set) {
    bool solved = sample(task, set);
    const Span *violated = NULL;
    for (uint32_t i = 0; solved && i < task->problem->disjunctions.count; i++) {
        violated = &task->problem->disjunctions.items[i];
        solved = disjunction_holds(task, *violated);
    }
    for (uint32_t i = 0; !solved && violated && i < violated->count && !has_failed(task); i++) {
        isl_basic_set *part = polyhedron(task, &task->problem->cases.items[violated->first + i]);
        solved = search(task, isl_basic_set_intersect(isl_basic_set_copy(set), part));
    }
    isl_basic_set_free(set);
    return solved;
}

/* A point and then a mark, or nothing. Reading the problem takes many cheap operations, which do not count.
 */
static isl_val_list *solve(isl_ctx *context, const Problem *problem) {
    Task task = {context, problem, isl_val_list_alloc(context, 0)};
    const unsigned long budget = isl_ctx_get_max_operations(context);
    isl_ctx_set_max_operations(context, NO_BUDGET);
    isl_basic_set *whole = polyhedron(&task, NULL);
    isl_ctx_reset_operations(context);
    isl_ctx_set_max_operations(context, budget);
    if (search(&task, whole)) {
        return isl_val_list_add(task.values, isl_val_one(context));
    }
    return has_failed(&task) ? isl_val_list_free(task.values) : isl_val_list_clear(task.values);
}

static void write_value(Task *task, isl_val *value) {
    task->values = isl_val_list_add(task->values, value);
}

static void write_sum(Task *task, isl_aff *sum) {
    static const enum isl_dim_type kinds[] = {isl_dim_in, isl_dim_div};
    isl_val *scale = isl_aff_get_denominator_val(sum);
    write_value(task, isl_val_mul(isl_aff_get_constant_val(sum), isl_val_copy(scale)));
    for (int kind = 0; kind < 2; kind++) {
        for (int i = 0; i < isl_aff_dim(sum, kinds[kind]); i++) {
            write_value(task,
                        isl_val_mul(isl_aff_get_coefficient_val(sum, kinds[kind], i), isl_val_copy(scale)));
        }
    }
    isl_val_free(scale);
    isl_aff_free(sum);
}

static isl_stat write_row(isl_constraint *row, void *argument) {
    Task *task = argument;
    write_value(task, isl_val_int_from_si(task->context, isl_constraint_is_equality(row)));
    write_sum(task, isl_constraint_get_aff(row));
    isl_constraint_free(row);
    return isl_stat_ok;
}

/* Leaves out the rows that only restate what a division is. */
static isl_stat write_piece(isl_basic_set *piece, void *argument) {
    Task *task = argument;
    isl_constraint_list *rows = isl_basic_set_get_constraint_list(piece);
    for (int i = isl_constraint_list_size(rows) - 1; i >= 0; i--) {
        isl_constraint *row = isl_constraint_list_get_at(rows, i);
        const bool is_needless = isl_constraint_is_div_constraint(row) == isl_bool_true;
        isl_constraint_free(row);
        rows = is_needless ? isl_constraint_list_drop(rows, (unsigned)i, 1) : rows;
    }
    const isl_size divisions = isl_basic_set_dim(piece, isl_dim_div);
    write_value(task, isl_val_int_from_si(task->context, divisions));
    write_value(task, isl_val_int_from_si(task->context, isl_constraint_list_size(rows)));
    for (int i = 0; i < divisions; i++) {
        isl_aff *division = isl_basic_set_get_div(piece, i);
        write_value(task, isl_aff_get_denominator_val(division));
        write_sum(task, division);
    }
    const isl_stat status = isl_constraint_list_foreach(rows, write_row, task);
    isl_constraint_list_free(rows);
    isl_basic_set_free(piece);
    return status;
}

static isl_set *whole_set(const Task *task) {
    isl_set *set = isl_set_from_basic_set(polyhedron(task, NULL));
    VECTOR_EACH (disjunction, task->problem->disjunctions) {
        if (disjunction->count == 1) {
            continue;
        }
        isl_set *cases = isl_set_empty(space_of(task));
        for (uint32_t i = disjunction->first; i < disjunction->first + disjunction->count; i++) {
            cases = isl_set_union(cases,
                                  isl_set_from_basic_set(polyhedron(task, &task->problem->cases.items[i])));
        }
        set = isl_set_remove_redundancies(isl_set_intersect(set, cases));
    }
    return set;
}

static isl_val_list *project(isl_ctx *context, const Problem *problem) {
    Task task = {context, problem, isl_val_list_alloc(context, 0)};
    isl_set *set = whole_set(&task);
    uint32_t named = 0;
    for (uint32_t i = 0; i < problem->columns.count; i++) {
        if (problem->columns.items[i] != NO_TERM) {
            set = isl_set_move_dims(set, isl_dim_param, named, isl_dim_set, i - named, 1);
            named++;
        }
    }
    set =
        isl_set_move_dims(isl_set_from_params(isl_set_params(set)), isl_dim_set, 0, isl_dim_param, 0, named);
    set = isl_set_compute_divs(isl_set_coalesce(isl_set_compute_divs(set)));
    const isl_stat status = isl_set_foreach_basic_set(set, write_piece, &task);
    isl_set_free(set);
    return status == isl_stat_ok ? task.values : isl_val_list_free(task.values);
}

static bool fits(const Problem *problem, uint64_t budget) {
    Job *job = problem->terms->job;
    const bool has_room = problem_matrix_size(problem) <= job->memory_limit / BYTES_PER_ENTRY;
    if (!has_room && budget == NO_BUDGET) {
        job_abort(job, FAULT_MEMORY_LIMIT, NULL, 0);
    }
    return has_room;
}

ExactOutcome solve_by_isl(const Problem *problem, uint64_t budget, NumberVector *values) {
    const uint32_t before = values->count;
    if (!fits(problem, budget) || !worker_run(solve, problem, budget, values)) {
        return EXACT_UNSETTLED;
    }
    if (values->count == before) {
        return EXACT_REFUTED;
    }
    values->count--;
    return EXACT_SOLVED;
}

void project_by_isl(const Problem *problem, NumberVector *numbers) {
    if (fits(problem, NO_BUDGET)) {
        worker_run(project, problem, NO_BUDGET, numbers);
    }
}
