#include "join/waiting.h"

#include "join/late.h"

static bool is_known(Term term, bool hopeful) {
    return !term_is_variable(term) && (hopeful || !term_is_unknown(term));
}

static bool is_ordered(Job *job, Term left, Term right, bool hopeful) {
    while (left != right && term_arity(left) == term_arity(right) && term_name(left) == term_name(right)) {
        uint32_t first = 0;
        while (term_argument(left, first) == term_argument(right, first)) {
            first++;
        }
        job_step(job, 1);
        left = term_argument(left, first);
        right = term_argument(right, first);
    }
    return left == right || (is_known(left, hopeful) && is_known(right, hopeful));
}

bool is_whole_list(Job *job, Term list, bool hopeful) {
    for (; term_is(list, KEYWORD_CONS, 2) && !term_is_ground(list); list = term_argument(list, 1)) {
        job_step(job, 1);
    }
    return is_known(list, hopeful);
}

static bool fits(Job *job, char mode, const Term *argument, bool hopeful) {
    switch (mode) {
    case '?':
    case 'f': return true;
    case '+': return hopeful ? term_is_closed(*argument) : term_is_ground(*argument);
    case 'o': return is_ordered(job, argument[0], argument[1], hopeful);
    case 'g': return is_known(atom_core(*argument), hopeful);
    case 'p': return !is_whole_list(job, *argument, false);
    case 'l': return is_whole_list(job, *argument, hopeful);
    case 'u':
        return is_whole_list(job, *argument, hopeful) &&
               (!term_is_compound(*argument) || is_known(term_argument(*argument, 0), hopeful));
    default: return is_known(*argument, hopeful);
    }
}

bool call_is_ready(Job *job, const char *modes, Term call, bool hopeful) {
    for (const char *word = modes;; word += term_arity(call) + 1) {
        uint32_t i = 0;
        while (i < term_arity(call) && fits(job, word[i], &term_node(call)->arguments[i], hopeful)) {
            i++;
        }
        if (i == term_arity(call) || !word[term_arity(call)]) {
            return i == term_arity(call);
        }
    }
}

bool machine_waits(Machine *machine, const Pending *pending, bool hopeful) {
    const char *modes = pending->conjunct->kind == CONJUNCT_CALL
                            ? joiner_modes(machine->joiner, pending->conjunct->predicate)
                            : NULL;
    if (!modes) {
        return false;
    }
    const Term call = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
    return !call_is_ready(machine->joiner->job, modes, call, hopeful) ||
           (!hopeful && pending->clause && machine_has_late_unknown(machine, pending));
}
