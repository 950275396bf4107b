/* The tables of a run: one for each distinct call, with the answers found so far. */
#ifndef CIFF_DEDUCE_TABLE_H
#define CIFF_DEDUCE_TABLE_H

#include "deduce/deduce.h"

typedef enum {
    TABLE_FRESH,
    TABLE_RUNNING,
    TABLE_COMPLETE,
    TABLE_GIVEN_UP
} TableState;

typedef struct Table {
    Conjunct call; /* canonical */
    TermVector answers;
    uint32_t *slots; /* a hash set of one more than each answer's place, twice as large as `answers` can be */
    struct Consumer *consumers;
    uint32_t place; /* while it runs: among the running tables */
    uint8_t state;
    uint8_t effort; /* with which it was given up */
    uint8_t reading;
    bool solves; /* its last evaluation got an operand from the result of an expression */
    bool cyclic; /* it has needed a table that was not complete */
} Table;

/* How the calls of a recursion that builds terms are run. */
typedef enum {
    STYLE_ON_TRIAL, /* depth first, until one call comes twice */
    STYLE_TABLED,
    STYLE_GENERATOR, /* depth first after all, as the tables only held ever more answers; until a deep call
                        comes twice */
    STYLE_LOOPING    /* tabled for good */
} Style;

typedef struct Deduction {
    Joiner *joiner;
    Evaluation *evaluation;
    Map tables;
    Map styles;      /* by rank */
    Map mistrust;    /* by rank and reading: failed attempts, less the successful ones */
    uint64_t *calls; /* the hashes of some calls that ran depth first */
} Deduction;

/* That of an external, or of a ground all_different/1, is complete at once. */
Table *table_for(Deduction *deduction, uint32_t predicate, Term call, Reading reading);
Table *table_find(const Deduction *deduction, uint32_t predicate, Term call, Reading reading); /* or NULL */
/* Returns whether the answer is new. */
bool table_add(Job *job, Table *table, Term answer);
/* Before another attempt at what could hold. The first values of an endless recursion, which the last attempt
 * left, would stand beside the one open answer that covers them, and a goal would take each for a case. */
void table_clear(Job *job, Table *table);
void table_complete(Job *job, Table *table);

#endif
