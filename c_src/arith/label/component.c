/* Connected components of the store, and their translation for isl. */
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

static void find_atoms(Store *store, const Atom *start, AtomVector *atoms) {
    Map parents = {0};
    VECTOR_EACH (cell, store->cells.roles[ROLE_LIVE]) {
        if (cell_at(store, *cell)->definition) {
            link_form(store, &parents, cell_at(store, *cell)->definition, NO_CELL);
        }
    }
    VECTOR_EACH (atom, store->atoms.posted) {
        link_form(store, &parents, (*atom)->form, (*atom)->guard);
    }
    const CellId root = link_form(store, &parents, start->form, start->guard);
    VECTOR_EACH (atom, store->atoms.posted) {
        if (*atom == start ||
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

static uint32_t column_of(const Component *component, CellId cell) {
    const CellId *found =
        bsearch(&cell, component->cells.items, component->cells.count, sizeof cell, cell_compare);
    return (uint32_t)(found - component->cells.items);
}

static Operand operand_of(const Store *store, const Component *component, CellId cell) {
    return (Operand){column_of(component, cell), cell_is_fixed(store, cell), cell_bounds(store, cell).low};
}

static bool is_nonlinear(const Store *store, const Component *component, CellId cell) {
    const Form *definition = cell_at(store, cell)->definition;
    if (!definition || definition->shape != SHAPE_FUNCTION) {
        return false;
    }
    return (definition->operation == OPERATION_POWER &&
            candidate_at(component->candidates, cell)->is_missing) ||
           !operation_is_piecewise(definition->operation,
                                   operand_of(store, component, definition->parts[0].cell),
                                   operand_of(store, component, definition->parts[1].cell));
}

static void find_nonlinear(Store *store, Component *component) {
    IndexVector *nonlinear = &component->nonlinear;
    Map seen = {0};
    VECTOR_EACH (cell, component->cells) {
        if (is_nonlinear(store, component, *cell)) {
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

Component component_find(const Candidates *candidates, const Atom *atom) {
    Store *store = candidates->store;
    Component component = {.candidates = candidates};
    find_atoms(store, atom, &component.atoms);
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

static const Entry *entries_of(Scratch *scratch, const Component *component, const Form *form) {
    Entry *entries = scratch_allocate(scratch, form->count * sizeof *entries);
    for (uint32_t i = 0; i < form->count; i++) {
        entries[i] = (Entry){column_of(component, form->parts[i].cell), form->parts[i].factor};
    }
    return entries;
}

static void translate_cell(Store *store, Scratch *scratch, const Component *component, CellId cell,
                           Problem *problem) {
    const Entry alone = {column_of(component, cell), 1};
    const Form *definition = cell_at(store, cell)->definition;
    problem_require(problem, &alone, 1, cell_domain(store, scratch, cell));
    if (definition && definition->shape == SHAPE_SUM) {
        problem_require(problem, entries_of(scratch, component, definition), definition->count,
                        definition->set);
    } else if (definition) {
        (is_nonlinear(store, component, cell) ? problem_relax : problem_define)(
            problem, definition->operation, operand_of(store, component, definition->parts[0].cell),
            operand_of(store, component, definition->parts[1].cell), alone.column);
    }
}

static void translate_atom(Store *store, Scratch *scratch, const Component *component, const Atom *atom,
                           Problem *problem) {
    const Form *form = atom->form;
    const Entry *entries = entries_of(scratch, component, form);
    if (form->shape == SHAPE_DISTINCT) {
        for (uint32_t i = 0; i < form->count; i++) {
            for (uint32_t j = 0; j < i; j++) {
                const Entry pair[] = {entries[i], {entries[j].column, -1}};
                problem_require(problem, pair, 2, set_without_zero());
            }
        }
    } else if (atom->guard == NO_CELL || sat_is_true(store->sat, atom->literal)) {
        problem_require(problem, entries, form->count, atom_assigned_set(store, atom));
    } else {
        const Entry guard = {column_of(component, atom->guard), 1};
        problem_choice(problem);
        problem_cases(problem, entries, form->count, atom_assigned_set(store, atom));
        problem_cases(problem, &guard, 1, set_complement(set_without_zero()));
    }
}

ExactOutcome component_solve(Store *store, const Component *component, uint64_t budget,
                             AssignmentVector *solution) {
    Scratch scratch = {.terms = store->terms};
    Problem problem = {.terms = store->terms};
    NumberVector values = {0};
    for (uint32_t i = 0; i < component->cells.count; i++) {
        problem_column(&problem, NO_TERM);
    }
    VECTOR_EACH (cell, component->cells) {
        translate_cell(store, &scratch, component, *cell, &problem);
    }
    VECTOR_EACH (atom, component->atoms) {
        translate_atom(store, &scratch, component, *atom, &problem);
    }
    const ExactOutcome outcome = problem_solve(&problem, budget, &values);
    for (uint32_t i = 0; outcome == EXACT_SOLVED && component->is_linear && i < component->cells.count; i++) {
        if (!cell_at(store, component->cells.items[i])->definition) {
            VECTOR_PUSH(store->job, *solution, (Assignment){component->cells.items[i], values.items[i]});
        }
    }
    VECTOR_RELEASE(store->job, values);
    problem_release(&problem);
    scratch_release(&scratch);
    return outcome;
}

void component_refute(Store *store, const Component *component) {
    const EventList why = list_open(store);
    LiteralVector clause = {0};
    VECTOR_EACH (cell, component->cells) {
        list_add_bounds(why, *cell);
        VECTOR_EACH (hole, domain_at(store, *cell)->holes) {
            if (interval_has(cell_bounds(store, *cell), hole->values.low)) {
                list_add(why, hole->event);
            }
        }
    }
    reason_explain(store, list_reason(why, REASON_LIST), &clause);
    list_clear(why);
    VECTOR_EACH (atom, component->atoms) {
        VECTOR_PUSH(store->job, clause, atom_assigned_literal(store, *atom));
    }
    VECTOR_EACH (literal, clause) {
        *literal = literal_not(*literal);
    }
    sat_add(store->sat, clause.items, clause.count, CLAUSE_LEMMA);
    VECTOR_RELEASE(store->job, clause);
}
