/* When to give up an evaluation that may have no end.
 *
 * A wide search of bounded depth ends, and nothing does it faster. So patience is spent only on steps that
 * show a sign of having no end, or that the node could prune, and the faster the clearer the sign is. */
#include "deduce/evaluation.h"
#include "deduce/tuning.h"

static bool may_not_end(const Evaluation *evaluation) {
    const Table *root = evaluation->root;
    return program_predicate(evaluation->joiner->program, root->call.predicate)->unbounded ||
           evaluation->joiner->external_count > 0 || root->reading == READING_LABELED;
}

bool is_unwieldy(const Evaluation *evaluation) {
    return evaluation->machine->open_nodes > LARGE_OPEN_TERM && may_not_end(evaluation);
}

void patience_begin(Evaluation *evaluation, uint32_t mistrust) {
    const Joiner *joiner = evaluation->joiner;
    const uint64_t units =
        (uint64_t)term_height(evaluation->root->call.term) + program_statement_count(joiner->program);
    evaluation->patience.reviewed = joiner->job->steps;
    evaluation->patience.haste = LEAST_STEPS + (HASTY_STEPS + STEPS_PER_UNIT * units) / (1 + mistrust);
    evaluation->patience.memory = joiner->job->memory_used;
    evaluation->patience.spent = 0;
    evaluation->patience.recurs = evaluation->patience.generates = false;
}

/* How many steps like the present one would use up all patience; 0 if they cost none. */
static uint64_t allowance(Evaluation *evaluation) {
    const Descent descent = current_frame(evaluation)->descent;
    const uint64_t haste = evaluation->patience.haste;
    const Reading reading = evaluation->root->reading;
    const bool deep = descent.depth > DEEP + term_height(evaluation->root->call.term);
    evaluation->patience.deep += deep;

    const bool prunable = deep && descent.bounded; /* length(L, N), N < 3 */
    const bool counts_down =
        deep && evaluation->streams && evaluation->machine->solved; /* n(M), 7 is M + 1 */
    const bool counts_up =
        evaluation->patience.recurs && (evaluation->streams || evaluation->effort != EFFORT_THOROUGH);
    const bool fans_out =
        evaluation->patience.generates && reading == READING_RELAXED; /* each way to pack items */
    if (evaluation->effort == EFFORT_HASTY || prunable || counts_down || counts_up || fans_out) {
        return haste;
    }
    /* Other clauses wait for their turn, or a test for its operands. */
    const bool holds_back = descent.searches && (deep || descent.bounded);
    if (holds_back || evaluation->patience.generates || reading == READING_LABELED) {
        return haste + (reading == READING_EXACT && descent.counts ? COUNTING_STEPS : GENERATOR_STEPS);
    }
    return deep ? haste + DEEP_STEPS : 0;
}

bool patience_lasts(Evaluation *evaluation) {
    const Job *job = evaluation->joiner->job;
    const uint64_t steps = job->steps - evaluation->patience.reviewed;
    if (steps < REVIEW_STEPS || !may_not_end(evaluation) || job->steps > evaluation->joiner->deadline) {
        return job->steps <= evaluation->joiner->deadline;
    }
    const uint64_t allowed = allowance(evaluation);
    evaluation->patience.reviewed = job->steps;
    evaluation->patience.spent += allowed ? (double)steps / (double)allowed : 0;
    const size_t room =
        (job->memory_limit - evaluation->patience.memory) / 100 *
        (current_frame(evaluation)->descent.searches ? SEARCH_MEMORY_PERCENT : MEMORY_PERCENT);
    return evaluation->patience.spent < 1 && !(allowed && evaluation->wary) &&
           (!allowed || job->memory_used < evaluation->patience.memory + room);
}

bool patience_note_answer(Evaluation *evaluation, const Table *table, Term answer) {
    const Predicate *predicate = program_predicate(evaluation->joiner->program, table->call.predicate);
    const uint32_t count = table->answers.count;
    const uint32_t height = term_height(evaluation->root->call.term);
    if (table == evaluation->root && evaluation->streams) {
        evaluation->patience.spent = 0;
        return true;
    }
    const bool recurs =
        count > MANY_ANSWERS &&
        (table->consumers || evaluation->patience.deep != VECTOR_LAST(evaluation->barriers).deep);
    evaluation->patience.recurs |=
        recurs && table->consumers && predicate->unbounded && evaluation->machine->computed;
    evaluation->patience.generates |= (recurs && predicate->unbounded) ||
                                      (table->reading != READING_EXACT && count > 1) ||
                                      (table == evaluation->root && evaluation->effort == EFFORT_PATIENT);
    /* An aggregate that is given up is undefined, so answers that grow are only a weak sign there. */
    return !recurs || predicate->counted || term_height(answer) <= DEEP + 2 * (uint64_t)height ||
           !may_not_end(evaluation);
}
