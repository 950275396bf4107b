#include "node/deepening.h"

#include "node/rule.h"

Literal deepening_literal(Node *node) {
    if (node->deepening->within == NO_LITERAL) {
        node->deepening->within = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    }
    return node->deepening->within;
}

void deepening_put_off(Node *node, Task *task) {
    const Literal beyond = literal_not(deepening_literal(node));
    rule_add(node, &(RuleDraft){.owner = NO_LITERAL,
                                .guards = task->guards,
                                .guard_count = task->guard_count,
                                .conditions = &beyond,
                                .condition_count = 1});
    VECTOR_PUSH(node->job, node->deepening->put_off, task);
}

void deepening_raise(Node *node) {
    if (node->deepening->within != NO_LITERAL) {
        SAT_ADD(node->sat, literal_not(node->deepening->within));
    }
    node->deepening->within = NO_LITERAL;
    node->deepening->limit += node->deepening->limit < UINT32_MAX / 2 ? node->deepening->limit / 4 : 0;
    VECTOR_EACH (task, node->deepening->put_off) {
        task_wake(node, *task);
    }
    node->deepening->put_off.count = 0;
}
