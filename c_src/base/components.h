/* The strongly connected components of a graph, by Tarjan's algorithm on an explicit stack. */
#ifndef CIFF_BASE_COMPONENTS_H
#define CIFF_BASE_COMPONENTS_H

#include "base/vector.h"

typedef struct {
    uint32_t count; /* of nodes, numbered from 0 */
    void *context;
    void (*successors)(void *context, uint32_t node, IndexVector *nodes); /* appends them */
    /* Called on each component after all those that it reaches. */
    void (*component)(void *context, const uint32_t *nodes, uint32_t count);
} Graph;

void find_components(Job *job, const Graph *graph);

#endif
