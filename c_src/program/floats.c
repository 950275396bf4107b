/* Where floats can come. A plain constraint that one may reach must wait to see what its operands are, and so
 * prunes late; this finds the others, which are constraints on integers as if written with `#`.
 *
 * The arguments of the predicates and the variables of the clauses fall into classes, of which one has the
 * floats. Two are joined if a value, or a part of one, may pass between them. */
#include "program/build.h"

#include <string.h>

enum {
    FLOATS /* the first member */
};

/* What is noted of a constraint. */
enum {
    SEEN = 1,
    REACHED = 2
};

typedef struct {
    const Conjunct *constraint;
    uint32_t base;
} Site;

typedef struct {
    Program *layer;
    IndexVector parents;
    IndexVector arguments; /* by predicate: the member for its first argument */
    VECTOR(Site) sites;
    TermVector leaves;
    uint32_t base; /* the member for the first variable of the clause at hand */
} Flow;

bool has_real_part(TermStore *terms, Term term, bool functions) {
    VECTOR_LOCAL(terms->job, TermVector, parts);
    Map seen = {0};
    bool real = false;
    for (; term && !real; term = parts.count ? VECTOR_POP(parts) : NO_TERM) {
        real =
            term_kind(term) == TERM_FLOAT || (functions && term_kind(term) < TERM_FLOAT &&
                                              (!is_operation(term) || term_keyword(term) == KEYWORD_SLASH));
        const bool is_new = term_height(term) <= SHARED_HEIGHT || map_insert(terms->job, &seen, term, 0);
        for (uint32_t i = 0; is_new && i < term_arity(term); i++) {
            job_step(terms->job, 1);
            VECTOR_PUSH(terms->job, parts, term_argument(term, i));
        }
    }
    map_release(terms->job, &seen);
    return real;
}

static uint32_t add_members(Flow *flow, uint32_t count) {
    const uint32_t first = flow->parents.count;
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(flow->layer->job, flow->parents, first + i);
    }
    return first;
}

static uint32_t class_of(const Flow *flow, uint32_t member) {
    uint32_t *parents = flow->parents.items;
    while (parents[member] != member) {
        member = parents[member] = parents[parents[member]];
    }
    return member;
}

static void join(const Flow *flow, uint32_t left, uint32_t right) {
    left = class_of(flow, left);
    right = class_of(flow, right);
    flow->parents.items[left > right ? left : right] = left > right ? right : left;
}

static void join_term(Flow *flow, uint32_t member, Term term) {
    flow->leaves.count = 0;
    term_leaves(flow->layer->terms, term, &flow->leaves);
    VECTOR_EACH (leaf, flow->leaves) {
        join(flow, member, flow->base + term_number(*leaf));
    }
    if (has_real_part(flow->layer->terms, term, false)) {
        join(flow, member, FLOATS);
    }
}

static void join_atom(Flow *flow, uint32_t predicate, Term atom) {
    for (uint32_t i = 0; i < term_arity(atom_core(atom)); i++) {
        join_term(flow, flow->arguments.items[predicate] + i, term_argument(atom_core(atom), i));
    }
}

static void follow(Flow *flow, const Conjunct *conjunct) {
    const Predicate *callee =
        conjunct->kind == CONJUNCT_CALL ? program_predicate(flow->layer, conjunct->predicate) : NULL;
    if (conjunct->kind == CONJUNCT_CONSTRAINT) {
        VECTOR_PUSH(flow->layer->job, flow->sites, (Site){conjunct, flow->base});
        if (conjunct->assigns && !conjunct->negated) {
            join_term(flow, conjunct->real ? FLOATS : add_members(flow, 1),
                      conjunct->real ? term_argument(conjunct->term, 0) : conjunct->term);
        }
    } else if (!callee) {
        join_term(flow, add_members(flow, 1), conjunct->term);
    } else if (!is_primitive(callee)) {
        join_atom(flow, conjunct->predicate, conjunct->term);
    } else if (callee->constructs) {
        const bool external = map_get(&flow->layer->float_sources, conjunct->predicate + 1, 0).number;
        join_term(flow, external || strchr(callee->modes, 'f') ? FLOATS : add_members(flow, 1),
                  conjunct->term);
    }
}

