/* The machine's way forward: settle every conjunct that is determined, then run the cheapest. */
#include "join/select.h"

#include "join/late.h"
#include "join/waiting.h"

/* The cheapest way to go on that a pass has seen. */
typedef struct {
    uint32_t cost;
    uint32_t index;
    Choice choice; /* if its width is not 0 */
} Plan;

static void propose_lookup(Machine *machine, uint32_t index, const Choice *choice, bool keyed, Plan *plan) {
    const ChoiceSet behind = machine->depended;
    const uint32_t cost =
        machine->strategy->rate_lookup(machine, &machine->pending.items[index], choice->width, keyed);
    if (cost < plan->cost) {
        *plan = (Plan){cost, index, *choice};
        plan->choice.behind = plan->choice.blamed = behind;
    }
}

static Verdict propose(Machine *machine, uint32_t index, Plan *plan) {
    const uint32_t cost = machine->strategy->rate(machine, &machine->pending.items[index]);
    if (cost < plan->cost) {
        plan->cost = cost;
        plan->index = index;
        plan->choice.width = 0;
    }
    return VERDICT_OPEN;
}

static Verdict visit_range(Machine *machine, uint32_t index, Plan *plan) {
    const Value range = value_of(&machine->pending.items[index]);
    const Term low = machine_value(machine, value_argument(range, 0)).term;
    const Term high = machine_value(machine, value_argument(range, 1)).term;
    if (term_is_ground(machine_value(machine, value_argument(range, 2)).term)) {
        return VERDICT_TRUE;
    }
    if (term_is_small(low) && term_is_small(high) &&
        term_small_value(high) - term_small_value(low) < ENUMERATED_RANGE) {
        const int64_t span = term_small_value(high) - term_small_value(low);
        if (span < 0) {
            return VERDICT_FALSE;
        }
        const Choice choice = {.kind = CHOICE_RANGE,
                               .width = (uint32_t)span + 1,
                               .target = value_argument(range, 2),
                               .low = low,
                               .last_offset = span};
        propose_lookup(machine, index, &choice, false, plan);
    }
    return VERDICT_OPEN;
}

static bool is_facts(const Machine *machine, uint32_t number) {
    const Predicate *predicate = program_predicate(machine->joiner->program, number);
    return !predicate->has_rules && !predicate->abducible &&
           joiner_external(machine->joiner, number) == NO_EXTERNAL;
}

/* A negated fact is decided if no fact unifies with it, or if one does without binding an unknown or one of
 * the first `cells` cells. */
static Verdict visit_negated_fact(Machine *machine, const Pending *pending, uint32_t cells) {
    const Marks marks = machine_marks(machine);
    Candidates candidates;
    machine_candidates(machine, pending, &candidates);
    for (const Clause *clause; (clause = candidates_next(&candidates));) {
        const bool unified =
            machine_unify_head(machine, pending, clause->head, clause_variable_count(clause));
        bool bound = machine->bindings.count > marks.bindings;
        for (uint32_t i = marks.trail; i < machine->trail.count; i++) {
            bound |= machine->trail.items[i] >> 2U < cells;
        }
        machine_undo(machine, &marks);
        if (unified) {
            return bound ? VERDICT_OPEN : VERDICT_FALSE;
        }
    }
    return VERDICT_TRUE;
}

/* `not(edge(X, _))` is compiled to a predicate of one clause with one goal. If that is a fact, it needs no
 * table. */
static Verdict visit_negated_rule(Machine *machine, const Pending *pending) {
    const Predicate *predicate = callee(machine, pending);
    const Clause *clause = predicate->clauses.items;
    if (term_keyword(predicate->name) != KEYWORD_TUPLE || predicate->clauses.count != 1 || !clause->body ||
        clause->body->length != 1) {
        return VERDICT_OPEN;
    }
    const Conjunct *goal = clause->body->conjuncts;
    if (goal->kind != CONJUNCT_CALL || goal->negated || !is_facts(machine, goal->predicate) ||
        joiner_modes(machine->joiner, goal->predicate) || !machine_operands(machine, pending).ground) {
        return VERDICT_OPEN;
    }
    const Marks marks = machine_marks(machine);
    const bool called = machine_unify_head(machine, pending, clause->head, clause->body->variable_count);
    const Verdict verdict =
        called ? visit_negated_fact(machine, &(Pending){.conjunct = goal, .base = marks.cells}, marks.cells)
               : VERDICT_TRUE;
    machine_undo(machine, &marks);
    return verdict;
}

