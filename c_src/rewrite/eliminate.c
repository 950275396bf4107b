/* Universal variables that occur only in constraints: the conditions under which they have a solution. */
#include "arith/symbolic.h"
#include "node/integer.h"
#include "node/rule.h"
#include "rewrite/rest.h"

static bool is_negation(Term item) {
    return term_is(item, KEYWORD_COMPLEMENT, 1);
}

static bool add_solutions(Node *node, Consequence *consequence, const TermVector *constraints,
                          const Undecided *why) {
    TermVector disjuncts = {0};
    if (constraints->count == 0) {
        VECTOR_PUSH(node->job, disjuncts, term_of_keyword(node->terms, KEYWORD_NIL));
    } else if (!arith_eliminate(node->terms, constraints, &disjuncts)) {
        return false;
    }
    const uint32_t common = consequence->conditions.count;
    VECTOR_EACH (disjunct, disjuncts) {
        for (Term list = *disjunct; term_is_compound(list); list = term_argument(list, 1)) {
            const Term item = term_argument(list, 0);
            const Literal holds =
                constraint_literal(node, NULL, is_negation(item) ? term_argument(item, 0) : item, true);
            VECTOR_PUSH(node->job, consequence->conditions, is_negation(item) ? holds : literal_not(holds));
        }
        add_consequence(node, consequence, why);
        consequence->conditions.count = common;
    }
    VECTOR_RELEASE(node->job, disjuncts);
    return true;
}

static void add_unknowns(const Rest *rest, Numbering *unknowns, bool negated) {
    VECTOR_EACH (item, rest->constraints) {
        if (is_negation(*item) == negated) {
            add_leaves(rest->node, unknowns, *item, false);
        }
    }
}

/* The elimination takes unknowns for integers. One that is none makes a constraint false, and so a negated
 * one true: if it occurs only in those, or may be a float, the instance comes again with its value. */
bool rest_add_cases(const Rest *rest, Consequence *consequence, const Undecided *why) {
    Node *node = rest->node;
    Numbering unknowns = {0};
    add_unknowns(rest, &unknowns, false);
    const uint32_t typed = rest->may_float ? 0 : unknowns.leaves.count;
    const uint32_t common = consequence->conditions.count;
    add_unknowns(rest, &unknowns, true);
    VECTOR_EACH (unknown, unknowns.leaves) {
        const Literal integer = integer_literal(node, *unknown);
        VECTOR_PUSH(node->job, consequence->conditions, literal_not(integer));
    }
    const bool known = add_solutions(node, consequence, &rest->constraints, why);
    consequence->conditions.count = common;
    for (uint32_t i = typed; known && i < unknowns.leaves.count; i++) {
        const Literal integer = integer_literal(node, unknowns.leaves.items[i]);
        if (!sat_is_settled(node->sat, integer)) {
            rule_add(node, &(RuleDraft){.kind = RULE_SPLIT,
                                        .tier = TIER_PLAIN,
                                        .owner = NO_LITERAL,
                                        .guards = node->refuter->guards.items,
                                        .guard_count = node->refuter->guards.count,
                                        .conditions = &integer,
                                        .condition_count = 1});
            await_values(node, literal_not(integer), term_tuple(node->terms, 1, &unknowns.leaves.items[i]),
                         (Undecided){0});
        }
    }
    numbering_release(node->job, &unknowns);
    return known;
}

bool rest_eliminate(const Rest *rest, Term tests) {
    if (rest->needed.leaves.count) {
        return false;
    }
    Consequence consequence = gather_conditions(rest->node);
    gather_heads(rest->node, &consequence, tests);
    const bool known = rest_add_cases(rest, &consequence, NULL);
    consequence_release(rest->node->job, &consequence);
    return known;
}

/* Whether an item says that the variable is not below a ground term, or not above a closed one. */
static bool is_plain_bound(Term item, Term variable) {
    const Keyword relation = term_keyword(item);
    const bool left = term_argument(item, 0) == variable;
    const Term other = term_argument(item, left);
    if (relation == KEYWORD_IN || term_argument(item, !left) != variable) {
        return relation == KEYWORD_IN && left && term_is(other, KEYWORD_RANGE, 2);
    }
    const bool upper = (relation == KEYWORD_LT || relation == KEYWORD_LE) == left;
    return relation >= KEYWORD_LT && relation <= KEYWORD_GE &&
           (upper ? term_is_closed(other) : term_is_ground(other));
}

static bool is_gap(Term item, Term variable) {
    const Term test = is_negation(item) ? term_argument(item, 0) : item;
    const bool left = term_argument(test, 0) == variable;
    return term_keyword(test) == (is_negation(item) ? KEYWORD_EQ : KEYWORD_NE) &&
           term_argument(test, !left) == variable && term_is_closed(term_argument(test, left));
}

bool rest_try_least_values(const Rest *rest) {
    TermStore *terms = rest->node->terms;
    VECTOR_LOCAL(terms->job, TermVector, bounds);
    if (rest->needed.leaves.count || rest->constrained.leaves.count != 1) {
        return false;
    }
    const Term variable = rest->constrained.leaves.items[0];
    VECTOR_EACH (item, rest->constraints) {
        if (!is_gap(*item, variable) && (is_negation(*item) || !is_plain_bound(*item, variable))) {
            return false;
        }
        if (!is_gap(*item, variable)) {
            VECTOR_PUSH(terms->job, bounds, *item);
        }
    }
    const uint32_t gaps = rest->constraints.count - bounds.count;
    Term low = NO_TERM;
    VECTOR_PUSH(terms->job, bounds, term_binary(terms, KEYWORD_LE, variable, term_small(TERM_SMALL_MAX)));
    if (gaps < 2 || !arith_range(terms, &bounds, variable, &low, &(Term){NO_TERM}) || !term_is_small(low) ||
        term_small_value(low) > TERM_SMALL_MAX - gaps) {
        return false;
    }
    VECTOR_LAST(bounds) = term_binary(terms, KEYWORD_LE, variable, term_small(term_small_value(low) + gaps));
    return machine_enumerate(rest->machine, &bounds, variable, gaps);
}
