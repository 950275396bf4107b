#include "solve/completion.h"

#include "base/components.h"
#include "base/map.h"
#include "ground/threshold.h"
#include "solve/factor.h"
#include "solve/pigeonhole.h"
#include "solve/tuning.h"
#include "solve/unfounded.h"

typedef struct {
    Sat *sat;
    GroundProgram *program;
    Unfounded *unfounded; /* NULL until there is a cycle */
    IndexVector places; /* by atom, while its cycle is translated: one more than its number in `unfounded` */
    Map pairs;          /* the conjunctions of two literals */
    Map thresholds;
    LiteralSets clauses; /* that only offer a choice of assumptions */
    LiteralSets groups;
    bool stratified;
} Completion;

static Literal literal_for(const GroundProgram *program, GroundLiteral literal) {
    return program->atoms.items[literal >> 1U].literal ^ (literal & 1U);
}

/* Sets `negations` to those of the body's literals that are not constant. Returns false if it cannot hold. */
static bool negate_body(const Completion *completion, const GroundBody *body, LiteralVector *negations) {
    negations->count = 0;
    job_step(completion->sat->job, 1);
    for (uint32_t i = 0; i < body->count; i++) {
        const Literal literal = literal_for(completion->program, body->literals[i]);
        if (literal == LITERAL_FALSE) {
            return false;
        }
        if (literal != LITERAL_TRUE) {
            VECTOR_PUSH(completion->sat->job, *negations, literal_not(literal));
        }
    }
    return true;
}

static void define_disjunction(Sat *sat, Literal whole, LiteralVector *parts) {
    VECTOR_EACH (part, *parts) {
        SAT_ADD(sat, whole, literal_not(*part));
    }
    VECTOR_PUSH(sat->job, *parts, literal_not(whole));
    sat_add(sat, parts->items, parts->count, CLAUSE_KEPT);
}

static Literal disjunction(Completion *completion, LiteralVector *parts) {
    if (parts->count < 2) {
        return parts->count ? parts->items[0] : LITERAL_FALSE;
    }
    MapValue unshared = {0};
    MapValue *known = parts->count == 2
                          ? map_at(completion->sat->job, &completion->pairs, parts->items[0], parts->items[1])
                          : &unshared;
    if (!known->number) {
        known->number = sat_new_literal(completion->sat, OWNER_NODE, 0);
        define_disjunction(completion->sat, (Literal)known->number, parts);
    }
    return (Literal)known->number;
}

/* Appends the literals of the atom's bodies. Returns false if one always holds. */
static bool list_bodies(Completion *completion, uint32_t atom, LiteralVector *bodies) {
    Job *job = completion->sat->job;
    VECTOR_LOCAL(job, LiteralVector, negations);
    VECTOR_LOCAL(job, IndexVector, inside);
    const uint32_t *places = completion->places.items;
    bool contingent = true;
    EACH_BODY (body, completion->program, atom) {
        if (!negate_body(completion, body, &negations)) {
            continue;
        }
        const Literal literal = literal_not(disjunction(completion, &negations));
        contingent &= literal != LITERAL_TRUE;
        VECTOR_PUSH(job, *bodies, literal);
        inside.count = 0;
        for (uint32_t i = 0; places[atom] && i < body->count; i++) {
            if (places[body->literals[i] >> 1U]) {
                completion->stratified &= !(body->literals[i] & 1U);
                VECTOR_PUSH(job, inside, places[body->literals[i] >> 1U] - 1);
            }
        }
        if (places[atom]) {
            unfounded_add_body(completion->unfounded, places[atom] - 1, literal, &inside);
        }
    }
    return contingent;
}

static void successors(void *context, uint32_t atom, IndexVector *atoms) {
    const Completion *completion = context;
    const GroundProgram *program = completion->program;
    if (program->atoms.items[atom].predicate == THRESHOLD) {
        VECTOR_EACH (quantity,
                     program->thresholds.items[term_small_value(program->atoms.items[atom].term)].shares) {
            VECTOR_EACH (share, program->quantities.items[quantity->number].shares) {
                VECTOR_PUSH(completion->sat->job, *atoms, share->number);
            }
        }
    }
    EACH_BODY (body, completion->program, atom) {
        for (uint32_t i = 0; atom != VIOLATION && i < body->count; i++) {
            VECTOR_PUSH(completion->sat->job, *atoms, body->literals[i] >> 1U);
        }
    }
}

static bool calls_itself(const GroundProgram *program, uint32_t atom) {
    EACH_BODY (body, program, atom) {
        for (uint32_t i = 0; i < body->count; i++) {
            if (body->literals[i] >> 1U == atom) {
                return true;
            }
        }
    }
    return false;
}

static void translate_component(void *context, const uint32_t *atoms, uint32_t count) {
    Completion *completion = context;
    Sat *sat = completion->sat;
    GroundAtom *all = completion->program->atoms.items;
    VECTOR_LOCAL(sat->job, LiteralVector, bodies);
    if (atoms[0] == VIOLATION || all[atoms[0]].abducible || all[atoms[0]].alone) {
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (all[atoms[i]].predicate == THRESHOLD) {
            const Threshold *threshold =
                &completion->program->thresholds.items[term_small_value(all[atoms[i]].term)];
            const Literal reached =
                all[atoms[i]].demands
                    ? threshold_literal(sat, completion->program, threshold, &completion->thresholds)
                    : LITERAL_FALSE;
            completion->stratified &= count == 1 && reached != NO_LITERAL;
            all[atoms[i]].literal = reached == NO_LITERAL ? LITERAL_FALSE : reached;
            return;
        }
    }
    if (count == 1 && !calls_itself(completion->program, atoms[0])) {
        all[atoms[0]].literal =
            list_bodies(completion, atoms[0], &bodies) ? disjunction(completion, &bodies) : LITERAL_TRUE;
        return;
    }
    completion->unfounded = completion->unfounded ? completion->unfounded : unfounded_create(sat);
    for (uint32_t i = 0; i < count; i++) {
        all[atoms[i]].literal = sat_new_literal(sat, OWNER_NODE, 0);
        completion->places.items[atoms[i]] =
            unfounded_add_atom(completion->unfounded, all[atoms[i]].literal) + 1;
    }
    for (uint32_t i = 0; i < count; i++) {
        bodies.count = 0;
        list_bodies(completion, atoms[i], &bodies);
        define_disjunction(sat, all[atoms[i]].literal, &bodies);
    }
    for (uint32_t i = 0; i < count; i++) {
        completion->places.items[atoms[i]] = 0;
    }
}

