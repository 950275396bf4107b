/* Random constraints, in the store and in quantifier elimination, against brute force. */
#include "arith/exact/problem.h"
#include "arith/label/implied.h"
#include "arith/state.h"
#include "arith/symbolic.h"
#include "integers.h"
#include "suite.h"

#ifndef TRIALS
#define TRIALS 1500
#endif

enum {
    UNKNOWNS = 3,
    RADIUS = 3,
    CONSTRAINTS = 6,
    CLAUSES = 4
};

/* How the unknowns are kept within the radius. */
typedef enum {
    FENCE_DOMAINS,
    FENCE_FAR,    /* as domains, but the store sees each unknown moved by 10^30 */
    FENCE_ROTATED /* by sums, from which propagation gets no narrow bounds */
} Fence;

typedef struct {
    Solver solver;
    Term offset;
    Term constraints[CONSTRAINTS];
    Literal literals[CONSTRAINTS];
    bool two_valued[CONSTRAINTS];
    Term formula;
} Trial;

static Term move_unknown(void *context, Term unknown) {
    const Trial *trial = context;
    return trial->offset ? term_binary(trial->solver.terms, KEYWORD_MINUS, unknown, trial->offset) : unknown;
}

static Literal literal_for(Trial *trial, Term constraint, bool two_valued) {
    const bool is_list = term_keyword(constraint) == KEYWORD_ALL_DIFFERENT;
    const Term moved = is_list ? constraint : term_map(trial->solver.terms, constraint, move_unknown, trial);
    return arith_literal(trial->solver.arith, moved, two_valued);
}

static void post_fence(Trial *trial, Fence fence) {
    const char *text = fence == FENCE_ROTATED ? "[in(+(_0,_1),..(-3,3)), in(-(_0,_1),..(-3,3)),"
                                                " in(+(_2,_1),..(-3,3)), in(-(_2,_1),..(-3,3))]"
                                              : "[in(_0,..(-3,3)), in(_1,..(-3,3)), in(_2,..(-3,3))]";
    trial->formula = term_read(trial->solver.terms, &text);
    for (Term list = trial->formula; term_arity(list); list = term_argument(list, 1)) {
        SAT_ADD(trial->solver.sat, literal_for(trial, term_argument(list, 0), false));
    }
}

static void post_clause(Trial *trial, uint64_t *state) {
    TermStore *terms = trial->solver.terms;
    Literal clause[2];
    Term either = NO_TERM;
    const uint32_t size = 1 + random_below(state, 2);
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t which = random_below(state, CONSTRAINTS);
        const bool negated = trial->two_valued[which] && random_below(state, 2);
        const Term part = negated ? term_unary(terms, KEYWORD_COMPLEMENT, trial->constraints[which])
                                  : trial->constraints[which];
        clause[i] = negated ? literal_not(trial->literals[which]) : trial->literals[which];
        either = either ? term_binary(terms, KEYWORD_DISJOIN, either, part) : part;
        VECTOR_PUSH(terms->job, trial->solver.choices, clause[i]);
    }
    sat_add(trial->solver.sat, clause, size, CLAUSE_KEPT);
    trial->formula = term_binary(terms, KEYWORD_CONS, either, trial->formula);
}

