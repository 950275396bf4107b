#include "rewrite/relation.h"

#include "node/deepening.h"
#include "node/equality.h"
#include "node/lookahead.h"
#include "node/rule.h"
#include "rewrite/implication.h"
#include "rewrite/pool.h"

/* An index of a relation, on one set of arguments. */
typedef struct Pattern {
    struct Pattern *next;
    uint32_t mask;
    Bucket rest; /* the rows that are not ground in them, and every consumer of the pattern */
} Pattern;

struct Consumer {
    Task task;
    Pattern *pattern; /* or NULL */
    Bucket *bucket;
    const Suspension *suspension; /* NULL if it is an atom that waits to be factored */
    Implication implication;
    uint32_t index;
};

/* An atom with unknowns is joined only after it has been factored, which often makes it one of the others. */
typedef struct Joining {
    Task task;
    Row *row;
    Consumer factor;
    bool noted;
    bool inserted;
    bool joined;
} Joining;

Relation *relation_of(Node *node, uint32_t predicate) {
    MapValue *entry = map_at(node->job, &node->relations->abducibles, predicate + 1, 0);
    if (!entry->pointer) {
        entry->pointer = job_duplicate(node->job, &(Relation){.predicate = predicate, .abducible = true},
                                       sizeof(Relation));
    }
    return entry->pointer;
}

static Bucket *bucket_for(Node *node, Pattern *pattern, Term atom) {
    if (!term_is_ground(atom) && (pattern->mask & ~ground_arguments(atom))) {
        return &pattern->rest;
    }
    MapValue *entry = map_at(node->job, &node->relations->buckets, (uintptr_t)pattern,
                             hash_arguments(pattern->mask, term_node(atom_core(atom))->arguments));
    if (!entry->pointer) {
        entry->pointer = job_allocate(node->job, sizeof(Bucket));
    }
    return entry->pointer;
}

static Pattern *pattern_for(Node *node, Relation *relation, uint32_t mask) {
    Pattern *pattern = relation->patterns;
    while (pattern && pattern->mask != mask) {
        pattern = pattern->next;
    }
    if (pattern) {
        return pattern;
    }
    pattern = relation->patterns =
        job_duplicate(node->job, &(Pattern){.next = relation->patterns, .mask = mask}, sizeof *pattern);
    for (unsigned open = 0; open < 2; open++) {
        VECTOR_EACH (row, relation->all.rows[open]) {
            Bucket *bucket = bucket_for(node, pattern, (*row)->atom);
            job_step(node->job, 1);
            VECTOR_PUSH(node->job, bucket->rows[open], *row);
        }
    }
    return pattern;
}

static void place_consumer(Node *node, Consumer *consumer, Relation *relation, Term atom) {
    const uint32_t mask = relation->abducible && node->options.ground_ics ? ground_arguments(atom) : 0;
    consumer->pattern = mask ? pattern_for(node, relation, mask) : NULL;
    consumer->bucket = mask ? bucket_for(node, consumer->pattern, atom) : &relation->all;
}

static Literal row_literal(Node *node, MapValue *entry, Relation *relation, Term atom) {
    Row *row = entry->pointer = job_allocate(node->job, sizeof *row);
    const Literal literal =
        node_new_literal(node, relation->abducible ? MEANING_ATOM : MEANING_DERIVED, atom, row);
    row->atom = atom;
    row->relation = relation;
    task_arm(node, &row->task, TASK_ROW, &literal, 1, term_has_unknown(atom));
    lookahead_offer(node, &row->task, false);
    if (row->task.open) {
        Joining *joining = row->joining = job_allocate(node->job, sizeof *joining);
        joining->row = row;
        joining->factor.task = row->task;
        task_arm(node, &joining->task, TASK_JOIN, &literal, 1, true);
    }
    return literal;
}

static Row *abducible_row(Node *node, uint32_t predicate, Term atom) {
    MapValue *entry = node_entry(node, atom, KEY_ATOM, predicate);
    Row *row = entry->pointer;
    return row ? row : node_slot(node, row_literal(node, entry, relation_of(node, predicate), atom))->record;
}

Literal atom_literal(Node *node, uint32_t predicate, Term atom) {
    Row *row = abducible_row(node, predicate, atom);
    if (!row->listed) {
        row->listed = true;
        VECTOR_PUSH(node->job, node->relations->atoms, row->task.guard);
    }
    return row->task.guard;
}

Literal derived_literal(Node *node, Relation *relation, Term atom) {
    MapValue *entry = map_at(node->job, &node->relations->buckets, (uintptr_t)relation, atom);
    return entry->pointer ? ((const Row *)entry->pointer)->task.guard
                          : row_literal(node, entry, relation, atom);
}

