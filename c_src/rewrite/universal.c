/* An instance of an implication that ends with universal variables. The papers give up here (R18, dynamic
 * allowedness). This does so only after trying, in turn:
 *  - variables that occur only in inequalities and constraints are eliminated;
 *  - a negation goes inside the definition of its predicate;
 *  - a variable with a finite range takes each value, if need be once the unknowns around it have theirs;
 *  - a negation goes inside what its call unfolds to. */
#include "join/waiting.h"
#include "node/equality.h"
#include "node/lookahead.h"
#include "node/rule.h"
#include "rewrite/rest.h"
#include "rewrite/specialise.h"
#include "rewrite/tuning.h"

/* An instance that waits for the unknowns that bound a variable. */
typedef struct {
    Task task;
    const Suspension *suspension;
    Implication implication;
    Term unknowns; /* a tuple */
    Undecided why;
} Range;

/* Adds a choice of each value for the first of the variables that has a finite range. */
static bool enumerate(Rest *rest, const Numbering *variables, int64_t longest) {
    VECTOR_EACH (variable, variables->leaves) {
        if (numbering_has(&rest->constrained, *variable) &&
            machine_enumerate(rest->machine, &rest->constraints, *variable, longest)) {
            return true;
        }
    }
    return false;
}

/* Replaces a negated call that has variables by a call of its dual: that of the predicate, or a `special`
 * one. */
static bool negate_inside(const Rest *rest, bool special) {
    Machine *machine = rest->machine;
    Node *node = rest->node;
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        Conjunct call = *pending->conjunct;
        if (pending->state == PENDING_DONE || call.kind != CONJUNCT_CALL || !call.negated ||
            joiner_external(&node->joiner, call.predicate) != NO_EXTERNAL ||
            term_is_closed(machine_resolve(machine, value_of(pending), RESOLVE_CELLS))) {
            continue;
        }
        call.predicate = special
                             ? specialised_dual(node, call.predicate,
                                                machine_resolve(machine, value_of(pending), RESOLVE_GENERAL))
                             : program_dual(node->program, call.predicate);
        call.negated = call.is_head = false;
        if (call.predicate != NO_PREDICATE) {
            machine_replace(machine, i, job_duplicate(node->job, &call, sizeof call));
            return true;
        }
    }
    return false;
}

static Undecided undecided_in(Rest *rest) {
    Machine *machine = rest->machine;
    const Pending *pending = rest->culprit;
    const Conjunct *conjunct = pending->conjunct;
    const bool external = conjunct->kind == CONJUNCT_CALL &&
                          joiner_external(machine->joiner, conjunct->predicate) != NO_EXTERNAL;
    bool multiplies = false;
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        multiplies |=
            machine->pending.items[i].state != PENDING_DONE && machine->pending.items[i].conjunct->multiplies;
    }
    const char *cause = machine_waits(machine, pending, false)     ? "waiting_goal"
                        : rest->needed.leaves.count || !multiplies ? "universal_variable"
                                                                   : "nonlinear";
    Undecided why = undecided_at(machine, pending, external ? "waiting_external" : cause, true);
    const Term goal = machine_resolve(machine, value_of(pending), RESOLVE_CANONICAL);
    why.goal = term_keyword(goal) == KEYWORD_TUPLE ? NO_TERM : goal;
    return why;
}

void await_values(Node *node, Literal guard, Term unknowns, Undecided why) {
    Range *range = job_allocate(node->job, sizeof *range);
    *range = (Range){.suspension = machine_suspend(node->refuter->machine),
                     .implication = node->refuter->implication,
                     .unknowns = unknowns,
                     .why = why};
    VECTOR_PUSH(node->job, node->refuter->guards, guard);
    task_arm(node, &range->task, TASK_RANGE, node->refuter->guards.items, node->refuter->guards.count, true);
    node->refuter->guards.count--;
    node->lookahead->skipped = true;
}

/* The literal that asks for the instance again once the unknowns of its constraints have values; or
 * NO_LITERAL. */
