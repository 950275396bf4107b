/* The ways into deduction. */
#include "deduce/evaluation.h"
#include "deduce/tuning.h"
#include "join/late.h"

static Deduction *deduction_of(Joiner *joiner) {
    if (!joiner->deduction) {
        joiner->deduction = job_allocate(joiner->job, sizeof(Deduction));
        joiner->deduction->joiner = joiner;
        joiner->deduction->evaluation = evaluation_create(joiner->deduction);
    }
    return joiner->deduction;
}

static bool is_useful(const Table *table) {
    return table->state == TABLE_COMPLETE && (table->reading == READING_EXACT || !table->answers.count ||
                                              VECTOR_LAST(table->answers) != table->call.term);
}

/* Returns whether the table is complete. */
static bool evaluate(Deduction *deduction, Table *table, Effort effort, uint32_t mistrust) {
    if (table->state == TABLE_FRESH || (table->state == TABLE_GIVEN_UP && table->effort < effort)) {
        evaluation_start(deduction->evaluation, table, effort, mistrust);
        table->solves = deduction->evaluation->machine->solved;
    }
    return table->state == TABLE_COMPLETE;
}

static bool unifies(Machine *machine, const Conjunct *call, Term answer) {
    machine_start(machine, call);
    return machine_unify_atom(machine, machine->pending.items, answer);
}

/* `N is M + 1, N < 5` ends a recursion that counts up, but given N it counts down for ever. So the call takes
 * its answers from the one without its integers, if that ends. */
static void fill_from_general(Deduction *deduction, Table *table) {
    Joiner *joiner = deduction->joiner;
    Machine *machine = deduction->evaluation->machine;
    const Term call = table->call.term;
    VECTOR_LOCAL(joiner->job, TermVector, arguments);
    for (uint32_t i = 0; i < term_arity(call); i++) {
        const Term argument = term_argument(call, i);
        VECTOR_PUSH(joiner->job, arguments,
                    term_is_integer(argument) ? term_variable(term_variable_limit(call) + i) : argument);
    }
    const Term open = term_canonical(
        joiner->terms, term_compound(joiner->terms, term_name(call), arguments.count, arguments.items));
    Table *general =
        arguments.count ? table_for(deduction, table->call.predicate, open, table->reading) : table;
    if (!evaluate(deduction, general, EFFORT_HASTY, 0)) {
        return;
    }
    VECTOR_EACH (answer, general->answers) {
        if (unifies(machine, &table->call, *answer)) {
            table_add(joiner->job, table, machine_resolve(machine, (Value){call, 0, 0}, RESOLVE_CANONICAL));
        }
    }
    table->cyclic = general->cyclic;
    table_complete(joiner->job, table);
}

/* The call's table, after an attempt to complete it; or NULL. The more attempts on a predicate have failed,
 * the less the next may cost. */
static const Table *attempt(Machine *machine, const Pending *pending, Reading reading, Effort effort) {
    Joiner *joiner = machine->joiner;
    Deduction *deduction = deduction_of(joiner);
    const uint32_t number = pending->conjunct->predicate;
    const Predicate *predicate = callee(machine, pending);
    const uint32_t rank = predicate->rank;
    const uint32_t mistrust = (uint32_t)map_get(&deduction->mistrust, rank, reading).number;
    /* A finite recursion is always worth an attempt, as its termination may rest on the table. */
    const bool optional =
        (!predicate->recursive || predicate->unbounded) && joiner_external(joiner, number) == NO_EXTERNAL;
    if ((optional && mistrust >= MOST_MISTRUST && machine_operands(machine, pending).unknown) ||
        machine_has_late_unknown(machine, pending)) {
        return NULL;
    }
    effort = mistrust >= HASTY_MISTRUST && predicate->unbounded ? EFFORT_HASTY : effort;
    Table *table =
        table_for(deduction, number, machine_resolve(machine, value_of(pending), RESOLVE_GENERAL), reading);
    const uint32_t statement = joiner->current_statement;
    if (predicate->recursive && predicate->unbounded && !predicate->descending &&
        !evaluate(deduction, table, EFFORT_HASTY, mistrust) && table->solves) {
        fill_from_general(deduction, table);
    }
    evaluate(deduction, table, effort, mistrust);
    joiner->current_statement = statement;
    if (optional && joiner->job->steps <= joiner->deadline && (mistrust || !is_useful(table))) {
        map_at(joiner->job, &deduction->mistrust, rank, reading)->number =
            is_useful(table) ? mistrust - 1 : mistrust + 1;
    }
    return table;
}

