/* The length of a step is how far it moves each column and each sum, in proportion to that one's range. The
 * basis is kept triangular by plane rotations. Rounding errors only make the directions less good. */
#include "arith/exact/lattice.h"

#include "arith/exact/tuning.h"

#include <math.h>

static const double LOVASZ_FACTOR = 0.99;
static const double WIDEST_RANGE = 1e4;    /* a wider one counts as this, */
static const double EQUATION_RANGE = 1e-2; /* and that of an equation as this */

typedef struct {
    Job *job;
    uint32_t size;
    double *basis;      /* vector K has its first K + 1 coordinates */
    double *directions; /* the inverse of the steps taken */
} Lattice;

static double *vector_at(const Lattice *lattice, double *matrix, uint32_t number) {
    return matrix + (size_t)number * lattice->size;
}

static double range_of(Interval bounds) {
    const double range = interval_is_finite(bounds) ? (double)(bounds.high - bounds.low) : INFINITY;
    return fmax(range, EQUATION_RANGE);
}

/* Turns two coordinates of the vectors from `first` on, so that the first one's second becomes zero. The
 * second coordinates lie `stride` apart. */
static void rotate(const Lattice *lattice, uint32_t first, double *second, size_t stride) {
    double *own = vector_at(lattice, lattice->basis, first) + first;
    const double length = hypot(*own, *second);
    const double cosine = *own / length;
    const double sine = *second / length;
    for (size_t i = 0; i < lattice->size - first; i++) {
        const double old = own[i * lattice->size];
        own[i * lattice->size] = cosine * old + sine * second[i * stride];
        second[i * stride] = cosine * second[i * stride] - sine * old;
    }
    job_step(lattice->job, 2 + 4 * (lattice->size - first) / FLOPS_PER_STEP);
}

static void weigh_sum(const Lattice *lattice, const Relaxation *relaxation, const Quantity *sum) {
    RealVector row = {0};
    reals_clear(lattice->job, &row, lattice->size);
    for (uint32_t i = sum->entries.first; i < sum->entries.first + sum->entries.count; i++) {
        const Entry entry = relaxation->entries.items[i];
        row.items[entry.column] += (double)entry.factor / range_of(sum->bounds);
    }
    for (uint32_t i = 0; i < lattice->size; i++) {
        if (row.items[i] != 0) {
            rotate(lattice, i, row.items + i, 1);
        }
    }
    VECTOR_RELEASE(lattice->job, row);
}

/* Takes from a vector the nearest multiple of an earlier one. */
static void shorten(const Lattice *lattice, uint32_t number, uint32_t earlier) {
    double *vector = vector_at(lattice, lattice->basis, number);
    const double *other = vector_at(lattice, lattice->basis, earlier);
    if (2 * fabs(vector[earlier]) > fabs(other[earlier])) {
        const double times = round(vector[earlier] / other[earlier]);
        reals_add(vector, -times, other, earlier + 1);
        reals_add(vector_at(lattice, lattice->directions, earlier), times,
                  vector_at(lattice, lattice->directions, number), lattice->size);
        job_step(lattice->job, 1 + (lattice->size + earlier) / FLOPS_PER_STEP);
    }
}

static void swap_with_next(const Lattice *lattice, double *matrix, uint32_t number) {
    double *vector = vector_at(lattice, matrix, number);
    for (uint32_t i = 0; i < lattice->size; i++) {
        const double old = vector[i];
        vector[i] = vector[i + lattice->size];
        vector[i + lattice->size] = old;
    }
}

static bool reduce(const Lattice *lattice, uint64_t deadline) {
    for (uint32_t next = 1; next < lattice->size && lattice->job->steps < deadline;) {
        double *before = vector_at(lattice, lattice->basis, next - 1) + next - 1;
        const double *own = before + lattice->size;
        for (uint32_t earlier = next; earlier-- > 0;) {
            shorten(lattice, next, earlier);
        }
        job_step(lattice->job, 1 + 4 * lattice->size / FLOPS_PER_STEP);
        if (own[0] * own[0] + own[1] * own[1] < LOVASZ_FACTOR * before[0] * before[0]) {
            swap_with_next(lattice, lattice->basis, next - 1);
            swap_with_next(lattice, lattice->directions, next - 1);
            rotate(lattice, next - 1, before + 1, lattice->size);
            next -= next > 1;
        } else {
            next++;
        }
    }
    return lattice->job->steps < deadline;
}

/* Whether one step of some column can jump over all values of a sum. */
static bool has_thin_sum(const Relaxation *relaxation) {
    VECTOR_EACH (sum, relaxation->quantities) {
        for (uint32_t i = sum->entries.first; i < sum->entries.first + sum->entries.count; i++) {
            if (fabs((double)relaxation->entries.items[i].factor) > range_of(sum->bounds) + 1) {
                return true;
            }
        }
    }
    return false;
}

void lattice_directions(const Relaxation *relaxation, uint64_t deadline, RealVector *directions) {
    if (!has_thin_sum(relaxation)) {
        return;
    }
    Job *job = relaxation->simplex.job;
    const uint32_t size = relaxation->simplex.width - 1;
    RealVector basis = {0};
    const Lattice lattice = {job, size, reals_clear(job, &basis, (size_t)size * size),
                             reals_clear(job, directions, (size_t)size * size)};
    job_step(job, basis.count / FLOPS_PER_STEP);
    for (uint32_t i = 0; i < size; i++) {
        vector_at(&lattice, lattice.basis, i)[i] =
            1 / fmin(range_of(relaxation->quantities.items[i].bounds), WIDEST_RANGE);
        vector_at(&lattice, lattice.directions, i)[i] = 1;
    }
    VECTOR_EACH (sum, relaxation->quantities) {
        if (sum->entries.count > 0 && interval_is_finite(sum->bounds) && job->steps < deadline) {
            weigh_sum(&lattice, relaxation, sum);
        }
    }
    directions->count = reduce(&lattice, deadline) ? directions->count : 0;
    VECTOR_RELEASE(job, basis);
}
