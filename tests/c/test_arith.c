/* The integer store on chosen cases: exactness, large numbers, limits and the form of residues. */
#include "arith/symbolic.h"
#include "integers.h"
#include "suite.h"

#include <string.h>

static Term parse(TermStore *terms, const char *text) {
    return term_read(terms, &text);
}

static Term witness_of(void *context, Term unknown) {
    return arith_witness(context, unknown);
}

static void check_witness(Solver *solver, const char *constraints) {
    Term list = term_map(solver->terms, parse(solver->terms, constraints), witness_of, solver->arith);
    for (; term_arity(list); list = term_argument(list, 1)) {
        ck_assert_msg(arith_holds(solver->terms, term_argument(list, 0)), "wrong witness: %s", constraints);
    }
}

/* The step limit stands in for "at once". */
static void expect(SearchResult expected, const char *constraints) {
    Job *job = job_create();
    job->step_limit = 50000000;
    Solver solver = solver_create(job, LABELING_AUTO);
    solver_post(&solver, constraints);
    ck_assert_msg(solver_search(&solver) == expected, "wrong verdict: %s", constraints);
    if (expected == SEARCH_SOLVED) {
        check_witness(&solver, constraints);
    }
    job_destroy(job);
}

#define WIDE(unknown) "in(" unknown ",..(0,1000000000000000000))"
#define WIDE3 WIDE("_0") "," WIDE("_1") "," WIDE("_2")

START_TEST(refutes_linear_stores_at_any_width) {
    expect(SEARCH_FAILED, "[#>(_0,_1), #>(_1,_0)]");
    expect(SEARCH_FAILED, "[" WIDE3 ", #>(_0,_1), #>(_1,_2), #>(_2,_0)]");
    expect(SEARCH_FAILED, "[" WIDE3 ", #>(_0,+(_1,_2)), #>(_1,_0)]");
    expect(SEARCH_FAILED, "[" WIDE3 ", #>(*(2,_0),*(3,_1)), #>(*(3,_1),*(2,_2)), #>(_2,_0)]");
    expect(SEARCH_FAILED, "[" WIDE3 ", #>(_0,max(_1,_2)), #>(_1,min(_0,+(_0,_2)))]");
    expect(SEARCH_FAILED, "[" WIDE3 ", #=<(_0,_1), #=<(_1,_2), #=<(_2,_0), #\\=(_0,_1)]");
    expect(SEARCH_FAILED, "[#>(_0,0), #>(_0,*(2,_1)), #>(_1,*(2,_0))]");
    expect(SEARCH_FAILED, "[#=(+(_0,_1),*(2,_2)), #=(-(_0,_1),+(*(2,_3),1))]");
    expect(SEARCH_FAILED, "[in(_0,..(0,200)), in(_1,..(0,200)), in(_4,..(0,200)), in(_5,..(0,200)),"
                          " #=(+(+(_0,_1),+(_4,_5)),*(2,_2)), #=(+(-(_0,_1),-(_4,_5)),+(*(2,_3),1))]");
    expect(SEARCH_FAILED, "[#=(mod(_0,6),1), #=(mod(_0,4),2)]");
    expect(SEARCH_FAILED, "[in(-(_0,_3),..(0,1)), in(-(_1,_3),..(0,1)), in(-(_2,_3),..(0,1)),"
                          " all_different([_0,_1,_2])]");
}
END_TEST

