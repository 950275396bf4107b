/* The evaluation of a table and of those that it needs.
 *
 * Work waits in one queue, lowest predicate first. So when work of some rank has its turn, every table of a
 * lower rank that was started before is complete, which is all that stratified negation needs. A negation
 * inside a recursion starts its table one level up, and that level runs to its end first; if it needs a table
 * of a lower level, the loop is real. Nothing recurses.
 */
#include "join/table.h"

/* Signs that a call has no end. They apply only to predicates that are `unbounded`. */
enum {
    HASTY_STEPS = 50000,
    PATIENT_STEPS = 200000000,
    STEPS_PER_UNIT = 64, /* of the call's height and the program's size */
    MANY_ANSWERS = 20000,
    GROWING_ANSWERS = 64,
    LARGE_OPEN_TERM = 512 /* compounds with variables, which each step would build anew */
};

static const Predicate *predicate_of(const Deduction *deduction, const Table *table) {
    return program_predicate(deduction->joiner->program, table->predicate);
}

/* Relaxed tables use exact ones, and never the other way round. */
static uint32_t rank_of(const Deduction *deduction, const Table *table) {
    return predicate_of(deduction, table)->rank | (uint32_t)table->relaxed << 31U;
}

static bool precedes(const Queued *a, const Queued *b) {
    return a->key != b->key ? a->key < b->key : a->arrival < b->arrival;
}

