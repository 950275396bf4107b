/* Giving each of its values to a variable that constraints leave a finite range. */
#include "arith/symbolic.h"
#include "join/machine.h"

bool machine_enumerate(Machine *machine, const TermVector *constraints, Term cell, int64_t longest) {
    TermStore *terms = machine->joiner->terms;
    Term low = NO_TERM;
    Term high = NO_TERM;
    if (!arith_range(terms, constraints, cell, &low, &high)) {
        return false;
    }
    const Term span = arith_evaluate(terms, term_binary(terms, KEYWORD_MINUS, high, low));
    if (!term_is_small(span) || term_small_value(span) > longest) {
        return false;
    }
    VECTOR_PUSH(terms->job, machine->choices,
                (Choice){.kind = CHOICE_RANGE,
                         .width = term_small_value(span) < UINT32_MAX ? (uint32_t)(term_small_value(span) + 1)
                                                                      : UINT32_MAX,
                         .behind = ALL_CHOICES,
                         .blamed = ALL_CHOICES,
                         .marks = machine_marks(machine),
                         .target = {cell, 0, 0},
                         .low = low,
                         .last_offset = term_small_value(span)});
    return true;
}

/* Whether arith/ reads the conjunct as it is meant, whatever its operands turn out to be. */
static bool is_on_integers(Machine *machine, const Pending *pending) {
    const Conjunct *conjunct = pending->conjunct;
    return pending->state != PENDING_DONE && conjunct->kind == CONJUNCT_CONSTRAINT && !conjunct->negated &&
           !program_may_float(machine->joiner->program, conjunct) &&
           (!conjunct->open_end || term_is_integer(machine_bound(machine, pending)));
}

bool machine_label(Machine *machine, const Pending *call, int64_t longest) {
    TermStore *terms = machine->joiner->terms;
    TermVector constraints = {0};
    TermVector leaves = {0};
    for (uint32_t i = machine->first; i < machine_end(machine); i++) {
        if (is_on_integers(machine, &machine->pending.items[i])) {
            const Term constraint =
                machine_resolve(machine, value_of(&machine->pending.items[i]), RESOLVE_CELLS);
            VECTOR_PUSH(terms->job, constraints, constraint);
        }
    }
    if (constraints.count) {
        term_leaves(terms,
                    call ? machine_resolve(machine, value_of(call), RESOLVE_CELLS)
                         : term_tuple(terms, constraints.count, constraints.items),
                    &leaves);
    }
    bool found = false;
    for (uint32_t i = 0; i < leaves.count && !found; i++) {
        found = term_is_variable(leaves.items[i]) &&
                machine_enumerate(machine, &constraints, leaves.items[i], longest);
    }
    VECTOR_RELEASE(terms->job, constraints);
    VECTOR_RELEASE(terms->job, leaves);
    return found;
}

int64_t machine_values_left(const Machine *machine, int64_t most) {
    for (uint32_t i = machine->floor; i < machine->choices.count && most > 0; i++) {
        const Choice *choice = &machine->choices.items[i];
        most /= choice->kind == CHOICE_RANGE && choice->width ? choice->width : 1;
    }
    return most;
}
