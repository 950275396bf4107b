/* The private state of deduction. */
#ifndef CIFF_JOIN_TABLE_H
#define CIFF_JOIN_TABLE_H

#include "join/deduce.h"

typedef enum {
    TABLE_FRESH,
    TABLE_RUNNING,
    TABLE_COMPLETE,
    TABLE_GIVEN_UP
} TableState;

enum {
    EFFORT_ANY = EFFORT_PATIENT + 1
};

typedef struct Table {
    Term call; /* canonical */
    TermVector answers;
    struct Table *parent; /* while it runs: the one that started it */
    struct Work *consumers;
    uint32_t predicate;
    uint32_t born;  /* the turn in which it was started */
    uint32_t level; /* how many negations within its own recursion it runs under */
    uint8_t state;
    uint8_t effort; /* with which it was given up */
    bool relaxed;
} Table;

/* A part of a table's evaluation: the clauses of a goal, or a conjunction that waits for another table. */
typedef struct Work {
    Table *owner;
    Table *source; /* whose answers it consumes; NULL to start, or to go on once lower tables are complete */
    Suspension *suspension;
    Term start; /* without a suspension: '$'(Head, Goal, Predicate), or NO_TERM for the table's own call */
    struct Work *next_consumer;
    uint32_t index; /* of the conjunct that waits; or the goal's predicate */
    uint32_t next_answer;
    Table *denied;    /* of its own recursion, which it needs complete */
    uint32_t started; /* one more than how many tables had been started when that one was; or 0 */
    bool queued;
} Work;

typedef struct {
    uint64_t key; /* the rank of the work's table, then its level, the highest first */
    uint64_t arrival;
    Work *work;
} Queued;

typedef struct Deduction {
    Joiner *joiner;
    Machine *machine;
    Conjunct goal; /* the machine's first conjunct */
    Map tables;
    Map answers;
    Map mistrust; /* by predicate: by how many its failed attempts on calls with unknowns lead */
    uint32_t turn;
    uint64_t wasted; /* steps spent on tables that were dropped unfinished */

    /* Of the attempt in progress. */
    Table *root;
    Table *current;
    Effort effort;
    bool abandoned;
    uint64_t arrivals;
    uint64_t begun;     /* at this step */
    uint64_t allowance; /* of steps */
    VECTOR(Queued) queue;
    VECTOR(Table *) started;
    VECTOR(Work *) consumers;
    Map tails;
} Deduction;

/* table.c */
Table *table_for(Deduction *deduction, uint32_t predicate, Term call, bool relaxed);
/* Returns whether the answer is new. */
bool table_add(Deduction *deduction, Table *table, Term answer);

/* evaluate.c */
extern const Strategy DEDUCTION_STRATEGY;
/* Leaves the table complete or given up. */
void evaluate_table(Deduction *deduction, Table *table, Effort effort);

#endif
