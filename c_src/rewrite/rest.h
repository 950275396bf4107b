/* What is left of an instance of an implication that ends with universal variables. */
#ifndef CIFF_REWRITE_REST_H
#define CIFF_REWRITE_REST_H

#include "rewrite/implication.h"

typedef struct {
    Node *node;
    Machine *machine;
    TermVector constraints; /* with variables; a negated one under #\ */
    Numbering constrained;  /* their variables */
    Numbering needed;       /* the variables that must get a value */
    Numbering exported;     /* those of the derived instance */
    const Pending *culprit;
    bool may_float;  /* an unknown of a constraint may turn out to be a float */
    bool impossible; /* some conjunct holds for no value */
} Rest;

/* rest.c */
Rest rest_survey(Node *node);
void rest_release(Rest *rest);
/* Adds the term's variables, or else its unknowns, to a set. */
void add_leaves(Node *node, Numbering *set, Term term, bool variables);

/* eliminate.c */
/* Adds the consequence once for each way in which the constraints have a solution, if that can be told. */
bool rest_add_cases(const Rest *rest, Consequence *consequence, const Undecided *why);
/* An interval that has a value outside n points has one among its least n + 1. For a variable that only has
 * to avoid points, adds a choice of those: to eliminate it would take a case for each order of the points. */
bool rest_try_least_values(const Rest *rest);
/* Adds the consequence as above, if no variable needs a value. `tests` is as for gather_heads(). */
bool rest_eliminate(const Rest *rest, Term tests);

#endif
