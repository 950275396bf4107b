/* An instance of an implication that ends with universal variables. The papers give up here (R18, dynamic
 * allowedness). This does so only after trying, in turn:
 *  - an inequality with a variable that nothing else restricts holds for some value of it;
 *  - variables that occur only in constraints are eliminated;
 *  - a variable with a finite range takes each value, if need be once the unknowns around it have theirs. */
#include "arith/symbolic.h"
#include "node/equality.h"
#include "node/implication.h"
#include "node/integer.h"

typedef struct {
    Node *node;
    Machine *machine;
    TermVector constraints; /* with variables; a negated one under #\ */
    Numbering constrained;  /* their variables */
    Numbering needed;       /* the variables that must get a value */
    Numbering exported;     /* those of the watched instance */
    const Pending *culprit;
    uint32_t typed;
} Rest;

/* An instance that waits for the unknowns that bound a variable. */
typedef struct {
    Trigger trigger;
    const Suspension *suspension;
    Implication implication;
    Term unknowns; /* a tuple */
    Doubt doubt;
} Range;

static void add_leaves(Node *node, Numbering *set, Term term, bool variables) {
    node->leaves.count = 0;
    term_leaves(node->terms, term, &node->leaves);
    VECTOR_EACH (leaf, node->leaves) {
        if (term_is_variable(*leaf) == variables) {
            numbering_of(node->job, set, *leaf);
        }
    }
}

static bool has(const Numbering *set, Term leaf) {
    VECTOR_EACH (member, set->leaves) {
        if (*member == leaf) {
            return true;
        }
    }
    return false;
}

static void need(Rest *rest, const Pending *pending, Term term) {
    rest->culprit = rest->needed.leaves.count ? rest->culprit : pending;
    add_leaves(rest->node, &rest->needed, term, true);
}

static void add_constraint(Rest *rest, const Pending *pending, Term constraint, bool negated) {
    Node *node = rest->node;
    if (pending->conjunct->comparison && (term_kind(term_argument(constraint, 0)) == TERM_FLOAT ||
                                          term_kind(term_argument(constraint, 1)) == TERM_FLOAT)) {
        job_abort(node->job, FAULT_TYPE, "float", constraint);
    }
    const Term item = negated ? term_unary(node->terms, KEYWORD_COMPLEMENT, constraint) : constraint;
    VECTOR_PUSH(node->job, rest->constraints, item);
    add_leaves(node, &rest->constrained, constraint, true);
    rest->culprit = rest->culprit ? rest->culprit : pending;
}

static bool has_free_variable(Rest *rest, Term term) {
    rest->node->leaves.count = 0;
    term_leaves(rest->node->terms, term, &rest->node->leaves);
    VECTOR_EACH (leaf, rest->node->leaves) {
        if (term_is_variable(*leaf) && !has(&rest->constrained, *leaf) && !has(&rest->needed, *leaf) &&
            !has(&rest->exported, *leaf)) {
            return true;
        }
    }
    return false;
}

static bool is_operand(const Rest *rest, Term term) {
    return term_is_integer(term) || term_is_unknown(term) || has(&rest->constrained, term);
}

static void add_inequality(Rest *rest, const Pending *pending, Term term) {
    Machine *machine = rest->machine;
    const Marks marks = machine_marks(machine);
    bool satisfiable = false;
    uint32_t count = 0;
    Term left = NO_TERM;
    Term right = NO_TERM;
    machine_unify(machine, (Value){term_argument(term, 0), 0, 0}, (Value){term_argument(term, 1), 0, 0});
    const uint32_t cells = machine->trail.count - marks.trail;
    for (; count < cells + machine->bindings.count - marks.bindings; count++) {
        left = count < cells ? term_variable(machine->trail.items[marks.trail + count] >> 2U)
                             : machine->bindings.items[marks.bindings + count - cells].unknown;
        right = machine_resolve(machine, (Value){left, 0, 0}, RESOLVE_CELLS);
        satisfiable = satisfiable || has_free_variable(rest, left) || has_free_variable(rest, right) ||
                      (has(&rest->constrained, left) && term_kind(right) < TERM_BIG);
    }
    machine_undo(machine, &marks);
    if (satisfiable) {
        return;
    }
    if (count == 1 && is_operand(rest, left) && is_operand(rest, right) &&
        (term_is_variable(left) || term_is_variable(right))) {
        add_constraint(rest, pending, term_binary(rest->node->terms, KEYWORD_EQ, left, right), true);
    } else {
        need(rest, pending, term);
    }
}

