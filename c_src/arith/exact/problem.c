/* Building problems, and reading their projections. */
#include "arith/exact/solvers.h"

uint32_t problem_column(Problem *problem, Term name) {
    VECTOR_PUSH(problem->terms->job, problem->columns, name);
    return problem->columns.count - 1;
}

void problem_disjunction(Problem *problem) {
    VECTOR_PUSH(problem->terms->job, problem->disjunctions, (Span){problem->cases.count, 0});
}

void problem_case(Problem *problem) {
    VECTOR_PUSH(problem->terms->job, problem->cases, (Span){problem->rows.count, 0});
    VECTOR_LAST(problem->disjunctions).count++;
}

void problem_row(Problem *problem, const Entry *entries, uint32_t count, Interval values) {
    if (!number_is_finite(values.low) && !number_is_finite(values.high)) {
        return;
    }
    Job *job = problem->terms->job;
    VECTOR_PUSH(job, problem->rows, (Row){problem->entries.count, count, values});
    VECTOR_LAST(problem->cases).count++;
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(job, problem->entries, entries[i]);
    }
    job_step(job, 1 + count / 4);
}

void problem_cases(Problem *problem, const Entry *entries, uint32_t count, Set set) {
    for (uint32_t i = !set.starts_inside; i <= set.count; i += 2) {
        problem_case(problem);
        problem_row(problem, entries, count, set_piece(problem->terms, set, i));
    }
}

void problem_plain(Problem *problem) {
    problem_disjunction(problem);
    problem_case(problem);
}

void problem_require(Problem *problem, const Entry *entries, uint32_t count, Set set) {
    const Interval hull = set_is_empty(set) ? (Interval){1, 0} : set_hull(problem->terms, set);
    if (number_is_finite(hull.low) || number_is_finite(hull.high)) {
        problem_plain(problem);
        problem_row(problem, entries, count, hull);
    }
    for (uint32_t i = set_first_gap(set); i < set.count; i += 2) {
        problem_disjunction(problem);
        problem_cases(problem, entries, count, (Set){set.cuts + i - 1, 2, true});
    }
}

uint64_t problem_matrix_size(const Problem *problem) {
    uint64_t height = problem->columns.count;
    VECTOR_EACH (disjunction, problem->disjunctions) {
        const Span rows = disjunction->count == 1 ? problem->cases.items[disjunction->first] : (Span){0, 0};
        for (uint32_t i = rows.first; i < rows.first + rows.count; i++) {
            height += problem->rows.items[i].count > 1;
        }
    }
    return height * problem->columns.count;
}

void problem_release(Problem *problem) {
    Job *job = problem->terms->job;
    VECTOR_RELEASE(job, problem->columns);
    VECTOR_RELEASE(job, problem->entries);
    VECTOR_RELEASE(job, problem->rows);
    VECTOR_RELEASE(job, problem->cases);
    VECTOR_RELEASE(job, problem->disjunctions);
}

typedef struct {
    Scratch scratch;
    const Number *next;
    TermVector leaves; /* the named columns, then the divisions of the piece */
    uint32_t width;
} Reader;

static Term read_sum(Reader *reader) {
    Sum sum = {scratch_allocate(&reader->scratch, reader->width * sizeof(Summand)), 0, *reader->next++};
    for (uint32_t i = 0; i < reader->width; i++) {
        const Number factor = *reader->next++;
        if (factor != 0) {
            sum.items[sum.count++] = (Summand){reader->leaves.items[i], factor};
        }
    }
    return sum_term(reader->scratch.terms, sum);
}

static Term read_row(Reader *reader) {
    const Interval values = {0, *reader->next++ ? 0 : NUMBER_INFINITY};
    Sum sum;
    sum_parse(&reader->scratch, read_sum(reader), NO_TERM, &sum);
    return condition_constraint(
        &reader->scratch, condition_of(&reader->scratch, sum, set_of_interval(&reader->scratch, values)));
}

static Term read_piece(Reader *reader) {
    TermStore *terms = reader->scratch.terms;
    const uint32_t named = reader->leaves.count;
    const uint32_t divisions = (uint32_t)*reader->next++;
    const uint32_t rows = (uint32_t)*reader->next++;
    reader->width = named + divisions;
    for (uint32_t i = 0; i < divisions; i++) {
        const Term divisor = number_term(terms, *reader->next++);
        const Term division = term_binary(terms, KEYWORD_DIV, read_sum(reader), divisor);
        VECTOR_PUSH(terms->job, reader->leaves, division);
    }
    Term *constraints = scratch_allocate(&reader->scratch, rows * sizeof(Term));
    for (uint32_t i = 0; i < rows; i++) {
        constraints[i] = read_row(reader);
    }
    reader->leaves.count = named;
    return term_list(terms, rows, constraints);
}

void problem_project(const Problem *problem, TermVector *disjuncts) {
    Job *job = problem->terms->job;
    NumberVector numbers = {0};
    project_by_isl(problem, &numbers);
    Reader reader = {.scratch = {.terms = problem->terms}, .next = numbers.items};
    VECTOR_EACH (name, problem->columns) {
        if (*name != NO_TERM) {
            VECTOR_PUSH(job, reader.leaves, *name);
        }
    }
    while (numbers.count > 0 && reader.next < numbers.items + numbers.count) {
        const Term piece = read_piece(&reader);
        VECTOR_PUSH(job, *disjuncts, piece);
    }
    scratch_release(&reader.scratch);
    VECTOR_RELEASE(job, reader.leaves);
    VECTOR_RELEASE(job, numbers);
}
