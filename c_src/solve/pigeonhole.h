/* The pigeonhole principle, which learning from conflicts is very slow to find.
 *
 * If n clauses with no literal in common have all their literals in m groups of "at most one", then m < n is
 * a contradiction. If m = n, each of those groups has a true literal: a row in which every cell needs a
 * digit, and no digit may come twice, has every digit.
 */
#ifndef CIFF_SOLVE_PIGEONHOLE_H
#define CIFF_SOLVE_PIGEONHOLE_H

#include "sat/sat.h"

typedef VECTOR(LiteralVector) LiteralSets;

/* Adds the clauses that follow. It looks for such n clauses among those that one group meets. */
void add_pigeonholes(Sat *sat, const LiteralSets *clauses, const LiteralSets *groups);

#endif