static void survey(Rest *rest) {
    Machine *machine = rest->machine;
    if (machine->head.term) {
        add_leaves(rest->node, &rest->exported, machine_resolve(machine, machine->head, RESOLVE_CELLS), true);
    }
    for (int inequalities = 0; inequalities < 2; inequalities++) {
        for (uint32_t i = machine->first; i < machine->pending.count; i++) {
            const Pending *pending = &machine->pending.items[i];
            const Conjunct *conjunct = pending->conjunct;
            if (pending->state == PENDING_DONE || conjunct->implied ||
                (conjunct->kind == CONJUNCT_EQUAL) != inequalities) {
                continue;
            }
            const Term term = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
            if (term_is_closed(term)) {
                continue;
            }
            if (conjunct->kind == CONJUNCT_CALL) {
                need(rest, pending, term);
            } else if (inequalities) {
                add_inequality(rest, pending, term);
            } else {
                add_constraint(rest, pending, term, conjunct->negated);
            }
        }
    }
    VECTOR_EACH (variable, rest->exported.leaves) {
        if (has(&rest->constrained, *variable)) {
            need(rest, rest->culprit, *variable);
        }
    }
}

/* Adds a choice of each value for the first of the variables that has a finite range. */
static bool enumerate(Rest *rest, const Numbering *variables) {
    TermStore *terms = rest->node->terms;
    VECTOR_EACH (variable, variables->leaves) {
        Term low = NO_TERM;
        Term high = NO_TERM;
        if (has(&rest->constrained, *variable) &&
            arith_range(terms, &rest->constraints, *variable, &low, &high)) {
            const Term span = arith_evaluate(terms, term_binary(terms, KEYWORD_MINUS, high, low));
            if (term_is_small(span)) {
                machine_choose_value(rest->machine, *variable, low, term_small_value(span));
                return true;
            }
        }
    }
    return false;
}

static Doubt doubt_of(Rest *rest) {
    Machine *machine = rest->machine;
    const Pending *pending = rest->culprit;
    const Conjunct *conjunct = pending->conjunct;
    const bool external = conjunct->kind == CONJUNCT_CALL &&
                          joiner_external(machine->joiner, conjunct->predicate) != NO_EXTERNAL;
    Doubt doubt = {.cause = external                    ? "waiting_external"
                            : rest->needed.leaves.count ? "universal_variable"
                                                        : "nonlinear",
                   .statement = pending->clause ? pending->clause->statement : NO_STATEMENT,
                   .variable = UINT32_MAX,
                   .goal = machine_resolve(machine, value_of(pending), RESOLVE_CANONICAL)};
    for (uint32_t i = conjunct->variable_count; doubt.statement != NO_STATEMENT && i-- > 0;) {
        const uint32_t variable = conjunct->variables[i];
        if (!term_is_closed(machine_resolve(machine, (Value){term_variable(variable), pending->base, 0},
                                            RESOLVE_CELLS))) {
            doubt.variable =
                pending->clause->body->origins ? pending->clause->body->origins[variable] : variable;
        }
    }
    if (doubt.statement == NO_STATEMENT) {
        doubt.statement = machine->joiner->current_statement;
    }
    return doubt;
}

static bool is_negation(Term item) {
    return term_is(item, KEYWORD_COMPLEMENT, 1);
}

/* Adds a rule for each way in which the constraints have a solution. Returns false if that is not known. */
static bool add_cases(Node *node, const TermVector *constraints, const Doubt *doubt) {
    TermVector disjuncts = {0};
    if (constraints->count == 0) {
        VECTOR_PUSH(node->job, disjuncts, term_of_keyword(node->terms, KEYWORD_NIL));
    } else if (!arith_eliminate(node->terms, constraints, &disjuncts)) {
        return false;
    }
    const uint32_t common = node->conditions.count;
    VECTOR_EACH (disjunct, disjuncts) {
        for (Term list = *disjunct; term_is_compound(list); list = term_argument(list, 1)) {
            const Term item = term_argument(list, 0);
            const Literal holds =
                constraint_literal(node, is_negation(item) ? term_argument(item, 0) : item, false, true);
            VECTOR_PUSH(node->job, node->conditions, is_negation(item) ? holds : literal_not(holds));
        }
        add_consequence(node, doubt);
        node->conditions.count = common;
    }
    VECTOR_RELEASE(node->job, disjuncts);
    return true;
}

enum {
    MOST_UNTYPED = 6
};

/* The elimination takes unknowns for integers. One that is none makes a constraint false, and so a negated
 * one true: each set of the unknowns that occur only in negated constraints is a case of its own. */
