/* The sum of the prices of the node's assumptions, as one objective of the optimiser.
 *
 * An atom whose price depends on its unknowns gets one more unknown for it, and a cost for each value that
 * this takes. If that stays an open integer, or the sum outgrows a Weight, the whole sum moves to the integer
 * store. Its constraints there are *bookkeeping*, which is no part of any answer. Backtracking undoes nothing
 * here.
 */
#ifndef CIFF_BEST_LEDGER_H
#define CIFF_BEST_LEDGER_H

#include "best/descent.h"
#include "best/price.h"

/* While the literal is true, the price is paid: a number or an unknown. */
typedef struct {
    Literal literal;
    Term price;
} Charge;

typedef struct {
    Prices prices;
    Optimiser *optimiser;
    uint32_t objective;
    Map known; /* by atom: its price */
    VECTOR(Charge) charges;
    VECTOR(Charge) open; /* those with an unknown */
    Map values;          /* that such an unknown has a charge for */
    Weight total;

    IntegerDescent descent; /* its expression is NO_TERM until the sum is in the store */
    int scale;              /* there, the bits after the point */
    uint32_t booked;        /* of the charges */
    Map bookkeeping;        /* its literals */
} Ledger;

/* The price of an atom, a number or an unknown. The first call for it ties the unknown to the atom's
 * literal; with NO_LITERAL it gives NO_TERM instead. */
Term ledger_price(Ledger *ledger, Term atom, Literal literal);
void ledger_charge(Ledger *ledger, Charge charge);
/* At a fixpoint: brings the objective up to date. Returns whether that needs propagation. */
bool ledger_review(Ledger *ledger);
/* At the end of a branch: an open literal to decide, LITERAL_TRUE if it has backtracked, or NO_LITERAL. */
Literal ledger_settle(Ledger *ledger);
/* At a solution: appends the price of each distinct assumption, a number or an integer unknown. */
void ledger_list(Ledger *ledger, TermVector *prices);
/* At a solution: what those weigh. It gives the descent its value. */
Weight ledger_weigh(Ledger *ledger);

#endif