static Trial draw_trial(Job *job, uint64_t seed, Fence fence) {
    const Term leaves[UNKNOWNS] = {term_unknown(0), term_unknown(1), term_unknown(2)};
    Trial trial = {.solver = solver_create(job, (LabelingMode)(seed % (LABELING_MAX + 1)))};
    TermStore *terms = trial.solver.terms;
    Draw draw = {terms, seed, leaves, UNKNOWNS, fence == FENCE_ROTATED};
    if (fence == FENCE_FAR) {
        trial.offset =
            arith_evaluate(terms, term_binary(terms, KEYWORD_POWER, term_small(10), term_small(30)));
    }
    post_fence(&trial, fence);
    if (fence == FENCE_ROTATED && seed % 2) {
        solver_post(&trial.solver, "[in(_0,..(-9999,9999)), in(_1,..(-9999,9999)), in(_2,..(-9999,9999))]");
    }
    for (uint32_t i = 0; i < CONSTRAINTS; i++) {
        bool is_list = false;
        do {
            trial.constraints[i] = draw_constraint(&draw);
            is_list = term_keyword(trial.constraints[i]) == KEYWORD_ALL_DIFFERENT;
        } while (is_list && fence == FENCE_FAR);
        trial.two_valued[i] = !is_list && random_below(&draw.state, 3);
        trial.literals[i] = literal_for(&trial, trial.constraints[i], trial.two_valued[i]);
    }
    for (uint32_t i = 0; i < CLAUSES; i++) {
        post_clause(&trial, &draw.state);
    }
    return trial;
}

static Point witness_point(Trial *trial, uint32_t unknowns) {
    Point point = {0};
    for (uint32_t i = 0; i < unknowns; i++) {
        const Term witness = arith_witness(trial->solver.arith, term_unknown(i));
        point.unknowns[i] =
            term_small_value(arith_evaluate(trial->solver.terms, move_unknown(trial, witness)));
    }
    return point;
}

static void forbid(Trial *trial, const Point *point, uint32_t unknowns) {
    Literal clause[PLAIN_LEAVES];
    for (uint32_t i = 0; i < unknowns; i++) {
        const Term other =
            term_binary(trial->solver.terms, KEYWORD_NE, term_unknown(i), term_small(point->unknowns[i]));
        clause[i] = literal_for(trial, other, true);
        VECTOR_PUSH(trial->solver.terms->job, trial->solver.choices, clause[i]);
    }
    sat_add(trial->solver.sat, clause, unknowns, CLAUSE_KEPT);
}

static void find_each_solution(Trial *trial, uint32_t unknowns, int64_t radius, int seed) {
    int missing = 0;
    Point point = {0};
    plain_start(point.unknowns, unknowns, radius);
    do {
        missing += plain_holds(trial->formula, &point);
    } while (plain_next(point.unknowns, unknowns, radius));
    SearchResult result = SEARCH_SOLVED;
    while (missing >= 0 && (result = solver_search(&trial->solver)) == SEARCH_SOLVED) {
        point = witness_point(trial, unknowns);
        ck_assert_msg(plain_holds(trial->formula, &point), "seed %d: the witness is no solution", seed);
        forbid(trial, &point, unknowns);
        missing--;
    }
    ck_assert_msg(result == SEARCH_FAILED && missing == 0, "seed %d: %d solutions are missing", seed,
                  missing);
}

static void compare_solutions(Fence fence, uint64_t trials) {
    for (uint64_t seed = 1; seed <= trials; seed++) {
        Job *job = job_create();
        Trial trial = draw_trial(job, seed, fence);
        find_each_solution(&trial, UNKNOWNS, RADIUS, (int)seed);
        job_destroy(job);
    }
}

START_TEST(finds_each_solution_over_domains) {
    compare_solutions(FENCE_DOMAINS, TRIALS);
}
END_TEST

START_TEST(finds_each_solution_beyond_64_bits) {
    compare_solutions(FENCE_FAR, TRIALS / 4);
}
END_TEST

START_TEST(finds_each_solution_without_bounds) {
    compare_solutions(FENCE_ROTATED, TRIALS / 10);
}
END_TEST

/* What the assigned literals ask for. */
static Term assigned_formula(const Trial *trial, Term fence) {
    TermStore *terms = trial->solver.terms;
    for (uint32_t i = 0; i < CONSTRAINTS; i++) {
        if (sat_is_true(trial->solver.sat, trial->literals[i])) {
            fence = term_binary(terms, KEYWORD_CONS, trial->constraints[i], fence);
        } else if (trial->two_valued[i] && sat_is_false(trial->solver.sat, trial->literals[i])) {
            fence = term_binary(terms, KEYWORD_CONS,
                                term_unary(terms, KEYWORD_COMPLEMENT, trial->constraints[i]), fence);
        }
    }
    return fence;
}

