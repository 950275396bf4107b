/* The agenda: wakes each trigger when its guards become true, and undoes that on backtracking.
 *
 * A trigger is always in one place: on the list of a guard that is not true, in a queue, or among the active
 * ones. Nothing is scanned. A ground trigger may also run before it is due, within a budget. That only adds
 * rules, which are true anyway, and it lets the search check forward and see that a disjunct already holds.
 */
#include "node/channel.h"
#include "node/equality.h"
#include "node/goal.h"
#include "node/implication.h"
#include "node/integer.h"

enum {
    FARTHEST = 3,             /* Trigger.distance */
    LOOKAHEAD_STEPS = 600000, /* and twice the steps of the search itself */
    COSTLY_LOOKAHEAD_STEPS = 60000,
    COSTLY_PARTNERS = 64,
    LOOKAHEAD_BATCH = 256
};

static Outcome (*const RUN[TRIGGER_KINDS])(Node *, Trigger *) = {
    [TRIGGER_GOAL] = goal_run,
    [TRIGGER_MORE] = goal_run_more,
    [TRIGGER_REFUTATION] = refutation_run,
    [TRIGGER_WATCH] = watch_run,
    [TRIGGER_CONSTRAINTS] = constraints_run,
    [TRIGGER_INEQUALITY] = inequality_run,
    [TRIGGER_COMPARISON] = comparison_run,
    [TRIGGER_FLOAT] = float_run,
    [TRIGGER_ARRIVAL] = arrival_run,
    [TRIGGER_JOIN] = arrival_join,
    [TRIGGER_WAITER] = waiter_run,
    [TRIGGER_RANGE] = range_run,
};

static void enqueue(Queue *queue, Trigger *trigger) {
    trigger->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = trigger;
    queue->last = trigger;
}

/* Puts the trigger on a guard that is not true, if there is one. */
static bool sleeps(Node *node, Trigger *trigger) {
    for (uint32_t i = trigger->guard_count; i-- > 0;) {
        const Literal guard = trigger->guards[i];
        if (!sat_is_true(node->sat, guard)) {
            Trigger **list = &node_slot(node, guard)->triggers[literal_is_negated(guard)];
            trigger->next = *list;
            *list = trigger;
            return true;
        }
    }
    return false;
}

static void note_active(Node *node, Trigger *trigger) {
    if (sat_level(node->sat) > 0) {
        VECTOR_PUSH(node->job, node->active, (Activation){trigger, sat_level(node->sat)});
    }
}

static void watch(Node *node, Trigger *trigger) {
    if (trigger->retired || sleeps(node, trigger)) {
        return;
    }
    if (trigger->kind == TRIGGER_RULE) {
        rule_activate(node, (Rule *)trigger);
        note_active(node, trigger);
    } else if (trigger->kind == TRIGGER_JOIN) {
        enqueue(&node->queues[QUEUE_AFTER_FACTORING], trigger);
    } else {
        enqueue(&node->queues[trigger->open && trigger->kind != TRIGGER_GOAL ? QUEUE_OPEN : QUEUE_GROUND],
                trigger);
    }
}

void trigger_arm(Node *node, Trigger *trigger, TriggerKind kind, const Literal *guards, uint32_t count,
                 bool open) {
    *trigger = (Trigger){.guard_count = count,
                         .depth = node->depth + node->options.fair,
                         .kind = (uint8_t)kind,
                         .distance = node->distance,
                         .open = open};
    trigger->guard = count ? guards[count - 1] : NO_LITERAL;
    trigger->guards = count > 1 ? job_duplicate(node->job, guards, count * sizeof *guards) : &trigger->guard;
    watch(node, trigger);
}

