/* Seeded random program terms, most of them well-formed and few of them sensible, under random options.
 * Each run must end in answers or a proper fault, and repeat itself. The sanitizers judge the rest.
 * CIFF_SEED and CIFF_TRIALS in the environment widen the search. */
#include <stdlib.h>

#include "drive.h"
#include "suite.h"

/* A grammar. In a template, `%` and a letter stand for a random template of that sort. The first `leaves` of
 * a sort are used once the depth is spent. */
typedef struct {
    char letter;
    uint32_t leaves;
    const char *const *templates;
    uint32_t count;
} Sort;

#define SORT(letter, leaves, ...)                                                                            \
    {                                                                                                        \
        letter, leaves, (const char *const[]){__VA_ARGS__},                                                  \
            sizeof((const char *const[]){__VA_ARGS__}) / sizeof(char *)                                      \
    }

static const Sort SORTS[] = {
    SORT('v', 3, "A", "B", "C"),
    SORT('n', 7, "0", "1", "2", "3", "-1", "5", "%v", "2305843009213693952", "-9223372036854775807"),
    SORT('t', 7, "%v", "%v", "%v", "%v", "x", "y", "%n", "%n", "f(%t)", "[%t|%t]", "[]", "[%t,%t]",
         "+(%t,%t)"),
    SORT('e', 3, "%v", "%v", "%n", "%v", "%n", "+(%e,%e)", "-(%e,%e)", "*(%e,%e)", "//(%e,%e)", "mod(%e,%e)",
         "div(%e,%n)", "rem(%e,%n)", "abs(%e)", "min(%e,%e)", "max(%e,%e)", "^(%e,%n)", "-(%e)"),
    SORT('d', 3, "..(0,3)", "..(inf,%n)", "..(%n,sup)", "..(%n,%n)", "\\/(%d,%d)", "%n"),
    SORT('a', 10, "a", "m(%t)", "m(%t)", "e(%t,%t)", "p", "q(%t)", "q(%t)", "r(%t,%t)", "-(q(%t))",
         "-(m(%t))"),
    SORT('c', 11, "#=(%e,%e)", "#=(%v,%e)", "#\\=(%e,%e)", "#<(%e,%e)", "#>=(%e,%e)", "is(%v,%e)", "<(%t,%t)",
         "in(%v,%d)", "in(%t,%d)", "ins([%t,%t],%d)", "all_different([%t,%t|%t])"),
    SORT('l', 6, "member(%t,%t)", "append(%t,%t,%t)", "select(%t,%t,%t)", "length(%t,%t)", "nth1(%t,%t,%t)",
         "between(%t,%t,%t)"),
    SORT('g', 9, "%a", "%a", "%a", "%a", "=(%t,%t)", "\\==(%t,%t)", "%c", "%c", "%l", "not(%g)", "not(%g)",
         "not(%a)", "','(%g,%g)", "','(%a,%g)", "','(%a,%g)", ";(%g,%g)", "true"),
    SORT('s', 8, "%a", "%a", ":-(%a,%g)", ":-(%a,%g)", ":-(%a,','(%a,%g))", "implies([%a,%g],[%g])",
         "implies([%g],[%g,%g])", ":-(false,','(%a,%g))"),
    SORT('w', 12, "%s", "%s", "%s", "%s", "%t", "%g", ":-(%g,%t)", "implies(%t,%t)", "abducible(%t)",
         "abducible(%g)", ":-(dynamic(%t))", ":-(p,in(%t,%t))"),
};

typedef struct {
    uint64_t seed;
    VECTOR(char) text;
} Writer;

static void expand(Writer *writer, const char *template, uint32_t depth) {
    for (const char *next = template; *next; next++) {
        if (*next != '%') {
            VECTOR_PUSH(test_job, writer->text, *next);
            continue;
        }
        const Sort *sort = SORTS;
        for (next++; sort->letter != *next;) {
            sort++;
        }
        const uint32_t choice = random_below(&writer->seed, depth ? sort->count : sort->leaves);
        expand(writer, sort->templates[choice], depth ? depth - 1 : 0);
    }
}

static const char *write_text(Writer *writer, const char *template) {
    writer->text.count = 0;
    expand(writer, template, 4);
    VECTOR_PUSH(test_job, writer->text, '\0');
    return job_duplicate(test_job, writer->text.items, writer->text.count);
}

static RunOptions random_options(uint64_t *seed) {
    RunOptions options = {0};
    options.naf = random_below(seed, 5) == 0;
    options.factoring = random_below(seed, 5) != 0;
    options.ground_ics = random_below(seed, 5) != 0;
    options.fair = random_below(seed, 5) == 0;
    options.proof = random_below(seed, 3) == 0;
    options.label = (LabelOption)random_below(seed, 3);
    options.minimal = random_below(seed, 2) ? MINIMAL_NONE : (MinimalOption)random_below(seed, 3);
    options.labeling_interval = random_below(seed, 8) == 0;
    return options;
}

static Outcome run_limited(const char *program, const char *query, const RunOptions *options) {
    Job *job = job_create();
    job->step_limit = 20000;
    job->memory_limit = 8 << 20;
    const Outcome outcome = drive(job, program, query, options);
    job_destroy(job);
    return outcome;
}

static uint64_t setting(const char *name, uint64_t otherwise) {
    const char *text = getenv(name); /* NOLINT(concurrency-mt-unsafe) */
    return text ? strtoull(text, NULL, 10) : otherwise;
}

START_TEST(no_program_breaks_the_engine) {
    const uint64_t first = setting("CIFF_SEED", 1);
    const uint64_t trials = setting("CIFF_TRIALS", 1500);
    uint64_t answered = 0;
    for (uint64_t seed = first; seed < first + trials; seed++) {
        Writer writer = {.seed = seed};
        const char *program =
            write_text(&writer, seed % 8 ? "[abducible([a,m(A),e(A,B)]),%s,%s,%s,%s,%s]" : "[%w,%w]");
        const char *query = write_text(&writer, seed % 3 ? "[%g]" : "[%a,%g,%g]");
        const RunOptions options = random_options(&writer.seed);
        /* After a crash, Check reports the last mark: here the seed takes the place of the line. */
        _mark_point("seed", (int)seed);
        const Outcome one = run_limited(program, query, &options);
        const Outcome two = run_limited(program, query, &options);
        const bool repeats =
            one.fault.kind == two.fault.kind && one.answers == two.answers && one.digest == two.digest;
        ck_assert_msg(repeats && one.fault.kind != FAULT_INTERNAL && one.fault.kind != FAULT_NO_MEMORY,
                      "seed %d (%s): %s in %s", (int)seed, repeats ? one.fault.cause : "not repeatable",
                      query, program);
        answered += one.answers > 0;
    }
    ck_assert_uint_ge(answered, trials / 20);
}
END_TEST

SUITE_MAIN("fuzz", no_program_breaks_the_engine)
