/* Which arguments are late, as in join/late.h: a primitive may give them a text, and another goal a number or
 * a string.
 *
 * A *place* is an argument of a clause's head or of one of its goals. What is *given* to a place from outside
 * the clause goes to its variables, and is *offered* at their other places. Both are sets of the HOLDS_ bits
 * and of the clause's own arguments, so member/2 passes nothing from one of its callers to another. */
#include "program/build.h"

#include <string.h>

typedef uint64_t Sources;

enum {
    TEXT = 1 << HOLDS_BITS, /* beside the HOLDS_ bits: what a primitive has spelt */
    DIGITS = TEXT << 1,
    PARTS = TEXT << 2, /* it is the whole list of those */
    FIRST_ARGUMENT = HOLDS_BITS + 3,
    CONSTANTS = (1 << FIRST_ARGUMENT) - 1
};

/* What a primitive gives each argument: `#` numbers, `=` parts of the others, `t` a text, `p` a list of
 * texts, `-` none of these; `d` the digits of a number, which too many atoms spell to give them all. */
static const struct {
    const char *name;
    const char *roles;
} ROLES[] = {{"atom_concat", "ttt"},
             {"atom_chars", "t-"},
             {"atom_codes", "t#"},
             {"sub_atom", "-###t"},
             {"atomic_list_concat", "p-t"},
             {"atomic_list_concat", "--"},
             {"atom_length", "-#"},
             {"atom_number", "d#"},
             {"functor", "==#"},
             {"arg", "#=="},
             {"$value", "-#"}};

typedef struct {
    Term term;
    const Conjunct *goal; /* NULL in the head */
    uint32_t argument;
    uint32_t leaves_end;
    Sources given;
    Sources offered; /* by its variables */
} Place;

typedef struct {
    Sources gives;
    Sources is_offered; /* by any caller: HOLDS_ bits alone */
} Argument;

typedef struct {
    Program *layer;
    IndexVector first; /* by predicate: where its arguments begin */
    Argument *arguments;
    VECTOR(Place) places;
    TermVector leaves;
    bool changed;
} Flow;

static const char *roles_of(const Predicate *predicate) {
    for (size_t i = 0; is_primitive(predicate) && i < sizeof ROLES / sizeof *ROLES; i++) {
        if (strlen(ROLES[i].roles) == predicate->arity &&
            strcmp(ROLES[i].name, term_text(predicate->name)) == 0) {
            return ROLES[i].roles;
        }
    }
    return NULL;
}

static Sources own_argument(uint32_t index) {
    return (Sources)1 << (FIRST_ARGUMENT + index % (64 - FIRST_ARGUMENT));
}

static Argument *arguments_of(const Flow *flow, uint32_t predicate) {
    return flow->arguments + flow->first.items[predicate];
}

static void grow(Flow *flow, Sources *set, Sources more) {
    flow->changed |= (more & ~*set) != 0;
    *set |= more;
}

/* Without its rules. */
static Sources gives_by_itself(const Program *layer, uint32_t number, uint32_t index) {
    const Predicate *predicate = program_predicate(layer, number);
    const Predicate *extension = program_extension(layer, number);
    if (map_get(&layer->float_sources, number + 1, 0).number >> (index % INDEXED_ARGUMENTS) & 1U) {
        return HOLDS_ANY;
    }
    if (is_primitive(predicate)) {
        const char *const roles = roles_of(predicate);
        const int role = roles ? roles[index] : predicate->constructs ? '=' : '-';
        return role == '#'   ? HOLDS_NUMBER
               : role == 'p' ? HOLDS_ATOM | TEXT | PARTS
               : role == 't' ? HOLDS_ATOM | TEXT
               : role == 'd' ? DIGITS
               : role == '=' ? ~(own_argument(index) | CONSTANTS)
                             : 0;
    }
    if (predicate->aggregate && predicate->aggregate != AGGREGATE_BAG && index + 1 == predicate->arity) {
        return HOLDS_NUMBER;
    }
    return (predicate->holds | (extension ? extension->holds : 0)) >> holds_shift(index) & HOLDS_ANY;
}

