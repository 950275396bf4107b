/* all_different/1: a fixed value leaves the other domains, and so does an interval that is filled by as many
 * cells as it has values (a Hall interval). */
#include "arith/store/store.h"

#include <stdlib.h>

typedef struct {
    Interval bounds;
    CellId cell;
} Member;

typedef struct {
    const Form *form;
    Member *members; /* those narrow enough to lie in a Hall interval, by their upper bounds */
    uint32_t count;
} Group;

bool distinct_on_fixed(Store *store, const Form *form, CellId fixed, EventId why_fixed) {
    if (!set_is_all(form->set)) {
        return true;
    }
    const Interval value = cell_bounds(store, fixed);
    const Reason reason = {REASON_PAIR, form->event, why_fixed};
    job_step(store->job, 1 + form->count / 4);
    for (uint32_t i = 0; i < form->count; i++) {
        if (form->parts[i].cell != fixed && !cell_remove(store, form->parts[i].cell, value, reason)) {
            return false;
        }
    }
    return true;
}

bool distinct_post(Store *store, Form *form, Set set, EventId event) {
    (void)set;
    form_change(store, form, SET_ALL, event);
    form_schedule(store, form);
    for (uint32_t i = 0; i < form->count; i++) {
        const CellId cell = form->parts[i].cell;
        if (cell_is_fixed(store, cell) &&
            !distinct_on_fixed(store, form, cell, event_of_bounds(store, cell))) {
            return false;
        }
    }
    return true;
}

static int compare_members(const void *first, const void *second) {
    const Member *left = first;
    const Member *right = second;
    const int order = number_compare(left->bounds.high, right->bounds.high);
    return order ? order : number_compare(left->cell, right->cell);
}

static Group narrow_members(Store *store, const Form *form) {
    Group group = {form, job_resize(store->job, NULL, 0, form->count * sizeof(Member)), 0};
    for (uint32_t i = 0; i < form->count; i++) {
        const Interval bounds = cell_bounds(store, form->parts[i].cell);
        if (number_subtract(store->terms, bounds.high, bounds.low) < form->count) {
            group.members[group.count++] = (Member){bounds, form->parts[i].cell};
        }
    }
    qsort(group.members, group.count, sizeof(Member), compare_members);
    return group;
}

static bool lies_within(Interval bounds, Interval outer) {
    return !number_less(bounds.low, outer.low) && !number_less(outer.high, bounds.high);
}

static Reason hall_reason(Store *store, const Form *form, Interval hall) {
    const EventList why = list_open(store);
    list_add(why, form->event);
    for (uint32_t i = 0; i < form->count; i++) {
        if (lies_within(cell_bounds(store, form->parts[i].cell), hall)) {
            list_add_bounds(why, form->parts[i].cell);
        }
    }
    return list_reason(why, REASON_LIST);
}

/* Moves the bounds of the other cells out of a full interval. */
static bool clear_hall(Store *store, const Form *form, Interval hall) {
    Reason reason = {REASON_PAIR, 0, 0};
    job_step(store->job, 1 + form->count / 4);
    for (uint32_t i = 0; i < form->count; i++) {
        const Interval bounds = cell_bounds(store, form->parts[i].cell);
        if (interval_has(hall, bounds.low) != interval_has(hall, bounds.high)) {
            reason = reason.kind == REASON_LIST ? reason : hall_reason(store, form, hall);
            if (!cell_remove(store, form->parts[i].cell, hall, reason)) {
                return false;
            }
        }
    }
    return true;
}

static bool check_intervals_from(Store *store, const Group *group, Number low) {
    Number inside = 0;
    job_step(store->job, 1 + group->count / 8);
    for (uint32_t i = 0; i < group->count; i++) {
        const Interval bounds = group->members[i].bounds;
        if (number_less(bounds.low, low)) {
            continue;
        }
        const Number width = number_subtract(store->terms, bounds.high, low);
        const Interval hall = {low, bounds.high};
        if (++inside - 1 > width) {
            return store_imply(store, LITERAL_FALSE,
                               event_note(store, hall_reason(store, group->form, hall)));
        }
        if (inside - 1 == width && inside < group->form->count && !clear_hall(store, group->form, hall)) {
            return false;
        }
    }
    return true;
}

/* An interval that starts at a fixed cell is full only if the rest of it is, so only open cells start one. */
static bool check_intervals(Store *store, const Group *group) {
    Map tried = {0};
    bool consistent = true;
    for (uint32_t i = 0; consistent && i < group->count; i++) {
        const Interval bounds = group->members[i].bounds;
        if (!interval_is_point(bounds) && map_insert(store->job, &tried, 1, (uint64_t)bounds.low)) {
            consistent = check_intervals_from(store, group, bounds.low);
        }
    }
    map_release(store->job, &tried);
    return consistent;
}

/* Decides the open literal by the fixed cells. */
static bool judge(Store *store, const Group *group) {
    const Literal literal = group->form->atoms.items[0]->literal;
    const EventList why = list_open(store);
    const Member *last = NULL;
    uint32_t fixed = 0;
    for (const Member *member = group->members; member < group->members + group->count; member++) {
        if (!interval_is_point(member->bounds)) {
            continue;
        }
        if (last && last->bounds.low == member->bounds.low) {
            const EventId first = event_of_bounds(store, last->cell);
            return store_imply(store, literal_not(literal),
                               event_of_pair(store, first, event_of_bounds(store, member->cell)));
        }
        last = member;
        fixed++;
    }
    if (fixed < group->form->count) {
        return true;
    }
    for (uint32_t i = 0; i < fixed; i++) {
        list_add_bounds(why, group->members[i].cell);
    }
    return store_imply(store, literal, list_event(why));
}

bool distinct_propagate(Store *store, const Form *form) {
    const bool is_posted = set_is_all(form->set);
    if (!is_posted && !sat_is_open(store->sat, form->atoms.items[0]->literal)) {
        return true;
    }
    const Group group = narrow_members(store, form);
    const bool consistent = is_posted ? check_intervals(store, &group) : judge(store, &group);
    job_release(store->job, group.members, form->count * sizeof(Member));
    return consistent;
}
