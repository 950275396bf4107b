/* Building programs: what is refused and why, what is known of the predicates, and layers. */
#include "drive.h"
#include "suite.h"

static Term parse(const Program *program, const char *text) {
    return term_read(program_terms(program), &text);
}

static PredicateSummary summary_of(const Program *program, const char *name, bool strongly_negated) {
    for (uint32_t number = 0; number < program_predicate_count(program); number++) {
        const PredicateSummary summary = program_predicate_summary(program, number);
        if (!summary.hidden && summary.name == parse(program, name) &&
            summary.strongly_negated == strongly_negated) {
            return summary;
        }
    }
    ck_abort_msg("no predicate %s", name);
    return (PredicateSummary){0};
}

START_TEST(an_ill_formed_statement_names_its_cause) {
    const char *const cases[][2] = {
        {"[:-(p, A)]", "not_callable"},
        {"[:-(p, not(3))]", "not_callable"},
        {"[:-(7, p)]", "not_callable"},
        {"[=(a, b)]", "reserved_head"},
        {"[:-(#<(A, B), p)]", "reserved_head"},
        {"[abducible(not(A))]", "reserved_head"},
        {"[implies(p, [q])]", "not_a_list"},
        {"[implies([p], [q|A])]", "not_a_list"},
        {"[abducible(3)]", "bad_declaration"},
        {"[:-(dynamic(/(p, q)))]", "bad_declaration"},
        {"[:-(p(A), in(A, red))]", "bad_domain"},
        {"[:-(p(A), is(A, random(2)))]", "unknown_function"},
        {"[:-(p(A), #=(A, sqrt(4)))]", "unknown_function"},
        {"[:-(p, ','(not(q(A)), not(r(A))))]", "shared_local"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        Job *job = job_create();
        ck_assert_msg(!drive_compile(job, cases[index][0]), "%s was accepted", cases[index][0]);
        ck_assert_int_eq(job->fault.kind, FAULT_PROGRAM);
        ck_assert_str_eq(job->fault.cause, cases[index][1]);
        job_destroy(job);
    }
}
END_TEST

START_TEST(summaries_say_how_each_predicate_is_given) {
    const Program *program = drive_compile(test_job, "[abducible(/(a, 1)), :-(dynamic(/(d, 0))), -(f), "
                                                     ":-(p(A), ','(a(A), ','(d, ','(member(A, []), u))))]");
    ck_assert_uint_eq(program_statement_count(program), 4);
    ck_assert_uint_eq(program_statement(program, 3)->line, 4);
    const PredicateSummary abducible = summary_of(program, "a", false);
    ck_assert(abducible.abducible && !abducible.defined && abducible.arity == 1 && abducible.first_call == 3);
    ck_assert(summary_of(program, "d", false).dynamic);
    ck_assert(summary_of(program, "f", true).defined);
    ck_assert(summary_of(program, "member", false).defined);
    ck_assert_uint_eq(summary_of(program, "p", false).first_call, NO_STATEMENT);
    const IndexVector *undefined = program_undefined(program);
    ck_assert_uint_eq(undefined->count, 1);
    ck_assert(program_predicate_summary(program, undefined->items[0]).name == parse(program, "u"));
}
END_TEST

START_TEST(a_layer_takes_ground_facts_alone) {
    const Program *base = drive_compile(test_job, "[item(1), :-(p(A), item(A))]");
    const Program *layer = program_create_layer(test_job, base);
    ck_assert(program_layer_accepts(layer, parse(layer, "item(2)")));
    ck_assert(!program_layer_accepts(layer, parse(layer, "item(A)")));
    ck_assert(!program_layer_accepts(layer, parse(layer, ":-(item(2), p(1))")));
    ck_assert(!program_layer_accepts(layer, parse(layer, "abducible(q)")));
}
END_TEST

START_TEST(a_copy_outlives_its_original) {
    const Sample *sample = &SAMPLES[0];
    const RunOptions options = sample_options(sample);
    Job *other = job_create();
    Program *copy = program_create(test_job, STRONG_CONSERVATIVE);
    program_add_all(copy, drive_compile(other, sample->program));
    job_destroy(other);
    program_link(copy);
    ck_assert_uint_eq(drive_query(test_job, copy, sample->query, &options).answers, sample->answers);
}
END_TEST

START_TEST(only_two_sided_predicates_depend_on_the_reading) {
    ck_assert(program_depends_on_reading(drive_compile(test_job, "[p, -(p)]")));
    ck_assert(!program_depends_on_reading(drive_compile(test_job, "[p, -(q)]")));
}
END_TEST

SUITE_MAIN("program", an_ill_formed_statement_names_its_cause, summaries_say_how_each_predicate_is_given,
           a_layer_takes_ground_facts_alone, a_copy_outlives_its_original,
           only_two_sided_predicates_depend_on_the_reading)
