/* Aggregates that deduction cannot settle.
 *
 * The result is an unknown, which is the same for all calls with these globals. Each element has a two-way
 * literal: a producer makes it true if the element holds, and if it is true, the element is a goal. Where a
 * table lists all that could hold, these are the elements. Else they come as the producer derives them, and
 * one more unknown stands for the *rest*. If the rest cannot be empty, a *witness* is demanded: an element on
 * new unknowns that is none of the others.
 *
 * All rules hold in every branch, and backtracking undoes nothing here.
 */
#ifndef CIFF_REWRITE_AGGREGATE_H
#define CIFF_REWRITE_AGGREGATE_H

#include "node/agenda.h"

typedef struct {
    Term term;
    Literal holds;
    Literal counts; /* it holds, and is not the same as an earlier one that does */
} Element;

typedef struct Aggregate {
    Conjunct call; /* of its elements */
    uint32_t predicate;
    bool marked;       /* it is only checked (CIFF with negation as failure) */
    bool listed;       /* it has all its elements */
    bool has_unknowns; /* among them */
    bool signs[2];     /* whether a weight may be positive, and negative */
    Literal active;    /* while this is true, the next two mean what they should */
    Literal defined;   /* it has a result */
    Term result;

    VECTOR(Element) elements;
    uint32_t tied;       /* the elements before this one are in the constraints */
    uint32_t cursor;     /* where the search for an open one goes on */
    Term rest;           /* of a sum; of a list, the tuple of its tails */
    Literal beyond[2];   /* that the rest adds to a sum, or has the extreme; that it takes from a sum */
    bool witnessed[2];   /* each of those has its rules */
    LiteralVector peaks; /* by element: that it has the extreme */
} Aggregate;

typedef struct Aggregates {
    VECTOR(Aggregate *) all[2]; /* the numbers, and the lists */
    uint32_t cursors[2];
    Machine *machine; /* that only unifies */
} Aggregates;

/* aggregate.c */
/* For a call with closed globals. The machine only gains cells. */
Aggregate *aggregate_of(Node *node, Machine *machine, uint32_t predicate, Term call, bool marked);
/* A producer has derived an instance of the elements. */
void aggregate_notice(Node *node, Aggregate *aggregate, Literal derived, Term instance);
Outcome element_run(Node *node, Task *task, LiteralVector *guards);
/* While the aggregate is active and `guard` is true, so is `head`. */
void aggregate_demand(Node *node, const Aggregate *aggregate, Literal guard, Literal head);

/* tally.c */
/* Puts the new elements into the constraints on the result. */
void aggregate_tie(Node *node, Aggregate *aggregate);
/* At the end of a branch, what is still open about the lists or the numbers is taken to be false. Returns
 * that choice; LITERAL_TRUE if a witness is due; LITERAL_FALSE if the branch has no answer; or NO_LITERAL.
 */
Literal aggregates_close(Node *node, bool lists);
void aggregates_demand_witness(Node *node);

#endif
