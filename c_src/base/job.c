/* Small requests are cut from chunks and recycled by size class; large ones go to the system. */
#include "base/job.h"

#include <stdlib.h>
#include <string.h>

#include "base/pages.h"

struct JobBlock {
    JobBlock *next;
    JobBlock *previous;
    _Alignas(max_align_t) size_t size; /* with this header */
};

typedef struct JobCleanup {
    struct JobCleanup *next;
    void (*release)(void *);
    void *argument;
} JobCleanup;

enum {
    GRAIN = 16,
    FINE_CLASSES = 16,
    FIRST_CHUNK = 1 << 15,
    LARGEST_CHUNK = 1 << 23,
    POLL_INTERVAL = 4096
};

/* Under the address sanitizer every request is a block of its own, so that overruns are seen. */
#ifdef __SANITIZE_ADDRESS__
enum {
    LARGEST_POOLED = 0
};
#else
enum {
    LARGEST_POOLED = (GRAIN * FINE_CLASSES) << (JOB_SIZE_CLASSES - FINE_CLASSES)
};
#endif

Job *job_create(void) {
    Job *job = calloc(1, sizeof *job);
    if (job) {
        job->memory_limit = SIZE_MAX;
        job->step_limit = UINT64_MAX;
        job->chunk_size = FIRST_CHUNK;
    }
    return job;
}

void job_destroy(Job *job) {
    if (!job) {
        return;
    }
    for (const JobCleanup *cleanup = job->cleanups; cleanup; cleanup = cleanup->next) {
        cleanup->release(cleanup->argument);
    }
    while (job->blocks) {
        JobBlock *next = job->blocks->next;
        pages_free(job->blocks, job->blocks->size);
        job->blocks = next;
    }
    free(job);
}

bool job_protect(Job *job, void (*action)(void *), void *argument) {
    jmp_buf here;
    jmp_buf *const outer = job->escape;
    job->escape = &here;
    if (setjmp(here)) {
        job->escape = outer;
        return false;
    }
    action(argument);
    job->escape = outer;
    return true;
}

_Noreturn void job_abort(Job *job, FaultKind kind, const char *cause, uint64_t culprit) {
    job->fault = (Fault){kind, cause, culprit};
    longjmp(*job->escape, 1);
}

void job_on_destroy(Job *job, void (*release)(void *), void *argument) {
    JobCleanup *cleanup = job_allocate(job, sizeof *cleanup);
    *cleanup = (JobCleanup){job->cleanups, release, argument};
    job->cleanups = cleanup;
}

void job_check_limits(Job *job) {
    if (job->steps > job->step_limit) {
        job_abort(job, FAULT_STEP_LIMIT, NULL, 0);
    }
    const uint64_t left = job->step_limit - job->steps;
    job->next_poll = job->steps + (left < POLL_INTERVAL ? left + 1 : POLL_INTERVAL);
    if (job->poll && !job->poll(job->host)) {
        job_abort(job, FAULT_HOST, NULL, 0);
    }
}

static void relink(Job *job, JobBlock *previous, JobBlock *next) {
    *(previous ? &previous->next : &job->blocks) = next;
    if (next) {
        next->previous = previous;
    }
}

static void *resize_block(Job *job, void *memory, size_t old_size, size_t new_size) {
    const size_t others = job->memory_used - old_size;
    if (new_size > SIZE_MAX / 2 || others + new_size > job->memory_limit) {
        job_abort(job, FAULT_MEMORY_LIMIT, NULL, 0);
    }
    JobBlock *const old = memory ? (JobBlock *)memory - 1 : NULL;
    const JobBlock links = old ? *old : (JobBlock){job->blocks, NULL, 0};
    JobBlock *block = ++job->allocations == job->failing_allocation
                          ? NULL
                          : pages_resize(old, links.size, sizeof *block + new_size);
    if (!block) {
        job_abort(job, FAULT_NO_MEMORY, NULL, 0);
    }
    block->size = sizeof *block + new_size;
    relink(job, links.previous, block);
    relink(job, block, links.next);
    job->memory_used = others + new_size;
    return block + 1;
}

static void *cut(Job *job, size_t size) {
    if (size > job->chunk_left) {
        const size_t room = job->chunk_size - sizeof(JobBlock);
        job->chunk = resize_block(job, NULL, 0, room);
        job->chunk_left = room;
        job->chunk_size *=
            job->chunk_size < LARGEST_CHUNK && job->chunk_size < job->memory_limit / GRAIN ? 2 : 1;
    }
    void *memory = job->chunk;
    job->chunk += size;
    job->chunk_left -= size;
    return memory;
}

static bool is_pooled(size_t size) {
    return size > 0 && size <= LARGEST_POOLED;
}

void *job_allocate(Job *job, size_t size) {
    void *memory = is_pooled(size) ? cut(job, (size + 7) & ~(size_t)7) : resize_block(job, NULL, 0, size);
    return memset(memory, 0, size);
}

/* The small classes go up by GRAIN, and the others double. */
static size_t class_size(unsigned class) {
    return class < FINE_CLASSES ? (size_t)GRAIN * (class + 1)
                                : (size_t)GRAIN * FINE_CLASSES << (class + 1 - FINE_CLASSES);
}

static unsigned size_class(size_t size) {
    const size_t grains = (size - 1) / GRAIN;
    return grains < FINE_CLASSES ? (unsigned)grains
                                 : FINE_CLASSES + 63 - (unsigned)__builtin_clzll(grains / FINE_CLASSES);
}

static void *take(Job *job, size_t size) {
    if (!is_pooled(size)) {
        return resize_block(job, NULL, 0, size);
    }
    const unsigned class = size_class(size);
    void *memory = job->free_lists[class];
    if (!memory) {
        return cut(job, class_size(class));
    }
    job->free_lists[class] = *(void **)memory;
    return memory;
}

void *job_resize(Job *job, void *block, size_t old_size, size_t new_size) {
    if (block && !is_pooled(old_size) && !is_pooled(new_size)) {
        return resize_block(job, block, old_size, new_size);
    }
    void *memory = take(job, new_size);
    if (block) {
        memcpy(memory, block, old_size < new_size ? old_size : new_size);
        job_release(job, block, old_size);
    }
    return memory;
}

void job_release(Job *job, void *block, size_t size) {
    if (!block) {
        return;
    }
    if (is_pooled(size)) {
        const unsigned class = size_class(size);
        *(void **)block = job->free_lists[class];
        job->free_lists[class] = block;
        return;
    }
    JobBlock *header = (JobBlock *)block - 1;
    relink(job, header->previous, header->next);
    job->memory_used -= size;
    pages_free(header, header->size);
}
