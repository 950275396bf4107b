/* Why the store is as it is. Domains change without literals: each change above level 0 is an *event* that
 * names the events and literals behind it, and these are followed only when sat/ asks for a reason.
 *
 * Backtracking drops the events and lists of the levels that it undoes.
 */
#ifndef CIFF_ARITH_STORE_EVENT_H
#define CIFF_ARITH_STORE_EVENT_H

#include "arith/store/cell.h"
#include "sat/sat.h"

typedef enum {
    REASON_LITERAL, /* the literal `first` and the event `second` */
    REASON_PAIR,    /* two events */
    REASON_EDGE,    /* the bound `first`, moved by a constant that rests on `second` */
    REASON_SUM,     /* two bounds, which together may be weakened by the event's value */
    REASON_LIST,    /* the `second` events in Events.lists from `first` */
    REASON_OTHERS   /* likewise, less the opposite bound of the event's own cell */
} ReasonKind;

typedef struct {
    ReasonKind kind;
    uint32_t first;
    uint32_t second;
} Reason;

/* A new upper bound of a view, or with NO_VIEW a mere *note* of a reason. */
typedef struct {
    Number value;
    Number old_value;
    View view;
    EventId previous; /* of the view */
    Reason reason;
    uint32_t visit;  /* the last explanation that took it in, */
    Number weakened; /* and by how much that weakened it */
} Event;

typedef struct {
    VECTOR(Event) all;
    IndexVector lists;
    uint32_t visit; /* these two belong to an explanation */
    IndexVector stack;
} Events;

/* A list of events in the making. Only the one that was opened last may grow. */
typedef struct {
    Store *store;
    uint32_t start;
} EventList;

EventList list_open(Store *store);
void list_add(EventList list, EventId event);
void list_add_bounds(EventList list, CellId cell);
void list_clear(EventList list);
Reason list_reason(EventList list, ReasonKind kind); /* what it holds so far */
EventId list_event(EventList list);

EventId event_push(Store *store, Event event);
EventId event_note(Store *store, Reason reason);
EventId event_of_literal(Store *store, Literal literal, EventId also);
EventId event_of_pair(Store *store, EventId first, EventId second);
EventId event_of_bounds(Store *store, CellId cell);
/* For a bound that excludes a value of its cell: the first one that did. Any other event is its own answer.
 */
EventId event_excluding(const Store *store, EventId event, Number value);
EventId event_of_sum(Store *store, View first, View second, Number slack);

/* Appends the true literals that a reason rests on. */
void reason_explain(Store *store, Reason reason, LiteralVector *because);
/* Adds the clause that the list implies one of the literals. Clears the list and releases the vector. */
void list_imply_clause(EventList list, LiteralVector *literals, ClauseKind kind);
/* Makes the literal true because of the event. LITERAL_FALSE reports a conflict. */
bool store_imply(Store *store, Literal literal, EventId event);
void events_undo(Store *store, const Frame *frame);

#endif
