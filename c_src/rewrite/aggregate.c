/* The record of an aggregate, and where its elements come from. */
#include "rewrite/aggregate.h"

#include "deduce/fold.h"
#include "node/integer.h"
#include "node/lookahead.h"
#include "node/rule.h"
#include "rewrite/goal.h"
#include "rewrite/implication.h"
#include "rewrite/tuning.h"

/* It waits for a derived element to hold. */
typedef struct {
    Task task;
    Aggregate *aggregate;
} Notice;

void aggregate_demand(Node *node, const Aggregate *aggregate, Literal guard, Literal head) {
    if (aggregate->marked) { /* a plain clause supports no assumption */
        SAT_ADD(node->sat, literal_not(aggregate->active), literal_not(guard), head);
    } else {
        rule_add_step(node, aggregate->active, &(LiteralVector){(Literal[]){aggregate->active, guard}, 2, 2},
                      head);
    }
}

static void give_up(Node *node, const Aggregate *aggregate, Literal guard, const char *cause) {
    const uint32_t statement =
        program_predicate(node->program, aggregate->predicate)->clauses.items[0].statement;
    rule_add_undecided(node,
                       (RuleDraft){.owner = NO_LITERAL,
                                   .guards = (const Literal[]){aggregate->active, guard},
                                   .guard_count = 2},
                       (Undecided){cause, statement, UINT32_MAX, NO_TERM});
}

static Producer *start_producer(Node *node, const Aggregate *aggregate, Term call) {
    Producer *producer = producer_of(node, aggregate->call.predicate, call, aggregate->marked);
    rule_add(node, &(RuleDraft){.owner = aggregate->active,
                                .guards = &aggregate->active,
                                .guard_count = 1,
                                .heads = &producer->task.guard,
                                .head_count = 1});
    return producer;
}

/* Where unknowns make two elements of a sum the same, the later one does not count. */
static void add_twins(Node *node, const Aggregate *aggregate, const Element *element, LiteralVector *twins) {
    Machine *machine = node->aggregates->machine;
    for (const Element *other = aggregate->elements.items; other < element; other++) {
        job_step(node->job, 1);
        if (term_is_ground(other->term) && term_is_ground(element->term)) {
            continue;
        }
        machine_reset(machine);
        if (!machine_unify(machine, (Value){element->term, 0, 0}, (Value){other->term, 0, 0})) {
            continue;
        }
        const Literal same = equality_literal(node, element->term, other->term, true);
        const Literal twin = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
        SAT_ADD(node->sat, literal_not(twin), other->holds);
        SAT_ADD(node->sat, literal_not(twin), same);
        SAT_ADD(node->sat, literal_not(element->counts), literal_not(other->holds), literal_not(same));
        rule_add(node, &(RuleDraft){.kind = RULE_SPLIT,
                                    .tier = TIER_FACTORING,
                                    .owner = NO_LITERAL,
                                    .guards = (const Literal[]){element->holds, other->holds},
                                    .guard_count = 2,
                                    .conditions = &(Literal){literal_not(same)},
                                    .condition_count = 1});
        VECTOR_PUSH(node->job, *twins, twin);
    }
}

static void take_elements(Node *node, Aggregate *aggregate) {
    for (uint32_t i = aggregate->tied; i < aggregate->elements.count; i++) {
        Element *element = &aggregate->elements.items[i];
        VECTOR_LOCAL(node->job, LiteralVector, ways);
        element->counts = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
        aggregate->has_unknowns |= term_has_unknown(element->term);
        if (aggregate->has_unknowns &&
            program_predicate(node->program, aggregate->predicate)->aggregate == AGGREGATE_SUM) {
            add_twins(node, aggregate, element, &ways);
        }
        VECTOR_PUSH(node->job, ways, element->counts);
        VECTOR_PUSH(node->job, ways, literal_not(element->holds));
        sat_add(node->sat, ways.items, ways.count, CLAUSE_KEPT);
        SAT_ADD(node->sat, literal_not(element->counts), element->holds);
        const Term atom = with_last_argument(node->terms, aggregate->call.term, element->term);
        aggregate_demand(node, aggregate, element->counts,
                         goal_literal(node, aggregate->call.predicate, atom));
    }
    aggregate_tie(node, aggregate);
}

void aggregate_notice(Node *node, Aggregate *aggregate, Literal derived, Term instance) {
    if (!map_insert(node->job, &node->literals, (uintptr_t)aggregate, derived)) {
        return;
    }
    if (!term_is_closed(instance)) {
        give_up(node, aggregate, derived, "endless_aggregate");
        return;
    }
    VECTOR_PUSH(node->job, aggregate->elements, (Element){last_argument(instance), derived, NO_LITERAL});
    Notice *notice = job_duplicate(node->job, &(Notice){.aggregate = aggregate}, sizeof *notice);
    task_arm(node, &notice->task, TASK_ELEMENT, (const Literal[]){aggregate->active, derived}, 2, true);
}

Outcome element_run(Node *node, Task *task, LiteralVector *guards) {
    (void)guards;
    Aggregate *aggregate = ((Notice *)task)->aggregate;
    if (aggregate->tied < aggregate->elements.count) {
        take_elements(node, aggregate);
    }
    return OUTCOME_RETIRED;
}

static Term global_for(void *context, Term leaf) {
    const Term *atoms = context; /* an instance, and the call */
    for (uint32_t i = 0; i + 1 < term_arity(atoms[0]); i++) {
        if (term_argument(atoms[0], i) == leaf) {
            return term_argument(atoms[1], i);
        }
    }
    return leaf;
}

