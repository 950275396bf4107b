/* Shortest paths in the graph of differences.
 *
 * The potentials satisfy every edge, and still do when backtracking removes some. A new edge repairs them by
 * a shortest-path search, which meets the edge's own source exactly if there is a negative cycle (Cotton and
 * Maler, 2006). They also make all reduced weights non-negative, so bounds spread in Dijkstra's order and a
 * batch of changes moves each bound about once.
 */
#include "arith/store/store.h"

#include "arith/store/tuning.h"

void heap_push(Job *job, Heap *heap, HeapEntry entry) {
    VECTOR_RESERVE(job, *heap, (size_t)heap->count + 1);
    uint32_t at = heap->count++;
    while (at > 0 && number_less(entry.key, heap->items[(at - 1) / 2].key)) {
        heap->items[at] = heap->items[(at - 1) / 2];
        at = (at - 1) / 2;
    }
    heap->items[at] = entry;
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry *items = heap->items;
    const HeapEntry least = items[0];
    const HeapEntry last = items[--heap->count];
    uint32_t at = 0;
    for (uint32_t child = 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && number_less(items[child + 1].key, items[child].key);
        if (!number_less(items[child].key, last.key)) {
            break;
        }
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return least;
}

void graph_schedule(Store *store, View view) {
    Vertex *vertex = vertex_at(store, view);
    const Number upper = bound_at(store, view)->upper;
    if (vertex->edges.count > 0 && number_is_finite(upper)) {
        vertex->has_news = true;
        heap_push(store->job, &store->graph.sources,
                  (HeapEntry){number_subtract(store->terms, upper, vertex->potential), view});
    }
}

static bool follow(Store *store, const Bound *source, const Edge *edge) {
    const Number upper = number_add(store->terms, source->upper, edge->weight);
    return !number_less(upper, bound_at(store, edge->target)->upper) ||
           view_bound(store, edge->target, upper, (Reason){REASON_EDGE, source->event, edge->event});
}

bool graph_follow_edges(Store *store) {
    while (store->graph.sources.count > 0) {
        const View view = heap_pop(&store->graph.sources).view;
        Vertex *source = vertex_at(store, view);
        if (!source->has_news) {
            continue;
        }
        source->has_news = false;
        job_step(store->job, 1 + source->edges.count / 4);
        VECTOR_EACH (edge, source->edges) {
            if (!follow(store, bound_at(store, view), edge)) {
                return false;
            }
        }
    }
    return true;
}

/* Offers a path whose last step is the edge. Its key is its length less the target's potential. */
static void offer(Store *store, View source, Number distance, const Edge *edge, Number key_limit) {
    Vertex *target = vertex_at(store, edge->target);
    const Number length = number_add(store->terms, distance, edge->weight);
    const Number key = number_subtract(store->terms, length, target->potential);
    if (!number_less(key, key_limit) ||
        (target->visit == store->graph.visit && !number_less(length, target->distance))) {
        return;
    }
    target->visit = store->graph.visit;
    target->distance = length;
    target->parent = source;
    target->parent_event = edge->event;
    heap_push(store->job, &store->graph.frontier, (HeapEntry){key, edge->target});
}

/* The nearest view that has not been expanded, or NO_VIEW. */
static View nearest(Store *store) {
    while (store->graph.frontier.count > 0) {
        const HeapEntry entry = heap_pop(&store->graph.frontier);
        const Vertex *vertex = vertex_at(store, entry.view);
        if (entry.key == number_subtract(store->terms, vertex->distance, vertex->potential)) {
            job_step(store->job, 1 + vertex->edges.count / 4);
            return entry.view;
        }
    }
    return NO_VIEW;
}

static void start_search(Store *store) {
    if (++store->graph.visit == 0) {
        VECTOR_EACH (vertex, store->graph.vertices) {
            vertex->visit = 0;
        }
        store->graph.visit = 1;
    }
    store->graph.frontier.count = 0;
    store->graph.reached.count = 0;
}

static void set_potential(const Store *store, View view, Number potential) {
    vertex_at(store, view)->potential = potential;
    vertex_at(store, view ^ 1U)->potential = -potential;
}

static bool report_cycle(Store *store, View source) {
    const EventList why = list_open(store);
    View view = source;
    do {
        list_add(why, vertex_at(store, view)->parent_event);
        view = vertex_at(store, view)->parent;
    } while (view != source);
    return store_imply(store, LITERAL_FALSE, list_event(why));
}

static bool lower_potentials(Store *store, View source, const Edge *edge) {
    start_search(store);
    offer(store, source, vertex_at(store, source)->potential, edge, 0);
    for (View view = nearest(store); view != NO_VIEW; view = nearest(store)) {
        const Vertex *vertex = vertex_at(store, view);
        VECTOR_PUSH(store->job, store->graph.reached, view);
        VECTOR_EACH (next, vertex->edges) {
            offer(store, view, vertex->distance, next, 0);
        }
        if (vertex_at(store, source)->visit == store->graph.visit) {
            return report_cycle(store, source);
        }
    }
    VECTOR_EACH (view, store->graph.reached) {
        set_potential(store, *view, vertex_at(store, *view)->distance);
    }
    return true;
}

static void attach(Store *store, View source, Edge edge) {
    Vertex *vertex = vertex_at(store, source);
    VECTOR_PUSH(store->job, vertex->edges, edge);
    VECTOR_PUSH(store->job, store->graph.edge_sources, source);
    if (!vertex->has_news &&
        number_less(number_add(store->terms, bound_at(store, source)->upper, edge.weight),
                    bound_at(store, edge.target)->upper)) {
        graph_schedule(store, source);
    }
}

bool graph_add_edge(Store *store, View source, Edge edge) {
    const View mirror_source = edge.target ^ 1U;
    const Edge mirror = {edge.weight, source ^ 1U, edge.event};
    const Number reach = number_add(store->terms, vertex_at(store, source)->potential, edge.weight);
    if (number_less(reach, vertex_at(store, edge.target)->potential)) {
        /* Either end may give way. Move the one with fewer edges behind it. */
        const bool raises =
            vertex_at(store, mirror.target)->edges.count < vertex_at(store, edge.target)->edges.count;
        if (!(raises ? lower_potentials(store, mirror_source, &mirror)
                     : lower_potentials(store, source, &edge))) {
            return false;
        }
    }
    attach(store, source, edge);
    attach(store, mirror_source, mirror);
    return true;
}

bool graph_has_detour(Store *store, View source, View target, Number weight, const Map *dropped) {
    const Vertex *goal = vertex_at(store, target);
    if (vertex_at(store, source)->edges.count == 0) {
        return false;
    }
    const Number limit = number_add(store->terms, number_subtract(store->terms, weight, goal->potential), 1);
    start_search(store);
    Vertex *first = vertex_at(store, source);
    first->visit = store->graph.visit;
    first->distance = 0;
    View view = source;
    for (int effort = 0; view != NO_VIEW && effort < DETOUR_EFFORT; effort++, view = nearest(store)) {
        const Vertex *vertex = vertex_at(store, view);
        VECTOR_EACH (edge, vertex->edges) {
            const bool is_direct = view == source && edge->target == target;
            if (!is_direct && !map_get(dropped, view + UINT64_C(1), edge->target).number) {
                offer(store, view, vertex->distance, edge, limit);
            }
        }
        if (goal->visit == store->graph.visit) {
            return true;
        }
    }
    return false;
}

void graph_undo(Store *store, const Frame *frame) {
    while (store->graph.sources.count > 0) {
        vertex_at(store, VECTOR_POP(store->graph.sources).view)->has_news = false;
    }
    while (store->graph.edge_sources.count > frame->edges) {
        vertex_at(store, VECTOR_POP(store->graph.edge_sources))->edges.count--;
    }
}
