#include "solve/factor.h"

#include <stdlib.h>
#include <string.h>

#include "program/code.h"

/* The place in `sets` of a count and that many ascending numbers. Equal sets have one place. */
typedef uint32_t Set;

typedef struct {
    uint32_t round;
    uint32_t count;
} Tally;

typedef struct {
    Job *job;
    GroundProgram *program;
    IndexVector uses;      /* by atom: how many bodies have it */
    VECTOR(Tally) tallies; /* by literal */
    uint32_t round;
    IndexVector sets;
    Map places; /* of the sets, by hash and attempt */
    Map atoms;  /* the new ones, by the set of their bodies */
} Factoring;

/* A body, and the literal of it that the most others have too. */
typedef struct {
    GroundLiteral divisor;
    Set body;
} Dividend;

typedef VECTOR(Dividend) DividendVector;

static int compare_numbers(const void *left, const void *right) {
    return (*(const uint32_t *)left > *(const uint32_t *)right) -
           (*(const uint32_t *)left < *(const uint32_t *)right);
}

static int compare_dividends(const void *left, const void *right) {
    const Dividend *a = left;
    const Dividend *b = right;
    return a->divisor != b->divisor ? compare_numbers(&a->divisor, &b->divisor)
                                    : compare_numbers(&a->body, &b->body);
}

/* Good until the next set is made. */
static IndexVector members(const Factoring *factoring, Set set) {
    return (IndexVector){factoring->sets.items + set + 1, factoring->sets.items[set], 0};
}

/* Empties the vector. */
static Set set_of(Factoring *factoring, IndexVector *numbers) {
    IndexVector *sets = &factoring->sets;
    const Set set = sets->count;
    uint64_t hash = 0;
    job_step(factoring->job, 1 + numbers->count);
    if (numbers->count > 1) {
        qsort(numbers->items, numbers->count, sizeof *numbers->items, compare_numbers);
    }
    VECTOR_PUSH(factoring->job, *sets, 0);
    VECTOR_EACH (number, *numbers) {
        if (number == numbers->items || *number != number[-1]) {
            VECTOR_PUSH(factoring->job, *sets, *number);
            sets->items[set]++;
            hash = hash_mix(hash, *number + 1);
        }
    }
    numbers->count = 0;
    for (uint64_t attempt = 1;; attempt++) {
        MapValue *entry = map_at(factoring->job, &factoring->places, attempt, hash);
        if (!entry->number) {
            entry->number = set + 1;
            return set;
        }
        const Set known = (Set)entry->number - 1;
        if (memcmp(sets->items + known, sets->items + set, (sets->count - set) * sizeof *sets->items) == 0) {
            sets->count = set;
            return known;
        }
    }
}

static void append(Factoring *factoring, IndexVector *to, const uint32_t *numbers, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(factoring->job, *to, numbers[i]);
    }
}

static void count_uses(Factoring *factoring, uint32_t atom, bool adding) {
    EACH_BODY (body, factoring->program, atom) {
        job_step(factoring->job, 1);
        for (uint32_t i = 0; i < body->count; i++) {
            factoring->uses.items[body->literals[i] >> 1U] += adding ? 1 : UINT32_MAX;
        }
    }
}

static void set_bodies(Factoring *factoring, uint32_t atom, IndexVector bodies) {
    GroundProgram *program = factoring->program;
    count_uses(factoring, atom, false);
    program->atoms.items[atom].bodies = 0;
    VECTOR_EACH (body, bodies) {
        VECTOR_PUSH(factoring->job, program->bodies, program->atoms.items[atom].bodies);
        program->atoms.items[atom].bodies = program->bodies.count - 1;
        append(factoring, &program->bodies, factoring->sets.items + *body, 1 + factoring->sets.items[*body]);
    }
    count_uses(factoring, atom, true);
}

static void make_room(Factoring *factoring) {
    while (factoring->uses.count < factoring->program->atoms.count) {
        VECTOR_PUSH(factoring->job, factoring->uses, 0);
        VECTOR_PUSH(factoring->job, factoring->tallies, (Tally){0});
        VECTOR_PUSH(factoring->job, factoring->tallies, (Tally){0});
    }
}

/* The literal of the new atom that has these bodies. Empties the vector. */
static GroundLiteral literal_with(Factoring *factoring, IndexVector *bodies) {
    GroundProgram *program = factoring->program;
    const Set set = set_of(factoring, bodies);
    MapValue *entry = map_at(factoring->job, &factoring->atoms, 1, set);
    if (!entry->number) {
        entry->number = program->atoms.count;
        VECTOR_PUSH(factoring->job, program->atoms, (GroundAtom){.predicate = NO_PREDICATE});
        make_room(factoring);
        set_bodies(factoring, (uint32_t)entry->number, members(factoring, set));
    }
    return (uint32_t)entry->number << 1U;
}

/* Counts a literal once more in this round, and returns its count. */
static uint32_t tally(Factoring *factoring, GroundLiteral literal) {
    Tally *entry = &factoring->tallies.items[literal];
    *entry = (Tally){factoring->round, entry->round == factoring->round ? entry->count + 1 : 1};
    return entry->count;
}