static void follow_clause(Flow *flow, uint32_t predicate, const Clause *clause) {
    job_step(flow->layer->job, 1);
    flow->base = add_members(flow, clause_variable_count(clause));
    if (clause->head && !term_is_closed(clause->head)) {
        join_atom(flow, predicate, clause->head);
    }
    for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
        follow(flow, &clause->body->conjuncts[i]);
    }
}

/* A result is a float only if a value may be one, and no assumption is counted. */
static void follow_aggregate(Flow *flow, uint32_t number) {
    const Predicate *aggregate = program_predicate(flow->layer, number);
    const uint32_t elements = aggregate_elements(aggregate);
    const Term value =
        term_argument(last_argument(program_predicate(flow->layer, elements)->clauses.items[0].head), 0);
    const bool list = aggregate->aggregate == AGGREGATE_BAG;
    if (list || (!aggregate->abductive && !term_is_integer(value))) {
        join(flow, flow->arguments.items[number] + aggregate->arity - 1,
             has_real_part(flow->layer->terms, value, !list)
                 ? FLOATS
                 : flow->arguments.items[elements] + aggregate->arity - 1);
    }
}

static void follow_predicate(Flow *flow, uint32_t number) {
    const Predicate *predicate = program_predicate(flow->layer, number);
    const Predicate *extension = program_extension(flow->layer, number);
    const uint64_t floats = predicate->float_arguments | (extension ? extension->float_arguments : 0) |
                            map_get(&flow->layer->float_sources, number + 1, 0).number;
    for (uint32_t i = 0; i < predicate->arity; i++) {
        if (floats >> (i % INDEXED_ARGUMENTS) & 1U) {
            join(flow, flow->arguments.items[number] + i, FLOATS);
        }
    }
    if (predicate->aggregate) {
        follow_aggregate(flow, number);
    }
    const bool open =
        predicate->has_rules || predicate->open_arguments || predicate->arity > INDEXED_ARGUMENTS;
    for (uint32_t i = 0; open && i < predicate->clauses.count; i++) {
        follow_clause(flow, number, &predicate->clauses.items[i]);
    }
}

/* A constraint is known by its list of variables, which its copies share. */
static Map find_float_free(Program *layer) {
    Flow flow = {.layer = layer};
    Map found = {0};
    add_members(&flow, 1);
    for (uint32_t number = 0; number < program_predicate_count(layer); number++) {
        VECTOR_PUSH(layer->job, flow.arguments, add_members(&flow, program_predicate(layer, number)->arity));
    }
    for (uint32_t number = 0; number < flow.arguments.count; number++) {
        follow_predicate(&flow, number);
    }
    for (uint32_t i = 0; i < layer->base->constraints.count; i++) {
        follow_clause(&flow, NO_PREDICATE, &layer->base->constraints.items[i].denial);
    }
    VECTOR_EACH (site, flow.sites) {
        for (uint32_t i = 0; i < site->constraint->variable_count; i++) {
            map_at(layer->job, &found, (uintptr_t)site->constraint->variables, 0)->number |=
                class_of(&flow, site->base + site->constraint->variables[i]) == FLOATS ? SEEN | REACHED
                                                                                       : SEEN;
        }
    }
    VECTOR_RELEASE(layer->job, flow.parents);
    VECTOR_RELEASE(layer->job, flow.arguments);
    VECTOR_RELEASE(layer->job, flow.sites);
    VECTOR_RELEASE(layer->job, flow.leaves);
    return found;
}

bool program_floats_reach(Program *layer, const Conjunct *constraint) {
    if (!layer->float_free && !constraint->real) {
        const Map found = find_float_free(layer);
        layer->float_free = job_duplicate(layer->job, &found, sizeof found);
    }
    const bool reach = constraint->real || !constraint->variables ||
                       map_get(layer->float_free, (uintptr_t)constraint->variables, 0).number != SEEN;
    layer->mixes_numbers |= reach && (constraint->plain || constraint->real);
    return reach;
}
