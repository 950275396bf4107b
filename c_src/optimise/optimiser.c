#include "optimise/optimiser.h"

#include <math.h>

#include "optimise/budget.h"
#include "optimise/dual.h"
#include "optimise/relax.h"
#include "optimise/tuning.h"

typedef enum {
    SIDE_BELOW,
    SIDE_ABOVE,
    SIDE_HELD, /* by the budget, which has shown the best to be the least */
    SIDE_HARD
} Side;

typedef struct {
    Descent descent; /* or zeros */
    CostVector costs;
    Weight total;
    bool fractional;
    bool uneven; /* its costs differ */
    Side side;
    Cores *cores;
    Dual *dual;         /* or NULL */
    Budget *budgets[3]; /* on the costs, on the softs that the cores have made of them, and on `reduced` */
    CostVector reduced; /* see optimise/relax.h */
    Weight relaxed;     /* what those lack, or NAN until they are needed */
    Literal guard;      /* of all; or NO_LITERAL */
    Weight best;
    Weight floor;   /* a bound that the budget has shown, */
    bool strict;    /* and that no solution is at */
    uint32_t level; /* of its first decision, or NO_LEVEL */
} Objective;

struct Optimiser {
    Sat *sat;
    Retraction retract;
    void *host;
    bool eager;
    uint32_t count;
    uint32_t settled;      /* the objectives before this one are held */
    uint64_t turn;         /* from below, in conflicts */
    uint64_t turn_start;   /* in steps */
    uint64_t turn_end;     /* in conflicts from below, and in steps from above */
    VECTOR(int8_t) phases; /* of the best solution */
    uint64_t restarts;     /* when they were last put back */
    Objective objectives[];
};

/* Values that are closer than this are the same. */
static Weight margin(const Objective *objective, Weight value) {
    return objective->fractional || objective->total >= EXACT_WEIGHT ? value * TOLERANCE
                                                                     : fmin(value * TOLERANCE, 0.5);
}

static bool is_least(const Objective *objective, Weight value) {
    return value < INFINITY && value - margin(objective, value) <= cores_bound(objective->cores);
}

/* The search goes back to the neighbourhood of the best solution. */
static void recall(Optimiser *optimiser) {
    job_step(optimiser->sat->job, optimiser->phases.count / 16);
    for (uint32_t i = 0; i < optimiser->phases.count; i++) {
        optimiser->sat->variables.items[i].phase = optimiser->phases.items[i];
    }
    optimiser->restarts = optimiser->sat->counters.restarts;
}

static void remember(Optimiser *optimiser) {
    const Sat *sat = optimiser->sat;
    job_step(sat->job, sat->variables.count / 16);
    VECTOR_RESERVE(sat->job, optimiser->phases, sat->variables.count);
    optimiser->phases.count = sat->variables.count;
    for (Variable i = 0; i < sat->variables.count; i++) {
        optimiser->phases.items[i] = sat->values.items[literal_of(i)];
    }
}

static void drop_guard(Optimiser *optimiser, Objective *objective) {
    if (objective->guard != NO_LITERAL) {
        SAT_ADD(optimiser->sat, literal_not(objective->guard));
    }
    objective->guard = NO_LITERAL;
}

/* A guard lasts for as long as its budget only gets tighter, and with it the nogoods. */
static void take_side(Optimiser *optimiser, Objective *objective, Side side) {
    Sat *sat = optimiser->sat;
    VECTOR_LOCAL(sat->job, CostVector, softs);
    const bool budgets = side != SIDE_BELOW && objective->best < INFINITY;
    const Weight most = objective->best + (side == SIDE_HELD ? 1 : -1) * margin(objective, objective->best);
    sat_backtrack(sat, 0);
    objective->side = side;
    if (budgets && objective->guard == NO_LITERAL) {
        objective->guard = sat_new_literal(sat, OWNER_NODE, 0);
    }
    if (budgets) {
        cores_list_softs(objective->cores, &softs);
    }
    if (budgets && isnan(objective->relaxed)) {
        objective->relaxed = reduce_costs(sat, &objective->costs, &objective->reduced);
    }
    budget_set(objective->budgets[2], budgets && objective->reduced.count ? objective->guard : NO_LITERAL,
               &objective->reduced, most - objective->relaxed);
    budget_set(objective->budgets[0], budgets ? objective->guard : NO_LITERAL, &objective->costs, most);
    budget_set(objective->budgets[1], budgets ? objective->guard : NO_LITERAL, &softs,
               most - cores_bound(objective->cores));
}