static Literal wait_for_unknowns(Rest *rest, Undecided why) {
    Node *node = rest->node;
    Numbering unknowns = {0};
    Literal literal = NO_LITERAL;
    VECTOR_EACH (item, rest->constraints) {
        add_leaves(node, &unknowns, *item, false);
    }
    if (unknowns.leaves.count) {
        literal = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
        await_values(node, literal, term_tuple(node->terms, unknowns.leaves.count, unknowns.leaves.items),
                     why);
    }
    numbering_release(node->job, &unknowns);
    return literal;
}

static void give_up(Rest *rest) {
    Node *node = rest->node;
    const Undecided why = undecided_in(rest);
    const Literal later = wait_for_unknowns(rest, why);
    const Value head = rest->machine->head;
    rest->machine->head.term = rest->exported.leaves.count ? NO_TERM : head.term;
    Consequence consequence = gather_conditions(node);
    gather_heads(node, &consequence, NO_TERM);
    rest->machine->head = head;
    if (later != NO_LITERAL) {
        VECTOR_PUSH(node->job, consequence.heads, later);
    }
    if (!rest_add_cases(rest, &consequence, later == NO_LITERAL ? &why : NULL)) {
        add_consequence(node, &consequence, later == NO_LITERAL ? &why : NULL);
    }
    consequence_release(node->job, &consequence);
}

/* Case analysis for an unknown bound of a universal variable: it is one of the open ends, or else an integer.
 */
static bool split_open_end(Node *node) {
    Machine *machine = node->refuter->machine;
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        const OpenEnd end = pending->conjunct->open_end;
        if (!end || pending->state != PENDING_NEW || !term_is_unknown(machine_bound(machine, pending)) ||
            !machine_operands(machine, pending).free) {
            continue;
        }
        TermVector *cases = job_allocate(node->job, sizeof *cases);
        const Term bounds[] = {term_variable(1), term_named(node->terms, "inf"),
                               term_named(node->terms, "sup"), term_named(node->terms, "infinite")};
        for (size_t k = 0; k < sizeof bounds / sizeof *bounds; k++) {
            const Term sides[] = {bounds[k], term_variable(0), bounds[k]};
            if (k == 0 || is_open_end(end, bounds[k])) {
                VECTOR_PUSH(node->job, *cases,
                            term_compound(node->terms, term_name(pending->conjunct->term), 2,
                                          sides + (end != OPEN_END_LOW)));
            }
        }
        machine_narrow(machine, i, cases);
        return true;
    }
    return false;
}

bool conclude_with_variables(Node *node) {
    if (split_open_end(node)) {
        return false;
    }
    Rest rest = rest_survey(node);
    const bool settled = rest.impossible || rest_try_least_values(&rest) || rest_eliminate(&rest, NO_TERM) ||
                         enumerate(&rest, &rest.needed, SHORT_RANGE);
    bool rewritten = !settled && negate_inside(&rest, false);
    if (!settled && !rewritten && !enumerate(&rest, &rest.needed, INT64_MAX) &&
        !enumerate(&rest, &rest.constrained, INT64_MAX) && !derive_with_tests(node)) {
        rewritten = negate_inside(&rest, true);
        if (!rewritten) {
            give_up(&rest);
        }
    }
    rest_release(&rest);
    return rewritten;
}

Outcome range_run(Node *node, Task *task, LiteralVector *guards) {
    const Range *range = (Range *)task;
    const Term values = normalise(node, range->unknowns, NORMAL_FULL, guards);
    for (uint32_t i = 0; i < term_arity(values); i++) {
        if (term_is_unknown(term_argument(values, i))) {
            return OUTCOME_WAITING;
        }
    }
    if (task_is_new_case(node, task, values, guards)) {
        Machine *machine = refuter_begin(node, range->implication, guards->items, guards->count);
        machine_restore(machine, range->suspension);
        for (uint32_t i = 0; i < term_arity(values); i++) {
            machine_bind(machine, term_argument(range->unknowns, i), (Value){term_argument(values, i), 0, 0});
        }
        machine->committed = machine->bindings.count;

        machine_run(machine);
    }
    return OUTCOME_ACTIVE;
}

Term range_unknowns(const Task *task) {
    return ((const Range *)task)->unknowns;
}

Undecided range_undecided(const Task *task) {
    return ((const Range *)task)->why;
}
