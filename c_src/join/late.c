#include "join/late.h"

#include "join/waiting.h"

Term late_arguments(Joiner *joiner, uint32_t predicate, Term call) {
    const uint32_t late = term_is_ground(call) ? 0 : program_late_arguments(joiner->program, predicate);
    VECTOR_LOCAL(joiner->job, TermVector, open);
    for (uint32_t i = 0; late && i < term_arity(atom_core(call)); i++) {
        const Term argument = term_argument(atom_core(call), i);
        if (late >> (i % LATE_LIST) & 1U && !term_is_ground(argument)) {
            VECTOR_PUSH(joiner->job, open, argument);
        }
    }
    return open.count ? term_tuple(joiner->terms, open.count, open.items) : NO_TERM;
}

static Term late_in(Machine *machine, const Pending *pending) {
    const uint32_t number = pending->conjunct->predicate;
    return callee(machine, pending)->spells && program_late_arguments(machine->joiner->program, number)
               ? late_arguments(machine->joiner, number,
                                machine_resolve(machine, value_of(pending), RESOLVE_CELLS))
               : NO_TERM;
}

bool machine_has_late_unknown(Machine *machine, const Pending *pending) {
    const Term late = late_in(machine, pending);
    return late && term_has_unknown(late);
}

static bool shares(Machine *machine, const Pending *pending, const TermVector *variables) {
    VECTOR_LOCAL(machine->joiner->job, TermVector, leaves);
    term_leaves(machine->joiner->terms, machine_resolve(machine, value_of(pending), RESOLVE_CELLS), &leaves);
    VECTOR_EACH (leaf, leaves) {
        job_step(machine->joiner->job, variables->count);
        VECTOR_EACH (variable, *variables) {
            if (*leaf == *variable) {
                return true;
            }
        }
    }
    return false;
}

static bool gives_a_list(Machine *machine, const Pending *pending) {
    const uint32_t lists =
        program_late_arguments(machine->joiner->program, pending->conjunct->predicate) >> LATE_LIST;
    const Value atom = {atom_core(pending->conjunct->term), pending->base, 0};
    for (uint32_t i = 0; i < term_arity(atom.term); i++) {
        if (lists >> (i % LATE_LIST) & 1U &&
            term_is_variable(machine_value(machine, value_argument(atom, i)).term)) {
            return true;
        }
    }
    return false;
}

/* Whether a goal that is written after the late call has no need of it: it gives all its variables their
 * values, and would not guess them for ever. */
static bool stands_alone(Machine *machine, const Pending *pending, const Pending *late) {
    if (pending->conjunct->kind != CONJUNCT_CALL) {
        return term_keyword(pending->conjunct->term) == KEYWORD_IN;
    }
    const Predicate *predicate = callee(machine, pending);
    const uint32_t given = ground_arguments(machine_resolve(machine, value_of(pending), RESOLVE_CELLS));
    const uint32_t all = predicate->arity < INDEXED_ARGUMENTS ? (1U << predicate->arity) - 1 : UINT32_MAX;
    const bool guesses = predicate->unbounded && !(predicate->descending & given) &&
                         (predicate->recursive || gives_a_list(machine, late));
    return !guesses && !late_in(machine, pending) &&
           (predicate->abducible || !predicate->loose ||
            !(all & ~program_mode(machine->joiner->program, pending->conjunct->predicate, given)));
}

static bool may_give(Machine *machine, const Pending *pending, const TermVector *variables) {
    return pending->state != PENDING_DONE && !pending->conjunct->negated &&
           shares(machine, pending, variables);
}

/* What is written before the call goes first, as in Prolog, and so does what that waits for. A constraint or
 * a call that needs assumptions may be left to the node, which then gets the late call too. */
uint32_t machine_delay(Machine *machine, uint32_t index) {
    const Pending *pendings = machine->pending.items;
    const Term late = late_in(machine, &pendings[index]);
    uint32_t delay = 0;
    if (!late) {
        return 0;
    }
    VECTOR_LOCAL(machine->joiner->job, TermVector, variables);
    term_leaves(machine->joiner->terms, late, &variables);
    for (uint32_t i = index; i-- > machine->first;) {
        if (may_give(machine, &pendings[i], &variables) && machine_waits(machine, &pendings[i], false)) {
            term_leaves(machine->joiner->terms,
                        machine_resolve(machine, value_of(&pendings[i]), RESOLVE_CELLS), &variables);
        }
    }
    for (uint32_t i = machine->first; i < machine_end(machine) && delay != COST_NEVER; i++) {
        const Pending *other = &pendings[i];
        if (i != index && may_give(machine, other, &variables) && !machine_waits(machine, other, false) &&
            (i < index || stands_alone(machine, other, &pendings[index]))) {
            const bool runs = other->conjunct->kind == CONJUNCT_CALL && other->state != PENDING_TRIED &&
                              !callee(machine, other)->abductive;
            delay = runs ? COST_NEVER - 1 : COST_NEVER;
        }
    }
    return delay;
}
