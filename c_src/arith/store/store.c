/* The propagation loop, and backtracking. */
#include "arith/store/store.h"

void store_start(Store *store, Sat *sat, TermStore *terms) {
    *store = (Store){.job = sat->job,
                     .sat = sat,
                     .terms = terms,
                     .propagators = {.sets = {.terms = terms}, .limits = NO_LIMITS}};
    VECTOR_PUSH(store->job, store->events.all, (Event){.view = NO_VIEW});
}

CellId store_add_cell(Store *store, Cell cell) {
    VECTOR_PUSH(store->job, store->cells.all, cell);
    VECTOR_PUSH(store->job, store->domains.by_cell, (Domain){0});
    VECTOR_PUSH(store->job, store->propagators.by_cell, (Subscribers){0});
    VECTOR_PUSH(store->job, store->atoms.cell_watches, (CellWatches){0});
    for (int side = 0; side < 2; side++) {
        VECTOR_PUSH(store->job, store->domains.bounds, (Bound){.upper = NUMBER_INFINITY});
        VECTOR_PUSH(store->job, store->graph.vertices, (Vertex){0});
        VECTOR_PUSH(store->job, store->atoms.pair_watches, (PairWatches){0});
    }
    return store->cells.all.count - 1;
}

/* Does the waiting work, the cheapest first. */
static bool settle(Store *store) {
    for (bool consistent = true; consistent;) {
        if (store->graph.sources.count > 0) {
            consistent = graph_follow_edges(store);
        } else if (store->domains.changed.count > 0) {
            consistent = domains_notify_next(store);
        } else if (store->propagators.queue.count > 0) {
            consistent = propagators_run_next(store);
        } else if (store->atoms.queue.count > 0) {
            consistent = atoms_judge_next(store);
        } else if (store->propagators.slow_queue.count > 0) {
            consistent = propagators_run_next(store);
        } else {
            return true;
        }
    }
    return false;
}

static bool read_trail(Store *store) {
    const Sat *sat = store->sat;
    while (store->head < sat->trail.count) {
        const Literal literal = sat->trail.items[store->head++];
        if (literal != LITERAL_TRUE && sat_state(sat, literal)->owner == OWNER_ARITHMETIC) {
            Atom *atom = atom_of(store, literal);
            job_step(store->job, 1);
            if (atom_asks(store, atom) && !atom_post(store, atom)) {
                return false;
            }
        }
    }
    return true;
}

static void enter_level(Store *store) {
    while (store->frames.count < sat_level(store->sat)) {
        VECTOR_PUSH(
            store->job, store->frames,
            (Frame){.head = store->head,
                    .events = store->events.all.count,
                    .lists = store->events.lists.count,
                    .hole_changes = store->domains.hole_changes.count,
                    .form_changes = store->propagators.changes.count,
                    .sets = store->propagators.sets.blocks.count,
                    .edges = store->graph.edge_sources.count,
                    .posted = store->atoms.posted.count,
                    .roles = {store->cells.roles[ROLE_LIVE].count, store->cells.roles[ROLE_HARD].count},
                    .late = store->atoms.late.count});
    }
}

bool store_propagate(Store *store) {
    if (store->atoms.all.count == 0) {
        store->head = store->sat->trail.count;
        return true;
    }
    enter_level(store);
    store->domains.round++;
    propagators_start(store);
    return read_trail(store) && settle(store) && atoms_judge_fresh(store) && settle(store);
}

void store_backtrack(Store *store, uint32_t level) {
    if (store->frames.count > level) {
        const Frame *frame = &store->frames.items[level];
        atoms_undo(store, frame);
        propagators_undo(store, frame);
        graph_undo(store, frame);
        domains_undo(store, frame);
        events_undo(store, frame);
        cells_undo(store, frame);
        store->head = frame->head;
        store->frames.count = level;
    }
    if (store->head > store->sat->trail.count) {
        store->head = store->sat->trail.count;
    }
}