void relation_wait(Node *node, Relation *relation, uint32_t index) {
    Machine *machine = node->refuter->machine;
    Consumer *consumer = job_allocate(node->job, sizeof *consumer);
    place_consumer(node, consumer, relation,
                   machine_resolve(machine, value_of(&machine->pending.items[index]), RESOLVE_CELLS));
    consumer->suspension = machine_suspend(machine);
    consumer->index = machine_suspended_index(machine, index);
    consumer->implication = node->refuter->implication;
    task_arm(node, &consumer->task, TASK_CONSUMER, node->refuter->guards.items, node->refuter->guards.count,
             machine_has_unknown(machine));
    lookahead_offer(node, &consumer->task, machine->computed);
}

/* Factoring (R5): two assumptions that unify are the same one, or they differ. The split is on one unknown
 * after another, as other pairs of atoms often have some of the same equalities. */
static void factor(Node *node, Literal first, Literal second) {
    const uint64_t pair = first < second ? (uint64_t)first << 32U | second : (uint64_t)second << 32U | first;
    if (first == second || !map_insert(node->job, &node->relations->met, 2, pair)) {
        return;
    }
    Machine *machine = node->refuter->machine;
    const Term atom = node_slot(node, first)->term;
    machine_reset(machine);
    if (!machine_unify(machine, (Value){atom, 0, 0}, (Value){node_slot(node, second)->term, 0, 0})) {
        return;
    }
    node_trace(node, 2, "factoring", atom);
    VECTOR_LOCAL(node->job, LiteralVector, conditions);
    VECTOR_EACH (binding, machine->bindings) {
        const Literal same = equality_literal(node, binding->unknown, binding->value.term, true);
        VECTOR_PUSH(node->job, conditions, same);
        rule_add(node, &(RuleDraft){.kind = RULE_SPLIT,
                                    .tier = TIER_FACTORING,
                                    .owner = NO_LITERAL,
                                    .guards = (const Literal[]){first, second},
                                    .guard_count = 2,
                                    .conditions = conditions.items,
                                    .condition_count = conditions.count});
        VECTOR_LAST(conditions) = literal_not(same);
    }
}

/* Propagation (R3): the implication goes on with the atom for its conjunct. */
static void meet(Node *node, const Consumer *consumer, const Row *row) {
    job_step(node->job, 1);
    if (!consumer->suspension) {
        factor(node, consumer->task.guard, row->task.guard);
        return;
    }
    if ((row->joining && !row->joining->joined) ||
        ((row->joining || consumer->task.open) &&
         !map_insert(node->job, &node->relations->met, (uintptr_t)consumer, (uintptr_t)row))) {
        return;
    }
    Machine *machine = node->refuter->machine;
    machine_restore(machine, consumer->suspension);
    if (!(row->relation->abducible ? machine_match : match_derived)(machine, consumer->index, row->atom)) {
        return;
    }
    refuter_begin(node, consumer->implication, consumer->task.guards, consumer->task.guard_count);
    VECTOR_PUSH(node->job, node->refuter->guards, row->task.guard);
    node->deepening->depth = consumer->task.depth > row->task.depth ? consumer->task.depth : row->task.depth;
    node->joiner.current_goal = row->atom;

    node_trace(node, 2, "propagation", row->atom);
    machine_run(machine);
}

/* A meeting adds no row and no consumer to a bucket: it only puts them on the agenda. */
static void meet_rows(Node *node, const Consumer *consumer, const Bucket *bucket) {
    for (unsigned open = 0; open < 2; open++) {
        VECTOR_EACH (row, bucket->rows[open]) {
            meet(node, consumer, *row);
        }
    }
}

static void meet_consumers(Node *node, const Row *row, const Bucket *bucket) {
    for (unsigned open = 0; open < 2; open++) {
        VECTOR_EACH (consumer, bucket->consumers[open]) {
            if ((*consumer)->suspension || !row->joining) {
                meet(node, *consumer, row);
            }
        }
    }
}

static void admit_consumer(Node *node, Consumer *consumer) {
    VECTOR_PUSH(node->job, consumer->bucket->consumers[consumer->task.open], consumer);
    meet_rows(node, consumer, consumer->bucket);
    if (consumer->pattern) {
        VECTOR_PUSH(node->job, consumer->pattern->rest.consumers[consumer->task.open], consumer);
        meet_rows(node, consumer, &consumer->pattern->rest);
    }
}

static void dismiss_consumer(const Consumer *consumer) {
    consumer->bucket->consumers[1].count--;
    if (consumer->pattern) {
        consumer->pattern->rest.consumers[1].count--;
    }
}

Outcome consumer_run(Node *node, Task *task, LiteralVector *guards) {
    (void)guards;
    admit_consumer(node, (Consumer *)task);
    return task->open ? OUTCOME_ACTIVE : OUTCOME_RETIRED;
}

