/* The thread for isl, and the wait for it. */
#include "arith/worker.h"

#include <isl/ctx.h>
#include <isl/options.h>
#include <isl/val_gmp.h>
#include <pthread.h>
#include <signal.h>
#include <time.h>

enum {
    STACK_SIZE = 32 << 20,
    NANOSECONDS = 1000000000,
    POLL_NANOSECONDS = 5000000,
    STEPS_PER_POLL = 100000,
    STEPS_PER_TASK = 2000
};

typedef struct {
    TermStore *terms;
    IslTask task;
    const void *input;
    isl_ctx *context;
    isl_val_list *values;
    NumberVector *result;
    mpz_t value;
    pthread_mutex_t lock;
    pthread_cond_t finished;
    bool is_finished;
} Worker;

static void *work(void *argument) {
    Worker *worker = argument;
    worker->values = worker->task(worker->context, worker->input);
    pthread_mutex_lock(&worker->lock);
    worker->is_finished = true;
    pthread_cond_signal(&worker->finished);
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

/* The thread takes no signals: they are the host's. */
static bool start(Worker *worker, pthread_t *thread) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(thread, &attributes, work, worker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

static bool finishes_soon(Worker *worker) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += POLL_NANOSECONDS;
    deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
    deadline.tv_nsec %= NANOSECONDS;
    pthread_mutex_lock(&worker->lock);
    int status = 0;
    while (!worker->is_finished && status == 0) {
        status = pthread_cond_timedwait(&worker->finished, &worker->lock, &deadline);
    }
    const bool is_finished = worker->is_finished;
    pthread_mutex_unlock(&worker->lock);
    return is_finished;
}

static void await(void *argument) {
    Worker *worker = argument;
    job_step(worker->terms->job, STEPS_PER_TASK);
    while (!finishes_soon(worker)) {
        job_step(worker->terms->job, STEPS_PER_POLL);
    }
}

static void collect(void *argument) {
    Worker *worker = argument;
    for (int i = 0; i < isl_val_list_size(worker->values); i++) {
        isl_val *item = isl_val_list_get_at(worker->values, i);
        isl_val_get_num_gmp(item, worker->value);
        isl_val_free(item);
        const Number number = number_of_mpz(worker->terms, worker->value);
        VECTOR_PUSH(worker->terms->job, *worker->result, number);
    }
}

/* Returns false if the job has aborted. */
static bool supervise(Worker *worker, enum isl_error *error) {
    Job *job = worker->terms->job;
    pthread_t thread;
    if (!start(worker, &thread)) {
        *error = isl_error_alloc;
        return true;
    }
    const bool waited = job_protect(job, await, worker);
    if (!waited) {
        isl_ctx_abort(worker->context);
    }
    pthread_join(thread, NULL);
    *error = isl_ctx_last_error(worker->context);
    return waited && (*error != isl_error_none || !worker->values || job_protect(job, collect, worker));
}

bool worker_run(TermStore *terms, IslTask task, const void *input, uint64_t budget, NumberVector *result) {
    Job *job = terms->job;
    Worker worker = {.terms = terms,
                     .task = task,
                     .input = input,
                     .context = isl_ctx_alloc(),
                     .result = result,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .finished = PTHREAD_COND_INITIALIZER};
    if (!worker.context) {
        job_abort(job, FAULT_NO_MEMORY, NULL, 0);
    }
    isl_options_set_on_error(worker.context, ISL_ON_ERROR_CONTINUE);
    isl_ctx_set_max_operations(worker.context, budget);
    mpz_init(worker.value);
    enum isl_error error = isl_error_none;
    const bool survived = supervise(&worker, &error);
    const bool is_done = worker.values && error == isl_error_none;
    mpz_clear(worker.value);
    isl_val_list_free(worker.values);
    isl_ctx_free(worker.context);
    pthread_cond_destroy(&worker.finished);
    pthread_mutex_destroy(&worker.lock);
    if (!survived) {
        job_abort(job, job->fault.kind, job->fault.cause, job->fault.culprit);
    }
    if (!is_done && (budget == 0 || error == isl_error_alloc)) {
        job_abort(job, error == isl_error_alloc ? FAULT_NO_MEMORY : FAULT_INTERNAL, "isl", 0);
    }
    return is_done;
}
