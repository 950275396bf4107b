/* Three rewritings of a whole program. Each moves part of a predicate to a hidden twin with the same atoms.
 */
#include "program/build.h"

static Conjunct call_of(Program *program, uint32_t callee, Term atom, bool negated) {
    const Term core = atom_core(atom);
    const Term term = program_predicate(program, callee)->strongly_negated
                          ? term_unary(program->terms, KEYWORD_MINUS, core)
                          : core;
    return with_variables(program, (Conjunct){.term = term, .predicate = callee, .negated = negated});
}

/* The head holds if the first callee does, and the second, if there is one, does not. */
static void add_forwarding_clause(Program *program, uint32_t number, Term head, uint32_t count,
                                  const uint32_t *callees) {
    const bool defined = own_predicate(program, number)->defined;
    const Conjunct calls[] = {call_of(program, callees[0], head, false),
                              call_of(program, callees[count - 1], head, true)};
    add_derived_clause(program, number, (Clause){head, NULL, NO_STATEMENT}, calls, count);
    own_predicate(program, number)->defined = defined;
}

/* The twin takes the predicate's right to be assumed. */
static uint32_t add_twin(Program *program, uint32_t number) {
    const uint32_t twin = add_namesake(program, number);
    Predicate *from = own_predicate(program, number);
    Predicate *to = own_predicate(program, twin);

    to->guess = from->guess;
    to->abducible = from->abducible;
    from->abducible = false;
    return twin;
}

/* The twin that holds where there are grounds for the predicate. */
static uint32_t move_grounds(Program *program, uint32_t number) {
    const uint32_t twin = add_twin(program, number);
    Predicate *from = own_predicate(program, number);
    VECTOR_EACH (clause, from->clauses) {
        add_clause(program, twin, *clause);
    }
    from->clauses.count = 0;
    return twin;
}

static bool can_hold(const Predicate *predicate) {
    return predicate->clauses.count || predicate->abducible;
}

static bool is_default(const Clause *clause, uint32_t opposite) {
    for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
        const Conjunct *call = &clause->body->conjuncts[i];
        if (call->kind == CONJUNCT_CALL && call->negated && call->predicate == opposite &&
            atom_core(call->term) == atom_core(clause->head)) {
            return true;
        }
    }
    return false;
}

/* The predicate without its clauses of the form `p :- not(-p), ...`. These cannot lead to a contradiction,
 * and often hold of infinitely many terms. */
static uint32_t without_defaults(Program *program, uint32_t number, uint32_t opposite) {
    const Predicate original = *own_predicate(program, number);
    bool any = false;
    VECTOR_EACH (clause, original.clauses) {
        any = any || is_default(clause, opposite);
    }
    if (!any) {
        return number;
    }
    const uint32_t rest = add_namesake(program, number);
    VECTOR_EACH (clause, original.clauses) {
        if (!is_default(clause, opposite)) {
            add_clause(program, rest, *clause);
        }
    }
    return rest;
}

/* The cr transformation: p holds if there are grounds for p and none for -p, and the other way round. */
static void rewrite_pair(Program *program, uint32_t positive, uint32_t negative) {
    if (program->reading == STRONG_CONSISTENT) {
        const Term atom = general_atom(program, positive);
        const Conjunct both[] = {
            call_of(program, without_defaults(program, positive, negative), atom, false),
            call_of(program, without_defaults(program, negative, positive), atom, false)};
        const Body body = {job_duplicate(program->job, both, sizeof both), NULL, 2,
                           term_variable_limit(atom)};
        VECTOR_PUSH(
            program->job, program->constraints,
            (Constraint){.denial = {NO_TERM, job_duplicate(program->job, &body, sizeof body), NO_STATEMENT}});
        return;
    }
    const uint32_t pro = move_grounds(program, positive);
    const uint32_t contra = move_grounds(program, negative);
    add_forwarding_clause(program, positive, general_atom(program, positive), 2,
                          (const uint32_t[]){pro, contra});
    add_forwarding_clause(program, negative, general_atom(program, negative), 2,
                          (const uint32_t[]){contra, pro});
}

void rewrite_strong_negation(Program *program) {
    const uint32_t count = program->predicates.count;
    for (uint32_t number = 0; number < count; number++) {
        const Predicate *negative = own_predicate(program, number);
        if (!negative->strongly_negated || !can_hold(negative)) {
            continue;
        }
        const uint32_t positive = program_find(program, negative->name, negative->arity, false);
        if (positive != NO_PREDICATE && can_hold(own_predicate(program, positive))) {
            program->has_strong_pair = true;
            rewrite_pair(program, positive, number);
        }
    }
}

/* An abducible with clauses gets one more, by which it is assumed. */
void separate_assumptions(Program *program) {
    const uint32_t count = program->predicates.count;
    for (uint32_t number = 0; number < count; number++) {
        if (own_predicate(program, number)->abducible && own_predicate(program, number)->clauses.count) {
            const uint32_t twin = add_twin(program, number);
            add_forwarding_clause(program, number, general_atom(program, number), 1, &twin);
        }
    }
}

static Term shift_variable(void *context, Term variable) {
    return term_variable(term_number(variable) + *(const uint32_t *)context);
}

/* The first variables of the clause are those of the declaration's head. */
static void add_conditional_clause(Program *program, const Declaration *declaration, uint32_t twin) {
    const Term condition = general_atom(program, declaration->condition);
    uint32_t count = term_variable_limit(condition);
    const Term head = declaration->atom
                          ? declaration->atom
                          : term_map(program->terms, general_atom(program, twin), shift_variable, &count);
    const Conjunct calls[] = {call_of(program, declaration->condition, condition, false),
                              call_of(program, twin, head, false)};
    const Body body = {.variable_count = declaration->atom ? count : count + term_arity(atom_core(head))};
    const bool defined = own_predicate(program, declaration->predicate)->defined;
    add_derived_clause(program, declaration->predicate, (Clause){head, &body, NO_STATEMENT}, calls, 2);
    own_predicate(program, declaration->predicate)->defined = defined;
}

/* A predicate of which only some instances are declared gets a clause for each, by which that is assumed. */
void restrict_assumptions(Program *program) {
    Map twins = {0};
    VECTOR_EACH (declaration, program->declarations) {
        if (own_predicate(program, declaration->predicate)->abducible) {
            continue;
        }
        MapValue *entry = map_at(program->job, &twins, declaration->predicate + 1, 0);
        entry->number = entry->number ? entry->number : add_twin(program, declaration->predicate);
        const uint32_t twin = (uint32_t)entry->number;
        own_predicate(program, twin)->abducible = true;
        if (declaration->condition == NO_PREDICATE) {
            add_forwarding_clause(program, declaration->predicate, declaration->atom, 1, &twin);
        } else {
            add_conditional_clause(program, declaration, twin);
        }
    }
    map_release(program->job, &twins);
}
