/* How the result of an aggregate follows from its elements, and the end of a branch, where it must have no
 * more of them. */
#include "deduce/fold.h"
#include "node/integer.h"
#include "node/rule.h"
#include "rewrite/aggregate.h"
#include "rewrite/goal.h"

static AggregateKind kind_of(const Node *node, const Aggregate *aggregate) {
    return program_predicate(node->program, aggregate->predicate)->aggregate;
}

static Term weight_of(Node *node, const Aggregate *aggregate, Term element) {
    return element_weight(&node->joiner, program_predicate(node->program, aggregate->predicate), element);
}

/* One way, and it makes the unknowns integers. */
static Literal comparison(Node *node, Term left, Keyword relation, Term right) {
    return constraint_literal(node, NULL, term_binary(node->terms, relation, left, right), false);
}

/* Two ways, on unknowns that only the store knows. */
static Literal bound(Node *node, Term left, Keyword relation, int64_t right) {
    return arith_literal(node_arith(node), term_binary(node->terms, relation, left, term_small(right)), true);
}

static void add_implication(const Node *node, const Aggregate *aggregate, Literal guard, Literal head) {
    SAT_ADD(node->sat, literal_not(aggregate->active), literal_not(guard), head);
}

/* An expression that is the weight if the element counts, and else 0. */
static Term summand(Node *node, const Aggregate *aggregate, const Element *element) {
    const Term weight = weight_of(node, aggregate, element->term);
    const Term share = node_new_unknown(node);
    if (!term_is_integer(weight)) {
        add_implication(node, aggregate, element->counts, comparison(node, share, KEYWORD_EQ, weight));
        add_implication(node, aggregate, literal_not(element->counts),
                        comparison(node, share, KEYWORD_EQ, term_small(0)));
        return share;
    }
    const Literal one = bound(node, share, KEYWORD_GE, 1);
    SAT_ADD(node->sat, bound(node, share, KEYWORD_GE, 0));
    SAT_ADD(node->sat, bound(node, share, KEYWORD_LE, 1));
    SAT_ADD(node->sat, literal_not(one), element->counts);
    SAT_ADD(node->sat, one, literal_not(element->counts));
    return term_binary(node->terms, KEYWORD_TIMES, weight, share);
}

static void tie_sum(Node *node, Aggregate *aggregate) {
    const Term whole = aggregate->rest;
    Term sum = aggregate->listed ? term_small(0) : node_new_unknown(node);
    if (!aggregate->listed) {
        aggregate->rest = sum;
        aggregate->beyond[0] = bound(node, sum, KEYWORD_GT, 0);
        aggregate->beyond[1] = bound(node, sum, KEYWORD_LT, 0);
    }
    for (unsigned negative = 0; negative < 2; negative++) {
        if (!aggregate->signs[negative]) {
            SAT_ADD(node->sat, literal_not(aggregate->beyond[negative]));
        }
    }
    for (uint32_t i = aggregate->tied; i < aggregate->elements.count; i++) {
        sum = term_binary(node->terms, KEYWORD_PLUS, sum,
                          summand(node, aggregate, &aggregate->elements.items[i]));
    }
    add_implication(node, aggregate, LITERAL_TRUE,
                    arith_literal(node_arith(node), term_binary(node->terms, KEYWORD_EQ, whole, sum), false));
}

static void tie_extreme(Node *node, Aggregate *aggregate) {
    const Keyword outdoes = kind_of(node, aggregate) == AGGREGATE_MAX ? KEYWORD_GE : KEYWORD_LE;
    VECTOR_LOCAL(node->job, LiteralVector, ways);
    VECTOR_PUSH(node->job, ways, literal_not(aggregate->beyond[0]));
    for (uint32_t i = aggregate->tied; i < aggregate->elements.count; i++) {
        const Element *element = &aggregate->elements.items[i];
        const Term weight = weight_of(node, aggregate, element->term);
        const Literal peak = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
        add_implication(node, aggregate, element->holds, aggregate->defined);
        add_implication(node, aggregate, element->holds,
                        comparison(node, aggregate->result, outdoes, weight));
        add_implication(node, aggregate, peak, element->holds);
        add_implication(node, aggregate, peak, comparison(node, aggregate->result, KEYWORD_EQ, weight));
        VECTOR_PUSH(node->job, aggregate->peaks, peak);
        VECTOR_PUSH(node->job, ways, peak);
    }
    aggregate->beyond[0] =
        aggregate->listed ? LITERAL_FALSE : node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    VECTOR_PUSH(node->job, ways, aggregate->beyond[0]);
    sat_add(node->sat, ways.items, ways.count, CLAUSE_KEPT);
}

