#include "solve/solver.h"

#include "ground/threshold.h"
#include "optimise/relax.h"
#include "sat/target.h"
#include "solve/completion.h"
#include "solve/readings.h"
#include "solve/tuning.h"

/* What a level was opened with, and what backtracking to before it restores. */
typedef struct {
    uint32_t selected; /* the selectors before this one are false */
    uint32_t next;     /* the choices before this one have a value */
    bool orderly;      /* all choices so far were taken in their order */
} Step;

struct GroundSolver {
    Sat *sat;
    const Program *layer;
    const GroundProgram *program;
    Readings readings;
    Optimiser *optimiser; /* or NULL */
    bool hardens;         /* its first objective, at the next answer */
    bool eager;
    bool sorted;             /* a selector is chosen before all else */
    Map priced;              /* the abducibles that an optimum cannot have needlessly */
    LiteralVector selectors; /* by instance of the query: that the answer is for it */
    LiteralVector order; /* the negation of each abducible: choices in this order lead to a minimal answer */
    uint32_t guesses;    /* begin here in it */
    LiteralVector shrinking; /* the order while a model is shrunk; else empty */
    uint32_t shrunk;         /* the place of that model's selector */
    VECTOR(Step) steps;      /* by level */
    Step step;
    Target target;
    LiteralVector denials;  /* by assumable atom: its negation, or LITERAL_FALSE for a guess */
    LiteralVector blocking; /* those of the answer at hand */
    uint32_t free_level;    /* of the first choice that is not the optimiser's; or NO_LEVEL */
    uint64_t answered;      /* the conflicts at the last answer */
    uint64_t patience;      /* how many more it takes for a new order */
    bool finished;
};

static const GroundAtom *atom_at(const GroundSolver *solver, uint32_t number) {
    return &solver->program->atoms.items[number];
}

static bool is_guess(const GroundSolver *solver, uint32_t number) {
    return ground_is_guess(solver->layer, atom_at(solver, number));
}

static void add_selectors(GroundSolver *solver) {
    Sat *sat = solver->sat;
    const IndexVector *goals = &solver->program->goals;
    VECTOR_EACH (goal, *goals) {
        const Literal selector = goals->count == 1 ? LITERAL_TRUE : sat_new_literal(sat, OWNER_NODE, 0);
        SAT_ADD(sat, literal_not(selector), atom_at(solver, *goal)->literal);
        VECTOR_PUSH(sat->job, solver->selectors, selector);
    }
    sat_add(sat, solver->selectors.items, goals->count, CLAUSE_KEPT);
}

GroundSolver *solver_create(const Program *layer, GroundProgram *program) {
    Sat *sat = sat_create(layer->job);
    const Readings readings = {.sat = sat, .terms = layer->terms, .program = program};
    if (!complete_program(sat, program) || !readings_are_possible(&readings)) {
        return NULL;
    }
    GroundSolver *solver = job_allocate(layer->job, sizeof *solver);
    *solver = (GroundSolver){.sat = sat,
                             .layer = layer,
                             .program = program,
                             .readings = readings,
                             .step.orderly = true,
                             .patience = SHUFFLE_CONFLICTS,
                             .free_level = NO_LEVEL};
    VECTOR_RESERVE(layer->job, solver->blocking, program->assumable.count);
    VECTOR_EACH (atom, program->assumable) {
        VECTOR_PUSH(layer->job, solver->denials,
                    is_guess(solver, *atom) ? LITERAL_FALSE : literal_not(atom_at(solver, *atom)->literal));
    }
    add_selectors(solver);
    for (int guesses = 0; guesses < 2; guesses++) {
        solver->guesses = solver->order.count;
        for (uint32_t i = program->assumable.count; i-- > 0;) {
            const uint32_t atom = program->assumable.items[i];
            if (is_guess(solver, atom) == guesses) {
                VECTOR_PUSH(layer->job, solver->order, literal_not(atom_at(solver, atom)->literal));
            }
        }
    }
    return solver;
}

Optimiser *solver_optimise(GroundSolver *solver, uint32_t objectives, bool fewest, bool eager) {
    solver->hardens = fewest;
    solver->eager = eager;
    return solver->optimiser = optimiser_create(solver->sat, objectives, eager, NULL, NULL);
}

