/* Eight threads on one program give the answers of one thread. The thread sanitizer watches. */
#include <pthread.h>

#include "drive.h"
#include "suite.h"

enum {
    THREADS = 8,
    ROUNDS = 10
};

typedef struct {
    const Sample *sample;
    const Program *program;
    pthread_t thread;
    uint64_t digests[ROUNDS];
} Worker;

static uint64_t digest_of_run(const Sample *sample, const Program *program) {
    const RunOptions options = sample_options(sample);
    Job *job = job_create();
    const Outcome outcome = drive_query(job, program, sample->query, &options);
    job_destroy(job);
    return outcome.fault.kind == FAULT_NONE && outcome.answers == sample->answers ? outcome.digest + 1 : 0;
}

static void *work(void *argument) {
    Worker *worker = argument;
    for (int round = 0; round < ROUNDS; round++) {
        worker->digests[round] = digest_of_run(worker->sample, worker->program);
    }
    return NULL;
}

/* The threads go first, so that whatever a program might set up on first use is raced for. */
START_TEST(threads_share_a_program) {
    for (const Sample *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
        const Program *program = drive_compile(test_job, sample->program);
        Worker workers[THREADS];
        for (Worker *worker = workers; worker < workers + THREADS; worker++) {
            *worker = (Worker){.sample = sample, .program = program};
            ck_assert_int_eq(pthread_create(&worker->thread, NULL, work, worker), 0);
        }
        for (const Worker *worker = workers; worker < workers + THREADS; worker++) {
            ck_assert_int_eq(pthread_join(worker->thread, NULL), 0);
        }
        const uint64_t alone = digest_of_run(sample, program);
        ck_assert_uint_ne(alone, 0);
        for (int index = 0; index < THREADS * ROUNDS; index++) {
            ck_assert_uint_eq(workers[index / ROUNDS].digests[index % ROUNDS], alone);
        }
    }
}
END_TEST

SUITE_MAIN("threads", threads_share_a_program)
