#include "best/descent.h"

#include "arith/symbolic.h"
#include "best/tuning.h"
#include "node/integer.h"

static Term witness(void *context, Term unknown) {
    Node *node = context;
    return node->arith ? arith_witness(node->arith, unknown) : unknown;
}

Term term_witness(Node *node, Term term) {
    return term_map(node->terms, normalise(node, term, NORMAL_FULL, NULL), witness, node);
}

static Number next_value(const IntegerDescent *descent) {
    TermStore *terms = descent->node->terms;
    if (descent->best == NUMBER_INFINITY) {
        return descent->careful ? descent->least : NUMBER_INFINITY;
    }
    const Number gap = number_subtract(terms, descent->best, descent->least);
    const Number half = number_is_finite(gap) ? number_divide(terms, gap, 2, ROUND_UP) : gap;
    return number_subtract(terms, descent->best, number_min(half, descent->careful ? 1 : descent->stride));
}

static Literal demand(void *self) {
    IntegerDescent *descent = self;
    Node *node = descent->node;
    if (descent->demand == NO_LITERAL && (descent->asked = next_value(descent)) != NUMBER_INFINITY) {
        const Term constraint = term_binary(node->terms, KEYWORD_LE, descent->expression,
                                            number_term(node->terms, descent->asked));
        descent->demand = descent->bookkeeping ? arith_literal(node_arith(node), constraint, false)
                                               : constraint_literal(node, NULL, constraint, true);
        if (descent->bookkeeping) {
            map_at(node->job, descent->bookkeeping, 1, descent->demand)->number = 1;
        }
    }
    return descent->demand;
}

static void refuted(void *self) {
    IntegerDescent *descent = self;
    descent->least = number_add(descent->node->terms, descent->asked, 1);
    descent->careful = descent->best != NUMBER_INFINITY;
    if (descent->asked == descent->best) {
        descent->best = NUMBER_INFINITY;
        descent->stride = 1;
    }
    descent->strides = 0;
    descent->demand = NO_LITERAL;
}

static bool solved(void *self) {
    IntegerDescent *descent = self;
    descent->best = number_max(descent->least, descent->value);
    descent->careful = false;
    descent->demand = NO_LITERAL;
    if (++descent->strides > SHORT_STRIDES) {
        descent->stride = number_multiply(descent->node->terms, descent->stride, 2);
    }
    return descent->best == descent->least;
}

static void forget(void *self) {
    IntegerDescent *descent = self;
    *descent = (IntegerDescent){.node = descent->node,
                                .expression = descent->expression,
                                .bookkeeping = descent->bookkeeping,
                                .least = descent->bookkeeping ? 0 : -NUMBER_INFINITY,
                                .best = NUMBER_INFINITY,
                                .stride = 1,
                                .demand = NO_LITERAL};
}

Descent descent_of(IntegerDescent *descent) {
    return (Descent){descent, demand, refuted, solved, forget};
}

static Term as_variable(void *context, Term unknown) {
    (void)context;
    return term_variable(term_number(unknown) + 1);
}

/* The strides have left every usual number behind, and the constraints of the branch set them no bound. */
bool descent_is_endless(const IntegerDescent *descent) {
    Node *node = descent->node;
    if (number_is_finite(descent->least) || descent->strides == 0 || descent->strides % ENDLESS_STRIDES) {
        return false;
    }
    const Term expression = normalise(node, descent->expression, NORMAL_FULL, NULL);
    VECTOR_LOCAL(node->job, TermVector, leaves);
    VECTOR_LOCAL(node->job, TermVector, residue);
    VECTOR_LOCAL(node->job, TermVector, goals);
    Numbering open = {0};
    term_leaves(node->terms, expression, &leaves);
    VECTOR_EACH (leaf, leaves) {
        numbering_of(node->job, &open, *leaf);
    }
    arith_residue(node_arith(node), &open.leaves, &residue);
    numbering_release(node->job, &open);
    VECTOR_PUSH(node->job, residue,
                term_binary(node->terms, KEYWORD_LE, expression, number_term(node->terms, descent->best)));
    VECTOR_EACH (goal, residue) {
        const Keyword name = term_keyword(*goal);
        if ((name >= KEYWORD_EQ && name <= KEYWORD_GE) || name == KEYWORD_IN) {
            VECTOR_PUSH(node->job, goals, term_map(node->terms, *goal, as_variable, NULL));
        }
    }
    VECTOR_PUSH(node->job, goals,
                term_binary(node->terms, KEYWORD_EQ, term_variable(0),
                            term_map(node->terms, expression, as_variable, NULL)));
    return !arith_range(node->terms, &goals, term_variable(0), &(Term){NO_TERM}, &(Term){NO_TERM});
}
