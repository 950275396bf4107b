/* A component as a problem, and the problem's refutation as a clause. */
#include "arith/label/component.h"

/* What a disjunction of the problem rests on. */
typedef struct {
    EventId event;
    Literal literal; /* or LITERAL_TRUE */
} Premise;

typedef struct {
    Store *store;
    const Component *component;
    Problem problem;
    VECTOR(Premise) premises; /* by disjunction */
    Map forms;                /* those whose sets are in the problem */
    Scratch scratch;
} Translation;

/* Gives the premise to the disjunctions that have none yet. */
static void rest_on(Translation *translation, EventId event, Literal literal) {
    while (translation->premises.count < translation->problem.disjunctions.count) {
        VECTOR_PUSH(translation->store->job, translation->premises, (Premise){event, literal});
    }
}

static const Entry *entries_of(Translation *translation, const Form *form) {
    Entry *entries = scratch_allocate(&translation->scratch, form->count * sizeof *entries);
    for (uint32_t i = 0; i < form->count; i++) {
        entries[i] =
            (Entry){component_column(translation->component, form->parts[i].cell), form->parts[i].factor};
    }
    return entries;
}

static void exclude(Translation *translation, CellId cell, Interval values, EventId event) {
    Number cuts[2];
    if (!interval_is_point(values) || number_is_finite(values.low)) {
        problem_require(&translation->problem, &(Entry){component_column(translation->component, cell), 1}, 1,
                        set_complement(set_in_place(translation->store->terms, values, cuts)));
        rest_on(translation, event, LITERAL_TRUE);
    }
}

static void translate_domain(Translation *translation, CellId cell) {
    const Store *store = translation->store;
    const Interval bounds = cell_bounds(store, cell);
    exclude(translation, cell, (Interval){-NUMBER_INFINITY, number_add(store->terms, bounds.low, -1)},
            bound_at(store, view_of(cell, true))->event);
    exclude(translation, cell, (Interval){number_add(store->terms, bounds.high, 1), NUMBER_INFINITY},
            bound_at(store, view_of(cell, false))->event);
    VECTOR_EACH (hole, domain_at(store, cell)->holes) {
        if (interval_has(bounds, hole->values.low)) {
            exclude(translation, cell, hole->values, hole->event);
        }
    }
}

static EventId why_fixed(Store *store, CellId cell) {
    return cell_is_fixed(store, cell) ? event_of_bounds(store, cell) : 0;
}

static void translate_definition(Translation *translation, CellId cell, const Form *form) {
    const Component *component = translation->component;
    if (form->shape == SHAPE_SUM) {
        problem_require(&translation->problem, entries_of(translation, form), form->count, form->set);
        rest_on(translation, 0, LITERAL_TRUE);
        return;
    }
    const CellId left = form->parts[0].cell;
    const CellId right = form->parts[1].cell;
    (component_is_nonlinear(component, cell) ? problem_relax : problem_define)(
        &translation->problem, form->operation, component_operand(component, left),
        component_operand(component, right), component_column(component, cell));
    const EventId event = why_fixed(translation->store, left);
    rest_on(translation, event_of_pair(translation->store, event, why_fixed(translation->store, right)),
            LITERAL_TRUE);
}

static void translate_atom(Translation *translation, const Atom *atom) {
    Store *store = translation->store;
    Problem *problem = &translation->problem;
    const Form *form = atom->form;
    if (form->shape == SHAPE_CUMULATIVE) {
        return; /* its cells have bounds, so search can settle what the solvers do not see */
    }
    const Entry *entries = entries_of(translation, form);
    if (form->shape == SHAPE_DISTINCT) {
        for (uint32_t i = 0; i < form->count; i++) {
            for (uint32_t j = 0; j < i; j++) {
                const Entry pair[] = {entries[i], {entries[j].column, -1}};
                problem_require(problem, pair, 2, set_without_zero());
            }
        }
    } else if (atom->guard != NO_CELL && !sat_is_true(store->sat, atom->literal)) {
        const Entry guard = {component_column(translation->component, atom->guard), 1};
        problem_disjunction(problem);
        problem_cases(problem, entries, form->count, atom_assigned_set(store, atom));
        problem_cases(problem, &guard, 1, set_complement(set_without_zero()));
    } else if (form->shape != SHAPE_CELL && map_insert(store->job, &translation->forms, (uintptr_t)form, 0)) {
        problem_require(problem, entries, form->count, form->set);
        rest_on(translation, form->event, LITERAL_TRUE);
    }
    rest_on(translation, 0, atom_assigned_literal(store, atom));
}

static void learn(const Translation *translation, const Solution *solution) {
    Store *store = translation->store;
    const EventList why = list_open(store);
    LiteralVector clause = {0};
    for (uint32_t i = 0; i < solution->core.count; i++) {
        if (solution->core.items[i]) {
            list_add(why, translation->premises.items[i].event);
            VECTOR_PUSH(store->job, clause, literal_not(translation->premises.items[i].literal));
        }
    }
    list_imply_clause(why, &clause, CLAUSE_LEMMA);
}

ExactOutcome component_solve(const Component *component, uint64_t budget, bool is_wide,
                             AssignmentVector *hint) {
    Store *store = component->candidates->store;
    Translation translation = {.store = store,
                               .component = component,
                               .problem = {.terms = store->terms},
                               .scratch = {.terms = store->terms}};
    VECTOR_EACH (cell, component->cells) {
        problem_column(&translation.problem, NO_TERM);
        translate_domain(&translation, *cell);
    }
    VECTOR_EACH (cell, component->cells) {
        if (cell_at(store, *cell)->definition) {
            translate_definition(&translation, *cell, cell_at(store, *cell)->definition);
        }
    }
    VECTOR_EACH (atom, component->atoms) {
        translate_atom(&translation, *atom);
    }
    Solution solution = {0};
    const ExactOutcome outcome = problem_solve(&translation.problem, budget, is_wide, &solution);
    if (outcome == EXACT_REFUTED) {
        learn(&translation, &solution);
    }
    for (uint32_t i = 0; outcome == EXACT_SOLVED && component->is_linear && i < component->cells.count; i++) {
        if (!cell_at(store, component->cells.items[i])->definition) {
            VECTOR_PUSH(store->job, *hint, (Assignment){component->cells.items[i], solution.values.items[i]});
        }
    }
    solution_release(store->job, &solution);
    problem_release(&translation.problem);
    VECTOR_RELEASE(store->job, translation.premises);
    map_release(store->job, &translation.forms);
    scratch_release(&translation.scratch);
    return outcome;
}
