/* The strategy of the refuting machine: in which order an implication takes its conjuncts, and how. */
#include "rewrite/implication.h"

#include "arith/symbolic.h"
#include "deduce/fold.h"
#include "join/real.h"
#include "join/waiting.h"
#include "node/integer.h"
#include "node/lookahead.h"
#include "node/rule.h"
#include "rewrite/aggregate.h"
#include "rewrite/tuning.h"

/* On the scale of deduce/cost.h. */
enum {

    COST_DEFINITION = COST_OPEN_CALL - 1,
    COST_OPEN_PRODUCER = COST_OPEN_CALL + 1,
    COST_LOOSE_CALL, /* it would leave variables without a value */
    COST_WAITING_CALL = COST_LOOSE_CALL + 3
};

/* Whether one of these arguments has no variable at the end of its spine. */
static bool has_whole_argument(Machine *machine, const Pending *pending, uint32_t mask) {
    const Value atom = {atom_core(pending->conjunct->term), pending->base, 0};
    for (uint32_t i = 0; i < term_arity(atom.term) && i < INDEXED_ARGUMENTS; i++) {
        Value rest = machine_value(machine, value_argument(atom, i));
        while (mask >> i & 1U && term_is(rest.term, KEYWORD_CONS, 2) && !term_is_closed(rest.term)) {
            job_step(machine->joiner->job, 1);
            rest = machine_value(machine, value_argument(rest, 1));
        }
        if (mask >> i & 1U && !term_is_variable(rest.term)) {
            return true;
        }
    }
    return false;
}

/* Whether it would list terms for ever, which another call may give it. */
static bool guesses(Machine *machine, const Pending *pending) {
    const Predicate *predicate = callee(machine, pending);
    return is_deducible(predicate) && predicate->unbounded &&
           (predicate->descending
                ? !has_whole_argument(machine, pending, predicate->descending)
                : pending->state == PENDING_TRIED && machine_operands(machine, pending).free);
}

static uint32_t rate(Machine *machine, const Pending *pending) {
    const Conjunct *conjunct = pending->conjunct;
    if (conjunct->kind != CONJUNCT_CALL) {
        return pending->state == PENDING_NEW && defines_variable(machine, pending) ? COST_DEFINITION
                                                                                   : COST_NEVER;
    }
    const Predicate *predicate = callee(machine, pending);
    if (predicate->modes && machine_waits(machine, pending, false)) {
        /* What the other calls bind may be all that it lacks. */
        return conjunct->negated                    ? COST_NEVER
               : leaves_variables(machine, pending) ? COST_WAITING_CALL
                                                    : COST_OPEN_PRODUCER;
    }
    if (!conjunct->negated && predicate->aggregate) {
        return has_globals(machine, pending, true) ? COST_KEYED_CALL : COST_NEVER;
    }
    if (!conjunct->negated && (leaves_variables(machine, pending) || guesses(machine, pending))) {
        /* What is unfolded in place comes to an end, and may show that the others are not needed. */
        return COST_LOOSE_CALL + (uint32_t)(predicate->unbounded + predicate->recursive);
    }
    if (is_deducible(predicate) && pending->state == PENDING_NEW) {
        const uint32_t external = joiner_external(machine->joiner, conjunct->predicate);
        const uint32_t cost = deduction_cost_beside_waits(machine, pending);
        const bool tabled =
            cost == COST_NEVER && !conjunct->negated && external_is_ready(machine, pending, external, true);
        return tabled ? COST_OPEN_PRODUCER : cost;
    }
    if (conjunct->negated) {
        return COST_NEVER;
    }
    if (predicate->abducible) {
        return wait_cost(machine, pending, ((const Node *)machine->context)->refuter->guards.count == 0);
    }
    return machine_operands(machine, pending).free || predicate->unbounded ? COST_OPEN_PRODUCER
                                                                           : COST_CLOSED_PRODUCER;
}

/* Substitution in an implication (R11), for a universal variable that an equation fixes. */
static bool define_variable(Node *node, uint32_t index) {
    Machine *machine = node->refuter->machine;
    const Pending *pending = &machine->pending.items[index];
    const Term cell = machine_operands(machine, pending).cell;
    const Term equation = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
    const bool real = pending->conjunct->plain && program_may_float(node->program, pending->conjunct);
    const Term expression = real ? term_argument(equation, 1) : arith_isolate(node->terms, equation, cell);
    machine_mark(machine, index, PENDING_TRIED);
    if (!expression) {
        return true;
    }
    Literal defined = LITERAL_TRUE;
    const Term value =
        term_has_unknown(expression)
            ? constraint_definition(node, real ? pending->conjunct : NULL, expression, &defined)
            : real_value(&node->joiner, expression);
    if (value) {
        VECTOR_PUSH(node->job, machine->conditions, defined);
        machine_bind(machine, cell, (Value){value, 0, 0});
    }
    return value != NO_TERM;
}

/* Demands a literal if the implication holds so far. */
static void ask_for(Node *node, Literal literal) {
    Consequence consequence = gather_conditions(node);
    VECTOR_PUSH(node->job, consequence.heads, literal);
    add_consequence(node, &consequence, NULL);
    consequence_release(node->job, &consequence);
}

