#include "best/ledger.h"

#include <math.h>

#include "best/tuning.h"
#include "node/integer.h"
#include "node/rule.h"
#include "rewrite/relation.h"

Term ledger_price(Ledger *ledger, Term atom, Literal literal) {
    Node *node = ledger->prices.node;
    Term price = map_get(&ledger->known, atom, 0).number;
    if (!price && !(price = price_of(&ledger->prices, atom)) && literal != NO_LITERAL) {
        price = node_new_unknown(node);
        const Literal goal = price_goal(&ledger->prices, atom, price);
        SAT_ADD(node->sat, literal_not(literal), goal);
    }
    return map_at(node->job, &ledger->known, atom, 0)->number = price;
}

void ledger_charge(Ledger *ledger, Charge charge) {
    Job *job = ledger->prices.node->job;
    const Weight weight = term_is_unknown(charge.price) ? 0 : price_weight(&ledger->prices, charge.price);
    if (term_is_unknown(charge.price)) {
        VECTOR_PUSH(job, ledger->open, charge);
    } else if (weight == 0) {
        return;
    }
    VECTOR_PUSH(job, ledger->charges, charge);
    ledger->total += term_is_integer(charge.price) ? weight : 0;
    if (weight > 0 && !ledger->descent.expression) {
        optimiser_add(ledger->optimiser, ledger->objective, (Cost){charge.literal, weight});
    }
}

/* In the store the unknown itself pays for an integer, so the literal of such a charge has a record. */
static void charge_value(Ledger *ledger, Charge open) {
    Node *node = ledger->prices.node;
    VECTOR_LOCAL(node->job, LiteralVector, reasons);
    const Term value = normalise(node, open.price, NORMAL_FULL, &reasons);
    if (!price_is_valid(&ledger->prices, value) || price_weight(&ledger->prices, value) == 0 ||
        (ledger->descent.expression && term_is_integer(value))) {
        return;
    }
    const Literal equal = equality_literal(node, open.price, value, true);
    if (!sat_is_true(node->sat, equal)) { /* the value has come by way of another unknown */
        rule_add_step(node, NO_LITERAL, &reasons, equal);
    }
    if (map_insert(node->job, &ledger->values, open.price, value)) {
        const Literal paid = node_new_literal(node, MEANING_NONE, NO_TERM, &ledger->values);
        SAT_ADD(node->sat, literal_not(open.literal), literal_not(equal), paid);
        ledger_charge(ledger, (Charge){paid, value});
    }
}

static Literal at_least(Ledger *ledger, Term unknown, Term least) {
    Node *node = ledger->prices.node;
    const Literal literal =
        arith_literal(node_arith(node), term_binary(node->terms, KEYWORD_GE, unknown, least), false);
    map_at(node->job, &ledger->bookkeeping, 1, literal)->number = 1;
    return literal;
}

static Term scaled(const Ledger *ledger, Term number) {
    TermStore *terms = ledger->prices.node->terms;
    int exponent = 0;
    Number digits = term_is_integer(number)
                        ? number_of_term(terms, number)
                        : (Number)ldexp(frexp(term_float_value(number), &exponent), FRACTION_BITS);
    exponent += ledger->scale - (term_is_integer(number) ? 0 : FRACTION_BITS);
    return number_term(terms, number_multiply(terms, digits, number_power(terms, 2, exponent)));
}

/* Adds the new charges to the sum in the store. */
static void book(Ledger *ledger) {
    Node *node = ledger->prices.node;
    for (; ledger->booked < ledger->charges.count; ledger->booked++) {
        const Charge charge = ledger->charges.items[ledger->booked];
        const bool open = term_is_unknown(charge.price);
        if (term_is_integer(charge.price) && node_slot(node, charge.literal)->record == &ledger->values) {
            continue;
        }
        const Term share = node_new_unknown(node);
        const Literal due = at_least(ledger, share, open ? charge.price : term_small(1));
        const Literal integer = open ? integer_literal(node, charge.price) : LITERAL_TRUE;
        const Literal always = at_least(ledger, share, term_small(0));
        SAT_ADD(node->sat, always);
        SAT_ADD(node->sat, literal_not(charge.literal), literal_not(integer), due);
        const Term factor = scaled(ledger, open ? term_small(1) : charge.price);
        ledger->descent.expression = term_binary(node->terms, KEYWORD_PLUS, ledger->descent.expression,
                                                 term_binary(node->terms, KEYWORD_TIMES, factor, share));
        ledger->descent.demand = NO_LITERAL;
    }
}

