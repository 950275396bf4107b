/* Predefined predicates without clauses. Their answers come from the host, once in a run, and act as facts.
 */
#ifndef CIFF_JOIN_PRIMITIVE_H
#define CIFF_JOIN_PRIMITIVE_H

#include "join/machine.h"

/* For a call of a primitive that is ready. */
void primitive_candidates(Machine *machine, const Pending *pending, Candidates *candidates);

#endif
