/* The store as goals of library(clpfd). */
#include "arith/exact/projection.h"
#include "arith/state.h"
#include "arith/symbolic.h"

typedef struct {
    Arith *arith;
    Store *store;
    Projection projection;
    Map visible;
    Map loaded;  /* differences */
    Map dropped; /* edges that others imply */
    Map shown;   /* the unknowns that are linked to a visible one, or to a goal that the witness violates */
    TermVector *goals;
} Residue;

static Term value_if_fixed(void *context, Term unknown) {
    const Term value = arith_fixed_value(context, unknown, NULL);
    return value != NO_TERM ? value : unknown;
}

static Term witness_of(void *context, Term unknown) {
    return arith_witness(context, unknown);
}

static bool is_hidden(const void *context, Term leaf) {
    return !map_get(&((const Residue *)context)->visible, leaf, 0).number;
}

/* Whether edges other than the form's own keep its value at or below the limit, or at or above it. */
static bool is_kept_by_detour(const Residue *residue, const Form *form, bool below, Number limit) {
    const View source = view_of(form->parts[below].cell, false);
    const View target = view_of(form->parts[!below].cell, false);
    return number_is_finite(limit) &&
           graph_has_detour(residue->store, source, target, below ? limit : -limit, &residue->dropped);
}

static void drop_edge(Residue *residue, const Form *form, bool below) {
    map_at(residue->store->job, &residue->dropped, view_of(form->parts[below].cell, false) + UINT64_C(1),
           view_of(form->parts[!below].cell, false))
        ->number = 1;
}

/* The set of a difference, with the pieces added that other edges rule out anyway. */
static Set needed_set(Residue *residue, const Form *form) {
    TermStore *terms = residue->store->terms;
    Scratch *scratch = &residue->projection.scratch;
    const Interval hull = set_hull(terms, form->set);
    const bool kept[] = {is_kept_by_detour(residue, form, false, hull.low),
                         is_kept_by_detour(residue, form, true, hull.high)};
    Set set = form->set;
    for (int below = 0; below < 2; below++) {
        if (kept[below] && (kept[!below] || !interval_is_point(hull))) {
            drop_edge(residue, form, below);
            set =
                set_union(scratch, set,
                          set_of_interval(scratch, set_piece(terms, form->set, below ? form->set.count : 0)));
        }
    }
    for (uint32_t i = set_first_gap(form->set); i < form->set.count; i += 2) {
        const Interval gap = set_piece(terms, form->set, i);
        if (is_kept_by_detour(residue, form, true, number_add(terms, gap.low, -1)) ||
            is_kept_by_detour(residue, form, false, form->set.cuts[i])) {
            set = set_union(scratch, set, set_of_interval(scratch, gap));
        }
    }
    return set;
}

/* A difference with a fixed cell has gone into the other's domain. */
static void load_difference(Residue *residue, const Form *form) {
    Store *store = residue->store;
    if (cell_is_fixed(store, form->parts[0].cell) || cell_is_fixed(store, form->parts[1].cell) ||
        set_judge_interval(form->set, form_range(store, form)) == VERDICT_TRUE ||
        !map_insert(store->job, &residue->loaded, form->parts[0].cell + UINT64_C(1), form->parts[1].cell)) {
        return;
    }
    Summand *items = scratch_allocate(&residue->projection.scratch, 2 * sizeof *items);
    for (uint32_t i = 0; i < 2; i++) {
        items[i] = (Summand){cell_at(store, form->parts[i].cell)->unknown, form->parts[i].factor};
    }
    projection_add_condition(&residue->projection, (Condition){{items, 2, 0}, needed_set(residue, form)});
}

static void load_store(Residue *residue) {
    Store *store = residue->store;
    Projection *projection = &residue->projection;
    VECTOR_EACH (id, store->cells.roles[ROLE_LIVE]) {
        const Term unknown = cell_at(store, *id)->unknown;
        if (unknown != NO_TERM && !cell_is_fixed(store, *id)) {
            projection_restrict(projection, unknown, cell_domain(store, &projection->scratch, *id));
        }
    }
    VECTOR_EACH (posted, store->atoms.posted) {
        const Atom *atom = *posted;
        job_step(store->job, 1);
        if (atom->form->shape == SHAPE_DIFFERENCE && atom->guard == NO_CELL) {
            load_difference(residue, atom->form);
            continue;
        }
        const Term constraint = term_map(store->terms, atom->source, value_if_fixed, residue->arith);
        if (atom->form->shape == SHAPE_CUMULATIVE && term_is_ground(constraint)) {
            continue; /* the propagator has seen that it holds */
        }
        const bool holds = sat_is_true(store->sat, atom->literal) != atom->source_negated;
        projection_add(projection,
                       holds ? constraint : term_unary(store->terms, KEYWORD_COMPLEMENT, constraint));
    }
}

static bool witness_satisfies(Residue *residue, Term constraint) {
    const bool negated = term_keyword(constraint) == KEYWORD_COMPLEMENT;
    const Term inner = negated ? term_argument(constraint, 0) : constraint;
    return arith_holds(residue->store->terms,
                       term_map(residue->store->terms, inner, witness_of, residue->arith)) != negated;
}

