/* Events, and their explanation by literals.
 *
 * A bound is often stronger than its consequence needs. That slack buys an earlier, weaker bound, and is
 * handed back along the edges that the bound came by, which keeps nogoods short.
 */
#include "arith/store.h"

EventId event_push(Arith *arith, Event event) {
    if (sat_level(arith->sat) == 0) {
        return 0;
    }
    VECTOR_PUSH(arith->job, arith->events, event);
    return arith->events.count - 1;
}

EventId event_note(Arith *arith, Reason reason) {
    if (reason.kind >= REASON_LIST && reason.second == 0) {
        return 0;
    }
    return event_push(arith, (Event){.view = NO_VIEW, .reason = reason});
}

EventId event_of_literal(Arith *arith, Literal literal, EventId also) {
    return event_note(arith, (Reason){REASON_LITERAL, literal, also});
}

EventId event_of_pair(Arith *arith, EventId first, EventId second) {
    if (first == 0 || second == 0 || first == second) {
        return first ? first : second;
    }
    return event_note(arith, (Reason){REASON_PAIR, first, second});
}

EventId event_of_bounds(Arith *arith, CellId cell) {
    return event_of_pair(arith, side_at(arith, view_of(cell, false))->event,
                         side_at(arith, view_of(cell, true))->event);
}

EventId event_of_sum(Arith *arith, View first, View second, Number slack) {
    const Reason reason = {REASON_SUM, side_at(arith, first)->event, side_at(arith, second)->event};
    return event_push(arith, (Event){.value = slack, .view = NO_VIEW, .reason = reason});
}

void list_add(Arith *arith, EventId event) {
    if (event) {
        VECTOR_PUSH(arith->job, arith->lists, event);
    }
}

void list_add_bounds(Arith *arith, CellId cell) {
    list_add(arith, side_at(arith, view_of(cell, false))->event);
    list_add(arith, side_at(arith, view_of(cell, true))->event);
}

Reason list_close(const Arith *arith, uint32_t start, ReasonKind kind) {
    return (Reason){kind, start, arith->lists.count - start};
}

bool store_imply(Arith *arith, Literal literal, EventId event) {
    return sat_imply_lazily(arith->sat, literal, OWNER_ARITHMETIC, event);
}

static void require(Arith *arith, EventId event) {
    if (event) {
        VECTOR_PUSH(arith->job, arith->stack, event);
    }
}

static bool can_step_back(const Event *event, Number slack) {
    return number_is_small(event->old_value) && number_is_small(event->value) &&
           event->old_value - event->value <= slack;
}

/* Requires a bound, weakened by at most the slack. Returns the slack that is left. */
static Number require_bound(Arith *arith, EventId id, Number slack) {
    while (id) {
        Event *event = &arith->events.items[id];
        if (event->visit == arith->visit && event->weakened <= slack) {
            return slack - event->weakened;
        }
        if (can_step_back(event, slack)) {
            slack -= event->old_value - event->value;
            id = event->previous;
        } else if (event->reason.kind == REASON_EDGE) {
            event->visit = arith->visit;
            event->weakened = slack;
            require(arith, event->reason.second);
            id = event->reason.first;
        } else {
            require(arith, id);
            break;
        }
    }
    return slack;
}

static void require_list(Arith *arith, const Event *event) {
    const EventId *items = arith->lists.items;
    const bool skips = event->reason.kind == REASON_OTHERS && event->view != NO_VIEW;
    for (uint32_t i = event->reason.first; i < event->reason.first + event->reason.second; i++) {
        if (!skips || arith->events.items[items[i]].view != (event->view ^ 1U)) {
            require(arith, items[i]);
        }
    }
}

static void expand(Arith *arith, const Event *event, LiteralVector *because) {
    const Reason reason = event->reason;
    switch (reason.kind) {
    case REASON_LITERAL:
        VECTOR_PUSH(arith->job, *because, reason.first);
        require(arith, reason.second);
        break;
    case REASON_PAIR:
    case REASON_EDGE:
        require(arith, reason.first);
        require(arith, reason.second);
        break;
    case REASON_SUM:
        require_bound(arith, reason.second,
                      require_bound(arith, reason.first, number_is_small(event->value) ? event->value : 0));
        break;
    default: require_list(arith, event);
    }
}

void store_start_visit(Arith *arith) {
    if (++arith->visit != 0) {
        return;
    }
    VECTOR_EACH (event, arith->events) {
        event->visit = 0;
    }
    VECTOR_EACH (side, arith->sides) {
        side->visit = 0;
    }
    arith->visit = 1;
}

void event_explain(Arith *arith, EventId event, LiteralVector *because) {
    const uint32_t base = arith->stack.count;
    uint64_t steps = 1;
    store_start_visit(arith);
    require(arith, event);
    while (arith->stack.count > base) {
        Event *next = &arith->events.items[VECTOR_POP(arith->stack)];
        if (next->visit != arith->visit || next->weakened != 0) {
            next->visit = arith->visit;
            next->weakened = 0;
            expand(arith, next, because);
            steps++;
        }
    }
    job_step(arith->job, 1 + steps / 4);
}
