/* Each call starts from the last basis. Small arbitrary costs break the ties that would make it cycle. */
#include "arith/exact/simplex.h"

#include "arith/exact/tuning.h"
#include "base/map.h"

#include <math.h>
#include <string.h>

#define NO_PLACE UINT32_MAX

/* Rows are scaled to about 1, so these lie well between a double's precision and any value that matters. */
static const double TOLERANCE = 1e-11;
static const double LEAST_PIVOT = 1e-11;
static const double PERTURBATION = 1e-7;
static const double FARTHEST_FLIP = 1e6;

double *reals_clear(Job *job, RealVector *reals, size_t count) {
    VECTOR_RESERVE(job, *reals, count + 1);
    reals->count = (uint32_t)count;
    return memset(reals->items, 0, count * sizeof(double));
}

/* Two running sums let the additions overlap. */
double reals_dot(const double *left, const double *right, uint32_t count) {
    double even = count % 2 ? left[count - 1] * right[count - 1] : 0;
    double odd = 0;
    for (size_t i = 1; i < count; i += 2) {
        even += left[i - 1] * right[i - 1];
        odd += left[i] * right[i];
    }
    return even + odd;
}

void reals_add(double *restrict total, double factor, const double *restrict reals, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        total[i] += factor * reals[i];
    }
}

static double *row_at(const Simplex *simplex, uint32_t row) {
    return simplex->tableau.items + (size_t)row * simplex->width;
}

static SimplexVariable *basic_at(const Simplex *simplex, uint32_t row) {
    return &simplex->variables.items[simplex->basic.items[row]];
}

static SimplexVariable *nonbasic_at(const Simplex *simplex, uint32_t column) {
    return &simplex->variables.items[simplex->nonbasic.items[column]];
}

static void count_rows(const Simplex *simplex, uint32_t rows) {
    job_step(simplex->job, 1 + (uint64_t)rows * simplex->width / FLOPS_PER_STEP);
}

static void put(Simplex *simplex, uint32_t variable, bool is_basic, uint32_t place) {
    (is_basic ? simplex->basic : simplex->nonbasic).items[place] = variable;
    simplex->variables.items[variable].is_basic = is_basic;
    simplex->variables.items[variable].place = place;
}

Simplex simplex_create(Job *job, uint32_t width) {
    Simplex simplex = {.job = job, .width = width};
    for (uint32_t i = 0; i < width; i++) {
        VECTOR_PUSH(job, simplex.variables, (SimplexVariable){-INFINITY, INFINITY, 0, i, false});
        VECTOR_PUSH(job, simplex.nonbasic, i);
    }
    return simplex;
}

/* Adds a multiple of a variable, in terms of those that are not basic. */
static void express(const Simplex *simplex, double *total, double factor, uint32_t number) {
    const SimplexVariable *variable = &simplex->variables.items[number];
    if (!variable->is_basic) {
        total[variable->place] += factor;
    } else if (factor != 0) {
        reals_add(total, factor, row_at(simplex, variable->place), simplex->width);
        count_rows(simplex, 1);
    }
}

uint32_t simplex_add_row(Simplex *simplex, const double *factors) {
    const uint32_t row = simplex->basic.count;
    for (uint32_t i = 0; i < simplex->width; i++) {
        VECTOR_PUSH(simplex->job, simplex->rows, factors[i]);
        VECTOR_PUSH(simplex->job, simplex->tableau, 0);
    }
    for (uint32_t i = 0; i < simplex->width; i++) {
        express(simplex, row_at(simplex, row), factors[i], i);
    }
    count_rows(simplex, 8);
    VECTOR_PUSH(simplex->job, simplex->basic, simplex->variables.count);
    VECTOR_PUSH(simplex->job, simplex->variables, (SimplexVariable){-INFINITY, INFINITY, 0, row, true});
    return simplex->variables.count - 1;
}

void simplex_reset(Simplex *simplex) {
    for (uint32_t i = 0; i < simplex->variables.count; i++) {
        put(simplex, i, i >= simplex->width, i < simplex->width ? i : i - simplex->width);
    }
    for (uint32_t i = 0; i < simplex->rows.count; i++) {
        simplex->tableau.items[i] = simplex->rows.items[i];
    }
}

/* Moves a variable to the bound that its cost asks for. Where there is none, the cost goes instead. */
static void place_by_cost(Simplex *simplex, uint32_t column) {
    SimplexVariable *variable = nonbasic_at(simplex, column);
    double *cost = &simplex->costs.items[column];
    const double wanted = *cost > 0 ? variable->low : variable->high;
    if (fabs(*cost) > PERTURBATION && fabs(wanted - variable->value) < FARTHEST_FLIP) {
        variable->value = wanted;
    }
    variable->value = variable->value < variable->low    ? variable->low
                      : variable->value > variable->high ? variable->high
                                                         : variable->value;
    const double noise = PERTURBATION * (1 + (double)(hash_mix(simplex->job->steps, column) % 1024) / 1024);
    *cost = variable->value == variable->low    ? (*cost > 0 ? *cost : 0) + noise
            : variable->value == variable->high ? (*cost < 0 ? *cost : 0) - noise
                                                : 0;
}