/* The implication goes on with the unknown for the result. For a list it waits until that has its value. */
static bool call_aggregate(Node *node, uint32_t index) {
    Machine *machine = node->refuter->machine;
    if (commit_bindings(node)) {
        return true;
    }
    const Pending pending = machine->pending.items[index];
    const Aggregate *aggregate = aggregate_of(node, machine, pending.conjunct->predicate,
                                              machine_resolve(machine, value_of(&pending), RESOLVE_CELLS),
                                              node->refuter->implication.marked);
    const Value result = {aggregate->result, 0, 0};
    if (aggregate->active != LITERAL_TRUE) {
        ask_for(node, aggregate->active);
    }
    if (callee(machine, &pending)->aggregate == AGGREGATE_BAG &&
        term_is_unknown(machine_value(machine, result).term)) {
        if (aggregate->rest) {
            await_values(node, aggregate->active, aggregate->rest,
                         undecided_at(machine, &pending, "endless_aggregate", false));
        }
        return false;
    }
    if (aggregate->defined != LITERAL_TRUE) {
        machine_add_condition(machine, aggregate->defined);
    }
    machine_mark(machine, index, PENDING_DONE);
    return aggregate->defined != LITERAL_FALSE &&
           machine_unify(machine, (Value){last_argument(pending.conjunct->term), pending.base, 0}, result);
}

/* Asks for the instances of a call, if the implication holds so far, and waits for them. */
static bool table_call(Node *node, uint32_t index) {
    Machine *machine = node->refuter->machine;
    if (commit_bindings(node)) {
        return true;
    }
    const Pending *pending = &machine->pending.items[index];
    Producer *producer = producer_of(node, pending->conjunct->predicate,
                                     machine_resolve(machine, value_of(pending), RESOLVE_CANONICAL),
                                     node->refuter->implication.marked);
    constraint_note_place(node, machine, pending, producer->call.term);
    ask_for(node, producer->task.guard);
    relation_wait(node, &producer->relation, index);
    return false;
}

/* A call is unfolded in place if it is all that the implication is about, or if its instances could not be
 * listed because they leave variables under constraints. A producer is shared, and lets a recursion end. */
static bool unfolds_in_place(const Node *node, const Pending *pending) {
    Machine *machine = node->refuter->machine;
    const Predicate *predicate = callee(machine, pending);
    if (!pending->clause) {
        return node->refuter->implication.producer || !predicate->recursive;
    }
    return !predicate->recursive &&
           (is_deducible(predicate) || (predicate->loose && !term_is_closed(machine_resolve(
                                                                machine, value_of(pending), RESOLVE_CELLS))));
}

/* A recursion that would give a variable no value, or no end of them, is called for each value of its range.
 */
static bool takes_values_first(Machine *machine, const Pending *pending) {
    const Predicate *predicate = callee(machine, pending);
    if (!(predicate->recursive || predicate->unbounded) || !machine_operands(machine, pending).free) {
        return false;
    }
    if (leaves_variables(machine, pending) || (predicate->unbounded && pending->state == PENDING_TRIED)) {
        return machine_label(machine, pending, INT64_MAX);
    }
    return predicate->unbounded && !has_argument(machine, pending, predicate->descending) &&
           machine_label(machine, pending, SHORT_RANGE);
}

static bool call(Machine *machine, uint32_t index) {
    Node *node = machine->context;
    const Pending *pending = &machine->pending.items[index];
    if (pending->conjunct->kind != CONJUNCT_CALL) {
        return define_variable(node, index);
    }
    const Predicate *predicate = callee(machine, pending);
    if (predicate->abducible) {
        relation_wait(node, relation_of(node, pending->conjunct->predicate), index);
        return false;
    }
    if (predicate->modes && machine_waits(machine, pending, false)) {
        return table_call(node, index);
    }
    if (predicate->aggregate && !pending->conjunct->negated) {
        return call_aggregate(node, index);
    }
    if (takes_values_first(machine, pending)) {
        return false;
    }
    if (is_deducible(predicate) && pending->state == PENDING_NEW) {
        if (deduction_cost(machine, pending) == COST_NEVER) { /* an external, whose inputs are unknowns */
            return table_call(node, index);
        }
        const TermVector *answers =
            deduce(machine, pending, lookahead_effort(node) == EFFORT_HASTY ? EFFORT_HASTY : EFFORT_THOROUGH);
        if (!answers) {
            machine_mark(machine, index, PENDING_TRIED);
        }
        return !answers || use_answers(machine, index, answers);
    }
    if (!unfolds_in_place(node, pending)) {
        return table_call(node, index);
    }
    if (node->options.debug) {
        node_trace(node, 2, "unfolding_in_implication",
                   machine_resolve(machine, value_of(pending), RESOLVE_CANONICAL));
    }
    machine_choose_clause(machine, index);
    return false;
}

static const Strategy STRATEGY = {.rate_lookup = lookup_cost, .rate = rate, .call = call, .finish = conclude};

void refuter_create(Node *node) {
    const Refuter refuter = {.machine = machine_create(&node->joiner, &STRATEGY, node)};
    refuter.machine->awaits_unknowns = true;
    node->refuter = job_duplicate(node->job, &refuter, sizeof refuter);
}

Machine *refuter_begin(Node *node, Implication implication, const Literal *guards, uint32_t count) {
    Refuter *refuter = node->refuter;
    refuter->implication = implication;
    refuter->count++;
    refuter->guards.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(node->job, refuter->guards, guards[i]);
    }
    return refuter->machine;
}

void refute(Node *node, const Conjunct *conjunct, Implication implication, const LiteralVector *guards) {
    Machine *machine = refuter_begin(node, implication, guards->items, guards->count);
    node->joiner.current_goal = conjunct->term;
    machine_start(machine, conjunct);
    if (implication.producer) {
        VECTOR_LOCAL(node->job, TermVector, leaves);
        for (uint32_t i = 0; i < term_variable_limit(conjunct->term); i++) {
            VECTOR_PUSH(node->job, leaves, term_variable(i));
        }
        machine->head = (Value){term_tuple(node->terms, leaves.count, leaves.items), 0, 0};
    }
    machine_run(machine);
}
