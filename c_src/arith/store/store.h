/* The propagating store: its parts, and the loop that runs them.
 *
 * Each part has a header that says what it owns and what backtracking undoes. Any part may read another's
 * state, but changes it only through that part's functions. A function that changes the store and returns a
 * bool returns false after a conflict.
 *
 * Propagation may stop short of a fixpoint: only labeling vouches for a solution, by evaluating it.
 */
#ifndef CIFF_ARITH_STORE_STORE_H
#define CIFF_ARITH_STORE_STORE_H

#include "arith/store/atom.h"
#include "arith/store/domain.h"
#include "arith/store/graph.h"
#include "arith/store/propagator.h"

/* The lengths of the parts' stacks when a level began. */
struct Frame {
    uint32_t head;
    uint32_t roles[ROLE_COUNT];
    uint32_t events;
    uint32_t lists;
    uint32_t hole_changes;
    uint32_t edges;
    uint32_t form_changes;
    uint32_t sets;
    uint32_t posted;
    uint32_t late;
};

struct Store {
    Job *job;
    Sat *sat;
    TermStore *terms;
    uint32_t head; /* how much of the trail has been read */
    VECTOR(Frame) frames;

    Cells cells;
    Events events;
    Domains domains;
    DifferenceGraph graph;
    Propagators propagators;
    Atoms atoms;
};

void store_start(Store *store, Sat *sat, TermStore *terms);
/* Gives every part its entries for one more cell. */
CellId store_add_cell(Store *store, Cell cell);
bool store_propagate(Store *store);
void store_backtrack(Store *store, uint32_t level);

static inline Cell *cell_at(const Store *store, CellId cell) {
    return &store->cells.all.items[cell];
}
static inline Domain *domain_at(const Store *store, CellId cell) {
    return &store->domains.by_cell.items[cell];
}
static inline Bound *bound_at(const Store *store, View view) {
    return &store->domains.bounds.items[view];
}
static inline Vertex *vertex_at(const Store *store, View view) {
    return &store->graph.vertices.items[view];
}
static inline Interval cell_bounds(const Store *store, CellId cell) {
    const Bound *bounds = bound_at(store, view_of(cell, false));
    return (Interval){-bounds[1].upper, bounds[0].upper};
}
static inline bool cell_is_fixed(const Store *store, CellId cell) {
    return interval_is_point(cell_bounds(store, cell));
}
static inline Atom *atom_of(const Store *store, Literal literal) {
    return store->atoms.all.items[sat_state(store->sat, literal)->data];
}
/* These two are for an assigned atom. */
static inline Literal atom_assigned_literal(const Store *store, const Atom *atom) {
    return sat_is_true(store->sat, atom->literal) ? atom->literal : literal_not(atom->literal);
}
static inline Set atom_assigned_set(const Store *store, const Atom *atom) {
    return sat_is_true(store->sat, atom->literal) ? atom->set : set_complement(atom->set);
}

#endif
