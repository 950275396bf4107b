/* Saving a machine to go on later, any number of times. Only the conjuncts still to do are kept. */
#include "join/machine.h"

struct Suspension {
    uint32_t cells, pending, bindings, uses, conditions, committed, origin_base;
    uint32_t size;
    Value head;
    const Clause *origin;
    uint64_t data[]; /* those five arrays, in that order */
};

uint32_t machine_suspended_index(const Machine *machine, uint32_t index) {
    uint32_t before = 0;
    for (uint32_t i = machine->first; i < index; i++) {
        before += machine->pending.items[i].state != PENDING_DONE;
    }
    return before;
}

Suspension *machine_suspend(Machine *machine) {
    const uint32_t left = machine_suspended_index(machine, machine->pending.count);
    const size_t size = sizeof(Suspension) + machine->cells.count * sizeof(Value) + left * sizeof(Pending) +
                        machine->bindings.count * sizeof(Binding) + machine->uses.count * sizeof(Use) +
                        machine->conditions.count * sizeof(uint32_t);
    job_step(machine->joiner->job, 1 + machine->cells.count / 16);
    Suspension *suspension = job_resize(machine->joiner->job, NULL, 0, size <= UINT32_MAX ? size : SIZE_MAX);
    *suspension = (Suspension){machine->cells.count,
                               left,
                               machine->bindings.count,
                               machine->uses.count,
                               machine->conditions.count,
                               machine->committed,
                               machine->origin_base,
                               (uint32_t)size,
                               machine->head,
                               machine->origin};
    Value *cell = (Value *)suspension->data;
    VECTOR_EACH (value, machine->cells) {
        *cell++ = (Value){value->term, value->term ? value->base : 0, 0};
    }
    Pending *pending = (Pending *)cell;
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        if (machine->pending.items[i].state != PENDING_DONE) {
            *pending = machine->pending.items[i];
            pending++->behind = 0;
        }
    }
    Binding *binding = (Binding *)pending;
    VECTOR_EACH (made, machine->bindings) {
        *binding++ = *made;
    }
    Use *use = (Use *)binding;
    VECTOR_EACH (made, machine->uses) {
        *use++ = *made;
    }
    uint32_t *condition = (uint32_t *)use;
    VECTOR_EACH (made, machine->conditions) {
        *condition++ = *made;
    }
    return suspension;
}

void machine_restore(Machine *machine, const Suspension *suspension) {
    Job *job = machine->joiner->job;
    machine_reset(machine);
    job_step(job, 1 + suspension->cells / 16);
    const Value *cell = (const Value *)suspension->data;
    VECTOR_RESERVE(job, machine->cells, suspension->cells);
    while (machine->cells.count < suspension->cells) {
        machine->cells.items[machine->cells.count++] = *cell++;
    }
    const Pending *pending = (const Pending *)cell;
    while (machine->pending.count < suspension->pending) {
        VECTOR_PUSH(job, machine->pending, *pending++);
    }
    const Binding *binding = (const Binding *)pending;
    for (; machine->bindings.count < suspension->bindings; binding++) {
        machine_bind(machine, binding->unknown, binding->value);
    }
    const Use *use = (const Use *)binding;
    while (machine->uses.count < suspension->uses) {
        VECTOR_PUSH(job, machine->uses, *use++);
    }
    const uint32_t *condition = (const uint32_t *)use;
    while (machine->conditions.count < suspension->conditions) {
        VECTOR_PUSH(job, machine->conditions, *condition++);
    }
    machine->committed = suspension->committed;
    machine->head = suspension->head;
    machine->origin = suspension->origin;
    machine->origin_base = suspension->origin_base;
    if (machine->origin && machine->origin->statement != NO_STATEMENT) {
        machine->joiner->current_statement = machine->origin->statement;
    }
}

void suspension_release(Job *job, Suspension *suspension) {
    job_release(job, suspension, suspension ? suspension->size : 0);
}

bool machine_has_unknown(const Machine *machine) {
    bool found = machine->bindings.count || machine->conditions.count ||
                 (machine->head.term && term_has_unknown(machine->head.term));
    for (uint32_t i = 0; i < machine->cells.count && !found; i++) {
        found = machine->cells.items[i].term && term_has_unknown(machine->cells.items[i].term);
    }
    for (uint32_t i = machine->first; i < machine->pending.count && !found; i++) {
        found = term_has_unknown(machine->pending.items[i].conjunct->term);
    }
    return found;
}
