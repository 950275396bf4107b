/* The strategy of deduction, and the beginning and end of an evaluation. */
#include "deduce/evaluation.h"
#include "deduce/fold.h"
#include "deduce/tuning.h"

bool give_up(Evaluation *evaluation, Effort effort) {
    VECTOR_EACH (barrier, evaluation->barriers) {
        if (barrier->table->state == TABLE_RUNNING) {
            barrier->table->state = TABLE_GIVEN_UP;
            barrier->table->effort =
                evaluation->wary || evaluation->joiner->job->steps > evaluation->joiner->deadline
                    ? 0
                    : (uint8_t)effort;
        }
    }
    evaluation->machine->paused = true;
    return false;
}

bool restyle(Evaluation *evaluation, uint32_t rank, Style style) {
    map_at(evaluation->joiner->job, &evaluation->deduction->styles, rank, 0)->number = style;
    evaluation->restarts = evaluation->machine->paused = true;
    return false;
}

bool has_rest(const Machine *machine, uint32_t except) {
    for (uint32_t i = machine->first; i < machine_end(machine); i++) {
        const Pending *pending = &machine->pending.items[i];
        if (i != except && pending->state != PENDING_DONE && !pending->conjunct->implied) {
            return true;
        }
    }
    return false;
}

void push_frame(Evaluation *evaluation, Frame frame) {
    Machine *machine = evaluation->machine;
    evaluation->frames.count = machine->frame = machine->frames++;
    VECTOR_PUSH(evaluation->joiner->job, evaluation->frames, frame);
}

/* In a relaxed reading, an abducible stands for this predicate. */
static uint32_t allowed(const Machine *machine, const Pending *pending) {
    return program_allowed(machine->joiner->program, pending->conjunct->predicate, joiner_starts,
                           machine->joiner);
}

static uint32_t rate(Machine *machine, const Pending *pending) {
    const Conjunct *conjunct = pending->conjunct;
    if (conjunct->kind != CONJUNCT_CALL || pending->state == PENDING_TRIED) {
        return COST_NEVER;
    }
    const Predicate *predicate = callee(machine, pending);
    const bool exact = current_frame(machine->context)->reading == READING_EXACT;
    if (conjunct->folds) {
        return COST_GROUND_CALL;
    }
    if (conjunct->negated && (!is_deducible(predicate) || (!exact && predicate->three_valued))) {
        return COST_NEVER;
    }
    /* What could hold says nothing of a result, but shows whether an aggregate may depend on itself. */
    if (predicate->aggregate && !exact && (predicate->abductive || !has_globals(machine, pending, false))) {
        return predicate->negative_loop ? COST_EARLY_CALL : COST_NEVER;
    }
    if (!exact && predicate->unbounded && awaits_result(machine, pending)) {
        return COST_NEVER;
    }
    if (predicate->abducible) {
        return allowed(machine, pending) == NO_PREDICATE ? COST_NEVER : COST_OPEN_CALL;
    }
    return deduction_cost(machine, pending);
}

/* An equation only computes a result, and a test after the call is how Prolog would have it. */
static bool has_waiting_test(const Machine *machine, uint32_t index) {
    for (uint32_t i = machine->first; i < machine_end(machine); i++) {
        const Conjunct *conjunct = machine->pending.items[i].conjunct;
        const bool tests =
            conjunct->kind == CONJUNCT_CONSTRAINT ? term_keyword(conjunct->term) != KEYWORD_EQ : i < index;
        if (tests && machine->pending.items[i].state != PENDING_DONE) {
            return true;
        }
    }
    return false;
}

