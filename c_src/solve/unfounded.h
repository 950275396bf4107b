/* Self-support is false, for atoms on cycles that are all known from the start: a theory of sat/.
 *
 * Each atom that is not false keeps a *source*: a body that is not false, and whose atoms on the cycle have
 * sources themselves. Those that can get none are an unfounded set, and false. Backtracking keeps the
 * sources.
 */
#ifndef CIFF_SOLVE_UNFOUNDED_H
#define CIFF_SOLVE_UNFOUNDED_H

#include "sat/sat.h"

typedef struct Unfounded Unfounded;

Unfounded *unfounded_create(Sat *sat);
/* Returns its number. */
uint32_t unfounded_add_atom(Unfounded *unfounded, Literal literal);
/* `inside` lists the body's atoms that are on the cycle of its head. */
void unfounded_add_body(Unfounded *unfounded, uint32_t head, Literal literal, const IndexVector *inside);

#endif