/* The bits after the point that the charges from `first` on need. */
static int needed_scale(const Ledger *ledger, uint32_t first) {
    int scale = 0;
    for (uint32_t i = first; i < ledger->charges.count; i++) {
        if (term_kind(ledger->charges.items[i].price) == TERM_FLOAT) {
            const int own = FRACTION_BITS - 1 - ilogb(term_float_value(ledger->charges.items[i].price));
            scale = own > scale ? own : scale;
        }
    }
    return scale;
}

static void move_to_store(Ledger *ledger) {
    ledger->descent = (IntegerDescent){
        .node = ledger->prices.node, .expression = term_small(0), .bookkeeping = &ledger->bookkeeping};
    ledger->scale = needed_scale(ledger, 0);
    ledger->booked = 0;
    optimiser_delegate(ledger->optimiser, ledger->objective, descent_of(&ledger->descent));
    book(ledger);
}

bool ledger_review(Ledger *ledger) {
    Node *node = ledger->prices.node;
    job_step(node->job, ledger->open.count / 8);
    VECTOR_EACH (open, ledger->open) {
        if (sat_is_true(node->sat, open->literal)) {
            charge_value(ledger, *open);
        }
    }
    if (ledger->descent.expression ? needed_scale(ledger, ledger->booked) > ledger->scale
                                   : ledger->total >= EXACT_WEIGHT) {
        move_to_store(ledger);
        return true;
    }
    if (ledger->descent.expression) {
        book(ledger);
    }
    return sat_has_news(node->sat);
}

/* The case in which an open price is bad comes first. */
Literal ledger_settle(Ledger *ledger) {
    Node *node = ledger->prices.node;
    VECTOR_EACH (open, ledger->open) {
        const Term price = normalise(node, open->price, NORMAL_FULL, NULL);
        if (!sat_is_true(node->sat, open->literal) || !term_is_unknown(price) || !is_integer(node, price)) {
            continue;
        }
        const bool probable = ledger->prices.probable;
        const Literal bad = arith_literal(
            node->arith,
            term_binary(node->terms, probable ? KEYWORD_NE : KEYWORD_LT, price, term_small(probable)), true);
        if (sat_is_open(node->sat, bad)) {
            return bad;
        }
        if (!probable && !ledger->descent.expression) {
            move_to_store(ledger);
            return LITERAL_TRUE;
        }
    }
    return NO_LITERAL;
}

void ledger_list(Ledger *ledger, TermVector *prices) {
    Node *node = ledger->prices.node;
    Map seen = {0};
    VECTOR_EACH (literal, node->agenda->assumed) {
        const Row *row = node_slot(node, *literal)->record;
        const Term known = map_get(&ledger->known, row->atom, 0).number;
        const Term atom = normalise(node, row->atom, NORMAL_FULL, NULL);
        if (!row->listed || !known || !map_insert(node->job, &seen, atom, 0)) {
            continue;
        }
        const Term price = normalise(node, known, NORMAL_FULL, NULL);
        if (term_is_unknown(price) && is_integer(node, price)) {
            if (!price_is_valid(&ledger->prices, term_witness(node, price))) {
                price_reject(&ledger->prices, term_witness(node, atom), term_witness(node, price));
            }
        } else if (!price_is_valid(&ledger->prices, price)) {
            price_reject(&ledger->prices, atom, price);
        }
        VECTOR_PUSH(node->job, *prices, known);
    }
    map_release(node->job, &seen);
}

Weight ledger_weigh(Ledger *ledger) {
    Node *node = ledger->prices.node;
    VECTOR_LOCAL(node->job, TermVector, prices);
    Weight weight = 0;
    ledger->descent.value = 0;
    ledger_list(ledger, &prices);
    VECTOR_EACH (price, prices) {
        const Term value = term_witness(node, *price);
        weight += price_weight(&ledger->prices, value);
        if (ledger->descent.expression && price_weight(&ledger->prices, value) > 0) {
            ledger->descent.value = number_add(node->terms, ledger->descent.value,
                                               number_of_term(node->terms, scaled(ledger, value)));
        }
    }
    return weight;
}
