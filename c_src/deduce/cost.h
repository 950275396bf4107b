/* The order in which every strategy of the machine takes calls: the least cost first. */
#ifndef CIFF_DEDUCE_COST_H
#define CIFF_DEDUCE_COST_H

#include "deduce/tuning.h"
#include "join/machine.h"

/* A lookup by a key costs its number of facts. */
enum {
    COST_FIRST_WAIT = 1,
    COST_GROUND_CALL,
    COST_CLOSED_WAIT,
    COST_KEYED_CALL = 1 << 24, /* the most that a lookup by a key costs; a scan of many facts costs more */
    COST_OPEN_CALL = 1 << 25,  /* these go in the order of the text */
    COST_EARLY_CALL            /* it lacks an input that another call may give */
};

/* A Strategy.rate_lookup that allows every lookup. */
uint32_t lookup_cost(Machine *machine, const Pending *pending, uint32_t count, bool keyed);
/* For a call of a predicate with rules, or of an external. COST_NEVER if it is not ready. */
uint32_t deduction_cost(Machine *machine, const Pending *pending);

/* Likewise, but a walk down a known term that gives its variables their values goes before a wait, and a
 * keyed call that is no recursion goes before a wait without a key. */
uint32_t deduction_cost_beside_waits(Machine *machine, const Pending *pending);
/* For waiting on the atoms of an abducible. An integrity constraint does so `first`, and so costs nothing
 * until there is one. After that, facts that bind arguments go before the next wait, which makes it
 * selective. */
uint32_t wait_cost(Machine *machine, const Pending *pending, bool first);

/* Whether a call of an external has ground inputs, or if `closed` is enough, inputs without variables. */
bool external_is_ready(Machine *machine, const Pending *pending, uint32_t external, bool closed);
/* Whether a call would come back with a variable that has no value. */
bool leaves_variables(Machine *machine, const Pending *pending);
/* Whether a test is an equation with unknowns and one variable. */
bool defines_variable(Machine *machine, const Pending *pending);
/* Whether some of these arguments of a call is no variable. */
bool has_argument(Machine *machine, const Pending *pending, uint32_t mask);

static inline bool pending_is_ground(Machine *machine, const Pending *pending) {
    return machine_is_ground(machine, value_of(pending));
}

#endif
