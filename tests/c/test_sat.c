/* The clause-learning core, driven by a plain search loop and compared with truth tables. */
#include "optimise/relax.h"
#include "suite.h"

enum {
    VARIABLES = 11,
    WIDTH = 3,
    MOST_CLAUSES = 50
};

typedef struct {
    Sat *sat;
    Literal clauses[MOST_CLAUSES][WIDTH];
    uint32_t count;
    uint32_t given; /* the clauses before this are the core's; the theory keeps the others */
} Formula;

static Sat *with_variables(uint32_t count) {
    Sat *sat = sat_create(test_job);
    for (uint32_t number = 1; number <= count; number++) {
        ck_assert_uint_eq(sat_new_literal(sat, OWNER_NODE, number), literal_of(number));
    }
    return sat;
}

static Literal open_literal(Sat *sat) {
    const Literal active = sat_pop_active(sat);
    for (Variable variable = 1; active == NO_LITERAL && variable < sat->variables.count; variable++) {
        if (sat_is_open(sat, literal_of(variable))) {
            return literal_of(variable);
        }
    }
    return active;
}

static void block_decisions(Sat *sat) {
    LiteralVector clause = {0};
    VECTOR_EACH (start, sat->level_starts) {
        VECTOR_PUSH(test_job, clause, literal_not(sat->trail.items[*start]));
    }
    sat_add(sat, clause.items, clause.count, CLAUSE_BLOCKING);
    VECTOR_RELEASE(test_job, clause);
}

static uint32_t count_models(Sat *sat) {
    uint32_t models = 0;
    for (;;) {
        if (!sat_propagate(sat)) {
            if (!sat_learn(sat)) {
                return models;
            }
        } else if (sat_wants_restart(sat)) {
            sat_backtrack(sat, 0);
        } else {
            const Literal literal = open_literal(sat);
            if (literal != NO_LITERAL) {
                sat_decide(sat, literal);
            } else {
                models++;
                block_decisions(sat);
            }
        }
    }
}

static uint32_t count_rows(const Formula *formula) {
    uint32_t rows = 0;
    for (uint32_t row = 0; row < 2U << VARIABLES; row += 2) {
        bool all = true;
        for (uint32_t clause = 0; all && clause < formula->count; clause++) {
            all = false;
            for (uint32_t index = 0; index < WIDTH; index++) {
                const Literal literal = formula->clauses[clause][index];
                all |= ((row >> literal_variable(literal)) & 1) != literal_is_negated(literal);
            }
        }
        rows += all;
    }
    return rows;
}

static void explain(void *self, Literal literal, uint32_t clause, LiteralVector *because) {
    const Formula *formula = self;
    for (uint32_t index = 0; index < WIDTH; index++) {
        if (formula->clauses[clause][index] != literal) {
            VECTOR_PUSH(test_job, *because, literal_not(formula->clauses[clause][index]));
        }
    }
}

/* Implies a clause's last literal when the others are false: lazily for odd clauses. */
static bool propagate(void *self) {
    const Formula *formula = self;
    Sat *sat = formula->sat;
    for (uint32_t clause = formula->given; clause < formula->count; clause++) {
        const Literal *literals = formula->clauses[clause];
        const Literal because[] = {literal_not(literals[0]), literal_not(literals[1])};
        if (sat_is_true(sat, because[0]) && sat_is_true(sat, because[1]) && !sat_is_true(sat, literals[2])) {
            const bool lazily = clause % 2 && literals[2] != literals[0] && literals[2] != literals[1];
            return lazily ? sat_imply_lazily(sat, literals[2], OWNER_NODE, clause)
                          : sat_imply(sat, literals[2], because, 2);
        }
    }
    return true;
}

static void backtrack(void *self, uint32_t level) {
    ck_assert_uint_eq(sat_level(((const Formula *)self)->sat), level);
}

START_TEST(random_formulas_have_the_models_of_their_truth_tables) {
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        Formula formula = {.sat = with_variables(VARIABLES),
                           .count = 15 + random_below(&seed, MOST_CLAUSES - 15)};
        formula.given = trial % 2 ? formula.count : random_below(&seed, formula.count);
        formula.sat->theories[OWNER_NODE] = (Theory){&formula, propagate, backtrack, explain};
        for (uint32_t clause = 0; clause < formula.count; clause++) {
            for (uint32_t index = 0; index < WIDTH; index++) {
                formula.clauses[clause][index] = 2 + random_below(&seed, 2 * VARIABLES);
            }
            if (clause < formula.given) {
                sat_add(formula.sat, formula.clauses[clause], WIDTH, CLAUSE_KEPT);
            }
        }
        ck_assert_msg(count_models(formula.sat) == count_rows(&formula), "seed %d", (int)trial);
    }
}
END_TEST

static Sat *pigeons_in_holes(uint32_t pigeons, uint32_t holes) {
    Sat *sat = with_variables(pigeons * holes);
    for (uint32_t pigeon = 0; pigeon < pigeons; pigeon++) {
        LiteralVector somewhere = {0};
        for (uint32_t hole = 1; hole <= holes; hole++) {
            const Literal here = literal_of(pigeon * holes + hole);
            VECTOR_PUSH(test_job, somewhere, here);
            for (uint32_t other = 0; other < pigeon; other++) {
                SAT_ADD(sat, literal_not(here), literal_not(literal_of(other * holes + hole)));
            }
        }
        sat_add(sat, somewhere.items, somewhere.count, CLAUSE_KEPT);
    }
    return sat;
}

