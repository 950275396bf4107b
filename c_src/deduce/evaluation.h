/* The evaluation of one call, on a machine of its own, as Prolog with tabling would do it.
 *
 * The machine sees the body of one clause at a time, and a *frame* says where to go on after it. A call runs
 * either depth first, which leaves nothing behind, or for a table. A table's clauses run above a *barrier*
 * among the choices, on cells of their own, and only add answers. A call of a table that is still running is
 * suspended as its *consumer*. When backtracking comes to the barrier of a table that needs no older running
 * one, the consumers above it get their answers until there is no new one, and all those tables are complete.
 *
 * The machine's backtracking undoes the frames. Nothing recurses.
 */
#ifndef CIFF_DEDUCE_EVALUATION_H
#define CIFF_DEDUCE_EVALUATION_H

#include "deduce/cost.h"
#include "deduce/table.h"

typedef enum {
    EXIT_ANSWER, /* add an answer to the table of the latest barrier */
    EXIT_RETURN, /* go on in the caller's body */
    EXIT_ONCE,   /* likewise, and cut: the call was ground */
    EXIT_DENY    /* cut and fail: the call was negated */
} Exit;

/* What a call inherits from the calls that it runs under. */
typedef struct {
    uint32_t rank;       /* of its recursion */
    uint32_t invocation; /* numbers the call that entered this recursion */
    uint32_t depth;      /* recursive calls that took no term apart */
    bool bounded;        /* a test waits that might have pruned it */
    bool counts;         /* for an aggregate, which is undefined if it is given up */
    bool searches;       /* another clause or answer waited for its turn */
} Descent;

typedef struct {
    Marks caller; /* the machine as the call began */
    uint32_t choices;
    Descent descent;
    uint8_t exit;
    uint8_t reading;
    bool labels; /* a variable that is left with a finite range takes each value */
} Frame;

typedef struct {
    Table *table;
    Table *owner;         /* that gets the answers: `table`, or the owner of the consumer that has its turn */
    Value head;           /* such an answer */
    const Clause *origin; /* the caller's */
    uint32_t choice;
    uint32_t oldest; /* the place of the oldest running table that it needs */
    uint32_t agenda; /* the consumers before this one are not its own */
    uint32_t cycles; /* as the table began, */
    uint64_t deep;   /* and likewise */
} Barrier;

typedef struct Consumer Consumer;

struct Evaluation {
    Deduction *deduction;
    Joiner *joiner;
    Machine *machine;
    Table *root;

    Effort effort;
    bool streams;   /* it pauses at each answer of the root, */
    uint32_t given; /* of which it has handed out these */
    bool wary;
    bool restarts;

    VECTOR(Frame) frames; /* of which the machine counts the live ones */
    VECTOR(Barrier) barriers;
    VECTOR(Table *) running;
    VECTOR(Consumer *) agenda; /* those that have answers to take */
    Map tails;                 /* the last calls that have run for their caller's table */
    uint32_t cycles;           /* calls that have come back to a running table */
    bool repeats_answers;

    struct {
        uint32_t invocations;
        uint64_t next_sample; /* a step */
        uint64_t samples;
        uint64_t sampled;         /* steps */
        uint32_t next_compaction; /* cells */
    } depth_first;

    struct {
        uint64_t reviewed; /* a step */
        uint64_t haste;    /* steps */
        double spent;      /* it ends at 1 */
        size_t memory;     /* in use at the start */
        uint64_t deep;     /* how often it has been found so */
        bool recurs;       /* a table computes new answers from its own */
        bool generates;    /* some table has many answers, or more than the caller needs */
    } patience;
};

static inline Frame *current_frame(const Evaluation *evaluation) {
    return &evaluation->frames.items[evaluation->machine->frame];
}

/* evaluate.c */
Evaluation *evaluation_create(Deduction *deduction);
/* Leaves the table complete or given up, unless it streams. */
void evaluation_start(Evaluation *evaluation, Table *root, Effort effort, uint32_t mistrust);
void evaluation_continue(Evaluation *evaluation);
/* The running tables that lead to the present call get that effort as the one that was not enough. This and
 * the next return false. */
bool give_up(Evaluation *evaluation, Effort effort);
/* Starts again from the root, as a recursion has changed its style. */
bool restyle(Evaluation *evaluation, uint32_t rank, Style style);
/* Whether a conjunct in view, other than `except`, is still to be done. */
bool has_rest(const Machine *machine, uint32_t except);
void push_frame(Evaluation *evaluation, Frame frame);

/* depth_first.c */
bool runs_depth_first(Evaluation *evaluation, const Pending *pending);
/* These, and those of tabling.c, return as the functions of a Strategy. */
bool call_depth_first(Evaluation *evaluation, uint32_t index, Descent descent);
bool exit_depth_first(Evaluation *evaluation);

/* tabling.c */
bool call_tabled(Evaluation *evaluation, uint32_t index, uint32_t predicate, Descent descent);
/* Completes the table of an aggregate's elements, and then gives its result. */
bool call_elements(Evaluation *evaluation, uint32_t index, Descent descent);
bool start_table(Evaluation *evaluation, uint32_t index, Table *table, Descent descent);
bool add_answer(Evaluation *evaluation);
bool resume_table(Evaluation *evaluation);
/* Takes the running tables from `first` on off their stack. */
void close_tables(Evaluation *evaluation, uint32_t first, bool complete);

/* patience.c */
void patience_begin(Evaluation *evaluation, uint32_t mistrust);
bool patience_lasts(Evaluation *evaluation);
/* After a new answer. Returns false if the table looks endless. */
bool patience_note_answer(Evaluation *evaluation, const Table *table, Term answer);
/* Of the term that the machine has just built. */
bool is_unwieldy(const Evaluation *evaluation);

#endif