void solver_charge(GroundSolver *solver, uint32_t objective, GroundLiteral literal, Weight weight) {
    const GroundAtom *atom = atom_at(solver, literal >> 1U);
    if (weight > 0) {
        optimiser_add(solver->optimiser, objective, (Cost){atom->literal ^ (literal & 1U), weight});
    }
    if (weight > 0 && atom->abducible && !(literal & 1U)) {
        map_insert(solver->sat->job, &solver->priced, literal, 0);
    }
}

bool solver_weigh(GroundSolver *solver, uint32_t objective, Term expression, Weight *least) {
    Job *job = solver->sat->job;
    VECTOR_LOCAL(job, ShareVector, shares);
    VECTOR_LOCAL(job, WeightedVector, costs);
    int64_t base = 0;
    const int64_t rest = quantity_shares(solver->layer->terms, solver->program, expression, &shares, &base)
                             ? weigh_quantities(job, solver->program, &shares, &costs)
                             : INT64_MAX;
    VECTOR_EACH (cost, costs) {
        optimiser_add(solver->optimiser, objective, (Cost){cost->literal, cost->weight});
    }
    *least = (Weight)base + (Weight)rest;
    return rest != INT64_MAX;
}

/* Each step from one rank to the next is a cost. */
void solver_rank(GroundSolver *solver, uint32_t objective, const IndexVector *ranks) {
    Sat *sat = solver->sat;
    VECTOR_LOCAL(sat->job, LiteralVector, reached);
    VECTOR_PUSH(sat->job, reached, LITERAL_TRUE);
    for (uint32_t i = 0; i < ranks->count; i++) {
        while (reached.count <= ranks->items[i]) {
            const Literal step = sat_new_literal(sat, OWNER_NODE, 0);
            SAT_ADD(sat, literal_not(step), VECTOR_LAST(reached));
            VECTOR_PUSH(sat->job, reached, step);
            optimiser_add(solver->optimiser, objective, (Cost){step, 1});
        }
        SAT_ADD(sat, literal_not(solver->selectors.items[i]), reached.items[ranks->items[i]]);
    }
}

void solver_sort(GroundSolver *solver, const IndexVector *places) {
    Job *job = solver->sat->job;
    const IndexVector *goals = &solver->program->goals;
    const uint32_t *instances = job_duplicate(job, goals->items, goals->count * sizeof(uint32_t));
    const Literal *selectors = job_duplicate(job, solver->selectors.items, goals->count * sizeof(Literal));
    for (uint32_t i = 0; i < places->count; i++) {
        goals->items[i] = instances[places->items[i]];
        solver->selectors.items[i] = selectors[places->items[i]];
    }
    solver->sorted = true;
}

static void decide(GroundSolver *solver, Literal literal, bool orderly) {
    VECTOR_PUSH(solver->sat->job, solver->steps, solver->step);
    solver->step.orderly &= orderly;
    sat_decide(solver->sat, literal);
}

static void synchronise(GroundSolver *solver) {
    const uint32_t level = sat_level(solver->sat);
    if (solver->steps.count > level) {
        solver->step = solver->steps.items[level];
        solver->steps.count = level;
        if (solver->optimiser) {
            optimiser_synchronise(solver->optimiser);
        }
        solver->free_level = solver->free_level > level ? NO_LEVEL : solver->free_level;
    }
}

static void start_over(GroundSolver *solver) {
    sat_backtrack(solver->sat, 0);
    synchronise(solver);
    solver->step.selected = solver->step.next = 0;
}

static bool is_hard(const GroundSolver *solver) {
    return !solver->shrinking.count &&
           solver->sat->counters.conflicts >= solver->answered + ORDERLY_CONFLICTS;
}

/* One order tends to take the same few atoms for every need, and a search that has begun so is slow to leave
 * that. So now and then it starts in another, and from then on assumes whatever a lower bound still lacks.
 * The guesses stay last. */
