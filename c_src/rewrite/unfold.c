#include "rewrite/unfold.h"

#include "node/integer.h"
#include "node/lookahead.h"
#include "rewrite/implication.h"
#include "rewrite/tuning.h"

enum {
    COST_NARROWING = COST_OPEN_CALL + 1
};

#define SHARED UINT32_MAX

static bool is_left_call(const Pending *pending) {
    return pending->state != PENDING_DONE && pending->conjunct->kind == CONJUNCT_CALL;
}

static bool may_need_narrowing(const Predicate *predicate) {
    return !is_deducible(predicate) || predicate->three_valued;
}

static bool may_come_back(const Predicate *predicate) {
    return predicate->recursive && !predicate->descending;
}

/* A recursion ends only if its calls get their values, so a body that has an open one is spelt out in full.
 */
static bool has_open_recursion(Machine *machine) {
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        if (is_left_call(pending) && !pending->conjunct->negated && callee(machine, pending)->recursive &&
            may_need_narrowing(callee(machine, pending)) && !machine_operands(machine, pending).ground) {
            return true;
        }
    }
    return false;
}

static bool may_assume(const Machine *machine) {
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        if (is_left_call(&machine->pending.items[i]) &&
            callee(machine, &machine->pending.items[i])->abductive) {
            return true;
        }
    }
    return false;
}

/* Whether to multiply the disjuncts by `count`. If not, the conjunct stays a goal, to be split by itself. The
 * first choice of the machine is that of the goal's clause. */
static bool may_fan_out(Machine *machine, const Pending *pending, uint32_t count) {
    uint64_t product = count;
    for (uint32_t i = 1; i < machine->choices.count && product <= SMALL_PRODUCT; i++) {
        product *= machine->choices.items[i].width;
    }
    if (count <= 1 || machine->choices.count <= 1 || product <= SMALL_PRODUCT) {
        return true;
    }
    machine_operands(machine, pending);
    const bool dependent = machine->depended > 1; /* on a choice other than the first */
    return (dependent && (machine->choices.count <= DEEPEST_FAN_OUT || !may_assume(machine))) ||
           has_open_recursion(machine);
}

static uint32_t rate_lookup(Machine *machine, const Pending *pending, uint32_t count, bool keyed) {
    return may_fan_out(machine, pending, count) ? lookup_cost(machine, pending, count, keyed) : COST_NEVER;
}

/* An element that an implication has derived holds with the very unknown of an inner aggregate, which shows
 * only if the calls between the two are unfolded at once. */
static bool is_unfolded_in_place(const Machine *machine, const Pending *pending) {
    const Unfolding *unfolding = machine->context;
    return callee(machine, pending)->tallies && !callee(machine, pending)->aggregate &&
           !pending->conjunct->negated &&
           program_predicate(unfolding->node->program, unfolding->goal->predicate)->counted;
}

static uint32_t rate(Machine *machine, const Pending *pending) {
    if (pending->conjunct->kind != CONJUNCT_CALL || pending->state == PENDING_TRIED) {
        return COST_NEVER;
    }
    const Predicate *predicate = callee(machine, pending);
    if (is_deducible(predicate)) {
        /* all_different/1 on unknowns has a propagator of its own. */
        return predicate->all_different && !pending_is_ground(machine, pending)
                   ? COST_NEVER
                   : deduction_cost(machine, pending);
    }
    if (is_unfolded_in_place(machine, pending)) {
        return COST_OPEN_CALL;
    }
    const bool narrows =
        !predicate->abducible && !pending->conjunct->negated && !machine_operands(machine, pending).ground;
    /* The facts behind a helper give the recursive call its values, so the helper goes first. */
    return narrows && has_open_recursion(machine) ? COST_NARROWING + (uint32_t)predicate->recursive
                                                  : COST_NEVER;
}

/* Whether the cases of a recursive call include one that builds on a new unknown. That case must wait like
 * any recursion that guesses: else it could be forced for ever, and the optimiser would never see what it
 * costs. */
