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

/* The only assumption of a constraint, if its other conjuncts are tests of the arguments that are sure to
 * end. */
static const Conjunct *only_assumption(const Program *layer, const Body *body, uint32_t abducible) {
    const Conjunct *assumption = NULL;
    for (const Conjunct *conjunct = body->conjuncts; conjunct < body->conjuncts + body->length; conjunct++) {
        const Predicate *callee =
            conjunct->kind == CONJUNCT_CALL ? program_predicate(layer, conjunct->predicate) : NULL;
        if (!assumption && callee && !conjunct->negated && conjunct->predicate == abducible) {
            assumption = conjunct;
        } else if (callee && (!callee->clauses.count || callee->abductive || callee->three_valued ||
                              (callee->unbounded && !callee->predefined))) {
            return NULL;
        }
    }
    if (body->length == 1 || !assumption) {
        return assumption;
    }
    for (const Conjunct *conjunct = body->conjuncts; conjunct < body->conjuncts + body->length; conjunct++) {
        for (uint32_t i = 0; i < conjunct->variable_count; i++) {
            if (!conjunct_mentions(assumption, term_variable(conjunct->variables[i]))) {
                return NULL;
            }
        }
    }
    return is_general(assumption->term) ? assumption : NULL;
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
        const Conjunct *assumption = only_assumption(layer, body, abducible);
        link = constraint->next;
        job_step(layer->job, 1);
        if (!assumption || !applies(context, constraint->denial.statement)) {
            continue;
        }
        const uint32_t part =
            body->length > 1 || denied == NO_PREDICATE ? add_namesake(layer, abducible) : denied;
        if (part != denied) {
            const Conjunct call = with_variables(
                layer, (Conjunct){.term = general, .predicate = part, .negated = body->length == 1});
            VECTOR_PUSH(layer->job, calls, call);
        }
        denied = body->length == 1 ? part : denied;
        for (uint32_t i = 0; i < body->length; i++) {
            Conjunct way_out = body->conjuncts[i];
            way_out.negated = !way_out.negated;
            if (&body->conjuncts[i] != assumption || body->length == 1) {
                add_derived_clause(layer, part,
                                   (Clause){assumption->term, body, constraint->denial.statement}, &way_out,
                                   body->length > 1);
            }
        }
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