/* Whether the goal holds for some values of the unknowns from `shown` on. */
static bool holds_somehow(Term goal, Point point, uint32_t shown, int64_t radius) {
    bool holds = false;
    plain_start(point.unknowns + shown, UNKNOWNS - shown, radius);
    do {
        holds = plain_holds(goal, &point);
    } while (!holds && plain_next(point.unknowns + shown, UNKNOWNS - shown, radius));
    return holds;
}

static void compare_residue(Trial *trial, uint32_t shown, int seed) {
    Solver *solver = &trial->solver;
    Job *job = solver->terms->job;
    TermVector visible = {0};
    TermVector goals = {0};
    for (uint32_t i = 0; i < shown; i++) {
        const Term value = arith_fixed_value(solver->arith, term_unknown(i), NULL);
        if (value == NO_TERM) {
            VECTOR_PUSH(job, visible, term_unknown(i));
        } else {
            VECTOR_PUSH(job, goals, term_binary(solver->terms, KEYWORD_EQ, term_unknown(i), value));
        }
    }
    arith_residue(solver->arith, &visible, &goals);
    const Term residue = term_list(solver->terms, goals.count, goals.items);
    const Term store = assigned_formula(trial, trial->formula);
    Point point = witness_point(trial, UNKNOWNS);
    ck_assert_msg(plain_holds(residue, &point), "seed %d: the witness is no solution of the residue", seed);
    plain_start(point.unknowns, shown, RADIUS + 1);
    do {
        ck_assert_msg(holds_somehow(residue, point, shown, RADIUS + 1) ==
                          holds_somehow(store, point, shown, RADIUS),
                      "seed %d: the residue is not the store", seed);
    } while (plain_next(point.unknowns, shown, RADIUS + 1));
}

START_TEST(residue_is_the_projected_store) {
    for (int seed = 1; seed <= TRIALS; seed++) {
        Job *job = job_create();
        Trial trial = draw_trial(job, (uint64_t)seed, seed % 3 ? FENCE_DOMAINS : FENCE_ROTATED);
        if (solver_search(&trial.solver) == SEARCH_SOLVED) {
            sat_backtrack(trial.solver.sat, trial.solver.base_level);
            ck_assert(sat_propagate(trial.solver.sat));
            compare_residue(&trial, 1 + (uint32_t)seed / 3 % UNKNOWNS, seed);
        }
        job_destroy(job);
    }
}
END_TEST

/* Without any fence: no false witness, no lost solution nearby, and no doubt about a linear store. */
START_TEST(decides_unbounded_stores) {
    const Term leaves[UNKNOWNS] = {term_unknown(0), term_unknown(1), term_unknown(2)};
    for (int seed = 1; seed <= TRIALS / 2; seed++) {
        Job *job = job_create();
        Trial trial = {.solver = solver_create(job, LABELING_AUTO)};
        TermStore *terms = trial.solver.terms;
        Draw draw = {terms, (uint64_t)seed, leaves, UNKNOWNS, true};
        Term store = term_of_keyword(terms, KEYWORD_NIL);
        for (uint32_t i = 0; i < CONSTRAINTS; i++) {
            const Term constraint = draw_constraint(&draw);
            store = term_binary(terms, KEYWORD_CONS, constraint, store);
            SAT_ADD(trial.solver.sat, literal_for(&trial, constraint, false));
        }
        const SearchResult result = solver_search(&trial.solver);
        const Point point = witness_point(&trial, UNKNOWNS);
        ck_assert_msg(result == SEARCH_SOLVED
                          ? plain_holds(store, &point)
                          : result == SEARCH_FAILED && !holds_somehow(store, point, 0, 2 * RADIUS),
                      "seed %d: wrong verdict", seed);
        job_destroy(job);
    }
}
END_TEST

