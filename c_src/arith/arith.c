/* The store as a theory: its propagation loop, its backtracking, and what it tells about unknowns. */
#include "arith/store.h"
#include "arith/symbolic.h"

/* Why a cell is fixed. For a cell that labeling branches on, a literal says so, and can stand in nogoods. */
static bool name_value(Arith *arith, CellId cell, EventId *event) {
    *event = event_of_bounds(arith, cell);
    if (*event == 0 || !cell_at(arith, cell)->chosen) {
        return true;
    }
    const Literal literal = cell_literal(arith, cell, cell_bounds(arith, cell));
    if (!store_imply(arith, literal, *event)) {
        return false;
    }
    *event = event_of_literal(arith, literal, 0);
    return true;
}

static bool pass_value(Arith *arith, CellId id) {
    const Cell *cell = cell_at(arith, id);
    EventId event = 0;
    if (!name_value(arith, id, &event)) {
        return false;
    }
    VECTOR_EACH (form, cell->gapped) {
        if (!form_pass_gaps(arith, *form, id, event)) {
            return false;
        }
    }
    VECTOR_EACH (form, cell->forms) {
        const bool is_distinct = (*form)->shape == SHAPE_DISTINCT && set_is_all((*form)->set);
        if (is_distinct && !distinct_pass_value(arith, *form, id, event)) {
            return false;
        }
    }
    job_step(arith->job, cell->gapped.count);
    return true;
}

static bool tell_watchers(Arith *arith, View view) {
    Side *side = side_at(arith, view);
    const Cell *cell = cell_at(arith, view / 2);
    side->changed = false;
    job_step(arith->job, 1 + (side->triggers.count + cell->forms.count) / 8);
    triggers_pull(arith, view);
    const Interval lost = {number_add(arith->terms, side->upper, 1), side->seen};
    cell_wake_marks(arith, cell,
                    view & 1U ? (Interval){number_subtract(arith->terms, 1, lost.high), -side->upper} : lost);
    VECTOR_EACH (form, cell->forms) {
        form_schedule(arith, *form);
    }
    return !cell_is_fixed(arith, view / 2) || side_at(arith, view ^ 1U)->changed ||
           pass_value(arith, view / 2);
}

static bool judge_next(Arith *arith) {
    Atom *atom = VECTOR_POP(arith->doubtful);
    atom->queued = false;
    job_step(arith->job, 1);
    return atom_judge(arith, atom);
}

static Form *next_form(Arith *arith) {
    Form *form = arith->queue.items[arith->queue_head++];
    if (arith->queue_head == arith->queue.count) {
        arith->queue_head = arith->queue.count = 0;
    }
    return form;
}

/* Does the waiting work, the cheapest first. */
static bool settle(Arith *arith) {
    for (bool consistent = true; consistent;) {
        if (arith->sources.count > 0) {
            consistent = graph_follow_edges(arith);
        } else if (arith->changed.count > 0) {
            consistent = tell_watchers(arith, VECTOR_POP(arith->changed));
        } else if (arith->queue.count > 0) {
            consistent = form_propagate(arith, next_form(arith));
        } else if (arith->doubtful.count > 0) {
            consistent = judge_next(arith);
        } else if (arith->slow_queue.count > 0) {
            consistent = form_propagate(arith, VECTOR_POP(arith->slow_queue));
        } else {
            return true;
        }
    }
    return false;
}

static bool read_trail(Arith *arith) {
    const Sat *sat = arith->sat;
    while (arith->head < sat->trail.count) {
        const Literal literal = sat->trail.items[arith->head++];
        if (literal != LITERAL_TRUE && sat_state(sat, literal)->owner == OWNER_ARITHMETIC) {
            Atom *atom = atom_of(arith, literal);
            job_step(arith->job, 1);
            if (atom_asks(arith, atom) && !atom_post(arith, atom)) {
                return false;
            }
        }
    }
    return true;
}

static void start_cells(Arith *arith) {
    for (; arith->cells_started < arith->cells.count; arith->cells_started++) {
        Form *definition = cell_at(arith, arith->cells_started)->definition;
        if (definition) {
            form_schedule(arith, definition);
        }
    }
}

/* Checks the atoms that no event may come for. Those that prove decided are checked again at lower levels. */
static bool judge_fresh(Arith *arith) {
    while (arith->fresh.count > 0) {
        Atom *atom = VECTOR_LAST(arith->fresh);
        atom_watch(arith, atom);
        job_step(arith->job, 1);
        if (sat_is_open(arith->sat, atom->literal) && !atom_judge(arith, atom)) {
            return false;
        }
        if (sat_level(arith->sat) > 0 && !sat_is_open(arith->sat, atom->literal) && !atom_asks(arith, atom)) {
            VECTOR_PUSH(arith->job, arith->late, atom);
        }
        arith->fresh.count--;
    }
    return true;
}

