#include "base/components.h"

#include <string.h>

#define FINISHED UINT32_MAX

typedef struct {
    uint32_t node;
    uint32_t place; /* on the stack of open nodes, from 1 */
    uint32_t edges; /* where its successors begin */
} Frame;

typedef struct {
    Job *job;
    const Graph *graph;
    uint32_t *lowest; /* by node: the lowest place that it reaches; 0 if unseen */
    VECTOR(Frame) frames;
    IndexVector open;
    IndexVector edges;
} Search;

static void enter(Search *search, uint32_t node) {
    VECTOR_PUSH(search->job, search->open, node);
    search->lowest[node] = search->open.count;
    VECTOR_PUSH(search->job, search->frames, (Frame){node, search->open.count, search->edges.count});
    search->graph->successors(search->graph->context, node, &search->edges);
}

static void leave(Search *search) {
    const Frame frame = VECTOR_POP(search->frames);
    if (search->lowest[frame.node] == frame.place) {
        const uint32_t first = frame.place - 1;
        search->graph->component(search->graph->context, search->open.items + first,
                                 search->open.count - first);
        while (search->open.count > first) {
            search->lowest[VECTOR_POP(search->open)] = FINISHED;
        }
    }
}

static void advance(Search *search) {
    const Frame frame = VECTOR_LAST(search->frames);
    job_step(search->job, 1);
    if (search->edges.count == frame.edges) {
        leave(search);
        return;
    }
    const uint32_t reached = search->lowest[VECTOR_LAST(search->edges)];
    if (reached == 0) {
        enter(search, VECTOR_LAST(search->edges));
        return;
    }
    search->edges.count--;
    if (reached < search->lowest[frame.node]) {
        search->lowest[frame.node] = reached;
    }
}

void find_components(Job *job, const Graph *graph) {
    const size_t size = ((size_t)graph->count + 1) * sizeof(uint32_t);
    Search search = {.job = job, .graph = graph, .lowest = memset(job_resize(job, NULL, 0, size), 0, size)};
    for (uint32_t node = 0; node < graph->count; node++) {
        if (search.lowest[node] == 0) {
            enter(&search, node);
        }
        while (search.frames.count) {
            advance(&search);
        }
    }
    job_release(job, search.lowest, size);
    VECTOR_RELEASE(job, search.frames);
    VECTOR_RELEASE(job, search.open);
    VECTOR_RELEASE(job, search.edges);
}
