/* cumulative/2, by its timetable: a task surely runs from its latest start to its earliest end, and no other
 * can run where those parts leave too little. It also fails if the tasks that lie within a span need more
 * than the span has.
 *
 * The rule for the ends is that for the starts with time turned round, which the views of the cells do. */
#include "arith/store/store.h"
#include "arith/store/tuning.h"

#include <stdlib.h>

typedef struct {
    View start, end;
    CellId duration, use;
    Interval starts, ends;
    Number length, height; /* the least duration and use */
} Activity;

/* From `time` to that of the next step, the parts that surely run use so much. */
typedef struct {
    Number time;
    Number load;
} Step;

typedef struct {
    Store *store;
    const Form *form;
    Number limit;
    VECTOR(Activity) tasks;
    VECTOR(Step) steps;
} Timetable;

/* No product of a use and a time then overflows. */
bool cumulative_takes(Interval bounds, TaskPart part) {
    const Number most = INT64_C(1) << (part == PART_USE ? 20U : 40U);
    return bounds.low >= -most && bounds.high <= most;
}

bool cumulative_post(Store *store, Form *form, Set set, EventId event) {
    (void)set;
    form_change(store, form, SET_ALL, event);
    form_schedule(store, form);
    return true;
}

static Interval view_bounds(const Store *store, View view) {
    return (Interval){-bound_at(store, view ^ 1U)->upper, bound_at(store, view)->upper};
}

static int compare_ends(const void *left, const void *right) {
    const Activity *first = left;
    const Activity *second = right;
    const int order = number_compare(first->ends.high, second->ends.high);
    return order ? order : number_compare(first->start, second->start);
}

static int compare_steps(const void *left, const void *right) {
    return number_compare(((const Step *)left)->time, ((const Step *)right)->time);
}

static void add_task(Timetable *table, const Part *parts, bool backwards) {
    Store *store = table->store;
    for (TaskPart part = PART_START; part < TASK_PARTS; part++) {
        if (!cumulative_takes(cell_bounds(store, parts[part].cell), part)) {
            return;
        }
    }
    Activity task = {.start = view_of(parts[backwards ? PART_END : PART_START].cell, backwards),
                     .end = view_of(parts[backwards ? PART_START : PART_END].cell, backwards),
                     .duration = parts[PART_DURATION].cell,
                     .use = parts[PART_USE].cell};
    task.starts = view_bounds(store, task.start);
    task.ends = view_bounds(store, task.end);
    task.length = cell_bounds(store, task.duration).low;
    task.height = cell_bounds(store, task.use).low;
    if (task.length > 0 && task.height > 0) {
        VECTOR_PUSH(store->job, table->tasks, task);
    }
}

static void fill(Timetable *table, bool backwards) {
    Job *job = table->store->job;
    table->tasks.count = table->steps.count = 0;
    for (uint32_t i = 0; i + 1 < table->form->count; i += TASK_PARTS) {
        add_task(table, &table->form->parts[i], backwards);
    }
    VECTOR_EACH (task, table->tasks) {
        if (task->starts.high < task->ends.low) {
            VECTOR_PUSH(job, table->steps, (Step){task->starts.high, task->height});
            VECTOR_PUSH(job, table->steps, (Step){task->ends.low, -task->height});
        }
    }
    if (table->steps.count) {
        qsort(table->steps.items, table->steps.count, sizeof(Step), compare_steps);
    }
    uint32_t kept = 0;
    Number load = 0;
    VECTOR_EACH (step, table->steps) {
        load += step->load;
        kept -= kept > 0 && table->steps.items[kept - 1].time == step->time;
        table->steps.items[kept++] = (Step){step->time, load};
    }
    table->steps.count = kept;
}

/* The earliest event that says so. */
static void add_at_most(EventList why, View view, Number upper) {
    list_add(why, event_excluding(why.store, bound_at(why.store, view)->event,
                                  view & 1U ? -upper - 1 : upper + 1));
}

static void add_at_least(EventList why, View view, Number lower) {
    add_at_most(why, view ^ 1U, -lower);
}

