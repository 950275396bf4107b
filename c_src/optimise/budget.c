#include "optimise/budget.h"

/* What has been spent with this literal of the trail. */
typedef struct {
    uint32_t position;
    uint32_t enforced; /* the costs before this one have a value */
    Weight spent;
} Payment;

struct Budget {
    Sat *sat;
    Literal guard;
    Weight most;
    CostVector costs;
    bool sorted;            /* the heaviest first */
    VECTOR(Weight) weights; /* by literal */
    VECTOR(Payment) payments;
    uint32_t scanned; /* of the trail */
    uint32_t number;
};

typedef VECTOR(Budget *) Budgets;

static Weight weight_of(const Budget *budget, Literal literal) {
    return literal < budget->weights.count ? budget->weights.items[literal] : 0;
}

static void sort(Budget *budget) {
    if (!budget->sorted) {
        costs_sort(&budget->costs);
        budget->sorted = true;
    }
}

/* The guard counts as a payment of nothing, so that backtracking over it undoes what it has enforced. */
static bool enforce(Budget *budget) {
    Sat *sat = budget->sat;
    for (; budget->scanned < sat->trail.count; budget->scanned++) {
        const Literal literal = sat->trail.items[budget->scanned];
        if (weight_of(budget, literal) > 0 || literal == budget->guard || literal == LITERAL_TRUE) {
            Payment payment = budget->payments.count ? VECTOR_LAST(budget->payments) : (Payment){0};
            payment.position = budget->scanned;
            payment.spent += weight_of(budget, literal);
            VECTOR_PUSH(sat->job, budget->payments, payment);
        }
    }
    Payment *last = &VECTOR_LAST(budget->payments);
    if (last->spent > budget->most) {
        return sat_imply_lazily(sat, literal_not(budget->guard), OWNER_BUDGETS, budget->number);
    }
    sort(budget);
    for (; sat_is_true(sat, budget->guard) && last->enforced < budget->costs.count &&
           last->spent + budget->costs.items[last->enforced].weight > budget->most;
         last->enforced++) {
        const Literal literal = budget->costs.items[last->enforced].literal;
        job_step(sat->job, 1);
        if (sat_is_open(sat, literal)) {
            sat_imply_lazily(sat, literal_not(literal), OWNER_BUDGETS, budget->number);
        }
    }
    return true;
}

static bool propagate(void *self) {
    VECTOR_EACH (budget, *(Budgets *)self) {
        if ((*budget)->guard != NO_LITERAL && !enforce(*budget)) {
            return false;
        }
    }
    return true;
}

static void backtrack(void *self, uint32_t level) {
    (void)level;
    VECTOR_EACH (each, *(Budgets *)self) {
        Budget *budget = *each;
        const uint32_t length = budget->sat->trail.count;
        while (budget->payments.count && VECTOR_LAST(budget->payments).position >= length) {
            budget->payments.count--;
        }
        budget->scanned = budget->scanned < length ? budget->scanned : length;
    }
}

/* The heaviest true literals that are enough. */
static void explain(void *self, Literal literal, uint32_t number, LiteralVector *because) {
    Budget *budget = ((Budgets *)self)->items[number];
    Sat *sat = budget->sat;
    const uint32_t before = sat_is_true(sat, literal) ? sat_state(sat, literal)->position : sat->trail.count;
    Weight spent = weight_of(budget, literal_not(literal));
    if (literal != literal_not(budget->guard)) {
        VECTOR_PUSH(sat->job, *because, budget->guard);
    }
    sort(budget);
    uint32_t i = 0;
    for (; i < budget->costs.count && spent <= budget->most; i++) {
        const Cost *cost = &budget->costs.items[i];
        if (sat_is_true(sat, cost->literal) && sat_state(sat, cost->literal)->position < before) {
            VECTOR_PUSH(sat->job, *because, cost->literal);
            spent += cost->weight;
        }
    }
    job_step(sat->job, i / 8);
}

Budget *budget_create(Sat *sat) {
    Theory *theory = &sat->theories[OWNER_BUDGETS];
    if (!theory->self) {
        *theory = (Theory){job_allocate(sat->job, sizeof(Budgets)), propagate, backtrack, explain};
    }
    Budgets *budgets = theory->self;
    Budget *budget = job_allocate(sat->job, sizeof *budget);
    *budget = (Budget){.sat = sat, .guard = NO_LITERAL, .number = budgets->count};
    VECTOR_PUSH(sat->job, *budgets, budget);
    return budget;
}

void budget_add(Budget *budget, Cost cost) {
    Job *job = budget->sat->job;
    while (budget->weights.count <= cost.literal) {
        VECTOR_PUSH(job, budget->weights, 0);
    }
    for (uint32_t i = 0; weight_of(budget, cost.literal) > 0 && i < budget->costs.count; i++) {
        budget->costs.items[i].weight += budget->costs.items[i].literal == cost.literal ? cost.weight : 0;
    }
    if (weight_of(budget, cost.literal) == 0) {
        VECTOR_PUSH(job, budget->costs, cost);
    }
    budget->weights.items[cost.literal] += cost.weight;
    budget->payments.count = budget->scanned = 0;
    budget->sorted = false;
}

void budget_set(Budget *budget, Literal guard, const CostVector *costs, Weight most) {
    VECTOR_EACH (cost, budget->costs) {
        budget->weights.items[cost->literal] = 0;
    }
    budget->costs.count = budget->payments.count = budget->scanned = 0;
    budget->guard = guard;
    budget->most = most;
    job_step(budget->sat->job, costs->count);
    VECTOR_EACH (cost, *costs) {
        if (sat_is_true(budget->sat, cost->literal)) {
            budget->most -= cost->weight;
        } else if (sat_is_open(budget->sat, cost->literal)) {
            budget_add(budget, *cost);
        }
    }
}
