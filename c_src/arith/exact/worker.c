/* The thread for isl, and the wait for it. */
#include "arith/exact/worker.h"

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
    STEPS_PER_TASK = 10000,
    STEPS_PER_OPERATION = 10,
    GRACE_POLLS = 8,
    /* A budget is counted in isl's operations, so runs repeat. Only a loop that counts none can outlast
     * these. */
    STUCK_POLLS = 1000,
    OPERATIONS_PER_POLL = 100
};

/* It lives in a job of its own, which the last of the two threads destroys. */
typedef struct {
    Job *job;
    IslTask task;
    Problem problem;
    isl_ctx *context;
    isl_val_list *values;
    mpz_t value;
    pthread_mutex_t lock;
    pthread_cond_t finished;
    bool is_finished;
    bool is_abandoned;
} Worker;

typedef struct {
    const Problem *problem;
    uint64_t budget;
    NumberVector *result;
    Job *worker_job;
    Worker *worker;
} Call;

static void release_worker(void *argument) {
    Worker *worker = argument;
    mpz_clear(worker->value);
    isl_val_list_free(worker->values);
    isl_ctx_free(worker->context);
    pthread_cond_destroy(&worker->finished);
    pthread_mutex_destroy(&worker->lock);
}

#define VECTOR_COPY(job, vector)                                                                             \
    ((vector).items = job_duplicate(job, (vector).items, (vector).count * VECTOR_ITEM_SIZE(vector)))

static void move_number(Job *job, Problem *problem, Number *number) {
    if (!number_is_small(*number) && number_is_finite(*number)) {
        IntegerView view;
        problem->terms = problem->terms ? problem->terms : term_store_create(job, NULL);
        *number = number_of_mpz(problem->terms, number_mpz(*number, &view));
    }
}

static void copy_problem(Job *job, Problem *problem) {
    problem->terms = NULL;
    VECTOR_COPY(job, problem->columns);
    VECTOR_COPY(job, problem->entries);
    VECTOR_COPY(job, problem->rows);
    VECTOR_COPY(job, problem->cases);
    VECTOR_COPY(job, problem->disjunctions);
    VECTOR_EACH (entry, problem->entries) {
        move_number(job, problem, &entry->factor);
    }
    VECTOR_EACH (row, problem->rows) {
        move_number(job, problem, &row->values.low);
        move_number(job, problem, &row->values.high);
    }
}

static void create_worker(void *argument) {
    Call *call = argument;
    Job *job = call->worker_job;
    Worker *worker = call->worker = job_allocate(job, sizeof *worker);
    *worker = (Worker){.job = job,
                       .problem = *call->problem,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .finished = PTHREAD_COND_INITIALIZER};
    copy_problem(job, &worker->problem);
    job_on_destroy(job, release_worker, worker);
    mpz_init(worker->value);
    worker->context = isl_ctx_alloc();
    if (!worker->context) {
        job_abort(job, FAULT_NO_MEMORY, NULL, 0);
    }
    isl_options_set_on_error(worker->context, ISL_ON_ERROR_CONTINUE);
    isl_ctx_set_max_operations(worker->context, call->budget);
}

static void *work(void *argument) {
    Worker *worker = argument;
    worker->values = worker->task(worker->context, &worker->problem);
    pthread_mutex_lock(&worker->lock);
    worker->is_finished = true;
    const bool is_abandoned = worker->is_abandoned;
    pthread_cond_signal(&worker->finished);
    pthread_mutex_unlock(&worker->lock);
    if (is_abandoned) {
        job_destroy(worker->job);
    }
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

/* If it does not, and `abandons` is set, the worker is no longer the caller's. */
static bool finishes_within(Worker *worker, long polls, bool abandons) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += polls * POLL_NANOSECONDS;
    deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
    deadline.tv_nsec %= NANOSECONDS;
    pthread_mutex_lock(&worker->lock);
    int status = 0;
    while (!worker->is_finished && status == 0) {
        status = pthread_cond_timedwait(&worker->finished, &worker->lock, &deadline);
    }
    const bool is_finished = worker->is_finished;
    worker->is_abandoned = abandons && !is_finished;
    pthread_mutex_unlock(&worker->lock);
    return is_finished;
}

static void await(void *argument) {
    const Call *call = argument;
    Job *job = call->problem->terms->job;
    const uint64_t most =
        call->budget == NO_BUDGET ? UINT64_MAX : STUCK_POLLS + call->budget / OPERATIONS_PER_POLL;
    for (uint64_t polls = 0; polls < most && !finishes_within(call->worker, 1, false); polls++) {
        job_check_limits(job);
    }
}

/* Ends the thread, or leaves it behind and returns false. */
static bool stop(Worker *worker, pthread_t thread) {
    if (!finishes_within(worker, 0, false)) {
        isl_ctx_abort(worker->context);
    }
    if (!finishes_within(worker, GRACE_POLLS, true)) {
        pthread_detach(thread);
        return false;
    }
    pthread_join(thread, NULL);
    return true;
}

static void collect(void *argument) {
    const Call *call = argument;
    Worker *worker = call->worker;
    TermStore *terms = call->problem->terms;
    for (int i = 0; i < isl_val_list_size(worker->values); i++) {
        isl_val *item = isl_val_list_get_at(worker->values, i);
        isl_val_get_num_gmp(item, worker->value);
        isl_val_free(item);
        VECTOR_PUSH(terms->job, *call->result, number_of_mpz(terms, worker->value));
    }
}

static bool run_within(IslTask task, const Problem *problem, uint64_t budget, NumberVector *result) {
    Job *job = problem->terms->job;
    Call call = {problem, budget, result, job_create(), NULL};
    pthread_t thread;
    const bool exists = call.worker_job && job_protect(call.worker_job, create_worker, &call);
    if (exists) {
        call.worker->task = task;
    }
    if (!exists || !start(call.worker, &thread)) {
        job_destroy(call.worker_job);
        job_abort(job, FAULT_NO_MEMORY, NULL, 0);
    }
    bool survives = job_protect(job, await, &call);
    enum isl_error error = isl_error_abort;
    bool is_done = false;
    if (stop(call.worker, thread)) {
        error = isl_ctx_last_error(call.worker->context);
        is_done = error == isl_error_none && call.worker->values;
        survives = survives && (!is_done || job_protect(job, collect, &call));
        job_destroy(call.worker_job);
    }
    if (!survives) {
        job_abort(job, job->fault.kind, job->fault.cause, job->fault.culprit);
    }
    if (!is_done && (budget == NO_BUDGET || error == isl_error_alloc)) {
        job_abort(job, error == isl_error_alloc ? FAULT_NO_MEMORY : FAULT_INTERNAL, "isl", 0);
    }
    return is_done;
}

bool worker_run(IslTask task, const Problem *problem, uint64_t budget, NumberVector *result) {
    Job *job = problem->terms->job;
    job_step(job, STEPS_PER_TASK);
    if (job->step_limit != UINT64_MAX) {
        job_check_limits(job);
        const uint64_t affordable = (job->step_limit - job->steps) / STEPS_PER_OPERATION + 1;
        budget = budget == NO_BUDGET || affordable < budget ? affordable : budget;
    }
    const bool is_done = run_within(task, problem, budget, result);
    job_step(job, is_done ? 0 : budget * STEPS_PER_OPERATION);
    return is_done;
}
