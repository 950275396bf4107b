#include "answer/index.h"

#include <string.h>

IndexVector zeros(Job *job, uint32_t count) {
    IndexVector vector = {0};
    VECTOR_RESERVE(job, vector, (size_t)count + 1);
    memset(vector.items, 0, count * sizeof *vector.items);
    vector.count = count;
    job_step(job, count / 16);
    return vector;
}

RuleIndex index_create(const Node *node) {
    return (RuleIndex){.first = zeros(node->job, node->sat->variables.count)};
}

void index_add(const Node *node, RuleIndex *index, Literal literal, uint32_t rule) {
    uint32_t *first = &index->first.items[literal_variable(literal)];
    VECTOR_PUSH(node->job, index->links, (IndexLink){rule, *first});
    *first = index->links.count;
}

void index_release(const Node *node, RuleIndex *index) {
    VECTOR_RELEASE(node->job, index->first);
    VECTOR_RELEASE(node->job, index->links);
}

bool rule_demands_head(const Node *node, const Rule *rule) {
    job_step(node->job, 1);
    for (uint32_t i = 0; i < rule->condition_count; i++) {
        if (sat_is_true(node->sat, rule->literals[i])) {
            return false;
        }
    }
    return rule_is_in_force(node, rule);
}
