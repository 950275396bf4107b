/* Growable arrays in a job's memory. A zeroed vector is empty. Growth moves the items.
 * The macros evaluate their vector argument more than once. */
#ifndef CIFF_BASE_VECTOR_H
#define CIFF_BASE_VECTOR_H

#include "base/job.h"

#define VECTOR(Type)                                                                                         \
    struct {                                                                                                 \
        Type *items;                                                                                         \
        uint32_t count;                                                                                      \
        uint32_t capacity;                                                                                   \
    }

typedef VECTOR(uint32_t) IndexVector;

/* Returns the items, moved to a block with room for `wanted`, and updates the capacity. */
void *vector_grow(Job *job, void *items, uint32_t *capacity, size_t wanted, size_t item_size);

#define VECTOR_ITEM_SIZE(vector) sizeof(__typeof__(*(vector).items))

#define VECTOR_RESERVE(job, vector, wanted)                                                                  \
    ((size_t)(wanted) > (vector).capacity                                                                    \
         ? (void)((vector).items = vector_grow(job, (void *)(vector).items, &(vector).capacity, wanted,      \
                                               VECTOR_ITEM_SIZE(vector)))                                    \
         : (void)0)

/* The item is evaluated after the vector has grown, and must not itself change the vector. */
#define VECTOR_PUSH(job, vector, ...)                                                                        \
    (VECTOR_RESERVE(job, vector, (size_t)(vector).count + 1),                                                \
     (vector).items[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

#define VECTOR_POP(vector) ((vector).items[--(vector).count])
#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])

#define VECTOR_RELEASE(job, vector)                                                                          \
    (job_release(job, (void *)(vector).items, (vector).capacity * VECTOR_ITEM_SIZE(vector)),                 \
     (vector).items = NULL, (void)((vector).count = (vector).capacity = 0))

/* Points `item` at each item in turn. The vector must not grow meanwhile. */
#define VECTOR_EACH(item, vector)                                                                            \
    for (__typeof__(&*(vector).items) item = (vector).items;                                                 \
         (vector).items && (item) < (vector).items + (vector).count; (item)++)

/* Declares an empty vector that is released at the end of its block. */
#define VECTOR_LOCAL(job, Type, name)                                                                        \
    Type name = {0};                                                                                         \
    __attribute__((cleanup(vector_leave), unused))                                                           \
    const VectorScope name##_scope = {job, &(name), VECTOR_ITEM_SIZE(name)}

typedef struct {
    Job *job;
    const void *vector;
    size_t item_size;
} VectorScope;

static inline void vector_leave(const VectorScope *scope) {
    VECTOR(char) vector;
    __builtin_memcpy(&vector, scope->vector, sizeof vector);
    if (vector.items) {
        job_release(scope->job, vector.items, vector.capacity * scope->item_size);
    }
}

/* A copy that lives as long as the job; NULL for no bytes. */
void *job_duplicate(Job *job, const void *memory, size_t size);

#endif
