/* Universal variables that occur only in constraints: the conditions under which they have a solution. */
#include "arith/symbolic.h"
#include "node/implication.h"
#include "node/integer.h"
#include "node/rest.h"

enum {
    MOST_UNTYPED = 6
};

static bool is_negation(Term item) {
    return term_is(item, KEYWORD_COMPLEMENT, 1);
}

static bool add_solutions(Node *node, const TermVector *constraints, const Doubt *doubt) {
    TermVector disjuncts = {0};
    if (constraints->count == 0) {
        VECTOR_PUSH(node->job, disjuncts, term_of_keyword(node->terms, KEYWORD_NIL));
    } else if (!arith_eliminate(node->terms, constraints, &disjuncts)) {
        return false;
    }
    const uint32_t common = node->conditions.count;
    VECTOR_EACH (disjunct, disjuncts) {
        for (Term list = *disjunct; term_is_compound(list); list = term_argument(list, 1)) {
            const Term item = term_argument(list, 0);
            const Literal holds =
                constraint_literal(node, NULL, is_negation(item) ? term_argument(item, 0) : item, true);
            VECTOR_PUSH(node->job, node->conditions, is_negation(item) ? holds : literal_not(holds));
        }
        add_consequence(node, doubt);
        node->conditions.count = common;
    }
    VECTOR_RELEASE(node->job, disjuncts);
    return true;
}

/* The case in which these of the unknowns are no integers, and the others are. */
static bool add_case(const Rest *rest, const Numbering *unknowns, uint32_t typed, uint32_t others,
                     const Doubt *doubt) {
    Node *node = rest->node;
    const uint32_t common = node->conditions.count;
    Numbering excluded = {0};
    TermVector kept = {0};
    for (uint32_t i = 0; i < unknowns->leaves.count; i++) {
        const bool other = i >= typed && (others >> (i - typed) & 1U);
        const Literal integer = integer_literal(node, unknowns->leaves.items[i]);
        VECTOR_PUSH(node->job, node->conditions, other ? integer : literal_not(integer));
        if (other) {
            numbering_of(node->job, &excluded, unknowns->leaves.items[i]);
        }
    }
    VECTOR_EACH (item, rest->constraints) {
        bool holds = false;
        node->leaves.count = 0;
        term_leaves(node->terms, *item, &node->leaves);
        VECTOR_EACH (leaf, node->leaves) {
            holds = holds || numbering_has(&excluded, *leaf);
        }
        if (!holds) {
            VECTOR_PUSH(node->job, kept, *item);
        }
    }
    const bool known = add_solutions(node, &kept, doubt);
    node->conditions.count = common;
    numbering_release(node->job, &excluded);
    VECTOR_RELEASE(node->job, kept);
    return known;
}

static void add_unknowns(const Rest *rest, Numbering *unknowns, bool negated) {
    VECTOR_EACH (item, rest->constraints) {
        if (is_negation(*item) == negated) {
            add_leaves(rest->node, unknowns, *item, false);
        }
    }
}

/* The elimination takes unknowns for integers. One that is none makes a constraint false, and so a negated
 * one true: each set of the unknowns that occur only in negated constraints is a case of its own. */
bool rest_add_cases(const Rest *rest, const Doubt *doubt) {
    Numbering unknowns = {0};
    add_unknowns(rest, &unknowns, false);
    const uint32_t typed = unknowns.leaves.count;
    add_unknowns(rest, &unknowns, true);
    const uint32_t untyped = unknowns.leaves.count - typed;
    bool known = untyped <= MOST_UNTYPED;
    for (uint32_t others = 0; known && others < 1U << untyped; others++) {
        known = add_case(rest, &unknowns, typed, others, doubt);
    }
    numbering_release(rest->node->job, &unknowns);
    return known;
}
