/* Calls that have a table: their consumers, and their completion. */
#include "deduce/evaluation.h"
#include "deduce/fold.h"
#include "deduce/tuning.h"

/* The rest of a clause's body, which waits for the answers of one of its calls. */
struct Consumer {
    Consumer *next;
    Table *source;
    Table *owner;
    const Clause *clause;
    const Clause *origin; /* of the owner */
    Descent descent;
    uint32_t index; /* of the call, in the body */
    uint32_t next_answer;
    uint32_t variables; /* of the terms */
    bool queued;
    Term terms[]; /* the answer for the owner and the value of each variable; then a byte for each conjunct's
                     state */
};

static size_t consumer_size(const Body *body) {
    return sizeof(Consumer) + (body->variable_count + 1) * sizeof(Term) + body->length;
}

static uint8_t *states_of(Consumer *consumer) {
    return (uint8_t *)(consumer->terms + consumer->clause->body->variable_count + 1);
}

static void enqueue(Evaluation *evaluation, Consumer *consumer) {
    if (!consumer->queued && consumer->next_answer < consumer->source->answers.count) {
        consumer->queued = true;
        VECTOR_PUSH(evaluation->joiner->job, evaluation->agenda, consumer);
    }
}

static void depend_on(Evaluation *evaluation, uint32_t place) {
    Barrier *barrier = &VECTOR_LAST(evaluation->barriers);
    barrier->oldest = place < barrier->oldest ? place : barrier->oldest;
}

/* Only a recursion that is tabled throughout meets a running table, so the body in view is the owner's. */
static bool suspend(Evaluation *evaluation, uint32_t index, Table *source) {
    Machine *machine = evaluation->machine;
    const Pending *pending = &machine->pending.items[index];
    const Barrier *barrier = &VECTOR_LAST(evaluation->barriers);
    if (pending->conjunct->negated || current_frame(evaluation)->exit != EXIT_ANSWER) {
        return give_up(evaluation, EFFORT_ANY);
    }
    const Body *body = pending->clause->body;
    Consumer *consumer = job_resize(evaluation->joiner->job, NULL, 0, consumer_size(body));
    *consumer = (Consumer){.next = source->consumers,
                           .source = source,
                           .owner = barrier->owner,
                           .clause = pending->clause,
                           .origin = machine->origin,
                           .descent = current_frame(evaluation)->descent,
                           .index = (uint32_t)(pending->conjunct - body->conjuncts)};
    source->consumers = consumer;
    consumer->terms[0] = machine_resolve(machine, barrier->head, RESOLVE_CANONICAL);
    for (uint32_t i = 0; i < body->variable_count; i++) {
        consumer->terms[i + 1] =
            machine_resolve_more(machine, (Value){term_variable(i), pending->base, 0}, RESOLVE_CANONICAL);
    }
    consumer->variables = machine->numbering.leaves.count;
    const Pending *conjuncts = pending - consumer->index;
    for (uint32_t i = 0; i < body->length; i++) {
        states_of(consumer)[i] = i == consumer->index ? PENDING_NEW : conjuncts[i].state;
    }
    evaluation->cycles++;
    depend_on(evaluation, source->place);
    enqueue(evaluation, consumer);
    machine->blame = ALL_CHOICES;
    return false;
}

/* Rebuilds the body, with a choice of the answers that it has not had. */
static void feed(Evaluation *evaluation, Consumer *consumer) {
    Machine *machine = evaluation->machine;
    Barrier *barrier = &VECTOR_LAST(evaluation->barriers);
    const Body *body = consumer->clause->body;
    const uint32_t free = machine_add_cells(machine, consumer->variables + body->variable_count);
    const uint32_t base = free + consumer->variables;
    for (uint32_t i = 0; i < body->variable_count; i++) {
        machine->cells.items[base + i] = (Value){consumer->terms[i + 1], free, 0};
    }
    machine->first = machine->pending.count;
    machine->end = UINT32_MAX;
    for (uint32_t i = 0; i < body->length; i++) {
        machine_push(machine,
                     (Pending){&body->conjuncts[i], consumer->clause, base, 0, states_of(consumer)[i] & 3U});
    }
    barrier->owner = consumer->owner;
    barrier->head = (Value){consumer->terms[0], free, 0};
    machine->origin = consumer->origin;
    push_frame(
        evaluation,
        (Frame){.descent = consumer->descent, .exit = EXIT_ANSWER, .reading = consumer->owner->reading});
    machine->depended = 0;
    machine_choose_answer(machine, machine->first + consumer->index, &consumer->source->answers,
                          consumer->next_answer);
    consumer->next_answer = consumer->source->answers.count;
}

void close_tables(Evaluation *evaluation, uint32_t first, bool complete) {
    Job *job = evaluation->joiner->job;
    while (evaluation->running.count > first) {
        Table *table = VECTOR_POP(evaluation->running);
        for (Consumer *consumer; (consumer = table->consumers);) {
            table->consumers = consumer->next;
            job_release(job, consumer, consumer_size(consumer->clause->body));
        }
        if (complete) {
            table_complete(job, table);
        } else if (table->state == TABLE_RUNNING) {
            table->state = TABLE_FRESH;
        }
    }
}