/* One body for several that have a literal in common. */
static Set merge(Factoring *factoring, const Dividend *group, uint32_t count) {
    VECTOR_LOCAL(factoring->job, IndexVector, common);
    VECTOR_LOCAL(factoring->job, IndexVector, rest);
    VECTOR_LOCAL(factoring->job, IndexVector, rests);
    bool absorbed = false; /* by a body that has nothing else */
    factoring->round++;
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_EACH (literal, members(factoring, group[i].body)) {
            if (tally(factoring, *literal) == count) {
                VECTOR_PUSH(factoring->job, common, *literal);
            }
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_EACH (literal, members(factoring, group[i].body)) {
            if (factoring->tallies.items[*literal].count < count) {
                VECTOR_PUSH(factoring->job, rest, *literal);
            }
        }
        absorbed |= rest.count == 0;
        VECTOR_PUSH(factoring->job, rests, set_of(factoring, &rest));
    }
    if (!absorbed) {
        const GroundLiteral choice = literal_with(factoring, &rests);
        if (common.count > 1) {
            VECTOR_PUSH(factoring->job, rests, set_of(factoring, &common));
            const GroundLiteral all = literal_with(factoring, &rests);
            VECTOR_PUSH(factoring->job, common, all);
        }
        VECTOR_PUSH(factoring->job, common, choice);
    }
    return set_of(factoring, &common);
}

/* Returns whether the atom now has fewer bodies. */
static bool divide(Factoring *factoring, uint32_t atom) {
    VECTOR_LOCAL(factoring->job, DividendVector, dividends);
    VECTOR_LOCAL(factoring->job, IndexVector, numbers);
    bool shared = false;
    factoring->round++;
    EACH_BODY (body, factoring->program, atom) {
        for (uint32_t i = 0; i < body->count; i++) {
            shared |= tally(factoring, body->literals[i]) > 1;
        }
    }
    if (!shared) {
        return false;
    }
    EACH_BODY (body, factoring->program, atom) {
        uint64_t best = 0;
        for (uint32_t i = 0; i < body->count; i++) {
            const uint64_t rank =
                (uint64_t)factoring->tallies.items[body->literals[i]].count << 32U | body->literals[i];
            best = rank > best ? rank : best;
        }
        append(factoring, &numbers, body->literals, body->count);
        VECTOR_PUSH(factoring->job, dividends, (Dividend){(GroundLiteral)best, set_of(factoring, &numbers)});
    }
    qsort(dividends.items, dividends.count, sizeof(Dividend), compare_dividends);
    for (uint32_t first = 0, end = 0; first < dividends.count; first = end) {
        while (end < dividends.count && dividends.items[end].divisor == dividends.items[first].divisor) {
            end++;
        }
        VECTOR_PUSH(factoring->job, numbers,
                    end == first + 1 ? dividends.items[first].body
                                     : merge(factoring, dividends.items + first, end - first));
    }
    set_bodies(factoring, atom, numbers);
    return numbers.count < dividends.count;
}

/* Whether it is the only use of a plain disjunction of atoms, and denies it. */
static bool can_spell_out(const Factoring *factoring, GroundLiteral literal) {
    const GroundAtom *atom = &factoring->program->atoms.items[literal >> 1U];
    const bool is_goal = atom->term && term_is_node(atom->term) && !atom->abducible && !atom->counted;
    if (!(literal & 1U) || factoring->uses.items[literal >> 1U] != 1 || !is_goal) {
        return false;
    }
    EACH_BODY (body, factoring->program, literal >> 1U) {
        if (body->count != 1 || (body->literals[0] & 1U)) {
            return false;
        }
    }
    return true;
}

static bool denials_overlap(Factoring *factoring, uint32_t atom) {
    factoring->round++;
    EACH_BODY (body, factoring->program, atom) {
        for (uint32_t i = 0; i < body->count; i++) {
            if (!can_spell_out(factoring, body->literals[i])) {
                continue;
            }
            EACH_BODY (part, factoring->program, body->literals[i] >> 1U) {
                if (tally(factoring, part->literals[0]) > 1) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* The bodies go to a new atom, as they may be the rests of another's. */
static void spell_out(Factoring *factoring, uint32_t atom) {
    VECTOR_LOCAL(factoring->job, IndexVector, literals);
    VECTOR_LOCAL(factoring->job, IndexVector, bodies);
    EACH_BODY (body, factoring->program, atom) {
        for (uint32_t i = 0; i < body->count; i++) {
            if (!can_spell_out(factoring, body->literals[i])) {
                VECTOR_PUSH(factoring->job, literals, body->literals[i]);
                continue;
            }
            EACH_BODY (part, factoring->program, body->literals[i] >> 1U) {
                VECTOR_PUSH(factoring->job, literals, part->literals[0] | 1U);
            }
            set_bodies(factoring, body->literals[i] >> 1U, (IndexVector){0});
        }
        VECTOR_PUSH(factoring->job, bodies, set_of(factoring, &literals));
    }
    VECTOR_PUSH(factoring->job, literals, literal_with(factoring, &bodies));
    VECTOR_PUSH(factoring->job, bodies, set_of(factoring, &literals));
    set_bodies(factoring, atom, bodies);
}

void factor_program(Job *job, GroundProgram *program) {
    Factoring factoring = {.job = job, .program = program};
    make_room(&factoring);
    for (uint32_t atom = 0; atom < program->atoms.count; atom++) {
        count_uses(&factoring, atom, true);
    }
    for (uint32_t atom = VIOLATION + 1; atom < program->atoms.count; atom++) {
        for (bool fewer = true; fewer;) {
            fewer = divide(&factoring, atom);
        }
        if (denials_overlap(&factoring, atom)) {
            spell_out(&factoring, atom);
        }
    }
    VECTOR_RELEASE(job, factoring.uses);
    VECTOR_RELEASE(job, factoring.tallies);
    VECTOR_RELEASE(job, factoring.sets);
    map_release(job, &factoring.places);
    map_release(job, &factoring.atoms);
}
