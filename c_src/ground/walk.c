/* A walk down a known list (program/walk.h), in the grounder: each counter is a quantity.
 *
 * One that counts is at most the number of items that can take a step. For any other, the solver *picks* a
 * step for each item. That says that there is a derivation, and cannot say that there is none, so if the call
 * turns out to be needed false, the grounder starts again without. */
#include "program/walk.h"

#include "ground/grounder.h"

typedef struct {
    Grounder *grounder;
    const Walk *walk;
    Pending pending;
    TermVector arguments; /* of a step */
} Stroll;

static bool has_bit(uint32_t mask, uint32_t place) {
    return mask >> place & 1U;
}

/* Whether the list and the other inputs are known, and the counters can stand in a constraint. */
static bool is_ready(Stroll *stroll, TermVector *items) {
    Machine *machine = stroll->grounder->machine;
    const Walk *walk = stroll->walk;
    const Term written = stroll->pending.conjunct->term;
    for (uint32_t i = 0; i < term_arity(written); i++) {
        const Term argument =
            machine_resolve(machine, value_argument(value_of(&stroll->pending), i), RESOLVE_CELLS);
        const bool counter = has_bit(walk->counters, i);
        const bool number = counter || has_bit(walk->results, i);
        const bool starts = counter && (walk->counts || term_is_variable(term_argument(walk->ends, i)));
        if (number ? term_kind(argument) < TERM_BIG || (starts && term_is_variable(argument))
                   : !term_is_ground(argument)) {
            return false;
        }
        VECTOR_PUSH(machine->joiner->job, stroll->arguments,
                    !number                    ? argument
                    : counter && !walk->counts ? term_variable(i)
                                               : term_small(1));
    }
    return term_kind(term_list_items(machine->joiner->terms, stroll->arguments.items[walk->list], items)) ==
           TERM_NIL;
}

static Term step_for(Stroll *stroll, Term item) {
    stroll->arguments.items[stroll->walk->list] = item;
    return term_tuple(stroll->grounder->joiner->terms, stroll->arguments.count, stroll->arguments.items);
}

/* Adds the test that a counter has that relation to its end plus the amount. */
static void compare_counter(const Stroll *stroll, uint32_t place, Keyword relation, Term amount) {
    Joiner *joiner = stroll->grounder->joiner;
    const Term written = stroll->pending.conjunct->term;
    Term end = term_argument(stroll->walk->ends, place);
    for (uint32_t i = 0; i < term_arity(written); i++) {
        if (has_bit(stroll->walk->results, i) &&
            term_argument(stroll->walk->ends, i) == term_argument(stroll->walk->ends, place)) {
            end = term_argument(written, i);
        }
    }
    const Term term = term_binary(joiner->terms, relation, term_argument(written, place),
                                  term_binary(joiner->terms, KEYWORD_PLUS, end, amount));
    const Conjunct test =
        with_variables(joiner->program, (Conjunct){.kind = CONJUNCT_CONSTRAINT, .term = term});
    machine_push(stroll->grounder->machine,
                 (Pending){job_duplicate(joiner->job, &test, sizeof test), stroll->pending.clause,
                           stroll->pending.base, ALL_CHOICES, PENDING_NEW});
}

static void count_steps(Stroll *stroll, const TermVector *items) {
    Grounder *grounder = stroll->grounder;
    ShareVector shares = {0};
    VECTOR_EACH (item, *items) {
        const uint32_t atom = ground_atom(grounder, stroll->walk->steps, step_for(stroll, *item));
        grounder->program.atoms.items[atom].counted = true;
        VECTOR_PUSH(grounder->joiner->job, shares, (Share){atom, 1});
    }
    const uint32_t place = (uint32_t)__builtin_ctz(stroll->walk->counters);
    compare_counter(stroll, place, KEYWORD_LE, listed_quantity(grounder, shares));
    if (!stroll->walk->open_end) {
        compare_counter(stroll, place, KEYWORD_GE, term_small(0));
    }
}

