/* Where implications come from: integrity constraints, negated goals and tabled calls. */
#include <string.h>

#include "join/waiting.h"
#include "node/integer.h"
#include "node/lookahead.h"
#include "node/rule.h"
#include "rewrite/goal.h"
#include "rewrite/implication.h"
#include "rewrite/late.h"

typedef struct {
    Task task;
    Conjunct call;
} Refutation;

static void start(Node *node, const Clause *denial, const Row *only) {
    Refuter *refuter = node->refuter;
    Machine *machine =
        refuter_begin(node, (Implication){.owner = NO_LITERAL, .marked = node->options.naf}, NULL, 0);
    machine_start_body(machine, denial);
    for (uint32_t i = 0; only && refuter->guards.count == 0 && i < denial->body->length; i++) {
        const Conjunct *conjunct = &denial->body->conjuncts[i];
        if (conjunct->kind == CONJUNCT_CALL && !conjunct->negated &&
            conjunct->predicate == only->relation->predicate) {
            node_trace(node, 2, "propagation", only->atom);
            machine_match(machine, i, only->atom);
            VECTOR_PUSH(node->job, refuter->guards, only->task.guard);
        }
    }
    machine_run(machine);
}

static void start_list(Node *node, uint32_t link, const Row *only) {
    while (link) {
        const Constraint *constraint = &node->program->base->constraints.items[link - 1];
        link = constraint->next;
        job_step(node->job, 1);
        if (joiner_starts(&node->joiner, constraint->denial.statement)) {
            start(node, &constraint->denial, only);
        }
    }
}

/* A guess whose name starts so is for branches that are only tried: the others are complete without them. So
 * where one of them cannot be decided, it fails. */
static const char ATTEMPT[] = "$guess attempt";

void constraints_start(Node *node, uint32_t predicate, const Row *only) {
    const Predicate *assumed = program_predicate(node->program, predicate);
    if (only && assumed->guess && strncmp(term_text(assumed->name), ATTEMPT, strlen(ATTEMPT)) == 0) {
        const Literal undefined = undefined_literal(node);
        SAT_ADD(node->sat, literal_not(only->task.guard), literal_not(undefined));
    }
    start_list(node, assumed->constraints, only);
}

Outcome constraints_run(Node *node, Task *task, LiteralVector *guards) {
    (void)task;
    (void)guards;
    start_list(node, node->program->base->unconditional, NULL);
    VECTOR_EACH (predicate, node->program->extended) {
        constraints_start(node, *predicate, NULL);
    }
    for (uint32_t i = 0; i < node->options.external_count; i++) {
        const External *external = &node->options.externals[i];
        const uint32_t predicate = program_find(node->program, external->name, external->arity, false);
        if (predicate != NO_PREDICATE && joiner_external(&node->joiner, predicate) == i) {
            constraints_start(node, predicate, NULL);
        }
    }
    return OUTCOME_RETIRED;
}

void exclude_opposites(Node *node, uint32_t predicate, Term atom) {
    const Literal refutation = (Literal)node_lookup(node, atom, KEY_REFUTATION, predicate).number;
    const Goal *goal = refutation ? node_lookup(node, atom, KEY_GOAL, predicate).pointer : NULL;
    if (goal && !program_predicate(node->program, predicate)->three_valued) {
        SAT_ADD(node->sat, literal_not(refutation), literal_not(goal->task.guard));
    }
}

static void refute_test(Node *node, Literal refutation, const Conjunct *conjunct, Term term) {
    const Literal holds = conjunct->kind == CONJUNCT_EQUAL
                              ? equality_literal(node, term_argument(term, 0), term_argument(term, 1), true)
                              : constraint_literal(node, conjunct, term, true);
    rule_add(node, &(RuleDraft){.owner = refutation,
                                .guards = &refutation,
                                .guard_count = 1,
                                .conditions = &(Literal){literal_not(holds)},
                                .condition_count = 1});
}

Literal refutation_literal(Node *node, const Conjunct *conjunct, Term term) {
    const uint32_t predicate = conjunct->kind == CONJUNCT_CALL ? conjunct->predicate : NO_PREDICATE;
    const uint32_t style = conjunct->kind == CONJUNCT_CONSTRAINT && program_may_float(node->program, conjunct)
                               ? 1U + conjunct->assigns
                               : 0;
    MapValue *entry = node_entry(node, term, KEY_REFUTATION, predicate - style);
    if (entry->number) {
        return (Literal)entry->number;
    }
    const Literal literal = node_new_literal(node, MEANING_REFUTATION, term, NULL);
    entry->number = literal;
    if (conjunct->kind != CONJUNCT_CALL) {
        refute_test(node, literal, conjunct, term);
        return literal;
    }
    Refutation *refutation = job_allocate(node->job, sizeof *refutation);
    refutation->call = (Conjunct){.term = term, .predicate = predicate};
    node_slot(node, literal)->record = &refutation->call;
    task_arm(node, &refutation->task, TASK_REFUTATION, &literal, 1, term_has_unknown(term));
    lookahead_offer(node, &refutation->task, false);
    exclude_opposites(node, predicate, term);
    /* Where all is ground, forbidding an abducible refutes it. That clause also works backwards, and assumes
     * the abducible when the search only passes the refutation over; so it is only for where a needless
     * assumption cannot stand. */
    const Predicate *denied = program_predicate(node->program, predicate);
    if (denied->abducible && node->unifier->unknowns.count == 0 &&
        (denied->guess || node->options.minimal != MINIMAL_NONE)) {
        const Literal assumed = atom_literal(node, predicate, term);
        SAT_ADD(node->sat, assumed, literal);
    }
    return literal;
}

