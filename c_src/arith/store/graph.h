/* The graph of difference constraints, over views. It spreads bounds along its edges, and fails at once on a
 * negative cycle, whatever the bounds. Backtracking removes edges; the potentials stay.
 */
#ifndef CIFF_ARITH_STORE_GRAPH_H
#define CIFF_ARITH_STORE_GRAPH_H

#include "arith/store/event.h"

/* upper(target) =< upper(source) + weight */
typedef struct {
    Number weight;
    View target;
    EventId event;
} Edge;

typedef struct {
    VECTOR(Edge) edges;
    Number potential; /* a solution of all edges; opposite views have opposite potentials */
    Number distance;  /* these four belong to a search */
    uint32_t visit;
    View parent;
    EventId parent_event;
    bool has_news; /* its edges are still to be followed */
} Vertex;

typedef struct {
    Number key;
    View view;
} HeapEntry;

typedef VECTOR(HeapEntry) Heap;

typedef struct {
    VECTOR(Vertex) vertices;  /* by view */
    IndexVector edge_sources; /* in the order in which the edges came */
    Heap sources;             /* the views that have news */
    uint32_t visit;           /* these three belong to a search */
    IndexVector reached;
    Heap frontier;
} DifferenceGraph;

void heap_push(Job *job, Heap *heap, HeapEntry entry);
HeapEntry heap_pop(Heap *heap);

void graph_schedule(Store *store, View view); /* after its bound has moved */
bool graph_add_edge(Store *store, View source, Edge edge);
bool graph_follow_edges(Store *store);
/* Whether a short search finds a path of at most this weight, without the direct edges and without those for
 * which (source + 1, target) has a value in `dropped`. */
bool graph_has_detour(Store *store, View source, View target, Number weight, const Map *dropped);
void graph_undo(Store *store, const Frame *frame);

#endif