static bool call(Machine *machine, uint32_t index) {
    Evaluation *evaluation = machine->context;
    const Pending *pending = &machine->pending.items[index];
    const Predicate *predicate = callee(machine, pending);
    if (!patience_lasts(evaluation)) {
        return give_up(evaluation, evaluation->effort);
    }
    Descent descent = current_frame(evaluation)->descent;
    descent.bounded =
        descent.bounded || (machine->first + 1 < machine_end(machine) && has_waiting_test(machine, index));
    descent.bounded &= !predicate->counted; /* no test outside can prune its elements */
    descent.counts |= predicate->counted;
    descent.searches = machine->choices.count > evaluation->barriers.count;
    if (descent.rank != predicate->rank) {
        descent.rank = predicate->rank;
        descent.invocation = ++evaluation->depth_first.invocations;
    } else if (!has_argument(machine, pending, predicate->descending)) {
        descent.depth++;
    }
    if (pending->conjunct->folds) {
        return call_elements(evaluation, index, descent);
    }
    if (runs_depth_first(evaluation, pending)) {
        return call_depth_first(evaluation, index, descent);
    }
    return call_tabled(evaluation, index,
                       predicate->abducible ? allowed(machine, pending) : pending->conjunct->predicate,
                       descent);
}

static bool finish(Machine *machine) {
    Evaluation *evaluation = machine->context;
    const Frame *frame = current_frame(evaluation);
    if (!patience_lasts(evaluation)) {
        return give_up(evaluation, evaluation->effort);
    }
    /* An aggregate needs each value of a range, however long. */
    const bool labels = frame->labels || (frame->reading == READING_EXACT && frame->descent.counts &&
                                          has_rest(machine, UINT32_MAX));
    if ((labels || frame->reading == READING_LABELED) &&
        machine_label(machine, NULL, labels ? INT64_MAX : machine_values_left(machine, GENERATOR_STEPS))) {
        return false;
    }
    if (frame->reading == READING_EXACT && has_rest(machine, UINT32_MAX)) {
        return give_up(evaluation, EFFORT_ANY);
    }
    return frame->exit == EXIT_ANSWER ? add_answer(evaluation) : exit_depth_first(evaluation);
}

/* A barrier that is no table's is that of a negated call, which has now failed. */
static bool resume(Machine *machine) {
    Evaluation *evaluation = machine->context;
    if (VECTOR_LAST(evaluation->barriers).choice == machine->choices.count - 1) {
        return resume_table(evaluation);
    }
    machine->choices.count--;
    return true;
}

static const Strategy STRATEGY = {lookup_cost, rate, call, finish, resume, true};

Evaluation *evaluation_create(Deduction *deduction) {
    Evaluation *evaluation = job_allocate(deduction->joiner->job, sizeof *evaluation);
    evaluation->deduction = deduction;
    evaluation->joiner = deduction->joiner;
    evaluation->machine = machine_create(deduction->joiner, &STRATEGY, evaluation);
    evaluation->machine->records_uses = false;
    return evaluation;
}

static void wind_up(Evaluation *evaluation) {
    close_tables(evaluation, 0, false);
    evaluation->barriers.count = evaluation->agenda.count = 0;
    map_release(evaluation->joiner->job, &evaluation->tails);
}

static void start_root(Evaluation *evaluation) {
    Table *root = evaluation->root;
    evaluation->restarts = evaluation->repeats_answers = false;
    evaluation->cycles = 0;
    evaluation->depth_first.samples = 0;
    evaluation->depth_first.next_compaction = COMPACTED_CELLS;
    machine_start(evaluation->machine, &root->call);
    const Predicate *predicate = program_predicate(evaluation->joiner->program, root->call.predicate);
    const Descent descent = {.rank = predicate->rank,
                             .invocation = ++evaluation->depth_first.invocations,
                             .counts = predicate->counted};
    start_table(evaluation, 0, root, descent);
}

void evaluation_continue(Evaluation *evaluation) {
    for (machine_retry(evaluation->machine); evaluation->restarts; machine_retry(evaluation->machine)) {
        wind_up(evaluation);
        start_root(evaluation);
    }
    if (evaluation->root->state != TABLE_RUNNING) {
        wind_up(evaluation);
    }
}

void evaluation_start(Evaluation *evaluation, Table *root, Effort effort, uint32_t mistrust) {
    evaluation->root = root;
    evaluation->effort = effort;
    patience_begin(evaluation, mistrust);
    start_root(evaluation);
    evaluation_continue(evaluation);
}