START_TEST(finds_distant_solutions) {
    expect(SEARCH_SOLVED, "[#>(_0,^(10,21)), #=(*(3,_1),+(_0,1)), #<(_2,-(_1))]");
    expect(SEARCH_SOLVED, "[#=(mod(_0,1000003),77), #=(mod(_0,999983),5), #<(_0,0)]");
    expect(SEARCH_SOLVED, "[#=(+(*(1000003,_0),*(999983,_1)),1)]");
    expect(SEARCH_SOLVED, "[in(_0,..(2,3)), #=(*(_0,_1),+(*(6,_2),3))]");
    expect(SEARCH_SOLVED, "[#=(_0,*(_1,_1)), #=(_1,^(2,70))]");
    expect(SEARCH_SOLVED, "[#=(*(_0,_0),^(10,60))]");
    expect(SEARCH_SOLVED, "[#=(^(3,_0),^(9,100))]");
    expect(SEARCH_SOLVED, "[#=(*(_0,_1),*(1009,1013)), #>(_0,1), #>(_1,_0)]");
    expect(SEARCH_SOLVED, "[#=(+(*(_0,_0),*(_1,_1)),*(_2,_2)), #>(_0,20), #>(_1,_0)]");
    expect(SEARCH_SOLVED, "[#=(-(*(_0,_0),*(14,*(_1,_1))),1), #>(_1,0)]");
}
END_TEST

START_TEST(is_unknown_only_where_it_cannot_tell) {
    expect(SEARCH_UNKNOWN, "[#=(+(^(_0,3),^(_1,3)),^(_2,3)), #>(_0,0), #>(_1,0)]");
    expect(SEARCH_FAILED, "[#=(+(^(_0,3),^(_1,3)),^(_2,3)), in(_0,..(1,40)), in(_1,..(1,40))]");
    expect(SEARCH_FAILED, "[#=(+(^(_0,3),^(_1,3)),^(_2,3)), #>(_0,0), #>(_1,0),"
                          " #=(+(_3,_4),*(2,_5)), #=(-(_3,_4),+(*(2,_6),1))]");
    expect(SEARCH_FAILED, "[#<(*(_0,_0),0)]");
    expect(SEARCH_FAILED, "[#>(_0,*(_0,_0))]");
    expect(SEARCH_FAILED, "[#>(_0,^(2,_0))]");
    expect(SEARCH_FAILED, "[#=(mod(_0,_1),_1)]");
    expect(SEARCH_UNKNOWN, "[#=(^(_0,_1),+(^(_1,_0),1)), #>(_0,3), #>(_1,3)]");
    expect(SEARCH_SOLVED, "[in(_0,..(30000,30009)), #=(mod(^(2,_0),7),4)]");
    expect(SEARCH_FAILED, "[#=(*(_0,_0),+(^(10,60),1))]");
    expect(SEARCH_FAILED, "[#>(*(_0,_1),*(_1,_0))]");
    expect(SEARCH_FAILED, "[#>(*(_0,_1),_2), #>(_2,*(_0,_1))]");
    expect(SEARCH_FAILED, "[in(_0,..(1,9)), #=(*(*(2,_0),_1),+(*(2,_2),1))]");
}
END_TEST

static void post(Solver *solver, Keyword name, Term left, Term right) {
    SAT_ADD(solver->sat, arith_literal(solver->arith, term_binary(solver->terms, name, left, right), false));
}

START_TEST(refutes_a_long_ring_without_a_choice) {
    enum {
        LENGTH = 20000
    };
    Solver solver = solver_create(test_job, LABELING_AUTO);
    test_job->step_limit = 200 * LENGTH;
    for (uint32_t i = 0; i < LENGTH; i++) {
        post(&solver, KEYWORD_IN, term_unknown(i), parse(solver.terms, "..(0,1000000000)"));
        if (i > 0) {
            post(&solver, KEYWORD_LT, term_unknown(i - 1), term_unknown(i));
        }
    }
    ck_assert(solver_search(&solver) == SEARCH_SOLVED);
    ck_assert(arith_witness(solver.arith, term_unknown(LENGTH - 1)) == term_small(LENGTH - 1));
    post(&solver, KEYWORD_LT, term_unknown(LENGTH - 1), term_unknown(0));
    ck_assert(solver_search(&solver) == SEARCH_FAILED);
    ck_assert_uint_eq(solver.sat->counters.decisions, 0);
}
END_TEST

