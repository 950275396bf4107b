#include "solve/pigeonhole.h"

typedef struct {
    uint32_t clause; /* one more than the number of the only one that counts it, or 0 */
    uint32_t stamp;  /* of the attempt that has covered it */
    IndexVector groups;
} Place;

typedef struct {
    Sat *sat;
    const LiteralSets *clauses;
    const LiteralSets *groups;
    VECTOR(Place) places; /* by literal */
    IndexVector met;      /* by clause: the stamp of the last attempt that had it */
    IndexVector tried;    /* by group: whether some attempt has used it */
    uint32_t stamp;
} Holes;

static bool lies_within(const Holes *holes, uint32_t group) {
    job_step(holes->sat->job, 1);
    VECTOR_EACH (literal, holes->groups->items[group]) {
        const uint32_t clause = holes->places.items[*literal].clause;
        if (!clause || holes->met.items[clause - 1] != holes->stamp) {
            return false;
        }
    }
    return true;
}

/* Covers the literal by an untried group that stays within the attempt's clauses and has at least that many
 * members. A smaller one belongs to another family, as a box of a sudoku does to a row. */
static bool cover(Holes *holes, Literal literal, uint32_t least, IndexVector *used) {
    VECTOR_EACH (group, holes->places.items[literal].groups) {
        const LiteralVector *members = &holes->groups->items[*group];
        if (!holes->tried.items[*group] && members->count >= least && lies_within(holes, *group) &&
            holes->places.items[members->items[0]].clause !=
                holes->places.items[VECTOR_LAST(*members)].clause) {
            holes->tried.items[*group] = true;
            VECTOR_PUSH(holes->sat->job, *used, *group);
            VECTOR_EACH (member, *members) {
                holes->places.items[*member].stamp = holes->stamp;
            }
            return true;
        }
    }
    return false;
}

static void attempt(Holes *holes, uint32_t seed) {
    Sat *sat = holes->sat;
    VECTOR_LOCAL(sat->job, IndexVector, clauses);
    VECTOR_LOCAL(sat->job, IndexVector, used);
    holes->stamp++;
    VECTOR_EACH (literal, holes->groups->items[seed]) {
        const uint32_t clause = holes->places.items[*literal].clause;
        if (clause && holes->met.items[clause - 1] != holes->stamp) {
            holes->met.items[clause - 1] = holes->stamp;
            VECTOR_PUSH(sat->job, clauses, clause - 1);
        }
    }
    if (clauses.count < 2) {
        return;
    }
    VECTOR_EACH (clause, clauses) {
        VECTOR_EACH (literal, holes->clauses->items[*clause]) {
            if (holes->places.items[*literal].stamp != holes->stamp &&
                (!cover(holes, *literal, clauses.count / 2 + 1, &used) || used.count > clauses.count)) {
                return;
            }
        }
    }
    VECTOR_EACH (group, used) {
        const LiteralVector *members = &holes->groups->items[*group];
        sat_add(sat, members->items, used.count == clauses.count ? members->count : 0, CLAUSE_KEPT);
    }
}

void add_pigeonholes(Sat *sat, const LiteralSets *clauses, const LiteralSets *groups) {
    Holes holes = {.sat = sat, .clauses = clauses, .groups = groups};
    while (clauses->count && groups->count && holes.places.count < sat->values.count) {
        VECTOR_PUSH(sat->job, holes.places, (Place){0});
    }
    for (uint32_t i = 0; holes.places.count && i < clauses->count; i++) {
        bool apart = true;
        VECTOR_EACH (literal, clauses->items[i]) {
            apart &= !holes.places.items[*literal].clause;
        }
        for (uint32_t k = 0; apart && k < clauses->items[i].count; k++) {
            holes.places.items[clauses->items[i].items[k]].clause = i + 1;
        }
        VECTOR_PUSH(sat->job, holes.met, 0);
    }
    for (uint32_t i = 0; holes.places.count && i < groups->count; i++) {
        VECTOR_EACH (literal, groups->items[i]) {
            VECTOR_PUSH(sat->job, holes.places.items[*literal].groups, i);
        }
        VECTOR_PUSH(sat->job, holes.tried, false);
    }
    for (uint32_t i = 0; i < holes.tried.count; i++) {
        if (!holes.tried.items[i]) {
            attempt(&holes, i);
        }
    }
    VECTOR_EACH (place, holes.places) {
        VECTOR_RELEASE(sat->job, place->groups);
    }
    VECTOR_RELEASE(sat->job, holes.places);
    VECTOR_RELEASE(sat->job, holes.met);
    VECTOR_RELEASE(sat->job, holes.tried);
}