static Verdict visit_call(Machine *machine, uint32_t index, Plan *plan) {
    const Pending *pending = &machine->pending.items[index];
    if (callee(machine, pending)->modes && machine_waits(machine, pending, false)) {
        const bool rated = machine->awaits_unknowns && !machine_waits(machine, pending, true);
        return rated ? propose(machine, index, plan) : VERDICT_OPEN;
    }
    const uint32_t delay =
        callee(machine, pending)->spells && !pending->conjunct->negated ? machine_delay(machine, index) : 0;
    if (delay && delay >= plan->cost) {
        return VERDICT_OPEN;
    }
    if (!is_facts(machine, pending->conjunct->predicate)) {
        const Verdict verdict =
            pending->conjunct->negated ? visit_negated_rule(machine, pending) : VERDICT_OPEN;
        if (verdict == VERDICT_OPEN) {
            propose(machine, index, plan);
            plan->cost = delay && plan->cost != COST_NEVER ? delay : plan->cost;
        }
        return verdict;
    }
    if (pending->conjunct->negated) {
        return visit_negated_fact(machine, pending, machine->cells.count);
    }
    Choice choice;
    machine_candidates(machine, pending, &choice.candidates);
    if (choice.candidates.count < (delay ? 1 : 2)) {
        const Clause *clause = candidates_next(&choice.candidates);
        machine_mark(machine, index, PENDING_DONE);
        return clause && machine_try_clause(machine, index, clause) ? VERDICT_TRUE : VERDICT_FALSE;
    }
    choice.kind = CHOICE_CLAUSES;
    choice.width = choice.candidates.count;
    if (delay) {
        *plan = (Plan){delay, index, choice};
        plan->choice.behind = plan->choice.blamed = machine->depended;
    } else {
        propose_lookup(machine, index, &choice, choice.candidates.keyed, plan);
    }
    return VERDICT_OPEN;
}

static Verdict visit(Machine *machine, uint32_t index, Plan *plan) {
    const Pending *pending = &machine->pending.items[index];
    machine->depended = pending->behind;
    switch (pending->conjunct->kind) {
    case CONJUNCT_CALL: return visit_call(machine, index, plan);
    case CONJUNCT_ENUMERATE: return visit_range(machine, index, plan);
    default: {
        const Verdict verdict = machine_test(machine, pending);
        return verdict == VERDICT_OPEN ? propose(machine, index, plan) : verdict;
    }
    }
}

/* Settles every conjunct that needs no choice, and plans the next step. Returns false if one fails. */
static bool select_conjunct(Machine *machine, Plan *plan) {
    for (bool stale = true; stale;) {
        bool waiting = false;
        stale = false;
        plan->cost = COST_NEVER;
        for (uint32_t index = machine->first; index < machine_end(machine); index++) {
            if (machine->pending.items[index].state != PENDING_DONE) {
                const uint32_t changes = machine->trail.count + machine->bindings.count;
                job_step(machine->joiner->job, 1);
                const Verdict verdict = visit(machine, index, plan);
                if (verdict == VERDICT_FALSE) {
                    return false;
                }
                if (verdict == VERDICT_TRUE && machine->pending.items[index].state != PENDING_DONE) {
                    machine_mark(machine, index, PENDING_DONE);
                }
                /* More than the mark means a binding, which may matter to those that wait. */
                stale |= waiting && machine->trail.count + machine->bindings.count > changes + 1;
                waiting |= verdict == VERDICT_OPEN;
            }
            machine->first += !waiting;
        }
    }
    return true;
}

void machine_advance(Machine *machine) {
    Plan plan;
    while (!machine->paused && select_conjunct(machine, &plan)) {
        machine->blame = ALL_CHOICES;
        machine->depended = plan.cost == COST_NEVER ? 0 : machine->pending.items[plan.index].behind;
        if (plan.cost == COST_NEVER) {
            if (!machine->strategy->finish(machine)) {
                return;
            }
        } else if (plan.choice.width) {
            machine_choose(machine, plan.index, &plan.choice);
            return;
        } else if (!machine->strategy->call(machine, plan.index)) {
            return;
        }
    }
    machine->blame = machine->depended;
}
