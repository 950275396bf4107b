/* Jobs, vectors and maps. */
#include <string.h>

#include "base/map.h"
#include "base/vector.h"
#include "suite.h"

static void allocate_for_ever(void *job) {
    for (;;) {
        job_allocate(job, 1000);
    }
}

static void step_for_ever(void *job) {
    for (;;) {
        job_step(job, 1);
    }
}

START_TEST(new_memory_is_zeroed_and_aligned) {
    for (size_t size = 1; size < 20000; size = 2 * size + 1) {
        unsigned char *memory = job_allocate(test_job, size);
        ck_assert_uint_eq((uintptr_t)memory % 8, 0);
        ck_assert(memory[0] == 0 && memcmp(memory, memory + 1, size - 1) == 0);
        memset(memory, 0xFF, size);
    }
}
END_TEST

START_TEST(resized_blocks_keep_their_bytes_and_stay_apart) {
    enum {
        BLOCKS = 16
    };
    unsigned char *blocks[BLOCKS] = {0};
    size_t sizes[BLOCKS] = {0};
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        const uint32_t which = random_below(&seed, BLOCKS);
        const size_t size = 1 + random_below(&seed, 2U << random_below(&seed, 14));
        unsigned char *block = job_resize(test_job, blocks[which], sizes[which], size);
        const size_t kept = size < sizes[which] ? size : sizes[which];
        ck_assert(kept == 0 || (block[0] == which && memcmp(block, block + 1, kept - 1) == 0));
        blocks[which] = memset(block, (int)which, size);
        sizes[which] = size;
    }
}
END_TEST

START_TEST(released_memory_is_used_again) {
    test_job->memory_limit = 1 << 20;
    for (int round = 0; round < 10000; round++) {
        const size_t size = round % 2 ? 600 : 60000;
        job_release(test_job, job_resize(test_job, NULL, 0, size), size);
    }
    ck_assert_uint_lt(test_job->memory_used, 60000);
}
END_TEST

START_TEST(the_memory_limit_is_never_passed) {
    test_job->memory_limit = 1 << 20;
    ck_assert(!job_protect(test_job, allocate_for_ever, test_job));
    ck_assert_int_eq(test_job->fault.kind, FAULT_MEMORY_LIMIT);
    ck_assert_uint_le(test_job->memory_used, 1 << 20);
}
END_TEST

START_TEST(a_refused_allocation_is_a_fault) {
    test_job->failing_allocation = 3;
    ck_assert(!job_protect(test_job, allocate_for_ever, test_job));
    ck_assert_int_eq(test_job->fault.kind, FAULT_NO_MEMORY);
    ck_assert_uint_eq(test_job->allocations, 3);
}
END_TEST

START_TEST(the_step_limit_is_exact) {
    test_job->step_limit = 10000;
    ck_assert(!job_protect(test_job, step_for_ever, test_job));
    ck_assert_int_eq(test_job->fault.kind, FAULT_STEP_LIMIT);
    ck_assert_uint_eq(test_job->steps, 10001);
}
END_TEST

static bool count_down(void *left) {
    return --*(int *)left > 0;
}

START_TEST(the_host_can_stop_a_job) {
    int polls = 5;
    test_job->poll = count_down;
    test_job->host = &polls;
    ck_assert(!job_protect(test_job, step_for_ever, test_job));
    ck_assert_int_eq(test_job->fault.kind, FAULT_HOST);
    ck_assert_int_eq(polls, 0);
}
END_TEST

static void survive_then_abort(void *job) {
    const bool finished = job_protect(job, step_for_ever, job);
    job_abort(job, FAULT_PROGRAM, finished ? "inner_finished" : "inner_aborted", 7);
}

START_TEST(a_fault_unwinds_to_the_innermost_protection) {
    test_job->step_limit = 10;
    ck_assert(!job_protect(test_job, survive_then_abort, test_job));
    ck_assert_str_eq(test_job->fault.cause, "inner_aborted");
    ck_assert_uint_eq(test_job->fault.culprit, 7);
}
END_TEST

static void twice(void *number) {
    *(int *)number *= 2;
}

static void increment(void *number) {
    ++*(int *)number;
}

START_TEST(cleanups_run_latest_first) {
    int number = 1;
    Job *job = job_create();
    job_on_destroy(job, twice, &number);
    job_on_destroy(job, increment, &number);
    job_destroy(job);
    ck_assert_int_eq(number, 4);
}
END_TEST

START_TEST(a_vector_keeps_its_items_as_it_grows) {
    IndexVector numbers = {0};
    for (uint32_t number = 0; number < 100000; number++) {
        VECTOR_PUSH(test_job, numbers, number);
    }
    uint32_t in_place = 0;
    VECTOR_EACH (number, numbers) {
        in_place += *number == in_place;
    }
    ck_assert_uint_eq(in_place, 100000);
    const uint32_t last = VECTOR_POP(numbers);
    ck_assert_uint_eq(last, 99999);
    ck_assert_uint_eq(VECTOR_LAST(numbers), 99998);
    VECTOR_RELEASE(test_job, numbers);
    ck_assert(numbers.count == 0 && numbers.items == NULL);
}
END_TEST

START_TEST(a_map_agrees_with_a_table) {
    enum {
        SIDE = 60
    };
    uint64_t table[SIDE][SIDE] = {{0}};
    Map map = {0};
    uint64_t seed = 2;
    for (uint64_t round = 1; round < 5000; round++) {
        const uint64_t row = random_below(&seed, SIDE);
        const uint64_t column = random_below(&seed, SIDE);
        ck_assert_uint_eq(map_get(&map, row + 1, column << 40).number, table[row][column]);
        map_at(test_job, &map, row + 1, column << 40)->number = table[row][column] = round;
    }
    map_release(test_job, &map);
    ck_assert(map_insert(test_job, &map, 1, 0));
    ck_assert(!map_insert(test_job, &map, 1, 0));
}
END_TEST

SUITE_MAIN("base", new_memory_is_zeroed_and_aligned, resized_blocks_keep_their_bytes_and_stay_apart,
           released_memory_is_used_again, the_memory_limit_is_never_passed, a_refused_allocation_is_a_fault,
           the_step_limit_is_exact, the_host_can_stop_a_job, a_fault_unwinds_to_the_innermost_protection,
           cleanups_run_latest_first, a_vector_keeps_its_items_as_it_grows, a_map_agrees_with_a_table)
