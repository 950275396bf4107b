/* At a fixpoint the lower bounds satisfy all edges among the cells that have one. No edge pushes any other
 * cell upwards, so those start at zero and sink as far as the edges ask.
 */
#include "arith/label/candidate.h"

static void spread_from(const Candidates *candidates, Heap *frontier, CellId cell) {
    Store *store = candidates->store;
    const Vertex *vertex = vertex_at(store, view_of(cell, false));
    if (vertex->edges.count > 0) {
        const Number key =
            number_subtract(store->terms, candidate_at(candidates, cell)->value, vertex->potential);
        heap_push(store->job, frontier, (HeapEntry){key, view_of(cell, false)});
    }
}

static void sink_to(const Candidates *candidates, CellId id, Number value) {
    Store *store = candidates->store;
    const Domain *domain = domain_at(store, id);
    while (!cell_has(store, id, value)) {
        value =
            number_add(store->terms, domain->holes.items[domain_first_hole(domain, value)].values.low, -1);
    }
    candidate_at(candidates, id)->value = value;
}

static void sink_unbounded(const Candidates *candidates) {
    Store *store = candidates->store;
    Heap frontier = {0};
    VECTOR_EACH (cell, store->cells.roles[ROLE_LIVE]) {
        spread_from(candidates, &frontier, *cell);
    }
    while (frontier.count > 0) {
        const HeapEntry entry = heap_pop(&frontier);
        const Vertex *vertex = vertex_at(store, entry.view);
        const Number value = candidate_at(candidates, entry.view / 2)->value;
        job_step(store->job, 1 + vertex->edges.count / 4);
        if (entry.key != number_subtract(store->terms, value, vertex->potential)) {
            continue;
        }
        VECTOR_EACH (edge, vertex->edges) {
            const Number most = number_add(store->terms, value, edge->weight);
            if (number_less(most, candidate_at(candidates, edge->target / 2)->value)) {
                sink_to(candidates, edge->target / 2, most);
                spread_from(candidates, &frontier, edge->target / 2);
            }
        }
    }
    VECTOR_RELEASE(store->job, frontier);
}

static Number sum_value(const Candidates *candidates, const Part *parts, uint32_t count) {
    Store *store = candidates->store;
    Number value = 0;
    for (uint32_t i = 0; i < count; i++) {
        value = number_add(
            store->terms, value,
            number_multiply(store->terms, parts[i].factor, candidate_at(candidates, parts[i].cell)->value));
    }
    return value;
}

static bool misses_value(const Candidates *candidates, const Part *parts, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (candidate_at(candidates, parts[i].cell)->is_missing) {
            return true;
        }
    }
    return false;
}

static void evaluate_cell(const Candidates *candidates, CellId cell) {
    Store *store = candidates->store;
    const Form *form = cell_at(store, cell)->definition;
    Candidate *candidate = candidate_at(candidates, cell);
    candidate->is_missing = misses_value(candidates, form->parts, form->count - 1);
    if (form->shape == SHAPE_SUM) {
        candidate->value = number_subtract(store->terms, sum_value(candidates, form->parts, form->count - 1),
                                           form->set.cuts[0]);
    } else if (!candidate->is_missing) {
        candidate->is_missing =
            !function_value(store, form, candidate_at(candidates, form->parts[0].cell)->value,
                            candidate_at(candidates, form->parts[1].cell)->value, &candidate->value);
    }
}

static bool atom_misses_value(const Candidates *candidates, const Atom *atom) {
    return misses_value(candidates, atom->form->parts, atom->form->count) ||
           (atom->guard != NO_CELL && candidate_at(candidates, atom->guard)->is_missing);
}

