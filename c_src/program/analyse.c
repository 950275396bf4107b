/* The dependency graph of the predicates, and what follows from it for each: see the flags of Predicate. */
#include "program/build.h"

#include "base/components.h"

typedef struct {
    Program *program;
    uint32_t first;     /* the predicate that is node 0 */
    VECTOR(bool) given; /* by variable: some call gives it a value */
    TermVector leaves;
} Analysis;

static void callees(void *context, uint32_t node, IndexVector *nodes) {
    const Program *program = ((const Analysis *)context)->program;
    const uint32_t first = ((const Analysis *)context)->first;
    const Predicate *predicate = own_predicate(program, first + node);
    for (uint32_t c = 0; predicate->has_rules && c < predicate->clauses.count; c++) {
        const Body *body = predicate->clauses.items[c].body;
        for (uint32_t i = 0; body && i < body->length; i++) {
            const Conjunct *conjunct = &body->conjuncts[i];
            if (conjunct->kind == CONJUNCT_CALL && conjunct->predicate >= first) {
                VECTOR_PUSH(program->job, *nodes, conjunct->predicate - first);
            }
        }
    }
}

static bool constructs(const Conjunct *conjunct) {
    if (conjunct->variable_count == 0 || (conjunct->negated && conjunct->kind != CONJUNCT_CALL)) {
        return false;
    }
    if (conjunct->kind != CONJUNCT_CALL && conjunct->kind != CONJUNCT_EQUAL) {
        return conjunct->kind == CONJUNCT_ENUMERATE || term_keyword(conjunct->term) == KEYWORD_EQ;
    }
    const Term core = atom_core(conjunct->term);
    for (uint32_t i = 0; i < term_arity(core); i++) {
        if (term_is_compound(term_argument(core, i)) && !term_is_closed(term_argument(core, i))) {
            return true;
        }
    }
    return false;
}

static void absorb_call(const Program *program, const Conjunct *call, Predicate *sum) {
    const Predicate *callee = program_predicate(program, call->predicate);
    const bool loops = callee->rank == sum->rank;
    sum->recursive |= loops;
    sum->negative_loop |= loops && call->negated;
    sum->abductive |= callee->abductive;
    sum->three_valued |= callee->three_valued;
    sum->unbounded |= callee->unbounded;
    sum->spells |= callee->spells;
    sum->constructs |= callee->constructs && !call->negated;
    sum->leads_to_walk |= (callee->walks || callee->leads_to_walk) && !call->negated;
    sum->tallies |= callee->tallies && !call->negated;
}

static void absorb_clause(Analysis *analysis, const Clause *clause, Predicate *sum) {
    const Program *program = analysis->program;
    const Body *body = clause->body;
    analysis->given.count = analysis->leaves.count = 0;
    while (analysis->given.count < body->variable_count) {
        VECTOR_PUSH(program->job, analysis->given, false);
    }
    for (uint32_t i = 0; i < body->length; i++) {
        const Conjunct *conjunct = &body->conjuncts[i];
        job_step(program->job, 1);
        sum->constructs |= constructs(conjunct);
        if (conjunct->kind != CONJUNCT_CALL) {
            continue;
        }
        absorb_call(program, conjunct, sum);
        const bool gives = !conjunct->negated && !program_predicate(program, conjunct->predicate)->loose;
        for (uint32_t v = 0; gives && v < conjunct->variable_count; v++) {
            analysis->given.items[conjunct->variables[v]] = true;
        }
    }
    if (!term_is_closed(clause->head)) {
        term_leaves(program->terms, clause->head, &analysis->leaves);
    }
    VECTOR_EACH (leaf, analysis->leaves) {
        sum->loose |= !analysis->given.items[term_number(*leaf)];
    }
}

static bool body_needs(const Program *program, const Body *body, uint32_t needs) {
    for (uint32_t i = 0; body && i < body->length; i++) {
        if (conjunct_needs(program, &body->conjuncts[i]) == needs) {
            return true;
        }
    }
    return false;
}

/* The first abducible that the first clause needs, if all the others do too. */
static uint32_t needed_abducible(const Program *program, const Predicate *predicate) {
    const Body *first = predicate->has_rules ? predicate->clauses.items[0].body : NULL;
    uint32_t needs = 0;
    for (uint32_t i = 0; first && i < first->length && !needs; i++) {
        needs = conjunct_needs(program, &first->conjuncts[i]);
    }
    for (uint32_t c = 1; needs && c < predicate->clauses.count; c++) {
        needs = body_needs(program, predicate->clauses.items[c].body, needs) ? needs : 0;
    }
    return needs;
}