static void start_turn(Optimiser *optimiser, Objective *objective, Side side, uint64_t length) {
    const Sat *sat = optimiser->sat;
    optimiser->turn_start = sat->job->steps;
    optimiser->turn_end = (side == SIDE_BELOW ? sat->counters.conflicts : sat->job->steps) + length;
    take_side(optimiser, objective, side);
}

static void start_turns(Optimiser *optimiser, Objective *objective) {
    optimiser->turn = FIRST_TURN_BELOW;
    if (optimiser->eager) {
        start_turn(optimiser, objective, SIDE_ABOVE, FIRST_TURN_ABOVE);
    } else {
        start_turn(optimiser, objective, SIDE_BELOW, optimiser->turn);
    }
}

static bool retract(void *host, Literal assumption) {
    const Optimiser *optimiser = host;
    return optimiser->retract && optimiser->retract(optimiser->host, assumption);
}

static Cores *fresh_cores(Optimiser *optimiser, const Objective *objective) {
    Cores *cores = cores_create(optimiser->sat, retract, optimiser);
    VECTOR_EACH (cost, objective->costs) {
        cores_add(cores, *cost);
    }
    return cores;
}

/* The cores start anew if the dual gives a better bound than they have. */
static void consult_dual(Optimiser *optimiser, Objective *objective, uint64_t steps) {
    take_side(optimiser, objective, SIDE_BELOW);
    objective->dual = objective->dual ? objective->dual : dual_create(optimiser->sat, &objective->costs);
    dual_improve(objective->dual, objective->best, steps);
    if (dual_bound(objective->dual) > cores_bound(objective->cores)) {
        Cores *cores = fresh_cores(optimiser, objective);
        dual_share(objective->dual, cores, !objective->fractional);
        if (cores_bound(cores) > cores_bound(objective->cores)) {
            cores_end_pass(cores);
            objective->cores = cores;
        }
    }
}

static void forget(Optimiser *optimiser, Objective *objective) {
    objective->best = INFINITY;
    objective->floor = 0;
    objective->strict = false;
    drop_guard(optimiser, objective);
    if (objective->descent.self) {
        objective->descent.forget(objective->descent.self);
    }
    if (!objective->cores || cores_changes(objective->cores)) {
        objective->cores = fresh_cores(optimiser, objective);
    }
    start_turns(optimiser, objective);
}

/* No solution is left at the value at which the objective was held. */
static void unsettle(Optimiser *optimiser, uint32_t number) {
    Objective *objective = &optimiser->objectives[number];
    for (uint32_t i = number + 1; i < optimiser->count && i <= optimiser->settled; i++) {
        forget(optimiser, &optimiser->objectives[i]);
    }
    optimiser->settled = number;
    objective->best = INFINITY;
    drop_guard(optimiser, objective);
    start_turns(optimiser, objective);
}

Optimiser *optimiser_create(Sat *sat, uint32_t objectives, bool eager, Retraction retraction, void *host) {
    Optimiser *optimiser = job_allocate(sat->job, sizeof *optimiser + objectives * sizeof(Objective));
    *optimiser =
        (Optimiser){.sat = sat, .retract = retraction, .host = host, .eager = eager, .count = objectives};
    for (uint32_t i = 0; i < objectives; i++) {
        optimiser->objectives[i] =
            (Objective){.budgets = {budget_create(sat), budget_create(sat), budget_create(sat)},
                        .relaxed = NAN,
                        .guard = NO_LITERAL,
                        .level = NO_LEVEL};
        forget(optimiser, &optimiser->objectives[i]);
    }
    return optimiser;
}

void optimiser_add(Optimiser *optimiser, uint32_t number, Cost cost) {
    Objective *objective = &optimiser->objectives[number];
    VECTOR_PUSH(optimiser->sat->job, objective->costs, cost);
    objective->uneven |= cost.weight != objective->costs.items[0].weight;
    objective->dual = NULL;
    objective->total += cost.weight;
    objective->fractional |= cost.weight != floor(cost.weight);
    cores_add(objective->cores, cost);
    if (objective->side != SIDE_BELOW) {
        budget_add(objective->budgets[0], cost);
        budget_add(objective->budgets[1], cost);
    }
}

