/* What the two halves of the machine's loop share. */
#ifndef CIFF_JOIN_SELECT_H
#define CIFF_JOIN_SELECT_H

#include "join/machine.h"

/* select.c: goes forward until the machine has to backtrack. */
void machine_advance(Machine *machine);

/* unify.c: unifies a conjunct with an atom, on that many new cells. */
bool machine_unify_head(Machine *machine, const Pending *pending, Term atom, uint32_t variable_count);

/* machine.c */
bool machine_try_clause(Machine *machine, uint32_t index, const Clause *clause);
void machine_choose(Machine *machine, uint32_t index, const Choice *planned);

#endif
