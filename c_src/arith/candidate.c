/* The guess at a solution that bounds and edges give for nothing.
 *
 * At a fixpoint the lower bounds satisfy all edges among the cells that have one. No edge pushes any other
 * cell upwards, so those start at zero and sink as far as the edges ask.
 */
#include "arith/label.h"

static void spread_from(Arith *arith, CellId cell) {
    const Side *side = side_at(arith, view_of(cell, false));
    if (side->edges.count > 0) {
        const Number key = number_subtract(arith->terms, cell_at(arith, cell)->candidate, side->potential);
        heap_push(arith->job, &arith->frontier, (HeapEntry){key, view_of(cell, false)});
    }
}

static void sink_to(Arith *arith, CellId id, Number value) {
    Cell *cell = cell_at(arith, id);
    while (!cell_has(arith, id, value)) {
        value = number_add(arith->terms, cell->holes.items[cell_first_hole(cell, value)].values.low, -1);
    }
    cell->candidate = value;
}

static void sink_unbounded(Arith *arith) {
    arith->frontier.count = 0;
    VECTOR_EACH (cell, arith->roles[ROLE_LIVE]) {
        spread_from(arith, *cell);
    }
    while (arith->frontier.count > 0) {
        const HeapEntry entry = heap_pop(&arith->frontier);
        const Side *side = side_at(arith, entry.view);
        const Number value = cell_at(arith, entry.view / 2)->candidate;
        job_step(arith->job, 1 + side->edges.count / 4);
        if (entry.key != number_subtract(arith->terms, value, side->potential)) {
            continue;
        }
        VECTOR_EACH (edge, side->edges) {
            const Number most = number_add(arith->terms, value, edge->weight);
            if (number_less(most, cell_at(arith, edge->target / 2)->candidate)) {
                sink_to(arith, edge->target / 2, most);
                spread_from(arith, edge->target / 2);
            }
        }
    }
}

static Number sum_value(const Arith *arith, const Part *parts, uint32_t count) {
    Number value = 0;
    for (uint32_t i = 0; i < count; i++) {
        value = number_add(
            arith->terms, value,
            number_multiply(arith->terms, parts[i].factor, cell_at(arith, parts[i].cell)->candidate));
    }
    return value;
}

static bool is_vague(const Arith *arith, const Part *parts, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (cell_at(arith, parts[i].cell)->is_vague) {
            return true;
        }
    }
    return false;
}

static void evaluate_cell(Arith *arith, Cell *cell) {
    const Form *form = cell->definition;
    cell->is_vague = is_vague(arith, form->parts, form->count - 1);
    if (form->shape == SHAPE_SUM) {
        cell->candidate =
            number_subtract(arith->terms, sum_value(arith, form->parts, form->count - 1), form->set.cuts[0]);
    } else if (!cell->is_vague) {
        cell->is_vague = !function_value(arith, form, cell_at(arith, form->parts[0].cell)->candidate,
                                         cell_at(arith, form->parts[1].cell)->candidate, &cell->candidate);
    }
}

static bool candidate_is_vague(const Arith *arith, const Atom *atom) {
    return is_vague(arith, atom->form->parts, atom->form->count) ||
           (atom->guard != NO_CELL && cell_at(arith, atom->guard)->is_vague);
}

void candidate_compute(Arith *arith) {
    const IndexVector live = arith->roles[ROLE_LIVE];
    bool has_unbounded = false;
    bool has_defined = false;
    job_step(arith->job, 1 + live.count / 4);
    VECTOR_EACH (id, live) {
        const Interval bounds = cell_bounds(arith, *id);
        if (cell_at(arith, *id)->definition) {
            has_defined = true;
        } else if (number_is_finite(bounds.low)) {
            cell_at(arith, *id)->candidate = bounds.low;
        } else {
            has_unbounded = true;
            sink_to(arith, *id, number_min(bounds.high, 0));
        }
    }
    if (has_unbounded) {
        sink_unbounded(arith);
    }
    for (uint32_t i = 0; has_defined && i < live.count; i++) {
        Cell *cell = cell_at(arith, live.items[i]);
        if (cell->definition) {
            evaluate_cell(arith, cell);
        }
    }
}

static bool all_differ(Arith *arith, const Form *form, Clash *clash) {
    Map holders = {0};
    bool differ = true;
    job_step(arith->job, form->count);
    for (uint32_t i = 0; differ && i < form->count; i++) {
        const CellId cell = form->parts[i].cell;
        MapValue *holder = map_at(arith->job, &holders, 1, (uint64_t)cell_at(arith, cell)->candidate);
        differ = holder->number == 0;
        *clash = (Clash){(CellId)holder->number - 1, cell, {0, 0}};
        holder->number = cell + UINT64_C(1);
    }
    map_release(arith->job, &holders);
    return differ;
}

bool candidate_satisfies(Arith *arith, const Atom *atom, Clash *clash) {
    const Form *form = atom->form;
    if (form->shape == SHAPE_DISTINCT) {
        return all_differ(arith, form, clash);
    }
    if (candidate_is_vague(arith, atom)) {
        return false;
    }
    const uint32_t piece = set_locate(atom->set, sum_value(arith, form->parts, form->count));
    const bool is_defined = atom->guard == NO_CELL || cell_at(arith, atom->guard)->candidate != 0;
    if ((is_defined && set_has_piece(atom->set, piece)) == sat_is_true(arith->sat, atom->literal)) {
        return true;
    }
    if (form->shape == SHAPE_DIFFERENCE) {
        *clash = (Clash){form->parts[0].cell, form->parts[1].cell, set_piece(arith->terms, atom->set, piece)};
    }
    return false;
}