static void imply_under(Solver *solver, Literal choice) {
    bool is_consistent = sat_propagate(solver->sat);
    if (is_consistent && sat_is_open(solver->sat, choice)) {
        sat_decide(solver->sat, choice);
        is_consistent = sat_propagate(solver->sat);
    }
    if (is_consistent) {
        implied_add(&solver->arith->store, &(Map){0});
    } else {
        sat_learn(solver->sat);
    }
}

/* The clauses that are implied on one side of a disjunction must not cut solutions from the other. */
START_TEST(implied_clauses_lose_no_solution) {
    const Term leaves[PLAIN_LEAVES] = {term_unknown(0), term_unknown(1), term_unknown(2), term_unknown(3)};
    const char *const cases[] = {"[all_different([_0,_1,_2,_3]), #<(_0,2), #<(_1,2), #<(_2,2), #<(_3,2)]",
                                 "[all_different([_0,_1,0,_2,_3]), #=(_0,+(_1,1))]",
                                 "[all_different([_0,_1,_2,_3]), #=(_3,+(_1,2))]"};
    for (uint32_t seed = 1; seed <= TRIALS / 5; seed++) {
        Job *job = job_create();
        Trial trial = {.solver = solver_create(job, LABELING_AUTO)};
        TermStore *terms = trial.solver.terms;
        Draw draw = {terms, seed, leaves, PLAIN_LEAVES, true};
        solver_post(&trial.solver, "[in(_0,..(-2,2)), in(_1,..(-2,2)), in(_2,..(-2,2)), in(_3,..(-2,2))]");
        Term formula = NO_TERM;
        Literal either[2];
        for (uint32_t side = 0; side < 2; side++) {
            const char *text = cases[(seed + side) % 3];
            Term list = term_read(terms, &text);
            list = term_binary(terms, KEYWORD_CONS, draw_constraint(&draw), list);
            formula = formula ? term_binary(terms, KEYWORD_DISJOIN, formula, list) : list;
            either[side] = sat_new_literal(trial.solver.sat, OWNER_NODE, 0);
            VECTOR_PUSH(job, trial.solver.choices, either[side]);
            for (; term_arity(list); list = term_argument(list, 1)) {
                SAT_ADD(trial.solver.sat, literal_not(either[side]),
                        literal_for(&trial, term_argument(list, 0), false));
            }
        }
        sat_add(trial.solver.sat, either, 2, CLAUSE_KEPT);
        trial.formula = formula;
        imply_under(&trial.solver, either[0]);
        find_each_solution(&trial, PLAIN_LEAVES, 2, (int)seed);
        job_destroy(job);
    }
}
END_TEST

enum {
    EVENTS = 7,
    GAPS = 11,
    HORIZON = 14
};

/* to - from =< weight. The event 0 is the time zero. */
typedef struct {
    uint32_t from;
    uint32_t to;
    int64_t weight;
} Gap;

/* Whether the gaps whose bits are set, and the negations of the others, can hold: by Bellman and Ford. */
static bool gaps_fit(const Gap *gaps, uint32_t bits, bool has_horizon) {
    int64_t times[EVENTS] = {0};
    bool has_moved = true;
    for (int round = 0; has_moved && round < 2 * EVENTS; round++) {
        has_moved = false;
        for (uint32_t i = 0; i < GAPS + (has_horizon ? 2 * EVENTS : 0); i++) {
            const uint32_t event = (i - GAPS) / 2;
            Gap gap = i < GAPS ? gaps[i] : (i - GAPS) % 2 ? (Gap){0, event, HORIZON} : (Gap){event, 0, 0};
            gap = i >= GAPS || bits >> i & 1U ? gap : (Gap){gap.to, gap.from, -gap.weight - 1};
            if (times[gap.to] > times[gap.from] + gap.weight) {
                times[gap.to] = times[gap.from] + gap.weight;
                has_moved = true;
            }
        }
    }
    return !has_moved;
}

