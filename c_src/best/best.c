#include "best/best.h"

#include "arith/symbolic.h"
#include "node/integer.h"
#include "rewrite/relation.h"

static Term as_unknown(void *context, Term variable) {
    (void)context;
    return term_unknown(term_number(variable));
}

static Criterion criterion_for(Node *node, Objective objective) {
    Criterion criterion = {.kind = objective.kind};
    if (objective.expression) {
        const Term value = term_map(node->terms, objective.expression, as_unknown, NULL);
        criterion.descent = job_allocate(node->job, sizeof(IntegerDescent));
        criterion.descent->node = node;
        criterion.descent->expression =
            objective.kind == OBJECTIVE_MAX ? term_unary(node->terms, KEYWORD_MINUS, value) : value;
    } else if (objective.kind != OBJECTIVE_COUNT) {
        criterion.ledger = job_allocate(node->job, sizeof(Ledger));
        criterion.ledger->prices = prices_of(node, objective.kind == OBJECTIVE_PROBABILITY);
        criterion.descent = &criterion.ledger->descent;
    }
    return criterion;
}

Best *best_create(Node *node, bool only_count, Retraction retract, void *host) {
    const RunOptions *options = &node->options;
    Best *best = job_duplicate(node->job, &(Best){.node = node}, sizeof *best);
    if (options->minimal == MINIMAL_CARDINALITY) {
        VECTOR_PUSH(node->job, best->criteria, (Criterion){.kind = OBJECTIVE_COUNT});
    }
    for (uint32_t i = 0; !only_count && i < options->objective_count; i++) {
        const Criterion criterion = criterion_for(node, options->objectives[i]);
        VECTOR_PUSH(node->job, best->criteria, criterion);
    }
    if (options->minimal == MINIMAL_SUBSET) {
        VECTOR_PUSH(node->job, best->criteria, (Criterion){.kind = OBJECTIVE_COUNT});
    }
    best->optimiser = optimiser_create(node->sat, best->criteria.count, options->anytime, retract, host);
    for (uint32_t i = 0; i < best->criteria.count; i++) {
        const Criterion *criterion = &best->criteria.items[i];
        if (criterion->ledger) {
            criterion->ledger->optimiser = best->optimiser;
            criterion->ledger->objective = i;
        } else if (criterion->descent) {
            optimiser_delegate(best->optimiser, i, descent_of(criterion->descent));
        }
    }
    return best;
}

/* A count that only breaks ties can leave out what has a price. */
static void take_atom(Best *best, Literal atom) {
    Literal payer = NO_LITERAL;
    bool priced = false;
    for (uint32_t i = 0; i < best->criteria.count; i++) {
        Ledger *ledger = best->criteria.items[i].ledger;
        const Term price = ledger ? ledger_price(ledger, node_slot(best->node, atom)->term, atom) : NO_TERM;
        const bool pays = ledger ? term_is_unknown(price) || price_weight(&ledger->prices, price) > 0
                                 : best->criteria.items[i].kind == OBJECTIVE_COUNT && !priced;
        payer = pays && payer == NO_LITERAL ? payer_of(best, atom) : payer;
        if (pays && ledger) {
            ledger_charge(ledger, (Charge){payer, price});
            priced |= !term_is_unknown(price);
        } else if (pays) {
            optimiser_add(best->optimiser, i, (Cost){payer, 1});
        }
    }
}

bool best_review(Best *best) {
    Node *node = best->node;
    while (best->known_atoms < node->relations->atoms.count) {
        const Literal atom = node->relations->atoms.items[best->known_atoms++];
        if (!row_is_guess(node, node_slot(node, atom)->record)) {
            take_atom(best, atom);
        }
    }
    VECTOR_EACH (criterion, best->criteria) {
        if (criterion->ledger && ledger_review(criterion->ledger)) {
            return true;
        }
    }
    return sat_has_news(node->sat);
}