static void add_places(Flow *flow, const Conjunct *goal, Term atom) {
    for (uint32_t i = 0; i < term_arity(atom); i++) {
        term_leaves(flow->layer->terms, term_argument(atom, i), &flow->leaves);
        VECTOR_PUSH(
            flow->layer->job, flow->places,
            (Place){term_argument(atom, i), goal, i, flow->leaves.count, goal ? 0 : own_argument(i), 0});
    }
}

static Sources offer(const Place *place) {
    return place->offered | term_holds(place->term);
}

static Sources given_by_goal(const Flow *flow, const Place *place) {
    const Place *const first = place - place->argument;
    if (place->goal->kind != CONJUNCT_CALL) {
        return place->goal->kind == CONJUNCT_EQUAL ? offer(&first[1 - place->argument]) : HOLDS_NUMBER;
    }
    const Predicate *callee = program_predicate(flow->layer, place->goal->predicate);
    const Argument argument = arguments_of(flow, place->goal->predicate)[place->argument];
    Sources given = (argument.gives & CONSTANTS) | (callee->abducible ? argument.is_offered : 0);
    for (uint32_t i = 0; i < callee->arity; i++) {
        given |= argument.gives & own_argument(i) ? offer(&first[i]) : 0;
        given |= argument.gives & TEXT && i != place->argument ? offer(&first[i]) & DIGITS : 0;
    }
    return given;
}

/* One round within the clause. Returns whether a place has been given more. */
static bool spread(Flow *flow, uint32_t variables) {
    /* By variable: what one place gives it, and what two do. */
    VECTOR_LOCAL(flow->layer->job, TermVector, sets);
    VECTOR_RESERVE(flow->layer->job, sets, 2 * variables);
    memset(sets.items, 0, 2 * sizeof(Sources) * variables);
    uint32_t leaf = 0;
    VECTOR_EACH (place, flow->places) {
        for (; leaf < place->leaves_end; leaf++) {
            Sources *const set = &sets.items[2 * (size_t)term_number(flow->leaves.items[leaf])];
            set[1] |= set[0] & place->given;
            set[0] |= place->given;
        }
    }
    leaf = 0;
    VECTOR_EACH (place, flow->places) {
        for (; leaf < place->leaves_end; leaf++) {
            const Sources *const set = &sets.items[2 * (size_t)term_number(flow->leaves.items[leaf])];
            place->offered |= set[1] | (set[0] & ~place->given);
        }
    }
    bool more = false;
    VECTOR_EACH (place, flow->places) {
        const Sources given =
            place->goal ? given_by_goal(flow, place) & ~(Sources)(term_is_compound(place->term) ? PARTS : 0)
                        : 0;
        more |= (given & ~place->given) != 0;
        place->given |= given;
    }
    job_step(flow->layer->job, flow->places.count + leaf);
    return more;
}

/* The HOLDS_ bits that these come to in a clause of the predicate. */
static uint32_t held(const Flow *flow, uint32_t predicate, Sources sources) {
    for (uint32_t i = 0; sources > CONSTANTS && i < program_predicate(flow->layer, predicate)->arity; i++) {
        sources |= sources & own_argument(i) ? arguments_of(flow, predicate)[i].is_offered : 0;
    }
    return sources & HOLDS_ANY;
}

