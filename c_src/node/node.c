/* The first node of a derivation, and what all proof rules share. */
#include "node/node.h"

#include "node/equality.h"
#include "node/goal.h"
#include "node/implication.h"

enum {
    FIRST_DEPTH_LIMIT = 8
};

Slot *node_grow_slots(Node *node, Literal literal) {
    while (node->slots.count <= literal_variable(literal)) {
        VECTOR_PUSH(node->job, node->slots, (Slot){0});
    }
    return &node->slots.items[literal_variable(literal)];
}

Literal node_new_literal(Node *node, Meaning meaning, Term term, void *record) {
    const Literal literal = sat_new_literal(node->sat, OWNER_NODE, 0);
    *node_slot(node, literal) = (Slot){.meaning = (uint8_t)meaning, .term = term, .record = record};
    return literal;
}

Term node_new_unknown(Node *node) {
    VECTOR_PUSH(node->job, node->unknowns, (Unknown){0});
    return term_unknown(node->unknowns.count - 1);
}

bool node_is_new_case(Node *node, const Trigger *trigger, Term form) {
    node->leaves.count = 0;
    VECTOR_PUSH(node->job, node->leaves, form);
    VECTOR_EACH (guard, node->guards) {
        VECTOR_PUSH(node->job, node->leaves, term_small(*guard));
    }
    return map_insert(node->job, &node->done, (uintptr_t)trigger,
                      term_tuple(node->terms, node->leaves.count, node->leaves.items));
}

void node_trace(Node *node, uint32_t level, const char *event, Term subject) {
    if (node->options.debug >= level && node->options.trace) {
        node->options.trace(node->options.host, event, level, subject);
    }
}

Term node_formula(Node *node, Literal literal) {
    const Slot *slot = node_slot(node, literal);
    const bool denied = literal_is_negated(literal) != (slot->meaning == MEANING_REFUTATION);
    return slot->term && denied ? term_unary(node->terms, KEYWORD_NOT, slot->term) : slot->term;
}

Effort node_effort(const Node *node) {
    return node->speculating || node->options.fair ? EFFORT_HASTY : EFFORT_PATIENT;
}

static void install(Node *node, Owner owner, const Theory *theory) {
    node->sat->theories[owner] = *theory;
    node->sat->theories[owner].self = node;
}

void node_start_constraints(Node *node) {
    trigger_arm(node, job_allocate(node->job, sizeof(Trigger)), TRIGGER_CONSTRAINTS, NULL, 0, false);
}

void node_start_query(Node *node) {
    const Predicate *query = program_predicate(node->program, node->program->query);
    node->pairs.count = 0;
    for (uint32_t i = 0; i < query->arity; i++) {
        VECTOR_PUSH(node->job, node->pairs, term_unknown(i));
    }
    const Term goal = term_instantiate(node->terms, query->clauses.items[0].head, node->pairs.items);
    node->query = goal_literal(node, node->program->query, goal);
    SAT_ADD(node->sat, node->query);
}

Node *node_create(Program *layer, const RunOptions *options) {
    Node *node = job_allocate(layer->job, sizeof *node);
    node->job = layer->job;
    node->terms = layer->terms;
    node->program = layer;
    node->options = *options;
    /* NAF factoring (R22, R23) is done by the same splits, and so is telling how many assumptions there are.
     */
    node->options.factoring |= options->naf || options->minimal != MINIMAL_NONE;
    node->joiner = (Joiner){.job = node->job,
                            .terms = node->terms,
                            .program = layer,
                            .externals = options->externals,
                            .external_count = options->external_count,
                            .call_external = options->call_external,
                            .host = options->host,
                            .ignored = options->ignored,
                            .ignored_count = options->ignored_count,
                            .records_uses = options->proof,
                            .current_statement = NO_STATEMENT};
    node->keeps_rules = options->naf || options->proof || layer->has_negative_loop;
    node->has_floats = node->terms->has_float || options->external_count > 0;
    node->undefined = node->within_limit = node->pools.literal = NO_LITERAL;
    node->depth_limit = FIRST_DEPTH_LIMIT;
    node->sat = sat_create(node->job);
    install(node, OWNER_EQUALITY, &EQUALITY_THEORY);
    install(node, OWNER_NODE, &AGENDA_THEORY);
    while (node->unknowns.count < program_predicate(layer, layer->query)->arity) {
        node_new_unknown(node);
    }
    return node;
}