/* A value of the expression's unknowns that is no integer, or NO_TERM. */
static Term ill_typed(Node *node, Term expression) {
    VECTOR_LOCAL(node->job, TermVector, leaves);
    term_leaves(node->terms, expression, &leaves);
    VECTOR_EACH (leaf, leaves) {
        const Term value = normalise(node, *leaf, NORMAL_BOUND, NULL);
        if (!term_is_unknown(value) && !term_is_integer(value)) {
            return value;
        }
    }
    return NO_TERM;
}

/* What is still to be done so that the constraint holds. */
static Literal require(Node *node, Term constraint) {
    const Literal literal = constraint_literal(node, NULL, constraint, true);
    if (sat_has_news(node->sat)) {
        return LITERAL_TRUE;
    }
    return sat_is_open(node->sat, literal)   ? literal
           : sat_is_true(node->sat, literal) ? NO_LITERAL
                                             : LITERAL_FALSE;
}

Literal best_settle(Best *best) {
    Node *node = best->node;
    Literal step = NO_LITERAL;
    for (uint32_t i = 0; step == NO_LITERAL && i < best->criteria.count; i++) {
        const Criterion *criterion = &best->criteria.items[i];
        const Term expression = is_expression(criterion) ? criterion->descent->expression : NO_TERM;
        if (criterion->ledger) {
            step = ledger_settle(criterion->ledger);
        } else if (expression && !ill_typed(node, expression)) {
            step = require(node, term_binary(node->terms, KEYWORD_EQ, expression, expression));
        }
    }
    return step;
}

static void measure(Node *node, IntegerDescent *descent) {
    const Term culprit = ill_typed(node, descent->expression);
    if (culprit) {
        node->joiner.current_statement = NO_STATEMENT;
        job_abort(node->job, FAULT_PROGRAM, "bad_objective", culprit);
    }
    descent->value =
        number_of_term(node->terms, arith_evaluate(node->terms, term_witness(node, descent->expression)));
}

bool best_measure(Best *best) {
    bool behind = false;
    for (uint32_t i = 0; i < best->criteria.count; i++) {
        const Criterion *criterion = &best->criteria.items[i];
        if (criterion->ledger) {
            behind |= optimiser_exceeds(best->optimiser, i, ledger_weigh(criterion->ledger));
        } else if (criterion->descent) {
            measure(best->node, criterion->descent);
        }
        behind |= criterion->descent && criterion->descent->expression &&
                  number_less(criterion->descent->value, criterion->descent->least);
    }
    return behind;
}

/* The equation that gives what is open of a criterion the value of the solution; or NO_TERM. */
static Term pin_of(Best *best, const Criterion *criterion) {
    Node *node = best->node;
    Term open = criterion->descent ? criterion->descent->expression : NO_TERM;
    if (open && criterion->ledger) {
        VECTOR_LOCAL(node->job, TermVector, prices);
        ledger_list(criterion->ledger, &prices);
        open = term_small(0);
        VECTOR_EACH (price, prices) {
            if (term_is_unknown(*price) && term_is_integer(term_witness(node, *price))) {
                open = term_binary(node->terms, KEYWORD_PLUS, open, *price);
            }
        }
    }
    return open ? term_binary(node->terms, KEYWORD_EQ, open,
                              arith_evaluate(node->terms, term_witness(node, open)))
                : NO_TERM;
}

Literal best_pin(Best *best) {
    VECTOR_EACH (criterion, best->criteria) {
        const Term pin = pin_of(best, criterion);
        const Literal step = pin ? require(best->node, pin) : NO_LITERAL;
        if (step != NO_LITERAL) {
            return step;
        }
    }
    return NO_LITERAL;
}

void best_restate(Best *best, LiteralVector *premises) {
    VECTOR_EACH (criterion, best->criteria) {
        const Term pin = criterion->ledger ? pin_of(best, criterion) : NO_TERM;
        for (uint32_t i = pin ? premises->count : 0; i-- > 0;) {
            if (map_get(&criterion->ledger->bookkeeping, 1, premises->items[i]).number) {
                premises->items[i] = LITERAL_TRUE;
            }
        }
        if (pin) {
            const Literal literal = constraint_literal(best->node, NULL, pin, true);
            VECTOR_PUSH(best->node->job, *premises, literal);
        }
    }
}