START_TEST(restarts_and_deletion_lose_and_repeat_no_model) {
    ck_assert_uint_eq(count_models(pigeons_in_holes(6, 6)), 720);
    Sat *sat = pigeons_in_holes(8, 7);
    ck_assert_uint_eq(count_models(sat), 0);
    ck_assert(sat->exhausted);
    ck_assert_uint_gt(sat->counters.deleted_nogoods, 0);
}
END_TEST

START_TEST(a_conflict_jumps_over_choices_that_played_no_part) {
    Sat *sat = with_variables(5);
    const Literal first = literal_of(1);
    const Literal last = literal_of(4);
    SAT_ADD(sat, literal_not(first), literal_not(last), literal_of(5));
    SAT_ADD(sat, literal_not(first), literal_not(last), literal_not(literal_of(5)));
    for (Variable variable = 1; variable <= 4; variable++) {
        ck_assert(sat_propagate(sat));
        sat_decide(sat, literal_of(variable));
    }
    ck_assert(!sat_propagate(sat) && sat_learn(sat) && sat_propagate(sat));
    ck_assert_uint_eq(sat_level(sat), 1);
    ck_assert(sat_is_false(sat, last));
    LiteralVector decisions = {0};
    sat_decisions_behind(sat, literal_not(last), &decisions);
    ck_assert(decisions.count == 1 && decisions.items[0] == first);
}
END_TEST

START_TEST(a_clause_added_late_still_holds_after_backtracking) {
    Sat *sat = with_variables(3);
    for (Variable variable = 1; variable <= 2; variable++) {
        sat_decide(sat, literal_of(variable));
        ck_assert(sat_propagate(sat));
    }
    SAT_ADD(sat, literal_not(literal_of(1)), literal_of(3));
    ck_assert(sat_is_open(sat, literal_of(3)) && sat_has_news(sat));
    ck_assert(sat_propagate(sat) && sat_is_true(sat, literal_of(3)));
    sat_backtrack(sat, 1);
    ck_assert(sat_propagate(sat) && sat_is_true(sat, literal_of(3)));
}
END_TEST

enum {
    SUMS = 4
};

typedef struct {
    Weighted items[VARIABLES];
    uint32_t count;
    int64_t most;
} Bound;

/* A lower bound, an upper one or a mixed one, on even weights or not. */
static Bound random_bound(uint64_t *state) {
    const uint32_t sign = random_below(state, 3);
    const uint32_t heaviest = random_below(state, 2) ? 1 : 20;
    Bound bound = {0};
    for (Variable variable = 1; variable <= VARIABLES; variable++) {
        if (random_below(state, 3)) {
            const Literal literal = literal_of(variable) | (sign < 2 ? sign : random_below(state, 2));
            bound.items[bound.count++] = (Weighted){literal, 1 + random_below(state, heaviest)};
            bound.most += bound.items[bound.count - 1].weight;
        }
    }
    bound.most = bound.most * (2 + random_below(state, 5)) / 8;
    return bound;
}

static bool is_true_in(uint32_t row, Literal literal) {
    return (row >> (literal_variable(literal) - 1) & 1U) != literal_is_negated(literal);
}

static Weight weight_in(uint32_t row, const CostVector *costs) {
    Weight total = 0;
    VECTOR_EACH (cost, *costs) {
        total += is_true_in(row, cost->literal) ? cost->weight : 0;
    }
    return total;
}

static CostVector as_costs(const Bound *bound) {
    CostVector costs = {0};
    for (uint32_t i = 0; i < bound->count; i++) {
        VECTOR_PUSH(test_job, costs, (Cost){bound->items[i].literal, bound->items[i].weight});
    }
    return costs;
}

START_TEST(relaxed_weight_constraints_keep_every_model) {
    for (uint64_t seed = 1; seed <= 400; seed++) {
        uint64_t state = seed;
        Sat *sat = with_variables(VARIABLES);
        Bound bounds[SUMS + 1];
        CostVector sums[SUMS + 1];
        for (uint32_t i = 0; i <= SUMS; i++) {
            bounds[i] = random_bound(&state);
            sums[i] = as_costs(&bounds[i]);
        }
        for (uint32_t i = 0; i < SUMS; i++) {
            sat_add_at_most(sat, bounds[i].items, bounds[i].count, bounds[i].most);
        }
        CostVector reduced = {0};
        const Weight offset = reduce_costs(sat, &sums[SUMS], &reduced);
        uint32_t models = 0;
        for (uint32_t row = 0; row < 1U << VARIABLES; row++) {
            bool fits = true;
            for (uint32_t i = 0; i < SUMS; i++) {
                fits = fits && weight_in(row, &sums[i]) <= (Weight)bounds[i].most;
            }
            models += fits;
            if (fits && offset + weight_in(row, &reduced) > weight_in(row, &sums[SUMS])) {
                ck_abort_msg("seed %u", (unsigned)seed);
            }
        }
        job_step(test_job, 10000);
        add_surrogates(sat);
        ck_assert_uint_eq(count_models(sat), models);
    }
}
END_TEST

SUITE_MAIN("sat", relaxed_weight_constraints_keep_every_model,
           random_formulas_have_the_models_of_their_truth_tables,
           restarts_and_deletion_lose_and_repeat_no_model, a_conflict_jumps_over_choices_that_played_no_part,
           a_clause_added_late_still_holds_after_backtracking)
