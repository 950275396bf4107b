/* The rule at the end of an instance of an implication (R17).
 *
 * Its conditions are the case analyses (R6, R12): each equality or constraint on unknowns may fail instead.
 * They work both ways and are decided before a head is chosen, so the cases exclude each other. Its heads are
 * the negative literals, moved over (R13). */
#include "node/integer.h"
#include "node/lookahead.h"
#include "node/rule.h"
#include "rewrite/aggregate.h"
#include "rewrite/goal.h"
#include "rewrite/implication.h"

bool commit_bindings(Node *node) {
    Machine *machine = node->refuter->machine;
    bool bound = false;
    for (; machine->committed < machine->bindings.count; machine->committed++) {
        const Binding *binding = &machine->bindings.items[machine->committed];
        const Term value = machine_resolve(machine, binding->value, RESOLVE_CANONICAL);
        const Literal equal = equality_literal(node, binding->unknown, value, true);
        VECTOR_PUSH(node->job, machine->conditions, equal);
        for (uint32_t i = 0; i < term_variable_limit(value); i++) {
            machine_bind(machine, machine->numbering.leaves.items[i],
                         (Value){term_unknown(equality_of(node, equal)->witness + i), 0, 0});
            bound = true;
        }
    }
    return bound;
}

/* The term of a conjunct that is left, if it is closed. */
static Term closed_term(Machine *machine, const Pending *pending, bool is_call) {
    if (pending->state == PENDING_DONE || pending->conjunct->kind == CONJUNCT_ENUMERATE ||
        (pending->conjunct->kind == CONJUNCT_CALL) != is_call) {
        return NO_TERM;
    }
    const Term term = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
    if (!term_is_closed(term)) {
        return NO_TERM;
    }
    constraint_note_place(machine->context, machine, pending, term);
    return term;
}

/* A test in the head of an integrity constraint is a goal, and no case analysis. */
Consequence gather_conditions(Node *node) {
    Machine *machine = node->refuter->machine;
    Consequence consequence = {0};
    VECTOR_EACH (condition, machine->conditions) {
        VECTOR_PUSH(node->job, consequence.conditions, literal_not(*condition));
    }
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Conjunct *conjunct = machine->pending.items[i].conjunct;
        const Term term =
            conjunct->is_head ? NO_TERM : closed_term(machine, &machine->pending.items[i], false);
        if (term) {
            const Literal holds =
                conjunct->kind == CONJUNCT_EQUAL
                    ? equality_literal(node, term_argument(term, 0), term_argument(term, 1), true)
                    : constraint_literal(node, conjunct, term, true);
            node_trace(node, 2, "case_analysis", term);
            VECTOR_PUSH(node->job, consequence.conditions, conjunct->negated ? holds : literal_not(holds));
        }
    }
    return consequence;
}

static Literal head_literal(Node *node, const Conjunct *conjunct, Term term) {
    if (conjunct->kind == CONJUNCT_CALL) {
        return goal_literal(node, conjunct->predicate, term);
    }
    return conjunct->kind == CONJUNCT_EQUAL
               ? equality_literal(node, term_argument(term, 0), term_argument(term, 1), false)
               : constraint_literal(node, conjunct, term, false);
}

void gather_heads(Node *node, Consequence *consequence, Term tests) {
    Machine *machine = node->refuter->machine;
    Producer *producer = node->refuter->implication.producer;
    lookahead_move(node, machine->computed);
    if (producer && machine->head.term) {
        const Term values = machine_resolve(machine, machine->head, RESOLVE_CANONICAL);
        const Term instance =
            term_instantiate(node->terms, producer->call.term, term_node(values)->arguments);
        const Literal derived =
            derived_literal(node, &producer->relation,
                            tests ? term_binary(node->terms, KEYWORD_IF, instance, tests) : instance);
        VECTOR_PUSH(node->job, consequence->heads, derived);
        if (producer->aggregate) {
            aggregate_notice(node, producer->aggregate, derived, instance);
        }
    }
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Conjunct *conjunct = machine->pending.items[i].conjunct;
        const bool is_call = conjunct->kind == CONJUNCT_CALL;
        const Term term = conjunct->negated && (is_call || conjunct->is_head)
                              ? closed_term(machine, &machine->pending.items[i], is_call)
                              : NO_TERM;
        if (term && node->refuter->implication.marked && !conjunct->is_head) {
            const Literal check = check_literal(node, conjunct, term);
            VECTOR_PUSH(node->job, consequence->conditions, check);
        } else if (term) {
            const Literal head = head_literal(node, conjunct, term);
            node_trace(node, conjunct->is_head ? UINT32_MAX : 2, "negation_rewriting", term);
            VECTOR_PUSH(node->job, consequence->heads, head);
        }
    }
    lookahead_move(node, -machine->computed);
}

static Term keep_leaf(void *context, Term leaf) {
    (void)context;
    return leaf;
}

/* A condition that gives meaning to new unknowns must be decided even if a later literal is true: else that
 * one would hold for some value of them, and not for theirs. */
