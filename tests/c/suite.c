#include "suite.h"

#include <stdlib.h>

Job *test_job;

static void create_job(void) {
    test_job = job_create();
}

static void destroy_job(void) {
    job_destroy(test_job);
}

int run_suite(const char *name, const TTest *const *tests, size_t count) {
    Suite *suite = suite_create(name);
    TCase *group = tcase_create(name);
    tcase_add_checked_fixture(group, create_job, destroy_job);
    for (size_t index = 0; index < count; index++) {
        tcase_add_test(group, tests[index]);
    }
    suite_add_tcase(suite, group);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* SplitMix64. */
uint32_t random_below(uint64_t *state, uint32_t limit) {
    uint64_t word = *state += 0x9E3779B97F4A7C15U;
    word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9U;
    word = (word ^ (word >> 27)) * 0x94D049BB133111EBU;
    return (uint32_t)((word ^ (word >> 31)) % limit);
}