typedef struct {
    uint32_t unknowns;
    uint32_t rows;
    Keyword name;
    int64_t least_factor;
    uint32_t factors;
    const char *domain;
    uint32_t values; /* of the planted solution */
} Dense;

/* With `is_refuted`, one more row is the sum of the others, and just fails. */
static void expect_dense(Dense dense, bool is_refuted) {
    Job *job = job_create();
    job->step_limit = 5000000;
    Solver solver = solver_create(job, LABELING_AUTO);
    TermStore *terms = solver.terms;
    Term all = term_small(0);
    uint64_t state = 1;
    for (uint32_t row = 0; row < dense.rows; row++) {
        uint64_t planted = 2;
        Term sum = term_small(0);
        for (uint32_t i = 0; i < dense.unknowns; i++) {
            const Term factor = term_small(dense.least_factor + random_below(&state, dense.factors));
            const Term step = term_binary(terms, KEYWORD_MINUS, term_unknown(i),
                                          term_small(random_below(&planted, dense.values)));
            sum = term_binary(terms, KEYWORD_PLUS, sum, term_binary(terms, KEYWORD_TIMES, factor, step));
            post(&solver, KEYWORD_IN, term_unknown(i), parse(terms, dense.domain));
        }
        post(&solver, dense.name, sum, term_small(0));
        all = term_binary(terms, KEYWORD_PLUS, all, sum);
    }
    post(&solver, is_refuted ? KEYWORD_GT : KEYWORD_LE, all, term_small(0));
    ck_assert(solver_search(&solver) == (is_refuted ? SEARCH_FAILED : SEARCH_SOLVED));
    job_destroy(job);
}

START_TEST(decides_dense_systems) {
    for (int is_refuted = 0; is_refuted < 2; is_refuted++) {
        expect_dense((Dense){30, 4, KEYWORD_EQ, 1, 99, "..(0,1)", 2}, is_refuted);
        expect_dense((Dense){20, 10, KEYWORD_EQ, 1, 99, "..(0,100)", 100}, is_refuted);
        expect_dense((Dense){50, 50, KEYWORD_LE, -9, 19, "..(0,100)", 100}, is_refuted);
        expect_dense((Dense){50, 50, KEYWORD_LE, -9, 19, "..(inf,sup)", 100}, is_refuted);
    }
}
END_TEST

START_TEST(all_different_counts_pigeons) {
    Solver solver = solver_create(test_job, LABELING_AUTO);
    Term pigeons[30];
    for (uint32_t i = 0; i < 30; i++) {
        pigeons[i] = term_unknown(i);
        post(&solver, KEYWORD_IN, pigeons[i], parse(solver.terms, "..(1,29)"));
    }
    const Term list = term_list(solver.terms, 30, pigeons);
    SAT_ADD(solver.sat,
            arith_literal(solver.arith, term_unary(solver.terms, KEYWORD_ALL_DIFFERENT, list), false));
    ck_assert(!sat_propagate(solver.sat));
}
END_TEST

START_TEST(labels_many_unknowns_in_linear_time) {
    enum {
        PAIRS = 20000
    };
    Solver solver = solver_create(test_job, LABELING_AUTO);
    test_job->step_limit = 2000 * PAIRS;
    for (uint32_t i = 0; i < 2 * PAIRS; i += 2) {
        post(&solver, KEYWORD_IN, term_unknown(i), parse(solver.terms, "..(0,9)"));
        post(&solver, KEYWORD_EQ,
             term_binary(solver.terms, KEYWORD_PLUS, term_unknown(i), term_unknown(i + 1)), term_small(9));
    }
    ck_assert(solver_search(&solver) == SEARCH_SOLVED);
    ck_assert(arith_witness(solver.arith, term_unknown(2 * PAIRS - 1)) == term_small(9));
}
END_TEST