static void tie_list(Node *node, Aggregate *aggregate) {
    VECTOR_LOCAL(node->job, TermVector, tails);
    aggregate->result = term_of_keyword(node->terms, KEYWORD_NIL);
    for (uint32_t i = aggregate->elements.count; i-- > 0;) {
        const Element *element = &aggregate->elements.items[i];
        const Term tail = aggregate->result;
        const Term longer = term_binary(node->terms, KEYWORD_CONS, term_argument(element->term, 0), tail);
        aggregate->result = node_new_unknown(node);
        add_implication(node, aggregate, element->counts,
                        equality_literal(node, aggregate->result, longer, false));
        add_implication(node, aggregate, literal_not(element->counts),
                        equality_literal(node, aggregate->result, tail, false));
        VECTOR_PUSH(node->job, tails, aggregate->result);
    }
    aggregate->rest = term_tuple(node->terms, tails.count, tails.items);
}

void aggregate_tie(Node *node, Aggregate *aggregate) {
    const AggregateKind kind = kind_of(node, aggregate);
    (kind == AGGREGATE_SUM ? tie_sum : kind == AGGREGATE_BAG ? tie_list : tie_extreme)(node, aggregate);
    aggregate->tied = aggregate->elements.count;
    aggregate->witnessed[0] = aggregate->witnessed[1] = false;
}

/* The head of the elements' clause, with the globals of the call and new unknowns. */
static Term new_witness(Node *node, const Aggregate *aggregate) {
    const Term head = program_predicate(node->program, aggregate->call.predicate)->clauses.items[0].head;
    VECTOR_LOCAL(node->job, TermVector, values);
    while (values.count < term_variable_limit(head)) {
        const Term unknown = node_new_unknown(node);
        VECTOR_PUSH(node->job, values, unknown);
    }
    for (uint32_t i = 0; i + 1 < term_arity(head); i++) {
        values.items[term_number(term_argument(head, i))] = term_argument(aggregate->call.term, i);
    }
    return term_instantiate(node->terms, head, values.items);
}

void aggregates_demand_witness(Node *node) {
    Aggregate *aggregate = node->aggregates->all[0].items[node->aggregates->cursors[0]];
    const unsigned negative = !sat_is_true(node->sat, aggregate->beyond[0]);
    const Literal beyond = aggregate->beyond[negative];
    const Term witness = new_witness(node, aggregate);
    const Term weight = weight_of(node, aggregate, last_argument(witness));
    aggregate->witnessed[negative] = true;
    aggregate_demand(node, aggregate, beyond, goal_literal(node, aggregate->call.predicate, witness));
    add_implication(node, aggregate, beyond,
                    kind_of(node, aggregate) == AGGREGATE_SUM
                        ? comparison(node, weight, negative ? KEYWORD_LT : KEYWORD_GT, term_small(0))
                        : comparison(node, aggregate->result, KEYWORD_EQ, weight));
    for (uint32_t i = 0; i < aggregate->tied; i++) {
        const Element *element = &aggregate->elements.items[i];
        SAT_ADD(node->sat, literal_not(aggregate->active), literal_not(beyond), literal_not(element->holds),
                literal_not(equality_literal(node, last_argument(witness), element->term, true)));
    }
}

static Literal close_one(Node *node, Aggregate *aggregate) {
    const Sat *sat = node->sat;
    for (uint32_t left = aggregate->tied; left > 0; left--) {
        aggregate->cursor = (aggregate->cursor ? aggregate->cursor : aggregate->tied) - 1;
        if (sat_is_open(sat, aggregate->elements.items[aggregate->cursor].holds)) {
            return literal_not(aggregate->elements.items[aggregate->cursor].holds);
        }
    }
    job_step(node->job, 1 + aggregate->tied / 8);
    for (unsigned negative = 0; negative < 2; negative++) {
        const Literal beyond = aggregate->beyond[negative];
        if (sat_is_open(sat, beyond)) {
            return literal_not(beyond);
        }
        if (sat_is_true(sat, beyond) && aggregate->marked) {
            return LITERAL_FALSE;
        }
        if (sat_is_true(sat, beyond) && !aggregate->witnessed[negative]) {
            return LITERAL_TRUE;
        }
    }
    return NO_LITERAL;
}

/* These come last, when the weights are what the assumptions make them. */
static Literal open_peak(const Node *node) {
    VECTOR_EACH (aggregate, node->aggregates->all[0]) {
        VECTOR_EACH (peak, (*aggregate)->peaks) {
            if (sat_is_open(node->sat, *peak) && sat_is_true(node->sat, (*aggregate)->active)) {
                return literal_not(*peak);
            }
        }
    }
    return NO_LITERAL;
}

Literal aggregates_close(Node *node, bool lists) {
    Aggregates *aggregates = node->aggregates;
    Literal outcome = NO_LITERAL;
    for (uint32_t left = aggregates ? aggregates->all[lists].count : 0; left > 0; left--) {
        Aggregate *aggregate = aggregates->all[lists].items[aggregates->cursors[lists]];
        const Literal choice =
            sat_is_true(node->sat, aggregate->active) ? close_one(node, aggregate) : NO_LITERAL;
        if (choice != NO_LITERAL && choice != LITERAL_FALSE) {
            return choice;
        }
        outcome = choice == LITERAL_FALSE ? choice : outcome;
        aggregates->cursors[lists] = (aggregates->cursors[lists] + 1) % aggregates->all[lists].count;
    }
    return outcome == NO_LITERAL && aggregates && !lists ? open_peak(node) : outcome;
}