/* The conjunct is all that the aggregate's clause has, and the result is the last argument of its head. */
static bool give_result(Evaluation *evaluation, uint32_t index, const Table *table) {
    Machine *machine = evaluation->machine;
    Joiner *joiner = evaluation->joiner;
    const Pending *pending = &machine->pending.items[index];
    const Term head = pending->clause->head;
    if (table->state != TABLE_COMPLETE || (table->reading == READING_EXACT && !are_listed(&table->answers))) {
        return give_up(evaluation, EFFORT_ANY);
    }
    machine_mark(machine, index, PENDING_DONE);
    machine->blame = machine->depended = ALL_CHOICES;
    if (table->reading != READING_EXACT) {
        return true;
    }
    const uint32_t number = program_find(joiner->program, term_name(head), term_arity(head), false);
    const Term result = fold_elements(joiner, program_predicate(joiner->program, number), &table->answers);
    machine->computed = true;
    return result &&
           machine_unify(machine, (Value){last_argument(head), pending->base, 0}, (Value){result, 0, 0});
}

static bool consume(Evaluation *evaluation, uint32_t index, Table *table) {
    if (evaluation->machine->pending.items[index].conjunct->folds) {
        return give_result(evaluation, index, table);
    }
    evaluation->cycles += table->cyclic || (table->place < evaluation->running.count &&
                                            evaluation->running.items[table->place] == table);
    return table->state == TABLE_COMPLETE ? use_answers(evaluation->machine, index, &table->answers)
                                          : suspend(evaluation, index, table);
}

bool start_table(Evaluation *evaluation, uint32_t index, Table *table, Descent descent) {
    Machine *machine = evaluation->machine;
    Job *job = evaluation->joiner->job;

    if (table->reading != READING_EXACT) {
        table_clear(job, table);
    }
    table->state = TABLE_RUNNING;
    table->place = evaluation->running.count;
    VECTOR_PUSH(job, evaluation->running, table);
    machine_add_barrier(machine, index);
    machine->floor = machine->choices.count;
    const uint32_t base = machine_add_cells(machine, term_variable_limit(table->call.term));
    VECTOR_PUSH(job, evaluation->barriers,
                (Barrier){.table = table,
                          .owner = table,
                          .head = {table->call.term, base, 0},
                          .origin = machine->origin,
                          .choice = machine->floor - 1,
                          .oldest = table->place,
                          .agenda = evaluation->agenda.count,
                          .cycles = evaluation->cycles,
                          .deep = evaluation->patience.deep});
    push_frame(evaluation, (Frame){.descent = descent, .exit = EXIT_ANSWER, .reading = table->reading});
    evaluation->joiner->current_goal = table->call.term;
    machine->depended = 0;
    const uint32_t goal = machine_push(machine, (Pending){.conjunct = &table->call, .base = base});
    machine->first = machine->pending.count;
    machine->end = UINT32_MAX;
    machine_choose_clause(machine, goal);
    return false;
}

bool resume_table(Evaluation *evaluation) {
    Machine *machine = evaluation->machine;
    const Barrier barrier = VECTOR_LAST(evaluation->barriers);
    Table *table = barrier.table;
    const bool leads = barrier.oldest == table->place;
    while (leads && evaluation->agenda.count > barrier.agenda) {
        Consumer *consumer = VECTOR_POP(evaluation->agenda);
        consumer->queued = false;
        if (consumer->owner->state == TABLE_RUNNING) {
            feed(evaluation, consumer);
            return false;
        }
    }
    const Choice *choice = &VECTOR_POP(machine->choices);
    table->cyclic = evaluation->cycles != barrier.cycles;
    if (leads) {
        close_tables(evaluation, table->place, true);
    }
    if (--evaluation->barriers.count == 0) {
        return false;
    }
    machine->floor = VECTOR_LAST(evaluation->barriers).choice + 1;
    machine->origin = barrier.origin;
    machine->depended = choice->behind;
    depend_on(evaluation, barrier.oldest);
    return consume(evaluation, choice->pending, table);
}

/* A recursive call that ends a body and only hands its answers on is solved for the caller's table, with none
 * of its own. Else a chain would list what each of its links reaches. Returns NO_TERM, or the key of that
 * work. */
static Term last_call(Evaluation *evaluation, uint32_t index, Term call) {
    Machine *machine = evaluation->machine;
    const Pending *pending = &machine->pending.items[index];
    const Frame *frame = current_frame(evaluation);
    if (term_is_closed(call) || frame->exit != EXIT_ANSWER ||
        frame->descent.rank != callee(machine, pending)->rank || has_rest(machine, index) ||
        table_find(evaluation->deduction, pending->conjunct->predicate, call, frame->reading)) {
        return NO_TERM;
    }
    Term parts[] = {call,
                    machine_resolve_more(machine, VECTOR_LAST(evaluation->barriers).head, RESOLVE_CANONICAL),
                    term_small(pending->conjunct->predicate)};
    return machine->open_nodes > 2 /* the two atoms: a head that grows would never repeat */
               ? NO_TERM
               : term_tuple(evaluation->joiner->terms, 3, parts);
}

