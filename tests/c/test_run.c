/* Whole runs: their answers, and their way out when memory or steps run out at any point. */
#include "drive.h"
#include "suite.h"

static Outcome run_sample(Job *job, const Sample *sample) {
    RunOptions options = sample_options(sample);
    options.proof = true;
    const Outcome outcome = drive(job, sample->program, sample->query, &options);
    job_destroy(job);
    return outcome;
}

static void check_outcome(const Sample *sample, const Outcome *outcome) {
    ck_assert_msg(outcome->fault.kind == FAULT_NONE && outcome->answers == sample->answers &&
                      outcome->undefined == sample->undefined,
                  "%s: fault %d, %u answers, undefined %d", sample->query, outcome->fault.kind,
                  outcome->answers, outcome->undefined);
}

START_TEST(samples_give_their_answers_however_they_are_searched) {
    for (const Sample *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
        for (unsigned variant = 0; variant < 4; variant++) {
            RunOptions options = sample_options(sample);
            options.ground_ics = variant & 1;
            options.fair = variant & 2;
            const Outcome outcome = drive(test_job, sample->program, sample->query, &options);
            check_outcome(sample, &outcome);
        }
    }
}
END_TEST

/* Under the address sanitizer a job pools nothing, so this reaches every request, and finds any leak. */
START_TEST(each_allocation_may_fail) {
    for (const Sample *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
        Outcome outcome;
        uint64_t failing = 0;
        do {
            Job *job = job_create();
            job->failing_allocation = ++failing;
            outcome = run_sample(job, sample);
        } while (outcome.fault.kind == FAULT_NO_MEMORY);
        ck_assert_uint_gt(failing, 1);
        check_outcome(sample, &outcome);
    }
}
END_TEST

START_TEST(a_run_may_stop_at_any_step) {
    for (const Sample *sample = SAMPLES; sample < SAMPLES + SAMPLE_COUNT; sample++) {
        Outcome outcome;
        uint64_t limit = 0;
        do {
            Job *job = job_create();
            job->step_limit = limit;
            limit += 1 + limit / 20;
            outcome = run_sample(job, sample);
        } while (outcome.fault.kind == FAULT_STEP_LIMIT);
        check_outcome(sample, &outcome);
    }
}
END_TEST

static bool refuse_at_once(void *host) {
    (void)host;
    return false;
}

START_TEST(endless_searches_meet_each_limit) {
    const char *const programs[] = {
        "[:-(p(A), p(s(A)))]",
        "[abducible(a), :-(p(A), ','(a, p(s(A))))]",
        "[abducible(p(A)), implies([p(A)], [p(s(A))])]",
        "[:-(p(A), not(p(s(A))))]",
    };
    const RunOptions options = sample_options(&SAMPLES[0]);
    for (size_t index = 0; index < sizeof programs / sizeof *programs; index++) {
        const Program *program = drive_compile(test_job, programs[index]);
        for (FaultKind kind = FAULT_MEMORY_LIMIT; kind <= FAULT_HOST; kind++) {
            Job *job = job_create();
            job->memory_limit = kind == FAULT_MEMORY_LIMIT ? 2000000 : SIZE_MAX;
            job->step_limit = kind == FAULT_STEP_LIMIT ? 100000 : UINT64_MAX;
            job->poll = kind == FAULT_HOST ? refuse_at_once : NULL;
            const Outcome outcome = drive_query(job, program, "[p(0)]", &options);
            ck_assert_int_eq(outcome.fault.kind, kind);
            job_destroy(job);
        }
    }
}
END_TEST

SUITE_MAIN("run", samples_give_their_answers_however_they_are_searched, each_allocation_may_fail,
           a_run_may_stop_at_any_step, endless_searches_meet_each_limit)