static void enter_level(Arith *arith) {
    while (arith->frames.count < sat_level(arith->sat)) {
        VECTOR_PUSH(arith->job, arith->frames,
                    (Frame){.head = arith->head,
                            .events = arith->events.count,
                            .lists = arith->lists.count,
                            .hole_changes = arith->hole_changes.count,
                            .form_changes = arith->form_changes.count,
                            .sets = arith->sets.blocks.count,
                            .edge_sources = arith->edge_sources.count,
                            .posted = arith->posted.count,
                            .roles = {arith->roles[ROLE_LIVE].count, arith->roles[ROLE_HARD].count},
                            .late = arith->late.count});
    }
}

static bool propagate(void *self) {
    Arith *arith = self;
    if (arith->atoms.count == 0) {
        arith->head = arith->sat->trail.count;
        return true;
    }
    enter_level(arith);
    arith->round++;
    start_cells(arith);
    return read_trail(arith) && settle(arith) && judge_fresh(arith) && settle(arith);
}

static void drop_forms(FormVector *queue) {
    VECTOR_EACH (form, *queue) {
        (*form)->queued = false;
    }
    queue->count = 0;
}

static void drop_work(Arith *arith) {
    while (arith->sources.count > 0) {
        side_at(arith, VECTOR_POP(arith->sources).view)->has_news = false;
    }
    while (arith->changed.count > 0) {
        side_at(arith, VECTOR_POP(arith->changed))->changed = false;
    }
    while (arith->doubtful.count > 0) {
        VECTOR_POP(arith->doubtful)->queued = false;
    }
    drop_forms(&arith->queue);
    drop_forms(&arith->slow_queue);
    arith->queue_head = 0;
}

static void undo_frame(Arith *arith, const Frame *frame) {
    drop_work(arith);
    domains_undo(arith, frame);
    forms_undo(arith, frame);
    arith->head = frame->head;
    arith->posted.count = frame->posted;
    for (Role role = ROLE_LIVE; role < ROLE_COUNT; role++) {
        while (arith->roles[role].count > frame->roles[role]) {
            cell_at(arith, VECTOR_POP(arith->roles[role]))->roles[role] = false;
        }
    }
    while (arith->late.count > frame->late) {
        VECTOR_PUSH(arith->job, arith->fresh, VECTOR_POP(arith->late));
    }
}

static void backtrack(void *self, uint32_t level) {
    Arith *arith = self;
    if (arith->frames.count > level) {
        undo_frame(arith, &arith->frames.items[level]);
        arith->frames.count = level;
    }
    if (arith->head > arith->sat->trail.count) {
        arith->head = arith->sat->trail.count;
    }
    if (level < arith->labeling.first_level) {
        arith->labeling.first_level = 0;
    }
    if (level < arith->labeling.box_level) {
        arith->labeling.box_level = 0;
    }
    if (level < arith->labeling.choice_level) {
        arith->labeling.choice_level = 0;
        arith->labeling.failures++;
        arith->labeling.guide.count = arith->labeling.batch.count = 0;
    }
}

static void explain(void *self, Literal literal, uint32_t hint, LiteralVector *because) {
    (void)literal;
    event_explain(self, hint, because);
}

Arith *arith_create(Sat *sat, TermStore *terms, LabelingMode mode) {
    Arith *arith = job_allocate(sat->job, sizeof *arith);
    arith->job = sat->job;
    arith->sat = sat;
    arith->terms = arith->scratch.terms = arith->sets.terms = terms;
    arith->labeling = (Labeling){.mode = mode, .round = 1};
    VECTOR_PUSH(arith->job, arith->events, (Event){.view = NO_VIEW});
    sat->theories[OWNER_ARITHMETIC] = (Theory){arith, propagate, backtrack, explain};
    return arith;
}

Term arith_fixed_value(Arith *arith, Term unknown, LiteralVector *because) {
    const CellId cell = cell_find(arith, unknown);
    if (cell == NO_CELL || !cell_is_fixed(arith, cell)) {
        return NO_TERM;
    }
    if (because) {
        const uint32_t events = arith->events.count;
        const EventId event = event_of_bounds(arith, cell);
        event_explain(arith, event, because);
        arith->events.count = events;
    }
    return number_term(arith->terms, cell_bounds(arith, cell).low);
}

Term arith_finite_minimum(Arith *arith, Term unknown, int64_t span) {
    const CellId cell = cell_find(arith, unknown);
    const Interval bounds = cell != NO_CELL ? cell_bounds(arith, cell) : INTERVAL_ALL;
    if (!interval_is_finite(bounds)) {
        return NO_TERM;
    }
    const Term low = number_term(arith->terms, bounds.low);
    const Term width = arith_evaluate(
        arith->terms, term_binary(arith->terms, KEYWORD_MINUS, number_term(arith->terms, bounds.high), low));
    return term_is_small(width) && term_small_value(width) <= span ? low : NO_TERM;
}

void arith_premises(Arith *arith, LiteralVector *literals) {
    const Sat *sat = arith->sat;
    for (uint32_t i = sat_level(sat) ? sat->level_starts.items[0] : sat->trail.count; i < sat->trail.count;
         i++) {
        const Literal literal = sat->trail.items[i];
        if (sat_state(sat, literal)->owner == OWNER_ARITHMETIC && atom_asks(arith, atom_of(arith, literal))) {
            VECTOR_PUSH(arith->job, *literals, literal);
        }
    }
}
