/* A job owns the memory of one program or one run, and is its only way out.
 *
 * Every allocation belongs to a job and is freed with it, so no code cleans up after a fault. When memory
 * runs out, a limit is passed or the input is bad, job_abort() unwinds to the innermost job_protect().
 * After that the job's data may be half updated: read its fault and the terms that it names, then destroy
 * it. One thread at a time uses a job.
 */
#ifndef CIFF_BASE_JOB_H
#define CIFF_BASE_JOB_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    FAULT_NONE,
    FAULT_NO_MEMORY,    /* the system refused an allocation */
    FAULT_MEMORY_LIMIT, /* also an integer that would not fit the limit */
    FAULT_STEP_LIMIT,
    FAULT_HOST,    /* a callback asked to stop, and the host knows why */
    FAULT_PROGRAM, /* a statement or query is ill-formed */
    FAULT_TYPE,    /* arithmetic on a float */
    FAULT_INTERNAL /* a checking build found a broken invariant */
} FaultKind;

typedef struct {
    FaultKind kind;
    const char *cause; /* a static lower-case name, or NULL */
    uint64_t culprit;  /* a Term, or 0 */
} Fault;

enum {
    JOB_SIZE_CLASSES = 20
};

typedef struct JobBlock JobBlock;

typedef struct Job {
    /* The owner may set these at any time. */
    size_t memory_limit;         /* bytes; SIZE_MAX by default */
    uint64_t step_limit;         /* UINT64_MAX by default; read at each poll */
    bool (*poll)(void *host);    /* called every few thousand steps; false aborts with FAULT_HOST */
    void *host;                  /* the argument of poll */
    uint64_t failing_allocation; /* for tests: the number of the system allocation that fails, or 0 */

    /* The owner may read these. */
    Fault fault;
    uint64_t steps;
    size_t memory_used;
    uint64_t allocations;

    uint64_t next_poll;
    jmp_buf *escape;
    JobBlock *blocks;
    char *chunk;
    size_t chunk_left;
    size_t chunk_size;
    void *free_lists[JOB_SIZE_CLASSES];
    struct JobCleanup *cleanups;
} Job;

/* Returns NULL if there is no memory. */
Job *job_create(void);
void job_destroy(Job *job);

/* Calls action(argument). Returns false if it aborted; job->fault then says why. Calls may nest. */
bool job_protect(Job *job, void (*action)(void *), void *argument);
_Noreturn void job_abort(Job *job, FaultKind kind, const char *cause, uint64_t culprit);

/* Has job_destroy() call release(argument), latest first: for memory of other libraries. */
void job_on_destroy(Job *job, void (*release)(void *), void *argument);

/* Zeroed memory, aligned to 8 bytes, that lives as long as the job. */
void *job_allocate(Job *job, size_t size);

/* Memory that can be given back. It is not zeroed. `block` may be NULL when `old_size` is 0. */
void *job_resize(Job *job, void *block, size_t old_size, size_t new_size);
void job_release(Job *job, void *block, size_t size);

void job_check_limits(Job *job);

/* Counts work; a step is some tens of nanoseconds. Every loop that may run long must call this. */
static inline void job_step(Job *job, uint64_t count) {
    job->steps += count;
    if (job->steps >= job->next_poll) {
        job_check_limits(job);
    }
}

#endif