static void count_orders(Job *job, uint64_t seed) {
    Solver solver = solver_create(job, LABELING_AUTO);
    TermStore *terms = solver.terms;
    const bool has_horizon = seed % 4 != 0;
    Gap gaps[GAPS];
    solver_post(&solver, "[#=(_0,0)]");
    for (uint32_t i = 0; has_horizon && i < EVENTS; i++) {
        const Term times = term_binary(terms, KEYWORD_RANGE, term_small(0), term_small(HORIZON));
        SAT_ADD(solver.sat,
                arith_literal(solver.arith, term_binary(terms, KEYWORD_IN, term_unknown(i), times), false));
    }
    for (uint32_t i = 0; i < GAPS; i++) {
        gaps[i] = (Gap){random_below(&seed, EVENTS), random_below(&seed, EVENTS),
                        (int64_t)random_below(&seed, 13) - 6};
        const Term gap =
            term_binary(terms, KEYWORD_MINUS, term_unknown(gaps[i].to), term_unknown(gaps[i].from));
        VECTOR_PUSH(job, solver.choices,
                    arith_literal(solver.arith,
                                  term_binary(terms, KEYWORD_LE, gap, term_small(gaps[i].weight)), true));
    }
    int missing = 0;
    for (uint32_t bits = 0; bits < 1U << GAPS; bits++) {
        missing += gaps_fit(gaps, bits, has_horizon);
    }
    for (; solver_search(&solver) == SEARCH_SOLVED; missing--) {
        Literal other[GAPS];
        for (uint32_t i = 0; i < GAPS; i++) {
            other[i] = solver.choices.items[i] ^ (Literal)sat_is_true(solver.sat, solver.choices.items[i]);
        }
        sat_add(solver.sat, other, GAPS, CLAUSE_KEPT);
    }
    ck_assert_int_eq(missing, 0);
}

START_TEST(counts_the_ways_to_order_events) {
    for (uint64_t seed = 1; seed <= TRIALS / 10; seed++) {
        Job *job = job_create();
        count_orders(job, seed);
        job_destroy(job);
    }
}
END_TEST

/* Two variables within the radius, and two unknowns. */
static TermVector draw_conjunction(TermStore *terms, uint64_t seed, bool is_linear) {
    const Term leaves[] = {term_variable(0), term_variable(1), term_unknown(0), term_unknown(1)};
    const char *fence =
        seed % 2 ? "[in(A,..(-3,3)), in(B,..(-3,3))]" : "[in(+(A,B),..(-3,3)), in(-(A,B),..(-3,3))]";
    Draw draw = {terms, seed, leaves, 4, is_linear};
    TermVector items = {0};
    term_list_items(terms, term_read(terms, &fence), &items);
    for (uint32_t count = 1 + random_below(&draw.state, 3); count > 0; count--) {
        const Term constraint = draw_constraint(&draw);
        VECTOR_PUSH(terms->job, items,
                    random_below(&draw.state, 3) ? constraint
                                                 : term_unary(terms, KEYWORD_COMPLEMENT, constraint));
    }
    return items;
}

static void compare_elimination(TermStore *terms, int seed) {
    const TermVector items = draw_conjunction(terms, (uint64_t)seed, seed % 4 < 2);
    const Term conjunction = term_list(terms, items.count, items.items);
    TermVector disjuncts = {0};
    Term low = NO_TERM;
    Term high = NO_TERM;
    ck_assert_msg(arith_eliminate(terms, &items, &disjuncts), "seed %d: not eliminated", seed);
    const bool has_range = arith_range(terms, &items, term_variable(0), &low, &high);
    ck_assert_msg(has_range, "seed %d: no range", seed);
    Point point = {0};
    plain_start(point.unknowns, 2, RADIUS + 1);
    plain_start(point.variables, 2, RADIUS);
    do {
        bool expected = false;
        bool found = false;
        bool in_range = true;
        do {
            const bool holds = plain_holds(conjunction, &point);
            expected = expected || holds;
            in_range = in_range && (!holds || (term_small_value(low) <= point.variables[0] &&
                                               point.variables[0] <= term_small_value(high)));
        } while (plain_next(point.variables, 2, RADIUS));
        VECTOR_EACH (disjunct, disjuncts) {
            found = found || !term_is_closed(*disjunct) || plain_holds(*disjunct, &point);
        }
        ck_assert_msg(in_range && found == expected, "seed %d: wrong %s", seed,
                      in_range ? "elimination" : "range");
    } while (plain_next(point.unknowns, 2, RADIUS + 1));
}