Literal check_literal(Node *node, const Conjunct *conjunct, Term atom) {
    Literal check = (Literal)node_lookup(node, atom, KEY_CHECK, conjunct->predicate).number;
    if (check) {
        return check;
    }
    node_trace(node, 2, "naf_rewriting", atom);
    check = node_new_literal(node, MEANING_NONE, atom, NULL);
    node_entry(node, atom, KEY_CHECK, conjunct->predicate)->number = check;
    /* Plain clauses and no rules, so that neither side supports an assumption. */
    const Literal provable = goal_literal(node, conjunct->predicate, atom);
    const Literal refuted = refutation_literal(node, conjunct, atom);
    SAT_ADD(node->sat, literal_not(check), provable);
    SAT_ADD(node->sat, check, literal_not(provable));
    SAT_ADD(node->sat, check, refuted);
    return check;
}

Producer *producer_of(Node *node, uint32_t number, Term call, bool marked) {
    MapValue *entry = node_entry(node, call, marked ? KEY_MARKED_PRODUCER : KEY_PRODUCER, number);
    if (entry->pointer) {
        return entry->pointer;
    }
    const Predicate *predicate = program_predicate(node->program, number);
    Producer *producer = entry->pointer = job_allocate(node->job, sizeof *producer);
    const Literal literal = node_new_literal(node, MEANING_PRODUCER, call, &producer->call);
    producer->call = (Conjunct){.term = call, .predicate = number};
    producer->relation.predicate = number;
    producer->marked = marked;
    task_arm(node, &producer->task, TASK_PRODUCER, &literal, 1, term_has_unknown(call));
    lookahead_offer(node, &producer->task, predicate->unbounded && predicate->recursive);
    return producer;
}

Term call_if_ready(Node *node, uint32_t predicate, Term call, LiteralVector *guards) {
    const uint32_t external = joiner_external(&node->joiner, predicate);
    const char *modes = joiner_modes(&node->joiner, predicate);
    const Term atom =
        normalise(node, call, external == NO_EXTERNAL && !modes ? NORMAL_QUICK : NORMAL_FULL, guards);
    for (uint32_t i = 0; external != NO_EXTERNAL && i < term_arity(atom); i++) {
        if (node->options.externals[external].inputs[i] && !term_is_ground(term_argument(atom, i))) {
            return NO_TERM;
        }
    }
    if (modes && *modes == 't' && term_is_unknown(term_argument(atom, 0)) &&
        is_integer(node, term_argument(atom, 0))) {
        VECTOR_PUSH(node->job, *guards, node_unknown(node, term_argument(atom, 0))->integer);
        return term_compound(node->terms, term_name(atom), 1, &(Term){term_small(0)});
    }
    return !modes || call_is_ready(node->job, modes, atom, false) ? atom : NO_TERM;
}

/* Refutes a call as it stands, once and for all; or, if its unknowns have values, under that substitution. */
static Outcome refute_call(Node *node, const Task *task, const Conjunct *call, Implication implication,
                           LiteralVector *guards) {
    const Term atom = call_if_ready(node, call->predicate, call->term, guards);
    if (!atom) {
        return OUTCOME_WAITING;
    }
    const Outcome late = late_outcome(node, task, call->predicate, atom);
    if (late != OUTCOME_ACTIVE) {
        return late;
    }
    if (atom == call->term) {
        refute(node, call, implication, guards);
        return OUTCOME_RETIRED;
    }
    if (task_is_new_case(node, task, atom, guards)) {
        refute(
            node,
            job_duplicate(node->job, &(Conjunct){.term = atom, .predicate = call->predicate}, sizeof *call),
            implication, guards);
    }
    return OUTCOME_ACTIVE;
}

Outcome refutation_run(Node *node, Task *task, LiteralVector *guards) {
    return refute_call(node, task, &((Refutation *)task)->call, (Implication){.owner = task->guard}, guards);
}

Outcome producer_run(Node *node, Task *task, LiteralVector *guards) {
    Producer *producer = (Producer *)task;
    return refute_call(node, task, &producer->call, (Implication){producer, task->guard, producer->marked},
                       guards);
}

/* Equality rewriting in an implication (R9): hands an inequality that is not, or no longer, of the form
 * `Unknown \== Term` to the refuting machine. Returns whether it is of that form. */
static bool rewrite_inequality(Node *node, const Equality *equality, LiteralVector *guards) {
    const Term stated = node_slot(node, equality->literal)->term;
    const Term term = normalise(node, stated, NORMAL_BOUND, guards);
    if (term == stated && term_is_unknown(equality->left)) {
        return true;
    }
    if (task_is_new_case(node, &equality->task, term, guards)) {
        node_trace(node, 2, "equality_rewriting", term);
        refute(node, &(Conjunct){.kind = CONJUNCT_EQUAL, .term = term}, (Implication){.owner = NO_LITERAL},
               guards);
    }
    return false;
}

Outcome inequality_run(Node *node, Task *task, LiteralVector *guards) {
    if (rewrite_inequality(node, (Equality *)task, guards)) {
        VECTOR_PUSH(node->job, node->unifier->inequalities, (Equality *)task);
    }
    return OUTCOME_ACTIVE;
}

void inequality_undo(Node *node, Task *task) {
    if (node->unifier->inequalities.count && &VECTOR_LAST(node->unifier->inequalities)->task == task) {
        node->unifier->inequalities.count--;
    }
}

bool inequalities_recheck(Node *node) {
    if (node->unifier->touched.count == 0) {
        return false;
    }
    const Equality *equality = VECTOR_POP(node->unifier->touched);
    if (sat_is_false(node->sat, equality->literal)) {
        VECTOR_LOCAL(node->job, LiteralVector, reasons);
        VECTOR_PUSH(node->job, reasons, literal_not(equality->literal));
        rewrite_inequality(node, equality, &reasons);
    }
    return true;
}
