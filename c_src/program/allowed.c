/* What the integrity constraints on one assumption allow of it, as a predicate that is made when a run needs
 * it. From `[e(X, Y)] implies [road(X, Y)]` and `[e(a, _)] implies [false]` it is
 *
 *     allowed(X, Y) :- required(X, Y), not(denied(X, Y)).     required(X, Y) :- road(X, Y).     denied(a, _).
 *
 * Constraints of any other form are left out, so it may hold of more than can be assumed. */
#include "program/build.h"

static bool is_general(Term atom) {
    const Term core = atom_core(atom);
    for (uint32_t i = 0; i < term_arity(core); i++) {
        for (uint32_t k = 0; k < i; k++) {
            if (term_argument(core, k) == term_argument(core, i)) {
                return false;
            }
        }
        if (!term_is_variable(term_argument(core, i))) {
            return false;
        }
    }
    return true;
}

static bool is_call_of(const Conjunct *conjunct, uint32_t predicate) {
    return conjunct->kind == CONJUNCT_CALL && !conjunct->negated && conjunct->predicate == predicate;
}

/* Whether the other conjunct of a constraint is a test of the assumption's arguments that is sure to end. */
static bool is_requirement(const Program *layer, const Body *body, const Conjunct *assumption,
                           const Conjunct *other) {
    const Predicate *callee =
        other->kind == CONJUNCT_CALL ? program_predicate(layer, other->predicate) : NULL;
    return is_general(assumption->term) && body->variable_count == assumption->variable_count &&
           (!callee ||
            (callee->clauses.count && !callee->abductive && !callee->three_valued && !callee->unbounded));
}

uint32_t program_allowed(Program *layer, uint32_t abducible, bool (*applies)(void *, uint32_t),
                         void *context) {
    const uint64_t known = map_get(&layer->derived, abducible + 1, DERIVED_ALLOWED).number;
    if (known) {
        return (uint32_t)(known - 1);
    }
    const uint32_t first = program_predicate_count(layer);
    const Term general = general_atom(layer, abducible);
    uint32_t denied = NO_PREDICATE;
    ConjunctVector calls = {0};
    for (uint32_t link = program_predicate(layer, abducible)->constraints; link;) {
        const Constraint *constraint = &layer->base->constraints.items[link - 1];
        const Body *body = constraint->denial.body;
        const Conjunct *assumption =
            &body->conjuncts[body->length == 2 && !is_call_of(body->conjuncts, abducible)];
        Conjunct other = body->conjuncts[body->length == 2 && assumption == body->conjuncts];
        link = constraint->next;
        job_step(layer->job, 1);
        if (body->length > 2 || !is_call_of(assumption, abducible) ||
            (body->length == 2 && !is_requirement(layer, body, assumption, &other)) ||
            !applies(context, constraint->denial.statement)) {
            continue;
        }
        const uint32_t part =
            body->length == 2 || denied == NO_PREDICATE ? add_namesake(layer, abducible) : denied;
        if (part != denied) {
            const Conjunct call = with_variables(
                layer, (Conjunct){.term = general, .predicate = part, .negated = body->length == 1});
            VECTOR_PUSH(layer->job, calls, call);
        }
        denied = body->length == 1 ? part : denied;
        other.negated = !other.negated;
        add_derived_clause(layer, part, (Clause){assumption->term, body, constraint->denial.statement},
                           &other, body->length - 1);
    }
    const uint32_t allowed = calls.count ? add_namesake(layer, abducible) : NO_PREDICATE;
    if (calls.count) {
        add_derived_clause(layer, allowed, (Clause){general, NULL, NO_STATEMENT}, calls.items, calls.count);
        analyse_calls(layer, first);
    }
    VECTOR_RELEASE(layer->job, calls);
    map_at(layer->job, &layer->derived, abducible + 1, DERIVED_ALLOWED)->number = (uint64_t)allowed + 1;
    return allowed;
}
