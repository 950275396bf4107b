/* The propagators of forms, and their queues.
 *
 * The contract of a propagator:
 *  - It removes no value that is part of a solution of its form. It may leave any that are not, and need not
 *    reach its own fixpoint: its changes wake it again.
 *  - It changes domains only through domain.h, and literals through store_imply(). The reason for a change
 *    names every event that it rests on, `form->event` among them, and only events that exist already.
 *  - If it may move a bound again and again, it does so by view_bound_warily().
 *  - It returns false at once after a conflict, and counts its work by job_step().
 *  - It keeps no state but the form's set, which form_change() records for backtracking.
 *  - label/ has the last word: it must be able to evaluate the form, and to translate it to a problem.
 *
 * Backtracking restores the sets of forms and empties the queues. Subscriptions last for the run, except
 * those for gaps.
 */
#ifndef CIFF_ARITH_STORE_PROPAGATOR_H
#define CIFF_ARITH_STORE_PROPAGATOR_H

#include "arith/store/event.h"

/* One for each shape, in propagator.c. A function that a shape has no use for is NULL. */
typedef struct {
    /* An atom of the form was posted, because of the event. */
    bool (*post)(Store *store, Form *form, Set set, EventId event);
    /* A bound of one of its cells has moved, or the form was scheduled. */
    bool (*propagate)(Store *store, const Form *form);
    /* One of its cells is now fixed. */
    bool (*on_fixed)(Store *store, const Form *form, CellId fixed, EventId why_fixed);
    bool is_slow;  /* it waits until all others are done */
    bool may_rest; /* labeling does not rely on it */
} Propagator;

typedef struct {
    FormVector forms;  /* the sums, functions and global constraints that hold the cell */
    FormVector gapped; /* the differences that hold it and now have gaps */
    bool names_value;  /* once it is fixed a literal says so, and can stand in nogoods */
} Subscribers;

typedef struct {
    Form *form;
    Set set;
    EventId event;
    bool gaps_watched;
} FormChange;

/* What labeling spares the propagators while its choices stand. */
typedef struct {
    uint64_t power_bits; /* no huge power beyond this is computed */
    bool may_rest;       /* a slow propagator sits out as many calls as it has had runs in vain */
} PropagatorLimits;

#define NO_LIMITS ((PropagatorLimits){UINT64_MAX, false})

typedef struct {
    VECTOR(Subscribers) by_cell;
    FormVector queue;
    uint32_t queue_head;
    FormVector slow_queue;
    uint32_t started; /* the cells whose definitions have been scheduled once */
    VECTOR(FormChange) changes;
    Scratch sets;
    Map powers; /* the huge ones that have been computed */
    PropagatorLimits limits;
} Propagators;

void propagators_limit(Store *store, PropagatorLimits limits);
void form_subscribe(Store *store, Form *form);
void form_schedule(Store *store, Form *form);
bool form_post(Store *store, Form *form, Set set, EventId event);
void form_change(Store *store, Form *form, Set set, EventId event); /* until backtracking */
void difference_watch_gaps(Store *store, Form *form);               /* after form_change() */
void cell_name_values(Store *store, CellId cell);                   /* sets `names_value` */
void propagators_start(Store *store);                               /* those of new cells */
bool propagators_wake(Store *store, CellId cell, bool is_fixed);
bool propagators_run_next(Store *store); /* a slow one only if there is no other */
void propagators_undo(Store *store, const Frame *frame);

/* sum.c */
bool sum_post(Store *store, Form *form, Set set, EventId event); /* also for a difference */
bool sum_propagate(Store *store, const Form *form);
bool difference_on_fixed(Store *store, const Form *form, CellId fixed, EventId why_fixed);
Interval form_range(const Store *store, const Form *form);
void list_add_extremes(EventList list, const Form *form, bool high); /* the bounds behind one end of that */

/* function.c */
bool function_propagate(Store *store, const Form *form);
/* Returns false for a huge power that only a guess, or a choice of labeling, asks for. */
bool function_value(Store *store, const Form *form, Number left, Number right, Number *value);

/* distinct.c */
bool distinct_post(Store *store, Form *form, Set set, EventId event);
bool distinct_propagate(Store *store, const Form *form);
bool distinct_on_fixed(Store *store, const Form *form, CellId fixed, EventId why_fixed);

/* cumulative.c */
bool cumulative_post(Store *store, Form *form, Set set, EventId event);
bool cumulative_propagate(Store *store, const Form *form);
/* Whether a cell in this place of such a form has bounds that the propagator can compute with. */
bool cumulative_takes(Interval bounds, TaskPart part);

#endif