void optimiser_delegate(Optimiser *optimiser, uint32_t number, Descent descent) {
    Objective *objective = &optimiser->objectives[number];
    objective->descent = descent;
    objective->costs.count = objective->reduced.count = 0;
    if (number <= optimiser->settled) {
        unsettle(optimiser, number);
    }
    forget(optimiser, objective);
}

void optimiser_synchronise(Optimiser *optimiser) {
    for (uint32_t i = 0; i < optimiser->count; i++) {
        Objective *objective = &optimiser->objectives[i];
        objective->level = objective->level > sat_level(optimiser->sat) ? NO_LEVEL : objective->level;
        cores_synchronise(objective->cores);
    }
}

bool optimiser_review(Optimiser *optimiser) {
    const Sat *sat = optimiser->sat;
    if (optimiser->settled == optimiser->count) {
        return false;
    }
    Objective *objective = &optimiser->objectives[optimiser->settled];
    const bool seeks_solution =
        objective->descent.self || objective->side != SIDE_BELOW || is_least(objective, objective->best);
    if (seeks_solution && optimiser->restarts != sat->counters.restarts) {
        recall(optimiser);
    }
    const bool below = objective->side == SIDE_BELOW;
    if (below && cores_end_trial(objective->cores, false)) {
        return true;
    }
    if ((below ? sat->counters.conflicts : sat->job->steps) < optimiser->turn_end ||
        objective->descent.self || objective->side == SIDE_HELD || is_least(objective, objective->best)) {
        return false;
    }
    if (below) {
        const uint64_t share = objective->uneven || optimiser->eager ? 1 : EVEN_SHARE;
        const uint64_t length = (sat->job->steps - optimiser->turn_start) / share;
        if (objective->uneven && objective->best < INFINITY) {
            consult_dual(optimiser, objective, length);
        }
        start_turn(optimiser, objective, SIDE_ABOVE, length);
        optimiser->turn *= 2;
    } else {
        start_turn(optimiser, objective, SIDE_BELOW, optimiser->turn);
    }
    recall(optimiser);
    return true;
}

static void refute(Optimiser *optimiser, uint32_t number, Literal demand) {
    Objective *objective = &optimiser->objectives[number];
    VECTOR_LOCAL(optimiser->sat->job, LiteralVector, decisions);
    sat_decisions_behind(optimiser->sat, literal_not(demand), &decisions);
    VECTOR_EACH (decision, decisions) {
        if (retract(optimiser, *decision)) {
            return;
        }
    }
    if (objective->descent.self) {
        objective->descent.refuted(objective->descent.self);
    } else {
        objective->floor = objective->best;
        objective->strict = objective->side == SIDE_HELD;
    }
    if (objective->descent.self || objective->side == SIDE_HELD) {
        unsettle(optimiser, number);
    } else {
        drop_guard(optimiser, objective);
        take_side(optimiser, objective, SIDE_HELD);
    }
    recall(optimiser);
}

static Literal next_soft(Optimiser *optimiser, uint32_t number, uint32_t free_level) {
    const Objective *objective = &optimiser->objectives[number];
    const uint64_t before = cores_changes(objective->cores);
    const bool was_least = is_least(objective, objective->best);
    const Literal choice = cores_next(objective->cores, free_level);
    const bool held = number < optimiser->settled;
    if (cores_changes(objective->cores) == before ||
        (!held && (was_least || !is_least(objective, objective->best)))) {
        return choice;
    }
    if (held) {
        unsettle(optimiser, number);
    } else {
        sat_backtrack(optimiser->sat, 0);
        cores_widen(objective->cores, true);
        recall(optimiser);
    }
    cores_synchronise(objective->cores); /* that choice is not made */
    return LITERAL_TRUE;
}