static bool add_typed_cases(Rest *rest, const Doubt *doubt) {
    Node *node = rest->node;
    Numbering unknowns = {0};
    TermVector kept = {0};
    bool known = true;
    for (int negated = 0, typed = 0; negated < 2; negated++) {
        VECTOR_EACH (item, rest->constraints) {
            if (is_negation(*item) == negated) {
                add_leaves(node, &unknowns, *item, false);
            }
        }
        for (; !negated && (uint32_t)typed < unknowns.leaves.count; typed++) {
            const Literal integer = integer_literal(node, unknowns.leaves.items[typed]);
            VECTOR_PUSH(node->job, node->conditions, literal_not(integer));
        }
        rest->typed = (uint32_t)typed;
    }
    const uint32_t untyped = unknowns.leaves.count - rest->typed;
    const uint32_t common = node->conditions.count;
    known = untyped <= MOST_UNTYPED;
    for (uint32_t others = 0; known && others < 1U << untyped; others++) {
        kept.count = 0;
        VECTOR_EACH (item, rest->constraints) {
            Numbering own = {0};
            bool dropped = false;
            add_leaves(node, &own, *item, false);
            for (uint32_t i = 0; i < untyped; i++) {
                dropped = dropped || (others >> i & 1U && has(&own, unknowns.leaves.items[rest->typed + i]));
            }
            numbering_release(node->job, &own);
            if (!dropped) {
                VECTOR_PUSH(node->job, kept, *item);
            }
        }
        for (uint32_t i = 0; i < untyped; i++) {
            const Literal integer = integer_literal(node, unknowns.leaves.items[rest->typed + i]);
            VECTOR_PUSH(node->job, node->conditions, others >> i & 1U ? integer : literal_not(integer));
        }
        known = add_cases(node, &kept, doubt);
        node->conditions.count = common;
    }
    numbering_release(node->job, &unknowns);
    VECTOR_RELEASE(node->job, kept);
    return known;
}

/* The literal that asks for the instance again once the unknowns of its constraints have values; or
 * NO_LITERAL. */
static Literal wait_for_unknowns(Rest *rest, Doubt doubt) {
    Node *node = rest->node;
    Numbering unknowns = {0};
    Literal literal = NO_LITERAL;
    VECTOR_EACH (item, rest->constraints) {
        add_leaves(node, &unknowns, *item, false);
    }
    if (unknowns.leaves.count) {
        Range *range = job_allocate(node->job, sizeof *range);
        *range = (Range){.suspension = machine_suspend(rest->machine),
                         .implication = node->implication,
                         .unknowns = term_tuple(node->terms, unknowns.leaves.count, unknowns.leaves.items),
                         .doubt = doubt};
        literal = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
        VECTOR_PUSH(node->job, node->guards, literal);
        trigger_arm(node, &range->trigger, TRIGGER_RANGE, node->guards.items, node->guards.count, true);
        node->guards.count--;
        node->skipped = true;
    }
    numbering_release(node->job, &unknowns);
    return literal;
}

static void give_up(Rest *rest) {
    Node *node = rest->node;
    const Doubt doubt = doubt_of(rest);
    const Literal later = wait_for_unknowns(rest, doubt);
    const Value head = rest->machine->head;
    rest->machine->head.term = rest->exported.leaves.count ? NO_TERM : head.term;
    gather_conditions(node);
    gather_heads(node);
    rest->machine->head = head;
    if (later != NO_LITERAL) {
        VECTOR_PUSH(node->job, node->heads, later);
    }
    if (!add_typed_cases(rest, later == NO_LITERAL ? &doubt : NULL)) {
        add_consequence(node, later == NO_LITERAL ? &doubt : NULL);
    }
}

static bool eliminate(Rest *rest) {
    if (rest->needed.leaves.count) {
        return false;
    }
    gather_conditions(rest->node);
    gather_heads(rest->node);
    return add_typed_cases(rest, NULL);
}

bool conclude_with_variables(Node *node) {
    Rest rest = {.node = node, .machine = node->refuter};
    survey(&rest);
    if (!eliminate(&rest) && !enumerate(&rest, &rest.needed) && !enumerate(&rest, &rest.constrained)) {
        give_up(&rest);
    }
    VECTOR_RELEASE(node->job, rest.constraints);
    numbering_release(node->job, &rest.constrained);
    numbering_release(node->job, &rest.needed);
    numbering_release(node->job, &rest.exported);
    return false;
}

Outcome range_run(Node *node, Trigger *trigger) {
    const Range *range = (Range *)trigger;
    const Term values = normalise(node, range->unknowns, NORMAL_FULL, &node->guards);
    for (uint32_t i = 0; i < term_arity(values); i++) {
        if (term_is_unknown(term_argument(values, i))) {
            return OUTCOME_WAITING;
        }
    }
    if (node_is_new_case(node, trigger, values)) {
        Machine *machine = refuter_of(node);
        machine_restore(machine, range->suspension);
        for (uint32_t i = 0; i < term_arity(values); i++) {
            machine_bind(machine, term_argument(range->unknowns, i), (Value){term_argument(values, i), 0, 0});
        }
        machine->committed = machine->bindings.count;
        node->implication = range->implication;
        machine_run(machine);
    }
    return OUTCOME_ACTIVE;
}

Term range_unknowns(const Trigger *trigger) {
    return ((const Range *)trigger)->unknowns;
}

Doubt range_doubt(const Trigger *trigger) {
    return ((const Range *)trigger)->doubt;
}
