/* Modes: which arguments of a call come back with values. A recursion is taken to give all until it is seen
 * not to. */
#include "program/build.h"

typedef struct {
    Program *layer;
    IndexVector known; /* a stack of flags, for the variables of each clause under study */
    TermVector leaves;
    uint32_t depth;
} Modes;

static uint32_t mode_of(Modes *modes, uint32_t number, uint32_t given);

/* How many of the term's variables have no value yet; with `learn`, they now have. */
static uint32_t unknown_in(Modes *modes, uint32_t base, Term term, bool learn) {
    uint32_t count = 0;
    modes->leaves.count = 0;
    term_leaves(modes->layer->terms, term, &modes->leaves);
    VECTOR_EACH (leaf, modes->leaves) {
        count += !modes->known.items[base + term_number(*leaf)];
        modes->known.items[base + term_number(*leaf)] |= learn;
    }
    return count;
}

static uint32_t known_arguments(Modes *modes, uint32_t base, Term atom) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < term_arity(atom_core(atom)) && i < INDEXED_ARGUMENTS; i++) {
        mask |= (uint32_t)!unknown_in(modes, base, term_argument(atom_core(atom), i), false) << i;
    }
    return mask;
}

static uint32_t learn_arguments(Modes *modes, uint32_t base, Term atom, uint32_t mask) {
    uint32_t learnt = 0;
    for (uint32_t i = 0; i < term_arity(atom_core(atom)) && i < INDEXED_ARGUMENTS; i++) {
        learnt += mask >> i & 1U ? unknown_in(modes, base, term_argument(atom_core(atom), i), true) : 0;
    }
    return learnt;
}

/* Returns how many variables the conjunct gives a value. */
static uint32_t run_conjunct(Modes *modes, uint32_t base,
                             const Conjunct *conjunct) { /* NOLINT(misc-no-recursion) */
    const uint32_t open = unknown_in(modes, base, conjunct->term, false);
    if (conjunct->negated || !open) {
        return 0;
    }
    const uint32_t given = known_arguments(modes, base, conjunct->term);
    if (conjunct->kind == CONJUNCT_CALL) {
        return learn_arguments(modes, base, conjunct->term, mode_of(modes, conjunct->predicate, given));
    }
    const bool solved = conjunct->kind == CONJUNCT_EQUAL ? given != 0
                        : conjunct->kind == CONJUNCT_ENUMERATE
                            ? given == 3
                            : term_keyword(conjunct->term) == KEYWORD_EQ && open == 1;
    return solved ? unknown_in(modes, base, conjunct->term, true) : 0;
}

static uint32_t clause_mode(Modes *modes, const Clause *clause,
                            uint32_t given) { /* NOLINT(misc-no-recursion) */
    const uint32_t base = modes->known.count;
    while (modes->known.count < base + clause_variable_count(clause)) {
        VECTOR_PUSH(modes->layer->job, modes->known, false);
    }
    learn_arguments(modes, base, clause->head, given);
    for (bool learnt = clause->body; learnt;) {
        learnt = false;
        for (uint32_t i = 0; i < clause->body->length; i++) {
            job_step(modes->layer->job, 1);
            learnt |= run_conjunct(modes, base, &clause->body->conjuncts[i]) > 0;
        }
    }
    const uint32_t mode = known_arguments(modes, base, clause->head);
    modes->known.count = base;
    return mode;
}

static MapValue *entry_of(Program *layer, uint32_t number, uint32_t given) {
    return map_at(layer->job, &layer->derived, number + 1, (uint64_t)given << 32U | DERIVED_MODE);
}

static bool has_inputs(const Predicate *primitive, uint32_t given) {
    bool has = true;
    uint32_t argument = 0;
    for (const char *mode = primitive->modes; *mode && !(*mode == ' ' && has); mode++) {
        has = *mode == ' ' ||
              (has && (*mode == '?' || *mode == 'f' || *mode == 'p' || (given >> argument & 1U)));
        argument = *mode == ' ' ? 0 : argument + 1;
    }
    return has;
}

static uint32_t mode_of(Modes *modes, uint32_t number, uint32_t given) { /* NOLINT(misc-no-recursion) */
    const Predicate *predicate = program_predicate(modes->layer, number);
    if (predicate->modes && !has_inputs(predicate, given)) {
        return given;
    }
    if (predicate->aggregate) {
        const uint32_t globals =
            predicate->arity < INDEXED_ARGUMENTS ? (1U << (predicate->arity - 1)) - 1 : UINT32_MAX;
        return globals & ~given || predicate->abductive ? given : UINT32_MAX;
    }
    if (!predicate->loose || modes->depth == DEEPEST_CALL) {
        return predicate->loose ? given : UINT32_MAX;
    }
    const uint64_t known = entry_of(modes->layer, number, given)->number;
    uint32_t mode = known ? (uint32_t)(known - 1) : UINT32_MAX;
    modes->depth++;
    for (uint32_t before = known ? mode : 0; mode != before;) {
        before = mode;
        entry_of(modes->layer, number, given)->number = (uint64_t)mode + 1;
        VECTOR_EACH (clause, predicate->clauses) {
            mode &= term_is_closed(clause->head) ? UINT32_MAX : clause_mode(modes, clause, given);
        }
    }
    modes->depth--;
    return mode;
}

uint32_t program_mode(Program *layer, uint32_t number, uint32_t given) {
    Modes modes = {.layer = layer};
    const uint32_t mode = mode_of(&modes, number, given);
    VECTOR_RELEASE(layer->job, modes.known);
    VECTOR_RELEASE(layer->job, modes.leaves);
    return mode;
}