static bool covers(const Activity *task, Number time) {
    return task->starts.high <= time && time < task->ends.low;
}

/* Why the tasks other than this one use more than `room` from one time to just before another. */
static EventList explain_load(const Timetable *table, const Activity *except, Number room, Interval span) {
    const EventList why = list_open(table->store);
    list_add(why, table->form->event);
    job_step(table->store->job, 1 + table->tasks.count / 4);
    VECTOR_EACH (task, table->tasks) {
        if (room >= 0 && task != except && covers(task, span.low)) {
            room -= task->height;
            add_at_most(why, task->start, span.low);
            add_at_least(why, task->end, span.high);
            add_at_least(why, view_of(task->use, false), task->height);
        }
    }
    return why;
}

static bool check_steps(const Timetable *table) {
    VECTOR_EACH (step, table->steps) {
        if (step->load > table->limit) {
            const Interval moment = {step->time, step->time + 1};
            return store_imply(table->store, LITERAL_FALSE,
                               list_event(explain_load(table, NULL, table->limit, moment)));
        }
    }
    return true;
}

static bool delay(const Timetable *table, const Activity *task) {
    Number start = task->starts.low;
    job_step(table->store->job, 1 + table->steps.count / 8);
    for (uint32_t i = 0; i + 1 < table->steps.count && table->steps.items[i].time < start + task->length;
         i++) {
        const Step step = table->steps.items[i];
        const Number until = table->steps.items[i + 1].time;
        if (until <= start || covers(task, step.time) || step.load + task->height <= table->limit) {
            continue;
        }
        const Number met = number_min(until, start + task->length) - 1;
        const EventList why = explain_load(table, task, table->limit - task->height, (Interval){met, until});
        add_at_least(why, task->start, met + 1 - task->length);
        add_at_least(why, view_of(task->duration, false), task->length);
        add_at_least(why, view_of(task->use, false), task->height);
        if (!view_bound(table->store, task->start ^ 1U, -until, list_reason(why, REASON_LIST))) {
            return false;
        }
        start = until;
    }
    return true;
}

static bool refute_span(const Timetable *table, Number from, const Activity *last) {
    const EventList why = list_open(table->store);
    list_add(why, table->form->event);
    for (const Activity *task = table->tasks.items; task <= last; task++) {
        if (task->starts.low >= from) {
            add_at_least(why, task->start, from);
            add_at_most(why, task->end, last->ends.high);
            add_at_least(why, view_of(task->duration, false), task->length);
            add_at_least(why, view_of(task->use, false), task->height);
        }
    }
    return store_imply(table->store, LITERAL_FALSE, list_event(why));
}

static bool check_spans(const Timetable *table) {
    if (table->tasks.count == 0 || table->tasks.count > MOST_WEIGHED_TASKS) {
        return true;
    }
    qsort(table->tasks.items, table->tasks.count, sizeof(Activity), compare_ends);
    VECTOR_EACH (first, table->tasks) {
        Number need = 0;
        job_step(table->store->job, 1 + table->tasks.count / 8);
        VECTOR_EACH (task, table->tasks) {
            need += task->starts.low >= first->starts.low ? task->length * task->height : 0;
            if (need > 0 && need > table->limit * (task->ends.high - first->starts.low)) {
                return refute_span(table, first->starts.low, task);
            }
        }
    }
    return true;
}

bool cumulative_propagate(Store *store, const Form *form) {
    Timetable table = {
        .store = store, .form = form, .limit = cell_bounds(store, form->parts[form->count - 1].cell).low};
    bool consistent = true;
    for (int backwards = 0; consistent && backwards < 2 && set_is_all(form->set); backwards++) {
        fill(&table, backwards);
        consistent = check_steps(&table) && (backwards || check_spans(&table));
        for (uint32_t i = 0; consistent && i < table.tasks.count; i++) {
            consistent =
                interval_is_point(table.tasks.items[i].starts) || delay(&table, &table.tasks.items[i]);
        }
    }
    VECTOR_RELEASE(store->job, table.tasks);
    VECTOR_RELEASE(store->job, table.steps);
    return consistent;
}