static void enqueue(Deduction *deduction, Work *work) {
    const Queued entry = {(uint64_t)rank_of(deduction, work->owner) << 32U | ~work->owner->level,
                          work->started ? 0 : ++deduction->arrivals, work};
    work->queued = true;
    VECTOR_PUSH(deduction->joiner->job, deduction->queue, entry);
    Queued *heap = deduction->queue.items;
    uint32_t at = deduction->queue.count - 1;
    for (; at > 0 && precedes(&entry, &heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = entry;
}

static Work *dequeue(Deduction *deduction) {
    Queued *heap = deduction->queue.items;
    Work *first = heap[0].work;
    const Queued last = VECTOR_POP(deduction->queue);
    uint32_t at = 0;
    for (uint32_t child = 1; child < deduction->queue.count; child = 2 * at + 1) {
        child += child + 1 < deduction->queue.count && precedes(&heap[child + 1], &heap[child]);
        if (!precedes(&heap[child], &last)) {
            break;
        }
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return first;
}

static Work *add_work(Deduction *deduction, Work work) {
    Work *copy = job_resize(deduction->joiner->job, NULL, 0, sizeof work);
    *copy = work;
    if (!work.source || work.source->answers.count) {
        enqueue(deduction, copy);
    }
    return copy;
}

static void release_work(Deduction *deduction, Work *work) {
    suspension_release(deduction->joiner->job, work->suspension);
    job_release(deduction->joiner->job, work, sizeof *work);
}

static void start(Deduction *deduction, Table *table, uint32_t level) {
    table->level = level;
    table->state = TABLE_RUNNING;
    table->parent = deduction->current;
    table->born = deduction->turn;
    VECTOR_PUSH(deduction->joiner->job, deduction->started, table);
    add_work(deduction, (Work){.owner = table, .index = table->predicate});
}

static void give_up(Deduction *deduction, uint8_t effort) {
    for (Table *table = deduction->current; table; table = table->parent) {
        if (table->state == TABLE_RUNNING) {
            table->state = TABLE_GIVEN_UP;
            table->effort = effort;
        }
    }
    deduction->abandoned = deduction->machine->paused = true;
}

static bool may_not_end(const Deduction *deduction) {
    const Predicate *root = predicate_of(deduction, deduction->root);
    return root->unbounded || deduction->joiner->external_count > 0;
}

static uint64_t units(const Deduction *deduction) {
    return (uint64_t)term_height(deduction->root->call) + program_statement_count(deduction->joiner->program);
}

static bool looks_endless(const Deduction *deduction, const Table *table, Term answer) {
    const bool growing =
        term_height(answer) > GROWING_ANSWERS + 2 * (uint64_t)term_height(deduction->root->call);
    return table->answers.count > (growing ? GROWING_ANSWERS : MANY_ANSWERS + 4 * units(deduction)) &&
           may_not_end(deduction);
}

/* Of the term that the machine has just built. */
static bool is_unwieldy(const Deduction *deduction) {
    return deduction->machine->open_nodes > LARGE_OPEN_TERM && may_not_end(deduction);
}

static uint64_t haste(const Deduction *deduction) {
    return may_not_end(deduction) ? HASTY_STEPS + STEPS_PER_UNIT * units(deduction) : UINT64_MAX / 2;
}

static bool is_overdue(const Deduction *deduction) {
    return deduction->joiner->job->steps - deduction->begun > deduction->allowance;
}

/* Patience is for a long computation. It ends with the answer, and at once for a generator. */
static void review_patience(Deduction *deduction, const Table *table) {
    const bool generates = table->answers.count > GROWING_ANSWERS + term_height(table->call) &&
                           predicate_of(deduction, table)->unbounded;
    if (generates || table == deduction->root) {
        const uint64_t enough =
            haste(deduction) + (generates ? 0 : 2 * (deduction->joiner->job->steps - deduction->begun));
        deduction->allowance = enough < deduction->allowance ? enough : deduction->allowance;
    }
}

static void add_answer(Deduction *deduction, Table *table, Term answer) {
    if (!table_add(deduction, table, answer)) {
        return;
    }
    for (Work *consumer = table->consumers; consumer; consumer = consumer->next_consumer) {
        job_step(deduction->joiner->job, 1);
        if (!consumer->queued) {
            enqueue(deduction, consumer);
        }
    }
    review_patience(deduction, table);
    if (answer == table->call) { /* there can be no other that matters */
        table->state = TABLE_COMPLETE;
        deduction->machine->paused = true;
    } else if (looks_endless(deduction, table, answer)) {
        give_up(deduction, EFFORT_ANY);
    } else if (is_overdue(deduction)) {
        give_up(deduction, (uint8_t)deduction->effort);
    }
}

/* Whether a conjunct other than `except` is still to be done. */
static bool has_rest(const Machine *machine, uint32_t except) {
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        if (i != except && pending->state != PENDING_DONE && !pending->conjunct->implied) {
            return true;
        }
    }
    return false;
}

static bool finish(Machine *machine) {
    Deduction *deduction = machine->context;
    if (!deduction->current->relaxed && has_rest(machine, UINT32_MAX)) {
        give_up(deduction, EFFORT_ANY);
        return false;
    }
    const Term answer = machine_resolve(machine, machine->head, RESOLVE_CANONICAL);
    if (is_unwieldy(deduction)) {
        give_up(deduction, EFFORT_ANY);
        return false;
    }
    if (machine->joiner->records_uses && !deduction->current->relaxed) {
        MapValue *source =
            map_at(machine->joiner->job, &machine->joiner->deduced, answer, deduction->current->predicate);
        source->number = source->number ? source->number : (uint32_t)(machine->origin->statement + 1);
    }
    machine_cut(machine);
    add_answer(deduction, deduction->current, answer);
    return false;
}

static uint32_t rate(Machine *machine, const Pending *pending) {
    const Conjunct *conjunct = pending->conjunct;
    if (conjunct->kind != CONJUNCT_CALL || pending->state == PENDING_TRIED) {
        return COST_NEVER;
    }
    const Predicate *predicate = program_predicate(machine->joiner->program, conjunct->predicate);
    const bool relaxed = ((const Deduction *)machine->context)->current->relaxed;
    const bool undecidable =
        predicate->abducible ||
        (conjunct->negated && (!is_deducible(predicate) || (relaxed && predicate->three_valued)));
    return undecidable ? COST_NEVER : deduction_cost(machine, pending);
}

/* A recursive call that ends a body and only hands its answers on is solved for the caller's table, with none
 * of its own. Else member/2 would list the members of every tail of its list. */
static bool continues_in_place(Deduction *deduction, uint32_t index, Term call) {
    Machine *machine = deduction->machine;
    Joiner *joiner = deduction->joiner;
    const uint32_t predicate = machine->pending.items[index].conjunct->predicate;
    const bool relaxed = deduction->current->relaxed;
    if (term_is_closed(call) || has_rest(machine, index) ||
        program_predicate(joiner->program, predicate)->rank !=
            predicate_of(deduction, deduction->current)->rank ||
        map_get(&deduction->tables, call, (uint64_t)predicate << 1U | relaxed).pointer) {
        return false;
    }
    const Term head = machine_resolve(machine, machine->head, RESOLVE_CELLS);
    if (machine->open_nodes > 1) {
        return false;
    }
    const Term parts[] = {head,
                          machine_resolve(machine, value_of(&machine->pending.items[index]), RESOLVE_CELLS),
                          term_small(predicate)};
    const Term tail =
        machine_resolve(machine, (Value){term_tuple(joiner->terms, 3, parts), 0, 0}, RESOLVE_CANONICAL);
    if (map_insert(joiner->job, &deduction->tails, (uintptr_t)deduction->current, tail)) {
        add_work(deduction, (Work){.owner = deduction->current, .start = tail, .index = predicate});
    }
    return true;
}

static bool call(Machine *machine, uint32_t index) {
    Deduction *deduction = machine->context;
    Table *current = deduction->current;
    const Conjunct *conjunct = machine->pending.items[index].conjunct;
    const Term goal = machine_resolve(machine, value_of(&machine->pending.items[index]), RESOLVE_CANONICAL);
    if (is_unwieldy(deduction)) {
        give_up(deduction, EFFORT_ANY);
        return false;
    }
    if (continues_in_place(deduction, index, goal)) {
        return false;
    }
    Table *table = table_for(deduction, conjunct->predicate, goal, current->relaxed && !conjunct->negated);
    if (table->state == TABLE_GIVEN_UP && table->effort >= deduction->effort) {
        machine_mark(machine, index, PENDING_TRIED);
        return true;
    }
    const bool lower = rank_of(deduction, table) < rank_of(deduction, current);
    if (conjunct->negated && !lower && table->state != TABLE_COMPLETE) {
        add_work(deduction,
                 (Work){.owner = current, .suspension = machine_suspend(machine), .denied = table});
        return false;
    }
    if (table->state == TABLE_FRESH || table->state == TABLE_GIVEN_UP) {
        start(deduction, table, lower ? 0 : current->level);
    } else if (table->state == TABLE_RUNNING && !lower && table->level != current->level) {
        give_up(deduction, EFFORT_ANY);
        return false;
    }
    if (lower && table->born != deduction->turn) {
        table->state = TABLE_COMPLETE;
    }
    if (table->state == TABLE_COMPLETE) {
        return use_answers(machine, index, &table->answers);
    }
    Work *work = add_work(deduction, (Work){.owner = current,
                                            .source = lower ? NULL : table,
                                            .suspension = machine_suspend(machine),
                                            .index = machine_suspended_index(machine, index)});
    if (!lower) {
        work->next_consumer = table->consumers;
        table->consumers = work;
        VECTOR_PUSH(deduction->joiner->job, deduction->consumers, work);
    }
    return false;
}

const Strategy DEDUCTION_STRATEGY = {lookup_cost, rate, call, finish};

static void perform(Deduction *deduction, Work *work) {
    Machine *machine = deduction->machine;
    if (work->suspension) {
        machine_restore(machine, work->suspension);
        if (!work->source) {
            machine_run(machine);
            return;
        }
        machine_choose_answer(machine, work->index, &work->source->answers, work->next_answer);
    } else {
        const Term whole = work->start ? work->start : work->owner->call;
        deduction->goal = (Conjunct){.term = whole, .predicate = work->index};
        machine_start(machine, &deduction->goal);
        deduction->goal.term = deduction->joiner->current_goal =
            work->start ? term_argument(whole, 1) : whole;
        machine->head = (Value){work->start ? term_argument(whole, 0) : whole, 0, 0};
        machine_choose_clause(machine, 0);
    }
    machine_retry(machine);
    work->next_answer = work->source ? work->source->answers.count : 0;
}

/* Returns whether the table that the work denies is complete. If not, the work waits for it, or is given up.
 */
static bool complete_denied(Deduction *deduction, Work *work) {
    Table *table = work->denied;
    if (work->started) {
        while (deduction->started.count >= work->started) {
            Table *done = VECTOR_POP(deduction->started);
            done->consumers = NULL;
            done->state = done->state == TABLE_RUNNING ? TABLE_COMPLETE : done->state;
        }
    } else if (table->state == TABLE_RUNNING) {
        give_up(deduction, EFFORT_ANY);
    } else if (table->state != TABLE_COMPLETE) {
        work->started = deduction->started.count + 1;
        start(deduction, table, work->owner->level + 1);
        enqueue(deduction, work);
    }
    return table->state == TABLE_COMPLETE;
}

static void take_turn(Deduction *deduction) {
    Work *work = dequeue(deduction);
    deduction->turn++;
    if (work->owner->state == TABLE_RUNNING) {
        deduction->current = work->owner;
        const bool waited = work->started;
        if (!work->denied || complete_denied(deduction, work)) {
            perform(deduction, work);
        } else if (!waited && work->started) {
            return;
        }
    }
    work->queued = false;
    if (!work->source) {
        release_work(deduction, work);
    }
}

static void wind_up(Deduction *deduction) {
    const bool complete = !deduction->abandoned && deduction->queue.count == 0;
    VECTOR_EACH (entry, deduction->queue) {
        if (!entry->work->source) {
            release_work(deduction, entry->work);
        }
    }
    VECTOR_EACH (consumer, deduction->consumers) {
        release_work(deduction, *consumer);
    }
    VECTOR_EACH (table, deduction->started) {
        (*table)->consumers = NULL;
        if ((*table)->state == TABLE_RUNNING) {
            (*table)->state = complete ? TABLE_COMPLETE : TABLE_FRESH;
        }
    }
    deduction->queue.count = deduction->consumers.count = deduction->started.count = 0;
    map_release(deduction->joiner->job, &deduction->tails);
}

void evaluate_table(Deduction *deduction, Table *table, Effort effort) {
    const Job *job = deduction->joiner->job;
    deduction->begun = job->steps;
    deduction->root = table;
    deduction->current = NULL;
    deduction->effort = effort;
    deduction->abandoned = false;
    deduction->allowance = haste(deduction) + (effort == EFFORT_PATIENT ? PATIENT_STEPS : 0);
    deduction->arrivals = 0;
    start(deduction, table, 0);
    while (deduction->queue.count && !deduction->abandoned) {
        const uint64_t spent = job->steps - deduction->begun;
        if (table->state == TABLE_COMPLETE && (spent > deduction->wasted || spent > haste(deduction))) {
            deduction->wasted += spent; /* so that the same tables are not dropped again and again */
            break;
        }
        if (is_overdue(deduction)) {
            give_up(deduction, (uint8_t)effort);
        } else {
            take_turn(deduction);
        }
    }
    wind_up(deduction);
}