static void split_on_binders(Node *node, RuleDraft draft) {
    const uint32_t count = draft.condition_count;
    bool used = false;
    for (uint32_t i = 0; i < draft.head_count; i++) {
        const Term head = node_slot(node, draft.heads[i])->term;
        used = used || !head || term_has_unknown(head);
    }
    draft.kind = RULE_SPLIT;
    draft.head_count = 0;
    draft.origin = NULL;
    for (uint32_t i = 0; i < node->refuter->machine->conditions.count; i++) {
        if (node_slot(node, draft.conditions[i])->binds && literal_variable(draft.conditions[i]) > 0 &&
            (used || i + 1 < count)) {
            draft.condition_count = i + 1;
            rule_add(node, &draft);
        }
    }
}

void consequence_release(Job *job, Consequence *consequence) {
    VECTOR_RELEASE(job, consequence->conditions);
    VECTOR_RELEASE(job, consequence->heads);
}

void add_consequence(Node *node, const Consequence *consequence, const Undecided *why) {
    const RuleDraft draft = {.tier = TIER_PLAIN,
                             .owner = node->refuter->implication.owner,
                             .guards = node->refuter->guards.items,
                             .guard_count = node->refuter->guards.count,
                             .conditions = consequence->conditions.items,
                             .condition_count = consequence->conditions.count,
                             .heads = consequence->heads.items,
                             .head_count = consequence->heads.count,
                             .origin = consequence->heads.count && !node->options.goals_only
                                           ? origin_of(node, node->refuter->machine, keep_leaf, NULL)
                                           : NULL};
    if (node->refuter->machine->conditions.count) {
        split_on_binders(node, draft);
    }
    if (why) {
        rule_add_undecided(node, draft, *why);
    } else {
        rule_add(node, &draft);
    }
}

static bool has_variables(Machine *machine) {
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        if (pending->state == PENDING_DONE || pending->conjunct->implied) {
            continue;
        }
        const Operands operands = machine_operands(machine, pending);
        if (operands.free || (!operands.ground && operands.other &&
                              !term_is_closed(machine_resolve(machine, value_of(pending), RESOLVE_CELLS)))) {
            return true;
        }
    }
    return false;
}

/* The clause of a predicate that only names some constraints on its arguments; or NULL. */
static const Clause *constraints_named(const Node *node, const Conjunct *call) {
    const Predicate *predicate = program_predicate(node->program, call->predicate);
    const Clause *clause = predicate->clauses.items;
    bool named = predicate->clauses.count == 1 && !predicate->predefined &&
                 !program_extension(node->program, call->predicate) && clause->body &&
                 !clause->body->origins && term_variable_limit(clause->head) == clause->body->variable_count;
    for (uint32_t i = 0; named && i < clause->body->length; i++) {
        named = clause->body->conjuncts[i].kind == CONJUNCT_CONSTRAINT && !clause->body->conjuncts[i].negated;
    }
    return named ? clause : NULL;
}

/* If all that is left is one such head, posts its constraints without the detour of a goal. */
static bool post_constraints(Node *node) {
    Machine *machine = node->refuter->machine;
    if (node->options.proof || node->refuter->implication.producer || machine->conditions.count ||
        machine_suspended_index(machine, machine->pending.count) != 1) {
        return false;
    }
    const Pending *head = &machine->pending.items[machine->first];
    const Clause *clause = head->conjunct->is_head && head->conjunct->kind == CONJUNCT_CALL
                               ? constraints_named(node, head->conjunct)
                               : NULL;
    const Marks marks = machine_marks(machine);
    if (!clause || !machine_unify_atom(machine, head, clause->head) ||
        machine->bindings.count > marks.bindings) {
        machine_undo(machine, &marks);
        return false;
    }
    for (uint32_t i = 0; i < clause->body->length; i++) {
        const Pending test = {.conjunct = &clause->body->conjuncts[i], .clause = clause, .base = marks.cells};
        const Verdict verdict = machine_test(machine, &test);
        if (verdict == VERDICT_FALSE) {
            rule_add_step(node, node->refuter->implication.owner, &node->refuter->guards, LITERAL_FALSE);
            break;
        }
        if (verdict == VERDICT_OPEN) {
            const Term constraint = machine_resolve(machine, value_of(&test), RESOLVE_CELLS);
            constraint_note_place(node, machine, &test, constraint);
            rule_add_step(node, node->refuter->implication.owner, &node->refuter->guards,
                          constraint_literal(node, test.conjunct, constraint, false));
        }
    }
    machine_cut(machine);
    return true;
}

bool conclude(Machine *machine) {
    Node *node = machine->context;
    if (commit_bindings(node)) {
        return true;
    }
    if (has_variables(machine)) {
        return conclude_with_variables(node);
    }
    if (!post_constraints(node)) {
        Consequence consequence = gather_conditions(node);
        gather_heads(node, &consequence, NO_TERM);
        machine_cut(machine);
        add_consequence(node, &consequence, NULL);
        consequence_release(node->job, &consequence);
    }
    return false;
}
