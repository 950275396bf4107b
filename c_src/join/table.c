/* The tables, those that need no evaluation, and the way into deduction. */
#include "join/table.h"

enum {
    SCANNED_ANSWERS = 8,
    MISTRUST_LIMIT = 4,
    SHORT_SCAN = 64
};

bool table_add(Deduction *deduction, Table *table, Term answer) {
    Job *job = deduction->joiner->job;
    TermVector *answers = &table->answers;
    for (uint32_t i = 0; i < answers->count && i < SCANNED_ANSWERS; i++) {
        if (answers->items[i] == answer) {
            return false;
        }
    }
    if (answers->count >= SCANNED_ANSWERS &&
        !map_insert(job, &deduction->answers, (uintptr_t)table, answer)) {
        return false;
    }
    VECTOR_PUSH(job, *answers, answer);
    return true;
}

static void ask_host(Deduction *deduction, Table *table, uint32_t external) {
    Joiner *joiner = deduction->joiner;
    TermVector solutions = {0};
    joiner->current_goal = table->call;
    joiner->call_external(joiner->host, external, table->call, &solutions);
    VECTOR_EACH (solution, solutions) {
        table_add(deduction, table, *solution);
    }
    VECTOR_RELEASE(joiner->job, solutions);
    table->state = TABLE_COMPLETE;
}

static void check_all_different(Deduction *deduction, Table *table) {
    Job *job = deduction->joiner->job;
    Map seen = {0};
    Term list = term_argument(table->call, 0);
    while (term_is(list, KEYWORD_CONS, 2) && map_insert(job, &seen, term_argument(list, 0), 0)) {
        job_step(job, 1);
        list = term_argument(list, 1);
    }
    if (term_kind(list) == TERM_NIL) {
        table_add(deduction, table, table->call);
    }
    map_release(job, &seen);
    table->state = TABLE_COMPLETE;
}

Table *table_for(Deduction *deduction, uint32_t predicate, Term call, bool relaxed) {
    Joiner *joiner = deduction->joiner;
    const uint32_t external = joiner_external(joiner, predicate);
    relaxed = relaxed && external == NO_EXTERNAL;
    MapValue *entry = map_at(joiner->job, &deduction->tables, call, (uint64_t)predicate << 1U | relaxed);
    if (entry->pointer) {
        return entry->pointer;
    }
    Table *table = entry->pointer = job_allocate(joiner->job, sizeof *table);
    *table = (Table){.call = call, .predicate = predicate, .relaxed = relaxed};
    joiner->tables++;
    if (external != NO_EXTERNAL) {
        ask_host(deduction, table, external);
    } else if (program_predicate(joiner->program, predicate)->all_different && term_is_closed(call)) {
        check_all_different(deduction, table);
    }
    return table;
}

static Deduction *deduction_of(Joiner *joiner) {
    if (!joiner->deduction) {
        joiner->deduction = job_allocate(joiner->job, sizeof(Deduction));
        joiner->deduction->joiner = joiner;
        joiner->deduction->machine = machine_create(joiner, &DEDUCTION_STRATEGY, joiner->deduction);
    }
    return joiner->deduction;
}

const TermVector *deduce(Machine *machine, const Pending *pending, bool relaxed, Effort effort) {
    Deduction *deduction = deduction_of(machine->joiner);
    const uint32_t number = pending->conjunct->predicate;
    const Predicate *predicate = program_predicate(machine->joiner->program, number);
    /* A finite recursion is always worth an attempt, as its termination may rest on the table. */
    const bool optional = (!predicate->recursive || predicate->unbounded) &&
                          joiner_external(machine->joiner, number) == NO_EXTERNAL &&
                          machine_operands(machine, pending).unknown;
    const uint64_t mistrust = optional ? map_get(&deduction->mistrust, number + 1, relaxed).number : 0;
    if (mistrust >= MISTRUST_LIMIT) {
        return NULL;
    }
    Table *table =
        table_for(deduction, number, machine_resolve(machine, value_of(pending), RESOLVE_GENERAL), relaxed);
    if (table->state == TABLE_FRESH || (table->state == TABLE_GIVEN_UP && table->effort < effort)) {
        const uint32_t statement = machine->joiner->current_statement;
        evaluate_table(deduction, table, effort);
        machine->joiner->current_statement = statement;
    }
    const bool complete = table->state == TABLE_COMPLETE;
    const bool useful =
        complete && !(relaxed && table->answers.count && VECTOR_LAST(table->answers) == table->call);
    if (optional && (mistrust || !useful)) {
        map_at(machine->joiner->job, &deduction->mistrust, number + 1, relaxed)->number =
            useful ? mistrust - 1 : mistrust + 1;
    }
    return useful ? &table->answers : NULL;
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

bool external_is_ready(Machine *machine, const Pending *pending, uint32_t external, bool closed) {
    const External *declaration = &machine->joiner->externals[external];
    for (uint32_t i = 0; i < declaration->arity; i++) {
        const Value argument = value_argument(value_of(pending), i);
        if (declaration->inputs[i] &&
            !term_is_closed(machine_resolve(machine, argument, closed ? RESOLVE_CELLS : RESOLVE_GENERAL))) {
            return false;
        }
    }
    return true;
}

bool pending_is_ground(Machine *machine, const Pending *pending) {
    const Operands operands = machine_operands(machine, pending);
    if (operands.ground || operands.free || (operands.unknown && !machine->bindings.count)) {
        return operands.ground;
    }
    return term_is_ground(machine_resolve(machine, value_of(pending), RESOLVE_CELLS));
}

uint32_t lookup_cost(Machine *machine, const Pending *pending, uint32_t count, bool keyed) {
    (void)machine;
    (void)pending;
    if (!keyed && count > SHORT_SCAN) {
        return COST_WIDE_LOOKUP + (count < COST_WIDE_LOOKUP ? count : COST_WIDE_LOOKUP - 1);
    }
    return count < COST_WIDE_LOOKUP ? count : COST_WIDE_LOOKUP;
}

uint32_t deduction_cost(Machine *machine, const Pending *pending) {
    const uint32_t external = joiner_external(machine->joiner, pending->conjunct->predicate);
    const bool ground = pending_is_ground(machine, pending);
    if (!ground && (pending->conjunct->negated ||
                    (external != NO_EXTERNAL && !external_is_ready(machine, pending, external, false)))) {
        return COST_NEVER;
    }
    /* A call that may have no end, or that may raise an error, waits for the goals before it. */
    const Predicate *predicate = callee(machine, pending);
    return ground && !predicate->unbounded && external == NO_EXTERNAL ? COST_GROUND_CALL : COST_OPEN_CALL;
}
