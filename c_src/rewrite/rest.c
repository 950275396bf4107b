/* Sorts the conjuncts that still have variables into constraints, those that hold for some value anyway, and
 * those whose variables need a value. There are infinitely many terms, so any number of inequalities can be
 * met at once by a variable that nothing else restricts. A negated call that deduction answers is an
 * inequality for each answer. */
#include "rewrite/rest.h"

#include "join/real.h"
#include "join/waiting.h"

void add_leaves(Node *node, Numbering *set, Term term, bool variables) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (term_is_variable(*leaf) == variables) {
            numbering_of(node->job, set, *leaf);
        }
    }
}

static void need(Rest *rest, const Pending *pending, Term term) {
    rest->culprit = rest->needed.leaves.count ? rest->culprit : pending;
    add_leaves(rest->node, &rest->needed, term, true);
}

static void add_constraint(Rest *rest, const Pending *pending, Term constraint, bool negated) {
    Node *node = rest->node;
    if (pending->conjunct->kind == CONJUNCT_CONSTRAINT &&
        program_may_float(node->program, pending->conjunct)) {
        const Term rounded = real_rounded(&node->joiner, constraint, pending->conjunct->assigns);
        if (!rounded) {
            need(rest, pending, constraint);
            return;
        }
        rest->may_float |= term_has_unknown(constraint);
        add_leaves(node, &rest->constrained, constraint, true);
        constraint = rounded;
    }
    const Term item = negated ? term_unary(node->terms, KEYWORD_COMPLEMENT, constraint) : constraint;
    VECTOR_PUSH(node->job, rest->constraints, item);
    add_leaves(node, &rest->constrained, constraint, true);
    rest->culprit = rest->culprit ? rest->culprit : pending;
}

/* Cells from `cells` on belong to the other side of the inequality. */
static bool has_free_variable(Rest *rest, Term term, uint32_t cells) {
    VECTOR_LOCAL(rest->node->job, TermVector, leaves);
    term_leaves(rest->node->terms, term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (term_is_variable(*leaf) && term_number(*leaf) < cells &&
            !numbering_has(&rest->constrained, *leaf) && !numbering_has(&rest->needed, *leaf) &&
            !numbering_has(&rest->exported, *leaf)) {
            return true;
        }
    }
    return false;
}

static bool is_operand(const Rest *rest, Term term) {
    return term_is_integer(term) || term_is_unknown(term) || numbering_has(&rest->constrained, term);
}

/* The machine has unified the sides of an inequality since `marks`: one of those bindings must fail. */
static void add_inequality(Rest *rest, const Pending *pending, Term term, const Marks *marks) {
    Machine *machine = rest->machine;
    const uint32_t entries = machine->trail.count - marks->trail;
    bool satisfiable = false;
    uint32_t count = 0;
    Term left = NO_TERM;
    Term right = NO_TERM;
    for (uint32_t i = 0; i < entries + machine->bindings.count - marks->bindings; i++) {
        const Term leaf = i < entries ? term_variable(machine->trail.items[marks->trail + i] >> 2U)
                                      : machine->bindings.items[marks->bindings + i - entries].unknown;
        if (i >= entries || term_number(leaf) < marks->cells) {
            count++;
            left = leaf;
            right = machine_resolve(machine, (Value){left, 0, 0}, RESOLVE_CELLS);
            satisfiable = satisfiable || has_free_variable(rest, left, marks->cells) ||
                          has_free_variable(rest, right, marks->cells) ||
                          (numbering_has(&rest->constrained, left) && term_kind(right) < TERM_BIG);
        }
    }
    rest->impossible = rest->impossible || count == 0;
    if (satisfiable) {
        return;
    }
    if (count == 1 && is_operand(rest, left) && is_operand(rest, right)) {
        add_constraint(rest, pending, term_binary(rest->node->terms, KEYWORD_EQ, left, right), true);
    } else {
        need(rest, pending, term);
    }
}

static const TermVector *excluded_instances(const Rest *rest, const Pending *pending) {
    const uint32_t number = pending->conjunct->predicate;
    const bool listable = pending->conjunct->negated &&
                          is_deducible(program_predicate(rest->node->program, number)) &&
                          joiner_external(&rest->node->joiner, number) == NO_EXTERNAL &&
                          !machine_waits(rest->machine, pending, false);
    return listable ? deduce(rest->machine, pending, EFFORT_HASTY) : NULL;
}

static void survey_inequalities(Rest *rest, const Pending *pending, Term term) {
    Machine *machine = rest->machine;
    const Marks marks = machine_marks(machine);
    const bool is_call = pending->conjunct->kind == CONJUNCT_CALL;
    const TermVector *answers = is_call ? excluded_instances(rest, pending) : NULL;
    for (uint32_t i = 0; i < (answers ? answers->count : !is_call); i++) {
        if (answers ? machine_unify_atom(machine, pending, answers->items[i])
                    : machine_unify(machine, value_argument(value_of(pending), 0),
                                    value_argument(value_of(pending), 1))) {
            add_inequality(rest, pending, term, &marks);
        }
        machine_undo(machine, &marks);
    }
}

static void survey_conjunct(Rest *rest, const Pending *pending, bool inequalities) {
    const Conjunct *conjunct = pending->conjunct;
    const Term term = machine_resolve(rest->machine, value_of(pending), RESOLVE_CELLS);
    if (term_is_closed(term)) {
        return;
    }
    if (conjunct->kind == CONJUNCT_CONSTRAINT) {
        if (!inequalities) {
            add_constraint(rest, pending, term, conjunct->negated);
        }
    } else if (inequalities) {
        survey_inequalities(rest, pending, term);
    } else if (conjunct->kind == CONJUNCT_CALL && !excluded_instances(rest, pending)) {
        need(rest, pending, term);
    }
}

Rest rest_survey(Node *node) {
    Machine *machine = node->refuter->machine;
    Rest rest = {.node = node, .machine = machine};
    if (machine->head.term) {
        add_leaves(node, &rest.exported, machine_resolve(machine, machine->head, RESOLVE_CELLS), true);
    }
    for (int inequalities = 0; inequalities < 2; inequalities++) {
        for (uint32_t i = machine->first; i < machine->pending.count; i++) {
            const Pending *pending = &machine->pending.items[i];
            if (pending->state != PENDING_DONE && !pending->conjunct->implied) {
                survey_conjunct(&rest, pending, inequalities);
            }
        }
    }
    VECTOR_EACH (variable, rest.exported.leaves) {
        if (numbering_has(&rest.constrained, *variable)) {
            need(&rest, rest.culprit, *variable);
        }
    }
    return rest;
}

void rest_release(Rest *rest) {
    Job *job = rest->node->job;
    VECTOR_RELEASE(job, rest->constraints);
    numbering_release(job, &rest->constrained);
    numbering_release(job, &rest->needed);
    numbering_release(job, &rest->exported);
}
