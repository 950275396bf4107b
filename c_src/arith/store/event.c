/* Events, and their explanation by literals.
 *
 * A bound is often stronger than its consequence needs. That slack buys an earlier, weaker bound, and is
 * handed back along the edges that the bound came by, which keeps nogoods short.
 */
#include "arith/store/store.h"

EventId event_push(Store *store, Event event) {
    if (sat_level(store->sat) == 0) {
        return 0;
    }
    VECTOR_PUSH(store->job, store->events.all, event);
    return store->events.all.count - 1;
}

EventId event_note(Store *store, Reason reason) {
    if (reason.kind >= REASON_LIST && reason.second == 0) {
        return 0;
    }
    return event_push(store, (Event){.view = NO_VIEW, .reason = reason});
}

EventId event_of_literal(Store *store, Literal literal, EventId also) {
    return event_note(store, (Reason){REASON_LITERAL, literal, also});
}

EventId event_of_pair(Store *store, EventId first, EventId second) {
    if (first == 0 || second == 0 || first == second) {
        return first ? first : second;
    }
    return event_note(store, (Reason){REASON_PAIR, first, second});
}

EventId event_of_bounds(Store *store, CellId cell) {
    return event_of_pair(store, bound_at(store, view_of(cell, false))->event,
                         bound_at(store, view_of(cell, true))->event);
}

EventId event_excluding(const Store *store, EventId event, Number value) {
    const Event *events = store->events.all.items;
    while (events[event].view != NO_VIEW &&
           number_less(events[event].old_value, events[event].view & 1U ? -value : value)) {
        event = events[event].previous;
    }
    return event;
}

EventId event_of_sum(Store *store, View first, View second, Number slack) {
    const Reason reason = {REASON_SUM, bound_at(store, first)->event, bound_at(store, second)->event};
    return event_push(store, (Event){.value = slack, .view = NO_VIEW, .reason = reason});
}

EventList list_open(Store *store) {
    return (EventList){store, store->events.lists.count};
}

void list_add(EventList list, EventId event) {
    if (event) {
        VECTOR_PUSH(list.store->job, list.store->events.lists, event);
    }
}

void list_add_bounds(EventList list, CellId cell) {
    list_add(list, bound_at(list.store, view_of(cell, false))->event);
    list_add(list, bound_at(list.store, view_of(cell, true))->event);
}

void list_clear(EventList list) {
    list.store->events.lists.count = list.start;
}

Reason list_reason(EventList list, ReasonKind kind) {
    return (Reason){kind, list.start, list.store->events.lists.count - list.start};
}

EventId list_event(EventList list) {
    return event_note(list.store, list_reason(list, REASON_LIST));
}

bool store_imply(Store *store, Literal literal, EventId event) {
    return sat_imply_lazily(store->sat, literal, OWNER_ARITHMETIC, event);
}

static void require(Store *store, EventId event) {
    if (event) {
        VECTOR_PUSH(store->job, store->events.stack, event);
    }
}

static bool can_step_back(const Event *event, Number slack) {
    return number_is_small(event->old_value) && number_is_small(event->value) &&
           event->old_value - event->value <= slack;
}

/* Requires a bound, weakened by at most the slack. Returns the slack that is left. */
static Number require_bound(Store *store, EventId id, Number slack) {
    while (id) {
        Event *event = &store->events.all.items[id];
        if (event->visit == store->events.visit && event->weakened <= slack) {
            return slack - event->weakened;
        }
        if (can_step_back(event, slack)) {
            slack -= event->old_value - event->value;
            id = event->previous;
        } else if (event->reason.kind == REASON_EDGE) {
            event->visit = store->events.visit;
            event->weakened = slack;
            require(store, event->reason.second);
            id = event->reason.first;
        } else {
            require(store, id);
            break;
        }
    }
    return slack;
}

static void require_list(Store *store, const Event *event) {
    const EventId *items = store->events.lists.items;
    const bool skips = event->reason.kind == REASON_OTHERS && event->view != NO_VIEW;
    for (uint32_t i = event->reason.first; i < event->reason.first + event->reason.second; i++) {
        if (!skips || store->events.all.items[items[i]].view != (event->view ^ 1U)) {
            require(store, items[i]);
        }
    }
}

static void expand(Store *store, const Event *event, LiteralVector *because) {
    const Reason reason = event->reason;
    switch (reason.kind) {
    case REASON_LITERAL:
        VECTOR_PUSH(store->job, *because, reason.first);
        require(store, reason.second);
        break;
    case REASON_PAIR:
    case REASON_EDGE:
        require(store, reason.first);
        require(store, reason.second);
        break;
    case REASON_SUM:
        require_bound(store, reason.second,
                      require_bound(store, reason.first, number_is_small(event->value) ? event->value : 0));
        break;
    default: require_list(store, event);
    }
}

static void start_visit(Store *store) {
    if (++store->events.visit != 0) {
        return;
    }
    VECTOR_EACH (event, store->events.all) {
        event->visit = 0;
    }
    store->events.visit = 1;
}

void reason_explain(Store *store, Reason reason, LiteralVector *because) {
    uint64_t steps = 1;
    start_visit(store);
    expand(store, &(Event){.view = NO_VIEW, .reason = reason}, because);
    while (store->events.stack.count > 0) {
        Event *next = &store->events.all.items[VECTOR_POP(store->events.stack)];
        if (next->visit != store->events.visit || next->weakened != 0) {
            next->visit = store->events.visit;
            next->weakened = 0;
            expand(store, next, because);
            steps++;
        }
    }
    job_step(store->job, 1 + steps / 4);
}

void list_imply_clause(EventList list, LiteralVector *literals, ClauseKind kind) {
    const uint32_t first = literals->count;
    reason_explain(list.store, list_reason(list, REASON_LIST), literals);
    for (uint32_t i = first; i < literals->count; i++) {
        literals->items[i] = literal_not(literals->items[i]);
    }
    sat_add(list.store->sat, literals->items, literals->count, kind);
    list_clear(list);
    VECTOR_RELEASE(list.store->job, *literals);
}

void events_undo(Store *store, const Frame *frame) {
    store->events.all.count = frame->events;
    store->events.lists.count = frame->lists;
}
