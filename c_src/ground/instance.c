/* The strategy of the grounder's machine. A call that needs assumptions stays in the body as a literal, once
 * it has its values: from a table of what could hold if the body may have to, and else from the rows of a
 * relation. */
#include "deduce/cost.h"
#include "ground/grounder.h"
#include "ground/tuning.h"

static bool must_hold(const Grounder *grounder) {
    return grounder->work.aim.demand == DEMAND_TRUE;
}

static uint32_t rate(Machine *machine, const Pending *pending) {
    Grounder *grounder = machine->context;
    if (pending->conjunct->kind != CONJUNCT_CALL || pending->state == PENDING_TRIED) {
        return COST_NEVER;
    }
    const Predicate *predicate = callee(machine, pending);
    if (is_deducible(predicate)) {
        return deduction_cost_beside_waits(machine, pending);
    }
    if (pending->conjunct->negated) {
        return COST_NEVER;
    }
    if (predicate->abducible && !must_hold(grounder)) {
        const uint32_t cost = wait_cost(machine, pending, grounder->work.denial);
        const uint32_t rows = cost < COST_KEYED_WAIT ? 0 : count_rows(grounder, pending);
        return rows < cost ? cost : lookup_cost(machine, pending, rows, true);
    }
    if (pending_is_ground(machine, pending)) {
        return COST_NEVER;
    }
    if (predicate->loose || predicate->abducible || predicate->recursive) {
        return COST_EARLY_CALL +
               (uint32_t)(predicate->recursive + (predicate->loose || predicate->abducible));
    }
    return has_argument(machine, pending, UINT32_MAX) ? COST_KEYED_CALL : COST_OPEN_CALL;
}

static bool stop(Grounder *grounder, Grounding state) {
    grounder->state = state;
    grounder->progress = WORK_TO_START;
    grounder->machine->paused = true;
    return false;
}

static const TermVector *possible_instances(const Grounder *grounder, const Pending *pending) {
    Machine *machine = grounder->machine;
    Conjunct call = *pending->conjunct;
    if (callee(machine, pending)->abducible) {
        call.predicate =
            program_allowed(machine->joiner->program, call.predicate, joiner_starts, machine->joiner);
    }
    return call.predicate == NO_PREDICATE
               ? NULL
               : deduce_possible(machine, &(Pending){.conjunct = &call, .base = pending->base},
                                 EFFORT_THOROUGH, grounder->labels);
}

static bool is_assumable(Grounder *grounder, const Pending *pending) {
    const Term term = machine_resolve(grounder->machine, value_of(pending), RESOLVE_CELLS);
    return grounder->program.atoms
               .items[map_get(&grounder->numbers, term, pending->conjunct->predicate).number]
               .demands &
           DEMAND_TRUE;
}

static bool call(Machine *machine, uint32_t index) {
    Grounder *grounder = machine->context;
    const Pending *pending = &machine->pending.items[index];
    const bool deducible = is_deducible(callee(machine, pending));
    if (!deducible && !must_hold(grounder) &&
        !(pending_is_ground(machine, pending) && is_assumable(grounder, pending))) {
        wait_for_rows(grounder, index);
        return false;
    }
    const TermVector *answers = deducible ? deduce(machine, pending, EFFORT_THOROUGH) : NULL;
    if (answers) {
        return use_answers(machine, index, answers);
    }
    if ((!deducible || grounder->labels) && !pending_is_ground(machine, pending)) {
        answers = possible_instances(grounder, pending);
    }
    if (answers) {
        machine_narrow(machine, index, answers);
        return false;
    }
    if (machine->joiner->job->steps > machine->joiner->deadline) {
        return stop(grounder, GROUNDING_PAUSED);
    }
    machine_mark(machine, index, PENDING_TRIED);
    return true;
}

static bool leave_open(Grounder *grounder) {
    if (!grounder->labels) {
        return stop(grounder, GROUNDING_OPEN);
    }
    grounder->machine->blame = ALL_CHOICES;
    const int64_t left = machine_values_left(grounder->machine, MOST_LABELINGS);
    return !machine_label(grounder->machine, NULL,
                          left < LONGEST_LABELED_RANGE ? left : LONGEST_LABELED_RANGE) &&
           stop(grounder, GROUNDING_FAILED);
}

static bool finish(Machine *machine) {
    Grounder *grounder = machine->context;
    Job *job = machine->joiner->job;
    const Aim *aim = &grounder->work.aim;
    VECTOR_LOCAL(job, LiteralVector, literals);
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        if (pending->state == PENDING_DONE || pending->conjunct->implied) {
            continue;
        }
        const Term term = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
        if (!term_is_closed(term)) {
            return leave_open(grounder);
        }
        if (aim->kind != AIM_ROW) {
            const uint32_t atom = ground_atom(grounder, pending->conjunct->predicate, term);
            VECTOR_PUSH(job, literals, atom << 1U | pending->conjunct->negated);
        }
    }
    const Term head = machine->head.term ? machine_resolve(machine, machine->head, RESOLVE_CELLS) : NO_TERM;
    if (head && !term_is_closed(head)) {
        return stop(grounder, GROUNDING_FAILED);
    }
    machine_cut(machine);
    if (aim->kind == AIM_ROW) {
        add_row(grounder, aim->relation, NO_PREDICATE, head);
    } else {
        add_instance(grounder, &literals, head);
    }
    machine->paused = job->steps > grounder->pause;
    grounder->progress = machine->paused ? WORK_PAUSED : WORK_NONE;
    return false;
}

const Strategy GROUNDING_STRATEGY = {
    .rate_lookup = lookup_cost, .rate = rate, .call = call, .finish = finish};
