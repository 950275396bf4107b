#include "deduce/cost.h"

#include "deduce/fold.h"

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

bool has_argument(Machine *machine, const Pending *pending, uint32_t mask) {
    const Value atom = {atom_core(pending->conjunct->term), pending->base, 0};
    for (uint32_t i = 0; i < term_arity(atom.term) && i < INDEXED_ARGUMENTS && mask >> i; i++) {
        if ((mask >> i & 1U) && !term_is_variable(machine_value(machine, value_argument(atom, i)).term)) {
            return true;
        }
    }
    return false;
}

uint32_t lookup_cost(Machine *machine, const Pending *pending, uint32_t count, bool keyed) {
    (void)machine;
    (void)pending;
    if (!keyed && count > SHORT_SCAN) {
        return COST_KEYED_CALL + (count < COST_KEYED_CALL ? count : COST_KEYED_CALL - 1);
    }
    return count < COST_KEYED_CALL ? count : COST_KEYED_CALL;
}

/* Whether a recursion had better wait for a later call that is sure to end: for any ground one if it takes no
 * term apart, and for the next if it would have to guess that term. */
static bool is_early(Machine *machine, const Pending *pending, const Predicate *predicate) {
    if (pending + 1 == machine->pending.items + machine_end(machine) || !predicate->recursive ||
        has_argument(machine, pending, predicate->descending)) {
        return false;
    }
    for (const Pending *next = pending + 1; next < machine->pending.items + machine_end(machine); next++) {
        if (next->state == PENDING_NEW && next->conjunct->kind == CONJUNCT_CALL &&
            has_argument(machine, next, callee(machine, next)->descending) &&
            (predicate->descending ? next == pending + 1 : machine_operands(machine, next).ground)) {
            return true;
        }
    }
    return false;
}

uint32_t deduction_cost(Machine *machine, const Pending *pending) {
    const uint32_t external = joiner_external(machine->joiner, pending->conjunct->predicate);
    const Predicate *predicate = callee(machine, pending);
    if ((pending->conjunct->negated && !pending_is_ground(machine, pending)) ||
        (external != NO_EXTERNAL && !external_is_ready(machine, pending, external, false))) {
        return COST_NEVER;
    }
    if (predicate->aggregate) {
        return has_globals(machine, pending, false) ? COST_KEYED_CALL : COST_NEVER;
    }
    /* A call that may have no end, or that may raise an error, waits for the goals before it. */
    if (predicate->unbounded || external != NO_EXTERNAL) {
        return is_early(machine, pending, predicate) ? COST_EARLY_CALL : COST_OPEN_CALL;
    }
    if (pending_is_ground(machine, pending)) {
        return COST_GROUND_CALL;
    }
    if (predicate->loose) {
        return predicate->shallow && !predicate->constructs ? COST_EARLY_CALL : COST_OPEN_CALL;
    }
    return has_argument(machine, pending, UINT32_MAX) ? COST_KEYED_CALL : COST_OPEN_CALL;
}

uint32_t wait_cost(Machine *machine, const Pending *pending, bool first) {
    const Value atom = {atom_core(pending->conjunct->term), pending->base, 0};
    uint32_t closed = 0;
    if (first) {
        return COST_FIRST_WAIT;
    }
    for (uint32_t i = 0; i < term_arity(atom.term); i++) {
        closed += !term_is_variable(machine_value(machine, value_argument(atom, i)).term);
    }
    if (closed == term_arity(atom.term)) {
        return COST_CLOSED_WAIT;
    }
    return closed ? COST_KEYED_WAIT : COST_BLIND_WAIT;
}

bool leaves_variables(Machine *machine, const Pending *pending) {
    const Value atom = {atom_core(pending->conjunct->term), pending->base, 0};
    uint32_t given = 0;
    uint32_t all = 0;
    if (!callee(machine, pending)->loose) {
        return false;
    }
    for (uint32_t i = 0; i < term_arity(atom.term) && i < INDEXED_ARGUMENTS; i++) {
        all |= 1U << i;
        given |= (uint32_t)term_is_closed(machine_resolve(machine, value_argument(atom, i), RESOLVE_CELLS))
                 << i;
    }
    return given != all &&
           (all & ~program_mode(machine->joiner->program, pending->conjunct->predicate, given));
}

uint32_t deduction_cost_beside_waits(Machine *machine, const Pending *pending) {
    const uint32_t cost = deduction_cost(machine, pending);
    if (cost == COST_KEYED_CALL && !callee(machine, pending)->recursive &&
        !callee(machine, pending)->aggregate) {
        return COST_BLIND_WAIT - 1;
    }
    return cost == COST_OPEN_CALL && has_argument(machine, pending, callee(machine, pending)->descending) &&
                   !leaves_variables(machine, pending)
               ? COST_KEYED_WAIT - 1
               : cost;
}

bool defines_variable(Machine *machine, const Pending *pending) {
    if (term_keyword(pending->conjunct->term) != KEYWORD_EQ || pending->conjunct->negated) {
        return false;
    }
    const Operands operands = machine_operands(machine, pending);
    if (operands.free != 1 || !operands.unknown) {
        return false;
    }
    if (!pending->conjunct->plain || !program_may_float(machine->joiner->program, pending->conjunct)) {
        return !operands.floating;
    }
    return pending->conjunct->assigns &&
           term_is_closed(machine_resolve(machine, value_argument(value_of(pending), 1), RESOLVE_CELLS));
}