static void follow_clause(Flow *flow, uint32_t predicate, const Clause *clause) {
    flow->places.count = flow->leaves.count = 0;
    if (clause->head) {
        add_places(flow, NULL, atom_core(clause->head));
    }
    for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
        const Conjunct *goal = &clause->body->conjuncts[i];
        add_places(flow, goal, goal->kind == CONJUNCT_CALL ? atom_core(goal->term) : goal->term);
    }
    while (spread(flow, clause_variable_count(clause))) {
    }
    VECTOR_EACH (place, flow->places) {
        if (!place->goal) {
            grow(flow, &arguments_of(flow, predicate)[place->argument].gives, place->offered);
        } else if (place->goal->kind == CONJUNCT_CALL) {
            grow(flow, &arguments_of(flow, place->goal->predicate)[place->argument].is_offered,
                 held(flow, predicate, offer(place)));
        }
    }
}

static void follow_predicate(Flow *flow, uint32_t number) {
    const Predicate *predicate = program_predicate(flow->layer, number);
    const bool open =
        predicate->has_rules || predicate->open_arguments || predicate->arity > INDEXED_ARGUMENTS;
    job_step(flow->layer->job, 1);
    for (uint32_t i = 0; open && i < predicate->clauses.count; i++) {
        follow_clause(flow, number, &predicate->clauses.items[i]);
    }
    if (predicate->aggregate) {
        const uint32_t last = predicate->arity - 1;
        grow(flow, &arguments_of(flow, number)[last].gives,
             arguments_of(flow, aggregate_elements(predicate))[last].gives);
    }
}

static uint32_t late_arguments_of(const Flow *flow, uint32_t number) {
    uint32_t late = 0;
    for (uint32_t i = 0; i < program_predicate(flow->layer, number)->arity; i++) {
        const Argument argument = arguments_of(flow, number)[i];
        const Sources others = (argument.gives & TEXT ? HOLDS_NUMBER | HOLDS_STRING : 0) |
                               (argument.gives & DIGITS ? HOLDS_ATOM | HOLDS_STRING : 0);
        const uint32_t bits = argument.gives & PARTS ? 1U | 1U << LATE_LIST : 1U;
        late |= (argument.is_offered & others ? bits : 0) << (i % LATE_LIST);
    }
    return late;
}

static void find_late_arguments(Program *layer) {
    const uint32_t count = program_predicate_count(layer);
    Flow flow = {.layer = layer, .changed = true};
    uint32_t arguments = 0;
    for (uint32_t number = 0; number < count; number++) {
        VECTOR_PUSH(layer->job, flow.first, arguments);
        arguments += program_predicate(layer, number)->arity;
    }
    flow.arguments = job_allocate(layer->job, arguments * sizeof *flow.arguments);
    for (uint32_t number = 0; number < count; number++) {
        for (uint32_t i = 0; i < program_predicate(layer, number)->arity; i++) {
            arguments_of(&flow, number)[i].gives = gives_by_itself(layer, number, i);
        }
    }
    for (bool upwards = true; flow.changed; upwards = !upwards) {
        flow.changed = false;
        for (uint32_t i = 0; i < count; i++) {
            follow_predicate(&flow, upwards ? i : count - 1 - i);
        }
        VECTOR_EACH (constraint, layer->base->constraints) {
            follow_clause(&flow, NO_PREDICATE, &constraint->denial);
        }
    }
    for (uint32_t number = 0; number < count; number++) {
        VECTOR_PUSH(layer->job, layer->late, late_arguments_of(&flow, number));
    }
    VECTOR_RELEASE(layer->job, flow.first);
    VECTOR_RELEASE(layer->job, flow.places);
    VECTOR_RELEASE(layer->job, flow.leaves);
}

bool primitive_spells(const Predicate *predicate) {
    return roles_of(predicate) && strpbrk(roles_of(predicate), "tpd");
}

bool primitive_gives_number(const Predicate *predicate, uint32_t argument) {
    return roles_of(predicate) && roles_of(predicate)[argument] == '#';
}

uint32_t program_late_arguments(Program *layer, uint32_t number) {
    if (!program_predicate(layer, number)->spells) {
        return 0;
    }
    if (!layer->late.count) {
        find_late_arguments(layer);
    }
    return number < layer->late.count ? layer->late.items[number] : 0;
}
