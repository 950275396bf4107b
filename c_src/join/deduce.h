/* Tabled deduction, for predicates that reach no abducible, and a table of what could hold for those that do.
 *
 * Each distinct call has a table, which lasts for the run: its answers depend on no choice. Deduction is an
 * attempt. It gives up on a call whose answers would need constraints or inequalities, that depends on its
 * own negation, or that shows no sign of ending, and the node then unfolds that call like any other. So
 * giving up costs time and never an answer.
 */
#ifndef CIFF_JOIN_DEDUCE_H
#define CIFF_JOIN_DEDUCE_H

#include "join/machine.h"

/* How long to go on with a call that may have no end. */
typedef enum {
    EFFORT_HASTY = 1,
    EFFORT_PATIENT
} Effort;

/* Whether deduction can be exact for the predicate. */
static inline bool is_deducible(const Predicate *predicate) {
    return !predicate->abductive;
}

/* The instances of a conjunct's atom that hold, with its unknowns taken as variables; or NULL. If `relaxed`,
 * every abducible, and every test that cannot be decided, is taken to hold. An external must be ready. */
const TermVector *deduce(Machine *machine, const Pending *pending, bool relaxed, Effort effort);

/* Uses such answers as the solutions of a conjunct; a negated one must be ground. Returns as Strategy.call.
 */
bool use_answers(Machine *machine, uint32_t index, const TermVector *answers);

/* Whether a call of an external has ground inputs, or if `closed` is enough, inputs without variables. */
bool external_is_ready(Machine *machine, const Pending *pending, uint32_t external, bool closed);

bool pending_is_ground(Machine *machine, const Pending *pending);

/* The order in which every strategy takes calls, the least first. A lookup by a key costs its number of
 * facts. */
enum {
    COST_GROUND_CALL = 2,
    COST_WIDE_LOOKUP = 1 << 24, /* the most that a lookup by a key costs; a scan of many facts costs more */
    COST_OPEN_CALL = 1 << 25    /* these go in the order of the text */
};
/* A Strategy.rate_lookup that allows every lookup. */
uint32_t lookup_cost(Machine *machine, const Pending *pending, uint32_t count, bool keyed);
/* For a call of a predicate with rules, or of an external. COST_NEVER if it is not ready. */
uint32_t deduction_cost(Machine *machine, const Pending *pending);

#endif
