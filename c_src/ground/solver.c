#include "ground/solver.h"

#include "ground/completion.h"
#include "ground/tuning.h"
#include "sat/optimise.h"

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
    Optimiser *optimiser;    /* until the optimum is known */
    bool must_shrink;        /* unless the count of the assumptions shows that none is needless */
    LiteralVector selectors; /* by instance of the query: that the answer is for it */
    LiteralVector order; /* the negation of each abducible: choices in this order lead to a minimal answer */
    LiteralVector shrinking; /* the order while a model is shrunk; else empty */
    uint32_t shrunk;         /* the place of that model's selector */
    VECTOR(Step) steps;      /* by level */
    Step step;
    uint32_t free_level; /* of the first choice that is not the optimiser's; or NO_LEVEL */
    uint64_t answered;   /* the conflicts at the last answer */
    bool finished;
};

static const GroundAtom *atom_at(const GroundSolver *solver, uint32_t number) {
    return &solver->program->atoms.items[number];
}

static bool is_guess(const GroundSolver *solver, uint32_t number) {
    return program_predicate(solver->layer, atom_at(solver, number)->predicate)->guess;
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

GroundSolver *solver_create(const Program *layer, GroundProgram *program, bool fewest) {
    Sat *sat = sat_create(layer->job);
    if (!complete_program(sat, program)) {
        return NULL;
    }
    GroundSolver *solver = job_allocate(layer->job, sizeof *solver);
    *solver = (GroundSolver){
        .sat = sat, .layer = layer, .program = program, .step.orderly = true, .free_level = NO_LEVEL};
    solver->optimiser = fewest ? optimiser_create(sat, NULL, NULL) : NULL;
    solver->must_shrink = !fewest;
    add_selectors(solver);
    for (int guesses = 0; guesses < 2; guesses++) {
        for (uint32_t i = program->assumable.count; i-- > 0;) {
            const uint32_t atom = program->assumable.items[i];
            solver->must_shrink |= is_guess(solver, atom);
            if (is_guess(solver, atom) == guesses) {
                VECTOR_PUSH(layer->job, solver->order, literal_not(atom_at(solver, atom)->literal));
            }
            if (fewest && !guesses && !is_guess(solver, atom)) {
                optimiser_add(solver->optimiser, atom_at(solver, atom)->literal, 1);
            }
        }
    }
    return solver;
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

/* NO_LITERAL if all have a value. */
static Literal next_in_order(GroundSolver *solver) {
    const Sat *sat = solver->sat;
    const LiteralVector *order = solver->shrinking.count ? &solver->shrinking : &solver->order;
    Step *step = &solver->step;
    if (solver->shrinking.count && sat_is_open(sat, solver->selectors.items[solver->shrunk])) {
        return solver->selectors.items[solver->shrunk];
    }
    while (sat_is_false(sat, solver->selectors.items[step->selected])) {
        step->selected++;
    }
    if (!solver->shrinking.count && sat_is_open(sat, solver->selectors.items[step->selected])) {
        return solver->selectors.items[step->selected];
    }
    while (step->next < order->count && !sat_is_open(sat, order->items[step->next])) {
        step->next++;
    }
    return step->next < order->count ? order->items[step->next] : NO_LITERAL;
}

/* Returns false if all have a value. */
static bool choose(GroundSolver *solver) {
    Sat *sat = solver->sat;
    const Literal soft =
        solver->optimiser ? optimiser_next(solver->optimiser, solver->free_level) : NO_LITERAL;
    if (soft != NO_LITERAL) {
        if (soft != LITERAL_TRUE) {
            decide(solver, soft, true);
        }
        return true;
    }
    const Literal active = is_hard(solver) ? sat_pop_active(sat) : NO_LITERAL;
    const Literal choice =
        active == NO_LITERAL ? next_in_order(solver) : active ^ (sat_state(sat, active)->phase <= 0);
    if (choice == NO_LITERAL) {
        return false;
    }
    decide(solver, choice, active == NO_LITERAL);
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

static void take_answer(GroundSolver *solver, TermVector *bindings, TermVector *abducibles) {
    Sat *sat = solver->sat;
    VECTOR_LOCAL(sat->job, LiteralVector, blocking);
    const uint32_t place = solver->shrinking.count ? solver->shrunk : solver->step.selected;
    const Term goal = atom_at(solver, solver->program->goals.items[place])->term;
    bindings->count = abducibles->count = 0;
    for (uint32_t i = 0; i < term_arity(goal); i++) {
        VECTOR_PUSH(sat->job, *bindings, term_argument(goal, i));
    }
    VECTOR_PUSH(sat->job, blocking, literal_not(solver->selectors.items[place]));
    solver->finished = sat_is_settled(sat, solver->selectors.items[place]) && solver->selectors.count == 1;
    job_step(sat->job, solver->program->assumable.count / 8);
    VECTOR_EACH (number, solver->program->assumable) {
        const GroundAtom *atom = atom_at(solver, *number);
        if (sat_is_true(sat, atom->literal)) {
            VECTOR_PUSH(sat->job, *abducibles, atom->term);
            if (!is_guess(solver, *number) && !sat_is_settled(sat, atom->literal)) {
                VECTOR_PUSH(sat->job, blocking, literal_not(atom->literal));
                solver->finished = false;
            }
        }
    }
    sat_add(sat, blocking.items, blocking.count, CLAUSE_BLOCKING);
    solver->answered = sat->counters.conflicts;
}

SolverResult solver_next(GroundSolver *solver, uint64_t deadline, TermVector *bindings,
                         TermVector *abducibles) {
    Sat *sat = solver->sat;
    while (!solver->finished && sat->job->steps <= deadline) {
        if (!sat_propagate(sat)) {
            solver->finished = !sat_learn(sat);
            if (is_hard(solver) && solver->free_level != NO_LEVEL && sat_wants_restart(sat)) {
                sat_backtrack(sat, solver->free_level - 1);
            }
            continue;
        }
        synchronise(solver);
        if (choose(solver)) {
            continue;
        }
        if (!solver->step.orderly && solver->must_shrink) {
            start_shrinking(solver);
            continue;
        }
        take_answer(solver, bindings, abducibles);
        if (solver->optimiser || solver->shrinking.count) {
            if (solver->optimiser) {
                optimiser_harden(solver->optimiser);
            }
            solver->optimiser = NULL;
            solver->shrinking.count = 0;
            start_over(solver);
        }
        return SOLVER_ANSWER;
    }
    return solver->finished ? SOLVER_EXHAUSTED : SOLVER_PAUSED;
}

bool solver_is_finished(const GroundSolver *solver) {
    return solver->finished;
}

const SatCounters *solver_counters(const GroundSolver *solver) {
    return &solver->sat->counters;
}