/* Marks the goals that are linked to the stacked leaves, and their leaves. */
static void show_linked(Residue *residue, TermVector *stack, bool *is_shown) {
    Projection *projection = &residue->projection;
    while (stack->count > 0) {
        const Term leaf = VECTOR_POP(*stack);
        MapValue *shown = map_at(residue->store->job, &residue->shown, leaf, 0);
        const IndexVector goals = shown->number ? (IndexVector){0} : projection_leaf(projection, leaf)->goals;
        shown->number = 1;
        VECTOR_EACH (number, goals) {
            const ProjectionGoal *goal = &projection->goals.items[*number];
            if (!goal->dropped && !is_shown[*number]) {
                is_shown[*number] = true;
                projection_goal_leaves(projection, goal, stack);
            }
        }
    }
}

/* Goals that no visible unknown is linked to say nothing, if they are known to have a solution. */
static void drop_unlinked(Residue *residue, const TermVector *visible) {
    Projection *projection = &residue->projection;
    TermStore *terms = residue->store->terms;
    bool *is_shown = scratch_allocate(&projection->scratch, projection->goals.count);
    TermVector stack = {0};
    for (uint32_t i = 0; i < projection->goals.count; i++) {
        is_shown[i] = false;
    }
    VECTOR_EACH (unknown, *visible) {
        VECTOR_PUSH(terms->job, stack, *unknown);
    }
    show_linked(residue, &stack, is_shown);
    for (uint32_t i = 0; i < projection->goals.count; i++) {
        if (projection->goals.items[i].dropped || is_shown[i]) {
            continue;
        }
        const Term constraint = projection_constraint(projection, &projection->goals.items[i]);
        bool holds = witness_satisfies(residue, constraint);
        term_leaves(terms, constraint, &stack);
        VECTOR_EACH (leaf, stack) {
            const Number value = number_of_term(terms, arith_witness(residue->arith, *leaf));
            holds = holds && set_has(projection_leaf(projection, *leaf)->domain, value);
        }
        stack.count = holds ? 0 : stack.count;
        show_linked(residue, &stack, is_shown);
    }
    for (uint32_t i = 0; i < projection->goals.count; i++) {
        projection->goals.items[i].dropped = !is_shown[i];
    }
    VECTOR_RELEASE(terms->job, stack);
}

static void write_domain(Residue *residue, const ProjectionLeaf *leaf) {
    TermStore *terms = residue->store->terms;
    bool is_mentioned = false;
    VECTOR_EACH (number, leaf->goals) {
        is_mentioned = is_mentioned || !residue->projection.goals.items[*number].dropped;
    }
    if (map_get(&residue->shown, leaf->leaf, 0).number && !(is_mentioned && set_is_all(leaf->domain))) {
        VECTOR_PUSH(terms->job, *residue->goals,
                    term_binary(terms, KEYWORD_IN, leaf->leaf, set_domain(terms, leaf->domain)));
    }
}

static void write_goals(Residue *residue) {
    Scratch *scratch = &residue->projection.scratch;
    VECTOR_EACH (leaf, residue->projection.leaves) {
        write_domain(residue, leaf);
    }
    VECTOR_EACH (goal, residue->projection.goals) {
        if (!goal->dropped && goal->opaque == NO_TERM) {
            condition_goals(scratch, goal->condition, residue->goals);
        } else if (!goal->dropped) {
            const bool negated = term_keyword(goal->opaque) == KEYWORD_COMPLEMENT;
            VECTOR_PUSH(scratch->terms->job, *residue->goals,
                        negated ? constraint_negation_goal(scratch, term_argument(goal->opaque, 0))
                                : goal->opaque);
        }
    }
}

void arith_residue(Arith *arith, const TermVector *visible, TermVector *goals) {
    Store *store = &arith->store;
    Residue residue = {.arith = arith,
                       .store = store,
                       .projection = {.scratch = {.terms = store->terms}, .aim = AIM_SHORT},
                       .goals = goals};
    VECTOR_EACH (unknown, *visible) {
        map_at(store->job, &residue.visible, *unknown, 0)->number = 1;
        projection_leaf(&residue.projection, *unknown);
    }
    load_store(&residue);
    projection_drop_entailed(&residue.projection);
    const uint32_t stated = residue.projection.goals.count;
    projection_eliminate(&residue.projection, is_hidden, &residue);
    if (residue.projection.goals.count != stated) {
        projection_drop_entailed(&residue.projection);
    }
    if (residue.projection.failed) {
        VECTOR_PUSH(store->job, *goals, term_binary(store->terms, KEYWORD_EQ, term_small(0), term_small(1)));
    } else {
        drop_unlinked(&residue, visible);
        write_goals(&residue);
    }
    projection_release(&residue.projection);
    map_release(store->job, &residue.visible);
    map_release(store->job, &residue.loaded);
    map_release(store->job, &residue.dropped);
    map_release(store->job, &residue.shown);
}