START_TEST(takes_deep_expressions) {
    Solver solver = solver_create(test_job, LABELING_AUTO);
    TermStore *terms = solver.terms;
    Term deep = term_unknown(0);
    for (int i = 0; i < 50000; i++) {
        deep = term_binary(terms, KEYWORD_MAX, term_binary(terms, KEYWORD_PLUS, deep, term_small(1)),
                           term_small(i));
    }
    post(&solver, KEYWORD_GE, deep, term_small(50007));
    ck_assert(solver_search(&solver) == SEARCH_SOLVED);
    ck_assert(arith_evaluate(terms, term_map(terms, deep, witness_of, solver.arith)) == term_small(50007));
}
END_TEST

START_TEST(shares_and_decides_literals) {
    Solver solver = solver_create(test_job, LABELING_AUTO);
    const Literal less = arith_literal(solver.arith, parse(solver.terms, "#<(_0,_1)"), true);
    const Literal same = arith_literal(solver.arith, parse(solver.terms, "#=(_0,_1)"), true);
    const Literal far = arith_literal(solver.arith, parse(solver.terms, "#>(_0,+(_1,5))"), false);
    ck_assert(arith_literal(solver.arith, parse(solver.terms, "#=<(*(2,_1),+(*(2,_0),1))"), true) ==
              literal_not(less));
    ck_assert(arith_literal(solver.arith, parse(solver.terms, "#=(*(2,_1),+(*(2,_0),1))"), true) ==
              LITERAL_FALSE);
    ck_assert(sat_propagate(solver.sat));
    sat_decide(solver.sat, less);
    ck_assert(sat_propagate(solver.sat));
    ck_assert(sat_is_false(solver.sat, same) && sat_is_false(solver.sat, far));
    LiteralVector premises = {0};
    arith_premises(solver.arith, &premises);
    ck_assert(premises.count == 1 && premises.items[0] == less);
}
END_TEST

START_TEST(explains_a_fixed_value) {
    Solver solver = solver_create(test_job, LABELING_AUTO);
    solver_post(&solver, "[#=(_0,+(_1,^(2,70))), in(_2,..(3,9))]");
    const Literal other = arith_literal(solver.arith, parse(solver.terms, "#>(_2,4)"), true);
    const Literal cause = arith_literal(solver.arith, parse(solver.terms, "#=(_1,1)"), true);
    LiteralVector because = {0};
    ck_assert(sat_propagate(solver.sat));
    sat_decide(solver.sat, other);
    ck_assert(sat_propagate(solver.sat));
    ck_assert(arith_fixed_value(solver.arith, term_unknown(0), &because) == NO_TERM);
    ck_assert(arith_finite_minimum(solver.arith, term_unknown(0), INT64_MAX) == NO_TERM);
    ck_assert(arith_finite_minimum(solver.arith, term_unknown(2), INT64_MAX) == term_small(5));
    sat_decide(solver.sat, cause);
    ck_assert(sat_propagate(solver.sat));
    ck_assert(arith_fixed_value(solver.arith, term_unknown(0), &because) ==
              arith_evaluate(solver.terms, parse(solver.terms, "+(^(2,70),1)")));
    ck_assert(because.count == 1 && because.items[0] == cause);
}
END_TEST

/* The first `shown` unknowns are visible. */
static void expect_residue(const char *constraints, uint32_t shown, const char *expected) {
    Solver solver = solver_create(test_job, LABELING_AUTO);
    TermVector visible = {0};
    TermVector goals = {0};
    solver_post(&solver, constraints);
    ck_assert(solver_search(&solver) == SEARCH_SOLVED);
    sat_backtrack(solver.sat, 0);
    ck_assert(sat_propagate(solver.sat));
    for (uint32_t i = 0; i < shown; i++) {
        VECTOR_PUSH(test_job, visible, term_unknown(i));
    }
    arith_residue(solver.arith, &visible, &goals);
    ck_assert_msg(term_list(solver.terms, goals.count, goals.items) == parse(solver.terms, expected),
                  "unexpected residue of %s", constraints);
}