/* Notes an integrity constraint, or a goal of the query, that needs one of some abducibles: its literals, or
 * the bodies of its only one. */
static void note_choice(Completion *completion, const GroundLiteral *literals, uint32_t count, bool negated) {
    const GroundProgram *program = completion->program;
    LiteralVector choice = {0};
    bool plain = true;
    for (uint32_t i = 0; plain && i < count; i++) {
        const GroundAtom *atom = &program->atoms.items[literals[i] >> 1U];
        plain = (literals[i] & 1U) == negated;
        if (atom->abducible) {
            VECTOR_PUSH(completion->sat->job, choice, atom->literal);
        }
        EACH_BODY (body, program, literals[i] >> 1U) {
            plain = plain && body->count == 1 && program->atoms.items[body->literals[0] >> 1U].abducible;
            if (plain) {
                VECTOR_PUSH(completion->sat->job, choice, literal_for(program, body->literals[0]));
            }
        }
    }
    if (plain && choice.count > 1) {
        VECTOR_PUSH(completion->sat->job, completion->clauses, choice);
    } else {
        VECTOR_RELEASE(completion->sat->job, choice);
    }
}

static void release_sets(Job *job, LiteralSets *sets) {
    VECTOR_EACH (set, *sets) {
        VECTOR_RELEASE(job, *set);
    }
    VECTOR_RELEASE(job, *sets);
}

/* Two members may have come to one variable, which a weight constraint does not take. */
static void add_group(Completion *completion, const IndexVector *members) {
    Sat *sat = completion->sat;
    VECTOR_LOCAL(sat->job, WeightedVector, items);
    Map variables = {0};
    VECTOR_EACH (member, *members) {
        Literal literal = completion->program->atoms.items[*member].literal;
        if (literal == LITERAL_FALSE) {
            continue;
        }
        if (members->count > PAIRWISE_GROUP &&
            !map_insert(sat->job, &variables, 1, literal_variable(literal))) {
            const Literal twin = sat_new_literal(sat, OWNER_NODE, 0);
            SAT_ADD(sat, twin, literal_not(literal));
            SAT_ADD(sat, literal_not(twin), literal);
            literal = twin;
        }
        VECTOR_PUSH(sat->job, items, (Weighted){literal, 1});
    }
    map_release(sat->job, &variables);
    if (items.count > 1) {
        VECTOR_PUSH(sat->job, completion->groups, (LiteralVector){0});
        VECTOR_EACH (item, items) {
            VECTOR_PUSH(sat->job, VECTOR_LAST(completion->groups), item->literal);
        }
    }
    if (items.count > PAIRWISE_GROUP) {
        sat_add_at_most(sat, items.items, items.count, 1);
        return;
    }
    for (uint32_t i = 0; i < items.count; i++) {
        for (uint32_t k = 0; k < i; k++) {
            SAT_ADD(sat, literal_not(items.items[i].literal), literal_not(items.items[k].literal));
        }
    }
}

bool complete_program(Sat *sat, GroundProgram *program) {
    Completion completion = {.sat = sat, .program = program, .stratified = true};
    VECTOR_LOCAL(sat->job, LiteralVector, clause);
    factor_program(sat->job, program);
    VECTOR_EACH (atom, program->atoms) {
        atom->literal = LITERAL_FALSE;
        VECTOR_PUSH(sat->job, completion.places, 0);
    }
    VECTOR_EACH (atom, program->assumable) {
        program->atoms.items[*atom].literal = sat_new_literal(sat, OWNER_NODE, 0);
    }
    VECTOR_EACH (group, program->groups) {
        program->atoms.items[group->items[0]].alone = group->count == 1;
    }
    find_components(sat->job, &(Graph){program->atoms.count, &completion, successors, translate_component});
    EACH_BODY (body, program, VIOLATION) {
        if (negate_body(&completion, body, &clause)) {
            sat_add(sat, clause.items, clause.count, CLAUSE_KEPT);
        }
        if (program->groups.count) {
            note_choice(&completion, body->literals, body->count, true);
        }
    }
    VECTOR_EACH (group, program->groups) {
        add_group(&completion, group);
    }
    const GroundBody *query = program->goals.count == 1
                                  ? ground_body(program, program->atoms.items[program->goals.items[0]].bodies)
                                  : NULL;
    for (uint32_t i = 0; program->groups.count && query && !query->previous && i < query->count; i++) {
        note_choice(&completion, &query->literals[i], 1, false);
    }
    add_pigeonholes(sat, &completion.clauses, &completion.groups);
    release_sets(sat->job, &completion.clauses);
    release_sets(sat->job, &completion.groups);
    VECTOR_RELEASE(sat->job, completion.places);
    map_release(sat->job, &completion.pairs);
    map_release(sat->job, &completion.thresholds);
    return completion.stratified;
}