static Literal next_of(Optimiser *optimiser, uint32_t number, uint32_t free_level) {
    Sat *sat = optimiser->sat;
    const Objective *objective = &optimiser->objectives[number];
    if (!objective->descent.self && objective->side == SIDE_BELOW) {
        return next_soft(optimiser, number, free_level);
    }
    const Literal demand =
        objective->descent.self ? objective->descent.demand(objective->descent.self) : objective->guard;
    if (sat_has_news(sat)) {
        return LITERAL_TRUE;
    }
    if (demand == NO_LITERAL || (sat_is_true(sat, demand) && sat_state(sat, demand)->level < free_level)) {
        return NO_LITERAL;
    }
    if (sat_level(sat) >= free_level) {
        sat_backtrack(sat, free_level - 1);
    } else if (sat_is_open(sat, demand)) {
        return demand;
    } else {
        refute(optimiser, number, demand);
    }
    return LITERAL_TRUE;
}

Literal optimiser_next(Optimiser *optimiser, uint32_t free_level) {
    Sat *sat = optimiser->sat;
    for (uint32_t i = 0; i <= optimiser->settled && i < optimiser->count; i++) {
        uint32_t later = free_level;
        for (uint32_t k = i + 1; k < optimiser->count; k++) {
            later = optimiser->objectives[k].level < later ? optimiser->objectives[k].level : later;
        }
        const Literal choice = next_of(optimiser, i, later);
        if (choice != NO_LITERAL) {
            if (choice != LITERAL_TRUE && optimiser->objectives[i].level == NO_LEVEL) {
                optimiser->objectives[i].level = sat_level(sat) + 1;
            }
            return choice;
        }
    }
    sat->assumed = sat_level(sat) < free_level ? sat_level(sat) : free_level - 1;
    return NO_LITERAL;
}

/* `asked` if the solution was found under the objective's own decisions. */
static bool solve_sum(Optimiser *optimiser, Objective *objective, bool asked) {
    Weight value = 0;
    job_step(optimiser->sat->job, objective->costs.count / 8);
    VECTOR_EACH (cost, objective->costs) {
        value += sat_is_true(optimiser->sat, cost->literal) ? cost->weight : 0;
    }
    if (value <= objective->best) {
        objective->best = value;
        remember(optimiser);
    }
    if (objective->side == SIDE_HELD) {
        return true;
    }
    if (objective->side == SIDE_BELOW && cores_end_trial(objective->cores, true)) {
        return false;
    }
    const bool all_false = asked && objective->side == SIDE_BELOW && !cores_widen(objective->cores, false);
    if (all_false || is_least(objective, objective->best)) {
        cores_widen(objective->cores, true);
        drop_guard(optimiser, objective);
        objective->side = SIDE_BELOW;
    }
    return all_false || is_least(objective, value);
}

bool optimiser_accept(Optimiser *optimiser) {
    for (bool asked = true; optimiser->settled < optimiser->count; optimiser->settled++, asked = false) {
        Objective *objective = &optimiser->objectives[optimiser->settled];
        if (objective->descent.self) {
            remember(optimiser);
        }
        if (objective->descent.self ? objective->descent.solved(objective->descent.self)
                                    : solve_sum(optimiser, objective, asked)) {
            continue;
        }
        if (asked) {
            take_side(optimiser, objective, objective->side);
        } else {
            start_turns(optimiser, objective);
        }
        recall(optimiser);
        return false;
    }
    return true;
}

void optimiser_harden(Optimiser *optimiser) {
    Objective *objective = optimiser->objectives;
    if (objective->side == SIDE_HELD) {
        SAT_ADD(optimiser->sat, objective->guard);
    } else {
        take_side(optimiser, objective, SIDE_BELOW);
        cores_close(objective->cores);
    }
    sat_backtrack(optimiser->sat, 0);
    objective->side = SIDE_HARD;
}

uint32_t optimiser_objective(const Optimiser *optimiser) {
    return optimiser->settled - (optimiser->settled == optimiser->count);
}

Weight optimiser_bound(const Optimiser *optimiser, uint32_t number) {
    return fmax(cores_bound(optimiser->objectives[number].cores), optimiser->objectives[number].floor);
}

bool optimiser_exceeds(const Optimiser *optimiser, uint32_t number, Weight value) {
    const Objective *objective = &optimiser->objectives[number];
    return value + margin(objective, value) < optimiser_bound(optimiser, number) ||
           (objective->strict && value - margin(objective, value) <= objective->floor);
}

Weight optimiser_best(const Optimiser *optimiser, uint32_t number) {
    return optimiser->objectives[number].best;
}
