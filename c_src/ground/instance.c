/* The strategy of the grounder's machine. A call that needs assumptions stays in the body as a literal, once
 * it has its values: from a table of what could hold if the body may have to, and else from the rows of a
 * relation. */
#include "deduce/cost.h"
#include "deduce/fold.h"
#include "ground/grounder.h"
#include "ground/threshold.h"
#include "ground/tuning.h"
#include "join/real.h"

static bool must_hold(const Grounder *grounder) {
    return grounder->work.aim.demand == DEMAND_TRUE;
}

static uint32_t rate(Machine *machine, const Pending *pending) {
    Grounder *grounder = machine->context;
    if (pending->state == PENDING_TRIED) {
        return COST_NEVER;
    }
    if (pending->conjunct->kind != CONJUNCT_CALL) {
        return grounder->tallies.count && defines_variable(machine, pending) ? COST_GROUND_CALL : COST_NEVER;
    }
    const Predicate *predicate = callee(machine, pending);
    if (is_deducible(predicate)) {
        return deduction_cost_beside_waits(machine, pending);
    }
    if (pending->conjunct->negated) {
        return COST_NEVER;
    }
    if (predicate->aggregate) {
        return has_globals(machine, pending, false) ? COST_KEYED_CALL : COST_NEVER;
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

bool grounder_stop(Grounder *grounder, Grounding state) {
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
    if (pending->conjunct->kind != CONJUNCT_CALL) {
        return define_quantity(grounder, index);
    }
    if (call_walk(grounder, index)) {
        return true;
    }
    if (callee(machine, pending)->tallies ||
        (callee(machine, pending)->leads_to_walk && must_hold(grounder) &&
         !grounder->never_picks)) { /* in place, so that the result meets its constraints */
        return callee(machine, pending)->aggregate ? call_aggregate(grounder, index)
                                                   : machine_call(machine, index);
    }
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
        return grounder_stop(grounder, GROUNDING_PAUSED);
    }
    machine_mark(machine, index, PENDING_TRIED);
    return !callee(machine, pending)->aggregate || grounder_stop(grounder, GROUNDING_FAILED);
}

int64_t labels_left(const Machine *machine) {
    const int64_t left = machine_values_left(machine, MOST_LABELINGS);
    return left < LONGEST_LABELED_RANGE ? left : LONGEST_LABELED_RANGE;
}

static bool leave_open(Grounder *grounder) {
    if (!grounder->labels) {
        return grounder_stop(grounder, GROUNDING_OPEN);
    }
    grounder->machine->blame = ALL_CHOICES;
    return !machine_label(grounder->machine, NULL, labels_left(grounder->machine)) &&
           grounder_stop(grounder, GROUNDING_FAILED);
}

static bool is_whole(Term term) {
    return term_is_integer(term) || term_is_unknown(term);
}

/* The literal of a closed test on quantities, or NO_LITERAL. */
static GroundLiteral test_literal(Grounder *grounder, const Conjunct *conjunct, Term test) {
    TermStore *terms = grounder->joiner->terms;
    if (conjunct->kind == CONJUNCT_EQUAL) {
        const Term left = term_argument(test, 0);
        const Term right = term_argument(test, 1);
        test = is_whole(left) && is_whole(right) ? term_binary(terms, KEYWORD_EQ, left, right) : NO_TERM;
    } else if (conjunct->kind == CONJUNCT_CALL) {
        test = NO_TERM;
    } else if (term_keyword(test) != KEYWORD_IN) {
        test = real_rounded(grounder->joiner, test, conjunct->assigns);
    }
    return test ? comparison_literal(terms, &grounder->program, test) : NO_LITERAL;
}

/* Adds that the quantities have the values that the machine has given them. Returns false if one cannot. */
static bool add_conditions(Grounder *grounder, LiteralVector *literals) {
    Machine *machine = grounder->machine;
    VECTOR_EACH (condition, machine->conditions) {
        VECTOR_PUSH(machine->joiner->job, *literals, *condition);
    }
    VECTOR_EACH (binding, machine->bindings) {
        const Term value = machine_resolve(machine, binding->value, RESOLVE_CELLS);
        const GroundLiteral equal =
            test_literal(grounder, &(Conjunct){.kind = CONJUNCT_EQUAL},
                         term_binary(machine->joiner->terms, KEYWORD_UNIFY, binding->unknown, value));
        if (equal == NO_LITERAL) {
            return is_whole(value) && grounder_stop(grounder, GROUNDING_FAILED);
        }
        VECTOR_PUSH(machine->joiner->job, *literals, equal);
    }
    return true;
}

static bool finish(Machine *machine) {
    Grounder *grounder = machine->context;
    Job *job = machine->joiner->job;
    const Aim *aim = &grounder->work.aim;
    VECTOR_LOCAL(job, LiteralVector, literals);
    bool open = false;
    if (!add_conditions(grounder, &literals)) {
        return false;
    }
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Conjunct *conjunct = machine->pending.items[i].conjunct;
        if (machine->pending.items[i].state == PENDING_DONE || conjunct->implied) {
            continue;
        }
        const Term term = machine_resolve(machine, value_of(&machine->pending.items[i]), RESOLVE_CELLS);
        open |= !term_is_closed(term);
        if (term_has_unknown(term) || (conjunct->kind != CONJUNCT_CALL && term_is_closed(term))) {
            const GroundLiteral test =
                term_is_closed(term) ? test_literal(grounder, conjunct, term) : NO_LITERAL;
            if (test == NO_LITERAL) {
                return term_has_unknown(term) ? label_quantity(grounder, term)
                                              : grounder_stop(grounder, GROUNDING_FAILED);
            }
            VECTOR_PUSH(job, literals, test ^ conjunct->negated);
        } else if (!open && aim->kind != AIM_ROW) {
            const uint32_t atom = ground_atom(grounder, conjunct->predicate, term);
            VECTOR_PUSH(job, literals, atom << 1U | conjunct->negated);
        }
    }
    if (open) {
        return leave_open(grounder);
    }
    const Term head = machine->head.term ? machine_resolve(machine, machine->head, RESOLVE_CELLS) : NO_TERM;
    if (head && !term_is_closed(head)) {
        return grounder_stop(grounder, GROUNDING_FAILED);
    }
    if (head && term_has_unknown(head) && aim->kind != AIM_QUERY) {
        return label_quantity(grounder, head);
    }
    if (head && term_has_unknown(head) && !show_quantities(grounder, head)) {
        return grounder_stop(grounder, grounder->state);
    }
    machine_cut(machine);
    if (aim->kind == AIM_ROW) {
        add_row(grounder, aim->relation, NO_PREDICATE, head);
    } else {
        add_instance(grounder, &literals, head);
    }
    machine->paused = job->steps > grounder->pause || grounder->state != GROUNDING_PAUSED;
    grounder->progress = machine->paused ? WORK_PAUSED : WORK_NONE;
    return false;
}

const Strategy GROUNDING_STRATEGY = {
    .rate_lookup = lookup_cost, .rate = rate, .call = call, .finish = finish};
