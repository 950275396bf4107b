#include "node/node.h"

Slot *node_grow_slots(Node *node, Literal literal) {
    while (node->slots.count <= literal_variable(literal)) {
        VECTOR_PUSH(node->job, node->slots, (Slot){0});
    }
    return &node->slots.items[literal_variable(literal)];
}

Literal node_new_literal(Node *node, Meaning meaning, Term term, void *record) {
    const Literal literal = sat_new_literal(node->sat, OWNER_NODE, 0);
    *node_slot(node, literal) = (Slot){.meaning = (uint8_t)meaning, .term = term, .record = record};
    return literal;
}

void node_trace(Node *node, uint32_t level, const char *event, Term subject) {
    if (node->options.debug >= level && node->options.trace) {
        node->options.trace(node->options.host, event, level, subject);
    }
}

Term node_formula(Node *node, Literal literal) {
    const Slot *slot = node_slot(node, literal);
    const bool denied = literal_is_negated(literal) != (slot->meaning == MEANING_REFUTATION);
    return slot->term && denied ? term_unary(node->terms, KEYWORD_NOT, slot->term) : slot->term;
}
