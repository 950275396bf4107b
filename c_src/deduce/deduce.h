/* Deduction: the answers of a call that reaches no abducible, and what could hold of one that does.
 *
 * The answers depend on no choice, so their tables last for the run. Deduction is an attempt. It gives up on
 * a call whose answers would need constraints or inequalities, that depends on its own negation, or that
 * shows no sign of ending, and the node then unfolds that call like any other. So giving up costs time and
 * never an answer.
 */
#ifndef CIFF_DEDUCE_DEDUCE_H
#define CIFF_DEDUCE_DEDUCE_H

#include "join/machine.h"

typedef enum {
    READING_EXACT,
    READING_RELAXED, /* every abducible, and every test that cannot be decided, is taken to hold */
    READING_LABELED  /* likewise, but a variable that is left with a finite range takes each value */
} Reading;

/* How long to go on with a call that may have no end. */
typedef enum {
    EFFORT_HASTY = 1, /* the caller has other things to try */
    EFFORT_PATIENT,   /* it needs an answer */
    EFFORT_THOROUGH,  /* it needs all of them */
    EFFORT_ANY        /* of a table: no effort would do */
} Effort;

/* Whether deduction can be exact for the predicate. */
static inline bool is_deducible(const Predicate *predicate) {
    return !predicate->abductive;
}

/* The instances of a conjunct's atom that hold, with its unknowns taken as variables; or NULL. An external
 * must be ready. */
const TermVector *deduce(Machine *machine, const Pending *pending, Effort effort);
/* Likewise the instances that could hold, under some assumptions; NULL if that says nothing. With `labels`,
 * ranges are spelt out. */
const TermVector *deduce_possible(Machine *machine, const Pending *pending, Effort effort, bool labels);
/* Uses such answers as the solutions of a conjunct; a negated one must be ground. Returns as Strategy.call.
 */
bool use_answers(Machine *machine, uint32_t index, const TermVector *answers);

/* The answers of the query, each found when it is asked for. A `wary` stream, for a fair search, gives up at
 * the first sign of having no end, and looks for one for a while before its first answer. */
typedef struct Evaluation Evaluation;
Evaluation *stream_open(Joiner *joiner, bool wary);
/* VERDICT_TRUE with the next answer, VERDICT_FALSE if there is no more, or VERDICT_OPEN if deduction gives
 * up. */
Verdict stream_next(Evaluation *evaluation, Term *answer);
/* Ends it, and returns its answers. */
const TermVector *stream_close(Evaluation *evaluation);
/* Whether it is already plain that there is no more. */
bool stream_is_finished(const Evaluation *evaluation);

#endif