static bool guesses_terms(const Unfolding *unfolding, const Pending *pending, const TermVector *answers) {
    const Predicate *predicate = callee(unfolding->machine, pending);
    if (predicate->rank != program_predicate(unfolding->node->program, unfolding->goal->predicate)->rank ||
        answers->count < 2) {
        return false;
    }
    VECTOR_EACH (answer, *answers) {
        for (uint32_t i = 0; !term_is_closed(*answer) && i < term_arity(atom_core(*answer)); i++) {
            const Term argument = term_argument(atom_core(*answer), i);
            if (term_is_compound(argument) && !term_is_closed(argument)) {
                return true;
            }
        }
    }
    return false;
}

/* A call that needs assumptions stays in the body, but takes its values from a table of what could hold. */
static bool call(Machine *machine, uint32_t index) {
    const Unfolding *unfolding = machine->context;
    const Pending *pending = &machine->pending.items[index];
    if (is_unfolded_in_place(machine, pending)) {
        return machine_call(machine, index);
    }
    const Effort effort =
        machine->choices.items[0].width == 1 ? lookahead_effort(unfolding->node) : EFFORT_HASTY;
    const TermVector *answers =
        is_deducible(callee(machine, pending)) ? deduce(machine, pending, effort) : NULL;
    const bool relaxed =
        !answers &&
        (may_need_narrowing(callee(machine, pending)) || may_come_back(callee(machine, pending))) &&
        !pending_is_ground(machine, pending);
    answers = relaxed ? deduce_possible(machine, pending, effort, false) : answers;
    if (!answers || (!relaxed && !may_fan_out(machine, pending, answers->count))) {
        machine_mark(machine, index, PENDING_TRIED);
        return true;
    }
    if (relaxed) {
        unfolding->goal->guesses |= guesses_terms(unfolding, pending, answers);
        machine_narrow(machine, index, answers);
        return false;
    }
    return use_answers(machine, index, answers);
}

static uint64_t witness_key(const Unfolding *unfolding, Term cell) {
    return (uintptr_t)unfolding->machine->origin / sizeof(Term) ^ (uint64_t)term_number(cell) << 44U;
}

static Term known_witness(void *context, Term leaf) {
    const Unfolding *unfolding = context;
    const Term witness =
        term_is_variable(leaf)
            ? map_get(&unfolding->witnesses, (uintptr_t)unfolding->goal, witness_key(unfolding, leaf)).number
            : NO_TERM;
    return witness ? witness : leaf;
}

static Term witness(void *context, Term leaf) {
    Unfolding *unfolding = context;
    if (!term_is_variable(leaf)) {
        return leaf;
    }
    MapValue *entry = map_at(unfolding->node->job, &unfolding->witnesses, (uintptr_t)unfolding->goal,
                             witness_key(unfolding, leaf));
    if (!entry->number) {
        entry->number = node_new_unknown(unfolding->node);
    }
    return entry->number;
}

/* A variable that only one recursive call has stays inside that call, so that a variant of it is the same
 * goal. */
static Term witness_if_shared(void *context, Term leaf) {
    Unfolding *unfolding = context;
    if (term_is_variable(leaf) && map_get(&unfolding->owners, leaf, 0).number != SHARED) {
        return term_variable(numbering_of(unfolding->node->job, &unfolding->machine->numbering, leaf));
    }
    return witness(context, leaf);
}

static void find_owners(Unfolding *unfolding) {
    Node *node = unfolding->node;
    for (uint32_t i = 0; i < unfolding->terms.count; i++) {
        VECTOR_LOCAL(node->job, TermVector, leaves);
        if (!term_is_closed(unfolding->terms.items[i])) {
            term_leaves(node->terms, unfolding->terms.items[i], &leaves);
        }
        VECTOR_EACH (leaf, leaves) {
            MapValue *owner = map_at(node->job, &unfolding->owners, *leaf, 0);
            owner->number = owner->number && owner->number != i + 1 ? SHARED : i + 1;
        }
    }
}