START_TEST(elimination_and_ranges_agree_with_trying_all) {
    for (int seed = 1; seed <= TRIALS / 5; seed++) {
        Job *job = job_create();
        compare_elimination(term_store_create(job, NULL), seed);
        job_destroy(job);
    }
}
END_TEST

static Interval draw_interval(uint64_t *state) {
    const Number low = (Number)random_below(state, 17) - 8;
    const Number high = low + random_below(state, 2) * random_below(state, 8);
    return (Interval){random_below(state, 6) ? low : -NUMBER_INFINITY,
                      random_below(state, 6) ? high : NUMBER_INFINITY};
}

START_TEST(relaxing_loses_no_solution) {
    TermStore *terms = term_store_create(test_job, NULL);
    const Operation operations[] = {OPERATION_TIMES, OPERATION_QUOTIENT, OPERATION_DIV,
                                    OPERATION_REM,   OPERATION_MOD,      OPERATION_POWER};
    for (uint32_t trial = 0; trial < 2 * sizeof operations / sizeof *operations; trial++) {
        int64_t values[3] = {-RADIUS, -RADIUS, 0};
        do {
            Problem problem = {.terms = terms};
            Solution solution = {0};
            values[2] = operation_apply(terms, operations[trial / 2], values[0], values[1]);
            problem_plain(&problem);
            for (uint32_t i = 0; i < 3; i++) {
                problem_row(&problem, &(Entry){problem_column(&problem, NO_TERM), 1}, 1,
                            (Interval){values[i], values[i]});
            }
            problem_relax(&problem, operations[trial / 2], (Operand){0, trial % 2, values[0]},
                          (Operand){1, !(trial % 2), values[1]}, 2);
            ck_assert(problem_solve(&problem, NO_BUDGET, true, &solution) == EXACT_SOLVED);
        } while (plain_next(values, 2, RADIUS));
    }
}
END_TEST

enum {
    COLUMNS = 4
};

/* A sum whose factors are at most `size`, in an interval near its value at some point. */
static void draw_row(Problem *problem, uint64_t *state, Number size, Number offset) {
    Entry entries[COLUMNS];
    Number value = (Number)random_below(state, 3) - 1;
    for (uint32_t i = 0; i < COLUMNS; i++) {
        entries[i] = (Entry){
            i, random_below(state, 5) ? (Number)random_below(state, 2 * (uint32_t)size + 1) - size : 0};
        value += entries[i].factor * (offset + random_below(state, 2 * RADIUS + 1) - RADIUS);
    }
    const uint32_t kind = random_below(state, 5);
    problem_row(problem, entries, COLUMNS,
                (Interval){kind == 0 ? -NUMBER_INFINITY : value,
                           kind == 1 ? NUMBER_INFINITY : value + (kind == 2 ? size / 2 : 0)});
}

static Problem draw_problem(TermStore *terms, uint64_t state, Number size, Number offset) {
    Problem problem = {.terms = terms};
    for (uint32_t i = 0; i < COLUMNS; i++) {
        problem_plain(&problem);
        problem_row(&problem, &(Entry){problem_column(&problem, NO_TERM), 1}, 1,
                    (Interval){offset - RADIUS, offset + RADIUS});
    }
    for (uint32_t left = 1 + random_below(&state, 4); left > 0; left--) {
        problem_disjunction(&problem);
        for (uint32_t cases = 1 + random_below(&state, 5) / 3; cases > 0; cases--) {
            problem_case(&problem);
            draw_row(&problem, &state, size, offset);
        }
    }
    return problem;
}

