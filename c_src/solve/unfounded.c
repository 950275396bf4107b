#include "solve/unfounded.h"

typedef struct LoopBody {
    struct LoopBody *next; /* with the same literal */
    Literal literal;
    uint32_t head;
    uint32_t unsourced; /* of its atoms */
    uint32_t count;
    uint32_t atoms[];
} LoopBody;

typedef VECTOR(LoopBody *) LoopBodyVector;

typedef struct {
    const LoopBody *source;
    uint64_t age; /* when it last got a source, having had none: later than the atoms of its source */
    Literal literal;
    bool listed; /* in `needy` or `excused` */
    bool marked;
    LoopBodyVector bodies;
    LoopBodyVector users;
} LoopAtom;

struct Unfounded {
    Sat *sat;
    VECTOR(LoopAtom) atoms;
    LoopBodyVector by_literal;
    IndexVector needy;   /* the atoms without a source, */
    IndexVector excused; /* or if they are false: pairs of one and the level at which that was seen */
    IndexVector work;
    IndexVector reasons; /* of the sets that are false: for each, its literals, their count, and the level */
    uint32_t scanned;
    uint64_t clock;
};

static void list(Unfounded *unfounded, uint32_t number) {
    if (!unfounded->atoms.items[number].listed) {
        unfounded->atoms.items[number].listed = true;
        VECTOR_PUSH(unfounded->sat->job, unfounded->needy, number);
    }
}

static bool can_be_source(const Sat *sat, const LoopBody *body) {
    return body->unsourced == 0 && !sat_is_false(sat, body->literal);
}

/* Older atoms cannot rest on this one. So a body of those may take over, and what rests on it stays. */
static bool replace_source(const Unfounded *unfounded, LoopAtom *atom) {
    atom->source = NULL;
    job_step(unfounded->sat->job, atom->bodies.count / 16);
    for (uint32_t i = 0; i < atom->bodies.count && !atom->source; i++) {
        const LoopBody *body = atom->bodies.items[i];
        bool older = can_be_source(unfounded->sat, body);
        for (uint32_t k = 0; older && k < body->count; k++) {
            older = unfounded->atoms.items[body->atoms[k]].age < atom->age;
        }
        atom->source = older ? body : NULL;
    }
    return atom->source;
}

static void lose_source(Unfounded *unfounded, uint32_t first) {
    Job *job = unfounded->sat->job;
    LoopAtom *atoms = unfounded->atoms.items;
    VECTOR_PUSH(job, unfounded->work, first);
    while (unfounded->work.count) {
        const uint32_t number = VECTOR_POP(unfounded->work);
        job_step(job, 1);
        list(unfounded, number);
        VECTOR_EACH (user, atoms[number].users) {
            if ((*user)->unsourced++ == 0 && atoms[(*user)->head].source == *user &&
                !replace_source(unfounded, &atoms[(*user)->head])) {
                VECTOR_PUSH(job, unfounded->work, (*user)->head);
            }
        }
    }
}

/* Breadth first, which keeps the chains of sources short. */
static void find_source(Unfounded *unfounded, uint32_t first) {
    Sat *sat = unfounded->sat;
    LoopAtom *atoms = unfounded->atoms.items;
    for (uint32_t i = 0; i < atoms[first].bodies.count && !atoms[first].source; i++) {
        atoms[first].source =
            can_be_source(sat, atoms[first].bodies.items[i]) ? atoms[first].bodies.items[i] : NULL;
    }
    if (atoms[first].source) {
        VECTOR_PUSH(sat->job, unfounded->work, first);
    }
    for (uint32_t next = 0; next < unfounded->work.count; next++) {
        job_step(sat->job, 1);
        atoms[unfounded->work.items[next]].age = ++unfounded->clock;
        VECTOR_EACH (user, atoms[unfounded->work.items[next]].users) {
            if (--(*user)->unsourced == 0 && !atoms[(*user)->head].source && can_be_source(sat, *user)) {
                atoms[(*user)->head].source = *user;
                VECTOR_PUSH(sat->job, unfounded->work, (*user)->head);
            }
        }
    }
    unfounded->work.count = 0;
}

static bool needs_marked(const Unfounded *unfounded, const LoopBody *body) {
    for (uint32_t i = 0; i < body->count; i++) {
        if (unfounded->atoms.items[body->atoms[i]].marked) {
            return true;
        }
    }
    return false;
}

static void mark(Unfounded *unfounded, uint32_t number) {
    unfounded->atoms.items[number].marked = true;
    VECTOR_PUSH(unfounded->sat->job, unfounded->work, number);
}

/* Grows a set around an atom that has no source, until each body that is not false needs one of the set. */
static void close_set(Unfounded *unfounded, uint32_t first) {
    const LoopAtom *atoms = unfounded->atoms.items;
    mark(unfounded, first);
    for (uint32_t next = 0; next < unfounded->work.count; next++) {
        job_step(unfounded->sat->job, 1);
        VECTOR_EACH (body, atoms[unfounded->work.items[next]].bodies) {
            if (!sat_is_false(unfounded->sat, (*body)->literal) && !needs_marked(unfounded, *body)) {
                uint32_t i = 0;
                while (atoms[(*body)->atoms[i]].source) {
                    i++;
                }
                mark(unfounded, (*body)->atoms[i]);
            }
        }
    }
}