bool row_is_factored(const Row *row) {
    return !row->joining || row->joining->inserted;
}

uint32_t consumer_partners(const Task *task) {
    return ((const Consumer *)task)->bucket->rows[0].count;
}

static void meet_all(Node *node, const Row *row) {
    meet_consumers(node, row, &row->relation->all);
    for (Pattern *pattern = row->relation->patterns; pattern; pattern = pattern->next) {
        meet_consumers(node, row, bucket_for(node, pattern, row->atom));
    }
}

/* Substitution in an atom (R10): if its unknowns have values, that instance is assumed in its place. */
static bool is_superseded(Node *node, const Row *row, LiteralVector *guards) {
    const Term atom = row->relation->abducible ? normalise(node, row->atom, NORMAL_QUICK, guards) : row->atom;
    if (atom != row->atom && task_is_new_case(node, &row->task, atom, guards)) {
        rule_add_step(node, row->task.guard, guards,
                      abducible_row(node, row->relation->predicate, atom)->task.guard);
    }
    return atom != row->atom;
}

bool relations_substitute(Node *node) {
    for (uint32_t i = 0; node->unifier->bound.count && i < node->agenda->assumed.count; i++) {
        const Row *row = node_slot(node, node->agenda->assumed.items[i])->record;
        VECTOR_LOCAL(node->job, LiteralVector, reasons);
        VECTOR_PUSH(node->job, reasons, row->task.guard);
        const Term atom = normalise(node, row->atom, NORMAL_BOUND, &reasons);
        const Row *known =
            atom == row->atom ? NULL : node_lookup(node, atom, KEY_ATOM, row->relation->predicate).pointer;
        if (known && !known->joining && !sat_is_true(node->sat, known->task.guard)) {
            rule_add_step(node, row->task.guard, &reasons, known->task.guard);
        }
    }
    return sat_has_news(node->sat);
}

static void insert(Node *node, Row *row) {
    Relation *relation = row->relation;
    const bool open = row->task.open;
    VECTOR_PUSH(node->job, relation->all.rows[open], row);
    for (Pattern *pattern = relation->patterns; pattern; pattern = pattern->next) {
        Bucket *bucket = bucket_for(node, pattern, row->atom);
        VECTOR_PUSH(node->job, bucket->rows[open], row);
    }
}

static void start_constraints(Node *node, const Row *first) {
    Relation *relation = first->relation;
    if (relation->abducible && !relation->started) {
        relation->started = true;
        constraints_start(node, relation->predicate, term_arity(atom_core(first->atom)) == 0 ? first : NULL);
    }
}

static bool is_factored(const Node *node, const Row *row) {
    return node->options.factoring && row->relation->abducible;
}

Outcome row_run(Node *node, Task *task, LiteralVector *guards) {
    Row *row = (Row *)task;
    Joining *joining = row->joining;
    if (!joining) {
        insert(node, row);
        meet_all(node, row);
        start_constraints(node, row);
        return OUTCOME_RETIRED;
    }
    node->relations->has_open_atom |= row->relation->abducible;
    if (is_superseded(node, row, guards)) {
        return OUTCOME_ACTIVE;
    }
    if (is_factored(node, row) && node->pools->literal != NO_LITERAL && task->queue != QUEUE_LATER &&
        pools_place(node, row)) {
        return OUTCOME_LATER;
    }
    joining->inserted = true;

    insert(node, row);
    if (is_factored(node, row)) {
        if (!joining->noted) {
            joining->noted = true;
            pools_note(node, row);
        }
        place_consumer(node, &joining->factor, row->relation, row->atom);
        admit_consumer(node, &joining->factor);
    }
    start_constraints(node, row);
    return OUTCOME_ACTIVE;
}

Outcome row_join(Node *node, Task *task, LiteralVector *guards) {
    Joining *joining = (Joining *)task;
    joining->joined = joining->inserted && !is_superseded(node, joining->row, guards);
    if (joining->joined) {
        meet_all(node, joining->row);
    }
    return OUTCOME_ACTIVE;
}

static void withdraw(Node *node, const Row *row) {
    row->joining->inserted = false;
    row->relation->all.rows[1].count--;
    for (Pattern *pattern = row->relation->patterns; pattern; pattern = pattern->next) {
        bucket_for(node, pattern, row->atom)->rows[1].count--;
    }
    if (is_factored(node, row)) {
        dismiss_consumer(&row->joining->factor);
    }
}

void relation_undo(Node *node, Task *task) {
    if (task->kind == TASK_CONSUMER) {
        dismiss_consumer((Consumer *)task);
    } else if (task->kind == TASK_JOIN) {
        ((Joining *)task)->joined = false;
    } else if (((Row *)task)->joining->inserted) {
        withdraw(node, (Row *)task);
    }
}
