#include "rewrite/start.h"

#include "node/deepening.h"
#include "node/integer.h"
#include "node/lookahead.h"
#include "node/tuning.h"
#include "rewrite/aggregate.h"
#include "rewrite/implication.h"
#include "rewrite/pool.h"
#include "rewrite/unfold.h"

static const TaskType TASK_TYPES[TASK_KINDS] = {
    [TASK_GOAL] = {.run = goal_run},
    [TASK_MORE] = {.run = goal_run_more},
    [TASK_REFUTATION] = {.run = refutation_run},
    [TASK_PRODUCER] = {.run = producer_run},
    [TASK_CONSTRAINTS] = {.run = constraints_run},
    [TASK_INEQUALITY] = {.run = inequality_run, .undo = inequality_undo},
    [TASK_COMPARISON] = {.run = comparison_run},
    [TASK_FLOAT] = {.run = float_run},
    [TASK_ROW] = {.run = row_run, .undo = relation_undo},
    [TASK_JOIN] = {.run = row_join, .undo = relation_undo},
    [TASK_CONSUMER] = {.run = consumer_run, .undo = relation_undo, .partners = consumer_partners},
    [TASK_RANGE] = {.run = range_run},
    [TASK_ELEMENT] = {.run = element_run},
};

void node_start_constraints(Node *node) {
    task_arm(node, job_allocate(node->job, sizeof(Task)), TASK_CONSTRAINTS, NULL, 0, false);
}

void node_start_query(Node *node) {
    const Predicate *query = program_predicate(node->program, node->program->query);
    VECTOR_LOCAL(node->job, TermVector, unknowns);
    for (uint32_t i = 0; i < query->arity; i++) {
        VECTOR_PUSH(node->job, unknowns, term_unknown(i));
    }
    const Term goal = term_instantiate(node->terms, query->clauses.items[0].head, unknowns.items);
    node->query = goal_literal(node, node->program->query, goal);
    SAT_ADD(node->sat, node->query);
    for (uint32_t i = 0; i < query->arity; i++) { /* a local variable has a placeholder */
        if (term_argument(goal, i) != term_unknown(i)) {
            SAT_ADD(node->sat, equality_literal(node, term_unknown(i), term_argument(goal, i), false));
        }
    }
}

/* What an external gives may be a float. */
static void note_float_sources(Node *node) {
    for (uint32_t i = 0; i < node->options.external_count; i++) {
        const External *external = &node->options.externals[i];
        const uint32_t predicate = program_find(node->program, external->name, external->arity, false);
        for (uint32_t k = 0; predicate != NO_PREDICATE && k < external->arity; k++) {
            map_at(node->job, &node->program->float_sources, predicate + 1, 0)->number |=
                (uint64_t)!external->inputs[k] << k % INDEXED_ARGUMENTS;
        }
    }
}

Node *node_create(Program *layer, const RunOptions *options) {
    Node *node = job_allocate(layer->job, sizeof *node);
    node->job = layer->job;
    node->terms = layer->terms;
    node->program = layer;
    node->options = *options;
    /* NAF factoring (R22, R23) is done by the same splits, and so is telling how many assumptions there are.
     */
    node->options.factoring |= options->naf || options->minimal != MINIMAL_NONE || layer->counts_assumptions;
    node->joiner = (Joiner){.job = node->job,
                            .terms = node->terms,
                            .program = layer,
                            .externals = options->externals,
                            .external_count = options->external_count,
                            .call_external = options->call_external,
                            .host = options->host,
                            .deadline = UINT64_MAX,
                            .ignored = options->ignored,
                            .ignored_count = options->ignored_count,
                            .records_uses = options->proof,
                            .current_statement = NO_STATEMENT};
    note_float_sources(node);
    node->sat = sat_create(node->job);
    agenda_create(node, TASK_TYPES);
    unifier_create(node);
    unfolding_create(node);
    refuter_create(node);
    node->lookahead = job_allocate(node->job, sizeof(LookAhead));
    node->relations = job_allocate(node->job, sizeof *node->relations);
    node->pools = job_duplicate(node->job, &(Pools){.literal = NO_LITERAL}, sizeof(Pools));
    node->deepening = job_duplicate(node->job, &(Deepening){.limit = FIRST_DEPTH_LIMIT, .within = NO_LITERAL},
                                    sizeof(Deepening));
    const Rules rules = {.keeps_all = options->naf || options->proof || layer->has_negative_loop,
                         .undefined = NO_LITERAL};
    node->rules = job_duplicate(node->job, &rules, sizeof rules);
    while (node->unifier->unknowns.count < program_predicate(layer, layer->query)->arity) {
        node_new_unknown(node);
    }
    return node;
}