static void shuffle(GroundSolver *solver) {
    Literal *order = solver->order.items;
    for (uint32_t i = solver->guesses; i > 1; i--) {
        const uint64_t other = hash_mix(hash_mix(solver->sat->counters.conflicts, i), i) % i;
        const Literal last = order[i - 1];
        order[i - 1] = order[other];
        order[other] = last;
    }
    solver->answered = solver->sat->counters.conflicts;
    target_forget(&solver->target);
    start_over(solver);
    if (solver->patience == SHUFFLE_CONFLICTS) {
        add_surrogates(solver->sat);
    }
    solver->patience *= SHUFFLE_GROWTH;
}

/* The first that is not false. */
static Literal first_selector(GroundSolver *solver) {
    while (sat_is_false(solver->sat, solver->selectors.items[solver->step.selected])) {
        solver->step.selected++;
    }
    return solver->selectors.items[solver->step.selected];
}

/* NO_LITERAL if all have a value. */
static Literal next_in_order(GroundSolver *solver) {
    const Sat *sat = solver->sat;
    const LiteralVector *order = solver->shrinking.count ? &solver->shrinking : &solver->order;
    Step *step = &solver->step;
    if (solver->shrinking.count && sat_is_open(sat, solver->selectors.items[solver->shrunk])) {
        return solver->selectors.items[solver->shrunk];
    }
    if (!solver->shrinking.count && sat_is_open(sat, first_selector(solver))) {
        return first_selector(solver);
    }
    while (step->next < order->count && !sat_is_open(sat, order->items[step->next])) {
        step->next++;
    }
    return step->next < order->count ? order->items[step->next] : NO_LITERAL;
}

/* Returns false if all have a value. */
static bool choose(GroundSolver *solver) {
    Sat *sat = solver->sat;
    if (solver->optimiser && !solver->shrinking.count && optimiser_review(solver->optimiser)) {
        return true;
    }
    const Literal soft =
        solver->optimiser ? optimiser_next(solver->optimiser, solver->free_level) : NO_LITERAL;
    if (soft != NO_LITERAL) {
        if (soft != LITERAL_TRUE) {
            decide(solver, soft, true);
        }
        return true;
    }
    const bool selects = solver->sorted && sat_is_open(sat, first_selector(solver));
    const Literal active = is_hard(solver) && !selects ? sat_pop_active(sat) : NO_LITERAL;
    const Literal choice =
        active == NO_LITERAL ? next_in_order(solver) : target_literal(&solver->target, sat, active);
    if (choice == NO_LITERAL) {
        return false;
    }
    const bool fills = active == NO_LITERAL && solver->patience > SHUFFLE_CONFLICTS &&
                       !solver->shrinking.count && sat_weighs_on_bound(sat, choice);
    decide(solver, choice ^ fills, active == NO_LITERAL && !fills);
    solver->free_level = solver->free_level == NO_LEVEL ? sat_level(sat) : solver->free_level;
    return true;
}

/* The abducibles that are false in the model go first. The order begins with a literal that only makes it
 * non-empty. */
static void start_shrinking(GroundSolver *solver) {
    Sat *sat = solver->sat;
    solver->shrunk = solver->step.selected;
    VECTOR_PUSH(sat->job, solver->shrinking, LITERAL_TRUE);
    for (int holding = 1; holding >= 0; holding--) {
        for (uint32_t i = 0; i < solver->order.count; i++) {
            if (sat_is_true(sat, solver->order.items[i]) == holding) {
                VECTOR_PUSH(sat->job, solver->shrinking, solver->order.items[i]);
            }
        }
    }
    start_over(solver);
}

static uint32_t selected(const GroundSolver *solver) {
    return solver->shrinking.count ? solver->shrunk : solver->step.selected;
}

static Term selected_goal(const GroundSolver *solver) {
    return atom_at(solver, solver->program->goals.items[selected(solver)])->term;
}