START_TEST(residues_are_tidy) {
    expect_residue("[]", 1, "[in(_0,..(inf,sup))]");
    expect_residue("[#>(_0,3), #<(_0,8), #\\=(_0,6)]", 1, "[in(_0,\\/(..(4,5),7))]");
    expect_residue("[#=<(_0,_1), #\\=(_1,_0)]", 2, "[#<(_0,_1)]");
    expect_residue("[#<(_0,_1), #<(_1,_2), #<(_0,_2)]", 3, "[#<(_0,_1), #<(_1,_2)]");
    expect_residue("[#=(_0,_1), #<(_1,_2), #\\=(_0,_2)]", 3, "[#=(_0,_1), #<(_1,_2)]");
    expect_residue("[#<(_0,_2), #<(_2,_1)]", 2, "[#=<(+(_0,2),_1)]");
    expect_residue("[#=(_2,_0), #=(_3,_2), #\\=(_3,_1)]", 2, "[#\\=(_0,_1)]");
    expect_residue("[in(_0,..(1,2)), in(_1,..(5,6)), #<(_0,_1)]", 2, "[in(_0,..(1,2)), in(_1,..(5,6))]");
    expect_residue("[#>(_0,0), #=(*(_1,_2),12), #>(_1,_2)]", 1, "[in(_0,..(1,sup))]");
    expect_residue("[#=(_0,*(2,_1))]", 1, "[#=(_0,*(2,_1))]");
    expect_residue("[#\\(#=(//(6,_0),3)), #\\=(_0,0)]", 1,
                   "[in(_0,\\/(..(inf,-1),..(1,sup))), #\\=(//(6,_0),3)]");
    expect_residue("[#\\(#=(//(6,_0),3))]", 1, "[#\\/(#=(_0,0),#\\=(//(6,_0),3))]");
}
END_TEST

static void expect_elimination(const char *conjunction, const char *expected) {
    TermStore *terms = term_store_create(test_job, NULL);
    TermVector items = {0};
    TermVector disjuncts = {0};
    term_list_items(terms, parse(terms, conjunction), &items);
    ck_assert_msg(arith_eliminate(terms, &items, &disjuncts) == (expected != NULL), "%s", conjunction);
    ck_assert_msg(term_list(terms, disjuncts.count, disjuncts.items) ==
                      parse(terms, expected ? expected : "[]"),
                  "unexpected projection of %s", conjunction);
}

START_TEST(eliminates_variables) {
    expect_elimination("[#<(_0,A), #<(A,_1)]", "[[#=<(+(_0,2),_1)]]");
    expect_elimination("[#>(A,_0), #\\=(A,_1)]", "[[]]");
    expect_elimination("[#>(A,B), #>(B,A)]", "[]");
    expect_elimination("[#=(A,//(_0,_1))]", "[[#\\=(_1,0)]]");
    expect_elimination("[#=(_0,*(2,A))]", "[[#=(mod(_0,2),0)]]");
    expect_elimination("[#=(_0,*(A,A)), in(A,..(1,2))]", "[[#=(_0,1)], [#=(_0,4)]]");
    expect_elimination("[#>(*(A,B),10), #<(A,0)]", "[[]]");
    expect_elimination("[#=(_0,*(A,A))]", NULL);
}
END_TEST

START_TEST(evaluates_and_isolates) {
    TermStore *terms = term_store_create(test_job, NULL);
    const Term variable = term_variable(0);
    ck_assert(arith_evaluate(terms, parse(terms, "+(mod(-7,2),*(10,rem(-7,2)))")) == term_small(-9));
    ck_assert(arith_evaluate(terms, parse(terms, "-(//(-(^(2,70)),^(2,68)),div(-1,^(2,70)))")) ==
              term_small(-3));
    ck_assert(arith_evaluate(terms, parse(terms, "^(-1,-(-1,^(2,70)))")) == term_small(-1));
    ck_assert(arith_evaluate(terms, parse(terms, "*(0,^(2,-1))")) == NO_TERM);
    ck_assert(arith_isolate(terms, parse(terms, "#=(-(5,A),_0)"), variable) == parse(terms, "+(-(_0),5)"));
    ck_assert(arith_isolate(terms, parse(terms, "#=(*(3,A),_0)"), variable) == parse(terms, "div(_0,3)"));
    ck_assert(arith_isolate(terms, parse(terms, "#=(+(A,abs(A)),_0)"), variable) == NO_TERM);
    ck_assert(arith_isolate(terms, parse(terms, "#=(-(A,A),_0)"), variable) == NO_TERM);
}
END_TEST

