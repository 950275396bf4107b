/* Connected components of the store, and their translation for isl. */
#include "arith/label.h"

#include <stdlib.h>

/* A union-find over cells. A cell without an entry is its own root. */
static CellId root_of(Arith *arith, Map *parents, CellId cell) {
    CellId root = cell;
    for (uint64_t next = 0; (next = map_get(parents, root + UINT64_C(1), 0).number) != 0;) {
        root = (CellId)next - 1;
    }
    while (cell != root) {
        MapValue *parent = map_at(arith->job, parents, cell + UINT64_C(1), 0);
        cell = (CellId)parent->number - 1;
        parent->number = root + UINT64_C(1);
    }
    return root;
}

/* Joins the cell to the root, if it links anything. Returns the root, which may start as NO_CELL. */
static CellId unite(Arith *arith, Map *parents, CellId root, CellId cell) {
    if (cell == NO_CELL || (cell_is_fixed(arith, cell) && cell_argument_count(cell_at(arith, cell)) == 0)) {
        return root;
    }
    const CellId other = root_of(arith, parents, cell);
    if (root != NO_CELL && root != other) {
        map_at(arith->job, parents, other + UINT64_C(1), 0)->number = root + UINT64_C(1);
    }
    return root != NO_CELL ? root : other;
}

static CellId link_form(Arith *arith, Map *parents, const Form *form, CellId guard) {
    CellId root = unite(arith, parents, NO_CELL, guard);
    for (uint32_t i = 0; i < form->count; i++) {
        root = unite(arith, parents, root, form->parts[i].cell);
    }
    job_step(arith->job, form->count);
    return root;
}

static void find_atoms(Arith *arith, const Atom *start, AtomVector *atoms) {
    Map parents = {0};
    VECTOR_EACH (cell, arith->roles[ROLE_LIVE]) {
        if (cell_at(arith, *cell)->definition) {
            link_form(arith, &parents, cell_at(arith, *cell)->definition, NO_CELL);
        }
    }
    VECTOR_EACH (atom, arith->posted) {
        link_form(arith, &parents, (*atom)->form, (*atom)->guard);
    }
    const CellId root = link_form(arith, &parents, start->form, start->guard);
    VECTOR_EACH (atom, arith->posted) {
        if (*atom == start ||
            (root != NO_CELL && link_form(arith, &parents, (*atom)->form, (*atom)->guard) == root)) {
            VECTOR_PUSH(arith->job, *atoms, *atom);
        }
    }
    map_release(arith->job, &parents);
}

static void reach(Arith *arith, IndexVector *cells, CellId cell) {
    if (cell != NO_CELL && side_at(arith, view_of(cell, false))->visit != arith->visit) {
        side_at(arith, view_of(cell, false))->visit = arith->visit;
        VECTOR_PUSH(arith->job, *cells, cell);
    }
}

static void reach_arguments(Arith *arith, IndexVector *cells) {
    for (uint32_t next = 0; next < cells->count; next++) {
        const Cell *cell = cell_at(arith, cells->items[next]);
        for (uint32_t i = 0; i < cell_argument_count(cell); i++) {
            reach(arith, cells, cell->definition->parts[i].cell);
        }
    }
}

static uint32_t column_of(const Component *component, CellId cell) {
    const CellId *found =
        bsearch(&cell, component->cells.items, component->cells.count, sizeof cell, cell_compare);
    return (uint32_t)(found - component->cells.items);
}

static Operand operand_of(const Arith *arith, const Component *component, CellId cell) {
    return (Operand){column_of(component, cell), cell_is_fixed(arith, cell), cell_bounds(arith, cell).low};
}

static bool is_curved(const Arith *arith, const Component *component, CellId cell) {
    const Form *definition = cell_at(arith, cell)->definition;
    if (!definition || definition->shape != SHAPE_FUNCTION) {
        return false;
    }
    return (definition->operation == OPERATION_POWER && cell_at(arith, cell)->is_vague) ||
           !operation_is_piecewise(definition->operation,
                                   operand_of(arith, component, definition->parts[0].cell),
                                   operand_of(arith, component, definition->parts[1].cell));
}

static void find_curved(Arith *arith, Component *component) {
    IndexVector *curved = &component->curved;
    store_start_visit(arith);
    VECTOR_EACH (cell, component->cells) {
        if (is_curved(arith, component, *cell)) {
            reach(arith, curved, *cell);
        }
    }
    component->is_linear = curved->count == 0;
    reach_arguments(arith, curved);
    uint32_t kept = 0;
    VECTOR_EACH (cell, *curved) {
        if (!cell_at(arith, *cell)->definition && !cell_is_fixed(arith, *cell)) {
            curved->items[kept++] = *cell;
        }
    }
    curved->count = kept;
}