static void read_answer(GroundSolver *solver, TermVector *bindings, TermVector *abducibles) {
    Sat *sat = solver->sat;
    const Term goal = readings_instance(&solver->readings, selected_goal(solver));
    bindings->count = 0;
    for (uint32_t i = 0; i < term_arity(goal); i++) {
        VECTOR_PUSH(sat->job, *bindings, term_argument(goal, i));
    }
    const IndexVector assumable = solver->program->assumable;
    const GroundAtom *const atoms = solver->program->atoms.items;
    const int8_t *const values = sat->values.items;
    job_step(sat->job, assumable.count / 8);
    VECTOR_RESERVE(sat->job, *abducibles, assumable.count);
    Term *const terms = abducibles->items;
    Literal *const literals = solver->blocking.items;
    uint32_t count = 0;
    for (uint32_t i = 0; i < assumable.count; i++) { /* without a branch, which could not be predicted */
        const GroundAtom *atom = &atoms[assumable.items[i]];
        terms[count] = atom->term;
        literals[count] = solver->denials.items[i];
        count += (values[atom->literal] > 0) & (atom->term != NO_TERM);
    }
    abducibles->count = solver->blocking.count = count;
}

/* The answer that has just been read. */
static void block(GroundSolver *solver) {
    Sat *sat = solver->sat;
    LiteralVector *blocking = &solver->blocking;
    VECTOR_PUSH(sat->job, *blocking, literal_not(solver->selectors.items[selected(solver)]));
    solver->finished = solver->selectors.count == 1;
    for (uint32_t i = 0; solver->finished && i < blocking->count; i++) {
        solver->finished = sat_is_settled(sat, literal_not(blocking->items[i]));
    }
    if (term_has_unknown(selected_goal(solver))) {
        solver->finished = false;
        if (readings_differ(&solver->readings, selected_goal(solver), blocking)) {
            start_over(solver);
        }
    }
    sat_add(sat, blocking->items, blocking->count, CLAUSE_BLOCKING);
    solver->answered = sat->counters.conflicts;
}

/* All have a value. SOLVER_PAUSED says that the search goes on. */
static SolverResult take_model(GroundSolver *solver, TermVector *bindings, TermVector *abducibles) {
    Optimiser *optimiser = solver->optimiser;
    target_forget(&solver->target);
    if (optimiser && !solver->eager && !optimiser_accept(optimiser)) {
        return SOLVER_PAUSED;
    }
    if (!solver->step.orderly &&
        (!optimiser || solver->eager || solver->priced.count < solver->order.count)) {
        start_shrinking(solver);
        return SOLVER_PAUSED;
    }
    read_answer(solver, bindings, abducibles);
    const bool best = !solver->eager || optimiser_accept(optimiser);
    if (best) {
        block(solver);
    }
    const bool hardens = best && solver->hardens;
    if (hardens) {
        optimiser_harden(optimiser);
        solver->hardens = false;
    }
    if (hardens || solver->shrinking.count) {
        solver->shrinking.count = 0;
        start_over(solver);
    }
    return best ? SOLVER_ANSWER : SOLVER_CANDIDATE;
}

SolverResult solver_next(GroundSolver *solver, uint64_t deadline, TermVector *bindings,
                         TermVector *abducibles) {
    Sat *sat = solver->sat;
    while (!solver->finished && sat->job->steps <= deadline) {
        if (!sat_propagate(sat)) {
            const bool stuck = is_hard(solver) && target_review(&solver->target, sat);
            solver->finished = !sat_learn(sat);
            if (is_hard(solver) && solver->program->thresholds.count &&
                sat->counters.conflicts >= solver->answered + solver->patience && !solver->finished) {
                shuffle(solver);
            } else if (stuck && !solver->optimiser) {
                start_over(solver);
                sat_forget_activity(sat);
            } else if (is_hard(solver) && solver->free_level != NO_LEVEL && sat_wants_restart(sat)) {
                sat_backtrack(sat, solver->free_level - 1);
            }
            continue;
        }
        synchronise(solver);
        const SolverResult result = choose(solver) ? SOLVER_PAUSED : take_model(solver, bindings, abducibles);
        if (result != SOLVER_PAUSED) {
            return result;
        }
    }
    return solver->finished ? SOLVER_EXHAUSTED : SOLVER_PAUSED;
}

bool solver_is_finished(const GroundSolver *solver) {
    return solver->finished;
}

const SatCounters *solver_counters(const GroundSolver *solver) {
    return &solver->sat->counters;
}
