/* The price of an assumption: its least cost/2, or its greatest probability/2.
 *
 * A bad one aborts with FAULT_PROGRAM, the atom of that predicate, and the cause bad_cost or bad_probability;
 * a bad predicate with its name, and no_prices or abductive_prices.
 */
#ifndef CIFF_BEST_PRICE_H
#define CIFF_BEST_PRICE_H

#include "node/node.h"
#include "optimise/cost.h"

typedef struct {
    Node *node;
    bool probable; /* the prices are probabilities */
    Term name;
    uint32_t predicate;
    uint32_t chooser; /* the predicate behind price_goal(); or NO_PREDICATE */
} Prices;

Prices prices_of(Node *node, bool probable);
/* A number that is the price of each instance of the atom; or NO_TERM, if deduction finds none such. */
Term price_of(const Prices *prices, Term atom);
/* The literal that demands that the unknown is the price of the atom. */
Literal price_goal(Prices *prices, Term atom, Term unknown);
bool price_is_valid(const Prices *prices, Term price);
_Noreturn void price_reject(const Prices *prices, Term atom, Term price);
/* What a valid price adds to a sum. */
Weight price_weight(const Prices *prices, Term price);
/* The value of some valid prices together. */
Term prices_total(const Prices *prices, const TermVector *items);

/* The nearest to a number. */
double number_as_double(Term number);

#endif
