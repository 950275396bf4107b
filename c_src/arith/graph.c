/* The graph of difference constraints.
 *
 * The potentials satisfy every edge, and still do when backtracking removes some. A new edge repairs them by
 * a shortest-path search, which meets the edge's own source exactly if there is a negative cycle (Cotton and
 * Maler, 2006). They also make all reduced weights non-negative, so bounds spread in Dijkstra's order and a
 * batch of changes moves each bound about once.
 */
#include "arith/store.h"

enum {
    DETOUR_EFFORT = 256
};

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

void graph_schedule(Arith *arith, View view) {
    Side *side = side_at(arith, view);
    if (side->edges.count > 0 && number_is_finite(side->upper)) {
        side->has_news = true;
        heap_push(arith->job, &arith->sources,
                  (HeapEntry){number_subtract(arith->terms, side->upper, side->potential), view});
    }
}

static bool follow(Arith *arith, const Side *source, const Edge *edge) {
    const Number upper = number_add(arith->terms, source->upper, edge->weight);
    return !number_less(upper, side_at(arith, edge->target)->upper) ||
           view_bound(arith, edge->target, upper, (Reason){REASON_EDGE, source->event, edge->event});
}

bool graph_follow_edges(Arith *arith) {
    while (arith->sources.count > 0) {
        Side *source = side_at(arith, heap_pop(&arith->sources).view);
        if (!source->has_news) {
            continue;
        }
        source->has_news = false;
        job_step(arith->job, 1 + source->edges.count / 4);
        VECTOR_EACH (edge, source->edges) {
            if (!follow(arith, source, edge)) {
                return false;
            }
        }
    }
    return true;
}

/* Offers a path whose last step is the edge. Its key is its length less the target's potential. */
static void offer(Arith *arith, View source, Number distance, const Edge *edge, Number key_limit) {
    Side *target = side_at(arith, edge->target);
    const Number length = number_add(arith->terms, distance, edge->weight);
    const Number key = number_subtract(arith->terms, length, target->potential);
    if (!number_less(key, key_limit) ||
        (target->visit == arith->visit && !number_less(length, target->distance))) {
        return;
    }
    target->visit = arith->visit;
    target->distance = length;
    target->parent = source;
    target->parent_event = edge->event;
    heap_push(arith->job, &arith->frontier, (HeapEntry){key, edge->target});
}

/* The nearest view that has not been expanded, or NO_VIEW. */
static View nearest(Arith *arith) {
    while (arith->frontier.count > 0) {
        const HeapEntry entry = heap_pop(&arith->frontier);
        const Side *side = side_at(arith, entry.view);
        if (entry.key == number_subtract(arith->terms, side->distance, side->potential)) {
            job_step(arith->job, 1 + side->edges.count / 4);
            return entry.view;
        }
    }
    return NO_VIEW;
}

static void start_search(Arith *arith) {
    store_start_visit(arith);
    arith->frontier.count = 0;
    arith->reached.count = 0;
}

static void set_potential(const Arith *arith, View view, Number potential) {
    side_at(arith, view)->potential = potential;
    side_at(arith, view ^ 1U)->potential = -potential;
}

static bool report_cycle(Arith *arith, View source) {
    const uint32_t start = arith->lists.count;
    View view = source;
    do {
        list_add(arith, side_at(arith, view)->parent_event);
        view = side_at(arith, view)->parent;
    } while (view != source);
    return store_imply(arith, LITERAL_FALSE, event_note(arith, list_close(arith, start, REASON_LIST)));
}

static bool lower_potentials(Arith *arith, View source, const Edge *edge) {
    start_search(arith);
    offer(arith, source, side_at(arith, source)->potential, edge, 0);
    for (View view = nearest(arith); view != NO_VIEW; view = nearest(arith)) {
        const Side *side = side_at(arith, view);
        VECTOR_PUSH(arith->job, arith->reached, view);
        VECTOR_EACH (next, side->edges) {
            offer(arith, view, side->distance, next, 0);
        }
        if (side_at(arith, source)->visit == arith->visit) {
            return report_cycle(arith, source);
        }
    }
    VECTOR_EACH (view, arith->reached) {
        set_potential(arith, *view, side_at(arith, *view)->distance);
    }
    return true;
}

static void attach(Arith *arith, View source, Edge edge) {
    Side *side = side_at(arith, source);
    VECTOR_PUSH(arith->job, side->edges, edge);
    VECTOR_PUSH(arith->job, arith->edge_sources, source);
    if (!side->has_news &&
        number_less(number_add(arith->terms, side->upper, edge.weight), side_at(arith, edge.target)->upper)) {
        graph_schedule(arith, source);
    }
}

bool graph_add_edge(Arith *arith, View source, Edge edge) {
    const View mirror_source = edge.target ^ 1U;
    const Edge mirror = {edge.weight, source ^ 1U, edge.event};
    const Number reach = number_add(arith->terms, side_at(arith, source)->potential, edge.weight);
    if (number_less(reach, side_at(arith, edge.target)->potential)) {
        /* Either end may give way. Move the one with fewer edges behind it. */
        const bool raises =
            side_at(arith, mirror.target)->edges.count < side_at(arith, edge.target)->edges.count;
        if (!(raises ? lower_potentials(arith, mirror_source, &mirror)
                     : lower_potentials(arith, source, &edge))) {
            return false;
        }
    }
    attach(arith, source, edge);
    attach(arith, mirror_source, mirror);
    return true;
}

bool graph_has_detour(Arith *arith, View source, View target, Number weight, const Map *dropped) {
    const Side *goal = side_at(arith, target);
    if (side_at(arith, source)->edges.count == 0) {
        return false;
    }
    const Number limit = number_add(arith->terms, number_subtract(arith->terms, weight, goal->potential), 1);
    start_search(arith);
    Side *first = side_at(arith, source);
    first->visit = arith->visit;
    first->distance = 0;
    View view = source;
    for (int effort = 0; view != NO_VIEW && effort < DETOUR_EFFORT; effort++, view = nearest(arith)) {
        const Side *side = side_at(arith, view);
        VECTOR_EACH (edge, side->edges) {
            const bool is_direct = view == source && edge->target == target;
            if (!is_direct && !map_get(dropped, view + UINT64_C(1), edge->target).number) {
                offer(arith, view, side->distance, edge, limit);
            }
        }
        if (goal->visit == arith->visit) {
            return true;
        }
    }
    return false;
}
