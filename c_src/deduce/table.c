#include "deduce/table.h"

#include <string.h>

#include "deduce/tuning.h"

static size_t slots_size(const Table *table) {
    return table->slots ? 2 * (size_t)table->answers.capacity * sizeof *table->slots : 0;
}

static void release_slots(Job *job, Table *table) {
    job_release(job, table->slots, slots_size(table));
    table->slots = NULL;
}

static uint32_t *slot_of(const Table *table, Term answer) {
    const uint64_t count = 2 * (uint64_t)table->answers.capacity;
    uint64_t at = term_node(answer)->hash * count >> 32U;
    while (table->slots[at] && table->answers.items[table->slots[at] - 1] != answer) {
        at = at + 1 == count ? 0 : at + 1;
    }
    return &table->slots[at];
}

static bool has_answer(Job *job, Table *table, Term answer) {
    const TermVector *answers = &table->answers;
    if (answers->count <= SCANNED_ANSWERS) {
        bool found = false;
        VECTOR_EACH (known, *answers) {
            found |= *known == answer;
        }
        return found;
    }
    if (!table->slots) {
        table->slots = job_resize(job, NULL, 0, 2 * (size_t)answers->capacity * sizeof *table->slots);
        memset(table->slots, 0, slots_size(table));
        for (uint32_t i = 0; i < answers->count; i++) {
            *slot_of(table, answers->items[i]) = i + 1;
        }
    }
    return *slot_of(table, answer) != 0;
}

bool table_add(Job *job, Table *table, Term answer) {
    if (has_answer(job, table, answer)) {
        return false;
    }
    if (table->answers.count == table->answers.capacity) {
        release_slots(job, table);
    }
    VECTOR_PUSH(job, table->answers, answer);
    if (table->slots) {
        *slot_of(table, answer) = table->answers.count;
    }
    return true;
}

void table_clear(Job *job, Table *table) {
    release_slots(job, table);
    table->answers.count = 0;
}

void table_complete(Job *job, Table *table) {
    release_slots(job, table);
    table->state = TABLE_COMPLETE;
}

static void ask_host(Deduction *deduction, Table *table, uint32_t external) {
    Joiner *joiner = deduction->joiner;
    TermVector solutions = {0};
    joiner->current_goal = table->call.term;
    joiner->call_external(joiner->host, external, table->call.term, &solutions);
    VECTOR_EACH (solution, solutions) {
        table_add(joiner->job, table, *solution);
    }
    VECTOR_RELEASE(joiner->job, solutions);
    table_complete(joiner->job, table);
}

static void check_all_different(Deduction *deduction, Table *table) {
    Job *job = deduction->joiner->job;
    Map seen = {0};
    Term list = term_argument(table->call.term, 0);
    while (term_is(list, KEYWORD_CONS, 2) && map_insert(job, &seen, term_argument(list, 0), 0)) {
        job_step(job, 1);
        list = term_argument(list, 1);
    }
    if (term_kind(list) == TERM_NIL) {
        table_add(job, table, table->call.term);
    }
    map_release(job, &seen);
    table_complete(job, table);
}

Table *table_find(const Deduction *deduction, uint32_t predicate, Term call, Reading reading) {
    return map_get(&deduction->tables, call, (uint64_t)predicate << 2U | reading).pointer;
}

Table *table_for(Deduction *deduction, uint32_t predicate, Term call, Reading reading) {
    Joiner *joiner = deduction->joiner;
    const uint32_t external = joiner_external(joiner, predicate);
    reading = external == NO_EXTERNAL ? reading : READING_EXACT;
    MapValue *entry = map_at(joiner->job, &deduction->tables, call, (uint64_t)predicate << 2U | reading);
    if (entry->pointer) {
        return entry->pointer;
    }
    Table *table = entry->pointer = job_allocate(joiner->job, sizeof *table);
    *table = (Table){.call = {.term = call, .predicate = predicate}, .reading = (uint8_t)reading};
    joiner->tables++;
    if (external != NO_EXTERNAL) {
        ask_host(deduction, table, external);
    } else if (program_predicate(joiner->program, predicate)->all_different && term_is_closed(call)) {
        check_all_different(deduction, table);
    }
    return table;
}
