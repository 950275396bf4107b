/* The criteria in the ground solver, where each is a sum. That of an expression is its rank among the
 * instances of the query, unless it is the same expression over quantities in all of them. */
#include <stdlib.h>

#include "arith/symbolic.h"
#include "best/best.h"

typedef struct {
    Number value;
    uint32_t instance;
} Valued;

static int compare_values(const void *left, const void *right) {
    return number_compare(((const Valued *)left)->value, ((const Valued *)right)->value);
}

static Term binding(void *context, Term unknown) {
    return term_argument(*(const Term *)context, term_number(unknown));
}

/* The expression for an instance of the query: its value, or an expression over quantities; or NO_TERM. */
static Term instance_value(Node *node, Term expression, Term instance) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, expression, &leaves);
    VECTOR_EACH (leaf, leaves) {
        if (!term_is_integer(binding(&instance, *leaf)) && !term_is_unknown(binding(&instance, *leaf))) {
            return NO_TERM;
        }
    }
    const Term value = term_map(node->terms, expression, binding, &instance);
    return term_has_unknown(value) ? value : arith_evaluate(node->terms, value);
}

static bool add_ranks(Best *best, uint32_t number, GroundSolver *solver, const GroundProgram *program) {
    Node *node = best->node;
    Criterion *criterion = &best->criteria.items[number];
    typedef VECTOR(Valued) ValuedVector;
    VECTOR_LOCAL(node->job, ValuedVector, sorted);
    VECTOR_LOCAL(node->job, IndexVector, ranks);
    Term shared = NO_TERM;
    VECTOR_EACH (goal, program->goals) {
        const Term value =
            instance_value(node, criterion->descent->expression, program->atoms.items[*goal].term);
        if (!value || (shared && value != shared) || (ranks.count && term_has_unknown(value))) {
            return false;
        }
        if (term_has_unknown(value)) {
            shared = value;
            continue;
        }
        VECTOR_PUSH(node->job, sorted, (Valued){number_of_term(node->terms, value), ranks.count});
        VECTOR_PUSH(node->job, ranks, 0);
    }
    if (shared) {
        return solver_weigh(solver, number, shared, &criterion->offset);
    }
    if (sorted.count) {
        qsort(sorted.items, sorted.count, sizeof(Valued), compare_values);
    }
    VECTOR_EACH (next, sorted) {
        if (next == sorted.items || next->value != next[-1].value) {
            VECTOR_PUSH(node->job, criterion->ranks, number_term(node->terms, next->value));
        }
        ranks.items[next->instance] = criterion->ranks.count - 1;
    }
    solver_rank(solver, number, &ranks);
    return true;
}

static bool add_prices(Best *best, uint32_t number, GroundSolver *solver, const GroundProgram *program) {
    Ledger *ledger = best->criteria.items[number].ledger;
    Weight total = 0;
    for (uint32_t i = program->assumable.count; i-- > 0;) {
        const GroundAtom *atom = &program->atoms.items[program->assumable.items[i]];
        if (ground_is_guess(best->node->program, atom)) {
            continue;
        }
        const Term price = ledger ? ledger_price(ledger, atom->term, NO_LITERAL) : term_small(1);
        if (!price || term_is_unknown(price)) {
            return false;
        }
        const Weight weight = ledger ? price_weight(&ledger->prices, price) : 1;
        total += term_is_integer(price) ? weight : 0;
        solver_charge(solver, number, literal_of(program->assumable.items[i]), weight);
    }
    return total < EXACT_WEIGHT;
}

typedef struct {
    Term values; /* a tuple */
    uint32_t instance;
} Ranked;

static int compare_ranked(const void *left, const void *right) {
    const Ranked *a = left;
    const Ranked *b = right;
    IntegerView views[2];
    int order = 0;
    for (uint32_t i = 0; order == 0 && i < term_arity(a->values); i++) {
        order = mpz_cmp(term_mpz(term_argument(a->values, i), &views[0]),
                        term_mpz(term_argument(b->values, i), &views[1]));
    }
    return order ? order : (a->instance > b->instance) - (a->instance < b->instance);
}

/* Where the instance of the query gives each criterion its value, there is nothing to optimise. */
static bool sort_instances(Best *best, uint32_t count, GroundSolver *solver, const GroundProgram *program) {
    Node *node = best->node;
    typedef VECTOR(Ranked) RankedVector;
    VECTOR_LOCAL(node->job, RankedVector, sorted);
    VECTOR_LOCAL(node->job, TermVector, values);
    VECTOR_LOCAL(node->job, IndexVector, places);
    VECTOR_EACH (goal, program->goals) {
        for (values.count = 0; values.count < count;) {
            const Criterion *criterion = &best->criteria.items[values.count];
            const Term value = is_expression(criterion) ? instance_value(node, criterion->descent->expression,
                                                                         program->atoms.items[*goal].term)
                                                        : NO_TERM;
            if (!value || !term_is_integer(value)) {
                return false;
            }
            VECTOR_PUSH(node->job, values, value);
        }
        VECTOR_PUSH(node->job, sorted, (Ranked){term_tuple(node->terms, count, values.items), sorted.count});
    }
    if (sorted.count) {
        qsort(sorted.items, sorted.count, sizeof(Ranked), compare_ranked);
    }
    VECTOR_EACH (next, sorted) {
        VECTOR_PUSH(node->job, places, next->instance);
    }
    solver_sort(solver, &places);
    return true;
}

/* The solver's answers are minimal without a count. */
bool best_ground(Best *best, GroundSolver *solver, const GroundProgram *program) {
    const RunOptions *options = &best->node->options;
    const uint32_t count = best->criteria.count - (options->minimal == MINIMAL_SUBSET);
    if (count == 0 || (!options->anytime && sort_instances(best, count, solver, program))) {
        return true;
    }
    best->ground = solver_optimise(solver, count, options->minimal == MINIMAL_CARDINALITY, options->anytime);
    for (uint32_t i = 0; i < count; i++) {
        const Criterion *criterion = &best->criteria.items[i];
        if (!(is_expression(criterion) ? add_ranks : add_prices)(best, i, solver, program)) {
            return false;
        }
    }
    return true;
}
