/* Predefined predicates without clauses. Their answers come from the host, once in a run, and act as facts.
 */
#ifndef CIFF_JOIN_PRIMITIVE_H
#define CIFF_JOIN_PRIMITIVE_H

#include "join/machine.h"

/* The node has made `goal` of a call that waits, so it is to give the same spellings of a text. */
void joiner_note_spellings(Joiner *joiner, Term goal, const Conjunct *call);
/* For a call of a primitive that is ready. */
void primitive_candidates(Machine *machine, const Pending *pending, Candidates *candidates);

#endif
