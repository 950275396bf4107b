/* The dual of a predicate: one that holds exactly where it does not, made when a run needs it.
 *
 * An implication whose negative literal still has universal variables cannot move it to its head. With the
 * dual the negation goes inward instead: no clause applies, and a clause does not apply if its head does not
 * match or one of its goals fails. The goals that share variables of the body's own stay negated together,
 * unless those variables can be eliminated. Every predicate made here has the atoms of the original. */
#include "arith/symbolic.h"
#include "program/build.h"

typedef struct {
    Program *layer;
    uint32_t original;
    Clause clause;
    IndexVector in_head; /* by variable */
    TermVector leaves;
} Dual;

static void add_denial(Dual *dual, uint32_t predicate, uint32_t denied) {
    const Conjunct call = with_variables(
        dual->layer, (Conjunct){.term = dual->clause.head, .predicate = denied, .negated = true});
    add_derived_clause(dual->layer, predicate, dual->clause, &call, 1);
}

static bool has_own_variable(const Dual *dual, const Conjunct *conjunct) {
    for (uint32_t i = 0; i < conjunct->variable_count; i++) {
        if (!dual->in_head.items[conjunct->variables[i]]) {
            return true;
        }
    }
    return false;
}

/* arith_eliminate() keeps unknowns, so the variables of the head pass as unknowns. */
static Term disguise(void *context, Term leaf) {
    return ((const Dual *)context)->in_head.items[term_number(leaf)] ? term_unknown(term_number(leaf)) : leaf;
}

static Term unmask(void *context, Term leaf) {
    (void)context;
    return term_variable(term_number(leaf));
}

static Conjunct constraint_for(Dual *dual, Term item) {
    const bool negated = term_is(item, KEYWORD_COMPLEMENT, 1);
    const Term constraint =
        term_map(dual->layer->terms, negated ? term_argument(item, 0) : item, unmask, NULL);
    return with_variables(dual->layer,
                          (Conjunct){.kind = CONJUNCT_CONSTRAINT, .term = constraint, .negated = negated});
}

/* Gives `predicate` clauses for the group without its own variables, if it is made of linear constraints. */
static bool add_eliminated(Dual *dual, uint32_t predicate, const ConjunctVector *group) {
    TermStore *terms = dual->layer->terms;
    TermVector constraints = {0};
    TermVector disjuncts = {0};
    ConjunctVector body = {0}; /* first, that each variable of the head is an integer */
    VECTOR_EACH (conjunct, *group) {
        const Term constraint = term_map(terms, conjunct->term, disguise, dual);
        if (conjunct->kind != CONJUNCT_CONSTRAINT || conjunct->negated || conjunct->open_end ||
            has_given_domain(conjunct) || program_may_float(dual->layer, conjunct)) {
            return false;
        }
        VECTOR_PUSH(terms->job, constraints, constraint);
        for (uint32_t i = 0; i < conjunct->variable_count; i++) {
            const Term variable = term_unknown(conjunct->variables[i]);
            if (dual->in_head.items[conjunct->variables[i]]) {
                const Conjunct typed =
                    constraint_for(dual, term_binary(terms, KEYWORD_LE, variable, variable));
                VECTOR_PUSH(terms->job, body, typed);
            }
        }
    }
    if (!arith_eliminate(terms, &constraints, &disjuncts)) {
        return false;
    }
    const uint32_t typed = body.count;
    VECTOR_EACH (disjunct, disjuncts) {
        body.count = typed;
        for (Term list = *disjunct; term_is_compound(list); list = term_argument(list, 1)) {
            const Conjunct constraint = constraint_for(dual, term_argument(list, 0));
            VECTOR_PUSH(terms->job, body, constraint);
        }
        add_derived_clause(dual->layer, predicate, dual->clause, body.items, body.count);
    }
    return true;
}

static void set_dual(Program *layer, uint32_t predicate, uint32_t dual) {
    map_at(layer->job, &layer->derived, predicate + 1, DERIVED_DUAL)->number = (uint64_t)dual + 1;
}

/* The predicate that holds where dual->clause does not apply. */
static uint32_t add_failure(Dual *dual) {
    Program *layer = dual->layer;
    const Clause clause = dual->clause;
    const uint32_t failure = add_namesake(layer, dual->original);
    ConjunctVector group = {0};
    dual->in_head.count = dual->leaves.count = 0;
    while (dual->in_head.count < clause_variable_count(&clause)) {
        VECTOR_PUSH(layer->job, dual->in_head, false);
    }
    term_leaves(layer->terms, clause.head, &dual->leaves);
    VECTOR_EACH (variable, dual->leaves) {
        dual->in_head.items[term_number(*variable)] = true;
    }
    for (uint32_t i = 0; clause.body && i < clause.body->length; i++) {
        Conjunct conjunct = clause.body->conjuncts[i];
        if (!conjunct.implied && has_own_variable(dual, &conjunct)) {
            VECTOR_PUSH(layer->job, group, conjunct);
        } else if (!conjunct.implied) {
            conjunct.negated = !conjunct.negated;
            add_derived_clause(dual->layer, failure, dual->clause, &conjunct, 1);
        }
    }
    if (group.count) {
        const uint32_t rest = add_namesake(layer, dual->original);
        if (!add_eliminated(dual, rest, &group)) {
            add_derived_clause(dual->layer, rest, dual->clause, group.items, group.count);
            set_dual(layer, rest, NO_PREDICATE);
        }
        add_denial(dual, failure, rest);
    }
    dual->clause = (Clause){general_atom(layer, dual->original), NULL, clause.statement};
    if (dual->clause.head != clause.head) {
        const uint32_t head = add_namesake(layer, dual->original);
        add_clause(layer, head, (Clause){clause.head, NULL, clause.statement});
        add_denial(dual, failure, head);
    }
    return failure;
}

uint32_t program_dual(Program *layer, uint32_t number) {
    const uint64_t known = map_get(&layer->derived, number + 1, DERIVED_DUAL).number;
    const Predicate original = *program_predicate(layer, number);
    if (known) {
        return (uint32_t)(known - 1);
    }
    if (!original.has_rules || original.recursive || original.modes || original.aggregate) {
        return NO_PREDICATE;
    }
    Dual dual = {.layer = layer, .original = number};
    const uint32_t whole = add_namesake(layer, number);
    ConjunctVector failures = {0};
    const uint32_t facts = add_namesake(layer, number);
    const Predicate *extension = program_extension(layer, number);
    for (uint32_t i = 0; extension && i < extension->clauses.count; i++) {
        add_clause(layer, facts, extension->clauses.items[i]);
    }
    const Conjunct no_fact = with_variables(
        layer, (Conjunct){.term = general_atom(layer, number), .predicate = facts, .negated = true});
    VECTOR_PUSH(layer->job, failures, no_fact);
    VECTOR_EACH (clause, original.clauses) {
        if (!clause->body) {
            add_clause(layer, facts, *clause);
            continue;
        }
        dual.clause = *clause;
        const uint32_t failure = add_failure(&dual);
        const Conjunct call =
            with_variables(layer, (Conjunct){.term = dual.clause.head, .predicate = failure});
        VECTOR_PUSH(layer->job, failures, call);
    }
    add_derived_clause(layer, whole, dual.clause, failures.items, failures.count);
    analyse_calls(layer, whole);
    set_dual(layer, number, whole);
    return whole;
}