static Literal part_literal(Unfolding *unfolding, const Pending *pending, Term term) {
    Node *node = unfolding->node;
    const Conjunct *conjunct = pending->conjunct;
    const Predicate *predicate =
        conjunct->kind == CONJUNCT_CALL ? program_predicate(node->program, conjunct->predicate) : NULL;
    const bool recursive = predicate && predicate->recursive && !conjunct->negated;
    if (!term_is_closed(term)) {
        if (recursive && unfolding->owners.count == 0) {
            find_owners(unfolding);
        }
        numbering_reset(node->job, &unfolding->machine->numbering);
        term = term_map(node->terms, term,
                        recursive && !predicate->all_different ? witness_if_shared : witness, unfolding);
    }
    unfolding->recursive_parts +=
        recursive && predicate->rank == program_predicate(node->program, unfolding->goal->predicate)->rank;
    constraint_note_place(node, unfolding->machine, pending, term);
    if (conjunct->negated) {
        return refutation_literal(node, conjunct, term);
    }
    return predicate ? goal_literal(node, conjunct->predicate, term)
                     : constraint_literal(node, conjunct, term, false);
}

static bool is_part(const Pending *pending) {
    return pending->state != PENDING_DONE && pending->conjunct->kind != CONJUNCT_ENUMERATE;
}

/* Returns false if the disjunct can never hold. */
static bool add_part(Unfolding *unfolding, Literal literal) {
    const Node *node = unfolding->node;
    if (literal != LITERAL_TRUE) {
        VECTOR_PUSH(node->job, unfolding->parts, literal);
    }
    return !sat_is_settled(node->sat, literal_not(literal));
}

static bool add_parts(Unfolding *unfolding) {
    Machine *machine = unfolding->machine;
    Node *node = unfolding->node;
    const Term *term = unfolding->terms.items;
    VECTOR_EACH (binding, machine->bindings) {
        const Term value = term_is_closed(*term) ? *term : term_map(node->terms, *term, witness, unfolding);
        term++;
        if (!add_part(unfolding, equality_literal(node, binding->unknown, value, false))) {
            return false;
        }
    }
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        const Pending *pending = &machine->pending.items[i];
        if (is_part(pending) && !add_part(unfolding, part_literal(unfolding, pending, *term++))) {
            return false;
        }
    }
    return true;
}

/* The clauses of a recursion down a term often make the same call but for its unknowns, as for an item that
 * is taken or left. Each would have subgoals of its own, twice as many at every step. So they share one call
 * on new unknowns, which the machine binds to their own. Returns that call, or NO_TERM. */
static Term shared_call(Unfolding *unfolding, const Pending *pending) {
    Machine *machine = unfolding->machine;
    Node *node = unfolding->node;
    if (!is_left_call(pending) || pending->conjunct->negated ||
        pending->conjunct->predicate != unfolding->goal->predicate ||
        !callee(machine, pending)->shares_calls || !unfolding->goal->task.open) {
        return NO_TERM;
    }
    const Term shape = machine_resolve(machine, value_of(pending), RESOLVE_GENERAL);
    for (uint32_t i = 0; i < term_arity(shape); i++) {
        if (term_is_compound(term_argument(shape, i)) && !term_is_closed(term_argument(shape, i))) {
            return NO_TERM;
        }
    }
    MapValue *entry = map_at(node->job, &unfolding->witnesses, (uintptr_t)unfolding->goal + 1, shape);
    if (!entry->number) {
        VECTOR_LOCAL(node->job, TermVector, unknowns);
        while (unknowns.count < term_variable_limit(shape)) {
            const Term unknown = node_new_unknown(node);
            VECTOR_PUSH(node->job, unknowns, unknown);
        }
        entry->number = term_instantiate(node->terms, shape, unknowns.items);
    }
    return entry->number;
}