const TermVector *deduce(Machine *machine, const Pending *pending, Effort effort) {
    const Table *table = attempt(machine, pending, READING_EXACT, effort);
    return table && is_useful(table) ? &table->answers : NULL;
}

static bool has_open_answer(const Table *table) {
    VECTOR_EACH (answer, table->answers) {
        if (!term_is_closed(*answer)) {
            return true;
        }
    }
    return false;
}

/* A recursion that comes back to an open call ends only if that gets its values, so there ranges are spelt
 * out. */
const TermVector *deduce_possible(Machine *machine, const Pending *pending, Effort effort, bool labels) {
    const Table *table = attempt(machine, pending, READING_RELAXED, effort);
    if (table && (labels || table->cyclic) && has_open_answer(table)) {
        const Table *labeled =
            attempt(machine, pending, READING_LABELED, effort == EFFORT_HASTY ? EFFORT_PATIENT : effort);
        table = labeled && is_useful(labeled) ? labeled : table;
    }
    return table && is_useful(table) ? &table->answers : NULL;
}

bool use_answers(Machine *machine, uint32_t index, const TermVector *answers) {
    const bool negated = machine->pending.items[index].conjunct->negated;
    if (!negated && answers->count > 1) {
        machine_choose_answer(machine, index, answers, 0);
        return false;
    }
    if (negated) {
        machine_mark(machine, index, PENDING_DONE);
    }
    const bool holds = negated ? answers->count == 0
                               : answers->count == 1 && machine_match(machine, index, answers->items[0]);
    machine->blame = machine->depended;
    return holds;
}

Evaluation *stream_open(Joiner *joiner, bool wary) {
    Deduction *deduction = deduction_of(joiner);
    Evaluation *evaluation = evaluation_create(deduction);
    const uint32_t query = joiner->program->query;
    evaluation->streams = true;
    evaluation->wary = wary;
    const uint64_t start = joiner->job->steps;
    evaluation_start(evaluation,
                     table_for(deduction, query,
                               program_predicate(joiner->program, query)->clauses.items[0].head,
                               READING_EXACT),
                     EFFORT_THOROUGH, 0);
    while (wary && evaluation->root->state == TABLE_RUNNING && joiner->job->steps < start + HASTY_STEPS) {
        evaluation_continue(evaluation);
    }
    return evaluation;
}

Verdict stream_next(Evaluation *evaluation, Term *answer) {
    const Table *table = evaluation->root;
    if (evaluation->given == table->answers.count && table->state == TABLE_RUNNING) {
        evaluation_continue(evaluation);
    }
    if (evaluation->given == table->answers.count || (evaluation->wary && table->state == TABLE_GIVEN_UP)) {
        return table->state == TABLE_COMPLETE ? VERDICT_FALSE : VERDICT_OPEN;
    }
    *answer = table->answers.items[evaluation->given++];
    return VERDICT_TRUE;
}

const TermVector *stream_close(Evaluation *evaluation) {
    close_tables(evaluation, 0, false);
    return &evaluation->root->answers;
}

bool stream_is_finished(const Evaluation *evaluation) {
    const Table *table = evaluation->root;
    return evaluation->given == table->answers.count &&
           (table->state == TABLE_COMPLETE ||
            (table->state == TABLE_RUNNING && evaluation->machine->choices.count == 1));
}
