/* Open addressing with linear probing. */
#include "base/map.h"

#include <string.h>

static MapEntry *find(const Map *map, uint64_t first, uint64_t second) {
    const uint32_t mask = map->capacity - 1;
    uint32_t at = (uint32_t)(hash_mix(hash_mix(0, first), second) >> 16) & mask;
    while (map->entries[at].first && (map->entries[at].first != first || map->entries[at].second != second)) {
        at = (at + 1) & mask;
    }
    return &map->entries[at];
}

static void grow(Job *job, Map *map) {
    if (map->capacity > UINT32_MAX / 4) {
        job_abort(job, FAULT_MEMORY_LIMIT, NULL, 0);
    }
    Map larger = {NULL, map->count, map->capacity ? 2 * map->capacity : 16};
    const size_t size = larger.capacity * sizeof(MapEntry);
    larger.entries = memset(job_resize(job, NULL, 0, size), 0, size);
    for (uint32_t i = 0; i < map->capacity; i++) {
        if (map->entries[i].first) {
            *find(&larger, map->entries[i].first, map->entries[i].second) = map->entries[i];
        }
    }
    map_release(job, map);
    *map = larger;
}

MapValue map_get(const Map *map, uint64_t first, uint64_t second) {
    return map->capacity ? find(map, first, second)->value : (MapValue){0};
}

MapValue *map_at(Job *job, Map *map, uint64_t first, uint64_t second) {
    if (map->count >= map->capacity - map->capacity / 4) {
        grow(job, map);
    }
    MapEntry *entry = find(map, first, second);
    if (!entry->first) {
        entry->first = first;
        entry->second = second;
        map->count++;
    }
    return &entry->value;
}

bool map_insert(Job *job, Map *map, uint64_t first, uint64_t second) {
    const uint32_t before = map->count;
    map_at(job, map, first, second);
    return map->count != before;
}

void map_release(Job *job, Map *map) {
    job_release(job, map->entries, map->capacity * sizeof(MapEntry));
    *map = (Map){0};
}
