/* Predicates that the host answers. */
#ifndef CIFF_JOIN_EXTERNAL_H
#define CIFF_JOIN_EXTERNAL_H

#include "term/term.h"

/* It counts only where the program neither defines the predicate nor makes it abducible. */
typedef struct {
    Term name;
    uint32_t arity;
    const bool *inputs; /* for each argument, whether it must be ground */
} External;

/* In place of an external's number: the goal is one of the host's own primitives, or Prolog's is/2. */
#define NO_EXTERNAL UINT32_MAX

/* Appends each solution of `goal`, which may hold variables, as an instance of it whose variables are
 * numbered from 0. It may abort the job. Each distinct goal is asked once in a run. */
typedef void (*ExternalCall)(void *host, uint32_t external, Term goal, TermVector *solutions);

#endif
