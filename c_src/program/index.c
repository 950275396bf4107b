/* Hash indexes on the ground arguments of clause heads, built when a call first needs one.
 *
 * Any thread may build one, so they come from malloc() and not from the program's job, and are published by
 * compare-and-swap. Two threads may build the same index; both stay until the program is destroyed. */
#include "program/build.h"

#include <stdlib.h>

typedef struct {
    uint32_t hash;
    uint32_t count; /* 0 marks a free bucket */
    uint32_t end;   /* of its part of `numbers` */
} Bucket;

struct Index {
    Index *next_of_predicate;
    Index *next_of_program;
    uint32_t mask;
    uint32_t capacity;
    uint32_t open_count; /* the clauses that are not ground in those arguments come first in `numbers` */
    uint32_t *numbers;
    Bucket buckets[];
};

static void free_indexes(void *list) {
    for (Index *index = atomic_load((_Atomic(Index *) *)list); index;) {
        Index *next = index->next_of_program;
        free(index);
        index = next;
    }
}

void indexes_create(Program *program) {
    program->all_indexes = job_allocate(program->job, sizeof *program->all_indexes);
    job_on_destroy(program->job, free_indexes, (void *)program->all_indexes);
}

static Bucket *bucket_of(Index *index, const Term *arguments) {
    const uint32_t hash = (uint32_t)(hash_arguments(index->mask, arguments) >> 24U);
    uint32_t at = hash & (index->capacity - 1);
    while (index->buckets[at].count && index->buckets[at].hash != hash) {
        at = (at + 1) & (index->capacity - 1);
    }
    return &index->buckets[at];
}

/* The clause's arguments, or NULL if it cannot be keyed. */
static const Term *key_of(const Clause *clause, uint32_t mask) {
    const TermNode *head = term_node(atom_core(clause->head));
    for (uint32_t rest = head->variables ? mask : 0; rest; rest &= rest - 1) {
        if (!term_is_closed(head->arguments[__builtin_ctz(rest)])) {
            return NULL;
        }
    }
    return head->arguments;
}

static void fill(Index *index, const Predicate *predicate) {
    VECTOR_EACH (clause, predicate->clauses) {
        const Term *key = key_of(clause, index->mask);
        if (key) {
            Bucket *bucket = bucket_of(index, key);
            bucket->hash = (uint32_t)(hash_arguments(index->mask, key) >> 24U);
            bucket->count++;
        } else {
            index->open_count++;
        }
    }
    for (uint32_t at = 0, start = index->open_count; at < index->capacity; at++) {
        index->buckets[at].end = start;
        start += index->buckets[at].count;
    }
    for (uint32_t number = 0, open = 0; number < predicate->clauses.count; number++) {
        const Term *key = key_of(&predicate->clauses.items[number], index->mask);
        index->numbers[key ? bucket_of(index, key)->end++ : open++] = number;
    }
}

static Index *build(Job *job, const Program *owner, const Predicate *predicate, uint32_t mask) {
    const size_t count = predicate->clauses.count;
    size_t capacity = 2;
    while (capacity < count + count / 4 + 1) {
        capacity *= 2;
    }
    const size_t size = sizeof(Index) + capacity * sizeof(Bucket) + count * sizeof(uint32_t);
    Index *index = ++job->allocations == job->failing_allocation ? NULL : calloc(1, size);
    if (!index) {
        job_abort(job, FAULT_NO_MEMORY, NULL, 0);
    }
    index->mask = mask;
    index->capacity = (uint32_t)capacity;
    index->numbers = (uint32_t *)(index->buckets + capacity);
    fill(index, predicate);
    index->next_of_program = atomic_exchange(owner->all_indexes, index);
    _Atomic(Index *) *list = &((Predicate *)predicate)->indexes;
    index->next_of_predicate = atomic_load(list);
    while (!atomic_compare_exchange_weak(list, &index->next_of_predicate, index)) {
    }
    return index;
}

bool index_select(Job *job, const Program *owner, const Predicate *predicate, uint32_t mask,
                  const Term *arguments, Selection *selection) {
    const uint32_t always_ground = mask & ~predicate->open_arguments;
    const uint32_t sometimes_ground = mask & predicate->ground_arguments;
    const uint32_t wanted = always_ground ? always_ground : sometimes_ground & -sometimes_ground;
    if (!wanted) {
        return false;
    }
    Index *index = atomic_load_explicit(&((Predicate *)predicate)->indexes, memory_order_acquire);
    while (index && index->mask != wanted) {
        index = index->next_of_predicate;
    }
    index = index ? index : build(job, owner, predicate, wanted);
    const Bucket *bucket = bucket_of(index, arguments);
    *selection = (Selection){index->numbers + bucket->end - bucket->count, index->numbers, bucket->count,
                             index->open_count};
    return true;
}
