/* Predefined predicates that wait until enough is known of their arguments.
 *
 * The *modes* of such a predicate are words with a letter for each argument. A call is *ready* if it fits
 * one: ?  anything                   f  anything, and the call may make it a float
 *   +  ground                     n  no variable
 *   l  a list to its end          u  that, with a first item that is no variable
 *   o  the standard order of this argument and the next one is settled, whatever their variables come to be
 *   p  no list to its end, so far
 *   g  no variable, also under strong negation
 *   t  no variable; but an unknown that must be an integer counts as 0
 *   v  as `n`; the search gives it the values of a solution, as it labels
 * A ground call is always ready.
 */
#ifndef CIFF_JOIN_WAITING_H
#define CIFF_JOIN_WAITING_H

#include "join/machine.h"

/* NULL if its calls do not wait so, or if the run has an external in its place. */
static inline const char *joiner_modes(const Joiner *joiner, uint32_t number) {
    const char *modes = program_predicate(joiner->program, number)->modes;
    return modes && joiner_external(joiner, number) == NO_EXTERNAL ? modes : NULL;
}

/* With `hopeful`, an unknown counts as all that is needed. */
bool call_is_ready(Job *job, const char *modes, Term call, bool hopeful);
bool is_whole_list(Job *job, Term list, bool hopeful);
/* Whether it is the call of such a predicate, and is not ready. */
bool machine_waits(Machine *machine, const Pending *pending, bool hopeful);

#endif