static bool finish(Machine *machine) {
    Unfolding *unfolding = machine->context;
    Node *node = unfolding->node;

    Term shared = NO_TERM;
    uint32_t sharer = machine->first;
    for (; sharer < machine->pending.count &&
           !(shared = shared_call(unfolding, &machine->pending.items[sharer]));
         sharer++) {
    }
    if (shared) {
        machine_unify(machine, (Value){shared, 0, 0}, value_of(&machine->pending.items[sharer]));
    }
    unfolding->terms.count = 0;
    VECTOR_EACH (binding, machine->bindings) {
        const Term value = machine_resolve(machine, binding->value, RESOLVE_CELLS);
        VECTOR_PUSH(node->job, unfolding->terms, value);
    }
    for (uint32_t i = machine->first; i < machine->pending.count; i++) {
        if (is_part(&machine->pending.items[i])) {
            const Term term =
                i == sharer ? shared
                            : machine_resolve(machine, value_of(&machine->pending.items[i]), RESOLVE_CELLS);
            VECTOR_PUSH(node->job, unfolding->terms, term);
        }
    }
    machine_cut(machine);
    const uint32_t first = unfolding->parts.count;
    const uint32_t recursive_parts = unfolding->recursive_parts;
    lookahead_move(node, machine->computed);
    if (add_parts(unfolding)) {
        const Origin *origin = origin_of(node, machine, known_witness, unfolding);
        VECTOR_PUSH(node->job, unfolding->disjuncts,
                    (Disjunct){first, unfolding->parts.count - first, origin,
                               unfolding->recursive_parts > recursive_parts});
        machine->paused = unfolding->disjuncts.count == DISJUNCTS_AT_ONCE;
    } else {
        unfolding->parts.count = first;
    }
    lookahead_move(node, -machine->computed);
    map_release(node->job, &unfolding->owners);
    return false;
}

static const Strategy STRATEGY = {.rate_lookup = rate_lookup, .rate = rate, .call = call, .finish = finish};

void unfolding_create(Node *node) {
    node->unfolding = job_duplicate(node->job, &(Unfolding){.node = node}, sizeof(Unfolding));
}

static Unfolding *begin(Node *node, const Goal *goal, Machine *paused) {
    Unfolding *unfolding = node->unfolding;
    if (!unfolding->spare && !paused) {
        unfolding->spare = machine_create(&node->joiner, &STRATEGY, unfolding);
    }
    unfolding->machine = paused ? paused : unfolding->spare;
    unfolding->disjuncts.count = unfolding->parts.count = 0;
    unfolding->recursive_parts = 0;
    if (!paused) {
        unfolding->call = (Conjunct){.term = goal->atom, .predicate = goal->predicate};
        machine_start(unfolding->machine, &unfolding->call);
    }
    return unfolding;
}

/* The answers of the machine's goal, if a table serves better than its clauses and can be had. */
static const TermVector *tabled_answers(Node *node, Machine *machine) {
    const Pending *goal = &machine->pending.items[0];
    const Predicate *predicate = callee(machine, goal);
    const bool tabled = (predicate->recursive && is_deducible(predicate) && !predicate->all_different) ||
                        joiner_external(&node->joiner, goal->conjunct->predicate) != NO_EXTERNAL;
    return tabled ? deduce(machine, goal, lookahead_effort(node)) : NULL;
}

bool unfolding_should_wait(Node *node, const Goal *goal) {
    Machine *machine = begin(node, goal, NULL)->machine;
    Candidates candidates;
    machine_candidates(machine, &machine->pending.items[0], &candidates);
    /* The disjunctions of the predefined relations take a domain apart, and guess nothing. */
    const bool is_helper = term_keyword(goal->atom) == KEYWORD_TUPLE &&
                           program_predicate(node->program, goal->predicate)->predefined;
    return candidates.count > DISJUNCTS_AT_ONCE ||
           (goal->recursion && goal->parent && goal->parent->guesses) ||
           (candidates.count > 1 && goal->recursion && !is_helper && !tabled_answers(node, machine));
}

Machine *unfold(Node *node, Goal *goal, Machine *paused) {
    Unfolding *unfolding = begin(node, goal, paused);
    Machine *machine = unfolding->machine;
    unfolding->goal = goal;
    if (!paused) {
        const TermVector *answers = tabled_answers(node, machine);
        if (answers) {
            machine_choose_answer(machine, 0, answers, 0);
        } else {
            machine_choose_clause(machine, 0);
        }
    }
    machine_retry(machine);
    if (machine->paused && machine->choices.count) {
        if (machine == unfolding->spare) { /* it takes the conjunct along */
            machine->pending.items[0].conjunct = job_duplicate(node->job, &unfolding->call, sizeof(Conjunct));
            unfolding->spare = NULL;
        }
        return machine;
    }
    unfolding->spare = unfolding->spare ? unfolding->spare : machine;
    return NULL;
}