/* Makes the basis dual feasible under the present bounds. */
static void prepare(Simplex *simplex, RealVector *scratch) {
    express(simplex, reals_clear(simplex->job, &simplex->costs, simplex->width), -1, simplex->width - 1);
    double *values = reals_clear(simplex->job, scratch, simplex->width);
    for (uint32_t column = 0; column < simplex->width; column++) {
        place_by_cost(simplex, column);
        values[column] = nonbasic_at(simplex, column)->value;
    }
    for (uint32_t row = 0; row < simplex->basic.count; row++) {
        basic_at(simplex, row)->value = reals_dot(row_at(simplex, row), values, simplex->width);
    }
    count_rows(simplex, simplex->basic.count + 8);
}

/* How far the variable must rise to meet its bounds. */
static double shortfall(const SimplexVariable *variable) {
    const double gap = variable->value < variable->low    ? variable->low - variable->value
                       : variable->value > variable->high ? variable->high - variable->value
                                                          : 0;
    return fabs(gap) > TOLERANCE * (1 + fabs(variable->value)) ? gap : 0;
}

/* The row that is farthest from its bounds, in proportion to its length. */
static uint32_t leaving_row(const Simplex *simplex) {
    uint32_t best = NO_PLACE;
    double farthest = 0;
    for (uint32_t row = 0; row < simplex->basic.count; row++) {
        const double gap = shortfall(basic_at(simplex, row));
        if (gap * gap > farthest) {
            const double distance =
                gap * gap / (1 + reals_dot(row_at(simplex, row), row_at(simplex, row), simplex->width));
            best = distance > farthest ? row : best;
            farthest = distance > farthest ? distance : farthest;
            count_rows(simplex, 1);
        }
    }
    return best;
}

/* The cheapest column that can move the row in this direction. Among near ties, a large pivot wins. */
static uint32_t entering_column(const Simplex *simplex, const double *row, bool rises) {
    uint32_t best = NO_PLACE;
    double least = INFINITY;
    for (uint32_t column = 0; column < simplex->width; column++) {
        const SimplexVariable *variable = nonbasic_at(simplex, column);
        const double size = fabs(row[column]);
        const double cost = fabs(simplex->costs.items[column]) + PERTURBATION / 16;
        if (size > LEAST_PIVOT && cost < least * size &&
            ((row[column] > 0) == rises ? variable->value < variable->high
                                        : variable->value > variable->low)) {
            least = cost / size;
            best = column;
        }
    }
    count_rows(simplex, 4);
    return best;
}

static void substitute(const Simplex *simplex, double *target, uint32_t column, const double *definition) {
    const double factor = target[column];
    target[column] = 0;
    if (fabs(factor) > LEAST_PIVOT / 1024) {
        reals_add(target, factor, definition, simplex->width);
        count_rows(simplex, 1);
    }
}

static void pivot(Simplex *simplex, uint32_t row, uint32_t column, double gap) {
    double *definition = row_at(simplex, row);
    const double inverse = 1 / definition[column];
    definition[column] = -1;
    for (uint32_t i = 0; i < simplex->width; i++) {
        definition[i] *= -inverse;
    }
    for (uint32_t other = 0; other < simplex->basic.count; other++) {
        if (other != row) {
            basic_at(simplex, other)->value += row_at(simplex, other)[column] * gap * inverse;
            substitute(simplex, row_at(simplex, other), column, definition);
        }
    }
    substitute(simplex, simplex->costs.items, column, definition);
    basic_at(simplex, row)->value = gap > 0 ? basic_at(simplex, row)->low : basic_at(simplex, row)->high;
    nonbasic_at(simplex, column)->value += gap * inverse;
    const uint32_t leaving = simplex->basic.items[row];
    put(simplex, simplex->nonbasic.items[column], true, row);
    put(simplex, leaving, false, column);
    job_step(simplex->job, simplex->basic.count / 8);
}

SimplexOutcome simplex_solve(Simplex *simplex, uint64_t deadline, RealVector *multipliers) {
    prepare(simplex, multipliers);
    while (simplex->job->steps < deadline) {
        const uint32_t row = leaving_row(simplex);
        if (row == NO_PLACE) {
            return SIMPLEX_FEASIBLE;
        }
        const double gap = shortfall(basic_at(simplex, row));
        const uint32_t column = entering_column(simplex, row_at(simplex, row), gap > 0);
        if (column != NO_PLACE) {
            pivot(simplex, row, column, gap);
            continue;
        }
        reals_clear(simplex->job, multipliers, simplex->basic.count);
        for (uint32_t i = 0; i < multipliers->count; i++) {
            const SimplexVariable *variable = &simplex->variables.items[simplex->width + i];
            const double factor =
                variable->is_basic ? variable->place == row : -row_at(simplex, row)[variable->place];
            multipliers->items[i] = gap > 0 ? factor : -factor;
        }
        return SIMPLEX_INFEASIBLE;
    }
    return SIMPLEX_LATE;
}

void simplex_release(Simplex *simplex) {
    VECTOR_RELEASE(simplex->job, simplex->variables);
    VECTOR_RELEASE(simplex->job, simplex->rows);
    VECTOR_RELEASE(simplex->job, simplex->tableau);
    VECTOR_RELEASE(simplex->job, simplex->basic);
    VECTOR_RELEASE(simplex->job, simplex->nonbasic);
    VECTOR_RELEASE(simplex->job, simplex->costs);
}