static bool falsify(Unfounded *unfounded, uint32_t first) {
    Sat *sat = unfounded->sat;
    IndexVector *reasons = &unfounded->reasons;
    const uint32_t start = reasons->count;
    close_set(unfounded, first);
    VECTOR_EACH (number, unfounded->work) {
        VECTOR_EACH (body, unfounded->atoms.items[*number].bodies) {
            if (!needs_marked(unfounded, *body)) {
                VECTOR_PUSH(sat->job, *reasons, literal_not((*body)->literal));
            }
        }
    }
    const uint32_t end = reasons->count;
    VECTOR_PUSH(sat->job, *reasons, end - start);
    VECTOR_PUSH(sat->job, *reasons, sat_level(sat));
    bool consistent = true;
    VECTOR_EACH (number, unfounded->work) {
        LoopAtom *atom = &unfounded->atoms.items[*number];
        atom->marked = false;
        consistent = consistent && sat_imply_lazily(sat, literal_not(atom->literal), OWNER_LOOPS, end);
    }
    unfounded->work.count = 0;
    return consistent;
}

static void explain(void *self, Literal literal, uint32_t end, LiteralVector *because) {
    (void)literal;
    const Unfounded *unfounded = self;
    for (uint32_t i = end - unfounded->reasons.items[end]; i < end; i++) {
        VECTOR_PUSH(unfounded->sat->job, *because, unfounded->reasons.items[i]);
    }
}

static void drop_false_sources(Unfounded *unfounded) {
    const Sat *sat = unfounded->sat;
    while (unfounded->scanned < sat->trail.count) {
        const Literal falsified = literal_not(sat->trail.items[unfounded->scanned++]);
        for (const LoopBody *body =
                 falsified < unfounded->by_literal.count ? unfounded->by_literal.items[falsified] : NULL;
             body; body = body->next) {
            LoopAtom *head = &unfounded->atoms.items[body->head];
            if (head->source == body && !replace_source(unfounded, head)) {
                lose_source(unfounded, body->head);
            }
        }
    }
}

static bool propagate(void *self) {
    Unfounded *unfounded = self;
    Sat *sat = unfounded->sat;
    LoopAtom *atoms = unfounded->atoms.items;
    uint32_t kept = 0;
    drop_false_sources(unfounded);
    VECTOR_EACH (number, unfounded->needy) {
        if (!atoms[*number].source && !sat_is_false(sat, atoms[*number].literal)) {
            find_source(unfounded, *number);
        }
    }
    VECTOR_EACH (number, unfounded->needy) {
        if (atoms[*number].source) {
            atoms[*number].listed = false;
        } else if (sat_is_false(sat, atoms[*number].literal)) {
            VECTOR_PUSH(sat->job, unfounded->excused, *number);
            VECTOR_PUSH(sat->job, unfounded->excused, sat_level(sat));
        } else {
            unfounded->needy.items[kept++] = *number;
        }
    }
    unfounded->needy.count = kept;
    return kept == 0 || falsify(unfounded, unfounded->needy.items[0]);
}

static void backtrack(void *self, uint32_t level) {
    Unfounded *unfounded = self;
    const uint32_t length = unfounded->sat->trail.count;
    unfounded->scanned = unfounded->scanned < length ? unfounded->scanned : length;
    while (unfounded->excused.count && VECTOR_LAST(unfounded->excused) > level) {
        unfounded->excused.count -= 2;
        VECTOR_PUSH(unfounded->sat->job, unfounded->needy,
                    unfounded->excused.items[unfounded->excused.count]);
    }
    while (unfounded->reasons.count && VECTOR_LAST(unfounded->reasons) > level) {
        unfounded->reasons.count -= 2 + unfounded->reasons.items[unfounded->reasons.count - 2];
    }
}

Unfounded *unfounded_create(Sat *sat) {
    Unfounded *unfounded = job_duplicate(sat->job, &(Unfounded){.sat = sat}, sizeof *unfounded);
    sat->theories[OWNER_LOOPS] = (Theory){unfounded, propagate, backtrack, explain};
    return unfounded;
}

uint32_t unfounded_add_atom(Unfounded *unfounded, Literal literal) {
    VECTOR_PUSH(unfounded->sat->job, unfounded->atoms, (LoopAtom){.literal = literal});
    list(unfounded, unfounded->atoms.count - 1);
    return unfounded->atoms.count - 1;
}

void unfounded_add_body(Unfounded *unfounded, uint32_t head, Literal literal, const IndexVector *inside) {
    Job *job = unfounded->sat->job;
    LoopBody *body = job_allocate(job, sizeof *body + inside->count * sizeof *body->atoms);
    while (unfounded->by_literal.count <= literal) {
        VECTOR_PUSH(job, unfounded->by_literal, NULL);
    }
    *body = (LoopBody){unfounded->by_literal.items[literal], literal, head, inside->count, inside->count};
    unfounded->by_literal.items[literal] = body;
    VECTOR_PUSH(job, unfounded->atoms.items[head].bodies, body);
    for (uint32_t i = 0; i < inside->count; i++) {
        body->atoms[i] = inside->items[i];
        VECTOR_PUSH(job, unfounded->atoms.items[inside->items[i]].users, body);
    }
}
