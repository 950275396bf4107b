/* A hash table from pairs of words to a word, in a job's memory. A zeroed map is empty.
 * There is no iteration, so keys may be addresses without making a run depend on them. */
#ifndef CIFF_BASE_MAP_H
#define CIFF_BASE_MAP_H

#include "base/job.h"

typedef union {
    uint64_t number;
    void *pointer;
} MapValue;

typedef struct {
    uint64_t first; /* 0 marks a free entry */
    uint64_t second;
    MapValue value;
} MapEntry;

typedef struct {
    MapEntry *entries;
    uint32_t count;
    uint32_t capacity;
} Map;

static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 29);
}

/* The key's value, or a zero value. `first` is never 0. */
MapValue map_get(const Map *map, uint64_t first, uint64_t second);

/* The key's value, added as zero if it is new. The pointer is good until the next addition. */
MapValue *map_at(Job *job, Map *map, uint64_t first, uint64_t second);

/* Uses the map as a set. Returns whether the key is new. */
bool map_insert(Job *job, Map *map, uint64_t first, uint64_t second);

void map_release(Job *job, Map *map);

#endif
