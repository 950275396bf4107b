#include "rewrite/specialise.h"

#include "program/build.h"
#include "rewrite/tuning.h"

typedef struct {
    uint32_t predicate; /* the new one */
    uint64_t deadline;
    uint64_t cases; /* of the dual: one way to fail for each clause */
    ConjunctVector body;
} Specialisation;

static bool can_unfold(const Joiner *joiner, const Conjunct *conjunct) {
    if (conjunct->kind != CONJUNCT_CALL || conjunct->negated) {
        return false;
    }
    const Predicate *predicate = program_predicate(joiner->program, conjunct->predicate);
    return !predicate->abducible && !predicate->modes && !predicate->aggregate &&
           joiner_external(joiner, conjunct->predicate) == NO_EXTERNAL;
}

static uint32_t rate_lookup(Machine *machine, const Pending *pending, uint32_t count, bool keyed) {
    (void)pending;
    (void)keyed;
    machine->paused |= machine->joiner->job->steps > ((const Specialisation *)machine->context)->deadline;
    return count;
}

/* A recursion goes last, as the other calls may end it. */
static uint32_t rate(Machine *machine, const Pending *pending) {
    if (!can_unfold(machine->joiner, pending->conjunct)) {
        return COST_NEVER;
    }
    return rate_lookup(machine, pending, COST_NEVER - 2 + callee(machine, pending)->recursive, false);
}

static bool finish(Machine *machine) {
    Specialisation *specialisation = machine->context;
    Program *layer = machine->joiner->program;
    const Term head = machine_resolve(machine, value_of(machine->pending.items), RESOLVE_CANONICAL);
    specialisation->body.count = 0;
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        Conjunct left = *pending->conjunct;
        if (pending->state != PENDING_DONE && !left.implied && left.kind != CONJUNCT_ENUMERATE) {
            left.term = machine_resolve_more(machine, value_of(pending), RESOLVE_CANONICAL);
            left = with_variables(layer, left);
            VECTOR_PUSH(layer->job, specialisation->body, left);
        }
    }
    const Body model = {.variable_count = machine->numbering.leaves.count};
    add_derived_clause(layer, specialisation->predicate, (Clause){head, &model, NO_STATEMENT},
                       specialisation->body.items, specialisation->body.count);
    const uint32_t ways = specialisation->body.count + (head != machine->pending.items->conjunct->term);
    specialisation->cases *= ways ? ways : 1;
    machine->paused |= specialisation->cases > MOST_DUAL_CASES;
    return false;
}

static const Strategy STRATEGY = {
    .rate_lookup = rate_lookup, .rate = rate, .call = machine_call, .finish = finish};

/* What it leaves has nothing to unfold, so that is not specialised again. */
static bool is_worth_unfolding(const Joiner *joiner, const Conjunct *call) {
    const Predicate *predicate = program_predicate(joiner->program, call->predicate);
    if (predicate->three_valued || !can_unfold(joiner, call)) {
        return false;
    }
    VECTOR_EACH (clause, predicate->clauses) {
        job_step(joiner->job, 1);
        for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
            if (can_unfold(joiner, &clause->body->conjuncts[i])) {
                return true;
            }
        }
    }
    return false;
}

static uint32_t specialise(Node *node, const Conjunct *call) {
    Program *layer = node->program;
    Specialisation specialisation = {.predicate = add_namesake(layer, call->predicate),
                                     .deadline = node->job->steps + SPECIALISING_STEPS,
                                     .cases = 1};
    Machine *machine = machine_create(&node->joiner, &STRATEGY, &specialisation);
    machine_start(machine, call);
    machine_run(machine);
    VECTOR_RELEASE(node->job, specialisation.body);
    if (!program_predicate(layer, specialisation.predicate)->has_rules) { /* facts alone have no dual */
        const Conjunct never = {.kind = CONJUNCT_EQUAL,
                                .term =
                                    term_binary(node->terms, KEYWORD_UNIFY, term_small(0), term_small(1))};
        add_derived_clause(layer, specialisation.predicate, (Clause){call->term, NULL, NO_STATEMENT}, &never,
                           1);
    }
    analyse_calls(layer, specialisation.predicate);
    return machine->paused ? NO_PREDICATE : program_dual(layer, specialisation.predicate);
}

uint32_t specialised_dual(Node *node, uint32_t predicate, Term call) {
    uint64_t known = node_lookup(node, call, KEY_SPECIALISED, predicate).number;
    if (!known) {
        const Conjunct conjunct =
            with_variables(node->program, (Conjunct){.term = call, .predicate = predicate});
        known = (uint64_t)(is_worth_unfolding(&node->joiner, &conjunct) ? specialise(node, &conjunct)
                                                                        : NO_PREDICATE) +
                1;
        node_entry(node, call, KEY_SPECIALISED, predicate)->number = known;
    }
    return (uint32_t)(known - 1);
}
