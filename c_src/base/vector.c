#include "base/vector.h"

#include <string.h>

void *vector_grow(Job *job, void *items, uint32_t *capacity, size_t wanted, size_t item_size) {
    if (wanted > UINT32_MAX / 2) {
        job_abort(job, FAULT_MEMORY_LIMIT, NULL, 0);
    }
    size_t room = *capacity ? 2 * (size_t)*capacity : item_size <= 4 ? 4 : 2;
    if (room < wanted) {
        room = wanted;
    }
    void *moved = job_resize(job, items, *capacity * item_size, room * item_size);
    *capacity = (uint32_t)room;
    return moved;
}

void *job_duplicate(Job *job, const void *memory, size_t size) {
    return size ? memcpy(job_allocate(job, size), memory, size) : NULL;
}
