/* The dual of one call, where that of its predicate does not exist or does not help.
 *
 * `not(stopped(5, T))` says nothing of T while `stopped(A, B) :- event(E), A < E, E < B` hides the variable
 * E. Once the calls in it are unfolded, only `stopped(5, T) :- 20 < T` is left, which has a dual. Those
 * clauses are a new predicate of the layer, which holds in every branch.
 */
#ifndef CIFF_REWRITE_SPECIALISE_H
#define CIFF_REWRITE_SPECIALISE_H

#include "node/node.h"

/* A predicate that holds of exactly those instances of the call that are false; or NO_PREDICATE, if nothing
 * can be unfolded or that does not end soon. The call has no unknown. */
uint32_t specialised_dual(Node *node, uint32_t predicate, Term call);

#endif