static void search_text(void *constraints) {
    Solver solver = solver_create(test_job, LABELING_AUTO);
    solver_post(&solver, constraints);
    solver_search(&solver);
}

START_TEST(refuses_a_huge_power) {
    ck_assert(!job_protect(test_job, search_text, "[#=(_0,^(2,_1)), #=(_1,^(10,12))]"));
    ck_assert(test_job->fault.kind == FAULT_MEMORY_LIMIT && strcmp(test_job->fault.cause, "integer") == 0);
}
END_TEST

/* A market split problem, which keeps isl busy for long. */
static void eliminate_hard_problem(void *argument) {
    TermStore *terms = argument;
    TermVector items = {0};
    TermVector disjuncts = {0};
    uint64_t state = 1;
    for (uint32_t row = 0; row < 8; row++) {
        Term sum = term_unknown(row);
        for (uint32_t i = 0; i < 60; i++) {
            const Term factor = term_small(2 + random_below(&state, 100));
            sum = term_binary(terms, KEYWORD_PLUS, sum,
                              term_binary(terms, KEYWORD_TIMES, factor, term_variable(i)));
            VECTOR_PUSH(test_job, items,
                        term_binary(terms, KEYWORD_IN, term_variable(i), parse(terms, "..(0,1)")));
        }
        VECTOR_PUSH(test_job, items, term_binary(terms, KEYWORD_EQ, sum, term_small(1500)));
    }
    arith_eliminate(terms, &items, &disjuncts);
}

static bool allows_a_few_polls(void *polls) {
    return ++*(int *)polls < 40;
}

START_TEST(stops_isl) {
    int polls = 0;
    test_job->poll = allows_a_few_polls;
    test_job->host = &polls;
    ck_assert(!job_protect(test_job, eliminate_hard_problem, term_store_create(test_job, NULL)));
    ck_assert(test_job->fault.kind == FAULT_HOST);
}
END_TEST

START_TEST(counts_isl_against_the_step_limit) {
    test_job->step_limit = 100000;
    ck_assert(!job_protect(test_job, eliminate_hard_problem, term_store_create(test_job, NULL)));
    ck_assert(test_job->fault.kind == FAULT_STEP_LIMIT);
}
END_TEST

/* The address sanitizer reports any memory of GMP or isl that is left behind. */
START_TEST(survives_failing_allocations) {
    Job *own = test_job;
    bool is_done = false;
    for (uint64_t failing = 1; !is_done; failing += 1 + failing / 32) {
        test_job = job_create();
        test_job->failing_allocation = failing;
        is_done =
            job_protect(test_job, search_text, "[#=(+(*(1000003,_0),*(999983,_1)),^(7,40)), #>(_0,_1)]");
        ck_assert(is_done || test_job->fault.kind == FAULT_NO_MEMORY);
        job_destroy(test_job);
    }
    test_job = own;
}
END_TEST

SUITE_MAIN("arith", refutes_linear_stores_at_any_width, finds_distant_solutions,
           is_unknown_only_where_it_cannot_tell, refutes_a_long_ring_without_a_choice, decides_dense_systems,
           all_different_counts_pigeons, labels_many_unknowns_in_linear_time, takes_deep_expressions,
           shares_and_decides_literals, explains_a_fixed_value, residues_are_tidy, eliminates_variables,
           evaluates_and_isolates, refuses_a_huge_power, stops_isl, counts_isl_against_the_step_limit,
           survives_failing_allocations)