/* The steps that an item could take, or NULL if their amounts will not do. */
static const TermVector *steps_of(Stroll *stroll, Term item) {
    Machine *machine = stroll->grounder->machine;
    const Conjunct call = {.term = step_for(stroll, item), .predicate = stroll->walk->steps};
    const Pending pending = {.conjunct = &call, .base = machine_add_cells(machine, stroll->arguments.count)};
    const TermVector *steps = deduce_possible(machine, &pending, EFFORT_THOROUGH, false);
    for (uint32_t i = 0; steps && i < steps->count; i++) {
        for (uint32_t rest = stroll->walk->counters; rest; rest &= rest - 1) {
            const Term amount = term_argument(steps->items[i], (uint32_t)__builtin_ctz(rest));
            if (!is_light(amount) || (stroll->walk->rising && term_small_value(amount) < 0)) {
                return NULL;
            }
        }
    }
    return steps;
}

/* Returns the literal that one of the steps is picked. */
static GroundLiteral add_picks(const Stroll *stroll, const TermVector *steps, ShareVector *shares) {
    Grounder *grounder = stroll->grounder;
    Job *job = grounder->joiner->job;
    GroundProgram *program = &grounder->program;
    const uint32_t some = ground_add_atom(job, program, (GroundAtom){.predicate = NO_PREDICATE});
    IndexVector picks = {0};
    VECTOR_EACH (step, *steps) {
        const GroundLiteral holds = ground_atom(grounder, stroll->walk->steps, *step) << 1U;
        const uint32_t pick = ground_add_atom(job, program,
                                              (GroundAtom){.predicate = NO_PREDICATE,
                                                           .demands = DEMAND_FALSE + DEMAND_TRUE,
                                                           .abducible = true});
        VECTOR_PUSH(job, program->assumable, pick);
        VECTOR_PUSH(job, picks, pick);
        ground_add_body(job, program, some, &(GroundLiteral){pick << 1U}, 1);
        ground_add_body(job, program, VIOLATION, (const GroundLiteral[]){pick << 1U, holds | 1U}, 2);
        ground_demand(grounder, holds, DEMAND_TRUE);
        for (uint32_t rest = stroll->walk->counters; rest; rest &= rest - 1) {
            const uint32_t place = (uint32_t)__builtin_ctz(rest);
            VECTOR_PUSH(job, shares[place], (Share){pick, term_small_value(term_argument(*step, place))});
        }
    }
    if (picks.count > 1) {
        VECTOR_PUSH(job, program->groups, picks);
    }
    return some << 1U;
}

static bool pick_steps(Stroll *stroll, const TermVector *items) {
    Grounder *grounder = stroll->grounder;
    Job *job = grounder->joiner->job;
    VECTOR_EACH (item, *items) {
        if (!steps_of(stroll, *item)) {
            return false;
        }
    }
    ShareVector shares[INDEXED_ARGUMENTS] = {0};
    VECTOR_LOCAL(job, LiteralVector, picked);
    VECTOR_EACH (item, *items) {
        const GroundLiteral some = add_picks(stroll, steps_of(stroll, *item), shares);
        VECTOR_PUSH(job, picked, some);
    }
    const uint32_t all =
        ground_add_atom(job, &grounder->program, (GroundAtom){.predicate = NO_PREDICATE, .picks = true});
    ground_add_body(job, &grounder->program, all, picked.items, picked.count);
    machine_add_condition(grounder->machine, all << 1U);
    for (uint32_t rest = stroll->walk->counters; rest; rest &= rest - 1) {
        const uint32_t place = (uint32_t)__builtin_ctz(rest);
        compare_counter(stroll, place, KEYWORD_EQ, listed_quantity(grounder, shares[place]));
    }
    return true;
}

bool call_walk(Grounder *grounder, uint32_t index) {
    Machine *machine = grounder->machine;
    Job *job = grounder->joiner->job;
    const Pending pending = machine->pending.items[index];
    if (!callee(machine, &pending)->walks ||
        program_extension(grounder->joiner->program, pending.conjunct->predicate)) {
        return false;
    }
    Stroll stroll = {
        grounder, program_walk(grounder->joiner->program, pending.conjunct->predicate), pending, {0}};
    VECTOR_LOCAL(job, TermVector, items);
    const bool picks = grounder->work.aim.demand == DEMAND_TRUE && !grounder->never_picks;
    bool done = (stroll.walk->counts || picks) && is_ready(&stroll, &items);
    if (done && stroll.walk->counts) {
        count_steps(&stroll, &items);
    } else {
        done = done && pick_steps(&stroll, &items);
    }
    if (done) {
        machine_mark(machine, index, PENDING_DONE);
    }
    VECTOR_RELEASE(job, stroll.arguments);
    return done;
}