bool call_tabled(Evaluation *evaluation, uint32_t index, uint32_t predicate, Descent descent) {
    Machine *machine = evaluation->machine;
    const Conjunct *conjunct = machine->pending.items[index].conjunct;
    const Term call = machine_resolve(machine, value_of(&machine->pending.items[index]), RESOLVE_CANONICAL);
    if (is_unwieldy(evaluation)) {
        return give_up(evaluation, EFFORT_ANY);
    }
    Frame frame = *current_frame(evaluation);
    const Term tail = last_call(evaluation, index, call);
    if (tail && !map_insert(evaluation->joiner->job, &evaluation->tails,
                            (uintptr_t)VECTOR_LAST(evaluation->barriers).owner, tail)) {
        evaluation->cycles++;
        return false;
    }
    if (tail) {
        frame.descent = descent;
        push_frame(evaluation, frame);
        machine->first = machine->pending.count;
        machine->end = UINT32_MAX;
        return machine_call(machine, index);
    }
    Table *table =
        table_for(evaluation->deduction, predicate, call, conjunct->negated ? READING_EXACT : frame.reading);
    if (table->state == TABLE_GIVEN_UP && table->effort >= evaluation->effort) {
        machine_mark(machine, index, PENDING_TRIED);
        return true;
    }
    return table->state == TABLE_FRESH || table->state == TABLE_GIVEN_UP
               ? start_table(evaluation, index, table, descent)
               : consume(evaluation, index, table);
}

bool call_elements(Evaluation *evaluation, uint32_t index, Descent descent) {
    Machine *machine = evaluation->machine;
    const Pending *pending = &machine->pending.items[index];
    const bool exact = is_deducible(callee(machine, pending)) && has_globals(machine, pending, false);
    if (!exact && current_frame(evaluation)->reading == READING_EXACT) {
        return give_up(evaluation, EFFORT_ANY);
    }
    Table *table = table_for(evaluation->deduction, pending->conjunct->predicate,
                             machine_resolve(machine, value_of(pending), RESOLVE_CANONICAL),
                             exact ? READING_EXACT : READING_RELAXED);
    return table->state == TABLE_FRESH ||
                   (table->state == TABLE_GIVEN_UP && table->effort < evaluation->effort)
               ? start_table(evaluation, index, table, descent)
               : consume(evaluation, index, table);
}

/* Whether a recursion that was tabled for a repeated call only piles up answers, as all orders of a list do.
 */
static bool only_generates(const Evaluation *evaluation, const Table *table, uint32_t rank) {
    return table->answers.count == GENERATOR_ANSWERS && !evaluation->cycles && !evaluation->repeats_answers &&
           map_get(&evaluation->deduction->styles, rank, 0).number == STYLE_TABLED;
}

bool add_answer(Evaluation *evaluation) {
    Machine *machine = evaluation->machine;
    Joiner *joiner = evaluation->joiner;
    const Barrier *barrier = &VECTOR_LAST(evaluation->barriers);
    Table *table = barrier->owner;
    const Term answer = machine_resolve(machine, barrier->head, RESOLVE_CANONICAL);
    if (is_unwieldy(evaluation)) {
        return give_up(evaluation, EFFORT_ANY);
    }
    machine_cut(machine);
    if (table->state == TABLE_COMPLETE || !table_add(joiner->job, table, answer)) {
        evaluation->repeats_answers = true;
        return false;
    }
    if (joiner->records_uses && table->reading == READING_EXACT) {
        MapValue *source = map_at(joiner->job, &joiner->deduced, answer, table->call.predicate);
        source->number = source->number ? source->number : (uint32_t)(machine->origin->statement + 1);
    }
    for (Consumer *consumer = table->consumers; consumer; consumer = consumer->next) {
        job_step(joiner->job, 1);
        enqueue(evaluation, consumer);
    }
    const uint32_t rank = program_predicate(joiner->program, table->call.predicate)->rank;
    if (answer == table->call.term) { /* there can be no other that matters */
        table_complete(joiner->job, table);
        if (table->reading == READING_RELAXED && !term_is_closed(answer)) {
            machine->blame = ALL_CHOICES; /* it goes on, to see whether it is cyclic */
        } else {
            machine->choices.count = barrier->choice + 1;
        }
    } else if (!patience_note_answer(evaluation, table, answer)) {
        return give_up(evaluation, EFFORT_ANY);
    } else if (only_generates(evaluation, table, rank)) {
        return restyle(evaluation, rank, STYLE_GENERATOR);
    }
    machine->paused = table == evaluation->root && evaluation->streams;
    return false;
}
