/* What still waits at the end of a branch. search_unblock() is the step of the search for it. */
#ifndef CIFF_SEARCH_WAITING_H
#define CIFF_SEARCH_WAITING_H

#include "search/search.h"

/* Decides that an open unknown is an integer. If it cannot be, and nothing that waits can bind it, the branch
 * has no answer. Returns as search_unblock(). */
bool search_make_integer(Run *run, Literal integer);
/* Helps on a call that waits or is late, if a recursion would else guess its list for ever. */
bool search_spare_guess(Run *run);

#endif
