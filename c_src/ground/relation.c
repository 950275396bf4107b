/* The relations of the grounder: the assumable atoms of an abducible, or the instances of an open call that
 * could hold by those. Rows are indexed by the arguments that a waiting call has ground. */
#include "ground/grounder.h"
#include "ground/tuning.h"

typedef struct Wait {
    struct Wait *next;
    const TermVector *rows;
    const Suspension *suspension;
    Aim aim;
    uint32_t index;
    uint32_t expected;           /* rows, when it was chosen */
    uint32_t first_row, end_row; /* of its last turn */
} Wait;

typedef struct {
    TermVector rows;
    Wait *idle; /* those that have had all rows */
} Bucket;

typedef struct GroundRelation {
    Bucket all;
    IndexVector masks;
} GroundRelation;

static Bucket *bucket_of(Grounder *grounder, GroundRelation *relation, uint32_t mask, Term atom) {
    if (!mask) {
        return &relation->all;
    }
    MapValue *entry = map_at(grounder->joiner->job, &grounder->buckets, (uintptr_t)relation,
                             hash_mix(hash_arguments(mask, term_node(atom_core(atom))->arguments), mask));
    entry->pointer = entry->pointer ? entry->pointer : job_allocate(grounder->joiner->job, sizeof(Bucket));
    return entry->pointer;
}

static void schedule(Grounder *grounder, Wait *wait) {
    VECTOR_PUSH(grounder->joiner->job, grounder->agenda, (Work){.aim = wait->aim, .wait = wait});
}

static void fill(Grounder *grounder, Bucket *bucket, Term atom) {
    VECTOR_PUSH(grounder->joiner->job, bucket->rows, atom);
    for (; bucket->idle; bucket->idle = bucket->idle->next) {
        schedule(grounder, bucket->idle);
    }
}

/* `call` is NO_TERM for an abducible. */
static GroundRelation *relation_of(Grounder *grounder, uint32_t predicate, Term call) {
    Job *job = grounder->joiner->job;
    MapValue *entry = map_at(job, &grounder->relations, predicate + 1, call);
    if (!entry->pointer) {
        entry->pointer = job_allocate(job, sizeof(GroundRelation));
        if (call) {
            const Aim aim = {.kind = AIM_ROW, .demand = DEMAND_FALSE, .relation = entry->pointer};
            VECTOR_PUSH(job, grounder->agenda, (Work){aim, .call = {.term = call, .predicate = predicate}});
        }
    }
    return entry->pointer;
}

void add_row(Grounder *grounder, GroundRelation *relation, uint32_t predicate, Term atom) {
    if (relation && !map_insert(grounder->joiner->job, &grounder->rows, (uintptr_t)relation, atom)) {
        return;
    }
    relation = relation ? relation : relation_of(grounder, predicate, NO_TERM);
    fill(grounder, &relation->all, atom);
    VECTOR_EACH (mask, relation->masks) {
        fill(grounder, bucket_of(grounder, relation, *mask, atom), atom);
    }
}

static Bucket *indexed_bucket(Grounder *grounder, GroundRelation *relation, Term call) {
    const uint32_t mask = ground_arguments(call);
    bool known = !mask;
    VECTOR_EACH (other, relation->masks) {
        known |= *other == mask;
    }
    if (!known) {
        VECTOR_PUSH(grounder->joiner->job, relation->masks, mask);
        VECTOR_EACH (row, relation->all.rows) {
            job_step(grounder->joiner->job, 1);
            fill(grounder, bucket_of(grounder, relation, mask, *row), *row);
        }
    }
    return bucket_of(grounder, relation, mask, call);
}

static void rest(Wait *wait) {
    Bucket *bucket = (Bucket *)wait->rows;
    wait->next = bucket->idle;
    bucket->idle = wait;
}

void wait_for_rows(Grounder *grounder, uint32_t index) {
    Machine *machine = grounder->machine;
    const Pending *pending = &machine->pending.items[index];
    const Term call = machine_resolve(machine, value_of(pending), RESOLVE_CANONICAL);
    const bool abducible = callee(machine, pending)->abducible;
    GroundRelation *relation =
        relation_of(grounder, pending->conjunct->predicate, abducible ? NO_TERM : call);
    const Bucket *bucket = abducible ? indexed_bucket(grounder, relation, call) : &relation->all;
    const Wait model = {.rows = &bucket->rows,
                        .suspension = machine_suspend(machine),
                        .aim = grounder->work.aim,
                        .index = machine_suspended_index(machine, index),
                        .expected = bucket->rows.count};
    Wait *wait = job_duplicate(grounder->joiner->job, &model, sizeof model);
    if (bucket->rows.count) {
        schedule(grounder, wait);
    } else {
        rest(wait);
    }
    machine->blame = ALL_CHOICES;
}

uint32_t count_rows(Grounder *grounder, const Pending *pending) {
    GroundRelation *relation = relation_of(grounder, pending->conjunct->predicate, NO_TERM);
    return relation->all.rows.count <= MANY_ROWS
               ? relation->all.rows.count
               : indexed_bucket(grounder, relation,
                                machine_resolve(grounder->machine, value_of(pending), RESOLVE_CELLS))
                     ->rows.count;
}

void take_rows(Grounder *grounder, Wait *wait, bool again) {
    Machine *machine = grounder->machine;
    if (wait->end_row == 0 && wait->rows->count > MANY_ROWS + 2 * wait->expected) {
        machine_restore(machine,
                        wait->suspension); /* another conjunct may now be the better one to take first */
        machine_run(machine);
        return;
    }
    if (!again) {
        wait->first_row = wait->end_row;
        wait->end_row = wait->rows->count;
        rest(wait);
    }
    machine_restore(machine, wait->suspension);
    machine_choose_answer(machine, wait->index, wait->rows, wait->first_row);
    machine->pending.items[wait->index].state = PENDING_TRIED;
}

uint64_t grounder_backlog(const Grounder *grounder) {
    uint64_t rows = 0;
    for (uint32_t i = grounder->next_work; i < grounder->agenda.count; i++) {
        const Wait *wait = grounder->agenda.items[i].wait;
        rows += wait ? wait->rows->count - wait->end_row : 0;
    }
    return rows;
}
