/* The normal form of constraints: a linear sum lies in a set.
 *
 * The *leaves* of a sum are unknowns, variables, and the subexpressions that are not linear. Sums live in
 * scratch memory, and list their leaves in an order that does not depend on addresses.
 */
#ifndef CIFF_ARITH_NUMBER_LINEAR_H
#define CIFF_ARITH_NUMBER_LINEAR_H

#include "arith/number/set.h"
#include "arith/number/tasks.h"

typedef struct {
    Term leaf;
    Number factor;
} Summand;

typedef struct {
    Summand *items;
    uint32_t count;
    Number constant;
} Sum;

/* The sum has no constant; its factors are not zero, have no common divisor, and start with a positive one.
 * Without leaves, the set is everything or nothing. */
typedef struct {
    Sum sum;
    Set set;
} Condition;

/* Whether it is one unknown or variable less another. */
static inline bool sum_is_difference(Sum sum) {
    return sum.count == 2 && sum.items[0].factor == 1 && sum.items[1].factor == -1 &&
           !term_is_node(sum.items[1].leaf);
}

/* Reads `left - right`, where `right` may be NO_TERM. Returns false if a ground part has no value. A compound
 * leaf stays even with the factor zero, since it may have no value. */
bool sum_parse(Scratch *scratch, Term left, Term right, Sum *sum);
/* first_factor * first + second_factor * second */
Sum sum_combine(Scratch *scratch, Number first_factor, Sum first, Number second_factor, Sum second);
Number sum_factor(Sum sum, Term leaf);
Term sum_term(TermStore *terms, Sum sum);
/* A term that is the same exactly for equal sums. */
Term sum_key(TermStore *terms, Sum sum);

/* Reads a comparison or in/2 as "the sum lies in the set". Returns false as sum_parse() does. */
bool constraint_parse(Scratch *scratch, Term constraint, Sum *sum, Set *set);
/* For a comparison or in/2: appends the conditions for its expressions to have values. */
void constraint_conditions(TermStore *terms, Term constraint, TermVector *conditions);
/* For a comparison or in/2: the constraint that holds where this one is defined and does not hold. */
Term constraint_opposite(Scratch *scratch, Term constraint);

/* Whether a ground constraint holds. */
bool constraint_holds(TermStore *terms, Term constraint);

/* A goal of library(clpfd) that holds where this constraint does not, for want of a value or otherwise. */
Term constraint_negation_goal(Scratch *scratch, Term constraint);

/* Equivalent to "the sum lies in the set" wherever all leaves have values. */
Condition condition_of(Scratch *scratch, Sum sum, Set set);
/* Appends comparisons, in the words of library(clpfd), whose conjunction is the condition. */
void condition_goals(Scratch *scratch, Condition condition, TermVector *goals);
/* The condition as one constraint. */
Term condition_constraint(Scratch *scratch, Condition condition);

#endif
