/* What the Check programs share: a main function, a job for each test, and seeded random numbers. */
#ifndef CIFF_TESTS_SUITE_H
#define CIFF_TESTS_SUITE_H

#include <check.h>

#include "base/job.h"

/* A new job for each test. A fault outside job_protect() ends the test's process, and so fails it. */
extern Job *test_job;

int run_suite(const char *name, const TTest *const *tests, size_t count);

#define SUITE_MAIN(name, ...)                                                                                \
    int main(void) {                                                                                         \
        const TTest *const tests[] = {__VA_ARGS__};                                                          \
        return run_suite(name, tests, sizeof tests / sizeof *tests);                                         \
    }

/* A number below `limit`. The state starts as the seed. */
uint32_t random_below(uint64_t *state, uint32_t limit);

#endif
