/* Waking and running the propagators. */
#include "arith/store/store.h"

static bool cell_post(Store *store, Form *form, Set set, EventId event) {
    return cell_restrict(store, form->parts[0].cell, set, event);
}

static const Propagator PROPAGATORS[] = {
    [SHAPE_CELL] = {cell_post, NULL, NULL, false, false},
    [SHAPE_DIFFERENCE] = {sum_post, NULL, difference_on_fixed, false, false},
    [SHAPE_SUM] = {sum_post, sum_propagate, NULL, false, false},
    [SHAPE_FUNCTION] = {NULL, function_propagate, NULL, false, false},
    [SHAPE_DISTINCT] = {distinct_post, distinct_propagate, distinct_on_fixed, true, true},
    [SHAPE_CUMULATIVE] = {cumulative_post, cumulative_propagate, NULL, true, false},
};

static Subscribers *subscribers_at(const Store *store, CellId cell) {
    return &store->propagators.by_cell.items[cell];
}

void propagators_limit(Store *store, PropagatorLimits limits) {
    store->propagators.limits = limits;
}

void form_subscribe(Store *store, Form *form) {
    for (uint32_t i = 0; i < form->count; i++) {
        VECTOR_PUSH(store->job, subscribers_at(store, form->parts[i].cell)->forms, form);
    }
}

void difference_watch_gaps(Store *store, Form *form) {
    if (!form->gaps_watched) {
        form->gaps_watched = true;
        VECTOR_PUSH(store->job, subscribers_at(store, form->parts[0].cell)->gapped, form);
        VECTOR_PUSH(store->job, subscribers_at(store, form->parts[1].cell)->gapped, form);
    }
}

void form_schedule(Store *store, Form *form) {
    if (!form->queued) {
        FormVector *queue =
            PROPAGATORS[form->shape].is_slow ? &store->propagators.slow_queue : &store->propagators.queue;
        form->queued = true;
        VECTOR_PUSH(store->job, *queue, form);
    }
}

bool form_post(Store *store, Form *form, Set set, EventId event) {
    return PROPAGATORS[form->shape].post(store, form, set, event);
}

void form_change(Store *store, Form *form, Set set, EventId event) {
    if (sat_level(store->sat) > 0) {
        VECTOR_PUSH(store->job, store->propagators.changes,
                    (FormChange){form, form->set, form->event, form->gaps_watched});
    }
    form->set = set;
    form->event = event;
}

void propagators_start(Store *store) {
    for (; store->propagators.started < store->cells.all.count; store->propagators.started++) {
        Form *definition = cell_at(store, store->propagators.started)->definition;
        if (definition) {
            form_schedule(store, definition);
        }
    }
}

void cell_name_values(Store *store, CellId cell) {
    subscribers_at(store, cell)->names_value = true;
}

/* Sets why a cell is fixed. */
static bool name_value(Store *store, CellId cell, EventId *event) {
    *event = event_of_bounds(store, cell);
    if (*event == 0 || !subscribers_at(store, cell)->names_value) {
        return true;
    }
    const Literal literal = cell_literal(store, cell, cell_bounds(store, cell));
    if (!store_imply(store, literal, *event)) {
        return false;
    }
    *event = event_of_literal(store, literal, 0);
    return true;
}

static bool tell_fixed(Store *store, const FormVector *forms, CellId cell, EventId event) {
    VECTOR_EACH (form, *forms) {
        const Propagator *propagator = &PROPAGATORS[(*form)->shape];
        if (propagator->on_fixed && !propagator->on_fixed(store, *form, cell, event)) {
            return false;
        }
    }
    return true;
}

bool propagators_wake(Store *store, CellId cell, bool is_fixed) {
    const Subscribers *subscribers = subscribers_at(store, cell);
    job_step(store->job, subscribers->forms.count / 8 + (is_fixed ? subscribers->gapped.count : 0));
    VECTOR_EACH (form, subscribers->forms) {
        form_schedule(store, *form);
    }
    EventId event = 0;
    return !is_fixed ||
           (name_value(store, cell, &event) && tell_fixed(store, &subscribers->gapped, cell, event) &&
            tell_fixed(store, &subscribers->forms, cell, event));
}

static Form *next_form(Propagators *propagators) {
    if (propagators->queue.count == 0) {
        return VECTOR_POP(propagators->slow_queue);
    }
    Form *form = propagators->queue.items[propagators->queue_head++];
    if (propagators->queue_head == propagators->queue.count) {
        propagators->queue_head = propagators->queue.count = 0;
    }
    return form;
}

bool propagators_run_next(Store *store) {
    Form *form = next_form(&store->propagators);
    form->queued = false;
    if (form->rest > 0 && store->propagators.limits.may_rest) {
        form->rest--;
        return true;
    }
    job_step(store->job, 1 + form->count + form->atoms.count / 8);
    const uint32_t events = store->events.all.count;
    const EventList reasons = list_open(store);
    const bool consistent = PROPAGATORS[form->shape].propagate(store, form);
    if (PROPAGATORS[form->shape].may_rest && store->propagators.limits.may_rest) {
        form->rest = form->idle_runs =
            consistent && store->events.all.count == events ? form->idle_runs + 1 : 0;
    }
    if (store->events.all.count == events) {
        list_clear(reasons);
    }
    return consistent;
}

void propagators_undo(Store *store, const Frame *frame) {
    Propagators *propagators = &store->propagators;
    while (propagators->queue.count > 0 || propagators->slow_queue.count > 0) {
        next_form(propagators)->queued = false;
    }
    while (propagators->changes.count > frame->form_changes) {
        const FormChange *change = &VECTOR_POP(propagators->changes);
        Form *form = change->form;
        if (form->gaps_watched && !change->gaps_watched) {
            subscribers_at(store, form->parts[0].cell)->gapped.count--;
            subscribers_at(store, form->parts[1].cell)->gapped.count--;
        }
        form->set = change->set;
        form->event = change->event;
        form->gaps_watched = change->gaps_watched;
    }
    scratch_rewind(&propagators->sets, frame->sets);
}
