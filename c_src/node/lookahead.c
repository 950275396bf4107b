#include "node/lookahead.h"

#include "node/deepening.h"
#include "node/tuning.h"

static bool joins(const Task *task) {
    return task->kind == TASK_ROW || task->kind == TASK_CONSUMER;
}

void lookahead_offer(Node *node, Task *task, bool endless) {
    task->distance = (uint8_t)(task->distance + endless);
    if (task->open || task->distance > FARTHEST || node->options.external_count ||
        (joins(task) && !node->options.ground_ics)) {
        node->lookahead->skipped = true;
    } else if (task->guard_count) {
        VECTOR_PUSH(node->job, node->lookahead->backlogs[0].tasks, task);
    }
}

static bool can_look_ahead(const Node *node, uint64_t spent, bool costly) {
    const uint64_t searched = node->job->steps - spent;
    return node->lookahead->backlogs[costly].next < node->lookahead->backlogs[costly].tasks.count &&
           spent < (costly ? COSTLY_LOOKAHEAD_STEPS : LOOKAHEAD_STEPS + 2 * searched);
}

static bool is_costly(const Node *node, const Task *task) {
    const TaskType *type = &node->agenda->types[task->kind];
    return type->partners && type->partners(task) > COSTLY_PARTNERS;
}

bool lookahead_run(Node *node) {
    uint32_t done = 0;
    node->lookahead->running = true;
    while (done < LOOKAHEAD_BATCH) {
        const bool costly = !can_look_ahead(node, node->lookahead->steps, false);
        if (costly && !can_look_ahead(node, node->lookahead->steps, true)) {
            break;
        }
        Task *task = node->lookahead->backlogs[costly].tasks.items[node->lookahead->backlogs[costly].next++];
        if (task->retired || sat_is_settled(node->sat, literal_not(task->guard))) {
            continue;
        }
        if (task->depth > node->deepening->limit || (node->lookahead->guided && joins(task))) {
            node->lookahead->skipped = true;
        } else if (!costly && is_costly(node, task)) {
            VECTOR_PUSH(node->job, node->lookahead->backlogs[1].tasks, task);
        } else {
            const uint64_t before = node->job->steps;
            task_run(node, task);
            node->lookahead->steps += node->job->steps - before;
            done++;
        }
    }
    node->lookahead->running = false;
    return done > 0;
}

bool lookahead_is_complete(const Node *node) {
    return !node->lookahead->skipped &&
           node->lookahead->backlogs[0].next == node->lookahead->backlogs[0].tasks.count &&
           node->lookahead->backlogs[1].next == node->lookahead->backlogs[1].tasks.count;
}

Effort lookahead_effort(const Node *node) {
    return node->lookahead->running || node->options.fair ? EFFORT_HASTY : EFFORT_PATIENT;
}
