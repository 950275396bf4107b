#include "optimise/cost.h"

#include <stdlib.h>

static int compare_costs(const void *left, const void *right) {
    const Cost *a = left;
    const Cost *b = right;
    return a->weight != b->weight ? (a->weight < b->weight) - (a->weight > b->weight)
                                  : (a->literal > b->literal) - (a->literal < b->literal);
}

void costs_sort(const CostVector *costs) {
    for (uint32_t i = 1; i < costs->count; i++) {
        if (costs->items[i - 1].weight < costs->items[i].weight) {
            qsort(costs->items, costs->count, sizeof(Cost), compare_costs);
            return;
        }
    }
}