/* The elements of these instances, each once, if they have no variable but for the unknowns among the
 * globals. Those of a list must be ground, and are put in order. */
static bool list_terms(const Node *node, const Aggregate *aggregate, const TermVector *instances, bool list,
                       TermVector *terms) {
    Map seen = {0};
    bool listed = true;
    for (uint32_t i = 0; listed && i < instances->count; i++) {
        const Term term = term_map(node->terms, last_argument(instances->items[i]), global_for,
                                   (Term[]){instances->items[i], aggregate->call.term});
        listed = list ? term_is_ground(term) : term_is_closed(term);
        if (map_insert(node->job, &seen, term, 0)) {
            VECTOR_PUSH(node->job, *terms, term);
        }
    }
    map_release(node->job, &seen);
    if (listed && list) {
        term_sort(terms);
    }
    return listed;
}

static void add_listed(Node *node, Aggregate *aggregate, Term term) {
    const Term atom = with_last_argument(node->terms, aggregate->call.term, term);
    const Literal holds = derived_literal(node, &start_producer(node, aggregate, atom)->relation, atom);
    VECTOR_PUSH(node->job, aggregate->elements, (Element){term, holds, NO_LITERAL});
}

/* An open weight stays a constraint, but keys and the items of a list take each value of a short range. */
static const TermVector *instances_for(const Node *node, Machine *machine, const Aggregate *aggregate) {
    const bool list = program_predicate(node->program, aggregate->predicate)->aggregate == AGGREGATE_BAG;
    const TermVector *instances = possible_elements(machine, &aggregate->call, false);
    bool labels = instances && !are_listed(instances);
    for (uint32_t i = 0; labels && !list && i < instances->count; i++) {
        labels = term_is_closed(term_argument(last_argument(instances->items[i]), 0));
    }
    const TermVector *labeled = labels ? possible_elements(machine, &aggregate->call, true) : NULL;
    return labeled && (list || labeled->count <= SHORT_RANGE) ? labeled : instances;
}

static void start(Node *node, Machine *machine, Aggregate *aggregate) {
    const TermVector *instances = instances_for(node, machine, aggregate);
    const Predicate predicate = *program_predicate(node->program, aggregate->predicate);
    const bool list = predicate.aggregate == AGGREGATE_BAG;
    VECTOR_LOCAL(node->job, TermVector, terms);
    aggregate->listed = instances && list_terms(node, aggregate, instances, list, &terms);
    aggregate->active = node_new_literal(node, MEANING_REFUTATION, NO_TERM, NULL);
    aggregate->rest = aggregate->result = node_new_unknown(node);
    if (instances ? list && !aggregate->listed
                  : list || predicate.negative_loop ||
                        (is_deducible(&predicate) && !term_has_unknown(aggregate->call.term))) {
        aggregate->rest = NO_TERM;
        give_up(node, aggregate, LITERAL_TRUE,
                predicate.negative_loop ? "circular_aggregate" : "endless_aggregate");
        return;
    }
    if (!list) {
        SAT_ADD(node->sat, integer_literal(node, aggregate->result));
    }
    if (!list && predicate.aggregate != AGGREGATE_SUM) {
        aggregate->beyond[0] = aggregate->defined = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    }
    element_signs(&node->joiner, aggregate->call.predicate, instances, aggregate->signs);
    for (uint32_t i = 0; aggregate->listed && i < terms.count; i++) {
        add_listed(node, aggregate, terms.items[i]);
    }
    if (!aggregate->listed) {
        start_producer(node, aggregate, aggregate->call.term)->aggregate = aggregate;
    }
    if (!node->aggregates) {
        node->aggregates =
            job_duplicate(node->job, &(Aggregates){.machine = machine_create(&node->joiner, NULL, NULL)},
                          sizeof(Aggregates));
    }
    take_elements(node, aggregate);
    VECTOR_PUSH(node->job, node->aggregates->all[list], aggregate);
    node->lookahead->skipped |= !aggregate->listed;
}

Aggregate *aggregate_of(Node *node, Machine *machine, uint32_t predicate, Term call, bool marked) {
    const Conjunct elements = elements_call(&node->joiner, program_predicate(node->program, predicate), call);
    MapValue *entry =
        node_entry(node, elements.term, marked ? KEY_MARKED_AGGREGATE : KEY_AGGREGATE, predicate);
    if (entry->pointer) {
        return entry->pointer;
    }
    const Aggregate blank = {
        .call = elements, .predicate = predicate, .marked = marked, .beyond = {LITERAL_FALSE, LITERAL_FALSE}};
    Aggregate *aggregate = entry->pointer = job_duplicate(node->job, &blank, sizeof blank);
    const TermVector *known =
        is_deducible(program_predicate(node->program, predicate)) && !term_has_unknown(elements.term)
            ? certain_elements(machine, &aggregate->call)
            : NULL;
    if (known && are_listed(known)) {
        const Term result = fold_elements(&node->joiner, program_predicate(node->program, predicate), known);
        aggregate->result = result ? result : term_small(0);
        aggregate->defined = result ? LITERAL_TRUE : LITERAL_FALSE;
    } else {
        lookahead_move(node, 1); /* its elements may name atoms that call for further aggregates */
        start(node, machine, aggregate);
        lookahead_move(node, -1);
    }
    return aggregate;
}
