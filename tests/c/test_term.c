/* Hash-consed terms, stores over stores, and the walks. */
#include "suite.h"
#include "term/term.h"

static Term parse(TermStore *store, const char *text) {
    return term_read(store, &text);
}

START_TEST(terms_are_the_same_exactly_if_their_words_are) {
    TermStore *store = term_store_create(test_job, NULL);
    const char *const texts[] = {
        "a",      "b",    "[]",   "'[]'",  "f(a)",    "f(b)",    "g(a)",
        "f(a,a)", "f(A)", "f(B)", "f(_0)", "f(0)",    "[a]",     "[a|A]",
        "1",      "-1",   "'1'",  "-(1)",  "f(g(a))", "g(f(a))", "9223372036854775807"};
    const size_t count = sizeof texts / sizeof *texts;
    for (size_t one = 0; one < count; one++) {
        for (size_t other = 0; other < count; other++) {
            ck_assert((parse(store, texts[one]) == parse(store, texts[other])) == (one == other));
        }
    }
}
END_TEST

START_TEST(constants_keep_their_kind_and_content) {
    TermStore *store = term_store_create(test_job, NULL);
    const Term atom = term_atom(store, "a\0b", 3);
    ck_assert_uint_eq(term_text_length(atom), 3);
    ck_assert_mem_eq(term_text(atom), "a\0b", 4);
    ck_assert(atom != term_named(store, "a") && atom != term_string(store, "a\0b", 3));
    ck_assert_int_eq(term_kind(term_string(store, "", 0)), TERM_STRING);
    ck_assert_double_eq(term_float_value(term_float(store, 2.5)), 2.5);
    ck_assert(term_float(store, 1.0) != term_integer(store, 1));
    ck_assert(term_is(parse(store, "#=<(1,2)"), KEYWORD_LE, 2));
}
END_TEST

START_TEST(an_integer_has_one_form) {
    TermStore *store = term_store_create(test_job, NULL);
    const int64_t values[] = {
        0, -1, TERM_SMALL_MAX, TERM_SMALL_MAX + 1, TERM_SMALL_MIN, TERM_SMALL_MIN - 1, INT64_MAX, INT64_MIN};
    mpz_t big;
    mpz_init(big);
    for (size_t index = 0; index < sizeof values / sizeof *values; index++) {
        const int64_t value = values[index];
        const Term term = term_integer(store, value);
        IntegerView view;
        mpz_set_si(big, value);
        ck_assert(term == term_from_mpz(store, big));
        ck_assert_int_eq(mpz_cmp(term_mpz(term, &view), big), 0);
        ck_assert(term_is_small(term) == (value >= TERM_SMALL_MIN && value <= TERM_SMALL_MAX));
        mpz_mul_2exp(big, big, 200);
        ck_assert_int_eq(mpz_cmp(term_mpz(term_from_mpz(store, big), &view), big), 0);
    }
    mpz_clear(big);
}
END_TEST

START_TEST(a_store_shares_the_terms_of_its_parent) {
    TermStore *parent = term_store_create(test_job, NULL);
    const Term old = parse(parent, "f(a,[b])");
    const uint32_t count = parent->nodes.count;
    TermStore *child = term_store_create(test_job, parent);
    ck_assert(term_argument(parse(child, "g(f(a,[b]))"), 0) == old);
    ck_assert_uint_eq(parent->nodes.count, count);
}
END_TEST

START_TEST(importing_keeps_the_term_and_its_hash) {
    TermStore *source = term_store_create(test_job, NULL);
    TermStore *target = term_store_create(test_job, NULL);
    const char *text = "f(A,_3,[a,9223372036854775807|B],[],in(1))";
    const Term imported = term_import(target, parse(source, text));
    ck_assert(imported == parse(target, text));
    ck_assert_uint_eq(term_hash(imported), term_hash(parse(source, text)));
}
END_TEST

START_TEST(walks_see_the_leaves_in_order) {
    TermStore *store = term_store_create(test_job, NULL);
    const Term term = parse(store, "f(B,g(a),[_4,A|B])");
    TermVector leaves = {0};
    term_leaves(store, term, &leaves);
    ck_assert(term_list(store, leaves.count, leaves.items) == parse(store, "[B,_4,A,B]"));
    ck_assert(term_variable_limit(term) == 2 && term_has_unknown(term));

    const Term values[] = {parse(store, "h(1)"), parse(store, "tail")};
    const Term closed = term_instantiate(store, term, values);
    ck_assert(closed == parse(store, "f(tail,g(a),[_4,h(1)|tail])"));
    ck_assert(term_is_closed(closed) && !term_is_ground(closed));

    TermVector items = {0};
    ck_assert(term_list_items(store, term_argument(closed, 2), &items) == values[1]);
    ck_assert_uint_eq(items.count, 2);
}
END_TEST

static Term nested(TermStore *store, Term term, uint32_t depth) {
    for (uint32_t level = 0; level < depth; level++) {
        term = term_binary(store, KEYWORD_PLUS, term, term_small(level));
    }
    return term;
}

START_TEST(walks_do_not_recurse) {
    enum {
        DEPTH = 300000
    };
    TermStore *store = term_store_create(test_job, NULL);
    TermStore *other = term_store_create(test_job, NULL);
    const Term value = term_small(7);
    const Term open = nested(store, term_variable(0), DEPTH);
    ck_assert_uint_eq(term_height(open), DEPTH);
    ck_assert(term_import(other, term_instantiate(store, open, &value)) == nested(other, value, DEPTH));
}
END_TEST

SUITE_MAIN("term", terms_are_the_same_exactly_if_their_words_are, constants_keep_their_kind_and_content,
           an_integer_has_one_form, a_store_shares_the_terms_of_its_parent,
           importing_keeps_the_term_and_its_hash, walks_see_the_leaves_in_order, walks_do_not_recurse)