void component_find(Arith *arith, const Atom *atom, Component *component) {
    find_atoms(arith, atom, &component->atoms);
    store_start_visit(arith);
    VECTOR_EACH (member, component->atoms) {
        reach(arith, &component->cells, (*member)->guard);
        for (uint32_t i = 0; i < (*member)->form->count; i++) {
            reach(arith, &component->cells, (*member)->form->parts[i].cell);
        }
    }
    reach_arguments(arith, &component->cells);
    if (component->cells.count > 1) {
        qsort(component->cells.items, component->cells.count, sizeof(CellId), cell_compare);
    }
    find_curved(arith, component);
}

void component_release(Arith *arith, Component *component) {
    VECTOR_RELEASE(arith->job, component->atoms);
    VECTOR_RELEASE(arith->job, component->cells);
    VECTOR_RELEASE(arith->job, component->curved);
}

static const Entry *entries_of(Arith *arith, const Component *component, const Form *form) {
    Entry *entries = scratch_allocate(&arith->scratch, form->count * sizeof *entries);
    for (uint32_t i = 0; i < form->count; i++) {
        entries[i] = (Entry){column_of(component, form->parts[i].cell), form->parts[i].factor};
    }
    return entries;
}

static void translate_cell(Arith *arith, const Component *component, CellId cell, Problem *problem) {
    const Entry alone = {column_of(component, cell), 1};
    const Form *definition = cell_at(arith, cell)->definition;
    problem_require(problem, &alone, 1, cell_domain(arith, &arith->scratch, cell));
    if (definition && definition->shape == SHAPE_SUM) {
        problem_require(problem, entries_of(arith, component, definition), definition->count,
                        definition->set);
    } else if (definition) {
        (is_curved(arith, component, cell) ? problem_relax : problem_define)(
            problem, definition->operation, operand_of(arith, component, definition->parts[0].cell),
            operand_of(arith, component, definition->parts[1].cell), alone.column);
    }
}

static void translate_atom(Arith *arith, const Component *component, const Atom *atom, Problem *problem) {
    const Form *form = atom->form;
    const Entry *entries = entries_of(arith, component, form);
    if (form->shape == SHAPE_DISTINCT) {
        for (uint32_t i = 0; i < form->count; i++) {
            for (uint32_t j = 0; j < i; j++) {
                const Entry pair[] = {entries[i], {entries[j].column, -1}};
                problem_require(problem, pair, 2, set_without_zero());
            }
        }
    } else if (atom->guard == NO_CELL || sat_is_true(arith->sat, atom->literal)) {
        problem_require(problem, entries, form->count, atom_assigned_set(arith, atom));
    } else {
        const Entry guard = {column_of(component, atom->guard), 1};
        problem_choice(problem);
        problem_cases(problem, entries, form->count, atom_assigned_set(arith, atom));
        problem_cases(problem, &guard, 1, set_complement(set_without_zero()));
    }
}

ExactOutcome component_solve(Arith *arith, const Component *component, uint64_t budget) {
    const uint32_t blocks = arith->scratch.blocks.count;
    Problem problem = {.terms = arith->terms};
    NumberVector values = {0};
    for (uint32_t i = 0; i < component->cells.count; i++) {
        problem_column(&problem, NO_TERM);
    }
    VECTOR_EACH (cell, component->cells) {
        translate_cell(arith, component, *cell, &problem);
    }
    VECTOR_EACH (atom, component->atoms) {
        translate_atom(arith, component, *atom, &problem);
    }
    const ExactOutcome outcome = problem_solve(&problem, budget, &values);
    for (uint32_t i = 0; outcome == EXACT_SOLVED && component->is_linear && i < component->cells.count; i++) {
        if (!cell_at(arith, component->cells.items[i])->definition) {
            VECTOR_PUSH(arith->job, arith->labeling.guide,
                        (Assignment){component->cells.items[i], values.items[i]});
        }
    }
    VECTOR_RELEASE(arith->job, values);
    problem_release(&problem);
    scratch_rewind(&arith->scratch, blocks);
    return outcome;
}

void component_refute(Arith *arith, const Component *component) {
    const uint32_t events = arith->events.count;
    const uint32_t start = arith->lists.count;
    LiteralVector clause = {0};
    VECTOR_EACH (cell, component->cells) {
        list_add_bounds(arith, *cell);
        VECTOR_EACH (hole, cell_at(arith, *cell)->holes) {
            if (interval_has(cell_bounds(arith, *cell), hole->values.low)) {
                list_add(arith, hole->event);
            }
        }
    }
    event_explain(arith, event_note(arith, list_close(arith, start, REASON_LIST)), &clause);
    arith->events.count = events;
    arith->lists.count = start;
    VECTOR_EACH (atom, component->atoms) {
        VECTOR_PUSH(arith->job, clause, atom_assigned_literal(arith, *atom));
    }
    VECTOR_EACH (literal, clause) {
        *literal = literal_not(*literal);
    }
    sat_add(arith->sat, clause.items, clause.count, CLAUSE_LEMMA);
    VECTOR_RELEASE(arith->job, clause);
}
