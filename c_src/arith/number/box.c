/* Interval propagation on terms. */
#include "arith/number/box.h"

static void tighten(Box *box, uint32_t number, Interval range) {
    Interval *old = &box->nodes.items[number].range;
    range = interval_meet(*old, (Interval){bound_is_modest(range.low) ? range.low : old->low,
                                           bound_is_modest(range.high) ? range.high : old->high});
    box->has_changed = box->has_changed || range.low != old->low || range.high != old->high;
    box->is_empty = box->is_empty || interval_is_empty(range);
    *old = range;
}

static void narrow_node(Box *box, uint32_t number) {
    const BoxNode node = box->nodes.items[number];
    job_step(box->terms->job, 2);
    if (node.operation == OPERATION_NONE || box->is_empty) {
        return;
    }
    Ranges ranges = {box->nodes.items[node.left].range, box->nodes.items[node.right].range, node.range};
    if (!operation_narrow(box->terms, node.operation, &ranges)) {
        box->is_empty = true;
        return;
    }
    tighten(box, number, ranges.result);
    tighten(box, node.left, ranges.left);
    tighten(box, node.right, ranges.right);
}

/* The node's number plus one, or 0 after stacking the term to be added first. */
static uint32_t need(Box *box, Term term) {
    const uint32_t number = (uint32_t)map_get(&box->numbers, term, 0).number;
    if (number == 0) {
        VECTOR_PUSH(box->terms->job, box->terms->built, term);
    }
    return number;
}

static void try_node(Box *box, Term term) {
    BoxNode node = {operation_of(term), 0, 0, INTERVAL_ALL};
    if (term_is_integer(term)) {
        node.range.low = node.range.high = number_of_term(box->terms, term);
    } else if (node.operation == OPERATION_NONE) {
        node.range = box->range_of ? box->range_of(box->context, term) : node.range;
    } else {
        const uint32_t left = need(box, term_argument(term, 0));
        const uint32_t right = need(box, term_argument(term, term_arity(term) - 1));
        if (left == 0 || right == 0) {
            return;
        }
        node.left = left - 1;
        node.right = right - 1;
    }
    VECTOR_PUSH(box->terms->job, box->nodes, node);
    map_at(box->terms->job, &box->numbers, term, 0)->number = box->nodes.count;
    narrow_node(box, box->nodes.count - 1);
}

Interval *box_range(Box *box, Term expression) {
    TermVector *stack = &box->terms->built;
    const uint32_t base = stack->count;
    need(box, expression);
    while (stack->count > base) {
        if (map_get(&box->numbers, VECTOR_LAST(*stack), 0).number) {
            stack->count--;
        } else {
            try_node(box, VECTOR_LAST(*stack));
        }
    }
    return &box->nodes.items[need(box, expression) - 1].range;
}

void box_sweep(Box *box) {
    box->has_changed = false;
    for (uint32_t i = box->nodes.count; i-- > 0;) {
        narrow_node(box, i);
    }
    for (uint32_t i = 0; i < box->nodes.count; i++) {
        narrow_node(box, i);
    }
}

void box_release(Box *box) {
    VECTOR_RELEASE(box->terms->job, box->nodes);
    map_release(box->terms->job, &box->numbers);
}