/* Each case has one row. Without a core, all disjunctions count. */
static bool solves(const Problem *problem, const bool *core, const int64_t *values, Number offset) {
    bool holds = true;
    for (uint32_t i = 0; holds && i < problem->disjunctions.count; i++) {
        const Span cases = problem->disjunctions.items[i];
        holds = core && !core[i];
        for (const Row *row = problem->rows.items + cases.first;
             row < problem->rows.items + cases.first + cases.count; row++) {
            int64_t total = 0;
            for (uint32_t j = row->first; j < row->first + row->count; j++) {
                total +=
                    problem->entries.items[j].factor * (values[problem->entries.items[j].column] + offset);
            }
            holds = holds || (row->values.low <= total && total <= row->values.high);
        }
    }
    return holds;
}

/* Large factors and offsets strain the floating-point numbers: it may then give up, but not err. */
START_TEST(branching_finds_solutions_and_cores) {
    const Number sizes[] = {2, 9, 100, 10000, 100000000};
    int outcomes[EXACT_BEYOND + 1] = {0};
    for (uint32_t seed = 1; seed <= TRIALS; seed++) {
        Job *job = job_create();
        const Number size = sizes[seed % 5];
        const Number offset = seed % 3 ? 0 : INT64_C(1) << seed % 31;
        const Problem problem = draw_problem(term_store_create(job, NULL), seed, size, offset);
        Solution solution = {0};
        const ExactOutcome outcome = problem_solve(&problem, 1000000, false, &solution);
        outcomes[outcome]++;
        ck_assert_msg(outcome != EXACT_UNSETTLED || size > 100 || offset > 0, "seed %u: not settled", seed);
        ck_assert_msg(outcome != EXACT_SOLVED || solves(&problem, NULL, solution.values.items, 0),
                      "seed %u: no solution", seed);
        int64_t values[COLUMNS];
        bool is_lost = false;
        plain_start(values, COLUMNS, RADIUS + 1);
        do {
            is_lost = outcome == EXACT_REFUTED && solves(&problem, solution.core.items, values, offset);
        } while (outcome == EXACT_REFUTED && !is_lost && plain_next(values, COLUMNS, RADIUS + 1));
        ck_assert_msg(!is_lost, "seed %u: the core has a solution", seed);
        job_destroy(job);
    }
    ck_assert(outcomes[EXACT_SOLVED] > TRIALS / 5 && outcomes[EXACT_REFUTED] > TRIALS / 5);
}
END_TEST

START_TEST(narrowing_loses_no_solution) {
    TermStore *terms = term_store_create(test_job, NULL);
    uint64_t state = 1;
    for (int trial = 0; trial < 20 * TRIALS; trial++) {
        const Operation operation = (Operation)(OPERATION_IDENTITY + trial % OPERATION_BOTH);
        const Ranges before = {draw_interval(&state), draw_interval(&state), draw_interval(&state)};
        Ranges after = before;
        const bool is_possible = operation_narrow(terms, operation, &after);
        int64_t values[2] = {-12, -12};
        bool is_lost = false;
        do {
            if (interval_has(before.left, values[0]) && interval_has(before.right, values[1])) {
                const Number result = operation_apply(terms, operation, values[0], values[1]);
                is_lost = interval_has(before.result, result) &&
                          !(is_possible && interval_has(after.left, values[0]) &&
                            interval_has(after.right, values[1]) && interval_has(after.result, result));
            }
        } while (!is_lost && plain_next(values, 2, 12));
        ck_assert_msg(!is_lost, "trial %d: operation %d lost a solution", trial, (int)operation);
    }
}
END_TEST

SUITE_MAIN("arith properties", narrowing_loses_no_solution, relaxing_loses_no_solution,
           branching_finds_solutions_and_cores, finds_each_solution_over_domains,
           finds_each_solution_beyond_64_bits, finds_each_solution_without_bounds,
           residue_is_the_projected_store, decides_unbounded_stores, implied_clauses_lose_no_solution,
           counts_the_ways_to_order_events, elimination_and_ranges_agree_with_trying_all)
