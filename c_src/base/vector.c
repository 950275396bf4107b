#include "base/vector.h"

#include <string.h>

/* Bytes. The system moves such a block without copying it, so it may as well grow slowly. */
enum {
    LARGE_VECTOR = 1 << 24
};

void *vector_grow(Job *job, void *items, uint32_t *capacity, size_t wanted, size_t item_size) {
    if (wanted > UINT32_MAX / 2) {
        job_abort(job, FAULT_MEMORY_LIMIT, NULL, 0);
    }
    const size_t more = *capacity * item_size > LARGE_VECTOR ? *capacity / 4 : *capacity;
    size_t room = more ? *capacity + more : item_size <= 4 ? 4 : 2;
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
