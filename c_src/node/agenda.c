#include "node/agenda.h"

#include "node/deepening.h"
#include "node/lookahead.h"
#include "node/rule.h"

static void enqueue(Queue *queue, Task *task) {
    task->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = task;
    queue->last = task;
}

/* Puts the task on a guard that is not true, if there is one. */
static bool sleeps(Node *node, Task *task) {
    for (uint32_t i = task->guard_count; i-- > 0;) {
        const Literal guard = task->guards[i];
        if (!sat_is_true(node->sat, guard)) {
            Task **list = &node_slot(node, guard)->tasks[literal_is_negated(guard)];
            task->next = *list;
            *list = task;
            return true;
        }
    }
    return false;
}

static void note_active(Node *node, Task *task) {
    if (sat_level(node->sat) > 0) {
        VECTOR_PUSH(node->job, node->agenda->active, (Activation){task, sat_level(node->sat)});
    }
}

void task_wake(Node *node, Task *task) {
    if (task->retired || sleeps(node, task)) {
        return;
    }
    if (task->kind == TASK_RULE) {
        rule_activate(node, (Rule *)task);
        note_active(node, task);
    } else if (task->kind == TASK_JOIN) {
        enqueue(&node->agenda->queues[QUEUE_AFTER_FACTORING], task);
    } else {
        enqueue(&node->agenda->queues[task->open && task->kind != TASK_GOAL ? QUEUE_OPEN : QUEUE_GROUND],
                task);
    }
}

void task_arm(Node *node, Task *task, TaskKind kind, const Literal *guards, uint32_t count, bool open) {
    *task = (Task){.guard_count = count,
                   .depth = node->deepening->depth + node->options.fair,
                   .kind = (uint8_t)kind,
                   .distance = node->lookahead->distance,
                   .open = open};
    task->guard = count ? guards[count - 1] : NO_LITERAL;
    task->guards = count > 1 ? job_duplicate(node->job, guards, count * sizeof *guards) : &task->guard;
    task_wake(node, task);
}

static void undo(Node *node, Task *task) {
    if (node->agenda->waiting.count && VECTOR_LAST(node->agenda->waiting).task == task) {
        node->agenda->waiting.count--;
    }
    if (task->kind == TASK_RULE) {
        rule_deactivate(node, (Rule *)task);
    } else if (node->agenda->types[task->kind].undo) {
        node->agenda->types[task->kind].undo(node, task);
    }
}

static void backtrack(void *self, uint32_t level) {
    Node *node = self;
    Task *undone = NULL;
    while (node->agenda->active.count && VECTOR_LAST(node->agenda->active).level > level) {
        Task *task = VECTOR_POP(node->agenda->active).task;
        undo(node, task);
        task->next = undone;
        undone = task;
    }
    while (undone) {
        Task *task = undone;
        undone = task->next;
        task_wake(node, task);
    }
    VECTOR_EACH (entry, node->agenda->waiting) {
        entry->level = entry->level > level ? UNSETTLED : entry->level;
    }
    while (node->agenda->assumed.count && !sat_is_true(node->sat, VECTOR_LAST(node->agenda->assumed))) {
        node->agenda->assumed.count--;
    }
    node->agenda->scanned =
        node->agenda->scanned < node->sat->trail.count ? node->agenda->scanned : node->sat->trail.count;
}

static bool propagate(void *self) {
    Node *node = self;
    while (node->agenda->scanned < node->sat->trail.count) {
        const Literal literal = node->sat->trail.items[node->agenda->scanned++];
        if (literal_variable(literal) >= node->slots.count) {
            continue;
        }
        Slot *slot = node_slot(node, literal);
        if (slot->meaning == MEANING_ATOM && !literal_is_negated(literal)) {
            VECTOR_PUSH(node->job, node->agenda->assumed, literal);
        }
        Task *woken = NULL; /* the list reversed: the oldest first */
        for (Task **list = &slot->tasks[literal_is_negated(literal)]; *list;) {
            Task *task = *list;
            *list = task->next;
            task->next = woken;
            woken = task;
        }
        while (woken) {
            Task *task = woken;
            woken = task->next;
            job_step(node->job, 1);
            task_wake(node, task);
        }
    }
    return true;
}

void agenda_create(Node *node, const TaskType *types) {
    node->agenda = job_duplicate(node->job, &(Agenda){.types = types}, sizeof(Agenda));
    node->sat->theories[OWNER_NODE] = (Theory){.self = node, .propagate = propagate, .backtrack = backtrack};
}

Outcome task_run(Node *node, Task *task) {
    VECTOR_LOCAL(node->job, LiteralVector, guards);
    job_step(node->job, 1);
    node->deepening->depth = task->depth;
    node->lookahead->distance = node->lookahead->running ? task->distance : 0;
    for (uint32_t i = 0; i < task->guard_count; i++) {
        VECTOR_PUSH(node->job, guards, task->guards[i]);
    }
    const Outcome outcome = node->agenda->types[task->kind].run(node, task, &guards);
    task->retired = outcome == OUTCOME_RETIRED;
    return outcome;
}

bool task_is_new_case(Node *node, const Task *task, Term form, const LiteralVector *guards) {
    VECTOR_LOCAL(node->job, TermVector, parts);
    VECTOR_PUSH(node->job, parts, form);
    VECTOR_EACH (guard, *guards) {
        VECTOR_PUSH(node->job, parts, term_small(*guard));
    }
    return map_insert(node->job, &node->agenda->cases, (uintptr_t)task,
                      term_tuple(node->terms, parts.count, parts.items));
}

bool agenda_run(Node *node, QueueName name) {

    for (Queue *queue = &node->agenda->queues[name]; queue->first;) {
        Task *task = queue->first;
        queue->first = task->next;
        if (task->retired || sleeps(node, task)) {
            continue;
        }
        if (task->depth > node->deepening->limit) {
            deepening_put_off(node, task);
            return true;
        }
        task->queue = name & 7U;
        const Outcome outcome = task_run(node, task);
        if (outcome == OUTCOME_DEFERRED || outcome == OUTCOME_LATER) {
            enqueue(&node->agenda->queues[outcome == OUTCOME_LATER ? QUEUE_LATER : QUEUE_DEFERRED], task);
        } else if (outcome != OUTCOME_RETIRED) {
            note_active(node, task);
        }
        if (outcome == OUTCOME_WAITING) {
            VECTOR_PUSH(node->job, node->agenda->waiting, (Activation){task, UNSETTLED});
        }
        return true;
    }
    return false;
}

bool agenda_wake(Node *node) {
    bool woke = false;
    VECTOR_EACH (entry, node->agenda->waiting) {
        if (entry->level == UNSETTLED &&
            (entry->task->retired || task_run(node, entry->task) != OUTCOME_WAITING)) {
            entry->level = sat_level(node->sat);
            woke = true;
        }
    }
    return woke;
}
