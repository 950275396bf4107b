/* The domain of a cell: two bounds, and the holes between them. A change leaves an event and wakes whatever
 * waits for it. Backtracking restores bounds and holes; the counts of failures stay.
 */
#ifndef CIFF_ARITH_STORE_DOMAIN_H
#define CIFF_ARITH_STORE_DOMAIN_H

#include "arith/store/event.h"

typedef struct {
    Number upper;
    Number seen; /* while `changed`: the bound that its watchers last saw */
    EventId event;
    uint32_t round;   /* the last propagation in which a sum or function moved the bound, */
    uint32_t updates; /* and how often */
    bool changed;     /* its watchers are still to be told */
} Bound;

typedef struct {
    Interval values;
    EventId event;
} Hole;

typedef struct {
    VECTOR(Hole) holes; /* disjoint and ascending; no bound lies in one */
    uint32_t failures;  /* how often it has been wiped out */
} Domain;

typedef struct {
    CellId cell;
    Number low;
} HoleChange;

typedef struct {
    VECTOR(Bound) bounds; /* by view */
    VECTOR(Domain) by_cell;
    VECTOR(HoleChange) hole_changes;
    IndexVector changed; /* views */
    uint32_t round;      /* counts the propagations */
} Domains;

void cell_make_constant(Store *store, CellId cell, Number value); /* a new cell, for good */
bool view_bound(Store *store, View view, Number upper, Reason reason);
/* Likewise, but it lets a bound be once that has crept for long. */
bool view_bound_warily(Store *store, View view, Number upper, Reason reason);
bool cell_remove(Store *store, CellId cell, Interval values, Reason reason);
bool cell_restrict(Store *store, CellId cell, Set set, EventId event);
/* Takes a view off `changed`, and wakes the atoms and propagators that watch it. */
bool domains_notify_next(Store *store);

uint32_t domain_first_hole(const Domain *domain, Number value); /* that does not end before the value */
bool cell_has(const Store *store, CellId cell, Number value);
/* Whether none of the values is left. If so, the list has gained the reasons. */
bool cell_lacks(Store *store, CellId cell, Interval values, EventList why);
Number cell_size(const Store *store, CellId cell); /* holes count only between small bounds */
Set cell_domain(const Store *store, Scratch *scratch, CellId cell);
void domains_undo(Store *store, const Frame *frame); /* before events_undo() */

#endif