void trigger_offer(Node *node, Trigger *trigger, bool endless) {
    const bool joins = trigger->kind == TRIGGER_ARRIVAL || trigger->kind == TRIGGER_WAITER;
    trigger->distance = (uint8_t)(trigger->distance + endless);
    if (trigger->open || trigger->distance > FARTHEST || node->options.external_count ||
        (joins && !node->options.ground_ics)) {
        node->skipped = true;
    } else if (trigger->guard_count) {
        VECTOR_PUSH(node->job, node->backlogs[0].triggers, trigger);
    }
}

static void undo(Node *node, Trigger *trigger) {
    if (node->waiting.count && VECTOR_LAST(node->waiting).trigger == trigger) {
        node->waiting.count--;
    }
    switch (trigger->kind) {
    case TRIGGER_RULE: rule_deactivate(node, (Rule *)trigger); break;
    case TRIGGER_INEQUALITY: inequality_undo(node, trigger); break;
    case TRIGGER_ARRIVAL:
    case TRIGGER_JOIN:
    case TRIGGER_WAITER: channel_undo(node, trigger); break;
    default: break;
    }
}

static void backtrack(void *self, uint32_t level) {
    Node *node = self;
    Trigger *undone = NULL;
    while (node->active.count && VECTOR_LAST(node->active).level > level) {
        Trigger *trigger = VECTOR_POP(node->active).trigger;
        undo(node, trigger);
        trigger->next = undone;
        undone = trigger;
    }
    while (undone) {
        Trigger *trigger = undone;
        undone = trigger->next;
        watch(node, trigger);
    }
    VECTOR_EACH (entry, node->waiting) {
        entry->level = entry->level > level ? UNSETTLED : entry->level;
    }
    while (node->assumed.count && !sat_is_true(node->sat, VECTOR_LAST(node->assumed))) {
        node->assumed.count--;
    }
    node->scanned = node->scanned < node->sat->trail.count ? node->scanned : node->sat->trail.count;
    loops_backtrack(node);
}

static bool propagate(void *self) {
    Node *node = self;
    while (node->scanned < node->sat->trail.count) {
        const Literal literal = node->sat->trail.items[node->scanned++];
        if (literal_variable(literal) >= node->slots.count) {
            continue;
        }
        Slot *slot = node_slot(node, literal);
        if (slot->meaning == MEANING_ATOM && !literal_is_negated(literal)) {
            VECTOR_PUSH(node->job, node->assumed, literal);
        } else if (slot->meaning == MEANING_BODY && slot->record && literal_is_negated(literal)) {
            loops_lose(node, slot->record);
        }
        Trigger *woken = NULL; /* the list reversed: the oldest first */
        for (Trigger **list = &slot->triggers[literal_is_negated(literal)]; *list;) {
            Trigger *trigger = *list;
            *list = trigger->next;
            trigger->next = woken;
            woken = trigger;
        }
        while (woken) {
            Trigger *trigger = woken;
            woken = trigger->next;
            job_step(node->job, 1);
            watch(node, trigger);
        }
    }
    return !node->loops || loops_propagate(node);
}

const Theory AGENDA_THEORY = {.propagate = propagate, .backtrack = backtrack};

static Outcome run(Node *node, Trigger *trigger) {
    job_step(node->job, 1);
    node->depth = trigger->depth;
    node->distance = node->speculating ? trigger->distance : 0;
    node->guards.count = 0;
    for (uint32_t i = 0; i < trigger->guard_count; i++) {
        VECTOR_PUSH(node->job, node->guards, trigger->guards[i]);
    }
    const Outcome outcome = RUN[trigger->kind](node, trigger);
    trigger->retired = outcome == OUTCOME_RETIRED;
    return outcome;
}

Literal agenda_limit(Node *node) {
    if (node->within_limit == NO_LITERAL) {
        node->within_limit = node_new_literal(node, MEANING_NONE, NO_TERM, NULL);
    }
    return node->within_limit;
}