void candidates_compute(Candidates *candidates) {
    Store *store = candidates->store;
    const IndexVector live = store->cells.roles[ROLE_LIVE];
    bool has_unbounded = false;
    bool has_defined = false;
    while (candidates->by_cell.count < store->cells.all.count) {
        VECTOR_PUSH(store->job, candidates->by_cell, (Candidate){0});
    }
    job_step(store->job, 1 + live.count / 4);
    VECTOR_EACH (id, live) {
        const Interval bounds = cell_bounds(store, *id);
        if (cell_at(store, *id)->definition) {
            has_defined = true;
        } else if (number_is_finite(bounds.low)) {
            candidate_at(candidates, *id)->value = bounds.low;
        } else {
            has_unbounded = true;
            sink_to(candidates, *id, number_min(bounds.high, 0));
        }
    }
    if (has_unbounded) {
        sink_unbounded(candidates);
    }
    for (uint32_t i = 0; has_defined && i < live.count; i++) {
        if (cell_at(store, live.items[i])->definition) {
            evaluate_cell(candidates, live.items[i]);
        }
    }
}

static bool all_differ(const Candidates *candidates, const Form *form, Clash *clash) {
    Store *store = candidates->store;
    Map holders = {0};
    bool differ = true;
    job_step(store->job, form->count);
    for (uint32_t i = 0; differ && i < form->count; i++) {
        const CellId cell = form->parts[i].cell;
        MapValue *holder = map_at(store->job, &holders, 1, (uint64_t)candidate_at(candidates, cell)->value);
        differ = holder->number == 0;
        *clash = (Clash){(CellId)holder->number - 1, cell, {0, 0}};
        holder->number = cell + UINT64_C(1);
    }
    map_release(store->job, &holders);
    return differ;
}

static Number part_value(const Candidates *candidates, const Form *form, uint32_t part) {
    return candidate_at(candidates, form->parts[part].cell)->value;
}

static bool keeps_limit(const Candidates *candidates, const Form *form) {
    bool keeps = true;
    for (uint32_t i = 0; keeps && i + 1 < form->count; i += TASK_PARTS) {
        const Number time = part_value(candidates, form, i + PART_START);
        Number load = 0;
        job_step(candidates->store->job, 1 + form->count / 16);
        for (uint32_t k = 0; k + 1 < form->count; k += TASK_PARTS) {
            if (!number_less(time, part_value(candidates, form, k + PART_START)) &&
                number_less(time, part_value(candidates, form, k + PART_END))) {
                load = number_add(candidates->store->terms, load, part_value(candidates, form, k + PART_USE));
            }
        }
        keeps = !number_less(part_value(candidates, form, form->count - 1), load);
    }
    return keeps;
}

bool candidates_satisfy(const Candidates *candidates, const Atom *atom, Clash *clash) {
    Store *store = candidates->store;
    const Form *form = atom->form;
    if (form->shape == SHAPE_DISTINCT) {
        return all_differ(candidates, form, clash);
    }
    if (form->shape == SHAPE_CUMULATIVE) {
        return keeps_limit(candidates, form);
    }
    if (atom_misses_value(candidates, atom)) {
        return false;
    }
    const uint32_t piece = set_locate(atom->set, sum_value(candidates, form->parts, form->count));
    const bool is_defined = atom->guard == NO_CELL || candidate_at(candidates, atom->guard)->value != 0;
    if ((is_defined && set_has_piece(atom->set, piece)) == sat_is_true(store->sat, atom->literal)) {
        return true;
    }
    if (form->shape == SHAPE_DIFFERENCE) {
        *clash = (Clash){form->parts[0].cell, form->parts[1].cell, set_piece(store->terms, atom->set, piece)};
    }
    return false;
}

void candidates_accept(Candidates *candidates) {
    candidates->solutions++;
    VECTOR_EACH (cell, candidates->store->cells.roles[ROLE_LIVE]) {
        Candidate *candidate = candidate_at(candidates, *cell);
        candidate->witness = candidate->value;
        candidate->solution = candidates->solutions;
    }
}

Number candidates_witness(const Candidates *candidates, CellId cell) {
    const bool was_live =
        cell < candidates->by_cell.count && candidate_at(candidates, cell)->solution == candidates->solutions;
    return was_live ? candidate_at(candidates, cell)->witness : 0;
}
