/* Calls that would guess how a text is spelt. atom_concat(r, N, r1) holds of '1', 1 and "1", but gives only
 * the first, as in Prolog. So where another goal could give N, that goal must go first, and the call is
 * *late*. The same goes for a call of any predicate that leads to such a one. See program_late_arguments().
 */
#ifndef CIFF_JOIN_LATE_H
#define CIFF_JOIN_LATE_H

#include "join/machine.h"

/* A tuple of the late arguments of a call, or NO_TERM if they are all ground. */
Term late_arguments(Joiner *joiner, uint32_t predicate, Term call);
/* Such a call is the node's, which puts it off until the other goals of the branch are done. */
bool machine_has_late_unknown(Machine *machine, const Pending *pending);
/* The least that a call is to cost, because of the goals in view: 0 unless it is late. */
uint32_t machine_delay(Machine *machine, uint32_t index);

#endif
