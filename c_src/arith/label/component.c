/* Finding a connected component of the store. */
#include "arith/label/component.h"

#include <stdlib.h>

/* A union-find over cells. A cell without an entry is its own root. */
static CellId root_of(Store *store, Map *parents, CellId cell) {
    CellId root = cell;
    for (uint64_t next = 0; (next = map_get(parents, root + UINT64_C(1), 0).number) != 0;) {
        root = (CellId)next - 1;
    }
    while (cell != root) {
        MapValue *parent = map_at(store->job, parents, cell + UINT64_C(1), 0);
        cell = (CellId)parent->number - 1;
        parent->number = root + UINT64_C(1);
    }
    return root;
}

/* Joins the cell to the root, if it links anything. Returns the root, which may start as NO_CELL. */
static CellId unite(Store *store, Map *parents, CellId root, CellId cell) {
    if (cell == NO_CELL || (cell_is_fixed(store, cell) && cell_argument_count(cell_at(store, cell)) == 0)) {
        return root;
    }
    const CellId other = root_of(store, parents, cell);
    if (root != NO_CELL && root != other) {
        map_at(store->job, parents, other + UINT64_C(1), 0)->number = root + UINT64_C(1);
    }
    return root != NO_CELL ? root : other;
}

static CellId link_form(Store *store, Map *parents, const Form *form, CellId guard) {
    CellId root = unite(store, parents, NO_CELL, guard);
    for (uint32_t i = 0; i < form->count; i++) {
        root = unite(store, parents, root, form->parts[i].cell);
    }
    job_step(store->job, form->count);
    return root;
}

static void find_atoms(Store *store, const Form *start, CellId guard, AtomVector *atoms) {
    Map parents = {0};
    VECTOR_EACH (cell, store->cells.roles[ROLE_LIVE]) {
        if (cell_at(store, *cell)->definition) {
            link_form(store, &parents, cell_at(store, *cell)->definition, NO_CELL);
        }
    }
    VECTOR_EACH (atom, store->atoms.posted) {
        link_form(store, &parents, (*atom)->form, (*atom)->guard);
    }
    const CellId root = link_form(store, &parents, start, guard);
    VECTOR_EACH (atom, store->atoms.posted) {
        if (((*atom)->form == start && (*atom)->guard == guard) ||
            (root != NO_CELL && link_form(store, &parents, (*atom)->form, (*atom)->guard) == root)) {
            VECTOR_PUSH(store->job, *atoms, *atom);
        }
    }
    map_release(store->job, &parents);
}

static void reach(Store *store, Map *seen, IndexVector *cells, CellId cell) {
    if (cell != NO_CELL && map_insert(store->job, seen, cell + UINT64_C(1), 0)) {
        VECTOR_PUSH(store->job, *cells, cell);
    }
}

static void reach_arguments(Store *store, Map *seen, IndexVector *cells) {
    for (uint32_t next = 0; next < cells->count; next++) {
        const Cell *cell = cell_at(store, cells->items[next]);
        for (uint32_t i = 0; i < cell_argument_count(cell); i++) {
            reach(store, seen, cells, cell->definition->parts[i].cell);
        }
    }
}

uint32_t component_column(const Component *component, CellId cell) {
    const CellId *found =
        bsearch(&cell, component->cells.items, component->cells.count, sizeof cell, cell_compare);
    return (uint32_t)(found - component->cells.items);
}

Operand component_operand(const Component *component, CellId cell) {
    const Store *store = component->candidates->store;
    return (Operand){component_column(component, cell), cell_is_fixed(store, cell),
                     cell_bounds(store, cell).low};
}

bool component_is_nonlinear(const Component *component, CellId cell) {
    const Form *definition = cell_at(component->candidates->store, cell)->definition;
    if (!definition || definition->shape != SHAPE_FUNCTION) {
        return false;
    }
    return (definition->operation == OPERATION_POWER &&
            candidate_at(component->candidates, cell)->is_missing) ||
           !operation_is_piecewise(definition->operation,
                                   component_operand(component, definition->parts[0].cell),
                                   component_operand(component, definition->parts[1].cell));
}

static void find_nonlinear(Store *store, Component *component) {
    IndexVector *nonlinear = &component->nonlinear;
    Map seen = {0};
    VECTOR_EACH (cell, component->cells) {
        if (component_is_nonlinear(component, *cell)) {
            reach(store, &seen, nonlinear, *cell);
        }
    }
    component->is_linear = nonlinear->count == 0;
    reach_arguments(store, &seen, nonlinear);
    map_release(store->job, &seen);
    uint32_t kept = 0;
    VECTOR_EACH (cell, *nonlinear) {
        if (!cell_at(store, *cell)->definition && !cell_is_fixed(store, *cell)) {
            nonlinear->items[kept++] = *cell;
        }
    }
    nonlinear->count = kept;
}

Component component_find(const Candidates *candidates, const Form *form, CellId guard) {
    Store *store = candidates->store;
    Component component = {.candidates = candidates};
    find_atoms(store, form, guard, &component.atoms);
    Map seen = {0};
    VECTOR_EACH (member, component.atoms) {
        reach(store, &seen, &component.cells, (*member)->guard);
        for (uint32_t i = 0; i < (*member)->form->count; i++) {
            reach(store, &seen, &component.cells, (*member)->form->parts[i].cell);
        }
    }
    reach_arguments(store, &seen, &component.cells);
    map_release(store->job, &seen);
    if (component.cells.count > 1) {
        qsort(component.cells.items, component.cells.count, sizeof(CellId), cell_compare);
    }
    find_nonlinear(store, &component);
    return component;
}

void component_release(Store *store, Component *component) {
    VECTOR_RELEASE(store->job, component->atoms);
    VECTOR_RELEASE(store->job, component->cells);
    VECTOR_RELEASE(store->job, component->nonlinear);
}
