#include "rewrite/late.h"

#include "join/late.h"
#include "node/equality.h"
#include "node/integer.h"
#include "rewrite/goal.h"

/* Appends the unknowns of a waiting task that can only be numbers. */
static void add_numbers(Node *node, const Task *task, TermVector *numbers) {
    const Term term = node_slot(node, task->guard)->term;
    if (task->kind == TASK_COMPARISON && !literal_is_negated(task->guard)) {
        term_leaves(node->terms, normalise(node, term, NORMAL_BOUND, NULL), numbers);
    }
    for (uint32_t i = 0; task->kind == TASK_GOAL && i < term_arity(term); i++) {
        if (primitive_gives_number(program_predicate(node->program, ((const Goal *)task)->predicate), i)) {
            term_leaves(node->terms, normalise(node, term_argument(term, i), NORMAL_BOUND, NULL), numbers);
        }
    }
}

static bool is_waiting(const Node *node, const Task *task) {
    VECTOR_EACH (entry, node->agenda->waiting) {
        if (entry->task == task) {
            return true;
        }
    }
    return false;
}

static bool has_work(const Node *node) {
    const Queue *queues = node->agenda->queues;
    return sat_has_news(node->sat) || queues[QUEUE_GROUND].first || queues[QUEUE_OPEN].first ||
           queues[QUEUE_DEFERRED].first;
}

Outcome late_outcome(Node *node, const Task *task, uint32_t predicate, Term call) {
    const Term late = is_primitive(program_predicate(node->program, predicate))
                          ? late_arguments(&node->joiner, predicate, call)
                          : NO_TERM;
    if (!late) {
        return OUTCOME_ACTIVE;
    }
    /* One that waits cannot be queued. What it has waited for may have only just woken. */
    const bool waits = is_waiting(node, task);
    if (waits ? has_work(node) : task->queue != QUEUE_DEFERRED) {
        return waits ? OUTCOME_WAITING : OUTCOME_DEFERRED;
    }
    VECTOR_LOCAL(node->job, TermVector, leaves);
    VECTOR_LOCAL(node->job, TermVector, numbers);
    term_leaves(node->terms, late, &leaves);
    VECTOR_EACH (entry, node->agenda->waiting) {
        if (entry->level == UNSETTLED && entry->task != task) {
            add_numbers(node, entry->task, &numbers);
        }
    }
    VECTOR_EACH (leaf, leaves) {
        bool number = term_is_unknown(*leaf) && is_integer(node, *leaf);
        job_step(node->job, numbers.count);
        VECTOR_EACH (other, numbers) {
            number |= *other == *leaf;
        }
        if (number) {
            return OUTCOME_WAITING;
        }
    }
    return OUTCOME_ACTIVE;
}