/* Fair search: the trigger waits for a higher limit, and until then its guards exclude the present one. */
static void put_off(Node *node, Trigger *trigger) {
    const Literal beyond = literal_not(agenda_limit(node));
    rule_add(node, &(RuleDraft){.owner = NO_LITERAL,
                                .guards = trigger->guards,
                                .guard_count = trigger->guard_count,
                                .conditions = &beyond,
                                .condition_count = 1});
    VECTOR_PUSH(node->job, node->too_deep, trigger);
}

void agenda_deepen(Node *node) {
    if (node->within_limit != NO_LITERAL) {
        SAT_ADD(node->sat, literal_not(node->within_limit));
    }
    node->within_limit = NO_LITERAL;
    node->depth_limit += node->depth_limit < UINT32_MAX / 2 ? node->depth_limit / 4 : 0;
    VECTOR_EACH (trigger, node->too_deep) {
        watch(node, *trigger);
    }
    node->too_deep.count = 0;
}

bool agenda_run(Node *node, QueueName name) {
    if (name == QUEUE_GROUND && inequalities_recheck(node)) {
        return true;
    }
    for (Queue *queue = &node->queues[name]; queue->first;) {
        Trigger *trigger = queue->first;
        queue->first = trigger->next;
        if (trigger->retired || sleeps(node, trigger)) {
            continue;
        }
        if (trigger->depth > node->depth_limit) {
            put_off(node, trigger);
            return true;
        }
        trigger->queue = name & 7U;
        const Outcome outcome = run(node, trigger);
        if (outcome == OUTCOME_DEFERRED || outcome == OUTCOME_LATER) {
            enqueue(&node->queues[outcome == OUTCOME_LATER ? QUEUE_LATER : QUEUE_DEFERRED], trigger);
        } else if (outcome != OUTCOME_RETIRED) {
            note_active(node, trigger);
        }
        if (outcome == OUTCOME_WAITING) {
            VECTOR_PUSH(node->job, node->waiting, (Activation){trigger, UNSETTLED});
        }
        return true;
    }
    return false;
}

bool agenda_wake(Node *node) {
    bool woke = false;
    VECTOR_EACH (entry, node->waiting) {
        if (entry->level == UNSETTLED &&
            (entry->trigger->retired || run(node, entry->trigger) != OUTCOME_WAITING)) {
            entry->level = sat_level(node->sat);
            woke = true;
        }
    }
    return woke;
}

static bool can_look_ahead(const Node *node, uint64_t spent, bool costly) {
    const uint64_t searched = node->job->steps - spent;
    return node->backlogs[costly].next < node->backlogs[costly].triggers.count &&
           spent < (costly ? COSTLY_LOOKAHEAD_STEPS : LOOKAHEAD_STEPS + 2 * searched);
}

bool agenda_look_ahead(Node *node) {
    uint32_t done = 0;
    node->speculating = true;
    while (done < LOOKAHEAD_BATCH) {
        const bool costly = !can_look_ahead(node, node->speculative_steps, false);
        if (costly && !can_look_ahead(node, node->speculative_steps, true)) {
            break;
        }
        Trigger *trigger = node->backlogs[costly].triggers.items[node->backlogs[costly].next++];
        if (trigger->retired || sat_is_settled(node->sat, literal_not(trigger->guard))) {
            continue;
        }
        if (trigger->depth > node->depth_limit) {
            node->skipped = true;
        } else if (!costly && trigger->kind == TRIGGER_WAITER && waiter_partners(trigger) > COSTLY_PARTNERS) {
            VECTOR_PUSH(node->job, node->backlogs[1].triggers, trigger);
        } else {
            const uint64_t before = node->job->steps;
            run(node, trigger);
            node->speculative_steps += node->job->steps - before;
            done++;
        }
    }
    node->speculating = false;
    return done > 0;
}

bool agenda_is_complete(const Node *node) {
    return !node->skipped && node->backlogs[0].next == node->backlogs[0].triggers.count &&
           node->backlogs[1].next == node->backlogs[1].triggers.count;
}
