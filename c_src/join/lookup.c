/* The clauses that may match a call. */
#include "join/primitive.h"
#include "join/waiting.h"

#include <stdlib.h>

typedef struct {
    Term arguments[INDEXED_ARGUMENTS];
    uint32_t ground;   /* a bit for each argument that is */
    uint32_t compound; /* and for each other one that is a compound */
} Key;

/* Of two different terms that are no leaves, the second from a head. */
static inline bool terms_clash(Term ours, Term theirs) {
    return !terms_share_functor(ours, theirs) || (term_is_closed(theirs) && term_is_ground(ours));
}

static bool clashes(const Key *key, const Clause *clause) {
    const Term head = atom_core(clause->head);
    for (uint32_t rest = key->ground | key->compound; rest; rest &= rest - 1) {
        const unsigned i = (unsigned)__builtin_ctz(rest);
        const Term theirs = term_argument(head, i);
        if (!term_is_variable(theirs) && key->arguments[i] != theirs &&
            terms_clash(key->arguments[i], theirs)) {
            return true;
        }
    }
    return false;
}

static uint32_t select_part(Machine *machine, const Program *owner, const Predicate *predicate,
                            const Key *key, CandidatePart *part) {
    *part = (CandidatePart){.clauses = predicate->clauses.items};
    if (key->compound & ~predicate->nested_arguments) {
        return 0;
    }
    if (predicate->clauses.count <= UNINDEXED_CLAUSES) {
        uint32_t count = 0;
        for (uint32_t i = 0; i < predicate->clauses.count; i++) {
            if (!clashes(key, &part->clauses[i])) {
                part->bits |= 1U << i;
                count++;
            }
        }
        return count;
    }
    if (index_select(machine->joiner->job, owner, predicate, key->ground, key->arguments, &part->selection)) {
        return part->selection.keyed_count + part->selection.open_count;
    }
    return part->end = predicate->clauses.count;
}

/* Like clashes(), but reads only the arguments of the call for which the head has no variable. */
static bool call_clashes(Machine *machine, Value call, const Clause *clause) {
    const Term head = atom_core(clause->head);
    for (uint32_t i = 0, arity = term_arity(head); i < arity; i++) {
        const Term theirs = term_argument(head, i);
        if (term_is_variable(theirs)) {
            continue;
        }
        const Term ours = machine_value(machine, value_argument(call, i)).term;
        if (ours != theirs && (term_is_node(ours) || term_is_small(ours)) && terms_clash(ours, theirs)) {
            return true;
        }
    }
    return false;
}

static void select_rules(Machine *machine, Value call, const Predicate *predicate, Candidates *candidates) {
    *candidates = (Candidates){.parts[0].clauses = predicate->clauses.items};
    for (uint32_t i = 0; i < predicate->clauses.count; i++) {
        if (!call_clashes(machine, call, &predicate->clauses.items[i])) {
            candidates->parts[0].bits |= 1U << i;
            candidates->count++;
        }
    }
}

void machine_candidates(Machine *machine, const Pending *pending, Candidates *candidates) {
    const Program *program = machine->joiner->program;
    const uint32_t number = pending->conjunct->predicate;
    const Predicate *predicate = program_predicate(program, number);
    if (is_primitive(predicate) && joiner_modes(machine->joiner, number)) {
        primitive_candidates(machine, pending, candidates);
        return;
    }
    const Predicate *extension = program_extension(program, number);
    const Value call = {atom_core(pending->conjunct->term), pending->base, 0};
    const bool indexed = extension || predicate->clauses.count > UNINDEXED_CLAUSES;
    if (!indexed && predicate->has_rules) {
        select_rules(machine, call, predicate, candidates);
        return;
    }
    Key key;
    key.ground = key.compound = 0;
    for (uint32_t i = 0; i < predicate->arity && i < INDEXED_ARGUMENTS; i++) {
        const Value argument = machine_value(machine, value_argument(call, i));
        const bool rebuild = indexed && term_is_node(argument.term) && !term_is_ground(argument.term);
        key.arguments[i] = rebuild ? machine_resolve(machine, argument, RESOLVE_CELLS) : argument.term;
        if (term_is_ground(key.arguments[i])) {
            key.ground |= 1U << i;
        } else if (term_is_node(key.arguments[i])) {
            key.compound |= 1U << i;
        }
    }
    const Program *owner = number < program->first_predicate ? program->base : program;
    candidates->keyed = key.ground != 0;
    candidates->count = select_part(machine, owner, predicate, &key, &candidates->parts[0]);
    if (extension) {
        candidates->count += select_part(machine, program, extension, &key, &candidates->parts[1]);
    } else {
        candidates->parts[1].clauses = NULL;
    }
}

static const Clause *part_next(CandidatePart *part) {
    Selection *selection = &part->selection;
    if (part->bits) {
        const int number = __builtin_ctz(part->bits);
        part->bits &= part->bits - 1;
        return &part->clauses[number];
    }
    if (selection->keyed_count && (!selection->open_count || *selection->keyed < *selection->open)) {
        selection->keyed_count--;
        return &part->clauses[*selection->keyed++];
    }
    if (selection->open_count) {
        selection->open_count--;
        return &part->clauses[*selection->open++];
    }
    return part->next < part->end ? &part->clauses[part->next++] : NULL;
}

const Clause *candidates_next(Candidates *candidates) {
    const Clause *clause = part_next(&candidates->parts[0]);
    return clause || !candidates->parts[1].clauses ? clause : part_next(&candidates->parts[1]);
}

uint32_t joiner_external(const Joiner *joiner, uint32_t number) {
    if (joiner->external_count == 0) {
        return NO_EXTERNAL;
    }
    const Predicate *predicate = program_predicate(joiner->program, number);
    if ((predicate->defined && !predicate->predefined) || predicate->declared_abducible ||
        predicate->hidden || predicate->strongly_negated || program_extension(joiner->program, number)) {
        return NO_EXTERNAL;
    }
    for (uint32_t i = 0; i < joiner->external_count; i++) {
        if (joiner->externals[i].name == predicate->name && joiner->externals[i].arity == predicate->arity) {
            return i;
        }
    }
    return NO_EXTERNAL;
}

static int compare_numbers(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left;
    const uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

bool joiner_starts(void *joiner, uint32_t statement) {
    Joiner *self = joiner;
    if (self->ignored_count &&
        bsearch(&statement, self->ignored, self->ignored_count, sizeof statement, compare_numbers)) {
        return false;
    }
    if (statement != NO_STATEMENT) {
        VECTOR_PUSH(self->job, self->started, statement);
    }
    return true;
}