static bool is_subterm(Term part, Term whole) {
    for (; term_is_compound(whole); whole = term_argument(whole, term_arity(whole) - 1)) {
        for (uint32_t i = 0; i < term_arity(whole); i++) {
            if (term_argument(whole, i) == part) {
                return true;
            }
        }
    }
    return false;
}

static uint32_t smaller_arguments(Term head, Term call) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < term_arity(head) && i < term_arity(call) && i < INDEXED_ARGUMENTS; i++) {
        mask |= (uint32_t)is_subterm(term_argument(call, i), term_argument(head, i)) << i;
    }
    return mask;
}

/* Sets `descending`, `shares_calls` and `shallow`. A head's variables are numbered before the others of its
 * clause. */
static void survey_calls(const Program *program, Predicate *predicate) {
    predicate->descending = predicate->recursive ? UINT32_MAX : 0;
    predicate->shallow = true;
    const Clause *recursive = NULL;
    for (uint32_t c = 0; predicate->has_rules && c < predicate->clauses.count; c++) {
        const Clause *clause = &predicate->clauses.items[c];
        for (uint32_t i = 0; clause->body && i < clause->body->length; i++) {
            const Conjunct *call = &clause->body->conjuncts[i];
            if (call->kind != CONJUNCT_CALL) {
                continue;
            }
            const Predicate *callee = program_predicate(program, call->predicate);
            predicate->shallow &=
                !callee->has_rules && term_variable_limit(call->term) <= term_variable_limit(clause->head);
            if (callee->rank == predicate->rank) {
                predicate->shares_calls |= recursive && recursive != clause;
                recursive = clause;
                predicate->descending &= smaller_arguments(atom_core(clause->head), atom_core(call->term));
            }
        }
    }
    predicate->shares_calls &= predicate->descending != 0;
}

static void analyse_component(void *context, const uint32_t *nodes, uint32_t count) {
    Analysis *analysis = context;
    Predicate *const predicates = own_predicate(analysis->program, analysis->first);
    Predicate sum = {.rank = ++analysis->program->ranks};
    for (uint32_t i = 0; i < count; i++) {
        predicates[nodes[i]].rank = sum.rank;
    }
    for (uint32_t i = 0; i < count; i++) {
        const Predicate *predicate = &predicates[nodes[i]];
        sum.abductive |= predicate->abducible;
        sum.constructs |= predicate->constructs || predicate->aggregate;
        sum.loose |= predicate->loose;
        sum.spells |= predicate->spells;
        for (uint32_t c = 0; predicate->has_rules && c < predicate->clauses.count; c++) {
            if (predicate->clauses.items[c].body) {
                absorb_clause(analysis, &predicate->clauses.items[c], &sum);
            }
        }
    }
    analysis->program->has_negative_loop |= sum.negative_loop;
    for (uint32_t i = 0; i < count; i++) {
        Predicate *predicate = &predicates[nodes[i]];
        predicate->abductive = sum.abductive;
        predicate->recursive = sum.recursive && !predicate->aggregate; /* its negative_loop says so */
        predicate->negative_loop = sum.negative_loop;
        predicate->three_valued = sum.three_valued || sum.negative_loop;
        predicate->constructs = sum.constructs;
        predicate->unbounded = sum.unbounded || (sum.recursive && sum.constructs);
        predicate->loose = sum.loose;
        predicate->spells = sum.spells;
        predicate->tallies =
            predicate->aggregate ? sum.abductive : sum.tallies && sum.loose && !sum.recursive;
        analysis->program->counts_assumptions |= predicate->tallies;
        survey_calls(analysis->program, predicate);
        predicate->leads_to_walk = sum.leads_to_walk && !sum.recursive;
        predicate->walks =
            sum.abductive && count == 1 && is_walk(analysis->program, analysis->first + nodes[i]);
        predicate->needs = predicate->abducible ? analysis->first + nodes[i] + 1
                                                : needed_abducible(analysis->program, predicate);
    }
}

void analyse_calls(Program *program, uint32_t first) {
    Analysis analysis = {.program = program, .first = first};
    find_components(program->job, &(Graph){program_predicate_count(program) - first, &analysis, callees,
                                           analyse_component});
    VECTOR_RELEASE(program->job, analysis.given);
    VECTOR_RELEASE(program->job, analysis.leaves);
}
