#include "arith/number/tasks.h"

void cumulative_operands(TermStore *terms, Term constraint, TermVector *operands) {
    for (Term list = term_argument(constraint, 0); term_is_compound(list); list = term_argument(list, 1)) {
        for (uint32_t i = 0; i < TASK_PARTS; i++) {
            VECTOR_PUSH(terms->job, *operands, term_argument(term_argument(list, 0), i));
        }
    }
    VECTOR_PUSH(terms->job, *operands, term_argument(term_argument(term_argument(constraint, 1), 0), 0));
}

/* Use * max(0, min(1, min(Time - Start + 1, End - Time))) */
static Term use_at(TermStore *terms, const Term *task, Term time) {
    const Term since = term_binary(terms, KEYWORD_PLUS,
                                   term_binary(terms, KEYWORD_MINUS, time, task[PART_START]), term_small(1));
    const Term margin =
        term_binary(terms, KEYWORD_MIN, since, term_binary(terms, KEYWORD_MINUS, task[PART_END], time));
    const Term runs = term_binary(terms, KEYWORD_MAX, term_small(0),
                                  term_binary(terms, KEYWORD_MIN, term_small(1), margin));
    return term_binary(terms, KEYWORD_TIMES, task[PART_USE], runs);
}

void cumulative_loads(TermStore *terms, Term constraint, TermVector *comparisons) {
    VECTOR_LOCAL(terms->job, TermVector, operands);
    cumulative_operands(terms, constraint, &operands);
    for (uint32_t i = 0; i + 1 < operands.count; i += TASK_PARTS) {
        Term load = term_small(0);
        job_step(terms->job, operands.count);
        for (uint32_t k = 0; k + 1 < operands.count; k += TASK_PARTS) {
            load = term_binary(terms, KEYWORD_PLUS, load,
                               use_at(terms, &operands.items[k], operands.items[i + PART_START]));
        }
        const Term comparison = term_binary(terms, KEYWORD_LE, load, VECTOR_LAST(operands));
        VECTOR_PUSH(terms->job, *comparisons, comparison);
    }
}
